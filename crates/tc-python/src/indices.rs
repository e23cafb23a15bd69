//! The two arrays of indices that a sparse matrix has.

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
