//! Chooses the moduli and the depth of Strassen's recursion.

use std::ops::Range;

use super::encode;
use super::moduli::Moduli;
use crate::Strassen;
use crate::blocks::Blocking;
use crate::extent::Extent;
use crate::factor::{Factor, Interpretation};
use crate::job::Job;
use crate::kernel::Spec;
use crate::shape::ProductShape;
use crate::threads::stretches;

/// The most recursions that run side by side, each with its own temporaries.
pub(super) const RECURSIONS_AT_ONCE: usize = 4;

/// No side of a leaf is halved to less than this unless the caller says so.
const SHORTEST_LEAF: usize = 128;
const LEAST_CUTOFF: usize = 32;

impl Strassen {
    /// Whether a product of this shape must use the recursion.
    pub(crate) fn is_forced(self, shape: ProductShape) -> bool {
        self.levels(shape).start > 0
    }

    /// The depths of recursion to choose from.
    fn levels(self, shape: ProductShape) -> Range<u32> {
        let halvings = |cutoff: usize| (shape.shortest() / cutoff).checked_ilog2().map_or(0, |log| log + 1);
        match self {
            Self::Auto => 0..halvings(2 * SHORTEST_LEAF) + 1,
            Self::Off => 0..1,
            Self::Cutoff(cutoff) => {
                halvings(cutoff.max(LEAST_CUTOFF))..halvings(cutoff.max(LEAST_CUTOFF)) + 1
            }
        }
    }
}

/// The moduli of a plan.
#[derive(Clone, Copy, Debug)]
pub(super) enum ResidueBasis {
    /// The job's own modulus, which fits a digit.
    Own([u64; 1]),
    /// Enough to determine the integer product of a block.
    Coprime(&'static [u64]),
}

impl ResidueBasis {
    pub(super) fn moduli(&self) -> &[u64] {
        match self {
            Self::Own(modulus) => modulus,
            Self::Coprime(moduli) => moduli,
        }
    }
}

/// How a factor's values are taken: whole, or if they are wide, in windows of 32-bit pieces.
#[derive(Clone, Copy, Debug)]
pub(super) struct Windows {
    /// Pieces in a value.
    pieces: usize,
    /// Pieces in a window.
    step: usize,
    /// The binary logarithm of the largest magnitude in a window.
    bits: f64,
}

impl Windows {
    fn of(factor: &Factor, most_pieces: usize) -> Self {
        match factor.centred_extent() {
            Extent::Wide { bits } => {
                let pieces = bits.div_ceil(32) as usize;
                let step = pieces.div_ceil(pieces.div_ceil(most_pieces));
                Self { pieces, step, bits: bits.min(32 * step as u64) as f64 }
            }
            narrow => {
                let bits = (narrow.magnitude().map_or(1, |magnitude| magnitude.max(1)) as f64).log2();
                Self { pieces: encode::narrow_pieces(narrow), step: 2, bits }
            }
        }
    }

    pub(super) fn places(self) -> impl Iterator<Item = Range<usize>> {
        stretches(0..self.pieces, self.step)
    }

