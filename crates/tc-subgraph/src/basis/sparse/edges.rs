//! The edges between two sparse vectors.
//!
//! They can be found from either vector's lists. If both hold hubs, it is far quicker to find each edge from its lesser
//! end, by going through the upward slots of both.

use std::ops::Range;

use super::lists::{Flattener, List, Lists};
use super::vector::Vector;
use crate::host::Host;

/// Starting on a list costs about as much as so many slots.
const LIST_SLOTS: usize = 4;

/// An edge, by the positions of its ends in the two vectors, and its slot from tail to head if slots are wanted.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) slot: u32,
}

pub(super) struct EdgeFinder {
    pub(super) flattener: Flattener,
    /// The lists that are gone through.
    ranges: Vec<Range<usize>>,
    /// For one run: the entry at the end of each slot, the positions of the slots that have one, and their edges.
    entries: [u32; Flattener::LONGEST],
    hits: [u32; Flattener::LONGEST],
    found: [Edge; Flattener::LONGEST],
}

impl Default for EdgeFinder {
    fn default() -> Self {
        let [entries, hits] = [[0; Flattener::LONGEST]; 2];
        Self {
            flattener: Flattener::default(),
            ranges: Vec::new(),
            entries,
            hits,
            found: [Edge::default(); Flattener::LONGEST],
        }
    }
}

/// Whose lists are gone through.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    FromTail,
    FromHead,
    Upward,
    /// The same within one vector, if no slots are wanted. These arcs are kept apart, where more fit the cache.
    Within,
}

impl Route {
    /// The quickest route between two of the `vectors`. They are given the lists and the index that it needs.
    pub(super) fn prepare<V: Copy + Default + PartialEq>(
        vectors: &mut [Vector<V>],
        [tail, head]: [usize; 2],
        host: &Host,
        lists: &Lists,
        wants_slots: bool,
    ) -> Self {
        if tail == head && !wants_slots {
            vectors[tail].make_index(host.graph.vertex_count());
            return Self::Within;
        }
        let mut sides = [(tail, Self::FromTail), (head, Self::FromHead)];
        if vectors[head].len() < vectors[tail].len() {
            sides.reverse();
        }
        let [(small, from_small), (large, from_large)] = sides;
        let least_for_large = LIST_SLOTS * vectors[large].len();
        let mut price =
            |own: usize| vectors[own].locate(lists).map(|slots| slots + LIST_SLOTS * vectors[own].len());
        let route = match price(small) {
            _ if tail == head => Self::Upward,
            [all, _] if all <= least_for_large => from_small,
            [all, upward] => match price(large) {
                [other, more] if upward + more < all.min(other) => Self::Upward,
                [other, _] if other < all => from_large,
                _ => from_small,
            },
        };
        for (own, _) in sides.into_iter().filter(|&(_, from)| from != route) {
            vectors[own].make_index(host.graph.vertex_count());
        }
        route
    }
}

impl EdgeFinder {
    /// Visits the edges from `tail` to `head`, some at a time. Their slots are right only if it `wants_slots`.
    pub(super) fn for_each<V: Copy + Default + PartialEq>(
        &mut self,
        host: &Host,
        [tail, head]: [&Vector<V>; 2],
        route: Route,
        wants_slots: bool,
        visit: &mut dyn FnMut(&[Edge]),
    ) {
        let turn = |edges: &mut [Edge]| {
            edges.iter_mut().for_each(|edge| std::mem::swap(&mut edge.tail, &mut edge.head));
            if wants_slots {
                let reverse = host.reverse();
                edges.iter_mut().for_each(|edge| edge.slot = reverse[edge.slot as usize]);
            }
        };
        let is_symmetric = std::ptr::eq(tail, head);
        if route != Route::FromHead {
            self.scan(host, [tail, head], route, &mut |edges| {
                visit(edges);
                if is_symmetric {
                    turn(edges);
                    visit(edges);
                }
            });
        }
        if route != Route::FromTail && !is_symmetric {
            self.scan(host, [head, tail], route, &mut |edges| {
                turn(edges);
                visit(edges);
            });
        }
    }

    fn scan<V: Copy + Default + PartialEq>(
        &mut self,
        host: &Host,
        [from, to]: [&Vector<V>; 2],
        route: Route,
        visit: &mut dyn FnMut(&mut [Edge]),
    ) {
        self.ranges.clear();
        let ends = match route {
            Route::Within => {
                let upward = host.upward();
                self.ranges.extend(from.vertices().iter().map(|&v| upward.arcs(v as usize)));
                &upward.heads
            }
            _ => {
                let slots = |list: &List| if route == Route::Upward { list.upward() } else { list.all() };
                self.ranges.extend(from.lists().iter().map(slots));
                host.graph.ends()
            }
        };
        self.flattener.for_each(ends, self.ranges.iter().cloned(), to.ceiling(), &mut |run| {
            // Hits are few, so they are first picked out. Every position is written and only a hit's is kept, as a
            // branch could not be predicted.
            let (entries, mut found) = (&mut self.entries[..run.ends.len()], 0);
            entries.iter_mut().zip(run.ends).for_each(|(entry, &end)| *entry = to.entry(end));
            for (position, &entry) in entries.iter().enumerate() {
                self.hits[found] = position as u32;
                found += usize::from(entry != 0);
            }
            for (edge, hit) in self.found.iter_mut().zip(self.hits[..found].iter().map(|&hit| hit as usize)) {
                *edge = Edge { tail: run.owners[hit], head: entries[hit] - 1, slot: run.slots[hit] };
            }
            visit(&mut self.found[..found]);
        });
    }
}
