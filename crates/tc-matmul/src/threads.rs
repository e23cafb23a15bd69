//! Runs independent tasks on the current rayon pool, or on the calling thread alone.

use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use crate::Error;
use crate::memory::lock;

/// Work of fewer cycles than this does not touch the pool.
const WORTH_SHARING: f64 = 500_000.0;

/// How many threads a piece of work may use.
#[derive(Clone, Copy)]
pub(crate) struct Threads(usize);

impl Threads {
    pub(crate) const ONE: Self = Self(1);

    pub(crate) fn for_cycles(cycles: f64) -> Self {
        if cycles < WORTH_SHARING { Self::ONE } else { Self(rayon::current_num_threads()) }
    }

    pub(crate) fn count(self) -> usize {
        self.0
    }

    /// Cuts `length` items into chunks of this length, a multiple of `unit`, so that each thread gets a few.
    pub(crate) fn chunk_length(self, length: usize, unit: usize) -> usize {
        length.div_ceil(if self.0 == 1 { 1 } else { 2 * self.0 }).max(1).next_multiple_of(unit)
    }

    /// Runs `task` on every item and adds up the operations that they count.
    pub(crate) fn sum<T>(
        self,
        items: impl Iterator<Item = T> + Send,
        task: impl Fn(T) -> Result<u64, Error> + Sync,
    ) -> Result<u64, Error> {
        if self.0 == 1 {
            return items.map(task).sum();
        }
        // Each thread takes the next item as it becomes free.
        let items = Mutex::new(items);
        let next = || lock(&items).next();
        self.on_each_thread(&|| std::iter::from_fn(next).map(&task).sum())
    }

    pub(crate) fn for_each<T>(self, items: impl Iterator<Item = T> + Send, task: impl Fn(T) + Sync) {
        let counting_nothing = |item| {
            task(item);
            Ok(0)
        };
        self.sum(items, counting_nothing).expect("no task fails");
    }

    fn on_each_thread(self, worker: &(dyn Fn() -> Result<u64, Error> + Sync)) -> Result<u64, Error> {
        (0..self.0).into_par_iter().map(|_| worker()).sum()
    }
}

/// Cuts `range` into stretches of `step`, the last perhaps shorter.
pub(crate) fn stretches(range: Range<usize>, step: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let end = range.end;
    range.step_by(step).map(move |start| start..end.min(start + step))
}

/// The shortest multiple of `unit` that cuts `length` into as few stretches as `limit` does.
pub(crate) fn even_step(length: usize, limit: usize, unit: usize) -> usize {
    length.div_ceil(length.div_ceil(limit)).next_multiple_of(unit)
}
