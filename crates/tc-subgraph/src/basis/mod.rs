//! The homomorphism basis of Curticapean, Dell and Marx: injective maps are a signed sum of homomorphism counts.
//!
//! 1. [`expansion`] writes the pattern as that sum over its quotients.
//! 2. [`compile`] turns all quotients into one [`program`] over tables on the host's vertices and edges, in which
//!    a piece that several share is one node. The [`cost_model`] prices the choices, from a [`profile`] of the host.
//! 3. [`order`] says which nodes are preparation and which are work units, and [`jobs`] prices and cuts them.
//! 4. [`stages`] runs them, on the [`evaluator`] of tables. A table on pairs of vertices is never stored: [`rows`]
//!    streams it in batches, or [`sparse`] row by row in degree order, whichever is priced lower.

mod attributes;
mod cliques;
mod compile;
mod cost_model;
mod dense_triangles;
mod engine;
mod evaluator;
mod expansion;
mod factor_graph;
mod id;
mod jobs;
mod order;
mod partial;
mod profile;
mod program;
mod ring;
mod rows;
mod sampling;
mod sharing;
mod sparse;
mod stages;
mod table;
mod terms;
#[cfg(test)]
mod tests;
mod tuning;

use std::sync::Arc;

use itertools::{Itertools, izip};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use tc_plan::{Cost, Error, Plan, Planner, Step};

use crate::Breakdown;
use crate::host::{Host, Numbering};
use crate::query::Query;
use crate::readout::Readout;
use crate::setting::Setting;
use attributes::Inputs;
use compile::Compiler;
use cost_model::CostModel;
pub(crate) use engine::{BasisEngine, is_favoured};
use evaluator::Evaluator;
pub(crate) use expansion::Expansion;
use jobs::JobCutter;
use profile::Profile;
use program::{Loops, Program};
use sharing::Sharing;
use stages::Stages;
use terms::Term;
use tuning::EffortTuning;

/// The compiled sums for some patterns.
pub(crate) struct Basis {
    host: Arc<Host>,
    /// For each pattern, and each column of its answer.
    terms: Vec<Vec<Vec<Term>>>,
    sharing: Sharing,
    stages: Box<Stages>,
}

impl Basis {
    /// The quickest of the programs with each kind of loop. Revision 1 has only batched ones, and revision 2 lacks
    /// [`Loops::Either`].
    pub(crate) fn new(
        patterns: &[(&Query, &Expansion)],
        setting: &Setting,
        planner: &Planner,
    ) -> Result<Self, Error> {
        let tuning = planner.tuning::<EffortTuning>();
        if planner.revision() == 1 {
            return Self::compile(patterns, setting, Loops::Batched, tuning, f64::INFINITY, planner);
        }
        // The kind that is quicker to plan goes first, and its price bounds the effort for the others.
        let graphs = patterns.iter().flat_map(|(_, expansion)| expansion.graphs()).unique();
        let lowering: f64 = graphs.map(|graph| tuning.lowering(graph.len())).sum();
        let batching = tuning.batching * setting.graph.ends().len() as f64;
        let kinds = match planner.decide_whether(|| lowering < batching) {
            true => [Loops::Sparse, Loops::Batched, Loops::Mixed],
            false => [Loops::Batched, Loops::Mixed, Loops::Sparse],
        };
        let kinds = kinds.into_iter().chain((planner.revision() > 2).then_some(Loops::Either));
        let (mut quickest, mut nested, mut compiling, mut has_sparse) = (f64::INFINITY, 0.0, 0.0, false);
        let (basis, _) = planner.cheapest(kinds, |loops, planner| {
            let (effort, at_stake) = match loops {
                Loops::Batched => (batching, quickest),
                Loops::Sparse => (lowering, quickest),
                Loops::Either => (lowering + batching, if has_sparse { quickest } else { 0.0 }),
                Loops::Mixed => (compiling, quickest.min(nested)),
            };
            let attempt = planner.attempt().within(tuning.other_loops * at_stake);
            if at_stake.is_finite() {
                attempt.foresee(effort)?;
            }
            let basis =
                Self::compile(patterns, setting, loops, tuning, tuning.hopeless * quickest, &attempt)?;
            let cost = basis.cost().plus(Cost::new(basis.stages.jobs.repeated_seconds, 0.0));
            has_sparse |= loops == Loops::Sparse;
            if loops == Loops::Batched {
                (nested, compiling) = (basis.stages.jobs.nested_seconds(), attempt.spent());
            }
            if planner.allow(cost.bytes).is_ok() {
                quickest = quickest.min(cost.seconds);
            }
            planner.adopt(attempt);
            Ok((basis, cost))
        })?;
        Ok(basis)
    }

