//! The graphs with a 4-clique or a K₂,₃ at each vertex, from [`Rows`] of common neighbours.

use multiversion::multiversion;
use tc_plan::{Control, Error};

use crate::graphlets::rows::{Rows, for_each_bit};
use crate::graphlets::sums::{add_all, sums};
use crate::graphlets::triangles::Tables;

sums! {
    /// The maps for these orbits, at one vertex. The *ends* are the two vertices that share three neighbours.
    struct PairSums {
        biclique_end: u128,
        biclique_middle: u64,
        /// The wheel without one spoke.
        broken_wheel_end: u64,
        broken_wheel_hub: u64,
        broken_wheel_loose: u64,
        wheel_hub: u64,
        wheel_rim: u64,
    }
}

sums! {
    /// The maps for these orbits, at one vertex.
    struct CliqueSums {
        /// In a 4-clique, off the edge that has a further triangle.
        under_roof: u64,
        /// In the 5-clique without one edge: at neither end of it, and at one.
        bipyramid_base: u64,
        bipyramid_apex: u64,
        clique_5: u64,
    }
}

/// What some roots add up to.
pub(super) struct Neighbourhoods {
    /// Twice the 4-cliques on an edge, shared between its two slots.
    pub(super) cliques: Vec<u32>,
    pub(super) pair_sums: Vec<PairSums>,
    pub(super) clique_sums: Vec<CliqueSums>,
    rows: Rows,
}

impl Neighbourhoods {
    pub(super) fn new(tables: &Tables) -> Self {
        Self {
            cliques: vec![0; tables.triangles.len()],
            pair_sums: tables.host.zeros_on_5(tables.size),
            clique_sums: tables.host.zeros_on_5(tables.size),
            rows: Rows::new(&tables.host),
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        add_all(&mut self.cliques, &other.cliques);
        add_all(&mut self.pair_sums, &other.pair_sums);
        add_all(&mut self.clique_sums, &other.clique_sums);
    }

    /// Adds the pairs and the triangles whose least vertex is the `root`. For the graphs on 4 vertices, only the 4-cliques on
    /// each edge are counted.
    pub(super) fn add(&mut self, tables: &Tables, root: usize, control: &Control) -> Result<(), Error> {
        if !self.rows.open(tables, root) {
            return Ok(());
        }
        if !self.rows.pairs.is_empty() {
            add_pairs(&self.rows, tables.host.graph().neighbours(root as u32), &mut self.pair_sums);
        }
        add_cliques(self, tables, control)
    }
}

/// Adds the pairs whose lesser vertex is the root.
#[multiversion(targets("x86_64+popcnt+bmi1"))]
fn add_pairs(rows: &Rows, neighbours: &[u32], sums: &mut [PairSums]) {
    let mut middles = vec![(0, 0); neighbours.len()];
    for b in rows.pairs.iter().map(|&b| b as usize) {
        let (row, mut found, mut edges, mut wedges) = (rows.row(b), 0, 0, 0);
        for_each_bit(row, 0, |column| {
            let adjacent = rows.common(row, column);
            middles[found] = (neighbours[column] as usize, adjacent);
            (found, edges, wedges) = (found + 1, edges + adjacent, wedges + adjacent * adjacent - adjacent);
        });
        let [all, second, third] = [0, 1, 2].map(|taken| found as u64 - taken);
        for &(x, adjacent) in &middles[..found] {
            let middle = &mut sums[x];
            middle.biclique_middle += 2 * second * third;
            middle.broken_wheel_hub += 2 * adjacent * third;
            middle.broken_wheel_loose += 2 * (edges - 2 * adjacent);
            middle.wheel_hub += 2 * (adjacent * adjacent - adjacent);
        }
        for end in [rows.root, b] {
            sums[end].biclique_end += u128::from(all * second) * u128::from(third);
            sums[end].broken_wheel_end += edges * third;
            sums[end].wheel_rim += wedges;
        }
    }
}

/// Adds the triangles whose least vertex is the root.
#[multiversion(targets("x86_64+popcnt+bmi1"))]
fn add_cliques(own: &mut Neighbourhoods, tables: &Tables, control: &Control) -> Result<(), Error> {
    let Neighbourhoods { cliques, clique_sums: sums, rows, .. } = own;
    let neighbours = tables.host.graph().neighbours(rows.root as u32);
    rows.for_each_triangle(tables, control, |triangle, column, common, count| {
        triangle.into_iter().for_each(|(_, edge)| cliques[edge] += count);
        if tables.size < 5 {
            return;
        }
        // A vertex is in four 4-cliques of a 5-clique, which has 24 maps that fix it.
        let (count, mut maps) = (u64::from(count), 0);
        for_each_bit(common, 0, |apex| sums[neighbours[apex] as usize].bipyramid_apex += 6 * count);
        for_each_bit(common, column + 1, |fourth| {
            let fourth = neighbours[fourth] as usize;
            let fifths = rows.neighbours_in(common, fourth);
            sums[fourth].clique_5 += 6 * fifths;
            maps += 6 * fifths;
        });
        for (corner, opposite) in triangle {
            sums[corner].under_roof += 2 * count * u64::from(tables.triangles[opposite]);
            sums[corner].bipyramid_base += 2 * count * count;
            sums[corner].clique_5 += maps;
        }
    })
}
