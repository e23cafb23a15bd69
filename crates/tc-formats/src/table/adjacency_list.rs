//! Adjacency lists: on each row a vertex, perhaps a colon, and then its neighbours.

use crate::error::{Error, Result, quoted};
use crate::lines::Lines;
use crate::listed::graph::{ListedGraph, add};
use crate::names::interner::Interner;
use crate::names::merge::merge_spellings;
use crate::table::{Cells, Row, Separator, Table, is_trailing_comment, separator, stray_names, title};
use crate::{Context, Direction, Format, Names, Remarks};

/// The vertex and the rest, if a row is like `a: b c`.
fn split_at_colon(row: &str) -> Option<(&str, &str)> {
    let mut colons = row.match_indices(':').map(|(at, _)| (&row[..at], &row[at + 1..]));
    colons.find(|(_, rest)| rest.is_empty() || rest.starts_with([' ', '\t', '[', '{']))
}

fn has_colons(text: &str) -> bool {
    let is_word = |vertex: &str| !vertex.trim_ascii().contains([',', ';', '\t', ' ', '{']);
    let mut rows = Lines::new(text).content(b"#%").take(32).peekable();
    rows.peek().is_some()
        && rows.all(|row| split_at_colon(row.rest).is_some_and(|(vertex, _)| is_word(vertex)))
}

/// Whether each row has a colon after its vertex, or the comments are those that networkx writes.
pub(crate) fn has_mark(text: &str) -> bool {
    has_colons(text)
        || (text.starts_with('#') && text.lines().nth(1).is_some_and(|line| line.starts_with("# GMT ")))
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let colons = has_colons(text);
    let separator = match separator::detect(text) {
        _ if colons || mixes_separators(text) => Separator::Any,
        separator => separator,
    };
    let table = Table::new(text, separator, context)?;
    let mut remarks = Remarks::default();
    let heading = title::above_lists(&table, context.options.header)?;
    table.sample[..heading].iter().for_each(|record| remarks.skip(record.row.text));

    let (mut names, mut arcs) = (Interner::new(text.len(), context.budget), Vec::new());
    for row in table.rows_after(heading) {
        let row = row?;
        let (vertex, neighbours) = split(&table, row, colons)
            .ok_or_else(|| Error::invalid("the row does not start with a vertex").at(row.line))?;
        let tail = names.intern(vertex)?;
        for neighbour in neighbours.take_while(|cell| !is_trailing_comment(cell)) {
            if neighbour.starts_with('{') {
                return Err(
                    Error::invalid(format!("expected a neighbour, found {}", quoted(neighbour))).at(row.line)
                );
            }
            if !matches!(neighbour, "" | "->" | "--" | ":") {
                add(&mut arcs, (tail, names.intern(neighbour)?), context.budget)?;
            }
        }
    }
    let uses = arcs.iter_mut().flat_map(|(tail, head)| [tail, head]);
    let names = merge_spellings(names, uses, &mut remarks).map_err(|error| table.explain(error))?;
    stray_names::check(&table, &names, |_| true, (Format::AdjacencyList, context.options), &mut remarks)?;
    Ok(ListedGraph::new(Format::AdjacencyList, Names::listed(names.into_list()), arcs, Direction::Unstated)
        .with(remarks))
}

/// As in `a<TAB>b,c` and `1 2,3`: one separator after the vertex, and another between its neighbours.
fn mixes_separators(text: &str) -> bool {
    let mut rows = Lines::new(text).content(b"#%").take(32);
    let numeric = |row: &str| row.bytes().all(|byte| byte.is_ascii_digit() || Separator::Any.matches(byte));
    rows.clone().all(|line| numeric(line.rest))
        || (rows.clone().all(|line| line.rest.matches('\t').count() <= 1)
            && rows.any(|line| line.rest.contains('\t') && line.rest.contains(',')))
}

fn split<'a>(table: &Table<'a>, row: Row<'a>, colons: bool) -> Option<(&'a str, Cells<'a>)> {
    if !colons {
        let mut cells = table.cells(row);
        return Some((cells.next().filter(|vertex| !vertex.is_empty())?, cells));
    }
    let (vertex, rest) = split_at_colon(row.text)?;
    let rest = rest.trim_ascii().trim_end_matches(',');
    let inside = [('[', ']'), ('{', '}')]
        .into_iter()
        .find_map(|(open, close)| rest.strip_prefix(open)?.strip_suffix(close));
    Some((Cells::new(vertex, Separator::Any).next()?, Cells::new(inside.unwrap_or(rest), Separator::Any)))
}
