//! Chooses how many limbs to cut each factor into.

use super::cut::{Cut, DIFFERENCE};
use crate::blocks::Blocking;
use crate::factor::Interpretation;
use crate::job::Job;
use crate::kernel::{Halves, Spec};
use crate::shape::ProductShape;
use crate::sink::Term;

/// The cycles that go into setting up a plan of one term, and the least that go into packing a digit.
const SETUP: f64 = 2000.0;
const PACKING: f64 = 0.15;
/// The cycles that the sink takes for one entry of one term.
const FINISHING: f64 = 0.6;

#[derive(Debug)]
pub(crate) struct Plan {
    pub(super) cuts: [Cut; 2],
    /// How the products are split, if they are.
    pub(super) halves: Option<Halves>,
    limbs: Load,
    /// Present if Karatsuba's identity is used.
    differences: Option<Load>,
    pub(super) blocking: Blocking,
    pub(crate) cycles: f64,
}

/// What the product of two planes asks of the kernel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    /// The most that one pair of digits adds to a sum.
    pub(super) largest: u64,
    /// The most digits of depth in one call.
    pub(super) run: usize,
}

impl Load {
    fn new(spec: &Spec, largest: u64) -> Option<Self> {
        Some(Self { largest, run: spec.run(largest) }).filter(|load| load.run > 0)
    }
}

impl Plan {
    /// The fastest plan for a kernel, if there is one that takes fewer than `limit` cycles.
    pub(crate) fn best(job: &Job, spec: &Spec, mut limit: f64) -> Option<Self> {
        if job.left.interpretation == Interpretation::Bits && spec.digit_bits != 1 {
            return None;
        }
        let spreads = [Cut::spread(&job.left)?, Cut::spread(&job.right)?];
        // More limbs than the digits need make the products smaller, and so the runs longer.
        let [left_counts, right_counts] =
            spreads.map(|bits| bits.div_ceil(spec.digit_bits)).map(|least| least..least + 3);
        let [rows, depth, columns] = job.shape().sides();
        let least_pass = spec.cycles(job.shape(), 1.0);
        let least_cycles = |left: f64, right: f64| {
            let packing = (PACKING + 0.08 * spec.digit_bytes()) * depth * (left * rows + right * columns);
            let products = if (left, right) == (2.0, 2.0) { 3.0 } else { left * right };
            products * least_pass + packing + FINISHING * rows * columns + SETUP
        };
        let mut best = None;
        for left_count in left_counts {
            for right_count in right_counts.clone() {
                if least_cycles(left_count.into(), right_count.into()) >= limit {
                    break;
                }
                let rights = Cut::candidates(&job.right, spec, spreads[1], right_count);
                for left in Cut::candidates(&job.left, spec, spreads[0], left_count).iter().flatten() {
                    for right in rights.iter().flatten() {
                        let cuts = [*left, *right];
                        for cuts in [Some(cuts), with_differences(spec, cuts)].into_iter().flatten() {
                            if let Some(plan) =
                                Self::with_cuts(job, spec, cuts).filter(|plan| plan.cycles < limit)
                            {
                                limit = plan.cycles;
                                best = Some(plan);
                            }
                        }
                    }
                }
            }
        }
        best
    }

    fn with_cuts(job: &Job, spec: &Spec, cuts: [Cut; 2]) -> Option<Self> {
        let ([left, right], bits) = (&cuts, cuts[0].width.max(cuts[1].width));
        let halves = spec.halves.filter(|halves| bits > halves.narrow_bits);
        let largest =
            halves.map_or(left.largest().checked_mul(right.largest()), |halves| Some(1 << halves.low_bits));
        let limbs = Load::new(spec, largest?)?;
        let differences = match left.difference {
            0 => None,
            _ => Some(Load::new(spec, left.largest_difference().checked_mul(right.largest_difference())?)?),
        };
        let bytes = |block: ProductShape| {
            let [rows, depth, columns] = block.sides();
            let lanes =
                rows * f64::from(left.planes()) + (columns + spec.panel as f64) * f64::from(right.planes());
            lanes * depth * spec.digit_bytes()
        };
        let most_depth = Term::LIMIT / differences.map_or(0, |load| load.largest).max(limbs.largest);
        let blocking = Blocking::new(job, spec, [most_depth.min(1 << 20) as usize, usize::MAX], bytes);
        let plan = Self { cuts, halves, limbs, differences, blocking, cycles: 0.0 };
        Some(Self { cycles: plan.estimate(job, spec), ..plan })
    }

    pub(super) fn is_karatsuba(&self) -> bool {
        self.differences.is_some()
    }

    pub(super) fn load(&self, planes: [u32; 2]) -> Load {
        self.differences.filter(|_| planes[0] == DIFFERENCE).unwrap_or(self.limbs)
    }

    pub(crate) fn planes(&self) -> usize {
        (self.cuts[0].count * self.cuts[1].count) as usize - usize::from(self.is_karatsuba())
    }

    fn estimate(&self, job: &Job, spec: &Spec) -> f64 {
        let [rows, depth, columns] = job.shape().sides();
        let [row_blocks, depth_blocks, column_blocks] = self.blocking.counts(job);
        let pass = |load: Load| {
            spec.cycles(job.shape(), depth_blocks * self.blocking.block.depth.div_ceil(load.run) as f64)
        };
        let products = match self.differences {
            Some(differences) => 2.0 * pass(self.limbs) + pass(differences),
            None => {
                self.planes() as f64 * pass(self.limbs) * self.halves.map_or(1.0, |halves| halves.slowdown)
            }
        };

        let offsets = self.cuts.map(|cut| f64::from(u8::from(cut.offset != 0)));
        let packing = |side: usize| {
            f64::from(self.cuts[side].planes()) * (PACKING + 0.08 * spec.digit_bytes())
                + 0.3 * offsets[1 - side]
        };
        let packing = depth * (rows * column_blocks * packing(0) + columns * row_blocks * packing(1));

        let free_bits = (Term::LIMIT / self.limbs.largest / self.blocking.block.depth as u64).max(2).ilog2();
        let shifts = self.cuts.iter().map(|cut| (cut.count - 1) * cut.width).sum::<u32>();
        let terms = if self.halves.is_some() {
            2 * self.planes()
        } else if self.is_karatsuba() {
            2
        } else {
            self.planes().min((1 + shifts / free_bits) as usize)
        } as f64;
        let terms = terms + 2.0 * (offsets[0] + offsets[1]);
        products + packing + terms * (FINISHING * rows * columns * depth_blocks + 500.0) + SETUP - 500.0
            + self.blocking.page_cycles()
    }
}

/// The cuts for Karatsuba's identity, if both have two signed limbs of one width and their differences are digits.
fn with_differences(spec: &Spec, [left, right]: [Cut; 2]) -> Option<[Cut; 2]> {
    let fits = spec.signed && left.width == right.width && left.width < spec.digit_bits;
    (fits && left.count == 2 && right.count == 2)
        .then(|| [left.with_difference(1), right.with_difference(-1)])
}
