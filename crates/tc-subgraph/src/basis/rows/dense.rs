//! Products with a dense adjacency matrix, by the method of the Four Russians.
//!
//! The vertices are taken in fours, and the input is summed over each subset of a four. A row of the matrix then takes
//! one addition for every four vertices, however many of them are its neighbours.

use multiversion::multiversion;

use super::ball::Links;
use super::kernels::{CacheLines, greatest, zip};
use crate::basis::ring::Arithmetic;

/// One addition from a list takes as long as so many columns of a row do. Measured on G(n, p), with n from 50 to 2000.
const COLUMNS_PER_SLOT: usize = 6;
/// Summing the subsets takes as long as so many rows.
const SUBSET_ROWS: usize = 25;

/// The adjacency matrix as bits, if it is dense enough. It then takes less memory than the lists.
#[derive(Default)]
pub(super) struct BitMatrix {
    /// Columns 64w to 64w + 63 of every row, for each w in turn.
    words: Vec<u64>,
    /// Zero if the matrix is not kept.
    rows: usize,
    /// Scratch: one row, with a byte for each column.
    flags: Vec<u8>,
}

impl BitMatrix {
    pub(super) fn set(&mut self, links: Links, is_wanted: bool) {
        let n = links.vertex_count();
        self.rows = if is_wanted && is_quicker(n, n, links.ends.len()) { n } else { 0 };
        self.words.resize(self.rows * n.div_ceil(64), 0);
        self.flags.resize(self.rows.next_multiple_of(64), 0);
        for row in 0..self.rows {
            links.ends[links.slots(row as u32)].iter().for_each(|&end| self.flags[end as usize] = 1);
            for (word, flags) in self.flags.as_chunks_mut::<64>().0.iter_mut().enumerate() {
                // The product moves bit 8i to bit 56 + i.
                let byte =
                    |eight| (u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
                let eights: [[u8; 8]; 8] = bytemuck::cast(std::mem::replace(flags, [0; 64]));
                self.words[word * n + row] = u64::from_le_bytes(eights.map(byte));
            }
        }
    }

    pub(super) fn is_kept(&self) -> bool {
        self.rows > 0
    }

    /// The leading `columns`, if that is the quicker way through so many `rows`, whose lists have so many `slots`.
    pub(super) fn leading(&self, rows: usize, columns: usize, slots: usize) -> Option<Columns<'_>> {
        (self.is_kept() && is_quicker(rows, columns, slots))
            .then_some(Columns { matrix: self, count: columns })
    }

    /// Sets lane i of each entry of `target` to that vertex's bit in column `first + i`, for the first `lanes` lanes.
    /// `first` is a multiple of `L`, which is one of 4.
    pub(super) fn copy_columns<const L: usize>(&self, first: usize, lanes: usize, target: &mut [[i32; L]]) {
        const ONES: [[i32; 4]; 16] = {
            let (mut ones, mut index) = ([[0; 4]; 16], 0);
            while index < 64 {
                ones[index / 4][index % 4] = ((index / 4) >> (index % 4) & 1) as i32;
                index += 1;
            }
            ones
        };
        for (entry, word) in target.iter_mut().zip(&self.words[first / 64 * self.rows..][..self.rows]) {
            let bits = (word >> (first % 64)) as usize & ((1 << lanes) - 1);
            for (index, four) in entry.as_chunks_mut().0.iter_mut().enumerate() {
                *four = ONES[(bits >> (4 * index)) % 16];
            }
        }
    }
}

fn is_quicker(rows: usize, columns: usize, slots: usize) -> bool {
    columns.saturating_mul(rows + SUBSET_ROWS) < COLUMNS_PER_SLOT.saturating_mul(slots)
}

/// The first columns of a [`BitMatrix`]: at least one.
#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    matrix: &'a BitMatrix,
    count: usize,
}

/// As [`super::kernels::pull`] without weights, for an input that is zero beyond the `columns`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn pull_dense<A: Arithmetic, I: Copy, F: Fn(I) -> A::Value, const L: usize>(
    arithmetic: A,
    columns: Columns,
    (input, lift): (&[[I; L]], F),
    vertices: &[u32],
    target: &mut [[A::Value; L]],
) -> A::Value {
    let (zero, add) = ([A::Value::default(); L], |a, b| arithmetic.add(a, b));
    let (mut subsets, mut maximum) = (CacheLines([[[zero; 16]; 4]; 4]), zero);
    let words = columns.matrix.words.chunks(columns.matrix.rows);
    for (index, (input, words)) in input[..columns.count].chunks(64).zip(words).enumerate() {
        let sixteens = &mut subsets.0[..input.len().div_ceil(16)];
        for (four, sums) in sixteens.as_flattened_mut().iter_mut().enumerate() {
            for member in 0..4 {
                let entry =
                    input.get(4 * four + member).map_or(zero, |entry| zip(&zero, entry, |_, x| lift(x)));
                for subset in 0..1 << member {
                    sums[subset | 1 << member] = zip(&sums[subset], &entry, add);
                }
            }
        }
        for &vertex in vertices {
            let (mut bits, entry) = (words[vertex as usize], &mut target[vertex as usize]);
            let mut sum = if index == 0 { zero } else { *entry };
            for [a, b, c, d] in &*sixteens {
                let subset = |four: u32| (bits >> (4 * four)) as usize % 16;
                let halves = [zip(&a[subset(0)], &b[subset(1)], add), zip(&c[subset(2)], &d[subset(3)], add)];
                sum = zip(&sum, &zip(&halves[0], &halves[1], add), add);
                bits >>= 16;
            }
            (*entry, maximum) = (sum, zip(&maximum, &sum, |a, b| arithmetic.raise(a, b)));
        }
    }
    greatest(arithmetic, maximum)
}
