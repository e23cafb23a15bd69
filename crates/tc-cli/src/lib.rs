//! The `thincount` command: arguments in, exact counts out.
//!
//! `args` defines the command line, and each command has a file in `commands`. A command loads its
//! operands with `input`, hands the question to the `thincount` library, and prints with `output`.
//! `run` holds what they all share: the memory limit, progress, and the ways to end early. Only `system` knows the
//! operating system, apart from the binary's allocator.

mod args;
mod commands;
mod failure;
mod input;
mod output;
mod run;
mod system;

use std::ffi::OsString;
use std::path::Path;

use clap::Parser;
use thincount::BigInt;
use thincount::work::Schema;

#[doc(hidden)]
pub use crate::output::PlotError;

/// Runs the command, and returns its exit status. The binary and the Python package's script both do no more than this.
///
/// It takes over the process: its signals, its global rayon pool, and at times its ending.
#[doc(hidden)]
pub fn main(arguments: Vec<OsString>) -> u8 {
    let cli = args::Cli::parse_from(arguments);
    run::supervise(&cli.shared, |run| commands::execute(&cli.command, run))
}

/// Tries the `path` as `--plot` does, and draws the totals there if they are given.
#[doc(hidden)]
pub fn plot(path: &Path, totals: Option<(&Schema, &[BigInt])>) -> Result<(), PlotError> {
    let plot = output::Plot::new(path, true)?;
    totals.map_or(Ok(()), |(schema, totals)| plot.save(schema, totals))
}
