//! The search for copies with labels or weights, and for the paths between all pairs.
//!
//! Each pattern vertex's [candidates](filter) are found first, and the host is [cut down](space) to them. The
//! [counter] then places vertices only until the rest falls apart into pieces that it knows or has a formula for. It
//! counts embeddings, which are the copies times the automorphisms that [keep labels](colours).

mod blocks;
mod cache;
mod colours;
mod counter;
mod filter;
mod leaves;
mod number;
mod paths;
mod space;
mod state;
pub(crate) mod sweep;
mod twins;

use std::sync::{Mutex, PoisonError};

use itertools::Itertools;
use num_bigint::BigInt;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tc_graph::pattern::{Mask, bit};
use tc_plan::batch::Layout;
use tc_plan::{Control, Cost, Error, Plan, Planner, Step, Tally, Unit, Workload};

pub(crate) use self::colours::Colours;
use self::counter::{Counter, Deal, Memory};
pub(crate) use self::filter::{Relations, candidates};
use self::number::Number;
pub(crate) use self::paths::{Paths, Walk};
use self::space::Space;
use crate::planning::Patterns;
use crate::query::Query;
use crate::setting::Setting;
use crate::{Breakdown, Graph};

tc_plan::tuning! {
    /// Set by hand, from the queries of the matching benchmark in `docs/labels.md` on an AMD EPYC (Zen 3).
    pub(crate) struct Tuning as "labelled" {
        /// Seconds to place a vertex and narrow the domains,
        step = 6e-8,
        /// and to extend a path by one vertex, between pairs.
        path_step = 1e-8,
        /// Seconds for a state of the sweep.
        state = 3e-7,
        /// Pricing another method than the search for streamed pairs may take this fraction of the best time so far,
        pricing = 0.02,
        /// or this one for the basis, which is priced by running one batch,
        basis_pricing = 0.25,
        /// and so many seconds.
        longest_pricing = 5.0,
        /// Seconds to filter, for each end of a host's edge.
        slot = 3e-8,
        /// Seconds for a unit to start, for each host vertex,
        unit_vertex = 3e-9,
        /// and to hand in its tally, for each cell.
        unit_cell = 5e-8,
        /// The random branches that the estimate follows.
        probes = 48.0,
        /// A search that they make out to be longer than so many steps is tried for that long, as its cache may cut it short.
        trial = 4e4,
        /// Branches are dealt out at the first depth that has about so many.
        branches = 32.0,
        /// A thread's cache may take so many bytes,
        cache_bytes = 5e8,
        /// and this fraction of the memory.
        cache_fraction = 0.125,
    }
}

impl Tuning {
    /// The cost of finding the candidates.
    pub(crate) fn filtering(&self, query: &Query, setting: &Setting) -> Cost {
        Cost::new(self.slot * setting.graph.ends().len() as f64, Space::bytes(query, setting))
    }

    /// One job of so many `items`, whose units each hand in so many `cells`.
    pub(crate) fn workload(
        &self,
        [filtering, work]: [Cost; 2],
        items: usize,
        (host, cells): (&Graph, usize),
        planner: &Planner,
    ) -> Workload {
        let overhead = self.unit_vertex * host.vertex_count() as f64 + self.unit_cell * cells as f64;
        let (units, tally) =
            (planner.affordable_units(work.seconds, overhead), Cost::new(0.0, 120.0 * cells as f64));
        Workload::new(filtering).job_in_few_units(work.plus(tally), items as f64, units)
    }
}

