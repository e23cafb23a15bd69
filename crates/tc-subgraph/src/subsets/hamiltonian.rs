//! The Hamiltonian cycles of a bipartite graph, from the minors of its n × n matrix B:
//!
//! ```text
//! directed Hamiltonian cycles = Σ_{X, Y} (−1)^|X| det(B[X, Y])² per(B[X̄, Ȳ])²,      |X| = |Y|, last row ∉ X
//! ```
//!
//! The squared permanent counts the ways to cover X̄ ∪ Ȳ by directed cycles. The determinant does so for X ∪ Y, with a
//! factor −1 for each cycle. So every cover cancels that has a cycle without the last row's vertex.
//!
//! Rows are dealt to either side in depth-first order, and each takes one Laplace expansion for all Y at once. That
//! makes about C(2n, n) sums of a few terms, where the walks take 4^n times n² of them.
//!
//! Nothing overflows for n ≤ 20: a product of two minors is at most n! < 2⁶², and all terms together at most (n + 1) n!².

use std::ops::Range;

use itertools::Itertools;
use multiversion::multiversion;
use tc_combinatorics::binomial_estimate;
use tc_plan::{Control, Cost, Error, Tally, Unit};

use super::bounds::{covering, permanent_bits};
use super::walks::MODULI;
use super::{Job, SubsetSum, Tuning, predecessors, select};
use crate::Graph;
use crate::statistics::two_colouring;

const MAX_SIDE: usize = 20;
/// The rows that change sides within an item. Stored work depends on it.
const INNER_ROWS: usize = 6;
/// The columns whose subsets make up one block of a table.
const LOW_COLUMNS: usize = 8;

pub(super) struct Hamiltonian {
    /// For each row, its columns as bits.
    rows: Vec<u64>,
    /// How often the answer is asked for.
    answers: usize,
}

impl Hamiltonian {
    /// `None` unless each of the `sizes` is that of the graph, which is undirected, has no weights, and has two equal
    /// sides that are small enough.
    pub(super) fn new(graph: &Graph, sizes: &[usize]) -> Option<Self> {
        let n = graph.vertex_count() / 2;
        let is_plain = !graph.is_directed() && !graph.has_weights();
        if !is_plain || !(2..=MAX_SIDE).contains(&n) || sizes.iter().any(|&size| size != graph.vertex_count())
        {
            return None;
        }
        let sides = two_colouring(graph)?;
        let (rows, columns): (Vec<_>, Vec<_>) = (0..graph.vertex_count()).partition(|&vertex| sides[vertex]);
        let arcs = (rows.len() == columns.len()).then(|| predecessors(graph))?;
        Some(Self {
            rows: rows.iter().map(|&row| select(arcs[row], &columns)).collect(),
            answers: sizes.len(),
        })
    }

    fn item_bits(&self) -> usize {
        (self.rows.len() - 1).saturating_sub(INNER_ROWS)
    }
}

impl SubsetSum for Hamiltonian {
    fn moduli(&self) -> Result<Vec<u64>, Error> {
        covering(2.0 * permanent_bits(self.rows.iter().map(|row| row.count_ones() as usize)), MODULI)
    }

    fn jobs(&self, tuning: &Tuning) -> Vec<Job> {
        let (n, edges) = (self.rows.len(), self.rows.iter().map(|row| row.count_ones()).sum::<u32>());
        let minor = tuning.minor + tuning.minor_entry * f64::from(edges) / n as f64;
        let cost = Cost::new(minor * binomial_estimate(2 * n, n), 1e6 + f64::from(16 << n));
        vec![Job { cost, item_bits: self.item_bits() }]
    }

    fn count(&self, _modulus: u64, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let (n, mut sum) = (self.rows.len(), 0);
        let inner = n - 1 - self.item_bits();
        // Bit i of a `deal` tells which of these row i goes to.
        let mut sides = [false, true].map(|is_signed| Minors::new(&self.rows, is_signed));
        for item in unit.items(1 << self.item_bits()) {
            for deal in item << inner..(item + 1) << inner {
                control.check()?;
                let changed = if deal == item << inner { n } else { deal.trailing_zeros() as usize + 1 };
                for row in (0..changed).rev() {
                    let (side, signed) = (deal >> row & 1, (deal >> row).count_ones() as usize);
                    expand(&mut sides[side], row, if side == 1 { signed } else { n - row - signed });
                }
                let size = deal.count_ones() as usize;
                let term = sides[1].squared_products(&sides[0], size);
                sum += if size.is_multiple_of(2) { term } else { -term };
            }
            control.count_operations(1 << inner);
        }
        Ok(vec![sum.into(); self.answers])
    }
}

