//! The graphs with a 4-clique or a K₂,₃ on each edge, from [`Rows`] of common neighbours.

use itertools::Itertools;
use multiversion::multiversion;
use tc_plan::{Control, Error};

use super::links::Links;
use super::tables::EdgeTables;
use crate::graphlets::rows::{Rows, for_each_bit};
use crate::graphlets::sums::{add_all, sums};
use crate::graphlets::triangles::rotations;

sums! {
    /// The maps for these orbits, on one edge. It joins one of two *ends* to one of their common neighbours.
    struct PairSums {
        biclique: u64,
        /// In the wheel without one spoke: to the vertex that has lost it, and to either other common neighbour.
        broken_wheel_loose: u64,
        broken_wheel_tight: u64,
        wheel_rim: u64,
        wheel_spoke: u64,
    }
}

sums! {
    /// The maps for these orbits, on one edge of a 4-clique.
    struct CliqueSums {
        /// Away from the pendant edge.
        off_pendant: u64,
        /// Opposite the edge that has a further triangle, and beside it.
        under_roof: u64,
        beside_roof: u64,
        /// In the 5-clique without one edge: at neither end of it, and at one.
        bipyramid_base: u64,
        bipyramid_apex: u64,
        clique_5: u64,
    }
}

/// What some roots add up to, by edge.
pub(super) struct Neighbourhoods {
    /// Twice the 4-cliques.
    pub(super) cliques: Vec<u32>,
    pub(super) pair_sums: Vec<PairSums>,
    /// The maps for the edge that makes a K₂,₃ a wheel without one spoke.
    pub(super) chords: Vec<u64>,
    pub(super) clique_sums: Vec<CliqueSums>,
    rows: Rows,
    links: Links,
}

impl Neighbourhoods {
    pub(super) fn new(tables: &EdgeTables) -> Self {
        Self {
            cliques: vec![0; tables.fans.len()],
            pair_sums: tables.zeros_on_5(),
            chords: tables.zeros_on_5(),
            clique_sums: tables.zeros_on_5(),
            rows: Rows::new(&tables.common.host),
            links: Links::default(),
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        add_all(&mut self.cliques, &other.cliques);
        add_all(&mut self.pair_sums, &other.pair_sums);
        add_all(&mut self.chords, &other.chords);
        add_all(&mut self.clique_sums, &other.clique_sums);
    }

    /// Adds the pairs and the triangles whose least vertex is the `root`.
    pub(super) fn add(&mut self, tables: &EdgeTables, root: usize, control: &Control) -> Result<(), Error> {
        if !self.rows.open(&tables.common, root) {
            return Ok(());
        }
        if tables.common.size == 5 {
            self.links.list(tables, &self.rows);
            self.rows.pairs.sort_unstable();
            add_pairs(self, tables, control)?;
        }
        add_cliques(self, tables, control)
    }
}

/// Adds the pairs whose lesser vertex is the root. They must be sorted.
#[multiversion(targets("x86_64+avx2+popcnt+bmi1", "x86_64+popcnt+bmi1"))]
fn add_pairs(own: &mut Neighbourhoods, tables: &EdgeTables, control: &Control) -> Result<(), Error> {
    let (Neighbourhoods { pair_sums: sums, chords, rows, links, .. }, graph) =
        (own, tables.common.host.graph());
    let (root, mut on_links) = (rows.root as u32, vec![0; links.edges.len()]);
    // By column: the neighbours among the common ones, and how far its own list has been read from the end.
    let mut adjacent = vec![0_u32; graph.degree(root)];
    let mut slots = graph.neighbours(root).iter().map(|&x| graph.slots(x).end - 1).collect_vec();
    for &b in rows.pairs.iter().rev() {
        control.check()?;
        let (row, mut all, mut edges) = (rows.row(b as usize), 0, 0);
        for_each_bit(row, 0, |column| {
            adjacent[column] = rows.common(row, column) as u32;
            (all, edges) = (all + 1, edges + u64::from(adjacent[column]));
        });
        let [second, third] = [all - 1, all - 2_u64];
        for_each_bit(row, 0, |column| {
            let (near, mut walks) = (u64::from(adjacent[column]), 0);
            let span = if near > 0 { links.of(column) } else { 0..0 };
            for (&other, maps) in links.columns[span.clone()].iter().zip(&mut on_links[span]) {
                walks += u64::from(adjacent[other as usize]);
                *maps += u64::from(adjacent[other as usize] > 0) * 2 * third;
            }
            let maps = PairSums {
                biclique: second * third,
                broken_wheel_loose: edges - 2 * near,
                broken_wheel_tight: near * third,
                wheel_rim: walks - near,
                wheel_spoke: near * near - near,
            };
            while graph.ends()[slots[column]] != b {
                slots[column] -= 1;
            }
            sums[tables.edge(graph.slots(root).start + column)] += maps;
            sums[tables.edge(slots[column])] += maps;
        });
        for_each_bit(row, 0, |column| adjacent[column] = 0);
    }
    links.edges.iter().zip(on_links).for_each(|(&edge, maps)| chords[edge as usize] += maps);
    Ok(())
}

/// Adds the triangles whose least vertex is the root.
#[multiversion(targets("x86_64+popcnt+bmi1"))]
fn add_cliques(own: &mut Neighbourhoods, tables: &EdgeTables, control: &Control) -> Result<(), Error> {
    let (Neighbourhoods { cliques, clique_sums: sums, rows, links, .. }, host) = (own, &tables.common.host);
    let (neighbours, first_slot) = (host.graph().neighbours(rows.root as u32), host.down(rows.root).start);
    let [mut from_b, mut from_c] = [(); 2].map(|()| vec![0; neighbours.len() + 1]);
    let on = |edge: usize| u64::from(tables.triangles[edge]);
    rows.for_each_triangle(&tables.common, control, |slots, column, common, count| {
        let triangle = slots.map(|(corner, opposite)| (corner, tables.edge(opposite)));
        triangle.into_iter().for_each(|(_, edge)| cliques[edge] += count);
        if tables.common.size < 5 || count == 0 {
            return;
        }
        let count = u64::from(count);
        for [(apex, base), (_, left), (_, right)] in rotations(triangle) {
            sums[base].off_pendant += 2 * count * u64::from(host.degrees[apex]);
            sums[base].beside_roof += count * (on(left) + on(right));
            sums[base].bipyramid_base += 2 * count * count;
        }
        links.select(slots[2].1 - first_slot, common, &mut from_b);
        links.select(column, common, &mut from_c);
        let mut position = 0;
        for_each_bit(common, 0, |fourth| {
            let rising =
                [tables.edge(first_slot + fourth), from_b[position] as usize, from_c[position] as usize];
            position += 1;
            rising.into_iter().for_each(|edge| sums[edge].bipyramid_apex += 2 * count);
            if fourth > column {
                // An edge is in three 4-cliques of a 5-clique, which has 12 maps that keep it.
                let maps = 4 * rows.neighbours_in(common, neighbours[fourth] as usize);
                for (edge, (_, opposite)) in rising.into_iter().zip(triangle) {
                    sums[edge].under_roof += 4 * on(opposite);
                    sums[opposite].under_roof += 4 * on(edge);
                    sums[edge].clique_5 += maps;
                    sums[opposite].clique_5 += maps;
                }
            }
        });
    })
}
