//! Counting by search: [`backtrack`] for any pattern, and [`half_paths`] for paths and cycles.

mod backtrack;
mod cells;
mod engine;
mod half_paths;
mod probe;
mod state;
mod steps;
mod tuning;

use std::sync::Arc;

use itertools::Itertools;
use tc_plan::{Cost, Error, Plan, Planner, Step, Workload};

use crate::host::{Host, Numbering};
use crate::query::Query;
use crate::setting::Setting;
use backtrack::Backtrack;
use cells::CellMap;
pub(crate) use engine::SearchEngine;
use half_paths::{Corridor, HalfPaths, Traffic};
use tuning::Tuning;

pub(crate) struct Search {
    host: Arc<Host>,
    strategy: Strategy,
    workload: Workload,
}

enum Strategy {
    Backtrack(Backtrack),
    HalfPaths(HalfPaths),
}

impl Search {
    pub(crate) fn new(query: &Query, setting: &Setting, planner: &Planner) -> Self {
        Self::joint(&[query], setting, planner)
            .unwrap_or_else(|| Self::by_backtracking(query, setting, 0.0, planner))
    }

    /// The better of backtracking and halves for a path between two fixed ends, and [`Self::new`] for all else.
    pub(crate) fn best(query: &Query, setting: &Setting, planner: &Planner) -> Result<Self, Error> {
        let host = setting.core(query.min_degree(), Numbering::Degree);
        let has_choice = planner.revision() > 1 && !setting.options.induced && query.pattern.len() >= 6;
        let (true, [Some(from), Some(to)]) = (has_choice, setting.pins(&host)) else {
            return Ok(Self::new(query, setting, planner));
        };
        let corridor = Corridor::new(&host.graph, [from, to], query.pattern.len() - 1);
        let traffic = Traffic::new(&corridor, &host.graph, planner);
        let lay_out = |by_halves: bool, planner: &Planner| {
            let search = if by_halves {
                let corridor = (corridor.clone(), traffic.as_ref().map_err(Error::clone)?);
                let (halves, cost) = HalfPaths::between(corridor, query, setting, &host.graph, planner)
                    .ok_or_else(|| Error::Internal("a pattern with fixed ends is no path".into()))?;
                Self::by_halves(halves, cost, &[query], setting, Arc::clone(&host), planner)
            } else {
                let least = traffic.as_ref().map_or(0.0, |own| own.backtracking_seconds(&planner.tuning()));
                Self::by_backtracking(query, setting, least, planner)
            };
            let cost = search.cost();
            Ok((search, cost))
        };
        Ok(planner.cheapest([false, true], lay_out)?.0)
    }

    /// It is known to take at least so many seconds, whatever the probe finds.
    fn by_backtracking(query: &Query, setting: &Setting, least: f64, planner: &Planner) -> Self {
        let host = setting.core(query.min_degree(), Numbering::Degree);
        let (backtrack, cost) = Backtrack::new(query, setting, &host, planner);
        let cost = Cost::new(cost.seconds.max(least), cost.bytes);
        let workload = workload(&[query], setting, &host, cost, backtrack.items(&host.graph), planner)
            .signed(backtrack.choices());
        Self { host, strategy: Strategy::Backtrack(backtrack), workload }
    }

    /// One search for all these patterns, if they are joined from halves of one kind.
    pub(crate) fn joint(queries: &[&Query], setting: &Setting, planner: &Planner) -> Option<Self> {
        let host = setting.core(queries.first()?.min_degree(), Numbering::Degree);
        let (halves, cost) = HalfPaths::new(queries, setting, &host.graph, planner)?;
        Some(Self::by_halves(halves, cost, queries, setting, host, planner))
    }

    fn by_halves(
        halves: HalfPaths,
        cost: Cost,
        queries: &[&Query],
        setting: &Setting,
        host: Arc<Host>,
        planner: &Planner,
    ) -> Self {
        let workload =
            workload(queries, setting, &host, cost, halves.items(), planner).signed(halves.choices());
        Self { host, strategy: Strategy::HalfPaths(halves), workload }
    }

    /// Whether it is of the kind that other patterns can join.
    pub(crate) fn is_by_halves(&self) -> bool {
        matches!(self.strategy, Strategy::HalfPaths(_))
    }

    pub(crate) fn cost(&self) -> Cost {
        self.workload.cost()
    }

    /// `queries` are those that it was made for.
    pub(crate) fn plan(self, queries: &[&Query], setting: &Setting) -> Plan<'static> {
        let is_reversible = !setting.graph.is_directed() && setting.options.from.is_none();
        let overcount = if self.is_by_halves() && is_reversible { 2 } else { 1 };
        let Self { host, strategy, workload } = self;
        let maps = queries.iter().map(|query| CellMap::new(query, setting, &host)).collect_vec();
        let stage = Plan::stage(workload, move |_| {
            Ok(Box::new(move |unit, control| match &strategy {
                Strategy::Backtrack(backtrack) => backtrack.count(&host.graph, &maps[0], unit, control),
                Strategy::HalfPaths(halves) => halves.count(&host.graph, &maps, unit, control),
            }))
        });
        stage.then(Step::Divide(overcount.into()))
    }
}

/// Each unit sets up its own tables and hands in its own tally, which bounds their number.
fn workload(
    queries: &[&Query],
    setting: &Setting,
    host: &Host,
    cost: Cost,
    items: usize,
    planner: &Planner,
) -> Workload {
    let tuning = planner.tuning::<Tuning>();
    let cells = queries.iter().map(|query| query.cells(setting.breakdown, setting.graph) as f64).sum::<f64>();
    let overhead = tuning.unit_vertex * host.graph.vertex_count() as f64 + tuning.unit_cell * cells;
    let units = planner.affordable_units(cost.seconds, overhead);
    Workload::default().job_in_few_units(cost.plus(Cost::new(0.0, 80.0 * cells)), items as f64, units)
}
