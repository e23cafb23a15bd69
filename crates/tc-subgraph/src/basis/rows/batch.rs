//! The steps on one batch of roots. Each chooses the vertices that it goes through, and the lanes of its result.

use std::convert::identity;

use bytemuck::Pod;

use super::block::{Entries, Rows};
use super::crossings::Crossings;
use super::dense::{Columns, pull_dense};
use super::entrywise::{Product, Scratch, collect, multiply, multiply_small};
use super::frame::Column;
use super::kernels::{Route, Step, pull, pull_in_runs, push};
use super::region::{Numbering, Region, Surroundings};
use super::routine::{Block, Collector, Factors};
use crate::basis::program::{Arcs, Output, Reach};
use crate::basis::ring::{Arithmetic, LaneRing, Small};

/// Shorter runs of small additions do not pay for the loop around them.
const SHORTEST_RUN: u64 = 4;

/// One thread's memory for the batches of one scope.
#[derive(Default)]
pub(super) struct Memory<V: Copy + Default, const L: usize> {
    pub(super) blocks: Vec<Rows<V, L>>,
    pub(super) crossings: Crossings,
    /// For each loop that a step collects for.
    lanes: Vec<[V; L]>,
    scratch: Box<Scratch<V, L>>,
}

pub(super) struct Batch<'a, R: LaneRing, const L: usize> {
    pub(super) ring: R,
    pub(super) around: Surroundings<'a, R::Value>,
    pub(super) roots: &'a [u32],
    pub(super) memory: &'a mut Memory<R::Value, L>,
    /// The entries read so far, in each lane.
    pub(super) entries: usize,
}

impl<R: LaneRing, const L: usize> Batch<'_, R, L> {
    pub(super) fn seed(&mut self, table: Option<&Column<R::Value>>, target: Block) {
        let (around, roots, region) = (self.around, self.roots, self.around.region(target.extent));
        let (rows, first) = (&mut self.memory.blocks[target.number], roots[0] as usize);
        let are_columns = L > 1
            && around.frame.bits.is_kept()
            && region.numbering == Numbering::Frame
            && first.is_multiple_of(L)
            && roots.iter().copied().eq(roots[0]..roots[0] + roots.len() as u32);
        let bound = table.map_or(1, |table| table.bound).try_into().ok();
        match table {
            None if are_columns => around.frame.bits.copy_columns(first, rows.begin(region)),
            None => scatter(around, roots, region, |_| 1, rows),
            Some(table) if bound.is_some() => scatter(around, roots, region, |slot| table.small[slot], rows),
            Some(table) => scatter(around, roots, region, |slot| table.values[slot], rows),
        }
        rows.bound = bound;
    }

    /// Pushes from a small input if all that it reaches is wanted, and pulls otherwise. In a dense frame, it needs no lists.
    pub(super) fn product(&mut self, arcs: Option<Arcs>, input: Block, support: Reach, target: Block) {
        let (ring, around, frame) = (self.ring, self.around, self.around.frame);
        let (from, to) = (around.region(input.extent), around.region(target.extent));
        let is_pushed = to.covers.meet(support) == support && 2 * from.slots < to.slots;
        let (Memory { blocks, crossings, .. }, listed) =
            (&mut *self.memory, if is_pushed { from } else { to });
        let columns = frame.bits.leading(to.vertices.len(), from.vertices.len(), listed.slots);
        let whole = |vertices| Route { links: frame.links(), vertices, origins: None };
        let (way, route) =
            match columns.filter(|_| L > 1 && arcs.is_none() && from.numbering == Numbering::Frame) {
                Some(columns) => (Way::Dense(columns), whole(to.vertices)),
                None if is_pushed => (Way::Push(around.names(to.numbering)), whole(from.vertices)),
                None if from.vertices.len() == frame.all.len() => (Way::Pull, whole(to.vertices)),
                None => {
                    let (lists, vertices) =
                        (crossings.between(around, [to, from]), &frame.all[..to.vertices.len()]);
                    (Way::Pull, Route { links: lists.links(), vertices, origins: Some(lists.origins()) })
                }
            };
        let table = arcs.map(|arcs| &frame.tables[if is_pushed { &arcs.backward } else { &arcs.forward }]);
        let (weights, mut rows) =
            (table.map(|table| &table.values[..]), std::mem::take(&mut blocks[target.number]));
        match blocks[input.number].entries() {
            Entries::Full(input) => {
                _ = way.take(ring, Step { route, weights, input }, identity, to, &mut rows)
            }
            Entries::Small(input, bound) => {
                // So many terms can be added without leaving the small integers.
                let run =
                    Small::MAX / bound.max(1).saturating_mul(table.map_or(1, |table| table.bound.max(1)));
                let step = Step { route, weights, input };
                if run >= frame.max_degree.max(1) as u64 {
                    let step = Step { route, weights: table.map(|table| &table.small[..]), input };
                    rows.bound = Some(way.take(Small, step, identity, to, &mut rows));
                } else if let (None, Way::Pull, SHORTEST_RUN..) = (table, way, run) {
                    pull_in_runs(ring, step, run as usize, rows.begin(to));
                } else {
                    way.take(ring, step, |entry| ring.widen(entry), to, &mut rows);
                }
            }
        }
        blocks[target.number] = rows;
        self.entries += listed.slots;
    }

    pub(super) fn hadamard(&mut self, Factors { blocks: factors, imports }: &Factors, target: Block) {
        let (mut rows, region) =
            (std::mem::take(&mut self.memory.blocks[target.number]), self.around.region(target.extent));
        let product = Product { around: self.around, region, blocks: &self.memory.blocks, factors };
        match product.is_small(imports) {
            true => rows.bound = Some(multiply_small(self.ring, &product, imports, rows.begin(region))),
            false => multiply(self.ring, &product, imports, rows.begin(region)),
        }
        self.memory.blocks[target.number] = rows;
        self.entries += region.vertices.len() * factors.len();
    }

    pub(super) fn collect(
        &mut self,
        factors: &[usize],
        extent: Reach,
        loops: &[Collector],
        results: &mut [Vec<R::Value>],
    ) {
        let (ring, around, frame) = (self.ring, self.around, self.around.frame);
        let (Memory { blocks, lanes, scratch, .. }, region) = (&mut *self.memory, around.region(extent));
        let product = Product { around, region, blocks, factors };
        lanes.clear();
        lanes.resize(loops.len(), [R::Value::default(); L]);
        for (Collector { output, .. }, lanes) in loops.iter().zip(&mut *lanes) {
            let Output::Spread(weights) = output else { continue };
            for (lane, &root) in lanes.iter_mut().zip(self.roots) {
                let factors = weights.iter().map(|id| frame.imports[id].values[root as usize]);
                *lane = factors.fold(ring.of(frame.multiplicity(root).into()), |a, b| ring.mul(a, b));
            }
        }
        if loops.iter().any(|own| own.output != Output::OnSlots) {
            collect(ring, &product, (loops, lanes), results, scratch);
        }
        for (Collector { result, output, imports }, lanes) in loops.iter().zip(&*lanes) {
            match output {
                Output::AtRoot => results[*result].extend(&lanes[..self.roots.len()]),
                Output::OnSlots => {
                    for (lane, &root) in self.roots.iter().enumerate() {
                        let ends = frame.links().neighbours(root).iter();
                        results[*result].extend(ends.map(|&end| product.lane_at(ring, imports, end, lane)));
                    }
                }
                Output::Spread(_) => {}
            }
        }
        self.entries += region.vertices.len() * factors.len() * loops.len();
    }
}

