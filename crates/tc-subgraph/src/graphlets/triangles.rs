//! The tables that the host's degrees and triangles give.
//!
//! No entry can overflow. A table of `u32` counts maps of a pattern that has one edge left to place, and there are fewer
//! than 2³² slots to place it on. Likewise for `u64`, with two edges.

use std::ops::{AddAssign, Range};
use std::sync::Arc;

use tc_plan::{Control, Error};

use crate::Graph;
use crate::host::Host;

/// A triangle's three vertices. With each comes the slot of the opposite edge, in the list of that edge's lesser end.
pub(super) type Triangle = [(usize, usize); 3];

/// The host, with its edges oriented upward.
pub(super) struct Ordered {
    core: Arc<Host>,
    /// Each vertex's first slot that names a greater vertex.
    pub(super) middles: Vec<u32>,
    pub(super) degrees: Vec<u32>,
}

impl Ordered {
    /// The host must be numbered by rising degree.
    pub(super) fn new(core: Arc<Host>) -> Self {
        let graph = &core.graph;
        let middle = |v| (graph.slots(v).start + graph.neighbours(v).partition_point(|&u| u < v)) as u32;
        let degrees = graph.vertices().map(|v| graph.degree(v) as u32).collect();
        Self { middles: graph.vertices().map(middle).collect(), degrees, core }
    }

    #[inline]
    pub(super) fn graph(&self) -> &Graph {
        &self.core.graph
    }

    /// The slots that name greater vertices.
    #[inline]
    pub(super) fn up(&self, vertex: usize) -> Range<usize> {
        self.middles[vertex] as usize..self.graph().starts()[vertex + 1] as usize
    }

    /// The slots that name lesser vertices.
    #[inline]
    pub(super) fn down(&self, vertex: usize) -> Range<usize> {
        self.graph().starts()[vertex] as usize..self.middles[vertex] as usize
    }

    /// Each of the `slots`, with the vertex that it names.
    #[inline]
    pub(super) fn ends(&self, slots: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        slots.clone().zip(self.graph().ends()[slots].iter().map(|&end| end as usize))
    }

    /// The slots of a vertex that name one under the `limit`, each with the vertex that it names.
    #[inline]
    pub(super) fn below(&self, vertex: usize, limit: usize) -> impl Iterator<Item = (usize, usize)> {
        self.ends(self.graph().slots(vertex as u32)).take_while(move |&(_, end)| end < limit)
    }

    /// The sum of a `term` over a vertex's slots, each with the neighbour that it names.
    #[inline]
    pub(super) fn around<T: std::iter::Sum>(&self, vertex: usize, term: impl Fn(usize, usize) -> T) -> T {
        self.ends(self.graph().slots(vertex as u32)).map(|(slot, end)| term(slot, end)).sum()
    }

    /// [`Self::around`] each vertex.
    pub(super) fn table<T: std::iter::Sum>(&self, term: impl Fn(usize, usize) -> T) -> Vec<T> {
        (0..self.degrees.len()).map(|vertex| self.around(vertex, &term)).collect()
    }

    /// A table by vertex that only the graphs on 5 vertices need, where the largest has this `size`.
    pub(super) fn zeros_on_5<T: Clone + Default>(&self, size: usize) -> Vec<T> {
        vec![T::default(); if size == 5 { self.degrees.len() } else { 0 }]
    }

    /// Gives both slots of each edge the sum of the two.
    pub(super) fn symmetrise<T: AddAssign + Copy>(&self, table: &mut [T]) {
        // The lesser neighbours of a vertex come by in the order of its list.
        let mut next = self.graph().starts().to_vec();
        for (slot, end) in (0..self.degrees.len()).flat_map(|vertex| self.ends(self.up(vertex))) {
            let opposite = next[end] as usize;
            next[end] += 1;
            table[slot] += table[opposite];
            table[opposite] = table[slot];
        }
    }

    /// Those of the `slots` that name a vertex with a mark above the `floor`. That is hard to predict, so nothing branches on it.
    /// The `list` must have room for all.
    #[inline(always)]
    pub(super) fn marked<'l>(
        &self,
        slots: Range<usize>,
        marks: &[u32],
        floor: u32,
        list: &'l mut [u32],
    ) -> &'l [u32] {
        let mut found = 0;
        for (slot, end) in self.ends(slots) {
            list[found] = slot as u32;
            found += usize::from(marks[end] > floor);
        }
        &list[..found]
    }

    /// The most greater neighbours that a vertex has.
    pub(super) fn most_up(&self) -> usize {
        (0..self.degrees.len()).map(|vertex| self.up(vertex).len()).max().unwrap_or(0)
    }

    /// Visits each triangle once.
    pub(super) fn for_each_triangle(
        &self,
        control: &Control,
        mut visit: impl FnMut(Triangle),
    ) -> Result<(), Error> {
        let mut marks = vec![0; self.degrees.len()];
        let mut closing = vec![0; self.most_up()];
        for a in (0..marks.len()).filter(|&a| self.up(a).len() > 1) {
            control.check()?;
            // The slot from the least vertex, plus 1. Those of earlier ones are out of its range.
            self.ends(self.up(a)).for_each(|(slot, end)| marks[end] = slot as u32 + 1);
            for (ab, b) in self.ends(self.up(a).start..self.up(a).end - 1) {
                for &bc in self.marked(self.up(b), &marks, self.middles[a], &mut closing) {
                    let c = self.graph().ends()[bc as usize] as usize;
                    visit([(a, bc as usize), (b, marks[c] as usize - 1), (c, ab)]);
                }
            }
        }
        Ok(())
    }
}

