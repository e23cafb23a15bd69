//! The libraries' errors, as Python's exceptions.

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use thincount::ErrorKind;

pyo3::create_exception!(
    thincount,
    LimitError,
    PyValueError,
    "The input is sound, but over one of thincount's fixed limits."
);

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// An exception that is yet to be raised. Making one needs no GIL.
pub(crate) struct Error(PyErr);

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self(PyValueError::new_err(message.into()))
    }
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<thincount::Error> for Error {
    fn from(error: thincount::Error) -> Self {
        let message = as_keywords(&error.to_string());
        Self(match error.kind() {
            ErrorKind::Invalid => PyValueError::new_err(message),
            ErrorKind::Io => PyOSError::new_err(message),
            ErrorKind::Limit => LimitError::new_err(message),
            ErrorKind::Memory => PyMemoryError::new_err(message),
            _ => PyRuntimeError::new_err(message),
        })
    }
}

macro_rules! by_way_of_thincount {
    ($($error:ty),*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                thincount::Error::from(error).into()
            }
        }
    )*};
}

by_way_of_thincount!(tc_subgraph::Error, tc_subgraph::RunError, thincount::formats::Error);

impl From<tc_matmul::Error> for Error {
    fn from(error: tc_matmul::Error) -> Self {
        Self(match error {
            tc_matmul::Error::OutOfMemory => PyMemoryError::new_err(error.to_string()),
            tc_matmul::Error::TooLarge => LimitError::new_err(error.to_string()),
            _ => PyValueError::new_err(error.to_string()),
        })
    }
}

/// The message, with each option that it gives in backticks spelt for Python: `header: true` becomes `header=True`.
fn as_keywords(message: &str) -> String {
    let renamed = [("`vertex_label", "`node_label"), ("`weighted", "`weight")];
    let message =
        renamed.iter().fold(message.to_owned(), |text, (field, keyword)| text.replace(field, keyword));
    let respell =
        |(position, piece): (usize, &str)| match piece.split_once(": ").filter(|_| position % 2 == 1) {
            Some((name, "true")) => format!("{name}=True"),
            Some((name, "false")) => format!("{name}=False"),
            Some((name, value)) if value.starts_with('"') || value.parse::<u32>().is_ok() => {
                format!("{name}={value}")
            }
            Some((name, value)) => format!("{name}={value:?}"),
            None => piece.into(),
        };
    message.split('`').enumerate().map(respell).collect::<Vec<_>>().join("`")
}