/// For each set of k columns, its determinant or permanent with the first k rows that were dealt to this side.
///
/// A set's high columns number its block. Within that, the low ones are in order of their size, and then of their bits.
/// So the table read backwards has the complements.
struct Minors<'a> {
    rows: &'a [u64],
    is_signed: bool,
    values: Vec<i64>,
    low_columns: usize,
    /// By size, the places of the low sets within a block.
    places: Vec<Range<usize>>,
    /// By row and size: each low set's place, the place of that set less one of the row's columns, and its sign.
    terms: Vec<Vec<Vec<(u8, u8, i8)>>>,
}

impl<'a> Minors<'a> {
    fn new(rows: &'a [u64], is_signed: bool) -> Self {
        let low_columns = rows.len().min(LOW_COLUMNS);
        let sets = (0..1_usize << low_columns).sorted_by_key(|set| set.count_ones()).collect_vec();
        let mut place_of = vec![0; sets.len()];
        sets.iter().enumerate().for_each(|(place, &set)| place_of[set] = place as u8);
        let first = |size: usize| sets.partition_point(|set| (set.count_ones() as usize) < size);
        let places = (0..=low_columns).map(|size| first(size)..first(size + 1)).collect_vec();
        let terms = |row: u64, places: &Range<usize>| {
            let pairs = (0..low_columns).cartesian_product(&sets[places.clone()]);
            let entries = pairs.filter(|&(column, &set)| (row as usize & set) >> column & 1 == 1);
            let term = |(column, &set): (usize, &usize)| {
                (place_of[set], place_of[set ^ 1 << column], sign(is_signed, set >> column >> 1))
            };
            entries.map(term).collect()
        };
        let terms = rows.iter().map(|&row| places.iter().map(|own| terms(row, own)).collect()).collect();
        let mut values = vec![0; 1 << rows.len()];
        values[0] = 1;
        Self { rows, is_signed, values, low_columns, places, terms }
    }

    /// Σ (minor × the `other` side's minor of the complement)², over the sets of this size.
    fn squared_products(&self, other: &Self, size: usize) -> i128 {
        let (length, mut sum) = (1 << self.low_columns, 0);
        let blocks = self.values.chunks_exact(length).zip(other.values.rchunks_exact(length));
        for (high, (own, other)) in blocks.enumerate() {
            let Some(low) = low_size(size, high, self.low_columns) else { continue };
            let (own, other) =
                (&own[self.places[low].clone()], &other[self.places[self.low_columns - low].clone()]);
            sum += own.iter().zip(other.iter().rev()).map(|(a, b)| i128::from(a * b).pow(2)).sum::<i128>();
        }
        sum
    }
}

/// How many low columns a set of this size has besides these `high` ones, if there is such a set.
#[inline(always)]
fn low_size(size: usize, high: usize, low_columns: usize) -> Option<usize> {
    size.checked_sub(high.count_ones() as usize).filter(|&low| low <= low_columns)
}

/// The sign of a term of the expansion, by the set's `later` columns.
#[inline(always)]
fn sign(is_signed: bool, later: usize) -> i8 {
    if is_signed && later.count_ones() % 2 == 1 { -1 } else { 1 }
}

/// Makes the minors of this size from those one smaller, by expanding along a `row`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+popcnt", "x86_64+avx2+popcnt"))]
fn expand(minors: &mut Minors, row: usize, size: usize) {
    let Minors { rows, is_signed, values, low_columns, places, terms } = minors;
    for high in 0..values.len() >> *low_columns {
        let Some(low) = low_size(size, high, *low_columns) else { continue };
        let (earlier, block) = values.split_at_mut(high << *low_columns);
        block[places[low].clone()].fill(0);
        for &(target, source, sign) in &terms[row][low] {
            block[usize::from(target)] += i64::from(sign) * block[usize::from(source)];
        }
        let (targets, mut columns) =
            (&mut block[places[low].clone()], high & (rows[row] >> *low_columns) as usize);
        if sign(*is_signed, high) < 0 {
            targets.iter_mut().for_each(|target| *target = -*target);
        }
        while columns != 0 {
            let column = columns.trailing_zeros();
            let sources = &earlier[(high ^ 1 << column) << *low_columns..][places[low].clone()];
            let sign = i64::from(sign(*is_signed, high >> column >> 1));
            targets.iter_mut().zip(sources).for_each(|(target, source)| *target += sign * source);
            columns &= columns - 1;
        }
    }
}
