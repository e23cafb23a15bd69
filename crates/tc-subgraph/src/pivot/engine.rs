//! Pivoting's offers: all cliques in one search, and each biclique alone.

use std::sync::Arc;

use itertools::Itertools;
use tc_graph::pattern::{Pattern, bit, members};
use tc_plan::batch::{Bid, Engine, Layout, Offer, Prospect, Wanted};
use tc_plan::{BigInt, Control, Cost, Error, Plan, Planner, Step, Unit, Workload};

use super::bicliques::{Bicliques, Sides};
use super::cliques::Cliques;
use super::counters::Counter;
use super::course::{Course, GUESSES, Search};
use super::tuning::Tuning;
use crate::host::{Host, Numbering};
use crate::oriented::Oriented;
use crate::planning::Patterns;
use crate::readout::Readout;
use crate::{Breakdown, Method};

/// The most pieces of one root's work.
const MAX_PIECES: usize = 1024;

pub(crate) struct PivotEngine;

fn is_clique(pattern: &Pattern) -> bool {
    !pattern.is_empty() && pattern.0.iter().all(|vertex| vertex.degree() + 1 == pattern.len())
}

/// The sides of an item that is a biclique. Where the host has odd cycles, an induced one is another matter.
fn sides(batch: &Patterns, item: usize) -> Option<Sides> {
    let (query, setting) = (&batch.queries[item], &batch.setting);
    let (pattern, second) = (&query.pattern, query.pattern.0.first()?.near());
    let first = pattern.all() & !second;
    let is_complete =
        |vertex: usize| pattern[vertex].near() == if first & bit(vertex) != 0 { second } else { first };
    if second == 0
        || !members(pattern.all()).all(is_complete)
        || setting.options.induced && !setting.bipartite
    {
        return None;
    }
    let sides = if first.count_ones() <= second.count_ones() { [first, second] } else { [second, first] };
    let roles = query.roles(setting.breakdown);
    Some(Sides {
        sizes: sides.map(|side| side.count_ones() as usize),
        roles: sides.map(|side| roles[side.trailing_zeros() as usize]),
        columns: query.columns(setting.breakdown),
    })
}

fn refusal(reason: &str) -> Error {
    Error::Unsupported { method: Method::Pivot.name(), reason: reason.into() }
}

tc_plan::algorithm!(PivotEngine as "pivot", revision 1);

impl<'a> Engine<Patterns<'a>> for PivotEngine {
    /// One search answers a range of cliques. It is the favourite if that reaches beyond those that are quick to list.
    fn prospect(&self, batch: &Patterns<'a>) -> Prospect {
        let patterns = || batch.queries.iter().map(|query| &query.pattern);
        let is_range = patterns().len() > 2 && patterns().all(is_clique);
        if is_range && patterns().any(|clique| clique.len() > 5) {
            Prospect::Favourite
        } else {
            Prospect::Even
        }
    }

    fn check(&self, batch: &Patterns<'a>) -> Result<(), Error> {
        match batch.setting.graph.is_directed() || batch.setting.options.from.is_some() {
            true => Err(refusal("counts only in undirected hosts, and fixes no ends")),
            false => Ok(()),
        }
    }

