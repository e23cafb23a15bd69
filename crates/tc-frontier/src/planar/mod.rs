//! Cycles, and paths between two ends, in a planar host: a sweep that ranks its states into an array.
//!
//! Without a tight limit on the size, nearly every state of a cut occurs, and then a hash table is waste (Iwashita and
//! others, on grids). The host is [drawn](drawing) without crossings, the states are [words](words) over the edges of
//! a cut, and a vertex [moves](moves) whole runs of them. A path is a cycle through one more edge, the *link* between
//! its ends, so those must lie on one face.
//!
//! The counts are taken modulo numbers of 31 bits, each in a work unit of its own. Quick ones run side by side,
//! and long ones in turn.

mod drawing;
mod embedding;
mod moves;
mod table;
mod words;

use itertools::Itertools;
use num_bigint::BigInt;
use tc_graph::Graph;
use tc_plan::{Control, Cost, Error, LongUnit, Plan, Planner, Step, Unit, Workload};

use self::drawing::Drawing;
use self::table::Residues;
use crate::decomposition::positions;
use crate::forecast::Task;
use crate::model::Cycles;
use crate::saving::Saving;
use crate::sweep::{Goal, Meter, Sizes};
use crate::tuning::Tuning;

/// Every modulus has more bits than this. Stored work depends on it, and on [`Planar::bits`].
const MODULUS_BITS: f64 = 30.99;
/// With more moduli, the numbers are long and the states few, and the general sweep does better.
const MOST_MODULI: usize = 1 << 10;

pub(crate) struct Planar {
    pub(crate) order: Vec<u32>,
    steps: Vec<table::Step>,
    measure: Measure,
    /// The columns of the totals.
    end: u32,
    moduli: usize,
    /// Whether the moduli are taken one at a time, each on all threads and with snapshots.
    is_long: bool,
    grain: f64,
    pub(crate) cost: Cost,
}

/// What a column of the table counts. In a bipartite host the vertices of one colour tell a solution's size, in half
/// as many columns.
struct Measure {
    is_counted: Vec<bool>,
    /// A solution with k counted vertices has the size `factor · k − less`.
    factor: u32,
    less: u32,
}

impl Measure {
    fn new(graph: &Graph, order: &[u32], link: Option<[u32; 2]>, goal: Goal) -> Self {
        let (positions, mut colours) = (positions(order), vec![true; order.len()]);
        for &v in order {
            let earlier =
                graph.neighbours(v).iter().find(|&&u| positions[u as usize] < positions[v as usize]);
            colours[v as usize] = earlier.is_none_or(|&u| !colours[u as usize]);
        }
        if goal == Goal::Sum || graph.edges().any(|(u, v)| colours[u as usize] == colours[v as usize]) {
            return Self { is_counted: vec![goal != Goal::Sum; order.len()], factor: 1, less: 0 };
        }
        let ends = link.map_or([true, false], |link| link.map(|end| colours[end as usize]));
        let is_counted = colours.into_iter().map(|colour| colour == ends[0]).collect();
        Self { is_counted, factor: 2, less: (ends[0] == ends[1]).into() }
    }

    /// The columns of the solutions of these sizes.
    fn columns(&self, sizes: Sizes) -> Sizes {
        let [start, end] = [sizes.start, sizes.end].map(|size| (size + self.less).div_ceil(self.factor));
        Sizes { start, end }
    }
}

impl Planar {
    /// None if the task is not of this kind, or no drawing is found.
    pub(crate) fn new(task: Task, planner: &Planner) -> Result<Option<Self>, Error> {
        let (graph, tuning) = (task.model.graph(), planner.tuning::<Tuning>());
        let link = match task.model.as_cycles() {
            None => return Ok(None),
            Some(Cycles::All) => None,
            Some(Cycles::Through(link)) => Some(link),
        };
        let moduli = (Self::bits(graph, task.goal) / MODULUS_BITS) as usize + 1;
        let drawing = if moduli > MOST_MODULI { None } else { Drawing::search(graph, link, planner)? };
        let Some(Drawing { order, splices, .. }) = drawing else { return Ok(None) };
        let measure = Measure::new(graph, &order, link, task.goal);
        let wanted = measure.columns(if let Goal::Each(sizes) = task.goal { sizes } else { Sizes::only(0) });
        let counted = measure.is_counted.iter().filter(|&&is_counted| is_counted).count() as u32;
        let (mut behind, mut has_link) = (0, link.is_none());
        let step = |(&vertex, splice): (&u32, drawing::Splice)| {
            let grows = measure.is_counted[vertex as usize];
            (behind, has_link) = (behind + u32::from(grows), has_link || splice.cuts[0].forced.is_some());
            let sizes = Sizes {
                start: wanted.start.saturating_sub(counted - behind),
                end: wanted.end.min(behind + 1),
            };
            table::Step { splice, grows, may_close: has_link, sizes }
        };
        let steps = order.iter().zip(splices).map(step).collect_vec();
        let cost = |step: &table::Step| {
            let (states, columns) = (step.splice.cuts[1].states() as f64, step.sizes.len() as f64);
            let per_state = if columns > 1.0 {
                tuning.ranked_row + tuning.ranked_column * columns
            } else {
                tuning.ranked_state
            };
            // Two tables, and the moves of a vertex at the start of the cut.
            Cost::new(tuning.step + per_state * states, states * (8.0 * columns + 1.0))
        };
        let cost = steps.iter().map(cost).fold(Cost::default(), Cost::then);
        let kept = (table::KEPT_BYTES as f64).min(steps.len() as f64 * cost.bytes);
        let cost = cost.plus(Cost::new(0.0, kept)).times(moduli as f64);
        let grain = planner.control().grain();
        let is_long = moduli == 1 || cost.seconds / moduli as f64 > tuning.long_residue.min(grain);
        Ok(Some(Self { order, steps, measure, end: wanted.end, moduli, is_long, grain, cost }))
    }

