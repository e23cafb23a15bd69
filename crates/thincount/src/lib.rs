#![doc = include_str!("../README.md")]

mod census;
mod copies;
mod error;
mod files;
#[doc(hidden)]
pub mod front;
mod graphlets;
mod packings;
mod question;
mod saved;
mod triples;
#[doc(hidden)]
pub mod work;

pub use census::Graphlet;
pub use copies::{Copies, Count, count};
pub use error::{Error, ErrorKind};
pub use files::{read_family, read_graph};
pub use graphlets::Graphlets;
pub use packings::Packings;
pub use question::{Estimate, Question};
pub use tc_combinatorics::{BigInt, BigUint, Family, SetFunction};
pub use tc_formats as formats;
pub use tc_packings::Method as PackingsMethod;
pub use tc_plan::{Control, Cost, Shard};
pub use tc_subgraph::census::Table;
pub use tc_subgraph::{Decimal, Generator, Graph, Method};
pub use tc_triples::Method as TriplesMethod;
pub use triples::Triples;
