//! A first line that gives the numbers of vertices and edges, and looks just like an edge.

use super::region::Region;
use super::rows::EdgeRows;
use crate::error::{Error, Result, quoted};
use crate::flag::{FORMAT, NO_HEADER};
use crate::listed::SURE_ROWS;
use crate::number::{digits, natural};
use crate::table::{Record, Table, title};
use crate::{Options, Remarks, limits};

/// The rows at the top, up to two, that hold one number and nothing else.
pub(super) fn lone_counts<'t, 'a>(rows: &'t [Record<'a>]) -> &'t [Record<'a>] {
    let count =
        rows.iter().take(3).take_while(|record| digits(record.row.text.trim_ascii()).is_some()).count();
    &rows[..if count < 3 && count < rows.len() { count } else { 0 }]
}

/// Whether the first row has cells that the next has not.
fn is_wider(rows: &[Record]) -> bool {
    matches!(rows, [first, next, ..] if first.width() > next.width())
}

/// The vertices and edges that the first row would declare: `n m`, or `n n m` as in MatrixMarket. If it is wider than
/// the next, anything may follow.
fn declared(rows: &[Record]) -> Option<(u64, u64)> {
    let first = rows.first()?;
    let numbers: Vec<u64> = first.cells.iter().take(3).map_while(|cell| natural(cell)).collect();
    if numbers.len() < first.width() && !is_wider(rows) {
        return None;
    }
    let (vertices, edges) = match numbers[..] {
        [rows, columns, edges] if rows == columns => (rows, edges),
        [vertices, edges] | [vertices, edges, _] => (vertices, edges),
        _ => return None,
    };
    (vertices < u64::MAX && edges <= limits::EDGES).then_some((vertices, edges))
}

pub(super) fn are_sizes(rows: &[Record]) -> bool {
    declared(rows).is_some()
}

/// What the edges add up to.
struct Measured {
    edges: u64,
    vertices: u64,
    /// The largest name that is a number.
    largest: Option<u64>,
    /// Whether as many edges run each way, as when each is listed from both ends.
    balanced: bool,
}

impl Measured {
    fn of(body: &EdgeRows, without_first: bool) -> Self {
        let (arcs, unused) = if without_first {
            (&body.arcs[1..], body.only_in_first())
        } else {
            (&body.arcs[..], Vec::new())
        };
        let names = (0..).zip(body.names.iter()).filter(|(vertex, _)| !unused.contains(vertex));
        Self {
            edges: arcs.len() as u64,
            vertices: (body.names.len() - unused.len()) as u64,
            largest: names.filter_map(|(_, name)| natural(name)).max(),
            balanced: arcs.iter().map(|&(tail, head)| i64::from(tail) - i64::from(head)).sum::<i64>() == 0,
        }
    }

    fn fits(&self, vertices: u64) -> bool {
        self.vertices == vertices
            || (self.vertices < vertices && self.largest.is_none_or(|largest| largest <= vertices))
    }

    fn matches(&self, vertices: u64, edges: u64) -> bool {
        let listed_twice = edges > 2 && self.balanced && self.edges == edges.saturating_mul(2);
        edges > 0 && self.fits(vertices) && (self.edges == edges || listed_twice)
    }

    /// Whether the numbers make more sense as wrong sizes than as an edge.
    fn resembles(&self, vertices: u64, edges: u64) -> bool {
        let in_range = self.largest.is_none_or(|largest| largest <= vertices) && self.vertices <= vertices;
        let no_vertex = self.largest.is_none_or(|largest| edges > largest.saturating_add(2));
        self.edges > 0 && in_range && (no_vertex || (SURE_ROWS as u64..edges).contains(&self.edges))
    }
}

/// Checks any sizes against the edges, and adds the isolated vertices. Says whether the body's first row was
/// sizes.
pub(super) fn settle(
    table: &Table,
    region: &Region,
    body: &mut EdgeRows,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<bool> {
    if !region.counts.is_empty() {
        return settle_counts(region.counts, body).map(|()| false);
    }
    let told = options.header == Some(true) && region.header.is_none();
    let is_open = told || (options.header.is_none() && region.ends == [0, 1]);
    let rows = &table.sample[region.skipped..];
    let Some(first) = rows.first().filter(|_| is_open) else { return Ok(false) };
    let Some((vertices, edges)) = declared(rows) else { return Ok(false) };

    let measured = Measured::of(body, true);
    let (matches, swapped) = (measured.matches(vertices, edges), measured.matches(edges, vertices));
    let resembles = !matches && !swapped && measured.resembles(vertices, edges);
    if told {
        if resembles && measured.edges < edges {
            return Err(Error::miscount(edges, measured.edges, "edges").at(first.row.line));
        }
        // What the caller calls the header may be the title above.
        if region.skipped > 0 && !(matches || swapped || resembles) {
            return Ok(false);
        }
    } else {
        let is_long = measured.edges >= SURE_ROWS as u64;
        // `n m x` is more often a weighted edge.
        let is_pair = first.width() == 2
            || first.cell(0) == first.cell(1)
            || (is_wider(rows) && body.is_even_after_first());
        let is_sure = matches && is_long && is_pair;
        // Below a header, as in `n m` and `34 78`, only sizes beyond doubt are sizes.
        if region.header.is_some() && !is_sure {
            return Ok(false);
        }
        if resembles && (is_pair || is_long || measured.largest.is_none()) {
            let (row, found) = (quoted(first.row.text), measured.edges);
            let cause = format!(
                "{row} seems to declare {edges} edges, but {found} follow; if it is an edge, pass {NO_HEADER}"
            );
            return Err(Error::ambiguous(cause).at(first.row.line));
        }
        if !is_sure {
            let is_plausible = (matches && is_pair) || (is_long && (matches || swapped));
            return if is_plausible { Err(title::header_or("an edge", first.row)) } else { Ok(false) };
        }
    }
    remarks.skip(first.row.text);
    body.drop_first()?;
    if matches || measured.edges == 0 {
        body.pad(vertices, "")?;
    }
    Ok(true)
}

/// The numbers of vertices and edges on rows that cannot be edges, or one of them alone.
fn settle_counts(counts: &[Record], body: &mut EdgeRows) -> Result<()> {
    let (measured, shape) = (Measured::of(body, false), body.shape());
    // Longer rows below a lone number are more likely a damaged LAD file.
    let are_edges = shape.third_is_attribute || shape.widest.is_none_or(|(width, _)| width == 2);
    let is_last = |count: u64| measured.largest.is_some_and(|largest| count.abs_diff(largest) <= 1);
    let numbers: Vec<u64> = counts.iter().flat_map(Record::filled).filter_map(natural).collect();
    match numbers[..] {
        [vertices, edges] if measured.matches(vertices, edges) => body.pad(vertices, ""),
        [_, edges] if measured.edges != edges => {
            Err(Error::miscount(edges, measured.edges, "edges").at(counts[0].row.line))
        }
        [count] if are_edges && measured.edges == count => Ok(()),
        [count] if are_edges && measured.fits(count) && (measured.vertices == count || is_last(count)) => {
            body.pad(count, "")
        }
        _ => {
            let row = counts[0].row;
            let cause =
                format!("{} is no edge, and does not count the vertices or edges below", quoted(row.text));
            Err(Error::invalid(cause)
                .at(row.line)
                .advise(format!("if this is not an edge list, pass {FORMAT}")))
        }
    }
}
