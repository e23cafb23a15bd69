//! Runs statements for one root after another. An expression is computed when it is first read.

use std::iter::repeat_n;
use std::ops::Range;

use hashbrown::HashMap;
use itertools::Itertools;
use tc_plan::{Control, Error};

use super::edges::{Edge, EdgeFinder, Route};
use super::expression::{Addend, Expression, Extent, Level, Neighbours, Ref, Statement};
use super::lists::Run;
use super::routine::{Nest, Routine};
use super::vector::Vector;
use super::{Block, OrderedHost};
use crate::basis::id::Id;
use crate::basis::ring::Ring;

/// A list is searched, and not copied, if it is so many times longer than the vector that it multiplies.
const SEARCH_RATIO: usize = 16;

/// What each loop collects, and a bound on the terms of any sum that went into it.
pub(super) type Collected<V> = (Vec<Vec<V>>, u64);

/// One thread's memory for one routine.
#[derive(Default)]
pub(super) struct Workspace<V> {
    /// By expression: its value, and the turn of its level in which that was computed.
    vectors: Vec<Vector<V>>,
    numbers: Vec<V>,
    computed: Vec<u64>,
    /// Counts the times that any level has taken a vertex.
    turn: u64,
    finder: EdgeFinder,
    ranges: Vec<Range<usize>>,
}

pub(super) struct Interpreter<'a, R: Ring> {
    ring: R,
    routine: &'a Routine,
    host: &'a OrderedHost,
    tables: &'a HashMap<Id, Vec<R::Value>>,
    space: &'a mut Workspace<R::Value>,
    control: &'a Control,
    /// By level.
    held: [u32; Block::MAX_VERTICES],
    turns: [u64; Block::MAX_VERTICES],
}

impl<'a, R: Ring> Interpreter<'a, R> {
    pub(super) fn new(
        ring: R,
        routine: &'a Routine,
        host: &'a OrderedHost,
        tables: &'a HashMap<Id, Vec<R::Value>>,
        space: &'a mut Workspace<R::Value>,
        control: &'a Control,
    ) -> Self {
        let expressions = routine.expressions.len();
        space.vectors.resize_with(expressions, Vector::default);
        space.numbers.resize(expressions, R::Value::default());
        space.computed.resize(expressions, 0);
        Self {
            ring,
            routine,
            host,
            tables,
            space,
            control,
            held: Default::default(),
            turns: Default::default(),
        }
    }

    pub(super) fn run(mut self, roots: &[u32]) -> Result<Collected<R::Value>, Error> {
        let (graph, start) = (&self.host.host.graph, self.steps());
        let lengths = [roots.len(), graph.vertex_count(), graph.ends().len()];
        let zeros = |&target: &usize| vec![R::Value::default(); lengths[target]];
        let mut results: Vec<_> = self.routine.targets.iter().map(zeros).collect();
        for (position, &root) in roots.iter().enumerate() {
            self.host.lists.prefetch_around(graph, &roots[position..]);
            self.hold(0, root, &self.routine.nest, position, &mut results)?;
        }
        self.control.count_operations(self.steps() - start);
        Ok((results, (self.steps() - start).saturating_mul(2 * self.routine.statements as u64)))
    }

    fn steps(&self) -> u64 {
        self.space.turn + self.space.finder.flattener.visited
    }

    /// One turn of a loop. `position` is that of the root.
    fn hold(
        &mut self,
        level: Level,
        vertex: u32,
        nest: &Nest,
        position: usize,
        results: &mut [Vec<R::Value>],
    ) -> Result<(), Error> {
        self.control.check()?;
        self.space.turn += 1;
        (self.held[level], self.turns[level]) = (vertex, self.space.turn);
        for (result, statement) in &nest.statements {
            self.execute(statement, position, &mut results[*result]);
        }
        for (candidates, inner) in &nest.inner {
            for entry in 0..self.vector(*candidates).len() {
                let vertex = self.space.vectors[candidates.0].vertices()[entry];
                self.hold(level + 1, vertex, inner, position, results)?;
            }
        }
        Ok(())
    }

