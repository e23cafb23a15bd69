//! Integers on their way to Python.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use thincount::BigInt;

/// Most counts fit a word, and those convert many times faster.
pub(crate) enum Number {
    Small(i64),
    Large(Box<BigInt>),
}

pub(crate) fn numbers(counts: impl IntoIterator<Item = BigInt>) -> Vec<Number> {
    let number =
        |count: BigInt| i64::try_from(&count).map_or_else(|_| Number::Large(count.into()), Number::Small);
    counts.into_iter().map(number).collect()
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
