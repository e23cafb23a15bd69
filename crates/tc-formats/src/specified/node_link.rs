//! Node-link JSON: an object with `nodes`, and with `links` or `edges` that each have a `source` and a `target`.
//!
//! networkx, D3, vis.js, graphology, Cytoscape.js and the JSON Graph Format all write a form of it. An end is a
//! node's id. If no id is a number, an end that is one is a node's position, as in early D3.

use super::id_table::IdTable;
use crate::error::{Error, Result};
use crate::json::{Json, without_non_numbers};
use crate::listed::graph::ListedGraph;
use crate::number::{digits, is_number};
use crate::{Context, Direction, Format};

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let budget = context.budget;
    let text = &*without_non_numbers(text, budget)?;
    let Lists { nodes, links, direction } = Lists::find(Json::parse(text, budget)?)?;
    let each_node = |visit: &mut dyn FnMut(Node, Json) -> Result<()>| {
        nodes.map_or(Ok(()), |nodes| {
            nodes.each(|key, value| Node::of(key, value)?.map_or(Ok(()), |node| visit(node, value)))
        })
    };
    let is_mixed = nodes.is_some_and(|nodes| nodes.offset() == links.offset());
    let each_link = |visit: &mut dyn FnMut(Link, Json) -> Result<()>| {
        links.each(|_, value| Link::of(value, is_mixed)?.map_or(Ok(()), |link| visit(link, value)))
    };

    let mut by_position = nodes.is_some();
    each_node(&mut |node, _| {
        by_position &= !node.id.map_or(Ok(false), |id| id.name().map(|id| is_number(&id)))?;
        Ok(())
    })?;
    if by_position {
        each_link(&mut |link, _| {
            by_position &= link.ends.iter().all(|end| digits(end.text).is_some());
            Ok(())
        })?;
    }

    let (mut ids, mut position) = (IdTable::new(text, context), 0u64);
    let has_attributes = ids.attributes.are_wanted();
    each_node(&mut |node, object| {
        let name = node.id.or(node.name).map(Json::name).transpose()?;
        position += 1;
        let node = match name {
            _ if by_position => ids.node(&(position - 1).to_string(), name.as_deref()),
            Some(name) => ids.node(&name, None),
            None => ids.anonymous_node(None),
        }?;
        each_attribute(Some(object).filter(|_| has_attributes), &mut |key, value| {
            ids.attributes.of_vertex(node, key, value)
        })
    })?;
    each_link(&mut |Link { ends: [tail, head], direction }, object| {
        let edge = ids.edge([&tail.name()?, &head.name()?], direction, tail.offset())?;
        each_attribute(Some(object).filter(|_| has_attributes), &mut |key, value| {
            ids.attributes.of_edge(edge, key, value)
        })
    })?;
    if nodes.is_none() {
        ids.declare_all();
    }
    ids.finish(Format::NodeLink, direction)
}

/// Visits the keys and values of a node or a link, and those in the object that some forms keep them in.
fn each_attribute(object: Option<Json>, visit: &mut dyn FnMut(&str, &str) -> Result<()>) -> Result<()> {
    let mut visit_all = |object: Option<Json>| {
        object.filter(|object| object.is_object()).map_or(Ok(()), |object| {
            object.each(|key, value| match &*key.map(Json::name).transpose()?.unwrap_or_default() {
                "id" | "key" | "index" | "source" | "target" | "from" | "to" | "directed" | "undirected" => {
                    Ok(())
                }
                key if value.is_string() => visit(key, &value.name()?),
                _ if value.is_object() || value.is_array() || value.text == "null" => Ok(()),
                key => visit(key, value.text),
            })
        })
    };
    let within = object
        .map_or(Ok([None; 4]), |object| object.fields(["data", "attributes", "metadata", "properties"]))?;
    [object].into_iter().chain(within).try_for_each(&mut visit_all)
}

struct Lists<'a> {
    nodes: Option<Json<'a>>,
    links: Json<'a>,
    direction: Direction,
}

