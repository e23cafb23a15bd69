//! Labels and weights, from a reader to the graph.
//!
//! A reader offers every attribute that it meets, under the key that the file gives it or that its format implies. Which of
//! them are the labels and the weights is decided here, for all formats alike. Unless some are asked for, nothing is kept.

mod field;
pub(crate) mod label_table;
mod weights;

use std::collections::HashMap;

use tc_graph::{Graph, Labels};

pub(crate) use self::field::EVERY;
use self::field::Field;
use crate::budget::Budget;
use crate::error::{Error, Result, quoted};
use crate::flag::{EDGE_LABEL, VERTEX_LABEL, WEIGHT};
use crate::lines::Line;
use crate::listed::Pair;
use crate::names::spelling;
use crate::{Context, Direction, Names, Options, Remarks};

/// The usual keys, the best first. Where a file has a `type` as well, its `label` is a name.
const VERTEX_KEYS: &[&str] = &["type", "kind", "label"];
const EDGE_KEYS: &[&str] = &["relation", "interaction", "kind", "label", "type"];
const WEIGHT_KEYS: &[&str] = &["weight", "weights", "wt", "gewicht", "poids", "peso", "value"];

/// The label that stands for none.
const ANY: &str = "*";

/// An edge as its file lists it.
#[derive(Clone, Copy)]
struct ListedEdge {
    pair: Pair,
    direction: Direction,
    line: u64,
}

impl ListedEdge {
    /// What it is in the graph: an edge with its smaller end first, one arc or two, or nothing if it is a loop.
    fn in_graph(self, directed: bool) -> impl Iterator<Item = Pair> {
        let (u, v) = self.pair;
        let first = if directed { (u, v) } else { (u.min(v), u.max(v)) };
        let second = (directed && self.direction == Direction::Undirected).then_some((v, u));
        [first].into_iter().chain(second).filter(move |_| u != v)
    }
}

pub(crate) struct Attributes {
    budget: Budget,
    vertex_labels: Field,
    edge_labels: Field,
    weights: Field,
    edges: Vec<ListedEdge>,
}

impl Attributes {
    pub(crate) fn new(Context { options, budget, .. }: Context) -> Self {
        let labelled = options.labelled || options.vertex_label.is_some() || options.edge_label.is_some();
        Self {
            budget: budget.clone(),
            vertex_labels: Field::new(
                labelled,
                options.vertex_label.as_ref(),
                options.may_lack_label_keys,
                VERTEX_KEYS,
            ),
            edge_labels: Field::new(
                labelled,
                options.edge_label.as_ref(),
                options.may_lack_label_keys,
                EDGE_KEYS,
            ),
            weights: Field::new(options.weighted, options.weight.as_ref(), false, WEIGHT_KEYS),
            edges: Vec::new(),
        }
    }

    /// Whether anything is kept. If not, a reader need not look for attributes.
    #[inline]
    pub(crate) fn are_wanted(&self) -> bool {
        self.edge_labels.is_wanted() || self.weights.is_wanted()
    }

    pub(crate) fn of_vertex(&mut self, vertex: u32, key: &str, value: &str) -> Result<()> {
        // If this stays the only key, it is the one.
        if self.vertex_labels.is_blank() {
            self.vertex_labels.assume(key);
        }
        self.vertex_labels.offer(vertex, key, value, &self.budget)
    }

    /// Lists an edge, and gives its number.
    #[inline]
    pub(crate) fn edge(&mut self, pair: Pair, direction: Direction, line: u64) -> Result<u32> {
        let number = self.edges.len() as u32;
        if self.are_wanted() {
            self.budget.push(&mut self.edges, ListedEdge { pair, direction, line })?;
        }
        Ok(number)
    }

    pub(crate) fn of_edge(&mut self, edge: u32, key: &str, value: &str) -> Result<()> {
        self.edge_labels.offer(edge, key, value, &self.budget)?;
        self.weights.offer(edge, key, value, &self.budget)
    }

    /// [`Self::edge`], with the one attribute that its format has room for.
    #[inline]
    pub(crate) fn edge_with(
        &mut self,
        (pair, direction): (Pair, Direction),
        line: u64,
        key: &str,
        value: Option<&str>,
    ) -> Result<()> {
        if !self.are_wanted() {
            return Ok(());
        }
        let edge = self.edge(pair, direction, line)?;
        value.map_or(Ok(()), |value| self.of_edge(edge, key, value))
    }

    /// [`Self::edge`], whose weight is the next word of its `line`, if there is one.
    #[inline(always)]
    pub(crate) fn weighted_edge(&mut self, edge: (Pair, Direction), mut line: Line) -> Result<()> {
        if self.are_wanted() { self.edge_with(edge, line.number, "weight", line.next()) } else { Ok(()) }
    }

    /// Notes that the edges have this key, and tells whether its values could be of use.
    pub(crate) fn wants_of_edges(&mut self, key: &str) -> bool {
        self.edge_labels.rank(key).is_some() | self.weights.rank(key).is_some()
    }

    /// Takes the edges' labels from this key, if there is no better one.
    pub(crate) fn assume_label(&mut self, key: &str) {
        self.edge_labels.assume(key);
    }

