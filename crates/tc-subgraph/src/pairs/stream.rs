//! Hands the pairs over as they are counted.

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use rayon::prelude::*;
use tc_plan::{Control, Error, Planner};

use super::fixed_ends::FixedEnds;
use super::rows::{Route, Rows};
use crate::Method;
use crate::labelled::{Tuning, Walk};
use crate::pair_count::{PairCount, PairRow};
use crate::planning::Patterns;

/// Rows are handed over in rounds of about so many, or of one batch of starts for each thread.
const ROUND: usize = 1 << 14;

impl Patterns<'_> {
    /// An item's rows, by the named method or else by the quickest, and the bytes that a thread takes for them.
    fn quickest_rows(&self, item: usize, control: &Control) -> Result<(Rows, f64), Error> {
        let (paths, planner) = (self.paths(item)?, Planner::new(control));
        let (method, tuning) = (self.setting.options.method, planner.tuning::<Tuning>());
        let (first, rivals) = match method {
            Method::Auto => (Method::Search, &FixedEnds::METHODS[..]),
            named => (named, &[][..]),
        };
        let (mut route, mut best) = Route::new(first, self, (item, &paths), &planner)?;
        for &method in rivals {
            let fraction = if method == Method::Basis { tuning.basis_pricing } else { tuning.pricing };
            let attempt = planner.afresh().within((fraction * best.seconds).min(tuning.longest_pricing));
            // Pricing a method reads the whole host, and all but the basis do so again for each pair.
            let reading = tuning.slot * self.setting.graph.ends().len() as f64;
            if attempt.foresee(reading).is_ok()
                && (method == Method::Basis || reading * (paths.starts().len() as f64) < best.seconds)
                && let Ok((rival, cost)) = Route::new(method, self, (item, &paths), &attempt)
                && cost.seconds < best.seconds
                && control.allow(cost.bytes * rayon::current_num_threads() as f64).is_ok()
            {
                (route, best) = (rival, cost);
            }
        }
        Ok((Rows::new(paths, route, control)?, best.bytes))
    }

    /// Hands over each pair of ends with its paths, summed over these `items`, unless that is zero. The pairs come in
    /// order, and no more of them are held than some dozens for each vertex of the host and thread.
    ///
    /// # Errors
    /// If a pattern is no path, the method refuses, the memory is too little, the count is cancelled, or `report` fails.
    pub fn for_each_pair<E>(
        &self,
        items: &[usize],
        control: &Control,
        mut report: impl FnMut((u32, u32), PairCount) -> Result<(), E>,
    ) -> Result<Result<(), E>, crate::Error> {
        self.check_pairs()?;
        let (host, items) = (self.setting.graph, items.iter().copied().filter(|&item| !self.is_plain(item)));
        let tuning = Planner::new(control).tuning::<Tuning>();
        let spaces = items.clone().map(|item| tuning.filtering(&self.queries[item], &self.setting).bytes);
        control.allow(Walk::bytes(host) + spaces.sum::<f64>())?;
        let (all, bytes): (Vec<_>, Vec<_>) =
            items.map(|item| self.quickest_rows(item, control)).try_collect()?;
        let starts = all.iter().map(|rows| rows.paths.starts()).kmerge().dedup().collect_vec();
        let batches = starts.chunks(all.iter().map(Rows::batch).max().unwrap_or(1)).collect_vec();
        let room = control.memory() as f64 / bytes.iter().sum::<f64>().max(2.0 * Walk::bytes(host));
        let threads = rayon::current_num_threads().min(room as usize).max(1);
        let (mut walks, mut done) = ((0..threads).map(|_| Walk::new(host)).collect_vec(), 0);
        while done < batches.len() {
            let (next, held) = (AtomicUsize::new(done), AtomicUsize::new(0));
            let round = |walk: &mut Walk| {
                let mut found = Vec::new();
                while held.load(Ordering::Relaxed) < ROUND
                    && let Some(&starts) = batches.get(next.fetch_add(1, Ordering::Relaxed))
                {
                    let counted = all.iter().map(|rows| rows.count(host, starts, walk, control));
                    let rows = counted.process_results(|counted| counted.reduce(add))?.unwrap_or_default();
                    held.fetch_add(rows.iter().map(|row| 1 + row.len()).sum(), Ordering::Relaxed);
                    found.extend(starts.iter().copied().zip(rows));
                }
                Ok(found)
            };
            let found: Vec<_> = walks.par_iter_mut().map(round).collect::<Result<_, Error>>()?;
            for (start, row) in found.into_iter().kmerge_by(|a, b| a.0 < b.0) {
                if let Err(error) = row.into_iter().try_for_each(|(end, count)| report((start, end), count)) {
                    return Ok(Err(error));
                }
            }
            done = next.into_inner().min(batches.len());
            control.report(done as f64 / batches.len() as f64);
        }
        Ok(Ok(()))
    }
}

/// The sums of two patterns' rows, start by start.
fn add(ours: Vec<PairRow>, theirs: Vec<PairRow>) -> Vec<PairRow> {
    let add_row = |(ours, theirs): (PairRow, PairRow)| {
        let counts = ours.into_iter().merge_by(theirs, |a, b| a.0 < b.0);
        let sums = counts.coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1.plus(b.1))) } else { Err((a, b)) });
        sums.filter(|(_, count)| !count.is_zero()).collect()
    };
    ours.into_iter().zip(theirs).map(add_row).collect()
}
