//! The host as one scope sees it, with the tables that the scope reads.

use hashbrown::HashMap;

use super::ball::{Ball, Links};
use super::dense::BitMatrix;
use super::routine::Routine;
use crate::basis::program::{FAR, Id, Window};
use crate::basis::ring::Ring;
use crate::basis::table::Tables;
use crate::host::Host;

/// A table in one ring, with a [bound](Ring::bound) on it.
#[derive(Default)]
pub(super) struct Column<V> {
    pub(super) values: Vec<V>,
    pub(super) bound: u64,
}

/// The whole host, or a copy of the ball around the enclosing root, numbered by distance from it.
#[derive(Default)]
pub(super) struct Frame<V> {
    starts: Vec<u32>,
    ends: Vec<u32>,
    /// 0, 1, 2, …: every vertex.
    pub(super) all: Vec<u32>,
    pub(super) max_degree: usize,
    pub(super) bits: BitMatrix,
    /// The number of vertices within each distance of the enclosing root.
    layer_ends: Vec<usize>,
    /// For each slot, the one in the enclosing frame.
    origins: Vec<u32>,
    /// In the whole host, if there are tables: for each slot, that of the same edge at its other end.
    reverse: Vec<u32>,
    /// Scratch: each vertex of the enclosing frame's number in this one, and otherwise `u32::MAX`.
    names: Vec<u32>,
    /// Scratch: where the next slot of each vertex goes.
    cursors: Vec<u32>,
    /// Tables of the enclosing scope on vertices, and of the top scope on slots.
    pub(super) imports: HashMap<Id, Column<V>>,
    pub(super) tables: HashMap<Id, Column<V>>,
}

impl<V: Copy + Default> Frame<V> {
    pub(super) fn whole(ring: impl Ring<Value = V>, host: &Host, routine: &Routine, tables: &Tables) -> Self {
        let image = |id: &Id| {
            let values = ring.image(&tables[id]);
            (*id, Column { bound: ring.bound(&values), values })
        };
        let (graph, mut bits) = (&host.graph, BitMatrix::default());
        bits.set(Links::of(graph), routine.has_plain_products());
        Self {
            bits,
            starts: graph.starts().to_vec(),
            ends: graph.ends().to_vec(),
            all: graph.vertices().collect(),
            max_degree: max_degree(graph.starts()),
            reverse: if routine.tables.is_empty() { Vec::new() } else { host.reverse().to_vec() },
            imports: routine.imports.iter().map(image).collect(),
            tables: routine.tables.iter().map(image).collect(),
            ..Self::default()
        }
    }

    /// Becomes the part of `outer` in `ball`, with the tables on slots that `routine` reads. It is the ball of the `window`.
    pub(super) fn cut_from(&mut self, outer: &Self, ball: &Ball, window: Window, routine: &Routine) {
        let vertices = ball.vertices();
        self.all.clear();
        self.all.extend(0..vertices.len() as u32);
        self.layer_ends.clear();
        self.layer_ends.extend(ball.layer_ends());
        self.names.resize(self.names.len().max(outer.all.len()), u32::MAX);
        vertices.iter().zip(0..).for_each(|(&vertex, name)| self.names[vertex as usize] = name);
        self.starts.clear();
        self.starts.push(0);
        let inner = self.within_count(if window.has_rim { FAR } else { window.radius - 1 });
        match routine.tables.is_empty() {
            true => self.copy_lists::<false>(outer.links(), &vertices[..inner]),
            false => self.copy_lists::<true>(outer.links(), &vertices[..inner]),
        }
        self.add_lists_back(inner, (!routine.tables.is_empty()).then_some(&outer.reverse));
        vertices.iter().for_each(|&vertex| self.names[vertex as usize] = u32::MAX);
        self.max_degree = max_degree(&self.starts);
        let links = Links { starts: &self.starts, ends: &self.ends[..self.slot_count()] };
        self.bits.set(links, routine.has_plain_products());
        for id in &routine.tables {
            let slots = self.slot_count();
            let (source, table) = (&outer.tables[id], self.tables.entry(*id).or_default());
            table.values.clear();
            table.values.extend(self.origins[..slots].iter().map(|&slot| source.values[slot as usize]));
            table.bound = source.bound;
        }
    }

    /// Copies the lists of these vertices, without the ends that have no name.
    fn copy_lists<const HAS_ORIGINS: bool>(&mut self, links: Links, vertices: &[u32]) {
        self.make_room(1 + vertices.iter().map(|&vertex| links.slots(vertex).len()).sum::<usize>());
        let (ends, origins, names, mut kept) =
            (&mut self.ends[..], &mut self.origins[..], &self.names[..], 0);
        for slots in vertices.iter().map(|&vertex| links.slots(vertex)) {
            // Every slot is written and only those inside are kept, as a branch could not be predicted.
            for (&end, slot) in links.ends[slots.clone()].iter().zip(slots) {
                let name = names[end as usize];
                ends[kept] = name;
                if HAS_ORIGINS {
                    origins[kept] = slot as u32;
                }
                kept += usize::from(name != u32::MAX);
            }
            self.starts.push(kept as u32);
        }
    }

    /// Gives each vertex from the `first` on the edges that the lists so far have to it, by a counting sort.
    fn add_lists_back(&mut self, first: usize, reverse: Option<&Vec<u32>>) {
        let (vertices, copied) = (self.all.len(), self.slot_count());
        if first == vertices {
            return;
        }
        // Every slot is counted and written, as a branch could not be predicted. Those that lead inside land past the end.
        self.cursors.clear();
        self.cursors.resize(vertices, 0);
        let (cursors, mut total) = (&mut self.cursors[..], copied as u32);
        self.ends[..copied].iter().for_each(|&end| cursors[end as usize] += 1);
        self.starts.extend(cursors[first..].iter_mut().map(|cursor| {
            total += std::mem::replace(cursor, total);
            total
        }));
        cursors[..first].fill(total);
        self.make_room(total as usize + 1);
        let (cursors, ends, origins) = (&mut self.cursors[..], &mut self.ends[..], &mut self.origins[..]);
        for (slots, vertex) in self.starts[..=first].windows(2).zip(0..) {
            for slot in slots[0] as usize..slots[1] as usize {
                let end = ends[slot] as usize;
                let place = cursors[end] as usize;
                cursors[end] += u32::from(end >= first);
                ends[place] = vertex;
                if let Some(reverse) = reverse {
                    origins[place] = reverse[origins[slot] as usize];
                }
            }
        }
    }

    fn make_room(&mut self, slots: usize) {
        self.ends.resize(slots.max(self.ends.len()), 0);
        self.origins.resize(self.ends.len(), 0);
    }

    #[inline]
    fn slot_count(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    #[inline]
    pub(super) fn links(&self) -> Links<'_> {
        Links { starts: &self.starts, ends: &self.ends[..self.slot_count()] }
    }

    #[inline]
    fn within_count(&self, radius: u8) -> usize {
        self.layer_ends.get(usize::from(radius)).copied().unwrap_or(self.all.len())
    }

    /// The vertices within `radius` of the enclosing root, and the number of their slots.
    #[inline]
    pub(super) fn within(&self, radius: u8) -> (&[u32], usize) {
        let vertices = self.within_count(radius);
        (&self.all[..vertices], self.starts[vertices] as usize)
    }
}

fn max_degree(starts: &[u32]) -> usize {
    starts.iter().zip(&starts[1..]).map(|(start, end)| end - start).max().unwrap_or(0) as usize
}
