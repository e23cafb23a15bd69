//! The ways to count a pattern's rows, with their costs. All give the same rows, so stored work does not say which it was.

use itertools::Itertools;
use num_traits::Zero;
use tc_plan::{Control, Cost, Error, Planner};

use super::fixed_ends::FixedEnds;
use super::quotients::{self, Quotients};
use crate::labelled::{Paths, Walk};
use crate::pair_count::{PairCount, PairRow};
use crate::planning::Patterns;
use crate::{Graph, Method};

/// The starts whose ends are listed to estimate how many pairs there are.
const SAMPLE: usize = 8;

/// What counts the rows. `Q` stands for the quotients: as planned, or ready to run.
pub(super) enum Route<Q = Quotients> {
    Search,
    Quotients(Q),
    FixedEnds(FixedEnds),
}

impl Route {
    /// A `method`'s route for an item's `paths`, and its cost.
    pub(super) fn new(
        method: Method,
        batch: &Patterns,
        (item, paths): (usize, &Paths),
        planner: &Planner,
    ) -> Result<(Self, Cost), Error> {
        if method == Method::Search {
            return Ok((Self::Search, paths.cost(&planner.tuning())));
        }
        if method == Method::Basis {
            match Quotients::new(&batch.queries[item], &batch.setting, paths, planner) {
                Ok((quotients, cost)) if planner.allow(cost.bytes).is_ok() => {
                    return Ok((Self::Quotients(quotients), cost));
                }
                Err(error @ (Error::Effort | Error::Cancelled)) => return Err(error),
                _ => {}
            }
        }
        // The cost is from that of one typical count.
        let (fixed_ends, starts) = (FixedEnds::new(batch, item, method)?, paths.starts());
        let step = starts.len().div_ceil(SAMPLE).max(1);
        let sample = starts.iter().step_by(step);
        let pairs = sample
            .flat_map(|&start| paths.ends(start).into_iter().map(move |end| (start, end)))
            .collect_vec();
        let counts = if fixed_ends.is_by_start() { starts.len() } else { step * pairs.len() };
        let one = pairs.get(pairs.len() / 2).map(|&pair| fixed_ends.cost(batch.setting.graph, pair, planner));
        let one = one.transpose()?.unwrap_or_default();
        let cost = Cost::new(one.seconds * counts as f64, one.bytes + Walk::bytes(batch.setting.graph));
        Ok((Self::FixedEnds(fixed_ends), cost))
    }
}

/// The rows of one pattern, ready to be counted.
pub(super) struct Rows {
    pub(super) paths: Paths,
    route: Route<quotients::Counter>,
}

impl Rows {
    pub(super) fn new(paths: Paths, route: Route, control: &Control) -> Result<Self, Error> {
        let route = match route {
            Route::Search => Route::Search,
            Route::Quotients(quotients) => Route::Quotients(quotients.prepare(&paths, control)?),
            Route::FixedEnds(fixed_ends) => Route::FixedEnds(fixed_ends),
        };
        Ok(Self { paths, route })
    }

    /// How many starts are best counted together.
    pub(super) fn batch(&self) -> usize {
        if matches!(self.route, Route::Quotients(_)) { Quotients::BATCH } else { 1 }
    }

    /// The rows of some ascending `starts` in the `host`. They are at most [`Quotients::BATCH`].
    pub(super) fn count(
        &self,
        host: &Graph,
        starts: &[u32],
        walk: &mut Walk,
        control: &Control,
    ) -> Result<Vec<PairRow>, Error> {
        let paths = &self.paths;
        let between = |fixed_ends: &FixedEnds, start: u32| {
            let ends = paths.ends(start).into_iter().sorted().collect_vec();
            let counts = fixed_ends.row(host, start, &ends, control)?;
            let counts = ends.into_iter().zip(counts).filter(|(_, count)| !count.is_zero());
            Ok(counts
                .map(|(end, count)| (end, PairCount::new(count * paths.factor(), paths.places())))
                .collect())
        };
        match &self.route {
            Route::Search => starts.iter().map(|&start| paths.row(start, walk, control)).collect(),
            Route::Quotients(counter) => counter(starts, control),
            Route::FixedEnds(fixed_ends) => starts.iter().map(|&start| between(fixed_ends, start)).collect(),
        }
    }
}
