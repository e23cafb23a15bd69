//! Induced counts from plain ones, for patterns that are closed under adding an edge.
//!
//! Every copy of P lies in exactly one induced copy, of some Q with the same vertices. Let E(P, Q) be the number of Q's
//! edges whose removal leaves P. Then Q has Eʲ(P, Q) / j! copies of a P with j edges fewer, so
//!
//! ```text
//! copies = exp(E) · induced,      induced = Σ_j (−E)ʲ / j! · copies.
//! ```
//!
//! For example, a triangle has three edges whose removal leaves a wedge, so induced wedges = wedges − 3 · triangles.
//! The same holds for each vertex or edge of the host, with the patterns' orbits in place of the patterns.

use std::ops::Range;

use hashbrown::HashMap;
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use tc_graph::pattern::{Pattern, Symmetry, members};
use tc_plan::{Error, Tally, divide_exactly};

use super::{Lanes, Table};
use crate::{Breakdown, Graph, Options};

/// What the unknowns of a pattern are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Roles {
    /// One, for its total.
    Whole,
    /// One for each orbit of its vertices.
    Vertices,
    /// One for each orbit of its edges.
    Edges,
}

/// The matrix E for some patterns.
#[derive(Debug)]
pub struct System {
    /// The unknowns of each pattern.
    unknowns: Vec<Range<usize>>,
    /// The entries that are not zero, as their rows, columns and values.
    entries: Vec<(usize, usize, usize)>,
}

/// A pattern's orbits, as lists of pairs: an edge is its ends, a vertex v is (v, v), and the whole is (0, 0).
type Orbits = Vec<Vec<(usize, usize)>>;

impl Roles {
    /// What to ask the engines, for the counts that a system starts from.
    pub fn question(self) -> (Breakdown, Options) {
        let breakdown = match self {
            Self::Whole => Breakdown::Total,
            Self::Vertices => Breakdown::PerOrbit,
            Self::Edges => Breakdown::PerEdge,
        };
        (breakdown, Options { edge_orbits: self == Self::Edges, ..Options::default() })
    }

    fn orbits(self, pattern: &Pattern, directed: bool) -> Orbits {
        let vertices = |&orbit: &_| members(orbit).map(|vertex| (vertex, vertex)).collect();
        match self {
            Self::Whole => vec![vec![(0, 0)]],
            Self::Vertices => Symmetry::of(pattern).orbits.iter().map(vertices).collect(),
            Self::Edges => Symmetry::of(pattern).edge_orbits(pattern, directed),
        }
    }
}

impl System {
    /// The `patterns` must be small and distinct, and each with any further edge must be among them.
    pub fn new(patterns: &[Graph], roles: Roles) -> Self {
        let directed = patterns.iter().any(Graph::is_directed);
        let patterns = patterns.iter().map(Pattern::of).collect_vec();
        let (forms, names): (Vec<_>, Vec<_>) = patterns.iter().map(Pattern::canonical).unzip();
        let positions: HashMap<_, _> = forms.iter().zip(0_usize..).collect();
        let orbits = patterns.iter().map(|pattern| roles.orbits(pattern, directed)).collect_vec();
        let starts = orbits.iter().scan(0, |end, own| Some(std::mem::replace(end, *end + own.len())));
        let unknowns = starts.zip(&orbits).map(|(start, own)| start..start + own.len()).collect_vec();
        // A member of an orbit, as it is in the canonical form that has these `names`.
        let in_form = |(u, v): (usize, usize), names: &[usize]| match roles {
            Roles::Whole => (0, 0),
            _ if directed => (names[u], names[v]),
            _ => (names[u].min(names[v]), names[u].max(names[v])),
        };
        let mut unknown_of = HashMap::new();
        for (position, own) in orbits.iter().enumerate() {
            for (orbit, unknown) in own.iter().zip(unknowns[position].clone()) {
                unknown_of.extend(
                    orbit.iter().map(|&member| ((position, in_form(member, &names[position])), unknown)),
                );
            }
        }
        let mut entries = Vec::new();
        for (position, pattern) in patterns.iter().enumerate() {
            for (u, v) in pattern.edges(directed) {
                let (form, names) = pattern.clone().without(u, v, directed).canonical();
                let Some(&smaller) = positions.get(&form) else { continue };
                // The edge that was removed has no unknown in the smaller pattern.
                let row = |orbit: &Vec<_>| unknown_of.get(&(smaller, in_form(orbit[0], &names))).copied();
                let rows = orbits[position].iter().map(row).zip(unknowns[position].clone());
                entries.extend(rows.filter_map(|(row, column)| Some((row?, column))));
            }
        }
        let entries = entries
            .into_iter()
            .sorted()
            .dedup_with_count()
            .map(|(value, (row, column))| (row, column, value));
        Self { unknowns, entries: entries.collect() }
    }

