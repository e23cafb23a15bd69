//! For each of the 69 orbits, a count of the maps that send the pattern's edge 01 to one edge of the host.

use tc_plan::{Control, Error};

use super::cycles::{Cycles, SquareSums};
use super::neighbourhoods::{CliqueSums, Neighbourhoods, PairSums};
use super::tables::{ApexSums, EdgeTables};
use crate::graphlets::formula::{self, entries};
use crate::graphlets::triangles::rotations;

type Formula = formula::Formula<fn(On) -> u128>;

/// What the roots of one unit have added up to.
pub(in crate::graphlets) struct Part {
    cycles: Cycles,
    neighbourhoods: Neighbourhoods,
    /// By vertex: the maps of the square and of the 4-clique.
    squares: Vec<u64>,
    cliques: Vec<u64>,
    /// By edge: the maps for the side of a roof, over a square and over a 4-clique.
    roofs: Vec<[u64; 2]>,
}

impl Part {
    pub(super) fn new(
        tables: &EdgeTables,
        cycles: Cycles,
        neighbourhoods: Neighbourhoods,
        control: &Control,
    ) -> Result<Self, Error> {
        let (host, on_edges) = (&tables.common.host, [&cycles.squares, &neighbourhoods.cliques]);
        let [squares, cliques] =
            on_edges.map(|table| host.table(|slot, _| u64::from(table[tables.edge(slot)])));
        let mut roofs: Vec<[u64; 2]> = tables.zeros_on_5();
        if tables.common.size == 5 {
            host.for_each_triangle(control, |triangle| {
                for edges in rotations(triangle) {
                    let [base, left, right] = edges.map(|(_, slot)| tables.edge(slot));
                    for (sum, table) in roofs[base].iter_mut().zip(on_edges) {
                        *sum += u64::from(table[left]) + u64::from(table[right]);
                    }
                }
            })?;
        }
        Ok(Self { cycles, neighbourhoods, squares, cliques, roofs })
    }
}

/// One edge of the host.
#[derive(Clone, Copy)]
pub(super) struct On<'a> {
    tables: &'a EdgeTables,
    part: &'a Part,
    /// The lesser first.
    ends: [u32; 2],
    slot: u32,
    edge: u32,
}

/// One end of that edge.
#[derive(Clone, Copy)]
struct End<'a> {
    on: On<'a>,
    side: usize,
    vertex: usize,
}

entries!(On, self:
    triangles = self.tables.triangles[self.edge as usize],
    apex_degrees = self.tables.common.apex_degrees[self.slot as usize],
    squares = self.part.cycles.squares[self.edge as usize],
    cliques = self.part.neighbourhoods.cliques[self.edge as usize],
    pentagon = self.part.cycles.pentagons[self.edge as usize],
    chord = self.part.neighbourhoods.chords[self.edge as usize],
    house_roof = self.part.roofs[self.edge as usize][0],
    clique_roof = self.part.roofs[self.edge as usize][1],
);

entries!(End, self:
    d = self.on.tables.common.host.degrees[self.vertex],
    walks_2 = self.on.tables.common.walks_2[self.vertex],
    walks_3 = self.on.tables.common.walks_3[self.vertex],
    triangle = self.on.tables.common.closed_3[self.vertex],
    claw_leaf = self.on.tables.common.claw_leaf[self.vertex],
    paw_leaf = self.on.tables.common.paw_leaf[self.vertex],
    paw_side = self.on.tables.common.paw_side[self.vertex],
    diamond_spine = self.on.tables.common.diamond_spine[self.vertex],
    diamond_tip = self.on.tables.common.diamond_tip[self.vertex],
    fan = self.on.tables.fans[self.on.edge as usize][self.side],
    square = self.on.part.squares[self.vertex],
    clique = self.on.part.cliques[self.vertex],
);

impl<'a> On<'a> {
    pub(super) fn new(tables: &'a EdgeTables, part: &'a Part, [lesser, slot]: [u32; 2]) -> Self {
        let ends = [lesser, tables.common.host.graph().ends()[slot as usize]];
        Self { tables, part, ends, slot, edge: tables.edge(slot as usize) as u32 }
    }

