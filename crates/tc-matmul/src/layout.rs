//! Where the words of a packed factor lie.
//!
//! A plane is cut `levels` times into quadrants, which lie one after another, so that the sums of
//! Strassen's recursion are sums of slices. Each leaf is laid out as [`Packed`] describes.

use std::ops::Range;

use bytemuck::Pod;

use crate::kernel::{Kernel, Packed, Spec, prefetch, transpose, update};
use crate::shape::ProductShape;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlaneLayout {
    pub(crate) levels: u32,
    /// Lanes in a leaf.
    pub(crate) lanes: usize,
    /// Digits of depth in a leaf.
    pub(crate) digits: usize,
    /// Words of depth in a leaf.
    pub(crate) depth: usize,
    /// Lanes in a panel.
    pub(crate) panel: usize,
    /// Words from one panel to the next.
    pub(crate) stride: usize,
    /// Every byte is stored XOR this.
    pub(crate) bias: u8,
}

impl PlaneLayout {
    /// The layouts of the left and the right factor of a block.
    pub(crate) fn pair<K: Kernel>(block: ProductShape, levels: u32) -> [Self; 2] {
        let left = Self { bias: K::LEFT_BIAS, ..Self::new(&K::SPEC, block.rows, block.depth, 1, levels) };
        [left, Self::new(&K::SPEC, block.columns, block.depth, K::SPEC.panel, levels)]
    }

    fn new(spec: &Spec, lanes: usize, digits: usize, panel: usize, levels: u32) -> Self {
        let depth = digits.div_ceil(spec.group << levels);
        // Panels a multiple of 1024 bytes apart would share too few cache sets.
        let spacing =
            if (depth * panel * spec.word_bytes).is_multiple_of(1024) { 64 / spec.word_bytes } else { 0 };
        let digits = if levels == 0 { digits } else { depth * spec.group };
        Self {
            levels,
            digits,
            lanes: lanes.div_ceil(1 << levels),
            depth,
            panel,
            stride: depth * panel + spacing,
            bias: 0,
        }
    }

    pub(crate) fn leaf_words(&self) -> usize {
        self.lanes.div_ceil(self.panel) * self.stride
    }

    pub(crate) fn plane_words(&self) -> usize {
        self.leaf_words() << (2 * self.levels)
    }

    pub(crate) fn leaf<'a, W>(&self, words: &'a [W]) -> Packed<'a, W> {
        Packed { words, panel: self.panel, stride: self.stride, lanes: self.lanes, depth: self.depth }
    }

    /// Prefetches the words at `lanes` and `depth` in a run of panels, which need not have them.
    #[inline(always)]
    pub(crate) fn prefetch<W>(&self, lanes: Range<usize>, depth: Range<usize>, words: &[W]) {
        for panel in lanes.start / self.panel..lanes.end.div_ceil(self.panel) {
            let start = words.as_ptr().wrapping_add(panel * self.stride + depth.start * self.panel);
            prefetch(start, depth.len() * self.panel);
        }
    }

    /// Stores `words`, which has one line for each of `lanes`, at `depth` in a run of panels.
    #[inline(always)]
    pub(crate) fn store_lanes<W: Pod>(
        &self,
        words: Lines<W>,
        lanes: Range<usize>,
        depth: Range<usize>,
        to: &mut [W],
    ) {
        if self.panel == 1 && self.stride == depth.len() && words.stride == depth.len() {
            let to = &mut to[lanes.start * self.stride..lanes.end * self.stride];
            return to.copy_from_slice(&words.words[..to.len()]);
        }
        for (line, lane) in lanes.clone().enumerate().step_by(self.panel) {
            let from = &words.words[line * words.stride..];
            let to = &mut to[lane / self.panel * self.stride + depth.start * self.panel..];
            match self.panel {
                1 => to[..depth.len()].copy_from_slice(&from[..depth.len()]),
                panel => transpose(from, words.stride, to, panel, (panel.min(lanes.end - lane), depth.len())),
            }
        }
    }

    /// Stores `words`, which has one line for each word of `depth`, at `lanes` in a run of panels.
    #[inline(always)]
    pub(crate) fn store_depths<W: Pod>(
        &self,
        words: Lines<W>,
        lanes: Range<usize>,
        depth: Range<usize>,
        to: &mut [W],
    ) {
        let to = &mut to[lanes.start / self.panel * self.stride + depth.start * self.panel..];
        if self.panel == 1 {
            return transpose(words.words, words.stride, to, self.stride, (depth.len(), lanes.len()));
        }
        for first in (0..lanes.len()).step_by(self.panel) {
            let (from, to) = (&words.words[first..], &mut to[first / self.panel * self.stride..]);
            let lines =
                to[..depth.len() * self.panel].chunks_exact_mut(self.panel).zip(from.chunks(words.stride));
            // A whole panel has a constant length, and is one move.
            match lanes.len() - first {
                width if width >= self.panel => {
                    lines.for_each(|(to, from)| to.copy_from_slice(&from[..self.panel]))
                }
                width => lines.for_each(|(to, from)| update(to, &from[..width], |_, word| word)),
            }
        }
    }
}

/// Lines of words, `stride` apart.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a, W> {
    pub(crate) words: &'a [W],
    pub(crate) stride: usize,
}

/// The place of a leaf among all leaves, from its row and column in their grid.
pub(crate) fn leaf_index(row: usize, column: usize) -> usize {
    let levels = usize::BITS - (row | column).leading_zeros();
    (0..levels).map(|level| (2 * (row >> level & 1) + (column >> level & 1)) << (2 * level)).sum()
}

/// The row and column of the leaf at `index`.
pub(crate) fn leaf_position(index: usize) -> (usize, usize) {
    let levels = (usize::BITS - index.leading_zeros()).div_ceil(2);
    let every_other_bit = |bits: usize| (0..levels).map(|i| (bits >> (2 * i) & 1) << i).sum();
    (every_other_bit(index >> 1), every_other_bit(index))
}
