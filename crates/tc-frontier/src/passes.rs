//! The sweeps that answer a question, and how the answer is read from them.
//!
//! One sweep gives every size. A sum over all sizes from k on is the sum over all, which needs one number for each
//! state, less a short sweep for the sizes below k.

use itertools::Itertools;
use num_bigint::BigInt;
use tc_plan::{Control, Cost, Error, LongUnit, Monomial, Plan, Step, Tally, Workload};

use crate::decomposition::Decomposition;
use crate::forecast::Task;
use crate::model::Model;
use crate::planar::Planar;
use crate::saving::Saving;
use crate::sweep::{Forward, Goal, Keep, Meter, Sizes, Workspace, add_breakdown, solutions};
use crate::{Breakdown, Question};

/// A sum is taken as a difference only if it leaves out no more sizes than this.
const MOST_LEFT_OUT: u32 = 4;

/// One forward sweep.
struct Pass {
    goal: Goal,
    /// Ranges of sizes, each with the row of the answer that its solutions count in.
    readings: Vec<(Sizes, usize)>,
    is_subtracted: bool,
}

pub(crate) struct Passes {
    pub(crate) model: Box<dyn Model>,
    /// The main one comes first. There is none if no size can have a solution.
    passes: Vec<Pass>,
    /// What each row is multiplied by, if anything.
    pub(crate) factors: Vec<BigInt>,
    /// No solution is smaller.
    smallest: usize,
    has_breakdown: bool,
    cells: usize,
    rows: usize,
}

/// What a run of the passes goes by.
#[derive(Clone, Copy)]
pub(crate) struct Course<'a> {
    pub(crate) decomposition: &'a Decomposition,
    /// For some instructions, whether their items open anything.
    pub(crate) pins: &'a [(usize, bool)],
    /// The estimated seconds up to each instruction; none if there is no estimate.
    pub(crate) elapsed: &'a [f64],
    pub(crate) meter: &'a Meter,
    /// The unit that keeps its snapshots, and the seconds of work that it is wanted to lose at most.
    pub(crate) saved_in: Option<(&'a LongUnit<'a>, f64)>,
}

impl<'a> Course<'a> {
    /// All of a sweep, with no estimate and no snapshot.
    pub(crate) fn plain(decomposition: &'a Decomposition, meter: &'a Meter) -> Self {
        Self { decomposition, pins: &[], elapsed: &[], meter, saved_in: None }
    }
}

impl Passes {
    pub(crate) fn new(question: &Question, model: Box<dyn Model>) -> Result<Self, Error> {
        let (possible, cells) = (question.smallest()..=model.largest(), question.cells()?);
        let rows = question.sizes.iter().enumerate().filter(|(_, size)| possible.contains(size));
        let mut readings = rows.map(|(row, &size)| (Sizes::only(size as u32), row)).collect_vec();
        if question.is_summed {
            let sizes = readings.iter().map(|reading| reading.0).sorted_by_key(|sizes| sizes.start);
            let runs = sizes.coalesce(|a, b| if a.end == b.start { Ok(a.hull(b)) } else { Err((a, b)) });
            readings = runs.map(|run| (run, 0)).collect();
        }
        let all = readings.iter().fold(Sizes::NONE, |all, reading| all.hull(reading.0));
        let whole = |goal, sizes, is_subtracted| Pass { goal, readings: vec![(sizes, 0)], is_subtracted };
        let passes = match readings.len() {
            0 => Vec::new(),
            1 if question.is_summed && all.end as usize > model.largest() && all.start <= MOST_LEFT_OUT => {
                let below = Sizes { start: 0, end: all.start };
                let rest = (all.start > 0).then(|| whole(Goal::Each(below), below, true));
                [whole(Goal::Sum, Sizes::only(0), false)].into_iter().chain(rest).collect()
            }
            _ => vec![Pass { goal: Goal::Each(all), readings, is_subtracted: false }],
        };
        let rows = if question.is_summed { 1 } else { question.sizes.len() };
        Ok(Self {
            model,
            passes,
            factors: Vec::new(),
            smallest: question.smallest(),
            has_breakdown: question.breakdown != Breakdown::Total,
            cells,
            rows,
        })
    }

    /// How many numbers the answer has.
    pub(crate) fn numbers(&self) -> usize {
        self.rows.saturating_mul(self.cells)
    }

