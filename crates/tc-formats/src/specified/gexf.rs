//! GEXF: `<node id label>` inside `<nodes>`, and `<edge source target type>` inside `<edges>`.
//!
//! Nodes nested in nodes join the one graph. Times are passed over: a dynamic graph is read with all that it ever
//! holds. Attributes are `<attvalue for value>`, and a few are in the tag itself.

use quick_xml::events::BytesStart;

use super::id_table::IdTable;
use super::xml_graph::{Keys, Owner, declared_size, direction, misplaced, wrong_root};
use crate::attributes::EVERY;
use crate::error::{Error, Result};
use crate::listed::graph::ListedGraph;
use crate::xml::{self, Xml};
use crate::{Context, Direction, Format, Remarks};

const DIRECTIONS: [&[&str]; 2] = [&["directed"], &["undirected", "mutual"]];

#[derive(Clone, Copy)]
enum Element {
    Root,
    Graph,
    Nodes,
    Edges,
    /// A node or an edge, or its list of values.
    Member(Owner),
    /// The declarations for this class.
    Attributes(&'static str),
    Other,
}

pub(crate) fn has_mark(text: &str) -> bool {
    xml::root(text) == Some("gexf")
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let budget = context.budget;
    let (keys, direction, declared, remarks) = Default::default();
    let mut document = Document { ids: IdTable::new(text, context), keys, direction, declared, remarks };
    Xml::new(text, budget).walk(|xml, parent, tag| document.start(xml, parent, tag))?;
    let direction = document.direction.ok_or_else(|| Error::invalid("the file has no <graph>"))?;
    document.ids.check_sizes(document.declared)?;
    Ok(document.ids.finish(Format::Gexf, direction)?.with(document.remarks))
}

struct Document<'a> {
    ids: IdTable<'a>,
    keys: Keys,
    /// The direction of the edges that do not state theirs, once the graph has started.
    direction: Option<Direction>,
    /// The nodes and edges that the outermost lists declare, or 0.
    declared: [u64; 2],
    remarks: Remarks,
}

impl Document<'_> {
    fn start(&mut self, xml: &mut Xml, parent: Option<Element>, tag: &BytesStart) -> Result<Option<Element>> {
        Ok(Some(match (parent, tag.local_name().as_ref()) {
            (None, b"gexf") => Element::Root,
            (None, name) => return Err(wrong_root(name, "GEXF")),
            (Some(Element::Graph), b"attributes") if self.ids.attributes.are_wanted() => {
                Element::Attributes(if xml.attribute(tag, "class")?.as_deref() == Some("edge") {
                    "edge"
                } else {
                    "node"
                })
            }
            (Some(parent @ Element::Attributes(class)), b"attribute") => {
                self.keys.declare(xml, tag, "title", class).map(|()| parent)?
            }
            (Some(Element::Attributes(_)), b"default") => {
                return self.keys.read_default(xml, &mut self.ids.attributes).map(|()| None);
            }
            (Some(member @ Element::Member(_)), b"attvalues") if self.ids.attributes.are_wanted() => member,
            (Some(Element::Member(owner)), b"attvalue") => {
                // Before version 1.1, the attribute was named by `id`.
                let key = xml.attribute(tag, "for")?.map_or_else(|| xml.required(tag, "id"), Ok)?;
                owner.has(
                    self.keys.name(owner, &key),
                    &xml.required(tag, "value")?,
                    &mut self.ids.attributes,
                )?;
                Element::Other
            }
            (_, b"meta" | b"attributes" | b"attvalues") => return Ok(None),
            (Some(Element::Root), b"graph") if self.direction.is_some() => return Err(Error::second_graph()),
            (Some(Element::Root), b"graph") => {
                let stated = direction(xml, tag, "defaultedgetype", DIRECTIONS)?;
                self.direction = stated.or(Some(Direction::Undirected));
                let is_dynamic = xml.attribute(tag, "mode")?.is_some_and(|mode| mode == "dynamic");
                self.remarks.notes.extend(is_dynamic.then(|| "all times together".to_owned()));
                Element::Graph
            }
            (Some(Element::Graph), b"nodes") => {
                self.declared[0] = declared_size(xml, tag, "count")?;
                Element::Nodes
            }
            (Some(Element::Graph), b"edges") => {
                self.declared[1] = declared_size(xml, tag, "count")?;
                Element::Edges
            }
            (Some(Element::Member(Owner::Node(_))), b"nodes") => Element::Nodes,
            (Some(Element::Member(Owner::Node(_))), b"edges") => Element::Edges,
            (Some(Element::Nodes), b"node") => {
                let node =
                    self.ids.node(&xml.required(tag, "id")?, xml.attribute(tag, "label")?.as_deref())?;
                self.member(Owner::Node(node), xml, tag)?
            }
            (Some(Element::Edges), b"edge") => {
                let own = direction(xml, tag, "type", DIRECTIONS)?.unwrap_or(Direction::Unstated);
                let edge = self.ids.edge(
                    [&xml.required(tag, "source")?, &xml.required(tag, "target")?],
                    own,
                    xml.offset(),
                )?;
                self.member(Owner::Edge(edge), xml, tag)?
            }
            (_, name) => misplaced(name).map_or(Ok(Element::Other), Err)?,
        }))
    }

    /// Reads the attributes in the tag of a node or an edge.
    fn member(&mut self, owner: Owner, xml: &Xml, tag: &BytesStart) -> Result<Element> {
        let attributes = &mut self.ids.attributes;
        for key in if attributes.are_wanted() { &["label", "kind", "weight"][..] } else { &[] } {
            let Some(value) = xml.attribute(tag, key)? else { continue };
            owner.has(key, &value, attributes)?;
            // The specification's default, which Gephi leaves out.
            if *key == "weight" {
                attributes.of_edge(EVERY, key, "1")?;
            }
        }
        Ok(Element::Member(owner))
    }
}
