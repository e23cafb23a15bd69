//! The rows and columns of a table that hold the edges.

use crate::Format;
use crate::error::{Error, quoted};
use crate::flag::FORMAT;
use crate::table::{Record, Row, Sample, Table};

pub(super) struct Region<'t, 'a> {
    /// Rows before the first edge, or before a line of sizes that is as wide as an edge.
    pub(super) skipped: usize,
    pub(super) header: Option<&'t Record<'a>>,
    /// The name of each column, from the header or a comment, if they have names.
    pub(super) headings: Vec<&'t str>,
    /// The rows among those skipped that must be sizes: lone numbers, or numbers above the header.
    pub(super) counts: &'t [Record<'a>],
    /// The columns of the tail and the head.
    pub(super) ends: [usize; 2],
    /// Whether the ends were named, by the header or by the caller.
    pub(super) named: bool,
    /// The other columns that could be ends, for all that the header says.
    pub(super) others: Vec<usize>,
}

impl Region<'_, '_> {
    /// Whether a row is the header again, as where files were joined.
    pub(super) fn repeats_header(&self, row: Row) -> bool {
        self.header.is_some_and(|header| header.row.text == row.text && !header.is_numeric())
    }

    /// The refusal of a row that lacks its tail (side 0) or its head.
    pub(super) fn missing_end(&self, table: &Table, row: Row, side: usize) -> Error {
        let cause = format!("{} has no name in column {}", quoted(row.text), self.ends[side] + 1);
        let error = Error::invalid(cause).at(row.line);
        if table.sample.width() < 2 {
            return error.advise("cells must be apart by blanks, commas, semicolons, tabs or |");
        }
        if self.named { error } else { error.advise(format!("pass {}", as_lists())) }
    }
}

/// The ways to read rows of any length.
pub(super) fn as_lists() -> String {
    let [lists, sif] = [Format::AdjacencyList, Format::Sif].map(|format| FORMAT.with(format));
    format!("{lists} if each row is a vertex and its neighbours, {sif} if a relation stands between them")
}
