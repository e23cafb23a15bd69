#![doc = include_str!("../README.md")]

mod convert;
mod decimal;
mod error;
mod generator;
mod graph;
#[doc(hidden)]
pub mod pattern;

pub use decimal::Decimal;
#[doc(hidden)]
pub use decimal::from_digits;
pub use error::Error;
pub use generator::Generator;
pub use graph::Graph;
#[doc(hidden)]
pub use graph::{Column, IN, Labels, Lists, OUT, Weights, reversed};
pub use ndarray;
