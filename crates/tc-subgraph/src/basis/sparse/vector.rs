//! A vector on the host's vertices that takes time only for its entries.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;

use super::lists::{List, Lists};
use crate::basis::ring::Ring;

/// The index of a host with fewer vertices stays in the cache.
const CACHED_VERTICES: usize = 1 << 17;

/// Entries are numbered from 1. Entry 0 is a zero that stands for every absent vertex, so a look-up needs no branch.
pub(super) struct Vector<V> {
    vertices: Vec<u32>,
    values: Vec<V>,
    /// Each vertex's entry, while the vector `is_indexed`. Otherwise they are all 0.
    index: Vec<u32>,
    is_indexed: bool,
    /// Each vertex's adjacency list, once it has been asked for, and their slots: all, and those that lead upward.
    lists: Vec<List>,
    volume: [usize; 2],
}

impl<V> Default for Vector<V> {
    /// It must be cleared before use.
    fn default() -> Self {
        let (vertices, values, index, lists) = Default::default();
        Self { vertices, values, index, is_indexed: false, lists, volume: [0; 2] }
    }
}

impl<V: Copy + Default + PartialEq> Vector<V> {
    pub(super) fn len(&self) -> usize {
        self.vertices.len() - 1
    }

    pub(super) fn vertices(&self) -> &[u32] {
        &self.vertices[1..]
    }

    pub(super) fn values(&self) -> &[V] {
        &self.values[1..]
    }

    /// All its vertices are below this.
    pub(super) fn ceiling(&self) -> u32 {
        self.vertices.iter().fold(0, |greatest, &vertex| greatest.max(vertex)) + 1
    }

    pub(super) fn clear(&mut self) {
        if std::mem::take(&mut self.is_indexed) {
            self.vertices[1..].iter().for_each(|&vertex| self.index[vertex as usize] = 0);
        }
        self.vertices.resize(1, 0);
        self.values.resize(1, V::default());
        self.lists.clear();
    }

    /// Gives a cleared vector its entries.
    pub(super) fn fill(&mut self, vertices: &[u32], values: impl Iterator<Item = V>) {
        self.vertices.extend_from_slice(vertices);
        self.values.extend(values);
    }

    /// Allows look-ups and additions, in a host of so many `vertices`.
    pub(super) fn make_index(&mut self, vertices: usize) {
        if !std::mem::replace(&mut self.is_indexed, true) {
            if self.index.is_empty() {
                self.index = vec![0; vertices];
            }
            self.vertices[1..]
                .iter()
                .zip(1..)
                .for_each(|(&vertex, entry)| self.index[vertex as usize] = entry);
        }
    }

    /// The number of a vertex's entry, or 0.
    #[inline(always)]
    pub(super) fn entry(&self, vertex: u32) -> u32 {
        self.index[vertex as usize]
    }

    #[inline(always)]
    pub(super) fn get(&self, vertex: u32) -> V {
        self.values[self.entry(vertex) as usize]
    }

    /// Starts to load the index at these vertices.
    #[inline(always)]
    pub(super) fn prefetch(&self, vertices: &[u32]) {
        if self.index.len() > CACHED_VERTICES {
            vertices.iter().for_each(|&vertex| prefetch_index(&self.index, vertex as usize));
        }
    }

    /// Adds each value at its vertex. Whether that is new could not be predicted, so there is no branch on it.
    #[inline(always)]
    pub(super) fn add(&mut self, ring: impl Ring<Value = V>, terms: impl ExactSizeIterator<Item = (u32, V)>) {
        let mut next = self.vertices.len();
        self.vertices.resize(next + terms.len(), 0);
        self.values.resize(next + terms.len(), V::default());
        let (vertices, values, index) = (&mut self.vertices[..], &mut self.values[..], &mut self.index[..]);
        for (vertex, value) in terms {
            let known = index[vertex as usize] as usize;
            let entry = select_unpredictable(known == 0, next, known);
            (index[vertex as usize], vertices[next]) = (entry as u32, vertex);
            values[entry] = ring.add(values[entry], value);
            next += usize::from(known == 0);
        }
        self.truncate(next);
    }

    /// Multiplies each entry of a vector without an index by its vertex's `factor`. Where that is zero, the entry goes.
    #[inline(always)]
    pub(super) fn scale(&mut self, ring: impl Ring<Value = V>, factor: impl Fn(u32) -> V) {
        let (vertices, values, mut kept) = (&mut self.vertices[..], &mut self.values[..], 1);
        for entry in 1..vertices.len() {
            let factor = factor(vertices[entry]);
            (vertices[kept], values[kept]) = (vertices[entry], ring.mul(values[entry], factor));
            kept += usize::from(factor != V::default());
        }
        self.truncate(kept);
    }

    /// Multiplies by a vector that has the same vertices in the same order.
    pub(super) fn scale_alike(&mut self, ring: impl Ring<Value = V>, other: &Self) {
        self.values
            .iter_mut()
            .zip(&other.values)
            .for_each(|(value, &factor)| *value = ring.mul(*value, factor));
    }

    /// Looks the adjacency lists up, in a loop of their own, so that many of those loads are under way at once. It
    /// returns the number of all their slots, and of the upward ones.
    pub(super) fn locate(&mut self, host: &Lists) -> [usize; 2] {
        if self.lists.is_empty() {
            self.lists.extend(self.vertices[1..].iter().map(|&vertex| host.of(vertex)));
            let sum = |[all, upward]: [usize; 2], list: &List| {
                [all + list.all().len(), upward + list.upward().len()]
            };
            self.volume = self.lists.iter().fold([0; 2], sum);
        }
        self.volume
    }

    /// The lists that [`Self::locate`] found.
    pub(super) fn lists(&self) -> &[List] {
        &self.lists
    }

    fn truncate(&mut self, entries: usize) {
        self.vertices.truncate(entries);
        self.values.truncate(entries);
    }
}
