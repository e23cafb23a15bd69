//! Prices the tasks of an [`Order`], and cuts them into units.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use itertools::Itertools;
use tc_plan::{Cost, Error, Planner, Workload};

use super::cost_model::{CostModel, Scope};
use super::order::{Order, Task, additive};
use super::profile::Profile;
use super::program::{Id, Loops, Program, Yield};
use super::rows::{Routine, WIDE};
use super::tuning::{CutTuning, RunTuning};

/// Bytes for an entry of a table that a unit hands in as a big integer.
const TALLY_BYTES: f64 = 100.0;
/// The most pieces that the cliques from one vertex are cut into.
const MAX_PIECES: usize = 256;

/// A task, priced and cut.
pub(super) struct Work {
    pub(super) task: Task,
    pub(super) cost: Cost,
    /// The seconds of its nested loops.
    nested: f64,
    /// In a pass, how many consecutive roots go together. For cliques, the pieces of one vertex's work.
    pub(super) cut: usize,
    /// The most units that it is worth cutting into.
    pub(super) items: f64,
    /// Whether it is so long that its units are kept in the record, although it is only preparation.
    pub(super) is_kept: bool,
    /// Its units, if it is preparation.
    pub(super) units: Workload,
}

/// Some of the sums, and the last loops or the cliques that they read.
pub(super) struct Summing {
    pub(super) sums: Vec<usize>,
    pub(super) work: Work,
}

#[derive(Default)]
pub(super) struct Jobs {
    /// Whether roots are taken in batches, or one by one.
    pub(super) wide: bool,
    pub(super) early: Vec<Work>,
    pub(super) summing: Vec<Summing>,
    pub(super) late: Vec<Work>,
    /// The memory of the early tables.
    pub(super) table_bytes: f64,
    /// What further shards are expected to add by repeating the early tables, if there may be any.
    pub(super) repeated_seconds: f64,
    /// The units of the sums, if they are preparation for a breakdown.
    pub(super) coefficients: Workload,
    pub(super) workload: Workload,
}

impl Jobs {
    pub(super) fn works(&self) -> impl Iterator<Item = &Work> {
        self.early.iter().chain(self.summing.iter().map(|job| &job.work)).chain(&self.late)
    }

    pub(super) fn nested_seconds(&self) -> f64 {
        self.works().map(|work| work.nested).sum()
    }

    /// What decides the work of a unit, those of the preparation included.
    fn choices(&self) -> impl Iterator<Item = usize> {
        let cuts = self.works().flat_map(|work| {
            let nodes = work.task.nodes().iter().map(|id| id.number());
            [work.cut, work.items as usize, work.is_kept.into()].into_iter().chain(nodes)
        });
        cuts.chain(self.summing.iter().map(|job| job.sums.len()))
    }
}

/// What is laid out, and for which host and limits.
#[derive(Clone, Copy)]
pub(super) struct JobCutter<'a> {
    pub(super) program: &'a Program,
    pub(super) sums: &'a [Vec<Id>],
    /// The tables that the answer is read from, if it is a breakdown, and its number of entries.
    pub(super) wanted: Option<(&'a [Id], f64)>,
    pub(super) profile: &'a Profile<'a>,
    pub(super) planner: &'a Planner,
}

