//! Edge lists: one edge a row, in any table that SNAP, KONECT, networkx, a spreadsheet or a person writes.
//!
//! Nothing marks this format, so most of the work is to be sure of it: which rows are edges ([`heading`],
//! [`sizes`]), which columns are their ends ([`columns`], [`evidence`]), and that no other
//! reading is as good ([`ambiguity`]).

mod ambiguity;
mod attributes;
mod columns;
mod evidence;
mod heading;
mod numbering;
mod plain;
mod preamble;
mod region;
mod rows;
mod sizes;
mod values;

use self::ambiguity::AmbiguityChecks;
use self::preamble::Preamble;
use self::rows::EdgeRows;
use crate::error::Result;
use crate::listed::graph::ListedGraph;
use crate::table::vocabulary::named_ends;
use crate::table::{Cells, Sample, Table, separator, stray_names};
use crate::{Context, Format, Names, Remarks};

/// Whether the first line is a header that names the ends, with or without a `#` before it.
pub(crate) fn names_ends(text: &str) -> bool {
    let first = text.trim_ascii_start().trim_start_matches(['#', ' ']);
    let cells: Vec<_> = Cells::new(first, separator::detect(text)).take(64).collect();
    // In `node1 binds node2` the names are vertices, and the relation comes again.
    let is_heading = |cell: &&str| cell.len() > 2 && !text.lines().skip(1).any(|line| line.contains(cell));
    named_ends(&cells).is_some() && cells.get(1).is_some_and(is_heading)
}

pub(crate) fn read(table: &Table, context: Context) -> Result<ListedGraph> {
    let (options, mut remarks) = (context.options, Remarks::default());
    let mut region = heading::find_region(table, options)?;
    table.sample[..region.skipped].iter().for_each(|record| remarks.skip(record.row.text));
    let preamble = Preamble::of(table);
    let is_known = preamble.is_known() && options.header != Some(true) && region.counts.is_empty();
    let is_open = options.columns.is_none() && !is_known;

    // A refusal of the columns waits for one of the format, which says more.
    let verdict = if is_open { evidence::weigh(table, &region, context.budget) } else { Ok(region.ends) };
    region.ends = *verdict.as_ref().unwrap_or(&region.ends);
    let mut body = match EdgeRows::read(table, &region, context.budget, &mut remarks) {
        Ok(body) => body,
        Err(error) => return Err(verdict.err().unwrap_or(error)),
    };
    let has_sizes = !is_known && sizes::settle(table, &region, &mut body, options, &mut remarks)?;

    let skipped = region.skipped + usize::from(has_sizes);
    let rows = &table.sample[skipped..];
    let checks = AmbiguityChecks { rows, separator: table.separator, region: &region, body: &body };
    if is_open && options.format.is_none() {
        checks.check_format()?;
        checks.check_lists(verdict.map(drop))?;
        checks.check_description()?;
        checks.check_zeros()?;
    } else {
        verdict?;
    }
    if is_open && !options.bipartite && !preamble.bipartite {
        checks.check_modes()?;
    }
    let is_end = |column| region.ends.contains(&column);
    stray_names::check(table, &body.names, is_end, (Format::EdgeList, options), &mut remarks)?;
    if region.ends != [0, 1] || rows.width() > 2 {
        remarks.notes.push(format!("ends in columns {} and {}", region.ends[0] + 1, region.ends[1] + 1));
    }
    preamble.apply(&mut body, options, &mut remarks)?;
    let attributes = attributes::read(table, &region, (skipped, preamble.is_konect), &body.arcs, context)?;
    let names = Names::listed(body.names.into_list()).followed_by(body.isolated);
    Ok(ListedGraph::new(Format::EdgeList, names, body.arcs, preamble.direction)
        .with(remarks)
        .having(attributes))
}
