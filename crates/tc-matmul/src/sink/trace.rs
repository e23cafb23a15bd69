//! Sums the product's entries times those of a third matrix: Σ c·(Σ weight·term) = Σ weight·(Σ c·term).
//!
//! So the weights are applied once, at the end, unless the third matrix is too wide for machine words.

use std::sync::Mutex;

use num_bigint::BigInt;

use super::big::{BigWeights, WideSum};
use super::interface::{Sink, Term, Tile};
use crate::Error;
use crate::factor::{Factor, Values, with_slice};
use crate::kernel::{InstructionSet, Isa};
use crate::memory::{Scratch, lock};

pub(crate) struct TraceSink<'a> {
    /// Has the shape of the product.
    third: Factor<'a>,
    isa: Isa,
    terms: Vec<Term>,
    scale: BigInt,
    /// Present if the third matrix does not fit `i64`.
    big_weights: Option<BigWeights>,
    /// Σ c·term for each term.
    sums: Mutex<Vec<WideSum>>,
    /// All that is weighted already.
    total: Mutex<BigInt>,
}

impl<'a> TraceSink<'a> {
    pub(crate) fn new(third: Factor<'a>) -> Self {
        let (sums, total) = Default::default();
        Self {
            third,
            isa: Isa::Baseline,
            terms: Vec::new(),
            scale: BigInt::ZERO,
            big_weights: None,
            sums,
            total,
        }
    }

    /// Takes the sum so far.
    pub(crate) fn take(&mut self) -> BigInt {
        let sums = std::mem::take(&mut *lock(&self.sums));
        let weighted: BigInt =
            sums.iter().zip(&self.terms).map(|(sum, term)| sum.value() * &term.weight).sum();
        weighted * &self.scale + std::mem::take(&mut *lock(&self.total))
    }

    fn add_big_tile(&self, weights: &BigWeights, tile: &Tile) {
        let mut total = BigInt::ZERO;
        for (index, row) in tile.place.rows.clone().enumerate() {
            for (column, entry) in tile.place.columns.clone().zip(weights.row(tile, index)) {
                total += entry * self.third.matrix.entry(row, column);
            }
        }
        *lock(&self.total) += total;
    }
}

impl Sink for TraceSink<'_> {
    fn prepare(&mut self, isa: Isa, terms: Vec<Term>, scale: BigInt) {
        self.total = self.take().into();
        self.sums = vec![WideSum::default(); terms.len()].into();
        self.big_weights = (!self.third.extent.fits_i64()).then(|| BigWeights::of(&terms, &scale));
        (self.isa, self.terms, self.scale) = (isa, terms, scale);
    }

    fn add_tile(&self, tile: &Tile, scratch: &Scratch) -> Result<(), Error> {
        if let Some(weights) = &self.big_weights {
            self.add_big_tile(weights, tile);
            return Ok(());
        }
        let mut buffer = scratch.take((tile.place.len() * self.third.value_bytes(1)).div_ceil(8))?;
        let third = self.third.read(self.isa, &tile.place, 1, &mut buffer);
        for (index, term) in self.terms.iter().enumerate() {
            let largest = term.bound.saturating_mul(self.third.extent.magnitude().unwrap_or(u64::MAX));
            let sum = self.isa.run(
                #[inline(always)]
                |_| with_slice!(third, third => dot(tile, index, third, largest)),
            );
            lock(&self.sums)[index].merge(sum);
        }
        Ok(())
    }

    fn add_entry(&self, row: usize, column: usize, value: BigInt) {
        let product = value * self.third.matrix.entry(row, column);
        *lock(&self.total) += product;
    }
}

/// Σ c·term over a tile, where no product exceeds `largest`: in `i64` where a line's sum fits it.
#[inline(always)]
fn dot<T: Copy + Into<i64>>(tile: &Tile, term: usize, third: &[T], largest: u64) -> WideSum {
    let fits = |length: usize| largest.saturating_mul(length as u64) <= i64::MAX as u64;
    let width = tile.place.columns.len();
    let line = if width == tile.stride && fits(third.len()) { third.len() } else { width };
    let mut sum = WideSum::default();
    for (row, third) in third.chunks_exact(line).enumerate() {
        let pairs = third.iter().map(|&c| c.into()).zip(tile.term(term, row));
        if fits(line) {
            sum.add(pairs.map(|(c, value)| c * value).sum::<i64>().into());
        } else {
            pairs.for_each(|(c, &value)| sum.add(i128::from(c) * i128::from(value)));
        }
    }
    sum
}