/// The layout for one pattern.
pub(crate) fn lay_out<'a>(
    batch: &Patterns<'a>,
    item: usize,
    planner: &Planner,
) -> Result<Layout<Patterns<'a>>, Error> {
    let (query, setting, tuning) = (&batch.queries[item], &batch.setting, planner.tuning::<Tuning>());
    let filtering = tuning.filtering(query, setting);
    planner.allow(filtering.bytes)?;
    planner.charge(filtering.seconds);
    let (search, work, items) = Search::new(Space::new(query, setting), query, setting, planner);
    let workload = tuning.workload([filtering, work], items, (setting.graph, search.cells), planner);
    let overcount = query.symmetry.automorphisms() / query.factor(setting);
    Ok(Layout::new(workload.cost().plus(batch.overhead(&[item], planner)), |_, _| {
        Ok(search.plan(workload).then(Step::Divide(overcount.into())))
    }))
}

/// Embeddings that are told apart by the images of one or two pattern vertices, and stand for those of a whole orbit.
struct Split {
    vertex: usize,
    neighbour: Option<usize>,
    orbit: usize,
    /// Which of a host vertex's or edge's cells it is counted in.
    column: usize,
}

struct Search {
    space: Space,
    /// For a total, the depth of its [`Deal`].
    depth: usize,
    /// For any other breakdown.
    splits: Vec<Split>,
    cells: usize,
    columns: usize,
    /// The host's edges, if they are the cells.
    edges: Vec<(u32, u32)>,
    is_total: bool,
    cache_bytes: usize,
}

impl Search {
    /// The search, with the cost of its units and the number of its items.
    fn new(space: Space, query: &Query, setting: &Setting, planner: &Planner) -> (Self, Cost, usize) {
        let (tuning, breakdown) = (planner.tuning::<Tuning>(), setting.breakdown);
        let (steps, branches) = estimate(&space, tuning.probes as usize, planner.control());
        let cache_bytes = tuning.cache_bytes.min(tuning.cache_fraction * planner.control().memory() as f64);
        let is_tried = steps > tuning.trial && !planner.is_replaying();
        planner.charge(if is_tried { tuning.step * tuning.trial } else { 0.0 });
        let tried =
            is_tried.then(|| trial(&space, tuning.trial as u64, cache_bytes as usize, planner.control()));
        let steps = tried.flatten().map_or(steps, |steps| steps as f64);
        let by_estimate =
            || 1 + branches.iter().rev().skip(1).filter(|&&count| count < tuning.branches).count();
        let depth = planner.decide(1..=space.pattern.len().max(1), by_estimate);
        let splits = match breakdown {
            Breakdown::Total => Vec::new(),
            Breakdown::PerEdge => {
                let columns = query.edge_roles(setting.graph.is_directed());
                let split = |arcs: &Vec<(usize, usize)>| {
                    let (vertex, head) = arcs[0];
                    Split { vertex, neighbour: Some(head), orbit: arcs.len(), column: columns[vertex][head] }
                };
                query.symmetry.edge_orbits(&query.pattern, true).iter().map(split).collect()
            }
            _ => {
                let split = |orbit: &Mask| {
                    let (vertex, orbit) = (orbit.trailing_zeros() as usize, orbit.count_ones() as usize);
                    Split { vertex, neighbour: None, orbit, column: query.roles(breakdown)[vertex] }
                };
                query.symmetry.orbits.iter().map(split).collect_vec()
            }
        };
        let seconds =
            tuning.step * steps * splits.iter().map(|split| split.orbit).sum::<usize>().max(1) as f64;
        let is_total = breakdown == Breakdown::Total;
        let items = match branches.get(depth - 1) {
            Some(&branches) if is_total => branches.min(space.originals.len().max(1 << 10) as f64) as usize,
            _ => space.originals.len(),
        };
        // Each depth has a set for each vertex, which is seldom more than a row of the host.
        let sets = 16.0 * (space.pattern.len().pow(2) * space.originals.len().div_ceil(64)) as f64;
        let edges =
            if breakdown == Breakdown::PerEdge { setting.graph.edges().collect() } else { Vec::new() };
        let (cells, columns) = (query.numbers(setting), query.columns(breakdown));
        let search =
            Self { space, depth, splits, cells, columns, edges, is_total, cache_bytes: cache_bytes as usize };
        (search, Cost::new(seconds, cache_bytes + sets), items)
    }

