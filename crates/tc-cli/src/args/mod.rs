//! The command line. The doc comments here are its help and its man page.

mod attributes;
mod graphlets;
mod help;
mod reading;
mod saving;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueHint, value_parser};
use tc_triples::Method as TriplesMethod;

use self::attributes::AttributeFlags;
pub(crate) use self::graphlets::Graphlets;
pub(crate) use self::reading::{InputFlags, PatternInputFlags};
pub(crate) use self::saving::{Saving, ShardChoice};

/// Exact counts of subgraphs, set packings and disjoint triples
#[derive(Debug, Parser)]
#[command(name = "thincount", version, max_term_width = 100)]
#[command(after_help = help::EXAMPLES, after_long_help = help::EXAMPLES_AND_STATUSES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) shared: Shared,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Count the copies of PATTERN in HOST
    ///
    /// A copy is a subgraph of HOST that is isomorphic to PATTERN, induced or not. Graphs are simple: loops
    /// are dropped and repeated edges merged. With several patterns, each line starts with its pattern. A
    /// graph6 HOST with many graphs gets its answers graph by graph.
    #[command(after_help = help::COUNT, override_usage = "thincount count [OPTIONS] <PATTERN>... <HOST>")]
    Count(Box<Count>),
    /// Count every small graph in HOST, in all or by orbit
    ///
    /// The counts are of induced copies of the connected graphs on 2 to K vertices. Up to K = 5 these are
    /// Przulj's G0 to G29, and the columns of --orbits are ORCA's. --json lists each graphlet's edges and
    /// orbits, and --plot draws them.
    #[command(after_help = help::GRAPHLETS)]
    Graphlets(Graphlets),
    /// Count the ways to choose T pairwise disjoint members of FAMILY
    ///
    /// FAMILY has one set a line, its elements apart by spaces or commas, then optionally `: WEIGHT`, an
    /// integer of any size. Equal lines are distinct members. A packing weighs the product of its members.
    #[command(after_help = help::PACKINGS)]
    Packings(Packings),
    /// Sum f(A) g(B) h(C) over pairwise disjoint A, B and C
    ///
    /// Each file has one set a line, its elements apart by spaces or commas, then optionally `: WEIGHT`, an
    /// integer of any size. The weights of equal sets add up.
    #[command(after_help = help::TRIPLES)]
    Triples(Triples),
    /// Add up the shares that --shard has written, and print the answer
    ///
    /// It needs no input but the shares. One that is missing, unfinished, repeated, damaged or of another run is
    /// named, and then nothing is printed.
    #[command(after_help = help::MERGE)]
    Merge(Merge),
    /// Say what a file holds, as the other commands would read it
    #[command(after_help = help::INFO)]
    Info(Info),
    /// Print the completion script for a shell
    #[command(after_help = help::COMPLETIONS)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = help::MAN)]
    Man,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits and output", next_display_order = 100)]
pub(crate) struct Shared {
    /// Work on N threads; 0 is one for each core [default: 0]
    #[arg(short = 'j', long, global = true, value_name = "N", value_parser = value_parser!(u16).range(..=1024))]
    pub(crate) threads: Option<u16>,
    /// Keep the whole process within SIZE, such as 4GiB [default: what is available]
    #[arg(long, global = true, value_name = "SIZE", value_parser = values::size)]
    pub(crate) memory: Option<u64>,
    /// Give up with status 3 after TIME, such as 90, 500ms or 1h30m
    #[arg(long, global = true, value_name = "TIME", value_parser = values::duration)]
    pub(crate) timeout: Option<Duration>,
    /// Print one JSON object a line, with counts as strings
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Print nothing but the answer and errors
    #[arg(short, long, global = true)]
    pub(crate) quiet: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Count {
    /// What to look for: a generator, a range such as cycle:3..10, a file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pattern: OsString,
    /// Where to look: a file, a generator, or -. Operands before the last are further patterns
    // With the list first and HOST apart, clap would allow no flag between two operands.
    #[arg(required = true, value_name = "HOST", value_hint = ValueHint::FilePath)]
    others: Vec<OsString>,

    /// Count injective maps: each copy once for every automorphism of the pattern
    #[arg(long, help_heading = "Questions")]
    pub(crate) embeddings: bool,
    /// Count only the copies whose vertices have no further edge between them
    #[arg(long, help_heading = "Questions")]
    pub(crate) induced: bool,
    /// Follow the arcs as the file gives them
    ///
    /// path:K and cycle:K run along the arcs, cycle:2 is a mutual pair, and edges:0-1 runs from 0 to 1. An
    /// edge that its file declares undirected is two arcs.
    #[arg(long, help_heading = "Questions")]
    pub(crate) directed: bool,
    /// Count only the paths that start at this vertex
    #[arg(long, value_name = "NAME", allow_negative_numbers = true, help_heading = "Questions")]
    pub(crate) from: Option<String>,
    /// With --from, count only the paths that end at this vertex
    #[arg(
        long,
        value_name = "NAME",
        allow_negative_numbers = true,
        requires = "from",
        help_heading = "Questions"
    )]
    pub(crate) to: Option<String>,
    /// For each vertex, count the copies that contain it
    #[arg(long, help_heading = "Questions")]
    pub(crate) per_vertex: bool,
    /// Like --per-vertex, with a column for each role that a vertex can have in the pattern
    #[arg(long, help_heading = "Questions")]
    pub(crate) orbits: bool,
    /// For each edge, count the copies that contain it; with --orbits, by the edge's role
    #[arg(long, conflicts_with = "per_vertex", help_heading = "Questions")]
    pub(crate) per_edge: bool,
    /// For each pair of ends, count the paths between them
    #[arg(long, conflicts_with_all = ["per_vertex", "orbits", "per_edge", "plot"], help_heading = "Questions")]
    pub(crate) per_pair: bool,
    /// Give one answer: the sum over the patterns
    #[arg(long, conflicts_with_all = ["orbits", "plot"], help_heading = "Questions")]
    pub(crate) sum: bool,
    /// Also draw the counts of several patterns, on a log scale
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = "Questions")]
    #[arg(conflicts_with_all = ["per_vertex", "orbits", "per_edge", "explain", "shard"])]
    pub(crate) plot: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) attributes: AttributeFlags,

    /// How to count; a named method really runs, or refuses
    #[arg(long, default_value = "auto", value_parser = values::count_method(), help_heading = "Methods")]
    pub(crate) method: tc_subgraph::Method,
    #[command(flatten)]
    pub(crate) planning: Planning,
    #[command(flatten)]
    pub(crate) saving: Saving,
    #[command(flatten)]
    pub(crate) reading: InputFlags,
    #[command(flatten)]
    pub(crate) pattern_reading: PatternInputFlags,
}

