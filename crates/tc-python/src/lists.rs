//! The two arrays of a compressed sparse matrix: where each row starts, and the columns of its entries.

use numpy::{PyReadonlyArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;

/// One of those arrays, aligned, and seen as unsigned.
#[derive(FromPyObject)]
pub(crate) enum Indices<'py> {
    Narrow(PyReadonlyArray1<'py, u32>),
    Wide(PyReadonlyArray1<'py, u64>),
}

impl Indices<'_> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Narrow(indices) => indices.len(),
            Self::Wide(indices) => indices.len(),
        }
    }

    /// An index that does not fit becomes `u32::MAX`, which no graph takes either.
    pub(crate) fn to_vec(&self) -> Vec<u32> {
        let narrowed = |&index: &u64| u32::try_from(index).unwrap_or(u32::MAX);
        match self {
            Self::Narrow(indices) => indices.as_array().to_vec(),
            Self::Wide(indices) => match indices.as_slice() {
                Ok(indices) => indices.iter().map(narrowed).collect(),
                Err(_) => indices.as_array().iter().map(narrowed).collect(),
            },
        }
    }
}

/// The same lists without the diagonal, unless they have none or are malformed.
pub(crate) fn without_loops(starts: &[u32], ends: &[u32]) -> Option<(Vec<u32>, Vec<u32>)> {
    let (mut new_starts, mut kept) = (vec![0], Vec::with_capacity(ends.len()));
    for (row, bounds) in (0..).zip(starts.windows(2)) {
        kept.extend(ends.get(bounds[0] as usize..bounds[1] as usize)?.iter().filter(|&&end| end != row));
        new_starts.push(kept.len() as u32);
    }
    let is_whole = starts.first() == Some(&0) && *starts.last()? as usize == ends.len();
    (is_whole && kept.len() < ends.len()).then_some((new_starts, kept))
}
