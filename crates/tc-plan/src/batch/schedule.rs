//! The plans for a batch, one after another.
//!
//! The first survey takes about a second at most, so cheap answers come at once. If it left items that more effort
//! might price better, and the next plan is a long one, the rest is surveyed again with several times the effort.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::bid::{Batch, BatchTuning, Offer};
use super::collate::Collator;
use super::survey::{Award, Survey, at_any_price, fitting_bid};
use crate::{Choices, Control, Error, Plan, Planner, Tally};

/// A plan whose turn has come.
#[derive(Debug)]
pub struct Scheduled {
    /// The items that it answers, in order. Some may have had an earlier plan too.
    pub items: Vec<usize>,
    /// The plan, sealed.
    pub plan: Plan<'static>,
    /// Its part of the batch's progress.
    pub progress: [f64; 2],
    /// The estimated seconds of this plan and all later ones.
    pub seconds_left: f64,
    /// Whether more planning may yet lower that.
    pub is_bound: bool,
}

/// Hands out plans until every item has had one. They depend only on the batch and the planner.
pub struct Schedule<'b, B> {
    batch: &'b B,
    planner: Planner,
    tuning: BatchTuning,
    on_estimate: &'b dyn Fn(f64),
    /// The seconds that the last survey came to. The next starts from the first engine's offers again, which may be far worse.
    known_seconds: f64,
    gives_head_starts: bool,
    waiting: BTreeSet<usize>,
    survey: Option<Survey<'b, B>>,
    /// The effort that the survey was allowed, and the seconds of the plans that it has handed out.
    effort: f64,
    handed_out: f64,
    progress: f64,
}

impl<'b, B: Batch> Schedule<'b, B> {
    /// The schedule for all items. Nothing is planned yet.
    pub fn new(batch: &'b B, planner: Planner) -> Self {
        let (tuning, waiting) = (planner.tuning::<BatchTuning>(), (0..batch.items()).collect());
        Self {
            batch,
            planner,
            tuning,
            on_estimate: &|_| (),
            known_seconds: f64::INFINITY,
            gives_head_starts: !batch.is_summed(),
            waiting,
            survey: None,
            effort: tuning.first_effort,
            handed_out: 0.0,
            progress: 0.0,
        }
    }

    /// Sets a callback for the seconds that the waiting items would take, as planning finds better ways.
    #[must_use]
    pub fn on_estimate(self, on_estimate: &'b dyn Fn(f64)) -> Self {
        Self { on_estimate, ..self }
    }

    /// For a run whose answers nobody sees before its end: no work is done twice to give one sooner.
    #[must_use]
    pub fn unwatched(self) -> Self {
        Self { gives_head_starts: false, ..self }
    }

    /// Leaves out items that have their plans already.
    pub fn leave_out(&mut self, items: &[usize]) {
        items.iter().for_each(|item| _ = self.waiting.remove(item));
        self.survey = None;
    }

    /// Goes past the plans that an earlier run of the same schedule has handed out, so that the next ones are those
    /// which it would have made. Under other tuning that may not be possible, and their items are just left out.
    pub fn follow(&mut self, earlier: &[Vec<usize>]) -> Result<(), Error> {
        let rest = self.waiting.difference(&earlier.iter().flatten().copied().collect()).copied().collect();
        for items in earlier {
            let next = self.next_award();
            self.planner.control().check()?;
            if !next.is_ok_and(|next| next.is_some_and(|next| next.offer.items == *items)) {
                (self.waiting, self.survey) = (rest, None);
                break;
            }
        }
        Ok(())
    }

    /// Refuses at once what the first survey shows would be refused in its turn.
    pub fn check(&mut self) -> Result<(), Error> {
        let control = self.planner.control().clone();
        let survey = self.survey()?;
        for (_, award) in survey.awards.iter().filter(|(item, _)| !survey.is_unsettled(**item)) {
            control.allow(award.as_ref().map_err(Error::clone)?.offer.cost().bytes)?;
        }
        Ok(())
    }

    /// The next plan, which answers the first item that is waiting.
    pub fn next_plan(&mut self) -> Result<Option<Scheduled>, Error> {
        let Some(Award { offer: Offer { items, layout, planner, .. }, .. }) = self.next_award()? else {
            return Ok(None);
        };
        let later = self.survey.iter().flat_map(|survey| survey.awards.values().flatten());
        let seconds_left = layout.cost().seconds + later.map(|award| award.offer.cost().seconds).sum::<f64>();
        let start = self.progress;
        self.progress = match self.waiting.is_empty() {
            true => 1.0,
            false => start + (1.0 - start) * layout.cost().seconds / seconds_left.max(1e-30),
        };
        let planner = planner.renewed();
        let plan = layout.plan(self.batch, &planner)?;
        let (progress, is_bound) = ([start, self.progress], self.may_plan_on());
        Ok(Some(Scheduled { items, plan: planner.seal(plan)?, progress, seconds_left, is_bound }))
    }

    /// Runs every plan. `report` gets each item with its numbers, in order. Their `lengths` are given.
    pub fn run(
        mut self,
        lengths: Vec<usize>,
        control: &Control,
        mut report: impl FnMut(usize, Tally),
    ) -> Result<(), Error> {
        let mut collator = Collator::new(lengths);
        while let Some(Scheduled { items, plan, progress: [start, end], .. }) = self.next_plan()? {
            collator.add(&items, plan.run(&control.part(start, end))?)?;
            collator.ready().for_each(|(item, numbers)| report(item, numbers));
        }
        Ok(())
    }

