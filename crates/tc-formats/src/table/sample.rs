//! The first rows of a table, split into cells, and the questions that are asked of them.

use super::Row;
use crate::number::{is_number, is_run};

/// How many cells are compared with each other.
const COMPARED: usize = 256;

/// A row with its cells, up to the last that is filled.
pub(crate) struct Record<'a> {
    pub(crate) row: Row<'a>,
    pub(crate) cells: Vec<&'a str>,
}

impl Record<'_> {
    pub(crate) fn width(&self) -> usize {
        self.cells.len()
    }

    /// Drops the empty cells at the end.
    pub(crate) fn trim(&mut self) {
        self.cells.truncate(self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    }

    /// The cell in a column; empty if the row is shorter.
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub(crate) fn cells_from(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().skip(column).copied()
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells_from(0).filter(|cell| !cell.is_empty())
    }

    pub(crate) fn is_numeric(&self) -> bool {
        self.filled().all(is_number)
    }

    /// Whether this is a header with nothing above the row labels, as pandas and R write it: `,a,b` or
    /// `,0,1`.
    pub(crate) fn has_corner(&self, below: &[Record]) -> bool {
        let labels_below = !below.is_empty() && below.column(0).all(|cell| !cell.is_empty());
        let headings = is_run(self.filled()) || !self.filled().any(is_number);
        self.cell(0).is_empty() && self.width() > 2 && labels_below && headings
    }

    /// Whether this is the `0,1,2` that pandas writes for columns with no name, above two columns of text.
    pub(crate) fn numbers_columns(&self, below: &[Record]) -> bool {
        let is_text = |column| below.variety(column) > 1 && below.is_text(column);
        self.cell(0) == "0"
            && is_run(self.cells_from(0))
            && self.width() == below.width()
            && is_text(0)
            && is_text(1)
    }
}

/// The different cells among the first [`COMPARED`], sorted. Empty ones are left out.
pub(super) fn distinct<'c>(cells: impl Iterator<Item = &'c str>) -> Vec<&'c str> {
    let mut cells: Vec<_> = cells.take(COMPARED).filter(|cell| !cell.is_empty()).collect();
    cells.sort_unstable();
    cells.dedup();
    cells
}

/// Whether the first [`COMPARED`] cells are all filled, and all different.
pub(crate) fn all_differ<'c>(cells: impl Iterator<Item = &'c str> + Clone) -> bool {
    distinct(cells.clone()).len() == cells.take(COMPARED).count()
}

/// Some rows, seen by columns.
pub(crate) trait Sample {
    fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone;

    /// The cells in the widest row.
    fn width(&self) -> usize;

    /// How many different cells a column has.
    fn variety(&self, column: usize) -> usize {
        distinct(self.column(column)).len()
    }

    /// How many cells two columns have in common.
    fn shared(&self, one: usize, other: usize) -> usize {
        let other = distinct(self.column(other));
        distinct(self.column(one)).iter().filter(|cell| other.binary_search(cell).is_ok()).count()
    }

    /// Whether a column holds no number.
    fn is_text(&self, column: usize) -> bool {
        !self.column(column).any(is_number)
    }

    /// Whether a column's equal cells are all next to each other, as in a sorted one.
    fn is_grouped(&self, column: usize) -> bool {
        let cells = self.column(column);
        cells.clone().zip(cells.skip(1)).filter(|(one, next)| one != next).count() < self.variety(column)
    }

    /// Whether a column counts the rows, from 0 or 1.
    fn is_run(&self, column: usize) -> bool {
        is_run(self.column(column))
    }
}

impl Sample for [Record<'_>] {
    fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.iter().map(move |record| record.cell(column))
    }

    fn width(&self) -> usize {
        self.iter().map(Record::width).max().unwrap_or(0)
    }
}
