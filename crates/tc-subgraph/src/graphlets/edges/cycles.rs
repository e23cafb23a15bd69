//! The squares, pentagons and houses on each edge, from the [`Wedges`] of their cycle's greatest vertex.

use super::tables::EdgeTables;
use crate::graphlets::sums::{add_all, sums};
use crate::graphlets::triangles::Tables;
use crate::graphlets::wedges::Wedges;

sums! {
    /// The maps for these orbits, on one edge of a square.
    struct SquareSums {
        /// Away from the pendant edge.
        banner_top: u64,
        house_floor: u64,
        house_wall: u64,
    }
}

/// What some roots add up to, by edge.
pub(super) struct Cycles {
    pub(super) squares: Vec<u32>,
    pub(super) sums: Vec<SquareSums>,
    /// The maps of the pentagon.
    pub(super) pentagons: Vec<u64>,
    wedges: Wedges,
    /// By vertex: the last root that it was a lesser neighbour of.
    near: Vec<u32>,
}

impl Cycles {
    pub(super) fn new(tables: &EdgeTables) -> Self {
        let vertices = tables.common.host.degrees.len();
        Self {
            squares: vec![0; tables.fans.len()],
            sums: tables.zeros_on_5(),
            pentagons: tables.zeros_on_5(),
            wedges: Wedges::new(&tables.common),
            near: vec![0; vertices],
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        add_all(&mut self.squares, &other.squares);
        add_all(&mut self.sums, &other.sums);
        add_all(&mut self.pentagons, &other.pentagons);
    }

    /// Adds the cycles whose greatest vertex is the `root`.
    pub(super) fn add(&mut self, tables: &EdgeTables, root: usize) {
        let host = &tables.common.host;
        self.wedges.gather(&tables.common, root);
        self.wedges.for_squares(host, root, |slot, found| self.squares[tables.edge(slot)] += found);
        if tables.common.size == 5 {
            self.add_around_squares(tables, root);
            self.add_pentagons(tables, root);
        }
        self.wedges.clear(tables.common.size);
    }

    fn add_around_squares(&mut self, tables: &EdgeTables, root: usize) {
        let (Tables { host, triangles, .. }, Wedges { walks, weights, .. }) = (&tables.common, &self.wedges);
        for (first, u) in host.ends(host.down(root)) {
            let mut on_first = SquareSums::default();
            for (second, x) in host.below(u, root).filter(|&(_, x)| walks[x].two > 1) {
                // Sums over the other wedges to x.
                let (others, degrees) =
                    (u64::from(walks[x].two - 1), u64::from(weights[x].degrees - host.degrees[u]));
                let firsts = u64::from(weights[x].first - triangles[first]);
                let seconds = u64::from(weights[x].second - triangles[second]);
                let beside = |far_end: usize, next: usize, opposite: u64, adjacent: u64| SquareSums {
                    banner_top: others * u64::from(host.degrees[far_end]) + degrees,
                    house_floor: 2 * opposite,
                    house_wall: others * u64::from(triangles[next]) + adjacent,
                };
                on_first += beside(x, second, seconds, firsts);
                self.sums[tables.edge(second)] += beside(root, first, firsts, seconds);
            }
            self.sums[tables.edge(first)] += on_first;
        }
    }

    /// A closed walk may also come back to the root halfway: it goes round a triangle, and out and back along an edge.
    fn add_pentagons(&mut self, tables: &EdgeTables, root: usize) {
        let (host, walks) = (&tables.common.host, &self.wedges.walks[..root]);
        let (two, edges) = (|x: usize| u64::from(walks[x].two), host.down(root).len() as u64);
        let rounds: u64 = host.ends(host.down(root)).map(|(_, u)| two(u)).sum();
        host.ends(host.down(root)).for_each(|(_, u)| self.near[u] = root as u32);
        for (first, u) in host.ends(host.down(root)) {
            let mut returns = 0;
            for (second, x) in host.below(u, root) {
                let out_and_back = if self.near[x] == root as u32 { edges } else { 0 };
                self.pentagons[tables.edge(second)] += 2 * u64::from(walks[x].three) + out_and_back;
                returns += u64::from(walks[x].three);
            }
            self.pentagons[tables.edge(first)] += 2 * (returns + rounds + edges * two(u));
        }
        for x in self.wedges.reached() {
            for (far, y) in host.ends(host.up(x)).take_while(|&(_, y)| y < root) {
                self.pentagons[tables.edge(far)] += 2 * two(x) * two(y);
            }
        }
    }
}