    fn execute(&mut self, statement: &Statement, position: usize, result: &mut [R::Value]) {
        let (ring, mut weight) = (self.ring, self.ring.of(statement.times));
        for &number in &statement.numbers {
            self.evaluate(number);
            if self.space.numbers[number.0] == R::Value::default() {
                return;
            }
            weight = ring.mul(weight, self.space.numbers[number.0]);
        }
        let mut add = |index: usize, value| result[index] = ring.add(result[index], ring.mul(weight, value));
        match statement.addend {
            Addend::One => add(position, R::ONE),
            Addend::Vector(vector) => {
                let vector = self.vector(vector);
                vector.vertices().iter().zip(vector.values()).for_each(|(&v, &value)| add(v as usize, value));
            }
            Addend::Slots(ends) => self.edges_between(ends, true, |edges, [tail, head]| {
                let (tail, head) = (tail.values(), head.values());
                for edge in edges {
                    add(edge.slot as usize, ring.mul(tail[edge.tail as usize], head[edge.head as usize]));
                }
            }),
        }
    }

    #[inline]
    fn vector(&mut self, own: Ref) -> &Vector<R::Value> {
        self.evaluate(own);
        &self.space.vectors[own.0]
    }

    #[inline]
    fn is_current(&self, own: Ref) -> bool {
        self.space.computed[own.0] == self.turns[self.routine.expressions.level(own)]
    }

    #[inline]
    fn evaluate(&mut self, own: Ref) {
        if !self.is_current(own) {
            self.compute(own);
            self.space.computed[own.0] = self.turns[self.routine.expressions.level(own)];
        }
    }

    fn compute(&mut self, own: Ref) {
        match self.routine.expressions[own] {
            Expression::Sum(vector) => self.space.numbers[own.0] = self.sum_of(vector),
            Expression::Across { tail, head, table } => {
                self.space.numbers[own.0] = self.across([tail, head], self.table(table));
            }
            Expression::Held(level) => {
                let target = &mut self.space.vectors[own.0];
                target.clear();
                target.fill(&[self.held[level]], repeat_n(R::ONE, 1));
            }
            Expression::Neighbours(neighbours) => {
                let (slots, table) = (self.slots(neighbours), self.table(neighbours.table));
                let (target, ends) =
                    (&mut self.space.vectors[own.0], &self.host.host.graph.ends()[slots.clone()]);
                target.clear();
                match table {
                    Some(table) => target.fill(ends, table[slots].iter().copied()),
                    None => target.fill(ends, repeat_n(R::ONE, ends.len())),
                }
            }
            Expression::Hadamard { ref vectors, ref tables } => {
                self.rewrite(own, |this, target| this.hadamard(vectors, tables, target));
            }
            Expression::Product { input, table, extent } => {
                self.rewrite(own, |this, target| this.product(input, this.table(table), extent, target));
            }
        }
    }

    /// A power of one vector is summed without being stored.
    fn sum_of(&mut self, vector: Ref) -> R::Value {
        let (ring, routine) = (self.ring, self.routine);
        if let Expression::Hadamard { vectors, tables } = &routine.expressions[vector]
            && tables.is_empty()
            && vectors.iter().all_equal()
        {
            let values = self.vector(vectors[0]).values();
            match vectors.len() {
                2 => return sum(ring, values, |&x| ring.mul(x, x)),
                3 => return sum(ring, values, |&x| ring.mul(x, ring.mul(x, x))),
                _ => {}
            }
        }
        sum(ring, self.vector(vector).values(), |&value| value)
    }

    fn rewrite(&mut self, own: Ref, write: impl FnOnce(&mut Self, &mut Vector<R::Value>)) {
        let mut target = std::mem::take(&mut self.space.vectors[own.0]);
        target.clear();
        write(self, &mut target);
        self.space.vectors[own.0] = target;
    }

