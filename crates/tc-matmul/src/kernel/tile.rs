//! The loop nest that the integer kernels share: a tile of sums stays in registers for the whole depth.

use bytemuck::{Pod, cast_slice};

use super::{Packed, prefetch};

/// A kernel's instructions. Each method must be `#[inline(always)]`, to be compiled with its caller's features.
pub(super) trait Steps: Copy {
    /// What a step takes from a row of the left factor.
    type Left: Pod;
    /// What a step takes from a panel of the right factor.
    type Right: Pod;
    /// The sums of one row with one panel.
    type Sums: Pod;

    /// The value that the sums over a panel start from.
    #[inline(always)]
    fn start(self, _panel: &[Self::Right]) -> Self::Sums {
        bytemuck::Zeroable::zeroed()
    }

    /// The value that the sums of one row start from, given that of the panel.
    #[inline(always)]
    fn start_row(self, start: Self::Sums, _row: usize) -> Self::Sums {
        start
    }

    /// `sums + left·right`.
    fn step(self, sums: Self::Sums, left: Self::Left, right: Self::Right) -> Self::Sums;

    /// The same for one word of depth, which is left over if a step takes several. `right` starts at that depth.
    #[inline(always)]
    fn step_by_word<W: Pod>(self, _sums: Self::Sums, _left: W, _right: &[W]) -> Self::Sums {
        unreachable!("steps of one word leave none over")
    }

    /// Turns the running sums into one integer a lane.
    #[inline(always)]
    fn finish(self, sums: Self::Sums) -> Self::Sums {
        sums
    }
}

/// Multiplies by tiles of `ROWS` rows and `PANELS` panels, which is at most 3.
#[inline(always)]
pub(super) fn multiply<const ROWS: usize, const PANELS: usize, W: Pod, S: Pod>(
    steps: impl Steps,
    left: Packed<W>,
    right: Packed<W>,
    mut emit: impl FnMut(usize, usize, &[S]),
) {
    let panels = right.lanes.div_ceil(right.panel);
    let mut first = 0;
    while first < panels {
        // A tile of one panel is slow, so four panels go as two and two.
        first += if const { PANELS == 3 } && matches!(panels - first, 3 | 5..) {
            sweep::<ROWS, 3, _, _, _>(steps, left, right, first, &mut emit)
        } else if const { PANELS >= 2 } && panels - first >= 2 {
            sweep::<ROWS, 2, _, _, _>(steps, left, right, first, &mut emit)
        } else {
            sweep::<ROWS, 1, _, _, _>(steps, left, right, first, &mut emit)
        };
    }
}

/// Multiplies all rows by `PANELS` panels from `first` on, and returns `PANELS`.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "counted loops unroll into registers")]
fn sweep<const ROWS: usize, const PANELS: usize, K: Steps, W: Pod, S: Pod>(
    steps: K,
    left: Packed<W>,
    right: Packed<W>,
    first: usize,
    emit: &mut impl FnMut(usize, usize, &[S]),
) -> usize {
    let words = size_of::<K::Left>() / size_of::<W>();
    let (depth, whole) = (left.depth / words, left.depth / words * words);
    let mut panels: [&[K::Right]; PANELS] = [&[]; PANELS];
    let mut start = [bytemuck::Zeroable::zeroed(); PANELS];
    for p in 0..PANELS {
        panels[p] = &cast_slice(&right.panel(first + p)[..whole * right.panel])[..depth];
        start[p] = steps.start(panels[p]);
    }
    for top in (0..left.lanes).step_by(ROWS) {
        // The last tile repeats the last row, and drops the repeats.
        let row_index = |r: usize| (top + r).min(left.lanes - 1);
        let mut rows: [&[K::Left]; ROWS] = [&[]; ROWS];
        let mut sums = [start; ROWS];
        for r in 0..ROWS {
            rows[r] = &cast_slice(&left.row(row_index(r))[..whole])[..depth];
            for p in 0..PANELS {
                sums[r][p] = steps.start_row(start[p], row_index(r));
            }
        }
        // The first tiles each prefetch one of the next panels, which `start` would otherwise wait for.
        let ahead = first + (PANELS + top / ROWS).min(2 * PANELS - 1);
        let ahead = right.words.as_ptr().wrapping_add(ahead * right.stride).cast::<K::Right>();
        for d in 0..depth {
            prefetch(ahead.wrapping_add(d), 1);
            for r in 0..ROWS {
                for p in 0..PANELS {
                    sums[r][p] = steps.step(sums[r][p], rows[r][d], panels[p][d]);
                }
            }
        }
        for d in whole..left.depth {
            for r in 0..ROWS {
                for p in 0..PANELS {
                    let panel = &right.panel(first + p)[d * right.panel..];
                    sums[r][p] = steps.step_by_word(sums[r][p], left.row(row_index(r))[d], panel);
                }
            }
        }
        let mut finished = [start; ROWS];
        for r in 0..ROWS {
            for p in 0..PANELS {
                finished[r][p] = steps.finish(sums[r][p]);
            }
        }
        for r in 0..ROWS {
            if top + r < left.lanes {
                emit(top + r, first * right.panel, cast_slice(&finished[r]));
            }
        }
    }
    PANELS
}