    fn compile(
        patterns: &[(&Query, &Expansion)],
        setting: &Setting,
        loops: Loops,
        tuning: EffortTuning,
        most_seconds: f64,
        planner: &Planner,
    ) -> Result<Self, Error> {
        let present = patterns.iter().filter(|(_, expansion)| !expansion.vanishes());
        let degree = present.clone().map(|(query, _)| query.min_degree()).min().unwrap_or(0);
        let host = setting
            .core(degree, if planner.revision() == 1 { Numbering::Locality } else { Numbering::Degree });
        let radius = present.map(|(query, _)| query.pattern.len() / 2).max().unwrap_or(0);
        let are_invariant =
            !(setting.one_way || setting.options.from.is_some() || attributes::are_read(setting));
        let program = Program::new(loops, &host.graph, are_invariant, planner);
        let profile = Profile::new(&host, radius, program.folds_twins);
        let model = || CostModel::new(&profile, planner.tuning(), true);
        let is_for_shards = planner.decide_whether(|| planner.control().grain().is_finite());
        let mut compiler = Compiler::new(
            program,
            model().for_shards(is_for_shards),
            setting.pins(&host),
            setting.one_way,
            tuning,
            planner,
        )
        .with_attributes(setting)
        .within(most_seconds);
        // The largest pattern goes first, so that the others are fitted to what it needs anyway.
        let by_size = (0..patterns.len()).sorted_by_key(|&i| patterns[i].0.pattern.len());
        let mut terms = vec![Vec::new(); patterns.len()];
        for i in by_size.clone().rev() {
            for column in &patterns[i].1.columns {
                terms[i].push(compiler.terms(column)?);
            }
        }
        let (program, sums) = compiler.finish();
        let tables = terms.iter().flatten().flatten().filter_map(|term| term.table).collect_vec();
        let numbers = patterns.iter().map(|(query, _)| query.numbers(setting) as f64).sum();
        let wanted = (setting.breakdown != Breakdown::Total).then_some((&tables[..], numbers));
        let jobs = JobCutter { program: &program, sums: &sums, wanted, profile: &profile, planner }.best()?;
        let sharing = Sharing::new(by_size.map(|i| (i, &terms[i][..])), &program, &sums, model());
        let evaluator = Evaluator::new(program, Arc::clone(&host), Inputs::new(setting, &host), jobs.wide);
        Ok(Self { host, terms, sharing, stages: Box::new(Stages { evaluator, sums, jobs }) })
    }

    /// Each pattern's part of the seconds, if those that need the same work share it by their `weight`.
    fn shares(&self, weight: impl Fn(usize) -> f64) -> Vec<f64> {
        self.sharing.split(self.cost().seconds, &(0..self.terms.len()).map(weight).collect_vec())
    }

    pub(crate) fn cost(&self) -> Cost {
        self.stages.jobs.workload.cost()
    }

    /// `queries` are those that it was made for.
    pub(crate) fn plan(self, queries: &[&Query], setting: &Setting) -> Plan<'static> {
        let Self { host, mut terms, stages, .. } = self;
        // The patterns' numbers are in one tally, so they are brought to one denominator.
        let automorphisms = queries.iter().map(|query| query.symmetry.automorphisms()).collect_vec();
        let common = automorphisms.iter().fold(BigUint::from(1_u8), |common, own| common.lcm(own));
        for (columns, query, own) in izip!(&mut terms, queries, automorphisms) {
            let scale = BigInt::from(&common / own * query.factor(setting));
            columns.iter_mut().flatten().for_each(|term| term.coefficient *= &scale);
        }
        let readouts = queries.iter().map(|query| Readout::new(query, setting, &host));
        let plan = match setting.breakdown {
            Breakdown::Total => stages.totals(terms.concat()),
            _ => stages.breakdowns(readouts.zip(terms).collect()),
        };
        let plan = plan.then(Step::Divide(common.into()));
        if attributes::are_signed(setting) { plan } else { plan.then(Step::ExpectCounts) }
    }
}
