//! Numbers on their way to Python.

use itertools::Itertools;
use numpy::IntoPyArray;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use thincount::work::{Per, Rows, Schema, Subject};
use thincount::{BigInt, Control};

use crate::error::{Error, Result};

/// The numbers of each section. A census has one section: its totals, or its table row by row.
pub(crate) enum Answer {
    Lists(Vec<Vec<Number>>),
    /// A table that becomes a NumPy array without a copy.
    Words(Vec<i64>),
    /// The pairs of ends whose numbers are not zero.
    Pairs(Vec<Vec<(u32, u32, Number)>>),
}

impl Answer {
    pub(crate) fn new(schema: &Schema, sections: Vec<Vec<BigInt>>) -> Result<Self> {
        if let Rows::Pairs(pairs) = &schema.rows {
            let rows = |counts: Vec<BigInt>| {
                let kept = pairs.iter().zip(counts).filter(|(_, count)| count.bits() > 0);
                kept.map(|(&(u, v), count)| (u, v, count.into())).collect()
            };
            return Ok(Self::Pairs(sections.into_iter().map(rows).collect()));
        }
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

    /// Counts the paths between all pairs, and keeps only those that have any. A sum goes into the first section.
    pub(crate) fn of_pairs(subject: &Subject, control: &Control) -> Result<Self> {
        /// What a pair takes, here and in Python's dict.
        const PAIR_BYTES: f64 = 320.0;
        let Subject::Copies { patterns, .. } = subject else { return Ok(Self::Pairs(Vec::new())) };
        let (mut sections, mut bytes) = (patterns.iter().map(|_| Vec::new()).collect_vec(), 0.0);
        let places = subject.places();
        subject.for_each_pair(control, |section, (u, v), count| {
            let section = section.unwrap_or(0);
            sections[section].push((u, v, count.units(places.get(section).copied().unwrap_or(0)).into()));
            bytes += PAIR_BYTES;
            control.allow(bytes).map_err(Error::from)
        })?;
        Ok(Self::Pairs(sections))
    }
}

impl<'py> IntoPyObject<'py> for Answer {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Lists(sections) => sections.into_bound_py_any(py),
            Self::Pairs(sections) => sections.into_bound_py_any(py),
            Self::Words(words) => [words.into_pyarray(py)].into_bound_py_any(py),
        }
    }
}

/// Most counts fit a word, and those convert many times faster.
pub(crate) enum Number {
    Small(i64),
    Large(Box<BigInt>),
}

impl From<BigInt> for Number {
    fn from(count: BigInt) -> Self {
        i64::try_from(&count).map_or_else(|_| Self::Large(count.into()), Self::Small)
    }
}

pub(crate) fn numbers(counts: impl IntoIterator<Item = impl Into<BigInt>>) -> Vec<Number> {
    counts.into_iter().map(|count| count.into().into()).collect()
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