    /// The main sweep, if any is needed.
    pub(crate) fn task(&self) -> Option<Task<'_>> {
        let Pass { goal, readings, .. } = self.passes.first()?;
        Some(Task {
            model: &*self.model,
            goal: *goal,
            backward_sweeps: if self.has_breakdown { readings.len() } else { 0 },
        })
    }

    /// The answer, with each solution counted [`Model::repeats`] times.
    pub(crate) fn run(&self, course: &Course, control: &Control) -> Result<Tally, Error> {
        let mut answer = vec![BigInt::ZERO; self.numbers()];
        // What is subtracted comes first, and takes no time to speak of.
        for pass in self.passes.iter().rev() {
            if pass.is_subtracted {
                self.add(pass, &mut answer, &Course { saved_in: None, ..*course }, &control.part(0.0, 0.0))?;
                answer.iter_mut().for_each(|number| *number = -std::mem::take(number));
            } else {
                self.add(pass, &mut answer, course, control)?;
            }
        }
        for (row, factor) in answer.chunks_mut(self.cells.max(1)).zip(&self.factors) {
            row.iter_mut().for_each(|number| *number *= factor);
        }
        Ok(answer)
    }

    /// The plan in which a planar sweep takes the place of the main one.
    pub(crate) fn plan_with(mut self, planar: Planar) -> Plan<'static> {
        let (decomposition, rows) = (Decomposition::path(&planar.order), self.rows);
        let (main, factors) = (self.passes.remove(0), std::mem::take(&mut self.factors));
        // The general sweep takes a single edge for a cycle, and so must subtract it. The planar one does not.
        for (sizes, _) in self.passes.iter_mut().flat_map(|pass| &mut pass.readings) {
            sizes.start = self.smallest as u32;
        }
        let repeats = Step::Divide(self.model.repeats().into());
        let rest = Plan::long_stage(Workload::default().job(Cost::default(), 1.0), move |_, unit| {
            self.run(&Course::plain(&decomposition, &Meter::default()), &unit.control)
        });
        let scaled = |row: usize| vec![Monomial::new(factors.get(row).cloned().unwrap_or(1.into()), [row])];
        Plan::sum([planar.plan(main.readings, rows), rest.then(repeats)])
            .then(Step::Evaluate((0..rows).map(scaled).collect()))
    }

    fn add(
        &self,
        pass: &Pass,
        answer: &mut [BigInt],
        course: &Course,
        control: &Control,
    ) -> Result<(), Error> {
        let Course {
            decomposition: Decomposition { order, instructions, .. },
            pins,
            elapsed,
            meter,
            saved_in,
        } = *course;
        let sweeps = 1 + if self.has_breakdown { pass.readings.len() } else { 0 };
        let done = |position: usize| match elapsed.get(position).zip(elapsed.last()) {
            Some((own, all)) if *all > 0.0 => own / all,
            _ => position as f64 / instructions.len() as f64,
        };
        let report = |sweep: usize, done: f64| control.report((sweep as f64 + done) / sweeps as f64);
        let keep = if self.has_breakdown { Keep::Terms } else { Keep::Counts };
        let workspace = Workspace::new(pass.goal, keep, meter, control);
        let mut forward = Forward::new(self.model.automaton(order, pass.goal), workspace);
        // A backward sweep needs every step's terms, which are too many to save.
        let saved_in = saved_in.filter(|_| !self.has_breakdown);
        let mut saving = saved_in.map(|(unit, grain)| Saving::new(unit, grain, meter));
        let restore = |steps: usize, bytes: &[u8]| {
            instructions.get(..steps).map_or(Ok(false), |done| forward.restore(done, bytes))
        };
        let start = saving.as_mut().map_or(Ok(0), |saving| saving.resume(restore))?;
        for (position, instruction) in instructions.iter().enumerate().skip(start) {
            let opens = pins.iter().find(|pin| pin.0 == position).map(|pin| pin.1);
            if let Err(error) = control.check().and_then(|()| forward.advance(instruction, opens)) {
                let layers = forward.into_layers();
                saving.iter_mut().for_each(|saving| saving.save(&layers[..], position));
                return Err(outgrown(error, position, sweeps * instructions.len()));
            }
            saving.iter_mut().for_each(|saving| saving.save_if_due(&*forward.layers(), position + 1));
            report(0, done(position));
        }
        let swept = forward.finish()?;
        for (&(sizes, row), sweep) in pass.readings.iter().zip(1..) {
            let cells = &mut answer[row * self.cells..][..self.cells];
            if self.has_breakdown {
                add_breakdown(&swept, sizes, cells, meter, control, |position| {
                    report(sweep, 1.0 - done(position))
                })
                .map_err(|error| outgrown(error, sweep * instructions.len(), sweeps * instructions.len()))?;
            } else if let Some(whole) = solutions(&swept.0) {
                let (sizes, numbers) =
                    (sizes.meet(whole.window.sizes), &swept.0.buckets[whole.bucket as usize].numbers);
                (sizes.start..sizes.end)
                    .for_each(|size| cells[0] += numbers.integer(whole.window.index(size)));
            }
        }
        Ok(())
    }
}

/// A sweep finds that it is out of memory just as it reaches the limit, so how far it got says more than its bytes.
fn outgrown(error: Error, done: usize, steps: usize) -> Error {
    match error {
        Error::Memory { limit, .. } => Error::Outgrown { step: done + 1, steps, limit },
        other => other,
    }
}
