//! What counting at vertices and counting at edges have in common.

use tc_plan::{Control, Error};

use super::conversion::Conversion;
use super::triangles::Tables;
use crate::Graph;
use crate::host::Host;

/// For each formula, its maps at some places. A formula that is not used has none.
pub(super) type Maps = Vec<Vec<i128>>;

/// The tables for one kind of place, and the passes that go on from them.
pub(super) trait Passes: Sized + Send + Sync + 'static {
    /// A vertex or an edge of the renumbered host.
    type Place: Send + Sync;
    /// What some roots add up to.
    type Sums: Send;
    /// The sums of a whole unit, with the tables that follow from them.
    type Part: Sync;

    /// So many of the first formulas read no sums, and so are for one unit alone.
    const WHOLE: usize;

    fn conversion() -> &'static Conversion;

    /// The bytes for each vertex and slot: of the tables beyond [`Tables`], and of one thread's sums.
    fn bytes(size: usize) -> [[f64; 2]; 2];

    /// The places of the `original` graph, in the order of an answer's rows.
    fn places(original: &Graph, host: &Host) -> Vec<Self::Place>;

    fn new(tables: Tables, control: &Control) -> Result<Self, Error>;

    fn zeros(&self) -> Self::Sums;

    fn add(&self, sums: &mut Self::Sums, root: usize, control: &Control) -> Result<(), Error>;

    fn absorb(sums: &mut Self::Sums, others: &Self::Sums);

    fn finish(&self, sums: Self::Sums, control: &Control) -> Result<Self::Part, Error>;

    /// The maps of each formula that `is_used`.
    fn maps(&self, part: &Self::Part, is_used: &[bool], places: &[Self::Place]) -> Maps;
}

/// The `maps` of each of the `formulas` that `is_used`, at each of the `places`.
#[inline]
pub(super) fn evaluate<F: Copy, P: Copy>(
    formulas: impl Iterator<Item = F>,
    is_used: &[bool],
    places: &[P],
    maps: impl Fn(F, P) -> u128,
) -> Maps {
    let column = |(formula, &is_used)| {
        let places = if is_used { places } else { &[] };
        places.iter().map(|&place| maps(formula, place) as i128).collect()
    };
    formulas.zip(is_used).map(column).collect()
}
