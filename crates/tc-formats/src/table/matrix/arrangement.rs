//! A matrix whose labels are not its first column, or that has columns of notes beside its entries.
//!
//! Its columns are put in the usual order: the labels, then the entries.

use super::entry;
use super::margins::are_headed;
use crate::error::Result;
use crate::table::vocabulary::{ANNOTATIONS, is_index};
use crate::table::{Sample, Table, all_differ, title};
use crate::{Context, Remarks};

/// The most columns that may hold anything but entries.
const MOST: usize = 16;

pub(super) struct Arrangement {
    /// The column of labels.
    pub(super) labels: usize,
    /// The columns that hold neither labels nor entries.
    pub(super) ignored: Vec<usize>,
    /// The sample's row that may be a header, and how many cells it lacks at its start.
    top: usize,
    lacks: usize,
}

impl Arrangement {
    /// `None` if the table's columns are in the usual order, or it is no matrix.
    pub(super) fn of(table: &Table, header: Option<bool>) -> Option<Self> {
        let top = if header == Some(false) { 0 } else { title::count(table) };
        let (first, rows) = table.sample[top..].split_first().filter(|(_, rows)| rows.len() > 1)?;
        let width = rows.width();
        // R leaves out the cell above the row labels.
        let lacks = usize::from(first.width() + 1 == width && are_headed(rows, 0, &first.cells));
        let heading = |column: usize| column.checked_sub(lacks).map_or("", |column| first.cell(column));

        let is_text = |&column: &usize| {
            let mut filled = rows.column(column).filter(|cell| !cell.is_empty()).peekable();
            let is_used = filled.peek().is_some() || ANNOTATIONS.has(heading(column));
            is_used && filled.all(|cell| entry(cell).is_none())
        };
        let mut others: Vec<_> = (0..width.max(first.width())).filter(is_text).take(MOST + 1).collect();
        let heads_labels = |column| entry(heading(column)).is_none() || heading(column).is_empty();
        let mut candidates = [0].into_iter().chain(others.iter().copied()).chain(width.checked_sub(1));
        let labels = candidates
            .find(|&column| heads_labels(column) && are_headed(rows, column, &first.cells))
            .or_else(|| others.iter().copied().find(|&column| all_differ(rows.column(column))))?;

        others.retain(|&column| column != labels);
        if labels > 0 && is_index(heading(0)) && rows.is_run(0) {
            others.insert(0, 0);
        }
        let heads_vertex = |&column: &usize| rows.column(labels).any(|label| label == heading(column));
        let is_plausible =
            others.len() < MOST && others.len() + 2 < width && !others.iter().any(heads_vertex);
        let is_usual = labels == 0 && others.is_empty();
        (is_plausible && !is_usual).then_some(Self { labels, ignored: others, top, lacks })
    }

    /// The label and then the entries, from the cells of a row.
    pub(super) fn cells<'a>(
        &self,
        cells: impl Iterator<Item = &'a str> + Clone,
    ) -> impl Iterator<Item = &'a str> {
        let label = cells.clone().nth(self.labels).unwrap_or_default();
        let is_entry = |column: &usize| *column != self.labels && !self.ignored.contains(column);
        [label]
            .into_iter()
            .chain((0..).zip(cells).filter(move |(column, _)| is_entry(column)).map(|(_, cell)| cell))
    }

    /// The table again, with its sample in the usual order.
    pub(super) fn apply<'a>(&self, table: &Table<'a>, context: Context) -> Result<Table<'a>> {
        let mut table = Table::new(table.text, table.separator, context)?;
        for (index, record) in table.sample.iter_mut().enumerate().skip(self.top) {
            let lacking = std::iter::repeat_n("", if index == self.top { self.lacks } else { 0 });
            let mut cells = Vec::new();
            for cell in self.cells(lacking.chain(record.cells.iter().copied())) {
                context.budget.push(&mut cells, cell)?;
            }
            context.budget.free(std::mem::replace(&mut record.cells, cells));
            record.trim();
        }
        Ok(table)
    }

    pub(super) fn note(&self, remarks: &mut Remarks) {
        remarks.notes.extend((self.labels > 0).then(|| format!("labels in column {}", self.labels + 1)));
        remarks.notes.extend(self.ignored.iter().map(|column| format!("column {} ignored", column + 1)));
    }
}
