//! The state of a long unit that is not finished, as a record keeps it.

use std::fmt;
use std::sync::Arc;

/// How far an unfinished unit has got. A unit's tally never depends on it, so one that cannot be read is passed over.
#[derive(Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Snapshot {
    /// The stage, and the unit's position among the shard's.
    pub(crate) unit: [usize; 2],
    pub(crate) steps: usize,
    #[cfg_attr(feature = "serde", serde(with = "stored::base64"))]
    pub(crate) state: Arc<Vec<u8>>,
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
