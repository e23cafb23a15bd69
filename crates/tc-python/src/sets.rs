//! Families of sets and functions on sets: from lists, or from files.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use thincount::formats;
use thincount::front::Task;
use thincount::{BigInt, SetFunction};

use crate::error::Result;
use crate::reading::Reading;
use crate::run::Run;

/// Sets of numbered elements, and a weight for each unless all are 1.
#[derive(FromPyObject)]
pub(crate) struct Members(Vec<Vec<u32>>, Option<Vec<BigInt>>);

impl Members {
    fn weighted(self) -> impl Iterator<Item = (Vec<u32>, BigInt)> {
        self.0.into_iter().zip(self.1.into_iter().flatten().chain(std::iter::repeat(1.into())))
    }
}

#[pyclass(frozen, module = "thincount._native")]
pub(crate) struct Family(pub(crate) Arc<thincount::Family>);

#[pymethods]
impl Family {
    #[new]
    fn new(py: Python, members: Members) -> Self {
        Self(py.detach(|| thincount::Family::from_weighted(members.weighted())).into())
    }

    #[staticmethod]
    fn read(path: PathBuf, reading: Reading, run: Run) -> Result<Self> {
        run.perform(Task::new(format!("reading {}", path.display())), move |context| {
            let file = formats::read_family(path.as_path(), &reading.options(context.control.memory())?)?;
            Ok(Self(file.family.into()))
        })
    }
}

/// The three functions of a sum over triples.
#[pyclass(frozen, module = "thincount._native")]
pub(crate) struct SetFunctions(pub(crate) Arc<[SetFunction]>);

#[pymethods]
impl SetFunctions {
    #[new]
    fn new(py: Python, functions: [Members; 3]) -> Self {
        Self(py.detach(|| functions.map(|members| SetFunction::from_sets(members.weighted()))).into())
    }

    #[staticmethod]
    fn read(paths: [PathBuf; 3], reading: Reading, run: Run) -> Result<Self> {
        run.perform(Task::new("reading"), move |context| {
            let options = reading.options(context.control.memory())?;
            Ok(Self(
                formats::read_set_functions(paths.iter().map(PathBuf::as_path), &options)?.functions.into(),
            ))
        })
    }
}
