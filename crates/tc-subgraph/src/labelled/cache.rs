//! The counts of the components that a search has met. Keys are compared whole, so a hit is never a guess.

use std::ops::Range;

use hashbrown::HashTable;
use tc_graph::pattern::Pattern;

use super::number::Number;

/// Lookups are paid for in credit, which work earns. So where nothing comes twice, they take a small part of the time.
const FIRST_CREDIT: i64 = 1 << 16;
/// A lookup's price, in the steps that must be taken to earn it. A step that a hit saves earns as much as this too.
const LOOKUP: i64 = 16;

struct Entry {
    hash: u64,
    key: Range<usize>,
    count: Number,
    steps: u64,
}

pub(super) struct Cache {
    entries: HashTable<Entry>,
    words: Vec<u64>,
    /// The bytes that are in use, and those at which all is forgotten.
    bytes: usize,
    limit: usize,
    /// By the size of the component.
    credit: [i64; Pattern::MAX_VERTICES + 1],
}

fn hash(key: &[u64]) -> u64 {
    key.iter().fold(0, |hash, word| {
        let product = u128::from(hash ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    })
}

impl Cache {
    /// A cache that stays within so many `bytes`, even while its tables grow.
    pub(super) fn new(bytes: usize) -> Self {
        let credit = [FIRST_CREDIT; Pattern::MAX_VERTICES + 1];
        Self { entries: HashTable::new(), words: Vec::new(), bytes: 0, limit: bytes / 4, credit }
    }

    /// Whether to look for a component of this size.
    #[inline]
    pub(super) fn is_worthwhile(&self, size: usize) -> bool {
        self.credit[size] > 0
    }

    pub(super) fn get(&mut self, size: usize, key: &[u64]) -> Option<Number> {
        let entry = self.entries.find(hash(key), |entry| self.words[entry.key.clone()] == *key);
        let saved = entry.map_or(0, |entry| entry.steps.min(1 << 20) as i64);
        self.credit[size] = self.credit[size].saturating_add(LOOKUP * (saved - 1));
        entry.map(|entry| entry.count.clone())
    }

    /// Notes that a component of this size took so many `steps`.
    #[inline]
    pub(super) fn earn(&mut self, size: usize, steps: u64) {
        self.credit[size] = self.credit[size].saturating_add(steps as i64);
    }

    pub(super) fn insert(&mut self, key: &[u64], count: Number, steps: u64) {
        let bytes = size_of::<Entry>() + size_of_val(key) + count.heap_bytes();
        if self.bytes + bytes > self.limit {
            self.entries.clear();
            self.words.clear();
            self.bytes = 0;
        }
        let entry =
            Entry { hash: hash(key), key: self.words.len()..self.words.len() + key.len(), count, steps };
        self.words.extend(key);
        self.entries.insert_unique(entry.hash, entry, |entry| entry.hash);
        self.bytes += bytes;
    }
}
