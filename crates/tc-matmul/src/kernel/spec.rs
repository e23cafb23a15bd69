//! What the planners know of a kernel: which digits it takes, how large a sum it holds, and how fast it is.

use crate::Route;
use crate::shape::ProductShape;

/// A kernel's limits and tuning values.
#[derive(Debug)]
pub(crate) struct Spec {
    pub(crate) route: Route,
    /// A digit has at most this many bits.
    pub(crate) digit_bits: u32,
    /// Digits of w bits lie in `-2^(w-1)..2^(w-1)` if signed, and else in `0..2^w`.
    pub(crate) signed: bool,
    /// Present if wide products come in two halves.
    pub(crate) halves: Option<Halves>,
    /// A sum is exact if its magnitude stays below `2^sum_bits`.
    pub(crate) sum_bits: u32,
    /// Digits in a word.
    pub(crate) group: usize,
    /// Bytes in a word.
    pub(crate) word_bytes: usize,
    /// Columns in a panel of the right factor.
    pub(crate) panel: usize,
    /// The most words of depth in one call.
    pub(crate) run_words: usize,
    /// The rows and columns to give one call, so that its operands stay in the second-level cache.
    pub(crate) tile: (usize, usize),
    /// Multiply-adds in a cycle, as measured.
    pub(crate) rate: f64,
}

/// How a kernel splits the products of wide digits. Either half may be negative. For each digit of depth, of up
/// to w bits, the low sum grows by at most 2^`low_bits` in magnitude, and the high one by 2^(2w + 1 − `low_bits`).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Halves {
    /// Digits of no more bits than this need only the low half.
    pub(crate) narrow_bits: u32,
    pub(crate) low_bits: u32,
    /// The time for both halves over that for one.
    pub(crate) slowdown: f64,
}

impl Spec {
    /// What the kernels on pairs of 16-bit digits share.
    pub(super) const I16_PAIRS: Self = Self {
        route: Route::Portable,
        digit_bits: 16,
        signed: true,
        halves: None,
        sum_bits: 31,
        group: 2,
        word_bytes: 4,
        panel: 4,
        run_words: 512,
        tile: (128, 192),
        rate: 1.5,
    };

    /// What the kernels on bits share.
    pub(super) const BITS: Self = Self {
        route: Route::PortableBits,
        digit_bits: 1,
        signed: false,
        group: 32,
        rate: 15.0,
        ..Self::I16_PAIRS
    };

    /// The most digits of depth in one call, if no product exceeds `largest`. A multiple of the group.
    pub(crate) fn run(&self, largest: u64) -> usize {
        let words = ((1 << self.sum_bits) - 1) / largest.max(1) / self.group as u64;
        words.min(self.run_words as u64) as usize * self.group
    }

    pub(crate) fn digit_bytes(&self) -> f64 {
        self.word_bytes as f64 / self.group as f64
    }

    /// The estimated time for one plane, if each sum leaves the registers `runs` times.
    #[inline(always)]
    pub(crate) fn cycles(&self, shape: ProductShape, runs: f64) -> f64 {
        let padded = |side: usize, unit: usize| ((side + unit - 1) & !(unit - 1)) as f64;
        let sums = padded(shape.rows, 8) * padded(shape.columns, self.panel);
        sums * (padded(shape.depth, self.group) / self.rate + 0.6 * runs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Kernel;
    use crate::kernel::float::Float;

    #[test]
    fn a_run_is_the_longest_whose_sum_fits() {
        for spec in [Spec::I16_PAIRS, Spec::BITS, Float::SPEC] {
            let fits = |depth: usize, largest: u64| {
                depth <= spec.run_words * spec.group && depth as u64 * largest < 1 << spec.sum_bits
            };
            for largest in (0..=spec.sum_bits).flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1])
            {
                let run = spec.run(largest);
                assert!(run.is_multiple_of(spec.group), "{largest} on {spec:?}");
                assert!(fits(run, largest) && !fits(run + spec.group, largest), "{largest} on {spec:?}");
            }
        }
    }
}
