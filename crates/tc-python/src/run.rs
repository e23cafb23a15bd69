//! Does a job on other threads, while the caller's waits without the GIL and looks in on it now and then.
//!
//! Python handles signals only on its main thread, and only between its own steps. So the job cannot run there. It owns
//! its input, and if it is slow to stop, as one that waits on a pipe is, the caller goes on without it.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use thincount::Control;
use thincount::front::{Outlook, Task, Told, address_space, available_memory};
use thincount::work::{Checkpoint, Event, ShardName, Storage};

use crate::error::{Error, Result};
use crate::pool::{Pool, STACK_BYTES};

/// How often the caller looks in.
const TICK: Duration = Duration::from_millis(50);
/// How long it waits for a job that it has cancelled.
const GRACE: Duration = Duration::from_millis(300);
/// How long a measure of the free memory is good for. Taking one costs more than a small count.
const FRESH: Duration = Duration::from_millis(200);
/// One part in this many of the free memory is kept back, for the gaps that the allocator leaves.
const SLACK: u64 = 16;
/// glibc sets so many addresses aside for each thread that allocates.
const ARENA_BYTES: u64 = 64 << 20;

/// A `thincount._running.Run`: the limits of one call, and where its news goes.
#[derive(FromPyObject)]
pub(crate) struct Run<'py>(Bound<'py, PyAny>);

/// What a job is given.
pub(crate) struct Context {
    pub(crate) control: Control,
    news: Mutex<News>,
}

/// What a job has to tell its caller.
struct News {
    outlook: Outlook,
    told: Told,
    checkpoint: Option<Arc<Checkpoint>>,
    /// Each with the method of the run that takes it.
    messages: Vec<(&'static str, String)>,
}

impl Run<'_> {
    /// The job's result. If a signal handler or the run's `tick` raises an exception, that stops the job.
    pub(crate) fn perform<T: Send + 'static>(
        &self,
        task: Task,
        job: impl FnOnce(&Context) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let pool = Pool::take(self.0.getattr("threads")?.extract()?)?;
        let done = Arc::new(AtomicU64::default());
        let context = Arc::new(Context::new(task, self.control(pool.workers())?, Arc::clone(&done)));
        let (sender, mut receiver) = mpsc::sync_channel(1);
        let own = Arc::clone(&context);
        pool.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| job(&own)));
            _ = sender.send(outcome.unwrap_or_else(|panic| Err(internal(&*panic))));
        });

        let outcome = loop {
            if let Some(outcome) = self.wait(&mut receiver, TICK) {
                pool.give_back();
                break self.pass_on(&context).and(outcome);
            }
            if let Err(exception) = self.look_in(&context, f64::from_bits(done.load(Relaxed)), pool.workers())
            {
                context.control.cancel();
                if self.wait(&mut receiver, GRACE).is_none() {
                    context.save();
                }
                _ = self.pass_on(&context);
                break Err(exception);
            }
        };
        let cleared = self.0.call_method0("clear");
        outcome.and_then(|value| Ok(cleared.map(|_| value)?))
    }

    /// A control with the memory that the call may take beside so many working threads.
    pub(crate) fn control(&self, workers: usize) -> Result<Control> {
        let asked: Option<u64> = self.0.getattr("memory")?.extract()?;
        let (available, addresses) = free_memory();
        let addresses =
            addresses.map(|left| left.saturating_sub(workers as u64 * (STACK_BYTES as u64 + ARENA_BYTES)));
        Ok(Control::default().with_memory(asked.unwrap_or(available).min(addresses.unwrap_or(u64::MAX))))
    }

    /// Where the call keeps its work, which is the `share` of a shard in a folder if that is given.
    pub(crate) fn storage(&self, share: Option<(ShardName, PathBuf)>) -> Result<Storage> {
        let checkpoint = self.0.getattr("checkpoint")?.extract()?;
        Ok(Storage { checkpoint, share, plan_memory: self.0.getattr("plan_memory")?.extract()? })
    }

    fn wait<T: Send>(&self, receiver: &mut Receiver<T>, time: Duration) -> Option<T> {
        self.0.py().detach(move || receiver.recv_timeout(time).ok())
    }

    fn look_in(&self, context: &Context, done: f64, workers: usize) -> Result<()> {
        self.0.py().check_signals()?;
        let status = context.news().observe(done, workers);
        self.pass_on(context)?;
        self.0.call_method1("tick", (status, done))?;
        Ok(())
    }

    fn pass_on(&self, context: &Context) -> Result<()> {
        let messages = std::mem::take(&mut context.news().messages);
        for (method, message) in messages {
            self.0.call_method1(method, (message,))?;
        }
        Ok(())
    }
}

impl Context {
    fn new(task: Task, control: Control, done: Arc<AtomicU64>) -> Self {
        let news =
            News { outlook: Outlook::new(task), told: Told::Nothing, checkpoint: None, messages: Vec::new() };
        Self {
            control: control.with_progress(move |part| done.store(part.to_bits(), Relaxed)),
            news: news.into(),
        }
    }

    /// Takes an event of the library's.
    pub(crate) fn hear(&self, event: Event) {
        let mut news = self.news();
        match event {
            Event::Opened(checkpoint) => news.checkpoint = Some(Arc::clone(checkpoint)),
            Event::Estimate { seconds, is_bound } => news.outlook.expect(seconds, is_bound),
            Event::Remark(remark) => news.messages.push(("note", remark.into())),
            Event::Warning(warning) => news.messages.push(("warn", warning.into())),
            Event::Counting(_) | Event::Shared(..) => {}
        }
    }

    /// Saves the work of a job that has not stopped yet, as the process may be about to end.
    fn save(&self) {
        let checkpoint = self.news().checkpoint.take().filter(|checkpoint| checkpoint.has_work());
        if let Some(Err(error)) = checkpoint.map(|checkpoint| checkpoint.save()) {
            self.hear(Event::Warning(&error.to_string()));
        }
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl News {
    /// Takes the share that is `done`, and returns the status line.
    fn observe(&mut self, done: f64, workers: usize) -> String {
        let now = self.outlook.observe(done);
        if let Some((told, warning)) =
            self.outlook.warning(now, workers).filter(|(told, _)| *told > self.told)
        {
            self.told = told;
            self.messages.push(("forewarn", warning));
        }
        self.outlook.status(now, workers)
    }
}

/// The bytes that the machine can give, and the addresses that `ulimit` leaves if it limits them.
fn free_memory() -> (u64, Option<u64>) {
    thread_local! {
        static LATEST: Cell<Option<(Instant, u64)>> = const { Cell::new(None) };
    }
    let latest = LATEST.get().filter(|(time, _)| time.elapsed() < FRESH).unwrap_or_else(|| {
        (Instant::now(), available_memory().map_or(Control::DEFAULT_MEMORY, |bytes| bytes - bytes / SLACK))
    });
    LATEST.set(Some(latest));
    (latest.1, address_space().map(|(limit, taken)| limit.saturating_sub(taken)))
}

fn internal(panic: &(dyn Any + Send)) -> Error {
    let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
    PyRuntimeError::new_err(format!("internal error, please report it: {}", cause.unwrap_or("a panic")))
        .into()
}
