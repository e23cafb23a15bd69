//! How many entries each expression has, and how long it takes.

use std::array::from_fn;

use itertools::Itertools;

use super::degrees::{Degrees, STRATA, View};
use super::expression::{Addend, Expression, Expressions, Extent, Level, Ref, Statement};
use crate::Graph;
use crate::basis::tuning::SparseTuning;

type ByStratum = [f64; STRATA];

/// One evaluation of an expression.
struct Estimate {
    entries: ByStratum,
    seconds: ByStratum,
    /// Whether its vertices are all below the root.
    is_below_root: bool,
}

/// Expressions with their estimates.
pub(super) struct Estimator {
    pub(super) expressions: Expressions,
    pub(super) degrees: Degrees,
    estimates: Vec<Estimate>,
    tuning: SparseTuning,
}

impl Estimator {
    pub(super) fn new(graph: &Graph, mut tuning: SparseTuning) -> Self {
        let bytes = 4.0 * (graph.ends().len() + 4 * graph.vertex_count()) as f64;
        let misses = 1.0 + libm::log1p(bytes / tuning.cache_bytes);
        (tuning.list, tuning.pushed) = (tuning.list * misses, tuning.pushed * misses);
        Self {
            expressions: Expressions::default(),
            degrees: Degrees::of(graph),
            estimates: Vec::new(),
            tuning,
        }
    }

    pub(super) fn add(&mut self, expression: Expression) -> Ref {
        let own = self.expressions.add(expression);
        if own.0 == self.estimates.len() {
            let is_below_root = self.is_below_root(&self.expressions[own]);
            let both: [_; STRATA] = from_fn(|s| self.evaluation(own, s, self.view(s, is_below_root)));
            let seconds = both.map(|(_, seconds)| self.tuning.step + seconds);
            self.estimates.push(Estimate { entries: both.map(|both| both.0), seconds, is_below_root });
        }
        own
    }

    /// The parts of a statement's work, and their seconds. Statements that run together share the parts with equal keys.
    pub(super) fn work(&self, statement: &Statement) -> impl Iterator<Item = (Option<u64>, f64)> {
        let nest = &statement.nest;
        let part = move |own: Ref| {
            let path = &nest[..self.expressions.level(own)];
            let key = path
                .iter()
                .fold(own.0 as u64, |key, held| key.wrapping_mul(0x9e37_79b9_7f4b) + held.0 as u64);
            (Some(key), self.in_all(path, self.estimates[own.0].seconds))
        };
        let adding = from_fn(|s| match statement.addend {
            Addend::One => 0.0,
            Addend::Vector(vector) => self.tuning.pushed * self.estimates[vector.0].entries[s],
            Addend::Slots([tail, head]) => 2.0 * self.between(tail, head, s),
        });
        let own = self.in_all(nest, adding.map(|seconds| seconds + self.tuning.step));
        self.expressions.closure(statement.operands()).into_iter().map(part).chain([(None, own)])
    }

    /// The seconds for an expression and all that it needs, inside a `nest` of loops.
    pub(super) fn seconds(&self, own: Ref, nest: &[Ref]) -> f64 {
        let seconds =
            |own: Ref| self.in_all(&nest[..self.expressions.level(own)], self.estimates[own.0].seconds);
        self.expressions.closure([own]).into_iter().map(seconds).sum()
    }

    /// The entries of a vector, for the roots that give it the most.
    pub(super) fn most_entries(&self, own: Ref) -> f64 {
        self.estimates[own.0].entries.into_iter().fold(0.0, f64::max)
    }

    /// The sum of `each` over all roots and all turns of a `nest` of loops.
    fn in_all(&self, nest: &[Ref], each: ByStratum) -> f64 {
        let turns = |s: usize| nest.iter().map(|held| self.estimates[held.0].entries[s]).product::<f64>();
        (0..STRATA).map(|s| self.degrees.strata[s].roots * turns(s) * each[s]).sum()
    }

