//! The command's plots.

use std::path::{Path, PathBuf};

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use tc_cli::PlotError;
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

fn exception(error: PlotError) -> PyErr {
    let message = error.message("`plot`");
    match error {
        PlotError::NotASeries | PlotError::NotSvg(_) => PyValueError::new_err(message),
        PlotError::Unwritable(..) => PyOSError::new_err(message),
    }
}