    fn apexes(self) -> &'a ApexSums {
        &self.tables.sums[self.edge as usize]
    }

    fn in_squares(self) -> &'a SquareSums {
        &self.part.cycles.sums[self.edge as usize]
    }

    fn in_pairs(self) -> &'a PairSums {
        &self.part.neighbourhoods.pair_sums[self.edge as usize]
    }

    fn in_cliques(self) -> &'a CliqueSums {
        &self.part.neighbourhoods.clique_sums[self.edge as usize]
    }

    /// The sum of a `term` over both ways to make the ends the images of 0 and 1.
    #[inline]
    fn both(self, term: impl Fn(End<'a>, End<'a>) -> u128) -> u128 {
        let [a, b] = [0, 1].map(|side| End { on: self, side, vertex: self.ends[side] as usize });
        term(a, b) + term(b, a)
    }
}

/// The formulas that read no [`Part`]. The graphs are named as for vertices.
#[rustfmt::skip]
pub(super) static WHOLE: [Formula; 43] = [
    // The edge, the wedge and the triangle.
    Formula::new("01", |_| 2),
    Formula::new("01 12", |e| e.both(|_, b| b.d())),
    Formula::new("01 02 12", |e| 2 * e.triangles()),
    // The path on 4 vertices, the claw, the paw and the diamond.
    Formula::new("01 12 23", |e| e.both(|_, b| b.walks_2())),
    Formula::new("01 02 13", |e| e.both(|a, b| a.d() * b.d())),
    Formula::new("01 12 13", |e| e.both(|_, b| b.d().pow(2))),
    Formula::new("01 12 13 23", |e| e.both(|_, b| b.triangle())),
    Formula::new("01 02 12 23", |e| 2 * e.apex_degrees()),
    Formula::new("01 02 12 13", |e| e.triangles() * e.both(|_, b| b.d())),
    Formula::new("01 02 12 13 23", |e| e.both(|_, b| b.fan())),
    Formula::new("01 02 12 03 13", |e| 2 * e.triangles().pow(2)),
    // The path on 5 vertices.
    Formula::new("01 12 23 34", |e| e.both(|_, b| b.walks_3())),
    Formula::new("01 02 13 34", |e| e.both(|a, b| a.d() * b.walks_2())),
    // The fork.
    Formula::new("01 12 23 24", |e| e.both(|_, b| b.claw_leaf())),
    Formula::new("01 12 13 34", |e| e.both(|_, b| b.d() * b.walks_2())),
    Formula::new("01 02 13 14", |e| e.both(|a, b| a.d() * b.d().pow(2))),
    // The star.
    Formula::new("01 12 13 14", |e| e.both(|_, b| b.d().pow(3))),
    // The bull.
    Formula::new("01 12 13 23 24", |e| e.both(|_, b| b.paw_side())),
    Formula::new("01 02 12 13 24", |e| e.apex_degrees() * e.both(|_, b| b.d())),
    Formula::new("01 02 12 03 14", |e| e.triangles() * e.both(|a, b| a.d() * b.d())),
    // A triangle with a tail of two edges.
    Formula::new("01 12 23 24 34", |e| e.both(|_, b| b.paw_leaf())),
    Formula::new("01 02 13 14 34", |e| e.both(|a, b| a.d() * b.triangle())),
    Formula::new("01 02 12 23 34", |e| e.apexes().under_tail.into()),
    Formula::new("01 02 12 13 34", |e| e.triangles() * e.both(|_, b| b.walks_2())),
    // The cricket.
    Formula::new("01 12 13 23 14", |e| e.both(|_, b| b.d() * b.triangle())),
    Formula::new("01 02 12 23 24", |e| e.apexes().under_pendants.into()),
    Formula::new("01 02 12 13 14", |e| e.triangles() * e.both(|_, b| b.d().pow(2))),
    // The dart.
    Formula::new("01 12 13 23 14 24", |e| e.both(|_, b| b.diamond_spine())),
    Formula::new("01 02 12 13 23 24", |e| e.apexes().dart_rim.into()),
    Formula::new("01 02 12 13 23 14", |e| e.both(|_, b| b.d() * b.fan())),
    Formula::new("01 02 12 03 13 14", |e| e.triangles().pow(2) * e.both(|_, b| b.d())),
    // The bowtie.
    Formula::new("01 02 12 23 24 34", |e| e.apexes().bowtie_rim.into()),
    Formula::new("01 02 12 13 14 34", |e| e.triangles() * e.both(|_, b| b.triangle())),
    // The kite.
    Formula::new("01 12 13 23 24 34", |e| e.both(|_, b| b.diamond_tip())),
    Formula::new("01 02 12 13 23 34", |e| e.apexes().kite_rim.into()),
    Formula::new("01 02 12 13 23 04", |e| e.both(|a, b| a.d() * b.fan())),
    Formula::new("01 02 12 03 13 34", |e| 2 * e.triangles() * e.apex_degrees()),
    // The book.
    Formula::new("01 02 12 13 23 14 24", |e| e.apexes().book_rim.into()),
    Formula::new("01 02 12 03 13 04 14", |e| 2 * e.triangles().pow(3)),
    // The gem.
    Formula::new("01 02 12 13 23 24 34", |e| e.apexes().gem_outer.into()),
    Formula::new("01 02 12 03 23 14 24", |e| e.apexes().gem_middle.into()),
    Formula::new("01 02 12 13 23 14 34", |e| e.apexes().gem_outer_spoke.into()),
    Formula::new("01 02 12 03 13 14 34", |e| e.triangles() * e.both(|_, b| b.fan())),
];

