//! Benchmarks of the counters: every method side by side, and other programs beside them.

pub(crate) mod batches;
mod contest;
pub(crate) mod long;
pub(crate) mod packings;
mod peer;
pub(crate) mod subgraph;
pub(crate) mod triples;
