//! The work of one count: the units' roots, and their readout.

use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::{Itertools, iproduct};
use rayon::prelude::*;
use tc_plan::{BigInt, Control, Error, Plan, Step, Tally, Unit, Workload};

use super::conversion::{Column, DENOMINATOR};
use super::passes::{Maps, Passes};
use super::triangles::{Ordered, Tables};
use crate::census::Lanes;

pub(super) struct Count<P: Passes> {
    pub(super) places: Vec<P::Place>,
    /// The vertices of the largest pattern.
    pub(super) size: usize,
    /// The columns of each.
    pub(super) patterns: Vec<Vec<Column>>,
    pub(super) is_total: bool,
    pub(super) lanes: Option<Lanes>,
}

impl<P: Passes> Count<P> {
    /// A unit's readout is dear, so the units are few, and each runs on as many `threads` as are worth having.
    pub(super) fn plan(
        self,
        ordered: Ordered,
        workload: Workload,
        threads: impl Fn(&Control) -> usize + Send + Sync + 'static,
    ) -> Plan<'static> {
        let roots = if self.size > 3 { ordered.degrees.len() } else { 0 };
        let stage = Plan::stage(workload, move |preparation| {
            let control = preparation.control();
            let passes = P::new(Tables::new(ordered, self.size, control)?, control)?;
            Ok(Box::new(move |unit, control| {
                // The hubs come first, so that the threads end together.
                let roots = unit.items(roots).rev().collect_vec();
                let sums = add_roots(&passes, &roots, threads(control), control)?;
                self.read_out(&passes, sums, unit, control)
            }))
        });
        stage.then(Step::Divide(DENOMINATOR.into()))
    }

    /// The tally, from the formulas at each place. Those are evaluated for a block of places at a time.
    fn read_out(&self, passes: &P, sums: P::Sums, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let mut is_used = vec![false; P::conversion().formulas()];
        self.patterns.iter().flatten().flatten().for_each(|&(formula, _)| is_used[formula] = true);
        is_used[..P::WHOLE].iter_mut().for_each(|is_used| *is_used &= unit.part == 0);
        let part = passes.finish(sums, control)?;
        let blocks = self.places.par_chunks(Lanes::ROWS);
        let blocks =
            blocks.map(|block| control.check().map(|()| (passes.maps(&part, &is_used, block), block.len())));

        if self.is_total {
            let sums = |(maps, _): (Maps, _)| maps.iter().map(|maps| maps.iter().sum::<i128>()).collect_vec();
            let blocks: Vec<_> = blocks.map(|block| block.map(sums)).collect::<Result<_, Error>>()?;
            let totals =
                (0..is_used.len()).map(|formula| vec![blocks.iter().map(|sums| sums[formula]).sum()]);
            let (totals, columns) = (totals.collect_vec(), self.patterns.iter().flatten());
            return Ok(columns.map(|column| combine(column, &totals, 1)[0].into()).collect());
        }
        let entries = |(maps, rows): (Maps, usize)| {
            let own = |columns: &Vec<Column>| {
                let columns = columns.iter().map(|column| combine(column, &maps, rows)).collect_vec();
                match self.lanes {
                    Some(lanes) => columns.iter().map(|column| lanes.pack_words(column)).collect(),
                    None => iproduct!(0..rows, &columns).map(|(row, column)| column[row].into()).collect(),
                }
            };
            self.patterns.iter().map(own).collect()
        };
        let mut blocks: Vec<Vec<Vec<BigInt>>> =
            blocks.map(|block| block.map(entries)).collect::<Result<_, Error>>()?;
        let mut tally = Tally::with_capacity(blocks.iter().flatten().map(Vec::len).sum());
        for pattern in 0..self.patterns.len() {
            blocks.iter_mut().for_each(|block| tally.extend(std::mem::take(&mut block[pattern])));
        }
        Ok(tally)
    }
}

fn add_roots<P: Passes>(
    passes: &P,
    roots: &[usize],
    threads: usize,
    control: &Control,
) -> Result<P::Sums, Error> {
    let taken = AtomicUsize::new(0);
    let work = |_| {
        let mut sums = passes.zeros();
        while let Some(&root) = roots.get(taken.fetch_add(1, Ordering::Relaxed)) {
            control.check()?;
            passes.add(&mut sums, root, control)?;
        }
        Ok(sums)
    };
    let sums = (0..threads).into_par_iter().map(work).try_reduce_with(|mut sums, others| {
        P::absorb(&mut sums, &others);
        Ok(sums)
    });
    sums.unwrap_or_else(|| work(0))
}

/// So many `rows` of one column of an answer.
fn combine(column: &Column, maps: &Maps, rows: usize) -> Vec<i128> {
    let mut sums = vec![0; rows];
    for &(formula, coefficient) in column {
        sums.iter_mut().zip(&maps[formula]).for_each(|(sum, maps)| *sum += i128::from(coefficient) * maps);
    }
    sums
}
