//! The library as a user meets it.

mod answers;
mod attributes;
mod graphlets;
mod stored;

use thincount::{Generator, Graph};

fn build(text: &str) -> Graph {
    text.parse::<Generator>().unwrap().build().unwrap()
}
