//! Units that are too long to lose: each reports its progress, and can leave a snapshot to go on from.

use std::sync::{Arc, Mutex};

use crate::record::lock;
use crate::snapshot::Snapshot;
use crate::{Control, Error, Record, Tally, Unit};

/// Runs one long unit, on all threads.
pub(crate) type LongWorker<'a> = Box<dyn Fn(Unit, &LongUnit) -> Result<Tally, Error> + Send + 'a>;

/// What a unit of [`Plan::long_stage`](crate::Plan::long_stage) runs under.
#[derive(Debug)]
pub struct LongUnit<'a> {
    /// The run's control, with this unit's part of the progress.
    pub control: Control,
    /// None if nobody could resume the run.
    pub(crate) record: Option<&'a Mutex<Record>>,
    pub(crate) unit: [usize; 2],
}

impl LongUnit<'_> {
    /// Whether snapshots are of any use.
    pub fn is_kept(&self) -> bool {
        self.record.is_some()
    }

    /// The steps and the state of its latest snapshot.
    pub fn snapshot(&self) -> Option<(usize, Arc<Vec<u8>>)> {
        let snapshot = lock(self.record?).snapshot.clone().filter(|snapshot| snapshot.unit == self.unit)?;
        Some((snapshot.steps, snapshot.state))
    }

    /// Enters its `state` after so many `steps` in the record, in place of any earlier one.
    pub fn keep(&self, steps: usize, state: Vec<u8>) {
        if let Some(record) = self.record {
            lock(record).snapshot = Some(Snapshot { unit: self.unit, steps, state: state.into() });
        }
    }
}
