//! The numbers of the edges, and what is summed over the triangles on each.

use tc_plan::{Control, Error};

use crate::graphlets::triangles::{Tables, rotations};

/// The maps for these orbits, on one edge. That lies in a triangle, whose third vertex is the *apex*.
#[derive(Clone, Copy, Default)]
pub(super) struct ApexSums {
    /// The apex has a tail of two edges, two pendant edges, or another triangle.
    pub(super) under_tail: u64,
    pub(super) under_pendants: u64,
    pub(super) bowtie_rim: u64,
    /// The apex is on a spine, and the edge leads to a tip without a pendant edge.
    pub(super) dart_rim: u64,
    pub(super) kite_rim: u64,
    pub(super) book_rim: u64,
    /// In the gem: the outer edges of the path and its middle one, and the spokes to its ends.
    pub(super) gem_outer: u64,
    pub(super) gem_middle: u64,
    pub(super) gem_outer_spoke: u64,
}

pub(super) struct EdgeTables {
    pub(super) common: Tables,
    /// By slot. The edges go by their lesser ends, and then by their greater ones.
    numbers: Vec<u32>,
    /// By edge: the triangles on it.
    pub(super) triangles: Vec<u32>,
    /// By edge, for its lesser end and its greater one: the triangles on the edges from that end to each apex.
    pub(super) fans: Vec<[u32; 2]>,
    pub(super) sums: Vec<ApexSums>,
}

impl EdgeTables {
    pub(super) fn new(common: Tables, control: &Control) -> Result<Self, Error> {
        let (host, graph, size) = (&common.host, common.host.graph(), common.size);
        let mut numbers = vec![0; graph.ends().len()];
        let upward = (0..graph.vertex_count()).flat_map(|vertex| host.up(vertex));
        let triangles = upward.clone().map(|slot| common.triangles[slot]).collect();
        upward.zip(0..).for_each(|(slot, number)| numbers[slot] = number);
        host.symmetrise(&mut numbers);

        let (edge, mut fans) = (|slot: usize| numbers[slot] as usize, vec![[0; 2]; graph.edge_count()]);
        host.for_each_triangle(control, |triangle| {
            for [(_, base), (u, far_from_u), (v, far_from_v)] in rotations(triangle) {
                fans[edge(base)][usize::from(u > v)] += common.triangles[far_from_v];
                fans[edge(base)][usize::from(v > u)] += common.triangles[far_from_u];
            }
        })?;
        let mut sums = vec![ApexSums::default(); if size == 5 { fans.len() } else { 0 }];
        let fan = |slot, end: usize, other| u64::from(fans[edge(slot)][usize::from(end > other)]);
        if size == 5 {
            host.for_each_triangle(control, |triangle| {
                for [(apex, base), (u, left), (v, right)] in rotations(triangle) {
                    let [on_left, on_right] = [left, right].map(|slot| u64::from(common.triangles[slot]));
                    let (own, degree) = (&mut sums[edge(base)], u64::from(host.degrees[apex]));
                    own.under_tail += 2 * u64::from(common.walks_2[apex]);
                    own.under_pendants += 2 * degree * degree;
                    own.bowtie_rim += 2 * u64::from(common.closed_3[apex]);
                    own.dart_rim += degree * (on_left + on_right);
                    own.kite_rim +=
                        u64::from(common.apex_degrees[left]) + u64::from(common.apex_degrees[right]);
                    own.book_rim += on_left * on_left + on_right * on_right;
                    own.gem_outer += fan(left, apex, v) + fan(right, apex, u);
                    own.gem_middle += 2 * on_left * on_right;
                    own.gem_outer_spoke += fan(left, v, apex) + fan(right, u, apex);
                }
            })?;
        }
        Ok(Self { common, numbers, triangles, fans, sums })
    }

    /// The number of a slot's edge.
    #[inline(always)]
    pub(super) fn edge(&self, slot: usize) -> usize {
        self.numbers[slot] as usize
    }

    /// A table by edge that only the graphs on 5 vertices need.
    pub(super) fn zeros_on_5<T: Clone + Default>(&self) -> Vec<T> {
        vec![T::default(); self.sums.len()]
    }
}
