//! The plan for some [`Jobs`]: the early tables are its preparation, and the sums or the late tables its units.

use itertools::Itertools;
use num_bigint::BigInt;
use tc_combinatorics::Sum;
use tc_plan::{Control, Error, Plan, Preparation, Step, Tally, Unit, Worker};

use super::evaluator::{Evaluator, Pass};
use super::id::Id;
use super::jobs::{Jobs, Summing};
use super::order::Task;
use super::table::{Table, Tables};
use super::terms::{Column, Term};
use crate::readout::Readout;

pub(super) struct Stages {
    pub(super) evaluator: Evaluator,
    /// Each is the sum, over all vertices, of a product of tables.
    pub(super) sums: Vec<Vec<Id>>,
    pub(super) jobs: Jobs,
}

impl Stages {
    /// The plan whose answer has one number for each list of terms.
    pub(super) fn totals(mut self, terms: Vec<Vec<Term>>) -> Plan<'static> {
        let polynomials = terms.into_iter().map(|terms| terms.iter().map(Term::monomial).collect());
        let sums = Plan::stage(self.jobs.workload.clone(), move |preparation| {
            self.make_early_tables(preparation, self.early_seconds())?;
            let pass = self.evaluator.pass(self.jobs.summing.iter().map(|job| &job.work));
            Ok(Box::new(move |unit, control| self.sum(&pass, unit, control)))
        });
        sums.then(Step::Evaluate(polynomials.collect()))
    }

    /// The plan whose answer has each pattern's numbers in turn, read from the terms of its columns.
    pub(super) fn breakdowns(mut self, patterns: Vec<(Readout, Vec<Vec<Term>>)>) -> Plan<'static> {
        Plan::stage(self.jobs.workload.clone(), move |preparation| {
            let sums = self.prepare_sums(preparation)?;
            let columns = |(readout, columns): (Readout, Vec<Vec<Term>>)| {
                (readout, columns.iter().map(|terms| Column::new(terms, &sums)).collect_vec())
            };
            let (patterns, pass) =
                (patterns.into_iter().map(columns).collect_vec(), self.evaluator.pass(&self.jobs.late));
            Ok(Box::new(move |unit, control| {
                let mut partial = Tables::new();
                for work in &self.jobs.late {
                    let tables = self.evaluator.part(work, &pass, unit, &partial, control)?;
                    partial.extend(work.task.nodes().iter().copied().zip(tables));
                }
                // A whole table is counted once, by the first unit.
                let table = |id: Id| {
                    partial.get(&id).or_else(|| self.evaluator.tables.get(&id).filter(|_| unit.part == 0))
                };
                let mut tally = Tally::new();
                for (readout, columns) in &patterns {
                    let columns = columns.iter().map(|column| column.on(table)).collect_vec();
                    tally.extend(readout.gather(|cell| columns[cell % columns.len()](cell / columns.len())));
                }
                Ok(tally)
            }))
        })
    }

    fn early_seconds(&self) -> f64 {
        self.jobs.early.iter().map(|work| work.cost.seconds).sum()
    }

    /// The control for the work between two times of a preparation that takes `all` seconds.
    fn control(&self, preparation: &Preparation, [start, end]: [f64; 2], all: f64) -> Control {
        let control = preparation.control();
        let room = control.memory().saturating_sub(self.jobs.table_bytes as u64).max(1);
        control.part(start / all, end / all).with_memory(room)
    }

    fn make_early_tables(&mut self, preparation: &Preparation, all: f64) -> Result<(), Error> {
        let mut done = 0.0;
        for work in &self.jobs.early {
            let control = self.control(preparation, [done, done + work.cost.seconds], all);
            control.check()?;
            self.evaluator.make(work, preparation, &control)?;
            done += work.cost.seconds;
        }
        Ok(())
    }

    /// Makes the early tables, and then the sums.
    fn prepare_sums(&mut self, preparation: &Preparation) -> Result<Tally, Error> {
        let workload = self.jobs.coefficients.clone();
        let (early, all) = (self.early_seconds(), self.early_seconds() + workload.cost().seconds);
        self.make_early_tables(preparation, all)?;
        if self.sums.is_empty() {
            return Ok(Tally::new());
        }
        let pass = self.evaluator.pass(self.jobs.summing.iter().map(|job| &job.work));
        let worker: Worker = Box::new(|unit, control| self.sum(&pass, unit, control));
        preparation.run(&workload, &worker, &self.control(preparation, [early, all], all))
    }

    /// One unit's part of the sums of its job.
    fn sum(&self, pass: &Pass, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let (Summing { sums, work }, evaluator) = (&self.jobs.summing[unit.job], &self.evaluator);
        let mut tally = vec![BigInt::ZERO; self.sums.len()];
        if let Task::Cliques(id) = work.task {
            tally[sums[0]] = evaluator.cliques(id, unit, work.cut, control)?.get(0);
            return Ok(tally);
        }
        let (roots, loops) = (evaluator.roots(work, unit), work.task.nodes());
        let parts = evaluator.run(pass, loops, &roots, control)?;
        let factor = |id: &Id| match loops.binary_search(id) {
            Ok(position) => Factor::ByRoot(&parts[position]),
            Err(_) => Factor::ByVertex(&evaluator.tables[id]),
        };
        for &sum in sums {
            tally[sum] = sum_over(&roots, &self.sums[sum].iter().map(factor).collect_vec());
        }
        Ok(tally)
    }
}

enum Factor<'a> {
    ByVertex(&'a Table),
    /// By the position among a unit's roots.
    ByRoot(&'a Table),
}

/// The product of the factors, summed over the roots.
fn sum_over(roots: &[u32], factors: &[Factor]) -> BigInt {
    let (mut small, mut large) = (Sum::default(), BigInt::ZERO);
    for (position, &root) in roots.iter().enumerate() {
        let entries = factors.iter().map(|factor| match *factor {
            Factor::ByVertex(table) => (table, root as usize),
            Factor::ByRoot(table) => (table, position),
        });
        match Table::wide_product_of(entries.clone()) {
            Some(product) => small.add(product),
            None => large += Table::product_of(entries),
        }
    }
    small.total() + large
}
