//! Runs a subject's plans and hands over their answers: at once, under a checkpoint, or as one share.

use std::sync::{Arc, Mutex};

use itertools::Itertools;
use tc_plan::batch::{Batch, Collator, Schedule, Scheduled, replay};
use tc_plan::{Calibration, Control, Plan, Planner, Record, Tally};
use tc_subgraph::census::Lanes;

use super::subject::BatchUser;
use super::{Event, Storage, Subject};
use crate::error::Result;
use crate::saved::{Checkpoint, Entry, Schema, Section, Version};
use crate::{Error, ErrorKind};

/// Takes a section's number and its answer.
type Report<'r, E> = &'r mut dyn FnMut(usize, Tally) -> Result<(), E>;

/// One run of a count.
pub struct Work<'a> {
    subject: &'a Subject<'a>,
    schema: Arc<Schema>,
    storage: &'a Storage,
    control: Control,
    calibration: Calibration,
    listener: &'a (dyn Fn(Event) + Sync),
}

impl<'a> Work<'a> {
    /// The storage must have been [prepared](Storage::prepare).
    pub fn new(
        subject: &'a Subject<'a>,
        schema: Arc<Schema>,
        storage: &'a Storage,
        control: Control,
    ) -> Self {
        Self { subject, schema, storage, control, calibration: Calibration::default(), listener: &|_| () }
    }

    /// Sets who is told of events.
    #[must_use]
    pub fn listener(self, listener: &'a (dyn Fn(Event) + Sync)) -> Self {
        Self { listener, ..self }
    }

    /// Sets other tuning values. Tests stand in for a later release with this.
    #[must_use]
    pub fn calibrated(self, calibration: Calibration) -> Self {
        Self { calibration, ..self }
    }

    /// Counts. `report` gets the sections in order, each as soon as it is known; for a share it gets none.
    pub fn run<E: From<Error>>(&self, report: Report<E>) -> Result<(), E> {
        self.control.allow(self.subject.answer_bytes()).map_err(Error::from)?;
        let memory = self.storage.planning(&self.control).memory();
        let digest = || self.subject.digest(&self.schema.names);
        let Some(checkpoint) = self.storage.open(digest, &self.schema, memory)?.map(Arc::new) else {
            return self.count(None, self.control.clone(), report);
        };
        (self.listener)(Event::Opened(&checkpoint));
        let warn = |warning: &str| (self.listener)(Event::Warning(warning));
        if !checkpoint.with_file(|file| file.finished) {
            checkpoint
                .saving(&self.control, &warn, |control| self.count(Some(&checkpoint), control, report))?;
        } else if self.storage.share.is_none() {
            let tallies: Vec<_> =
                checkpoint.with_file(|file| file.plans.iter().map(Entry::answer).try_collect())?;
            let answers = checkpoint.with_file(|file| file.by_section(tallies))?;
            answers.into_iter().enumerate().try_for_each(|(section, numbers)| report(section, numbers))?;
        }
        let saved = checkpoint.finish();
        match self.storage.share_path() {
            Some(path) => {
                if path == checkpoint.path() { saved } else { checkpoint.save_as(&path) }?;
                (self.listener)(Event::Shared(self.storage.shard(), &path));
            }
            None => saved.unwrap_or_else(|error| warn(&error.to_string())),
        }
        Ok(())
    }

    fn count<E: From<Error>>(
        &self,
        checkpoint: Option<&Checkpoint>,
        control: Control,
        report: Report<E>,
    ) -> Result<(), E> {
        let (planning, rows) = (self.storage.planning(&control), self.schema.row_count());
        let lanes = self.subject.lanes(&planning);
        let packed = |section: &Section| Lanes::blocks(rows) * section.orbits().len();
        let collator = Collator::new(match lanes {
            Some(_) => self.schema.sections.iter().map(packed).collect(),
            None => self.schema.lengths(),
        });
        let report = &mut |section, numbers: Tally| match lanes {
            Some(lanes) => report(section, lanes.spread(&numbers, rows).map_err(Error::from)?),
            None => report(section, numbers),
        };
        let runner = Runner {
            work: self,
            checkpoint,
            control,
            planning: planning.clone(),
            collator,
            report,
            position: 0,
        };
        self.subject.lend(&planning, runner).map_err(|error| self.about_planning(error))?
    }