impl<'a> Lists<'a> {
    /// The lists are at the top, or one level down. A bare array is the links.
    fn find(root: Json<'a>) -> Result<Self> {
        if root.is_array() {
            return Ok(Self { nodes: None, links: root, direction: Direction::Unstated });
        }
        let [elements, graph, incidences] = root.fields(["elements", "graph", "incidences"])?;
        if incidences.is_some() {
            return Err(Error::invalid("this is a hypergraph in the format hif, which holds sets"));
        }
        if let Some(mixed) = elements.filter(|elements| elements.is_array()) {
            return Ok(Self { nodes: Some(mixed), links: mixed, direction: Direction::Unstated });
        }
        for object in [Some(root), elements, graph].into_iter().flatten() {
            match object.fields(["nodes", "links", "edges", "directed", "options"])? {
                [_, Some(_), Some(_), ..] => {
                    return Err(Error::invalid("the JSON has both \"links\" and \"edges\""));
                }
                [nodes, Some(links), _, directed, options] | [nodes, _, Some(links), directed, options] => {
                    let [kind] = options.map_or(Ok([None]), |options| options.fields(["type"]))?;
                    return Ok(Self { nodes, links, direction: direction(directed.or(kind)) });
                }
                _ => {}
            }
        }
        Err(Error::invalid(
            "this JSON has no list \"links\" or \"edges\", and only the node-link form is read",
        ))
    }
}

fn direction(flag: Option<Json>) -> Direction {
    match flag.map(|flag| flag.text) {
        Some("true" | "\"directed\"") => Direction::Directed,
        Some("false" | "\"undirected\"") => Direction::Undirected,
        _ => Direction::Unstated,
    }
}

struct Node<'a> {
    id: Option<Json<'a>>,
    name: Option<Json<'a>>,
}

impl<'a> Node<'a> {
    /// `None` for a link in a list of both. A node is an object, a bare id, or the value at its id.
    fn of(key: Option<Json<'a>>, value: Json<'a>) -> Result<Option<Self>> {
        if key.is_some() || !value.is_object() {
            return Ok(Some(Self { id: key.or(Some(value)), name: None }));
        }
        Ok(match value.fields(["id", "key", "name", "label", "data"])? {
            [None, None, None, None, Some(data)] => match data.fields(["id", "source", "target"])? {
                [_, Some(_), Some(_)] => None,
                [id, ..] => Some(Self { id, name: None }),
            },
            [id, key, name, label, _] => Some(Self { id: id.or(key), name: name.or(label) }),
        })
    }
}

struct Link<'a> {
    ends: [Json<'a>; 2],
    direction: Direction,
}

impl<'a> Link<'a> {
    /// `None` for a node in a `mixed` list of both. A link is an object, or an array of its two ends.
    fn of(value: Json<'a>, mixed: bool) -> Result<Option<Self>> {
        if value.is_array() {
            let mut ends = Vec::new();
            value.each(|_, end| {
                ends.extend(Some(end).filter(|_| ends.len() < 3));
                Ok(())
            })?;
            let ends = ends.try_into().map_err(|_| value.expected("the two ends of a link"))?;
            return Ok(Some(Self { ends, direction: Direction::Unstated }));
        }
        let keys = ["source", "target", "from", "to", "directed", "undirected", "data"];
        let fields = match value.fields(keys)? {
            [None, None, None, None, _, _, Some(data)] => data.fields(keys)?,
            fields => fields,
        };
        match fields {
            [Some(tail), Some(head), _, _, directed, undirected, _]
            | [_, _, Some(tail), Some(head), directed, undirected, _] => {
                let is_undirected = undirected.is_some_and(|flag| flag.text == "true");
                let direction = if is_undirected { Direction::Undirected } else { direction(directed) };
                Ok(Some(Self { ends: [end(tail)?, end(head)?], direction }))
            }
            [None, None, ..] if mixed => Ok(None),
            _ => Err(value.expected("a link with a source and a target")),
        }
    }
}

/// D3 replaces each end by its whole node.
fn end(value: Json) -> Result<Json> {
    let [id, index, name] = value.fields(["id", "index", "name"])?;
    Ok(id.or(index).or(name).unwrap_or(value))
}
