//! Copies a patch of a matrix into a contiguous buffer, and meanwhile prefetches the patch below it.

use bytemuck::{Pod, cast, cast_slice, cast_slice_mut};
use ndarray::ArrayView2;
use num_traits::{AsPrimitive, WrappingSub};

use crate::element::Wide;
use crate::kernel::{InstructionSet, Isa, prefetch, update};

/// Entries copied between two rounds of prefetching.
const CHUNK: usize = 32;

/// The entries as one slice, of a type `U` of the same size: in place, if they are contiguous.
pub(crate) fn gather<'a, T: Pod, U: Pod>(
    isa: Isa,
    view: ArrayView2<'a, T>,
    buffer: &'a mut [i64],
) -> &'a [U] {
    if let Some(entries) = view.to_slice() {
        return cast_slice(entries);
    }
    let buffer = &mut cast_slice_mut(buffer)[..view.len()];
    convert(isa, view, buffer, |&entry| cast(entry));
    buffer
}

pub(crate) fn convert<T, U>(isa: Isa, view: ArrayView2<T>, buffer: &mut [U], value: impl Fn(&T) -> U + Copy) {
    convert_measuring(isa, view, buffer, move |entry| (value(entry), 0));
}

/// `value` also gives a measure of each entry, and the largest is returned.
#[inline(always)]
fn convert_measuring<T, U>(
    isa: Isa,
    view: ArrayView2<T>,
    buffer: &mut [U],
    value: impl Fn(&T) -> (U, u64) + Copy,
) -> u64 {
    let (width, below) = (view.ncols(), view.strides()[0].wrapping_mul(view.nrows() as isize));
    let mut largest = 0;
    if width > 1 && view.strides()[1] != 1 {
        for (to, (converted, measure)) in buffer.iter_mut().zip(view.iter().map(value)) {
            (*to, largest) = (converted, largest.max(measure));
        }
        return largest;
    }
    let whole = view.to_slice();
    let (lines, below) = whole.map_or((view.nrows(), below), |entries| (1, entries.len() as isize));
    isa.run(
        #[inline(always)]
        move |_| {
            let mut largest = 0;
            for index in 0..lines {
                let line = whole.or_else(|| view.row(index).to_slice()).expect("the rows are contiguous");
                largest =
                    convert_line(line, below, &mut buffer[index * width..][..line.len()], value).max(largest);
            }
            largest
        },
    )
}

#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "counted loops unroll")]
fn convert_line<T, U>(line: &[T], below: isize, to: &mut [U], value: impl Fn(&T) -> (U, u64)) -> u64 {
    let mut largest = 0;
    let mut convert = |from: &[T], to: &mut [U]| {
        for i in 0..from.len() {
            let (converted, measure) = value(&from[i]);
            (to[i], largest) = (converted, largest.max(measure));
        }
    };
    let ((chunks, rest), (to_chunks, to_rest)) = (line.as_chunks::<CHUNK>(), to.as_chunks_mut::<CHUNK>());
    for (chunk, to) in chunks.iter().zip(to_chunks) {
        prefetch(chunk.as_ptr().wrapping_offset(below), CHUNK);
        convert(chunk, to);
    }
    convert(rest, &mut to_rest[..rest.len()]);
    largest
}

/// Whether all entries are below `modulus`.
pub(crate) fn are_reduced(isa: Isa, entries: &[u64], modulus: u64) -> bool {
    isa.run(
        #[inline(always)]
        |_| {
            let (chunks, rest) = entries.as_chunks::<CHUNK>();
            let mut largest = [0; CHUNK];
            for chunk in chunks {
                prefetch(chunk.as_ptr().wrapping_add(entries.len()), CHUNK);
                update(&mut largest, chunk, u64::max);
            }
            largest.iter().chain(rest).fold(0, |largest, &entry| entry.max(largest)) < modulus
        },
    )
}

/// An unsigned type that holds residues, and their representatives in two's complement.
pub(crate) trait Representative: Pod + Ord + WrappingSub {
    fn truncate(word: u64) -> Self;

    /// The representative of `residue` in `high + 1 - modulus..=high`. The residue and `high` fit this type.
    #[inline(always)]
    fn of(residue: u64, modulus: u64, high: u64) -> Self {
        let residue = Self::truncate(residue);
        if residue > Self::truncate(high) { residue.wrapping_sub(&Self::truncate(modulus)) } else { residue }
    }
}

impl<U: Pod + Ord + WrappingSub> Representative for U
where
    u64: AsPrimitive<U>,
{
    #[inline(always)]
    fn truncate(word: u64) -> Self {
        word.as_()
    }
}

/// Bets that the entries are smaller than the modulus, and divides only if some are not.
pub(crate) fn reduce_words<T, U>(isa: Isa, view: ArrayView2<T>, modulus: u64, high: u64, buffer: &mut [U])
where
    T: Copy + Into<i128>,
    U: Representative,
{
    // This is below the modulus only if the entry lies in `-modulus..modulus`.
    let word = move |entry: T| (entry.into() as u64).wrapping_add(if entry.into() < 0 { modulus } else { 0 });
    let value = move |&entry: &T| (U::of(word(entry), modulus, high), word(entry));
    if convert_measuring(isa, view, buffer, value) >= modulus {
        for (to, &entry) in buffer.iter_mut().zip(view).filter(|&(_, &entry)| word(entry) >= modulus) {
            *to = U::of(entry.into().modulo(modulus), modulus, high);
        }
    }
}
