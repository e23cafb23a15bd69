//! Cuts a product into blocks that are packed and multiplied one at a time, and shares them among threads.

use std::ops::Range;

use crate::Error;
use crate::job::Job;
use crate::kernel::Spec;
use crate::memory::Scratch;
use crate::shape::ProductShape;
use crate::threads::{Threads, even_step, stretches};

/// Blocks start at multiples of this.
const UNIT: usize = 64;
/// A thin product is cut until its sides are this long, which keeps a block in the cache.
const SHORT_SIDE: usize = 512;
const LONGEST_SIDE: usize = 8192;

/// One block's part of the product.
#[derive(Clone)]
pub(crate) struct Block {
    pub(crate) rows: Range<usize>,
    pub(crate) depth: Range<usize>,
    pub(crate) columns: Range<usize>,
    /// Nothing has reached these entries of the result before.
    pub(crate) first: bool,
    /// The block lies on the diagonal, and only its lower half is wanted.
    pub(crate) lower: bool,
}

impl Block {
    pub(crate) fn shape(&self) -> ProductShape {
        ProductShape { rows: self.rows.len(), depth: self.depth.len(), columns: self.columns.len() }
    }
}

/// The threads and the memory that work on a block.
#[derive(Clone, Copy)]
pub(crate) struct Workers<'a> {
    pub(crate) threads: Threads,
    pub(crate) scratch: &'a Scratch,
}

/// The size of the blocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blocking {
    pub(crate) block: ProductShape,
    /// The scratch memory for one block.
    bytes: f64,
}

impl Blocking {
    /// The longest side that keeps the blocks of a thin product in the cache.
    pub(crate) fn side(job: &Job) -> usize {
        job.shape().shortest().saturating_mul(8).clamp(SHORT_SIDE, LONGEST_SIDE)
    }

    /// The largest useful blocks within the job's budget and two limits, which are at least 64.
    pub(crate) fn new(
        job: &Job,
        spec: &Spec,
        [most_depth, most_columns]: [usize; 2],
        bytes: impl Fn(ProductShape) -> f64,
    ) -> Self {
        let (whole, budget, side) = (job.shape(), job.budget(), Self::side(job));
        let cut = |length: usize, limit: usize| {
            if length <= limit { length } else { even_step(length, limit / UNIT * UNIT, UNIT) }
        };
        let rows = cut(whole.rows, side);
        let depth = cut(whole.depth, side.max(SHORT_SIDE * spec.group).min(most_depth));
        // Long rows of the result are the fastest to write.
        let columns = cut(whole.columns, (8 * rows).clamp(SHORT_SIDE, LONGEST_SIDE).min(most_columns));
        let mut block = ProductShape { rows, depth, columns: if job.lower { rows } else { columns } };
        while bytes(block) > budget {
            let longest = block.longest();
            let half = longest.div_ceil(2).next_multiple_of(UNIT);
            if half >= longest {
                break;
            } else if block.rows == longest {
                block.rows = half;
                block.columns = if job.lower { half } else { block.columns };
            } else if block.columns == longest {
                block.columns = half;
            } else {
                block.depth = half;
            }
        }
        Self { block, bytes: bytes(block) }
    }

    /// The estimated time for the system to provide the scratch memory, where that is too much to be at hand.
    pub(crate) fn page_cycles(&self) -> f64 {
        0.5 * (self.bytes - 2e6).max(0.0)
    }

    /// How many blocks the job has along each side.
    pub(crate) fn counts(&self, job: &Job) -> [f64; 3] {
        let (whole, block) = (job.shape(), self.block);
        let count =
            |whole: usize, block: usize| if whole == block { 1.0 } else { whole.div_ceil(block) as f64 };
        [count(whole.rows, block.rows), count(whole.depth, block.depth), count(whole.columns, block.columns)]
    }

    /// Multiplies every block, and adds up the operations. `first` says that the result holds nothing yet.
    pub(crate) fn run(
        &self,
        job: &Job,
        cycles: f64,
        first: bool,
        multiply: &(dyn Fn(&Block, Workers) -> Result<u64, Error> + Sync),
    ) -> Result<u64, Error> {
        let (whole, scratch) = (job.shape(), &Scratch::new());
        let blocks_at = |depth: Range<usize>| {
            let first = first && depth.start == 0;
            stretches(0..whole.rows, self.block.rows).flat_map(move |rows| {
                let depth = depth.clone();
                stretches(0..if job.lower { rows.end } else { whole.columns }, self.block.columns).map(
                    move |columns| Block {
                        lower: job.lower && rows == columns,
                        rows: rows.clone(),
                        depth: depth.clone(),
                        columns,
                        first,
                    },
                )
            })
        };
        // Threads take whole blocks if those are many and small, and else share each block.
        let (threads, blocks) = (Threads::for_cycles(cycles), self.counts(job).iter().product::<f64>());
        let at_once = threads.count() as f64;
        let (outer, inner) = match blocks >= 4.0 * at_once && self.bytes * at_once <= job.budget() {
            true => (threads, Threads::ONE),
            false => (Threads::ONE, Threads::for_cycles(cycles / blocks)),
        };
        let multiply = |block| multiply(&block, Workers { threads: inner, scratch });
        // The first blocks overwrite the result, so they finish before the others add to it.
        let leading = outer.sum(blocks_at(0..self.block.depth), multiply)?;
        let later = stretches(self.block.depth..whole.depth, self.block.depth).flat_map(blocks_at);
        Ok(leading + outer.sum(later, multiply)?)
    }
}
