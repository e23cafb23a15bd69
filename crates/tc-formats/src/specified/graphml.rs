//! GraphML: `<node id>` and `<edge source target>` inside `<graph edgedefault>`.
//!
//! Graphs nested in nodes join the one graph. Attributes are `<data key>`. Ports are passed over, and hyperedges are refused.

use quick_xml::events::BytesStart;

use super::id_table::IdTable;
use super::xml_graph::{Keys, Owner, declared_size, direction, misplaced, text, wrong_root};
use crate::error::{Error, Result};
use crate::listed::graph::ListedGraph;
use crate::xml::{self, Xml};
use crate::{Context, Direction, Format};

/// An open element.
#[derive(Clone, Copy)]
enum Element {
    Root,
    /// A graph, with the direction of the edges that do not state theirs.
    Graph(Direction),
    /// A node or an edge.
    Member(Owner),
    Key,
    /// One that GraphML does not have here.
    Unknown,
}

pub(crate) fn has_mark(text: &str) -> bool {
    // A document type may hold tags of its own.
    xml::root(text)
        .is_some_and(|root| root == "graphml" || (text.contains("<!DOCTYPE") && text.contains("<graphml")))
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let budget = context.budget;
    let mut document = Document {
        ids: IdTable::new(text, context),
        keys: Keys::default(),
        direction: None,
        declared: [0; 2],
    };
    Xml::new(text, budget).walk(|xml, parent, tag| document.start(xml, parent, tag))?;
    let direction = document.direction.ok_or_else(|| Error::invalid("the file has no <graph>"))?;
    document.ids.check_sizes(document.declared)?;
    document.ids.finish(Format::GraphMl, direction)
}

struct Document<'a> {
    ids: IdTable<'a>,
    keys: Keys,
    /// The default of the outermost graph, once it has started.
    direction: Option<Direction>,
    /// The nodes and edges that it declares, or 0.
    declared: [u64; 2],
}

impl Document<'_> {
    fn start(&mut self, xml: &mut Xml, parent: Option<Element>, tag: &BytesStart) -> Result<Option<Element>> {
        let has_attributes = self.ids.attributes.are_wanted();
        Ok(Some(match (parent, tag.local_name().as_ref()) {
            (None, b"graphml") => Element::Root,
            (None, name) => return Err(wrong_root(name, "GraphML")),
            (Some(Element::Root), b"key") if has_attributes => {
                self.keys.declare(
                    xml,
                    tag,
                    "attr.name",
                    xml.attribute(tag, "for")?.as_deref().unwrap_or("all"),
                )?;
                Element::Key
            }
            (Some(Element::Key), b"default") => {
                return self.keys.read_default(xml, &mut self.ids.attributes).map(|()| None);
            }
            (Some(Element::Member(owner)), b"data") if has_attributes => {
                let key = xml.required(tag, "key")?;
                return owner
                    .has(self.keys.name(owner, &key), &text(xml)?, &mut self.ids.attributes)
                    .map(|()| None);
            }
            (_, b"data" | b"desc" | b"key" | b"port") => return Ok(None),
            (Some(Element::Root), b"graph") if self.direction.is_some() => return Err(Error::second_graph()),
            (Some(Element::Root | Element::Member(_)), b"graph") => {
                let stated = direction(xml, tag, "edgedefault", [&["directed"], &["undirected"]])?;
                let default = stated.or(self.direction).unwrap_or(Direction::Unstated);
                if self.direction.is_none() {
                    self.direction = Some(default);
                    self.declared =
                        [declared_size(xml, tag, "parse.nodes")?, declared_size(xml, tag, "parse.edges")?];
                }
                Element::Graph(default)
            }
            (Some(Element::Graph(_)), b"node") => {
                Element::Member(Owner::Node(self.ids.node(&xml.required(tag, "id")?, None)?))
            }
            (Some(Element::Graph(default)), b"edge") => {
                let own = direction(xml, tag, "directed", [&["true", "1"], &["false", "0"]])?;
                let ends = [&*xml.required(tag, "source")?, &*xml.required(tag, "target")?];
                Element::Member(Owner::Edge(self.ids.edge(ends, own.unwrap_or(default), xml.offset())?))
            }
            (_, b"hyperedge") => return Err(Error::invalid("a hyperedge has no place in a simple graph")),
            (_, b"locator" | b"include") => {
                return Err(Error::invalid(
                    "a locator or an include points at another file, which is not read",
                ));
            }
            (_, name) => misplaced(name).map_or(Ok(Element::Unknown), Err)?,
        }))
    }
}
