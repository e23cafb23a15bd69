//! For each pair of ends, the paths between them: a row for each start. They come from the [search](Paths), from the path's
//! [`Quotients`], or from counts between [`FixedEnds`].

mod engine;
mod fixed_ends;
mod quotients;
mod rows;
mod stream;

use tc_plan::Error;

pub(crate) use self::engine::ENGINES;
use crate::Method;
use crate::labelled::Paths;
use crate::planning::Patterns;

impl Patterns<'_> {
    fn paths(&self, item: usize) -> Result<Paths, Error> {
        Paths::new(&self.queries[item], &self.setting)
    }

    /// The pairs that a walk with the labels of some pattern joins, sorted. No other pair has a path.
    pub(crate) fn joined_pairs(&self) -> Result<Vec<(u32, u32)>, Error> {
        let (mut pairs, control) = (Vec::new(), &self.setting.options.control);
        for item in (0..self.queries.len()).filter(|&item| !self.is_plain(item)) {
            let paths = self.paths(item)?;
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
