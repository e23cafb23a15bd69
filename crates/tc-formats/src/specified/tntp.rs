//! The road networks of Transportation Networks for Research: lines `<KEY> value` up to `<END OF METADATA>`, then a
//! link on each line, from its first number to its second. `~` starts a comment.

use crate::attributes::Attributes;
use crate::error::{Error, Result};
use crate::lines::{Line, Lines};
use crate::listed::graph::{ListedGraph, add, check_vertex_count, room_for};
use crate::names::NumberedNames;
use crate::names::interner::Interner;
use crate::{Context, Direction, Format, Names, limits};

/// What follows the ends of a link.
const COLUMNS: [&str; 8] =
    ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

/// Takes the key that a line starts with.
fn key<'a>(line: &mut Line<'a>) -> Option<&'a str> {
    let (key, value) = line.rest.strip_prefix('<')?.split_once('>')?;
    line.rest = value.trim_ascii_start();
    Some(key)
}

pub(crate) fn has_mark(text: &str) -> bool {
    let first = Lines::new(text).content(b"~").next();
    first.and_then(|mut line| key(&mut line)).is_some_and(|key| key.starts_with("NUMBER OF "))
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let (budget, mut attributes) = (context.budget, Attributes::new(context));
    let mut lines = Lines::new(text).content(b"~");
    let (mut nodes, mut links) = (None, None);
    while let Some(mut line) = lines.next_if(|line| line.starts_with(b"<")) {
        match key(&mut line) {
            Some("NUMBER OF NODES") => nodes = Some(line.size(limits::VERTICES, "nodes")?),
            Some("NUMBER OF LINKS") => links = Some(line.size(limits::EDGES, "links")?),
            _ => {}
        }
    }
    let (nodes, links) = nodes.zip(links).ok_or_else(|| {
        Error::invalid(
            "the file lacks <NUMBER OF NODES> or <NUMBER OF LINKS>; the network is in the file *_net.tntp",
        )
    })?;
    check_vertex_count(nodes, budget)?;

    // Some networks do not number their nodes from 1 on.
    let (mut names, mut arcs) = (Interner::new(text.len(), budget), room_for(links, text, budget)?);
    for mut line in lines.filter(|line| line.rest != ";") {
        line.rest = line.rest.trim_end_matches(';');
        let mut end = || names.intern(&line.natural("a node's number")?.to_string());
        let pair = (end()?, end()?);
        add(&mut arcs, pair, budget)?;
        if attributes.are_wanted() {
            let edge = attributes.edge(pair, Direction::Directed, line.number)?;
            COLUMNS.iter().zip(line).try_for_each(|(key, value)| attributes.of_edge(edge, key, value))?;
        }
    }
    if arcs.len() as u64 != links {
        return Err(Error::miscount(links, arcs.len() as u64, "links"));
    }
    let unused = nodes.checked_sub(names.len() as u64);
    let unused = unused.ok_or_else(|| Error::miscount(nodes, names.len() as u64, "nodes"))?;
    let isolated = NumberedNames::beside(names.iter(), "", unused, budget)?;
    let names = Names::listed(names.into_list()).followed_by(vec![isolated]);
    Ok(ListedGraph::new(Format::Tntp, names, arcs, Direction::Directed).having(attributes))
}
