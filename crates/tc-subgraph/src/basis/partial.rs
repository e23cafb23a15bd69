//! Makes floating-point results exact, from their residues and a bound on their rounding.
//!
//! What a loop computes is a sum of products of integers, and is first computed in `f64`. Its *magnitude* is the same sum
//! without any sign, which takes a second run if some table has one. Rounding starts at 2⁵³, and a magnitude that reached
//! it can only give results that reach it too, or be multiplied by zero. So a result whose magnitude is below 2⁵³ is exact,
//! with no bound needed beforehand. Any other result is computed again modulo 2⁶⁴, and then modulo primes, until the moduli
//! exceed the proven error of its floating-point value.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::FromPrimitive;

use tc_plan::Error;

use super::ring::Residues;
use super::table::Table;
use tc_graph::pattern::Pattern;

/// Every integer below this is an `f64`.
const EXACT: f64 = (1_u64 << 53) as f64;

#[derive(Clone, Copy)]
pub(super) enum Modulus {
    /// 2⁶⁴.
    Word,
    Prime(u64),
}

/// The exact results of some loops. `terms` bounds both the host's vertices and the terms of any sum in the `estimates`.
/// Those are their own `magnitudes`, if none are given. `residues` computes the loops at some positions again.
pub(super) fn settle(
    estimates: Vec<Vec<f64>>,
    magnitudes: Option<Vec<Vec<f64>>>,
    terms: usize,
    mut residues: impl FnMut(&[usize], Modulus) -> Result<Vec<Vec<u64>>, Error>,
) -> Result<Vec<Table>, Error> {
    let greatest = magnitudes.as_ref().unwrap_or(&estimates).iter().map(|own| greatest(own)).collect_vec();
    let mut results = estimates
        .into_iter()
        .zip(greatest)
        .map(|(values, most)| Partial::new(values, most, terms))
        .collect_vec();
    let primes = std::iter::once_with(|| tc_matmul::primes_below(Residues::LIMIT)).flatten();
    for modulus in std::iter::once(Modulus::Word).chain(primes.map(Modulus::Prime)) {
        let open = results.iter().positions(|result| !matches!(result, Partial::Exact(_))).collect_vec();
        if open.is_empty() {
            break;
        }
        open.iter()
            .zip(residues(&open, modulus)?)
            .for_each(|(&i, residues)| results[i].learn(modulus, &residues));
    }
    let exact = |result| match result {
        Partial::Exact(table) => Ok(table),
        _ => Err(Error::Internal("the primes ran out".into())),
    };
    results.into_iter().map(exact).collect()
}

/// The greatest of some magnitudes, or NaN if one is.
fn greatest(magnitudes: &[f64]) -> f64 {
    f64::from_bits(magnitudes.iter().map(|own| own.abs().to_bits()).max().unwrap_or(0))
}

/// One loop's results, as far as they are known.
enum Partial {
    Exact(Table),
    /// Each is within 2⁶³ of the truth, so a residue modulo 2⁶⁴ settles it.
    Close(Vec<i128>),
    /// Each value is within `error` of the truth and congruent to it modulo `modulus`.
    Near {
        values: Vec<BigInt>,
        error: BigInt,
        modulus: BigInt,
    },
}

impl Partial {
    /// No estimate has a greater `magnitude`.
    fn new(estimates: Vec<f64>, magnitude: f64, terms: usize) -> Self {
        if magnitude < EXACT {
            return Self::Exact(Table::Words(
                estimates.into_iter().map(|estimate| estimate as i64).collect(),
            ));
        }
        let (k, modulus) = (Pattern::MAX_VERTICES, BigInt::from(1));
        // One homomorphism's product is rounded in at most k sums of so many terms, and for each of fewer than k² tables
        // twice. Each rounding is by a relative 2⁻⁵³, and together they are far below 1.
        let roundings = k as u128 * (terms as u128 + 2 * k as u128);
        match BigInt::from_f64(magnitude).map(|magnitude| ((magnitude * roundings) >> 52_u8) + 1_u8) {
            // There are over 2¹⁵ roundings, so the magnitude is below 2¹⁰⁰.
            Some(error) if error.bits() < 64 => {
                Self::Close(estimates.into_iter().map(|own| own as i128).collect())
            }
            Some(error) => {
                let values = estimates.into_iter().map(|own| BigInt::from_f64(own).unwrap_or_default());
                Self::Near { values: values.collect(), error, modulus }
            }
            // The estimate overflowed, but there are no more homomorphisms than maps.
            None => Self::Near {
                values: vec![BigInt::ZERO; estimates.len()],
                error: BigInt::from(terms).pow(k as u32),
                modulus,
            },
        }
    }

