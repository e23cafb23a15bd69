//! The vertices near some roots, by distance. A row is zero outside a ball, or is read only inside one.

use std::ops::Range;

use crate::Graph;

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
}

#[derive(Default)]
pub(crate) struct Ball {
    /// Nearest first, and then room for every other vertex and one more.
    order: Vec<u32>,
    /// For each radius, the vertices within it and their slots.
    sizes: Vec<(usize, usize)>,
    /// Whether larger radii give nothing more.
    is_closed: bool,
    /// All false between searches.
    seen: Vec<bool>,
}

impl Ball {
    /// Searches up to `radius`. If it `may_stop`, it does once the next layer would cost as much to find as
    /// knowing it could save.
    pub(crate) fn grow(&mut self, links: Links, roots: &[u32], radius: usize, may_stop: bool) {
        let room = self.order.len().max(links.vertex_count() + 1);
        self.order.resize(room, 0);
        self.seen.resize(room, false);
        self.sizes.clear();
        let (order, seen) = (&mut self.order[..], &mut self.seen[..]);
        let (mut known, mut found, mut slots) = (0, enter(order, seen, 0, roots), 0);
        loop {
            let layer = std::mem::replace(&mut known, found)..found;
            slots += order[layer.clone()].iter().map(|&vertex| links.slots(vertex).len()).sum::<usize>();
            self.sizes.push((found, slots));
            self.is_closed = layer.is_empty() || found == links.vertex_count();
            if self.is_closed || self.sizes.len() > radius || may_stop && 4 * slots > links.ends.len() {
                break;
            }
            for position in layer {
                found = enter(order, seen, found, &links.ends[links.slots(order[position])]);
                if found == links.vertex_count() {
                    break;
                }
            }
        }
        order[..found].iter().for_each(|&vertex| seen[vertex as usize] = false);
    }

    /// The vertices within `radius` and the number of their slots, if the search went that far.
    #[inline]
    pub(crate) fn within(&self, radius: usize) -> Option<(&[u32], usize)> {
        let &(vertices, slots) = self.sizes.get(radius).or(self.sizes.last().filter(|_| self.is_closed))?;
        Some((&self.order[..vertices], slots))
    }

    /// All that was found, nearest first.
    pub(super) fn vertices(&self) -> &[u32] {
        &self.order[..self.sizes.last().map_or(0, |&(vertices, _)| vertices)]
    }

    /// The number of vertices within each radius.
    pub(super) fn layer_ends(&self) -> impl Iterator<Item = usize> {
        self.sizes.iter().map(|&(vertices, _)| vertices)
    }
}

/// Appends the new ones of `vertices` to the `found` in `order`. Each is written and only a new one kept, as a
/// branch could not be predicted.
#[inline]
fn enter(order: &mut [u32], seen: &mut [bool], mut found: usize, vertices: &[u32]) -> usize {
    for &vertex in vertices {
        order[found] = vertex;
        found += usize::from(!std::mem::replace(&mut seen[vertex as usize], true));
    }
    found
}
