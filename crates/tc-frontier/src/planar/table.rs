//! The sweep itself: a table with a row for each state's rank and a column for each size, modulo one number.
//!
//! The modulus is below 2³¹, so the sum of two residues fits in 32 bits.

use hashbrown::HashMap;
use multiversion::multiversion;
use tc_plan::{Control, Error};

use super::drawing::Splice;
use super::moves::{Group, Moves, opening};
use super::words::Symbol;
use crate::sweep::Sizes;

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

/// The solutions of each size below `end`.
pub(super) fn sweep(steps: &[Step], end: u32, modulus: u32, control: &Control) -> Result<Vec<u32>, Error> {
    let (mut totals, mut kept, mut kept_bytes) = (vec![0; end as usize], HashMap::new(), 0);
    // Growing a table would copy it, and leave a hole of its old size.
    let largest =
        steps.iter().map(|step| step.splice.cuts[1].states() * step.sizes.len()).fold(1, usize::max);
    let [mut old, mut new] = [Vec::new(), Vec::new()];
    old.try_reserve_exact(largest).and(new.try_reserve_exact(largest)).map_err(|_| Error::Allocation)?;
    old.push(1);
    let mut sizes = Sizes::only(0);
    for step in steps {
        if kept_bytes > KEPT_BYTES {
            (kept, kept_bytes) = (HashMap::new(), 0);
        }
        let moves = kept.entry(step.splice).or_insert_with(|| {
            let moves = Moves::new(step.splice);
            kept_bytes += moves.bytes();
            moves
        });
        let closed = Columns::new(sizes, step.grows, Sizes { start: 0, end });
        for &state in moves.closing.iter().filter(|_| step.may_close) {
            closed.add_row(&old, &mut totals, [state, 0], modulus);
        }
        let columns = [false, step.grows].map(|grows| Columns::new(sizes, grows, step.sizes));
        advance(moves, columns, &old, &mut new, modulus, control)?;
        new.resize(step.splice.cuts[1].states() * step.sizes.len(), 0);
        control.count_operations(new.len() as u64);
        (old, new, sizes) = (new, old, step.sizes);
    }
    Ok(totals)
}

/// Makes the `new` table, but for some zeros at its end. The `columns` are for moves without the vertex, and with it.
fn advance(
    moves: &Moves,
    columns: [Columns; 2],
    old: &[u32],
    new: &mut Vec<u32>,
    modulus: u32,
    control: &Control,
) -> Result<(), Error> {
    let (Moves { words: [before, after], split, .. }, [from, to], mut turned) =
        (moves, columns[0].widths, Vec::new());
    new.clear();
    before.walk((0, 0), &mut Vec::new(), &mut |prefix, height| {
        if prefix.len() < *split || control.check().is_err() {
            return prefix.len() < *split;
        }
        // Each block is cleared just before its use, while that costs least. Turning a `(` leads to an earlier one.
        let (source, own) = (before.rank(0, 0, prefix), after.rank(0, 0, prefix));
        new.resize((own + after.block(*split, height)) * to, 0);
        for group in &moves.groups[height] {
            let target =
                group.effect.turned.and_then(|top| opening(prefix, height, top)).map_or(own, |position| {
                    prefix.clone_into(&mut turned);
                    turned[position] = Symbol::Close;
                    after.rank(0, 0, &turned)
                });
            let columns = columns[usize::from(group.effect.uses_vertex)];
            add_group(group, columns, &old[source * from..], &mut new[target * to..], modulus);
        }
        false
    });
    control.check()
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

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn add_group(group: &Group, columns: Columns, old: &[u32], new: &mut [u32], modulus: u32) {
    let (Columns { widths, len: width, .. }, runs) =
        (columns, group.runs.iter().map(|run| run.map(|part| part as usize)));
    if width == 0 {
        return;
    }
    for [source, target, len] in runs {
        if widths == [width; 2] {
            add(&old[source * width..][..len * width], &mut new[target * width..][..len * width], modulus);
        } else {
            (0..len).for_each(
                #[inline(always)]
                |row| columns.add_row(old, new, [source + row, target + row], modulus),
            );
        }
    }
    if widths == [1; 2] {
        for &[source, target] in &group.singles {
            new[target as usize] = sum(new[target as usize], old[source as usize], modulus);
        }
    } else {
        for &[source, target] in &group.singles {
            columns.add_row(old, new, [source as usize, target as usize], modulus);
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
