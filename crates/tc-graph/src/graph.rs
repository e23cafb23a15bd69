//! Simple graphs, stored as sorted adjacency lists.
//!
//! Each pair of adjacent vertices has two *slots*, one in the list of either end. Tables on edges are
//! indexed by slot. A directed graph is its underlying graph, with the directions noted in each slot.

mod attributes;
mod build;
mod lists;

use std::ops::Range;

use self::attributes::Attributes;
pub use self::attributes::{Column, Labels, Weights};
pub use self::lists::Lists;
use crate::Error;

/// In a slot of `u` that names `v`: there is an arc from `u` to `v`.
pub const OUT: u8 = 1;
/// Likewise, there is one from `v` to `u`.
pub const IN: u8 = 2;

/// A simple graph on the vertices `0..vertex_count()`, undirected unless it is built from arcs. Patterns
/// and hosts are both graphs.
///
/// ```
/// let graph = tc_graph::Graph::from_edges(3, [(0, 1), (1, 0), (2, 2), (2, 1)])?;
/// assert_eq!(graph.edge_count(), 2);
/// assert_eq!(graph.neighbours(1), [0, 2]);
/// # Ok::<(), tc_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Graph {
    /// The neighbours of `v` are `ends[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    ends: Vec<u32>,
    /// By slot, if the graph is directed.
    directions: Option<Vec<u8>>,
    attributes: Box<Attributes>,
}

impl Graph {
    /// The most vertices that a graph can have.
    pub const MAX_VERTICES: usize = 2_000_000_000;
    /// The most edges that a graph can be built from, repeats included.
    pub const MAX_EDGES: usize = 2_000_000_000;

    /// The graph with these edges. Loops are dropped, and repeats in either direction are merged.
    ///
    /// Takes linear time.
    ///
    /// # Errors
    /// [`Error::NoSuchVertex`], or a limit error above [`Self::MAX_VERTICES`] or [`Self::MAX_EDGES`].
    pub fn from_edges(vertices: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> Result<Self, Error> {
        Ok(build::graph(vertices, Self::checked(vertices, edges)?, false))
    }

    /// The directed graph with these arcs. Loops are dropped and repeats merged; opposite arcs both stay.
    ///
    /// # Errors
    /// As [`Self::from_edges`].
    pub fn from_arcs(vertices: usize, arcs: impl IntoIterator<Item = (u32, u32)>) -> Result<Self, Error> {
        Ok(build::graph(vertices, Self::checked(vertices, arcs)?, true))
    }

    fn checked(
        vertices: usize,
        edges: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Vec<(u32, u32)>, Error> {
        Self::check_size(vertices as f64, 0.0)?;
        let mut edges: Vec<_> = edges.into_iter().take(Self::MAX_EDGES + 1).collect();
        Self::check_size(0.0, edges.len() as f64)?;
        if let Some(vertex) = edges.iter().map(|&(u, v)| u.max(v)).find(|&end| end as usize >= vertices) {
            return Err(Error::NoSuchVertex { vertex, vertices });
        }
        edges.retain(|(u, v)| u != v);
        Ok(edges)
    }

    pub(crate) fn check_size(vertices: f64, edges: f64) -> Result<(), Error> {
        Error::check_limit("the number of vertices", vertices, Self::MAX_VERTICES)?;
        Error::check_limit("the number of edges", edges, Self::MAX_EDGES)
    }

    /// The peak memory of [`Self::from_edges`] or [`Self::from_arcs`], in bytes, the list of edges included.
    pub fn bytes_to_build(vertices: usize, edges: usize) -> u64 {
        (vertices as u64)
            .saturating_mul(4)
            .saturating_add((edges as u64).saturating_mul(18))
            .saturating_add(4)
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges, or of arcs if the graph is directed.
    pub fn edge_count(&self) -> usize {
        let arcs =
            |directions: &Vec<u8>| directions.iter().filter(|&&direction| direction & OUT != 0).count();
        self.directions.as_ref().map_or(self.ends.len() / 2, arcs)
    }

    /// Whether the graph was built from arcs.
    #[inline]
    pub fn is_directed(&self) -> bool {
        self.directions.is_some()
    }

    /// The vertices.
    #[inline]
    pub fn vertices(&self) -> Range<u32> {
        0..self.vertex_count() as u32
    }

    /// The neighbours of `vertex` in either direction, ascending; none if there is no such vertex.
    #[inline]
    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        &self.ends[self.slots(vertex)]
    }

    /// The number of neighbours of `vertex`.
    #[inline]
    pub fn degree(&self, vertex: u32) -> usize {
        self.slots(vertex).len()
    }

    /// Whether there is an edge between `u` and `v`, or an arc from `u` to `v`.
    #[inline]
    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        self.slot(u, v).is_some_and(|slot| self.direction(slot) & OUT != 0)
    }

    /// Each arc, or each edge with its smaller end first, in lexicographic order.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> {
        self.vertices().flat_map(move |u| {
            let listed = move |&slot: &usize| match &self.directions {
                Some(directions) => directions[slot] & OUT != 0,
                None => u < self.ends[slot],
            };
            self.slots(u).filter(listed).map(move |slot| (u, self.ends[slot]))
        })
    }

