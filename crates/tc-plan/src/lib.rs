#![doc = include_str!("../README.md")]

mod bareiss;
#[doc(hidden)]
pub mod batch;
mod choices;
mod control;
mod cost;
mod cut;
mod deal;
#[cfg(feature = "serde")]
mod decimal;
mod error;
mod formula;
mod long_unit;
mod merger;
mod names;
mod outline;
mod plan;
mod planner;
mod record;
mod runner;
mod shard;
mod snapshot;
mod tally;
mod tuning;
mod unit;
mod version_1;
mod workload;

// A stored formula can hold a linear system, so the solver is here. Users find it in `tc-combinatorics`.
#[doc(hidden)]
pub use bareiss::{Solution, divide_exactly, solve};
pub use control::Control;
pub use cost::Cost;
pub use error::Error;
pub use formula::{Monomial, Step};
pub use merger::Merger;
pub use num_bigint::BigInt;
pub use outline::Outline;
pub use plan::Plan;
pub use record::Record;
pub use runner::{Preparation, Worker};
pub use shard::Shard;
pub use tally::Tally;
pub use unit::Unit;
pub use workload::Workload;
#[doc(hidden)]
pub use {
    choices::Choices,
    long_unit::LongUnit,
    planner::{Algorithm, Planner},
    tuning::{Calibration, Tuning},
};