    fn next_award(&mut self) -> Result<Option<Award<'b, B>>, Error> {
        while !self.waiting.is_empty() {
            let control = self.planner.control().clone();
            let first = self.survey()?.awards.values().next().and_then(|award| award.as_ref().ok());
            let cost = first.map(|award| award.offer.cost()).filter(|cost| control.allow(cost.bytes).is_ok());
            let seconds = cost.map_or(f64::INFINITY, |cost| cost.seconds);
            let award = match self.head_start() {
                Some(award) => award,
                None if self.handed_out + seconds > self.effort && self.may_plan_on() => {
                    (self.effort, self.survey) = (self.tuning.growth * self.effort, None);
                    continue;
                }
                None => {
                    let tuning = self.tuning;
                    self.survey()?.pop_first(&tuning)?
                }
            };
            self.handed_out += award.offer.cost().seconds;
            award.offer.items.iter().for_each(|item| _ = self.waiting.remove(item));
            return Ok(Some(award));
        }
        Ok(None)
    }

    fn survey(&mut self) -> Result<&mut Survey<'b, B>, Error> {
        let survey = match self.survey.take() {
            Some(survey) => survey,
            None => {
                // A single item has no cheap answer to give first, so it is not planned twice.
                self.effort = if self.waiting.len() == 1 { Planner::MAX_EFFORT } else { self.effort };
                self.handed_out = 0.0;
                let (items, planner) = (Vec::from_iter(self.waiting.clone()), self.planner.afresh());
                let on_estimate = |seconds: f64| (self.on_estimate)(seconds.min(self.known_seconds));
                let survey = Survey::new(self.batch, &items, &planner.within(self.effort), &on_estimate)?;
                let costs = survey.awards.values().map(|award| Some(award.as_ref().ok()?.offer.cost()));
                let fitting = costs.map(|cost| cost.filter(|cost| self.planner.allow(cost.bytes).is_ok()));
                self.known_seconds =
                    fitting.map(|cost| cost.map_or(f64::INFINITY, |cost| cost.seconds)).sum();
                survey
            }
        };
        Ok(self.survey.insert(survey))
    }

    /// Whether the unsettled items would be worth much more effort than the survey had.
    fn may_plan_on(&self) -> bool {
        let Some(survey) = self.survey.as_ref().filter(|_| self.effort < Planner::MAX_EFFORT) else {
            return false;
        };
        let unsettled = survey.awards.iter().flat_map(|(&first, award)| match award {
            Ok(Award { offer, .. }) if self.planner.allow(offer.cost().bytes).is_ok() => {
                offer.parts().collect()
            }
            _ => vec![(first, f64::INFINITY)],
        });
        let seconds: f64 = unsettled.filter(|&(item, _)| survey.is_unsettled(item)).map(|part| part.1).sum();
        self.tuning.worthwhile * seconds > 2.0 * self.effort
    }

    /// A plan for the first items of a long offer, if they are cheap to answer once more by themselves. In a range of
    /// cycles, the triangles then do not wait for the 12-cycles.
    fn head_start(&self) -> Option<Award<'b, B>> {
        let Award { engine, offer } = self.survey.as_ref()?.awards.values().next()?.as_ref().ok()?;
        let (seconds, engine) = (offer.cost().seconds, (*engine)?);
        if !self.gives_head_starts || seconds < self.tuning.long_wait {
            return None;
        }
        let mut parts = offer.parts().filter(|(item, _)| self.waiting.contains(item)).collect_vec();
        let (mut limit, mut shortest) = (self.tuning.head_start * seconds - self.handed_out, None);
        loop {
            // An item's part of shared work is less than it takes alone, so the parts must leave room.
            let mut so_far = 0.0;
            let is_cheap = |&&(_, seconds): &&(usize, f64)| {
                so_far += seconds;
                so_far <= limit / 2.0
            };
            let first = parts.iter().take_while(is_cheap).map(|part| part.0).collect_vec();
            let planner = self.planner.afresh().within(limit.min(self.effort));
            let bid = fitting_bid(engine, self.batch, &at_any_price(&first), &planner);
            let is_first =
                |shorter: &Offer<B>| shorter.items[0] == first[0] && shorter.cost().seconds <= limit;
            let Some(shorter) = bid.offers.into_iter().find(is_first) else { return shortest };
            let seconds = shorter.cost().seconds;
            (parts, limit) = (shorter.parts().collect(), self.tuning.head_start * seconds);
            shortest = Some(Award { engine: Some(engine), offer: shorter });
            if seconds < self.tuning.long_wait {
                return shortest;
            }
        }
    }
}

/// The plan for these `items` that the `choices` were made for.
///
/// # Errors
/// [`Error::Invalid`] if they do not fit the batch, or need an engine that this release lacks.
pub fn replay<B: Batch>(
    batch: &B,
    items: &[usize],
    choices: &Choices,
    planner: Planner,
) -> Result<Plan<'static>, Error> {
    let (planner, misfit) =
        (planner.replaying(choices), || Error::Invalid("the stored plan is for other counts".into()));
    if !items.is_sorted_by(|a, b| a < b) || items.last().is_none_or(|&last| last >= batch.items()) {
        return Err(misfit());
    }
    let plan = match (choices.is_empty(), items) {
        (true, &[item]) => batch.plain(item).ok_or_else(misfit)?.plan(batch, &planner)?,
        _ => {
            let (engine, attempt) = planner.stored_engine(&batch.engines())?.ok_or_else(misfit)?;
            engine.check(batch)?;
            items.iter().try_for_each(|&item| batch.admits(engine, item))?;
            let plan = engine.lay_out(batch, items, &attempt)?.plan(batch, &attempt)?;
            planner.adopt(attempt);
            plan
        }
    };
    planner.seal(plan)
}
