//! LEDA's native format: `LEDA.GRAPH`, the types of vertices and edges, `-1` for arcs or `-2` for edges, the number
//! of vertices and a line `|{label}|` for each, then the number of edges and a line `u v reversal |{label}|` for each.
//!
//! Vertices count from 1, and `#` starts a comment. Old files have no line of direction.

use super::labels::Labels;
use crate::attributes::Attributes;
use crate::error::{Error, Result};
use crate::lines::{Content, Lines, required};
use crate::listed::graph::{ListedGraph, add, check_vertex_count, room_for};
use crate::{Context, Direction, Format, Names, limits};

fn after_mark(text: &str) -> Option<Content<'_>> {
    let mut lines = Lines::new(text).content(b"#");
    lines.next()?.next()?.eq_ignore_ascii_case("LEDA.GRAPH").then_some(lines)
}

pub(crate) fn has_mark(text: &str) -> bool {
    after_mark(text).is_some()
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let (budget, mut attributes) = (context.budget, Attributes::new(context));
    let mut lines =
        after_mark(text).ok_or_else(|| Error::invalid("the file does not start with LEDA.GRAPH"))?;
    required(&mut lines, "the type of its vertices")?;
    required(&mut lines, "the type of its edges")?;
    let direction = match lines.next_if(|line| matches!(line.rest, "-1" | "-2")) {
        Some(line) if line.rest == "-1" => Direction::Directed,
        Some(_) => Direction::Undirected,
        None => Direction::Unstated,
    };
    let vertices = count(&mut lines, limits::VERTICES, "vertices")?;
    check_vertex_count(vertices, budget)?;
    let mut labels = Labels::new(text, budget);
    for vertex in 0..vertices {
        let line = lines.next().ok_or_else(|| Error::miscount(vertices, vertex, "vertices"))?;
        let label = line.rest.strip_prefix("|{").and_then(|rest| rest.strip_suffix("}|"));
        labels.set(
            vertex as u32,
            label.ok_or_else(|| line.expected("a vertex such as |{a}|", Some(line.rest)))?.trim_ascii(),
        )?;
    }

    let declared = count(&mut lines, limits::EDGES, "edges")?;
    let mut pairs = room_for(declared, text, budget)?;
    for found in 0..declared {
        let (pair, line) =
            lines.pair([vertices; 2])?.ok_or_else(|| Error::miscount(declared, found, "edges"))?;
        add(&mut pairs, pair, budget)?;
        if attributes.are_wanted() {
            let value =
                line.rest.split_once("|{").and_then(|(_, rest)| rest.strip_suffix("}|")).map(str::trim_ascii);
            attributes.edge_with((pair, direction), line.number, "weight", value)?;
        }
    }
    // GraphWin appends its drawing, after a comment with its version.
    if let Some(line) = lines.next().filter(|line| line.rest.contains("|{")) {
        return Err(line.error(format!("the file goes on after the {declared} edges that it declares")));
    }
    let names = labels.into_names(vertices as usize)?.unwrap_or(Names::numbered(1, vertices as usize));
    Ok(ListedGraph::new(Format::Leda, names, pairs, direction).having(attributes))
}

fn count(lines: &mut Content, limit: u64, things: &str) -> Result<u64> {
    let mut line = required(lines, &format!("the number of {things}"))?;
    let count = line.size(limit, things)?;
    line.finish().map(|()| count)
}