    /// Says which limit it was, if planning has found no way within its memory.
    fn about_planning(&self, error: impl Into<Error>) -> Error {
        let (error, memory) = (error.into(), self.storage.planning(&self.control).memory());
        if error.kind() == ErrorKind::Memory && memory != self.control.memory() {
            return Error::new(ErrorKind::Limit, error.to_string()).advise("`plan_memory` sets that limit");
        }
        error
    }
}

/// Goes through the plans of a run that is not finished.
struct Runner<'a, E> {
    work: &'a Work<'a>,
    checkpoint: Option<&'a Checkpoint>,
    /// The controls to run under, and to make a new plan under.
    control: Control,
    planning: Control,
    collator: Collator,
    report: Report<'a, E>,
    /// That of the next plan, among the checkpoint's.
    position: usize,
}

impl<E: From<Error>> BatchUser for Runner<'_, E> {
    type Output = Result<(), E>;

    fn with(mut self, batch: &impl Batch) -> Result<(), E> {
        match self.checkpoint.map(|checkpoint| checkpoint.with_file(|file| file.version)) {
            Some(Version::One) => self.run_as_release_0_1(batch),
            _ => {
                let (earlier, done) = self.resume(batch)?;
                self.run_the_rest(batch, &earlier, done)
            }
        }
    }
}

