//! The list of engines. Each is one folder behind [`Engine`], and has a [`Method`] of its name.

use tc_plan::batch::{Batch, Engine, Layout};
use tc_plan::{Error, Plan, Planner};

use crate::planning::Patterns;
use crate::query::TOO_LONG;
use crate::{Method, basis, frontier, graphlets, parts, pivot, search, subsets, version_1};

/// Those with equal prospects bid in this order. The search is first, as it is quick to price and takes on any pattern.
fn all<'e, 'a>() -> Vec<&'e dyn Engine<Patterns<'a>>> {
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
        let named = |method: &Method| all().into_iter().find(|engine| engine.name() == method.name());
        Method::ALL.iter().filter_map(named).collect()
    }

    fn candidates(&self) -> Vec<&dyn Engine<Self>> {
        let method = self.setting.options.method;
        let mut engines = all();
        engines.retain(|engine| method == Method::Auto || engine.name() == method.name());
        engines
    }

    fn admits(&self, engine: &dyn Engine<Self>, item: usize) -> Result<(), Error> {
        if self.queries[item].is_long && engine.name() != Method::Frontier.name() {
            Err(TOO_LONG)
        } else {
            self.extras(item).try_for_each(|extra| extra.check(engine.name()))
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
