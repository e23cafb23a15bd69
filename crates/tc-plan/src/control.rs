//! The caller's hold on a running computation.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::cut::UnitTuning;
use crate::{Calibration, Error, Tuning};

/// A memory limit, a progress callback, a way to cancel, and a count of the work done.
///
/// Clones share the cancelling and the count. Threads are not set here: every computation runs on the
/// current rayon pool.
///
/// ```
/// let control = tc_plan::Control::default()
///     .with_memory(1 << 30)
///     .with_progress(|done| eprintln!("{:.0}%", 100.0 * done));
/// let handle = control.clone();
/// handle.cancel();
/// assert!(control.check().is_err());
/// ```
#[derive(Clone)]
pub struct Control {
    memory: u64,
    grain: f64,
    shards: usize,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    shared: Arc<Shared>,
    stop: Option<Arc<AtomicBool>>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    operations: AtomicU64,
}

impl Control {
    /// The memory limit unless another is set: 8 GiB. The libraries never ask the system what it has.
    pub const DEFAULT_MEMORY: u64 = 8 << 30;

    /// Sets the most bytes that a computation may take, besides its input.
    #[must_use]
    pub fn with_memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Asks for plans that lose little when they are stopped, and repeat little when they run in shards: with as
    /// much of their work in units as can be, and units of at most these estimated `seconds` where they can be
    /// cut so small. That may cost some speed and memory.
    #[must_use]
    pub fn with_grain(self, seconds: f64) -> Self {
        Self { grain: seconds.max(1e-12), ..self }
    }

    /// Asks for plans that are to run in so many shards, even if cutting them up adds to the work.
    #[doc(hidden)]
    #[must_use]
    pub fn with_shards(self, shards: usize) -> Self {
        Self { shards: shards.max(1), ..self }
    }

    /// Sets a callback that gets the estimated fraction of the work done, rising from 0 to 1. It is called
    /// from the working threads, by one at a time.
    #[must_use]
    pub fn with_progress(self, callback: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// The control for one computation, which is cancelled too once `stop` is set. Clones made before are not.
    #[doc(hidden)]
    #[must_use]
    pub fn until(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// The control for a computation inside a work unit, which must not report its own progress.
    #[must_use]
    pub(crate) fn nested(&self) -> Self {
        Self { progress: None, ..self.clone() }
    }

    /// The control for a trial run within planning, which has no part in the progress or in the count of operations.
    /// It is not cancelled with this one.
    #[doc(hidden)]
    #[must_use]
    pub fn apart(&self) -> Self {
        Self::default().with_memory(self.memory)
    }

    /// The control for a computation that takes this one's progress from `start` to `end`.
    #[must_use]
    pub fn part(&self, start: f64, end: f64) -> Self {
        match self.progress.clone() {
            Some(whole) => {
                self.clone().with_progress(move |done| whole((start + done * (end - start)).min(end)))
            }
            None => self.clone(),
        }
    }

    /// The memory limit, in bytes.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// What [`Self::with_grain`] has set; infinite otherwise.
    pub fn grain(&self) -> f64 {
        self.grain
    }

    /// What [`Self::with_shards`] has set; 1 otherwise.
    #[doc(hidden)]
    pub fn shards(&self) -> usize {
        self.shards
    }

    /// Into how many units work of so many `seconds` may be cut, if each takes `overhead` seconds more: as many as
    /// cost a twentieth, or as the grain asks for.
    #[doc(hidden)]
    pub fn affordable_units(&self, seconds: f64, overhead: f64) -> f64 {
        UnitTuning::under(Calibration::default()).affordable(seconds, overhead, self.grain)
    }

    /// Makes every computation under this control or a clone of it end with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
    }

    /// Lets a long loop stop early.
    ///
    /// # Errors
    /// [`Error::Cancelled`] once [`Self::cancel`] has been called.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        let is_stopped = self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed));
        if is_stopped || self.shared.cancelled.load(Ordering::Relaxed) {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Asks whether this many bytes may be taken.
    ///
    /// # Errors
    /// [`Error::Memory`] if they are over the limit.
    pub fn allow(&self, bytes: f64) -> Result<(), Error> {
        if bytes <= self.memory as f64 {
            Ok(())
        } else {
            Err(Error::Memory { needed: bytes, limit: self.memory })
        }
    }

    /// Records arithmetic that has been done. A multiply-add counts as one operation.
    pub fn count_operations(&self, operations: u64) {
        self.shared.operations.fetch_add(operations, Ordering::Relaxed);
    }

    /// The arithmetic operations recorded so far.
    pub fn operations(&self) -> u64 {
        self.shared.operations.load(Ordering::Relaxed)
    }

    /// Tells the callback which fraction is done.
    #[doc(hidden)]
    pub fn report(&self, done: f64) {
        if let Some(callback) = &self.progress {
            callback(done);
        }
    }
}

impl Default for Control {
    fn default() -> Self {
        Self {
            memory: Self::DEFAULT_MEMORY,
            grain: f64::INFINITY,
            shards: 1,
            progress: None,
            shared: Arc::default(),
            stop: None,
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Control")
            .field("memory", &self.memory)
            .field("grain", &self.grain)
            .finish_non_exhaustive()
    }
}
