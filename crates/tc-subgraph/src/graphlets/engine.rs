//! The offer: one count for all the patterns that are graphlets.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::{Itertools, iproduct};
use rayon::prelude::*;
use tc_plan::batch::{Bid, Engine, Layout, Offer, Prospect, Wanted};
use tc_plan::{BigInt, Control, Cost, Error, Plan, Planner, Step, Tally, Unit, Workload};

use super::conversion::{self, DENOMINATOR, FORMULAS};
use super::cost::{Seconds, Tuning};
use super::cycles::Cycles;
use super::formulas::{At, Formula, Part, WHOLE};
use super::neighbourhoods::Neighbourhoods;
use super::triangles::{Ordered, Tables};
use crate::census::Lanes;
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
        let (setting, graph) = (&batch.setting, batch.setting.graph);
        if graph.is_directed() || setting.options.from.is_some() || setting.breakdown == Breakdown::PerEdge {
            return Err(refusal("counts only in undirected hosts, not by edge, and fixes no ends"));
        }
        Ok(())
    }

    fn lay_out(
        &self,
        batch: &Patterns<'a>,
        items: &[usize],
        planner: &Planner,
    ) -> Result<Layout<Patterns<'a>>, Error> {
        let (tuning, setting, queries) =
            (planner.tuning::<Tuning>(), &batch.setting, batch.queries_of(items));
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
        let seconds = Seconds::estimate(&ordered, size, &tuning);

        let bytes = |[vertex, slot]: [f64; 2]| vertex * vertices + slot * slots;
        let cells: f64 = queries.iter().map(|query| query.numbers(setting) as f64).sum();
        let readout =
            seconds.readout + cells * if setting.lanes.is_some() { tuning.packed_cell } else { tuning.cell };
        let thread_bytes = bytes(Cycles::BYTES) + bytes(Neighbourhoods::BYTES);
        let setup = Cost::new(seconds.preparation, Host::bytes(setting.graph) + bytes(Tables::BYTES));
        let work = Cost::new(
            seconds.roots + readout,
            thread_bytes + Part::BYTES * vertices + cells * batch.cell_bytes(),
        );
        let units = planner.affordable_units(seconds.roots, readout);
        let workload = Workload::new(setup).job_in_few_units(work, vertices, units).one_at_a_time();

        let (cost, items) = (workload.cost(), items.to_vec());
        // A further thread has sums of its own to clear and to add.
        let helpers = seconds.roots / (tuning.further_thread * (vertices + slots) + 1e-4);
        Ok(Layout::new(cost, move |batch: &Patterns, _| {
            let queries = batch.queries_of(&items);
            let patterns = queries.iter().map(|query| conversion::columns(query, &batch.setting)).collect();
            let (breakdown, lanes) = (batch.setting.breakdown, batch.setting.lanes);
            let threads = move |control: &Control| {
                let room = (control.memory() as f64 - cost.bytes) / thread_bytes;
                rayon::current_num_threads().min(1 + helpers.min(room) as usize)
            };
            Ok(Count { host, size, patterns, breakdown, lanes }.plan(ordered, workload, threads))
        }))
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

struct Count {
    host: Arc<Host>,
    /// The vertices of the largest pattern.
    size: usize,
    /// The [columns](conversion::columns) of each.
    patterns: Vec<Vec<Vec<(usize, i64)>>>,
    breakdown: Breakdown,
    lanes: Option<Lanes>,
}

