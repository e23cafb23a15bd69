//! What GraphML and GEXF have in common.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use crate::Direction;
use crate::attributes::{Attributes, EVERY};
use crate::error::{Error, Result, quoted};
use crate::number::natural;
use crate::xml::Xml;

/// What an attribute says, given the words for an arc and those for an edge.
pub(super) fn direction(
    xml: &Xml,
    tag: &BytesStart,
    name: &str,
    [arc, edge]: [&[&str]; 2],
) -> Result<Option<Direction>> {
    let Some(value) = xml.attribute(tag, name)? else { return Ok(None) };
    let is_among = |words: &[&str]| words.iter().any(|word| value.eq_ignore_ascii_case(word));
    if is_among(arc) {
        Ok(Some(Direction::Directed))
    } else if is_among(edge) {
        Ok(Some(Direction::Undirected))
    } else {
        Err(Error::invalid(format!("{name} is {}, not {} or {}", quoted(&value), arc[0], edge[0])))
    }
}

/// The number in an attribute, or 0.
pub(super) fn declared_size(xml: &Xml, tag: &BytesStart, name: &str) -> Result<u64> {
    Ok(xml.attribute(tag, name)?.and_then(|size| natural(&size)).unwrap_or(0))
}

pub(super) fn wrong_root(name: &[u8], format: &str) -> Error {
    Error::invalid(format!("this XML is {}, not {format}", quoted(&String::from_utf8_lossy(name))))
}

/// The error for an element that cannot be passed over where the format does not have it.
pub(super) fn misplaced(name: &[u8]) -> Option<Error> {
    let is_structure = [&b"graph"[..], b"node", b"edge"].iter().any(|known| name.eq_ignore_ascii_case(known));
    is_structure.then(|| Error::invalid("a graph, node or edge is out of its place, or not in lower case"))
}

/// The node or the edge that an attribute belongs to.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Node(u32),
    Edge(u32),
}

impl Owner {
    pub(super) fn has(self, key: &str, value: &str, attributes: &mut Attributes) -> Result<()> {
        match self {
            Self::Node(node) => attributes.of_vertex(node, key, value.trim_ascii()),
            Self::Edge(edge) => attributes.of_edge(edge, key, value.trim_ascii()),
        }
    }
}

/// The attributes that a file declares, each with an id that its values refer to.
#[derive(Default)]
pub(super) struct Keys {
    /// For nodes and for edges, the name that goes with each id.
    names: [HashMap<String, String>; 2],
    /// The last that was declared, and whose default it could give.
    last: (String, Vec<Owner>),
}

impl Keys {
    /// Declares the attribute in this `tag`, whose name is in the XML attribute `naming`. Its `class` is `node`, `edge` or `all`.
    pub(super) fn declare(&mut self, xml: &Xml, tag: &BytesStart, naming: &str, class: &str) -> Result<()> {
        let id = xml.required(tag, "id")?;
        self.last = (xml.attribute(tag, naming)?.unwrap_or(id.clone()).into_owned(), Vec::new());
        xml.budget.charge(256 + 2 * (id.len() + self.last.0.len()))?;
        let kinds = [("node", Owner::Node(EVERY)), ("edge", Owner::Edge(EVERY))];
        for (names, (_, owner)) in
            self.names.iter_mut().zip(kinds).filter(|(_, (kind, _))| [*kind, "all"].contains(&class))
        {
            names.insert(id.to_string(), self.last.0.clone());
            self.last.1.push(owner);
        }
        Ok(())
    }

    /// Reads the element that gives the default of the last attribute.
    pub(super) fn read_default(&self, xml: &mut Xml, attributes: &mut Attributes) -> Result<()> {
        let (value, (name, owners)) = (text(xml)?, &self.last);
        owners.iter().try_for_each(|owner| owner.has(name, &value, attributes))
    }

    /// The name of the attribute with this id. One that is not declared goes by its id.
    pub(super) fn name<'k>(&'k self, owner: Owner, id: &'k str) -> &'k str {
        self.names[usize::from(matches!(owner, Owner::Edge(_)))].get(id).map_or(id, |name| name)
    }
}

/// Reads to the end of the element that has just started, and gives its text.
pub(super) fn text(xml: &mut Xml) -> Result<String> {
    let mut text = String::new();
    xml.append_text(&mut text)?;
    xml.budget.refund(text.capacity());
    Ok(text)
}
