//! What is counted: one of the kinds of question, with its input.

use std::sync::Arc;

use itertools::Itertools;
use tc_plan::batch::{Batch, Comparison, compare};
use tc_plan::{Control, Planner};
use tc_subgraph::Breakdown;
use tc_subgraph::census::Lanes;
use tc_subgraph::planning::{PairCount, Patterns};

use crate::census::{Census, Per};
use crate::error::Result;
use crate::saved::{CensusRows, Digest, Rows, Schema, Section};
use crate::{Error, Family, Graph, Method, SetFunction};

/// A question with its input. The limits are never those in its `options`. If it `is_summed`, only the
/// sum of its sections has a meaning.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Subject<'a> {
    Copies {
        patterns: &'a [Graph],
        host: &'a Graph,
        breakdown: Breakdown,
        options: tc_subgraph::Options,
        is_summed: bool,
    },
    Graphlets {
        census: Arc<Census>,
        host: &'a Graph,
        method: Method,
    },
    Packings {
        family: &'a Family,
        sizes: Vec<usize>,
        per_set: bool,
        options: tc_packings::Options,
        is_summed: bool,
    },
    Triples {
        functions: [&'a SetFunction; 3],
        options: tc_triples::Options,
    },
}

/// Something to do with a batch of any kind.
pub(super) trait BatchUser {
    type Output;

    fn with(self, batch: &impl Batch) -> Self::Output;
}