impl Count {
    /// A unit's readout is dear, so the units are few, and each runs on as many `threads` as are worth having.
    fn plan(
        self,
        ordered: Ordered,
        workload: Workload,
        threads: impl Fn(&Control) -> usize + Send + Sync + 'static,
    ) -> Plan<'static> {
        let stage = Plan::stage(workload, move |preparation| {
            let tables = Tables::new(ordered, preparation.control())?;
            Ok(Box::new(move |unit, control| {
                let sums = self.add_roots(&tables, unit, threads(control), control)?;
                self.read_out(&tables, &Part::new(&tables, sums, control)?, unit, control)
            }))
        });
        stage.then(Step::Divide(DENOMINATOR.into()))
    }

    fn add_roots(
        &self,
        tables: &Tables,
        unit: Unit,
        threads: usize,
        control: &Control,
    ) -> Result<(Cycles, Neighbourhoods), Error> {
        let (taken, roots) = (AtomicUsize::new(0), if self.size > 3 { tables.corners.len() } else { 0 });
        // The hubs come first, so that the threads end together.
        let roots = unit.items(roots).rev().collect_vec();
        let work = |_| {
            let (mut cycles, mut neighbourhoods) = (Cycles::new(tables), Neighbourhoods::new(tables));
            while let Some(&root) = roots.get(taken.fetch_add(1, Ordering::Relaxed)) {
                control.check()?;
                cycles.add(tables, root, self.size);
                neighbourhoods.add(tables, root, self.size, control)?;
            }
            Ok((cycles, neighbourhoods))
        };
        let sums = (0..threads).into_par_iter().map(work).try_reduce_with(|mut sums, others| {
            sums.0.absorb(&others.0);
            sums.1.absorb(&others.1);
            Ok(sums)
        });
        sums.unwrap_or_else(|| work(0))
    }

    /// The tally, from the formulas at each vertex. Those are evaluated for a block of vertices at a time.
    fn read_out(&self, tables: &Tables, part: &Part, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let mut is_used = [false; FORMULAS];
        self.patterns.iter().flatten().flatten().for_each(|&(formula, _)| is_used[formula] = true);
        is_used[..WHOLE.len()].iter_mut().for_each(|is_used| *is_used &= unit.part == 0);
        // A column of maps for each formula. One that is not used has none.
        let maps_at = |block: &[usize]| {
            let at = |&vertex: &usize| At { tables, part, vertex };
            let own = |(formula, is_used): (&Formula, bool)| {
                block[..if is_used { block.len() } else { 0 }]
                    .iter()
                    .map(|v| (formula.maps)(at(v)) as i128)
                    .collect()
            };
            conversion::formulas().zip(is_used).map(own).collect_vec()
        };
        let vertices = tables.corners.len();
        let blocks = (0..vertices).into_par_iter().step_by(Lanes::ROWS);
        let blocks = blocks.map(|first| control.check().map(|()| first..vertices.min(first + Lanes::ROWS)));

        if self.breakdown == Breakdown::Total {
            let sums = |maps: Vec<Vec<i128>>| {
                maps.into_iter().map(|maps| maps.into_iter().sum::<i128>()).collect_vec()
            };
            let blocks: Vec<_> =
                blocks.map(|block| Ok(sums(maps_at(&block?.collect_vec())))).collect::<Result<_, Error>>()?;
            let totals = (0..FORMULAS).map(|formula| vec![blocks.iter().map(|sums| sums[formula]).sum()]);
            let (totals, columns) = (totals.collect_vec(), self.patterns.iter().flatten());
            return Ok(columns.map(|column| combine(column, &totals, 1)[0].into()).collect());
        }
        let entries = |block: Result<std::ops::Range<usize>, Error>| {
            let block =
                block?.filter_map(|vertex| Some(self.host.name(vertex as u32)? as usize)).collect_vec();
            let maps = maps_at(&block);
            let own = |columns: &Vec<Vec<_>>| {
                let columns = columns.iter().map(|column| combine(column, &maps, block.len())).collect_vec();
                match self.lanes {
                    Some(lanes) => columns.iter().map(|column| lanes.pack_words(column)).collect(),
                    None => {
                        iproduct!(0..block.len(), &columns).map(|(row, column)| column[row].into()).collect()
                    }
                }
            };
            Ok(self.patterns.iter().map(own).collect())
        };
        let mut blocks: Vec<Vec<Vec<BigInt>>> = blocks.map(entries).collect::<Result<_, Error>>()?;
        let mut tally = Tally::with_capacity(blocks.iter().flatten().map(Vec::len).sum());
        for pattern in 0..self.patterns.len() {
            blocks.iter_mut().for_each(|block| tally.extend(std::mem::take(&mut block[pattern])));
        }
        Ok(tally)
    }
}

/// So many `rows` of one column of an answer, from the `maps` of each formula.
fn combine(column: &[(usize, i64)], maps: &[Vec<i128>], rows: usize) -> Vec<i128> {
    let mut sums = vec![0; rows];
    for &(formula, coefficient) in column {
        sums.iter_mut().zip(&maps[formula]).for_each(|(sum, maps)| *sum += i128::from(coefficient) * maps);
    }
    sums
}
