//! Keeps a run's work file up to date.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use tc_plan::{Control, Plan, Record};

use super::file::{Entry, Progress};
use super::{Version, WorkFile, atomic};
use crate::error::Result;
use crate::{Error, ErrorKind};

/// A young run saves often, as it has little to lose otherwise and a user may be trying the saving out.
const SHORTEST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// How long saves may fail before the run stops, so that it never holds much more than its file does.
const PATIENCE: Duration = Duration::from_secs(20);

/// A work file, and the writer that keeps it up to date.
pub struct Checkpoint {
    path: PathBuf,
    state: Mutex<State>,
}

struct State {
    file: WorkFile,
    /// The progress that is on disk.
    saved: Option<Progress>,
    /// The first line that this run last wrote, and those of the saves that have failed since. Such a save may have
    /// gone through after all.
    headings: Vec<String>,
}

impl Checkpoint {
    /// Goes on with the file at `path` if it is of the same work as `fresh`, and starts one if there is none, or
    /// none with any work. Any other file is left as it is. A share's plans must all be for its one `memory`, and it
    /// takes on those of its `sibling`.
    pub(crate) fn open(
        path: &Path,
        fresh: WorkFile,
        memory: Option<u64>,
        sibling: Option<&WorkFile>,
    ) -> Result<Self> {
        let advice = "it is left as it is; remove it to start afresh";
        let found = WorkFile::read(path)
            .map_err(|error| if path.is_file() { error.advise(advice) } else { error })?;
        let found = found.filter(WorkFile::has_work);
        let difference = found.as_ref().and_then(|file| match file.plans.first() {
            _ if file.input != fresh.input => Some("another input, question or method".into()),
            _ if file.share.shard() != fresh.share.shard() => Some(format!("share {}", file.share)),
            Some(entry) if memory.is_some_and(|memory| memory != entry.memory) => {
                Some(format!("a run with `plan_memory` {}", entry.memory))
            }
            _ => None,
        });
        if let Some(difference) = difference {
            return Err(
                Error::invalid(format!("{} holds the work of {difference}", path.display())).advise(advice)
            );
        }
        let mut file = found.unwrap_or(fresh);
        // A plan that has got nowhere binds no later run to its memory.
        let is_untouched = |last: &mut Entry| !last.record().is_complete() && !last.has_work();
        while file.plans.pop_if(is_untouched).is_some() {}
        sibling.into_iter().for_each(|sibling| file.follow(sibling));
        atomic::remove_drafts(path);
        let state = State { saved: file.finished.then(|| file.progress()), file, headings: Vec::new() };
        let checkpoint = Self { path: path.to_owned(), state: state.into() };
        // A file that cannot be written is best known before the work.
        checkpoint.save().map(|()| checkpoint)
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether any unit is finished.
    pub fn has_work(&self) -> bool {
        self.with_file(WorkFile::has_work)
    }

    /// Writes the file, unless it is up to date.
    pub fn save(&self) -> Result<()> {
        let mut state = self.state();
        let progress = Some(state.file.progress());
        if progress != state.saved {
            if self.is_taken_over(&state) {
                return Err(Error::invalid(format!("another run has taken over {}", self.path.display())));
            }
            let (heading, body) = state.file.encode();
            state.headings.push(heading.clone());
            write(&self.path, &heading, &body)?;
            (state.saved, state.headings) = (progress, vec![heading]);
        }
        Ok(())
    }

    pub(crate) fn save_as(&self, path: &Path) -> Result<()> {
        let (heading, body) = self.state().file.encode();
        write(path, &heading, &body)
    }

    /// Notes that there is nothing left to do, and saves.
    pub(crate) fn finish(&self) -> Result<()> {
        self.state().file.finished = true;
        self.save()
    }

    pub(crate) fn with_file<T>(&self, look: impl FnOnce(&WorkFile) -> T) -> T {
        look(&self.state().file)
    }

    /// The record for the run's plan at `position`: the file's, or a new one. It was made for this `memory`.
    pub(crate) fn record(
        &self,
        position: usize,
        plan: &Plan,
        sections: &[usize],
        memory: u64,
    ) -> Result<Arc<Mutex<Record>>> {
        let record = {
            let file = &mut self.state().file;
            if position == file.plans.len() {
                let sections = if file.version == Version::One { &[] } else { sections };
                file.plans.push(Entry::new(plan.record(file.share.shard()), sections, memory));
            }
            let entry = &file.plans[position];
            plan.fits(&entry.record()).then(|| Arc::clone(&entry.record))
        };
        record.ok_or_else(|| self.misfit("its units are not those of this release"))
    }

    /// The error for a stored plan that cannot be made again.
    pub(crate) fn misfit(&self, cause: &str) -> Error {
        let (path, program) = (self.path.display(), self.with_file(|file| file.program.clone()));
        let complaint = format!("{path} holds another plan for this count, which {program} made: {cause}");
        Error::invalid(complaint).advise("finish it with that build, or remove it")
    }

    /// Does the `work`, saves as it goes, and once more if it fails. A save that fails goes to `warn` at first. If that
    /// lasts, or another run takes the file over, the work is cancelled through the control that it is given.
    pub(crate) fn saving<E: From<Error>>(
        &self,
        control: &Control,
        warn: &(dyn Fn(&str) + Sync),
        work: impl FnOnce(Control) -> Result<(), E>,
    ) -> Result<(), E> {
        let (stop, (running, ended)) = (Arc::new(AtomicBool::new(false)), mpsc::channel::<()>());
        let control = control.clone().until(Arc::clone(&stop));
        thread::scope(|scope| {
            let has_ended = move |pause| ended.recv_timeout(pause) != Err(RecvTimeoutError::Timeout);
            let write =
                || self.keep_saving(has_ended, warn).inspect_err(|_| stop.store(true, Ordering::Relaxed));
            let writer = thread::Builder::new().spawn_scoped(scope, write).map_err(|error| {
                Error::new(
                    ErrorKind::Limit,
                    format!("cannot start a thread, as the system is at a limit: {error}"),
                )
            })?;
            let outcome = work(control);
            drop(running);
            writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            outcome.inspect_err(|_| self.save().unwrap_or_else(|error| warn(&error.to_string())))
        })
    }

    /// Saves now and then until the work `has_ended`, which waits for that as long as it is told to.
    fn keep_saving(&self, has_ended: impl Fn(Duration) -> bool, warn: &dyn Fn(&str)) -> Result<()> {
        let (started, mut pause, mut failing_since) = (Instant::now(), SHORTEST_PAUSE, None::<Instant>);
        while !has_ended(pause) {
            let now = Instant::now();
            match (self.save(), failing_since) {
                (Ok(()), _) => failing_since = None,
                (Err(error), _) if self.is_taken_over(&self.state()) => return Err(error),
                (Err(error), None) => {
                    warn(&format!("{error}; trying again"));
                    failing_since = Some(now);
                }
                (Err(error), Some(since)) if since.elapsed() >= PATIENCE => return Err(error),
                (Err(_), Some(_)) => {}
            }
            pause = (started.elapsed() / 8).max(20 * now.elapsed()).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
        }
        Ok(())
    }

    /// Whether the file is no longer one that this run wrote. Of two runs of one count, the first to notice stops,
    /// which needs no lock that a network file system might lack.
    fn is_taken_over(&self, state: &State) -> bool {
        let is_not_there = |heading: &String| matches!(atomic::starts_with(&self.path, heading), Ok(false));
        !state.headings.is_empty() && state.headings.iter().all(is_not_there)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn write(path: &Path, heading: &str, body: &[u8]) -> Result<()> {
    atomic::replace(path, heading, body)
        .map_err(|error| Error::io(format!("cannot write {}: {error}", path.display())))
}