    fn count(self) -> usize {
        self.pieces.div_ceil(self.step)
    }
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub(super) basis: ResidueBasis,
    pub(super) windows: [Windows; 2],
    pub(crate) levels: u32,
    /// The digits of depth in one call of the kernel.
    pub(super) run: usize,
    pub(super) blocking: Blocking,
    pub(crate) cycles: f64,
}

/// The cycles that go into setting up any plan.
const SETUP: f64 = 6000.0;

impl Plan {
    /// The fastest plan for a kernel, if there is one that takes fewer than `limit` cycles.
    pub(crate) fn best(job: &Job, spec: &Spec, strassen: Strassen, limit: f64) -> Option<Self> {
        let (shape, [rows, depth, columns]) = (job.shape(), job.shape().sides());
        let least_cycles = |planes: f64| {
            let products = shape.volume() / spec.rate * 0.875f64.powi(strassen.levels(shape).end as i32 - 1);
            let conversions = if planes > 1.0 { 0.6 * depth * (rows + columns) } else { 0.0 };
            planes * (products + conversions + rows * columns) + SETUP
        };
        let least_planes = match job.modulus {
            Some(modulus) if modulus <= 1 << spec.digit_bits.min(12) => 1,
            _ => (job.left.extent.bits() + job.right.extent.bits()).div_ceil(spec.digit_bits.min(12).into()),
        };
        if job.left.interpretation == Interpretation::Bits
            || least_cycles(least_planes.max(1) as f64) >= limit
        {
            return None;
        }
        let moduli = Moduli::of(spec);
        let most_pieces = ((moduli.capacity() as usize - 16) / 64).min(encode::MOST_PIECES);
        let windows = [&job.left, &job.right].map(|factor| Windows::of(factor, most_pieces));
        let basis = |block: ProductShape| match job.modulus {
            Some(modulus) if modulus <= moduli.largest => ResidueBasis::Own([modulus]),
            _ => ResidueBasis::Coprime(moduli.enough_for(
                (windows[0].bits + windows[1].bits + (block.depth as f64).log2()).min(job.norm_bits),
            )),
        };
        let bytes = |block: ProductShape| {
            let ([rows, depth, columns], planes) = (block.sides(), basis(block).moduli().len());
            let (left, right) = (rows * depth.max(columns + 32.0), depth * (columns + 16.0));
            let (slots, temporaries) =
                (planes.min(RECURSIONS_AT_ONCE) as f64 * left, RECURSIONS_AT_ONCE as f64 * right);
            let spare = slots + (slots + temporaries) / 3.0;
            (planes as f64 * (left + right) + spare) * spec.digit_bytes()
        };
        // Half the depth may need one modulus fewer.
        let blocking = |most_depth| Blocking::new(job, spec, [most_depth, Blocking::side(job)], bytes);
        let deep = blocking(usize::MAX);
        let shallow = (deep.block.depth > 512).then(|| blocking((deep.block.depth / 2).next_multiple_of(64)));
        let plans = [deep].into_iter().chain(shallow).flat_map(|blocking| {
            let basis = basis(blocking.block);
            strassen.levels(blocking.block).map(move |levels| {
                let plan = Self { basis, windows, levels, run: moduli.run, blocking, cycles: 0.0 };
                Self { cycles: plan.estimate(job, spec), ..plan }
            })
        });
        let fewest_levels = u32::from(strassen.is_forced(deep.block));
        plans
            .filter(|plan| plan.cycles < limit && plan.levels >= fewest_levels)
            .min_by(|a, b| a.cycles.total_cmp(&b.cycles))
    }

    pub(crate) fn planes(&self) -> usize {
        self.basis.moduli().len() * self.windows[0].count() * self.windows[1].count()
    }

    fn estimate(&self, job: &Job, spec: &Spec) -> f64 {
        let block = self.blocking.block;
        let [rows, depth, columns] = block.sides();
        let halve = |side: usize| side.div_ceil(1 << self.levels);
        let leaf = ProductShape {
            rows: halve(block.rows),
            depth: halve(block.depth),
            columns: halve(block.columns),
        };
        let runs = leaf.depth.div_ceil(self.run) as f64;
        let products = 7f64.powi(self.levels as i32) * spec.cycles(leaf, runs);
        let quadrants = (1.75f64.powi(self.levels as i32) - 1.0) / 3.0;
        let additions =
            quadrants * (4.0 * depth * (rows + columns) + 7.0 * rows * columns) * spec.digit_bytes() * 0.1;

        let encoding = |side: usize| match self.basis {
            ResidueBasis::Own(_) => 0.1,
            ResidueBasis::Coprime(_) => {
                0.5 + 0.15 * spec.digit_bytes()
                    + 0.13 * self.windows[side].step.min(self.windows[side].pieces) as f64
            }
        };
        let packing = depth * (rows * encoding(0) + columns * encoding(1));
        let pieces = (self.windows[0].pieces + self.windows[1].pieces) as f64;
        let decoding = rows * columns * (0.4 + if pieces > 4.0 { 0.3 * pieces } else { 0.0 });
        let blocks = self.blocking.counts(job).iter().product::<f64>();
        let plane = blocks * (products + additions + packing + decoding + 500.0) + 800.0 + 100.0 * pieces;
        self.planes() as f64 * plane + blocks * rows * columns * 0.6 + self.blocking.page_cycles() + SETUP
    }
}