    /// log₂ of a bound on all solutions together. They differ in the edges outside a spanning forest, of which there
    /// are m − n + c. And one of k vertices is a start and fewer than k choices of a neighbour.
    fn bits(graph: &Graph, goal: Goal) -> f64 {
        let mut leaders = Vec::from_iter(graph.vertices());
        let closes_cycle = |&(u, v): &(u32, u32)| {
            let [u, v] = [u, v].map(|mut end| {
                while leaders[end as usize] != end {
                    leaders[end as usize] = leaders[leaders[end as usize] as usize];
                    end = leaders[end as usize];
                }
                end
            });
            leaders[u as usize] = v;
            u == v
        };
        let outside_forest = graph.edges().filter(closes_cycle).count() as f64;
        let Goal::Each(sizes) = goal else { return outside_forest };
        let degree = graph.vertices().map(|v| graph.degree(v)).fold(3, usize::max) as f64;
        outside_forest.min(
            libm::log2(graph.ends().len() as f64 + 1.0) + f64::from(sizes.end) * libm::log2(degree - 1.0),
        )
    }

    /// The plan for so many `rows`, each the sum of the solutions of its `readings`' sizes.
    pub(crate) fn plan(self, readings: Vec<(Sizes, usize)>, rows: usize) -> Plan<'static> {
        let (product, weights) = chinese_remainders(self.moduli);
        let (workload, is_long) = (Workload::default().job(self.cost, self.moduli as f64), self.is_long);
        let count = move |unit: Unit, long: Option<&LongUnit>, control: &Control| {
            let (mut tally, own) = (vec![BigInt::ZERO; rows], unit.items(self.moduli).count());
            let (threads, meter) = (long.map_or(1, |_| rayon::current_num_threads()), Meter::default());
            let mut tables = meter.charge();
            tables.set(self.cost.bytes as usize, control)?;
            for (done, (modulus, weight)) in unit.items(self.moduli).map(|item| &weights[item]).enumerate() {
                // A unit has several moduli only if they are quick.
                let saving = long
                    .filter(|long| own == 1 && long.is_kept())
                    .map(|long| Saving::new(long, self.grain, &meter));
                let control = control.part(done as f64 / own as f64, (done + 1) as f64 / own as f64);
                let residues =
                    Residues { steps: &self.steps, order: &self.order, modulus: *modulus, threads };
                let totals = residues.sweep(self.end, saving, &control)?;
                for &(sizes, row) in &readings {
                    let Sizes { start, end } = self.measure.columns(sizes);
                    tally[row] += weight * (start..end).map(|k| u64::from(totals[k as usize])).sum::<u64>();
                }
            }
            Ok(tally)
        };
        let stage = match is_long {
            true => Plan::long_stage(workload, move |unit, long| count(unit, Some(long), &long.control)),
            false => Plan::stage(workload, |_| Ok(Box::new(move |unit, control| count(unit, None, control)))),
        };
        stage.then(Step::Reduce(product))
    }
}

/// The product of so many pairwise coprime moduli, and each with a number that is 1 modulo it and 0 modulo the others.
fn chinese_remainders(count: usize) -> (BigInt, Vec<(u32, BigInt)>) {
    let inverse = |number: &BigInt, modulus: u32| (number % modulus).modinv(&modulus.into());
    let mut product = BigInt::from(1);
    let is_new = |&modulus: &u32| inverse(&product, modulus).inspect(|_| product *= modulus).is_some();
    let moduli = (2..1 << 31).rev().filter(is_new).take(count).collect_vec();
    let weighted = |modulus: u32| {
        let others = &product / modulus;
        Some((modulus, inverse(&others, modulus)? * others))
    };
    let weights = moduli.into_iter().filter_map(weighted).collect();
    (product, weights)
}
