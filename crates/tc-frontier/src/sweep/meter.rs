//! Counts the bytes in use, as the number of states cannot be known before they are made.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tc_plan::{Control, Error};

/// The bytes of all the sweeps that share one memory limit.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meter(Arc<AtomicUsize>);

impl Meter {
    pub(crate) fn charge(&self) -> Charge {
        Charge { meter: self.clone(), bytes: 0 }
    }
}

/// One table's part of a [`Meter`], given back when it is dropped.
#[derive(Debug)]
pub(crate) struct Charge {
    meter: Meter,
    bytes: usize,
}

impl Charge {
    /// Notes the table's size, and fails if all the tables together are over the limit.
    pub(crate) fn set(&mut self, bytes: usize, control: &Control) -> Result<(), Error> {
        let change = bytes.wrapping_sub(std::mem::replace(&mut self.bytes, bytes));
        control.allow(self.meter.0.fetch_add(change, Ordering::Relaxed).wrapping_add(change) as f64)
    }

    /// [`Self::set`] for a table that can be done without. If it would not fit, nothing changes.
    pub(crate) fn try_to_set(&mut self, bytes: usize, control: &Control) -> bool {
        let others = self.meter.0.load(Ordering::Relaxed) - self.bytes;
        control.allow((others + bytes) as f64).and_then(|()| self.set(bytes, control)).is_ok()
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.meter.0.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

/// The bytes that a vector has taken.
pub(crate) fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}
