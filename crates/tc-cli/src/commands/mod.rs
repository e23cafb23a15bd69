//! One file for each command.

mod count;
mod explain;
mod graphlets;
mod info;
mod manual;
mod merge;
mod packings;
mod triples;

use tc_formats::FamilyFile;

use crate::args::{Command, InputFlags, Planning, Saving};
use crate::failure::{Failure, Result};
use crate::input::Source;
use crate::run::Run;

pub(crate) fn execute(command: &Command, run: &mut Run) -> Result<()> {
    match command {
        Command::Count(args) => count::execute(args, run),
        Command::Graphlets(args) => graphlets::execute(args, run),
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

/// Why a stream of hosts would have no meaning, if it would not.
fn needs_one_host(
    plots: bool,
    explains: bool,
    saving: &Saving,
    has_tables: bool,
    run: &Run,
) -> Option<&'static str> {
    if plots {
        Some("and --plot draws the counts of one")
    } else if explains {
        Some("and --explain is about one")
    } else if !saving.is_absent() {
        Some("and a checkpoint or a share holds the work on one")
    } else if has_tables && !run.answers.is_json() {
        Some("whose tables would run together; with --json each row names its graph")
    } else {
        None
    }
}

fn no_file_to_read() -> Failure {
    Failure::invalid("--format, --header, --columns and the like say how to read a file, and there is none")
}
