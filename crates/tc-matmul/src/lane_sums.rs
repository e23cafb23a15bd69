//! Sums a function of the values along each lane of a factor, reading them in memory order.

use std::ops::Range;

use crate::Error;
use crate::factor::{Factor, Patch, Values, with_slice};
use crate::kernel::{InstructionSet, Isa};
use crate::memory::{Scratch, zeroed};
use crate::threads::stretches;

/// Values read at a time, unless a line has more.
const PATCH: usize = 2048;

/// For each of `lanes`, Σ `term(value)` over `depth`. The values are narrow, and the sums must fit.
pub(crate) fn lane_sums(
    isa: Isa,
    factor: &Factor,
    (lanes, depth): (Range<usize>, Range<usize>),
    scratch: &Scratch,
    term: impl Fn(i64) -> i64 + Copy,
) -> Result<Vec<i64>, Error> {
    let (by_lanes, top, mut sums) = (factor.matrix.is_row_major(), lanes.start, zeroed(lanes.len())?);
    let (factor, rows, columns) =
        if by_lanes { (*factor, lanes, depth) } else { (factor.transposed(), depth, lanes) };
    let (width, height) = (columns.len(), PATCH.div_ceil(columns.len()));
    let mut buffer = scratch.take(height * width)?;
    for rows in stretches(rows, height) {
        let sums = &mut sums[if by_lanes { rows.start - top } else { 0 }..];
        let values = factor.read(isa, &Patch { rows, columns: columns.clone() }, 1, &mut buffer);
        isa.run(
            #[inline(always)]
            |_| with_slice!(values, values => add_lines(values, width, by_lanes, term, sums)),
        );
    }
    Ok(sums)
}

#[inline(always)]
fn add_lines<T: Copy + Into<i64>>(
    values: &[T],
    width: usize,
    by_lanes: bool,
    term: impl Fn(i64) -> i64,
    sums: &mut [i64],
) {
    for (index, line) in values.chunks_exact(width).enumerate() {
        let terms = line.iter().map(|&x| term(x.into()));
        if by_lanes {
            sums[index] = terms.sum();
        } else {
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
    }
}
