//! The basis's offer: one program for all the patterns that it is worth counting this way.
//!
//! Patterns share most of their quotients. Each of the 112 connected graphs on 6 vertices may be quicker to search for
//! than to count by its own basis, while one basis for them all is several times quicker than 112 searches.

use hashbrown::HashSet;
use itertools::Itertools;
use tc_plan::batch::{Bid, Engine, Layout, Offer, Prospect, Wanted};
use tc_plan::{Cost, Error, Planner};

use super::tuning::EffortTuning;
use super::{Basis, Expansion};
use crate::planning::Patterns;
use crate::query::Query;

/// How often the program is compiled, each time without the patterns that did not pay their way in the last.
const ROUNDS: usize = 3;

/// From so many slots on, pricing a search takes a good part of the time that the basis needs for a small pattern: without
/// weights, and with them.
const LARGE_HOST: [usize; 2] = [1 << 20, 1 << 14];
/// The most vertices of a small pattern, likewise.
const SMALL_PATTERN: [usize; 2] = [5, 8];
/// Any more patterns may be a census, which has its own engine.
const FEW_PATTERNS: usize = 5;

/// Whether a batch has a few small patterns in a large host, with no label or fixed end to narrow a search.
pub(crate) fn is_favoured(batch: &Patterns) -> bool {
    let (setting, weighted) = (&batch.setting, usize::from(batch.setting.options.weighted));
    let is_small = |query: &Query| query.pattern.len() <= SMALL_PATTERN[weighted] && query.labelled.is_none();
    setting.graph.ends().len() >= LARGE_HOST[weighted]
        && (setting.options.from.is_none() && !setting.options.induced)
        && (batch.queries.len() <= FEW_PATTERNS && batch.queries.iter().all(is_small))
}

pub(crate) struct BasisEngine;

// Revision 2 numbers the host by degree, and adds sparse loops and balls without a rim. Revision 3 folds twins,
// deals out roots in runs, and chooses the kind of loop block by block.
tc_plan::algorithm!(BasisEngine as "basis", revision 3);

impl<'a> Engine<Patterns<'a>> for BasisEngine {
    fn prospect(&self, batch: &Patterns<'a>) -> Prospect {
        if is_favoured(batch) { Prospect::Favourite } else { Prospect::Even }
    }

    fn lay_out(
        &self,
        batch: &Patterns<'a>,
        items: &[usize],
        planner: &Planner,
    ) -> Result<Layout<Patterns<'a>>, Error> {
        let queries = batch.queries_of(items);
        let expansions: Vec<_> =
            queries.iter().map(|query| Expansion::new(query, &batch.setting, planner)).try_collect()?;
        let basis = Basis::new(&queries.into_iter().zip(&expansions).collect_vec(), &batch.setting, planner)?;
        Ok(layout(batch, items.to_vec(), basis, planner))
    }

    fn bid(&self, batch: &Patterns<'a>, wanted: &[Wanted], planner: &Planner) -> Bid<Patterns<'a>> {
        let mut bid = Bid::default();
        let mut members = expand(batch, wanted, planner, &mut bid);
        // The least time for all members so far, with those that were dropped at the rival's price.
        let (mut best, mut dropped_seconds) = (None::<(f64, Offer<_>)>, 0.0);
        for _ in 0..ROUNDS {
            let Some((basis, attempt)) = self.compile(batch, &mut members, planner, &mut bid) else { break };
            let (items, bytes) =
                (members.iter().map(|member| member.0.item).collect_vec(), basis.cost().bytes);
            let parts = items.iter().copied().zip(basis.shares(|_| 1.0)).collect_vec();
            // A pattern is dropped only if the others' gains could not carry it.
            let dues = basis.shares(|position| members[position].0.seconds.clamp(1e-9, 1e100));
            let offer = Offer::new(parts, layout(batch, items, basis, &attempt), attempt);
            bid.others.extend(offer.parts().map(|(item, seconds)| (item, Ok(Cost::new(seconds, bytes)))));
            let seconds = offer.cost().seconds + dropped_seconds;
            if best.as_ref().is_none_or(|best| seconds < best.0) {
                best = Some((seconds, offer));
            }
            let mut dues = dues.into_iter();
            let dropped = members.extract_if(.., |(own, _)| dues.next() > Some(own.seconds));
            match dropped.map(|(own, _)| own.seconds).sum1::<f64>() {
                Some(seconds) => dropped_seconds += seconds,
                None => break,
            }
        }
        bid.offers.extend(best.map(|(_, offer)| offer));
        // An item keeps the first price that it was given, unless it is in the offer.
        let mut seen: HashSet<_> = bid.offers.iter().flat_map(Offer::parts).map(|part| part.0).collect();
        bid.others.retain(|(item, _)| seen.insert(*item));
        bid
    }
}

