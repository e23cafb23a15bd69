//! The workspace's chores: `cargo xtask --help`.

mod counting;
mod cpp;
mod fit;
mod inputs;
mod matmul;
mod openblas;
mod outside;
mod reading;
mod setup;
#[cfg(test)]
mod structure;
mod table;
mod timing;

use std::path::Path;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::counting::{batches, long, packings, subgraph, triples};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Verb {
    /// Run one suite of benchmarks, or all. Uses OpenBLAS if it is installed.
    Bench {
        #[command(subcommand)]
        suite: Option<Suite>,
    },
    /// Measure how each method's time and arithmetic grow, and plot it.
    Fit(fit::Arguments),
    /// Try the last commit from an empty folder: install it, package it, and depend on each library alone.
    Outside {
        /// Try only with this tool.
        only: Option<outside::Tool>,
    },
    /// Install the optional Debian packages that the benchmarks compare with.
    Setup,
}

#[derive(Subcommand)]
enum Suite {
    /// Matrix products, beside dgemm, FFLAS-FFPACK, FLINT and NTL.
    Matmul(matmul::Arguments),
    /// Disjoint triples by every method, and beside dgemm.
    Triples,
    /// Set packings by every method, and beside a program of your choice.
    Packings(packings::Arguments),
    /// Subgraphs by every method, beside igraph, petgraph and a program of your choice.
    Subgraph(subgraph::Arguments),
    /// Several patterns in one run, by every method.
    Batches(batches::Arguments),
    /// Long paths, cycles and matchings, and beside a program of your choice.
    Long(long::Arguments),
    /// Reading files of each common kind.
    Reading,
}

fn main() -> Result<()> {
    match Verb::parse() {
        Verb::Bench { suite } => {
            openblas::restart_on_it()?;
            match suite {
                Some(Suite::Matmul(arguments)) => matmul::run(&arguments),
                Some(Suite::Triples) => triples::run(),
                Some(Suite::Packings(arguments)) => packings::run(&arguments),
                Some(Suite::Subgraph(arguments)) => subgraph::run(&arguments),
                Some(Suite::Batches(arguments)) => batches::run(&arguments),
                Some(Suite::Long(arguments)) => long::run(&arguments),
                Some(Suite::Reading) => reading::run(),
                None => {
                    matmul::run(&Default::default())?;
                    triples::run()?;
                    packings::run(&Default::default())?;
                    subgraph::run(&Default::default())?;
                    batches::run(&Default::default())?;
                    long::run(&Default::default())?;
                    reading::run()
                }
            }
        }
        Verb::Fit(arguments) => {
            openblas::restart_on_it()?;
            fit::run(&arguments)
        }
        Verb::Outside { only } => outside::run(only),
        Verb::Setup => setup::run(),
    }
}

/// The root of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies within the workspace")
}