    fn table(&self, id: Option<Id>) -> Option<&'a [R::Value]> {
        id.map(|id| &self.tables[&id][..])
    }

    /// The least vertex that is not `below` the held one.
    fn ceiling(&self, below: Option<Level>) -> u32 {
        below.map_or(self.host.host.graph.vertex_count() as u32, |level| self.held[level])
    }

    fn slots(&self, Neighbours { of, below, .. }: Neighbours) -> Range<usize> {
        let list = self.host.lists.of(self.held[of]);
        let (start, upward) = (list.all().start, list.upward());
        match below {
            None => list.all(),
            Some(level) if level == of => start..upward.start,
            // An outer vertex is a ceiling only if this one is below it too.
            Some(level) => {
                let ends = &self.host.host.graph.ends()[upward.clone()];
                start..upward.start + ends.partition_point(|&end| end < self.held[level])
            }
        }
    }

    /// The list of a nested loop's vertex, unless it is a vector already. That may be a hub's, and dear to copy.
    fn uncopied(&self, own: Ref) -> Option<Neighbours> {
        match self.routine.expressions[own] {
            Expression::Neighbours(neighbours) if neighbours.of > 0 && !self.is_current(own) => {
                Some(neighbours)
            }
            _ => None,
        }
    }

    /// Starts from the shortest vector, and looks its vertices up in the others.
    fn hadamard(&mut self, vectors: &[Ref], tables: &[Id], target: &mut Vector<R::Value>) {
        let (ring, graph) = (self.ring, &self.host.host.graph);
        let (mut shortest, mut least) = (vectors[0], usize::MAX);
        for &own in vectors {
            let length = match self.uncopied(own) {
                Some(neighbours) => self.slots(neighbours).len(),
                None => self.vector(own).len(),
            };
            match length {
                0 => return,
                _ if length < least => (shortest, least) = (own, length),
                _ => {}
            }
        }
        let first = self.vector(shortest);
        target.fill(first.vertices(), first.values().iter().copied());
        vectors.iter().filter(|&&own| own == shortest).skip(1).for_each(|_| target.scale_alike(ring, first));
        for &own in vectors.iter().filter(|&&own| own != shortest) {
            match self.uncopied(own).map(|neighbours| (self.slots(neighbours), neighbours.table)) {
                Some((slots, table)) if slots.len() > SEARCH_RATIO * target.len() => {
                    let (ends, table) = (&graph.ends()[slots.clone()], self.table(table));
                    let entry = |found: usize| table.map_or(R::ONE, |table| table[slots.start + found]);
                    target.scale(ring, |vertex| ends.binary_search(&vertex).map(entry).unwrap_or_default());
                }
                _ => {
                    self.evaluate(own);
                    let factor = &mut self.space.vectors[own.0];
                    factor.make_index(graph.vertex_count());
                    target.scale(ring, |vertex| factor.get(vertex));
                }
            }
        }
        for table in tables.iter().map(|id| &self.tables[id]) {
            target.scale(ring, |vertex| table[vertex as usize]);
        }
    }

    fn product(
        &mut self,
        input: Ref,
        table: Option<&[R::Value]>,
        extent: Extent,
        target: &mut Vector<R::Value>,
    ) {
        let (ring, OrderedHost { host, lists, .. }) = (self.ring, self.host);
        if self.vector(input).len() == 0 {
            return;
        }
        target.make_index(host.graph.vertex_count());
        let mask = match extent {
            Extent::Everywhere | Extent::BelowRoot => {
                let ceiling = self.ceiling((extent == Extent::BelowRoot).then_some(0));
                let Workspace { vectors, finder, .. } = &mut *self.space;
                vectors[input.0].locate(lists);
                let (slots, values) =
                    (vectors[input.0].lists().iter().map(|list| list.all()), vectors[input.0].values());
                let mut add = |run: Run| push(ring, run, values, table, target);
                return finder.flattener.for_each(host.graph.ends(), slots, ceiling, &mut add);
            }
            Extent::Triangles(mask) => {
                match (&self.routine.expressions[mask], self.host.triangles(self.control)) {
                    (&Expression::Neighbours(Neighbours { of, below, .. }), Some(triangles)) => {
                        let (held, ceiling) = (self.held[of], self.ceiling(below));
                        let Workspace { vectors, finder, ranges, .. } = &mut *self.space;
                        let (vertices, values) = (vectors[input.0].vertices(), vectors[input.0].values());
                        ranges.clear();
                        ranges.extend(vertices.iter().map(|&v| triangles.on(&host.graph, lists, held, v)));
                        let mut add = |run: Run| push(ring, run, values, None, target);
                        return finder.flattener.for_each(
                            &triangles.thirds,
                            ranges.iter().cloned(),
                            ceiling,
                            &mut add,
                        );
                    }
                    _ => mask,
                }
            }
            Extent::Mask(mask) => mask,
        };
        self.edges_between([input, mask], table.is_some(), |edges, [input, mask]| {
            let (values, vertices) = (input.values(), mask.vertices());
            let term = |edge: &Edge| weighed(ring, values[edge.tail as usize], table, edge.slot);
            target.add(ring, edges.iter().map(|edge| (vertices[edge.head as usize], term(edge))));
        });
    }

    fn across(&mut self, ends: [Ref; 2], table: Option<&[R::Value]>) -> R::Value {
        let (ring, mut total) = (self.ring, R::Value::default());
        self.edges_between(ends, table.is_some(), |edges, [tail, head]| {
            let (tail, head) = (tail.values(), head.values());
            let both = |edge: &Edge| ring.mul(tail[edge.tail as usize], head[edge.head as usize]);
            total = ring.add(total, sum(ring, edges, |edge| weighed(ring, both(edge), table, edge.slot)));
        });
        total
    }

    fn edges_between(
        &mut self,
        ends: [Ref; 2],
        wants_slots: bool,
        mut visit: impl FnMut(&[Edge], [&Vector<R::Value>; 2]),
    ) {
        if ends.iter().all(|&end| self.vector(end).len() > 0) {
            let (Workspace { vectors, finder, .. }, host) = (&mut *self.space, &self.host.host);
            let route = Route::prepare(vectors, ends.map(|end| end.0), host, &self.host.lists, wants_slots);
            let ends = ends.map(|end| &vectors[end.0]);
            finder.for_each(host, ends, route, wants_slots, &mut |edges| visit(edges, ends));
        }
    }
}

