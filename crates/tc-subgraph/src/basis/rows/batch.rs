//! The steps on one batch of roots. Each chooses the vertices that it goes through, and the lanes of its result.

use super::ball::{Ball, Links};
use super::block::{Entries, Rows};
use super::dense::{Columns, pull_dense};
use super::entrywise::{Product, Sink, Sum, collect, multiply, multiply_small};
use super::frame::{Column, Frame};
use super::kernels::{Step, pull, pull_in_runs, push};
use super::routine::{Block, Collector, Factors};
use crate::basis::program::{Arcs, FAR, Id, Output, Reach};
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
        let first = roots[0] as usize;
        let are_columns = L > 1
            && first.is_multiple_of(L)
            && roots.iter().copied().eq(roots[0]..roots[0] + roots.len() as u32);
        match rows.bound {
            _ if table.is_none() && self.frame.bits.is_kept() && region.is_leading() && are_columns => {
                let end = end as usize;
                self.frame.bits.copy_columns(first, roots.len(), &mut rows.blank(end)[..end]);
            }
            Some(_) => scatter(links, roots, end, |slot| ring.narrow(value(slot)), rows.blank(0)),
            None => scatter(links, roots, end, value, rows.blank(0)),
        }
    }

    /// Pushes from a small input if all that it reaches is wanted, and pulls otherwise.
    pub(super) fn product(&mut self, arcs: Option<Arcs>, input: Block, support: Reach, target: Block) {
        let (ring, from, to) = (self.ring, self.region(input.extent), self.region(target.extent));
        let is_pushed = to.covers.meet(support) == support && 2 * from.slots < to.slots;
        let columns = if from.is_leading() { from.vertices.len() } else { self.frame.all.len() };
        let columns = self.frame.bits.leading(to.vertices.len(), columns, to.slots);
        let table =
            arcs.map(|arcs| &self.frame.tables[if is_pushed { &arcs.backward } else { &arcs.forward }]);
        let (links, region) = (self.frame.links(), if is_pushed { from } else { to });
        let (vertices, weights) = (region.vertices, table.map(|table| |slot: usize| table.values[slot]));
        let way = match columns.filter(|_| table.is_none()) {
            _ if is_pushed => Way::Push,
            Some(columns) => Way::Dense { columns, overwritten: region.overwrites() },
            None => Way::Pull { overwritten: region.overwrites() },
        };
        let mut rows = std::mem::take(&mut self.blocks[target.number]);
        rows.bound = None;
        match self.blocks[input.number].entries() {
            Entries::Full(input) => {
                _ = product(ring, Step { links, weights, input, vertices }, |entry| entry, way, &mut rows);
            }
            Entries::Small(input, bound) => {
                // So many terms can be added without leaving the small integers.
                let run =
                    Small::MAX / bound.max(1).saturating_mul(table.map_or(1, |table| table.bound.max(1)));
                let step = Step { links, weights, input, vertices };
                if run >= self.frame.max_degree.max(1) as u64 {
                    let weights = weights.map(|weight| move |slot| ring.narrow(weight(slot)));
                    let step = Step { links, weights, input, vertices };
                    rows.bound = Some(product(Small, step, |entry| entry, way, &mut rows));
                } else if let (None, Way::Pull { overwritten }, SHORTEST_RUN..) = (table, way, run) {
                    pull_in_runs(ring, step, run as usize, rows.blank(overwritten));
                } else {
                    product(ring, step, |entry| ring.widen(entry), way, &mut rows);
                }
            }
        }
        self.blocks[target.number] = rows;
        self.entries += region.slots;
    }

    fn product_of(&self, blocks: &[usize], imports: &[Id]) -> Product<'_, R::Value, L> {
        let blocks = blocks.iter().map(|&number| self.blocks[number].entries());
        Product::new(blocks, imports.iter().map(|id| &self.frame.imports[id]))
    }

    pub(super) fn hadamard(&mut self, factors: &Factors, target: Block) {
        let (mut rows, region) =
            (std::mem::take(&mut self.blocks[target.number]), self.region(target.extent));
        let (product, vertices, overwritten) =
            (self.product_of(&factors.blocks, &factors.imports), region.vertices, region.overwrites());
        rows.bound = product
            .is_small()
            .then(|| multiply_small(self.ring, &product, vertices, rows.blank(overwritten)));
        if rows.bound.is_none() {
            multiply(self.ring, &product, vertices, rows.blank(overwritten));
        }
        self.blocks[target.number] = rows;
        self.entries += vertices.len() * factors.blocks.len();
    }

    pub(super) fn collect(
        &mut self,
        blocks: &[usize],
        extent: Reach,
        loops: &[Collector],
        results: &mut [Vec<R::Value>],
    ) {
        let (ring, links, vertices) = (self.ring, self.frame.links(), self.region(extent).vertices);
        let table = |id: &Id| &self.frame.imports[id].values[..];
        let mut sums = Vec::with_capacity(loops.len());
        for Collector { result, output, imports } in loops {
            let mut lanes = [R::Value::default(); L];
            let sink = match output {
                Output::AtRoot => Sink::Lanes,
                Output::Spread(weights) => {
                    for (lane, &root) in lanes.iter_mut().zip(self.roots) {
                        *lane = weights
                            .iter()
                            .fold(R::ONE, |product, id| ring.mul(product, table(id)[root as usize]));
                    }
                    Sink::Vertices
                }
                Output::OnSlots => {
                    let product = self.product_of(blocks, imports);
                    for (lane, &root) in self.roots.iter().enumerate() {
                        let ends = links.ends[links.slots(root)].iter();
                        results[*result].extend(ends.map(|&end| product.lane_at(ring, end, lane)));
                    }
                    continue;
                }
            };
            sums.push(Sum { result: *result, sink, lanes, tables: imports.iter().map(table).collect() });
        }
        if !sums.is_empty() {
            collect(ring, &self.product_of(blocks, &[]), vertices, &mut sums, results);
        }
        for sum in sums.iter().filter(|sum| sum.sink == Sink::Lanes) {
            results[sum.result].extend(&sum.lanes[..self.roots.len()]);
        }
        self.entries += vertices.len() * blocks.len() * loops.len();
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

/// How a product is taken. Pulling has so many leading entries `overwritten`.
#[derive(Clone, Copy)]
enum Way<'a> {
    Push,
    Pull { overwritten: usize },
    Dense { columns: Columns<'a>, overwritten: usize },
}

fn product<A: Arithmetic, I: Copy + Default + PartialEq, V: bytemuck::Pod + Default, const L: usize>(
    arithmetic: A,
    step: Step<I, impl Fn(usize) -> A::Value, L>,
    lift: impl Fn(I) -> A::Value,
    way: Way,
    target: &mut Rows<V, L>,
) -> A::Value {
    match way {
        Way::Push => push(arithmetic, step, lift, target.blank(0)),
        Way::Dense { columns, overwritten } if const { L > 1 } => {
            pull_dense(arithmetic, columns, (step.input, lift), step.vertices, target.blank(overwritten))
        }
        Way::Pull { overwritten } | Way::Dense { overwritten, .. } => {
            pull(arithmetic, step, lift, target.blank(overwritten))
        }
    }
}
