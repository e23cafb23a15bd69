//! The cliques whose first vertex, in degeneracy order, is the root.
//!
//! Among the candidates, take the one with the most neighbours as a pivot. A clique either lies within the pivot and
//! its neighbours, or has a first vertex that is none of them. That gives one child with a further pivot, and one that
//! holds each of those other vertices. A candidate that is adjacent to all others becomes a pivot with no branching.

use itertools::Itertools;
use tc_plan::Error;

use super::bits::{self, BitRows, Candidate};
use super::counters::{Binomials, Counter};
use super::course::{Course, GUESSES, Search};
use crate::oriented::Oriented;
use crate::{Breakdown, Graph};

pub(super) struct Cliques<'a> {
    graph: &'a Graph,
    oriented: &'a Oriented,
    breakdown: Breakdown,
    sizes: &'a [usize],
    least: usize,
    most: usize,
    /// The root's later neighbours, and then the root. Here a vertex goes by its position among these.
    vertices: Vec<u32>,
    /// Each host vertex's position, and otherwise `u32::MAX`.
    positions: Vec<u32>,
    rows: BitRows,
    /// For counts by edge: the host's slot for each pair of vertices.
    slots: Vec<u32>,
    held: Vec<u32>,
    pivots: Vec<u32>,
    /// The children of the nodes on the way down.
    children: Vec<Candidate>,
    /// For totals: the nodes that hold so many vertices, by their number of pivots.
    nodes: Vec<Vec<u128>>,
    /// For a breakdown: each size's cells.
    cells: Vec<Vec<Counter>>,
    binomials: Binomials,
}

impl<'a> Cliques<'a> {
    /// Each of the `sizes` gets so many `cells`.
    pub(super) fn new(
        graph: &'a Graph,
        oriented: &'a Oriented,
        breakdown: Breakdown,
        sizes: &'a [usize],
        cells: usize,
    ) -> Self {
        let (least, most) = sizes.iter().copied().minmax().into_option().unwrap_or_default();
        let (vertices, rows, slots, held, pivots, children, binomials) = Default::default();
        let (positions, nodes) = (vec![u32::MAX; graph.vertex_count()], vec![Vec::new(); most + 3]);
        let cells = vec![vec![Counter::default(); cells]; sizes.len()];
        Self {
            graph,
            oriented,
            breakdown,
            sizes,
            least,
            most,
            vertices,
            positions,
            rows,
            slots,
            held,
            pivots,
            children,
            nodes,
            cells,
            binomials,
        }
    }

    /// The cells of each size.
    pub(super) fn finish(mut self) -> Vec<Vec<Counter>> {
        for (held, nodes) in self.nodes.iter().enumerate() {
            for (pivots, &nodes) in nodes.iter().enumerate().filter(|(_, nodes)| **nodes > 0) {
                for (size, cells) in self.sizes.iter().zip(&mut self.cells).filter(|(size, _)| **size >= held)
                {
                    cells[0].add(&self.binomials.choose(pivots, size - held, 0).times(&nodes.into()));
                }
            }
        }
        self.cells
    }

    /// `sets` starts with the node's candidates, and has room for those of the nodes below.
    fn descend(&mut self, sets: &mut [u64], course: &mut Course) -> Result<(), Error> {
        let (pivots, start) = (self.pivots.len(), self.children.len());
        let outcome = self.branch(sets, course);
        self.pivots.truncate(pivots);
        self.children.truncate(start);
        outcome
    }

