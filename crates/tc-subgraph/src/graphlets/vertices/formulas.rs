//! For each of the 73 orbits, a count of the maps that send the pattern's vertex 0 to one vertex of the host.

use tc_plan::{Control, Error};

use super::cycles::{CycleSums, Cycles};
use super::neighbourhoods::{CliqueSums, Neighbourhoods, PairSums};
use crate::graphlets::formula::{self, entries};
use crate::graphlets::triangles::{Corner, Tables};

type Formula = formula::Formula<fn(At) -> u128>;

/// What the roots of one unit have added up to.
pub(in crate::graphlets) struct Part {
    cycles: Cycles,
    neighbourhoods: Neighbourhoods,
    /// By vertex: the maps of the square and of the 4-clique, and those that are sums over triangles at it.
    squares: Vec<u64>,
    cliques: Vec<u64>,
    house_tops: Vec<u64>,
    clique_roofs: Vec<u64>,
}

impl Part {
    pub(super) fn new(
        tables: &Tables,
        mut cycles: Cycles,
        mut neighbourhoods: Neighbourhoods,
        control: &Control,
    ) -> Result<Self, Error> {
        let host = &tables.host;
        let [squares, cliques] = [&mut cycles.squares, &mut neighbourhoods.cliques].map(|on_edges| {
            host.symmetrise(on_edges);
            host.table(|slot, _| u64::from(on_edges[slot]))
        });
        let [mut house_tops, mut clique_roofs] = [(); 2].map(|()| host.zeros_on_5::<u64>(tables.size));
        if tables.size == 5 {
            host.for_each_triangle(control, |triangle| {
                for (apex, base) in triangle {
                    house_tops[apex] += 2 * u64::from(cycles.squares[base]);
                    clique_roofs[apex] += 2 * u64::from(neighbourhoods.cliques[base]);
                }
            })?;
        }
        Ok(Self { cycles, neighbourhoods, squares, cliques, house_tops, clique_roofs })
    }
}

/// One vertex of the host.
#[derive(Clone, Copy)]
pub(super) struct At<'a> {
    pub(super) tables: &'a Tables,
    pub(super) part: &'a Part,
    pub(super) vertex: usize,
}

/// One edge at that vertex.
#[derive(Clone, Copy)]
struct On<'a> {
    slot: usize,
    /// Its other end.
    far: At<'a>,
}

entries!(At, self:
    d = self.tables.host.degrees[self.vertex],
    walks_2 = self.tables.walks_2[self.vertex],
    walks_3 = self.tables.walks_3[self.vertex],
    triangle = self.tables.closed_3[self.vertex],
    claw_leaf = self.tables.claw_leaf[self.vertex],
    paw_leaf = self.tables.paw_leaf[self.vertex],
    paw_side = self.tables.paw_side[self.vertex],
    diamond_spine = self.tables.diamond_spine[self.vertex],
    diamond_tip = self.tables.diamond_tip[self.vertex],
    square = self.part.squares[self.vertex],
    clique = self.part.cliques[self.vertex],
);

entries!(On, self:
    triangles = self.far.tables.triangles[self.slot],
    apex_degrees = self.far.tables.apex_degrees[self.slot],
    squares = self.far.part.cycles.squares[self.slot],
    cliques = self.far.part.neighbourhoods.cliques[self.slot],
);

impl<'a> At<'a> {
    fn corner(self) -> &'a Corner {
        &self.tables.corners[self.vertex]
    }

    fn cycles(self) -> &'a CycleSums {
        &self.part.cycles.sums[self.vertex]
    }

    fn pairs(self) -> &'a PairSums {
        &self.part.neighbourhoods.pair_sums[self.vertex]
    }

    fn cliques(self) -> &'a CliqueSums {
        &self.part.neighbourhoods.clique_sums[self.vertex]
    }

    /// The sum of a `term` over the edges here.
    #[inline]
    fn sum(self, term: impl Fn(On<'a>) -> u128) -> u128 {
        self.tables.host.around(self.vertex, |slot, vertex| term(On { slot, far: Self { vertex, ..self } }))
    }
}

