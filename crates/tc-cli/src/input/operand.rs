//! Tells what an operand names: a file, standard input or a generator.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use tc_formats::Input;
use tc_subgraph::Generator;
use thincount::front::generator_named;

use crate::failure::{Failure, Result};
use crate::output::Terminal;
use crate::run::Task;

/// Something to read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    Stdin,
    File(PathBuf),
}

impl Source {
    pub(crate) fn new(argument: &OsStr) -> Self {
        match argument.to_str() {
            Some("-" | "/dev/stdin" | "/dev/fd/0") => Self::Stdin,
            _ => Self::File(argument.into()),
        }
    }

    pub(crate) fn open(&self) -> Input<'static> {
        match self {
            Self::Stdin => Input::stdin(),
            Self::File(path) => path.into(),
        }
    }

    /// The task of reading this, which stays out of the way of someone who is typing it.
    pub(crate) fn task(&self) -> Task {
        let is_typed = *self == Self::Stdin && std::io::IsTerminal::is_terminal(&std::io::stdin());
        if is_typed { Task::default() } else { Task::new(format!("reading {self}")) }
    }

    /// The name without its folders.
    pub(crate) fn short_name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into(),
            Self::Stdin => self.to_string(),
        }
    }

    fn is_used_up_by_reading(&self) -> bool {
        match self {
            Self::Stdin => true,
            Self::File(path) => path.metadata().is_ok_and(|kind| !kind.is_file() && !kind.is_dir()),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdin => formatter.write_str("standard input"),
            Self::File(path) => path.display().fmt(formatter),
        }
    }
}

/// Refuses to read a pipe twice, since it would seem empty the second time.
pub(crate) fn check_read_once<'a>(sources: impl IntoIterator<Item = &'a Source>) -> Result<()> {
    let pipes = sources.into_iter().filter(|source| source.is_used_up_by_reading());
    match pipes.map(Source::to_string).duplicates().next() {
        Some(name) => Err(Failure::invalid(format!("{name} is named twice, but can be read only once"))),
        None => Ok(()),
    }
}

/// Where graphs come from.
#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Read(Source),
    Generated { text: String, generator: Generator },
}

impl Operand {
    pub(crate) fn new(argument: &OsStr, terminal: &Terminal) -> Result<Self> {
        let Some(generator) = generator_named(argument)? else {
            return Ok(Self::Read(Source::new(argument)));
        };
        let text = argument.to_string_lossy().into_owned();
        warn_of_hidden_file(&text, terminal);
        Ok(Self::Generated { text, generator })
    }

    pub(crate) fn short_name(&self) -> String {
        self.source().map_or_else(|| self.to_string(), Source::short_name)
    }

    pub(crate) fn source(&self) -> Option<&Source> {
        match self {
            Self::Read(source) => Some(source),
            Self::Generated { .. } => None,
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(source) => source.fmt(formatter),
            Self::Generated { text, .. } => formatter.write_str(text),
        }
    }
}

pub(super) fn warn_of_hidden_file(text: &str, terminal: &Terminal) {
    if Path::new(text).is_file() {
        terminal.warn(&format!("{text} is taken as the generator; write ./{text} for the file of that name"));
    }
}