    /// Moves each value by the least amount that gives it these residues too. The moves so far are kept as the
    /// digits of a balanced mixed radix, so their sum stays within half the moduli's product. 2⁶⁴ must come first.
    fn learn(&mut self, next: Modulus, residues: &[u64]) {
        match self {
            Self::Exact(_) => {}
            Self::Close(values) => {
                for (value, &residue) in values.iter_mut().zip(residues) {
                    *value += i128::from(residue.wrapping_sub(*value as u64) as i64);
                }
                *self = Self::Exact(Table::from_wide(values));
            }
            Self::Near { values, error, modulus } => {
                let next = match next {
                    Modulus::Word => BigInt::from(1) << 64_u8,
                    Modulus::Prime(prime) => prime.into(),
                };
                let (inverse, half) = (modulus.extended_gcd(&next).x, &next / 2_u8);
                for (value, &residue) in values.iter_mut().zip(residues) {
                    let digit: BigInt = ((residue - &*value) * &inverse + &half).mod_floor(&next) - &half;
                    *value += digit * &*modulus;
                }
                *modulus *= next;
                if *modulus > 2 * &*error {
                    *self = Self::Exact(Table::from_big(std::mem::take(values)));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The value that an `estimate` of some `magnitude` becomes if `truth` gives the residues, and how many it takes.
    fn settled_within(magnitude: f64, estimate: f64, truth: &BigInt, vertices: usize) -> (BigInt, usize) {
        let mut rounds = 0;
        let residues = |_: &[usize], modulus| {
            rounds += 1;
            let modulus =
                if let Modulus::Prime(prime) = modulus { prime.into() } else { BigInt::from(1) << 64 };
            Ok(vec![vec![0, truth.mod_floor(&modulus).try_into().unwrap()]])
        };
        let tables = settle(vec![vec![0.0, estimate]], Some(vec![vec![0.0, magnitude]]), vertices, residues);
        (tables.unwrap()[0].get(1), rounds)
    }

    fn settled(estimate: f64, truth: &BigInt, vertices: usize) -> (BigInt, usize) {
        settled_within(estimate, estimate, truth, vertices)
    }

    #[test]
    fn the_error_follows_the_magnitude_where_terms_cancel() {
        for bits in [60, 90, 130, 300] {
            let truth: BigInt = -(BigInt::from(3) << (bits as u32 - 45)) - 1_u8;
            assert_eq!(settled_within(2_f64.powi(bits), 5.0, &truth, 10).0, truth);
        }
    }

    #[test]
    fn only_estimates_below_the_first_gap_are_taken_as_they_are() {
        let gap = BigInt::from(1) << 53;
        assert_eq!(settled(EXACT - 1.0, &(&gap - 1), 10), (&gap - 1, 0));
        assert_eq!(settled(EXACT, &(&gap + 1), 10), (&gap + 1, 1));
    }

    #[test]
    fn the_worst_rounding_is_undone_in_both_directions() {
        for (vertices, bits) in itertools::iproduct!([1, 100_000], 60..110) {
            // Each of these roundings is by at most 2⁻⁵³ of the value.
            let roundings = BigInt::from(128 * (vertices + 256));
            let (estimate, off) = (BigInt::from(1) << bits, roundings << (bits - 53));
            for truth in [&estimate + &off, &estimate - &off] {
                assert_eq!(settled(2_f64.powi(bits), &truth, vertices).0, truth);
            }
        }
    }

    #[test]
    fn an_estimate_that_overflowed_is_bounded_by_the_maps() {
        let all_maps = BigInt::from(1000).pow(128);
        assert_eq!(settled(f64::INFINITY, &all_maps, 1000).0, all_maps);
        assert_eq!(settled(f64::NAN, &7.into(), 1000).0, 7.into());
    }
}
