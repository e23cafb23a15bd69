//! Products with a dense adjacency matrix, by the method of the Four Russians.
//!
//! The vertices are taken in fours, and the input is summed over each subset of a four. A row of the matrix then takes
//! one addition for every four vertices, however many of them are its neighbours.

use multiversion::multiversion;

use super::ball::Links;
use super::kernels::{CacheLines, greatest, one_entry_at_a_time, zip};
use crate::basis::ring::Arithmetic;

/// One addition from a list takes as long as so many columns of a row do. Measured on G(n, p), with n from 50 to 2000.
const COLUMNS_PER_SLOT: usize = 6;
/// Summing the subsets takes as long as so many rows.
const SUBSET_ROWS: usize = 25;

/// Sixty-four columns of a row. Each four are the upper half of a byte, which is one instruction from their sum's address.
type Word = [u8; 16];

/// The adjacency matrix as bits, if it is dense enough. It then takes less memory than the lists.
#[derive(Default)]
pub(super) struct BitMatrix {
    /// Columns 64w to 64w + 63 of every row, for each w in turn.
    words: Vec<Word>,
    /// Zero if the matrix is not kept.
    rows: usize,
    /// Scratch: one row, with a byte for each column.
    flags: Vec<u8>,
}

impl BitMatrix {
    pub(super) fn set(&mut self, links: Links, is_wanted: bool) {
        let n = links.vertex_count();
        self.rows = if is_wanted && is_quicker(n, n, links.ends.len()) { n } else { 0 };
        self.words.resize(self.rows * n.div_ceil(64), Word::default());
        self.flags.resize(self.rows.next_multiple_of(64), 0);
        for row in 0..self.rows {
            links.ends[links.slots(row as u32)].iter().for_each(|&end| self.flags[end as usize] = 1);
            for (word, flags) in self.flags.as_chunks_mut::<64>().0.iter_mut().enumerate() {
                // The product moves bit 8i to bit 28 + i.
                let byte = |four| (u32::from_le_bytes(four).wrapping_mul(0x1020_4080) >> 24) as u8 & 0xF0;
                let fours: [[u8; 4]; 16] = bytemuck::cast(std::mem::replace(flags, [0; 64]));
                self.words[word * n + row] = fours.map(byte);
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

    /// Sets lane i of each entry of `target` to that vertex's bit in column `first + i`.
    /// `first` is a multiple of `L`, which is one of 4.
    pub(super) fn copy_columns<const L: usize>(&self, first: usize, target: &mut [[i32; L]]) {
        const ONES: [[i32; 4]; 16] = {
            let (mut ones, mut index) = ([[0; 4]; 16], 0);
            while index < 64 {
                ones[index / 4][index % 4] = ((index / 4) >> (index % 4) & 1) as i32;
                index += 1;
            }
            ones
        };
        for (entry, word) in target.iter_mut().zip(&self.words[first / 64 * self.rows..][..self.rows]) {
            for (four, &bits) in entry.as_chunks_mut().0.iter_mut().zip(&word[first % 64 / 4..][..L / 4]) {
                *four = ONES[usize::from(bits >> 4)];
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
    target.fill(zero);
    for (input, words) in input[..columns.count].chunks(64).zip(words) {
        let sixteens = &mut subsets.0[..input.len().div_ceil(16)];
        for (four, sums) in sixteens.as_flattened_mut().iter_mut().enumerate() {
            let mut members = [zero; 4];
            for (member, entry) in members.iter_mut().zip(input.iter().skip(4 * four)) {
                one_entry_at_a_time();
                *member = zip(&zero, entry, |_, value| lift(value));
            }
            let [a, b, c, d] = members;
            let (low, high) = ([zero, a, b, zip(&a, &b, add)], [zero, c, d, zip(&c, &d, add)]);
            for (sums, high) in sums.as_chunks_mut::<4>().0.iter_mut().zip(&high) {
                for (sum, low) in sums.iter_mut().zip(&low) {
                    one_entry_at_a_time();
                    *sum = zip(low, high, add);
                }
            }
        }
        match &*sixteens {
            [a] => add_subsets(arithmetic, [a], words, vertices, target),
            [a, b] => add_subsets(arithmetic, [a, b], words, vertices, target),
            [a, b, c] => add_subsets(arithmetic, [a, b, c], words, vertices, target),
            [a, b, c, d] => add_subsets(arithmetic, [a, b, c, d], words, vertices, target),
            _ => {}
        }
    }
    for entry in &*target {
        one_entry_at_a_time();
        maximum = zip(&maximum, entry, |a, b| arithmetic.raise(a, b));
    }
    greatest(arithmetic, maximum)
}

/// Adds to each vertex's entry the sums of the subsets that its word names.
#[inline(always)]
fn add_subsets<A: Arithmetic, const L: usize, const SIXTEENS: usize>(
    arithmetic: A,
    subsets: [&[[[A::Value; L]; 16]; 4]; SIXTEENS],
    words: &[Word],
    vertices: &[u32],
    target: &mut [[A::Value; L]],
) {
    let add = |a, b| arithmetic.add(a, b);
    for (entry, &vertex) in target.iter_mut().zip(vertices) {
        let mut sum = *entry;
        for (sums, fours) in subsets.iter().zip(words[vertex as usize].as_chunks::<4>().0) {
            one_entry_at_a_time();
            let subset = |four: usize| &sums[four][usize::from(fours[four] >> 4)];
            let halves = [zip(subset(0), subset(1), add), zip(subset(2), subset(3), add)];
            sum = zip(&sum, &zip(&halves[0], &halves[1], add), add);
        }
        *entry = sum;
    }
}
