//! Runs units: on as many threads as the memory limit has room for, with progress and cancelling.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use crate::cut::UnitTuning;
use crate::deal::Deal;
use crate::long_unit::{LongUnit, LongWorker};
use crate::record::{PartialSum, lock};
use crate::{Calibration, Control, Error, Record, Shard, Tally, Tuning, Unit, Workload};

/// Runs one work unit.
pub type Worker<'a> = Box<dyn Fn(Unit, &Control) -> Result<Tally, Error> + Sync + 'a>;

pub(crate) type Prepare<'a> = Box<dyn FnOnce(&Preparation) -> Result<Worker<'a>, Error> + Send + 'a>;

pub(crate) struct Stage<'a> {
    pub(crate) workload: Workload,
    pub(crate) work: Work<'a>,
}

pub(crate) enum Work<'a> {
    /// Units that share tables, and run side by side.
    Prepared(Prepare<'a>),
    /// Units that run one at a time.
    Long(LongWorker<'a>),
}

/// What a stage's tables are prepared under.
#[derive(Debug)]
pub struct Preparation<'a> {
    control: Control,
    record: &'a Mutex<Record>,
    runs: Cell<usize>,
}

impl Preparation<'_> {
    /// The run's control, with this preparation's part of the progress.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Adds up units whose sum the stage needs before it can start. Every shard does them all, but they are
    /// kept in its [`Record`] until the stage is over. So they must be asked for in the same order each time.
    ///
    /// # Errors
    /// As [`Plan::resume`](crate::Plan::resume).
    pub fn run(&self, workload: &Workload, worker: &Worker, control: &Control) -> Result<Tally, Error> {
        // Units that no planner has decided on are known by their estimates, as in release 0.1.
        let by_estimate =
            || Deal::whole(&workload.cut(1, &UnitTuning::under(Calibration::default().version_1())));
        let (deal, run) =
            (workload.units.clone().unwrap_or_else(by_estimate), self.runs.replace(self.runs.get() + 1));
        if lock(self.record).preparation.len() == run {
            lock(self.record).preparation.push(PartialSum::new(deal.units()));
        }
        let queue = Queue::new(workload, deal, Shard::WHOLE, self.record, Place::Preparation(run))?;
        let progress = Progress::new(control, queue.seconds());
        progress.advance(queue.seconds_done());
        queue.run(worker, &progress)?;
        Ok(lock(self.record).preparation[run].tally.clone())
    }
}

/// Does what the record lacks of each stage. Its outline must be that of these stages. Snapshots are
/// taken only if the record `is_kept`.
pub(crate) fn run_stages(
    stages: Vec<Stage>,
    record: &Mutex<Record>,
    is_kept: bool,
    control: &Control,
) -> Result<(), Error> {
    let shard = lock(record).shard;
    let deals = lock(record).outline.deals(shard.count());
    let (workloads, works): (Vec<_>, Vec<_>) =
        stages.into_iter().map(|stage| (stage.workload, stage.work)).unzip();
    let queue = |(number, (workload, deal))| Queue::new(workload, deal, shard, record, Place::Stage(number));
    let queues = workloads.iter().zip(deals).enumerate().map(queue).collect::<Result<Vec<_>, _>>()?;
    let progress =
        Progress::new(control, queues.iter().map(|queue| queue.setup_seconds() + queue.seconds()).sum());
    for (number, (queue, work)) in queues.iter().zip(works).enumerate() {
        let setup = queue.setup_seconds();
        if lock(record).stages[number].is_complete() {
            progress.advance(setup + queue.seconds());
            continue;
        }
        match work {
            Work::Prepared(prepare) => {
                let worker = prepare(&Preparation { control: progress.part(setup), record, runs: 0.into() })?;
                progress.advance(setup + queue.seconds_done());
                queue.run(&worker, &progress)?;
            }
            Work::Long(worker) => {
                progress.advance(setup + queue.seconds_done());
                for (position, (unit, seconds)) in
                    queue.units().filter(|&(position, _)| !queue.is_done(position))
                {
                    let long = LongUnit {
                        control: progress.part(seconds),
                        record: is_kept.then_some(record),
                        unit: [number, position],
                    };
                    queue.enter(position, worker(unit, &long)?);
                    progress.advance(seconds);
                }
            }
        }
    }
    control.report(1.0);
    Ok(())
}

/// Where a partial sum is in a record.
#[derive(Clone, Copy)]
enum Place {
    Stage(usize),
    Preparation(usize),
}