    fn branch(&mut self, sets: &mut [u64], course: &mut Course) -> Result<(), Error> {
        let ((set, below), start) = (sets.split_at_mut(self.rows.words), self.children.len());
        if self.held.len() < self.most {
            self.children.extend(bits::members(set).map(|vertex| Candidate { vertex, degree: 0 }));
        }
        let size = self.children.len() - start;
        if self.held.len() + self.pivots.len() + size < self.least {
            return course.visit(0);
        }
        course.visit(size * set.len())?;
        bits::count_neighbours(&self.rows, set, &mut self.children[start..]);
        let (mut left, mut ends, mut pivot) = (0, 0, Candidate { vertex: u32::MAX, degree: 0 });
        for &own in &self.children[start..] {
            if own.degree as usize + 1 == size {
                self.pivots.push(own.vertex);
                bits::remove(set, own.vertex);
            } else {
                (left, ends) = (left + 1, ends + own.degree as usize);
                pivot = if own.degree >= pivot.degree { own } else { pivot };
            }
        }
        // What is left has no triangle, or none is wanted of it: its vertices and edges are all that it adds.
        let is_flat = pivot.degree as usize <= size - left + 1 || self.held.len() + 2 >= self.most;
        if left == 0 || is_flat && self.breakdown == Breakdown::Total {
            self.count([1, left, (ends - left * (size - left)) / 2], course);
            return Ok(());
        }
        let mut end = start;
        for position in start..start + size {
            let own = self.children[position];
            self.children[end] = own;
            end += usize::from(
                bits::contains(set, own.vertex) && !bits::contains(self.rows.row(pivot.vertex), own.vertex),
            );
        }
        self.children.truncate(end);
        let chosen = course.choose(&self.children[start..], |_, degree| [(degree + 1.0).powi(3); GUESSES]);
        for position in start..end {
            let vertex = self.children[position].vertex;
            if chosen.is_none_or(|chosen| chosen == vertex)
                && (vertex == pivot.vertex || course.takes(self.held.len() + 1))
            {
                bits::intersect(&mut below[..set.len()], set, self.rows.row(vertex));
                if vertex == pivot.vertex { &mut self.pivots } else { &mut self.held }.push(vertex);
                self.descend(below, course)?;
                if vertex == pivot.vertex { &mut self.pivots } else { &mut self.held }.pop();
            }
            bits::remove(set, vertex);
        }
        Ok(())
    }

    /// Notes a node. For a total, it may stand for so many `nodes` that hold no, one and two vertices more.
    fn count(&mut self, nodes: [usize; 3], course: &mut Course) {
        let (held, pivots) = (self.held.len(), self.pivots.len());
        let cells = match self.breakdown {
            Breakdown::Total => 0,
            Breakdown::PerEdge => (held + pivots) * (held + pivots) / 2,
            _ => held + pivots,
        };
        if !course.counts(held, cells * self.sizes.len()) {
            return;
        }
        if self.breakdown == Breakdown::Total {
            for (counts, nodes) in self.nodes[held..].iter_mut().zip(nodes) {
                counts.resize(counts.len().max(pivots + 1), 0);
                counts[pivots] += nodes as u128;
            }
            return;
        }
        for (size, cells) in
            self.sizes.iter().zip(&mut self.cells).filter(|(size, _)| (held..=held + pivots).contains(size))
        {
            // The cliques that have no, one and two particular pivots.
            let ways = [0, 1, 2].map(|given| self.binomials.choose(pivots, size - held, given));
            let members = self.held.iter().map(|&vertex| (vertex as usize, 0));
            let members = members
                .chain(self.pivots.iter().filter(|_| !ways[1].is_zero()).map(|&vertex| (vertex as usize, 1)));
            if self.breakdown == Breakdown::PerEdge {
                for ((u, first), (v, second)) in members.tuple_combinations() {
                    cells[self.slots[u * self.vertices.len() + v] as usize].add(&ways[first + second]);
                }
            } else {
                members.for_each(|(vertex, given)| cells[self.vertices[vertex] as usize].add(&ways[given]));
            }
        }
    }
}

impl Search for Cliques<'_> {
    fn open(&mut self, root: u32) -> usize {
        let later = self.oriented.heads(root);
        self.vertices.clear();
        if later.len() + 1 < self.least {
            return 0;
        }
        self.vertices.extend(later.iter().chain([&root]));
        self.rows.reset(later.len(), later.len());
        later.iter().zip(0..).for_each(|(&vertex, position)| self.positions[vertex as usize] = position);
        let mut looks = 0;
        for (u, &vertex) in later.iter().enumerate() {
            looks += self.oriented.heads(vertex).len();
            let positions = self.oriented.heads(vertex).iter().map(|&head| self.positions[head as usize]);
            for v in positions.filter(|&v| v != u32::MAX) {
                self.rows.set(u, v as usize);
                self.rows.set(v as usize, u);
            }
        }
        later.iter().for_each(|&vertex| self.positions[vertex as usize] = u32::MAX);
        if self.breakdown == Breakdown::PerEdge {
            let pairs = self.vertices.iter().cartesian_product(&self.vertices);
            self.slots.clear();
            self.slots
                .extend(pairs.map(|(&u, &v)| self.graph.slot(u, v).map_or(u32::MAX, |slot| slot as u32)));
            looks += 4 * self.slots.len();
        }
        looks
    }

    fn walk(&mut self, course: &mut Course) -> Result<(), Error> {
        let Some(later) = self.vertices.len().checked_sub(1) else { return Ok(()) };
        let mut sets = vec![0; (later + 2) * self.rows.words];
        bits::fill(&mut sets[..self.rows.words], later);
        self.held.clear();
        self.held.push(later as u32);
        self.descend(&mut sets, course)
    }
}
