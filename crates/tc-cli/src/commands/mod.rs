//! One file for each command.

mod count;
mod explain;
mod info;
mod manual;
mod merge;
mod packings;
mod triples;

use tc_formats::FamilyFile;

use crate::args::{Command, InputFlags, Planning};
use crate::failure::{Failure, Result};
use crate::input::Source;
use crate::run::Run;

pub(crate) fn execute(command: &Command, run: &mut Run) -> Result<()> {
    match command {
        Command::Count(args) => count::execute(args, run),
        Command::Packings(args) => packings::execute(args, run),
        Command::Triples(args) => triples::execute(args, run),
        Command::Merge(args) => merge::execute(args, run),
        Command::Info(args) => info::execute(args, run),
        Command::Completions { shell } => manual::completions(*shell, run),
        Command::Man => manual::man_page(run),
    }
}

/// The method for the triples, which only `thirds` has any of.
fn triples_method(planning: &Planning, is_thirds: bool) -> Result<tc_triples::Method> {
    match planning.triples {
        Some(_) if !is_thirds => Err(Failure::invalid("--triples needs --method thirds")),
        method => Ok(method.unwrap_or_default()),
    }
}

fn read_family(source: &Source, reading: &InputFlags, run: &Run) -> Result<FamilyFile> {
    run.progress.begin(source.task());
    Ok(tc_formats::read_family(source.open(), &run.reading(reading.given())?)?)
}

fn no_file_to_read() -> Failure {
    Failure::invalid("--format, --header, --columns and the like say how to read a file, and there is none")
}
