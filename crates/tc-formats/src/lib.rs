#![doc = include_str!("../README.md")]

mod attributes;
mod budget;
mod error;
mod flag;
mod foreign;
mod format;
mod graphs;
mod input;
#[cfg(feature = "json")]
mod json;
pub mod limits;
mod lines;
mod listed;
mod names;
mod number;
mod options;
mod recognise;
mod sets;
mod specified;
mod summary;
mod table;
mod weight;
mod xml;

pub use crate::attributes::label_table::read_labels;
pub use crate::error::{Error, ErrorKind};
pub use crate::format::Format;
pub use crate::graphs::{Graphs, read_graph, read_graphs};
pub use crate::input::Input;
pub use crate::listed::graph::GraphFile;
pub use crate::names::Names;
use crate::options::Context;
pub use crate::options::{Columns, Options};
pub use crate::sets::{FamilyFile, SetFunctionFiles, read_family, read_set_functions};
pub use crate::summary::{Direction, GraphSummary, Remarks, SetSummary};
