//! The 69 orbits of edges, the lone edge among them.
//!
//! An edge's maps are those that send the pattern's edge 01 to it, either way round. No table of them can overflow: of
//! the three other vertices, two are placed on one of under 2³² slots, and the third among under 2²⁴ neighbours.

mod cycles;
mod formulas;
mod links;
mod neighbourhoods;
mod tables;

use std::sync::LazyLock;

use tc_plan::{Control, Error};

use super::conversion::Conversion;
use super::passes::{Maps, Passes, evaluate};
use super::triangles::Tables;
use crate::Graph;
use crate::host::Host;
use cycles::Cycles;
use formulas::{On, PARTIAL, Part, WHOLE};
use neighbourhoods::Neighbourhoods;
use tables::EdgeTables;

pub(super) struct AtEdges(EdgeTables);

pub(super) struct Sums(Cycles, Neighbourhoods);

impl Passes for AtEdges {
    /// The lesser end, and its slot.
    type Place = [u32; 2];
    type Sums = Sums;
    type Part = Part;

    const WHOLE: usize = WHOLE.len();

    fn conversion() -> &'static Conversion {
        static OWN: LazyLock<Conversion> = LazyLock::new(|| Conversion::new(WHOLE.iter().chain(&PARTIAL), 2));
        &OWN
    }

    fn bytes(size: usize) -> [[f64; 2]; 2] {
        if size == 5 { [[16.0, 56.0], [72.0, 84.0]] } else { [[16.0, 12.0], [52.0, 6.0]] }
    }

    fn places(original: &Graph, host: &Host) -> Vec<[u32; 2]> {
        let place = |(u, v)| {
            let (u, v) = (host.name(u)?, host.name(v)?);
            Some([u.min(v), host.graph.slot(u.min(v), u.max(v))? as u32])
        };
        original.edges().filter_map(place).collect()
    }

    fn new(tables: Tables, control: &Control) -> Result<Self, Error> {
        EdgeTables::new(tables, control).map(Self)
    }

    fn zeros(&self) -> Sums {
        Sums(Cycles::new(&self.0), Neighbourhoods::new(&self.0))
    }

    fn add(&self, sums: &mut Sums, root: usize, control: &Control) -> Result<(), Error> {
        sums.0.add(&self.0, root);
        sums.1.add(&self.0, root, control)
    }

    fn absorb(sums: &mut Sums, others: &Sums) {
        sums.0.absorb(&others.0);
        sums.1.absorb(&others.1);
    }

    fn finish(&self, Sums(cycles, neighbourhoods): Sums, control: &Control) -> Result<Part, Error> {
        Part::new(&self.0, cycles, neighbourhoods, control)
    }

    fn maps(&self, part: &Part, is_used: &[bool], edges: &[[u32; 2]]) -> Maps {
        let edges = Vec::from_iter(edges.iter().map(|&place| On::new(&self.0, part, place)));
        evaluate(WHOLE.iter().chain(&PARTIAL), is_used, &edges, |formula, edge| (formula.maps)(edge))
    }
}
