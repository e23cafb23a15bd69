//! A plan: a fixed list of independent work units whose results add up.
//!
//! Units come in stages. A stage prepares the tables that its units share, runs them in any order on any
//! number of threads, adds up their tallies and drops the tables. A cheap formula turns the stages'
//! tallies into the answer.
//!
//! The units can be dealt out to [`Shard`]s. Each notes its work in a [`Record`], from which it can be resumed,
//! and a [`Merger`](crate::Merger) adds the records up.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use num_bigint::BigInt;

use crate::choices::Choices;
use crate::formula::{self, Instruction};
use crate::runner::{self, Stage, Work};
use crate::{
    Calibration, Control, Cost, Error, LongUnit, Monomial, Outline, Preparation, Record, Shard, Step, Tally,
    Unit, Worker, Workload,
};

/// A computation of some integers, laid out but not yet run. Its units do not depend on the number of threads.
///
/// ```
/// use tc_plan::{BigInt, Control, Cost, Plan, Workload};
///
/// let workload = Workload::default().job(Cost::new(1e-2, 0.0), 10.0);
/// let squares = Plan::stage(workload, |_| {
///     Ok(Box::new(|unit, _| Ok(vec![unit.items(10).map(|i| BigInt::from(i * i)).sum()])))
/// });
/// assert_eq!(squares.run(&Control::default())?, [285.into()]);
/// # Ok::<(), tc_plan::Error>(())
/// ```
pub struct Plan<'a> {
    stages: Vec<Stage<'a>>,
    formula: Vec<Instruction>,
    /// The choices that led to it, and the tuning that its units are cut by, if a planner has sealed it.
    origin: Option<(Choices, Calibration)>,
    remarks: Vec<String>,
}

impl<'a> Plan<'a> {
    /// One stage, whose answer is the sum of its units' tallies.
    pub fn stage(
        workload: Workload,
        prepare: impl FnOnce(&Preparation) -> Result<Worker<'a>, Error> + Send + 'a,
    ) -> Self {
        Self::new(vec![Stage { workload, work: Work::Prepared(Box::new(prepare)) }], vec![Instruction::Stage])
    }

    /// [`Self::stage`] for units that run one at a time, as each may use all threads and all the memory.
    #[doc(hidden)]
    pub fn long_stage(
        workload: Workload,
        worker: impl Fn(Unit, &LongUnit) -> Result<Tally, Error> + Send + 'a,
    ) -> Self {
        Self::new(vec![Stage { workload, work: Work::Long(Box::new(worker)) }], vec![Instruction::Stage])
    }

    /// The plan with no work, whose answer is one number.
    pub fn known(answer: impl Into<BigInt>) -> Self {
        Self::sum([]).then(Step::Evaluate(vec![vec![Monomial::new(answer, [])]]))
    }

    /// All these plans, one after another, with their answers added up.
    pub fn sum(plans: impl IntoIterator<Item = Self>) -> Self {
        let plans = Vec::from_iter(plans);
        let add = Instruction::Add(plans.len());
        Self::joined(plans, add)
    }

    /// The answer nearest zero that is congruent to each plan's answer, modulo its number. The numbers must be
    /// pairwise coprime.
    pub fn from_residues(plans: impl IntoIterator<Item = (u64, Self)>) -> Self {
        let (moduli, plans) = plans.into_iter().unzip();
        Self::joined(plans, Instruction::Reconstruct(moduli))
    }

    fn joined(plans: Vec<Self>, join: Instruction) -> Self {
        let (mut stages, mut formula) = (Vec::new(), Vec::new());
        for plan in plans {
            stages.extend(plan.stages);
            formula.extend(plan.formula);
        }
        formula.push(join);
        Self::new(stages, formula)
    }

    fn new(stages: Vec<Stage<'a>>, formula: Vec<Instruction>) -> Self {
        Self { stages, formula, origin: None, remarks: Vec::new() }
    }

    /// The same work, with a further step at the end.
    #[must_use]
    pub fn then(mut self, step: impl Into<Arc<Step>>) -> Self {
        self.formula.push(Instruction::Apply(step.into()));
        self
    }

