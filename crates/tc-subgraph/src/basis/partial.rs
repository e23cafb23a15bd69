//! Makes floating-point results exact, from their residues and a bound on their rounding.
//!
//! What a loop computes is a sum of products of non-negative integers, and is first computed in `f64`. Rounding starts
//! at 2⁵³, and a value that reached it can only give results that reach it too, or be multiplied by zero. So a
//! result below 2⁵³ is exact, with no bound needed beforehand. Any other result is computed again modulo 2⁶⁴,
//! and then modulo primes, until the moduli exceed the proven error of its floating-point value.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::FromPrimitive;

use tc_plan::Error;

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
/// `residues` computes the loops at some positions again.
pub(super) fn settle(
    estimates: Vec<Vec<f64>>,
    terms: usize,
    mut residues: impl FnMut(&[usize], Modulus) -> Result<Vec<Vec<u64>>, Error>,
) -> Result<Vec<Table>, Error> {
    let mut results =
        estimates.into_iter().map(|values| Partial::from_estimates(values, terms)).collect_vec();
    let primes = std::iter::once_with(|| tc_matmul::primes_below(1 << 63)).flatten();
    let mut moduli = std::iter::once(Modulus::Word).chain(primes.map(Modulus::Prime));
    loop {
        let open = results.iter().positions(|result| !result.is_settled()).collect_vec();
        if open.is_empty() {
            return Ok(results.into_iter().map(Partial::into_table).collect());
        }
        let modulus = moduli.next().ok_or_else(|| Error::Internal("the primes ran out".into()))?;
        let value = match modulus {
            Modulus::Word => BigInt::from(1) << 64,
            Modulus::Prime(prime) => prime.into(),
        };
        open.iter()
            .zip(residues(&open, modulus)?)
            .for_each(|(&i, residues)| results[i].learn(&value, &residues));
    }
}

/// One loop's results, as far as they are known.
enum Partial {
    Exact(Vec<u64>),
    /// Each value is within `error` of the truth and congruent to it modulo `modulus`.
    Near {
        values: Vec<BigInt>,
        error: BigInt,
        modulus: BigInt,
    },
}

impl Partial {
    fn from_estimates(estimates: Vec<f64>, terms: usize) -> Self {
        if estimates.iter().all(|&estimate| estimate < EXACT) {
            return Self::Exact(estimates.into_iter().map(|estimate| estimate as i64 as u64).collect());
        }
        let (k, modulus) = (Pattern::MAX_VERTICES, BigInt::from(1));
        match estimates.iter().map(|&estimate| BigInt::from_f64(estimate)).collect::<Option<Vec<_>>>() {
            Some(values) => {
                // One homomorphism's product is rounded in at most k sums of so many terms, and for each of fewer
                // than k² tables twice. Each rounding is by a relative 2⁻⁵³, and together they are far below 1.
                let roundings = k as u128 * (terms as u128 + 2 * k as u128);
                let error = ((values.iter().max().cloned().unwrap_or_default() * roundings) >> 52) + 1;
                Self::Near { values, error, modulus }
            }
            // The estimate overflowed, but there are no more homomorphisms than maps.
            None => Self::Near {
                values: vec![BigInt::ZERO; estimates.len()],
                error: BigInt::from(terms).pow(k as u32),
                modulus,
            },
        }
    }

    fn is_settled(&self) -> bool {
        match self {
            Self::Exact(_) => true,
            Self::Near { error, modulus, .. } => *modulus > 2 * error,
        }
    }

    /// Moves each value by the least amount that gives it these residues too. The moves so far are kept as the
    /// digits of a balanced mixed radix, so their sum stays within half the moduli's product.
    fn learn(&mut self, next: &BigInt, residues: &[u64]) {
        let Self::Near { values, modulus, .. } = self else { return };
        let (inverse, half) = (modulus.extended_gcd(next).x, next / 2_u8);
        for (value, &residue) in values.iter_mut().zip(residues) {
            let digit: BigInt = ((residue - &*value) * &inverse + &half).mod_floor(next) - &half;
            *value += digit * &*modulus;
        }
        *modulus *= next;
    }

    fn into_table(self) -> Table {
        match self {
            Self::Exact(words) => Table::Words(words),
            Self::Near { values, .. } => Table::from_big(
                values.into_iter().map(|value| value.into_parts().1).collect::<Vec<BigUint>>(),
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The value that `estimate` becomes if `truth` gives the residues, and how many it takes.
    fn settled(estimate: f64, truth: &BigInt, vertices: usize) -> (BigInt, usize) {
        let mut partial = Partial::from_estimates(vec![0.0, estimate], vertices);
        let (mut primes, mut rounds) = (tc_matmul::primes_below(1 << 20), 0);
        while let Some(prime) = primes.next().filter(|_| !partial.is_settled()) {
            partial.learn(&prime.into(), &[0, (truth % prime).try_into().unwrap()]);
            rounds += 1;
            assert!(rounds < 100);
        }
        (partial.into_table().get(1).into(), rounds)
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
