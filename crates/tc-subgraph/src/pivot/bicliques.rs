//! The bicliques with a vertices on one side and b on the other, whose first vertex on the a side is the root.
//!
//! ```text
//! Σ_A C(common neighbours of A, b)      over the sets A of a vertices
//! ```
//!
//! counts each once, or twice if a = b. It holds in any host, as no vertex is its own neighbour. A is grown one vertex
//! at a time. A candidate that is adjacent to all common neighbours so far takes none away, and so becomes a pivot.

use tc_plan::Error;

use super::bits::{self, BitRows, Candidate};
use super::counters::{Binomials, Counter};
use super::course::{Course, GUESSES, Search};
use crate::{Breakdown, Graph};

/// A complete bipartite pattern.
#[derive(Clone, Copy)]
pub(super) struct Sides {
    /// The number of vertices on each, the smaller first.
    pub(super) sizes: [usize; 2],
    /// The column that each is counted in, and the number of columns.
    pub(super) roles: [usize; 2],
    pub(super) columns: usize,
}

pub(super) struct Bicliques<'a> {
    /// Its vertices are by rising degree, so that a root's neighbours are few.
    graph: &'a Graph,
    breakdown: Breakdown,
    sides: Sides,
    root: u32,
    /// The later vertices that share b neighbours with the root, and then the root. Each has a row for those.
    vertices: Vec<u32>,
    rows: BitRows,
    /// For each host vertex, zero between roots.
    marks: Vec<u32>,
    held: Vec<u32>,
    pivots: Vec<u32>,
    /// The candidates of the nodes on the way down.
    candidates: Vec<Candidate>,
    /// For a total: the sets A, by their number of common neighbours.
    by_common: Vec<Counter>,
    cells: Vec<Counter>,
    binomials: Binomials,
}

impl<'a> Bicliques<'a> {
    pub(super) fn new(graph: &'a Graph, breakdown: Breakdown, sides: Sides, cells: usize) -> Self {
        let (root, vertices, rows, held, pivots, candidates, by_common, binomials) = Default::default();
        let (marks, cells) = (vec![0; graph.vertex_count()], vec![Counter::default(); cells]);
        Self {
            graph,
            breakdown,
            sides,
            root,
            vertices,
            rows,
            marks,
            held,
            pivots,
            candidates,
            by_common,
            cells,
            binomials,
        }
    }

    pub(super) fn finish(mut self) -> Vec<Counter> {
        for (common, sets) in self.by_common.iter().enumerate().filter(|(_, sets)| !sets.is_zero()) {
            self.cells[0].add(&self.binomials.choose(common, self.sides.sizes[1], 0).times(sets));
        }
        self.cells
    }

    /// `sets` starts with the node's `common` neighbours, and has room for those of the nodes below. Its candidates are
    /// the last ones from `start` on.
    fn descend(
        &mut self,
        sets: &mut [u64],
        common: u32,
        start: usize,
        course: &mut Course,
    ) -> Result<(), Error> {
        let ((set, below), [a, b]) = (sets.split_at_mut(self.rows.words), self.sides.sizes);
        let (pivots, mut end) = (self.pivots.len(), start);
        course.visit((self.candidates.len() - start) * set.len())?;
        bits::count_neighbours(&self.rows, set, &mut self.candidates[start..]);
        for position in start..self.candidates.len() {
            let own = self.candidates[position];
            self.pivots.extend((own.degree == common).then_some(own.vertex));
            self.candidates[end] = own;
            end += usize::from(own.degree < common && own.degree as usize >= b);
        }
        self.candidates.truncate(end);
        self.count(set, common as usize, course);
        if self.held.len() + 1 == a && self.breakdown == Breakdown::Total {
            if course.counts(self.held.len(), (end - start) / 4) {
                self.candidates[start..]
                    .iter()
                    .for_each(|own| self.by_common[own.degree as usize].add(&1.into()));
            }
        } else if self.held.len() + self.pivots.len() + end - start >= a {
            // The rarest come first, so that the children with many candidates have few common neighbours.
            self.candidates[start..].sort_unstable_by_key(|own| (own.degree, own.vertex));
            let missing = a.saturating_sub(self.held.len() + 1);
            let chosen = course.choose(&self.candidates[start..], |position, degree| {
                subtree_sizes(end - start - position - 1, missing, degree + 1.0 - b as f64)
            });
            for position in start..end {
                let Candidate { vertex, degree } = self.candidates[position];
                if chosen.is_none_or(|chosen| chosen == vertex) && course.takes(self.held.len() + 1) {
                    bits::intersect(&mut below[..set.len()], set, self.rows.row(vertex));
                    self.held.push(vertex);
                    self.candidates
                        .extend_from_within(if self.held.len() < a { position + 1 } else { end }..end);
                    self.descend(below, degree, end, course)?;
                    self.held.pop();
                }
            }
        }
        self.candidates.truncate(start);
        self.pivots.truncate(pivots);
        Ok(())
    }