    #[inline]
    #[doc(hidden)]
    pub fn slots(&self, vertex: u32) -> Range<usize> {
        match self.starts.get(vertex as usize..vertex as usize + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    /// The slot of `u` that names `v`.
    #[inline]
    #[doc(hidden)]
    pub fn slot(&self, u: u32, v: u32) -> Option<usize> {
        self.neighbours(u).binary_search(&v).ok().map(|position| self.slots(u).start + position)
    }

    /// Each vertex's first slot, and then the number of slots.
    #[inline]
    #[doc(hidden)]
    pub fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The vertex that each slot names.
    #[inline]
    #[doc(hidden)]
    pub fn ends(&self) -> &[u32] {
        &self.ends
    }

    /// [`OUT`], [`IN`] or both. An undirected edge has both.
    #[inline]
    #[doc(hidden)]
    pub fn direction(&self, slot: usize) -> u8 {
        self.directions.as_ref().map_or(OUT | IN, |directions| directions[slot])
    }

    /// Each vertex's position among those that are `kept`, or `u32::MAX` if it is left out.
    #[doc(hidden)]
    pub fn positions_among(&self, kept: &[u32]) -> Vec<u32> {
        let mut positions = vec![u32::MAX; self.vertex_count()];
        kept.iter().zip(0..).for_each(|(&vertex, position)| positions[vertex as usize] = position);
        positions
    }

    /// The subgraph on the `kept` vertices, whose `names` are their [positions](Self::positions_among) there. It keeps the
    /// weights, and no labels.
    #[doc(hidden)]
    pub fn relabelled(&self, kept: &[u32], names: &[u32]) -> Self {
        // Each edge is taken from its lesser end, and each arc from its tail.
        let mut pairs =
            Vec::with_capacity(if self.is_directed() { self.ends.len() } else { self.ends.len() / 2 });
        for u in self.vertices().filter(|&u| names[u as usize] != u32::MAX) {
            let (start, ends) = (self.slots(u).start, self.neighbours(u));
            let skipped = if self.is_directed() { 0 } else { ends.partition_point(|&v| v < u) };
            let own = (skipped..ends.len()).filter(|&i| self.direction(start + i) & OUT != 0);
            pairs.extend(own.map(|i| (names[u as usize], names[ends[i] as usize])));
        }
        pairs.retain(|&(_, v)| v != u32::MAX);
        build::graph(kept.len(), pairs, self.is_directed())
            .with_weights_of(self, |vertex| kept[vertex as usize])
    }
}

/// A direction, seen from the other end.
#[inline]
pub fn reversed(direction: u8) -> u8 {
    (direction & OUT) << 1 | direction >> 1
}
