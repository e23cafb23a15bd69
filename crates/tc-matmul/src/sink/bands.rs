//! A result matrix that many threads write to.

use std::sync::Mutex;

use ndarray::{ArrayViewMut2, Axis};

use super::interface::Tile;
use crate::Error;
use crate::kernel::prefetch;
use crate::memory::{lock, reserved};

/// Rows under one lock. Threads mostly work on different rows, so they seldom wait.
const BAND: usize = 32;

pub(super) struct Bands<'a, T>(Vec<Mutex<ArrayViewMut2<'a, T>>>);

impl<'a, T: Default> Bands<'a, T> {
    pub(super) fn new(mut matrix: ArrayViewMut2<'a, T>) -> Result<Self, Error> {
        let mut bands = reserved(matrix.nrows().div_ceil(BAND))?;
        while matrix.nrows() > 0 {
            let height = BAND.min(matrix.nrows());
            let (band, rest) = matrix.split_at(Axis(0), height);
            bands.push(Mutex::new(band));
            matrix = rest;
        }
        Ok(Self(bands))
    }

    /// Calls `update` with the index of each row within the tile, and the entries that the row covers.
    /// Rows that follow one another without a gap, both here and in the tile, go in one call.
    pub(super) fn update_rows(&self, tile: &Tile, update: &mut dyn FnMut(usize, &mut [T])) {
        let (rows, columns) = (&tile.place.rows, &tile.place.columns);
        for index in rows.start / BAND..rows.end.div_ceil(BAND) {
            let (mut band, top) = (lock(&self.0[index]), index * BAND);
            let (inside, width) = (rows.start.max(top)..rows.end.min(top + BAND), band.ncols());
            if let Some(entries) =
                band.as_slice_mut().filter(|_| width == columns.len() && width == tile.stride)
            {
                update(
                    inside.start - rows.start,
                    &mut entries[(inside.start - top) * width..(inside.end - top) * width],
                );
                continue;
            }
            let row_stride = band.strides()[0];
            for row in inside {
                let mut line = band.row_mut(row - top);
                if let Some(entries) = line.as_slice_mut() {
                    let entries = &mut entries[columns.clone()];
                    prefetch(entries.as_ptr().wrapping_offset(row_stride), entries.len());
                    update(row - rows.start, entries);
                } else {
                    let mut entries: Vec<T> = columns.clone().map(|j| std::mem::take(&mut line[j])).collect();
                    update(row - rows.start, &mut entries);
                    columns.clone().zip(entries).for_each(|(j, entry)| line[j] = entry);
                }
            }
        }
    }

    pub(super) fn update_entry(&self, row: usize, column: usize, update: impl FnOnce(&mut T)) {
        update(&mut lock(&self.0[row / BAND])[[row % BAND, column]]);
    }
}
