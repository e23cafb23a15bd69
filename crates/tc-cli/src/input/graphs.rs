//! Reads or builds the graphs of an operand, and says what was read.

use std::sync::Arc;

use itertools::Itertools;
use tc_formats::{Direction, Format, GraphFile, GraphSummary, Names};
use tc_subgraph::Graph;

use super::{Operand, Source};
use crate::failure::{Failure, Result};
use crate::output::words::{counted, edges};
use crate::run::{Run, Task};

pub(crate) struct NamedGraph {
    pub(crate) graph: Arc<Graph>,
    pub(crate) names: Names,
    /// What its file says, if it has one. For a directed graph, the edges and repeats are those of its arcs.
    pub(crate) summary: Option<GraphSummary>,
    /// Its position from 1, if its format is one that holds a graph on each line.
    pub(crate) number: Option<usize>,
}

impl NamedGraph {
    /// The vertex with this name. `flag` is where the user gave it.
    pub(crate) fn vertex(&self, name: &str, flag: &str) -> Result<u32> {
        self.names.find(name).ok_or_else(|| {
            Failure::invalid(format!("{flag}: the host has no vertex {name:?}; {}", self.advice(name)))
        })
    }

    fn advice(&self, name: &str) -> String {
        // Every number is near some other, and long texts are slow to compare.
        let is_word = name.contains(char::is_alphabetic) && name.len() <= 100;
        let (typed, tolerance) = (name.to_lowercase(), name.len() / 4);
        let candidates =
            self.names.iter().filter(|other| is_word && other.len().abs_diff(name.len()) <= tolerance);
        let nearest =
            candidates.map(|other| (strsim::osa_distance(&typed, &other.to_lowercase()), other)).min();
        match nearest.filter(|&(distance, _)| distance <= tolerance) {
            Some((_, other)) => format!("did you mean {other:?}?"),
            None if self.names.is_empty() => "it has none at all".into(),
            None => {
                let first = self
                    .names
                    .iter()
                    .take(3)
                    .map(|name| format!("{:?}", console::truncate_str(&name, 40, "…")));
                format!("its names start with {}", first.format(", "))
            }
        }
    }
}

/// The graphs of one operand. Only a file in one of nauty's formats has more than one.
pub(crate) struct Graphs<'a> {
    operand: &'a Operand,
    directed: bool,
    files: Option<tc_formats::Graphs<'static>>,
    /// A table of the vertices' labels, and how to read it.
    labels: Option<(&'a Source, tc_formats::Options)>,
    announces: bool,
    read: usize,
    loops: usize,
    repeats: usize,
}

impl<'a> Graphs<'a> {
    pub(crate) fn new(
        operand: &'a Operand,
        directed: bool,
        flags: Option<tc_formats::Options>,
        run: &Run,
    ) -> Result<Self> {
        Self::labelled_by(None, operand, directed, flags, run)
    }

    /// The graphs, with the vertices' labels from a `table` if there is one.
    pub(crate) fn labelled_by(
        table: Option<&'a Source>,
        operand: &'a Operand,
        directed: bool,
        flags: Option<tc_formats::Options>,
        run: &Run,
    ) -> Result<Self> {
        let mut options = run.reading(flags)?;
        options.directed = directed;
        let labels = table.map(|table| (table, options.clone()));
        options.vertex_label.take_if(|_| table.is_some());
        let files = operand.source().map(|source| tc_formats::read_graphs(source.open(), &options));
        Ok(Self { operand, directed, files, labels, announces: true, read: 0, loops: 0, repeats: 0 })
    }

    /// Leaves it to the caller to say what was read.
    pub(crate) fn silent(self) -> Self {
        Self { announces: false, ..self }
    }

    /// The next graph. The first call gives one, or fails.
    pub(crate) fn next(&mut self, run: &Run) -> Result<Option<NamedGraph>> {
        if self.read == 0 {
            let building = || Task::new(format!("building {}", self.operand));
            run.progress.begin(self.operand.source().map_or_else(building, |source| source.task()));
        }
        let graph = match (self.operand, &mut self.files) {
            (_, Some(files)) => files.next().transpose()?.map(|file| self.adopt(file)),
            (Operand::Generated { generator, .. }, None) if self.read == 0 => {
                let graph = generator.build_with(self.directed, &run.control()?)?;
                let names = Names::numbered(0, graph.vertex_count());
                Some(NamedGraph { graph: graph.into(), names, summary: None, number: None })
            }
            (_, None) => None,
        };
        self.read += usize::from(graph.is_some());
        match &graph {
            None if self.read == 0 => {
                return Err(Failure::invalid(format!("{}: there is no graph here", self.operand)));
            }
            Some(graph) if self.read == 1 && self.announces => self.announce(graph, run),
            None if self.read > 1 && self.announces => self.announce_all(run),
            _ => {}
        }
        graph.map(|graph| self.label(graph, run)).transpose()
    }

    fn label(&self, named: NamedGraph, run: &Run) -> Result<NamedGraph> {
        let Some((table, options)) = &self.labels else { return Ok(named) };
        if self.read > 1 {
            return Err(Failure::invalid(format!(
                "{} holds several graphs, and {table} labels one",
                self.operand
            )));
        }
        let graph = Arc::unwrap_or_clone(named.graph);
        let (graph, remarks) = tc_formats::read_labels(table.open(), graph, &named.names, options)?;
        run.terminal.note(&format!("{table}: a table{remarks}"));
        Ok(NamedGraph { graph: graph.into(), ..named })
    }

    fn adopt(&mut self, file: GraphFile) -> NamedGraph {
        let GraphFile { graph, names, mut summary, .. } = file;
        if self.directed && summary.direction == Direction::Undirected {
            summary.remarks.notes.push("two arcs for each edge".into());
        }
        self.loops += summary.loops;
        self.repeats += summary.repeats;
        let is_nauty = matches!(summary.format, Format::Graph6 | Format::Sparse6 | Format::Digraph6);
        NamedGraph {
            graph: graph.into(),
            names,
            summary: Some(summary),
            number: is_nauty.then_some(self.read + 1),
        }
    }

    fn announce(&self, named: &NamedGraph, run: &Run) {
        let operand = self.operand;
        let Some(summary) = &named.summary else {
            return note_dropped_edges(&operand.to_string(), &named.graph, run);
        };
        run.terminal.note(&format!("{operand}: {summary}"));
        if summary.direction == Direction::Directed && !self.directed {
            run.terminal.warn(&format!(
                "{operand} declares itself directed, but is read as undirected; --directed follows its arcs"
            ));
        }
    }

    fn announce_all(&self, run: &Run) {
        let losses = [
            (self.loops, "loop dropped", "loops dropped"),
            (self.repeats, "repeat merged", "repeats merged"),
        ];
        let losses =
            losses.into_iter().filter(|loss| loss.0 > 0).map(|(count, one, many)| counted(count, one, many));
        let parts = [format!("{} graphs in all", self.read)].into_iter().chain(losses);
        run.terminal.note(&format!("{}: {}", self.operand, parts.format(", ")));
    }
}

/// `edges:` is the one generator in which a user can write loops and repeats.
pub(super) fn note_dropped_edges(generator: &str, graph: &Graph, run: &Run) {
    let Some(list) = generator.strip_prefix("edges:") else { return };
    let dropped = list.split(',').count() - graph.edge_count();
    if dropped > 0 {
        let dropped = counted(dropped, "loop or repeat", "loops or repeats");
        run.terminal.note(&format!("{generator}: {}, {dropped} dropped", edges(graph)));
    }
}
