//! Common neighbours as rows of bits, from the least of the vertices that have them in common: the root.
//!
//! Each greater vertex gets a row with a column for each of the root's neighbours. Rows are short, as the root has the
//! least degree. They are few where they are long, so that together they never take more than a word for each 64 slots
//! and one for each vertex.
//!
//! - Let the root and a vertex b have W ≥ 3 common neighbours, of which T(x) are adjacent to x. Sums of W and T count
//!   the three graphs that have such a pair and no 4-clique: K₂,₃, the wheel, and the wheel without one spoke.
//! - The common neighbours of a triangle at the root are the intersection of two rows. They count all graphs with a
//!   4-clique.

use multiversion::multiversion;
use tc_plan::{Control, Error};

use super::add_all;
use super::triangles::Tables;

/// Rows of up to so many words are intersected whole. Of a neighbour's longer row, only the words with a bit are kept.
const SHORT: usize = 4;

/// The maps for these orbits, at one vertex. The *ends* are the two vertices that share three neighbours.
#[derive(Clone, Copy, Default)]
pub(super) struct PairSums {
    pub(super) biclique_end: u128,
    pub(super) biclique_middle: u64,
    /// The wheel without one spoke.
    pub(super) broken_wheel_end: u64,
    pub(super) broken_wheel_hub: u64,
    pub(super) broken_wheel_loose: u64,
    pub(super) wheel_hub: u64,
    pub(super) wheel_rim: u64,
}

/// The maps for these orbits, at one vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct CliqueSums {
    /// In a 4-clique, off the edge that has a further triangle.
    pub(super) under_roof: u64,
    /// In the 5-clique without one edge: at neither end of it, and at one.
    pub(super) bipyramid_base: u64,
    pub(super) bipyramid_apex: u64,
    pub(super) clique_5: u64,
}

impl std::ops::AddAssign for PairSums {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.biclique_end += other.biclique_end;
        self.biclique_middle += other.biclique_middle;
        self.broken_wheel_end += other.broken_wheel_end;
        self.broken_wheel_hub += other.broken_wheel_hub;
        self.broken_wheel_loose += other.broken_wheel_loose;
        self.wheel_hub += other.wheel_hub;
        self.wheel_rim += other.wheel_rim;
    }
}

impl std::ops::AddAssign for CliqueSums {
    fn add_assign(&mut self, other: Self) {
        self.under_roof += other.under_roof;
        self.bipyramid_base += other.bipyramid_base;
        self.bipyramid_apex += other.bipyramid_apex;
        self.clique_5 += other.clique_5;
    }
}

/// What some roots add up to.
pub(super) struct Neighbourhoods {
    /// Twice the 4-cliques on an edge, shared between its two slots.
    pub(super) cliques: Vec<u32>,
    pub(super) pair_sums: Vec<PairSums>,
    pub(super) clique_sums: Vec<CliqueSums>,
    rows: Rows,
}

/// The rows of one root. Between roots they are all zero.
#[derive(Default)]
struct Rows {
    root: usize,
    /// Those of one row.
    words: usize,
    bits: Vec<u64>,
    /// By vertex: the bits in its row, and its column plus 64 if it has one.
    counts: Vec<u32>,
    columns: Vec<u32>,
    /// The vertices whose rows have a bit, and those with three.
    reached: Vec<u32>,
    pairs: Vec<u32>,
    /// The rows of all neighbours, lesser ones too, as words with their positions. They are listed column by column.
    pieces: Vec<(usize, u64)>,
    starts: Vec<usize>,
}

impl Neighbourhoods {
    /// The bytes for each vertex and slot.
    pub(super) const BYTES: [f64; 2] = [128.0, 6.0];

