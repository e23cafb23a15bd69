//! The offer: one count for all the patterns that are graphlets.

use std::sync::Arc;

use itertools::Itertools;
use tc_plan::batch::{Bid, Engine, Layout, Offer, Prospect, Wanted};
use tc_plan::{Control, Cost, Error, Planner, Workload};

use super::cost::{Seconds, Tuning};
use super::count::Count;
use super::edges::AtEdges;
use super::passes::Passes;
use super::triangles::{Ordered, Tables};
use super::vertices::AtVertices;
use crate::host::{Host, Numbering};
use crate::planning::Patterns;
use crate::query::Query;
use crate::{Breakdown, Method};

/// Below this degree a formula is under 2¹⁰⁴ even when summed over the host, so that combinations fit in `i128`.
const MAX_DEGREE: usize = 1 << 24;

pub(crate) struct GraphletsEngine;

tc_plan::algorithm!(GraphletsEngine as "graphlets", revision 1);

fn is_graphlet(query: &Query) -> bool {
    (2..=5).contains(&query.pattern.len()) && query.pattern.is_connected()
}

fn refusal(reason: &str) -> Error {
    Error::Unsupported { method: Method::Graphlets.name(), reason: reason.into() }
}

fn no_graphlet() -> Error {
    refusal("counts only connected patterns on 2 to 5 vertices")
}

impl<'a> Engine<Patterns<'a>> for GraphletsEngine {
    /// A census has at least as many graphlets as there are on 4 vertices.
    fn prospect(&self, batch: &Patterns<'a>) -> Prospect {
        match batch.queries.iter().filter(|query| is_graphlet(query)).count() {
            6.. => Prospect::Favourite,
            _ => Prospect::LongShot,
        }
    }

    fn check(&self, batch: &Patterns<'a>) -> Result<(), Error> {
        if batch.setting.graph.is_directed() || batch.setting.options.from.is_some() {
            return Err(refusal("counts only in undirected hosts, and fixes no ends"));
        }
        Ok(())
    }

    fn lay_out(
        &self,
        batch: &Patterns<'a>,
        items: &[usize],
        planner: &Planner,
    ) -> Result<Layout<Patterns<'a>>, Error> {
        match batch.setting.breakdown {
            Breakdown::PerEdge => lay_out::<AtEdges>(batch, items, planner),
            _ => lay_out::<AtVertices>(batch, items, planner),
        }
    }

    fn bid(&self, batch: &Patterns<'a>, wanted: &[Wanted], planner: &Planner) -> Bid<Patterns<'a>> {
        let (own, others): (Vec<Wanted>, Vec<_>) =
            wanted.iter().partition(|own| is_graphlet(&batch.queries[own.item]));
        let mut bid = Bid::refusal(&others, &no_graphlet());
        let items = own.iter().map(|own| own.item).collect_vec();
        let attempt = planner.enter(self).within(own.iter().map(|own| own.effort).sum());
        // Nearly all of the time is for the largest size.
        let weight = |&item: &usize| (item, 4_f64.powi(batch.queries[item].pattern.len() as i32));
        match (!items.is_empty()).then(|| self.lay_out(batch, &items, &attempt)) {
            Some(Ok(layout)) => bid.offers.push(Offer::new(items.iter().map(weight), layout, attempt)),
            Some(Err(error)) => bid.others.extend(items.into_iter().map(|item| (item, Err(error.clone())))),
            None => {}
        }
        bid
    }
}

fn lay_out<'a, P: Passes>(
    batch: &Patterns<'a>,
    items: &[usize],
    planner: &Planner,
) -> Result<Layout<Patterns<'a>>, Error> {
    let (tuning, setting, queries) = (planner.tuning::<Tuning>(), &batch.setting, batch.queries_of(items));
    if !queries.iter().all(|query| is_graphlet(query)) {
        return Err(no_graphlet());
    }
    let (vertices, slots) = (setting.graph.vertex_count() as f64, setting.graph.ends().len() as f64);
    planner.spend_ahead(tuning.renumbering * slots)?;
    let host = setting.core(0, Numbering::Degree);
    if host.graph.vertices().last().is_some_and(|hub| host.graph.degree(hub) >= MAX_DEGREE) {
        return Err(Error::Limit { what: "the degree of a vertex", limit: MAX_DEGREE as u64 - 1 });
    }
    let size = queries.iter().map(|query| query.pattern.len()).max().unwrap_or(0);
    let ordered = Ordered::new(Arc::clone(&host));
    let seconds = Seconds::estimate(&ordered, size, setting.breakdown == Breakdown::PerEdge, &tuning);

    let bytes = |[vertex, slot]: [f64; 2]| vertex * vertices + slot * slots;
    let cells: f64 = queries.iter().map(|query| query.numbers(setting) as f64).sum();
    let readout =
        seconds.readout + cells * if setting.lanes.is_some() { tuning.packed_cell } else { tuning.cell };
    let [table_bytes, thread_bytes] = P::bytes(size).map(bytes);
    let setup =
        Cost::new(seconds.preparation, Host::bytes(setting.graph) + bytes(Tables::BYTES) + table_bytes);
    let work = Cost::new(seconds.roots + readout, thread_bytes + cells * batch.cell_bytes());
    let units = planner.affordable_units(seconds.roots, readout);
    let workload = Workload::new(setup).job_in_few_units(work, vertices, units).one_at_a_time();

    let (cost, items) = (workload.cost(), items.to_vec());
    // A further thread has sums of its own to clear and to add.
    let helpers = seconds.roots / (tuning.further_thread * (vertices + slots) + 1e-4);
    Ok(Layout::new(cost, move |batch: &Patterns, _| {
        let queries = batch.queries_of(&items);
        let patterns = queries.iter().map(|query| P::conversion().columns(query, &batch.setting)).collect();
        let (is_total, lanes) = (batch.setting.breakdown == Breakdown::Total, batch.setting.lanes);
        let places = P::places(batch.setting.graph, &host);
        let threads = move |control: &Control| {
            let room = (control.memory() as f64 - cost.bytes) / thread_bytes;
            rayon::current_num_threads().min(1 + helpers.min(room) as usize)
        };
        Ok(Count::<P> { places, size, patterns, is_total, lanes }.plan(ordered, workload, threads))
    }))
}