/// The formulas that read no [`Part`], and so are for one unit alone.
#[rustfmt::skip]
pub(super) static WHOLE: [Formula; 47] = [
    // The edge, the wedge and the triangle.
    Formula::new("01", |v| v.d()),
    Formula::new("01 12", |v| v.walks_2()),
    Formula::new("01 02", |v| v.d().pow(2)),
    Formula::new("01 02 12", |v| v.triangle()),
    // The path on 4 vertices, the claw, the paw and the diamond.
    Formula::new("01 12 23", |v| v.walks_3()),
    Formula::new("01 02 23", |v| v.d() * v.walks_2()),
    Formula::new("01 12 13", |v| v.claw_leaf()),
    Formula::new("01 02 03", |v| v.d().pow(3)),
    Formula::new("01 12 13 23", |v| v.paw_leaf()),
    Formula::new("01 02 12 13", |v| v.paw_side()),
    Formula::new("01 02 12 03", |v| v.d() * v.triangle()),
    Formula::new("01 02 12 13 23", |v| v.diamond_tip()),
    Formula::new("01 02 12 03 13", |v| v.diamond_spine()),
    // The path on 5 vertices.
    Formula::new("01 12 23 34", |v| v.sum(|e| e.far.walks_3())),
    Formula::new("01 12 23 04", |v| v.d() * v.walks_3()),
    Formula::new("01 12 03 34", |v| v.walks_2().pow(2)),
    // The fork.
    Formula::new("01 12 23 24", |v| v.sum(|e| e.far.claw_leaf())),
    Formula::new("01 12 13 34", |v| v.sum(|e| e.far.d() * e.far.walks_2())),
    Formula::new("01 12 13 04", |v| v.d() * v.claw_leaf()),
    Formula::new("01 12 03 04", |v| v.d().pow(2) * v.walks_2()),
    // The star.
    Formula::new("01 12 13 14", |v| v.sum(|e| e.far.d().pow(3))),
    Formula::new("01 02 03 04", |v| v.d().pow(4)),
    // The bull: a triangle with pendant edges at two corners.
    Formula::new("01 12 13 23 24", |v| v.sum(|e| e.far.paw_side())),
    Formula::new("01 02 12 13 24", |v| v.sum(|e| e.far.d() * e.apex_degrees())),
    Formula::new("01 02 12 13 04", |v| v.d() * v.paw_side()),
    // A triangle with a tail of two edges.
    Formula::new("01 12 23 24 34", |v| v.sum(|e| e.far.paw_leaf())),
    Formula::new("01 12 13 23 04", |v| v.d() * v.paw_leaf()),
    Formula::new("01 02 12 13 34", |v| v.sum(|e| e.triangles() * e.far.walks_2())),
    Formula::new("01 02 12 03 34", |v| v.triangle() * v.walks_2()),
    // The cricket: a triangle with two pendant edges at one corner.
    Formula::new("01 12 13 23 14", |v| v.sum(|e| e.far.d() * e.far.triangle())),
    Formula::new("01 02 12 13 14", |v| v.sum(|e| e.triangles() * e.far.d().pow(2))),
    Formula::new("01 02 12 03 04", |v| v.d().pow(2) * v.triangle()),
    // The dart: a diamond with a pendant edge at its spine.
    Formula::new("01 12 13 23 14 24", |v| v.sum(|e| e.far.diamond_spine())),
    Formula::new("01 02 12 13 23 14", |v| v.corner().dart_tip.into()),
    Formula::new("01 02 12 03 13 14", |v| v.sum(|e| e.triangles().pow(2) * e.far.d())),
    Formula::new("01 02 12 03 13 04", |v| v.d() * v.diamond_spine()),
    // The bowtie.
    Formula::new("01 02 12 13 14 34", |v| v.sum(|e| e.triangles() * e.far.triangle())),
    Formula::new("01 02 12 03 04 34", |v| v.triangle().pow(2)),
    // The kite: a diamond with a pendant edge at its tip.
    Formula::new("01 12 13 23 24 34", |v| v.sum(|e| e.far.diamond_tip())),
    Formula::new("01 02 12 13 23 34", |v| v.corner().kite_tip.into()),
    Formula::new("01 02 12 13 23 04", |v| v.d() * v.diamond_tip()),
    Formula::new("01 02 12 03 13 34", |v| v.sum(|e| e.triangles() * e.apex_degrees())),
    // The book: three triangles on one edge.
    Formula::new("01 02 12 13 23 14 24", |v| v.corner().book_tip.into()),
    Formula::new("01 02 12 03 13 04 14", |v| v.sum(|e| e.triangles().pow(3))),
    // The gem: a hub on a path of 4 vertices.
    Formula::new("01 02 12 13 23 14 34", |v| v.corner().gem_end.into()),
    Formula::new("01 02 12 03 13 14 34", |v| v.corner().gem_side.into()),
    Formula::new("01 02 03 04 12 23 34", |v| v.corner().gem_hub.into()),
];