    /// Likewise the weights.
    pub(crate) fn assume_weight(&mut self, key: &str) {
        self.weights.assume(key);
    }

    /// Gives this direction to the edges that have not stated theirs.
    pub(crate) fn default_to(&mut self, direction: Direction) {
        let unstated = self.edges.iter_mut().filter(|edge| edge.direction == Direction::Unstated);
        unstated.for_each(|edge| edge.direction = direction);
    }

    /// Changes the numbers of the vertices that have attributes.
    pub(crate) fn renumber(&mut self, number: impl Fn(u32) -> u32) {
        self.vertex_labels
            .owners
            .iter_mut()
            .filter(|owner| **owner != EVERY)
            .for_each(|owner| *owner = number(*owner));
    }

    pub(crate) fn bytes(&self) -> usize {
        let fields = [&self.vertex_labels, &self.edge_labels, &self.weights];
        self.edges.capacity() * size_of::<ListedEdge>() + fields.map(Field::bytes).iter().sum::<usize>()
    }

    /// The graph with all that was asked for. The remarks say where it came from.
    pub(crate) fn apply(
        mut self,
        mut graph: Graph,
        names: &Names,
        options: &Options,
        remarks: &mut Remarks,
    ) -> Result<Graph> {
        if self.edge_labels.is_wanted() {
            graph = self.label_vertices(graph, names, remarks)?;
            graph = self.label_edges(graph, remarks)?;
        }
        if self.weights.is_wanted() {
            self.weights.check_named("edges", &WEIGHT)?;
            graph = self.weigh(graph, names, options.add_repeats, remarks)?;
        }
        Ok(graph)
    }

    fn label_vertices(&mut self, graph: Graph, names: &Names, remarks: &mut Remarks) -> Result<Graph> {
        let (field, budget) = (&mut self.vertex_labels, &self.budget);
        field.check_named("vertices", &VERTEX_LABEL)?;
        field.doubt();
        let Some(source) = field.source() else {
            remarks.notes.extend(field.choices().map(|keys| format!("no vertex labels among {keys}")));
            return Ok(graph);
        };
        let conflict = |vertex, both| {
            let name = quoted(&names.get(vertex).unwrap_or_default());
            Error::invalid(format!("the vertex {name} is labelled {both}"))
        };
        let values = (0..).zip(field.by_owner(graph.vertex_count(), budget, conflict)?);
        let labels = spelled(values, graph.vertex_count(), budget)?;
        remarks.notes.push(format!("vertex labels from {source}"));
        remarks.tally(graph.vertex_count() - labels.len(), "vertex without one", "vertices without one");
        let graph = graph.with_vertex_labels(labels.iter().map(|(vertex, label)| (*vertex, &**label)))?;
        remarks.notes.extend(graph.labels_by_vertex().and_then(near_twins));
        Ok(graph)
    }

    fn label_edges(&self, graph: Graph, remarks: &mut Remarks) -> Result<Graph> {
        self.edge_labels.check_named("edges", &EDGE_LABEL)?;
        let Some(source) = self.edge_labels.source() else { return Ok(graph) };
        let values = self.edges.iter().zip(self.by_edge(&self.edge_labels)?);
        let values = values
            .flat_map(|(edge, value)| edge.in_graph(graph.is_directed()).map(move |pair| (pair, value)));
        let labels = spelled(values, 2 * self.edges.len(), &self.budget)?;
        remarks.notes.push(format!("edge labels from {source}"));
        let graph = graph.with_edge_labels(labels.iter().map(|(pair, label)| (*pair, &**label)))?;
        remarks.notes.extend(graph.labels_by_slot().and_then(near_twins));
        Ok(graph)
    }

    fn by_edge<'f>(&self, field: &'f Field) -> Result<Vec<Option<&'f str>>> {
        let conflict = |edge: u32, both| {
            Error::invalid(format!("the edge has {both}")).at(self.edges[edge as usize].line)
        };
        field.by_owner(self.edges.len(), &self.budget, conflict)
    }
}

/// A remark on two labels that differ only in letter case or a final full stop, as `Gene` and `gene.` do.
fn near_twins(labels: &Labels) -> Option<String> {
    let mut seen = HashMap::new();
    labels.values.iter().flatten().find_map(|label| {
        let other = *seen.entry(label.trim_end_matches('.').to_lowercase()).or_insert(label);
        (other != label).then(|| format!("{} and {} are different labels", quoted(other), quoted(label)))
    })
}

/// The owners that have a label, each with its one spelling. There are at most `count`.
fn spelled<'v, T>(
    values: impl Iterator<Item = (T, Option<&'v str>)>,
    count: usize,
    budget: &Budget,
) -> Result<Vec<(T, std::borrow::Cow<'v, str>)>> {
    // The list, and what the graph takes to sort it and to hold each label once.
    budget.charge(256 * count)?;
    let labelled = values.filter_map(|(owner, value)| Some((owner, value.filter(|&value| value != ANY)?)));
    labelled
        .map(|(owner, value)| {
            budget.charge(2 * value.len()).and(Ok((owner, spelling::of_cell(value, budget)?)))
        })
        .collect()
}
