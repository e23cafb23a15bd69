//! From the quotients of a path to one [`Program`].
//!
//! A quotient's row is found from its last vertex backwards. Whatever hangs on one vertex becomes a diagonal matrix, and whatever
//! hangs on one edge a matrix on the host's arcs. Branches that meet multiply entry by entry. That is all that a path of up to 7
//! vertices needs. Where it is not enough, a further vertex is held.

use std::cmp::Reverse;

use itertools::Itertools;
use tc_graph::pattern::{Adjacency, Mask, bit, members};
use tc_plan::{Error, Planner};

use super::Tuning;
use super::program::{Builder, Matrix, Node, Operation, Program, Row};
use super::steps::Steps;

/// The most partitions that are compiled. A plain path on 10 vertices has 17,007.
const MAX_PARTITIONS: usize = 20_000;

/// The partitions of a path's positions into sets that could share an image, each by its sets' least members. The two ends are
/// kept apart.
fn partitions(steps: &Steps) -> Result<Vec<Vec<Mask>>, Error> {
    let mut partitions = vec![Vec::new()];
    for (position, &rivals) in steps.rivals.iter().enumerate() {
        let extended = |sets: &Vec<Mask>| {
            let with = |set: usize| {
                let mut sets = sets.clone();
                sets.resize(sets.len().max(set + 1), 0);
                sets[set] |= bit(position);
                sets
            };
            sets.iter().positions(|set| set & !rivals == 0).chain([sets.len()]).map(with).collect_vec()
        };
        partitions = partitions.iter().flat_map(extended).take(MAX_PARTITIONS + 1).collect();
        if partitions.len() > MAX_PARTITIONS {
            return Err(Error::Limit {
                what: "the number of a path's quotients",
                limit: MAX_PARTITIONS as u64,
            });
        }
    }
    Ok(partitions)
}

/// The program for so many `times` the paths.
pub(super) fn compile(steps: &Steps, times: i64, planner: &Planner) -> Result<Program, Error> {
    let (partitions, mut builder, mut terms) = (partitions(steps)?, Builder::default(), Vec::new());
    let effort = planner.tuning::<Tuning>().compile * steps.rivals.len().pow(3) as f64;
    planner.foresee(effort * partitions.len() as f64)?;
    for sets in &partitions {
        planner.spend(effort)?;
        // A set of b positions brings Bell(b) partitions with it, so their limit keeps (b − 1)! small.
        let moebius: i64 = sets.iter().flat_map(|set| 1..i64::from(set.count_ones())).map(|i| -i).product();
        terms.push((Quotient::new(steps, sets, &mut builder).between_ends(), times * moebius));
    }
    Ok(builder.finish(terms))
}

/// A quotient, whose first vertex is the path's start.
struct Quotient<'b> {
    adjacency: Adjacency,
    /// Each edge from both its ends, with its table. Sorted.
    arcs: Vec<(usize, usize, usize)>,
    last: usize,
    builder: &'b mut Builder,
}

impl<'b> Quotient<'b> {
    fn new(steps: &Steps, sets: &[Mask], builder: &'b mut Builder) -> Self {
        let vertex = |position: usize| sets.iter().take_while(|&set| set & bit(position) == 0).count();
        let (mut neighbours, mut arcs) = (vec![0; sets.len()], Vec::new());
        for (position, &[forward, backward]) in steps.edges.iter().enumerate() {
            let [u, v] = [position, position + 1].map(vertex);
            arcs.extend([(u, v, forward), (v, u, backward)]);
        }
        arcs.iter().for_each(|&(u, v, _)| neighbours[u] |= bit(v));
        arcs.sort_unstable();
        if !steps.is_weighted {
            arcs.dedup();
        }
        Self { adjacency: Adjacency(neighbours), arcs, last: vertex(steps.edges.len()), builder }
    }

    /// The homomorphisms by the image of the last vertex, with the first held.
    fn between_ends(&mut self) -> Row {
        let inner = (1..self.adjacency.0.len()).filter(|&v| v != self.last).map(bit).sum();
        let (between, at_start) = self.split(inner, self.last);
        let row = self.row(&[0], between, self.last);
        let diagonals = self.diagonals(0, at_start);
        diagonals.into_iter().fold(row, |row, diagonal| self.builder.apply_first(row, diagonal))
    }