/// The formulas that are linear in a [`Part`].
#[rustfmt::skip]
pub(super) static PARTIAL: [Formula; 26] = [
    // The square, the 4-clique and the pentagon.
    Formula::keeping_apart("0123", "01 12 23 03", |v| v.square()),
    Formula::new("01 02 03 12 13 23", |v| v.clique()),
    Formula::new("01 12 23 34 04", |v| v.cycles().pentagon.into()),
    // The banner: a square with a pendant edge.
    Formula::keeping_apart("1234", "01 12 23 34 14", |v| v.sum(|e| e.far.square())),
    Formula::keeping_apart("0123", "01 12 23 03 24", |v| v.cycles().banner_top),
    Formula::keeping_apart("0123", "01 12 23 03 14", |v| v.sum(|e| e.squares() * e.far.d())),
    Formula::keeping_apart("0123", "01 12 23 03 04", |v| v.d() * v.square()),
    // The house.
    Formula::keeping_apart("0123", "01 12 23 03 14 24", |v| v.cycles().house_floor.into()),
    Formula::keeping_apart("0123", "01 12 23 03 04 14", |v| v.sum(|e| e.squares() * e.triangles())),
    Formula::keeping_apart("1234", "01 02 12 23 34 14", |v| v.part.house_tops[v.vertex].into()),
    // The biclique K₂,₃.
    Formula::keeping_apart("01234", "01 02 13 14 23 24", |v| v.pairs().biclique_middle.into()),
    Formula::keeping_apart("01234", "01 02 03 14 24 34", |v| v.pairs().biclique_end),
    // The wheel without one spoke.
    Formula::keeping_apart("01234", "01 02 13 14 23 24 34", |v| v.pairs().broken_wheel_loose.into()),
    Formula::keeping_apart("01234", "01 02 03 14 24 34 12", |v| v.pairs().broken_wheel_end.into()),
    Formula::keeping_apart("01234", "01 02 13 14 23 24 03", |v| v.pairs().broken_wheel_hub.into()),
    // The wheel.
    Formula::keeping_apart("01234", "01 12 23 03 04 14 24 34", |v| v.pairs().wheel_rim.into()),
    Formula::keeping_apart("01234", "01 02 03 04 12 23 34 14", |v| v.pairs().wheel_hub.into()),
    // A 4-clique with a pendant edge.
    Formula::new("01 12 13 14 23 24 34", |v| v.sum(|e| e.far.clique())),
    Formula::new("01 02 03 12 13 23 14", |v| v.sum(|e| e.cliques() * e.far.d())),
    Formula::new("01 02 03 12 13 23 04", |v| v.d() * v.clique()),
    // A 4-clique with a triangle as a roof on one edge.
    Formula::new("01 02 12 13 14 23 24 34", |v| v.part.clique_roofs[v.vertex].into()),
    Formula::new("01 02 03 12 13 23 14 24", |v| v.cliques().under_roof.into()),
    Formula::new("01 02 03 12 13 23 04 14", |v| v.sum(|e| e.cliques() * e.triangles())),
    // The 5-clique without one edge, and with it.
    Formula::new("01 02 03 12 13 23 14 24 34", |v| v.cliques().bipyramid_apex.into()),
    Formula::new("01 02 12 03 13 23 04 14 24", |v| v.cliques().bipyramid_base.into()),
    Formula::new("01 02 03 04 12 13 14 23 24 34", |v| v.cliques().clique_5.into()),
];
