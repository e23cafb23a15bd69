//! The layer under [`Question`](crate::Question), for front ends that print each answer as it comes.
//!
//! A [`Subject`] is what is counted, and a [`Schema`] says what the numbers of its answer stand for. [`Work`] counts it,
//! keeps the files that a [`Storage`] names, and tells of [`Event`]s on the way. [`Merged`] adds shares up.
//!
//! A message names an option in backticks, as `` `plan_memory` ``, for a front end to spell in its own way.

mod event;
mod merge;
mod run;
mod storage;
mod subject;

pub use tc_subgraph::planning::PairCount;

pub use self::event::Event;
pub use self::merge::Merged;
pub use self::run::Work;
pub use self::storage::Storage;
pub use self::subject::Subject;
pub use crate::census::{Census, Per, Scope};
pub use crate::saved::{Caption, CensusRows, Checkpoint, Rows, Schema, Section, ShardName};