impl<E: From<Error>> Runner<'_, E> {
    /// Finishes the plans that the checkpoint has. Returns their sections, and the progress that they stand for.
    fn resume(&mut self, batch: &impl Batch) -> Result<(Vec<Vec<usize>>, f64), E> {
        let saved = self
            .checkpoint
            .map_or_else(Vec::new, |checkpoint| checkpoint.with_file(|file| file.plans.clone()));
        // No estimate is stored, so each plan or section that is left counts alike.
        let open = saved.iter().filter(|entry| !entry.record().is_complete()).count();
        let unplanned =
            batch.items().saturating_sub(saved.iter().flat_map(|entry| &entry.sections).unique().count());
        let (step, mut done) = (1.0 / (open + unplanned).max(1) as f64, 0.0);
        for entry in &saved {
            if entry.record().is_complete() {
                self.hand_over(&entry.sections, &entry.record)?;
                self.position += 1;
                continue;
            }
            let choices = entry.record().outline().choices().cloned();
            let choices =
                choices.ok_or_else(|| Error::new(ErrorKind::Internal, "a version 2 plan has no choices"))?;
            let plan = replay(batch, &entry.sections, &choices, self.planner(entry.memory));
            let plan = plan.map_err(|error| self.about_replay(error))?;
            // What is left of resumed work shows in its pace.
            self.estimate(if entry.has_work() { 0.0 } else { plan.cost().seconds }, false);
            self.run(plan, &entry.sections, entry.memory, [done, done + step])?;
            done += step;
        }
        Ok((saved.into_iter().map(|entry| entry.sections).collect(), done))
    }

    /// Plans and runs what the `earlier` plans have left.
    fn run_the_rest(&mut self, batch: &impl Batch, earlier: &[Vec<usize>], done: f64) -> Result<(), E> {
        let (work, memory, answered) = (self.work, self.planning.memory(), earlier.concat());
        if (0..batch.items()).all(|item| answered.contains(&item)) {
            return Ok(());
        }
        let (listener, fraction) = (work.listener, self.fraction());
        let on_estimate =
            |seconds: f64| listener(Event::Estimate { seconds: fraction * seconds, is_bound: true });
        let mut schedule = Schedule::new(batch, self.planner(memory)).on_estimate(&on_estimate);
        if matches!(work.subject, Subject::Graphlets { .. }) {
            // No count of a census is known before all are.
            schedule = schedule.unwatched();
        }
        if work.storage.share.is_some() {
            // Every share must come to the same plans, however often it is stopped.
            schedule = schedule.unwatched();
            schedule.follow(earlier).map_err(Error::from)?;
        } else {
            schedule.leave_out(&answered);
        }
        // Packings grow with their size, so a range of them is answered for as far as it goes.
        if matches!(work.subject, Subject::Copies { .. } | Subject::Graphlets { .. }) {
            schedule.check().map_err(|error| work.about_planning(error))?;
        }
        while let Some(next) = schedule.next_plan().map_err(|error| work.about_planning(error))? {
            let Scheduled { items, plan, progress, seconds_left, is_bound } = next;
            self.estimate(seconds_left, is_bound);
            self.run(plan, &items, memory, progress.map(|part| done + part * (1.0 - done)))?;
        }
        Ok(())
    }

    /// A version 1 file has no choices, so all its plans are made again, as release 0.1 made them.
    fn run_as_release_0_1(&mut self, batch: &impl Batch) -> Result<(), E> {
        let mut first = 0;
        while first < batch.items() {
            let saved = self.saved(|entry| entry.memory);
            let memory = saved.unwrap_or(self.planning.memory());
            let planner = Planner::new(&self.planning.clone().with_memory(memory));
            let plans = batch.version_1_plans(first, planner.calibrated(self.work.calibration.version_1()));
            let plans = plans.map_err(|error| self.work.about_planning(error))?;
            let (seconds, mut done): (f64, f64) =
                (plans.iter().map(|(_, plan)| plan.cost().seconds).sum(), 0.0);
            self.estimate(if saved.is_some() { 0.0 } else { seconds }, false);
            let [start, end] = [first, first + plans.iter().map(|plan| plan.0).sum::<usize>()];
            let progress = |done: f64| {
                (start as f64 + (done / seconds).min(1.0) * (end - start) as f64) / batch.items() as f64
            };
            for (sections, plan) in plans {
                let before = done;
                done += plan.cost().seconds;
                self.run(
                    plan,
                    &(first..first + sections).collect_vec(),
                    memory,
                    [before, done].map(progress),
                )?;
                first += sections;
            }
        }
        Ok(())
    }

    /// Runs the next plan, which was made for this `memory`.
    fn run(&mut self, plan: Plan, sections: &[usize], memory: u64, [start, end]: [f64; 2]) -> Result<(), E> {
        sections.iter().take(1).for_each(|&first| (self.work.listener)(Event::Counting(first)));
        plan.remarks().iter().for_each(|remark| (self.work.listener)(Event::Remark(remark)));
        let control = self.control.part(start, end);
        let Some(checkpoint) = self.checkpoint else {
            return self.report(sections, plan.run(&control).map_err(Error::from)?);
        };
        self.check_memory(&plan)?;
        let record = checkpoint.record(self.position, &plan, sections, memory)?;
        self.position += 1;
        plan.resume(&record, &control).map_err(Error::from)?;
        self.hand_over(sections, &record)
    }

    /// Reports what a complete record answers, unless it is a share's.
    fn hand_over(&mut self, sections: &[usize], record: &Mutex<Record>) -> Result<(), E> {
        match self.work.storage.share {
            Some(_) => Ok(()),
            None => self.report(sections, crate::saved::answer(record)?),
        }
    }

    fn report(&mut self, sections: &[usize], numbers: Tally) -> Result<(), E> {
        self.collator.add(sections, numbers).map_err(Error::from)?;
        self.collator.ready().try_for_each(|(section, numbers)| (self.report)(section, numbers))
    }

    /// A plan that is kept may have been made for more memory than there is.
    fn check_memory(&self, plan: &Plan) -> Result<()> {
        let Err(error) = self.control.allow(plan.cost().bytes) else { return Ok(()) };
        let advice = match self.saved(|_| ()) {
            Some(()) => "the saved work is of this plan, so it needs a run with more memory",
            None => "the plan was made for more, and a lower `plan_memory` may find a leaner one",
        };
        Err(Error::new(ErrorKind::Memory, format!("{error}; {advice}")))
    }

    fn about_replay(&self, error: tc_plan::Error) -> Error {
        match (self.checkpoint, &error) {
            (Some(checkpoint), tc_plan::Error::Invalid(cause)) => checkpoint.misfit(cause),
            _ => error.into(),
        }
    }

    /// Looks at the next plan, if the checkpoint has it.
    fn saved<T>(&self, look: impl FnOnce(&Entry) -> T) -> Option<T> {
        self.checkpoint?.with_file(|file| file.plans.get(self.position).map(look))
    }

    fn planner(&self, memory: u64) -> Planner {
        Planner::new(&self.planning.clone().with_memory(memory)).calibrated(self.work.calibration)
    }

    /// The part of the whole that this run does.
    fn fraction(&self) -> f64 {
        1.0 / self.work.storage.shard().shard().count() as f64
    }

    fn estimate(&self, seconds: f64, is_bound: bool) {
        (self.work.listener)(Event::Estimate { seconds: self.fraction() * seconds, is_bound });
    }
}
