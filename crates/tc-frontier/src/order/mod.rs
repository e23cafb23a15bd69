//! The search for a decomposition, in rounds of growing effort.
//!
//! A round draws quick orders of three kinds, anneals the best of each kind and the best so far, and lets forecasts
//! decide among them. It also tries an elimination tree, where that is much narrower. The search ends when another
//! round would cost more than a fraction of the sweep.

mod annealing;
mod levels;
mod starts;

use itertools::Itertools;
use rayon::prelude::*;
use tc_plan::{Cost, Error, Planner};

use self::annealing::{Annealing, Priced};
use crate::decomposition::Decomposition;
use crate::forecast::{Forecast, Task};
use crate::model::TOO_WIDE;
use crate::random::Random;
use crate::tuning::Tuning;

/// The powers of the guesses that rounds anneal by, in turn.
const SHARPNESS: [f64; 2] = [1.0, 0.6];
/// The temperature that they start from.
const HEAT: f64 = 0.25;
/// An annealed order is not worth a forecast if its price is this many times the round's least.
const FAR_BEHIND: f64 = 30.0;

/// A decomposition, and what it would cost.
pub(crate) struct Candidate {
    pub(crate) decomposition: Decomposition,
    pub(crate) is_tree: bool,
    pub(crate) forecast: Forecast,
}

pub(crate) struct Search {
    pub(crate) best: Candidate,
    /// The sample that its forecast was made with.
    pub(crate) sample: usize,
    rounds: u32,
    /// The effort of all rounds, and of the last.
    spent: f64,
    last: f64,
}

impl Search {
    /// The first round, and then the orders by [`levels`] if the sweep is long enough to pay for them.
    pub(crate) fn start(task: Task, planner: &Planner) -> Result<Self, Error> {
        let before = planner.spent();
        let (mut best, sample) = round(task, 0, None, planner)?;
        let last = planner.spent() - before;
        if last < planner.tuning::<Tuning>().worthwhile * best.forecast.cost.seconds {
            best = levels::challenge(task, best, sample, planner)?;
        }
        Ok(Self { best, sample, rounds: 1, spent: planner.spent() - before, last })
    }

    /// Whether another round is worth its effort, if some other method takes `rival` seconds.
    pub(crate) fn is_worth_more(&self, rival: f64, planner: &Planner) -> bool {
        let (tuning, Cost { seconds, bytes, .. }) = (planner.tuning::<Tuning>(), self.best.forecast.cost);
        let gain = if self.rounds == 1 { tuning.most_gain } else { libm::sqrt(tuning.most_gain) };
        let can_win =
            seconds / gain < rival.min(tuning.hopeless) && bytes / gain < planner.control().memory() as f64;
        let effort = self.spent + tuning.growth.max(1.5) * self.last;
        can_win && self.rounds < 16 && effort < (tuning.worthwhile * seconds).min(tuning.longest_search)
    }

    /// Goes on for as long as that is worth it, and the planner's effort lasts.
    pub(crate) fn go_on(&mut self, task: Task, rival: f64, planner: &Planner) -> Result<(), Error> {
        while self.is_worth_more(rival, planner)
            && planner.foresee(planner.tuning::<Tuning>().growth * self.last).is_ok()
        {
            let before = planner.spent();
            match round(task, self.rounds, Some(&self.best), planner) {
                Ok(found) => (self.best, self.sample) = found,
                Err(error) if error.is_limit() => break,
                Err(error) => return Err(error),
            }
            self.last = planner.spent() - before;
            (self.rounds, self.spent) = (self.rounds + 1, self.spent + self.last);
        }
        Ok(())
    }
}

