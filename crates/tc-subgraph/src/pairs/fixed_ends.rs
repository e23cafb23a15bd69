//! The paths between all pairs, by an engine that counts them between fixed ends.
//!
//! The basis takes one count for each start, which it breaks down by the image of the last vertex. `frontier` and `subsets` take
//! one for each pair. Each count is planned by itself. Its result does not depend on its plan, so stored work holds none of them.

use itertools::Itertools;
use num_bigint::BigInt;
use tc_graph::pattern::bit;
use tc_plan::batch::{Batch, Schedule, cheapest_layout};
use tc_plan::{Control, Cost, Error, Planner};

use crate::planning::Patterns;
use crate::{Breakdown, Graph, Method, Options};

/// The paths of one pattern.
pub(crate) struct FixedEnds {
    pattern: Graph,
    last: usize,
    options: Options,
}

impl FixedEnds {
    /// The methods, in the order in which they are priced.
    pub(crate) const METHODS: [Method; 3] = [Method::Basis, Method::Subsets, Method::Frontier];

    /// The item is a path with an edge.
    pub(crate) fn new(batch: &Patterns, item: usize, method: Method) -> Result<Self, Error> {
        let (query, is_directed) = (&batch.queries[item], batch.setting.graph.is_directed());
        let plain = || {
            let edges = query.pattern.edges(is_directed).map(|(u, v)| (u as u32, v as u32)).collect_vec();
            let build = if is_directed { Graph::from_arcs } else { Graph::from_edges };
            build(query.pattern.len(), edges).map_err(run_error)
        };
        Ok(Self {
            pattern: query.labelled.clone().map_or_else(plain, Ok)?,
            last: query.pattern.as_chain(false, is_directed).and_then(|mut order| order.pop()).unwrap_or(0),
            options: batch.setting.options.clone().method(method),
        })
    }

    /// Whether one count gives all the paths from a start.
    pub(crate) fn is_by_start(&self) -> bool {
        self.options.method == Method::Basis
    }

    /// The count from a start to an end, or with [`Self::is_by_start`] to each vertex.
    fn batch<'h>(
        &self,
        host: &'h Graph,
        (from, to): (u32, u32),
        control: &Control,
    ) -> Result<Patterns<'h>, Error> {
        let mut options = self.options.clone().from(from).control(control.clone());
        options.to = (!self.is_by_start()).then_some(to);
        let breakdown = if self.is_by_start() { Breakdown::PerOrbit } else { Breakdown::Total };
        let patterns = std::slice::from_ref(&self.pattern);
        let mut batch = Patterns::new(patterns, host, breakdown, &options).map_err(run_error)?;
        if self.is_by_start() {
            // With its start fixed, each vertex of a path is an orbit. Only this one is wanted.
            batch.queries[0].symmetry.orbits = vec![bit(self.last)];
        }
        Ok(batch)
    }

    /// The cost of the one count for a `pair`, with its planning.
    pub(crate) fn cost(&self, host: &Graph, pair: (u32, u32), planner: &Planner) -> Result<Cost, Error> {
        let planner = planner.estimator().without_grain();
        let batch = self.batch(host, pair, planner.control())?;
        batch.candidates().iter().try_for_each(|engine| engine.check(&batch))?;
        let cost = cheapest_layout(&batch, 0, &planner)?.1.cost();
        Ok(cost.plus(Cost::new(planner.spent(), 0.0)))
    }

    /// The paths from a `start` to each of the `ends`. Each thread may be at such a row.
    pub(crate) fn row(
        &self,
        host: &Graph,
        start: u32,
        ends: &[u32],
        control: &Control,
    ) -> Result<Vec<BigInt>, Error> {
        let memory = control.memory() / rayon::current_num_threads() as u64;
        let control = control.clone().with_progress(|_| ()).with_grain(f64::INFINITY).with_memory(memory);
        let count = |end: u32| {
            let (batch, mut answer) = (self.batch(host, (start, end), &control)?, Vec::new());
            let schedule = Schedule::new(&batch, Planner::new(&control));
            schedule.run(batch.lengths(), &control, |_, numbers| answer = numbers)?;
            Ok::<_, Error>(answer)
        };
        match ends.first() {
            Some(&end) if self.is_by_start() => {
                let mut by_vertex = count(end)?;
                Ok(ends.iter().map(|&end| std::mem::take(&mut by_vertex[end as usize])).collect())
            }
            _ => ends.iter().map(|&end| count(end)).flatten_ok().collect(),
        }
    }
}

/// The outer question has been checked, so nothing but a refusal or a limit is to be expected.
fn run_error(error: crate::Error) -> Error {
    if let crate::Error::Run(error) = error { error } else { Error::Invalid(error.to_string()) }
}
