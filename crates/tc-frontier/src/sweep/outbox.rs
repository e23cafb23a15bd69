//! The transitions that one thread has found, sorted by the bucket that they lead to.

use super::layer::{Place, Sizes, hash};
use super::meter::bytes_of;
use super::numbers::Multiplicity;

/// One term of a new state's polynomial: a left polynomial, times a right one, times a number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) left: Place,
    /// The position among the step's right-hand polynomials.
    pub(crate) right: u32,
    pub(crate) times: Multiplicity,
}

/// Transitions into one bucket: a key for each term.
#[derive(Debug, Default)]
pub(crate) struct Parcel {
    pub(crate) keys: Vec<u64>,
    pub(crate) terms: Vec<Term>,
    /// The sum of the terms' counts.
    pub(crate) count: u64,
}

/// Its thread writes to it for every transition, so it shares no cache line with another.
#[derive(Debug, Default)]
#[repr(align(128))]
pub(crate) struct Outbox {
    /// As many as there are buckets, which is a power of two.
    pub(crate) parcels: Vec<Parcel>,
    pub(crate) len: usize,
    pub(crate) most_doublings: u32,
    /// The sizes of each right-hand polynomial.
    rights: Vec<Sizes>,
    /// The sizes from which any state of the new layer could finish.
    viable: Sizes,
}

impl Outbox {
    pub(crate) fn reset(&mut self, buckets: usize, rights: &[Place], viable: Sizes) {
        self.parcels.resize_with(buckets, Parcel::default);
        self.rights.clear();
        self.rights.extend(rights.iter().map(|right| right.window.sizes));
        self.viable = viable;
        self.clear();
    }

    pub(crate) fn clear(&mut self) {
        for parcel in &mut self.parcels {
            parcel.keys.clear();
            parcel.terms.clear();
            parcel.count = 0;
        }
        (self.len, self.most_doublings) = (0, 0);
    }

    pub(crate) fn bytes(&self) -> usize {
        let parcels = self.parcels.iter().map(|parcel| bytes_of(&parcel.keys) + bytes_of(&parcel.terms));
        parcels.sum::<usize>() + bytes_of(&self.rights)
    }

    /// Sends a term to the state with this key, unless none of its sizes is of use.
    #[inline(always)]
    pub(crate) fn push(&mut self, key: &[u64], term: Term) {
        let right = self.rights[term.right as usize];
        if right.is_empty() || term.left.window.sizes.plus(right).meet(self.viable).is_empty() {
            return;
        }
        // A bucket's hash table uses the lowest bits and the highest.
        let bucket = (hash(key) >> 40) as usize & (self.parcels.len() - 1);
        let parcel = &mut self.parcels[bucket];
        match *key {
            [word] => parcel.keys.push(word),
            [low, high] => parcel.keys.extend([low, high]),
            _ => parcel.keys.extend_from_slice(key),
        }
        parcel.terms.push(term);
        parcel.count += u64::from(term.times.count);
        self.most_doublings = self.most_doublings.max(term.times.doublings);
        self.len += 1;
    }
}
