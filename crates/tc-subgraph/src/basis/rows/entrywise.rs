//! Entrywise products of blocks, and their sums by lane or by vertex.
//!
//! The vertices are taken in chunks, and a chunk goes through one factor after another. So every inner loop is short and
//! plain, however many factors there are.

use std::ops::Range;

use bytemuck::Pod;
use multiversion::multiversion;

use super::block::{Entries, Rows, at};
use super::kernels::{CacheLines, greatest, one_entry_at_a_time, zip};
use super::region::{Region, Surroundings};
use super::routine::Collector;
use crate::basis::program::{Id, Output};
use crate::basis::ring::{Arithmetic, LaneRing, Small};

const CHUNK: usize = 64;

/// The entrywise product of at least one block, on a region.
pub(super) struct Product<'a, V, const L: usize> {
    pub(super) around: Surroundings<'a, V>,
    pub(super) region: Region<'a>,
    pub(super) blocks: &'a [Rows<V, L>],
    /// The numbers of the blocks.
    pub(super) factors: &'a [usize],
}

impl<'a, V: Pod + Default, const L: usize> Product<'a, V, L> {
    /// Whether it stays small, when it is multiplied by these tables of the enclosing scope too.
    pub(super) fn is_small(&self, imports: &[Id]) -> bool {
        let blocks =
            self.factors.iter().map(|&number| self.blocks[number].bound.map_or(u64::MAX, |own| own as u64));
        let bounds = blocks.chain(imports.iter().map(|id| self.around.frame.imports[id].bound));
        bounds.fold(1_u64, |product, bound| product.saturating_mul(bound.max(1))) <= Small::MAX
    }

    /// One lane at a `vertex`, times the `imports` there.
    pub(super) fn lane_at<R: LaneRing<Value = V>>(
        &self,
        ring: R,
        imports: &[Id],
        vertex: u32,
        lane: usize,
    ) -> V {
        let factor = |rows: &Rows<V, L>| {
            let position = self.around.position(vertex, rows.numbering);
            match rows.entries() {
                Entries::Small(entries, _) => ring.widen(at(entries, position)[lane]),
                Entries::Full(entries) => at(entries, position)[lane],
            }
        };
        let tables = imports.iter().map(|id| self.around.frame.imports[id].values[vertex as usize]);
        let factors = self.factors.iter().map(|&number| factor(&self.blocks[number]));
        factors.chain(tables).fold(R::ONE, |a, b| ring.mul(a, b))
    }

    #[inline(always)]
    fn chunks(&self) -> impl Iterator<Item = Range<usize>> + use<V, L> {
        let length = self.region.vertices.len();
        (0..length).step_by(CHUNK).map(move |start| start..length.min(start + CHUNK))
    }

    /// A factor's entries, and the positions of a `chunk` among them.
    #[inline(always)]
    fn factor(&self, number: usize, chunk: &Range<usize>) -> (Entries<'a, V, L>, &'a [u32]) {
        let rows = &self.blocks[number];
        (rows.entries(), &self.around.positions(self.region, rows.numbering)[chunk.clone()])
    }

    /// The product of the `imports` on a `chunk`. Tables come from beyond the cache, and in loops of their own many of
    /// those loads are under way at once.
    #[inline(always)]
    fn scalars<R: LaneRing<Value = V>>(&self, ring: R, imports: &[Id], chunk: &Range<usize>) -> [V; CHUNK] {
        let mut scalars = [R::ONE; CHUNK];
        for id in imports {
            let table = &self.around.frame.imports[id].values[..];
            for (scalar, &vertex) in scalars.iter_mut().zip(&self.region.vertices[chunk.clone()]) {
                *scalar = ring.mul(*scalar, table[vertex as usize]);
            }
        }
        scalars
    }

    /// Writes the product on a `chunk`. Two small factors are multiplied in small lanes, if their product fits.
    #[inline(always)]
    fn write(&self, ring: impl LaneRing<Value = V>, chunk: &Range<usize>, target: &mut [[V; L]]) {
        let (mut rest, mut is_first) = (self.factors, true);
        let widened = |small: &[i32; L]| zip(&[V::default(); L], small, |_, value| ring.widen(value));
        while let [number, others @ ..] = rest {
            rest = others;
            match self.factor(*number, chunk) {
                (Entries::Full(entries), positions) => {
                    scale(ring, target, is_first, positions.iter(), |&position| *at(entries, position));
                }
                (Entries::Small(entries, bound), positions) => {
                    match rest.first().map(|&next| self.factor(next, chunk)) {
                        Some((Entries::Small(next, more), further)) if bound * more <= Small::MAX => {
                            rest = &rest[1..];
                            scale(ring, target, is_first, positions.iter().zip(further), |(&own, &other)| {
                                widened(&zip(at(entries, own), at(next, other), |a, b| Small.mul(a, b)))
                            });
                        }
                        _ => scale(ring, target, is_first, positions.iter(), |&position| {
                            widened(at(entries, position))
                        }),
                    }
                }
            }
            is_first = false;
        }
    }
}

