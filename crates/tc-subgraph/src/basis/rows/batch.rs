//! The steps on one batch of roots. Each chooses the vertices that it goes through, and the lanes of its result.

use super::ball::{Ball, Links};
use super::block::{Entries, Rows};
use super::entrywise::{Product, Sink, multiply, multiply_small};
use super::frame::{Column, Frame};
use super::kernels::{Step, pull, pull_in_runs, push};
use super::routine::{Block, Factors};
use crate::basis::program::{Arcs, FAR, Output, Reach};
use crate::basis::ring::{Arithmetic, Ring, Small};

/// Shorter runs of small additions do not pay for the loop around them.
const SHORTEST_RUN: u64 = 4;

pub(super) struct Batch<'a, R: Ring, const L: usize> {
    pub(super) ring: R,
    pub(super) frame: &'a Frame<R::Value>,
    pub(super) roots: &'a [u32],
    pub(super) ball: &'a Ball,
    pub(super) blocks: &'a mut [Rows<R::Value, L>],
    /// The entries read so far, in each lane.
    pub(super) entries: usize,
}

/// The vertices that a step works on: all those within some reach, and maybe more.
struct Region<'a> {
    vertices: &'a [u32],
    slots: usize,
    /// The reach that it covers.
    covers: Reach,
}

impl Region<'_> {
    /// Whether its vertices are 0, 1, 2, …, and not a ball around the roots.
    fn is_leading(&self) -> bool {
        self.covers.inner == FAR
    }

    /// The leading entries of a block that a step overwrites if it writes all over the region.
    fn overwrites(&self) -> usize {
        if self.is_leading() { self.vertices.len() } else { 0 }
    }
}

