//! The sweep itself: a table with a row for each state's rank and a column for each size, modulo one number.
//!
//! The modulus is below 2³¹, so the sum of two residues fits in 32 bits.

use std::ops::Range;

use hashbrown::HashMap;
use multiversion::multiversion;
use rayon::prelude::*;
use tc_plan::{Control, Error};

use super::drawing::Splice;
use super::moves::{Group, Moves, opening};
use super::words::Symbol;
use crate::saving::{Saving, State};
use crate::sweep::snapshot::FORMAT;
use crate::sweep::{Sizes, hash};

/// A thread takes at least so many numbers of a table.
const SMALLEST_PART: usize = if cfg!(test) { 8 } else { 1 << 16 };
/// The moves of earlier vertices are kept up to so many bytes, as a lattice's recur in every row.
pub(super) const KEPT_BYTES: usize = 16 << 20;

/// One vertex of the sweep.
pub(super) struct Step {
    pub(super) splice: Splice,
    /// Whether a solution that uses it grows by one, and whether a cycle that it closes is a solution.
    pub(super) grows: bool,
    pub(super) may_close: bool,
    /// The columns afterwards.
    pub(super) sizes: Sizes,
}

impl Step {
    fn numbers(&self) -> usize {
        self.splice.cuts[1].states() * self.sizes.len()
    }
}

/// A sweep modulo one number, on up to so many `threads`.
pub(super) struct Residues<'a> {
    pub(super) steps: &'a [Step],
    pub(super) order: &'a [u32],
    pub(super) modulus: u32,
    pub(super) threads: usize,
}

impl Residues<'_> {
    /// The solutions of each size below `end`.
    pub(super) fn sweep(
        &self,
        end: u32,
        mut saving: Option<Saving>,
        control: &Control,
    ) -> Result<Vec<u32>, Error> {
        let Self { steps, modulus, .. } = *self;
        let (mut kept, mut kept_bytes) = (HashMap::new(), 0);
        // Growing a table would copy it, and leave a hole of its old size.
        let largest = steps.iter().map(Step::numbers).fold(1, usize::max);
        let [mut old, mut new] = [Vec::new(), Vec::new()];
        old.try_reserve_exact(largest).and(new.try_reserve_exact(largest)).map_err(|_| Error::Allocation)?;
        old.push(1);
        let mut sums = Sums { fingerprint: self.fingerprint(), totals: vec![0; end as usize], table: old };
        let restore = |done: usize, bytes: &[u8]| {
            Ok(steps.get(done.wrapping_sub(1)).is_some_and(|last| sums.restore(bytes, last.numbers())))
        };
        let start = saving.as_mut().map_or(Ok(0), |saving| saving.resume(restore))?;
        let [mut done, all] =
            [&steps[..start], steps].map(|steps| steps.iter().map(Step::numbers).sum::<usize>());
        for (position, step) in steps.iter().enumerate().skip(start) {
            if kept_bytes > KEPT_BYTES {
                (kept, kept_bytes) = (HashMap::new(), 0);
            }
            let moves = kept.entry(step.splice).or_insert_with(|| {
                let moves = Moves::new(step.splice);
                kept_bytes += moves.bytes();
                moves
            });
            let sizes = position.checked_sub(1).map_or(Sizes::only(0), |last| steps[last].sizes);
            let columns = [false, step.grows].map(|grows| Columns::new(sizes, grows, step.sizes));
            new.resize(step.numbers(), 0);
            self.advance(moves, columns, &sums.table, &mut new, control);
            if let Err(error) = control.check() {
                saving.iter_mut().for_each(|saving| saving.save(&sums, position));
                return Err(error);
            }
            let closed = Columns::new(sizes, step.grows, Sizes { start: 0, end });
            for &state in moves.closing.iter().filter(|_| step.may_close) {
                closed.add_row(&sums.table, &mut sums.totals, [state, 0], modulus);
            }
            std::mem::swap(&mut sums.table, &mut new);
            saving.iter_mut().for_each(|saving| saving.save_if_due(&sums, position + 1));
            done += step.numbers();
            control.count_operations(step.numbers() as u64);
            control.report(done as f64 / all.max(1) as f64);
        }
        Ok(sums.totals)
    }

    /// A replay draws the host anew, and a snapshot is of use only along the same drawing.
    fn fingerprint(&self) -> u64 {
        let words = self.steps.iter().zip(self.order).flat_map(|(step, &vertex)| {
            let [before, after] = step.splice.windows();
            [
                vertex as usize,
                before.start,
                before.end,
                after.end,
                step.sizes.start as usize,
                step.sizes.len(),
            ]
        });
        hash(&words.map(|word| word as u64).chain([FORMAT, self.modulus.into()]).collect::<Vec<_>>())
    }

    /// Makes the `new` table, unless it is cancelled. The `columns` are for moves without the vertex, and with it.
    fn advance(&self, moves: &Moves, columns: [Columns; 2], old: &[u32], new: &mut [u32], control: &Control) {
        let (width, parts) = (columns[0].widths[1], self.threads.min(new.len() / SMALLEST_PART));
        let fill =
            |first: usize, part: &mut [u32]| fill(moves, columns, old, (first, part), self.modulus, control);
        if parts > 1 {
            let rows = (new.len() / width).div_ceil(parts);
            new.par_chunks_mut(rows * width).enumerate().for_each(|(index, part)| fill(index * rows, part));
        } else if width > 0 {
            fill(0, new);
        }
    }
}