    fn is_below_root(&self, expression: &Expression) -> bool {
        let of = |operand: &Ref| self.estimates[operand.0].is_below_root;
        match expression {
            Expression::Neighbours(neighbours) => neighbours.below == Some(0),
            Expression::Hadamard { vectors, .. } => vectors.iter().any(of),
            Expression::Product { extent: Extent::Mask(mask) | Extent::Triangles(mask), .. } => of(mask),
            Expression::Product { extent, .. } => *extent == Extent::BelowRoot,
            Expression::Held(_) | Expression::Sum(_) | Expression::Across { .. } => false,
        }
    }

    fn view(&self, stratum: usize, is_below_root: bool) -> View {
        self.degrees.strata[stratum].views[usize::from(is_below_root)]
    }

    /// The triangles on an edge at the deepest of so many held vertices, or on one further out.
    fn triangles(&self, level: Level) -> f64 {
        self.degrees.triangles[usize::from(level > 1)]
    }

    /// The entries and the seconds of one evaluation, for a root of stratum `s`.
    fn evaluation(&self, own: Ref, s: usize, view: View) -> (f64, f64) {
        let (tuning, level) = (&self.tuning, self.expressions.level(own));
        let entries = |operand: &Ref| self.estimates[operand.0].entries[s];
        let volume = |operand: &Ref| (entries(operand) * view.branching).min(view.slots);
        match &self.expressions[own] {
            Expression::Held(_) => (1.0, 0.0),
            Expression::Neighbours(neighbours) => {
                let degree = if level == 0 { view.degree } else { view.branching };
                (if neighbours.below > Some(0) { degree / 2.0 } else { degree }, tuning.copied * degree)
            }
            Expression::Hadamard { vectors, tables } => {
                let least = vectors.iter().map(entries).fold(f64::INFINITY, f64::min);
                let around = vectors.iter().filter_map(|&vector| match self.expressions[vector] {
                    Expression::Neighbours(neighbours) => Some(neighbours.of),
                    _ => None,
                });
                let is_common = around.clone().min() != around.max();
                let kept = if is_common { least.min(self.triangles(level)) } else { least };
                let look_ups = vectors.iter().dedup().count() - 1 + tables.len();
                (kept, least * (tuning.copied * vectors.len() as f64 + tuning.entry * look_ups as f64))
            }
            Expression::Product { input, extent: Extent::Triangles(mask), .. } => {
                let slots = entries(input) * self.triangles(level + 1);
                (slots.min(entries(mask)), 2.0 * tuning.list * entries(input) + tuning.pushed * slots)
            }
            Expression::Product { input, extent: Extent::Mask(mask), .. } => {
                let clustering = self.triangles(0) / self.degrees.whole().branching.max(1.0);
                let hits = volume(input) * (clustering + volume(mask) / view.slots.max(1.0)).min(1.0);
                (hits.min(entries(mask)), self.between(*input, *mask, s) + tuning.pushed * hits)
            }
            Expression::Product { input, .. } => {
                let slots = volume(input);
                let reached = slots * view.vertices / (slots + view.vertices).max(1.0);
                (reached, tuning.list * entries(input) + tuning.pushed * slots)
            }
            Expression::Sum(vector) => (0.0, tuning.copied * entries(vector)),
            Expression::Across { tail, head, .. } => (0.0, self.between(*tail, *head, s)),
        }
    }

    /// The seconds to find the edges between two vectors: from either, or upward from both.
    fn between(&self, a: Ref, b: Ref, s: usize) -> f64 {
        let from = |own: Ref, slots: fn(View) -> f64| {
            let Estimate { entries, is_below_root, .. } = &self.estimates[own.0];
            let (view, whole) = (self.view(s, *is_below_root), self.degrees.whole());
            self.tuning.list * entries[s] + self.tuning.scanned * (entries[s] * slots(view)).min(whole.slots)
        };
        let (all, upward) = (|view: View| view.branching + view.upward / 2.0, |view: View| view.upward);
        let both = from(a, upward) + if a == b { 0.0 } else { from(b, upward) };
        both.min(from(a, all)).min(from(b, all))
    }
}
