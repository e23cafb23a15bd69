#![doc = include_str!("../README.md")]

mod batch;
mod direct;
mod disjointness;
mod engines;
mod equations;
mod join;
mod options;
mod pairs;
#[doc(hidden)]
pub mod planning;
mod problem;
mod product;
mod route;
mod sums;
mod term;
#[cfg(test)]
mod testing;
mod triangles;
mod tuning;
mod unfold;
mod version_1;

pub use disjointness::{DisjointnessInverse, disjointness_inverse};
pub use options::{Method, Options};
#[doc(hidden)]
pub use product::product_error;
pub use sums::{
    disjoint_pairs, disjoint_pairs_with, disjoint_triples, disjoint_triples_mod, disjoint_triples_with,
    estimate_pairs, estimate_triples, explain_triples, first_family, plan_pairs, plan_triples, spectrum,
};
pub use tc_combinatorics;
pub use tc_combinatorics::{BigInt, SetFunction, Shape};
pub use tc_plan::{Control, Cost, Error, Merger, Plan, Record, Shard};