#[inline(always)]
fn weighed<R: Ring>(ring: R, value: R::Value, table: Option<&[R::Value]>, slot: u32) -> R::Value {
    table.map_or(value, |table| ring.mul(value, table[slot as usize]))
}

/// Adds the owner's value at the end of each slot.
fn push<R: Ring>(
    ring: R,
    run: Run,
    values: &[R::Value],
    table: Option<&[R::Value]>,
    target: &mut Vector<R::Value>,
) {
    target.prefetch(run.ends);
    let terms = run.ends.iter().zip(run.owners).map(|(&end, &owner)| (end, values[owner as usize]));
    match table {
        None => target.add(ring, terms),
        Some(_) => target.add(
            ring,
            terms.zip(run.slots).map(|((end, value), &slot)| (end, weighed(ring, value, table, slot))),
        ),
    }
}

/// In four sums side by side, as each addition waits for the one before.
#[inline(always)]
fn sum<R: Ring, T>(ring: R, items: &[T], term: impl Fn(&T) -> R::Value) -> R::Value {
    let ((chunks, rest), mut sums) = (items.as_chunks::<4>(), [R::Value::default(); 4]);
    for chunk in chunks {
        sums = std::array::from_fn(|i| ring.add(sums[i], term(&chunk[i])));
    }
    rest.iter().map(term).chain(sums).fold(R::Value::default(), |a, b| ring.add(a, b))
}
