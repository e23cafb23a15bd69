//! METIS: a line `n m [fmt [ncon]]`, then one line for each vertex, from 1, that lists its neighbours.
//!
//! The three digits of `fmt` say whether a line starts with the vertex's size, whether `ncon` weights come
//! next, and whether a weight follows each neighbour. A blank line is an isolated vertex, and `%` starts a
//! comment.

use crate::attributes::Attributes;
use crate::error::{Error, Result};
use crate::flag::{FORMAT, HEADER, NO_HEADER};
use crate::lines::{Line, Lines, no_more, required};
use crate::listed::SURE_ROWS;
use crate::listed::graph::{ListedGraph, add, check_vertex_count, unmatched};
use crate::number::is_number;
use crate::{Context, Direction, Format, Names, limits};

const COMMENTS: &[u8] = b"%#";

struct Header {
    vertices: u64,
    edges: u64,
    /// Numbers on a line before its neighbours.
    leading: u64,
    edge_weights: bool,
}

fn header(mut line: Line) -> Result<Header> {
    let vertices = line.size(limits::VERTICES, "vertices")?;
    let edges = line.size(limits::EDGES, "edges")?;
    let code = if line.is_empty() { 0 } else { line.natural("a format code")? };
    let [sizes, weights, edge_weights] = [code / 100, code / 10 % 10, code % 10];
    if sizes.max(weights).max(edge_weights) > 1 {
        return Err(line.error(format!("{code} is no format code: expected up to three digits 0 or 1")));
    }
    let constraints = if line.is_empty() { 1 } else { line.natural("the number of vertex weights")?.max(1) };
    line.finish()?;
    Ok(Header {
        vertices,
        edges,
        leading: sizes.saturating_add(weights * constraints),
        edge_weights: edge_weights == 1,
    })
}

/// Whether the first line could be a header, for a text of this length.
pub(crate) fn may_be(text: &str) -> bool {
    let fits = |header: Header| header.edges > 0 && header.vertices.max(header.edges) <= text.len() as u64;
    Lines::new(text).content(COMMENTS).next().is_some_and(|line| header(line).is_ok_and(fits))
}

/// A small graph whose every vertex has two neighbours is also an edge list.
pub(crate) fn unless_edge_list(listed: ListedGraph, text: &str) -> Result<ListedGraph> {
    if listed.edges.len() < SURE_ROWS && Lines::new(text).content(COMMENTS).all(|line| line.count() == 2) {
        let cause = format!(
            "this may be METIS or an edge list; pass {}, {HEADER} or {NO_HEADER}",
            FORMAT.with(Format::Metis)
        );
        return Err(Error::ambiguous(cause));
    }
    Ok(listed)
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let (budget, mut attributes) = (context.budget, Attributes::new(context));
    let mut lines = Lines::new(text).filter(|line| !line.starts_with(COMMENTS)).skip_while(Line::is_empty);
    let Header { vertices, edges, leading, edge_weights } = header(required(&mut lines, "its header")?)?;
    check_vertex_count(vertices, budget)?;
    // Where the filled lines are enough, the blank ones are not vertices.
    let spaced_out =
        lines.clone().filter(|line| !line.is_empty()).take(vertices as usize).count() as u64 == vertices;
    let mut lines = lines.filter(|line| !(spaced_out && line.is_empty()));

    let (mut upward, mut downward, mut loops, mut found) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for (vertex, mut line) in (0..vertices as u32).zip(&mut lines) {
        found += 1;
        (0..leading).try_for_each(|_| weight(&mut line).map(drop))?;
        while !line.is_empty() {
            let neighbour = line.vertex(1, vertices)?;
            match neighbour {
                _ if neighbour > vertex => add(&mut upward, (vertex, neighbour), budget)?,
                _ if neighbour < vertex => add(&mut downward, (neighbour, vertex), budget)?,
                _ => add(&mut loops, (vertex, vertex), budget)?,
            }
            if edge_weights {
                // Each end lists its own arc.
                attributes.edge_with(
                    ((vertex, neighbour), Direction::Directed),
                    line.number,
                    "weight",
                    Some(weight(&mut line)?),
                )?;
            }
        }
    }
    no_more(lines, vertices, "vertices")?;

    let lopsided = unmatched(&mut upward, &mut downward);
    // The empty line of an isolated last vertex is no line at all, if no line end follows it.
    if found + u64::from(lopsided.is_none()) < vertices {
        return Err(Error::miscount(vertices, found, "vertices"));
    }
    if let Some((u, v)) = lopsided {
        return Err(Error::invalid(format!(
            "the edge of vertices {} and {} is on the line of only one",
            u + 1,
            v + 1
        )));
    }
    // METIS allows no loops, so writers that have some count them in each possible way.
    let listed = upward.len() as u64;
    if !(listed..=listed + loops.len() as u64).contains(&edges) {
        return Err(Error::miscount(edges, listed, "edges"));
    }
    budget.reserve(&mut upward, loops.len())?;
    upward.append(&mut loops);
    Ok(ListedGraph::new(Format::Metis, Names::numbered(1, vertices as usize), upward, Direction::Undirected)
        .having(attributes))
}

fn weight<'a>(line: &mut Line<'a>) -> Result<&'a str> {
    let word = line.next();
    word.filter(|word| is_number(word)).ok_or_else(|| line.expected("a weight", word))
}
