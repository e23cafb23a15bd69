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

use tc_plan::{Control, Error};

use super::triangles::{Ordered, Tables, Triangle};
use crate::Graph;

/// Rows of up to so many words are intersected whole. Of a neighbour's longer row, only the words with a bit are kept.
const SHORT: usize = 4;

/// The rows of one root.
#[derive(Default)]
pub(super) struct Rows {
    pub(super) root: usize,
    may_have_cliques: bool,
    /// Those of one row.
    words: usize,
    bits: Vec<u64>,
    /// By vertex: the bits in its row, and its column plus 64 if it has one.
    counts: Vec<u32>,
    columns: Vec<u32>,
    /// The first so many as were `found` are the vertices whose rows have a bit.
    reached: Vec<u32>,
    found: usize,
    /// Those with three bits or more, if the graphs on 5 vertices are wanted.
    pub(super) pairs: Vec<u32>,
    /// The rows of all neighbours, lesser ones too, as words with their positions. They are listed column by column.
    pieces: Vec<(usize, u64)>,
    starts: Vec<usize>,
    /// The most greater neighbours that a vertex has.
    most_up: usize,
}

impl Rows {
    pub(super) fn new(host: &Ordered) -> Self {
        let [counts, columns, reached] = [(); 3].map(|()| vec![0; host.degrees.len()]);
        Self { counts, columns, reached, most_up: host.most_up(), ..Self::default() }
    }

    /// Makes the rows of this `root`, unless it has nothing to add.
    pub(super) fn open(&mut self, tables: &Tables, root: usize) -> bool {
        let size = tables.size;
        let on_diamonds = tables.host.up(root).filter(|&slot| tables.triangles[slot] > 1);
        let may_have_cliques = on_diamonds.take(2).count() == 2;
        if tables.host.degrees[root] < 3 || size < 5 && !may_have_cliques {
            return false;
        }
        let graph = tables.host.graph();
        self.clear(graph);
        self.fill(tables, root);
        self.may_have_cliques = may_have_cliques;
        self.pairs.clear();
        if size == 5 {
            self.pairs.extend(self.reached[..self.found].iter().filter(|&&b| self.counts[b as usize] >= 3));
        }
        if !self.pairs.is_empty() {
            self.list_neighbours(tables);
        }
        true
    }

    /// The position of a vertex among the root's neighbours.
    #[inline(always)]
    pub(super) fn column(&self, vertex: usize) -> Option<usize> {
        (self.columns[vertex] as usize).checked_sub(64)
    }

    /// Visits the triangles whose least vertex is the root, or at least those in a 4-clique. With each come the column
    /// of its greatest vertex, and its common neighbours with their number.
    #[inline(always)]
    pub(super) fn for_each_triangle(
        &self,
        Tables { host, triangles, .. }: &Tables,
        control: &Control,
        mut visit: impl FnMut(Triangle, usize, &[u64], u32),
    ) -> Result<(), Error> {
        if !self.may_have_cliques {
            return Ok(());
        }
        let (a, first_slot, mut common) = (self.root, host.down(self.root).start, vec![0; self.words]);
        let mut closing = vec![0; self.most_up];
        for (ab, b) in host.ends(host.up(a)).filter(|&(ab, _)| triangles[ab] > 1) {
            control.check()?;
            for bc in host.marked(host.up(b), &self.columns, 0, &mut closing).iter().map(|&bc| bc as usize) {
                let c = host.graph().ends()[bc] as usize;
                let column = self.columns[c] as usize - 64;
                let mut count = 0;
                for (word, (b, c)) in common.iter_mut().zip(self.row(b).iter().zip(self.row(c))) {
                    *word = b & c;
                    count += word.count_ones();
                }
                visit([(a, bc), (b, first_slot + column), (c, ab)], column, &common, count);
            }
        }
        Ok(())
    }

    /// The neighbours that a greater `vertex` has in a `set` of columns.
    #[inline(always)]
    pub(super) fn neighbours_in(&self, set: &[u64], vertex: usize) -> u64 {
        let mut count = 0;
        for (word, other) in set.iter().zip(self.row(vertex)) {
            count += u64::from((word & other).count_ones());
        }
        count
    }

    #[inline(always)]
    pub(super) fn row(&self, vertex: usize) -> &[u64] {
        &self.bits[(vertex - self.root) * self.words..][..self.words]
    }

    /// For the graphs on 4 vertices, only the root's neighbours need rows.
    fn fill(&mut self, Tables { host, size, triangles, .. }: &Tables, root: usize) {
        let graph = host.graph();
        let (words, mut found) = (graph.degree(root as u32).div_ceil(64), 0);
        (self.root, self.words) = (root, words);
        self.bits.resize(self.bits.len().max((self.counts.len() - root) * words), 0);
        let (bits, columns) = (&mut self.bits[..], &mut self.columns[..]);
        let (counts, reached) = (&mut self.counts[..], &mut self.reached[..]);
        let neighbours = || host.ends(graph.slots(root as u32)).enumerate();
        neighbours().for_each(|(column, (_, x))| columns[x] = column as u32 + 64);
        let mut join = |b: usize, column: usize| {
            reached[found] = b as u32;
            found += usize::from(counts[b] == 0);
            counts[b] += 1;
            bits[(b - root) * words + column / 64] |= 1 << (column % 64);
        };
        let (last_lesser, mut closing) =
            (host.down(root).len() as u32 + 63, vec![0; if *size == 5 { 0 } else { self.most_up }]);
        for (column, (slot, x)) in neighbours() {
            if *size == 5 {
                let greater = graph.neighbours(x as u32).iter().rev().map(|&b| b as usize);
                for b in greater.take_while(|&b| b > root) {
                    join(b, column);
                }
            } else if triangles[slot] > 1 {
                for &xb in host.marked(host.up(x), columns, last_lesser, &mut closing) {
                    let b = graph.ends()[xb as usize] as usize;
                    join(b, column);
                    if x > root {
                        join(x, columns[b] as usize - 64);
                    }
                }
            }
        }
        self.found = found;
    }

    fn clear(&mut self, graph: &Graph) {
        graph.neighbours(self.root as u32).iter().for_each(|&x| self.columns[x as usize] = 0);
        for b in self.reached[..self.found].iter().map(|&b| b as usize) {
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

    /// The bits that a `row` has in common with that of the neighbour in this `column`. The root must have pairs.
    #[inline(always)]
    pub(super) fn common(&self, row: &[u64], column: usize) -> u64 {
        let ones = |&(position, word): &(usize, u64)| u64::from((row[position] & word).count_ones());
        match row.len() {
            1 => ones(&self.pieces[column]),
            _ => self.pieces[self.starts[column]..self.starts[column + 1]].iter().map(ones).sum(),
        }
    }
}

/// Visits the bits of some `words` from the `first` on.
#[inline(always)]
pub(super) fn for_each_bit(words: &[u64], first: usize, mut visit: impl FnMut(usize)) {
    let mut mask = u64::MAX << (first % 64);
    for (position, &word) in words.iter().enumerate().skip(first / 64) {
        let mut rest = word & std::mem::replace(&mut mask, u64::MAX);
        while rest != 0 {
            visit(64 * position + rest.trailing_zeros() as usize);
            rest &= rest - 1;
        }
    }
}
