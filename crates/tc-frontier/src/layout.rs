//! From a question to a plan: reduce, search for a decomposition, and cut the sweep into units.

use itertools::Itertools;
use tc_plan::{BigInt, Control, Cost, Error, Plan, Planner, Step, Tally, Workload};

use crate::Question;
use crate::decomposition::Decomposition;
use crate::forecast::Task;
use crate::order::Search;
use crate::passes::{Course, Passes};
use crate::planar::Planar;
use crate::sweep::Meter;
use crate::tuning::Tuning;
use crate::units::{MOST_PINS, assignment, choose_pins};

/// The bytes of a number of the answer, about.
const NUMBER_BYTES: f64 = 64.0;

struct Frontier;

tc_plan::algorithm!(Frontier as "frontier", revision 2);

/// Answers a question: for each of its sizes in turn, or once for their sum, the numbers of its breakdown.
///
/// Time and memory grow exponentially with the width of the best decomposition that it finds, and about linearly
/// with the host and with the range of sizes. A breakdown keeps all states of the sweep, and takes a backward sweep
/// for each size.
///
/// # Errors
/// [`Error::Width`] or [`Error::Limit`] if the host is too wide; [`Error::Outgrown`] if that shows only midway;
/// [`Error::Invalid`] for a vertex that the host lacks, or a question that contradicts itself; [`Error::Cancelled`].
///
/// ```
/// use tc_frontier::{Control, Graph, Question, Subject, count};
///
/// let square = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let matchings = count(&Question::new(Subject::Matchings(&square), 0..=2), &Control::default())?;
/// assert_eq!(matchings, [1.into(), 4.into(), 2.into()]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn count(question: &Question, control: &Control) -> Result<Tally, Error> {
    let planner = Planner::new(control).enter(&Frontier);
    let plan = Sweep::new(question, f64::INFINITY, &planner)?.plan(&planner)?;
    planner.seal(plan)?.run(control)
}

/// A question's sweep, priced.
#[doc(hidden)]
pub struct Sweep {
    passes: Passes,
    /// None in a replay, and if there is nothing to sweep.
    way: Option<Way>,
    cost: Cost,
    rival: f64,
}

enum Way {
    General(Search),
    /// It `is_settled` unless the search for a general sweep was short of effort.
    Planar {
        planar: Planar,
        is_settled: bool,
    },
}

/// What stored work calls the ways to sweep along its order.
const PATH: usize = 0;
const TREE: usize = 1;
const PLANAR: usize = 2;

impl Sweep {
    /// Searches for a decomposition within the planner's effort, and only while it might beat `rival` seconds. It
    /// writes no choice down: [`Self::plan`] does.
    pub fn new(question: &Question, rival: f64, planner: &Planner) -> Result<Self, Error> {
        if planner.calibration().is_version_1() {
            let reason = "is not among those that version 1 work was planned with".into();
            return Err(Error::Unsupported { method: "frontier", reason });
        }
        let passes = Passes::new(question, question.model(planner)?)?;
        let Some(task) = passes.task().filter(|_| !planner.is_replaying()) else {
            return Ok(Self { cost: cost_of(&passes, None, planner), passes, way: None, rival });
        };
        let planar = unless_too_large(Planar::new(task, planner))?.flatten();
        let general = |(search, cost)| (Way::General(search), cost);
        let (way, cost) = match planar.filter(|planar| planner.allow(planar.cost.bytes).is_ok()) {
            None => general(search(&passes, task, rival, planner)?),
            Some(planar) => {
                let is_settled = planner.left() >= planner.tuning::<Tuning>().settling * planar.cost.seconds;
                let cost = cost_of(&passes, None, planner).plus(planar.cost);
                outdo(&planar, &passes, task, rival, planner)?
                    .map_or((Way::Planar { planar, is_settled }, cost), general)
            }
        };
        Ok(Self { passes, way: Some(way), cost, rival })
    }

    /// The same with the numbers for each size multiplied by a factor.
    #[must_use]
    pub fn scaled(mut self, factors: Vec<BigInt>) -> Self {
        self.passes.factors = factors;
        self
    }

    /// The estimated time and memory.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The plan, not yet sealed. A search that was cut short for lack of effort goes on first.
    pub fn plan(self, planner: &Planner) -> Result<Plan<'static>, Error> {
        let Self { passes, way, rival, .. } = self;
        let numbers = passes.numbers();
        let Some(task) = passes.task() else {
            planner.allow(NUMBER_BYTES * numbers as f64)?;
            return Ok(Plan::sum([]).then(Step::Pad(numbers)));
        };
        let (mut search, mut planar) = match way {
            Some(Way::General(search)) => (Some(search), None),
            Some(Way::Planar { planar, is_settled: true }) => (None, Some(planar)),
            Some(Way::Planar { planar, .. }) => match outdo(&planar, &passes, task, rival, planner)? {
                Some((search, _)) => (Some(search), None),
                None => (None, Some(planar)),
            },
            None => (None, None),
        };
        search.iter_mut().try_for_each(|search| search.go_on(task, rival, planner))?;
        let mut cost = cost_of(&passes, search.as_ref(), planner);
        planner.allow(cost.bytes)?;
        if let Some(search) = search.as_ref().filter(|_| is_doubtful(cost, planner)) {
            let width = search.best.forecast.width;
            planner.remark(format!(
                "the best order found has a width of {width}, so the sweep may run out of memory"
            ));
        }

