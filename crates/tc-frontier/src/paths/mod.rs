//! Paths and cycles, as sets of fragments.
//!
//! Within a branch, a path falls into *fragments*. The rest of the host sees only their ends, and of an end only
//! the neighbours that it has there: its *class*. So a state is a multiset of pairs of classes. Twins share a class,
//! and so do vertices that differ only in neighbours which have been swept. A solution's size is its vertices.
//!
//! In an undirected host, a fragment with both ends in one class can be continued in two ways, unless it is a
//! single vertex. The count is doubled when a longer one arises, and from then on the two are the same state.

mod add;
mod automaton;
mod bounds;
mod classes;
mod cut;
mod distances;
mod fragments;
mod join;
mod reduce;

use tc_graph::{Graph, Weights};
use tc_plan::Error;

use self::automaton::PathAutomaton;
use self::cut::PathCut;
use crate::Breakdown;
use crate::model::{Cut, Cycles, Model};
use crate::sweep::{Automaton, Goal};

/// Which walks without a repeated vertex are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) is_cycle: bool,
    /// A path's first vertex and its last, where they are fixed. They differ.
    pub(crate) terminals: [Option<u32>; 2],
}

impl Shape {
    /// How many ends of a solution may lie anywhere.
    fn free_ends(self) -> usize {
        if self.is_cycle { 0 } else { self.terminals.iter().filter(|terminal| terminal.is_none()).count() }
    }

    fn renamed(self, names: &[u32]) -> Self {
        Self { terminals: self.terminals.map(|terminal| terminal.map(|v| names[v as usize])), ..self }
    }
}

pub(crate) struct Paths {
    /// The part of the host that a solution can reach. If it has weights, they count.
    graph: Graph,
    shape: Shape,
    breakdown: Breakdown,
    /// The cell of each vertex, or of each slot's edge. An arc's is in the slot of its tail.
    cells: Vec<u32>,
    /// For each vertex, how much longer than the shortest solution through it a solution may be, as a fraction of
    /// the most that any vertex has.
    slack: Vec<f64>,
}

impl Paths {
    /// The model for solutions of at most `limit` vertices.
    pub(crate) fn new(
        host: &Graph,
        shape: Shape,
        limit: usize,
        breakdown: Breakdown,
        is_weighted: bool,
    ) -> Self {
        let (kept, slack) = reduce::reachable(host, shape, limit);
        let names = host.positions_among(&kept);
        let graph = host.relabelled(&kept, &names);
        let graph = if is_weighted { graph } else { graph.without_weights() };
        let cells = match breakdown {
            Breakdown::Total => Vec::new(),
            Breakdown::PerElement => kept,
            Breakdown::PerMember => edge_cells(host, &graph, &names),
        };
        Self { graph, shape: shape.renamed(&names), breakdown, cells, slack }
    }

    /// Whether it matters which edge a solution takes, and not only to which vertices it can go on.
    fn tells_edges_apart(&self) -> bool {
        self.breakdown == Breakdown::PerMember || self.graph.has_weights()
    }

    /// The same with shorter chains, if only the sum over these `sizes` is wanted and they take in all that could change.
    pub(crate) fn for_sum(self, sizes: &[usize]) -> Result<Self, Error> {
        let changing = 3..=self.largest();
        let is_covered =
            sizes.iter().filter(|size| changing.contains(size)).count() == changing.clone().count();
        if !is_covered || self.as_cycles().is_none() {
            return Ok(self);
        }
        let (kept, edges) = reduce::without_chains(&self.graph, self.shape);
        let names = self.graph.positions_among(&kept);
        let edges = edges.into_iter().map(|(u, v)| (names[u as usize], names[v as usize]));
        let graph =
            Graph::from_edges(kept.len(), edges).map_err(|error| Error::Internal(error.to_string()))?;
        let slack = kept.iter().map(|&v| self.slack[v as usize]).collect();
        Ok(Self { graph, shape: self.shape.renamed(&names), slack, ..self })
    }
}

fn edge_cells(host: &Graph, graph: &Graph, names: &[u32]) -> Vec<u32> {
    let mut cells = vec![0; graph.ends().len()];
    for ((u, v), cell) in host.edges().zip(0..) {
        let (u, v) = (names[u as usize], names[v as usize]);
        let slots = [graph.slot(u, v), graph.slot(v, u).filter(|_| !host.is_directed())];
        slots.into_iter().flatten().for_each(|slot| cells[slot] = cell);
    }
    cells
}

impl Model for Paths {
    fn graph(&self) -> &Graph {
        &self.graph
    }

    fn largest(&self) -> usize {
        self.graph.vertex_count()
    }

    fn repeats(&self) -> u32 {
        if self.shape.is_cycle && !self.graph.is_directed() { 2 } else { 1 }
    }

    fn bits(&self) -> [f64; 2] {
        let degree = self.graph.ends().len() as f64 / self.graph.vertex_count().max(1) as f64;
        [libm::log2((degree / 2.3).max(1.0)), libm::log2((degree - 1.0).max(1.0))]
            .map(|bits| bits + self.graph.weights().map_or(0, Weights::bits) as f64)
    }

    fn anchors(&self) -> Vec<u32> {
        self.shape.terminals.into_iter().flatten().collect()
    }

    fn as_cycles(&self) -> Option<Cycles> {
        match self.shape {
            _ if self.graph.is_directed()
                || self.graph.has_weights()
                || self.breakdown != Breakdown::Total =>
            {
                None
            }
            Shape { terminals: [Some(from), Some(to)], .. } => Some(Cycles::Through([from, to])),
            Shape { is_cycle, .. } => is_cycle.then_some(Cycles::All),
        }
    }

    fn cut(&self) -> Box<dyn Cut + '_> {
        Box::new(PathCut::new(self))
    }

    fn automaton(&self, order: &[u32], goal: Goal) -> Box<dyn Automaton + '_> {
        Box::new(PathAutomaton::new(self, order, goal))
    }

    fn automata(&self, order: &[u32], goal: Goal) -> [Box<dyn Automaton + '_>; 2] {
        let automaton = PathAutomaton::new(self, order, goal);
        [Box::new(automaton.clone()), Box::new(automaton)]
    }
}
