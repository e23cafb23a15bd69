//! Counting subgraphs through the crate's entry points.

mod batches;
mod dispatch;
mod enumeration;
mod frontier;
mod graphlets;
mod laws;
mod pairs;
mod pivot;
mod subsets;

use tc_subgraph::{Generator, Graph};

fn build(text: &str) -> Graph {
    text.parse::<Generator>().unwrap().build().unwrap()
}
