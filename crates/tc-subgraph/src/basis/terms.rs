//! The signed sum of homomorphism counts, once those are known.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigInt;
use tc_combinatorics::Sum;
use tc_plan::Monomial;

use super::id::Id;
use super::table::Table;

/// A coefficient, times some of the sums, times a table if a vertex or edge is marked.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) coefficient: BigInt,
    pub(super) sums: Vec<usize>,
    pub(super) table: Option<Id>,
}

impl Term {
    /// The term without its table.
    pub(super) fn monomial(&self) -> Monomial {
        Monomial::new(self.coefficient.clone(), self.sums.iter().copied())
    }
}

/// One column of a breakdown: a coefficient for each of some tables.
pub(super) struct Column(BTreeMap<Id, BigInt>);

impl Column {
    pub(super) fn new(terms: &[Term], sums: &[BigInt]) -> Self {
        let mut coefficients = BTreeMap::<Id, BigInt>::new();
        for (table, term) in terms.iter().filter_map(|term| Some((term.table?, term))) {
            *coefficients.entry(table).or_default() += term.monomial().value(sums);
        }
        Self(coefficients)
    }

    /// What gives the entry for a vertex or slot. A table that is not there counts as zero.
    pub(super) fn on<'a>(&'a self, table: impl Fn(Id) -> Option<&'a Table>) -> impl Fn(usize) -> BigInt {
        let scaled = self.0.iter().filter_map(|(&id, coefficient)| {
            Some((table(id)?, coefficient, i64::try_from(coefficient).ok()))
        });
        let scaled = scaled.collect_vec();
        move |index| {
            let (mut small, mut large) = (Sum::default(), BigInt::ZERO);
            for &(table, coefficient, word) in &scaled {
                match word.zip(table.wide(index)) {
                    Some((coefficient, entry)) => small.add_product(entry, coefficient),
                    None => large += coefficient * table.get(index),
                }
            }
            small.total() + large
        }
    }
}
