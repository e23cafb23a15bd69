//! What the columns of a set file hold: elements, a weight, or the number of the row.

use std::ops::Range;

use crate::Options;
use crate::error::{Error, Result, quoted};
use crate::flag::COLUMNS;
use crate::listed::SURE_ROWS;
use crate::number::natural;
use crate::table::vocabulary::{
    ANNOTATIONS, WEIGHTS, alike, folded, is_attribute, is_group, is_heading, is_index, is_member, stem,
};
use crate::table::{MAX_HEADINGS, Record, Sample, Table, all_differ};

#[derive(Default)]
pub(super) struct Roles {
    /// The columns of elements, if the caller has named them.
    chosen: Option<Vec<Range<usize>>>,
    /// Columns of notes, dates and the like.
    ignored: Vec<usize>,
    /// Whether the first column numbers the rows.
    indexed: bool,
    pub(super) weight: Option<usize>,
    /// The columns that the header has.
    width: usize,
}

impl Roles {
    /// The roles in a table whose first `heading` rows are titles and a header.
    pub(super) fn of(table: &Table, heading: usize, options: &Options) -> Result<Self> {
        let (above, rows) = table.sample.split_at(heading);
        let header = above.last().filter(|header| heads_columns(header, rows));
        let headings = header.map_or(&[][..], |header| &header.cells[..header.width().min(MAX_HEADINGS)]);
        let weight = headings.iter().position(|heading| WEIGHTS.has(heading));
        let mut roles = Self { weight, width: headings.len(), ..Self::default() };
        if let Some(columns) = &options.columns {
            let chosen = columns.locate(headings)?;
            roles.weight = weight.filter(|column| !chosen.iter().any(|span| span.contains(column)));
            roles.chosen = Some(chosen);
        } else if header.is_some() && roles.element_columns() > 1 {
            let numbers_rows = rows.is_run(0) || (is_index(headings[0]) && all_differ(rows.column(0)));
            roles.indexed = numbers_rows && may_be_index(headings[0]);
            let annotations = (0..headings.len()).filter(|&column| ANNOTATIONS.has(headings[column]));
            roles.ignored = annotations.take(roles.element_columns() - 1).collect();
            roles.check(headings)?;
        } else if options.format.is_none() && table.separator.is_delimiter() {
            refuse_labels(rows)?;
        }
        Ok(roles)
    }

    /// Refuses a column that would be read as elements, and is headed as something else.
    fn check(&self, headings: &[&str]) -> Result<()> {
        let mut others =
            (0..).zip(headings).filter(|&(column, _)| self.is_element(column)).map(|(_, heading)| *heading);
        let has_series = others.clone().filter_map(stem).count() > 1;
        let is_odd = |heading: &&str| {
            let breaks_series = has_series && stem(heading).is_none() && !is_member(heading);
            is_attribute(heading) || may_be_index(heading) || breaks_series
        };
        let Some(odd) = others.find(is_odd).filter(|_| self.element_columns() > 1) else { return Ok(()) };
        let cause =
            format!("the column {} may not hold elements; pass {COLUMNS} with those that do", quoted(odd));
        Err(Error::ambiguous(cause))
    }

    /// Whether every cell is an element.
    pub(super) fn are_plain(&self) -> bool {
        self.chosen.is_none() && self.ignored.is_empty() && !self.indexed && self.weight.is_none()
    }

    pub(super) fn is_element(&self, column: usize) -> bool {
        let is_other =
            self.weight == Some(column) || (self.indexed && column == 0) || self.ignored.contains(&column);
        self.chosen.as_ref().map_or(!is_other, |chosen| chosen.iter().any(|span| span.contains(&column)))
    }

    /// Whether a cell in this column shows that its row does not line up with the header.
    pub(super) fn is_beyond(&self, column: usize) -> bool {
        column >= self.width && (self.weight.is_some() || !self.ignored.is_empty())
    }

