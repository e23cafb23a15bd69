//! For each of the 73 orbits, a count of maps at one vertex of the host.
//!
//! A formula counts the maps that send the pattern's vertex 0 there, and its edges to edges. Vertices may share an
//! image, which keeps the formulas free of corrections: the claw from its centre has d³ maps, not d(d − 1)(d − 2).

use tc_plan::{Control, Error};

use super::cycles::{CycleSums, Cycles};
use super::neighbourhoods::{CliqueSums, Neighbourhoods, PairSums};
use super::triangles::{Corner, Tables};

pub(super) struct Formula {
    /// The pattern, with an edge written as its two ends.
    pub(super) edges: &'static str,
    /// The vertices that must have distinct images all the same.
    pub(super) distinct: &'static str,
    pub(super) maps: fn(At) -> u128,
}

/// What the roots of one unit have added up to.
pub(super) struct Part {
    cycles: Cycles,
    neighbourhoods: Neighbourhoods,
    /// By vertex: the maps of the square and of the 4-clique, and those that are sums over triangles at it.
    squares: Vec<u64>,
    cliques: Vec<u64>,
    house_tops: Vec<u64>,
    clique_roofs: Vec<u64>,
}

impl Part {
    /// The further bytes for each vertex.
    pub(super) const BYTES: f64 = 32.0;

