//! Cliques: through each edge, just their number, or their [`weighted`] sum.
//!
//! Vertices are ranked so that the hubs come last, and each clique is found once, from its first vertex. That vertex has
//! few later neighbours, so they are searched as a small bit matrix.

pub(super) mod weighted;

use std::ops::Range;

use multiversion::multiversion;
use prefetch_index::prefetch_index;
use tc_combinatorics::factorial;
use tc_plan::{Control, Error, Unit};

use super::table::Table;
use crate::oriented::Oriented;

/// The lists for the first vertex so many places ahead are prefetched, and their starts for one twice as far.
const AHEAD: usize = 4;

impl Oriented {
    /// A unit's part of the ways to extend each slot's edge to an ordered clique of `size` ≥ 3 vertices. The
    /// `units` pick the first vertices, and a piece of each one's work.
    pub(super) fn through_slots(
        &self,
        reverse: &[u32],
        size: usize,
        [firsts, piece]: [Unit; 2],
        control: &Control,
    ) -> Result<Table, Error> {
        let mut counts = vec![0; self.heads.len()];
        self.for_each(size, firsts, control, |later| later.count_through_arcs(piece, &mut counts, control))?;
        let mut cliques = vec![0; reverse.len()];
        for (&slot, count) in self.slots.iter().zip(counts) {
            cliques[slot as usize] = count;
            cliques[reverse[slot as usize] as usize] = count;
        }
        let cliques = Table::Words(cliques);
        if size < 5 {
            return Ok(cliques);
        }
        let orders =
            Table::from_big(vec![factorial(size - 3).into()]).gather(std::iter::repeat_n(0, cliques.len()));
        Ok(Table::hadamard(&[&cliques, &orders]))
    }

    /// The same for the ordered cliques in all, as a table of one entry. This is far cheaper.
    pub(super) fn in_all(
        &self,
        size: usize,
        [firsts, piece]: [Unit; 2],
        control: &Control,
    ) -> Result<Table, Error> {
        let mut cliques = 0;
        self.for_each(size, firsts, control, |later| {
            later.count_all(piece, control).map(|own| cliques += own)
        })?;
        Ok(Table::from_big(vec![(factorial(size) * cliques).into()]))
    }

    /// Visits the later neighbours of each of a unit's vertices that has enough of them.
    fn for_each(
        &self,
        size: usize,
        unit: Unit,
        control: &Control,
        mut visit: impl FnMut(&mut Later) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let vertices = self.starts.len() - 1;
        let mut later = Later { size, positions: vec![u16::MAX; vertices], ..Later::default() };
        let firsts: Vec<_> =
            unit.items(vertices).filter(|&first| self.arcs(first).len() + 1 >= size).collect();
        let mut edges = 0;
        for (index, &first) in firsts.iter().enumerate() {
            prefetch_index(&self.heads, firsts.get(index + 3 * AHEAD).map_or(0, |&v| self.arcs(v).start));
            let heads = |ahead: usize| firsts.get(index + ahead).map_or(&[][..], |&v| self.heads(v as u32));
            heads(2 * AHEAD).iter().for_each(|&head| prefetch_index(&self.starts, head as usize));
            for arcs in heads(AHEAD).iter().map(|&head| self.arcs(head as usize)) {
                prefetch_index(&self.heads, arcs.start);
                prefetch_index(&self.heads, arcs.end);
            }
            control.check()?;
            later.gather(self, first);
            visit(&mut later)?;
            edges += later.edge_count as u64;
        }
        control.count_operations(edges);
        Ok(())
    }
}

/// The subgraph on the later neighbours of one vertex, which are numbered in the order of its arcs.
#[derive(Default)]
struct Later {
    size: usize,
    first: usize,
    arcs: Range<usize>,
    /// The first `edge_count` are its edges.
    edges: Vec<Edge>,
    edge_count: usize,
    /// The adjacency matrix; only for cliques above 3 vertices.
    rows: Vec<u64>,
    words: usize,
    /// Scratch: each host vertex's number here, and otherwise `u16::MAX`. A vertex with d later neighbours gives each
    /// d neighbours or more, and a host has fewer than 2³² slots.
    positions: Vec<u16>,
    scratch: Vec<u64>,
}

#[derive(Clone, Copy, Default)]
struct Edge {
    ends: [u16; 2],
    arc: u32,
}

