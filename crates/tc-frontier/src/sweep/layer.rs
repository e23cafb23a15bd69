//! A layer: the states of one branch, each with a polynomial that counts its partial solutions by size.
//!
//! A state is a *key* of a few words. The keys are spread over *buckets* by their hashes, so that a bucket is
//! built within the cache, and by one thread. A polynomial keeps only a *window* of its coefficients.

use std::ops::Range;

use itertools::Itertools;
use num_bigint::BigInt;
use rayon::prelude::*;
use tc_plan::{Control, Error};

use super::meter::{Charge, Meter, bytes_of};
use super::numbers::Numbers;
use super::threads::try_each;

/// The sizes `start..end`. It is empty if `end <= start`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sizes {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Sizes {
    /// No size, in the form that leaves the other side of a [`Self::hull`] as it is.
    pub(crate) const NONE: Self = Self { start: u32::MAX, end: 0 };

    pub(crate) fn only(size: u32) -> Self {
        Self { start: size, end: size + 1 }
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.end.saturating_sub(self.start) as usize
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.end <= self.start
    }

    #[inline]
    pub(crate) fn meet(self, other: Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    #[inline]
    pub(crate) fn hull(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The sums of a size from each, if neither is empty. Sizes are below 2^31, so nothing overflows.
    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        Self { start: self.start + other.start, end: self.end + other.end - 1 }
    }
}

/// The coefficients that a state keeps, and where they start among its bucket's numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) sizes: Sizes,
    pub(crate) offset: u32,
}

impl Window {
    /// The window of a state that no solution passes through.
    pub(crate) const DEAD: Self = Self { sizes: Sizes::NONE, offset: 0 };

    /// The position of one coefficient.
    #[inline]
    pub(crate) fn index(self, size: u32) -> usize {
        (self.offset + (size - self.sizes.start)) as usize
    }

    /// The words of `len` coefficients from this size on.
    #[inline]
    pub(crate) fn words(self, size: u32, len: usize, limbs: usize) -> Range<usize> {
        self.index(size) * limbs..(self.index(size) + len) * limbs
    }
}

/// Where a layer keeps one polynomial.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) bucket: u32,
    pub(crate) window: Window,
}

#[derive(Debug)]
pub(crate) struct Bucket {
    pub(crate) keys: Vec<u64>,
    pub(crate) windows: Vec<Window>,
    pub(crate) numbers: Numbers,
    charge: Charge,
}

impl Bucket {
    pub(crate) fn new(meter: &Meter) -> Self {
        Self { keys: Vec::new(), windows: Vec::new(), numbers: Numbers::default(), charge: meter.charge() }
    }

    /// Drops the states, and keeps their memory.
    pub(crate) fn clear(&mut self) {
        self.keys.clear();
        self.windows.clear();
        self.numbers.clear();
    }

    /// Makes room for `len` numbers of at least so many `limbs`, if the memory limit allows.
    pub(crate) fn grow(&mut self, len: usize, limbs: usize, control: &Control) -> Result<(), Error> {
        if u32::try_from(len).is_err() {
            return Err(Error::Limit { what: "the number of counts in one table", limit: u32::MAX.into() });
        }
        let numbers = self.numbers.bytes().max(8 * len * limbs.max(self.numbers.limbs()));
        self.charge.set(bytes_of(&self.keys) + bytes_of(&self.windows) + numbers, control)?;
        self.numbers.widen(limbs);
        self.numbers.pad(len);
        Ok(())
    }
}

/// What the next step needs to know about all of a layer's living states.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    pub(crate) states: usize,
    pub(crate) coefficients: usize,
    /// No coefficient is above `2^bits` in absolute value.
    pub(crate) bits: u64,
    /// No key has a set bit at this position or above.
    pub(crate) key_bits: usize,
}

