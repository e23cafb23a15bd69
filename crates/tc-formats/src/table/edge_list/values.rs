//! The values in a column of a whole table: their kind, how many differ, and how many another column has too.
//!
//! Only the values with the smallest hashes are kept. They are all of a small column, and a fair sample of a large
//! one, which is the same sample in every column.

use super::plain;
use crate::budget::Budget;
use crate::error::Result;
use crate::listed::SURE_ROWS;
use crate::number::{digits, is_number, natural};
use crate::table::{Cells, Sample, Table, is_trailing_comment};

/// How many hashes are kept. An estimate from so many is off by some 3%.
const KEPT: usize = 1024;

/// In how many rows loops and repeated pairs are counted.
const FIRST_ROWS: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Whole,
    /// A fraction, a date or a time.
    Measure,
    Text,
}

impl Kind {
    /// A cell's kind, and a hash on which `7` and `7.0` agree.
    #[inline]
    fn of(cell: &str) -> (Self, u64) {
        let of_text = || cell.bytes().fold(1 << 63, |hash, byte| mixed(hash ^ u64::from(byte)));
        match natural(cell.strip_prefix('-').unwrap_or(cell)) {
            Some(value) if value < u64::MAX && !cell.starts_with('-') => (Self::Whole, mixed(value)),
            Some(_) => (Self::Whole, of_text()),
            None => (if is_number(cell) || is_time(cell) { Self::Measure } else { Self::Text }, of_text()),
        }
    }

    pub(super) fn of_column<'c>(cells: impl Iterator<Item = &'c str>) -> Self {
        let mut counts = [0; 3];
        cells.filter(|cell| !cell.is_empty()).for_each(|cell| counts[Self::of(cell).0 as usize] += 1);
        Self::of_counts(counts)
    }

    /// A few words do not make numbers text, but one fraction makes them measures.
    fn of_counts([whole, measures, texts]: [usize; 3]) -> Self {
        match measures {
            _ if texts > whole + measures => Self::Text,
            0 => Self::Whole,
            _ => Self::Measure,
        }
    }
}

/// As in `2020-01-02`, `1/2/20` and `12:30`.
fn is_time(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit())
        && cell.bytes().all(|byte| byte.is_ascii_digit() || b"-/:.+ TZ".contains(&byte))
        && (cell.contains(':') || cell.matches(['-', '/']).count() > 1)
}

