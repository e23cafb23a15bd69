//! Units that are too long to lose: each reports its progress, and can leave a snapshot to go on from.

use std::fmt;
use std::sync::{Arc, Mutex};

use crate::runner::lock;
use crate::{Control, Error, Record, Tally, Unit};

/// Runs one long unit, on all threads.
pub(crate) type LongWorker<'a> = Box<dyn Fn(Unit, &LongUnit) -> Result<Tally, Error> + Send + 'a>;

/// How far an unfinished unit has got. A unit's tally never depends on it, so one that cannot be read is passed over.
#[derive(Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Snapshot {
    /// The stage, and the unit's position among the shard's.
    pub(crate) unit: [usize; 2],
    pub(crate) steps: usize,
    #[cfg_attr(feature = "serde", serde(with = "stored::base64"))]
    state: Arc<Vec<u8>>,
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Snapshot")
            .field("unit", &self.unit)
            .field("steps", &self.steps)
            .finish_non_exhaustive()
    }
}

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

/// A binary format may not name its fields, so there a record stays as release 0.1 wrote it, without its snapshot.
#[cfg(feature = "serde")]
pub(crate) mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Snapshot;

    pub(crate) fn serialize<S: Serializer>(
        snapshot: &Option<Snapshot>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            snapshot.serialize(serializer)
        } else {
            serializer.serialize_unit()
        }
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Snapshot>, D::Error> {
        match deserializer.is_human_readable() {
            true => Option::deserialize(deserializer),
            false => <()>::deserialize(deserializer).map(|()| None),
        }
    }

    pub(super) mod base64 {
        use std::sync::Arc;

        use base64::display::Base64Display;
        use base64::prelude::{BASE64_STANDARD, Engine};
        use serde::de::Error;

        use super::{Deserialize, Deserializer, Serializer};

        pub(crate) fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(&Base64Display::new(bytes, &BASE64_STANDARD))
        }

        pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
            deserializer: D,
        ) -> Result<Arc<Vec<u8>>, D::Error> {
            BASE64_STANDARD.decode(String::deserialize(deserializer)?).map(Arc::new).map_err(D::Error::custom)
        }
    }
}