    /// The estimated time and memory.
    pub fn cost(&self) -> Cost {
        self.stages.iter().fold(Cost::default(), |cost, stage| cost.then(stage.workload.cost()))
    }

    /// The number of work units, unless it runs in shards.
    pub fn units(&self) -> usize {
        self.outline(1).units().into_iter().sum()
    }

    /// Does the work on the current rayon pool.
    ///
    /// # Errors
    /// [`Error::Memory`], before anything starts, if it would not fit; [`Error::Cancelled`]; or the
    /// error of a unit.
    pub fn run(self, control: &Control) -> Result<Tally, Error> {
        let record = Mutex::new(self.record(Shard::WHOLE));
        self.run_into(&record, false, control)?;
        let Record { outline, stages, .. } = record.into_inner().unwrap_or_else(PoisonError::into_inner);
        formula::evaluate(outline.formula(), stages.into_iter().map(|part| part.tally).collect())
    }

    /// [`Self::run`], for a plan whose answer is one number.
    ///
    /// # Errors
    /// As there, and [`Error::Invalid`] if the answer has several.
    pub fn total(self, control: &Control) -> Result<BigInt, Error> {
        let number = self.run(control)?.into_iter().at_most_one();
        Ok(number
            .map_err(|_| Error::Invalid("the plan's answer is not one number".into()))?
            .unwrap_or_default())
    }

    /// The record of a shard that has done nothing yet.
    pub fn record(&self, shard: Shard) -> Record {
        Record::new(self.outline(shard.count()), shard)
    }

    /// Does the units of a shard that its record lacks, and enters each as it finishes. Whenever the lock is
    /// free the record is consistent, so another thread may save it.
    ///
    /// The plan must have been made for the same input, options and [`Control::memory`] as the record's. The
    /// `control` and the threads that it runs under may be any.
    ///
    /// # Errors
    /// As [`Self::run`], and [`Error::Invalid`] if the record has another [`Outline`].
    ///
    /// ```
    /// use std::sync::Mutex;
    /// use tc_plan::{Control, Cost, Merger, Plan, Shard, Workload};
    ///
    /// let plan = || {
    ///     Plan::stage(Workload::default().job(Cost::new(1.0, 0.0), 100.0), |_| {
    ///         Ok(Box::new(|unit, _| Ok(vec![unit.items(100).sum::<usize>().into()])))
    ///     })
    /// };
    /// let mut merger = Merger::default();
    /// for index in 0..3 {
    ///     let record = Mutex::new(plan().record(Shard::new(index, 3)?));
    ///     plan().resume(&record, &Control::default())?;
    ///     merger.add(record.into_inner().unwrap())?;
    /// }
    /// assert_eq!(merger.finish()?, [4950.into()]);
    /// # Ok::<(), tc_plan::Error>(())
    /// ```
    pub fn resume(self, record: &Mutex<Record>, control: &Control) -> Result<(), Error> {
        if !self.fits(&crate::record::lock(record)) {
            return Err(Error::Invalid("the record is of another plan".into()));
        }
        self.run_into(record, true, control)
    }

    /// Whether [`Self::resume`] would take the record.
    #[doc(hidden)]
    pub fn fits(&self, record: &Record) -> bool {
        let shards = record.shard.count();
        record.outline.is_served_by(&self.outline(shards), shards)
    }

    /// What the user should hear before it runs.
    #[doc(hidden)]
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    pub(crate) fn chosen_by(self, origin: Option<(Choices, Calibration)>, remarks: Vec<String>) -> Self {
        Self { origin, remarks, ..self }
    }

    fn outline(&self, shards: usize) -> Outline {
        let workloads = self.stages.iter().map(|stage| &stage.workload).collect_vec();
        Outline::new(&workloads, self.formula.clone(), self.origin.as_ref(), shards)
    }

    fn run_into(self, record: &Mutex<Record>, is_kept: bool, control: &Control) -> Result<(), Error> {
        control.allow(self.cost().bytes)?;
        control.check()?;
        runner::run_stages(self.stages, record, is_kept, control)
    }
}

impl fmt::Debug for Plan<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.stages.iter().map(|stage| &stage.workload)).finish()
    }
}
