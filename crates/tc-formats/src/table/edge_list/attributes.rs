//! The labels and weights in the other columns of an edge list, or in networkx's `{'weight': 2}`.

use super::region::Region;
use crate::attributes::Attributes;
use crate::error::{Error, Result};
use crate::flag::VERTEX_LABEL;
use crate::listed::graph::Pair;
use crate::number::is_number;
use crate::table::vocabulary::{ANNOTATIONS, is_index};
use crate::table::{Cells, MAX_HEADINGS, Sample, Separator, Table, is_trailing_comment};
use crate::{Columns, Context, Direction};

/// Reads the attributes of the `arcs`, which are in the rows after the first `skipped`. In KONECT's files, the third column
/// is known to hold the weights.
pub(super) fn read(
    table: &Table,
    region: &Region,
    (skipped, is_konect): (usize, bool),
    arcs: &[Pair],
    context: Context,
) -> Result<Attributes> {
    let (mut attributes, options, sample) =
        (Attributes::new(context), context.options, &table.sample[skipped..]);
    if !attributes.are_wanted() {
        return Ok(attributes);
    }
    let of_ends =
        options.vertex_label.as_ref().map(|list| Ok((list, label_columns(list, region)?))).transpose();
    let of_ends =
        of_ends.or_else(|error: Error| if options.may_lack_label_keys { Ok(None) } else { Err(error) })?;
    let heading = |column: usize| region.headings.get(column).copied().filter(|heading| !heading.is_empty());
    let is_other = |&column: &usize| {
        let is_value = |cell: &str| !cell.is_empty() && !cell.starts_with('{');
        let is_value = sample.iter().any(|record| {
            is_value(record.cell(column))
                && !record.cells.iter().take(column + 1).any(|cell| is_trailing_comment(cell))
        });
        let counts_rows =
            column < region.ends[0] && heading(column).is_none_or(is_index) && sample.is_run(column);
        let is_taken = region
            .ends
            .iter()
            .chain(of_ends.iter().flat_map(|(_, columns)| columns))
            .any(|&own| own == column);
        (is_value || heading(column).is_some()) && !counts_rows && !is_taken
    };
    let key = |column: usize| {
        let number = (column + 1).to_string();
        let is_asked = [&options.weight, &options.edge_label].iter().any(|key| key.as_ref() == Some(&number));
        heading(column).filter(|_| !is_asked).map_or(number, str::to_owned)
    };
    let others = (0..sample.width().max(region.headings.len()).min(MAX_HEADINGS)).filter(is_other);
    let mut others: Vec<_> = others.map(|column| (column, key(column))).collect();

    // With no heading to go by, the only column of numbers has the weights, and the only other one the labels.
    let holds_weights = |(column, key): &&(usize, String)| {
        let is_taken = ANNOTATIONS.has(key) || options.edge_label.as_ref() == Some(key);
        (options.weighted || options.weight.is_some()) && !is_taken && sample.column(*column).any(is_number)
    };
    let (numeric, rest): (Vec<_>, Vec<_>) = others.iter().partition(holds_weights);
    if let [(_, key), more @ ..] = &numeric[..]
        && (more.is_empty() || is_konect)
    {
        attributes.assume_weight(key);
    }
    if let [(column, key)] = &rest[..]
        && heading(*column).is_none()
        && !is_konect
    {
        attributes.assume_label(key);
    }
    others.retain(|(_, key)| attributes.wants_of_edges(key));

    let rows = table.rows_after(skipped).map_while(Result::ok).filter(|&row| !region.repeats_header(row));
    for (&pair, row) in arcs.iter().zip(rows) {
        let edge = attributes.edge(pair, Direction::Unstated, row.line)?;
        for (column, cell) in table
            .cells(row)
            .enumerate()
            .take_while(|(_, cell)| table.separator.is_delimiter() || !is_trailing_comment(cell))
        {
            if let Some((_, key)) = others.iter().find(|&&(own, _)| own == column) {
                attributes.of_edge(
                    edge,
                    key,
                    cell.split_once(" # ").map_or(cell, |(value, _)| value.trim_ascii_end()),
                )?;
            } else if !region.ends.contains(&column) {
                entries(cell).try_for_each(|(key, value)| attributes.of_edge(edge, key, value))?;
            }
            if let Some((key, columns)) = of_ends
                && let Some(side) = columns.iter().position(|&own| own == column)
            {
                attributes.of_vertex([pair.0, pair.1][side], key, cell)?;
            }
        }
    }
    Ok(attributes)
}

/// The columns with the labels of the tail and of the head.
fn label_columns(list: &str, region: &Region) -> Result<[usize; 2]> {
    let spans = list.parse::<Columns>()?.locate(&region.headings)?;
    let columns: Vec<_> = spans.into_iter().flatten().take(3).collect();
    columns.try_into().map_err(|_| {
        Error::invalid(format!("in an edge list, {VERTEX_LABEL} takes two columns: the labels of both ends"))
    })
}

/// The keys and values in a cell such as `{'weight': 2, 'kind': 'road'}`. Any other cell has none.
fn entries(cell: &str) -> impl Iterator<Item = (&str, &str)> {
    let inner = cell.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or_default();
    let mut in_quotes = None;
    let parts = move |character: char| {
        match in_quotes {
            None if matches!(character, '\'' | '"') => in_quotes = Some(character),
            _ if in_quotes == Some(character) => in_quotes = None,
            _ => {}
        }
        character == ',' && in_quotes.is_none()
    };
    fn unquoted(text: &str) -> &str {
        Cells::new(text, Separator::Byte(b'\n')).next().unwrap_or_default()
    }
    inner
        .split(parts)
        .filter_map(|entry| entry.split_once(':'))
        .map(|(key, value)| (unquoted(key), unquoted(value)))
}
