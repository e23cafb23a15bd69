//! The range of a matrix's entries, found by looking at them. Every bound in the crate starts here.

use std::sync::Mutex;

use ndarray::{ArrayView2, Axis};
use num_bigint::BigUint;

use crate::element::{Matrix, Wide, with_view};
use crate::kernel::{InstructionSet, Isa};
use crate::memory::lock;
use crate::threads::Threads;

/// Entries between two looks at whether a scan may stop.
const STRETCH: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    /// All entries lie in `low..=high`, which holds zero and at most 2^64 values.
    Narrow { low: i128, high: i128 },
    /// All magnitudes are below `2^bits`.
    Wide { bits: u64 },
}

impl Extent {
    const ZERO: Self = Self::Narrow { low: 0, high: 0 };

    pub(crate) fn of(matrix: Matrix) -> Self {
        Self::until(matrix, u64::MAX)
    }

    /// The extent, if all magnitudes are below `limit`. Stops soon after it meets one that is not.
    pub(crate) fn below(matrix: Matrix, limit: u64) -> Option<Self> {
        Some(Self::until(matrix, limit)).filter(|extent| extent.magnitude().is_some_and(|size| size < limit))
    }

    /// The extent of all entries, or of some that reach `limit`. `u64::MAX` is no limit.
    fn until(mut matrix: Matrix, limit: u64) -> Self {
        (0..2).for_each(|axis| {
            if matrix.repeats_along(axis) {
                matrix.collapse(axis);
            }
        });
        let matrix = if matrix.is_row_major() { matrix } else { matrix.transposed() };
        with_view!(matrix, view => scan(view, limit, of_words), view => scan(view, limit, of_wide))
    }

    /// The largest magnitude of narrow entries.
    pub(crate) fn magnitude(self) -> Option<u64> {
        match self {
            Self::Narrow { low, high } => Some(high.max(-low) as u64),
            Self::Wide { .. } => None,
        }
    }

    pub(crate) fn fits_i64(self) -> bool {
        self.signed_bits() <= 64
    }

    /// No magnitude exceeds this.
    pub(crate) fn bound(self) -> BigUint {
        self.magnitude().map_or_else(|| (BigUint::from(1u8) << self.bits()) - 1u8, BigUint::from)
    }

    /// The bits of the largest magnitude.
    pub(crate) fn bits(self) -> u64 {
        match self {
            Self::Narrow { low, high } => high.max(-low).bits(),
            Self::Wide { bits } => bits,
        }
    }

    /// The bits that hold every entry in two's complement.
    pub(crate) fn signed_bits(self) -> u64 {
        1 + match self {
            Self::Narrow { low, high } => high.max(-1 - low).bits(),
            Self::Wide { bits } => bits,
        }
    }

    fn join(self, other: Self) -> Self {
        if let (Self::Narrow { low, high }, Self::Narrow { low: other_low, high: other_high }) = (self, other)
        {
            let (low, high) = (low.min(other_low), high.max(other_high));
            if high - low <= u64::MAX.into() {
                return Self::Narrow { low, high };
            }
        }
        Self::Wide { bits: self.bits().max(other.bits()) }
    }
}

fn scan<T: Sync>(view: ArrayView2<T>, limit: u64, of_slice: fn(&[T]) -> Extent) -> Extent {
    let has_reached =
        |extent: Extent| limit < u64::MAX && extent.magnitude().is_none_or(|size| size >= limit);
    let of_band = |band: ArrayView2<T>| {
        let mut extent = Extent::ZERO;
        let mut go_on = |entries: &[T]| {
            // A look at the first few is often enough.
            let (first, rest) = entries.split_at(if limit < u64::MAX { entries.len().min(16) } else { 0 });
            [first].into_iter().chain(rest.chunks(STRETCH)).all(|entries| {
                extent = extent.join(of_slice(entries));
                !has_reached(extent)
            })
        };
        match band.as_slice_memory_order() {
            Some(entries) => go_on(entries),
            None => band.rows().into_iter().all(|row| match row.as_slice_memory_order() {
                Some(entries) => go_on(entries),
                None => row.iter().all(|entry| go_on(std::slice::from_ref(entry))),
            }),
        };
        extent
    };
    let threads = Threads::for_cycles(view.len() as f64 * size_of::<T>() as f64 / 16.0);
    if threads.count() == 1 {
        return of_band(view);
    }
    let whole = Mutex::new(Extent::ZERO);
    threads.for_each(view.axis_chunks_iter(Axis(0), threads.chunk_length(view.nrows(), 1)), |band| {
        let extent = of_band(band);
        let mut whole = lock(&whole);
        *whole = whole.join(extent);
    });
    *lock(&whole)
}

fn of_words<T: Copy + Ord + Default + Into<i128>>(entries: &[T]) -> Extent {
    let isa = if entries.len() < 16 { Isa::Baseline } else { Isa::best() };
    let (low, high) = isa.run(
        #[inline(always)]
        |_| entries.iter().fold((T::default(), T::default()), |(low, high), &x| (low.min(x), high.max(x))),
    );
    Extent::Narrow { low: low.into(), high: high.into() }
}

fn of_wide<T: Wide>(entries: &[T]) -> Extent {
    entries.iter().fold(Extent::ZERO, |extent, entry| {
        extent.join(match entry.to_i128().filter(|_| entry.bits() <= 64) {
            Some(value) => Extent::Narrow { low: value.min(0), high: value.max(0) },
            None => Extent::Wide { bits: entry.bits() },
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const WORD: i128 = 1 << 64;

    #[test]
    fn narrow_entries_span_at_most_a_word() {
        for low in [0, -1, -WORD / 2, 1 - WORD] {
            assert_eq!(of_wide(&[low, low + WORD - 1]), Extent::Narrow { low, high: low + WORD - 1 });
            assert_eq!(of_wide(&[low, low + WORD]).magnitude(), None);
        }
    }

    #[test]
    fn the_bound_is_the_largest_magnitude_possible() {
        for entry in [0, 5, -5, WORD - 1, 1 - WORD, 2 * WORD - 1, -i128::MAX] {
            assert_eq!(of_wide(&[entry]).bound(), entry.unsigned_abs().into());
        }
        assert_eq!(of_wide(&[WORD]).bound(), of_wide(&[2 * WORD - 1]).bound());
    }

    #[test]
    fn fits_i64_up_to_both_of_its_ends() {
        assert!(of_wide(&[-WORD / 2, WORD / 2 - 1]).fits_i64());
        assert!(!of_wide(&[-WORD / 2 - 1]).fits_i64() && !of_wide(&[WORD / 2]).fits_i64());
    }
}
