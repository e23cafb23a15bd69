//! The automorphisms that keep labels.
//!
//! A [`Pattern`]'s symmetry respects its vertices' marks, so the labels become marks. An edge with other labels than most
//! have gets a further vertex beside it, which carries them.

use itertools::Itertools;
use tc_graph::pattern::{Mask, Pattern, Symmetry, Vertex, bit, members};

use crate::{Error, Graph};

/// Marks from here on are those of edges.
const EDGE_MARKS: u8 = Pattern::MAX_VERTICES as u8;

/// A pattern's labels, as small numbers.
#[derive(Clone)]
pub(crate) struct Colours {
    /// By vertex. A fixed end has a colour of its own.
    pub(super) vertices: Vec<u8>,
    edges: Vec<(usize, usize, u8)>,
    is_directed: bool,
}

/// For each key, the position of the first that equals it.
pub(super) fn classes<T: PartialEq>(keys: &[T]) -> Vec<u8> {
    keys.iter().map(|key| keys.iter().position(|other| other == key).unwrap_or(0) as u8).collect()
}

impl Colours {
    /// `pattern` is the `graph` with its marks.
    pub(crate) fn new(graph: &Graph, pattern: &Pattern) -> Result<Self, Error> {
        let keys =
            graph.vertices().map(|v| (graph.vertex_labels(v), pattern[v as usize].marks)).collect_vec();
        let labels = |&(u, v): &(u32, u32)| graph.edge_labels(u, v);
        let by_count = graph.edges().map(|edge| labels(&edge)).sorted().dedup_with_count();
        let commonest = by_count.max().map(|(_, labels)| labels);
        let others = graph.edges().filter(|edge| Some(labels(edge)) != commonest).collect_vec();
        Error::check_limit(
            "the number of the pattern's vertices and of its edges with other labels than the commonest",
            (keys.len() + others.len()) as f64,
            Pattern::MAX_VERTICES,
        )?;
        let marks = classes(&others.iter().map(labels).collect_vec());
        let edges = others.into_iter().zip(marks).map(|((u, v), mark)| (u as usize, v as usize, mark));
        Ok(Self { vertices: classes(&keys), edges: edges.collect(), is_directed: graph.is_directed() })
    }

    /// The pattern's automorphisms.
    pub(crate) fn symmetry(&self, pattern: &Pattern) -> Symmetry {
        self.symmetry_within(pattern, pattern.all(), &self.vertices)
    }

    /// Those of the subgraph on `within`, whose vertices have these `colours` in their order. The result names each of
    /// them by its position in that order.
    pub(super) fn symmetry_within(&self, pattern: &Pattern, within: Mask, colours: &[u8]) -> Symmetry {
        let name = |vertex: usize| (within & (bit(vertex) - 1)).count_ones() as usize;
        let mut marked =
            Pattern(colours.iter().map(|&marks| Vertex { marks, ..Vertex::default() }).collect());
        for u in members(within) {
            members(pattern[u].out & within).for_each(|v| marked.join(name(u), name(v), true));
        }
        let own = marked.all();
        for &(u, v, mark) in self.edges.iter().filter(|&&(u, v, _)| (bit(u) | bit(v)) & !within == 0) {
            let beside = marked.len();
            marked.0.push(Vertex { marks: EDGE_MARKS + mark, ..Vertex::default() });
            marked.join(name(u), beside, self.is_directed);
            marked.join(beside, name(v), self.is_directed);
        }
        let mut symmetry = Symmetry::of(&marked);
        symmetry.chain.truncate(colours.len());
        symmetry.orbits.retain(|orbit| orbit & own != 0);
        symmetry
    }
}
