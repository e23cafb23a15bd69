//! The arithmetics that rows are computed in.

use bytemuck::Pod;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::table::Table;

pub(super) trait Arithmetic: Copy + Send + Sync {
    /// Its default is zero.
    type Value: Pod + Default + PartialEq + Send + Sync;

    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mul(self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// Takes the absolute `value` into a running maximum. An arithmetic that cannot overflow keeps none.
    #[inline(always)]
    fn raise(self, maximum: Self::Value, _value: Self::Value) -> Self::Value {
        maximum
    }
}

/// An arithmetic for integers of any size.
pub(super) trait Ring: Arithmetic {
    const ONE: Self::Value;

    fn of(self, word: u64) -> Self::Value;
    fn image(self, table: &Table) -> Vec<Self::Value>;
}

/// A ring for SIMD lanes, in which [`Small`] integers stand in for the values that they can.
pub(super) trait LaneRing: Ring {
    /// The value of a [`Small`] integer.
    fn widen(self, small: i32) -> Self::Value;
    /// The inverse of that, for a value that it gives.
    fn narrow(self, value: Self::Value) -> i32;
    /// The greatest absolute value, if all `values` are those of [`Small`] integers, and otherwise a greater number.
    fn bound(self, values: &[Self::Value]) -> u64;
}

/// Integers whose absolute values are proven to stay below 2³¹. They take half the room, and are the same in every ring.
#[derive(Clone, Copy)]
pub(super) struct Small;

impl Small {
    pub(super) const MAX: u64 = i32::MAX as u64;
}

impl Arithmetic for Small {
    type Value = i32;

    #[inline(always)]
    fn add(self, a: i32, b: i32) -> i32 {
        a + b
    }

    #[inline(always)]
    fn mul(self, a: i32, b: i32) -> i32 {
        a * b
    }

    #[inline(always)]
    fn raise(self, maximum: i32, value: i32) -> i32 {
        maximum.max(value.abs())
    }
}

/// Exact below 2⁵³, and close above.
#[derive(Clone, Copy)]
pub(super) enum Floats {
    Signed,
    /// Every table is read without its signs.
    Absolute,
}

impl Arithmetic for Floats {
    type Value = f64;

    #[inline(always)]
    fn add(self, a: f64, b: f64) -> f64 {
        a + b
    }

    #[inline(always)]
    fn mul(self, a: f64, b: f64) -> f64 {
        a * b
    }
}

impl Ring for Floats {
    const ONE: f64 = 1.0;

    #[inline(always)]
    fn of(self, word: u64) -> f64 {
        word as f64
    }

    fn image(self, table: &Table) -> Vec<f64> {
        let mut values: Vec<_> = match table {
            Table::Words(words) => words.iter().map(|&word| word as f64).collect(),
            Table::Wide(entries) => entries.iter().map(|&entry| entry as f64).collect(),
            Table::Big(entries) => entries.iter().map(|entry| entry.to_f64().unwrap_or(f64::NAN)).collect(),
        };
        if let Self::Absolute = self {
            values.iter_mut().for_each(|value| *value = value.abs());
        }
        values
    }
}

impl LaneRing for Floats {
    #[inline(always)]
    fn widen(self, small: i32) -> f64 {
        small.into()
    }

    #[inline(always)]
    fn narrow(self, value: f64) -> i32 {
        nearest(value) as i32
    }

    /// The bits of non-negative floats are in the order of their values, and those of a NaN come last.
    fn bound(self, values: &[f64]) -> u64 {
        let greatest = values.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0);
        f64::from_bits(greatest.min(f64::INFINITY.to_bits())) as u64
    }
}

/// Around this number, the floats are the integers.
const OFFSET: f64 = (3_u64 << 51) as f64;

/// The integer nearest to a `value` below 2⁵¹ in size. Unlike a cast it makes no checks, and so it runs in SIMD lanes.
#[inline(always)]
fn nearest(value: f64) -> i64 {
    (value + OFFSET).to_bits().wrapping_sub(OFFSET.to_bits()) as i64
}

/// The inverse of that, for a `word` below 2⁵¹.
#[inline(always)]
fn float(word: u64) -> f64 {
    f64::from_bits(OFFSET.to_bits() | word) - OFFSET
}

/// The integers modulo 2⁶⁴.
#[derive(Clone, Copy)]
pub(super) struct Words;

impl Arithmetic for Words {
    type Value = u64;

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        a.wrapping_mul(b)
    }
}

impl Modular for Words {
    #[inline(always)]
    fn reduce(self, integer: i128) -> u64 {
        integer as u64
    }

    fn modulus(self) -> i128 {
        1 << 64
    }
}

/// The integers modulo 2¹²⁸. Where a bound shows that this is enough, one run is exact.
#[derive(Clone, Copy)]
pub(super) struct DoubleWords;

impl Arithmetic for DoubleWords {
    type Value = i128;

    #[inline(always)]
    fn add(self, a: i128, b: i128) -> i128 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn mul(self, a: i128, b: i128) -> i128 {
        a.wrapping_mul(b)
    }
}

