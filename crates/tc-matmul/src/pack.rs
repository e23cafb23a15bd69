//! Packing: reads a block of a factor once, in memory order, and writes all its planes of digits.
//!
//! Each patch is small enough for the first-level cache. It is read, encoded for one plane after another,
//! joined into words, and stored as the [`PlaneLayout`] says.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use crate::Error;
use crate::blocks::Workers;
use crate::digit::Digit;
use crate::element::Matrix;
use crate::factor::{Factor, Interpretation, Patch};
use crate::kernel::{InstructionSet, Kernel, Word};
use crate::layout::{Lines, PlaneLayout, leaf_position};
use crate::threads::stretches;

/// The bytes of values in a patch.
const PATCH_BYTES: usize = 16 << 10;
/// Planes that are larger together are prefetched a patch ahead, as a store that misses holds up all that follow.
const CACHED_BYTES: usize = 1 << 20;
/// Patches start at multiples of this, and so of every panel and group, along the rows of the matrix.
const UNIT: usize = 32;

/// Turns values into one digit for each plane.
pub(crate) trait Encoder<K: Kernel>: Sync {
    /// The bytes of working space for each value of a patch.
    fn bytes_per_value(&self, factor: &Factor) -> usize;

    /// For each plane in turn, writes the patch's digits row by row and calls `store(plane, digits)`.
    fn encode(&self, isa: K::Set, factor: &Factor, patch: &Patch, buffers: EncoderBuffers<K::Digit>);
}

/// What an [`Encoder`] works in and reports to.
pub(crate) struct EncoderBuffers<'a, D> {
    pub(crate) values: &'a mut [i64],
    /// As long as the patch, rounded up to a multiple of [`SLACK`].
    pub(crate) digits: &'a mut [D],
    pub(crate) store: &'a mut dyn FnMut(usize, &[D]),
}

/// An encoder may round the length of a patch up to a multiple of this.
pub(crate) const SLACK: usize = 64;

/// A factor, and how to pack a block of it.
pub(crate) struct Packer<'a, K: Kernel> {
    pub(crate) kernel: K,
    pub(crate) factor: &'a Factor<'a>,
    pub(crate) encoder: &'a dyn Encoder<K>,
    pub(crate) layout: PlaneLayout,
}

/// Some lanes of one leaf: their place in the matrix, and their words in every plane.
struct LeafLanes<'a, W> {
    place: Patch,
    planes: Vec<&'a mut [W]>,
}

impl<K: Kernel> Packer<'_, K> {
    /// Fills the planes. Under Strassen's recursion, which mixes the leaves, the depth is padded with zeros
    /// and the lanes with valid digits. Otherwise the lanes past the block's last are arbitrary.
    pub(crate) fn pack<'a>(
        &self,
        block_lanes: &Range<usize>,
        block_depth: &Range<usize>,
        planes: impl Iterator<Item = &'a mut [Word<K>]>,
        workers: Workers,
    ) -> Result<(), Error> {
        let (layout, by_lanes) = (&self.layout, self.factor.matrix.is_row_major());
        if layout.levels == 0 && workers.threads.count() == 1 {
            let (lanes, depth) = (block_lanes.clone(), block_depth.clone());
            let (rows, columns) = if by_lanes { (lanes, depth) } else { (depth, lanes) };
            let whole = LeafLanes { place: Patch { rows, columns }, planes: planes.collect() };
            return self.pack_strip(by_lanes, &mut [whole], workers);
        }
        let (grid, leaf_digits) = (1 << layout.levels, layout.depth * K::Digit::GROUP);
        let part_lanes =
            workers.threads.chunk_length(layout.lanes * grid, UNIT).min(layout.lanes.next_multiple_of(UNIT));
        let leaf_parts = layout.lanes.div_ceil(part_lanes);
        let clip = |within: &Range<usize>, start: usize, length: usize| {
            within.end.min(within.start + start)..within.end.min(within.start + start + length)
        };
        let mut planes: Vec<_> = planes
            .map(|plane| plane[..layout.plane_words()].chunks_exact_mut(layout.leaf_words()))
            .map(|leaves| leaves.flat_map(|leaf| leaf.chunks_mut(part_lanes / layout.panel * layout.stride)))
            .collect();
        // A strip has the parts that lie side by side in memory, which is fastest read a whole row at a time.
        let mut strips: Vec<Vec<LeafLanes<_>>> =
            std::iter::repeat_with(Vec::new).take(grid * leaf_parts).collect();
        for (row, column) in (0..grid * grid).map(leaf_position) {
            for (index, lanes) in stretches(0..layout.lanes, part_lanes).enumerate() {
                let is_whole_panels = lanes.len().is_multiple_of(layout.panel);
                let found = clip(block_lanes, row * layout.lanes + lanes.start, lanes.len());
                let depth = clip(block_depth, column * leaf_digits, leaf_digits);
                let mut planes: Vec<_> = planes.iter_mut().flat_map(Iterator::next).collect();
                if grid > 1 && !(is_whole_panels && found.len() == lanes.len() && depth.len() == leaf_digits)
                {
                    planes.iter_mut().for_each(|plane| cast_slice_mut(plane).fill(layout.bias));
                }
                let (strip, rows, columns) =
                    if by_lanes { (row, found, depth) } else { (column, depth, found) };
                let part = LeafLanes { place: Patch { rows, columns }, planes };
                strips[strip * leaf_parts + index].extend((part.place.len() > 0).then_some(part));
            }
        }
        let strips = strips.into_iter().filter(|strip| !strip.is_empty());
        workers
            .threads
            .sum(strips, |mut strip| self.pack_strip(by_lanes, &mut strip, workers).map(|()| 0))?;
        Ok(())
    }

    /// The parts have the same rows of the matrix, and the first is the widest.
    fn pack_strip(
        &self,
        by_lanes: bool,
        strip: &mut [LeafLanes<Word<K>>],
        workers: Workers,
    ) -> Result<(), Error> {
        let (group, Patch { rows, columns }) = (K::Digit::GROUP, strip[0].place.clone());
        if let (Interpretation::Bits, Matrix::U32(view)) = (self.factor.interpretation, self.factor.matrix) {
            let all = cast_slice(view.to_slice().expect("the words of a bit matrix are contiguous"));
            let lines = Lines {
                words: &all[rows.start * view.ncols() + columns.start / group..],
                stride: view.ncols(),
            };
            self.layout.store_lanes(lines, 0..rows.len(), 0..columns.len() / group, strip[0].planes[0]);
            return Ok(());
        }
        let factor = if by_lanes { *self.factor } else { self.factor.transposed() };
        let value_bytes = self.encoder.bytes_per_value(&factor);
        // A patch has whole panels, or enough words of depth to transpose and to fill cache lines.
        let least_height = if by_lanes { self.layout.panel } else { (4 * group).min(UNIT) };
        let width =
            (PATCH_BYTES / value_bytes / least_height).max(1).next_multiple_of(UNIT).min(columns.len());
        let height = (PATCH_BYTES / value_bytes / width).clamp(1, rows.len()).next_multiple_of(least_height);
        let size = (height * width).next_multiple_of(SLACK);
        let lines = |bytes: usize| bytes.next_multiple_of(64) / 8;
        let [value_words, digit_words, joined_words] =
            [size * value_bytes, size * size_of::<K::Digit>(), (size / group + height) * K::SPEC.word_bytes]
                .map(lines);
        let mut space = workers.scratch.take::<i64>(value_words + digit_words + joined_words)?;
        let (values, rest) = space.split_at_mut(value_words);
        let (digits, words) = rest.split_at_mut(digit_words);
        let (digits, words) = (&mut cast_slice_mut(digits)[..size], cast_slice_mut(words));

        let is_large = size_of_val(strip[0].planes[0]) * strip[0].planes.len() * strip.len() > CACHED_BYTES;
        for band in stretches(0..rows.len(), height) {
            for LeafLanes { place, planes } in &mut *strip {
                for columns in stretches(0..place.columns.len(), width) {
                    let within = Patch { rows: band.clone(), columns };
                    let store = &mut |plane: usize, digits: &[K::Digit]| {
                        if is_large {
                            let Patch { rows, columns } = within.moved(height, 0);
                            let (lanes, depth) = if by_lanes { (rows, columns) } else { (columns, rows) };
                            self.layout.prefetch(
                                lanes,
                                depth.start / group..depth.end / group,
                                planes[plane],
                            );
                        }
                        store(self.kernel, self.layout, by_lanes, &within, digits, words, planes[plane]);
                    };
                    let buffers = EncoderBuffers { values, digits, store };
                    self.encoder.encode(
                        self.kernel.isa(),
                        &factor,
                        &within.moved(rows.start, place.columns.start),
                        buffers,
                    );
                }
            }
        }
        Ok(())
    }
}

