//! Chooses how many limbs to cut each factor into.

use super::cut::{Cut, DIFFERENCE};
use crate::blocks::Blocking;
use crate::factor::Interpretation;
use crate::job::Job;
use crate::kernel::{Halves, Spec};
use crate::shape::ProductShape;
use crate::sink::Term;

/// The cycles that go into setting up any plan, and each of its terms.
const SETUP: f64 = 1500.0;
const TERM_SETUP: f64 = 500.0;
/// The cycles that the sink takes for one entry of one term.
const FINISHING: f64 = 0.6;
/// The cycles for one value of a factor whose lanes are summed, as the other has an offset.
const LANE_SUMMING: f64 = 0.3;

/// The cycles that go into packing one digit.
fn packing(spec: &Spec) -> f64 {
    0.15 + 0.08 * spec.digit_bytes()
}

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

/// The search for the fastest plan of one job.
pub(crate) struct Search<'a> {
    job: &'a Job<'a>,
    spreads: [u32; 2],
}

impl<'a> Search<'a> {
    /// None, if a factor is too wide for limbs.
    pub(crate) fn new(job: &'a Job<'a>) -> Option<Self> {
        Some(Self { job, spreads: [Cut::spread(&job.left)?, Cut::spread(&job.right)?] })
    }

    /// No plan for this kernel takes fewer cycles.
    #[inline(always)]
    pub(crate) fn floor(&self, spec: &Spec) -> f64 {
        let is_unable = self.job.left.interpretation == Interpretation::Bits && spec.digit_bits != 1;
        if is_unable { f64::INFINITY } else { self.floor_with(spec, self.fewest_limbs(spec)) }
    }

    /// The fastest plan for a kernel whose floor is below `limit`, if there is one that takes fewer cycles.
    pub(crate) fn best(&self, spec: &Spec, mut limit: f64) -> Option<Plan> {
        let ([left, right], mut best) = (self.fewest_limbs(spec), None);
        // More limbs than the digits need make the products smaller, and so the runs longer.
        for counts in (0..9).map(|more| [left + more / 3, right + more % 3]) {
            if self.floor_with(spec, counts) < limit {
                self.for_each_cut(spec, counts, |cuts| {
                    if let Some(plan) =
                        Plan::with_cuts(self.job, spec, cuts).filter(|plan| plan.cycles < limit)
                    {
                        (limit, best) = (plan.cycles, Some(plan));
                    }
                });
            }
        }
        best
    }

    #[inline(always)]
    fn fewest_limbs(&self, spec: &Spec) -> [u32; 2] {
        self.spreads.map(|bits| bits.div_ceil(spec.digit_bits))
    }

    #[inline(always)]
    fn floor_with(&self, spec: &Spec, counts: [u32; 2]) -> f64 {
        let ([rows, depth, columns], [left, right]) = (self.job.shape().sides(), counts.map(f64::from));
        let products = if counts == [2, 2] { 3.0 } else { left * right };
        products * spec.cycles(self.job.shape(), 1.0)
            + packing(spec) * depth * (left * rows + right * columns)
            + FINISHING * rows * columns
            + (SETUP + TERM_SETUP)
    }

    /// Visits the pairs of cuts into so many limbs that are worth a look.
    fn for_each_cut(&self, spec: &Spec, counts: [u32; 2], mut visit: impl FnMut([Cut; 2])) {
        let lefts = Cut::candidates(&self.job.left, spec, self.spreads[0], counts[0]);
        let rights = Cut::candidates(&self.job.right, spec, self.spreads[1], counts[1]);
        for &left in lefts.iter().flatten() {
            for &right in rights.iter().flatten() {
                visit([left, right]);
                with_differences(spec, [left, right]).into_iter().for_each(&mut visit);
            }
        }
    }
}

impl Plan {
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
        let value = |side: usize| {
            f64::from(self.cuts[side].planes()) * packing(spec) + LANE_SUMMING * offsets[1 - side]
        };
        let values = depth * (rows * column_blocks * value(0) + columns * row_blocks * value(1));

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
        products
            + values
            + terms * (FINISHING * rows * columns * depth_blocks + TERM_SETUP)
            + SETUP
            + self.blocking.page_cycles()
    }
}

/// The cuts for Karatsuba's identity, if both have two signed limbs of one width and their differences are digits.
fn with_differences(spec: &Spec, [left, right]: [Cut; 2]) -> Option<[Cut; 2]> {
    let fits = spec.signed && left.width == right.width && left.width < spec.digit_bits;
    (fits && left.count == 2 && right.count == 2)
        .then(|| [left.with_difference(1), right.with_difference(-1)])
}
