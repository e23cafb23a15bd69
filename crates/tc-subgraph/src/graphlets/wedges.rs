//! The wedges root–u–x that stay below the root, from which come the cycles that have it as their greatest vertex.
//!
//! Let W(x) count those that end in x. Any two of them are a square, so each wedge is in W(x) − 1. Two wedges whose
//! ends are adjacent are a closed walk of five edges. As u has no more neighbours than the root, no hub's list is read
//! for the sake of a small neighbour (Chiba and Nishizeki).

use std::mem::take;

use super::triangles::{Ordered, Tables};

/// Sums over the wedges from the root to one vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct Weights {
    /// The degrees of their middles.
    pub(super) degrees: u32,
    /// The triangles on their first edges, and on their second.
    pub(super) first: u32,
    pub(super) second: u32,
}

/// The walks from the root to one vertex, by their edges.
#[derive(Clone, Copy, Default)]
pub(super) struct Walks {
    pub(super) two: u32,
    /// It has a meaning only where there are walks of two edges.
    pub(super) three: u32,
}

/// Those of one root, by the vertex that they end in.
pub(super) struct Wedges {
    pub(super) walks: Vec<Walks>,
    pub(super) weights: Vec<Weights>,
    /// The first so many as were `found` are the vertices that a wedge reaches.
    reached: Vec<u32>,
    found: usize,
}

impl Wedges {
    pub(super) fn new(Tables { host, size, .. }: &Tables) -> Self {
        let (vertices, weights) = (host.degrees.len(), host.zeros_on_5(*size));
        Self { walks: vec![Walks::default(); vertices], weights, reached: vec![0; vertices + 1], found: 0 }
    }

    /// The weights and the walks of three edges are only for the graphs on 5 vertices.
    pub(super) fn gather(&mut self, Tables { host, size, triangles, .. }: &Tables, root: usize) {
        let (walks, weights, mut found) = (&mut self.walks[..root], &mut self.weights[..], 0);
        let (reached, on_5) = (&mut self.reached[..], *size == 5);
        for (first, u) in host.ends(host.down(root)) {
            let (degree, on_first) = (host.degrees[u], triangles[first]);
            for (second, x) in host.below(u, root) {
                reached[found] = x as u32;
                found += usize::from(walks[x].two == 0);
                walks[x] = Walks { two: walks[x].two + 1, three: 0 };
                if on_5 {
                    weights[x].degrees += degree;
                    weights[x].first += on_first;
                    weights[x].second += triangles[second];
                }
            }
        }
        for x in reached[..if on_5 { found } else { 0 }].iter().map(|&x| x as usize) {
            extend(walks, x, &host.graph().ends()[host.up(x)]);
        }
        self.found = found;
    }

    /// Passes on squares that lie on the edge of a slot. An edge may come up more than once, by either slot.
    #[inline]
    pub(super) fn for_squares(&self, host: &Ordered, root: usize, mut add: impl FnMut(usize, u32)) {
        for (first, u) in host.ends(host.down(root)) {
            let mut on_first = 0;
            for (second, x) in host.below(u, root) {
                add(second, self.walks[x].two - 1);
                on_first += self.walks[x].two - 1;
            }
            add(first, on_first);
        }
    }

    /// Makes ready for the next root.
    pub(super) fn clear(&mut self, size: usize) {
        match size {
            5 => self.drain(|_, _, _| ()),
            _ => self.reached[..self.found].iter().for_each(|&x| self.walks[x as usize].two = 0),
        }
    }

    #[inline]
    pub(super) fn reached(&self) -> impl Iterator<Item = usize> {
        self.reached[..self.found].iter().map(|&x| x as usize)
    }

    /// Visits the vertices that were reached, and clears them for the next root.
    #[inline]
    pub(super) fn drain(&mut self, mut visit: impl FnMut(usize, Walks, Weights)) {
        for x in self.reached[..self.found].iter().map(|&x| x as usize) {
            visit(x, take(&mut self.walks[x]), take(&mut self.weights[x]));
        }
    }
}

/// Extends the walks of two edges in both directions, along the edges from `x` to those of its `greater` neighbours
/// that are below the root.
#[inline]
fn extend(walks: &mut [Walks], x: usize, greater: &[u32]) {
    let (own, mut gathered) = (walks[x].two, 0);
    for &y in greater {
        let Some(other) = walks.get_mut(y as usize) else { break };
        gathered += other.two;
        other.three = other.three.wrapping_add(own);
    }
    walks[x].three += gathered;
}
