//! Numbers on their way to Python.

use numpy::IntoPyArray;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use thincount::BigInt;
use thincount::work::{Per, Rows, Schema};

use crate::error::Result;

/// The numbers of each section. A census has one section: its totals, or its table row by row.
pub(crate) enum Answer {
    Lists(Vec<Vec<Number>>),
    /// A table that becomes a NumPy array without a copy.
    Words(Vec<i64>),
}

impl Answer {
    pub(crate) fn new(schema: &Schema, sections: Vec<Vec<BigInt>>) -> Result<Self> {
        let Rows::Census(rows) = &schema.rows else {
            return Ok(Self::Lists(sections.into_iter().map(numbers).collect()));
        };
        if rows.census.scope.per == Per::Host {
            return Ok(Self::Lists(vec![numbers(rows.census.totals(sections)?)]));
        }
        let table = rows.census.table(sections, schema.row_count(), rows.digits)?;
        let words = table.to_u64s().filter(|words| words.iter().all(|&word| i64::try_from(word).is_ok()));
        Ok(match words {
            Some(words) => Self::Words(words.into_iter().map(u64::cast_signed).collect()),
            None => Self::Lists(vec![numbers((0..table.rows()).flat_map(|row| table.row(row)))]),
        })
    }
}

impl<'py> IntoPyObject<'py> for Answer {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Lists(sections) => sections.into_bound_py_any(py),
            Self::Words(words) => [words.into_pyarray(py)].into_bound_py_any(py),
        }
    }
}

/// Most counts fit a word, and those convert many times faster.
pub(crate) enum Number {
    Small(i64),
    Large(Box<BigInt>),
}

pub(crate) fn numbers(counts: impl IntoIterator<Item = impl Into<BigInt>>) -> Vec<Number> {
    let number =
        |count: BigInt| i64::try_from(&count).map_or_else(|_| Number::Large(count.into()), Number::Small);
    counts.into_iter().map(Into::into).map(number).collect()
}

impl<'py> IntoPyObject<'py> for Number {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Small(number) => number.into_bound_py_any(py),
            Self::Large(number) => (*number).into_bound_py_any(py),
        }
    }
}
