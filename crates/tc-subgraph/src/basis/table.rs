//! Exact tables of non-negative integers: machine words until one overflows, and big integers from then on.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::id::Id;
use crate::Graph;

/// The values of nodes of the top scope.
pub(super) type Tables = hashbrown::HashMap<Id, Table>;

#[derive(Clone, Debug)]
pub(super) enum Table {
    Words(Vec<u64>),
    Big(Vec<BigUint>),
}

impl Table {
    pub(super) fn zeros(length: usize) -> Self {
        Self::Words(vec![0; length])
    }

    pub(super) fn from_big(entries: Vec<BigUint>) -> Self {
        entries.iter().map(ToPrimitive::to_u64).collect::<Option<_>>().map_or(Self::Big(entries), Self::Words)
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Words(words) => words.len(),
            Self::Big(entries) => entries.len(),
        }
    }

    /// The entry, if it is held in a word.
    #[inline]
    pub(super) fn word(&self, index: usize) -> Option<u64> {
        match self {
            Self::Words(words) => Some(words[index]),
            Self::Big(entries) => entries[index].to_u64(),
        }
    }

    pub(super) fn get(&self, index: usize) -> BigUint {
        match self {
            Self::Words(words) => words[index].into(),
            Self::Big(entries) => entries[index].clone(),
        }
    }

    /// The entries at these indices.
    pub(super) fn gather(&self, indices: impl Iterator<Item = usize>) -> Self {
        match self {
            Self::Words(words) => Self::Words(indices.map(|index| words[index]).collect()),
            Self::Big(entries) => Self::Big(indices.map(|index| entries[index].clone()).collect()),
        }
    }

    /// Adds the entries of `other`, in order, to those at `indices`.
    pub(super) fn scatter(&mut self, indices: impl Iterator<Item = usize>, other: &Self) {
        for (position, index) in indices.enumerate() {
            if let Self::Words(words) = self {
                match other.word(position).and_then(|term| words[index].checked_add(term)) {
                    Some(sum) => words[index] = sum,
                    None => *self = Self::Big(words.iter().map(|&word| word.into()).collect()),
                }
            }
            if let Self::Big(entries) = self {
                entries[index] += other.get(position);
            }
        }
    }

    /// The entrywise product of one or more tables.
    pub(super) fn hadamard(tables: &[&Self]) -> Self {
        let indices = 0..tables[0].len();
        let word =
            |index| tables.iter().try_fold(1_u64, |product, table| product.checked_mul(table.word(index)?));
        indices.clone().map(word).collect::<Option<_>>().map_or_else(
            || {
                Self::Big(
                    indices
                        .map(|index| Self::product_of(tables.iter().map(|&table| (table, index))))
                        .collect(),
                )
            },
            Self::Words,
        )
    }

    /// The product of one entry of each table. Factors are gathered in a word for as long as they fit.
    pub(super) fn product_of<'a>(entries: impl Iterator<Item = (&'a Self, usize)>) -> BigUint {
        let (mut product, mut gathered) = (BigUint::from(1_u8), 1_u64);
        for (table, index) in entries {
            match table.word(index).map(|word| (word, gathered.checked_mul(word))) {
                Some((_, Some(both))) => gathered = both,
                Some((word, None)) => product *= std::mem::replace(&mut gathered, word),
                None => product *= table.get(index),
            }
        }
        product * gathered
    }

    /// At each vertex, the sum over its slots of `arcs` there times this table at the far end.
    pub(super) fn summed_over_neighbours(&self, graph: &Graph, arcs: Option<&Self>) -> Self {
        let end = |slot: usize| graph.ends()[slot] as usize;
        let words = match (self, arcs) {
            // Fewer than 2³² words cannot overflow a `u128`.
            (Self::Words(words), None) => graph
                .vertices()
                .map(|v| {
                    graph.neighbours(v).iter().map(|&u| u128::from(words[u as usize])).sum::<u128>().to_u64()
                })
                .collect(),
            (Self::Words(words), Some(Self::Words(arcs))) => graph
                .vertices()
                .map(|v| {
                    graph.slots(v).try_fold(0_u64, |sum, slot| {
                        sum.checked_add(arcs[slot].checked_mul(words[end(slot)])?)
                    })
                })
                .collect(),
            _ => None,
        };
        let term =
            |slot| Self::product_of(arcs.map(|arcs| (arcs, slot)).into_iter().chain([(self, end(slot))]));
        words.map_or_else(
            || Self::Big(graph.vertices().map(|v| graph.slots(v).map(term).sum()).collect()),
            Self::Words,
        )
    }
}