    pub(super) fn new(tables: &Tables) -> Self {
        let vertices = tables.corners.len();
        let [counts, columns, reached, pairs] = [(); 4].map(|()| vec![0; vertices]);
        Self {
            cliques: vec![0; tables.triangles.len()],
            pair_sums: vec![PairSums::default(); vertices],
            clique_sums: vec![CliqueSums::default(); vertices],
            rows: Rows { counts, columns, reached, pairs, ..Rows::default() },
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        add_all(&mut self.cliques, &other.cliques);
        add_all(&mut self.pair_sums, &other.pair_sums);
        add_all(&mut self.clique_sums, &other.clique_sums);
    }

    /// Adds the pairs and the triangles whose least vertex is the `root`. Unless the `size` is 5, only the 4-cliques on
    /// each edge are counted.
    pub(super) fn add(
        &mut self,
        tables: &Tables,
        root: usize,
        size: usize,
        control: &Control,
    ) -> Result<(), Error> {
        let host = &tables.host;
        let is_on_triangle = |slot: &usize| tables.triangles[*slot] > 1;
        let has_cliques = host.up(root).filter(is_on_triangle).nth(1).is_some();
        if host.degrees[root] < 3 || size < 5 && !has_cliques {
            return Ok(());
        }
        let found = self.rows.fill(tables, root);
        if has_cliques {
            add_cliques(self, tables, size, control)?;
        }
        let neighbours = host.graph().neighbours(root as u32);
        if size == 5 && found > 0 {
            self.rows.list_neighbours(tables);
            let pairs = self.rows.sort_out(found);
            add_pairs(&self.rows, neighbours, &self.rows.pairs[..pairs], &mut self.pair_sums);
        }
        self.rows.clear(found, neighbours);
        Ok(())
    }
}

impl Rows {
    #[inline(always)]
    fn row(&self, vertex: usize) -> &[u64] {
        &self.bits[(vertex - self.root) * self.words..][..self.words]
    }

    /// Returns how many vertices are reached.
    fn fill(&mut self, tables: &Tables, root: usize) -> usize {
        let (graph, mut found) = (tables.host.graph(), 0);
        let words = graph.degree(root as u32).div_ceil(64);
        (self.root, self.words) = (root, words);
        self.bits.resize(self.bits.len().max((self.counts.len() - root) * words), 0);
        let Self { bits, counts, columns, reached, .. } = self;
        for (column, &x) in graph.neighbours(root as u32).iter().enumerate() {
            columns[x as usize] = column as u32 + 64;
            let (bits, bit) = (&mut bits[column / 64..], 1 << (column % 64));
            for b in graph.neighbours(x).iter().rev().map(|&b| b as usize).take_while(|&b| b > root) {
                reached[found] = b as u32;
                found += usize::from(counts[b] == 0);
                counts[b] += 1;
                bits[(b - root) * words] |= bit;
            }
        }
        found
    }

    /// Of the vertices that were `found`, lists those with three bits or more. Returns their number.
    fn sort_out(&mut self, found: usize) -> usize {
        self.reached[..found].iter().fold(0, |kept, &b| {
            self.pairs[kept] = b;
            kept + usize::from(self.counts[b as usize] >= 3)
        })
    }

    fn clear(&mut self, found: usize, neighbours: &[u32]) {
        neighbours.iter().for_each(|&x| self.columns[x as usize] = 0);
        for b in self.reached[..found].iter().map(|&b| b as usize) {
            self.counts[b] = 0;
            match self.words {
                1 => self.bits[b - self.root] = 0,
                words => self.bits[(b - self.root) * words..][..words].fill(0),
            }
        }
    }

    fn list_neighbours(&mut self, tables: &Tables) {
        let (host, words) = (&tables.host, self.words);
        self.pieces.clear();
        self.starts.clear();
        // Its first word takes the vertices that have no column.
        let mut row = vec![0; words + 1];
        for (slot, x) in host.ends(host.graph().slots(self.root as u32)) {
            self.starts.push(self.pieces.len());
            if x > self.root {
                row[1..].copy_from_slice(self.row(x));
            } else if tables.triangles[slot] > 0 {
                let columns =
                    host.graph().neighbours(x as u32).iter().map(|&y| self.columns[y as usize] as usize);
                columns.for_each(|column| row[column / 64] |= 1 << (column % 64));
            }
            let own = row[1..].iter_mut().map(std::mem::take).enumerate();
            self.pieces.extend(own.filter(|&(_, word)| words <= SHORT || word != 0));
        }
        self.starts.push(self.pieces.len());
    }

