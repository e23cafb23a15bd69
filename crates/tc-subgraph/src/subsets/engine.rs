//! The engine's offers: one for the paths, one for the cycles and one for the matchings, as each sum gives all sizes.
//! A pattern with labels gets one of its own.

use std::sync::Arc;

use itertools::{Itertools, iproduct};
use num_bigint::BigInt;
use tc_plan::batch::{Bid, Engine, Layout, Offer, Wanted};
use tc_plan::{Algorithm, Error, Monomial, Plan, Planner, Step};

use super::deletions::{Deletions, Pinned};
use super::hamiltonian::Hamiltonian;
use super::labels::{Chain, with_labels_of};
use super::matchings::Matchings;
use super::paths::Paths;
use super::permanent::Permanent;
use super::{SubsetSum, Tuning, check_size};
use crate::host::{Host, Numbering};
use crate::planning::Patterns;
use crate::query::Query;
use crate::setting::Setting;
use crate::thin::Kind;
use crate::{Breakdown, Graph};

pub(crate) struct SubsetsEngine;

// Revision 1 counts all cycles by walks.
tc_plan::algorithm!(SubsetsEngine as "subsets", revision 2);

impl<'a> Engine<Patterns<'a>> for SubsetsEngine {
    fn check(&self, batch: &Patterns<'a>) -> Result<(), Error> {
        match batch.setting.is_by_orbit() || batch.setting.options.induced {
            true => Err(refusal("counts no orbits, and no induced copies")),
            false => Ok(()),
        }
    }

    fn lay_out(
        &self,
        batch: &Patterns<'a>,
        items: &[usize],
        planner: &Planner,
    ) -> Result<Layout<Patterns<'a>>, Error> {
        let (queries, setting, tuning) =
            (batch.queries_of(items), &batch.setting, planner.tuning::<Tuning>());
        let kind = queries.iter().map(|query| kind_of(query, setting)).all_equal_value().ok().flatten();
        let kind = kind.ok_or_else(|| refusal("counts only paths, cycles and undirected matchings"))?;
        let host = setting
            .core(queries.iter().map(|query| query.min_degree()).min().unwrap_or(0), Numbering::Degree);
        let (chain, ends) = (Chain::of(queries[0], kind == Kind::Cycle), setting.pins(&host));
        if queries[0].labelled.is_some() && chain.is_none() {
            return Err(refusal("takes labels only on paths and cycles"));
        }
        let labelled = chain.as_ref().map(|_| labelled_core(&host, setting.graph)).transpose()?;
        let graph = labelled.as_ref().unwrap_or(&host.graph);
        let sizes = queries.iter().flat_map(|query| query.thin).map(|thin| thin.size).collect_vec();
        let (cells, overhead) = (queries[0].numbers(setting), batch.overhead(items, planner));
        let numbers = cells * sizes.len();
        if ends.iter().flatten().count() < setting.options.from.iter().chain(&setting.options.to).count() {
            // An end that is outside the core has no edge.
            return Ok(Layout::new(overhead, move |_, _| Ok(Plan::sum([]).then(Step::Pad(numbers)))));
        }
        let by_matrix = spanning(kind, &sizes, graph)
            .filter(|_| chain.is_none() && (kind == Kind::Matching || planner.revision() > 1));
        let is_by_matrix = by_matrix.is_some();
        let whole = by_matrix.map_or_else(|| walks(kind, &sizes, chain.as_ref(), (graph, ends)), Ok)?;
        let passes = if kind == Kind::Cycle { graph.vertex_count() as f64 / 2.0 } else { 1.0 };
        planner.spend_ahead(tuning.planned_pair * graph.vertex_count().pow(2) as f64 * passes)?;
        let moduli = whole.moduli()?;
        let sums = moduli.len() as f64 * Deletions::factor(graph, setting.breakdown, kind == Kind::Matching);
        let cost = overhead.plus(tuning.workload(&whole.jobs(&tuning)).cost().times(sums));
        // With labels, a sum finds the embeddings. Otherwise it finds an undirected path or cycle from both of its ends,
        // unless one is fixed.
        let divisor = chain.as_ref().map_or(1_u8.into(), |_| queries[0].symmetry.automorphisms()) << 1_u8;
        let doubled = |query: &&Query| {
            let is_found_twice = kind != Kind::Matching
                && chain.is_none()
                && !graph.is_directed()
                && ends[0].is_none()
                && query.pattern.len() > 1;
            BigInt::from(query.factor(setting)) << u8::from(!is_found_twice)
        };
        let doubled = queries.iter().map(doubled).collect_vec();
        Ok(Layout::new(cost, move |batch: &Patterns, _| {
            let Setting { graph, breakdown, .. } = batch.setting;
            // A bipartite graph whose sides come out unequal has no copy that spans it.
            let sum_in = |part: Pinned| match is_by_matrix {
                true => Ok(spanning(kind, &sizes, part.0)),
                false => walks(kind, &sizes, chain.as_ref(), part).map(Some),
            };
            let sum: Arc<dyn SubsetSum> = match breakdown {
                Breakdown::Total => whole.into(),
                _ => {
                    let core = (labelled.as_ref().unwrap_or(&host.graph), ends);
                    Arc::new(Deletions::new(whole, (graph, &host), core, breakdown, &tuning, sum_in)?)
                }
            };
            let workload = tuning.workload(&sum.jobs(&tuning));
            let residue = |modulus: u64| {
                let sum = Arc::clone(&sum);
                let stage = Plan::stage(workload.clone(), move |_| {
                    Ok(Box::new(move |unit, control| sum.count(modulus, unit, control)))
                });
                // Paths and cycles may have no job at all.
                (modulus, if kind == Kind::Matching { stage } else { stage.then(Step::Pad(numbers)) })
            };
            let doubled =
                (0..numbers).map(|number| vec![Monomial::new(doubled[number / cells].clone(), [number])]);
            let plan = Plan::from_residues(moduli.into_iter().map(residue));
            Ok(if batch.setting.options.weighted { plan } else { plan.then(Step::ExpectCounts) }
                .then(Step::Evaluate(doubled.collect()))
                .then(Step::Divide(divisor.into())))
        }))
    }

    fn bid(&self, batch: &Patterns<'a>, wanted: &[Wanted], planner: &Planner) -> Bid<Patterns<'a>> {
        let (labelled, wanted): (Vec<Wanted>, Vec<_>) =
            wanted.iter().partition(|own| batch.queries[own.item].labelled.is_some());
        let mut bid = Bid::one_by_one(self, batch, &labelled, planner);
        // A copy that spans a bipartite host has a quicker sum, which no other size can share.
        let group_of = |query: &Query| {
            let (kind, setting) = (kind_of(query, &batch.setting), &batch.setting);
            let core = || setting.core(query.min_degree(), Numbering::Degree).graph.vertex_count();
            let is_closed = matches!(kind, Some(Kind::Cycle | Kind::Matching));
            (kind, is_closed && setting.bipartite && query.pattern.len() == core())
        };
        for group in
            iproduct!([Some(Kind::Path), Some(Kind::Cycle), Some(Kind::Matching), None], [false, true])
        {
            let mut priced = Vec::new();
            for own in wanted.iter().filter(|own| group_of(&batch.queries[own.item]) == group) {
                match self.lay_out(batch, &[own.item], &planner.enter(self)) {
                    Ok(layout) => priced.push((*own, layout.cost())),
                    Err(error) => bid.others.push((own.item, Err(error))),
                }
            }
            // A sum takes little longer than for its dearest size alone. So offer the cheapest few that save the most.
            priced.sort_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
            let mut displaced = 0.0;
            let savings = priced.iter().map(|(own, cost)| {
                displaced += own.seconds;
                displaced - cost.seconds
            });
            let taken = savings.position_max_by(f64::total_cmp).map_or(0, |last| last + 1);
            let parts = priced[..taken].iter().map(|(own, cost)| (own.item, cost.seconds));
            let parts = parts.sorted_by_key(|part| part.0).collect_vec();
            let (items, attempt) = (parts.iter().map(|part| part.0).collect_vec(), planner.enter(self));
            match self.lay_out(batch, &items, &attempt) {
                Ok(layout) => bid.offers.push(Offer::new(parts, layout, attempt)),
                Err(_) if items.len() > 1 => {
                    let own = priced[..taken].iter().map(|(own, _)| *own).collect_vec();
                    let Bid { offers, others } = Bid::one_by_one(self, batch, &own, planner);
                    bid.offers.extend(offers);
                    bid.others.extend(others);
                }
                Err(error) => bid.others.extend(items.iter().map(|&item| (item, Err(error.clone())))),
            }
            bid.others.extend(priced[taken..].iter().map(|(own, cost)| (own.item, Ok(*cost))));
        }
        bid
    }
}

