//! The perfect matchings of a bipartite graph: the permanent of its n × n matrix A, by Glynn's formula
//!
//! ```text
//! 2^(n − 1) per A = Σ_δ (Π_i δ_i) Π_j Σ_i δ_i A_ij,      δ ∈ {−1, 1}^n with δ_n = 1
//! ```
//!
//! The first signs are those of the lanes, and the next follow a Gray code, so each step adds one row to the column
//! sums. All numbers are integers in `f64`. Columns are multiplied exactly for as long as that stays within 2⁴⁹, and
//! those products modulo a prime just below 2⁵⁰. Weights over 2⁴³ are reduced first, by primes below 2⁴³.

use std::ops::Range;

use itertools::Itertools;
use multiversion::multiversion;
use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use tc_plan::{Control, Cost, Error, Tally, Unit};

use super::bounds::{covering, permanent_bits};
use super::weights::checked;
use super::{Job, MAX_ITEM_BITS, SubsetSum, Tuning, each_lane, predecessors, select};
use crate::Graph;
use crate::statistics::two_colouring;

/// The bits of a lane's number, and the fewest signs that change within an item. Stored work depends on both.
const LANE_BITS: usize = 5;
const GRAY_BITS: usize = 8;
const LANES: usize = 1 << LANE_BITS;

/// Adding this and taking it away again rounds a number below 2⁵¹ to an integer.
const ROUNDER: f64 = (3_u64 << 51) as f64;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f64; LANES]);

pub(super) struct Permanent {
    /// For each column, its rows as bits.
    columns: Vec<u64>,
    /// Its entries in those rows, unless they are all 1, and the bits of the largest weight.
    weights: Option<(Vec<Vec<BigInt>>, u64)>,
    /// How often the answer is asked for.
    answers: usize,
}

impl Permanent {
    /// `None` unless each of the `sizes` is that of a perfect matching, and the graph has two sides of up to 64 vertices.
    pub(super) fn new(graph: &Graph, sizes: &[usize]) -> Option<Self> {
        let n = graph.vertex_count() / 2;
        if !(1..=64).contains(&n) || sizes.iter().any(|&size| 2 * size != graph.vertex_count()) {
            return None;
        }
        let sides = two_colouring(graph)?;
        let (rows, columns): (Vec<_>, Vec<_>) = (0..2 * n).partition(|&vertex| sides[vertex]);
        let arcs = (rows.len() == n).then(|| predecessors(graph))?;
        let entries = |&column: &usize| {
            rows.iter()
                .map(|&row| graph.units(row as u32, column as u32).cloned().unwrap_or_default())
                .collect()
        };
        Some(Self {
            weights: graph.weights().map(|weights| (columns.iter().map(entries).collect(), weights.bits())),
            columns: columns.iter().map(|&column| select(arcs[column], &rows)).collect(),
            answers: sizes.len(),
        })
    }

    /// How many signs are those of the lanes, of the Gray code and of the items.
    fn sign_bits(&self) -> [usize; 3] {
        let signs = self.columns.len() - 1;
        let (lanes, items) =
            (signs.min(LANE_BITS), signs.saturating_sub(LANE_BITS + GRAY_BITS).min(MAX_ITEM_BITS));
        [lanes, signs - lanes - items, items]
    }

    /// The columns modulo a prime, with their signs.
    fn entries(&self, prime: u64) -> Vec<Vec<f64>> {
        let plain = |column: &u64| (0..self.columns.len()).map(|row| (column >> row & 1) as f64).collect();
        let reduced = |column: &Vec<BigInt>| {
            column.iter().map(|entry| (entry % prime).to_f64().unwrap_or(0.0)).collect()
        };
        match &self.weights {
            Some((columns, _)) => columns.iter().map(reduced).collect(),
            None => self.columns.iter().map(plain).collect(),
        }
    }

    /// The lengths of runs of columns whose sums have a product of at most 2⁴⁹.
    fn runs(&self) -> Vec<usize> {
        let bound = |(position, column): (usize, &u64)| match &self.weights {
            Some((columns, _)) => {
                let sum = columns[position].iter().map(BigInt::magnitude).sum::<BigUint>();
                sum.to_u128().unwrap_or(u128::MAX).clamp(1, 1 << 49)
            }
            None => column.count_ones().max(1).into(),
        };
        let columns = self.columns.iter().enumerate().map(|column| (1, bound(column)));
        let runs = columns
            .coalesce(|a, b| if a.1 * b.1 <= 1 << 49 { Ok((a.0 + 1, a.1 * b.1)) } else { Err((a, b)) });
        runs.map(|(length, _)| length).collect()
    }
}

impl SubsetSum for Permanent {
    fn moduli(&self) -> Result<Vec<u64>, Error> {
        let bits = permanent_bits(self.columns.iter().map(|column| column.count_ones() as usize));
        let each = self.weights.as_ref().map_or(0, |&(_, bits)| bits);
        // Either way, 64 entries add up to 2⁴⁹ at most.
        let primes = tc_matmul::primes_below(if each <= 43 { 1 << 50 } else { 1 << 43 });
        covering(checked(bits + (each * self.columns.len() as u64) as f64)?, primes)
    }