/// Makes the `part` of a new table that starts at its `first` row.
fn fill(
    moves: &Moves,
    columns: [Columns; 2],
    old: &[u32],
    (first, part): (usize, &mut [u32]),
    modulus: u32,
    control: &Control,
) {
    let (Moves { words: [before, after], split, .. }, [from, to]) = (moves, columns[0].widths);
    let (last, mut cleared, mut turned) = (first + part.len() / to, 0, Vec::new());
    let place = |row: usize| (row.clamp(first, last) - first) * to;
    before.walk((0, 0), &mut Vec::new(), &mut |prefix, height| {
        if prefix.len() < *split || control.check().is_err() {
            return prefix.len() < *split;
        }
        // Each block is cleared just before its use, while that costs least. Turning a `(` leads to an earlier one.
        let own = after.rank(0, 0, prefix);
        let end = place(own + after.block(*split, height));
        if end == 0 {
            return false;
        }
        part[std::mem::replace(&mut cleared, end)..end].fill(0);
        let source = before.rank(0, 0, prefix);
        for group in &moves.groups[height] {
            let (target, height) = match group.effect.turned.and_then(|top| opening(prefix, height, top)) {
                None => (own, height),
                Some(position) => {
                    prefix.clone_into(&mut turned);
                    turned[position] = Symbol::Close;
                    (after.rank(0, 0, &turned), height - 2)
                }
            };
            let end = target + after.block(*split, height);
            let (rows, new) = (
                first.saturating_sub(target)..last.min(end).saturating_sub(target),
                place(target)..place(end),
            );
            let columns = columns[usize::from(group.effect.uses_vertex)];
            if !new.is_empty() && columns.len > 0 {
                add_group(group, columns, &old[source * from..], (rows, &mut part[new]), modulus);
            }
        }
        false
    });
    part[cleared..].fill(0);
}

/// What a sweep has after some steps. Its snapshot is these fields in turn, in little-endian bytes.
struct Sums {
    fingerprint: u64,
    totals: Vec<u32>,
    table: Vec<u32>,
}

impl Sums {
    /// Takes a snapshot's values, if it is of this sweep and its table has so many `numbers`.
    fn restore(&mut self, bytes: &[u8], numbers: usize) -> bool {
        let rest = bytes.strip_prefix(&self.fingerprint.to_le_bytes());
        let Some(rest) = rest.filter(|rest| rest.len() == 4 * (self.totals.len() + numbers)) else {
            return false;
        };
        self.table.resize(numbers, 0);
        for (number, bytes) in self.totals.iter_mut().chain(&mut self.table).zip(rest.as_chunks().0) {
            *number = u32::from_le_bytes(*bytes);
        }
        true
    }
}

impl State for Sums {
    fn numbers(&self) -> usize {
        self.totals.len() + self.table.len()
    }

    fn length(&self) -> usize {
        8 + 4 * self.numbers()
    }

    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.fingerprint.to_le_bytes());
        bytes.extend(self.totals.iter().chain(&self.table).flat_map(|number| number.to_le_bytes()));
    }
}

/// Which columns of one table are added to which of another.
#[derive(Clone, Copy)]
struct Columns {
    /// The columns that either has, and the first that takes part.
    widths: [usize; 2],
    firsts: [usize; 2],
    len: usize,
}

impl Columns {
    fn new(old: Sizes, grows: bool, new: Sizes) -> Self {
        let grown = Sizes { start: old.start + u32::from(grows), end: old.end + u32::from(grows) };
        let common = grown.meet(new);
        let first = |sizes: Sizes| if common.is_empty() { 0 } else { (common.start - sizes.start) as usize };
        Self { widths: [old.len(), new.len()], firsts: [grown, new].map(first), len: common.len() }
    }

    #[inline(always)]
    fn add_row(self, old: &[u32], new: &mut [u32], [source, target]: [usize; 2], modulus: u32) {
        let (source, target) =
            (source * self.widths[0] + self.firsts[0], target * self.widths[1] + self.firsts[1]);
        add(&old[source..][..self.len], &mut new[target..][..self.len], modulus);
    }
}

/// Makes those of a group's moves that lead to some `rows` of its block, which are all that `new` holds.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn add_group(group: &Group, columns: Columns, old: &[u32], part: (Range<usize>, &mut [u32]), modulus: u32) {
    let (Columns { widths, len: width, .. }, (rows, new)) = (columns, part);
    for [source, target, len] in group.runs.iter().map(|run| run.map(|part| part as usize)) {
        let (start, end) = (target.max(rows.start), (target + len).min(rows.end));
        if start >= end {
            continue;
        }
        let (source, target, len) = (source + start - target, start - rows.start, end - start);
        if widths == [width; 2] {
            add(&old[source * width..][..len * width], &mut new[target * width..][..len * width], modulus);
        } else {
            (0..len).for_each(
                #[inline(always)]
                |row| columns.add_row(old, new, [source + row, target + row], modulus),
            );
        }
    }
    let singles = group
        .singles
        .iter()
        .map(|&[source, target]| [source as usize, (target as usize).wrapping_sub(rows.start)]);
    if widths == [1; 2] {
        for [source, target] in singles {
            if let Some(target) = new.get_mut(target) {
                *target = sum(*target, old[source], modulus);
            }
        }
    } else {
        for [source, target] in singles {
            if target < rows.len() {
                columns.add_row(old, new, [source, target], modulus);
            }
        }
    }
}

#[inline(always)]
fn add(sources: &[u32], targets: &mut [u32], modulus: u32) {
    for (target, &source) in targets.iter_mut().zip(sources) {
        *target = sum(*target, source, modulus);
    }
}

#[inline(always)]
fn sum(a: u32, b: u32, modulus: u32) -> u32 {
    let sum = a.wrapping_add(b);
    sum.min(sum.wrapping_sub(modulus))
}
