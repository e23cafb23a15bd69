//! A census: the induced copies of every small graph, from their copies that need not be induced.
//!
//! The `catalogue` lists the graphs. They go to the engines as one ordinary batch, in which no pattern is induced, so
//! each can go to the engine that suits it. The linear `system` then gives the induced counts. Counts by orbit are
//! millions of small numbers, which travel packed into `lanes` and end in a `table`.

mod catalogue;
mod customary;
mod lanes;
mod system;
mod table;

pub use catalogue::{connected_graphs, graphs_on};
pub(crate) use catalogue::{parse, vertices_of};
pub use lanes::Lanes;
pub use system::{Roles, System};
pub use table::Table;

use crate::query::Query;
use crate::{Error, Graph, Options};

/// The classes of the pattern's edges or arcs under its automorphisms, by their first members.
///
/// # Errors
/// As [`orbits`](crate::orbits).
pub fn edge_orbits(pattern: &Graph, options: &Options) -> Result<Vec<Vec<(u32, u32)>>, Error> {
    let orbits = Query::new(pattern, &Options { edge_orbits: true, ..options.clone() })?.edge_columns;
    Ok(orbits.iter().map(|orbit| orbit.iter().map(|&(u, v)| (u as u32, v as u32)).collect()).collect())
}