    /// Units pass on what they have learnt. That changes their time, and never their tallies.
    fn plan(self, workload: Workload) -> Plan<'static> {
        Plan::stage(workload, move |_| {
            let idle = Mutex::new(Vec::new());
            Ok(Box::new(move |unit, control| {
                let lock = || idle.lock().unwrap_or_else(PoisonError::into_inner);
                let mut memory = lock().pop().unwrap_or_else(|| Memory::new(self.cache_bytes));
                let tally = self.count(&mut memory, unit, control)?;
                lock().push(memory);
                Ok(tally)
            }))
        })
    }

    fn count(&self, memory: &mut Memory, unit: Unit, control: &Control) -> Result<Tally, Error> {
        let (space, mut cells) = (&self.space, vec![Number::ZERO; self.cells]);
        let mut counter = Counter::new(space, memory, control);
        if self.is_total {
            cells[0] =
                counter.count(space.pattern.all(), Some(Deal { unit, depth: self.depth, branch: 0 }))?;
        }
        for (split, image) in self.splits.iter().cartesian_product(unit.items(space.originals.len())) {
            let (free, original) = (space.pattern.all() & !bit(split.vertex), space.originals[image]);
            if space.roles[image] & bit(split.vertex) == 0 {
                continue;
            }
            control.check()?;
            let mut add = |row: usize, count: Number| {
                cells[row * self.columns + split.column] += &(&count * &Number::Small(split.orbit as i128))
            };
            counter.placing(split.vertex, image as u32, [free, 0], |counter| {
                let Some(neighbour) = split.neighbour else {
                    add(original as usize, counter.count(free, None)?);
                    return Ok(Number::ZERO);
                };
                let (heads, free) = (counter.state.list(neighbour), free & !bit(neighbour));
                for head in blocks::members(counter.state.blocks(heads)).collect_vec() {
                    // An undirected edge is listed from one end, and the pattern's arcs run both ways.
                    if let Ok(edge) = self.edges.binary_search(&(original, space.originals[head as usize])) {
                        add(
                            edge,
                            counter
                                .placing(neighbour, head, [free, 0], |counter| counter.count(free, None))?,
                        );
                    }
                }
                Ok(Number::ZERO)
            })?;
        }
        control.count_operations(counter.steps);
        Ok(cells.into_iter().map(BigInt::from).collect())
    }
}

/// The steps of the whole search, if they are no more than `most`.
fn trial(space: &Space, most: u64, cache_bytes: usize, control: &Control) -> Option<u64> {
    let mut memory = Memory::new(cache_bytes);
    let mut counter = Counter::new(space, &mut memory, control);
    counter.most_steps = most;
    counter.count(space.pattern.all(), None).ok().map(|_| counter.steps)
}

/// About the steps of a search without a cache, and its branches at each depth. The seed is fixed, so an input always
/// gets one plan.
fn estimate(space: &Space, probes: usize, control: &Control) -> (f64, Vec<f64>) {
    let (mut memory, mut random) = (Memory::new(0), ChaCha8Rng::seed_from_u64(0));
    let (mut counter, mut steps, mut branches) = (Counter::new(space, &mut memory, control), 0.0, vec![0.0]);
    for _ in 0..probes {
        let (mut widths, mut product) = (Vec::new(), 1.0 / probes as f64);
        steps += counter.probe(space.pattern.all(), &mut random, &mut widths) / probes as f64;
        branches.resize(branches.len().max(widths.len()), 0.0);
        for (sum, width) in branches.iter_mut().zip(widths) {
            product *= width;
            *sum += product;
        }
    }
    // Where the search dies out, the deeper branches are few again, and of no use.
    let widest = branches.iter().position_max_by(|a, b| a.total_cmp(b)).unwrap_or(0);
    branches.truncate(widest + 1);
    (steps, branches)
}
