//! From a list of edges to sorted adjacency lists.
//!
//! Writing each slot straight into its vertex's list would miss the cache every time. So the slots are first
//! dealt into *blocks* of consecutive vertices, which are few enough to be written as streams. Each block is
//! then sorted by itself, in the cache. Meanwhile a slot is one 32-bit *key*: from the top, its vertex's place
//! in the block, the neighbour, and in a directed graph a bit that is set if the arc runs inward.

use super::{Graph, IN, OUT};

/// The slots that a block should have on average.
const BLOCK_SLOTS: u64 = 1 << 16;

/// Fewer keys than this are sorted by comparison.
const RADIX_KEYS: usize = 1 << 10;

/// Three digits of this many bits cover a key.
const DIGIT_BITS: u32 = 11;

/// The widths of a key's three fields.
#[derive(Clone, Copy)]
struct KeyFields {
    place: u32,
    neighbour: u32,
    direction: u32,
}

impl KeyFields {
    /// A neighbour takes at most 31 bits, as there are at most [`Graph::MAX_VERTICES`].
    fn new(vertices: usize, slots: usize, directed: bool) -> Self {
        let (neighbour, direction) = (vertices.max(1).ilog2() + 1, u32::from(directed));
        let block_vertices = BLOCK_SLOTS * vertices as u64 / slots.max(1) as u64;
        let place = block_vertices.max(1).ilog2().min(neighbour).min(u32::BITS - neighbour - direction);
        Self { place, neighbour, direction }
    }

    fn block(self, vertex: u32) -> usize {
        (vertex >> self.place) as usize
    }

    fn key(self, vertex: u32, neighbour: u32, inward: bool) -> u32 {
        let place = vertex & ((1 << self.place) - 1);
        (place << self.neighbour | neighbour) << self.direction | (u32::from(inward) & self.direction)
    }
}

/// The graph with these edges or arcs, which are in range and not loops.
///
/// The list is freed before the blocks are sorted, whose scratch is never larger.
pub(super) fn graph(vertices: usize, pairs: Vec<(u32, u32)>, directed: bool) -> Graph {
    let fields = KeyFields::new(vertices, 2 * pairs.len(), directed);
    let blocks = vertices.div_ceil(1 << fields.place);
    // The blocks' limits borrow the last entries of `starts`. No block is empty of vertices, so each limit is
    // read before a vertex's start replaces it.
    let (mut starts, limits) = (vec![0; vertices + 1], vertices + 1 - blocks);
    let mut ends = deal(&pairs, fields, &mut starts[limits..]);
    drop(pairs);

    let mut directions = vec![0; if directed { ends.len() } else { 0 }];
    let (mut scratch, mut start, mut kept) = (Vec::new(), 0, 0);
    for block in 0..blocks {
        let slots = start..starts[limits + block] as usize;
        start = slots.end;
        sort(&mut ends[slots.clone()], &mut scratch);

        let members = block << fields.place..vertices.min((block + 1) << fields.place);
        // Each member's entry is first where its list ends, or 0 if it has none.
        let (members, mut next) = (&mut starts[members], kept as u32);
        members.fill(0);
        let mut previous = None;
        for slot in slots {
            let (pair, inward) = (ends[slot] >> fields.direction, ends[slot] & 1 == 1);
            if previous.replace(pair) != Some(pair) {
                ends[kept] = pair & ((1 << fields.neighbour) - 1);
                kept += 1;
                members[(pair >> fields.neighbour) as usize] = kept as u32;
            }
            if directed {
                directions[kept - 1] |= if inward { IN } else { OUT };
            }
        }
        members.iter_mut().for_each(|entry| next = next.max(std::mem::replace(entry, next)));
    }
    drop(scratch);
    starts[vertices] = kept as u32;
    let directions = directed.then(|| cut(directions, kept));
    Graph { starts, ends: cut(ends, kept), directions, attributes: Box::default() }
}