    /// Notes the bicliques whose a side is the held vertices and some pivots.
    fn count(&mut self, set: &[u64], common: usize, course: &mut Course) {
        let Sides { sizes: [a, b], roles, columns } = self.sides;
        let (held, pivots) = (self.held.len(), if self.held.len() < a { &self.pivots[..] } else { &[] });
        let cells = match self.breakdown {
            Breakdown::Total => 1,
            Breakdown::PerEdge => 4 * (held + pivots.len()) * common,
            _ => held + pivots.len() + common,
        };
        if held + pivots.len() < a || !course.counts(held, cells) {
            return;
        }
        // The choices for each side, in all and with one particular vertex.
        let first = [0, 1].map(|given| self.binomials.choose(pivots.len(), a - held, given));
        if self.breakdown == Breakdown::Total {
            return self.by_common[common].add(&first[0]);
        }
        let second = [0, 1].map(|given| self.binomials.choose(common, b, given));
        let others =
            || bits::members(set).map(|position| self.graph.neighbours(self.root)[position as usize]);
        for (members, ways) in [&self.held[..], pivots].into_iter().zip(&first) {
            let members = members.iter().map(|&position| self.vertices[position as usize]);
            if self.breakdown == Breakdown::PerEdge {
                let (ways, slots) =
                    (ways.times(&second[1]), members.flat_map(|u| others().map(move |v| (u, v))));
                slots.filter_map(|(u, v)| self.graph.slot(u, v)).for_each(|slot| self.cells[slot].add(&ways));
            } else {
                let ways = ways.times(&second[0]);
                members.for_each(|vertex| self.cells[vertex as usize * columns + roles[0]].add(&ways));
            }
        }
        if self.breakdown != Breakdown::PerEdge {
            let ways = first[0].times(&second[1]);
            others().for_each(|vertex| self.cells[vertex as usize * columns + roles[1]].add(&ways));
        }
    }
}

/// Guesses for a child with so many `later` candidates, of which it needs `missing` more, and with `spare` − 1 common
/// neighbours to lose. Those neighbours limit the subtree in a sparse host, and the candidates do near a clique.
fn subtree_sizes(later: usize, missing: usize, spare: f64) -> [f64; GUESSES] {
    let choices =
        |most: usize| (0..most.min(later / 2)).map(|j| (later - j) as f64 / (j + 1) as f64).product::<f64>();
    [spare.powi(3), choices(missing), choices(missing.div_ceil(3)) * spare.powi(3)]
        .map(|size| size.min(1e200))
}

impl Search for Bicliques<'_> {
    fn open(&mut self, root: u32) -> usize {
        let (graph, [a, b]) = (self.graph, self.sides.sizes);
        let neighbours = graph.neighbours(root);
        let later = |&v: &u32| {
            let all = if a > 1 && neighbours.len() >= b { graph.neighbours(v) } else { &[] };
            &all[all.partition_point(|&w| w <= root)..]
        };
        // The marks first count each vertex's common neighbours with the root, and then give its row, from 1.
        self.vertices.clear();
        for &w in neighbours.iter().flat_map(later) {
            self.marks[w as usize] += 1;
            self.vertices.extend((self.marks[w as usize] as usize == b).then_some(w));
        }
        neighbours.iter().flat_map(later).for_each(|&w| self.marks[w as usize] = 0);
        self.vertices.iter().zip(1..).for_each(|(&w, row)| self.marks[w as usize] = row);
        self.rows.reset(self.vertices.len(), neighbours.len());
        for (column, later) in neighbours.iter().map(later).enumerate() {
            let rows = later.iter().filter_map(|&w| self.marks[w as usize].checked_sub(1));
            rows.for_each(|row| self.rows.set(row as usize, column));
        }
        self.vertices.iter().for_each(|&w| self.marks[w as usize] = 0);
        self.vertices.push(root);
        self.root = root;
        3 * neighbours.iter().map(|v| later(v).len() + 4).sum::<usize>()
    }

    fn walk(&mut self, course: &mut Course) -> Result<(), Error> {
        let (degree, others) = (self.graph.degree(self.root), self.vertices.len() as u32 - 1);
        if self.breakdown == Breakdown::Total && self.by_common.len() <= degree {
            self.by_common.resize(degree + 1, Counter::default());
        }
        let mut sets = vec![0; (self.sides.sizes[0] + 1) * self.rows.words];
        bits::fill(&mut sets[..self.rows.words], degree);
        self.held.clear();
        self.held.push(others);
        self.candidates.extend((0..others).map(|vertex| Candidate { vertex, degree: 0 }));
        self.descend(&mut sets, degree as u32, 0, course)
    }
}
