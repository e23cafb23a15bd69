//! The arguments of `thincount graphlets`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::{InputFlags, Saving, values};

#[derive(Debug, Args)]
pub(crate) struct Graphlets {
    /// The vertices of the largest graphlets: 2 to 7, or with --directed 2 to 4
    #[arg(value_name = "K", allow_negative_numbers = true, value_parser = values::graphlet_size)]
    pub(crate) size: usize,
    /// Where to look: a file, a generator, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) host: OsString,

    /// Give each vertex a row, with a column for each orbit: ORCA's 15 or 73 if K is 4 or 5
    #[arg(long, help_heading = "Questions")]
    pub(crate) orbits: bool,
    /// Give each vertex a row, with a column for each graphlet
    #[arg(long, help_heading = "Questions")]
    pub(crate) per_vertex: bool,
    /// Give each edge a row, with a column for each graphlet, or with --orbits for each orbit of edges
    #[arg(long, conflicts_with = "per_vertex", help_heading = "Questions")]
    pub(crate) per_edge: bool,
    /// Follow the arcs as the file gives them, and count digraphs
    #[arg(long, help_heading = "Questions")]
    pub(crate) directed: bool,
    /// Count all graphs on exactly K vertices, connected or not, such as the 16 triads
    #[arg(long, conflicts_with_all = ["orbits", "per_vertex", "per_edge"], help_heading = "Questions")]
    pub(crate) full: bool,
    /// Also draw each graphlet beside its count, with the numbers of its orbits
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = "Questions")]
    #[arg(conflicts_with_all = ["explain", "shard"])]
    pub(crate) plot: Option<PathBuf>,

    /// How to count; a named method really runs, or refuses
    #[arg(long, default_value = "auto", value_parser = values::count_method(), help_heading = "Methods")]
    pub(crate) method: tc_subgraph::Method,
    /// Print the chosen methods with their estimated time and memory, without counting
    #[arg(long, help_heading = "Methods")]
    pub(crate) explain: bool,
    #[command(flatten)]
    pub(crate) saving: Saving,
    #[command(flatten)]
    pub(crate) reading: InputFlags,
}
