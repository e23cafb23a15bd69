//! The arithmetics that rows are computed in.

use bytemuck::Pod;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::table::Table;

pub(super) trait Arithmetic: Copy + Send + Sync {
    /// Its default is zero.
    type Value: Pod + Default + PartialEq + Send + Sync;

    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mul(self, a: Self::Value, b: Self::Value) -> Self::Value;

    /// Takes `value` into a running maximum. An arithmetic that cannot overflow keeps none.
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
    /// The value of a [`Small`] integer.
    fn widen(self, small: i32) -> Self::Value;
    /// The inverse of that, for a value that it gives.
    fn narrow(self, value: Self::Value) -> i32;
    /// The greatest of the `values` if all are those of [`Small`] integers, and otherwise a greater number.
    fn bound(self, values: &[Self::Value]) -> u64;
}

/// Non-negative integers that are proven to stay below 2³¹. They take half the room, and are the same in every ring.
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
        maximum.max(value)
    }
}

/// Exact below 2⁵³, and close above.
#[derive(Clone, Copy)]
pub(super) struct Floats;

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
        match table {
            Table::Words(words) => words.iter().map(|&word| word as f64).collect(),
            Table::Big(entries) => {
                entries.iter().map(|entry| entry.to_f64().unwrap_or(f64::INFINITY)).collect()
            }
        }
    }

    #[inline(always)]
    fn widen(self, small: i32) -> f64 {
        small.into()
    }

    /// Adding 2⁵² leaves the integer in the low bits, with none of the checks that a cast makes.
    #[inline(always)]
    fn narrow(self, value: f64) -> i32 {
        (value + (1_u64 << 52) as f64).to_bits() as i32
    }

    /// The bits of non-negative floats are in the order of their values, and those of a NaN come last.
    fn bound(self, values: &[f64]) -> u64 {
        let greatest = values.iter().map(|value| value.to_bits()).max().unwrap_or(0);
        f64::from_bits(greatest.min(f64::INFINITY.to_bits())) as u64
    }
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
    fn reduce(self, word: u64) -> u64 {
        word
    }

    fn reduce_big(self, number: &BigUint) -> u64 {
        number.iter_u64_digits().next().unwrap_or(0)
    }
}

/// The integers modulo a number between 2³¹ and 2⁶³, so that the sum of two residues fits in a word.
#[derive(Clone, Copy)]
pub(super) struct Residues(pub(super) u64);

impl Arithmetic for Residues {
    type Value = u64;

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.0))
    }

    #[inline]
    fn mul(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }
}

impl Modular for Residues {
    #[inline]
    fn reduce(self, word: u64) -> u64 {
        word % self.0
    }

    fn reduce_big(self, number: &BigUint) -> u64 {
        (number % self.0).to_u64().unwrap_or(0)
    }
}

/// A ring of residues. A small residue serves as a [`Small`] integer, whichever number it is the residue of.
trait Modular: Arithmetic<Value = u64> {
    fn reduce(self, word: u64) -> u64;
    fn reduce_big(self, number: &BigUint) -> u64;
}

impl<M: Modular> Ring for M {
    const ONE: u64 = 1;

    #[inline(always)]
    fn of(self, word: u64) -> u64 {
        self.reduce(word)
    }

    fn image(self, table: &Table) -> Vec<u64> {
        match table {
            Table::Words(words) => words.iter().map(|&word| self.reduce(word)).collect(),
            Table::Big(entries) => entries.iter().map(|entry| self.reduce_big(entry)).collect(),
        }
    }

    #[inline(always)]
    fn widen(self, small: i32) -> u64 {
        (small as u32).into()
    }

    #[inline(always)]
    fn narrow(self, value: u64) -> i32 {
        value as i32
    }

    fn bound(self, values: &[u64]) -> u64 {
        values.iter().copied().max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residues_stay_reduced_at_the_largest_modulus() {
        let (ring, top) = (Residues((1 << 63) - 25), (1 << 63) - 26);
        assert_eq!([ring.add(top, top), ring.add(top, 1), ring.add(3, 4)], [top - 1, 0, 7]);
        assert_eq!([ring.mul(top, top), ring.mul(top, 3)], [1, top - 2]);
    }

    #[test]
    fn only_floats_that_are_small_integers_pass_for_such() {
        assert_eq!(Floats.bound(&[3.0, 0.0, 7.0]), 7);
        assert_eq!(Floats.narrow(Floats.widen(i32::MAX)), i32::MAX);
        for large in [2_f64.powi(31), 1e300, f64::INFINITY, f64::NAN, -f64::NAN] {
            assert!(Floats.bound(&[1.0, large, 2.0]) > Small::MAX, "{large}");
        }
    }
}
