//! Runs loops one root at a time, on sparse vectors and in degree order, for hosts with hubs.
//!
//! A row that may pass through a hub pays for all of its neighbours. So the homomorphisms of a block B are split by
//! their greatest image r, and by the set S of vertices that take it:
//!
//! ```text
//! hom(B) = Σ_r Σ_S hom(B with S at r, and the rest below r)
//! ```
//!
//! No vertex of a row then has a higher degree than its root (Chiba and Nishizeki). Where a block has a vertex that is
//! next to all others, holding just that one may be cheaper still; the compiler prices both.
//!
//! A [`block`] says what is counted. [`lowering`] turns it into statements on [`expression`]s, by their [`estimate`]s.
//! The [`interpreter`] runs a [`routine`] of those.

mod block;
mod degrees;
mod edges;
mod estimate;
mod expression;
mod interpreter;
mod lists;
mod lowering;
mod pass;
mod routine;
mod triangles;
mod vector;

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;
use itertools::Itertools;
use tc_plan::Control;

use super::id::Id;
use super::tuning::SparseTuning;
use crate::Graph;
use crate::host::Host;
pub(super) use block::Block;
use estimate::Estimator;
use expression::{Expression, Extent, Statement};
use lists::Lists;
pub(super) use pass::Pass;
use routine::Routine;
use triangles::Triangles;

/// The lists of triangles are kept only while they have at most so many entries for each slot, so memory stays linear.
const TRIANGLE_ENTRIES: f64 = 32.0;

/// How the sparse loops of one program are run.
pub(super) struct SparseLoops {
    estimator: Estimator,
    lowered: HashMap<Id, Lowered>,
}

struct Lowered {
    block: Block,
    statements: Vec<Statement>,
    work: Vec<(Option<u64>, f64)>,
}

impl SparseLoops {
    /// Loops can be added only if the host is numbered by rising degree.
    pub(super) fn new(graph: &Graph, tuning: SparseTuning) -> Self {
        Self { estimator: Estimator::new(graph, tuning), lowered: HashMap::new() }
    }

    /// Finds the statements for a node, and returns how many were new.
    pub(super) fn lower(&mut self, id: Id, block: &Block) -> usize {
        if self.lowered.contains_key(&id) {
            return 0;
        }
        let ordered = |(times, way): (usize, Block)| {
            let statement = lowering::lower(&way, true, &mut self.estimator);
            Statement { times: statement.times * times as u64, ..statement }
        };
        let statements = match block.held {
            0 => block.by_greatest_image().map(ordered).collect(),
            _ => vec![lowering::lower(block, false, &mut self.estimator)],
        };
        let work = statements.iter().flat_map(|statement| self.estimator.work(statement)).collect();
        self.lowered.entry(id).or_insert(Lowered { block: block.clone(), statements, work }).statements.len()
    }

    /// The parts of a node's work, with their seconds. Loops that run together share the parts with equal keys.
    pub(super) fn work(&self, id: Id) -> &[(Option<u64>, f64)] {
        &self.lowered[&id].work
    }

    /// The most bytes that one thread needs for these loops, besides their results.
    pub(super) fn bytes(&self, loops: &[Id]) -> f64 {
        let (expressions, whole) = (&self.estimator.expressions, self.estimator.degrees.whole());
        let statements = loops.iter().flat_map(|id| &self.lowered[id].statements);
        let used = statements.flat_map(|statement| expressions.closure(statement.operands())).unique();
        let (mut bytes, mut triangles) = (8.0 * whole.vertices, 0.0);
        for own in used {
            match expressions[own] {
                Expression::Sum(_) | Expression::Across { .. } | Expression::Held(_) => continue,
                Expression::Product { extent: Extent::Triangles(_), .. } => {
                    triangles = self.triangle_entries()
                }
                _ => {}
            }
            bytes += 4.0 * whole.vertices + 32.0 * self.estimator.most_entries(own);
        }
        bytes + 4.0 * (triangles + 2.0 * whole.slots)
    }

    /// The entries that the lists of triangles may have: several times those that are expected.
    fn triangle_entries(&self) -> f64 {
        let degrees = &self.estimator.degrees;
        degrees.whole().slots * (1.0 + 1.5 * degrees.triangles[0]).min(TRIANGLE_ENTRIES)
    }

    fn routine(&self, loops: &[Id]) -> Routine {
        let mut routine = Routine::default();
        for Lowered { block, statements, .. } in loops.iter().map(|id| &self.lowered[id]) {
            routine.add(block.target.len(), statements, &self.estimator.expressions);
        }
        routine
    }
}

/// A host in degree order, with what all passes over it share.
pub(super) struct OrderedHost {
    host: Arc<Host>,
    lists: Lists,
    triangle_entries: usize,
    triangles: OnceLock<Option<Triangles>>,
}

impl OrderedHost {
    pub(super) fn new(host: Arc<Host>, loops: &SparseLoops) -> Self {
        let (lists, triangle_entries) = (Lists::new(&host.graph), loops.triangle_entries() as usize);
        Self { host, lists, triangle_entries, triangles: OnceLock::new() }
    }

    fn triangles(&self, control: &Control) -> Option<&Triangles> {
        let list = || Triangles::new(&self.host.graph, &self.lists, self.triangle_entries, control);
        self.triangles.get_or_init(list).as_ref()
    }
}
