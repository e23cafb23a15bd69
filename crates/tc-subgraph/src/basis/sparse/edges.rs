//! The edges between two sparse vectors.
//!
//! They can be found from either vector's lists. If both hold hubs, it is far quicker to find each edge from its lesser
//! end, by going through the upward slots of both.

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
    found: [Edge; Flattener::LONGEST],
}

impl Default for EdgeFinder {
    fn default() -> Self {
        Self { flattener: Flattener::default(), found: [Edge::default(); Flattener::LONGEST] }
    }
}

/// Whose lists are gone through.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    FromTail,
    FromHead,
    Upward,
}

impl Route {
    /// The quickest route between two of the `vectors`. They are given the lists and the index that it needs.
    pub(super) fn prepare<V: Copy + Default + PartialEq>(
        vectors: &mut [Vector<V>],
        [tail, head]: [usize; 2],
        host: &Host,
        lists: &Lists,
    ) -> Self {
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
        let (is_upward, is_symmetric) = (route == Route::Upward, std::ptr::eq(tail, head));
        if route != Route::FromHead {
            self.scan(host, [tail, head], is_upward, &mut |edges| {
                visit(edges);
                if is_symmetric {
                    turn(edges);
                    visit(edges);
                }
            });
        }
        if route != Route::FromTail && !is_symmetric {
            self.scan(host, [head, tail], is_upward, &mut |edges| {
                turn(edges);
                visit(edges);
            });
        }
    }

    fn scan<V: Copy + Default + PartialEq>(
        &mut self,
        host: &Host,
        [from, to]: [&Vector<V>; 2],
        is_upward: bool,
        visit: &mut dyn FnMut(&mut [Edge]),
    ) {
        let slots = |list: &List| if is_upward { list.upward() } else { list.all() };
        self.flattener.for_each(host.graph.ends(), from.lists().iter().map(slots), &mut |run| {
            // Every slot is written and only a hit is kept, as a branch could not be predicted.
            let mut found = 0;
            for ((&tail, &slot), &end) in run.owners.iter().zip(run.slots).zip(run.ends) {
                let entry = to.entry(end);
                self.found[found] = Edge { tail, head: entry.wrapping_sub(1), slot };
                found += usize::from(entry != 0);
            }
            visit(&mut self.found[..found]);
        });
    }
}
