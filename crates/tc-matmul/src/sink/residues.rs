//! Reduces Σ weight·term by a modulus p of up to 64 bits, with no division.
//!
//! With the weights reduced, the sum s is taken twice: exactly modulo 2^64, and as s/p in `f64`. The second,
//! rounded, is a quotient q, and then s − q·p is known modulo 2^64. A term that is large is split into halves
//! of 32 bits, so that s/p is off by less than 1/8. Then |s − q·p| < 5p/8. Its sign is that of s/p − q where
//! that exceeds 1/4, and elsewhere that of the word itself, as the magnitude is below 3p/8 < 2^63.

use bytemuck::cast_slice_mut;
use ndarray::ArrayViewMut2;
use num_bigint::BigInt;

use super::bands::Bands;
use super::interface::{Sink, Term, Tile};
use crate::Error;
use crate::crt::residue;
use crate::kernel::{InstructionSet, Isa, update};
use crate::memory::Scratch;
use crate::primes::mul_mod;
use crate::rounding::{ROUNDER, remainder, rounded};

/// Entries of a row that are reduced at a time.
const STRETCH: usize = 256;

pub(crate) struct ResidueSink<'a> {
    result: Bands<'a, u64>,
    /// What the result held before does not count.
    fresh: bool,
    modulus: u64,
    isa: Isa,
    summands: Vec<Summand>,
    reduction: Reduction,
}

/// The cases with less to compute.
#[derive(Clone, Copy)]
enum Reduction {
    /// One term of weight 1, and of a magnitude below the modulus.
    Small,
    /// One whole term of weight 1 that may reach the modulus. So that is at most 2^62.
    Single,
    General,
}

/// A term, or one half of it.
#[derive(Clone, Copy)]
struct Summand {
    term: usize,
    shift: u32,
    mask: i64,
    weight: u64,
    /// The weight over the modulus.
    ratio: f64,
}

impl Summand {
    /// Adds a value of the term to s and to s/p.
    #[inline(always)]
    fn add(self, isa: Isa, value: i64, sum: u64, quotient: f64) -> (u64, f64) {
        let value = value >> self.shift & self.mask;
        (
            sum.wrapping_add((value as u64).wrapping_mul(self.weight)),
            isa.mul_add(value as f64, self.ratio, quotient),
        )
    }
}

impl<'a> ResidueSink<'a> {
    pub(crate) fn new(result: ArrayViewMut2<'a, u64>, fresh: bool, modulus: u64) -> Result<Self, Error> {
        Ok(Self {
            result: Bands::new(result)?,
            fresh,
            modulus,
            isa: Isa::Baseline,
            summands: Vec::new(),
            reduction: Reduction::General,
        })
    }

    /// Sets `residues` to those of the entries of a tile from `column` in its `row` on.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "counted loops vectorise whole")]
    fn reduce(
        &self,
        isa: Isa,
        tile: &Tile,
        (row, column): (usize, usize),
        quotients: &mut [f64],
        residues: &mut [u64],
    ) {
        let (modulus, length, first) = (self.modulus, residues.len(), self.summands[0]);
        let values = |summand: Summand| &tile.term(summand.term, row)[column..][..length];
        let lift = |rest: u64, sign: u64| if (sign as i64) < 0 { rest.wrapping_add(modulus) } else { rest };
        let rest = |sum: u64, shifted: f64| sum.wrapping_sub((rounded(shifted) as u64).wrapping_mul(modulus));
        match self.reduction {
            Reduction::Small => update(residues, values(first), |_, value| lift(value as u64, value as u64)),
            Reduction::Single => {
                update(residues, values(first), |_, value| remainder(isa, value, modulus, first.ratio))
            }
            Reduction::General => {
                let quotients = &mut quotients[..length];
                for (order, &summand) in self.summands.iter().enumerate() {
                    let values = values(summand);
                    for i in 0..length {
                        let (sum, quotient) = if order == 0 { (0, 0.0) } else { (residues[i], quotients[i]) };
                        (residues[i], quotients[i]) = summand.add(isa, values[i], sum, quotient);
                    }
                }
                update(residues, quotients, |sum, quotient| {
                    let (rest, fraction) =
                        (rest(sum, quotient + ROUNDER), quotient - (quotient + ROUNDER - ROUNDER));
                    lift(rest, if fraction.abs() > 0.25 { fraction.to_bits() } else { rest })
                });
            }
        }
    }

    #[inline(always)]
    fn update_row(&self, isa: Isa, tile: &Tile, row: usize, buffer: &mut [u64], entries: &mut [u64]) {
        let (modulus, overwrite) = (self.modulus, self.fresh && tile.first);
        if !self.fresh && entries.iter().fold(0, |largest, &entry| entry.max(largest)) >= modulus {
            entries.iter_mut().for_each(|entry| *entry %= modulus);
        }
        let (addends, quotients) = buffer.split_at_mut(buffer.len() / 2);
        for (index, entries) in entries.chunks_mut(STRETCH).enumerate() {
            let residues = if overwrite { &mut *entries } else { &mut addends[..entries.len()] };
            self.reduce(isa, tile, (row, index * STRETCH), cast_slice_mut(quotients), residues);
            if !overwrite {
                update(entries, &addends[..entries.len()], |entry, addend| add_mod(entry, addend, modulus));
            }
        }
    }
}

