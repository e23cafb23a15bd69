//! Small graphs as bit masks, with arcs and marked vertices.

mod canonical;
mod colouring;
mod symmetry;

use itertools::Itertools;

use crate::Graph;
use crate::graph::{IN, OUT};
pub use symmetry::Symmetry;

/// A set of a pattern's vertices.
pub type Mask = u128;

/// Marks: the vertex is sent to the host vertex that the question names as the start, or as the end.
pub const FROM: u8 = 1;
pub const TO: u8 = 2;
/// Marks: the count is split up by the image of the `TAIL`, and of its neighbour `HEAD` if there is one.
pub const TAIL: u8 = 4;
pub const HEAD: u8 = 8;

#[inline]
pub fn bit(vertex: usize) -> Mask {
    1 << vertex
}

/// The vertices of a mask, ascending.
#[inline]
pub fn members(mut mask: Mask) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let vertex = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        vertex
    })
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Vertex {
    pub out: Mask,
    pub into: Mask,
    pub marks: u8,
}

impl Vertex {
    #[inline]
    pub fn near(&self) -> Mask {
        self.out | self.into
    }

    pub fn degree(&self) -> usize {
        self.near().count_ones() as usize
    }

    /// The arcs to and from `other`, as in a slot of a [`Graph`].
    pub fn direction(&self, other: usize) -> u8 {
        OUT * (self.out >> other & 1) as u8 + IN * (self.into >> other & 1) as u8
    }
}

/// A directed graph without loops. An undirected edge is a pair of opposite arcs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pattern(pub Vec<Vertex>);

impl std::ops::Index<usize> for Pattern {
    type Output = Vertex;

    #[inline]
    fn index(&self, vertex: usize) -> &Vertex {
        &self.0[vertex]
    }
}

impl Pattern {
    pub const MAX_VERTICES: usize = Mask::BITS as usize;

    /// The graph must have at most [`Self::MAX_VERTICES`] vertices.
    pub fn of(graph: &Graph) -> Self {
        let mut pattern = Self(vec![Vertex::default(); graph.vertex_count()]);
        graph.edges().for_each(|(u, v)| pattern.join(u as usize, v as usize, graph.is_directed()));
        pattern
    }

    /// Adds the arc from `u` to `v`, and its opposite unless `directed`.
    pub fn join(&mut self, u: usize, v: usize, directed: bool) {
        for (u, v) in [(u, v), (v, u)].into_iter().take(if directed { 1 } else { 2 }) {
            self.0[u].out |= bit(v);
            self.0[v].into |= bit(u);
        }
    }

    /// The pattern without the arc from `u` to `v`, and without its opposite unless `directed`.
    pub fn without(mut self, u: usize, v: usize, directed: bool) -> Self {
        for (u, v) in [(u, v), (v, u)].into_iter().take(if directed { 1 } else { 2 }) {
            self.0[u].out &= !bit(v);
            self.0[v].into &= !bit(u);
        }
        self
    }

    pub fn is_connected(&self) -> bool {
        self.adjacency().components(self.all()).count() == 1
    }

    pub fn with_mark(mut self, vertex: usize, mark: u8) -> Self {
        self.0[vertex].marks |= mark;
        self
    }

