//! The one error type.

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a question got no answer. It displays as one line that names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input, the question or the stored work is at fault, or could be read in two ways.
    Invalid,
    /// A file could not be read or written.
    Io,
    /// The input is sound, but over a limit other than that of [`Control::memory`](crate::Control::memory).
    Limit,
    /// It is over that one.
    Memory,
    /// [`Control::cancel`](crate::Control::cancel) was called.
    Cancelled,
    /// Something that is proven to hold did not. No answer is given rather than a doubtful one.
    Internal,
}

impl Error {
    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn io(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Io, message)
    }

    pub(crate) fn advise(self, advice: &str) -> Self {
        Self::new(self.kind, format!("{} ({advice})", self.message))
    }
}

impl From<tc_plan::Error> for Error {
    fn from(error: tc_plan::Error) -> Self {
        let kind = match error {
            tc_plan::Error::Memory { .. }
            | tc_plan::Error::Width { .. }
            | tc_plan::Error::Outgrown { .. }
            | tc_plan::Error::Allocation => ErrorKind::Memory,
            tc_plan::Error::Internal(_) => ErrorKind::Internal,
            tc_plan::Error::Cancelled => ErrorKind::Cancelled,
            _ if error.is_limit() => ErrorKind::Limit,
            _ => ErrorKind::Invalid,
        };
        Self::new(kind, error.to_string())
    }
}

impl From<tc_subgraph::Error> for Error {
    fn from(error: tc_subgraph::Error) -> Self {
        match error {
            tc_subgraph::Error::Run(error) => error.into(),
            _ => Self::invalid(error.to_string()),
        }
    }
}

impl From<tc_formats::Error> for Error {
    fn from(error: tc_formats::Error) -> Self {
        let kind = match error.kind() {
            tc_formats::ErrorKind::Io => ErrorKind::Io,
            tc_formats::ErrorKind::Memory => ErrorKind::Memory,
            _ if error.is_limit() => ErrorKind::Limit,
            _ => ErrorKind::Invalid,
        };
        Self::new(kind, error.naming_options().to_string())
    }
}