#[inline(always)]
fn add_mod(x: u64, y: u64, modulus: u64) -> u64 {
    let room = modulus.wrapping_sub(y);
    if x >= room { x.wrapping_sub(room) } else { x.wrapping_add(y) }
}

impl Sink for ResidueSink<'_> {
    fn prepare(&mut self, isa: Isa, terms: Vec<Term>, scale: BigInt) {
        let (modulus, scale) = (self.modulus, residue(&scale, self.modulus));
        // Each of n summands is rounded at most n + 5 times on its way into s/p, and adds up to `limit`.
        let most_summands = 2.0 * terms.len() as f64;
        let limit = (1u64 << 49) as f64 / (most_summands * (most_summands + 5.0));
        assert!(limit >= (1u64 << 32) as f64, "entries of 64 bits make far fewer than 180 terms");
        self.isa = isa;
        self.summands.clear();
        for (term, Term { weight, bound }) in terms.iter().enumerate() {
            let summand = |shift: u32, mask| {
                let weight = mul_mod(mul_mod(residue(weight, modulus), scale, modulus), 1 << shift, modulus);
                Summand { term, shift, mask, weight, ratio: weight as f64 / modulus as f64 }
            };
            match summand(0, -1) {
                whole if *bound as f64 * whole.ratio <= limit => self.summands.push(whole),
                _ => self.summands.extend([summand(0, u32::MAX.into()), summand(32, -1)]),
            }
        }
        self.reduction = match self.summands[..] {
            [Summand { weight: 1, .. }] if terms[0].bound < modulus => Reduction::Small,
            [Summand { weight: 1, .. }] => Reduction::Single,
            _ => Reduction::General,
        };
    }

    fn add_tile(&self, tile: &Tile, scratch: &Scratch) -> Result<(), Error> {
        let needs_buffer = matches!(self.reduction, Reduction::General) || !(self.fresh && tile.first);
        let mut buffer = needs_buffer.then(|| scratch.take(2 * STRETCH)).transpose()?;
        let buffer = buffer.as_deref_mut().unwrap_or_default();
        self.result.update_rows(tile, &mut |row, entries| {
            self.isa.run(
                #[inline(always)]
                |isa| self.update_row(isa, tile, row, buffer, entries),
            );
        });
        Ok(())
    }

    fn add_entry(&self, row: usize, column: usize, value: BigInt) {
        let (modulus, value) = (self.modulus, residue(&value, self.modulus));
        self.result.update_entry(row, column, |entry| {
            *entry = if self.fresh { value } else { add_mod(*entry % modulus, value, modulus) }
        });
    }
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;

    use super::*;
    use crate::factor::Patch;

    /// Gives each weight a term that takes values at and near both ends of its range.
    fn check(modulus: u64, weights: &[u64], bound: u64) {
        let row = Vec::from_iter((0..8).map(|step| (bound - bound / 97 * step) as i64).flat_map(|x| [x, -x]));
        let (values, place) = (row.repeat(weights.len()), Patch { rows: 0..1, columns: 0..row.len() });
        let tile = Tile { place, first: true, stride: row.len(), values: &values };
        let sum: BigInt = weights.iter().sum();
        let expected = Vec::from_iter(row.iter().map(|value| residue(&(&sum * value), modulus)));
        for isa in [Isa::Baseline, Isa::best()] {
            let mut found = Array2::zeros((1, row.len()));
            let mut sink = ResidueSink::new(found.view_mut(), true, modulus).unwrap();
            sink.prepare(isa, weights.iter().map(|&w| Term { weight: w.into(), bound }).collect(), 1.into());
            sink.add_tile(&tile, &Scratch::new()).unwrap();
            drop(sink);
            assert_eq!(found.row(0).to_vec(), expected, "{weights:?} times {bound} modulo {modulus}");
        }
    }

    #[test]
    fn reduces_terms_of_every_size() {
        for modulus in [2, 3, 1_000_003, (1 << 61) - 1, 1 << 63, u64::MAX] {
            let weights = Vec::from_iter((1..=40).map(|i| modulus - 1 - modulus / 401 * i));
            for bound in (0..=62).map(|bits| 1 << bits) {
                check(modulus, &[1], bound);
                [1, 2, 40].into_iter().for_each(|count| check(modulus, &weights[..count], bound));
            }
        }
    }

    #[test]
    fn reduces_a_term_that_just_reaches_the_modulus() {
        for modulus in [2, 1_000_003, Term::LIMIT - 1] {
            (modulus - 1..=modulus + 1).for_each(|bound| check(modulus, &[1], bound));
        }
    }

    /// With n = 2·terms, the n·(n + 5) roundings of 2^-53 each must come to less than 1/8, with a bit to spare.
    #[test]
    fn a_term_is_split_just_where_its_rounding_could_tell() {
        for (count, roundings) in [(1, 14), (3, 66), (40, 6800)] {
            let summands = |bound| {
                let mut result = Array2::zeros((1, 1));
                let mut sink = ResidueSink::new(result.view_mut(), true, 4).unwrap();
                sink.prepare(
                    Isa::Baseline,
                    (0..count).map(|_| Term { weight: 2.into(), bound }).collect(),
                    1.into(),
                );
                sink.summands.len()
            };
            let largest_whole = (1 << 50) / roundings;
            assert_eq!([largest_whole, largest_whole + 1].map(summands), [count, 2 * count]);
        }
    }
}