/// The best of one round's candidates and the `holder`, and the sample that they were compared on.
fn round(
    task: Task,
    number: u32,
    holder: Option<&Candidate>,
    planner: &Planner,
) -> Result<(Candidate, usize), Error> {
    let (tuning, graph, mut random) =
        (planner.tuning::<Tuning>(), task.model.graph(), Random::new(number.into()));
    let scale = libm::pow(tuning.growth.max(1.5), number.into());
    let (sample, passes) = ((tuning.first_sample * scale) as usize, (tuning.first_passes * scale) as usize);
    let annealing =
        Annealing { model: task.model, sharpness: SHARPNESS[number as usize % 2], heat: HEAT, planner };
    let (mut orders, elimination) = draw(&annealing, 1 << number, &mut random)?;
    match holder {
        Some(holder) => orders.extend(annealing.price(holder.decomposition.order.clone())?),
        None => orders.truncate(1),
    }
    // Where a sweep has few states, annealing would take longer than the sweep itself.
    let passes = |start: &Priced| {
        if number == 0 && start.price < (sample * start.order.len()) as f64 { 0 } else { passes }
    };
    let sharpness = annealing.sharpness;
    let starts = orders.into_iter().map(|start| (start, Random::new(random.word()))).collect();
    let improve = |(start, mut random): (Priced, Random), planner: &Planner| {
        let passes = passes(&start);
        Annealing { model: task.model, sharpness, heat: HEAT, planner }.improve(start, passes, &mut random)
    };
    let orders: Vec<_> = side_by_side(starts, planner, improve)?.into_iter().try_collect()?;
    let least = orders.iter().map(|priced| priced.price).fold(f64::INFINITY, f64::min);
    let width = orders.iter().map(|priced| priced.width).min().unwrap_or(usize::MAX);
    let held = holder.filter(|holder| !holder.is_tree).map(|holder| holder.decomposition.order.clone());
    let held = held.map(|order| annealing.price(order)).transpose()?.flatten();
    // Each candidate comes with its price if it is a path.
    let near = orders.iter().filter(|priced| priced.price <= FAR_BEHIND * least);
    let paths = near.chain(&held).unique_by(|priced| &priced.order);
    let mut entrants =
        paths.map(|priced| (Decomposition::path(&priced.order), Some(priced.price))).collect_vec();
    if let Some((order, _)) = elimination.filter(|&(_, degree)| degree + 1 < width) {
        entrants.push((Decomposition::tree(&order, graph), None));
    }
    entrants
        .extend(holder.filter(|holder| holder.is_tree).map(|holder| (holder.decomposition.clone(), None)));
    let forecast = |(decomposition, price): (Decomposition, Option<f64>), planner: &Planner| {
        let forecast = task.forecast(&decomposition, &[], sample.max(1), planner)?;
        Ok((Candidate { decomposition, is_tree: price.is_none(), forecast }, price))
    };
    let (mut failure, mut paths, mut candidates) = (TOO_WIDE, Vec::new(), Vec::new());
    for outcome in side_by_side(entrants, planner, forecast)? {
        match outcome {
            // Forecasts are noisy, and flatter wide orders. Prices are blind to much, but steady. So both have a say.
            Ok((own, Some(price))) => {
                paths.push((own.forecast.cost.seconds * libm::pow(price, tuning.say_of_price), own))
            }
            Ok((tree, None)) => candidates.push(tree),
            Err(error @ (Error::Limit { .. } | Error::Memory { .. })) => failure = error,
            Err(error) => return Err(error),
        }
    }
    candidates.splice(..0, paths.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1));
    // A tree's joins are thinned on both sides, so its forecast errs low by more.
    let seconds = |own: &Candidate| {
        own.forecast.cost.seconds
            * if own.is_tree && !own.forecast.is_exact { tuning.tree_handicap } else { 1.0 }
    };
    Ok((
        candidates.into_iter().min_by(|a, b| seconds(a).total_cmp(&seconds(b))).ok_or(failure)?,
        sample.max(1),
    ))
}

/// Does the `work` on all threads. Each task has an allowance of its own, so that the threads do not matter.
fn side_by_side<I: Send, T: Send>(
    tasks: Vec<I>,
    planner: &Planner,
    work: impl Fn(I, &Planner) -> Result<T, Error> + Sync,
) -> Result<Vec<Result<T, Error>>, Error> {
    let (control, calibration) = (planner.control(), planner.calibration());
    let allowance = planner.left() * (1.5 / tasks.len() as f64).min(1.0);
    let run = |task: I| {
        let own = Planner::new(control).calibrated(calibration).limited_to(allowance);
        (work(task, &own), own.spent())
    };
    let (outcomes, efforts): (_, Vec<_>) = tasks.into_par_iter().map(run).unzip();
    planner.spend(efforts.iter().sum())?;
    Ok(outcomes)
}

/// An order of elimination, and the most neighbours that an item has left at its turn.
type Elimination = (Vec<u32>, usize);

/// The best order of each kind out of so many `draws`, by rising price, and the narrowest elimination.
fn draw(
    annealing: &Annealing,
    draws: usize,
    random: &mut Random,
) -> Result<(Vec<Priced>, Option<Elimination>), Error> {
    let Annealing { model, planner, .. } = *annealing;
    let (tuning, graph, anchors) = (planner.tuning::<Tuning>(), model.graph(), model.anchors());
    let (mut best, mut narrowest) = ([None, None, None], None::<Elimination>);
    let mut offer = |kind: usize, order: Vec<u32>| {
        let priced = annealing.price(order)?.into_iter().chain(best[kind].take());
        best[kind] = priced.min_by(|a: &Priced, b| a.price.total_cmp(&b.price));
        Ok::<(), Error>(())
    };
    if graph.vertex_count() == 0 {
        offer(0, Vec::new())?;
    }
    let size = (graph.ends().len() + graph.vertex_count()) as f64;
    for draw in (0..draws).take_while(|_| graph.vertex_count() > 0) {
        planner.spend(4.0 * tuning.slot * size)?;
        let anywhere = random.below(graph.vertex_count()) as u32;
        let start = match anchors.get(draw % 4) {
            Some(&anchor) => anchor,
            None if draw % 4 == 3 => anywhere,
            None => starts::remote(graph, &starts::distances(graph, anywhere), random),
        };
        let greedy = starts::greedy(graph, start, random);
        let [diagonals, rows] = starts::landmark_sweeps(graph, start, &greedy, random);
        for (kind, order) in [(0, greedy), (1, diagonals), (1, rows)] {
            offer(kind, order.iter().rev().copied().collect())?;
            offer(kind, order)?;
        }
        if draw % 4 == 0 {
            let mut steps = 0;
            let elimination = starts::least_degree(graph, random, &mut steps);
            planner.spend(tuning.slot * size + tuning.elementary * steps as f64)?;
            if let Some((order, _)) = &elimination {
                offer(2, Decomposition::tree(order, graph).order)?;
            }
            narrowest = narrowest.into_iter().chain(elimination).min_by_key(|elimination| elimination.1);
        }
    }
    Ok((best.into_iter().flatten().sorted_by(|a, b| a.price.total_cmp(&b.price)).collect(), narrowest))
}
