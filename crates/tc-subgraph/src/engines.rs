//! The list of engines. Each is one folder behind [`Engine`], and has a [`Method`] of its name.

use tc_plan::batch::{Batch, Engine, Layout};
use tc_plan::{Error, Plan, Planner};

use crate::planning::Patterns;
use crate::query::TOO_LONG;
use crate::{Breakdown, Method, basis, frontier, graphlets, pairs, parts, pivot, search, subsets, version_1};

/// The methods that take labels and weights. Any other would ignore them, so it is not offered them.
const WITH_EXTRAS: [Method; 4] = [Method::Search, Method::Basis, Method::Subsets, Method::Frontier];

/// Those with equal prospects bid in this order. The search is first, as it is quick to price and takes on any pattern.
fn all<'e, 'a>(batch: &Patterns) -> Vec<&'e dyn Engine<Patterns<'a>>> {
    if batch.setting.breakdown == Breakdown::PerPair {
        return pairs::ENGINES.iter().map(|engine| engine as _).collect();
    }
    vec![
        &search::SearchEngine,
        &pivot::PivotEngine,
        &subsets::SubsetsEngine,
        &frontier::FrontierEngine,
        &basis::BasisEngine,
        &graphlets::GraphletsEngine,
        &parts::HALVES,
        &parts::THIRDS,
    ]
}

impl Batch for Patterns<'_> {
    fn items(&self) -> usize {
        self.queries.len()
    }

    fn engines(&self) -> Vec<&dyn Engine<Self>> {
        let named = |method: &Method| all(self).into_iter().find(|engine| engine.name() == method.name());
        Method::ALL.iter().filter_map(named).collect()
    }

    fn candidates(&self) -> Vec<&dyn Engine<Self>> {
        let method = self.setting.options.method;
        let mut engines = all(self);
        engines.retain(|engine| method == Method::Auto || engine.name() == method.name());
        engines
    }

    fn admits(&self, engine: &dyn Engine<Self>, item: usize) -> Result<(), Error> {
        let is_named = |methods: &[Method]| methods.iter().any(|method| method.name() == engine.name());
        if self.queries[item].is_long && !is_named(&[Method::Frontier]) {
            return Err(TOO_LONG);
        }
        match self.extras(item).next() {
            Some(extra) if !is_named(&WITH_EXTRAS) => {
                Err(Error::Unsupported { method: engine.name(), reason: format!("takes no {extra}") })
            }
            _ => Ok(()),
        }
    }

    fn is_summed(&self) -> bool {
        self.is_summed
    }

    fn plain(&self, item: usize) -> Option<Layout<Self>> {
        let cost = || self.overhead(&[item], &Planner::new(&self.setting.options.control));
        self.is_plain(item).then(|| Layout::new(cost(), move |batch: &Self, _| Ok(batch.plain_plan(item))))
    }

    fn version_1_plans(&self, first: usize, planner: Planner) -> Result<Vec<(usize, Plan<'static>)>, Error> {
        let mut start = 0;
        let is_earlier = |&(items, _): &(usize, Plan)| {
            start += items;
            start <= first
        };
        Ok(version_1::plans(self, &planner)?.into_iter().skip_while(is_earlier).collect())
    }
}