impl JobCutter<'_> {
    /// The quickest jobs that fit. A fine grain gives way to the memory limit.
    pub(super) fn best(self) -> Result<Jobs, Error> {
        let mut attempt = self.planner.attempt();
        let mut jobs = JobCutter { planner: &attempt, ..self }.at_grain()?;
        if self.grain().is_finite() && self.planner.allow(jobs.workload.cost().bytes).is_err() {
            attempt = self.planner.attempt().without_grain();
            jobs = JobCutter { planner: &attempt, ..self }.at_grain()?;
        }
        self.planner.adopt(attempt);
        Ok(jobs)
    }

    fn at_grain(self) -> Result<Jobs, Error> {
        let wanted = self.wanted.map_or(&[][..], |wanted| wanted.0);
        let (mut model, mut prices) = (self.model(true), HashMap::new());
        let mut seconds = |&id: &Id| {
            *prices.entry(id).or_insert_with(|| model.price(self.program, &[id], &Scope::top(false)))
        };
        let dearest = |sources: &[Id]| {
            let by_estimate =
                || sources.iter().map(&mut seconds).position_max_by(f64::total_cmp).unwrap_or(0);
            self.planner.decide(0..sources.len(), by_estimate)
        };
        let late = match self.planner.decide_whether(|| self.grain().is_finite()) {
            true => additive(self.program, self.sums, wanted, dearest),
            false => BTreeSet::new(),
        };
        let order = Order::new(self.program, self.sums, wanted, &late);
        let widths = [true, false].into_iter().filter(|&wide| !wide || self.program.loops != Loops::Sparse);
        let (jobs, _) = self.planner.cheapest(widths, |wide, planner| {
            let jobs = JobCutter { planner, ..self }.cut(&order, wide)?;
            let cost = jobs.workload.cost();
            Ok((jobs, cost))
        })?;
        Ok(jobs)
    }

    fn cut(self, order: &Order, wide: bool) -> Result<Jobs, Error> {
        let mut model = self.model(wide);
        let early: Vec<_> = order.early.iter().map(|task| self.early(task, &mut model)).try_collect()?;
        let summing = self.summing(&order.last, &model)?;
        let late =
            order.late.iter().map(|task| self.decided(self.work(task.clone(), &mut model, true))).collect();
        // The loops read a copy of their tables, and the cliques take a few of their own.
        let kept: f64 = early.iter().filter(|work| work.is_kept).map(|work| self.entries([work])).sum();
        let table_bytes = 16.0 * (self.entries(&early) + self.profile.whole.slots) + 2.0 * TALLY_BYTES * kept;
        let repeats =
            if self.grain().is_finite() { self.planner.tuning::<RunTuning>().repeats - 1.0 } else { 0.0 };
        let repeated_seconds = repeats * early.iter().map(|work| work.cost.seconds).sum::<f64>();
        let mut jobs = Jobs { wide, early, summing, late, table_bytes, repeated_seconds, ..Jobs::default() };
        if self.wanted.is_some() {
            let sums = jobs.summing.iter().map(|job| &job.work);
            let sums = sums.fold(Workload::default(), |workload, work| workload.job(work.cost, work.items));
            jobs.coefficients = self.planner.decide_units(sums)?;
        }
        jobs.workload = self.workload(&jobs).signed(jobs.choices());
        Ok(jobs)
    }

    fn model(&self, wide: bool) -> CostModel<'_> {
        CostModel::new(self.profile, self.planner.tuning(), wide)
    }

    fn grain(self) -> f64 {
        self.planner.control().grain()
    }

    /// The work as it is cut by its estimates, or as it was when the plan was stored.
    fn decided(self, work: Work) -> Work {
        let cut = self.planner.decide(1..=MAX_PIECES, || work.cut);
        let items = self.planner.decide(.., || work.items as usize) as f64;
        Work { cut, items, is_kept: self.planner.decide_whether(|| work.is_kept), ..work }
    }

    /// The units of a total are those of its sums. A breakdown needs its sums beforehand, as coefficients.
    fn workload(self, jobs: &Jobs) -> Workload {
        let sums = jobs.summing.iter().map(|summing| &summing.work);
        let before = jobs.early.iter().chain(sums.clone().filter(|_| self.wanted.is_some()));
        let before = before.fold(Cost::default(), |total, work| total.then(work.cost));
        let setup = Workload::new(Cost::new(before.seconds, jobs.table_bytes));
        // The preparation runs on threads too, in the room that is left for units.
        let with_room = |cost: Cost| cost.then(Cost::new(0.0, before.bytes));
        let Some((_, numbers)) = self.wanted else {
            return sums.fold(setup, |workload, work| workload.job(with_room(work.cost), work.items));
        };
        let (entries, late) = (self.entries(&jobs.late), jobs.late.iter());
        let work = late.clone().fold(Cost::default(), |total, work| total.then(work.cost));
        let tuning = self.planner.tuning::<CutTuning>();
        let units = self
            .planner
            .affordable_units(work.seconds, tuning.late_entry * entries + tuning.tally_entry * numbers);
        let items = late.fold(1.0, |most, work| work.items.max(most));
        let handing_in = if jobs.late.is_empty() { 0.0 } else { 16.0 * entries + TALLY_BYTES * numbers };
        setup.job_in_few_units(with_room(work.plus(Cost::new(0.0, handing_in))), items, units)
    }

    /// The entries of the tables that these make.
    fn entries<'w>(self, works: impl IntoIterator<Item = &'w Work>) -> f64 {
        works.into_iter().flat_map(|work| work.task.nodes()).map(|&id| self.length(id)).sum()
    }

    /// The entries of the tables that these `loops` add to all over.
    fn spread_entries(self, loops: &[Id]) -> f64 {
        loops
            .iter()
            .filter(|&&id| self.program.yields(id) == Some(Yield::Whole))
            .map(|&id| self.length(id))
            .sum()
    }

    fn length(self, id: Id) -> f64 {
        if self.program.is_on_slots(id) { self.profile.whole.slots } else { self.profile.whole.vertices }
    }

    fn early(self, task: &Task, model: &mut CostModel) -> Result<Work, Error> {
        let (mut work, tuning) = (self.work(task.clone(), model, false), self.planner.tuning::<CutTuning>());
        work.is_kept &= !matches!(task, Task::Table(_));
        // What each unit hands in whole: all of its tables if it is kept, and otherwise those that it spreads over.
        let entries = self.entries([&work]);
        let overhead = match task {
            _ if work.is_kept => tuning.tally_entry * entries,
            Task::Pass(loops) => tuning.spread_entry * self.spread_entries(loops),
            _ => tuning.early_entry * entries,
        };
        work.items = work.items.min(self.planner.affordable_units(work.cost.seconds, overhead));
        let mut work = self.decided(work);
        work.cost = work.cost.plus(Cost::new(0.0, if work.is_kept { TALLY_BYTES * entries } else { 0.0 }));
        work.units = Workload::default().job(work.cost, work.items);
        if work.is_kept {
            work.units = self.planner.decide_units(work.units)?;
        }
        Ok(work)
    }

    /// Pays for a task, and cuts it.
    fn work(self, task: Task, model: &mut CostModel, last: bool) -> Work {
        let seconds =
            task.nodes().iter().map(|&id| model.commit(self.program, &[id], &Scope::top(last))).sum();
        let (nested, whole, grain) = (model.end_pass(), self.profile.whole, self.grain());
        let tuning = self.planner.tuning::<CutTuning>();
        let (bytes, cut, items) = match &task {
            Task::Table(_) => (0.0, 1, 1.0),
            Task::Cliques(_) => {
                let pieces = self
                    .planner
                    .affordable_units(seconds, tuning.clique_piece * whole.slots)
                    .min(MAX_PIECES as f64);
                // A unit of a matrix product fills a table on all slots.
                let filling = if self.program.is_dense { tuning.early_entry * whole.slots } else { 0.0 };
                let units =
                    self.planner.affordable_units(seconds, tuning.clique_unit * whole.vertices + filling);
                (12.0 * (whole.vertices + whole.slots), pieces as usize, units.min(whole.vertices * pieces))
            }
            Task::Pass(loops) if self.program.loops != Loops::Batched && !task.is_batched(self.program) => {
                (self.program.sparse.bytes(loops) + 8.0 * self.spread_entries(loops), 1, whole.vertices)
            }
            Task::Pass(loops) => {
                // A run of fewer roots than a batch has lanes takes as long as a full one, but for the loops nested in
                // it. That waste is the price of more units, and may double the time if the grain asks for them.
                let roots = if loops.is_empty() { whole.vertices } else { self.profile.roots() };
                let is_worth_it = |&run: &usize| {
                    let is_needed = seconds * (2 * run) as f64 > grain * roots;
                    let tolerated = match (is_needed, seconds > tuning.long_pass) {
                        (true, _) => seconds,
                        (false, true) => seconds * tuning.idle_lanes,
                        (false, false) => 0.0,
                    };
                    (WIDE / run - 1) as f64 * (seconds - nested) <= tolerated
                };
                let runs = [WIDE / 2, WIDE / 4, WIDE / 8, WIDE / 16].into_iter();
                let run = runs.take_while(is_worth_it).last().unwrap_or(WIDE);
                let bytes = Routine::new(self.program, loops).bytes(
                    model.is_wide(),
                    whole.vertices,
                    whole.slots,
                    &self.planner.tuning(),
                );
                (bytes, run, (roots / run as f64).ceil())
            }
        };
        let is_kept = tuning.keeping_ratio * seconds > grain;
        Work {
            task,
            cost: Cost::new(seconds, bytes),
            nested,
            cut,
            items,
            is_kept,
            units: Workload::default(),
        }
    }

    /// A job for each count of cliques, one for the sparse loops, and one for the other sums. Where one run of roots
    /// would take longer than the grain, the last are split into groups, unless that loses too much of what they share.
    fn summing(self, last: &BTreeSet<Id>, model: &CostModel) -> Result<Vec<Summing>, Error> {
        let factor = self.planner.tuning::<RunTuning>().factor;
        let read_by = |sums: &[usize]| {
            let factors = sums.iter().flat_map(|&sum| &self.sums[sum]).filter(|id| last.contains(id));
            factors.copied().sorted().dedup().collect_vec()
        };
        let job = |sums: Vec<usize>, task: Task| {
            let mut work = self.work(task, &mut model.clone(), true);
            let factors: usize = sums.iter().map(|&sum| self.sums[sum].len() + 1).sum();
            work.cost = work.cost.then(Cost::new(factor * self.profile.whole.vertices * factors as f64, 0.0));
            Summing { sums, work }
        };
        let pass = |sums: Vec<usize>| job(sums.clone(), Task::Pass(read_by(&sums)));
        let is_clique = |sum: &usize| read_by(&[*sum]).iter().any(|&id| !self.program.is_loop(id));
        let (cliques, others): (Vec<_>, Vec<_>) = (0..self.sums.len()).partition(is_clique);
        let mut jobs =
            cliques.into_iter().map(|sum| job(vec![sum], Task::Cliques(self.sums[sum][0]))).collect_vec();
        let is_sparse = |sum: &usize| read_by(&[*sum]).iter().any(|&id| self.program.is_sparse(id));
        let (sparse, others): (Vec<_>, Vec<_>) = others.into_iter().partition(is_sparse);
        jobs.extend((!sparse.is_empty()).then(|| pass(sparse)));
        let whole = pass(others);
        let (seconds, runs) = (whole.work.cost.seconds, whole.work.items);
        let passes = |lengths: &[usize]| {
            let mut rest = whole.sums.iter().copied();
            lengths.iter().map(|&length| pass(rest.by_ref().take(length).collect())).collect_vec()
        };
        let by_estimate = || {
            let limits = [64.0, 16.0, 4.0].map(|groups| (seconds / groups).max(self.grain() * runs));
            let limits = limits.into_iter().filter(|&limit| limit < seconds);
            let is_affordable = |lengths: &Vec<usize>| {
                let split: f64 = passes(lengths).iter().map(|job| job.work.cost.seconds).sum();
                split <= self.planner.tuning::<CutTuning>().split_ratio * seconds
            };
            Ok(limits
                .map(|limit| self.groups(&whole.sums, limit, model))
                .find(is_affordable)
                .unwrap_or_default())
        };
        // No lengths stand for no split.
        let count = whole.sums.len();
        let is_valid = |lengths: &[usize]| {
            lengths.is_empty()
                || lengths.iter().all(|length| (1..=count).contains(length))
                    && lengths.iter().sum::<usize>() == count
        };
        match self.planner.decide_list(count, is_valid, by_estimate)?[..] {
            [] => jobs.push(whole),
            ref lengths => jobs.extend(passes(lengths)),
        }
        Ok(jobs.into_iter().map(|job| Summing { work: self.decided(job.work), ..job }).collect())
    }

    /// The lengths of consecutive groups of the sums, each closed once it takes `limit` seconds.
    fn groups(self, sums: &[usize], limit: f64, model: &CostModel) -> Vec<usize> {
        let mut rest = sums.iter().copied();
        let group = || {
            let (mut model, mut seconds) = (model.clone(), 0.0);
            let has_room = |&sum: &usize| {
                seconds += model.commit(self.program, &self.sums[sum], &Scope::top(true));
                seconds < limit
            };
            Some(rest.by_ref().take_while_inclusive(has_room).count()).filter(|&length| length > 0)
        };
        std::iter::from_fn(group).collect()
    }
}
