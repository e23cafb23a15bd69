//! GML. The list `graph` holds `directed`, each `node [ id label ]` and each `edge [ source target ]`, in any
//! order. An isolated node needs no id, and an edge may have a `directed` of its own. Their other keys are
//! attributes.

mod entities;
mod parser;

use std::borrow::Cow;

use self::parser::{Parser, Token};
use super::id_table::IdTable;
use crate::budget::Budget;
use crate::error::{Error, Result, quoted};
use crate::lines::line_at;
use crate::listed::graph::ListedGraph;
use crate::number::{Decimal, digits, natural};
use crate::{Context, Direction, Format};

/// The entries, such as `Creator` and `Version`, that may come before the graph in a text that is told by it.
const PREAMBLE: usize = 16;

pub(crate) fn has_mark(text: &str) -> bool {
    let mut parser = Parser::lenient(text);
    let mut is_graph = || {
        let (key, value) = parser.entry(0).ok()??;
        if starts_graph(key, value) { Some(true) } else { parser.skip(value, 0).ok().map(|()| false) }
    };
    (0..PREAMBLE).map_while(|_| is_graph()).any(|found| found)
}

fn starts_graph(key: &str, value: Token) -> bool {
    key.eq_ignore_ascii_case("graph") && value == Token::Open
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let budget = context.budget;
    let mut document =
        Document { parser: Parser::new(text), ids: IdTable::new(text, context), values: Vec::new(), budget };
    let direction =
        document.read().map_err(|error| error.at(line_at(text.as_bytes(), document.parser.position)))?;
    document.ids.finish(Format::Gml, direction)
}

struct Document<'a> {
    parser: Parser<'a>,
    ids: IdTable<'a>,
    /// The attributes of the node or the edge that is being read.
    values: Vec<(&'a str, &'a str)>,
    budget: &'a Budget,
}

impl<'a> Document<'a> {
    /// Reads the whole text, and gives the direction of its graph.
    fn read(&mut self) -> Result<Direction> {
        let mut direction = None;
        while let Some((key, value)) = self.parser.entry(0)? {
            match direction {
                None if starts_graph(key, value) => direction = Some(self.graph()?),
                _ if starts_graph(key, value) => {
                    return Err(Error::second_graph());
                }
                _ if value == Token::Open && matches!(key, "node" | "edge") => {
                    return Err(Error::invalid(format!("this {key} is outside the graph")));
                }
                _ => self.parser.skip(value, 0)?,
            }
        }
        direction.ok_or_else(|| Error::invalid("the file has no list called \"graph\""))
    }

    fn graph(&mut self) -> Result<Direction> {
        let mut default = Direction::Undirected;
        while let Some((key, value)) = self.parser.entry(1)? {
            let is = |name: &str| key.eq_ignore_ascii_case(name);
            match value {
                Token::Open if is("node") => self.node()?,
                Token::Open if is("edge") => self.edge()?,
                Token::Word(flag) | Token::Text(flag) if is("directed") => {
                    default = direction(flag)
                        .ok_or_else(|| Error::invalid(format!("directed is {}, not 0 or 1", quoted(flag))))?;
                }
                _ => self.parser.skip(value, 1)?,
            }
        }
        Ok(default)
    }

    fn node(&mut self) -> Result<()> {
        let [id, label, name] = self.fields(["id", "label", "name"])?;
        let label = label.or(name);
        let node = match id {
            Some(id) => self.ids.node(&id, label.as_deref()),
            None => self.ids.anonymous_node(label.as_deref()),
        }?;
        self.values
            .drain(..)
            .try_for_each(|(key, text)| self.ids.attributes.of_vertex(node, key, &entities::decoded(text)))
    }

    fn edge(&mut self) -> Result<()> {
        let start = self.parser.position;
        let [Some(source), Some(target), flag] = self.fields(["source", "target", "directed"])? else {
            return Err(Error::invalid("an edge lacks its source or its target"));
        };
        let own = flag.and_then(|flag| direction(&flag)).unwrap_or(Direction::Unstated);
        let edge = self.ids.edge([&source, &target], own, start)?;
        self.values
            .drain(..)
            .try_for_each(|(key, text)| self.ids.attributes.of_edge(edge, key, &entities::decoded(text)))
    }

    /// Reads a node or an edge, and gives the values of `keys`.
    fn fields<const N: usize>(&mut self, keys: [&str; N]) -> Result<[Option<Cow<'a, str>>; N]> {
        let mut values = [const { None }; N];
        while let Some((key, value)) = self.parser.entry(2)? {
            if let Token::Word(text) | Token::Text(text) = value
                && self.ids.attributes.are_wanted()
                && !["id", "source", "target", "directed"].iter().any(|own| own.eq_ignore_ascii_case(key))
            {
                self.budget.afford(4 * text.len() as u64)?;
                self.budget.push(&mut self.values, (key, text))?;
            }
            let (index, text) = match (keys.iter().position(|wanted| wanted.eq_ignore_ascii_case(key)), value)
            {
                (Some(index), Token::Word(text) | Token::Text(text)) => (index, text),
                _ => {
                    self.parser.skip(value, 2)?;
                    continue;
                }
            };
            self.budget.afford(4 * text.len() as u64)?;
            let text = match value {
                Token::Word(_) if digits(text).is_none() || text.starts_with('0') => {
                    Decimal::parse(text).and_then(|number| number.whole()).map_or(text.into(), Cow::Owned)
                }
                _ => entities::decoded(text),
            };
            if values[index].replace(text).is_some() && !matches!(keys[index], "label" | "name") {
                return Err(Error::invalid(format!("the key {} is given twice", quoted(key))));
            }
        }
        Ok(values)
    }
}

/// What the value of a key `directed` says.
fn direction(flag: &str) -> Option<Direction> {
    match natural(flag) {
        Some(0) => Some(Direction::Undirected),
        Some(1) => Some(Direction::Directed),
        _ if flag.eq_ignore_ascii_case("false") => Some(Direction::Undirected),
        _ => flag.eq_ignore_ascii_case("true").then_some(Direction::Directed),
    }
}