    /// The bits that a `row` has in common with that of the neighbour in this `column`.
    #[inline(always)]
    fn common(&self, row: &[u64], column: usize) -> u64 {
        let ones = |&(position, word): &(usize, u64)| u64::from((row[position] & word).count_ones());
        match row.len() {
            1 => ones(&self.pieces[column]),
            _ => self.pieces[self.starts[column]..self.starts[column + 1]].iter().map(ones).sum(),
        }
    }
}

/// Visits the bits of some `words` from the `first` on.
#[inline(always)]
fn for_each_bit(words: &[u64], first: usize, mut visit: impl FnMut(usize)) {
    let mut mask = u64::MAX << (first % 64);
    for (position, &word) in words.iter().enumerate().skip(first / 64) {
        let mut rest = word & std::mem::replace(&mut mask, u64::MAX);
        while rest != 0 {
            visit(64 * position + rest.trailing_zeros() as usize);
            rest &= rest - 1;
        }
    }
}

/// Adds the pairs of the root with these `others`.
#[multiversion(targets("x86_64+popcnt+bmi1"))]
fn add_pairs(rows: &Rows, neighbours: &[u32], others: &[u32], sums: &mut [PairSums]) {
    let mut middles = vec![(0, 0); neighbours.len()];
    for b in others.iter().map(|&b| b as usize) {
        let (row, mut found, mut edges, mut wedges) = (rows.row(b), 0, 0, 0);
        for_each_bit(row, 0, |column| {
            let adjacent = rows.common(row, column);
            middles[found] = (neighbours[column] as usize, adjacent);
            (found, edges, wedges) = (found + 1, edges + adjacent, wedges + adjacent * adjacent - adjacent);
        });
        let [all, second, third] = [0, 1, 2].map(|taken| found as u64 - taken);
        for &(x, adjacent) in &middles[..found] {
            let middle = &mut sums[x];
            middle.biclique_middle += 2 * second * third;
            middle.broken_wheel_hub += 2 * adjacent * third;
            middle.broken_wheel_loose += 2 * (edges - 2 * adjacent);
            middle.wheel_hub += 2 * (adjacent * adjacent - adjacent);
        }
        for end in [rows.root, b] {
            sums[end].biclique_end += u128::from(all * second) * u128::from(third);
            sums[end].broken_wheel_end += edges * third;
            sums[end].wheel_rim += wedges;
        }
    }
}

/// Adds the triangles whose least vertex is the root.
#[multiversion(targets("x86_64+popcnt+bmi1"))]
fn add_cliques(
    own: &mut Neighbourhoods,
    tables: &Tables,
    size: usize,
    control: &Control,
) -> Result<(), Error> {
    let (Neighbourhoods { cliques, clique_sums: sums, rows, .. }, host) = (own, &tables.host);
    let (a, mut common) = (rows.root, vec![0; rows.words]);
    let (neighbours, first_slot) = (host.graph().neighbours(a as u32), host.down(a).start);
    for (ab, b) in host.ends(host.up(a)).filter(|&(ab, _)| tables.triangles[ab] > 1) {
        control.check()?;
        for (bc, c) in host.ends(host.up(b)) {
            let Some(column) = (rows.columns[c] as usize).checked_sub(64) else { continue };
            let mut count = 0;
            for (word, (b, c)) in common.iter_mut().zip(rows.row(b).iter().zip(rows.row(c))) {
                *word = b & c;
                count += word.count_ones();
            }
            let triangle = [(a, bc), (b, first_slot + column), (c, ab)];
            triangle.into_iter().for_each(|(_, edge)| cliques[edge] += count);
            if size < 5 {
                continue;
            }
            // A vertex is in four 4-cliques of a 5-clique, which has 24 maps that fix it.
            let (count, mut maps) = (u64::from(count), 0);
            for_each_bit(&common, 0, |apex| sums[neighbours[apex] as usize].bipyramid_apex += 6 * count);
            for_each_bit(&common, column + 1, |fourth| {
                let (fourth, mut fifths) = (neighbours[fourth] as usize, 0);
                for (word, other) in common.iter().zip(rows.row(fourth)) {
                    fifths += u64::from((word & other).count_ones());
                }
                sums[fourth].clique_5 += 6 * fifths;
                maps += 6 * fifths;
            });
            for (corner, opposite) in triangle {
                sums[corner].under_roof += 2 * count * u64::from(tables.triangles[opposite]);
                sums[corner].bipyramid_base += 2 * count * count;
                sums[corner].clique_5 += maps;
            }
        }
    }
    Ok(())
}
