//! The search's offers: each pattern alone, except for paths or cycles that are worth counting from one list of halves.

use itertools::Itertools;
use tc_plan::batch::{Bid, Engine, Layout, Offer, Prospect, Wanted};
use tc_plan::{Cost, Error, Planner};

use super::Search;
use super::half_paths::is_closed_chain;
use super::tuning::Tuning;
use crate::planning::Patterns;

pub(crate) struct SearchEngine;

// Revision 1 only backtracks between fixed ends.
tc_plan::algorithm!(SearchEngine as "search", revision 2);

impl<'a> Engine<Patterns<'a>> for SearchEngine {
    fn prospect(&self, batch: &Patterns<'a>) -> Prospect {
        if crate::basis::is_favoured(batch) { Prospect::LongShot } else { Prospect::Even }
    }

    fn lay_out(
        &self,
        batch: &Patterns<'a>,
        items: &[usize],
        planner: &Planner,
    ) -> Result<Layout<Patterns<'a>>, Error> {
        planner.control().check()?;
        if let Some(&item) = items.iter().find(|&&item| batch.extras(item).next().is_some()) {
            return crate::labelled::lay_out(batch, item, planner);
        }
        let search = match &batch.queries_of(items)[..] {
            [query] => Search::best(query, &batch.setting, planner)?,
            queries => Search::joint(queries, &batch.setting, planner)
                .ok_or_else(|| Error::Invalid("these patterns cannot be searched for together".into()))?,
        };
        let (cost, items) = (batch.overhead(items, planner).plus(search.cost()), items.to_vec());
        Ok(Layout::new(cost, move |batch: &Patterns, _| {
            Ok(search.plan(&batch.queries_of(&items), &batch.setting))
        }))
    }

    /// Unless all have a rival's, every pattern gets a price, even once the effort is used up. Later ones then get a
    /// rougher one.
    fn bid(&self, batch: &Patterns<'a>, wanted: &[Wanted], planner: &Planner) -> Bid<Patterns<'a>> {
        let tuning = planner.tuning::<Tuning>();
        let slot = if batch.setting.options.weighted { tuning.pricing_weight } else { tuning.pricing_slot };
        let each = tuning.pricing + slot * batch.setting.graph.ends().len() as f64;
        if wanted.iter().all(|own| own.seconds.is_finite())
            && let Err(error) = planner.foresee(each * wanted.len() as f64)
        {
            return Bid::refusal(wanted, &error);
        }
        let offer = |parts: &[(usize, f64)]| {
            let (items, attempt) = (parts.iter().map(|part| part.0).collect_vec(), planner.enter(self));
            self.lay_out(batch, &items, &attempt)
                .map(|layout| Offer::new(parts.iter().copied(), layout, attempt))
        };
        // The shortest path between fixed ends that is hopeless, and its cost, which stands for all longer ones.
        let mut hopeless: Option<(usize, Cost)> = None;
        let price = |&Wanted { item, .. }: &Wanted| {
            let query = &batch.queries[item];
            let is_plain_path = batch.setting.options.to.is_some() && batch.extras(item).next().is_none();
            if let Some((_, cost)) = hopeless.filter(|&(size, _)| is_plain_path && size < query.pattern.len())
            {
                let layout = Layout::new(cost, move |batch: &Patterns<'a>, planner| {
                    Self.lay_out(batch, &[item], planner)?.plan(batch, planner)
                });
                return Ok(Offer::new([(item, 1.0)], layout, planner.enter(self)));
            }
            let own = offer(&[(item, 1.0)])?;
            if is_plain_path && own.cost().seconds > tuning.hopeless {
                hopeless = Some((query.pattern.len(), own.cost()));
            }
            Ok(own)
        };
        let mut alone = match wanted.iter().map(price).collect::<Result<Vec<_>, _>>() {
            Ok(offers) => wanted.iter().map(|own| own.item).zip(offers).collect_vec(),
            Err(error) => return Bid::refusal(wanted, &error),
        };
        let mut offers = Vec::new();
        for closed in [false, true] {
            let is_alike =
                |item: usize| is_closed_chain(&batch.queries[item], &batch.setting) == Some(closed);
            let alike =
                alone.iter().filter(|(item, _)| is_alike(*item) && batch.extras(*item).next().is_none());
            let mut parts = alike.map(|(item, offer)| (*item, offer.cost().seconds)).collect_vec();
            let dearest = parts.iter().fold(0.0, |dearest, part| part.1.max(dearest));
            parts.retain(|part| part.1 >= tuning.worth_joining * dearest);
            let limit = tuning.joint_ratio * parts.iter().map(|part| part.1).sum::<f64>();
            if parts.len() > 1
                && let Some(joint) = offer(&parts).ok().filter(|joint| joint.cost().seconds < limit)
            {
                alone.retain(|(item, _)| parts.iter().all(|part| part.0 != *item));
                offers.push(joint);
            }
        }
        offers.extend(alone.into_iter().map(|(_, offer)| offer));
        Bid { offers, others: Vec::new() }
    }
}
