//! Why a file was refused, and how its text is quoted in a message.

use std::{fmt, io};

use crate::flag::{FORMAT, Spelling, spell};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be opened or read.
    Io,
    /// The input breaks the rules of its format.
    Invalid,
    /// Two readings are plausible. The message names the flag that settles it.
    Ambiguous,
    /// The input is past one of the fixed [`limits`](crate::limits).
    Limit,
    /// Reading would take more than [`Options::memory`](crate::Options::memory).
    Memory,
}

/// A refusal to read an input. It displays as one line that names the file, the line and the cause.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<u64>,
    /// It holds both spellings of each option that it names.
    cause: String,
    spelling: Spelling,
}

impl Error {
    /// What kind of refusal this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether the input may be sound, but is too large: past a fixed limit or the memory limit.
    pub fn is_limit(&self) -> bool {
        matches!(self.0.kind, ErrorKind::Limit | ErrorKind::Memory)
    }

    /// The line at fault, counted from 1, when there is one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The same error, with advice that names the fields of [`Options`](crate::Options) in place of flags:
    /// `format: metis` for `--format metis`.
    #[doc(hidden)]
    #[must_use]
    pub fn naming_options(mut self) -> Self {
        self.0.spelling = Spelling::Fields;
        self
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            file: None,
            line: None,
            cause: cause.into(),
            spelling: Spelling::Flags,
        }))
    }

    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, cause)
    }

    pub(crate) fn ambiguous(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Ambiguous, cause)
    }

    /// The refusal of a text that has two readings, each with the option that picks it.
    pub(crate) fn either(cause: &str, [one, other]: [impl fmt::Display; 2]) -> Self {
        Self::ambiguous(format!("{cause}; pass {one} or {other}"))
    }

    /// The refusal of a text that may be in either of two formats.
    pub(crate) fn either_format(cause: &str, formats: [impl fmt::Display; 2]) -> Self {
        Self::either(cause, formats.map(|format| FORMAT.with(format)))
    }

    pub(crate) fn past_limit(limit: u64, unit: &str) -> Self {
        Self::new(ErrorKind::Limit, format!("over the limit of {limit} {unit}"))
    }

    /// A file that holds another number of `things` than it declares.
    pub(crate) fn miscount(declared: u64, found: u64, things: &str) -> Self {
        let verdict = if found < declared { "; is it cut short?" } else { "" };
        Self::invalid(format!("the file declares {declared} {things} but holds {found}{verdict}"))
    }

    pub(crate) fn second_graph() -> Self {
        Self::invalid("a second graph starts here, and only one is wanted")
    }

    #[cfg(not(all(feature = "archives", feature = "compression", feature = "json")))]
    pub(crate) fn needs_feature(what: &str, feature: &str) -> Self {
        Self::invalid(format!("this is {what}, which tc-formats reads only with its feature \"{feature}\""))
    }

    pub(crate) fn io(error: &io::Error) -> Self {
        Self::new(ErrorKind::Io, escaped(&error.to_string(), 4096))
    }

    /// Names the line, unless one is named already.
    pub(crate) fn at(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file.get_or_insert_with(|| escaped(name, 4096));
        self
    }

    /// Adds another way to settle an ambiguity.
    pub(crate) fn or_pass(mut self, advice: impl fmt::Display) -> Self {
        if self.0.kind == ErrorKind::Ambiguous {
            self.0.cause += &format!(", or {advice}");
        }
        self
    }

    /// Adds advice to a complaint about the content.
    pub(crate) fn advise(mut self, advice: impl fmt::Display) -> Self {
        if self.0.kind == ErrorKind::Invalid {
            self.0.cause += &format!(" ({advice})");
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.0.file {
            write!(f, "{file}: ")?;
        }
        if let Some(line) = self.0.line {
            write!(f, "line {line}: ")?;
        }
        spell(&self.0.cause, self.0.spelling).try_for_each(|piece| f.write_str(piece))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error").field("kind", &self.0.kind).field("message", &self.to_string()).finish()
    }
}

impl std::error::Error for Error {}

/// Text from a file, made fit for a message: in quotes, short, and with nothing that a terminal would obey.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text.trim_ascii(), 48))
}

pub(crate) fn escaped(text: &str, most: usize) -> String {
    let mut safe = String::new();
    let mut characters = text.chars();
    for character in characters.by_ref().take(most) {
        match character {
            '"' | '\'' | '\\' => safe.push(character),
            _ => safe.extend(character.escape_debug()),
        }
    }
    safe.extend(characters.next().map(|_| '…'));
    safe
}
