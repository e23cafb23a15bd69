//! One round of bids, within a given effort.
//!
//! The engines bid in turn, and each sees what the items cost so far. An offer is taken if it is quicker than what it
//! displaces. One that has lost some of its items is made again for the rest, and takes them back if that saves
//! less than they now cost.

use std::collections::{BTreeMap, BTreeSet};

use itertools::{Either, Itertools};

use super::bid::{Batch, BatchTuning, Bid, Engine, Offer, Wanted, bidders};
use crate::{Control, Cost, Error, Planner};

/// An offer that was taken.
pub(super) struct Award<'b, B> {
    /// None if the answer is plain.
    pub(super) engine: Option<&'b dyn Engine<B>>,
    pub(super) offer: Offer<B>,
}

/// One engine's prices for the items.
pub(super) struct Prices {
    pub(super) engine: &'static str,
    pub(super) by_item: BTreeMap<usize, Result<Cost, Error>>,
    /// The effort that they took.
    pub(super) effort: f64,
}

pub(super) struct Survey<'b, B> {
    /// By their first items. An item that no engine can answer stands alone, with the first one's reason.
    pub(super) awards: BTreeMap<usize, Result<Award<'b, B>, Error>>,
    pub(super) prices: Vec<Prices>,
}

/// Who has an item so far.
#[derive(Clone, Copy)]
struct Holder {
    /// The position of the offer, among those that were taken.
    offer: usize,
    /// The item's part of it.
    cost: Cost,
}

impl<'b, B: Batch> Survey<'b, B> {
    /// `on_estimate` gets the seconds for all `items`, each time that an engine has bid.
    pub(super) fn new(
        batch: &'b B,
        items: &[usize],
        planner: &Planner,
        on_estimate: &dyn Fn(f64),
    ) -> Result<Self, Error> {
        let (tuning, control) = (planner.tuning::<BatchTuning>(), planner.control());
        let (mut survey, mut holders) =
            (Self { awards: BTreeMap::new(), prices: Vec::new() }, BTreeMap::new());
        for &item in items {
            match batch.plain(item) {
                Some(layout) => survey.award(None, Offer::new([(item, 1.0)], layout, planner.attempt())),
                None => _ = holders.insert(item, None),
            }
        }
        let mut taken = Vec::new();
        for engine in bidders(batch) {
            let want = |(&item, holder): (&usize, &Option<Holder>)| {
                let fitting = holder.filter(|holder| control.allow(holder.cost.bytes).is_ok());
                let seconds = fitting.map_or(f64::INFINITY, |holder| holder.cost.seconds);
                Wanted { item, seconds, effort: tuning.worthwhile * seconds }
            };
            let wanted = holders.iter().map(want).collect_vec();
            let worth = tuning.effort(engine.prospect(batch), wanted.iter().map(|own| own.seconds).sum());
            let attempt = planner.attempt().within(worth.min(tuning.per_engine * planner.left()));
            let bid = fitting_bid(engine, batch, &wanted, &attempt);
            control.check()?;
            survey.prices.push(Prices::of(engine, &bid, attempt.spent()));
            for offer in bid.offers {
                if is_better(&offer, offer.items.iter().map(|item| holders[item]), control) {
                    let held =
                        |seconds| Holder { offer: taken.len(), cost: Cost::new(seconds, offer.cost().bytes) };
                    holders.extend(offer.parts().map(|(item, seconds)| (item, Some(held(seconds)))));
                    taken.push((engine, offer));
                }
            }
            on_estimate(holders.values().flatten().map(|holder| holder.cost.seconds).sum());
        }
        for (position, (engine, offer)) in taken.into_iter().enumerate() {
            let is_kept = |item: &usize| holders[item].is_some_and(|holder| holder.offer == position);
            let kept = offer.items.iter().copied().filter(is_kept).collect_vec();
            if kept.len() < offer.items.len() {
                let rest = fitting_bid(engine, batch, &at_any_price(&kept), &planner.afresh());
                if kept.is_empty() || !is_better_whole(&offer, position, &rest, &holders, control) {
                    survey.award_all(engine, rest);
                    continue;
                }
                let whole = Holder { offer: position, cost: offer.cost() };
                holders.extend(offer.items.iter().map(|&item| (item, Some(whole))));
            }
            survey.award(Some(engine), offer);
        }
        for (&item, _) in holders.iter().filter(|(_, holder)| holder.is_none()) {
            let admitted = bidders(batch).into_iter().map(|engine| batch.admits(engine, item).is_err());
            let prices = admitted.zip(&survey.prices).sorted_by_key(|&(is_barred, _)| is_barred);
            let reason = prices.into_iter().find_map(|(_, prices)| prices.by_item.get(&item)?.clone().err());
            survey.awards.insert(item, Err(reason.unwrap_or_else(no_offer)));
        }
        Ok(survey)
    }

    fn award(&mut self, engine: Option<&'b dyn Engine<B>>, offer: Offer<B>) {
        self.awards.insert(offer.items[0], Ok(Award { engine, offer }));
    }

