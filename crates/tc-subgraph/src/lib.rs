#![doc = include_str!("../README.md")]

mod basis;
#[doc(hidden)]
pub mod census;
mod count;
mod engines;
mod frontier;
mod graphlets;
mod host;
mod labelled;
mod options;
mod oriented;
mod pair_count;
mod pairs;
mod parts;
mod pivot;
#[doc(hidden)]
pub mod planning;
mod query;
mod readout;
mod search;
mod setting;
mod statistics;
mod subsets;
mod thin;
mod twins;
mod version_1;

pub use count::{MAX_PATTERN_VERTICES, count, count_each, count_with, counts, explain, orbits, plan_each};
pub use ndarray;
pub use options::{Breakdown, Method, Options};
pub use tc_combinatorics;
pub use tc_combinatorics::{BigInt, BigUint};
pub use tc_graph::{Decimal, Error, Generator, Graph};
pub use tc_plan::{Control, Cost, Error as RunError, Merger, Plan, Record, Shard};
pub use tc_triples::Method as TriplesMethod;
