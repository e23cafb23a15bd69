//! The 73 orbits of vertices. Totals are sums of these.

mod cycles;
mod formulas;
mod neighbourhoods;

use std::sync::LazyLock;

use tc_plan::{Control, Error};

use super::conversion::Conversion;
use super::passes::{Maps, Passes, evaluate};
use super::triangles::Tables;
use crate::Graph;
use crate::host::Host;
use cycles::Cycles;
use formulas::{At, PARTIAL, Part, WHOLE};
use neighbourhoods::Neighbourhoods;

pub(super) struct AtVertices(Tables);

pub(super) struct Sums(Cycles, Neighbourhoods);

impl Passes for AtVertices {
    type Place = u32;
    type Sums = Sums;
    type Part = Part;

    const WHOLE: usize = WHOLE.len();

    fn conversion() -> &'static Conversion {
        static OWN: LazyLock<Conversion> = LazyLock::new(|| Conversion::new(WHOLE.iter().chain(&PARTIAL), 1));
        &OWN
    }

    fn bytes(_: usize) -> [[f64; 2]; 2] {
        [[36.0, 0.0], [184.0, 10.0]]
    }

    fn places(original: &Graph, host: &Host) -> Vec<u32> {
        original.vertices().filter_map(|vertex| host.name(vertex)).collect()
    }

    fn new(tables: Tables, _: &Control) -> Result<Self, Error> {
        Ok(Self(tables))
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

    fn maps(&self, part: &Part, is_used: &[bool], vertices: &[u32]) -> Maps {
        evaluate(WHOLE.iter().chain(&PARTIAL), is_used, vertices, |formula, vertex| {
            (formula.maps)(At { tables: &self.0, part, vertex: vertex as usize })
        })
    }
}