    fn award_all(&mut self, engine: &'b dyn Engine<B>, bid: Bid<B>) {
        bid.offers.into_iter().for_each(|offer| self.award(Some(engine), offer));
        let refusals =
            bid.others.into_iter().map(|(item, price)| (item, Err(price.err().unwrap_or_else(no_offer))));
        self.awards.extend(refusals);
    }

    /// Takes out the first award. If it is very long, it remarks on the width that has ruled another engine out.
    pub(super) fn pop_first(&mut self, tuning: &BatchTuning) -> Result<Award<'b, B>, Error> {
        let missing = || Error::Internal("an item is missing from the survey".into());
        let award = self.awards.pop_first().ok_or_else(missing)?.1?;
        let offer = &award.offer;
        for prices in self.prices.iter().filter(|_| offer.cost().seconds > tuning.very_long) {
            if let Some(Err(error @ Error::Width { .. })) = prices.by_item.get(&offer.items[0]) {
                offer.planner.remark(format!("the host is too wide for `{}`: {error}", prices.engine));
            }
        }
        Ok(award)
    }

    /// Whether some engine gave the item up for lack of effort.
    pub(super) fn is_unsettled(&self, item: usize) -> bool {
        self.prices.iter().any(|prices| prices.by_item.get(&item) == Some(&Err(Error::Effort)))
    }
}

impl Prices {
    pub(super) fn of<B>(engine: &dyn Engine<B>, bid: &Bid<B>, effort: f64) -> Self {
        let offered = bid.offers.iter().flat_map(|offer| {
            offer.parts().map(|(item, seconds)| (item, Ok(Cost::new(seconds, offer.cost().bytes))))
        });
        Self { engine: engine.name(), by_item: offered.chain(bid.others.iter().cloned()).collect(), effort }
    }
}

/// The engine's bid, in which any items that do not fit in memory together have been bid for in halves.
pub(super) fn fitting_bid<B: Batch>(
    engine: &dyn Engine<B>,
    batch: &B,
    wanted: &[Wanted],
    planner: &Planner,
) -> Bid<B> {
    let (wanted, barred): (Vec<_>, Vec<_>) =
        wanted.iter().partition_map(|&own| match batch.admits(engine, own.item) {
            Ok(()) => Either::Left(own),
            Err(error) => Either::Right((own.item, Err(error))),
        });
    let wanted = &wanted[..];
    let mut bid = match engine.check(batch) {
        Ok(()) if wanted.is_empty() => Bid::default(),
        Ok(()) => engine.bid(batch, wanted, planner),
        Err(error) => Bid::refusal(wanted, &error),
    };
    bid.others.extend(barred);
    let is_too_large =
        |offer: &mut Offer<B>| offer.items.len() > 1 && planner.allow(offer.cost().bytes).is_err();
    for offer in bid.offers.extract_if(.., is_too_large).collect_vec() {
        let own =
            wanted.iter().copied().filter(|own| offer.items.binary_search(&own.item).is_ok()).collect_vec();
        for half in own.chunks(own.len().div_ceil(2)) {
            let Bid { offers, others } = fitting_bid(engine, batch, half, planner);
            bid.offers.extend(offers);
            bid.others.extend(others);
        }
    }
    bid
}

/// The items, as wanted from an engine that has no rival.
pub(super) fn at_any_price(items: &[usize]) -> Vec<Wanted> {
    items.iter().map(|&item| Wanted { item, seconds: f64::INFINITY, effort: f64::INFINITY }).collect()
}

fn is_better<B>(offer: &Offer<B>, holders: impl Iterator<Item = Option<Holder>>, control: &Control) -> bool {
    let held =
        holders.map(|holder| holder.map(|holder| holder.cost)).fold_options(Cost::default(), Cost::then);
    held.is_none_or(|held| {
        Cost::best([(false, held), (true, offer.cost())], control).is_some_and(|best| best.0)
    })
}

/// Whether the offer at this `position` beats its `rest` together with the later offers that took its other items.
/// Those must have nothing else, so that they can be dropped.
fn is_better_whole<B>(
    offer: &Offer<B>,
    position: usize,
    rest: &Bid<B>,
    holders: &BTreeMap<usize, Option<Holder>>,
    control: &Control,
) -> bool {
    let lost = offer.items.iter().filter_map(|item| holders[item]).filter(|holder| holder.offer != position);
    let rivals: BTreeSet<_> = lost.clone().map(|holder| holder.offer).collect();
    let held_by_rivals = holders.values().flatten().filter(|holder| rivals.contains(&holder.offer)).count();
    let remade = rest.offers.iter().map(|own| Holder { offer: position, cost: own.cost() });
    held_by_rivals == lost.clone().count() && is_better(offer, lost.chain(remade).map(Some), control)
}

fn no_offer() -> Error {
    Error::Internal("no method has made an offer".into())
}