/// The sum over the matrix of a bipartite graph, if copies of these sizes span it and there is one for them.
fn spanning(kind: Kind, sizes: &[usize], graph: &Graph) -> Option<Box<dyn SubsetSum>> {
    Some(match kind {
        Kind::Path => return None,
        Kind::Cycle => Box::new(Hamiltonian::new(graph, sizes)?),
        Kind::Matching => Box::new(Permanent::new(graph, sizes)?),
    })
}

/// The sum over walks that counts these sizes, or the one `chain` of labels.
fn walks(
    kind: Kind,
    sizes: &[usize],
    chain: Option<&Chain>,
    (graph, ends): Pinned,
) -> Result<Box<dyn SubsetSum>, Error> {
    Ok(match (kind, chain) {
        (Kind::Path, None) => Box::new(Paths::open(graph, sizes, ends)?),
        (Kind::Path, Some(chain)) => Box::new(Paths::labelled(graph, chain, ends)?),
        (Kind::Cycle, None) => Box::new(Paths::cycles(graph, sizes)?),
        (Kind::Cycle, Some(chain)) => Box::new(Paths::labelled_cycles(graph, chain)?),
        (Kind::Matching, _) => Box::new(Matchings::new(graph, sizes)?),
    })
}

/// The `host`'s graph, with the labels of the `whole` that it is the core of.
fn labelled_core(host: &Host, whole: &Graph) -> Result<Graph, Error> {
    check_size(host.graph.vertex_count(), 64)?;
    let kept = whole.vertices().filter(|&v| host.name(v).is_some()).sorted_by_key(|&v| host.name(v));
    with_labels_of(host.graph.clone(), whole, &kept.collect_vec())
}

fn kind_of(query: &Query, setting: &Setting) -> Option<Kind> {
    let fixed = setting.options.from.iter().chain(&setting.options.to).count();
    let kind = query.thin.filter(|thin| thin.vertices() >= fixed)?.kind;
    (kind != Kind::Matching || !setting.graph.is_directed()).then_some(kind)
}

fn refusal(reason: &str) -> Error {
    Error::Unsupported { method: SubsetsEngine.name(), reason: reason.into() }
}