    fn jobs(&self, tuning: &Tuning) -> Vec<Job> {
        let [_, gray_bits, item_bits] = self.sign_bits();
        // Reducing a run's product takes about as long as three more columns.
        let step = tuning.column * (self.columns.len() + 3 * self.runs().len()) as f64;
        vec![Job { cost: Cost::new(step * libm::exp2((gray_bits + item_bits) as f64), 1e5), item_bits }]
    }

    fn count(&self, prime: u64, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let scale = BigInt::from(prime.div_ceil(2)).pow(self.columns.len() as u32 - 1) % prime;
        Ok(vec![glynn_sum(self, prime as f64, unit, control)? * scale % prime; self.answers])
    }
}

/// A number that is congruent to one unit's part of the formula's sum.
#[multiversion(targets("x86_64+avx512f+avx512vl+fma", "x86_64+avx2+fma"))]
fn glynn_sum(matrix: &Permanent, prime: f64, unit: Unit, control: &Control) -> Result<i64, Error> {
    let ([lane_bits, gray_bits, item_bits], columns, runs) =
        (matrix.sign_bits(), matrix.entries(prime as u64), matrix.runs());
    // The sum of a column over some `rows`, of which those in `negative` have the sign −1.
    let signed_sum = |column: &[f64], rows: Range<usize>, negative: u64| {
        rows.map(|row| if negative >> row & 1 == 1 { -column[row] } else { column[row] }).sum::<f64>()
    };
    let in_lanes = |column: &Vec<f64>| Lanes(each_lane(|lane| signed_sum(column, 0..lane_bits, lane as u64)));
    let doubled = |row: usize| columns.iter().map(|column| 2.0 * column[row]).collect_vec();
    let in_lanes = columns.iter().map(in_lanes).collect_vec();
    let doubled_rows = (lane_bits..lane_bits + gray_bits).map(doubled).collect_vec();
    let (inverse, mut total) = (1.0 / prime, Lanes([0.0; LANES]));
    for item in unit.items(1 << item_bits) {
        let negative = (item as u64) << (lane_bits + gray_bits);
        let mut shared =
            columns.iter().map(|column| signed_sum(column, lane_bits..column.len(), negative)).collect_vec();
        let mut sign = if negative.count_ones().is_multiple_of(2) { 1.0 } else { -1.0 };
        for step in 1..=1_u64 << gray_bits {
            control.check()?;
            let (mut term, mut start) = (Lanes([sign; LANES]), 0);
            for &length in &runs {
                let mut run = Lanes([1.0; LANES]);
                for (own, shared) in in_lanes[start..][..length].iter().zip(&shared[start..]) {
                    run = Lanes(each_lane(|lane| run.0[lane] * (own.0[lane] + shared)));
                }
                term = Lanes(each_lane(|lane| multiply(term.0[lane], run.0[lane], prime, inverse)));
                start += length;
            }
            total = Lanes(each_lane(|lane| reduce(total.0[lane] + term.0[lane], prime, inverse)));
            let flipped = step.trailing_zeros() as usize;
            if let Some(row) = doubled_rows.get(flipped) {
                // The Gray code sets this bit if the next one of the counter is clear.
                let direction = if step >> (flipped + 1) & 1 == 0 { -1.0 } else { 1.0 };
                shared.iter_mut().zip(row).for_each(|(sum, entry)| *sum += direction * entry);
                sign = -sign;
            }
        }
        control.count_operations((columns.len() as u64) << (lane_bits + gray_bits));
    }
    let signed = |lane: usize| {
        if lane.count_ones().is_multiple_of(2) { total.0[lane] as i64 } else { -total.0[lane] as i64 }
    };
    Ok((0..1 << lane_bits).map(signed).sum())
}

/// A number congruent to a · b and smaller than the prime, for |a| ≤ `prime` and |b| ≤ 2⁴⁹.
///
/// The rounded product and its error add up to the exact one. The first leaves a remainder below 0.7 · `prime`, and
/// the second is at most 2⁴⁶.
#[inline(always)]
fn multiply(a: f64, b: f64, prime: f64, inverse: f64) -> f64 {
    let rounded = a * b;
    reduce(rounded, prime, inverse) + a.mul_add(b, -rounded)
}

/// The integer `value` less a multiple of the prime that is near it. Their quotient must be at most 2⁴⁹.
#[inline(always)]
fn reduce(value: f64, prime: f64, inverse: f64) -> f64 {
    (ROUNDER - value.mul_add(inverse, ROUNDER)).mul_add(prime, value)
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn products_at_the_ends_of_their_range_are_exact() {
        for prime in tc_matmul::primes_below(1 << 50).take(7).map(i128::from) {
            for (a, b, sign) in
                iproduct!([1, prime / 2, prime / 3 * 2, prime - 1, prime], (1 << 49) - 40..=1 << 49, [1, -1])
            {
                let product = multiply((sign * a) as f64, b as f64, prime as f64, 1.0 / prime as f64) as i128;
                assert!(
                    product.abs() < prime && (product - sign * a * b) % prime == 0,
                    "{a} · {b} modulo {prime}"
                );
            }
        }
    }
}
