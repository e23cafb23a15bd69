//! Decides when a sweep leaves a snapshot in its work unit's record.
//!
//! The clock has a say here, as it has in no plan: the counts are the same whichever snapshots are taken.

use std::time::Instant;

use tc_plan::{Error, LongUnit};

use crate::sweep::{Charge, Meter};

/// The seconds between two snapshots: at least so many, unless the grain is finer,
const SHORTEST_PAUSE: f64 = 0.25;
/// and so many for each key or count that they hold, which is about twenty times what it takes to write it down.
const PAUSE_PER_NUMBER: f64 = 3e-7;
/// The memory for a snapshot, as a multiple of its bytes: the one before it, the text of that for its file, and itself.
const COPIES: f64 = 3.5;

/// What a sweep has between two steps.
pub(crate) trait State {
    /// Its keys and counts.
    fn numbers(&self) -> usize;

    /// The bytes that [`Self::write`] appends.
    fn length(&self) -> usize;

    fn write(&self, bytes: &mut Vec<u8>);
}

pub(crate) struct Saving<'a> {
    unit: &'a LongUnit<'a>,
    pause: f64,
    /// When the latest was taken, and after how many steps.
    latest: (Instant, usize),
    charge: Charge,
}

impl<'a> Saving<'a> {
    pub(crate) fn new(unit: &'a LongUnit<'a>, grain: f64, meter: &Meter) -> Self {
        Self { unit, pause: grain.min(SHORTEST_PAUSE), latest: (Instant::now(), 0), charge: meter.charge() }
    }

    /// Gives the steps that are done already. `restore` gets those of the unit's snapshot and its bytes, and says
    /// whether it could read them.
    pub(crate) fn resume(
        &mut self,
        restore: impl FnOnce(usize, &[u8]) -> Result<bool, Error>,
    ) -> Result<usize, Error> {
        if let Some((steps, state)) = self.unit.snapshot()
            && restore(steps, &state)?
        {
            self.charge.set(state.len(), &self.unit.control)?;
            self.latest = (Instant::now(), steps);
        }
        Ok(self.latest.1)
    }

    /// [`Self::save`], if that is worth its time by now.
    pub(crate) fn save_if_due(&mut self, state: &(impl State + ?Sized), steps: usize) {
        if self.latest.0.elapsed().as_secs_f64() >= self.pause.max(PAUSE_PER_NUMBER * state.numbers() as f64)
        {
            self.save(state, steps);
        }
    }

    /// Takes a snapshot after so many steps, if it is news and the memory has room for it.
    pub(crate) fn save(&mut self, state: &(impl State + ?Sized), steps: usize) {
        if steps > self.latest.1 {
            let (length, mut bytes) = (state.length(), Vec::new());
            if self.charge.try_to_set((COPIES * length as f64) as usize, &self.unit.control)
                && bytes.try_reserve_exact(length).is_ok()
            {
                state.write(&mut bytes);
                self.unit.keep(steps, bytes);
                self.latest.1 = steps;
            }
        }
        self.latest.0 = Instant::now();
    }
}
