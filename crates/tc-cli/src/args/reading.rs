//! The flags that settle how a file is read.

use clap::Args;
use tc_formats::{Columns, Format, Options};

use super::values::FormatParser;

#[derive(Debug, Default, PartialEq, Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct InputFlags {
    /// Read this format, in place of recognising it
    #[arg(long, value_parser = FormatParser)]
    pub(crate) format: Option<Format>,
    /// The first row is a header, a title or a line of sizes
    #[arg(long)]
    header: bool,
    /// The first row is data
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// The columns that hold an edge's ends or a set's elements, such as 2,3 or from,to or 3-
    #[arg(long, value_name = "LIST")]
    columns: Option<Columns>,
    /// The two columns of an edge list name different vertices, even where they are spelt alike
    #[arg(long)]
    bipartite: bool,
    /// The graph is a quasi-cyclic base matrix: -1 is no block, and s is the Z by Z identity shifted by s
    #[arg(long, value_name = "Z", value_parser = clap::value_parser!(u32).range(1..))]
    lift: Option<u32>,
    /// The file of an archive, or the sheet of a workbook, to read
    #[arg(long, value_name = "NAME")]
    member: Option<String>,
    /// A row that starts like #rust starts with a name
    #[arg(long, hide_short_help = true)]
    hashtags: bool,
    /// A row that starts like #rust is a comment
    #[arg(long, conflicts_with = "hashtags", hide_short_help = true)]
    no_hashtags: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct PatternInputFlags {
    /// Like --format, for a PATTERN file
    #[arg(long, value_name = "FORMAT", value_parser = FormatParser, hide_possible_values = true)]
    #[arg(hide_short_help = true)]
    pattern_format: Option<Format>,
    /// Like --header, for a PATTERN file
    #[arg(long, hide_short_help = true)]
    pattern_header: bool,
    /// Like --no-header, for a PATTERN file
    #[arg(long, conflicts_with = "pattern_header", hide_short_help = true)]
    pattern_no_header: bool,
    /// Like --columns, for a PATTERN file
    #[arg(long, value_name = "LIST", hide_short_help = true)]
    pattern_columns: Option<Columns>,
    /// Like --member, for a PATTERN file
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    pattern_member: Option<String>,
}

impl InputFlags {
    /// The reader's options, if any of these flags is given.
    pub(crate) fn given(&self) -> Option<Options> {
        let mut options = Options::default();
        options.format = self.format;
        options.header = (self.header || self.no_header).then_some(self.header);
        options.columns.clone_from(&self.columns);
        options.bipartite = self.bipartite;
        options.lift = self.lift;
        options.member.clone_from(&self.member);
        options.hashtags = (self.hashtags || self.no_hashtags).then_some(self.hashtags);
        (*self != Self::default()).then_some(options)
    }
}

impl PatternInputFlags {
    /// As [`InputFlags::given`].
    pub(crate) fn given(&self) -> Option<Options> {
        let reading = InputFlags {
            format: self.pattern_format,
            header: self.pattern_header,
            no_header: self.pattern_no_header,
            columns: self.pattern_columns.clone(),
            member: self.pattern_member.clone(),
            ..InputFlags::default()
        };
        reading.given()
    }
}
