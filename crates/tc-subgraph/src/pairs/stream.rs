//! Hands the pairs over as they are counted.

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use rayon::prelude::*;
use tc_graph::Decimal;
use tc_plan::{Control, Error, Planner};

use super::Rows;
use super::fixed_ends::FixedEnds;
use crate::Method;
use crate::labelled::{Tuning, Walk};
use crate::planning::Patterns;

/// Rows are handed over in rounds of about so many, or of one start for each thread.
const ROUND: usize = 1 << 14;

impl Patterns<'_> {
    /// An item's rows, by the named method or else by the quickest.
    fn quickest_rows(&self, item: usize, control: &Control) -> Result<Rows, Error> {
        let (mut rows, planner) = (self.rows(item)?, Planner::new(control));
        match self.setting.options.method {
            Method::Search => {}
            Method::Auto => {
                let tuning = planner.tuning::<Tuning>();
                let mut seconds = rows.paths.cost(&tuning).seconds;
                for method in FixedEnds::METHODS {
                    let effort = (tuning.pricing * seconds).min(tuning.longest_pricing);
                    let attempt = planner.afresh().within(effort);
                    // Any other method reads the whole host for each start.
                    let least = tuning.slot * self.setting.graph.ends().len() as f64;
                    if attempt.foresee(least).is_ok()
                        && let Ok((fixed_ends, cost)) = rows.by(method, self, item, &attempt)
                        && cost.seconds < seconds
                        && control.allow(cost.bytes * rayon::current_num_threads() as f64).is_ok()
                    {
                        (rows.fixed_ends, seconds) = (Some(fixed_ends), cost.seconds);
                    }
                }
            }
            method => rows.fixed_ends = Some(rows.by(method, self, item, &planner)?.0),
        }
        Ok(rows)
    }

    /// Hands over each pair of ends with its paths, summed over these `items`, unless that is zero. The pairs come in
    /// order, and no more of them are held than a few for each vertex of the host.
    ///
    /// # Errors
    /// If a pattern is no path, the method refuses, the memory is too little, the count is cancelled, or `report` fails.
    pub fn for_each_pair<E>(
        &self,
        items: &[usize],
        control: &Control,
        mut report: impl FnMut((u32, u32), Decimal) -> Result<(), E>,
    ) -> Result<Result<(), E>, crate::Error> {
        self.check_pairs()?;
        let (host, items) = (self.setting.graph, items.iter().copied().filter(|&item| !self.is_plain(item)));
        let tuning = Planner::new(control).tuning::<Tuning>();
        let spaces = items.clone().map(|item| tuning.filtering(&self.queries[item], &self.setting).bytes);
        control.allow(Walk::bytes(host) + spaces.sum::<f64>())?;
        let all: Vec<_> = items.map(|item| self.quickest_rows(item, control)).try_collect()?;
        let (vertices, room) = (host.vertex_count(), control.memory() as f64 / 2.0 / Walk::bytes(host));
        let threads = rayon::current_num_threads().min(room as usize).max(1);
        let (mut walks, mut done) = ((0..threads).map(|_| Walk::new(host)).collect_vec(), 0);
        while done < vertices {
            let (next, held) = (AtomicUsize::new(done), AtomicUsize::new(0));
            let round = |walk: &mut Walk| {
                let mut found = Vec::new();
                while held.load(Ordering::Relaxed) < ROUND
                    && let Ok(start) = next.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |next| {
                        (next < vertices).then_some(next + 1)
                    })
                {
                    let (known, start) = (found.len(), start as u32);
                    for rows in &all {
                        let row = rows.row(host, start, walk, control)?.into_iter();
                        let places = rows.paths.places();
                        found.extend(row.map(|(end, count)| ((start, end), Decimal::new(count, places))));
                    }
                    found[known..].sort_unstable_by_key(|&(pair, _)| pair);
                    held.fetch_add(1 + found.len() - known, Ordering::Relaxed);
                }
                Ok(found)
            };
            let found: Vec<_> = walks.par_iter_mut().map(round).collect::<Result<_, Error>>()?;
            let sums = found.into_iter().kmerge_by(|a, b| a.0 < b.0);
            let sums = sums.coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) });
            for (pair, count) in sums.filter(|(_, count)| *count != Decimal::default()) {
                if let Err(error) = report(pair, count) {
                    return Ok(Err(error));
                }
            }
            done = next.into_inner();
            control.report(done as f64 / vertices as f64);
        }
        Ok(Ok(()))
    }
}
