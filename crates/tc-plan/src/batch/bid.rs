//! What a counter gives the planner: a batch, and engines that bid for its items.

use crate::{Algorithm, Cost, Error, Plan, Planner};

crate::tuning! {
    /// Set by hand, so that `auto` meets the targets of "The methods beside each other" in `docs/benchmarks.md`.
    pub(super) struct BatchTuning as "batch" {
        /// The seconds of effort before the first estimate, refusal or cheap answer.
        first_effort = 1.2,
        /// The same for the estimate of a single item, after which nothing is left to wait for.
        single_effort = 2.0,
        /// The effort grows by this factor each time that planning goes on.
        growth = 4.0,
        /// An engine may take this fraction of the effort that is left.
        per_engine = 0.8,
        /// Planning another way may take this fraction of the best running time known so far.
        worthwhile = 0.25,
        /// A [long shot](Prospect::LongShot) may take only this fraction,
        long_shot = 0.03,
        /// and so many seconds more.
        glance = 0.004,
        /// Items wait for those that they share a plan with only if it takes under so many seconds,
        long_wait = 1.0,
        /// or if answering them beforehand would add over this fraction to it.
        head_start = 0.05,
        /// A plan of so many seconds comes with a remark if the host is too wide for another method.
        very_long = 3600.0,
    }
}

impl BatchTuning {
    /// The effort that an engine with this `prospect` is worth, against a rival of so many `seconds`.
    pub(super) fn effort(self, prospect: Prospect, seconds: f64) -> f64 {
        match prospect {
            Prospect::LongShot => (self.long_shot * seconds + self.glance).min(self.worthwhile * seconds),
            _ => self.worthwhile * seconds,
        }
    }
}

/// How likely an engine is to win, as far as that is plain without planning. Engines bid in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Prospect {
    /// Its price leaves the others little to gain, and so spares their planning.
    Favourite,
    /// Nothing is known.
    Even,
    /// It wins only on unusual inputs, and by far if it does. So it gets little effort.
    LongShot,
}

/// The batch's candidates, in the order in which they bid.
pub(super) fn bidders<B: Batch>(batch: &B) -> Vec<&dyn Engine<B>> {
    let mut engines = batch.candidates();
    engines.sort_by_cached_key(|engine| engine.prospect(batch));
    engines
}

/// Counts on one input, numbered from 0.
pub trait Batch: Sized {
    /// The number of items.
    fn items(&self) -> usize;

    /// Every engine. The first must be quick to plan, as its prices bound the effort that goes into the others.
    fn engines(&self) -> Vec<&dyn Engine<Self>>;

    /// The engines to choose among: the one that is named, or those that `auto` tries.
    fn candidates(&self) -> Vec<&dyn Engine<Self>>;

    /// Refuses an item that this engine must not be offered.
    fn admits(&self, _engine: &dyn Engine<Self>, _item: usize) -> Result<(), Error> {
        Ok(())
    }

    /// Whether only the sum of the items is wanted. A plan may then move numbers from one of its items to another, so
    /// no item is given two plans.
    fn is_summed(&self) -> bool {
        false
    }

    /// The layout for an item whose answer is plain to see. Stored work needs what is plain to stay so.
    fn plain(&self, item: usize) -> Option<Layout<Self>>;

    /// Release 0.1's plans for the items from `first` on, or for some of them, each with its number of items.
    fn version_1_plans(&self, first: usize, planner: Planner) -> Result<Vec<(usize, Plan<'static>)>, Error> {
        let plan = cheapest_layout(self, first, &planner)?.1.plan(self, &planner)?;
        Ok(vec![(1, planner.seal(plan)?)])
    }
}

/// One algorithm for the items of a batch.
pub trait Engine<B>: Algorithm {
    /// Refuses a question that it cannot answer for any item.
    fn check(&self, _batch: &B) -> Result<(), Error> {
        Ok(())
    }

    /// When it bids, and with how much effort.
    fn prospect(&self, _batch: &B) -> Prospect {
        Prospect::Even
    }

    /// One layout for these `items`, which are a single one or those of an offer. It is how stored choices are
    /// replayed, so it must make its choices in the order that [`Self::bid`] did for that offer.
    fn lay_out(&self, batch: &B, items: &[usize], planner: &Planner) -> Result<Layout<B>, Error>;

    /// Its offers for the `wanted` items, each made under an attempt from [`Planner::enter`]. By default it offers
    /// each item alone.
    fn bid(&self, batch: &B, wanted: &[Wanted], planner: &Planner) -> Bid<B> {
        Bid::one_by_one(self, batch, wanted, planner)
    }
}

/// An item that is up for bids.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// Its number in the batch.
    pub item: usize,
    /// Its seconds by the best offer so far; infinite if there is none that fits in memory.
    pub seconds: f64,
    /// The effort that a better offer would be worth.
    pub effort: f64,
}

