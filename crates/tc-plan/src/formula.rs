//! What turns the stages' tallies into the answer.
//!
//! It is data and not code, so that the tallies of a run's shards can be put together without the input, by any
//! later release. A formula is a list of instructions for a stack of tallies, and leaves one: the answer.

use std::sync::Arc;

use ndarray::{Array1, Array2};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use crate::tally::{Tally, add_tallies};
use crate::{Error, divide_exactly, solve};

/// A cheap step from one tally to another. Every division is checked to leave nothing over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// Multiplies each entry by this.
    Multiply(#[cfg_attr(feature = "serde", serde(with = "crate::decimal"))] BigInt),
    /// Divides each entry by this.
    Divide(#[cfg_attr(feature = "serde", serde(with = "crate::decimal"))] BigInt),
    /// Gives one entry for each of these polynomials in the entries.
    Evaluate(Vec<Vec<Monomial>>),
    /// Gives the x with `matrix · x = tally`. The matrix is square, and listed row by row.
    Solve(#[cfg_attr(feature = "serde", serde(with = "crate::decimal::list"))] Vec<BigInt>),
    /// Adds zeros at the end, up to this length.
    Pad(usize),
    /// Changes nothing, and fails if an entry is negative.
    ExpectCounts,
    /// Replaces each entry by its least residue, from 0, modulo this.
    Reduce(#[cfg_attr(feature = "serde", serde(with = "crate::decimal"))] BigInt),
}

/// A coefficient times some entries of a tally.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Monomial(#[cfg_attr(feature = "serde", serde(with = "crate::decimal"))] BigInt, Vec<usize>);

impl Monomial {
    /// `coefficient` times the entries at these `positions`, which may repeat.
    pub fn new(coefficient: impl Into<BigInt>, positions: impl IntoIterator<Item = usize>) -> Self {
        Self(coefficient.into(), positions.into_iter().collect())
    }

    /// Its value on a tally, whose missing entries are zero.
    pub fn value(&self, tally: &[BigInt]) -> BigInt {
        self.1.iter().fold(self.0.clone(), |product, &i| product * tally.get(i).unwrap_or(&BigInt::ZERO))
    }
}

impl Step {
    fn apply(&self, mut tally: Tally) -> Result<Tally, Error> {
        match self {
            Self::Multiply(factor) => tally.iter_mut().for_each(|entry| *entry *= factor),
            Self::Divide(divisor) => return divided(tally, divisor),
            Self::Reduce(modulus) if !modulus.is_positive() => return Err(malformed("no positive modulus")),
            Self::Reduce(modulus) => tally.iter_mut().for_each(|entry| *entry = entry.mod_floor(modulus)),
            Self::Evaluate(polynomials) => {
                let value = |terms: &Vec<Monomial>| terms.iter().map(|term| term.value(&tally)).sum();
                return Ok(polynomials.iter().map(value).collect());
            }
            Self::Solve(entries) => {
                let side = entries.len().isqrt();
                let matrix = Array2::from_shape_vec((side, side), entries.clone());
                let matrix = matrix.map_err(|_| malformed("a matrix that is not square"))?;
                let solution = solve(matrix.view(), Array1::from(Self::Pad(side).apply(tally)?).view())?;
                return divided(solution.numerators, &solution.denominator);
            }
            Self::Pad(length) => {
                let missing = length.saturating_sub(tally.len());
                tally.try_reserve_exact(missing).map_err(|_| Error::Allocation)?;
                tally.resize(tally.len() + missing, BigInt::ZERO);
            }
            Self::ExpectCounts => {
                if let Some(negative) = tally.iter().find(|entry| entry.is_negative()) {
                    return Err(Error::Internal(format!("a count came out as {negative}")));
                }
            }
        }
        Ok(tally)
    }
}

fn divided(tally: Tally, divisor: &BigInt) -> Result<Tally, Error> {
    tally.into_iter().map(|entry| divide_exactly(&entry, divisor)).collect()
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
pub(crate) enum Instruction {
    /// Pushes the next stage's tally.
    Stage,
    /// Replaces so many tallies by their sum.
    Add(usize),
    /// Replaces a tally for each of these moduli by the one nearest zero that is congruent to them all.
    Reconstruct(#[cfg_attr(feature = "serde", serde(with = "crate::decimal::list"))] Vec<u64>),
    /// Changes the top tally. The plans for a sum's residues all share their steps.
    Apply(Arc<Step>),
}

/// The answer, from one tally for each stage.
pub(crate) fn evaluate(formula: &[Instruction], stages: Vec<Tally>) -> Result<Tally, Error> {
    let (mut stages, mut stack) = (stages.into_iter(), Vec::new());
    for instruction in formula {
        let mut pop = |count: usize| match stack.len().checked_sub(count) {
            Some(rest) => Ok(stack.split_off(rest)),
            None => Err(malformed("too few tallies")),
        };
        let sum = |tallies: Vec<Tally>| tallies.into_iter().fold(Tally::new(), add_tallies);
        let top = match instruction {
            Instruction::Stage => stages.next().ok_or_else(|| malformed("too few stages"))?,
            Instruction::Add(count) => sum(pop(*count)?),
            Instruction::Reconstruct(moduli) => reconstruct(&pop(moduli.len())?, moduli)?,
            Instruction::Apply(step) => step.apply(sum(pop(1)?))?,
        };
        stack.push(top);
    }
    stack.pop().filter(|_| stack.is_empty() && stages.len() == 0).ok_or_else(|| malformed("no single answer"))
}

fn reconstruct(tallies: &[Tally], moduli: &[u64]) -> Result<Tally, Error> {
    let entry = |index: usize| {
        let residue = |(tally, &modulus): (&Tally, &u64)| {
            let rest = tally.get(index).filter(|_| modulus > 0).map(|value| value.mod_floor(&modulus.into()));
            rest.and_then(|rest| rest.iter_u64_digits().next()).unwrap_or(0)
        };
        let residues: Vec<u64> = tallies.iter().zip(moduli).map(residue).collect();
        tc_matmul::crt_signed(&residues, moduli).map_err(|error| Error::Invalid(error.to_string()))
    };
    (0..tallies.iter().map(Vec::len).max().unwrap_or(0)).map(entry).collect()
}

fn malformed(fault: &str) -> Error {
    Error::Invalid(format!("the plan's formula has {fault}"))
}
