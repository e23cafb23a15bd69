//! The native half of the Python package, `thincount._native`.
//!
//! The half in `python/` turns a user's objects into numbered vertices and integers, and the answers back. This half
//! hands those to the `thincount` library, and waits for it without the GIL (`run`). `_native.pyi` has the types.
#![cfg(feature = "bindings")]

mod answer;
mod census;
mod error;
mod graph;
mod indices;
mod matmul;
mod plot;
mod pool;
mod question;
mod reading;
mod run;
mod sets;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;
    use thincount::front;

    #[pymodule_export]
    use crate::census::Census;
    #[pymodule_export]
    use crate::error::LimitError;
    #[pymodule_export]
    use crate::graph::{Graph, names_file, read_graphs};
    #[pymodule_export]
    use crate::matmul::{multiply_arrays, multiply_lists};
    #[pymodule_export]
    use crate::plot::check_plot;
    #[pymodule_export]
    use crate::question::Question;
    #[pymodule_export]
    use crate::sets::{Family, SetFunctions};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `thincount` command, and returns its exit status.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| tc_cli::main(arguments))
    }

    #[pyfunction]
    fn parse_size(text: &str) -> PyResult<u64> {
        front::parse_size(text).map_err(|expected| PyValueError::new_err(format!("{expected}, not {text:?}")))
    }

    #[pyfunction]
    fn parse_seconds(text: &str) -> PyResult<f64> {
        let time = front::parse_duration(text).map(|time| time.as_secs_f64());
        time.map_err(|expected| PyValueError::new_err(format!("{expected}, not {text:?}")))
    }
}
