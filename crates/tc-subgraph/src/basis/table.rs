//! Exact tables of integers: one machine word for each entry until that overflows, then two, and then big integers.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::id::Id;
use crate::Graph;

/// The values of nodes of the top scope.
pub(super) type Tables = hashbrown::HashMap<Id, Table>;

#[derive(Clone, Debug)]
pub(super) enum Table {
    Words(Vec<i64>),
    Wide(Vec<i128>),
    Big(Vec<BigInt>),
}

impl Table {
    pub(super) fn zeros(length: usize) -> Self {
        Self::Words(vec![0; length])
    }

    pub(super) fn from_big(entries: Vec<BigInt>) -> Self {
        Self::from_fn(entries.len(), |index| entries[index].to_i128(), |index| entries[index].clone())
    }

    pub(super) fn from_wide(entries: &[i128]) -> Self {
        Self::from_fn(entries.len(), |index| Some(entries[index]), |index| entries[index].into())
    }

    /// Each entry is what `wide` gives for its index, or if that overflows, what `big` does.
    #[inline]
    pub(super) fn from_fn(
        length: usize,
        wide: impl Fn(usize) -> Option<i128>,
        big: impl Fn(usize) -> BigInt,
    ) -> Self {
        let mut words = Vec::with_capacity(length);
        words.extend((0..length).map_while(|index| wide(index)?.to_i64()));
        if words.len() == length {
            return Self::Words(words);
        }
        let mut entries: Vec<i128> = words.into_iter().map(Into::into).collect();
        entries.extend((entries.len()..length).map_while(&wide));
        if entries.len() == length {
            return Self::Wide(entries);
        }
        Self::Big((0..length).map(|index| wide(index).map_or_else(|| big(index), Into::into)).collect())
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Words(words) => words.len(),
            Self::Wide(entries) => entries.len(),
            Self::Big(entries) => entries.len(),
        }
    }

    /// Every entry is below two to this power, in absolute value.
    pub(super) fn bits(&self) -> u64 {
        let bits = |joined: u128| u64::from(u128::BITS - joined.leading_zeros());
        match self {
            Self::Words(words) => bits(words.iter().fold(0, |all, word| all | word.unsigned_abs()).into()),
            Self::Wide(entries) => bits(entries.iter().fold(0, |all, entry| all | entry.unsigned_abs())),
            Self::Big(entries) => entries.iter().map(BigInt::bits).max().unwrap_or(0),
        }
    }

    /// Whether it has a negative entry.
    pub(super) fn is_signed(&self) -> bool {
        match self {
            Self::Words(words) => words.iter().any(Signed::is_negative),
            Self::Wide(entries) => entries.iter().any(Signed::is_negative),
            Self::Big(entries) => entries.iter().any(Signed::is_negative),
        }
    }

    /// The entry, if it fits.
    #[inline(always)]
    pub(super) fn wide(&self, index: usize) -> Option<i128> {
        match self {
            Self::Words(words) => Some(words[index].into()),
            Self::Wide(entries) => Some(entries[index]),
            Self::Big(entries) => entries[index].to_i128(),
        }
    }

    pub(super) fn get(&self, index: usize) -> BigInt {
        match self {
            Self::Words(words) => words[index].into(),
            Self::Wide(entries) => entries[index].into(),
            Self::Big(entries) => entries[index].clone(),
        }
    }

    /// Sets an entry, and widens all others if it needs that.
    pub(super) fn set(&mut self, index: usize, value: &BigInt) {
        match (&mut *self, value.to_i128()) {
            (Self::Big(entries), _) => entries[index].clone_from(value),
            (_, Some(value)) => self.set_wide(index, value),
            (_, None) => {
                *self = Self::Big((0..self.len()).map(|index| self.get(index)).collect());
                self.set(index, value);
            }
        }
    }

    #[inline]
    fn set_wide(&mut self, index: usize, value: i128) {
        match (&mut *self, value.to_i64()) {
            (Self::Words(words), Some(word)) => words[index] = word,
            (Self::Words(words), None) => {
                *self = Self::Wide(words.iter().map(|&word| word.into()).collect());
                self.set_wide(index, value);
            }
            (Self::Wide(entries), _) => entries[index] = value,
            (Self::Big(entries), _) => entries[index] = value.into(),
        }
    }

    /// The entries at these indices.
    pub(super) fn gather(&self, indices: impl Iterator<Item = usize>) -> Self {
        match self {
            Self::Words(words) => Self::Words(indices.map(|index| words[index]).collect()),
            Self::Wide(entries) => Self::Wide(indices.map(|index| entries[index]).collect()),
            Self::Big(entries) => Self::Big(indices.map(|index| entries[index].clone()).collect()),
        }
    }

    /// Adds the entries of `other`, in order, to those at `indices`.
    pub(super) fn scatter(&mut self, indices: impl Iterator<Item = usize>, other: &Self) {
        for (position, index) in indices.enumerate() {
            match self.wide(index).zip(other.wide(position)).and_then(|(own, term)| own.checked_add(term)) {
                Some(sum) => self.set_wide(index, sum),
                None => self.set(index, &(self.get(index) + other.get(position))),
            }
        }
    }

    /// The entrywise product of one or more tables.
    pub(super) fn hadamard(tables: &[&Self]) -> Self {
        let entries = |index| tables.iter().map(move |&table| (table, index));
        Self::from_fn(
            tables[0].len(),
            |index| Self::wide_product_of(entries(index)),
            |index| Self::product_of(entries(index)),
        )
    }

    /// The product of one entry of each table, if it fits.
    #[inline(always)]
    pub(super) fn wide_product_of<'a>(mut entries: impl Iterator<Item = (&'a Self, usize)>) -> Option<i128> {
        entries.try_fold(1, |product, (table, index)| times(product, table.wide(index)?))
    }

    /// The product of one entry of each table. Factors are gathered in two words for as long as they fit.
    pub(super) fn product_of<'a>(entries: impl Iterator<Item = (&'a Self, usize)>) -> BigInt {
        let (mut product, mut gathered) = (BigInt::from(1), 1);
        for (table, index) in entries {
            match table.wide(index).map(|entry| (entry, times(gathered, entry))) {
                Some((_, Some(both))) => gathered = both,
                Some((entry, None)) => product *= std::mem::replace(&mut gathered, entry),
                None => product *= table.get(index),
            }
        }
        product * gathered
    }

    /// At each vertex, the sum over its slots of `arcs` there times this table at the far end.
    pub(super) fn summed_over_neighbours(&self, graph: &Graph, arcs: Option<&Self>) -> Self {
        let slots = |vertex: usize| graph.slots(vertex as u32);
        let factors = |slot: usize| {
            [(self, graph.ends()[slot] as usize)].into_iter().chain(arcs.map(|arcs| (arcs, slot)))
        };
        let wide = |vertex: usize| {
            let ends = graph.ends()[slots(vertex)].iter().map(|&end| end as usize);
            match (self, arcs) {
                // Fewer than 2³² words cannot overflow.
                (Self::Words(words), None) => Some(ends.map(|end| i128::from(words[end])).sum()),
                (Self::Words(words), Some(Self::Words(arcs))) => {
                    ends.zip(&arcs[slots(vertex)]).try_fold(0_i128, |sum, (end, &arc)| {
                        sum.checked_add(i128::from(words[end]) * i128::from(arc))
                    })
                }
                _ => slots(vertex)
                    .try_fold(0_i128, |sum, slot| sum.checked_add(Self::wide_product_of(factors(slot))?)),
            }
        };
        Self::from_fn(graph.vertex_count(), wide, |vertex| {
            slots(vertex).map(|slot| Self::product_of(factors(slot))).sum()
        })
    }
}

/// The product, if it fits. That of two words always does, and takes one instruction.
#[inline(always)]
fn times(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}