/// Multiplies each entry of `target` by the `factor` for its item, or sets it to that if it `is_first`.
#[inline(always)]
fn scale<A: Arithmetic, T, const L: usize>(
    arithmetic: A,
    target: &mut [[A::Value; L]],
    is_first: bool,
    items: impl Iterator<Item = T>,
    factor: impl Fn(T) -> [A::Value; L],
) {
    for (entry, item) in target.iter_mut().zip(items) {
        one_entry_at_a_time();
        let factor = factor(item);
        *entry = if is_first { factor } else { zip(entry, &factor, |a, b| arithmetic.mul(a, b)) };
    }
}

/// Writes a product that [is small](Product::is_small) with its `imports`, and returns its greatest absolute value.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn multiply_small<R: LaneRing, const L: usize>(
    ring: R,
    product: &Product<R::Value, L>,
    imports: &[Id],
    target: &mut [[i32; L]],
) -> i32 {
    let mut maximum = [0; L];
    for chunk in product.chunks() {
        let target = &mut target[chunk.clone()];
        for (index, &number) in product.factors.iter().enumerate() {
            if let (Entries::Small(entries, _), positions) = product.factor(number, &chunk) {
                scale(Small, target, index == 0, positions.iter(), |&position| *at(entries, position));
            }
        }
        for (entry, &scalar) in target.iter_mut().zip(&product.scalars(ring, imports, &chunk)) {
            one_entry_at_a_time();
            *entry = zip(entry, &[ring.narrow(scalar); L], |a, b| Small.mul(a, b));
            maximum = zip(&maximum, entry, |a, b| Small.raise(a, b));
        }
    }
    greatest(Small, maximum)
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn multiply<R: LaneRing, const L: usize>(
    ring: R,
    product: &Product<R::Value, L>,
    imports: &[Id],
    target: &mut [[R::Value; L]],
) {
    for chunk in product.chunks() {
        let target = &mut target[chunk.clone()];
        product.write(ring, &chunk, target);
        if !imports.is_empty() {
            scale(ring, target, false, product.scalars(ring, imports, &chunk).iter(), |&scalar| [scalar; L]);
        }
    }
}

/// Adds a product, times the imports of each of some `loops`, to that loop. Each has its `lanes`:
///
/// - If its output is at the root, each lane is summed over the vertices, into those.
/// - If it spreads, the lanes are weighed by those and added up, into its result at each vertex.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn collect<R: LaneRing, const L: usize>(
    ring: R,
    product: &Product<R::Value, L>,
    (loops, lanes): (&[Collector], &mut [[R::Value; L]]),
    results: &mut [Vec<R::Value>],
    scratch: &mut Scratch<R::Value, L>,
) {
    let (add, mul) = (|a, b| ring.add(a, b), |a, b| ring.mul(a, b));
    for chunk in product.chunks() {
        let products = &mut scratch.products.0[..chunk.len()];
        product.write(ring, &chunk, products);
        let mut weighed_by = None;
        for (Collector { result, output, imports }, lanes) in loops.iter().zip(&mut *lanes) {
            let mut sum = *lanes;
            match output {
                Output::OnSlots => {}
                Output::AtRoot if imports.is_empty() => {
                    for product in &*products {
                        one_entry_at_a_time();
                        sum = zip(&sum, product, add);
                    }
                }
                Output::AtRoot => {
                    for (product, &scalar) in products.iter().zip(&product.scalars(ring, imports, &chunk)) {
                        one_entry_at_a_time();
                        sum = zip(&sum, product, |sum, entry| add(sum, mul(entry, scalar)));
                    }
                }
                Output::Spread(weights) => {
                    if weighed_by.replace(weights) != Some(weights) {
                        for (total, product) in scratch.totals.iter_mut().zip(&*products) {
                            one_entry_at_a_time();
                            *total = sum_of_lanes(ring, zip(&sum, product, mul));
                        }
                    }
                    let (target, scalars) =
                        (&mut results[*result][..], product.scalars(ring, imports, &chunk));
                    let terms = zip(&scalars, &scratch.totals, mul);
                    for (&vertex, &term) in product.region.vertices[chunk.clone()].iter().zip(&terms) {
                        target[vertex as usize] = add(target[vertex as usize], term);
                    }
                }
            }
            *lanes = sum;
        }
    }
}

/// Room for one chunk of a product, and for the sums of its lanes.
pub(super) struct Scratch<V, const L: usize> {
    products: CacheLines<[[V; L]; CHUNK]>,
    totals: [V; CHUNK],
}

impl<V: Copy + Default, const L: usize> Default for Scratch<V, L> {
    fn default() -> Self {
        Self { products: CacheLines([[V::default(); L]; CHUNK]), totals: [V::default(); CHUNK] }
    }
}

#[inline(always)]
fn sum_of_lanes<R: LaneRing, const L: usize>(ring: R, mut lanes: [R::Value; L]) -> R::Value {
    let mut width = L;
    while width > 1 {
        width /= 2;
        for lane in 0..width {
            lanes[lane] = ring.add(lanes[lane], lanes[lane + width]);
        }
    }
    lanes[0]
}
