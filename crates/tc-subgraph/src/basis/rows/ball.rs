//! The vertices near some roots, by distance. A row is zero outside a ball, or is read only inside one.

use std::ops::Range;

use crate::Graph;

/// The position of a vertex that is not in the ball.
const OUTSIDE: u32 = u32::MAX;

/// Adjacency lists, in any order.
#[derive(Clone, Copy)]
pub(crate) struct Links<'a> {
    pub(super) starts: &'a [u32],
    pub(super) ends: &'a [u32],
}

impl<'a> Links<'a> {
    pub(crate) fn of(graph: &'a Graph) -> Self {
        Self { starts: graph.starts(), ends: graph.ends() }
    }

    pub(super) fn vertex_count(self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(super) fn slots(self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    #[inline(always)]
    pub(super) fn neighbours(self, vertex: u32) -> &'a [u32] {
        &self.ends[self.slots(vertex)]
    }
}

#[derive(Default)]
pub(crate) struct Ball {
    /// Nearest first, and then room for every other vertex and one more.
    order: Vec<u32>,
    /// For each radius, the vertices within it and their slots.
    sizes: Vec<(usize, usize)>,
    /// Whether larger radii give nothing more.
    is_closed: bool,
    /// By vertex, its position in the `order`, or [`OUTSIDE`].
    names: Vec<u32>,
}

impl Ball {
    /// Searches up to `radius`, but not on from a ball with more than so many slots.
    pub(crate) fn grow(&mut self, links: Links, roots: &[u32], radius: usize, most_slots: usize) {
        let room = self.order.len().max(links.vertex_count() + 1);
        self.order.resize(room, 0);
        self.names.resize(room, OUTSIDE);
        let (order, names) = (&mut self.order[..], &mut self.names[..]);
        let before = self.sizes.last().map_or(0, |&(vertices, _)| vertices);
        order[..before].iter().for_each(|&vertex| names[vertex as usize] = OUTSIDE);
        self.sizes.clear();
        let (mut known, mut found, mut slots) = (0, enter(order, names, 0, roots), 0);
        loop {
            let layer = std::mem::replace(&mut known, found)..found;
            slots += order[layer.clone()].iter().map(|&vertex| links.slots(vertex).len()).sum::<usize>();
            self.sizes.push((found, slots));
            self.is_closed = layer.is_empty() || found == links.vertex_count();
            if self.is_closed || self.sizes.len() > radius || slots > most_slots {
                break;
            }
            for position in layer {
                found = enter(order, names, found, links.neighbours(order[position]));
                if found == links.vertex_count() {
                    break;
                }
            }
        }
    }

    /// The vertices within `radius` and the number of their slots, if the search went that far.
    #[inline]
    pub(crate) fn within(&self, radius: usize) -> Option<(&[u32], usize)> {
        let &(vertices, slots) = self.sizes.get(radius).or(self.sizes.last().filter(|_| self.is_closed))?;
        Some((&self.order[..vertices], slots))
    }

    /// The same, or all that was found if the search did not go that far.
    pub(super) fn within_search(&self, radius: usize) -> (&[u32], usize) {
        let (vertices, slots) = self.sizes.get(radius).or(self.sizes.last()).copied().unwrap_or_default();
        (&self.order[..vertices], slots)
    }

    /// All that was found, nearest first.
    pub(super) fn vertices(&self) -> &[u32] {
        self.within_search(usize::MAX).0
    }

    /// By vertex, its position among [`Self::vertices`], or [`OUTSIDE`].
    #[inline]
    pub(super) fn names(&self) -> &[u32] {
        &self.names
    }

    /// The number of vertices within each radius.
    pub(super) fn layer_ends(&self) -> impl Iterator<Item = usize> {
        self.sizes.iter().map(|&(vertices, _)| vertices)
    }
}

/// Appends the new ones of `vertices` to the `found` in `order`. Each is written and only a new one kept, as a
/// branch could not be predicted.
#[inline]
fn enter(order: &mut [u32], names: &mut [u32], mut found: usize, vertices: &[u32]) -> usize {
    for &vertex in vertices {
        let known = names[vertex as usize];
        (order[found], names[vertex as usize]) = (vertex, known.min(found as u32));
        found += usize::from(known == OUTSIDE);
    }
    found
}
