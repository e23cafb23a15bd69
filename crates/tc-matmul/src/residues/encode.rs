//! Residues of values by many small moduli at once, in `f64`.
//!
//! A value is a sum of pieces times powers of 2^32, so it is congruent to r = Σ piece·(power mod m). The
//! pieces are cut once and serve all moduli. The coefficients are at most 2^11 in magnitude, and there is one
//! piece below 2^39, or at most 64 below 2^32. So |r| < 2^51: the sum is exact, and the computed r/m is off by
//! less than 1/2m, so that rounding it leaves a remainder of at most m/2 in magnitude.

use std::ops::Range;

use bytemuck::cast_slice_mut;

use crate::digit::Digit;
use crate::extent::Extent;
use crate::factor::{Factor, Patch, Values, with_slice};
use crate::kernel::{InstructionSet, Isa, Kernel};
use crate::pack::{Encoder, EncoderBuffers, SLACK};
use crate::rounding::{ROUNDER, from_integer, rounded};

pub(super) const MOST_PIECES: usize = 64;
/// Values reduced at a time, in registers.
const CHUNK: usize = 32;

/// Pieces in a narrow value, which is taken less the low end of its extent.
pub(super) fn narrow_pieces(extent: Extent) -> usize {
    if matches!(extent, Extent::Narrow { low, high } if high - low < 1 << 39) { 1 } else { 2 }
}

pub(super) struct Residues {
    places: Range<usize>,
    /// For each modulus: itself, a constant to add, and the coefficient of each piece.
    table: Vec<f64>,
}

impl Residues {
    /// Encodes the pieces at `places` as their residue by each modulus, times the multiplier paired with it.
    pub(super) fn of(extent: Extent, places: Range<usize>, moduli: impl Iterator<Item = (u64, u64)>) -> Self {
        let low = if let Extent::Narrow { low, .. } = extent { low } else { 0 };
        let mut table = Vec::new();
        for (modulus, multiplier) in moduli {
            let constant = low.rem_euclid(modulus.into()) as u64 * multiplier % modulus;
            let powers = std::iter::successors(Some(multiplier), |power| Some((power << 32) % modulus));
            let centred = |x: u64| x as f64 - if x > modulus / 2 { modulus as f64 } else { 0.0 };
            table.extend([modulus as f64, centred(constant)]);
            table.extend(powers.take(places.len()).map(centred));
        }
        Self { places, table }
    }
}

impl<K: Kernel> Encoder<K> for Residues {
    fn bytes_per_value(&self, _: &Factor) -> usize {
        8 * (self.places.len() + 1)
    }

    fn encode(&self, isa: K::Set, factor: &Factor, patch: &Patch, buffers: EncoderBuffers<K::Digit>) {
        let stride = patch.len().next_multiple_of(SLACK);
        let (buffer, pieces) = buffers.values.split_at_mut(stride);
        let pieces = &mut cast_slice_mut(pieces)[..self.places.len() * stride];
        if let Extent::Narrow { low, .. } = factor.extent {
            let values = factor.read(isa.into(), patch, 1, buffer);
            isa.run(
                #[inline(always)]
                |_| with_slice!(values, values => cut(values, low as i64, pieces, stride)),
            );
        } else {
            factor.read_pieces(patch, self.places.clone(), pieces, stride);
        }
        // Leftovers past the patch might be subnormal, and slow.
        pieces.chunks_exact_mut(stride).for_each(|piece| piece[patch.len()..].fill(0.0));
        for (plane, row) in self.table.chunks_exact(self.places.len() + 2).enumerate() {
            isa.run(
                #[inline(always)]
                |isa| reduce(isa, row, pieces, &mut buffers.digits[..stride]),
            );
            (buffers.store)(plane, buffers.digits);
        }
    }
}

#[inline(always)]
fn cut<T: Copy + Into<i64>>(values: &[T], low: i64, pieces: &mut [f64], stride: usize) {
    let values = values.iter().map(|&x| x.into().wrapping_sub(low) as u64);
    let (first, second) = pieces.split_at_mut(stride);
    if second.is_empty() {
        first.iter_mut().zip(values).for_each(|(piece, value)| *piece = from_integer(value));
    } else {
        for ((first, second), value) in first.iter_mut().zip(second).zip(values) {
            (*first, *second) = (from_integer(value & 0xffff_ffff), from_integer(value >> 32));
        }
    }
}

#[inline(always)]
fn reduce<D: Digit>(isa: Isa, table_row: &[f64], pieces: &[f64], digits: &mut [D]) {
    let &[modulus, constant, ref coefficients @ ..] = table_row else {
        unreachable!("a row starts with two numbers")
    };
    let (stride, inverse) = (digits.len(), 1.0 / modulus);
    let digit = |sum: f64| {
        let quotient = isa.mul_add(sum, inverse, ROUNDER) - ROUNDER;
        D::new(rounded(isa.mul_add(quotient, -modulus, sum + ROUNDER)))
    };
    let (first, rest) = pieces.split_at(stride);
    match *coefficients {
        [a] => digits.iter_mut().zip(first).for_each(|(to, &x)| *to = digit(isa.mul_add(x, a, constant))),
        [a, b] => {
            for ((to, &x), &y) in digits.iter_mut().zip(first).zip(rest) {
                *to = digit(isa.mul_add(y, b, isa.mul_add(x, a, constant)));
            }
        }
        _ => {
            for (index, to) in digits.as_chunks_mut::<CHUNK>().0.iter_mut().enumerate() {
                let mut sums = [constant; CHUNK];
                for (place, &coefficient) in coefficients.iter().enumerate() {
                    let pieces = &pieces[place * stride + index * CHUNK..][..CHUNK];
                    sums.iter_mut()
                        .zip(pieces)
                        .for_each(|(sum, &x)| *sum = isa.mul_add(x, coefficient, *sum));
                }
                to.iter_mut().zip(sums).for_each(|(to, sum)| *to = digit(sum));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_piece_is_below_two_to_the_39() {
        let pieces = |spread: i128| narrow_pieces(Extent::Narrow { low: -5, high: spread - 5 });
        assert_eq!([(1 << 39) - 1, 1 << 39].map(pieces), [1, 2]);
    }
}
