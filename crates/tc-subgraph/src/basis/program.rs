//! The expression graph. Equal nodes are one node, and each comes after those that it uses.
//!
//! A node's meaning depends on the *scope* that it is evaluated in. At the top it is a table on the host's
//! vertices or slots. Inside a [`Loop`], one pattern vertex is held at a host vertex, the *root*, and a node is
//! a table on vertices for each root: a row of a table on pairs. Loops nest. A nested loop sees only the ball
//! around the outer root.

use std::ops::Index;

use hashbrown::HashMap;
use itertools::Itertools;
use tc_plan::Planner;

use super::dense_triangles;
pub(super) use super::id::Id;
use super::sparse::{Block, SparseLoops};
use crate::Graph;

/// A table on slots, and the same table read from the other end. These always belong to the top scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Arcs {
    pub(super) forward: Id,
    pub(super) backward: Id,
}

impl Arcs {
    pub(super) fn reversed(self) -> Self {
        Self { forward: self.backward, backward: self.forward }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// 1 at every vertex.
    Ones,
    /// 1 at this vertex, if any, and 0 elsewhere.
    Pinned(Option<u32>),
    /// 1 in each slot that has an outgoing arc.
    Outgoing,
    /// 1 at the vertices whose label has this number.
    Labelled(u8),
    /// In each slot, the weight of its outgoing arc, or 1 if that has a label: whichever has this number.
    OnArcs(u8),
    /// In each slot, the ways to extend its edge to an ordered clique of this size.
    Cliques(usize),
    /// The number of ordered cliques of this size, or their sum under a symmetric table of weights. It is only ever a whole sum.
    AllCliques(usize, Option<Id>),
    Transposed(Id),
    /// A table on vertices, repeated in each of their slots.
    AtTail(Id),
    /// The entrywise product.
    Hadamard(Vec<Id>),
    /// At v, the sum over its neighbours u of `arcs`(v, u) · `input`(u). No table stands for ones.
    Product {
        arcs: Option<Arcs>,
        input: Id,
    },
    /// In a loop: at each neighbour of the root, the table's entry for the slot that leads there.
    Seed(Option<Id>),
    /// In a loop: a table of the enclosing scope.
    Import(Id),
    Loop(Loop),
    /// A loop on sparse vectors. It belongs to the top scope.
    Sparse(Block),
}

/// Holds each vertex as the root in turn, and collects the product of `factors`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Loop {
    pub(super) output: Output,
    pub(super) factors: Vec<Id>,
    /// The nodes of the enclosing scope that it imports, each with the distance up to which it is read.
    pub(super) imports: Vec<(Id, u8)>,
    /// The tables on slots that it uses, at any depth.
    pub(super) tables: Vec<Id>,
    pub(super) window: Window,
    /// How far from the enclosing root its output lies.
    pub(super) distance: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Output {
    /// At the root, the sum over all vertices.
    AtRoot,
    /// In the root's slots, the values at its neighbours.
    OnSlots,
    /// At each vertex, the sum over all roots, each weighed by these imports.
    Spread(Vec<Id>),
}

/// The entries of its table that a loop adds to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Yield {
    ByRoot,
    BySlotOfRoot,
    Whole,
}

/// How far from the enclosing root a loop's vertices lie, and how far its roots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Window {
    pub(super) radius: u8,
    pub(super) roots: u8,
    /// Whether it needs the edges between two vertices that are both at the full radius. In a ball of radius 2, those
    /// are nearly all.
    pub(super) has_rim: bool,
}

/// The kinds of loop that a program has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Loops {
    Batched,
    Sparse,
    /// Batched ones, but sparse ones where those are cheaper than nesting.
    Mixed,
    /// Whichever is cheaper, block by block.
    Either,
}

/// No bound on a distance.
pub(super) const FAR: u8 = u8::MAX;

/// The vertices within two distances: of the root, and of the enclosing root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Reach {
    pub(super) inner: u8,
    pub(super) outer: u8,
}

impl Reach {
    pub(super) const ALL: Self = Self { inner: FAR, outer: FAR };

    pub(super) fn meet(self, other: Self) -> Self {
        Self { inner: self.inner.min(other.inner), outer: self.outer.min(other.outer) }
    }

    pub(super) fn join(self, other: Self) -> Self {
        Self { inner: self.inner.max(other.inner), outer: self.outer.max(other.outer) }
    }

    fn grown(self) -> Self {
        Self { inner: self.inner.saturating_add(1), outer: self.outer.saturating_add(1) }
    }
}

pub(super) struct Program {
    /// Each node with its support: outside that it is zero.
    nodes: Vec<(Node, Reach)>,
    ids: HashMap<Node, Id>,
    pub(super) loops: Loops,
    pub(super) sparse: SparseLoops,
    /// Whether triangles are counted by a matrix product.
    pub(super) is_dense: bool,
    /// Whether a batched loop of the top scope takes one root for each class of the host's twins.
    pub(super) folds_twins: bool,
    /// Whether a unit takes the roots of low degree in runs.
    pub(super) deals_runs: bool,
}

impl Index<Id> for Program {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize].0
    }
}

impl Program {
    /// An empty program, as the planner's revision of the engine has it. Its tables `are_invariant` if no automorphism of the host's
    /// plain graph changes them.
    pub(super) fn new(loops: Loops, graph: &Graph, are_invariant: bool, planner: &Planner) -> Self {
        Self {
            nodes: Vec::new(),
            ids: HashMap::new(),
            loops,
            sparse: SparseLoops::new(graph, planner.tuning()),
            is_dense: planner.revision() > 1 && dense_triangles::is_dense(graph),
            folds_twins: planner.revision() > 2 && are_invariant,
            deals_runs: planner.revision() > 2,
        }
    }

