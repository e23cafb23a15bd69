//! The format of subgraph matching and mining benchmarks: a line `t`, vertices `v id label`, and edges `e u v`.
//!
//! The first line is `t n m`, `t id n` or `t # id`, or is left out. `t # -1` ends a file. An edge may have a label
//! too. The degree that may follow a vertex's label is passed over.

use super::id_table::IdTable;
use crate::error::{Error, Result};
use crate::lines::{Content, Line, Lines};
use crate::listed::graph::ListedGraph;
use crate::number::digits;
use crate::{Context, Direction, Format};

fn content(text: &str) -> Content<'_> {
    Lines::new(text).content(b"#%")
}

/// Whether a line is this letter and then a number.
fn is_numbered(line: &Line, letter: &str) -> bool {
    let mut words = line.clone();
    words.next() == Some(letter) && words.next().and_then(digits).is_some()
}

pub(crate) fn has_mark(text: &str) -> bool {
    let mut lines = content(text);
    let has_title = lines.next_if(|line| line.rest.starts_with("t # ") || is_numbered(line, "t")).is_some();
    let has_vertex =
        lines.next().is_some_and(|line| is_numbered(&line, "v") && (has_title || line.count() > 2));
    has_vertex
        && (has_title
            || lines.find(|line| !is_numbered(line, "v")).is_some_and(|line| is_numbered(&line, "e")))
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let (mut ids, mut sizes) = (IdTable::new(text, context), None);
    for (index, mut line) in content(text).enumerate() {
        let offset = line.rest.as_ptr().addr() - text.as_ptr().addr();
        let (letter, number) = (line.next(), line.number);
        let mut id = || line.natural("a vertex number").map(|id| id.to_string());
        let outcome = match letter {
            Some("v") => ids.node(&id()?, None).and_then(|vertex| {
                line.next().map_or(Ok(()), |label| ids.attributes.of_vertex(vertex, "label", label))
            }),
            Some("e") => ids.edge([&id()?, &id()?], Direction::Unstated, offset).and_then(|edge| {
                line.next().map_or(Ok(()), |label| ids.attributes.of_edge(edge, "label", label))
            }),
            Some("t") if line.clone().eq(["#", "-1"]) => Ok(()),
            Some("t") if index > 0 => Err(Error::second_graph()),
            Some("t") => {
                sizes = line.next().and_then(digits).zip(line.next().and_then(digits));
                Ok(())
            }
            word => Err(line.expected("a line that starts with t, v or e", word)),
        };
        outcome.map_err(|error| error.at(number))?;
    }
    let [vertices, edges] = ids.sizes().map(|size| size as u64);
    let listed = ids.finish(Format::Tve, Direction::Unstated)?;
    match sizes {
        // The second number counts the vertices, after the graph's id.
        Some((id, count)) if count == vertices && (id != vertices || id < 2) => Ok(listed),
        Some((declared, _)) if declared != vertices => Err(Error::miscount(declared, vertices, "vertices")),
        Some((_, declared)) if declared != edges => Err(Error::miscount(declared, edges, "edges")),
        _ => Ok(listed),
    }
}