impl BasisEngine {
    /// The program for the `members`. If the effort does not suffice, it is for the smaller ones among them.
    fn compile(
        &self,
        batch: &Patterns,
        members: &mut Vec<(Wanted, Expansion)>,
        planner: &Planner,
        bid: &mut Bid<Patterns>,
    ) -> Option<(Basis, Planner)> {
        let (mut attempt, mut effort) = (planner.enter(self), planner.left());
        while !members.is_empty() {
            let patterns = members.iter().map(|(own, expansion)| (&batch.queries[own.item], expansion));
            let error = match Basis::new(&patterns.collect_vec(), &batch.setting, &attempt) {
                Ok(basis) => return Some((basis, attempt)),
                Err(error) => error,
            };
            let graphs: usize = members.iter().map(|member| member.1.graphs().count()).max()?;
            let larger = members.extract_if(.., |member| 4 * member.1.graphs().count() >= graphs);
            bid.others.extend(larger.map(|(own, _)| (own.item, Err(error.clone()))));
            // The effort is gone. All further tries together take half as much again, at most.
            effort /= 3.0;
            attempt = planner.afresh().within(effort).enter(self);
        }
        None
    }
}

/// The expansions that the effort allows, with enough of it left over to compile them. The rest go into the `bid`.
///
/// Patterns are taken by rising size, and those of one size pool the effort that they are worth.
fn expand(
    batch: &Patterns,
    wanted: &[Wanted],
    planner: &Planner,
    bid: &mut Bid<Patterns>,
) -> Vec<(Wanted, Expansion)> {
    let (size, compile) =
        (|own: &Wanted| batch.queries[own.item].pattern.len(), planner.tuning::<EffortTuning>().compile);
    let (mut members, mut graphs, mut reserved) = (Vec::new(), HashSet::new(), 0.0);
    for class in wanted.iter().copied().sorted_by_key(size).collect_vec().chunk_by(|a, b| size(a) == size(b))
    {
        let worth: f64 = class.iter().map(|own| own.effort).sum();
        let (pool, reserved_before) =
            (planner.attempt().within(worth.min(planner.left() - reserved)), reserved);
        for &own in class {
            let attempt = pool.attempt().within(pool.left() - (reserved - reserved_before));
            match Expansion::new(&batch.queries[own.item], &batch.setting, &attempt) {
                Ok(expansion) => {
                    let new = expansion.graphs().filter(|&graph| graphs.insert(graph.clone()));
                    reserved += compile * new.map(|graph| graph.len() as f64).sum::<f64>();
                    members.push((own, expansion));
                }
                Err(error) => bid.others.push((own.item, Err(error))),
            }
        }
    }
    members.sort_by_key(|member| member.0.item);
    members
}

fn layout<'a>(batch: &Patterns, items: Vec<usize>, basis: Basis, planner: &Planner) -> Layout<Patterns<'a>> {
    Layout::new(batch.overhead(&items, planner).plus(basis.cost()), move |batch: &Patterns, _| {
        Ok(basis.plan(&batch.queries_of(&items), &batch.setting))
    })
}