    fn lay_out(
        &self,
        batch: &Patterns<'a>,
        items: &[usize],
        planner: &Planner,
    ) -> Result<Layout<Patterns<'a>>, Error> {
        let (tuning, pivoting) = (planner.tuning::<Tuning>(), Pivoting::new(batch, items, planner)?);
        let (cost, vertices) = (pivoting.estimate(planner)?, pivoting.host.graph.vertex_count() as f64);
        let cells = (pivoting.cells * items.len()) as f64;
        let wanted = cost.seconds / tuning.piece.min(planner.control().grain());
        let pieces = planner.decide(1..=MAX_PIECES, || (wanted.sqrt() as usize).clamp(1, MAX_PIECES));
        let units =
            planner.affordable_units(cost.seconds, tuning.unit_vertex * vertices + tuning.unit_cell * cells);
        let cost = cost.plus(Cost::new(0.0, 120.0 * cells));
        let workload =
            Workload::default().job_in_few_units(cost, vertices * pieces as f64, units).signed([pieces]);
        let items = items.to_vec();
        Ok(Layout::new(batch.overhead(&items, planner).plus(cost), move |batch: &Patterns, _| {
            Ok(pivoting.plan(batch, &items, workload, pieces))
        }))
    }

    fn bid(&self, batch: &Patterns<'a>, wanted: &[Wanted], planner: &Planner) -> Bid<Patterns<'a>> {
        let pattern = |own: &Wanted| &batch.queries[own.item].pattern;
        let (mut cliques, mut others): (Vec<Wanted>, Vec<_>) =
            wanted.iter().partition(|own| is_clique(pattern(own)));
        // Where there is a rival, the smallest shapes are left to it, unless they come free with larger cliques.
        let has_larger = cliques.iter().any(|own| pattern(own).len() > 3);
        let is_small =
            |own: &Wanted| sides(batch, own.item).is_some_and(|sides| matches!(sides.sizes, [1, _] | [2, 2]));
        let small = cliques.extract_if(.., |own| own.seconds.is_finite() && !has_larger);
        let small =
            small.chain(others.extract_if(.., |own| own.seconds.is_finite() && is_small(own))).collect_vec();
        let mut bid = Bid::one_by_one(self, batch, &others, planner);
        bid.others.extend(
            Bid::<Patterns>::refusal(&small, &refusal("gains nothing on stars, triangles and squares"))
                .others,
        );
        let items = cliques.iter().map(|own| own.item).collect_vec();
        let attempt = planner.enter(self).within(cliques.iter().map(|own| own.effort).sum());
        match (!items.is_empty()).then(|| self.lay_out(batch, &items, &attempt)) {
            Some(Ok(layout)) => {
                // Nearly all of the time is for the largest sizes.
                let weight = |item: usize| (item, (batch.queries[item].pattern.len() as f64).powi(4));
                bid.offers.push(Offer::new(items.into_iter().map(weight), layout, attempt));
            }
            Some(Err(error)) => bid.others.extend(Bid::<Patterns>::refusal(&cliques, &error).others),
            None => {}
        }
        bid
    }
}

/// One search, on the core of the host.
struct Pivoting {
    host: Arc<Host>,
    target: Target,
    breakdown: Breakdown,
    /// Those of one pattern.
    cells: usize,
}

enum Target {
    Cliques(Vec<usize>, Oriented),
    Biclique(Sides),
}

impl Pivoting {
    fn new(batch: &Patterns, items: &[usize], planner: &Planner) -> Result<Self, Error> {
        let (queries, breakdown) = (batch.queries_of(items), batch.setting.breakdown);
        let sides = match items {
            _ if queries.iter().all(|query| is_clique(&query.pattern)) => None,
            &[item] if sides(batch, item).is_some() => sides(batch, item),
            _ => return Err(refusal("counts only cliques, and bicliques that need not be induced")),
        };
        planner.spend(planner.tuning::<Tuning>().slot * batch.setting.graph.ends().len() as f64)?;
        let degree = queries.iter().map(|query| query.min_degree()).min().unwrap_or(0);
        let host = batch.setting.core(degree, Numbering::Degree);
        let cliques = || {
            Target::Cliques(
                queries.iter().map(|query| query.pattern.len()).collect(),
                Oriented::new(&host.graph),
            )
        };
        let (target, cells) =
            (sides.map_or_else(cliques, Target::Biclique), queries[0].cells(breakdown, &host.graph));
        Ok(Self { host, target, breakdown, cells })
    }

    /// Lends a search with so many `cells` for each pattern, and returns those.
    fn search(
        &self,
        cells: usize,
        mut use_it: impl FnMut(&mut dyn Search) -> Result<(), Error>,
    ) -> Result<Vec<Vec<Counter>>, Error> {
        match &self.target {
            Target::Cliques(sizes, oriented) => {
                let mut search = Cliques::new(&self.host.graph, oriented, self.breakdown, sizes, cells);
                use_it(&mut search).map(|()| search.finish())
            }
            Target::Biclique(sides) => {
                let mut search = Bicliques::new(&self.host.graph, self.breakdown, *sides, cells);
                use_it(&mut search).map(|()| vec![search.finish()])
            }
        }
    }