        let (graph, best) = (task.model.graph(), search.as_ref().map(|search| &search.best));
        let items = graph.vertex_count();
        let is_order = |list: &[usize]| list.iter().copied().sorted_unstable().eq(0..items);
        let found =
            best.map(|best| &best.decomposition.order).or(planar.as_ref().map(|planar| &planar.order));
        let found = || Ok(found.into_iter().flatten().map(|&item| item as usize).collect());
        let order =
            planner.decide_list(items, is_order, found)?.into_iter().map(|item| item as u32).collect_vec();
        let way = || best.map_or(PLANAR, |best| if best.is_tree { TREE } else { PATH });
        let decomposition = match planner.decide(..=PLANAR, way) {
            PATH => Decomposition::path(&order),
            TREE => Decomposition::tree(&order, graph),
            _ => {
                // Its units are residues of the answer, so they are the same along any drawing.
                planar = if planar.is_some() { planar } else { Planar::new(task, planner)? };
                let misfit = || Error::Invalid("the stored plan is for a planar host".into());
                return Ok(passes.plan_with(planar.ok_or_else(misfit)?));
            }
        };
        let are_pins =
            |list: &[usize]| list.iter().all_unique() && list.iter().all(|&pin| decomposition.adds_at(pin));
        let pins = planner.decide_list(MOST_PINS, are_pins, || {
            let Some(search) = &search else { return Ok(Vec::new()) };
            let (pins, repeats) = choose_pins(task, search, cost.seconds, planner)?;
            cost = cost.times(repeats);
            Ok(pins)
        })?;
        let elapsed = best.map(|best| best.forecast.elapsed.clone()).unwrap_or_default();
        let repeats = task.model.repeats();
        Ok(stage(passes, decomposition, pins, elapsed, cost, planner.control().grain())
            .then(Step::Divide(repeats.into()))
            .then(Step::Pad(numbers)))
    }
}

/// A general sweep that is quicker than the planar one, if a fraction of that one's time finds any.
fn outdo(
    planar: &Planar,
    passes: &Passes,
    task: Task,
    rival: f64,
    planner: &Planner,
) -> Result<Option<(Search, Cost)>, Error> {
    let seconds = planar.cost.seconds;
    let attempt = planner.attempt().within(planner.tuning::<Tuning>().beside_planar * seconds);
    let general = unless_too_large(search(passes, task, rival.min(seconds), &attempt))?;
    Ok(general.filter(|(_, cost)| cost.seconds < seconds))
}

fn unless_too_large<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    outcome.map(Some).or_else(|error| if error.is_limit() { Ok(None) } else { Err(error) })
}

/// The best general sweep that the effort finds, if it might fit in the memory.
fn search(passes: &Passes, task: Task, rival: f64, planner: &Planner) -> Result<(Search, Cost), Error> {
    let mut search = Search::start(task, planner)?;
    search.go_on(task, rival, planner)?;
    let (cost, forecast) = (cost_of(passes, Some(&search), planner), &search.best.forecast);
    if planner.allow(cost.bytes).is_err() {
        if search.is_worth_more(rival, planner) && planner.left() < planner.tuning::<Tuning>().longest_search
        {
            return Err(Error::Effort);
        }
        if planner.allow(forecast.cost.bytes).is_err() {
            return Err(Error::Width {
                width: forecast.width,
                needed: cost.bytes,
                limit: planner.control().memory(),
            });
        }
    }
    Ok((search, cost))
}

fn is_doubtful(cost: Cost, planner: &Planner) -> bool {
    cost.bytes > planner.control().memory() as f64 / 2.0
}

fn cost_of(passes: &Passes, search: Option<&Search>, planner: &Planner) -> Cost {
    let answer = Cost::new(0.0, NUMBER_BYTES * passes.numbers() as f64);
    let Some(forecast) = search.map(|search| &search.best.forecast) else { return answer };
    let tuning = planner.tuning::<Tuning>();
    let distrust = libm::pow((forecast.width as f64 / tuning.trusted_width).max(1.0), tuning.distrust);
    let (caution, doubt) =
        if forecast.is_exact { (1.0, 1.0) } else { (tuning.caution * distrust, tuning.doubt) };
    let (bytes, limit) = (forecast.cost.bytes, planner.control().memory() as f64 - answer.bytes);
    answer.plus(Cost::new(
        caution * forecast.cost.seconds,
        if bytes / doubt < limit { bytes.min(limit) } else { bytes },
    ))
}

fn stage(
    passes: Passes,
    decomposition: Decomposition,
    pins: Vec<usize>,
    elapsed: Vec<f64>,
    cost: Cost,
    grain: f64,
) -> Plan<'static> {
    let (meter, sweeps) = (Meter::default(), 1 << pins.len());
    Plan::long_stage(Workload::default().job(cost, sweeps as f64), move |unit, long| {
        let (mut sum, own) = (vec![0.into(); passes.numbers()], unit.items(sweeps).count());
        // A unit has several sweeps only if they are short.
        let saved_in = (own == 1 && long.is_kept()).then_some((long, grain));
        for (done, sweep) in unit.items(sweeps).enumerate() {
            let pins = assignment(&pins, sweep);
            let course = Course {
                decomposition: &decomposition,
                pins: &pins,
                elapsed: &elapsed,
                meter: &meter,
                saved_in,
            };
            let control = long.control.part(done as f64 / own as f64, (done + 1) as f64 / own as f64);
            sum.iter_mut().zip(passes.run(&course, &control)?).for_each(|(sum, term)| *sum += term);
        }
        Ok(sum)
    })
}