    /// Whether one column holds all the elements, as in `elements,weight`.
    pub(super) fn has_one_list(&self) -> bool {
        self.element_columns() == 1
    }

    fn element_columns(&self) -> usize {
        match &self.chosen {
            Some(chosen) => chosen.iter().map(Range::len).fold(0, usize::saturating_add),
            None => (0..self.width).filter(|&column| self.is_element(column)).count(),
        }
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let index = self.indexed.then(|| "row numbers in column 1".to_owned());
        let ignored = self.ignored.iter().take(8).map(|column| format!("column {} ignored", column + 1));
        index
            .into_iter()
            .chain(ignored)
            .chain(self.weight.map(|column| format!("weights in column {}", column + 1)))
    }
}

fn may_be_index(heading: &str) -> bool {
    is_index(heading) || is_group(heading) || matches!(&*folded(heading), "id" | "row" | "name" | "title")
}

/// Whether a row above the sets heads their columns, and is not a title or like `elements : weight`.
fn heads_columns(header: &Record, rows: &[Record]) -> bool {
    let headings = || header.cells_from(0).take(64);
    let known = headings().filter(|cell| cell.is_empty() || is_heading(cell)).count();
    let has_weight_mark = headings().any(|cell| cell.contains(':') && folded(cell) != "unnamed0");
    !has_weight_mark && (header.width() == rows.width() || 2 * known > headings().count())
}

/// Refuses a table with a column for each element, which says whether the row's set has it.
pub(super) fn refuse_incidence_matrix(rows: &[Record]) -> Result<()> {
    let is_flag =
        |cell: &str| matches!(natural(cell), Some(0 | 1)) || matches!(&*folded(cell), "true" | "false");
    let are_flags = |record: &Record| {
        record.width() == rows.width()
            && record.cells_from(usize::from(record.width() > 3)).take(64).all(is_flag)
    };
    if rows.len() > 2 && rows.width() > 2 && rows[1..].iter().all(are_flags) {
        return Err(Error::invalid(
            "this is an incidence matrix, which is not read as sets; list each set's elements",
        ));
    }
    Ok(())
}

/// Refuses rows that seem to start with their own number or name, and perhaps a description.
fn refuse_labels(rows: &[Record]) -> Result<()> {
    let after = |column| rows.iter().flat_map(move |record| record.cells_from(column + 1).take(MAX_HEADINGS));
    let stands_apart = |column| !after(column).any(|other| rows.column(column).any(|cell| cell == other));
    let (is_long, is_wide) = (rows.len() >= SURE_ROWS, rows.width() > 2);
    let is_ragged = rows.iter().any(|record| record.width() != rows.width());
    let are_numbers =
        rows.is_run(0) && after(0).filter_map(natural).all(|other| other < rows.len() as u64 * 2 / 3);
    let are_names =
        rows.len() > 1 && is_ragged && all_differ(rows.column(0)) && rows.is_text(0) && stands_apart(0);
    let is_series = || {
        rows.column(0).all(|name| alike(rows[0].cell(0), name))
            && !after(0).any(|name| alike(rows[0].cell(0), name))
    };
    let is_prose = |cell: &str| cell.contains([' ', '/']) || matches!(cell, "" | "na" | "NA");
    let are_described = is_wide
        && are_names
        && stands_apart(1)
        && (rows.column(1).all(is_prose) || (rows.len() > 2 && rows.variety(1) == 1));
    let (what, columns) = if are_described {
        ("two columns may name and describe the sets", "3-")
    } else if is_wide
        && ((is_long && (are_numbers || are_names)) || (rows.len() > 2 && are_names && is_series()))
    {
        ("column may name or number the sets", "2-")
    } else {
        return Ok(());
    };
    let (columns, all) = (COLUMNS.with(columns), COLUMNS.with("1-"));
    Err(Error::ambiguous(format!("the first {what}; pass {columns}, or {all} if all are elements")))
}
