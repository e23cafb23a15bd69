//! The vertices of a format that declares each by an id, perhaps after edges that use it.

use super::labels::Labels;
use crate::attributes::Attributes;
use crate::budget::Budget;
use crate::error::{Error, Result, quoted};
use crate::lines::line_at;
use crate::listed::graph::{ListedGraph, Pair, add, check_vertex_count, merge};
use crate::names::interner::Interner;
use crate::names::spelling;
use crate::names::{NameList, NumberedNames};
use crate::{Context, Direction, Format, Names};

/// Until all ids are known, the nodes without one are numbered from here on.
const ANONYMOUS: u32 = 1 << 31;

pub(super) struct IdTable<'a> {
    pub(super) attributes: Attributes,
    /// The offset of the last edge, and its line.
    place: (usize, u64),
    text: &'a str,
    budget: &'a Budget,
    ids: Interner<'a>,
    labels: Labels<'a>,
    /// For each id that no node has declared yet, where in the text it was first used.
    undeclared: Vec<Option<usize>>,
    /// The label, or nothing, of each node that has no id.
    anonymous: NameList,
    arcs: Vec<Pair>,
    edges: Vec<Pair>,
    /// The pairs that are not declared to be arcs or edges.
    others: Vec<Pair>,
}

impl<'a> IdTable<'a> {
    pub(super) fn new(text: &'a str, context: Context<'a>) -> Self {
        let (budget, attributes) = (context.budget, Attributes::new(context));
        let (ids, labels) = (Interner::new(text.len(), budget), Labels::new(text, budget));
        let (undeclared, anonymous, arcs, edges, others) = Default::default();
        Self {
            attributes,
            place: (0, 1),
            text,
            budget,
            ids,
            labels,
            undeclared,
            anonymous,
            arcs,
            edges,
            others,
        }
    }

    fn mention(&mut self, id: &str, offset: usize) -> Result<u32> {
        let vertex = self.ids.intern(&spelling::of_text(id, self.budget)?)?;
        if vertex as usize == self.undeclared.len() {
            self.budget.push(&mut self.undeclared, Some(offset))?;
        }
        Ok(vertex)
    }

    /// Declares a node, and gives its number for the [`Attributes`].
    pub(super) fn node(&mut self, id: &str, label: Option<&str>) -> Result<u32> {
        let vertex = self.mention(id, 0)?;
        if self.undeclared[vertex as usize].take().is_none() {
            return Err(Error::invalid(format!("two nodes have the id {}", quoted(id))));
        }
        label.map_or(Ok(()), |label| self.labels.set(vertex, label)).map(|()| vertex)
    }

    /// A node without an id, which no edge can reach.
    pub(super) fn anonymous_node(&mut self, label: Option<&str>) -> Result<u32> {
        self.anonymous.push(label.unwrap_or_default(), self.budget)?;
        Ok(ANONYMOUS + self.anonymous.len() as u32 - 1)
    }

    /// Adds an edge, and gives its number for the [`Attributes`]. The offsets of edges ascend.
    pub(super) fn edge(&mut self, ends: [&str; 2], direction: Direction, offset: usize) -> Result<u32> {
        let pair = (self.mention(ends[0], offset)?, self.mention(ends[1], offset)?);
        let pairs = match direction {
            Direction::Directed => &mut self.arcs,
            Direction::Undirected => &mut self.edges,
            Direction::Unstated => &mut self.others,
        };
        add(pairs, pair, self.budget)?;
        if self.attributes.are_wanted() {
            let (start, line) = self.place;
            self.place =
                (offset, line + line_at(&self.text.as_bytes()[start..], offset.saturating_sub(start)) - 1);
        }
        self.attributes.edge(pair, direction, self.place.1)
    }

    /// The numbers of nodes and edges so far.
    pub(super) fn sizes(&self) -> [usize; 2] {
        [self.ids.len() + self.anonymous.len(), self.arcs.len() + self.edges.len() + self.others.len()]
    }

    /// Fails if there are fewer nodes or edges than the file declares.
    pub(super) fn check_sizes(&self, declared: [u64; 2]) -> Result<()> {
        let mut sizes = declared.into_iter().zip(self.sizes()).zip(["nodes", "edges"]);
        match sizes.find(|&((declared, found), _)| (found as u64) < declared) {
            Some(((declared, found), things)) => Err(Error::miscount(declared, found as u64, things)),
            None => Ok(()),
        }
    }

    /// Makes a node of each id that an edge has used.
    #[cfg(feature = "json")]
    pub(super) fn declare_all(&mut self) {
        self.undeclared.fill(None);
    }

    /// `default` is the direction of the edges that did not state theirs.
    pub(super) fn finish(mut self, format: Format, default: Direction) -> Result<ListedGraph> {
        if let Some((vertex, offset)) =
            (0..).zip(&self.undeclared).find_map(|(vertex, offset)| Some((vertex, (*offset)?)))
        {
            let cause = format!("an edge ends at {}, and no node has that id", quoted(self.ids.name(vertex)));
            return Err(Error::invalid(cause).at(line_at(self.text.as_bytes(), offset)));
        }
        let [vertices, _] = self.sizes();
        check_vertex_count(vertices as u64, self.budget)?;
        for (vertex, label) in (self.ids.len() as u32..).zip(self.anonymous.iter()) {
            self.labels.set(vertex, label)?;
        }
        let named = self.ids.len() as u32;
        self.attributes
            .renumber(|vertex| vertex.checked_sub(ANONYMOUS).map_or(vertex, |position| named + position));
        self.attributes.default_to(if default == Direction::Undirected {
            default
        } else {
            Direction::Directed
        });
        let names = match self.labels.into_names(vertices)? {
            Some(labels) => labels,
            None if self.anonymous.len() == 0 => Names::listed(self.ids.into_list()),
            None => {
                let free =
                    NumberedNames::beside(self.ids.iter(), "", self.anonymous.len() as u64, self.budget)?;
                Names::listed(self.ids.into_list()).followed_by(vec![free])
            }
        };

        let direction = match (&self.arcs[..], &self.edges[..], &self.others[..]) {
            ([_, ..], _, _) => Direction::Directed,
            ([], [_, ..], []) => Direction::Undirected,
            _ => default,
        };
        let pairs = if default == Direction::Undirected { &mut self.edges } else { &mut self.arcs };
        merge(pairs, self.others, self.budget)?;
        Ok(ListedGraph { direction, ..ListedGraph::mixed(format, names, self.arcs, self.edges) }
            .having(self.attributes))
    }
}
