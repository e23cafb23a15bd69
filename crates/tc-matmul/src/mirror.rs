//! Completes a symmetric matrix from its lower half.

use ndarray::ArrayViewMut2;

use crate::threads::stretches;

/// The side of the squares that are copied one at a time, so that both stay in the cache.
const SQUARE: usize = 8;
const BLOCK: usize = 256;

/// Copies each entry below the diagonal to its place above. The matrix is square and in standard layout.
pub(crate) fn mirror<T: Clone>(mut matrix: ArrayViewMut2<T>) {
    let side = matrix.nrows();
    let entries = matrix.as_slice_mut().expect("only a result in standard layout is mirrored");
    for sources in stretches(0..side, BLOCK) {
        for rows in stretches(0..sources.end, SQUARE) {
            for columns in stretches(sources.start.max(rows.start)..sources.end, SQUARE) {
                for i in rows.clone() {
                    for j in columns.start.max(i + 1)..columns.end {
                        entries[i * side + j] = entries[j * side + i].clone();
                    }
                }
            }
        }
    }
}