    fn touches(&self, part: Mask, vertices: &[usize]) -> bool {
        vertices.iter().any(|&v| self.adjacency.0[v] & part != 0)
    }

    /// The components of `free` that touch `v`, and the others.
    fn split(&self, free: Mask, v: usize) -> (Mask, Mask) {
        let near = self.adjacency.components(free).filter(|&part| self.touches(part, &[v])).sum();
        (near, free & !near)
    }

    fn tables(&self, u: usize, v: usize) -> Vec<usize> {
        self.arcs.iter().filter(|arc| (arc.0, arc.1) == (u, v)).map(|arc| arc.2).collect()
    }

    /// The ways to place the `free` vertices, by the image of `v`. Each of their components touches `v`.
    fn row(&mut self, held: &[usize], free: Mask, v: usize) -> Row {
        self.row_without(0, held, free, v)
    }

    /// [`Self::row`] without the edges between `v` and the first `skipped` of the held vertices.
    fn row_without(&mut self, skipped: usize, held: &[usize], free: Mask, v: usize) -> Row {
        let (mut branches, mut hanging) = (Vec::new(), 0);
        for (number, &u) in held.iter().enumerate().skip(skipped) {
            for table in self.tables(u, v) {
                let start = self.builder.row(Node::Held(number));
                branches.push(self.builder.apply(start, Operation::Times(Matrix::Arcs(table))));
            }
        }
        for part in self.adjacency.components(free).collect_vec() {
            match self.touches(part, held) {
                true => branches.push(self.branch(held, part, v)),
                false => hanging |= part,
            }
        }
        // A quotient is connected, so there is a branch.
        branches.sort_unstable_by_key(|&row| Reverse(row));
        let operations =
            branches[1..].iter().map(|&row| Operation::Entrywise(row)).chain(self.diagonals(v, hanging));
        operations.fold(branches[0], |row, operation| self.builder.apply(row, operation))
    }

    /// The row for a connected `part` that touches both `v` and a held vertex.
    fn branch(&mut self, held: &[usize], part: Mask, v: usize) -> Row {
        // A vertex of the part, with what lies on the side of v and what lies behind it.
        let cuts = members(part).map(|u| (u, self.split(part & !bit(u), v)));
        let cuts = cuts.filter(|&(u, (_, behind))| self.touches(behind | bit(u), held));
        let is_last_step = |u: usize, ahead: Mask| self.touches(bit(u), &[v]) && !self.touches(ahead, held);
        let merit = |&(u, (ahead, behind)): &(usize, (Mask, Mask))| {
            (is_last_step(u, ahead), self.adjacency.0[u].count_ones(), behind.count_ones())
        };
        let (u, (ahead, behind)) =
            cuts.max_by_key(merit).expect("some vertex of the part touches a held one");
        let operation = match self.tables(u, v)[..] {
            _ if !is_last_step(u, ahead) => {
                Operation::Hold(self.row_without(held.len(), &[held, &[u]].concat(), ahead, v))
            }
            [only] if ahead == 0 => Operation::Times(Matrix::Arcs(only)),
            ref tables => {
                Operation::Times(Matrix::OnArcs { row: self.row(&[u], ahead, v), within: tables[0] })
            }
        };
        let before = self.row(held, behind, u);
        self.builder.apply(before, operation)
    }

    /// A factor for each component of what is `hanging` on `v` alone.
    fn diagonals(&mut self, v: usize, hanging: Mask) -> Vec<Operation> {
        let parts = self.adjacency.components(hanging).collect_vec();
        let diagonal = |part: Mask| {
            let end = self.meeting_point(v, part);
            Operation::Times(Matrix::Diagonal(self.row(&[v], part & !bit(end), end)))
        };
        parts.into_iter().map(diagonal).sorted().collect()
    }

    /// Where the rows from `v` through a `part` stay shortest: at the farthest vertex where two branches meet, or else next to `v`.
    fn meeting_point(&self, v: usize, part: Mask) -> usize {
        let is_meeting = |&u: &usize| {
            let others = self.adjacency.components(part & !bit(u));
            others.chain([bit(u)]).filter(|&other| self.touches(other, &[v])).count() > 1
        };
        let by_distance =
            self.adjacency.layers(self.adjacency.0[v] & part, part).flat_map(members).collect_vec();
        by_distance.iter().copied().rfind(is_meeting).unwrap_or(by_distance[0])
    }
}
