//! The offers for pairs whose counts are held until the end. A unit has some of the starts.

use itertools::Itertools;
use num_bigint::BigInt;
use tc_plan::batch::{Engine, Layout, Prospect};
use tc_plan::{Algorithm, Error, Plan, Planner, Workload};

use super::rows::{Route, Rows};
use crate::Method;
use crate::labelled::{Paths, Tuning, Walk};
use crate::planning::Patterns;

/// A method, as it counts pairs.
pub(crate) struct PairsEngine {
    pub(super) method: Method,
}

/// They take the place of all others where pairs are asked for.
pub(crate) static ENGINES: [PairsEngine; 4] = [
    PairsEngine { method: Method::Search },
    PairsEngine { method: Method::Basis },
    PairsEngine { method: Method::Subsets },
    PairsEngine { method: Method::Frontier },
];

impl Algorithm for PairsEngine {
    fn name(&self) -> &'static str {
        self.method.name()
    }

    fn revision(&self) -> u32 {
        1
    }
}

impl<'a> Engine<Patterns<'a>> for PairsEngine {
    fn prospect(&self, _: &Patterns<'a>) -> Prospect {
        if self.method == Method::Search { Prospect::Even } else { Prospect::LongShot }
    }

    fn lay_out(
        &self,
        batch: &Patterns<'a>,
        items: &[usize],
        planner: &Planner,
    ) -> Result<Layout<Patterns<'a>>, Error> {
        let &[item] = items else {
            return Err(Error::Invalid("pairs are counted for one pattern at a time".into()));
        };
        let (host, cells, tuning) =
            (batch.setting.graph, batch.setting.pairs.len(), planner.tuning::<Tuning>());
        let filtering = tuning.filtering(&batch.queries[item], &batch.setting);
        planner.charge(filtering.seconds);
        let paths = batch.paths(item)?;
        let (route, work) = Route::new(self.method, batch, (item, &paths), planner)?;
        let workload = tuning.workload([filtering, work], paths.starts().len(), (host, cells), planner);
        let cost = workload.cost().plus(batch.overhead(items, planner));
        Ok(Layout::new(cost, |batch, _| Ok(plan(paths, route, batch, workload))))
    }
}

/// The plan whose answer has a number for each of the batch's pairs.
fn plan(paths: Paths, route: Route, batch: &Patterns, workload: Workload) -> Plan<'static> {
    let (host, pairs, starts) = (batch.setting.graph.clone(), batch.setting.pairs.clone(), paths.starts());
    Plan::stage(workload, move |preparation| {
        let rows = Rows::new(paths, route, preparation.control())?;
        Ok(Box::new(move |unit, control| {
            let (mut walk, mut tally) = (Walk::new(&host), vec![BigInt::ZERO; pairs.len()]);
            for starts in unit.items(starts.len()).map(|item| starts[item]).collect_vec().chunks(rows.batch())
            {
                for (&start, row) in starts.iter().zip(rows.count(&host, starts, &mut walk, control)?) {
                    for (end, count) in row {
                        let unjoined = |_| Error::Internal("a path joins a pair that no walk does".into());
                        let cell = pairs.binary_search(&(start, end)).map_err(unjoined)?;
                        tally[cell] = count.units(rows.paths.places());
                    }
                }
            }
            Ok(tally)
        }))
    })
}
