//! Entrywise products of blocks, and their sums by lane or by vertex.

use multiversion::multiversion;

use super::block::Entries;
use super::frame::Column;
use super::kernels::{CacheLines, greatest, zip};
use crate::basis::ring::{Arithmetic, Ring, Small};

/// The vertices whose products are collected at a time.
const CHUNK: usize = 64;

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

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn multiply<R: Ring, const L: usize>(
    ring: R,
    product: &Product<R::Value, L>,
    vertices: &[u32],
    target: &mut [[R::Value; L]],
) {
    for &vertex in vertices {
        target[vertex as usize] = product.at(ring, vertex);
    }
}

/// A sum of a product of blocks, times some tables.
pub(super) struct Sum<'a, V, const L: usize> {
    pub(super) result: usize,
    pub(super) sink: Sink,
    pub(super) lanes: [V; L],
    pub(super) tables: Vec<&'a [V]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sink {
    /// Each lane is summed over the vertices, into the sum's `lanes`.
    Lanes,
    /// The lanes are weighed by the sum's `lanes`, and added to its result, which is a table on vertices.
    Vertices,
}

/// Adds one product to all its `sums`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn collect<R: Ring, const L: usize>(
    ring: R,
    product: &Product<R::Value, L>,
    vertices: &[u32],
    sums: &mut [Sum<R::Value, L>],
    results: &mut [Vec<R::Value>],
) {
    let (zero, add, mul) = (R::Value::default(), |a, b| ring.add(a, b), |a, b| ring.mul(a, b));
    let (mut products, mut scalars) = (CacheLines([[zero; L]; CHUNK]), [zero; CHUNK]);
    for chunk in vertices.chunks(CHUNK) {
        let (products, scalars) = (&mut products.0[..chunk.len()], &mut scalars[..chunk.len()]);
        for (lanes, &vertex) in products.iter_mut().zip(chunk) {
            *lanes = product.at(ring, vertex);
        }
        for sum in &mut *sums {
            // Tables come from beyond the cache. In loops of their own, many of those loads are under way at once.
            scalars.fill(R::ONE);
            for table in &sum.tables {
                for (scalar, &vertex) in scalars.iter_mut().zip(chunk) {
                    *scalar = mul(*scalar, table[vertex as usize]);
                }
            }
            let mut lanes = sum.lanes;
            if sum.sink == Sink::Lanes {
                for (product, &scalar) in products.iter().zip(&*scalars) {
                    lanes = zip(&lanes, product, |sum, entry| add(sum, mul(entry, scalar)));
                }
                sum.lanes = lanes;
            } else {
                for (scalar, product) in scalars.iter_mut().zip(&*products) {
                    *scalar = mul(*scalar, sum_of_lanes(ring, zip(&lanes, product, mul)));
                }
                let target = &mut results[sum.result][..];
                for (&vertex, &scalar) in chunk.iter().zip(&*scalars) {
                    target[vertex as usize] = add(target[vertex as usize], scalar);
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
