//! Packings of a thin family, by `tc-frontier`. One sweep serves all sizes.

use itertools::Itertools;
use num_bigint::BigInt;
use tc_combinatorics::{Family, factorial};
use tc_frontier::{Breakdown, Question, Subject, Sweep};
use tc_plan::batch::{Bid, Engine, Layout, Prospect, Wanted};
use tc_plan::{Error, Planner, Step};

use crate::batch::Packings;

tc_plan::tuning! {
    /// Set by hand, from profiles on one Zen 4 core.
    struct Tuning as "packings/frontier" {
        /// Seconds to copy one member.
        member = 1e-7,
    }
}

pub(crate) struct Frontier;

tc_plan::algorithm!(Frontier as "frontier", revision 1);

/// For packings of up to so many members, a sweep beats the other engines only on a very thin family.
const FEW_MEMBERS: usize = 6;

impl Engine<Packings> for Frontier {
    fn prospect(&self, batch: &Packings) -> Prospect {
        if batch.sizes.iter().any(|&size| size > FEW_MEMBERS) { Prospect::Even } else { Prospect::LongShot }
    }

    fn lay_out(
        &self,
        batch: &Packings,
        items: &[usize],
        planner: &Planner,
    ) -> Result<Layout<Packings>, Error> {
        lay_out(batch, items, f64::INFINITY, planner)
    }

    fn bid(&self, batch: &Packings, wanted: &[Wanted], planner: &Planner) -> Bid<Packings> {
        let mut bid = Bid::default();
        let lay_out = |items: &[usize], rival, planner: &Planner| lay_out(batch, items, rival, planner);
        tc_frontier::bid(&mut bid, self, wanted, batch.is_summed, planner, &lay_out);
        bid
    }
}

/// One sweep for these items, which other methods would count in `rival` seconds.
fn lay_out(
    batch: &Packings,
    items: &[usize],
    rival: f64,
    planner: &Planner,
) -> Result<Layout<Packings>, Error> {
    planner.spend_ahead(planner.tuning::<Tuning>().member * batch.rows as f64)?;
    let (family, is_ordered) = (family_of(batch), batch.options.ordered);
    let sizes = items.iter().map(|&item| batch.sizes[item]).collect_vec();
    let question = Question::new(Subject::Packings(&family), sizes.iter().copied())
        .summed(batch.is_summed && !is_ordered && sizes.iter().all_unique())
        .breakdown(if batch.per_set { Breakdown::PerMember } else { Breakdown::Total });
    let sweep = Sweep::new(&question, rival, planner)?;
    let numbers = items.len() * if batch.per_set { batch.rows } else { 1 };
    Ok(Layout::new(sweep.cost(), move |_, planner| {
        let orders = sizes.into_iter().filter(|_| is_ordered).map(|size| factorial(size).into()).collect();
        Ok(sweep.scaled(orders).plan(planner)?.then(Step::Pad(numbers)))
    }))
}

/// The members in the order of the family that was given.
fn family_of(batch: &Packings) -> Family {
    let (members, mut rows) = (&batch.members, vec![(&[][..], BigInt::ZERO); batch.rows]);
    for ((set, weight), &origin) in members.sets.iter().zip(&members.weights).zip(&members.origins) {
        rows[origin] = (set, weight.clone());
    }
    Family::from_weighted(rows)
}
