//! Where a matrix has its labels.

use super::{entry, is_binary, totals};
use crate::number::{is_run, natural};
use crate::table::{Record, Sample, Table, all_differ, title};

pub(super) struct Margins<'t, 'a> {
    /// Titles, and any line of sizes.
    pub(super) skipped: usize,
    /// The rows that a line of sizes declares.
    pub(super) declared_rows: Option<u64>,
    /// The row of column labels.
    pub(super) top: Option<&'t Record<'a>>,
    /// Whether each row starts with its label.
    pub(super) left: bool,
    /// Whether the row labels are the column labels again.
    pub(super) mirrored: bool,
    /// The sample's rows of entries.
    pub(super) rows: &'t [Record<'a>],
    /// The columns of entries.
    pub(super) width: usize,
}

impl<'t, 'a> Margins<'t, 'a> {
    pub(super) fn of(table: &'t Table<'a>, header: Option<bool>) -> Self {
        let (mut skipped, mut declared_rows) = (0, None);
        if header != Some(false) {
            skipped = title::count(table);
            skipped += usize::from(is_prose(table, &table.sample[skipped..]));
            skipped += usize::from(is_caption(&table.sample[skipped..]));
            declared_rows = sizes(&table.sample[skipped..]);
            skipped += usize::from(declared_rows.is_some());
        }
        let all = &table.sample[skipped..];
        let height = table.rows_after(skipped).take(all.width() + 2).count();
        let (mirrored, has_corner) = (is_mirrored(all), has_corner(all));
        let has_words =
            all.first().is_some_and(|first| first.cells_from(1).any(|cell| entry(cell).is_none()));
        let has_top = declared_rows.is_none()
            && header.unwrap_or(has_words || mirrored || has_corner || is_numbering(all, height));
        let (top, rows) = match all {
            [top, rows @ ..] if has_top => (Some(top), rows),
            _ => (None, all),
        };

        let left = rows.column(0).any(|cell| entry(cell).is_none())
            || (has_top && (mirrored || has_corner || header.is_some() && counts_both_ways(all)))
            || are_numbered(rows, height - usize::from(top.is_some()));
        let filled = rows.width().saturating_sub(left.into());
        // The cell above the row labels may be left out.
        let width = top.map_or(filled, |top| top.width() - usize::from(left && top.width() > filled));
        Self { skipped, declared_rows, top, left, mirrored: has_top && mirrored, rows, width }
    }

    /// The entries of all the sample's rows.
    pub(super) fn all_entries(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().flat_map(|record| self.entries(record))
    }

    /// The entries of one of the sample's rows.
    pub(super) fn entries<'r>(&self, record: &'r Record) -> impl Iterator<Item = &'r str> + use<'r> + Clone {
        record.cells[usize::from(self.left).min(record.width())..].iter().copied()
    }
}

/// The first row beyond the first column, if both hold labels that all differ. The cell where they meet may be left out.
fn column_labels<'r>(rows: &'r [Record]) -> Option<&'r [&'r str]> {
    let (first, below) = rows.split_first()?;
    let is_short = !below.is_empty() && below.iter().all(|record| record.width() == first.width() + 1);
    let labels = first.cells.get(usize::from(!is_short)..)?;
    (labels.len() > 1 && all_differ(labels.iter().copied()) && all_differ(below.column(0))).then_some(labels)
}

/// Whether nothing stands above the row labels.
fn has_corner(rows: &[Record]) -> bool {
    column_labels(rows).is_some_and(|labels| labels.len() == rows[0].width() || rows[0].cell(0).is_empty())
}

/// Whether the row labels are the column labels again, but for a last row of sums.
fn is_mirrored(rows: &[Record]) -> bool {
    let (Some(labels), [first, above @ .., last]) = (column_labels(rows), rows) else { return false };
    (has_corner(rows) || entry(first.cell(0)).is_none())
        && (are_headed(&rows[1..], 0, labels)
            || (totals::may_sum(last.cell(0)) && are_headed(above, 0, labels)))
}

/// Whether the cells of a column all differ, and each is among the `headings`.
pub(super) fn are_headed(rows: &[Record], column: usize, headings: &[&str]) -> bool {
    rows.len() > 1
        && all_differ(rows.column(column))
        && rows.column(column).all(|cell| headings.contains(&cell))
}

/// Whether the cells from column `from` on could be entries beside labels that are numbers. They could if
/// they are a square with no loops, or if they are all 0 or 1 and the labels do not make them a square.
fn are_entries(rows: &[Record], from: usize, [height, width]: [usize; 2]) -> bool {
    let has_no_loops =
        || (from..).zip(rows).all(|(column, record)| entry(record.cell(column)) == Some(false));
    let all_binary = || rows.iter().all(|record| record.cells_from(from).all(is_binary));
    let square_with_labels = if from == 0 { height + 1 == width } else { height == width + 1 };
    (height == width && has_no_loops()) || (!square_with_labels && all_binary())
}

/// Whether the first of `height` rows is numbers that label the columns.
fn is_numbering(rows: &[Record], height: usize) -> bool {
    let [first, below @ ..] = rows else { return false };
    let is_large = first.width() > 2 && below.len() > 1;
    is_large && all_differ(first.cells_from(0)) && are_entries(below, 0, [height - 1, first.width()])
}

/// Whether the first column is numbers that label the `height` rows.
fn are_numbered(rows: &[Record], height: usize) -> bool {
    rows.len() > 2 && all_differ(rows.column(0)) && are_entries(rows, 1, [height, rows.width() - 1])
}

/// Whether the first row and the first column both count from 1 after a corner, whatever that holds.
pub(super) fn counts_both_ways(rows: &[Record]) -> bool {
    let [first, below @ ..] = rows else { return false };
    below.len() > 2 && below.is_run(0) && is_run(first.cells_from(1))
}

/// Whether the first row is words that do not line up with the numbers below.
fn is_prose(table: &Table, rows: &[Record]) -> bool {
    let [first, below @ ..] = rows else { return false };
    let has_labels = !below.column(0).all(is_binary) && all_differ(below.column(0));
    let lines_up = first.width() == below.width() || (has_labels && first.width() + 1 == below.width());
    !table.separator.is_delimiter() && !below.is_empty() && !first.is_numeric() && !lines_up
}

/// Whether the first row is words above a header that the row labels repeat.
fn is_caption(rows: &[Record]) -> bool {
    let [first, _, below @ ..] = rows else { return false };
    first.filled().all(|cell| entry(cell).is_none())
        && below.iter().all(|record| record.cells_from(1).all(|cell| entry(cell).is_some()))
        && is_mirrored(&rows[1..])
}

/// The rows that a line `n` or `rows columns` declares, if the row below it is that wide and all 0 or 1.
fn sizes(rows: &[Record]) -> Option<u64> {
    let [sizes, first, ..] = rows else { return None };
    let columns = natural(sizes.cells.last().filter(|_| sizes.width() <= 2)?)?;
    let fits = first.width() > 2 && first.width() as u64 == columns && first.filled().all(is_binary);
    natural(sizes.cell(0)).filter(|_| fits)
}