/// The triangle with each of its vertices first.
#[inline]
pub(super) fn rotations([a, b, c]: Triangle) -> [Triangle; 3] {
    [[a, b, c], [b, c, a], [c, a, b]]
}

/// What is summed over the triangles at one vertex. Each is named for its orbit.
#[derive(Clone, Copy, Default)]
pub(super) struct Corner {
    pub(super) dart_tip: u64,
    pub(super) kite_tip: u64,
    pub(super) book_tip: u64,
    pub(super) gem_end: u64,
    pub(super) gem_side: u64,
    pub(super) gem_hub: u64,
}

pub(super) struct Tables {
    pub(super) host: Ordered,
    /// The vertices of the largest pattern. What only larger ones need is left at zero, or empty.
    pub(super) size: usize,
    /// By slot: the triangles on the edge, and the sum of the degrees of their third vertices.
    pub(super) triangles: Vec<u32>,
    pub(super) apex_degrees: Vec<u32>,
    /// By vertex: the walks of two edges and of three, and the closed ones of three.
    pub(super) walks_2: Vec<u32>,
    pub(super) walks_3: Vec<u64>,
    pub(super) closed_3: Vec<u32>,
    /// By vertex: the maps for these orbits.
    pub(super) claw_leaf: Vec<u64>,
    pub(super) paw_leaf: Vec<u64>,
    pub(super) paw_side: Vec<u64>,
    pub(super) diamond_spine: Vec<u64>,
    pub(super) diamond_tip: Vec<u64>,
    pub(super) corners: Vec<Corner>,
}

impl Tables {
    /// The bytes for each vertex and slot, with those that are needed only while they are made.
    pub(super) const BYTES: [f64; 2] = [112.0, 16.0];

    pub(super) fn new(host: Ordered, size: usize, control: &Control) -> Result<Self, Error> {
        let slots = host.graph().ends().len();
        let (mut triangles, mut apex_degrees) = (vec![0_u32; slots], vec![0; slots]);
        host.for_each_triangle(control, |triangle| {
            for (apex, edge) in triangle {
                triangles[edge] += 1;
                apex_degrees[edge] += host.degrees[apex];
            }
        })?;
        host.symmetrise(&mut triangles);
        host.symmetrise(&mut apex_degrees);
        let (d, t) =
            (|vertex: usize| u64::from(host.degrees[vertex]), |slot: usize| u64::from(triangles[slot]));

        let (mut diamond_tip, mut corners) = (vec![0; host.degrees.len()], host.zeros_on_5::<Corner>(size));
        if size == 4 {
            host.for_each_triangle(control, |triangle| {
                triangle.into_iter().for_each(|(apex, base)| diamond_tip[apex] += 2 * t(base));
            })?;
        } else if size == 5 {
            // On each edge: the ways to add a triangle, and then another on one of its new edges.
            let mut strips = vec![0; slots];
            host.for_each_triangle(control, |triangle| {
                for [(apex, base), (u, left), (v, right)] in rotations(triangle) {
                    let corner = &mut corners[apex];
                    diamond_tip[apex] += 2 * t(base);
                    corner.dart_tip += t(base) * (d(u) + d(v));
                    corner.kite_tip += 2 * u64::from(apex_degrees[base]);
                    corner.book_tip += 2 * t(base) * t(base);
                    corner.gem_side += t(base) * (t(left) + t(right));
                    corner.gem_hub += 2 * t(left) * t(right);
                    strips[base] += t(left) + t(right);
                }
            })?;
            host.for_each_triangle(control, |triangle| {
                triangle.into_iter().for_each(|(apex, base)| corners[apex].gem_end += strips[base]);
            })?;
        }

        let walks_2: Vec<u32> = host.table(|_, u| host.degrees[u]);
        let closed_3: Vec<u32> = host.table(|slot, _| triangles[slot]);
        Ok(Self {
            walks_3: host.table(|_, u| u64::from(walks_2[u])),
            claw_leaf: host.table(|_, u| d(u) * d(u)),
            paw_leaf: host.table(|_, u| u64::from(closed_3[u])),
            paw_side: host.table(|slot, u| t(slot) * d(u)),
            diamond_spine: host.table(|slot, _| t(slot) * t(slot)),
            host,
            size,
            triangles,
            apex_degrees,
            walks_2,
            closed_3,
            diamond_tip,
            corners,
        })
    }
}
