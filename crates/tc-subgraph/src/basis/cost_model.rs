//! Estimates what a node adds to the running time, given the nodes that are already paid for.

use hashbrown::HashMap;
use itertools::Itertools;

use super::profile::{Around, Profile, Size};
use super::program::{FAR, Id, Loop, Loops, Node, Program, Reach, Window, Yield};
use super::rows::WIDE;
use super::tuning::RunTuning;

/// Where a node is evaluated.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    /// Whether it belongs to the last pass over the roots. Rows are shared within a pass only.
    last: bool,
    /// The enclosing scope, and the loop's window in it.
    enclosing: Option<(&'a Scope<'a>, Window)>,
    /// While compiling: each pattern vertex's distance from the root.
    pub(super) distances: &'a [u8],
}

impl Scope<'_> {
    pub(super) fn top(last: bool) -> Self {
        Self { last, enclosing: None, distances: &[] }
    }

    pub(super) fn inside<'a>(&'a self, window: Window, distances: &'a [u8]) -> Scope<'a> {
        Scope { last: self.last, enclosing: Some((self, window)), distances }
    }

    /// The scope of what a node here reads. At the top, that must be ready before the last pass.
    pub(super) fn below(&self) -> Self {
        Self { last: self.last && !self.is_top(), ..*self }
    }

    pub(super) fn is_top(&self) -> bool {
        self.enclosing.is_none()
    }

    /// The number of enclosing loops.
    pub(super) fn depth(&self) -> usize {
        self.enclosing.map_or(0, |(enclosing, _)| enclosing.depth() + 1)
    }

    /// Scopes with equal keys share their nodes.
    fn key(&self) -> u64 {
        self.enclosing.map_or(self.last.into(), |(enclosing, window)| {
            (enclosing.key() + 2).wrapping_mul(0x1_0001)
                ^ u64::from(window.radius) << 8
                ^ u64::from(window.roots)
                ^ u64::from(!window.has_rim) << 7
        })
    }
}

/// A node in a scope, or with `None` the setting up of the scope's batches.
type Entry = (Option<Id>, u64);

#[derive(Clone)]
pub(super) struct CostModel<'a> {
    profile: &'a Profile<'a>,
    tuning: RunTuning,
    wide: bool,
    /// What is paid for, and within which reach.
    paid: HashMap<Entry, Reach>,
    /// The same for the candidate being priced.
    pending: HashMap<Entry, Reach>,
    /// The seconds of nested loops that have been priced in this pass.
    nested: f64,
    /// Whether there may be shards, each of which repeats all that comes before the last pass.
    is_for_shards: bool,
    visits: u64,
}

impl<'a> CostModel<'a> {
    /// For batches of [`WIDE`] roots, or else of one.
    pub(super) fn new(profile: &'a Profile<'a>, tuning: RunTuning, wide: bool) -> Self {
        let (paid, pending) = Default::default();
        Self { profile, tuning, wide, paid, pending, nested: 0.0, is_for_shards: false, visits: 0 }
    }

    /// The same for a plan that may run in shards, or not.
    pub(super) fn for_shards(self, is_for_shards: bool) -> Self {
        Self { is_for_shards, ..self }
    }

    pub(super) fn is_for_shards(&self) -> bool {
        self.is_for_shards
    }

    pub(super) fn is_wide(&self) -> bool {
        self.wide
    }

    /// The position of the candidate whose product costs the least to add.
    pub(super) fn cheapest(&mut self, program: &Program, candidates: &[Vec<Id>], scope: &Scope) -> usize {
        let prices = candidates.iter().map(|factors| self.price(program, factors, scope));
        prices.position_min_by(f64::total_cmp).unwrap_or(0)
    }

    /// The nodes that have been priced since the last call.
    pub(super) fn take_visits(&mut self) -> f64 {
        std::mem::take(&mut self.visits) as f64
    }

    /// Pays for the product of `factors`, and returns the seconds that it adds.
    pub(super) fn commit(&mut self, program: &Program, factors: &[Id], scope: &Scope) -> f64 {
        let seconds = self.price(program, factors, scope);
        self.paid.extend(self.pending.drain());
        seconds
    }

    /// Ends a pass: its rows are gone, and only tables stay paid for. Returns the seconds of its nested loops.
    pub(super) fn end_pass(&mut self) -> f64 {
        self.paid.retain(|&(_, scope), _| scope <= 1);
        std::mem::take(&mut self.nested)
    }

    /// The seconds that the product of `factors` would add.
    pub(super) fn price(&mut self, program: &Program, factors: &[Id], scope: &Scope) -> f64 {
        self.pending.clear();
        self.product(program, factors, program.common_support(factors), scope)
    }

    /// The part of that price which is for nested loops.
    pub(super) fn nested_price(&mut self, program: &Program, factors: &[Id], scope: &Scope) -> f64 {
        self.nested = 0.0;
        self.price(program, factors, scope);
        self.nested
    }

