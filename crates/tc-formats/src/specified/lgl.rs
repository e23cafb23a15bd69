//! The format of the Large Graph Layout: a line `# vertex`, then a line for each neighbour, perhaps with a weight.

use crate::attributes::Attributes;
use crate::error::{Error, Result};
use crate::lines::{Line, Lines};
use crate::listed::graph::{ListedGraph, add};
use crate::names::interner::Interner;
use crate::names::spelling;
use crate::number::is_number;
use crate::{Context, Direction, Format, Names};

enum Entry<'a> {
    Vertex(&'a str),
    Neighbour { name: &'a str, weight: Option<&'a str> },
}

fn entry(mut line: Line<'_>) -> Result<Entry<'_>> {
    let is_vertex = line.starts_with(b"#");
    line.rest = line.rest[is_vertex.into()..].trim_ascii_start();
    let name = line.next().ok_or_else(|| line.expected("a vertex", None))?;
    let weight = if is_vertex { None } else { line.next() };
    if weight.is_some_and(|weight| !is_number(weight) && weight.parse::<f64>().is_err()) {
        return Err(line.expected("a weight", weight));
    }
    line.finish()?;
    Ok(if is_vertex { Entry::Vertex(name) } else { Entry::Neighbour { name, weight } })
}

/// Whether a text without the name is LGL. With a weight on every line, it is also an edge list with comments.
pub(crate) fn recognise(text: &str) -> Result<bool> {
    // Whether the last vertex is a number. A comment such as `# train` stands above names of another kind.
    let mut above = None;
    let (mut lists, mut is_new, mut alike, mut all_weighted) = (0, false, true, true);
    for line in Lines::new(text).content(b"") {
        match (entry(line), above) {
            (Ok(Entry::Vertex(name)), _) => (above, is_new) = (Some(is_number(name)), true),
            (Ok(Entry::Neighbour { name, weight }), Some(is_numeric)) => {
                lists += usize::from(std::mem::take(&mut is_new));
                alike &= is_number(name) == is_numeric;
                all_weighted &= weight.is_some();
                if all_weighted && !alike {
                    return Ok(false);
                }
            }
            _ => return Ok(false),
        }
    }
    if lists > 1 && all_weighted {
        let cause = "the lines with # may be vertices or comments";
        return Err(Error::either_format(cause, [Format::Lgl, Format::EdgeList]));
    }
    Ok(lists > 1 && alike)
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let (budget, mut attributes) = (context.budget, Attributes::new(context));
    let (mut names, mut pairs, mut vertex) = (Interner::new(text.len(), budget), Vec::new(), None);
    let mut number = |name| names.intern(&spelling::of_text(name, budget)?);
    for line in Lines::new(text).content(b"") {
        match (entry(line.clone())?, vertex) {
            (Entry::Vertex(name), _) => vertex = Some(number(name)?),
            (Entry::Neighbour { name, weight }, Some(vertex)) => {
                let pair = (vertex, number(name)?);
                add(&mut pairs, pair, budget)?;
                attributes.edge_with((pair, Direction::Unstated), line.number, "weight", weight)?;
            }
            (_, None) => return Err(line.expected("a line such as \"# vertex\"", Some(line.rest))),
        }
    }
    Ok(ListedGraph::new(Format::Lgl, Names::listed(names.into_list()), pairs, Direction::Unstated)
        .having(attributes))
}
