//! The host as one scope sees it, with the tables that the scope reads.

use hashbrown::HashMap;

use super::ball::{Ball, Links};
use super::dense::BitMatrix;
use super::lists::{Lists, Selection};
use super::routine::Routine;
use crate::basis::program::{FAR, Id, Window};
use crate::basis::ring::{LaneRing, Small};
use crate::basis::table::Tables;
use crate::host::Host;
use crate::twins::Twins;

/// A table in one ring, with a [bound](LaneRing::bound) on it.
#[derive(Default)]
pub(super) struct Column<V> {
    pub(super) values: Vec<V>,
    pub(super) bound: u64,
    /// The values again, if they are on slots and [`Small`].
    pub(super) small: Vec<i32>,
}

/// The whole host, or a copy of the ball around the enclosing root, numbered by distance from it.
#[derive(Default)]
pub(super) struct Frame<V> {
    lists: Lists,
    /// 0, 1, 2, …: every vertex.
    pub(super) all: Vec<u32>,
    pub(super) max_degree: usize,
    pub(super) bits: BitMatrix,
    /// The number of vertices within each distance of the enclosing root.
    layer_ends: Vec<usize>,
    /// In the whole host, if there are tables: for each slot, that of the same edge at its other end.
    reverse: Vec<u32>,
    /// In the whole host: for each vertex, the number of roots that it stands for.
    multiplicities: Vec<u32>,
    /// Tables of the enclosing scope on vertices, and of the top scope on slots.
    pub(super) imports: HashMap<Id, Column<V>>,
    pub(super) tables: HashMap<Id, Column<V>>,
}

impl<V: Copy + Default> Frame<V> {
    pub(super) fn whole(
        ring: impl LaneRing<Value = V>,
        (host, twins): (&Host, &Twins),
        routine: &Routine,
        tables: &Tables,
    ) -> Self {
        let image = |id: &Id, is_on_slots: bool| {
            let values = ring.image(&tables[id]);
            let bound = ring.bound(&values);
            let small = values.iter().take_while(|_| is_on_slots && bound <= Small::MAX);
            (*id, Column { bound, small: small.map(|&value| ring.narrow(value)).collect(), values })
        };
        let (graph, mut bits) = (&host.graph, BitMatrix::default());
        bits.set(Links::of(graph), routine.has_plain_products());
        Self {
            bits,
            lists: Lists::whole(Links::of(graph)),
            all: graph.vertices().collect(),
            max_degree: max_degree(graph.starts()),
            reverse: if routine.tables.is_empty() { Vec::new() } else { host.reverse().to_vec() },
            multiplicities: twins.class_sizes().to_vec(),
            imports: routine.imports.iter().map(|(id, _)| image(id, false)).collect(),
            tables: routine.tables.iter().map(|id| image(id, true)).collect(),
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
        let (keeps_origins, copied) =
            (!routine.tables.is_empty(), if window.has_rim { FAR } else { window.radius - 1 });
        let selection =
            Selection { names: ball.names(), limit: vertices.len() as u32, is_padded: false, keeps_origins };
        self.lists.copy(outer.links(), ball.within_search(copied.into()), selection);
        self.lists.add_lists_back(vertices.len(), keeps_origins.then_some(&outer.reverse));
        self.max_degree = max_degree(self.lists.links().starts);
        self.bits.set(self.lists.links(), routine.has_plain_products());
        self.tables.retain(|id, _| routine.tables.contains(id));
        for id in &routine.tables {
            let (source, table) = (&outer.tables[id], self.tables.entry(*id).or_default());
            let origins = self.lists.origins().iter().map(|&slot| slot as usize);
            table.values.clear();
            table.values.extend(origins.clone().map(|slot| source.values[slot]));
            table.small.clear();
            if source.bound <= Small::MAX {
                table.small.extend(origins.map(|slot| source.small[slot]));
            }
            table.bound = source.bound;
        }
    }

    #[inline]
    pub(super) fn links(&self) -> Links<'_> {
        self.lists.links()
    }

    /// The number of roots that a `root` stands for.
    #[inline]
    pub(super) fn multiplicity(&self, root: u32) -> u32 {
        self.multiplicities.get(root as usize).copied().unwrap_or(1)
    }

    /// The vertices within `radius` of the enclosing root, and the number of their slots.
    #[inline]
    pub(super) fn within(&self, radius: u8) -> (&[u32], usize) {
        let vertices = self.layer_ends.get(usize::from(radius)).copied().unwrap_or(self.all.len());
        (&self.all[..vertices], self.links().starts[vertices] as usize)
    }
}

fn max_degree(starts: &[u32]) -> usize {
    starts.iter().zip(&starts[1..]).map(|(start, end)| end - start).max().unwrap_or(0) as usize
}