impl<'a, R: Ring, const L: usize> Batch<'a, R, L> {
    fn region(&self, reach: Reach) -> Region<'a> {
        let (vertices, slots) = self.frame.within(reach.outer);
        match self.ball.within(reach.inner.into()).filter(|_| reach.inner != FAR) {
            // Most of the host is quicker to go through whole, and in order.
            Some((near, slots)) if 4 * near.len() < 3 * vertices.len() => {
                Region { vertices: near, slots, covers: Reach { inner: reach.inner, ..Reach::ALL } }
            }
            _ if vertices.len() == self.frame.all.len() => Region { vertices, slots, covers: Reach::ALL },
            _ => Region { vertices, slots, covers: Reach { outer: reach.outer, ..Reach::ALL } },
        }
    }

    pub(super) fn seed(&mut self, table: Option<&Column<R::Value>>, target: Block) {
        let (ring, links, region) = (self.ring, self.frame.links(), self.region(target.extent));
        // A range of numbers may lack some neighbours.
        let end = if region.is_leading() { region.vertices.len() as u32 } else { u32::MAX };
        let (roots, value) = (self.roots, |slot: usize| table.map_or(R::ONE, |table| table.values[slot]));
        let rows = &mut self.blocks[target.number];
        rows.bound = table.map_or(1, |table| table.bound).try_into().ok();
        match rows.bound {
            Some(_) => scatter(links, roots, end, |slot| ring.narrow(value(slot)), rows.blank(0)),
            None => scatter(links, roots, end, value, rows.blank(0)),
        }
    }

    /// Pushes from a small input if all that it reaches is wanted, and pulls otherwise.
    pub(super) fn product(&mut self, arcs: Option<Arcs>, input: Block, support: Reach, target: Block) {
        let (ring, from, to) = (self.ring, self.region(input.extent), self.region(target.extent));
        let is_pushed = to.covers.meet(support) == support && 2 * from.slots < to.slots;
        let table =
            arcs.map(|arcs| &self.frame.tables[if is_pushed { &arcs.backward } else { &arcs.forward }]);
        let (links, region) = (self.frame.links(), if is_pushed { from } else { to });
        let (vertices, weights) = (region.vertices, table.map(|table| |slot: usize| table.values[slot]));
        let overwritten = (!is_pushed).then(|| region.overwrites());
        let mut rows = std::mem::take(&mut self.blocks[target.number]);
        rows.bound = None;
        match self.blocks[input.number].entries() {
            Entries::Full(input) => {
                _ = product(
                    ring,
                    Step { links, weights, input, vertices },
                    |entry| entry,
                    overwritten,
                    &mut rows,
                );
            }
            Entries::Small(input, bound) => {
                // So many terms can be added without leaving the small integers.
                let run =
                    Small::MAX / bound.max(1).saturating_mul(table.map_or(1, |table| table.bound.max(1)));
                let step = Step { links, weights, input, vertices };
                if run >= self.frame.max_degree.max(1) as u64 {
                    let weights = weights.map(|weight| move |slot| ring.narrow(weight(slot)));
                    let step = Step { links, weights, input, vertices };
                    rows.bound = Some(product(Small, step, |entry| entry, overwritten, &mut rows));
                } else if let (None, Some(overwritten), SHORTEST_RUN..) = (table, overwritten, run) {
                    pull_in_runs(ring, step, run as usize, rows.blank(overwritten));
                } else {
                    product(ring, step, |entry| ring.widen(entry), overwritten, &mut rows);
                }
            }
        }
        self.blocks[target.number] = rows;
        self.entries += region.slots;
    }

    fn product_of(&self, factors: &Factors) -> Product<'_, R::Value, L> {
        let blocks = factors.blocks.iter().map(|&number| self.blocks[number].entries());
        Product::new(blocks, factors.imports.iter().map(|id| &self.frame.imports[id]))
    }

    pub(super) fn hadamard(&mut self, factors: &Factors, target: Block) {
        let (mut rows, region) =
            (std::mem::take(&mut self.blocks[target.number]), self.region(target.extent));
        let (product, vertices, overwritten) =
            (self.product_of(factors), region.vertices, region.overwrites());
        rows.bound = product
            .is_small()
            .then(|| multiply_small(self.ring, &product, vertices, rows.blank(overwritten)));
        if rows.bound.is_none() {
            multiply(self.ring, &product, vertices, Sink::Block(rows.blank(overwritten)));
        }
        self.blocks[target.number] = rows;
        self.entries += vertices.len() * factors.blocks.len();
    }

    pub(super) fn collect(
        &mut self,
        output: &Output,
        factors: &Factors,
        extent: Reach,
        result: &mut Vec<R::Value>,
    ) {
        let (ring, links, product, vertices) =
            (self.ring, self.frame.links(), self.product_of(factors), self.region(extent).vertices);
        let mut lanes = [R::Value::default(); L];
        match output {
            Output::AtRoot => {
                multiply(ring, &product, vertices, Sink::Lanes(&mut lanes));
                result.extend(&lanes[..self.roots.len()]);
            }
            Output::OnSlots => {
                for (lane, &root) in self.roots.iter().enumerate() {
                    result.extend(
                        links.ends[links.slots(root)].iter().map(|&end| product.lane_at(ring, end, lane)),
                    );
                }
            }
            Output::Spread(weights) => {
                for (lane, &root) in lanes.iter_mut().zip(self.roots) {
                    *lane = weights.iter().fold(R::ONE, |product, id| {
                        ring.mul(product, self.frame.imports[id].values[root as usize])
                    });
                }
                multiply(ring, &product, vertices, Sink::Vertices(lanes, result));
            }
        }
        self.entries += vertices.len() * factors.blocks.len();
    }

    pub(super) fn clear(&mut self, block: Block) {
        let region = self.region(block.extent);
        self.blocks[block.number].clear(region.vertices, region.is_leading());
    }
}

/// Gives each root's neighbours below `end` the `value` of their slots, in the root's lane.
fn scatter<T, const L: usize>(
    links: Links,
    roots: &[u32],
    end: u32,
    value: impl Fn(usize) -> T,
    target: &mut [[T; L]],
) {
    for (lane, slots) in roots.iter().map(|&root| links.slots(root)).enumerate().take(L) {
        for (&neighbour, slot) in links.ends[slots.clone()].iter().zip(slots) {
            if neighbour < end {
                target[neighbour as usize][lane] = value(slot);
            }
        }
    }
}

/// Pulls if it is told how many leading entries that has `overwritten`, and pushes otherwise.
fn product<A: Arithmetic, I: Copy + Default + PartialEq, V: bytemuck::Pod + Default, const L: usize>(
    arithmetic: A,
    step: Step<I, impl Fn(usize) -> A::Value, L>,
    lift: impl Fn(I) -> A::Value,
    overwritten: Option<usize>,
    target: &mut Rows<V, L>,
) -> A::Value {
    match overwritten {
        Some(overwritten) => pull(arithmetic, step, lift, target.blank(overwritten)),
        None => push(arithmetic, step, lift, target.blank(0)),
    }
}