/// A shard's units of one workload, and which of them were finished before.
struct Queue<'a> {
    workload: &'a Workload,
    deal: Deal,
    shard: Shard,
    record: &'a Mutex<Record>,
    place: Place,
    done: Vec<std::ops::Range<usize>>,
}

impl<'a> Queue<'a> {
    fn new(
        workload: &'a Workload,
        deal: Deal,
        shard: Shard,
        record: &'a Mutex<Record>,
        place: Place,
    ) -> Result<Self, Error> {
        let held = lock(record);
        let part = match place {
            Place::Stage(number) => held.stages.get(number),
            Place::Preparation(run) => held.preparation.get(run),
        };
        let part = part.filter(|part| part.fits(deal.units_of(shard)));
        let part = part.ok_or_else(|| Error::Invalid("the record's units are not the plan's".into()))?;
        Ok(Self { workload, deal, shard, record, place, done: part.done.clone() })
    }

    fn len(&self) -> usize {
        self.deal.units_of(self.shard)
    }

    /// Each unit, with its position and its estimated seconds.
    fn units(&self) -> impl Iterator<Item = (usize, (Unit, f64))> + Send {
        let timed = |unit: Unit| (unit, self.workload.seconds_of(unit.job) / unit.parts as f64);
        self.deal.list(self.shard).map(timed).enumerate()
    }

    fn setup_seconds(&self) -> f64 {
        if self.len() == 0 { 0.0 } else { self.workload.setup.seconds }
    }

    fn seconds(&self) -> f64 {
        self.deal.seconds(self.shard, |job| self.workload.seconds_of(job))
    }

    fn is_done(&self, position: usize) -> bool {
        self.done.iter().any(|done| done.contains(&position))
    }

    fn seconds_done(&self) -> f64 {
        let units = self.units().take(self.done.last().map_or(0, |done| done.end));
        units.filter(|&(position, _)| self.is_done(position)).map(|(_, (_, seconds))| seconds).sum()
    }

    fn enter(&self, position: usize, tally: Tally) {
        let record = &mut *lock(self.record);
        match self.place {
            Place::Preparation(run) => record.preparation[run].enter(position, tally),
            Place::Stage(number) => {
                record.stages[number].enter(position, tally);
                record.snapshot = None;
                if record.stages[number].is_complete() {
                    record.preparation.clear();
                }
            }
        }
    }

    /// A fixed number of tasks draw from the queue. Left to work stealing, a thread that waits inside a unit
    /// could start another, and the memory in use would have no bound.
    fn run(&self, worker: &Worker, progress: &Progress) -> Result<(), Error> {
        let control = progress.control.nested();
        let waiting = Mutex::new(self.units().filter(|&(position, _)| !self.is_done(position)));
        let has_failed = AtomicBool::new(false);
        let next = || -> Option<(usize, (Unit, f64))> {
            lock(&waiting).next().filter(|_| !has_failed.load(Ordering::Relaxed))
        };
        let task = || {
            while let Some((position, (unit, seconds))) = next() {
                let tally = control.check().and_then(|()| worker(unit, &control));
                self.enter(position, tally.inspect_err(|_| has_failed.store(true, Ordering::Relaxed))?);
                progress.advance(seconds);
            }
            Ok(())
        };
        let work = self.workload.work();
        if self.len() == 1
            || self.workload.is_serial
            || work.seconds < UnitTuning::under(Calibration::default()).shortest
        {
            return task();
        }
        let room = (control.memory() as f64 - self.workload.setup.bytes) / work.bytes.max(1.0);
        let tasks = rayon::current_num_threads().min(self.len()).min(room as usize).max(1);
        (0..tasks).into_par_iter().with_max_len(1).try_for_each(|_| task())
    }
}

/// Estimated seconds done, reported as a fraction of all.
struct Progress<'a> {
    control: &'a Control,
    all: f64,
    done: Mutex<f64>,
}

impl<'a> Progress<'a> {
    fn new(control: &'a Control, all: f64) -> Self {
        Self { control, all, done: Mutex::new(0.0) }
    }

    fn fraction(&self, seconds: f64) -> f64 {
        (seconds / self.all).min(1.0)
    }

    fn advance(&self, seconds: f64) {
        let mut done = lock(&self.done);
        *done += seconds;
        self.control.report(self.fraction(*done));
    }

    /// The control for the next `seconds`.
    fn part(&self, seconds: f64) -> Control {
        let done = *lock(&self.done);
        self.control.part(self.fraction(done), self.fraction(done + seconds))
    }
}
