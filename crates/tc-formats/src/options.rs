//! What a caller may settle about a file.

use std::ops::Range;
use std::str::FromStr;

use crate::budget::Budget;
use crate::error::{Error, Result, quoted};
use crate::flag::COLUMNS;
use crate::format::Format;

/// How to read an input. The default recognises all that it safely can, and has no memory limit.
///
/// ```
/// let mut options = tc_formats::Options::default();
/// options.columns = Some("from,to".parse()?);
/// options.memory = Some(1 << 30);
/// # Ok::<(), tc_formats::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format, in place of recognising it: `--format`.
    pub format: Option<Format>,
    /// Whether a table starts with a header, a title or a line of sizes: `--header` or `--no-header`.
    pub header: Option<bool>,
    /// The two columns of an edge list that hold the ends, or those of a set file that hold elements:
    /// `--columns`.
    pub columns: Option<Columns>,
    /// The most bytes to hold at once, the result included: `--memory`.
    pub memory: Option<u64>,
    /// Whether to read a directed graph: `--directed`.
    /// An edge that the file or its format declares undirected is two arcs.
    pub directed: bool,
    /// Whether the two columns of an edge list, or the rows and columns of a matrix, are different vertices even
    /// where they are spelt alike: `--bipartite`.
    pub bipartite: bool,
    /// The size of the blocks of a quasi-cyclic base matrix, which the input then is: `--lift`.
    pub lift: Option<u32>,
    /// The file of an archive, or the sheet of a workbook, to read: `--member`.
    pub member: Option<String>,
    /// Whether a row of a table that starts like `#rust` starts with a name, or is a comment: `--hashtags` or
    /// `--no-hashtags`.
    pub hashtags: Option<bool>,
    /// Whether to put the file's labels on the graph's vertices and edges: `--labelled`.
    pub labelled: bool,
    /// The attribute that holds the vertices' labels, or the two columns of an edge list that do: `--vertex-label`.
    /// It implies `labelled`.
    pub vertex_label: Option<String>,
    /// The attribute or column that holds the edges' labels: `--edge-label`. It implies `labelled`.
    pub edge_label: Option<String>,
    /// Whether to put the file's weights on the graph's edges, which must each have one: `--weighted`.
    pub weighted: bool,
    /// The attribute or column that holds the weights: `--weight`. It implies `weighted`.
    pub weight: Option<String>,
    /// Whether an edge that is listed several times has the sum of its weights, and is no error: `--add-repeats`.
    pub add_repeats: bool,
    /// Whether the file may lack the attributes that are named for labels, as a pattern's file may lack its host's. The
    /// usual ones are then taken.
    #[doc(hidden)]
    pub may_lack_label_keys: bool,
}

/// What each reader is given beside the text.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) options: &'a Options,
    pub(crate) budget: &'a Budget,
    /// The file's extension in lower case, or nothing.
    pub(crate) extension: &'a str,
}

/// Columns of a table, parsed from a list such as `2,3`, `from,to` or `3-`.
///
/// A number counts from 1. A range is `2-5`, `3-` or `-4`, or the same with `..`, and includes its ends.
/// Anything else is a name in the header, in any letter case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(Vec<Column>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Column {
    /// Positions from 0.
    Span(Range<usize>),
    Name(String),
}

impl Columns {
    pub(crate) fn need_header(&self) -> bool {
        self.0.iter().any(|column| matches!(column, Column::Name(_)))
    }

    /// The columns' positions, from 0, in a table with this header. An open range ends at `usize::MAX`.
    pub(crate) fn locate(&self, header: &[impl AsRef<str>]) -> Result<Vec<Range<usize>>> {
        let by_name = |name: &str| {
            let wanted = name.to_lowercase();
            let mut found = (0..header.len()).filter(|&at| header[at].as_ref().to_lowercase() == wanted);
            match (found.next(), found.next()) {
                (Some(at), None) => Ok(at..at + 1),
                (None, _) => Err(Error::invalid(format!("no header has the column {}", quoted(name)))),
                _ => {
                    Err(Error::ambiguous(format!("two columns are {}; give {COLUMNS} numbers", quoted(name))))
                }
            }
        };
        let position = |column: &Column| match column {
            Column::Span(span) => Ok(span.clone()),
            Column::Name(name) => by_name(name),
        };
        self.0.iter().map(position).collect()
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self> {
        list.split(',').map(|word| Column::parse(word.trim())).collect::<Result<_>>().map(Self)
    }
}

impl Column {
    fn parse(word: &str) -> Result<Self> {
        let (first, last) = word.split_once("..").or_else(|| word.split_once('-')).unwrap_or((word, word));
        let number = |text: &str, open| if text.is_empty() { Some(open) } else { text.parse::<usize>().ok() };
        match number(first, 1).zip(number(last, usize::MAX)) {
            _ if word.is_empty() => Err(Error::invalid("expected columns such as 2,3 or from,to or 3-")),
            Some((0, _) | (_, 0)) => Err(Error::invalid("columns count from 1")),
            Some((start, end)) if end < start => {
                Err(Error::invalid("a range of columns ends before it starts"))
            }
            Some((start, end)) if first.len() + last.len() > 0 => Ok(Self::Span(start - 1..end)),
            _ => Ok(Self::Name(word.to_owned())),
        }
    }
}