    pub fn marked(&self, mark: u8) -> Option<usize> {
        self.0.iter().position(|vertex| vertex.marks & mark != 0)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn all(&self) -> Mask {
        Mask::MAX.checked_shr((Self::MAX_VERTICES - self.len()) as u32).unwrap_or(0)
    }

    /// Each arc if `directed`, or else each edge once.
    pub fn edges(&self, directed: bool) -> impl Iterator<Item = (usize, usize)> {
        let arcs = (0..self.len()).flat_map(|u| members(self[u].out).map(move |v| (u, v)));
        arcs.filter(move |(u, v)| directed || u < v)
    }

    pub fn adjacency(&self) -> Adjacency {
        Adjacency(self.0.iter().map(Vertex::near).collect())
    }

    /// Whether swapping `u` and `v` alone is an automorphism.
    #[inline]
    pub fn are_twins(&self, u: usize, v: usize) -> bool {
        let (a, b) = (&self[u], &self[v]);
        ((a.out ^ b.out) | (a.into ^ b.into)) & !(bit(u) | bit(v)) == 0
            && a.marks == b.marks
            && a.direction(v) == b.direction(u)
    }

    /// The pattern in which each vertex `v` has become `names[v]`, out of `vertices`. Adjacent vertices must
    /// keep different names.
    pub fn renamed(&self, names: &[usize], vertices: usize) -> Self {
        let mut renamed = vec![Vertex::default(); vertices];
        for (vertex, &name) in self.0.iter().zip(names) {
            renamed[name].marks |= vertex.marks;
            for other in members(vertex.out).map(|other| names[other]) {
                renamed[name].out |= bit(other);
                renamed[other].into |= bit(name);
            }
        }
        Self(renamed)
    }

    /// The subgraph on `kept`, which no arc leaves.
    pub fn restricted(&self, kept: Mask) -> Self {
        let squeeze = |mask: Mask| {
            members(mask).map(|vertex| bit((kept & (bit(vertex) - 1)).count_ones() as usize)).sum()
        };
        Self(
            members(kept)
                .map(|v| Vertex { out: squeeze(self[v].out), into: squeeze(self[v].into), ..self[v] })
                .collect(),
        )
    }

    /// The pattern with `v` merged into a smaller, non-adjacent `u`. Later vertices move down by one.
    pub fn merged(&self, u: usize, v: usize) -> Self {
        let lower = bit(v) - 1;
        let squeeze = |mask: Mask| mask & lower | mask >> 1 & !lower | (mask >> v & 1) << u;
        let mut vertices = self.0.clone();
        let gone = vertices.remove(v);
        vertices[u] = Vertex {
            out: self[u].out | gone.out,
            into: self[u].into | gone.into,
            marks: self[u].marks | gone.marks,
        };
        vertices
            .iter_mut()
            .for_each(|vertex| (vertex.out, vertex.into) = (squeeze(vertex.out), squeeze(vertex.into)));
        Self(vertices)
    }

    /// The vertices in order if the pattern is a path, or with `closed` a cycle; along its arcs if `directed`.
    pub fn as_chain(&self, closed: bool, directed: bool) -> Option<Vec<usize>> {
        let is_start = |vertex: &Vertex| if directed { vertex.into == 0 } else { vertex.degree() <= 1 };
        let start = self.0.iter().position(|vertex| closed || is_start(vertex))?;
        let mut seen = 0;
        let next = |&v: &usize| {
            seen |= bit(v);
            members(self[v].out & !seen).next()
        };
        let order = std::iter::successors(Some(start), next).collect_vec();
        let closes = !closed || self[order[order.len() - 1]].out & bit(start) != 0;
        let edges = self.len() - usize::from(!closed);
        (order.len() == self.len() && closes && self.edges(directed).count() == edges).then_some(order)
    }
}

/// The underlying undirected graph of a pattern.
#[derive(Clone, Debug)]
pub struct Adjacency(pub Vec<Mask>);

impl Adjacency {
    /// The neighbours of any of `vertices`.
    #[inline]
    pub fn around(&self, vertices: Mask) -> Mask {
        members(vertices).fold(0, |near, vertex| near | self.0[vertex])
    }

    /// The vertices of `within` by their distance from `start`, using no others. The first layer is `start`.
    #[inline]
    pub fn layers(&self, start: Mask, mut within: Mask) -> impl Iterator<Item = Mask> {
        std::iter::successors(Some(start), move |&layer| {
            within &= !layer;
            Some(self.around(layer) & within).filter(|&next| next != 0)
        })
    }

    /// The connected components of the subgraph on `within`.
    pub fn components(&self, mut within: Mask) -> impl Iterator<Item = Mask> {
        std::iter::from_fn(move || {
            let component =
                self.layers(bit(members(within).next()?), within).fold(0, |all, layer| all | layer);
            within &= !component;
            Some(component)
        })
    }

    /// The number of edges inside `within`.
    pub fn edges(&self, within: Mask) -> usize {
        members(within).map(|vertex| (self.0[vertex] & within).count_ones() as usize).sum::<usize>() / 2
    }

    pub fn is_bipartite(&self, within: Mask) -> bool {
        self.components(within).all(|component| {
            self.layers(component & component.wrapping_neg(), component)
                .all(|layer| self.around(layer) & layer == 0)
        })
    }
}