/// Gives each root's neighbours in a `region` the `value` of their slots, in the root's lane.
fn scatter<V: Pod + Default, T: Pod + Default, const L: usize>(
    around: Surroundings<V>,
    roots: &[u32],
    region: Region,
    value: impl Fn(usize) -> T,
    target: &mut Rows<V, L>,
) {
    let (links, names, target) =
        (around.frame.links(), around.names(region.numbering), target.begin_zeroed(region));
    for (lane, slots) in roots.iter().map(|&root| links.slots(root)).enumerate().take(L) {
        for (&neighbour, slot) in links.ends[slots.clone()].iter().zip(slots) {
            if let Some(entry) = target.get_mut(names[neighbour as usize] as usize) {
                entry[lane] = value(slot);
            }
        }
    }
}

/// How a product is taken.
#[derive(Clone, Copy)]
enum Way<'a> {
    /// With each vertex's position in the target.
    Push(&'a [u32]),
    Pull,
    Dense(Columns<'a>),
}

impl Way<'_> {
    fn take<A: Arithmetic, I: Copy + Default + PartialEq, V: Pod + Default, const L: usize>(
        self,
        arithmetic: A,
        step: Step<I, A::Value, L>,
        lift: impl Fn(I) -> A::Value,
        region: Region,
        target: &mut Rows<V, L>,
    ) -> A::Value {
        match self {
            Self::Push(names) => push(arithmetic, step, lift, (target.begin_zeroed(region), names)),
            Self::Dense(columns) if const { L > 1 } => {
                pull_dense(arithmetic, columns, (step.input, lift), step.route.vertices, target.begin(region))
            }
            Self::Pull | Self::Dense(_) => pull(arithmetic, step, lift, target.begin(region)),
        }
    }
}