    fn product(&mut self, program: &Program, factors: &[Id], reach: Reach, scope: &Scope) -> f64 {
        let own = match scope.is_top() {
            true => self.tuning.entry * self.profile.whole.vertices * factors.len() as f64,
            false => self.entrywise(factors.len(), reach, scope),
        };
        own + factors.iter().map(|&factor| self.visit(program, factor, reach, scope)).sum::<f64>()
    }

    /// Widens an entry to `reach`. Returns what it was and what it is, unless it was wide enough.
    fn widen(&mut self, entry: Entry, reach: Reach) -> Option<(Option<Reach>, Reach)> {
        self.visits += 1;
        let before = self.pending.get(&entry).or_else(|| self.paid.get(&entry)).copied();
        let after = before.map_or(reach, |before| before.join(reach));
        (before != Some(after)).then(|| {
            self.pending.insert(entry, after);
            (before, after)
        })
    }

    fn visit(&mut self, program: &Program, id: Id, need: Reach, scope: &Scope) -> f64 {
        let Some((enclosing, _)) = scope.enclosing else { return self.visit_table(program, id, scope) };
        let Some((before, extent)) = self.widen((Some(id), scope.key()), program.extent(id, need)) else {
            return 0.0;
        };
        let cost = |extent: Reach| match &program[id] {
            Node::Hadamard(factors) => self.entrywise(factors.len() + 1, extent, scope),
            Node::Product { input, .. } => {
                let pushed = self.tuning.push_ratio * self.size(program.support(*input), scope).slots;
                let slots = self.size(extent, scope).slots.min(pushed);
                self.entrywise(5, extent, scope) + self.batches(scope) * slots * self.slot_seconds(scope)
            }
            Node::Seed(_) => self.entrywise(2, extent, scope),
            _ => 0.0,
        };
        let own = cost(extent) - before.map_or(0.0, cost);
        let top = Scope::top(false);
        let read = match &program[id] {
            Node::Loop(body) => self.visit_loop(program, body, scope),
            Node::Import(source) if enclosing.is_top() => self.visit(program, *source, Reach::ALL, &top),
            _ => 0.0,
        };
        if enclosing.is_top() && program.as_loop(id).is_some() {
            self.nested += read;
        }
        let demands = program.demands(id, extent).into_iter();
        own + read + demands.map(|(source, need)| self.visit(program, source, need, scope)).sum::<f64>()
    }

    fn visit_table(&mut self, program: &Program, id: Id, scope: &Scope) -> f64 {
        // Only a loop can wait for the last pass, and only if nothing needs it earlier.
        let (early, is_ready) = (scope.below(), self.paid.contains_key(&(Some(id), 0)));
        // A sparse loop that adds to a whole table cannot.
        let can_wait = program.yields(id).is_some_and(|own| own == Yield::ByRoot || !program.is_sparse(id));
        let scope = if can_wait && !is_ready { scope } else { &early };
        if self.widen((Some(id), scope.key()), Reach::ALL).is_none() {
            return 0.0;
        }
        let (whole, sources) = (self.profile.whole, program.sources(id));
        let own = match &program[id] {
            Node::Loop(body) => self.visit_loop(program, body, scope),
            Node::Sparse(_) => self.visit_sparse(program, id, scope),
            Node::Cliques(size) => self.cliques(program, *size, ((size - 1) * (size - 2)) as f64 / 2.0),
            Node::AllCliques(size, None) => self.cliques(program, *size, 1.0),
            Node::AllCliques(size, Some(_)) => {
                self.tuning.weighted_cliques * self.cliques(program, *size, 1.0)
            }
            Node::Product { .. } => self.tuning.entry * (0.5 * whole.slots + 3.0 * whole.vertices),
            _ => {
                self.tuning.entry
                    * (1 + sources.len()) as f64
                    * if program.is_on_slots(id) { whole.slots } else { whole.vertices }
            }
        };
        own * if self.is_for_shards && !scope.last { self.tuning.repeats } else { 1.0 }
            + sources.into_iter().map(|source| self.visit_table(program, source, &early)).sum::<f64>()
    }

    fn visit_sparse(&mut self, program: &Program, id: Id, scope: &Scope) -> f64 {
        let work = program.sparse.work(id).iter();
        // The top bit keeps these keys apart from those of scopes.
        let mut is_new =
            |key: u64| self.widen((None, 1 << 63 | key << 1 | scope.key()), Reach::ALL).is_some();
        let seconds: f64 =
            work.filter(|(key, _)| key.is_none_or(&mut is_new)).map(|(_, seconds)| seconds).sum();
        let whole = self.profile.whole;
        seconds + self.tuning.entry * 4.0 * if program.is_on_slots(id) { whole.slots } else { whole.vertices }
    }