/// The keys of all slots, block after block. Each of the `limits`, which were 0, is left where its block ends.
fn deal(pairs: &[(u32, u32)], fields: KeyFields, limits: &mut [u32]) -> Vec<u32> {
    for &(u, v) in pairs {
        limits[fields.block(u)] += 1;
        limits[fields.block(v)] += 1;
    }
    accumulate(limits);
    let mut keys = vec![0; 2 * pairs.len()];
    for &(u, v) in pairs {
        for (vertex, neighbour, inward) in [(u, v, false), (v, u, true)] {
            let next = &mut limits[fields.block(vertex)];
            keys[*next as usize] = fields.key(vertex, neighbour, inward);
            *next += 1;
        }
    }
    keys
}

/// Sorts by digits, the lowest first.
fn sort(keys: &mut [u32], scratch: &mut Vec<u32>) {
    if keys.len() < RADIX_KEYS {
        return keys.sort_unstable();
    }
    if scratch.len() < keys.len() {
        // Growing it in place could hold the old block and the new at once.
        *scratch = Vec::new();
        *scratch = vec![0; keys.len()];
    }
    let digit = |key: u32, index: usize| (key >> (index as u32 * DIGIT_BITS)) as usize % (1 << DIGIT_BITS);
    let mut counts = [[0; 1 << DIGIT_BITS]; 3];
    for (copy, &key) in scratch.iter_mut().zip(&*keys) {
        *copy = key;
        counts.iter_mut().enumerate().for_each(|(index, counts)| counts[digit(key, index)] += 1);
    }
    let (mut from, mut to) = (&mut scratch[..keys.len()], keys);
    for (index, next) in counts.iter_mut().enumerate() {
        accumulate(next);
        for &key in &*from {
            let next = &mut next[digit(key, index)];
            to[*next as usize] = key;
            *next += 1;
        }
        (from, to) = (to, from);
    }
}

/// Turns the lengths of consecutive runs into their starts.
fn accumulate(lengths: &mut [u32]) {
    let mut start = 0;
    lengths.iter_mut().for_each(|length| start += std::mem::replace(length, start));
}

pub(super) fn cut<T>(mut items: Vec<T>, length: usize) -> Vec<T> {
    items.truncate(length);
    items.shrink_to_fit();
    items
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    /// The sizes give one block and many, either sort, empty blocks, and keys that use all their bits.
    #[test]
    fn the_lists_are_those_of_a_sorted_set() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let sizes = [(0, 0), (1, 0), (2, 9), (3, 150_000), (64, 900), (1000, 90_000), (300_001, 50_000)];
        for (vertices, count) in sizes {
            // Half the ends are the last vertex, so that its block is far larger than the others.
            let mut end = || random.random_range(0..2 * vertices).min(vertices - 1);
            let pairs: Vec<_> = (0..count).map(|_| (end(), end())).filter(|(u, v)| u != v).collect();
            let arcs: BTreeSet<_> = pairs.iter().copied().collect();
            let slots: BTreeSet<_> = pairs.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).collect();
            for directed in [false, true] {
                let graph = &graph(vertices as usize, pairs.clone(), directed);
                let found = graph.vertices().flat_map(|u| graph.neighbours(u).iter().map(move |&v| (u, v)));
                assert!(found.eq(slots.iter().copied()), "{vertices} vertices");
                for (slot, &(u, v)) in slots.iter().enumerate() {
                    let has = |arc, bit| if !directed || arcs.contains(&arc) { bit } else { 0 };
                    assert_eq!(graph.direction(slot), has((u, v), OUT) | has((v, u), IN));
                }
            }
        }
    }

    #[test]
    fn keys_hold_the_largest_vertices() {
        let last = Graph::MAX_VERTICES as u32 - 1;
        assert_eq!(KeyFields::new(Graph::MAX_VERTICES, 2, true).key(last, last, true), last << 1 | 1);
        assert_eq!(KeyFields::new(Graph::MAX_VERTICES, 2, false).key(last, last, true), 1 << 31 | last);
    }
}