impl Later {
    fn gather(&mut self, oriented: &Oriented, first: usize) {
        let heads = &oriented.heads[oriented.arcs(first)];
        (self.first, self.arcs, self.words) = (first, oriented.arcs(first), heads.len().div_ceil(64));
        let numbered = || heads.iter().zip(0..u16::MAX);
        numbered().for_each(|(&head, position)| self.positions[head as usize] = position);
        let (positions, mut kept) = (&self.positions[..], 0);
        for (&head, a) in numbered() {
            // In a sparse host, most lists have no arc inside.
            let mut arcs = oriented.arcs(head as usize);
            let is_inside = |&next: &u32| positions[next as usize] != u16::MAX;
            let Some(skipped) = oriented.heads[arcs.clone()].iter().position(is_inside) else { continue };
            arcs.start += skipped;
            if self.edges.len() <= kept + arcs.len() {
                self.edges.resize(2 * (kept + arcs.len()) + 1, Edge::default());
            }
            // Every arc is written and only those inside are kept, as a branch could not be predicted.
            let edges = &mut self.edges[..];
            for (&next, arc) in oriented.heads[arcs.clone()].iter().zip(arcs) {
                let b = positions[next as usize];
                edges[kept] = Edge { ends: [a, b], arc: arc as u32 };
                kept += usize::from(b != u16::MAX);
            }
        }
        self.edge_count = kept;
        heads.iter().for_each(|&head| self.positions[head as usize] = u16::MAX);
        if self.size > 3 {
            self.scratch.resize(self.size * self.words, 0);
            self.rows.clear();
            self.rows.resize(heads.len() * self.words, 0);
            for [a, b] in self.edges[..kept].iter().map(|edge| edge.ends.map(usize::from)) {
                self.rows[a * self.words + b / 64] |= 1 << (b % 64);
                self.rows[b * self.words + a / 64] |= 1 << (a % 64);
            }
        }
    }

    /// The cliques whose last vertex here is one of the piece's.
    fn count_all(&mut self, piece: Unit, control: &Control) -> Result<u128, Error> {
        if self.size == 3 {
            return Ok(piece.items(self.edge_count).count() as u128);
        }
        let (mut before, mut cliques) = (vec![0; self.words], 0);
        // The pieces take turns with the dearest vertex.
        for (a, row) in self.rows.chunks_exact(self.words).enumerate() {
            if piece.has(self.first + a) {
                cliques += u128::from(within(
                    &self.rows,
                    [&before, row],
                    self.size - 2,
                    &mut self.scratch,
                    control,
                )?);
            }
            before[a / 64] |= 1 << (a % 64);
        }
        Ok(cliques)
    }

    /// Adds size − 2 to an arc for each clique through it: a clique with the arc to `a` has that many edges at `a`
    /// among the later neighbours, and is met at each of them.
    fn count_through_arcs(
        &mut self,
        piece: Unit,
        counts: &mut [i64],
        control: &Control,
    ) -> Result<(), Error> {
        let too_many =
            || Error::Limit { what: "the number of cliques through an edge", limit: u64::MAX >> 8 };
        for Edge { ends, arc } in piece.items(self.edge_count).map(|edge| self.edges[edge]) {
            let ([a, b], arc) = (ends.map(usize::from), arc as usize);
            let row = |vertex: usize| &self.rows[vertex * self.words..][..self.words];
            let cliques = match self.size {
                3 => 1,
                size => within(&self.rows, [row(a), row(b)], size - 3, &mut self.scratch, control)?,
            };
            for (arc, times) in
                [(arc, self.size as u64 - 2), (self.arcs.start + a, 1), (self.arcs.start + b, 1)]
            {
                let sum = cliques.checked_mul(times).and_then(|more| counts[arc].checked_add_unsigned(more));
                counts[arc] = sum.ok_or_else(too_many)?;
            }
        }
        Ok(())
    }
}

/// The cliques of `size` ≥ 1 vertices in the intersection of two `sets`. One word of bits adds at most 64, so it
/// would take years to overflow.
#[multiversion(targets("x86_64+popcnt+bmi1"))]
fn within(
    rows: &[u64],
    sets: [&[u64]; 2],
    size: usize,
    scratch: &mut [u64],
    control: &Control,
) -> Result<u64, Error> {
    let ([a, b], words) = (sets, sets[0].len());
    let common =
        |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| u64::from((a & b).count_ones())).sum::<u64>();
    let mut left = common(a, b);
    if size == 1 {
        return Ok(left);
    }
    control.check()?;
    let (set, scratch) = scratch.split_at_mut(words);
    (0..words).for_each(|word| set[word] = a[word] & b[word]);
    let mut cliques = 0;
    for word in 0..words {
        while set[word] != 0 && left >= size as u64 {
            let row = &rows[(64 * word + set[word].trailing_zeros() as usize) * words..][..words];
            set[word] &= set[word] - 1;
            left -= 1;
            cliques += if size == 2 {
                common(set, row)
            } else {
                within(rows, [set, row], size - 1, scratch, control)?
            };
        }
    }
    Ok(cliques)
}
