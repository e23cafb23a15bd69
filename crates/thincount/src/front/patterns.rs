//! The patterns of one run, with ranges and lists spelled out.

use std::ops::Range;

use tc_subgraph::MAX_PATTERN_VERTICES;
use tc_subgraph::planning::Patterns as Batch;

use super::operand::{Several, sized};
use super::series::{ALL, MAX_SERIES, Series, too_many};
use crate::error::Result;
use crate::{Control, Error, Generator, Graph};

/// Enough to build a path of a million vertices, or any other pattern. A larger graph is refused before it is built.
const PATTERN_BYTES: u64 = 24 << 20;
/// The patterns of a range take memory in the square of its length, so there is a limit on them together.
const ALL_VERTICES: u64 = 50_000_000;

/// Patterns with their names, gathered within the limits of one run.
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    /// In the order in which they were added.
    pub graphs: Vec<Graph>,
    /// What the output calls each one.
    pub labels: Vec<String>,
    /// Whether there are several, or could have been.
    pub is_series: bool,
    /// The positions of those that stand for all sizes of a generator, with its name.
    pub open_ended: Vec<(Range<usize>, &'static str)>,
    /// Whether generators give arcs.
    directed: bool,
    vertices: u64,
}

impl Patterns {
    /// No pattern yet.
    pub fn new(directed: bool) -> Self {
        Self { directed, ..Self::default() }
    }

    /// Adds a pattern.
    pub fn add(&mut self, label: String, graph: Graph) -> Result<()> {
        Self::check(&label, &graph, self.graphs.len())?;
        self.vertices += graph.vertex_count() as u64;
        check_vertices(self.vertices, &label)?;
        self.is_series |= !self.graphs.is_empty();
        self.graphs.push(graph);
        self.labels.push(label);
        Ok(())
    }

    /// Refuses a pattern that is too large, or that comes after too many `earlier` ones.
    pub fn check(name: &str, graph: &Graph, earlier: usize) -> Result<()> {
        if graph.vertex_count() > MAX_PATTERN_VERTICES && !Batch::may_be_long(graph) {
            return Err(too_large(name));
        }
        if earlier < MAX_SERIES { Ok(()) } else { Err(too_many(name)) }
    }

    /// Adds the graph of a generator, and returns it.
    pub fn add_generated(&mut self, text: &str, generator: &Generator) -> Result<&Graph> {
        let built = generator.build_with(self.directed, &Control::default().with_memory(PATTERN_BYTES));
        let graph = built.map_err(|error| if error.is_limit() { too_large(text) } else { error.into() })?;
        self.add(text.into(), graph)?;
        Ok(&self.graphs[self.graphs.len() - 1])
    }

    /// Adds several sizes. Of all sizes there is only the first, until [`Self::for_host`] is called.
    pub fn add_several(&mut self, several: &Several) -> Result<()> {
        self.is_series = true;
        match several {
            Several::Listed(sizes) => {
                sizes.iter().try_for_each(|(text, generator)| self.add_generated(text, generator).map(drop))
            }
            Several::All(name) => self.add_all_sizes(name, 0),
        }
    }

    /// The same, with each run of all sizes as long as the host needs.
    pub fn for_host(&self, host: &Graph) -> Result<Self> {
        let mut patterns = Self { is_series: self.is_series, ..Self::new(self.directed) };
        for (position, (label, graph)) in self.labels.iter().zip(&self.graphs).enumerate() {
            match self.open_ended.iter().find(|(own, _)| own.contains(&position)) {
                Some((own, _)) if own.start != position => {}
                Some((_, "complete")) => patterns.add_all_sizes("complete", Batch::clique_bound(host))?,
                Some((_, name)) => patterns.add_all_sizes(name, host.vertex_count())?,
                None => patterns.add(label.clone(), graph.clone())?,
            }
        }
        Ok(patterns)
    }

    /// A generator's patterns, from the first that has an edge to the last that fits in a host of so many vertices.
    fn add_all_sizes(&mut self, name: &'static str, vertices: usize) -> Result<()> {
        let (first, per_size) = match name {
            "matching" => (1, 2),
            "cycle" if !self.directed => (3, 1),
            _ => (2, 1),
        };
        let (operand, start) = (format!("{name}:{ALL}"), self.graphs.len());
        let sizes = Series::up_to(first, vertices / per_size, &operand)?.numbers;
        check_vertices(sizes.iter().map(|size| (size * per_size) as u64).sum(), &operand)?;
        for size in sizes {
            let (text, generator) = sized(name, size)?;
            self.add_generated(&text, &generator)?;
        }
        self.open_ended.push((start..self.graphs.len(), name));
        Ok(())
    }
}

fn check_vertices(vertices: u64, operand: &str) -> Result<()> {
    if vertices <= ALL_VERTICES {
        return Ok(());
    }
    Err(Error::limit(format!(
        "with {operand}, the patterns are over the limit of {ALL_VERTICES} vertices together"
    )))
}

fn too_large(name: &str) -> Error {
    Error::limit(format!(
        "the pattern {name} is over the limit of {MAX_PATTERN_VERTICES} vertices, or a million for a path, \
         a cycle or a matching (the HOST is the last operand)"
    ))
}