impl Summary {
    fn of(bucket: &Bucket, words: usize) -> Self {
        let mut summary = Self { bits: bucket.numbers.bits(), ..Self::default() };
        let mut union = vec![0; words];
        for (key, window) in bucket.keys.chunks_exact(words).zip(&bucket.windows) {
            let is_alive = !window.sizes.is_empty();
            summary.states += usize::from(is_alive);
            summary.coefficients += window.sizes.len();
            union.iter_mut().zip(key).for_each(|(union, word)| *union |= word * u64::from(is_alive));
        }
        let top = union.iter().rposition(|&word| word != 0);
        Self {
            key_bits: top.map_or(0, |top| 64 * (top + 1) - union[top].leading_zeros() as usize),
            ..summary
        }
    }

    fn merge(self, other: Self) -> Self {
        Self {
            states: self.states + other.states,
            coefficients: self.coefficients + other.coefficients,
            bits: self.bits.max(other.bits),
            key_bits: self.key_bits.max(other.key_bits),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Layer {
    /// The words of a key; at least one.
    pub(crate) words: usize,
    pub(crate) buckets: Vec<Bucket>,
    pub(crate) summary: Summary,
}

impl Layer {
    pub(crate) fn new(words: usize, buckets: Vec<Bucket>) -> Self {
        let summary = match &buckets[..] {
            [only] => Summary::of(only, words),
            all => all
                .par_iter()
                .map(|bucket| Summary::of(bucket, words))
                .reduce(Summary::default, Summary::merge),
        };
        Self { words, buckets, summary }
    }

    /// A table of monomials, each given by its degree and its coefficient, and all with the same key.
    pub(crate) fn of_monomials<'a>(
        key: u64,
        monomials: impl Iterator<Item = (Sizes, &'a BigInt)> + Clone,
        meter: &Meter,
    ) -> Self {
        let mut bucket = Bucket::new(meter);
        bucket
            .windows
            .extend(monomials.clone().zip(0..).map(|((sizes, _), offset)| Window { sizes, offset }));
        bucket.keys.resize(bucket.windows.len(), key);
        bucket.numbers = Numbers::from_integers(monomials.map(|(_, coefficient)| coefficient));
        Self::new(1, vec![bucket])
    }

    pub(crate) fn limbs(&self) -> usize {
        self.buckets.iter().map(|bucket| bucket.numbers.limbs()).max().unwrap_or(1)
    }

    pub(crate) fn widen(&mut self, limbs: usize, control: &Control) -> Result<(), Error> {
        let mut narrow =
            self.buckets.iter_mut().filter(|bucket| bucket.numbers.limbs() < limbs).collect_vec();
        try_each(&mut narrow, |_, bucket| bucket.grow(bucket.numbers.len(), limbs, control))
    }

    /// The living states among some of one bucket's.
    #[inline]
    pub(crate) fn states_in(
        &self,
        bucket: usize,
        range: Range<usize>,
    ) -> impl Iterator<Item = (&[u64], Place)> {
        let Bucket { keys, windows, .. } = &self.buckets[bucket];
        let states = keys[range.start * self.words..].chunks_exact(self.words).zip(&windows[range]);
        let living = states.filter(|(_, window)| !window.sizes.is_empty());
        living.map(move |(key, &window)| (key, Place { bucket: bucket as u32, window }))
    }

    /// All the living states.
    pub(crate) fn states(&self) -> impl Iterator<Item = (&[u64], Place)> {
        self.buckets
            .iter()
            .enumerate()
            .flat_map(|(index, bucket)| self.states_in(index, 0..bucket.windows.len()))
    }

    /// Drops the states that `keeps` refuses. It sees the living ones, in the order of [`Self::states`].
    pub(crate) fn retain(&mut self, keeps: &mut dyn FnMut() -> bool) {
        for window in self.buckets.iter_mut().flat_map(|bucket| &mut bucket.windows) {
            if !window.sizes.is_empty() && !keeps() {
                self.summary.states -= 1;
                self.summary.coefficients -= std::mem::replace(window, Window::DEAD).sizes.len();
            }
        }
    }
}

/// A hash in which every bit depends on every bit of the key.
#[inline(always)]
pub(crate) fn hash(key: &[u64]) -> u64 {
    let fold = |value: u64| {
        let product = u128::from(value) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    fold(key.iter().fold(0x2545_f491_4f6c_dd1d, |hash, word| fold(hash ^ word)))
}
