//! Sets in long form: one row for each element of each set, as in `basket,item`.

use crate::error::{Error, Result};
use crate::flag::{COLUMNS, FORMAT};
use crate::listed::sets::ListedSets;
use crate::names::interner::Interner;
use crate::number::is_number;
use crate::table::vocabulary::{alike, are_ends, are_two_modes, is_group, stem};
use crate::table::{Record, Sample, Table, all_differ, edge_list, separator};
use crate::{Context, Format, Remarks};

/// The rows are read as the edges from each set to its elements. Sets come in the order of their first rows.
pub(crate) fn read(
    text: &str,
    context: Context,
    names: &mut Interner,
    remarks: &mut Remarks,
) -> Result<ListedSets> {
    let (table, mut options) = (Table::new(text, separator::detect(text), context)?, context.options.clone());
    let headings = table.sample.first().map_or(&[][..], |record| &record.cells);
    if options.columns.is_none() {
        if table.sample.width() > 2 {
            return Err(Error::ambiguous(format!(
                "pass {COLUMNS} with the column of the set, and then that of the element"
            )));
        }
        let is_reversed = matches!(headings, [first, second] if is_group(second) && !is_group(first));
        options.columns = Some(if is_reversed { "2,1" } else { "1,2" }.parse()?);
    }
    // A word for a set that no later row has is a heading.
    let is_headed = headings.iter().take(64).any(|cell| is_group(cell) && !table.recurs(0, cell, None));
    options.header = options.header.or(is_headed.then_some(true));
    let mut graph = edge_list::read(&table, Context { options: &options, ..context })?;
    remarks.skipped.append(&mut graph.remarks.skipped);

    let mut pairs = if graph.arcs.is_empty() { graph.edges } else { graph.arcs };
    let (mut numbers, mut sets) = (context.budget.filled(None, graph.names.len())?, 0);
    for (set, element) in &mut pairs {
        *set = *numbers[*set as usize].get_or_insert(sets);
        sets = sets.max(*set + 1);
        *element = names.intern(&graph.names.get(*element).unwrap_or_default())?;
    }
    ListedSets::of_incidences(sets as usize, pairs, |_| Ok(None), context.budget)
}

/// Refuses a table in which one column seems to say which set each row belongs to: its cells repeat, and it is headed
/// as a set, or as another kind of thing than another column, or it holds numbers beside words,
/// or its names are like `basket7`. A row such as `1 1` cannot be a set, so it tells the same of a sorted column.
pub(super) fn refuse(table: &Table, heading: usize) -> Result<()> {
    let (above, rows) = table.sample.split_at(heading);
    let width = rows.width();
    let repeats =
        |column| !all_differ(rows.column(column)) && rows.column(column).all(|cell| !cell.is_empty());
    let is_apart =
        width == 2 && rows.iter().all(|record| record.width() == 2) && rows.shared(0, 1) == 0 && repeats(0);
    let is_long = match above.last().filter(|header| header.width() == width && width > 1) {
        Some(header) if alike(header.cell(0), header.cell(1)) => false,
        Some(header) => {
            (0..width.min(64)).any(|column| is_group(header.cell(column)) && repeats(column))
                || (is_apart && table.separator.is_delimiter() && !are_ends(header.cell(0), header.cell(1)))
                || ((width == 2 || repeats(0))
                    && header.cells_from(1).take(64).any(|other| are_two_modes(header.cell(0), other)))
        }
        None => {
            let is_even = (2..=3).contains(&width) && rows.iter().all(|record| record.width() == width);
            let is_named = |record: &Record| {
                let [set, element] = [0, 1].map(|column| record.cell(column));
                (width == 2 && is_number(set) && element.len() > 2 && !is_number(element))
                    || stem(set).is_some_and(|stem| is_group(&stem) && !alike(set, element))
            };
            let has_loop = rows.len() > 3 && rows.iter().any(|record| record.cell(0) == record.cell(1));
            is_even
                && repeats(0)
                && ((has_loop && rows.is_grouped(0)) || (rows.shared(0, 1) == 0 && rows.iter().all(is_named)))
        }
    };
    if is_long {
        let (long, all) = (FORMAT.with(Format::Long), COLUMNS.with("1-"));
        let cause =
            format!("each row may be one element of a set; pass {long}, or {all} if each row is a set");
        return Err(Error::ambiguous(cause));
    }
    Ok(())
}
