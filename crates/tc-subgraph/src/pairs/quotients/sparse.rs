//! Sparse matrices on the host's vertices, and the machine integers that they hold.

use std::sync::OnceLock;

use itertools::Itertools;
use num_traits::{WrappingAdd, WrappingMul};

/// A signed machine integer.
pub(super) trait Word:
    Copy + Default + Eq + Into<i128> + WrappingAdd + WrappingMul + Send + Sync + 'static
{
    /// The one that is congruent to this `value`.
    fn wrapped(value: i128) -> Self;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Word for $word {
            fn wrapped(value: i128) -> Self {
                value as Self
            }
        }
    )*};
}

words!(i32, i64, i128);

/// A matrix by its rows, whose ends ascend.
pub(super) struct Sparse<T> {
    starts: Vec<u32>,
    pub(super) ends: Vec<u32>,
    /// Empty if they are all 1.
    pub(super) values: Vec<T>,
    columns: OnceLock<Box<Columns<T>>>,
}

/// A matrix by its columns.
pub(super) struct Columns<T> {
    pub(super) transpose: Sparse<T>,
    /// Those that have an entry. In this order, the end of a loop over one is easy to predict.
    pub(super) by_length: Vec<u32>,
}

impl<T> Default for Sparse<T> {
    fn default() -> Self {
        Self { starts: vec![0], ends: Vec::new(), values: Vec::new(), columns: OnceLock::new() }
    }
}

impl<T: Word> Sparse<T> {
    /// Makes a row of the entries since the last.
    pub(super) fn end_row(&mut self) {
        self.starts.push(self.ends.len() as u32);
    }

    pub(super) fn vertices(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    #[inline(always)]
    pub(super) fn row(&self, vertex: u32) -> (&[u32], &[T]) {
        let entries = self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize;
        (&self.ends[entries.clone()], self.values.get(entries).unwrap_or_default())
    }

    pub(super) fn wrapped<W: Word>(&self) -> Sparse<W> {
        let values = self.values.iter().map(|&value| W::wrapped(value.into())).collect();
        Sparse { starts: self.starts.clone(), ends: self.ends.clone(), values, columns: OnceLock::new() }
    }

    /// They are made when they are first needed.
    pub(super) fn columns(&self) -> &Columns<T> {
        self.columns.get_or_init(|| {
            let mut starts = vec![0; self.starts.len()];
            self.ends.iter().for_each(|&end| starts[end as usize] += 1);
            (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
            // Each row is filled from its end, which leaves its start.
            let (mut ends, mut values) = (self.ends.clone(), self.values.clone());
            for vertex in (0..self.vertices()).rev() {
                let row = self.row(vertex);
                for (entry, &end) in row.0.iter().enumerate() {
                    starts[end as usize] -= 1;
                    let place = starts[end as usize] as usize;
                    ends[place] = vertex;
                    if let Some(&value) = row.1.get(entry) {
                        values[place] = value;
                    }
                }
            }
            let transpose = Self { starts, ends, values, columns: OnceLock::new() };
            let length = |&vertex: &u32| transpose.row(vertex).0.len();
            let by_length =
                (0..self.vertices()).filter(|vertex| length(vertex) > 0).sorted_by_key(length).collect();
            Box::new(Columns { transpose, by_length })
        })
    }
}
