//! The explicit Chinese remainder theorem: x = Σ yᵢ·M/mᵢ − M·round(Σ yᵢ/mᵢ), if |x| < M/2.
//!
//! Here M is the product of the moduli, and yᵢ ≡ x·(M/mᵢ)⁻¹ modulo mᵢ. The left factor is encoded times that
//! inverse, so the planes hold the yᵢ. Neighbouring moduli join into groups whose product g is below 2^48,
//! each with the one term Y = Σ yᵢ·g/mᵢ. That is exact in `f64`, as |Y| ≤ 4g. The sum to round is off by less
//! than 2^-36, and the margin of the moduli keeps it 2^-22 away from a half.

use num_bigint::BigInt;

use super::ring::Residue;
use crate::crt::{inverse, residue};
use crate::kernel::{Isa, prefetch, update};
use crate::rounding::{ROUNDER, rounded};
use crate::sink::{CHUNK, Term};

const GROUP_LIMIT: u64 = 1 << 48;

struct Group {
    product: u64,
    /// The product over each modulus in the group.
    cofactors: Vec<f64>,
}

pub(super) struct Decoder {
    groups: Vec<Group>,
    product: BigInt,
    planes: usize,
}

impl Decoder {
    pub(super) fn of(moduli: &[u64]) -> Self {
        let (mut groups, mut rest) = (Vec::new(), moduli);
        while !rest.is_empty() {
            let (mut count, mut product) = (0, 1);
            while count < rest.len() && product * rest[count] < GROUP_LIMIT {
                product *= rest[count];
                count += 1;
            }
            groups.push(Group {
                product,
                cofactors: rest[..count].iter().map(|m| (product / m) as f64).collect(),
            });
            rest = &rest[count..];
        }
        Self { product: groups.iter().map(|group| group.product).product(), groups, planes: moduli.len() }
    }

    /// What to multiply the left factor by, modulo one of the moduli.
    pub(super) fn multiplier(&self, modulus: u64) -> u64 {
        let cofactor = residue(&self.product, modulus * modulus) / modulus;
        inverse(cofactor, modulus).expect("the moduli are coprime")
    }

    /// One for each group and one for the rounded sum. A single residue is its own answer.
    pub(super) fn terms(&self) -> Vec<Term> {
        let term = |group: &Group| Term {
            weight: &self.product / group.product,
            bound: (group.product * group.cofactors.len() as u64).div_ceil(2),
        };
        let rounded_sum =
            (self.planes > 1).then(|| Term { weight: -&self.product, bound: self.planes as u64 });
        self.groups.iter().map(term).chain(rounded_sum).collect()
    }

    pub(super) fn term_count(&self) -> usize {
        self.groups.len() + usize::from(self.planes > 1)
    }

    /// Decodes `length` entries, a multiple of [`CHUNK`]. Those of plane i are at `planes[i * plane_stride..]`,
    /// and term t goes to `terms[t * term_stride..]`.
    #[inline(always)]
    pub(super) fn decode<D: Residue>(
        &self,
        isa: Isa,
        length: usize,
        (planes, plane_stride): (&[D], usize),
        (terms, term_stride): (&mut [i64], usize),
    ) {
        if self.planes == 1 {
            return terms[..length].iter_mut().zip(planes).for_each(|(term, &y)| *term = y.into().into());
        }
        for start in (0..length).step_by(CHUNK) {
            let (mut fractions, mut plane) = ([0.0; CHUNK], 0);
            for (term, group) in self.groups.iter().enumerate() {
                let mut sums = [0.0; CHUNK];
                for &cofactor in &group.cofactors {
                    let residues = &planes[plane * plane_stride + start..][..CHUNK];
                    prefetch(residues.as_ptr().wrapping_add(length), CHUNK);
                    for (sum, &y) in sums.iter_mut().zip(residues) {
                        *sum = isa.mul_add(f64::from(y.into()), cofactor, *sum);
                    }
                    plane += 1;
                }
                let inverse = 1.0 / group.product as f64;
                fractions
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(fraction, sum)| *fraction = isa.mul_add(sum, inverse, *fraction));
                store(sums, &mut terms[term * term_stride + start..]);
            }
            store(fractions, &mut terms[self.groups.len() * term_stride + start..]);
        }
    }
}

/// Rounds the values to the start of `to`.
#[inline(always)]
fn store(values: [f64; CHUNK], to: &mut [i64]) {
    update(to, &values, |_, value| rounded(value + ROUNDER));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_the_longest_with_a_product_below_two_to_the_48() {
        let groups = |last| Decoder::of(&[4096, 4096, 4096, last]).groups.len();
        assert_eq!([4095, 4096].map(groups), [1, 2]);
    }

    #[test]
    fn announces_the_terms_that_it_decodes() {
        for (moduli, terms) in [(&[7][..], 1), (&[7, 5], 2)] {
            let decoder = Decoder::of(moduli);
            assert_eq!((decoder.terms().len(), decoder.term_count()), (terms, terms));
        }
    }
}
