//! The common patterns, without going through a generator's text.

use super::{Generator, Kind};
use crate::{Error, Graph};

/// Undirected graphs on the vertices from 0, as the [`Generator`] of the same name builds them. Each fails with a
/// limit error if it would not fit in the default memory limit.
impl Graph {
    /// The path through so many `vertices`, in order.
    pub fn path(vertices: usize) -> Result<Self, Error> {
        Generator(Kind::Path(vertices as u64), None).build()
    }

    /// The cycle through so many `vertices`, in order.
    ///
    /// # Errors
    /// [`Error::Generator`] below 3 vertices.
    ///
    /// ```
    /// assert_eq!(tc_graph::Graph::cycle(5)?.neighbours(0), [1, 4]);
    /// assert!(tc_graph::Graph::cycle(1).is_err());
    /// # Ok::<(), tc_graph::Error>(())
    /// ```
    pub fn cycle(vertices: usize) -> Result<Self, Error> {
        format!("cycle:{vertices}").parse::<Generator>()?.build()
    }

    /// So many `vertices`, all adjacent.
    pub fn complete(vertices: usize) -> Result<Self, Error> {
        Generator(Kind::Complete(vertices as u64), None).build()
    }

    /// So many disjoint `edges`.
    pub fn matching(edges: usize) -> Result<Self, Error> {
        Generator(Kind::Matching(edges as u64), None).build()
    }

    /// So many `leaves` around vertex 0.
    pub fn star(leaves: usize) -> Result<Self, Error> {
        Generator(Kind::Star(leaves as u64), None).build()
    }

    /// Each of the first `left` vertices joined to each of the `right` others.
    pub fn complete_bipartite(left: usize, right: usize) -> Result<Self, Error> {
        Generator(Kind::Bipartite(left as u64, right as u64), None).build()
    }

    /// The square lattice, numbered row by row.
    pub fn grid(rows: usize, columns: usize) -> Result<Self, Error> {
        Generator(Kind::Lattice { sides: vec![rows as u64, columns as u64], wraps: false }, None).build()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_is_the_graph_of_its_generator() {
        for (graph, text) in [
            (Graph::cycle(3), "triangle"),
            (Graph::cycle(4), "square"),
            (Graph::path(3), "wedge"),
            (Graph::star(3), "claw"),
            (Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]), "diamond"),
            (Graph::path(4), "path:4"),
            (Graph::complete(5), "complete:5"),
            (Graph::matching(3), "matching:3"),
            (Graph::star(6), "star:6"),
            (Graph::complete_bipartite(2, 3), "bipartite:2x3"),
            (Graph::grid(2, 3), "grid:2x3"),
        ] {
            assert_eq!(graph.unwrap(), text.parse::<Generator>().unwrap().build().unwrap(), "{text}");
        }
        assert!(Graph::complete(usize::MAX).unwrap_err().is_limit());
    }
}