impl Subject<'_> {
    /// Hands over the subject as a batch, with an item for each section of its answer.
    pub(super) fn lend<U: BatchUser>(&self, planning: &Control, user: U) -> Result<U::Output> {
        Ok(match self {
            Self::Copies { patterns, host, breakdown, options, is_summed } => {
                let options = options.clone().control(planning.clone());
                let batch = Patterns::new(patterns, host, *breakdown, &options)?;
                user.with(&batch.summed(*is_summed).packed(self.lanes(planning)))
            }
            Self::Graphlets { census, host, method } => {
                let (breakdown, options) = census.question();
                let options = options.method(*method).control(planning.clone());
                let batch = Patterns::new(&census.patterns, host, breakdown, &options)?;
                user.with(&batch.packed(census.lanes(host)))
            }
            Self::Packings { family, sizes, per_set, options, is_summed } => user.with(
                &tc_packings::planning::Packings::new(family, sizes, *per_set, options).summed(*is_summed),
            ),
            Self::Triples { functions, options } => {
                user.with(&tc_triples::planning::Sum::new(*functions, options))
            }
        })
    }

    /// How copies by orbit are packed until they are handed over. Work that is saved has a grain, and holds single numbers.
    pub(super) fn lanes(&self, planning: &Control) -> Option<Lanes> {
        let Self::Copies { patterns, host, breakdown, options, is_summed: false } = self else { return None };
        let is_by_orbit =
            *breakdown == Breakdown::PerOrbit || (*breakdown == Breakdown::PerEdge && options.edge_orbits);
        (is_by_orbit && planning.grain().is_infinite()).then(|| Lanes::for_orbits(patterns, host, options))?
    }

    /// The memory for an answer that is held whole, whichever plans it comes from.
    pub fn answer_bytes(&self) -> f64 {
        if let Self::Graphlets { census, host, .. } = self { census.bytes(host) } else { 0.0 }
    }

    /// For each section, what its methods would cost: with `is_full` all of them, and otherwise the chosen one.
    pub fn compare(&self, planning: &Control, is_full: bool) -> Result<Vec<Result<Comparison>>> {
        struct Comparing(Planner, bool);

        impl BatchUser for Comparing {
            type Output = Result<Vec<Result<Comparison>>>;

            fn with(self, batch: &impl Batch) -> Self::Output {
                Ok(compare(batch, &self.0, self.1)?.into_iter().map(|comparison| Ok(comparison?)).collect())
            }
        }
        self.lend(planning, Comparing(Planner::new(planning), is_full))?
    }

    /// The rows of a count of copies.
    pub fn rows_of_copies(&self, planning: &Control) -> Result<Rows> {
        Ok(match self {
            Self::Copies { patterns, host, breakdown: Breakdown::PerPair, options, .. } => {
                let batch = Patterns::new(
                    patterns,
                    host,
                    Breakdown::PerPair,
                    &options.clone().control(planning.clone()),
                )?;
                Rows::Pairs(batch.pairs().to_vec())
            }
            Self::Copies { host, breakdown, options, .. } => Rows::of(*breakdown, options, host),
            _ => Rows::Total,
        })
    }

    /// The [`Schema::places`]: a copy's weight has those of all its edges.
    pub fn places(&self) -> Vec<u32> {
        match self {
            Self::Copies { patterns, host, options, .. } if options.weighted => {
                let places = host.weights().map_or(0, |weights| weights.places);
                patterns.iter().map(|pattern| places.saturating_mul(pattern.edge_count() as u32)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Hands over the paths between each pair of ends as they are counted, in memory that is linear in the host. Each comes
    /// with its section, unless the sections are summed. Nothing is saved.
    pub fn for_each_pair<E: From<Error>>(
        &self,
        control: &Control,
        mut report: impl FnMut(Option<usize>, (u32, u32), PairCount) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self::Copies { patterns, host, options, is_summed, .. } = self else { return Ok(()) };
        let options = options.clone().control(control.clone());
        let batch = Patterns::new(patterns, host, Breakdown::Total, &options).map_err(Error::from)?;
        let (all, count) = ((0..patterns.len()).collect_vec(), patterns.len().max(1));
        for items in all.chunks(if *is_summed { count } else { 1 }) {
            let [start, end] = [items[0], items[0] + items.len()].map(|item| item as f64 / count as f64);
            let section = Some(items[0]).filter(|_| !is_summed);
            let outcome = batch
                .for_each_pair(items, &control.part(start, end), |pair, count| report(section, pair, count));
            outcome.map_err(Error::from)??;
        }
        Ok(())
    }

    /// The schema in which patterns, vertices and elements go by their numbers.
    pub fn schema(&self) -> Result<Schema> {
        self.schema_within(&Control::default())
    }

    /// [`Self::schema`], whose rows must fit in the memory for `planning`.
    pub fn schema_within(&self, planning: &Control) -> Result<Schema> {
        let (sections, rows, named): (Vec<_>, _, _) = match self {
            Self::Copies { patterns, host, options, .. } => {
                let rows = self.rows_of_copies(planning)?;
                let section = |(number, pattern): (usize, _)| {
                    let orbits = matches!(rows, Rows::Orbits | Rows::EdgeOrbits(_))
                        .then(|| Section::orbits_of(pattern, options));
                    let orbits = orbits.transpose()?.unwrap_or_default();
                    Result::<_>::Ok(Section::Pattern { label: number.to_string(), orbits })
                };
                let named = if rows == Rows::Total { 0 } else { host.vertex_count() };
                ((1..).zip(*patterns).map(section).try_collect()?, rows, named)
            }
            Self::Graphlets { census, host, .. } => {
                let labels = census.graphlets.iter().map(|graphlet| graphlet.name.clone());
                let sections = labels.map(|label| Section::Pattern { label, orbits: Vec::new() });
                let edges = host.edges().take_while(|_| census.scope.per == Per::Edge).collect();
                let rows = CensusRows { census: Arc::clone(census), edges, digits: census.digits(host) };
                let named = if census.scope.per == Per::Host { 0 } else { host.vertex_count() };
                (sections.collect(), Rows::Census(rows), named)
            }
            Self::Packings { family, sizes, per_set, .. } => {
                let sets = || Rows::Sets(family.members().map(|(set, _)| set.to_vec()).collect());
                let rows = if *per_set { sets() } else { Rows::Total };
                (sizes.iter().copied().map(Section::Packings).collect(), rows, 0)
            }
            Self::Triples { .. } => (vec![Section::Triples], Rows::Total, 0),
        };
        let names = (0..named).map(|number| number.to_string()).collect();
        let is_summed =
            matches!(self, Self::Copies { is_summed: true, .. } | Self::Packings { is_summed: true, .. });
        Ok(Schema {
            is_series: sections.len() != 1,
            is_summed,
            open_ended: Vec::new(),
            places: self.places(),
            sections,
            rows,
            names,
            graph: None,
            caption: None,
        })
    }

    /// The hash of all that the plans depend on, and of the `names` in the answer. Stored files hold it, so what goes
    /// into it must never change.
    pub(crate) fn digest(&self, names: &[String]) -> String {
        let mut digest = Digest::default();
        match self {
            Self::Copies { patterns, host, breakdown, options, is_summed } => {
                digest.text("count");
                digest.switch("sum", *is_summed);
                digest.switch("embeddings", options.embeddings);
                digest.switch("induced", options.induced);
                digest.switch("directed", host.is_directed());
                digest.switch("per-vertex", *breakdown == Breakdown::PerVertex);
                digest.switch("orbits", *breakdown == Breakdown::PerOrbit);
                digest.switch("per-edge", *breakdown == Breakdown::PerEdge);
                digest.switch("edge-orbits", options.edge_orbits);
                digest.switch("per-pair", *breakdown == Breakdown::PerPair);
                digest.option("from", options.from);
                digest.option("to", options.to);
                digest.option("method", Some(options.method));
                digest.option("triples", Some(options.triples));
                patterns.iter().chain([*host]).for_each(|graph| digest.graph(graph));
                if patterns.iter().any(Graph::has_labels) {
                    patterns.iter().chain([*host]).for_each(|graph| digest.labels(graph));
                }
                if options.weighted {
                    digest.weights(host);
                }
            }
            Self::Graphlets { census, host, method } => {
                digest.text("graphlets");
                digest.number(census.scope.size);
                digest.switch("directed", census.scope.directed);
                digest.switch("full", census.scope.is_full);
                digest.switch("per-vertex", census.scope.per == Per::Vertex);
                digest.switch("per-edge", census.scope.per == Per::Edge);
                digest.switch("orbits", census.scope.by_orbit);
                digest.option("method", Some(method));
                digest.graph(host);
            }
            Self::Packings { family, sizes, per_set, options, is_summed } => {
                digest.text("packings");
                digest.switch("sum", *is_summed);
                digest.switch("ordered", options.ordered);
                digest.switch("per-set", *per_set);
                digest.option("method", Some(options.method));
                digest.option("triples", Some(options.triples));
                digest.text(&sizes.iter().join(","));
                digest.number(family.len());
                family.members().for_each(|(set, weight)| digest.weighted_set(set, weight));
            }
            Self::Triples { functions, options } => {
                digest.text("triples");
                digest.option("method", Some(options.method));
                digest.option("gamma", options.gamma);
                for function in functions {
                    digest.number(function.shape().sets() as usize);
                    function.for_each(|set, weight| digest.weighted_set(set, &weight));
                }
            }
        }
        names.iter().for_each(|name| digest.text(name));
        digest.finish()
    }
}
