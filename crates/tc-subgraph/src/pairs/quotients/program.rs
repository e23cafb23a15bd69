//! Expressions for *rows*: functions of a host vertex, given the images of some held vertices. Equal ones are one node.
//!
//! With A for the host's arcs and D for its degrees, the paths on four vertices from s to any other vertex are
//! s A³ − s D A − s A D + s A. Terms that end alike share that operation, so they become (s A² − s D + s) A − s A D.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use itertools::Itertools;
use num_integer::Integer;

/// A node's number. It is greater than those of the nodes that it reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Row(usize);

/// A matrix on the host's vertices, with no more entries than the host has arcs or vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Matrix {
    /// One of the path's [tables](super::steps::Steps::tables).
    Arcs(usize),
    /// For each vertex, this row when it is the one held. Its entries lie `within` those of a table.
    OnArcs { row: Row, within: usize },
    /// For each vertex, the sum of this row when it is the one held.
    Diagonal(Row),
}

impl Matrix {
    /// The row that it is computed from.
    pub(super) fn source(self) -> Option<Row> {
        match self {
            Self::Arcs(_) => None,
            Self::OnArcs { row, .. } | Self::Diagonal(row) => Some(row),
        }
    }
}

/// A linear map from rows to rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Operation {
    Times(Matrix),
    /// The product with another row, entry by entry.
    Entrywise(Row),
    /// The sum over the vertices x of the entry at x, times this row with x held as well.
    Hold(Row),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// 1 at the image of the held vertex with this number, and 0 elsewhere.
    Held(usize),
    Sum(Vec<(Row, i64)>),
    Apply(Row, Operation),
}

#[derive(Default)]
pub(super) struct Builder {
    nodes: Vec<Node>,
    rows: HashMap<Node, Row>,
}

impl Builder {
    pub(super) fn row(&mut self, node: Node) -> Row {
        *self.rows.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            Row(self.nodes.len() - 1)
        })
    }

    pub(super) fn apply(&mut self, row: Row, operation: Operation) -> Row {
        self.row(Node::Apply(row, operation))
    }

    /// The `row`, with an `operation` before all its others.
    pub(super) fn apply_first(&mut self, row: Row, operation: Operation) -> Row {
        match self.nodes[row.0] {
            Node::Apply(operand, last) => {
                let operand = self.apply_first(operand, operation);
                self.apply(operand, last)
            }
            _ => self.apply(row, operation),
        }
    }

    /// The sum of the `terms` by Horner's rule, as a row and a factor.
    fn sum(&mut self, terms: impl IntoIterator<Item = (Row, i64)>) -> (Row, i64) {
        let (mut merged, mut by_operation) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
        terms.into_iter().for_each(|(row, coefficient)| *merged.entry(row).or_insert(0) += coefficient);
        let mut terms = Vec::new();
        for (row, coefficient) in merged.into_iter().filter(|&(_, coefficient)| coefficient != 0) {
            match self.nodes[row.0] {
                Node::Apply(operand, last) => {
                    by_operation.entry(last).or_default().push((operand, coefficient))
                }
                _ => terms.push((row, coefficient)),
            }
        }
        for (last, operands) in by_operation {
            let (operand, factor) = self.sum(operands);
            terms.push((self.apply(operand, last), factor));
        }
        terms.sort_unstable();
        match terms[..] {
            [] => (self.row(Node::Sum(terms)), 1),
            [only] => only,
            [(_, first), ..] => {
                // Without their common factor, sums that are multiples of each other are one node.
                let factor = first.signum() * terms.iter().fold(0, |common, term| term.1.gcd(&common));
                terms.iter_mut().for_each(|term| term.1 /= factor);
                (self.row(Node::Sum(terms)), factor)
            }
        }
    }

    /// The program for the sum of these `terms`.
    pub(super) fn finish(mut self, terms: Vec<(Row, i64)>) -> Program {
        let sum = self.sum(terms);
        let answer = self.row(Node::Sum(vec![sum]));
        let (nodes, mut matrices) = (self.nodes, Vec::new());
        let mut readers = vec![0; nodes.len()];
        readers[answer.0] = 1;
        for (own, node) in nodes.iter().enumerate().rev() {
            let read = match *node {
                _ if readers[own] == 0 => continue,
                Node::Held(_) => continue,
                Node::Sum(ref terms) => terms.iter().map(|&(row, _)| row).collect(),
                Node::Apply(row, Operation::Entrywise(other) | Operation::Hold(other)) => vec![row, other],
                Node::Apply(row, Operation::Times(matrix)) => {
                    matrices.extend(matrix.source().map(|source| (source, matrix)));
                    [row].into_iter().chain(matrix.source()).collect()
                }
            };
            read.into_iter().for_each(|row| readers[row.0] += 1);
        }
        Program { nodes, readers, matrices: matrices.into_iter().sorted().dedup().collect(), answer }
    }
}

pub(super) struct Program {
    nodes: Vec<Node>,
    readers: Vec<u32>,
    /// Those that have to be computed, each with its source and after all that it reads.
    pub(super) matrices: Vec<(Row, Matrix)>,
    pub(super) answer: Row,
}

impl Program {
    pub(super) fn node(&self, row: Row) -> &Node {
        &self.nodes[row.0]
    }

    /// Whether a row is read more than once, and so is worth keeping.
    pub(super) fn is_shared(&self, row: Row) -> bool {
        self.readers[row.0] > 1
    }
}