    pub(super) fn is_sparse(&self, id: Id) -> bool {
        matches!(self[id], Node::Sparse(_))
    }

    /// The node, and the number of statements that had to be found for it.
    pub(super) fn add_sparse(&mut self, block: Block) -> (Id, usize) {
        let id = self.add(Node::Sparse(block.clone()));
        (id, self.sparse.lower(id, &block))
    }

    pub(super) fn find(&self, node: &Node) -> Option<Id> {
        self.ids.get(node).copied()
    }

    pub(super) fn add(&mut self, node: Node) -> Id {
        if let Some(id) = self.find(&node) {
            return id;
        }
        let support = match &node {
            Node::Hadamard(factors) => self.common_support(factors),
            Node::Product { input, .. } => self.support(*input).grown(),
            Node::Seed(_) => Reach { inner: 1, outer: FAR },
            Node::Import(source) => Reach { inner: FAR, outer: self.support(*source).inner },
            Node::Loop(nested) => Reach { inner: nested.distance, outer: FAR },
            _ => Reach::ALL,
        };
        let id = Id(self.nodes.len() as u32);
        self.nodes.push((node.clone(), support));
        self.ids.insert(node, id);
        id
    }

    /// The product of tables of one kind; of tables on vertices if there are none.
    pub(super) fn hadamard(&mut self, mut factors: Vec<Id>) -> Id {
        factors.sort_unstable();
        match factors[..] {
            [] => self.add(Node::Ones),
            [only] => only,
            _ => self.add(Node::Hadamard(factors)),
        }
    }

    pub(super) fn arcs(&mut self, forward: Id) -> Arcs {
        Arcs { forward, backward: self.add(Node::Transposed(forward)) }
    }

    pub(super) fn support(&self, id: Id) -> Reach {
        self.nodes[id.0 as usize].1
    }

    pub(super) fn common_support(&self, factors: &[Id]) -> Reach {
        factors.iter().fold(Reach::ALL, |reach, &factor| reach.meet(self.support(factor)))
    }

    /// Where a node in a loop is computed, if it is read within `need`.
    pub(super) fn extent(&self, id: Id, need: Reach) -> Reach {
        if matches!(self[id], Node::Loop(_)) { self.support(id) } else { need.meet(self.support(id)) }
    }

    /// The nodes of its own scope that a node in a loop reads, and where, to be computed within `extent`.
    pub(super) fn demands(&self, id: Id, extent: Reach) -> Vec<(Id, Reach)> {
        match &self[id] {
            Node::Hadamard(factors) => factors.iter().map(|&factor| (factor, extent)).collect(),
            Node::Product { input, .. } => vec![(*input, extent.grown())],
            Node::Loop(nested) => {
                nested.imports.iter().map(|&(source, inner)| (source, Reach { inner, outer: FAR })).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Where a loop reads its factors.
    pub(super) fn collected(&self, body: &Loop) -> Reach {
        let outer = if matches!(body.output, Output::Spread(_)) { body.distance } else { FAR };
        self.common_support(&body.factors).meet(Reach { inner: FAR, outer })
    }

    /// The nodes that a node of the top scope reads.
    pub(super) fn sources(&self, id: Id) -> Vec<Id> {
        match &self[id] {
            Node::Transposed(source) | Node::AtTail(source) | Node::AllCliques(_, Some(source)) => {
                vec![*source]
            }
            Node::Hadamard(factors) => factors.clone(),
            Node::Product { arcs, input } => arcs.iter().map(|arcs| arcs.forward).chain([*input]).collect(),
            Node::Loop(body) => body
                .imports
                .iter()
                .map(|&(source, _)| source)
                .chain(body.tables.iter().copied())
                .collect_vec(),
            Node::Sparse(block) => block.sources(),
            _ => Vec::new(),
        }
    }

    /// Whether a node of the top scope is a table on slots.
    pub(super) fn is_on_slots(&self, id: Id) -> bool {
        match &self[id] {
            Node::Outgoing | Node::OnArcs(_) | Node::Cliques(_) | Node::Transposed(_) | Node::AtTail(_) => {
                true
            }
            Node::Hadamard(factors) => self.is_on_slots(factors[0]),
            Node::Loop(body) => body.output == Output::OnSlots,
            Node::Sparse(block) => block.target.len() == 2,
            _ => false,
        }
    }

    /// What a node of the top scope gets from some roots, if it is a loop of either kind.
    pub(super) fn yields(&self, id: Id) -> Option<Yield> {
        Some(match &self[id] {
            Node::Loop(Loop { output: Output::AtRoot, .. }) => Yield::ByRoot,
            Node::Loop(Loop { output: Output::OnSlots, .. }) => Yield::BySlotOfRoot,
            Node::Sparse(block) if block.target.is_empty() => Yield::ByRoot,
            Node::Loop(_) | Node::Sparse(_) => Yield::Whole,
            _ => return None,
        })
    }

    pub(super) fn is_loop(&self, id: Id) -> bool {
        self.yields(id).is_some()
    }

    pub(super) fn as_loop(&self, id: Id) -> Option<&Loop> {
        match &self[id] {
            Node::Loop(body) => Some(body),
            _ => None,
        }
    }
}