    /// The vertices among which a root's search takes place.
    fn degree(&self, root: u32) -> f64 {
        match &self.target {
            Target::Cliques(_, oriented) => oriented.heads(root).len() as f64,
            Target::Biclique(_) => self.host.graph.degree(root) as f64,
        }
    }

    /// Knuth's estimate, from roots at even steps of their squared degrees.
    fn estimate(&self, planner: &Planner) -> Result<Cost, Error> {
        let (tuning, graph) = (planner.tuning::<Tuning>(), &self.host.graph);
        let favour = |root: u32| (self.degree(root) + 1.0).powi(2);
        // The larger a biclique, the fewer the roots that hold most of its search.
        let rarity = match self.target {
            Target::Cliques(..) => 1,
            Target::Biclique(sides) => (sides.sizes[0].clamp(3, 6) - 2).pow(2),
        };
        let step = graph.vertices().map(favour).sum::<f64>() / (tuning.roots * rarity as f64);
        let (mut seconds, mut ahead) = (tuning.slot * graph.ends().len() as f64, step / 2.0);
        self.search(0, |search| {
            for root in graph.vertices() {
                ahead -= favour(root);
                if ahead >= 0.0 {
                    continue;
                }
                ahead = ahead.rem_euclid(step);
                let (opening, branches) =
                    (tuning.neighbour * search.open(root) as f64, tuning.branches.ceil());
                let mut own = opening;
                planner.spend(opening)?;
                for branch in 0..branches as u64 {
                    let mut course = Course::probe(
                        u64::from(root) << 32 | branch,
                        branch as usize % GUESSES,
                        planner.control(),
                    );
                    search.walk(&mut course)?;
                    let steps = course.steps;
                    own +=
                        (tuning.node * steps.nodes + tuning.word * steps.words + tuning.cell * steps.cells)
                            / branches;
                    planner.spend(tuning.node + 4.0 * tuning.word * course.effort)?;
                }
                seconds += own * (step / favour(root)).max(1.0);
            }
            Ok(())
        })?;
        let widest = graph.vertices().map(|root| self.degree(root)).fold(0.0, f64::max);
        let linear = 12.0 * graph.vertex_count() as f64 + 5.0 * graph.ends().len() as f64;
        let own = match self.target {
            // Its rows, the sets and children on the way down, and perhaps its slots.
            Target::Cliques(..) => {
                widest * widest * if self.breakdown == Breakdown::PerEdge { 9.0 } else { 5.0 }
            }
            Target::Biclique(sides) => 8.0 * (sides.sizes[0] * graph.vertex_count()) as f64 + 100.0 * widest,
        };
        Ok(Cost::new(seconds, linear + own))
    }

    fn count(&self, [roots, piece]: [Unit; 2], control: &Control) -> Result<Vec<Vec<Counter>>, Error> {
        self.search(self.cells, |search| {
            let mut course = Course::piece(piece, control);
            for root in roots.items(self.host.graph.vertex_count()) {
                search.open(root as u32);
                search.walk(&mut course)?;
            }
            control.count_operations(course.effort as u64);
            Ok(())
        })
    }

    fn plan(self, batch: &Patterns, items: &[usize], workload: Workload, pieces: usize) -> Plan<'static> {
        let reader = |query| {
            (Readout::new(query, &batch.setting, &self.host), BigInt::from(query.factor(&batch.setting)))
        };
        let readers = batch.queries_of(items).into_iter().map(reader).collect_vec();
        let overcount = if matches!(self.target, Target::Biclique(Sides { sizes: [a, b], .. }) if a == b) {
            2
        } else {
            1
        };
        let stage = Plan::stage(workload, move |_| {
            Ok(Box::new(move |unit, control| {
                let mut tally = Vec::new();
                for (cells, (readout, factor)) in
                    self.count(unit.split(pieces), control)?.iter().zip(&readers)
                {
                    tally.extend(readout.gather(|cell| cells[cell].value()).map(|copies| copies * factor));
                }
                Ok(tally)
            }))
        });
        stage.then(Step::Divide(overcount.into()))
    }
}
