//! What one shard has done of a plan so far.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::snapshot::Snapshot;
use crate::tally::{Tally, add_tallies};
use crate::{Outline, Shard};

/// The units that one shard of a plan has finished, and the sum of their tallies.
///
/// [`Plan::record`](crate::Plan::record) starts one, [`Plan::resume`](crate::Plan::resume) fills it, and a
/// [`Merger`](crate::Merger) gets the answer from it. With the feature `serde` it can be stored. It does not
/// know its input: whoever stores it must see that it is resumed on the same one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Record {
    pub(crate) shard: Shard,
    pub(crate) outline: Outline,
    pub(crate) stages: Vec<PartialSum>,
    /// The runs within the preparation of the first unfinished stage.
    pub(crate) preparation: Vec<PartialSum>,
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Option::is_none", with = "crate::snapshot::stored")
    )]
    pub(crate) snapshot: Option<Snapshot>,
}

impl Record {
    pub(crate) fn new(outline: Outline, shard: Shard) -> Self {
        let stages =
            outline.deals(shard.count()).iter().map(|deal| PartialSum::new(deal.units_of(shard))).collect();
        Self { shard, outline, stages, preparation: Vec::new(), snapshot: None }
    }

    /// The record of a `shard` of the same run that has done nothing yet.
    #[doc(hidden)]
    #[must_use]
    pub fn sibling(&self, shard: Shard) -> Self {
        Self::new(self.outline.clone(), shard)
    }

    /// The shard whose work this is.
    pub fn shard(&self) -> Shard {
        self.shard
    }

    /// The plan that it belongs to.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// The number of finished units, those of a preparation included for as long as it is kept.
    pub fn finished_units(&self) -> usize {
        let parts = self.stages.iter().chain(&self.preparation);
        parts.flat_map(|part| &part.done).fold(0, |units, done| units.saturating_add(done.len()))
    }

    /// The finished units, and the steps of the next that a snapshot holds. It changes whenever there is more to save.
    #[doc(hidden)]
    pub fn progress(&self) -> [usize; 2] {
        [self.finished_units(), self.snapshot.as_ref().map_or(0, |snapshot| snapshot.steps)]
    }

    /// Whether the shard has nothing left to do.
    pub fn is_complete(&self) -> bool {
        self.stages.iter().all(PartialSum::is_complete)
    }
}

/// The finished units of one list, and their sum.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct PartialSum {
    pub(crate) units: usize,
    /// The positions of the finished units, as ascending ranges that do not touch.
    pub(crate) done: Vec<Range<usize>>,
    #[cfg_attr(feature = "serde", serde(with = "crate::decimal::list"))]
    pub(crate) tally: Tally,
}

impl PartialSum {
    pub(crate) fn new(units: usize) -> Self {
        Self { units, ..Self::default() }
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.done.first().map_or(self.units == 0, |done| *done == (0..self.units))
    }

    /// Whether it can be that of so many units.
    pub(crate) fn fits(&self, units: usize) -> bool {
        let bounds = self.done.iter().flat_map(|done| [done.start, done.end]);
        self.units == units && bounds.clone().is_sorted_by(|a, b| a < b) && bounds.max() <= Some(units)
    }

    /// Notes the tally of a unit that was not finished before.
    pub(crate) fn enter(&mut self, position: usize, tally: Tally) {
        self.tally = add_tallies(std::mem::take(&mut self.tally), tally);
        let after = self.done.partition_point(|done| done.start < position);
        self.done.insert(after, position..position + 1);
        self.done.dedup_by(|next, done| {
            let touches = done.end == next.start;
            done.end = if touches { next.end } else { done.end };
            touches
        });
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_may_finish_in_any_order() {
        let mut part = PartialSum::new(5);
        for (position, ranges) in [(3, 1), (0, 2), (4, 2), (1, 2), (2, 1)] {
            assert!(!part.is_complete());
            part.enter(position, vec![1.into(); position]);
            assert!(part.done.len() == ranges && part.fits(5), "{part:?}");
        }
        assert!(part.is_complete() && !part.fits(4));
        assert_eq!(part.tally, [4, 3, 2, 1].map(Into::into));
    }

    #[test]
    fn ranges_that_overlap_or_overrun_fit_nothing() {
        for done in [[0..2, 1..3], [3..4, 0..1], [0..1, 1..2], [0..1, 4..6]] {
            assert!(!PartialSum { units: 5, done: done.into(), tally: Tally::new() }.fits(5));
        }
    }
}