    /// The positions of each pattern's unknowns, among all.
    pub fn unknowns(&self) -> &[Range<usize>] {
        &self.unknowns
    }

    /// The induced totals, from the totals of the copies.
    ///
    /// # Errors
    /// [`Error::Internal`] if those cannot be any host's.
    pub fn totals(&self, copies: Tally) -> Result<Vec<BigUint>, Error> {
        let negative = |count: &BigInt| Error::Internal(format!("a count came out as {count}"));
        self.solve(copies)?.iter().map(|count| count.to_biguint().ok_or_else(|| negative(count))).collect()
    }

    /// The induced counts in so many `rows`, from each pattern's packed `copies`. Each of the table's `columns` is the
    /// sum of some unknowns.
    ///
    /// # Errors
    /// As [`Self::totals`].
    pub fn table(
        &self,
        copies: Vec<Tally>,
        rows: usize,
        lanes: Lanes,
        columns: &[Range<usize>],
    ) -> Result<Table, Error> {
        let (mut copies, width) = (copies.into_iter().map(Vec::into_iter).collect_vec(), lanes.digits());
        let mut digits = Vec::new();
        digits.try_reserve_exact(rows * columns.len() * width).map_err(|_| Error::Allocation)?;
        for first in (0..rows).step_by(Lanes::ROWS) {
            let block =
                copies.iter_mut().zip(&self.unknowns).flat_map(|(own, unknowns)| own.take(unknowns.len()));
            let (induced, rows) = (self.solve(block.collect())?, Lanes::ROWS.min(rows - first));
            let start = digits.len();
            digits.resize(start + rows * columns.len() * width, 0);
            for (column, unknowns) in columns.iter().enumerate() {
                let counts = lanes.unpack(&induced[unknowns.clone()].iter().sum(), rows)?;
                for digit in 0..width {
                    let places =
                        digits[start + column * width + digit..].iter_mut().step_by(columns.len() * width);
                    places.zip(counts.chunks_exact(width)).for_each(|(place, count)| *place = count[digit]);
                }
            }
        }
        Ok(Table { rows, columns: columns.len(), width, digits })
    }

    /// The series, term by term. It ends because E only ever leads to fewer edges.
    fn solve(&self, copies: Tally) -> Result<Tally, Error> {
        if copies.len() != self.unknowns.last().map_or(0, |last| last.end) {
            return Err(Error::Invalid("the saved numbers do not fit the census that they are for".into()));
        }
        let (mut sum, mut term) = (copies.clone(), copies);
        for j in 1.. {
            let mut next = vec![BigInt::ZERO; term.len()];
            for &(row, column, value) in self.entries.iter().filter(|entry| !term[entry.1].is_zero()) {
                if value == 1 { next[row] -= &term[column] } else { next[row] -= &term[column] * value }
            }
            if next.iter().all(Zero::is_zero) {
                break;
            }
            term = if j == 1 {
                next
            } else {
                next.iter().map(|entry| divide_exactly(entry, &j.into())).try_collect()?
            };
            sum.iter_mut().zip(&term).for_each(|(sum, term)| *sum += term);
        }
        Ok(sum)
    }
}
