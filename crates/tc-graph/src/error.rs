//! Why a graph could not be built, or a count not made.

/// Why a graph could not be built, or a count not made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An edge names a vertex that the graph does not have.
    #[error("an edge ends at vertex {vertex}, but there are only {vertices} vertices")]
    NoSuchVertex {
        /// The end of the edge.
        vertex: u32,
        /// The number of vertices.
        vertices: usize,
    },
    /// The options have no meaning together, or none for this pattern and host.
    #[error("{0}")]
    Question(String),
    /// An adjacency matrix is not square.
    #[error("an adjacency matrix must be square, not {rows} × {columns}")]
    #[non_exhaustive]
    NotSquare {
        /// Its height.
        rows: usize,
        /// Its width.
        columns: usize,
    },
    /// A generator's name or arguments are wrong.
    #[error("{0}")]
    Generator(String),
    /// A label or a weight is missing, malformed, or of nothing in the graph.
    #[error("{0}")]
    Attribute(String),
    /// A limit, a refusal or a cancelling.
    #[error(transparent)]
    Run(#[from] tc_plan::Error),
}

impl Error {
    /// Whether the input is valid, but too large.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Run(error) if error.is_limit())
    }

    /// Refuses a `value` above `limit`.
    #[doc(hidden)]
    pub fn check_limit(what: &'static str, value: f64, limit: usize) -> Result<(), Self> {
        if value <= limit as f64 {
            Ok(())
        } else {
            Err(tc_plan::Error::Limit { what, limit: limit as u64 }.into())
        }
    }
}
