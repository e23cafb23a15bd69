//! Why a run ends without its whole answer, and the exit status that says so.

use thincount::ErrorKind;

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug, PartialEq)]
pub(crate) enum Failure {
    /// Bad input or usage, or an answer that cannot be written.
    Invalid(String),
    /// The input is sound, but over a fixed limit or the time limit.
    Limit(String),
    /// It is over the memory limit.
    Memory(String),
    /// A check of exactness has failed, which is a fault of the program.
    Internal(String),
    /// Ctrl-C.
    Interrupted,
    /// The reader of standard output has gone. As with `| head`, that is no fault.
    Unread,
}

impl Failure {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub(crate) fn no_thread(cause: &dyn std::error::Error) -> Self {
        Self::Limit(format!("cannot start a thread, as the system is at a limit: {cause}"))
    }

    pub(crate) fn status(&self) -> u8 {
        match self {
            Self::Unread => 0,
            Self::Internal(_) => 1,
            Self::Invalid(_) => 2,
            Self::Limit(_) | Self::Memory(_) => 3,
            Self::Interrupted => 130,
        }
    }

    pub(crate) fn message(&self) -> Option<&str> {
        match self {
            Self::Invalid(message)
            | Self::Limit(message)
            | Self::Memory(message)
            | Self::Internal(message) => Some(message),
            Self::Interrupted => Some("interrupted"),
            Self::Unread => None,
        }
    }

    /// Adds advice to a complaint about the input.
    pub(crate) fn advise(self, advice: &str) -> Self {
        match self {
            Self::Invalid(message) => Self::Invalid(format!("{message} ({advice})")),
            other => other,
        }
    }
}

impl From<thincount::Error> for Failure {
    fn from(error: thincount::Error) -> Self {
        let message = as_flags(&error.to_string());
        match error.kind() {
            ErrorKind::Memory => Self::Memory(message),
            ErrorKind::Limit => Self::Limit(message),
            ErrorKind::Internal => Self::Internal(message),
            ErrorKind::Cancelled => Self::Interrupted,
            _ => Self::Invalid(message),
        }
    }
}

/// The library's message, with flags in place of the options that it names.
pub(crate) fn as_flags(message: &str) -> String {
    let respell = |message: String, option: &str| {
        message.replace(&format!("`{option}`"), &format!("--{}", option.replace('_', "-")))
    };
    ["plan_memory", "checkpoint", "explain"].into_iter().fold(message.into(), respell)
}

impl From<tc_subgraph::RunError> for Failure {
    fn from(error: tc_subgraph::RunError) -> Self {
        thincount::Error::from(error).into()
    }
}

impl From<tc_subgraph::Error> for Failure {
    fn from(error: tc_subgraph::Error) -> Self {
        thincount::Error::from(error).into()
    }
}

impl From<tc_formats::Error> for Failure {
    fn from(error: tc_formats::Error) -> Self {
        match error.kind() {
            tc_formats::ErrorKind::Memory => Self::Memory(error.to_string()),
            _ if error.is_limit() => Self::Limit(error.to_string()),
            _ => Self::Invalid(error.to_string()),
        }
    }
}
