#![doc = include_str!("../README.md")]

mod bid;
mod breakdown;
mod decomposition;
mod forecast;
mod layout;
mod model;
mod order;
mod packings;
mod passes;
mod paths;
mod planar;
mod question;
mod random;
mod saving;
mod sweep;
#[cfg(test)]
mod tests;
mod tuning;
mod units;

pub use breakdown::Breakdown;
pub use layout::count;
pub use question::{Question, Subject};
pub use tc_combinatorics::Family;
pub use tc_graph::Graph;
pub use tc_plan::{BigInt, Control, Error};
#[doc(hidden)]
pub use {bid::bid, layout::Sweep};
