//! Whether a table of numbers is a matrix, or an edge list with further columns.

use super::arrangement::Arrangement;
use super::margins::{Margins, counts_both_ways};
use super::{entry, is_binary};
use crate::Context;
use crate::Format;
use crate::error::{Error, Result};
use crate::flag::{FORMAT, LIFT};
use crate::number::{is_number, natural};
use crate::table::vocabulary::{alike, are_ends, is_attribute, named_ends};
use crate::table::{Record, Sample, Table, all_differ};

/// Up to this many columns, a row of any numbers is as likely an edge with its attributes.
const NARROW: usize = 4;

/// No edge list without a header has more columns than this.
const WIDE: usize = 16;

pub(crate) fn is_matrix(table: &Table, context: Context) -> Result<bool> {
    let margins = Margins::of(table, context.options.header);
    refuse_base_matrix(&margins, table)?;
    let mut verdict = judge(&margins, table);
    if let Some(arrangement) = Arrangement::of(table, context.options.header) {
        let arranged = arrangement.apply(table, context)?;
        let margins = Margins::of(&arranged, context.options.header);
        let is_all_binary = could_be(&margins) && margins.all_entries().all(is_binary);
        // Two columns of text and a few of flags are also an edge list.
        if is_mirrored(&margins)
            || (is_all_binary && arrangement.ignored.is_empty() && arrangement.labels > 2)
        {
            verdict = Some(true);
        } else if is_all_binary
            && margins.width >= NARROW
            && !table.sample.iter().take(margins.skipped + 1).any(names_ends)
        {
            verdict = None;
        }
    }
    verdict.ok_or_else(|| {
        Error::either_format("this may be a matrix or an edge list", [Format::Matrix, Format::EdgeList])
    })
}

/// Refuses a table that is wider than long and holds shifts, as the base matrix of a quasi-cyclic code does.
fn refuse_base_matrix(margins: &Margins, table: &Table) -> Result<()> {
    let rows = &table.sample[margins.skipped..];
    let rows = if rows.first().is_some_and(|sizes| sizes.width() == 3) { &rows[1..] } else { rows };
    let (width, cells) = (rows.width(), || rows.iter().flat_map(|record| record.cells_from(0)));
    let is_wide = rows.len() > 1
        && width > NARROW.max(rows.len() + 1)
        && rows.iter().all(|record| record.width() == width);
    if !is_wide || !cells().all(|cell| cell == "-1" || natural(cell).is_some()) || cells().all(is_binary) {
        return Ok(());
    }
    let [lift, matrix, edges] = [LIFT.with("Z"), FORMAT.with(Format::Matrix), FORMAT.with(Format::EdgeList)];
    Err(Error::ambiguous(if cells().any(|cell| cell == "-1") {
        format!(
            "this looks like the base matrix of a quasi-cyclic code; pass {lift} with the size of its \
             blocks, or {matrix} if -1 is an edge"
        )
    } else if rows.len() == 2 {
        format!(
            "each column may be an edge; write them as rows, or pass {matrix} or {lift} if this is a matrix"
        )
    } else {
        format!(
            "this may be a matrix, an edge list or a quasi-cyclic base matrix; pass {matrix}, {edges} or {lift}"
        )
    }))
}

/// `None` if the table may be either.
fn judge(margins: &Margins, table: &Table) -> Option<bool> {
    match could_be(margins) {
        _ if is_mirrored(margins) => Some(true),
        false => Some(false),
        true if margins.all_entries().all(is_binary) => judge_binary(margins),
        true => judge_weighted(margins, table),
    }
}

fn is_mirrored(margins: &Margins) -> bool {
    margins.mirrored && margins.all_entries().any(is_number)
}

fn could_be(margins: &Margins) -> bool {
    margins.width > 1
        && !margins.rows.is_empty()
        && margins.rows.variety(0) > 0
        && !margins.top.is_some_and(heads_edges)
        && (!margins.left || all_differ(margins.rows.column(0)))
        && margins.all_entries().all(|cell| entry(cell).is_some())
}

fn names_ends(record: &Record) -> bool {
    named_ends(&record.cells).is_some() || are_ends(record.cell(0), record.cell(1))
}

/// Whether a header is that of an edge list. `node1,node2,node3` is not.
fn heads_edges(top: &Record) -> bool {
    let mut headings = top.filled();
    let [tail, head, third] = [(); 3].map(|()| headings.next().unwrap_or_default());
    let names_ends = named_ends(&top.cells).is_some() || are_ends(tail, head);
    (names_ends && !alike(head, third)) || top.filled().take(WIDE).any(is_attribute)
}

/// As an edge list, this would have at most two vertices, unless the row labels are tails.
fn judge_binary(margins: &Margins) -> Option<bool> {
    let is_short = margins.rows.len() < 3;
    let numbered = margins.left && margins.rows.column(0).all(is_number);
    match margins.width {
        _ if margins.declared_rows.is_some() => Some(true),
        2 | 3 if numbered && margins.top.is_none() => Some(false),
        2 if numbered || (!margins.left && (is_short || margins.top.is_some())) => Some(false),
        2 => None,
        3 if is_short && !margins.left => None,
        _ => Some(true),
    }
}

fn judge_weighted(margins: &Margins, table: &Table) -> Option<bool> {
    let Margins { rows, width, .. } = *margins;
    let is_even =
        table.separator.is_delimiter() || rows.iter().all(|record| margins.entries(record).count() == width);
    if width < 3 || !is_even {
        return Some(false);
    }
    let is_zero =
        |record, column| margins.entries(record).nth(column).is_none_or(|cell| entry(cell) == Some(false));
    let height =
        table.rows_after(margins.skipped + usize::from(margins.top.is_some())).take(width + 2).count();
    let has_no_loops = rows.iter().enumerate().all(|(index, record)| is_zero(record, index));
    if height == width && (has_no_loops || width > NARROW) {
        return (has_no_loops && width > NARROW && !counts_both_ways(rows)).then_some(true);
    }

    // As edges, these would be the loop at 0 again and again, or have ends like 0.25.
    let hollow = rows.iter().filter(|record| is_zero(record, 0) && is_zero(record, 1)).count();
    let is_fraction = |cell: &str| cell.contains(['.', ',']) && natural(cell).is_none();
    let has_fractions = rows.iter().any(|record| margins.entries(record).take(2).any(is_fraction));
    let is_doubtful = margins.left
        || (margins.top.is_none() && width > NARROW && height.abs_diff(width) == 1)
        || (hollow > 1 && 10 * hollow >= rows.len())
        || (has_fractions && width >= NARROW)
        || (margins.top.is_none() && width > WIDE);
    (!is_doubtful).then_some(false)
}
