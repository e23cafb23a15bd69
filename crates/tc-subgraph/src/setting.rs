//! What all patterns of one run have in common: the host and the question, checked.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::census::Lanes;
use crate::host::{Host, Numbering};
use crate::statistics::is_bipartite;
use crate::{Breakdown, Error, Graph, Options};
use tc_graph::pattern::{FROM, Pattern, TO};
use tc_graph::{IN, OUT, Weights};

/// The host, and what all patterns of one run share of it.
pub(crate) struct Setting<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) breakdown: Breakdown,
    pub(crate) options: Options,
    /// How the numbers of a breakdown by orbit are packed, if they are.
    pub(crate) lanes: Option<Lanes>,
    pub(crate) bipartite: bool,
    /// Whether some pair of vertices has arcs both ways, and whether some has an arc one way only.
    pub(crate) two_way: bool,
    pub(crate) one_way: bool,
    /// The labels on the patterns' vertices, and those on their edges, each once.
    pub(crate) labels: [Vec<String>; 2],
    /// The rows of [`Breakdown::PerPair`].
    pub(crate) pairs: Arc<[(u32, u32)]>,
    /// How many patterns share it.
    pub(crate) patterns: usize,
    /// The cores that have been asked for, by degree and order.
    cores: Vec<[OnceCell<Arc<Host>>; 2]>,
}

impl<'a> Setting<'a> {
    pub(crate) fn new(graph: &'a Graph, breakdown: Breakdown, options: &Options) -> Result<Self, Error> {
        let vertices = graph.vertex_count();
        if let Some(vertex) = options.from.into_iter().chain(options.to).find(|&end| end as usize >= vertices)
        {
            return Err(Error::Question(format!(
                "the host has {vertices} vertices, so there is no vertex {vertex}"
            )));
        }
        if options.to.is_some() && options.from.is_none() {
            return Err(Error::Question("a path's end can only be fixed together with its start".into()));
        }
        if options.weighted && !graph.has_weights() {
            return Err(Error::Question("the count is weighted, and the host has no weights".into()));
        }
        options.control.allow(Host::bytes(graph))?;
        let mut directions = (0..graph.ends().len()).map(|slot| graph.direction(slot));
        Ok(Self {
            graph,
            breakdown,
            options: options.clone(),
            lanes: None,
            bipartite: is_bipartite(graph),
            two_way: directions.clone().any(|direction| direction == OUT | IN),
            one_way: graph.is_directed() && directions.any(|direction| direction != OUT | IN),
            labels: Default::default(),
            pairs: Arc::default(),
            patterns: 1,
            cores: vec![Default::default(); Pattern::MAX_VERTICES],
        })
    }

    /// Whether the counts are split by the orbits of the patterns' vertices or edges.
    pub(crate) fn is_by_orbit(&self) -> bool {
        self.breakdown == Breakdown::PerOrbit || self.options.edge_orbits
    }

    /// The host's weights, if the count is weighted.
    pub(crate) fn weights(&self) -> Option<&'a Weights> {
        self.graph.weights().filter(|_| self.options.weighted)
    }

    /// It has weights only if the count is weighted.
    pub(crate) fn core(&self, degree: usize, order: Numbering) -> Arc<Host> {
        let core = || {
            let mut host = Host::new(self.graph, degree, order);
            host.graph = if self.options.weighted { host.graph } else { host.graph.without_weights() };
            Arc::new(host)
        };
        Arc::clone(self.cores[degree][order as usize].get_or_init(core))
    }

    /// Whether the host can hold a homomorphic image of the pattern, as far as is plain to see. If it cannot,
    /// neither can it hold one of a pattern with more arcs or with merged vertices.
    pub(crate) fn admits(&self, pattern: &Pattern) -> bool {
        (self.two_way || pattern.0.iter().all(|vertex| vertex.out & vertex.into == 0))
            && pattern.0.iter().all(|vertex| vertex.marks & (FROM | TO) != FROM | TO)
            && (!self.bipartite || pattern.adjacency().is_bipartite(pattern.all()))
    }

    /// The new names of the vertices that [`FROM`] and [`TO`] stand for, where they are in the core.
    pub(crate) fn pins(&self, host: &Host) -> [Option<u32>; 2] {
        [self.options.from, self.options.to].map(|pin| host.name(pin?))
    }
}
