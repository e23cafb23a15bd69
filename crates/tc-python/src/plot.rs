//! The command's plots.

use std::path::{Path, PathBuf};

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use thincount::BigInt;
use thincount::work::Schema;

/// Fails now, and not after the counting, if no plot can be written there.
#[pyfunction]
pub(crate) fn check_plot(path: PathBuf) -> PyResult<()> {
    tc_cli::plot(&path, None).map_err(exception)
}

pub(crate) fn draw(path: &Path, schema: &Schema, totals: &[BigInt]) -> PyResult<()> {
    tc_cli::plot(path, Some((schema, totals))).map_err(exception)
}

/// A message that starts with the flag is about its use, and any other is about the file.
fn exception(message: String) -> PyErr {
    match message.strip_prefix("--plot") {
        Some(rest) => PyValueError::new_err(format!("`plot`{rest}")),
        None => PyOSError::new_err(message),
    }
}
