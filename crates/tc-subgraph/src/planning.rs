//! The patterns of one run as a [`Batch`], for the crates that build on this one.

use itertools::Itertools;
use tc_plan::batch::Batch;
use tc_plan::{Cost, Plan, Planner, Step};

use crate::census::Lanes;
use crate::host::Host;
pub use crate::pair_count::PairCount;
use crate::query::{Query, TOO_LONG};
use crate::setting::Setting;
use crate::thin::Thin;
use crate::{Breakdown, Error, Graph, Options};

tc_plan::tuning! {
    /// What every engine spends besides counting. Set by hand, from profiles on one Zen 4 core.
    struct Tuning as "host" {
        /// Seconds to cut the host down to its core and renumber it: for each vertex,
        vertex = 3e-8,
        /// and for each end of an edge.
        slot = 8e-9,
        /// Seconds to turn one cell into a number of the answer.
        cell = 1e-7,
    }
}

/// Bytes for a cell, in one tally and in the answer.
const CELL_BYTES: f64 = 160.0;
/// How many times a packed cell is held at most: in a unit's tally, in their sum, in a saved copy, and in the answer.
const PACKED_COPIES: f64 = 4.0;

/// Patterns to count in one host. Each is an item.
pub struct Patterns<'a> {
    pub(crate) setting: Setting<'a>,
    pub(crate) queries: Vec<Query>,
    pub(crate) is_summed: bool,
}

impl<'a> Patterns<'a> {
    /// Checks the question. Nothing is planned yet.
    ///
    /// # Errors
    /// As [`count_with`](crate::count_with).
    pub fn new(
        patterns: &[Graph],
        host: &'a Graph,
        breakdown: Breakdown,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut setting = Setting::new(host, breakdown, options)?;
        setting.patterns = patterns.len();
        if !host.has_labels() && patterns.iter().any(Graph::has_labels) {
            return Err(Error::Question("the pattern has labels, and the host has none".into()));
        }
        let query = |pattern: &Graph| match pattern.is_directed() == host.is_directed() {
            true => Query::new(pattern, options),
            false => {
                Err(Error::Question("the pattern and the host must both be directed, or neither".into()))
            }
        };
        let mut batch =
            Self { queries: patterns.iter().map(query).try_collect()?, setting, is_summed: false };
        if breakdown == Breakdown::PerOrbit && batch.queries.iter().any(|query| query.is_long) {
            return Err(TOO_LONG.into());
        }
        batch.setting.labels = [Graph::labels_by_vertex, Graph::labels_by_slot].map(|labels_of| {
            let sets = patterns.iter().filter_map(labels_of).flat_map(|labels| &labels.values);
            sets.flatten().unique().cloned().collect()
        });
        if breakdown == Breakdown::PerPair {
            batch.check_pairs()?;
            batch.setting.pairs = batch.joined_pairs()?.into();
        }
        if let [named] = batch.candidates()[..] {
            named.check(&batch)?;
        }
        Ok(batch)
    }

    /// Sets whether only the sum over the patterns is wanted.
    #[must_use]
    pub fn summed(self, is_summed: bool) -> Self {
        // Patterns of different sizes have different decimal places, so no count may move from one to another.
        let has_places = self.setting.weights().is_some_and(|weights| weights.places > 0);
        Self { is_summed: is_summed && !has_places, ..self }
    }

    /// Packs the numbers of the answers, which must be by the orbits of vertices or of edges.
    #[must_use]
    pub fn packed(mut self, lanes: Option<Lanes>) -> Self {
        self.setting.lanes = lanes;
        self
    }

    /// Whether a pattern may be counted although it has over [`MAX_PATTERN_VERTICES`](crate::MAX_PATTERN_VERTICES).
    pub fn may_be_long(pattern: &Graph) -> bool {
        Thin::of(pattern).is_some() && !pattern.has_labels()
    }

    /// A bound on the vertices of a clique in the host. Stored work on all sizes depends on it, so it must not change.
    pub fn clique_bound(host: &Graph) -> usize {
        crate::statistics::greedy_colours(host)
    }

    /// How many numbers each pattern's answer has.
    pub fn lengths(&self) -> Vec<usize> {
        self.queries.iter().map(|query| query.entries(&self.setting)).collect()
    }

    /// The pairs of host vertices that [`Breakdown::PerPair`] has a number for, sorted.
    pub fn pairs(&self) -> &[(u32, u32)] {
        &self.setting.pairs
    }

    /// The names of what an item asks for that not every engine can do.
    pub(crate) fn extras(&self, item: usize) -> impl Iterator<Item = &'static str> + use<> {
        let extras = [
            (self.queries[item].labelled.is_some(), "labels"),
            (self.setting.options.weighted, "weights"),
            (self.setting.breakdown == Breakdown::PerPair, "pairs of ends"),
        ];
        extras.into_iter().filter_map(|(is_asked, extra)| is_asked.then_some(extra))
    }

    pub(crate) fn queries_of(&self, items: &[usize]) -> Vec<&Query> {
        items.iter().map(|&item| &self.queries[item]).collect()
    }

    /// Whether the pattern has no vertex, or the host plainly has no copy of it.
    pub(crate) fn is_plain(&self, item: usize) -> bool {
        let (pattern, Setting { graph, options, .. }) = (&self.queries[item].pattern, &self.setting);
        let has_same_ends = options.from.is_some() && options.from == options.to;
        if let Query { thin: Some(thin), is_long: true, .. } = self.queries[item] {
            return has_same_ends || thin.is_absent(&self.setting);
        }
        !(1..=graph.vertex_count()).contains(&pattern.len()) || has_same_ends || !self.setting.admits(pattern)
    }

    /// The plan for an item that [is plain](Self::is_plain).
    pub(crate) fn plain_plan(&self, item: usize) -> Plan<'static> {
        match (self.queries[item].pattern.len(), self.setting.breakdown) {
            (0, Breakdown::Total) if !self.queries[item].is_long => Plan::known(1),
            _ => Plan::sum([]).then(Step::Pad(self.queries[item].entries(&self.setting))),
        }
    }

    /// What the host's core, the tallies and the answers of these items cost, whichever engine counts them.
    pub(crate) fn overhead(&self, items: &[usize], planner: &Planner) -> Cost {
        let (tuning, Setting { graph, breakdown, .. }) = (planner.tuning::<Tuning>(), &self.setting);
        let cells = items.iter().map(|&item| self.queries[item].cells(*breakdown, graph) as f64).sum::<f64>();
        let core = tuning.vertex * graph.vertex_count() as f64 + tuning.slot * graph.ends().len() as f64;
        // Each item is charged for the core, so that sharing a plan does not look like a saving by itself.
        let cores = Cost::new(core, Host::bytes(graph)).times(items.len() as f64);
        cores.plus(Cost::new(tuning.cell * cells, self.cell_bytes() * cells))
    }

    /// The memory for one number of an answer, with its copies in tallies.
    pub(crate) fn cell_bytes(&self) -> f64 {
        self.setting.lanes.map_or(CELL_BYTES, |lanes| PACKED_COPIES * lanes.bytes() as f64)
    }
}
