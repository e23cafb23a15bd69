//! Why a plot is not drawn.

use std::path::PathBuf;

use crate::failure::Failure;

/// Why a plot is not drawn.
#[derive(Debug)]
pub enum PlotError {
    /// There is only one count.
    NotASeries,
    /// The file's name does not end in `.svg`.
    NotSvg(PathBuf),
    /// The file cannot be written, for this reason.
    Unwritable(PathBuf, String),
}

impl PlotError {
    /// What to tell a user who asked for the plot with `option`.
    pub fn message(&self, option: &str) -> String {
        match self {
            Self::NotASeries => format!("{option} draws several counts, so it needs a range or a list"),
            Self::NotSvg(path) => format!("{option} writes SVG, so {} must end in .svg", path.display()),
            Self::Unwritable(path, reason) => format!("cannot write {}: {reason}", path.display()),
        }
    }
}

impl From<PlotError> for Failure {
    fn from(error: PlotError) -> Self {
        Self::invalid(error.message("--plot"))
    }
}