/// The formulas that are linear in a [`Part`].
#[rustfmt::skip]
pub(super) static PARTIAL: [Formula; 26] = [
    // The square, the 4-clique and the pentagon.
    Formula::keeping_apart("0123", "01 12 23 03", |e| 2 * e.squares()),
    Formula::new("01 02 03 12 13 23", |e| 2 * e.cliques()),
    Formula::new("01 12 23 34 04", |e| e.pentagon()),
    // The banner.
    Formula::keeping_apart("1234", "01 12 23 34 14", |e| e.both(|_, b| b.square())),
    Formula::keeping_apart("0123", "01 12 23 03 24", |e| e.in_squares().banner_top.into()),
    Formula::keeping_apart("0123", "01 12 23 03 14", |e| e.squares() * e.both(|_, b| b.d())),
    // The house.
    Formula::keeping_apart("0123", "01 12 23 03 24 34", |e| e.in_squares().house_floor.into()),
    Formula::keeping_apart("0123", "01 12 23 03 14 24", |e| e.in_squares().house_wall.into()),
    Formula::keeping_apart("0123", "01 12 23 03 04 14", |e| 2 * e.squares() * e.triangles()),
    Formula::keeping_apart("1234", "01 02 12 13 34 24", |e| e.house_roof()),
    // The biclique K₂,₃.
    Formula::keeping_apart("01234", "01 02 03 14 24 34", |e| e.in_pairs().biclique.into()),
    // The wheel without one spoke.
    Formula::keeping_apart("01234", "01 02 03 14 24 34 23", |e| e.in_pairs().broken_wheel_loose.into()),
    Formula::keeping_apart("01234", "01 02 03 14 24 34 12", |e| e.in_pairs().broken_wheel_tight.into()),
    Formula::keeping_apart("01234", "01 02 12 03 13 24 34", |e| e.chord()),
    // The wheel.
    Formula::keeping_apart("01234", "01 12 23 03 04 14 24 34", |e| e.in_pairs().wheel_rim.into()),
    Formula::keeping_apart("01234", "01 02 03 12 13 14 24 34", |e| e.in_pairs().wheel_spoke.into()),
    // A 4-clique with a pendant edge.
    Formula::new("01 12 13 14 23 24 34", |e| e.both(|_, b| b.clique())),
    Formula::new("01 02 03 12 13 23 24", |e| e.in_cliques().off_pendant.into()),
    Formula::new("01 02 03 12 13 23 14", |e| e.cliques() * e.both(|_, b| b.d())),
    // A 4-clique with a triangle as a roof on one edge.
    Formula::new("01 02 12 13 14 23 24 34", |e| e.clique_roof()),
    Formula::new("01 02 03 12 13 23 24 34", |e| e.in_cliques().under_roof.into()),
    Formula::new("01 02 03 12 13 23 14 24", |e| e.in_cliques().beside_roof.into()),
    Formula::new("01 02 03 12 13 23 04 14", |e| 2 * e.cliques() * e.triangles()),
    // The 5-clique without one edge, and with it.
    Formula::new("01 02 03 12 13 23 14 24 34", |e| e.in_cliques().bipyramid_apex.into()),
    Formula::new("01 02 12 03 13 23 04 14 24", |e| e.in_cliques().bipyramid_base.into()),
    Formula::new("01 02 03 04 12 13 14 23 24 34", |e| e.in_cliques().clique_5.into()),
];