/// The output function of SplitMix64.
#[inline]
fn mixed(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

#[derive(Default)]
pub(super) struct Values {
    pub(super) column: usize,
    /// The table's rows, and the cells of each [`Kind`] in this column.
    rows: usize,
    counts: [usize; 3],
    /// The least and the greatest whole number that is not negative.
    span: Option<[u64; 2]>,
    /// In order.
    hashes: Vec<u64>,
    /// The last hash that had each remainder. It spares a column of few values the search for each.
    recent: Vec<u64>,
    /// The hash in each of the first rows. Empty cells all differ.
    first: Vec<u64>,
}

impl Values {
    /// The values of `columns` in the rows after the first `skipped`.
    pub(super) fn of(
        table: &Table,
        skipped: usize,
        columns: impl Iterator<Item = usize>,
        budget: &Budget,
    ) -> Result<Vec<Self>> {
        let new = |column| Self { column, ..Self::default() };
        let mut all: Vec<_> = columns.map(new).collect();
        let width = all.iter().map(|values| values.column + 1).max().unwrap_or(0);
        let places: Vec<_> =
            (0..width).map(|column| all.iter().position(|values| values.column == column)).collect();
        let (mut rows, mut count) = (table.rows_after(skipped), 0);
        let mut numbers = budget.filled(0, table.sample[skipped..].width().max(width))?;
        loop {
            if rows
                .take_line(|text| Some(((), plain::numbers(text, table.separator, &mut numbers)?)))
                .is_some()
            {
                for values in &mut all {
                    values.widen(numbers[values.column]);
                    values.add((Kind::Whole, mixed(numbers[values.column])), budget)?;
                }
            } else {
                let Some(row) = rows.next() else { break };
                let is_value = |cell: &&str| !is_trailing_comment(cell) && !cell.starts_with('{');
                for (place, cell) in places.iter().zip(table.cells(row?).take_while(is_value)) {
                    if let Some(place) = place.filter(|_| !cell.is_empty()) {
                        digits(cell).into_iter().for_each(|number| all[place].widen(number));
                        all[place].add(Kind::of(cell), budget)?;
                    }
                }
            }
            count += 1;
            for values in all.iter_mut().filter(|_| count <= FIRST_ROWS) {
                budget.lengthen(
                    &mut values.first,
                    count,
                    mixed(!((count * width + values.column) as u64)),
                )?;
            }
        }
        all.iter_mut().for_each(|values| values.rows = count);
        Ok(all)
    }

    #[inline]
    fn add(&mut self, (kind, hash): (Kind, u64), budget: &Budget) -> Result<()> {
        self.counts[kind as usize] += 1;
        if self.first.len() < FIRST_ROWS {
            budget.push(&mut self.first, hash)?;
        }
        let slot = hash as usize % KEPT;
        if hash >= self.bound() || self.recent.get(slot) == Some(&hash) {
            return Ok(());
        }
        if self.counts[kind as usize] > KEPT {
            budget.lengthen(&mut self.recent, KEPT, hash)?;
            self.recent[slot] = hash;
        }
        if let Err(place) = self.hashes.binary_search(&hash) {
            self.hashes.truncate(KEPT - 1);
            budget.reserve(&mut self.hashes, 1)?;
            self.hashes.insert(place, hash);
        }
        Ok(())
    }

    #[inline]
    fn widen(&mut self, number: u64) {
        let [least, greatest] = self.span.unwrap_or([number; 2]);
        self.span = Some([least.min(number), greatest.max(number)]);
    }

    /// Whether the other's numbers go on just where these end, as those of a bipartite graph's second side do.
    pub(super) fn is_continued_by(&self, other: &Self) -> bool {
        self.span.zip(other.span).is_some_and(|([first, end], [start, last])| {
            end < start
                && (start - end) as f64 * (self.variety() + other.variety()) <= 4.0 * (last - first) as f64
        })
    }

    /// Every hash up to this one has been kept.
    #[inline]
    fn bound(&self) -> u64 {
        self.hashes.get(KEPT - 1).copied().unwrap_or(u64::MAX)
    }

    pub(super) fn kind(&self) -> Kind {
        Kind::of_counts(self.counts)
    }

    /// Whether nearly every row has a cell here.
    pub(super) fn is_filled(&self) -> bool {
        8 * self.counts.iter().sum::<usize>() >= 7 * self.rows
    }

    /// How many different values there are.
    pub(super) fn variety(&self) -> f64 {
        self.hashes.len() as f64 * (u64::MAX as f64 / self.bound() as f64)
    }

    /// Whether a few values come again and again, as relations and layers do.
    pub(super) fn is_category(&self) -> bool {
        self.rows > 1 && self.variety() * self.variety() <= self.rows as f64
    }

    /// Whether each of many rows has a value of its own.
    pub(super) fn is_record_number(&self) -> bool {
        self.rows >= SURE_ROWS && self.repeats(self) == 0 && self.variety() >= 0.9 * self.rows as f64
    }

    pub(super) fn first_rows(&self) -> usize {
        self.first.len()
    }

    /// How many of the first rows have one value in both columns.
    pub(super) fn loops(&self, other: &Self) -> usize {
        self.first.iter().zip(&other.first).filter(|(ours, theirs)| ours == theirs).count()
    }

    /// Whether no row has one value in both columns, although several would if the columns were independent.
    pub(super) fn avoids(&self, other: &Self) -> bool {
        let mut theirs = other.first.clone();
        theirs.sort_unstable();
        let equal =
            |hash: &u64| theirs.partition_point(|own| own <= hash) - theirs.partition_point(|own| own < hash);
        self.loops(other) == 0 && self.first.iter().map(equal).sum::<usize>() > 3 * self.first.len()
    }

    /// For each pair of values in the first rows, how many have it.
    fn multiplicities(&self, other: &Self) -> Vec<usize> {
        let mut pairs: Vec<_> =
            self.first.iter().zip(&other.first).map(|(ours, theirs)| mixed(*ours) ^ theirs).collect();
        pairs.sort_unstable();
        pairs.chunk_by(u64::eq).map(<[_]>::len).collect()
    }

    /// How many of the first rows have an earlier one's pair of values.
    pub(super) fn repeats(&self, other: &Self) -> usize {
        self.first.len() - self.multiplicities(other).len()
    }

    /// Whether no pair of values comes twice, although several would if the columns were independent.
    pub(super) fn is_key_with(&self, other: &Self) -> bool {
        let twos = |count: usize| (count * count.saturating_sub(1) / 2) as f64;
        let equal = |values: &Self| values.multiplicities(values).into_iter().map(twos).sum::<f64>();
        self.repeats(other) == 0 && equal(self) * equal(other) > 4.0 * twos(self.first.len())
    }

    /// Whether values repeat, each with the same one beside it, as an id does with its name.
    pub(super) fn describes(&self, other: &Self) -> bool {
        self.repeats(other) >= self.repeats(self).max(other.repeats(other)).max(SURE_ROWS / 2)
    }

    /// The share of the more varied column's values that the other has too.
    pub(super) fn share(&self, other: &Self) -> f64 {
        let bound = self.bound().min(other.bound());
        let [ours, theirs] = [self, other]
            .map(|values| &values.hashes[..values.hashes.partition_point(|&hash| hash <= bound)]);
        let common = ours.iter().filter(|hash| theirs.binary_search(hash).is_ok()).count();
        common as f64 / ours.len().max(theirs.len()).max(1) as f64
    }
}

/// The largest number in each of the first columns, over rows from all parts of a large table. Nothing for a small one.
pub(super) fn magnitudes(table: &Table) -> Vec<u64> {
    const PROBES: usize = 256;
    let (step, mut largest) = (table.text.len() / PROBES, vec![0; 16]);
    for part in table.text.as_bytes().chunks(step.max(1)).skip(1).take_while(|_| step >= 1 << 12) {
        let row = part.split(|&byte| byte == b'\n').nth(1).and_then(|row| str::from_utf8(row).ok());
        for (most, cell) in largest.iter_mut().zip(Cells::new(row.unwrap_or_default(), table.separator)) {
            *most = natural(cell).unwrap_or(0).max(*most);
        }
    }
    largest.into_iter().take_while(|&most| most > 0).collect()
}