impl Count {
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &OsString> {
        [&self.pattern].into_iter().chain(&self.others).take(self.others.len())
    }

    pub(crate) fn host(&self) -> &OsString {
        self.others.last().unwrap_or(&self.pattern)
    }
}

#[derive(Debug, Args)]
pub(crate) struct Packings {
    /// How many members to choose: a number, a range such as 1..6, a list such as 2,4,6, or all
    #[arg(value_name = "T", allow_negative_numbers = true)]
    pub(crate) sizes: String,
    /// A set file, an hMETIS hypergraph, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) family: OsString,

    /// Count tuples: each packing once for every order of its members
    #[arg(long, help_heading = "Questions")]
    pub(crate) ordered: bool,
    /// For each member, count the packings that contain it
    #[arg(long, help_heading = "Questions")]
    pub(crate) per_set: bool,
    /// Give one answer: the sum over the sizes
    #[arg(long, conflicts_with = "plot", help_heading = "Questions")]
    pub(crate) sum: bool,
    /// Also draw the counts of a range, on a log scale
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, help_heading = "Questions")]
    #[arg(conflicts_with_all = ["per_set", "explain", "shard"])]
    pub(crate) plot: Option<PathBuf>,

    /// How to count; a named method really runs, or refuses
    #[arg(long, default_value = "auto", value_parser = values::packings_method(), help_heading = "Methods")]
    pub(crate) method: tc_packings::Method,
    #[command(flatten)]
    pub(crate) planning: Planning,
    #[command(flatten)]
    pub(crate) saving: Saving,
    #[command(flatten)]
    pub(crate) reading: InputFlags,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Methods")]
pub(crate) struct Planning {
    /// How --method thirds sums its triples [default: auto]
    #[arg(long, value_name = "METHOD", value_parser = values::triples_method())]
    pub(crate) triples: Option<TriplesMethod>,
    /// Print each method's estimated time and memory, and the choice, without counting
    #[arg(long)]
    pub(crate) explain: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Triples {
    /// The set file of f, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) f: OsString,
    /// The set file of g
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) g: OsString,
    /// The set file of h
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) h: OsString,

    /// How to sum; a named method really runs, or refuses
    #[arg(long, default_value = "auto", value_parser = values::triples_method(), help_heading = "Methods")]
    pub(crate) method: TriplesMethod,
    /// How --method system splits its equations, from 0 to 0.5 [default: by cost]
    ///
    /// With sets of q elements, floor((3/2 - GAMMA) q) + 1 equations come from the first family, and the
    /// rest from the second.
    #[arg(long, value_parser = values::gamma, allow_negative_numbers = true, help_heading = "Methods")]
    pub(crate) gamma: Option<f64>,
    /// Print each method's estimated time and memory, and the choice, without summing
    #[arg(long, help_heading = "Methods")]
    pub(crate) explain: bool,
    #[command(flatten)]
    pub(crate) saving: Saving,
    #[command(flatten)]
    pub(crate) reading: InputFlags,
}

#[derive(Debug, Args)]
pub(crate) struct Merge {
    /// The folder that --out named
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub(crate) folder: PathBuf,
    /// Also draw the counts of a range, on a log scale
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Info {
    /// A file, a generator, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: OsString,
    /// Read a family of sets, and not a graph
    #[arg(long)]
    pub(crate) sets: bool,
    /// Read arcs, as count --directed does
    #[arg(long, conflicts_with = "sets")]
    pub(crate) directed: bool,
    #[command(flatten)]
    pub(crate) reading: InputFlags,
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_definition_is_consistent() {
        super::Cli::command().debug_assert();
    }
}
