//! Entrywise products of blocks, and their sums by lane or by vertex.

use multiversion::multiversion;

use super::block::Entries;
use super::frame::Column;
use super::kernels::{greatest, zip};
use crate::basis::ring::{Arithmetic, Ring, Small};

/// The vertices whose products are spread at a time.
const CHUNK: usize = 32;

/// An entrywise product of at least one block, and of tables that are the same in every lane.
pub(super) struct Product<'a, V, const L: usize> {
    /// The small blocks. The product of the first `together` of them is small too.
    small: Vec<&'a [[i32; L]]>,
    together: usize,
    full: Vec<&'a [[V; L]]>,
    tables: Vec<&'a [V]>,
    bound: u64,
}

impl<'a, V: Copy, const L: usize> Product<'a, V, L> {
    pub(super) fn new(
        blocks: impl Iterator<Item = Entries<'a, V, L>>,
        tables: impl Iterator<Item = &'a Column<V>>,
    ) -> Self {
        let mut product =
            Self { small: Vec::new(), together: 0, full: Vec::new(), tables: Vec::new(), bound: 1 };
        for block in blocks {
            match block {
                Entries::Small(entries, bound) => {
                    product.small.push(entries);
                    product.bound = product.bound.saturating_mul(bound.max(1));
                    product.together += usize::from(product.bound <= Small::MAX);
                }
                Entries::Full(entries) => product.full.push(entries),
            }
        }
        for table in tables {
            product.tables.push(&table.values);
            product.bound = product.bound.saturating_mul(table.bound.max(1));
        }
        product
    }

    pub(super) fn is_small(&self) -> bool {
        self.full.is_empty() && self.bound <= Small::MAX
    }

    pub(super) fn lane_at<R: Ring<Value = V>>(&self, ring: R, vertex: u32, lane: usize) -> V {
        let small = self.small.iter().map(|block| ring.widen(block[vertex as usize][lane]));
        let full = self.full.iter().map(|block| block[vertex as usize][lane]);
        small.chain(full).fold(self.scalar_at(ring, vertex), |a, b| ring.mul(a, b))
    }

    #[inline(always)]
    fn scalar_at<R: Ring<Value = V>>(&self, ring: R, vertex: u32) -> V {
        self.tables.iter().fold(R::ONE, |product, table| ring.mul(product, table[vertex as usize]))
    }

    /// The product of the small blocks that go together. There must be one.
    #[inline(always)]
    fn small_at(&self, vertex: u32) -> [i32; L] {
        let mut product = self.small[0][vertex as usize];
        for block in &self.small[1..self.together] {
            product = zip(&product, &block[vertex as usize], |a, b| Small.mul(a, b));
        }
        product
    }

    #[inline(always)]
    fn at(&self, ring: impl Ring<Value = V>, vertex: u32) -> [V; L] {
        let (mut product, times) = ([self.scalar_at(ring, vertex); L], |a, b| ring.mul(a, ring.widen(b)));
        if self.together > 0 {
            product = zip(&product, &self.small_at(vertex), times);
            for block in &self.small[self.together..] {
                product = zip(&product, &block[vertex as usize], times);
            }
        }
        for block in &self.full {
            product = zip(&product, &block[vertex as usize], |a, b| ring.mul(a, b));
        }
        product
    }
}

/// Writes a product that [is small](Product::is_small), and returns its greatest entry.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn multiply_small<R: Ring, const L: usize>(
    ring: R,
    product: &Product<R::Value, L>,
    vertices: &[u32],
    target: &mut [[i32; L]],
) -> i32 {
    let mut maximum = [0; L];
    for &vertex in vertices {
        let scalar = ring.narrow(product.scalar_at(ring, vertex));
        let entry = zip(&product.small_at(vertex), &[scalar; L], |a, b| Small.mul(a, b));
        (target[vertex as usize], maximum) = (entry, zip(&maximum, &entry, i32::max));
    }
    greatest(Small, maximum)
}

/// Where a product goes.
pub(super) enum Sink<'a, V, const L: usize> {
    Block(&'a mut [[V; L]]),
    /// Each lane is summed over the vertices.
    Lanes(&'a mut [V; L]),
    /// The lanes are weighed, and added to a table on vertices.
    Vertices([V; L], &'a mut [V]),
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn multiply<R: Ring, const L: usize>(
    ring: R,
    product: &Product<R::Value, L>,
    vertices: &[u32],
    sink: Sink<R::Value, L>,
) {
    match sink {
        Sink::Block(target) => {
            for &vertex in vertices {
                target[vertex as usize] = product.at(ring, vertex);
            }
        }
        Sink::Lanes(target) => {
            let mut sums = *target;
            for &vertex in vertices {
                sums = zip(&sums, &product.at(ring, vertex), |a, b| ring.add(a, b));
            }
            *target = sums;
        }
        Sink::Vertices(weights, target) => {
            // A program spreads over many tables, so each comes from beyond the cache. In a loop of their own,
            // many of those loads are under way at once.
            let (mut products, mut sums) = ([weights; CHUNK], [R::Value::default(); CHUNK]);
            for chunk in vertices.chunks(CHUNK) {
                for (lanes, &vertex) in products.iter_mut().zip(chunk) {
                    *lanes = zip(&weights, &product.at(ring, vertex), |a, b| ring.mul(a, b));
                }
                for (sum, lanes) in sums.iter_mut().zip(&products[..chunk.len()]) {
                    *sum = sum_of_lanes(ring, *lanes);
                }
                for (&vertex, &sum) in chunk.iter().zip(&sums) {
                    target[vertex as usize] = ring.add(target[vertex as usize], sum);
                }
            }
        }
    }
}

#[inline(always)]
fn sum_of_lanes<R: Ring, const L: usize>(ring: R, mut lanes: [R::Value; L]) -> R::Value {
    let mut width = L;
    while width > 1 {
        width /= 2;
        for lane in 0..width {
            lanes[lane] = ring.add(lanes[lane], lanes[lane + width]);
        }
    }
    lanes[0]
}