    pub(super) fn new(
        tables: &Tables,
        (mut cycles, mut neighbourhoods): (Cycles, Neighbourhoods),
        control: &Control,
    ) -> Result<Self, Error> {
        let (host, vertices) = (&tables.host, tables.corners.len());
        let [squares, cliques] = [&mut cycles.squares, &mut neighbourhoods.cliques].map(|on_edges| {
            host.symmetrise(on_edges);
            host.table(|slot, _| u64::from(on_edges[slot]))
        });
        let (mut house_tops, mut clique_roofs) = (vec![0; vertices], vec![0; vertices]);
        host.for_each_triangle(control, |triangle| {
            for (apex, base) in triangle {
                house_tops[apex] += 2 * u64::from(cycles.squares[base]);
                clique_roofs[apex] += 2 * u64::from(neighbourhoods.cliques[base]);
            }
        })?;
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

/// Gives a place a method for each table, which reads its entry.
macro_rules! entries {
    ($place:ident, $own:ident: $($name:ident = $entry:expr,)+) => {
        impl $place<'_> {
            $(#[inline]
            fn $name($own) -> u128 {
                $entry.into()
            })+
        }
    };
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
    diamond_tip = self.tables.corners[self.vertex].diamond_tip,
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

const fn maps(edges: &'static str, maps: fn(At) -> u128) -> Formula {
    Formula { edges, distinct: "", maps }
}

const fn keeping_apart(distinct: &'static str, edges: &'static str, maps: fn(At) -> u128) -> Formula {
    Formula { edges, distinct, maps }
}

/// The formulas that read no [`Part`], and so are for one unit alone.
#[rustfmt::skip]
pub(super) static WHOLE: [Formula; 47] = [
    // The edge, the wedge and the triangle.
    maps("01", |v| v.d()),
    maps("01 12", |v| v.walks_2()),
    maps("01 02", |v| v.d().pow(2)),
    maps("01 02 12", |v| v.triangle()),
    // The path on 4 vertices, the claw, the paw and the diamond.
    maps("01 12 23", |v| v.walks_3()),
    maps("01 02 23", |v| v.d() * v.walks_2()),
    maps("01 12 13", |v| v.claw_leaf()),
    maps("01 02 03", |v| v.d().pow(3)),
    maps("01 12 13 23", |v| v.paw_leaf()),
    maps("01 02 12 13", |v| v.paw_side()),
    maps("01 02 12 03", |v| v.d() * v.triangle()),
    maps("01 02 12 13 23", |v| v.diamond_tip()),
    maps("01 02 12 03 13", |v| v.diamond_spine()),
    // The path on 5 vertices.
    maps("01 12 23 34", |v| v.sum(|e| e.far.walks_3())),
    maps("01 12 23 04", |v| v.d() * v.walks_3()),
    maps("01 12 03 34", |v| v.walks_2().pow(2)),
    // The fork.
    maps("01 12 23 24", |v| v.sum(|e| e.far.claw_leaf())),
    maps("01 12 13 34", |v| v.sum(|e| e.far.d() * e.far.walks_2())),
    maps("01 12 13 04", |v| v.d() * v.claw_leaf()),
    maps("01 12 03 04", |v| v.d().pow(2) * v.walks_2()),
    // The star.
    maps("01 12 13 14", |v| v.sum(|e| e.far.d().pow(3))),
    maps("01 02 03 04", |v| v.d().pow(4)),
    // The bull: a triangle with pendant edges at two corners.
    maps("01 12 13 23 24", |v| v.sum(|e| e.far.paw_side())),
    maps("01 02 12 13 24", |v| v.sum(|e| e.far.d() * e.apex_degrees())),
    maps("01 02 12 13 04", |v| v.d() * v.paw_side()),
    // A triangle with a tail of two edges.
    maps("01 12 23 24 34", |v| v.sum(|e| e.far.paw_leaf())),
    maps("01 12 13 23 04", |v| v.d() * v.paw_leaf()),
    maps("01 02 12 13 34", |v| v.sum(|e| e.triangles() * e.far.walks_2())),
    maps("01 02 12 03 34", |v| v.triangle() * v.walks_2()),
    // The cricket: a triangle with two pendant edges at one corner.
    maps("01 12 13 23 14", |v| v.sum(|e| e.far.d() * e.far.triangle())),
    maps("01 02 12 13 14", |v| v.sum(|e| e.triangles() * e.far.d().pow(2))),
    maps("01 02 12 03 04", |v| v.d().pow(2) * v.triangle()),
    // The dart: a diamond with a pendant edge at its spine.
    maps("01 12 13 23 14 24", |v| v.sum(|e| e.far.diamond_spine())),
    maps("01 02 12 13 23 14", |v| v.corner().dart_tip.into()),
    maps("01 02 12 03 13 14", |v| v.sum(|e| e.triangles().pow(2) * e.far.d())),
    maps("01 02 12 03 13 04", |v| v.d() * v.diamond_spine()),
    // The bowtie.
    maps("01 02 12 13 14 34", |v| v.sum(|e| e.triangles() * e.far.triangle())),
    maps("01 02 12 03 04 34", |v| v.triangle().pow(2)),
    // The kite: a diamond with a pendant edge at its tip.
    maps("01 12 13 23 24 34", |v| v.sum(|e| e.far.diamond_tip())),
    maps("01 02 12 13 23 34", |v| v.corner().kite_tip.into()),
    maps("01 02 12 13 23 04", |v| v.d() * v.diamond_tip()),
    maps("01 02 12 03 13 34", |v| v.sum(|e| e.triangles() * e.apex_degrees())),
    // The book: three triangles on one edge.
    maps("01 02 12 13 23 14 24", |v| v.corner().book_tip.into()),
    maps("01 02 12 03 13 04 14", |v| v.sum(|e| e.triangles().pow(3))),
    // The gem: a hub on a path of 4 vertices.
    maps("01 02 12 13 23 14 34", |v| v.corner().gem_end.into()),
    maps("01 02 12 03 13 14 34", |v| v.corner().gem_side.into()),
    maps("01 02 03 04 12 23 34", |v| v.corner().gem_hub.into()),
];

/// The formulas that are linear in a [`Part`].
#[rustfmt::skip]
pub(super) static PARTIAL: [Formula; 26] = [
    // The square, the 4-clique and the pentagon.
    keeping_apart("0123", "01 12 23 03", |v| v.square()),
    maps("01 02 03 12 13 23", |v| v.clique()),
    maps("01 12 23 34 04", |v| v.cycles().pentagon.into()),
    // The banner: a square with a pendant edge.
    keeping_apart("1234", "01 12 23 34 14", |v| v.sum(|e| e.far.square())),
    keeping_apart("0123", "01 12 23 03 24", |v| v.cycles().banner_top),
    keeping_apart("0123", "01 12 23 03 14", |v| v.sum(|e| e.squares() * e.far.d())),
    keeping_apart("0123", "01 12 23 03 04", |v| v.d() * v.square()),
    // The house.
    keeping_apart("0123", "01 12 23 03 14 24", |v| v.cycles().house_floor.into()),
    keeping_apart("0123", "01 12 23 03 04 14", |v| v.sum(|e| e.squares() * e.triangles())),
    keeping_apart("1234", "01 02 12 23 34 14", |v| v.part.house_tops[v.vertex].into()),
    // The biclique K₂,₃.
    keeping_apart("01234", "01 02 13 14 23 24", |v| v.pairs().biclique_middle.into()),
    keeping_apart("01234", "01 02 03 14 24 34", |v| v.pairs().biclique_end),
    // The wheel without one spoke.
    keeping_apart("01234", "01 02 13 14 23 24 34", |v| v.pairs().broken_wheel_loose.into()),
    keeping_apart("01234", "01 02 03 14 24 34 12", |v| v.pairs().broken_wheel_end.into()),
    keeping_apart("01234", "01 02 13 14 23 24 03", |v| v.pairs().broken_wheel_hub.into()),
    // The wheel.
    keeping_apart("01234", "01 12 23 03 04 14 24 34", |v| v.pairs().wheel_rim.into()),
    keeping_apart("01234", "01 02 03 04 12 23 34 14", |v| v.pairs().wheel_hub.into()),
    // A 4-clique with a pendant edge.
    maps("01 12 13 14 23 24 34", |v| v.sum(|e| e.far.clique())),
    maps("01 02 03 12 13 23 14", |v| v.sum(|e| e.cliques() * e.far.d())),
    maps("01 02 03 12 13 23 04", |v| v.d() * v.clique()),
    // A 4-clique with a triangle as a roof on one edge.
    maps("01 02 12 13 14 23 24 34", |v| v.part.clique_roofs[v.vertex].into()),
    maps("01 02 03 12 13 23 14 24", |v| v.cliques().under_roof.into()),
    maps("01 02 03 12 13 23 04 14", |v| v.sum(|e| e.cliques() * e.triangles())),
    // The 5-clique without one edge, and with it.
    maps("01 02 03 12 13 23 14 24 34", |v| v.cliques().bipyramid_apex.into()),
    maps("01 02 12 03 13 23 04 14 24", |v| v.cliques().bipyramid_base.into()),
    maps("01 02 03 04 12 13 14 23 24 34", |v| v.cliques().clique_5.into()),
];
