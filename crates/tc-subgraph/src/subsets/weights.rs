//! The weights of a small host, as a table for the [walks](super::walks).

use num_bigint::BigInt;
use num_integer::Integer;
use tc_plan::Error;

use super::bounds::covering;
use super::walks::{MODULI, WEIGHTED_BITS, WEIGHTED_SPAN};
use crate::Graph;

/// For each vertex, the weight of a step to it from each other one.
pub(super) struct StepWeights {
    rows: Vec<Vec<BigInt>>,
    /// None is over two to this power.
    bits: u64,
}

impl StepWeights {
    /// `None` if the graph has no weights. A step from one of the `vertices` to another goes along the graph's `arc`, or
    /// along none, and then weighs 1.
    pub(super) fn of(
        graph: &Graph,
        vertices: usize,
        arc: impl Fn(usize, usize) -> Option<[usize; 2]>,
    ) -> Option<Self> {
        let weight = |[u, v]: [usize; 2]| graph.units(u as u32, v as u32).cloned().unwrap_or_default();
        let row = |head| (0..vertices).map(|tail| arc(tail, head).map_or(1.into(), weight)).collect();
        graph.weights().map(|weights| Self { rows: (0..vertices).map(row).collect(), bits: weights.bits() })
    }

    pub(super) fn residues(&self, modulus: u64) -> Box<[[u32; 64]; 64]> {
        let (mut residues, modulus) = (Box::new([[0; 64]; 64]), BigInt::from(modulus));
        for (residues, row) in residues.iter_mut().zip(&self.rows) {
            for (residue, weight) in residues.iter_mut().zip(row) {
                *residue = weight.mod_floor(&modulus).iter_u32_digits().next().unwrap_or(0);
            }
        }
        residues
    }
}

/// The moduli for the total weight of at most 2^`bits` copies, with at most so many `edges` each.
pub(super) fn moduli(weights: Option<&StepWeights>, bits: f64, edges: usize) -> Result<Vec<u64>, Error> {
    let Some(weights) = weights else { return covering(bits, MODULI) };
    let primes = tc_matmul::primes_below(1 << WEIGHTED_BITS)
        .take_while(|prime| (1 << WEIGHTED_BITS) - prime < WEIGHTED_SPAN);
    covering(checked(bits + (weights.bits * edges as u64) as f64)?, primes)
}

/// Refuses a count of more bits than there are moduli for.
pub(super) fn checked(bits: f64) -> Result<f64, Error> {
    const MOST: u64 = 80_000;
    match bits <= MOST as f64 {
        true => Ok(bits),
        false => {
            Err(Error::Limit { what: "the number of bits in a weighted count by `subsets`", limit: MOST })
        }
    }
}
