//! The product by limbs: (Σ Aᵢ·2^(vi))·(Σ Bⱼ·2^(wj)) = Σ Aᵢ·Bⱼ·2^(vi + wj).
//!
//! The kernel's sums go into `i64` terms after every run. Products whose shifts are near enough share a
//! term, for as long as the sum of their bounds stays within [`crate::sink::Term::LIMIT`].

mod cut;
mod offsets;
mod passes;
mod plan;

use crate::Error;
use crate::blocks::{Block, Workers};
use crate::factor::{Factor, Patch};
use crate::job::Job;
use crate::kernel::{Kernel, Packed, Word, update};
use crate::layout::PlaneLayout;
use crate::memory::Buffer;
use crate::pack::Packer;
use crate::sink::{CHUNK, Sink, Tile};
use crate::threads::{Threads, even_step, stretches};
pub(crate) use cut::Cut;
use offsets::Correction;
use passes::{Pass, passes};
pub(crate) use plan::{Plan, Search};

/// A block of at most this many bytes of depth is bound by its results, which are best written in long rows.
const SHALLOW_BYTES: usize = 256;
const SHALLOW_TILE: (usize, usize) = (24, 528);
/// A band of the left factor has about this many bytes in each plane, unless one tile has more.
const BAND_BYTES: usize = 128 << 10;
/// Tiles are cut at multiples of these, which every kernel's register tile divides.
const TILE_UNIT: (usize, usize) = (24, 48);

pub(crate) fn run<K: Kernel>(job: &Job, plan: &Plan, sink: &mut dyn Sink) -> Result<u64, Error> {
    let kernel = K::detect().ok_or(Error::Unavailable(K::SPEC.route))?;
    let kernel = if plan.halves.is_some() { kernel.with_both_halves() } else { kernel };
    let (passes, mut terms) = passes(plan);
    let (corrections, more_terms): (Vec<_>, Vec<_>) =
        offsets::corrections(&plan.cuts, plan.blocking.block.depth).into_iter().unzip();
    terms.extend(more_terms);
    let term_count = terms.len();
    sink.prepare(kernel.isa().into(), terms, job.repeats.into());
    let factors = [
        Factor { extent: plan.cuts[0].extent, ..job.left },
        Factor { extent: plan.cuts[1].extent, ..job.right },
    ];
    let driver = Driver { kernel, plan, factors, passes, corrections, term_count, sink };
    plan.blocking.run(job, plan.cycles, true, &|block, workers| driver.multiply(block, workers))
}

struct Driver<'a, K> {
    kernel: K,
    plan: &'a Plan,
    factors: [Factor<'a>; 2],
    passes: Vec<Pass>,
    /// These make the last terms.
    corrections: Vec<Correction>,
    term_count: usize,
    sink: &'a dyn Sink,
}

/// The limbs of one factor of a block.
struct Planes<'a, W> {
    layout: PlaneLayout,
    words: Buffer<'a, W>,
}

impl<K: Kernel> Driver<'_, K> {
    fn multiply(&self, block: &Block, workers: Workers) -> Result<u64, Error> {
        let shape = block.shape();
        let right = self.pack(1, block, workers)?;
        let sums = |correction: &Correction| {
            correction.sums(self.kernel.isa().into(), &self.factors, &self.plan.cuts, block, workers)
        };
        let corrections = self.corrections.iter().map(sums).collect::<Result<Vec<_>, _>>()?;

        let (height, width) = if right.layout.depth * K::SPEC.word_bytes <= SHALLOW_BYTES {
            SHALLOW_TILE
        } else {
            K::SPEC.tile
        };
        let height = even_step(shape.rows, height, TILE_UNIT.0)
            .min(workers.threads.chunk_length(shape.rows, TILE_UNIT.0));
        let width = even_step(shape.columns, width, TILE_UNIT.1).min(shape.columns);
        let tile_size = height.min(shape.rows) * width.next_multiple_of(CHUNK);
        // The left factor is packed a band at a time, and is still in the cache when it is used.
        let band = (BAND_BYTES / K::SPEC.word_bytes / right.layout.depth).max(1);
        let band = band.min(workers.threads.chunk_length(shape.rows, 1)).next_multiple_of(height);
        workers.threads.sum(stretches(0..shape.rows, band), |band| {
            let rows = block.rows.start + band.start..block.rows.start + band.end;
            let left =
                self.pack(0, &Block { rows, ..block.clone() }, Workers { threads: Threads::ONE, ..workers })?;
            let (mut values, mut operations) = (workers.scratch.take(self.term_count * tile_size)?, 0);
            for rows in stretches(band.clone(), height) {
                let end = if block.lower { rows.end } else { shape.columns };
                for columns in stretches(0..end, width) {
                    let stride = columns.len().next_multiple_of(CHUNK);
                    let size = rows.len() * stride;
                    let lanes = Patch { rows: rows.start - band.start..rows.end - band.start, columns };
                    for pass in &self.passes {
                        self.add_product(
                            pass,
                            [&left, &right],
                            &lanes,
                            stride,
                            &mut values[pass.term * size..],
                        );
                    }
                    let place = lanes.moved(band.start, 0);
                    for (sums, term) in corrections.iter().zip(self.term_count - corrections.len()..) {
                        sums.fill(&place, stride, &mut values[term * size..][..size]);
                    }
                    self.sink.add_tile(&Tile::new(block, place, stride, &values), workers.scratch)?;
                }
                operations += rows.len() as u64 * shape.depth as u64 * end as u64;
            }
            Ok(operations)
        })
    }

    fn pack<'a>(
        &self,
        side: usize,
        block: &Block,
        workers: Workers<'a>,
    ) -> Result<Planes<'a, Word<K>>, Error> {
        let (layout, lanes) =
            (PlaneLayout::pair::<K>(block.shape(), 0)[side], [&block.rows, &block.columns][side]);
        let (factor, encoder) = (&self.factors[side], &self.plan.cuts[side]);
        let mut words = workers.scratch.take(encoder.planes() as usize * layout.plane_words())?;
        let planes = words.chunks_exact_mut(layout.plane_words());
        Packer { kernel: self.kernel, factor, encoder, layout }.pack(lanes, &block.depth, planes, workers)?;
        Ok(Planes { layout, words })
    }

    /// Adds one pass over the whole depth to its term, for some `lanes` of the planes.
    fn add_product(
        &self,
        pass: &Pass,
        planes: [&Planes<Word<K>>; 2],
        lanes: &Patch,
        stride: usize,
        term: &mut [i64],
    ) {
        let [left, right]: [Packed<_>; 2] = [0, 1].map(|side| {
            let Planes { layout, words } = planes[side];
            layout.leaf(&words[pass.planes[side] as usize * layout.plane_words()..])
        });
        let run = self.plan.load(pass.planes).run / K::SPEC.group;
        for run in stretches(0..left.depth, even_step(left.depth, run, 1)) {
            let (overwrite, shift, term) = (pass.starts_term && run.start == 0, pass.shift, &mut *term);
            self.kernel.multiply(
                left.slice(lanes.rows.clone(), run.clone()),
                right.slice(lanes.columns.clone(), run),
                #[inline(always)]
                move |row, column, sums| {
                    let values = &mut term[row * stride + column..][..sums.len()];
                    // Lanes past the last column hold arbitrary values, which may wrap.
                    if overwrite {
                        update(values, sums, |_, sum| sum.into());
                    } else {
                        update(values, sums, |value, sum| value.wrapping_add(sum.into() << shift));
                    }
                },
            );
        }
    }
}
