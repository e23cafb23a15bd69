//! For each pair of ends, the paths between them: a row for each start, by the [search](Paths) or between [`FixedEnds`].

mod engine;
mod fixed_ends;
mod stream;

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Zero;
use tc_plan::{Control, Cost, Error, Planner};

pub(crate) use self::engine::ENGINES;
use self::fixed_ends::FixedEnds;
use crate::labelled::{Paths, Walk};
use crate::planning::Patterns;
use crate::{Graph, Method};

/// The starts whose ends are listed to estimate how many pairs there are.
const SAMPLE: usize = 8;

/// The rows of one pattern.
struct Rows {
    paths: Paths,
    /// What counts them, unless the search does.
    fixed_ends: Option<FixedEnds>,
}

impl Rows {
    /// What counts them by another `method` than the search, and its cost, from that of one typical count.
    fn by(
        &self,
        method: Method,
        batch: &Patterns,
        item: usize,
        planner: &Planner,
    ) -> Result<(FixedEnds, Cost), Error> {
        let (fixed_ends, starts) = (FixedEnds::new(batch, item, method)?, self.paths.starts());
        let step = starts.len().div_ceil(SAMPLE).max(1);
        let sample = starts.iter().step_by(step).map(|&start| (start, self.paths.ends(start))).collect_vec();
        let pairs =
            sample.iter().flat_map(|(start, ends)| ends.iter().map(|&end| (*start, end))).collect_vec();
        let counts = if fixed_ends.is_by_start() { starts.len() } else { step * pairs.len() };
        let one = pairs.get(pairs.len() / 2).map(|&pair| fixed_ends.cost(batch.setting.graph, pair, planner));
        let one = one.transpose()?.unwrap_or_default();
        Ok((fixed_ends, Cost::new(one.seconds * counts as f64, one.bytes + Walk::bytes(batch.setting.graph))))
    }

    /// The other ends of the paths from a `start` in the `host`, each with a count that is not zero.
    fn row(
        &self,
        host: &Graph,
        start: u32,
        walk: &mut Walk,
        control: &Control,
    ) -> Result<Vec<(u32, BigInt)>, Error> {
        let Some(fixed_ends) = &self.fixed_ends else { return self.paths.row(start, walk, control) };
        let ends = self.paths.ends(start);
        let counts = fixed_ends.row(host, start, &ends, control)?;
        let counts = ends.into_iter().zip(counts).filter(|(_, count)| !count.is_zero());
        Ok(counts.map(|(end, count)| (end, count * self.paths.factor())).collect())
    }
}

impl Patterns<'_> {
    /// An item's rows, by the search.
    fn rows(&self, item: usize) -> Result<Rows, Error> {
        Ok(Rows { paths: Paths::new(&self.queries[item], &self.setting)?, fixed_ends: None })
    }

    /// The pairs that a walk with the labels of some pattern joins, sorted. No other pair has a path.
    pub(crate) fn joined_pairs(&self) -> Result<Vec<(u32, u32)>, Error> {
        let (mut pairs, control) = (Vec::new(), &self.setting.options.control);
        for item in (0..self.queries.len()).filter(|&item| !self.is_plain(item)) {
            let paths = self.rows(item)?.paths;
            for start in paths.starts() {
                pairs.extend(paths.ends(start).into_iter().map(|end| (start, end)));
                control.check().and(control.allow(self.cell_bytes() * pairs.len() as f64))?;
            }
            pairs.sort_unstable();
            pairs.dedup();
        }
        Ok(pairs)
    }

    /// Refuses a pattern that has no two ends, and a method that cannot count by them.
    pub(crate) fn check_pairs(&self) -> Result<(), crate::Error> {
        let (method, directed) = (self.setting.options.method, self.setting.graph.is_directed());
        if method != Method::Auto && ENGINES.iter().all(|engine| engine.method != method) {
            return Err(Error::Unsupported { method: method.name(), reason: "counts no pairs".into() }.into());
        }
        if self.queries.iter().any(|query| query.is_long) {
            return Err(crate::query::TOO_LONG.into());
        }
        match self
            .queries
            .iter()
            .all(|query| query.pattern.len() > 1 && query.pattern.as_chain(false, directed).is_some())
        {
            true => Ok(()),
            false => Err(crate::Error::Question(
                "only a path with an edge has a pair of ends, and the pattern is not one".into(),
            )),
        }
    }
}