    fn visit_loop(&mut self, program: &Program, body: &Loop, scope: &Scope) -> f64 {
        let inside = scope.inside(body.window, &[]);
        let mut setup = 0.0;
        if self.widen((None, inside.key()), Reach::ALL).is_some() {
            setup += self.batches(&inside)
                * (self.tuning.step
                    + self.tuning.copy * self.size(Reach { inner: 1, outer: FAR }, &inside).slots / 3.0);
            if !scope.is_top() {
                let around = if scope.depth() == 1 { Around::Vertex } else { Around::End };
                let ball = self.ball(around, FAR, body.window);
                setup += self.roots(scope)
                    * (4.0 * self.tuning.step
                        + self.tuning.copy * ball.slots.min(self.size(Reach::ALL, scope).slots));
            }
        }
        setup + self.product(program, &body.factors, program.collected(body), &inside)
    }

    /// The share of a vertex's neighbours that are neighbours of a given neighbour too.
    fn clustering(&self) -> f64 {
        ((self.profile.common_neighbours() + 1.0) / self.profile.ball(Around::End, 1).vertices.max(1.0))
            .min(1.0)
    }

    /// How many of the ball of `radius` around a root of `scope` are in that scope's own host.
    fn thinning(&self, scope: &Scope) -> f64 {
        scope.enclosing.map_or(1.0, |(enclosing, window)| {
            self.thinning(enclosing) * if window.radius == 1 { self.clustering() } else { 1.0 }
        })
    }

    /// The number of times that a loop's body has a root.
    fn roots(&self, scope: &Scope) -> f64 {
        match scope.enclosing {
            None => 1.0,
            Some((enclosing, _)) if enclosing.is_top() => self.profile.roots(),
            Some((enclosing, window)) => {
                let around = if enclosing.depth() == 1 { Around::Vertex } else { Around::End };
                let each = self.profile.ball(around, window.roots).vertices * self.thinning(enclosing);
                (self.roots(enclosing) * each.max(1.0)).min(1e200)
            }
        }
    }

    fn batches(&self, scope: &Scope) -> f64 {
        let starts = scope.enclosing.map_or(0.0, |(enclosing, _)| self.roots(enclosing));
        if self.wide { self.roots(scope) / WIDE as f64 + 0.5 * starts } else { self.roots(scope) }
    }

    /// The part of a nested loop's `window` that is within `radius`.
    fn ball(&self, around: Around, radius: u8, window: Window) -> Size {
        let ball = self.profile.ball(around, radius.min(window.radius));
        match window.has_rim {
            true => ball,
            false => {
                ball.min(Size { slots: 2.0 * self.profile.ball(around, window.radius - 1).slots, ..ball })
            }
        }
    }

    /// The vertices within `reach` of one batch.
    fn size(&self, reach: Reach, scope: &Scope) -> Size {
        let inner = self.profile.ball(if self.wide { Around::Batch } else { Around::Vertex }, reach.inner);
        match scope.enclosing {
            Some((enclosing, window)) if !enclosing.is_top() => {
                let outer = self.ball(Around::End, reach.outer, window);
                let (kept, kept_ends) = (self.thinning(enclosing), self.thinning(scope));
                inner.min(Size { vertices: outer.vertices * kept, slots: outer.slots * kept * kept_ends })
            }
            _ => inner,
        }
    }

    /// Seconds to add one neighbour's entries. They grow as the rows outgrow each cache.
    fn slot_seconds(&self, scope: &Scope) -> f64 {
        let near = self.size(Reach { inner: 3, outer: FAR }, scope).vertices;
        // Single rows are scattered over whole cache lines, and the adjacency lists compete with them.
        let scattered = (64.0 * near).min(8.0 * self.profile.whole.vertices + self.profile.whole.slots);
        let bytes = if self.wide { 8.0 * WIDE as f64 * near } else { scattered };
        let base = if self.wide { self.tuning.wide_slot } else { self.tuning.narrow_slot };
        base * (1.0 + libm::log1p(bytes / self.tuning.cache_bytes))
    }

    fn entrywise(&self, tables: usize, reach: Reach, scope: &Scope) -> f64 {
        self.batches(scope)
            * (self.tuning.step + tables as f64 * self.size(reach, scope).vertices * self.slot_seconds(scope))
    }

    /// Each clique of one vertex fewer is met `visits` times.
    fn cliques(&self, program: &Program, size: usize, visits: f64) -> f64 {
        let (edges, last) = (self.profile.whole.slots / 2.0, size - 1);
        if size == 3 && program.is_dense {
            let vertices = self.profile.whole.vertices;
            return vertices * vertices * (self.tuning.entry + self.tuning.bit_product * vertices);
        }
        let steps: f64 = (3..=last.max(3))
            .map(|met| self.profile.cliques(met) * if met == last { visits } else { 1.0 })
            .sum();
        // Sampling balls would take longer than some sparse programs run.
        let degree = match program.loops == Loops::Sparse {
            true => self.profile.whole.slots / self.profile.whole.vertices.max(1.0),
            false => self.profile.ball(Around::Vertex, 1).vertices,
        };
        self.tuning.entry
            * (edges * (self.tuning.clique_edge + self.tuning.clique_neighbour * degree) + 2.0 * steps)
    }
}
