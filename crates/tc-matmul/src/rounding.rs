//! Rounding by addition, which every vector instruction set has.

use crate::kernel::Isa;

/// Adding this to a value of magnitude below 2^51 rounds it to an integer, held in the sum's low bits.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

/// The integer nearest `x`, given `x + ROUNDER`.
#[inline(always)]
pub(crate) fn rounded(shifted: f64) -> i64 {
    shifted.to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// An integer below 2^51 as a float.
#[inline(always)]
pub(crate) fn from_integer(value: u64) -> f64 {
    f64::from_bits(ROUNDER.to_bits() + value) - ROUNDER
}

/// `value` modulo `modulus`, given the inverse of that. The modulus is at most 2^62 and the quotient below 2^49,
/// so the rounded quotient is off by less than 3/4, and leaves less than the modulus in magnitude.
#[inline(always)]
pub(crate) fn remainder(isa: Isa, value: i64, modulus: u64, inverse: f64) -> u64 {
    let quotient = rounded(isa.mul_add(value as f64, inverse, ROUNDER));
    let rest = (value as u64).wrapping_sub((quotient as u64).wrapping_mul(modulus));
    rest.min(rest.wrapping_add(modulus))
}