/// Joins the digits of a patch into `words`, and stores them at `place` in a part of a plane.
pub(crate) fn store<K: Kernel>(
    kernel: K,
    layout: PlaneLayout,
    by_lanes: bool,
    place: &Patch,
    digits: &[K::Digit],
    words: &mut [Word<K>],
    to: &mut [Word<K>],
) {
    kernel.isa().run(
        #[inline(always)]
        |_| match layout.panel {
            // Constant panels let the copies be single moves.
            1 => join_and_store(PlaneLayout { panel: 1, ..layout }, by_lanes, place, digits, words, to),
            _ => join_and_store(
                PlaneLayout { panel: K::SPEC.panel, ..layout },
                by_lanes,
                place,
                digits,
                words,
                to,
            ),
        },
    );
}

#[inline(always)]
fn join_and_store<D: Digit>(
    layout: PlaneLayout,
    by_lanes: bool,
    place: &Patch,
    digits: &[D],
    buffer: &mut [D::Word],
    to: &mut [D::Word],
) {
    let (lanes, depth) = if by_lanes { (&place.rows, &place.columns) } else { (&place.columns, &place.rows) };
    let (digits, width) = (&digits[..place.len()], place.columns.len());
    let depth = depth.start / D::GROUP..depth.end.div_ceil(D::GROUP);
    let (stride, buffer) =
        (if by_lanes { depth.len() } else { width }, &mut buffer[..lanes.len() * depth.len()]);
    let is_one_line = D::GROUP == 1 || by_lanes && width.is_multiple_of(D::GROUP);
    let words = match D::as_words(digits) {
        Some(words) if is_one_line && layout.bias == 0 => words,
        _ => {
            if is_one_line {
                D::join_along(digits, buffer);
            } else if by_lanes {
                digits
                    .chunks(width)
                    .zip(buffer.chunks_mut(stride))
                    .for_each(|(line, words)| D::join_along(line, words));
            } else {
                for (index, lines) in digits.chunks(D::GROUP * width).enumerate() {
                    D::join_across(lines, &mut buffer[index * width..][..width]);
                }
            }
            if layout.bias != 0 {
                cast_slice_mut::<_, u8>(buffer).iter_mut().for_each(|byte| *byte ^= layout.bias);
            }
            buffer
        }
    };
    if by_lanes {
        layout.store_lanes(Lines { words, stride }, lanes.clone(), depth, to);
    } else {
        layout.store_depths(Lines { words, stride }, lanes.clone(), depth, to);
    }
}