type MakePlan<B> = Box<dyn FnOnce(&B, &Planner) -> Result<Plan<'static>, Error>>;

/// Work that is priced, and is made into a plan only if it is chosen.
pub struct Layout<B> {
    cost: Cost,
    plan: MakePlan<B>,
}

impl<B> Layout<B> {
    /// The answer of the plan must be the numbers of its items, one item after another.
    pub fn new(
        cost: Cost,
        plan: impl FnOnce(&B, &Planner) -> Result<Plan<'static>, Error> + 'static,
    ) -> Self {
        Self { cost, plan: Box::new(plan) }
    }

    /// The estimated time and memory.
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// The plan, not yet sealed, unless it is over the memory limit.
    pub fn plan(self, batch: &B, planner: &Planner) -> Result<Plan<'static>, Error> {
        planner.allow(self.cost.bytes)?;
        (self.plan)(batch, planner)
    }
}

/// A layout for some items, with the choices that led to it.
pub struct Offer<B> {
    pub(super) items: Vec<usize>,
    /// Each item's part of the time.
    pub(super) seconds: Vec<f64>,
    pub(super) layout: Layout<B>,
    pub(super) planner: Planner,
}

impl<B> Offer<B> {
    /// The `items` ascend, and each comes with a weight for its part of the time.
    pub fn new(items: impl IntoIterator<Item = (usize, f64)>, layout: Layout<B>, planner: Planner) -> Self {
        let weighed = items.into_iter().map(|(item, weight)| (item, weight.clamp(1e-30, 1e300)));
        let (items, weights): (_, Vec<_>) = weighed.unzip();
        let all: f64 = weights.iter().sum();
        let seconds = weights.iter().map(|weight| weight / all * layout.cost.seconds).collect();
        Self { items, seconds, layout, planner }
    }

    /// Each item with its part of the time.
    pub fn parts(&self) -> impl Iterator<Item = (usize, f64)> {
        self.items.iter().copied().zip(self.seconds.iter().copied())
    }

    /// The estimated time and memory.
    pub fn cost(&self) -> Cost {
        self.layout.cost
    }
}

/// An engine's reply, in which each wanted item stands once.
pub struct Bid<B> {
    /// What it would take on.
    pub offers: Vec<Offer<B>>,
    /// The other items: what each would cost, which is too much, or why it has no price.
    pub others: Vec<(usize, Result<Cost, Error>)>,
}

impl<B> Bid<B> {
    /// The bid with an offer for each item alone.
    pub fn one_by_one(
        engine: &(impl Engine<B> + ?Sized),
        batch: &B,
        wanted: &[Wanted],
        planner: &Planner,
    ) -> Self {
        let mut bid = Self::default();
        for own in wanted {
            let attempt = planner.enter(engine).within(own.effort);
            match planner.foresee(0.0).and_then(|()| engine.lay_out(batch, &[own.item], &attempt)) {
                Ok(layout) => bid.offers.push(Offer::new([(own.item, 1.0)], layout, attempt)),
                Err(error) => bid.others.push((own.item, Err(error))),
            }
        }
        bid
    }

    /// The bid that refuses everything.
    pub fn refusal(wanted: &[Wanted], error: &Error) -> Self {
        Self { offers: Vec::new(), others: wanted.iter().map(|own| (own.item, Err(error.clone()))).collect() }
    }
}

impl<B> Default for Bid<B> {
    fn default() -> Self {
        Self { offers: Vec::new(), others: Vec::new() }
    }
}

/// The best layout for one item alone, for a count within another's plan. It comes with the name of its engine, unless
/// the answer is plain. As in a survey, each engine gets the effort that beating those before it would be worth.
pub fn cheapest_layout<B: Batch>(
    batch: &B,
    item: usize,
    planner: &Planner,
) -> Result<(Option<&'static str>, Layout<B>), Error> {
    if let Some(layout) = batch.plain(item) {
        return Ok((None, layout));
    }
    let engines = if planner.is_replaying() { batch.engines() } else { bidders(batch) };
    let (tuning, mut quickest) = (planner.tuning::<BatchTuning>(), f64::INFINITY);
    let (best, _) = planner.cheapest_engine(&engines, |engine, planner| {
        engine.check(batch).and(batch.admits(engine, item))?;
        let attempt = planner.attempt().within(tuning.effort(engine.prospect(batch), quickest));
        let layout = engine.lay_out(batch, &[item], &attempt)?;
        planner.adopt(attempt);
        let cost = layout.cost;
        if planner.control().allow(cost.bytes).is_ok() {
            quickest = quickest.min(cost.seconds);
        }
        Ok(((Some(engine.name()), layout), cost))
    })?;
    Ok(best)
}