impl Ring for DoubleWords {
    const ONE: i128 = 1;

    #[inline(always)]
    fn of(self, word: u64) -> i128 {
        word.into()
    }

    fn image(self, table: &Table) -> Vec<i128> {
        let low = |index| (table.get(index) & BigInt::from(u128::MAX)).to_u128().unwrap_or(0) as i128;
        (0..table.len()).map(|index| table.wide(index).unwrap_or_else(|| low(index))).collect()
    }
}

/// The integers modulo a number between 2³² and [`Self::LIMIT`].
#[derive(Clone, Copy)]
pub(super) struct Residues {
    modulus: u64,
    inverse: f64,
}

impl Residues {
    pub(super) const LIMIT: u64 = 1 << 50;

    pub(super) fn new(modulus: u64) -> Self {
        Self { modulus, inverse: 1.0 / modulus as f64 }
    }

    /// The residue of an integer that is less than the modulus in size, in two's complement.
    #[inline(always)]
    fn lifted(self, word: u64) -> u64 {
        word.min(word.wrapping_add(self.modulus))
    }
}

impl Arithmetic for Residues {
    type Value = u64;

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        self.lifted((a + b).wrapping_sub(self.modulus))
    }

    /// The quotient is below 2⁵⁰. Three roundings by a relative 2⁻⁵³ and one to an integer leave it off by less than 1.
    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        let quotient = nearest(float(a) * float(b) * self.inverse) as u64;
        self.lifted(a.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(self.modulus)))
    }
}

impl Modular for Residues {
    #[inline(always)]
    fn reduce(self, integer: i128) -> u64 {
        match integer.unsigned_abs() < self.modulus.into() {
            true => self.lifted(integer as u64),
            false => integer.rem_euclid(self.modulus()) as u64,
        }
    }

    fn modulus(self) -> i128 {
        self.modulus.into()
    }
}

/// A ring of residues. One that is close to zero serves as a [`Small`] integer, whichever number it is the residue of.
trait Modular: Arithmetic<Value = u64> {
    fn reduce(self, integer: i128) -> u64;
    fn modulus(self) -> i128;

    /// The integer with this `residue` that is closest to zero.
    #[inline(always)]
    fn centred(self, residue: u64) -> i64 {
        let is_negative = residue > ((self.modulus() - 1) / 2) as u64;
        residue.wrapping_sub(if is_negative { self.modulus() as u64 } else { 0 }) as i64
    }
}

impl<M: Modular> Ring for M {
    const ONE: u64 = 1;

    #[inline(always)]
    fn of(self, word: u64) -> u64 {
        self.reduce(word.into())
    }

    fn image(self, table: &Table) -> Vec<u64> {
        let modulus = BigInt::from(self.modulus());
        let big = |index| table.get(index).mod_floor(&modulus).to_u64().unwrap_or(0);
        (0..table.len())
            .map(|index| table.wide(index).map_or_else(|| big(index), |own| self.reduce(own)))
            .collect()
    }
}

impl<M: Modular> LaneRing for M {
    #[inline(always)]
    fn widen(self, small: i32) -> u64 {
        (small as u64).wrapping_add(if small < 0 { self.modulus() as u64 } else { 0 })
    }

    #[inline(always)]
    fn narrow(self, value: u64) -> i32 {
        self.centred(value) as i32
    }

    fn bound(self, values: &[u64]) -> u64 {
        values.iter().map(|&value| self.centred(value).unsigned_abs()).max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn residues_agree_with_wide_integers(
            modulus in prop_oneof![Just(Residues::LIMIT - 27), 1 << 32..Residues::LIMIT],
            [a, b] in prop::array::uniform2(prop_oneof![-3..3_i64, any::<i64>()]),
        ) {
            let (ring, [a, b]) = (Residues::new(modulus), [a, b].map(i128::from));
            let expected = [a + b, a * b].map(|exact| exact.rem_euclid(modulus.into()) as u64);
            let [a, b] = [a, b].map(|integer| ring.reduce(integer));
            prop_assert_eq!([ring.add(a, b), ring.mul(a, b)], expected);
        }
    }

    #[test]
    fn small_integers_of_either_sign_are_the_same_in_every_ring() {
        fn check(ring: impl LaneRing) {
            for small in [0, 1, -1, i32::MAX, -i32::MAX] {
                let values = ring.image(&Table::Words(vec![small.into()]));
                assert!(values == [ring.widen(small)]);
                assert_eq!(
                    (ring.narrow(values[0]), ring.bound(&values)),
                    (small, small.unsigned_abs().into())
                );
            }
        }
        check(Floats::Signed);
        check(Words);
        check(Residues::new(Residues::LIMIT - 27));
    }

    #[test]
    fn only_floats_that_are_small_integers_pass_for_such() {
        for large in [2_f64.powi(31), -1e300, f64::INFINITY, f64::NAN, -f64::NAN] {
            assert!(Floats::Signed.bound(&[1.0, large, 2.0]) > Small::MAX, "{large}");
        }
    }
}
