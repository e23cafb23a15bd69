//! Paths, cycles and matchings in a thin host, by `tc-frontier`. One sweep serves all patterns of one kind.
//! A pattern with labels gets a [sweep of its own](crate::labelled::sweep).

use itertools::Itertools;
use tc_frontier::{Question, Subject, Sweep};
use tc_plan::batch::{Bid, Engine, Layout, Prospect, Wanted};
use tc_plan::{Error, Planner, Step};

use crate::planning::Patterns;
use crate::query::Query;
use crate::thin::{Kind, Thin};
use crate::{Breakdown, Method};

/// The most vertices of a path or a cycle, and of a matching, whose basis is within its limit of graphs.
const BASIS_VERTICES: [usize; 2] = [15, 22];

/// A host with at most so many vertices, and so many more edges than vertices, is narrow in any sensible order.
const SMALL_HOST: usize = 256;
const FEW_RINGS: usize = 12;

pub(crate) struct FrontierEngine;

fn is_beyond_basis(query: &Query) -> bool {
    query.thin.is_some_and(|thin| thin.vertices() > BASIS_VERTICES[usize::from(thin.kind == Kind::Matching)])
}

/// Whether the batch asks for matchings of three or more edges in a small host that is nearly a tree, as a molecule is.
fn is_matching_polynomial(batch: &Patterns) -> bool {
    let (vertices, edges) = (batch.setting.graph.vertex_count(), batch.setting.graph.edge_count());
    let is_matching = |thin: Thin| thin.kind == Kind::Matching && thin.size >= 3;
    vertices <= SMALL_HOST
        && edges <= vertices + FEW_RINGS
        && batch.queries.iter().any(|query| query.thin.is_some_and(is_matching))
}

tc_plan::algorithm!(FrontierEngine as "frontier", revision 2);

impl<'a> Engine<Patterns<'a>> for FrontierEngine {
    /// On short patterns a sweep beats the other engines only in a very thin host, where an order is quickly found. A
    /// molecule's matchings take it less time than the others need to name their prices.
    fn prospect(&self, batch: &Patterns<'a>) -> Prospect {
        if is_matching_polynomial(batch) {
            Prospect::Favourite
        } else if batch.queries.iter().any(is_beyond_basis) {
            Prospect::Even
        } else {
            Prospect::LongShot
        }
    }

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
        match *items {
            [item] if batch.queries[item].labelled.is_some() && batch.queries[item].thin.is_some() => {
                crate::labelled::sweep::lay_out(batch, item, planner)
            }
            _ => lay_out(batch, items, f64::INFINITY, planner),
        }
    }

    fn bid(&self, batch: &Patterns<'a>, wanted: &[Wanted], planner: &Planner) -> Bid<Patterns<'a>> {
        let (labelled, wanted): (Vec<Wanted>, Vec<_>) =
            wanted.iter().partition(|own| batch.queries[own.item].labelled.is_some());
        let mut bid = Bid::one_by_one(self, batch, &labelled, planner);
        for kind in [Some(Kind::Path), Some(Kind::Cycle), Some(Kind::Matching), None] {
            let is_of_kind = |own: &Wanted| batch.queries[own.item].thin.map(|thin| thin.kind) == kind;
            let own = wanted.iter().copied().filter(is_of_kind).collect_vec();
            let lay_out = |items: &[usize], rival, planner: &Planner| lay_out(batch, items, rival, planner);
            tc_frontier::bid(&mut bid, self, &own, batch.is_summed, planner, &lay_out);
        }
        bid
    }
}

/// One sweep for these items, which other methods would count in `rival` seconds.
fn lay_out<'a>(
    batch: &Patterns<'a>,
    items: &[usize],
    rival: f64,
    planner: &Planner,
) -> Result<Layout<Patterns<'a>>, Error> {
    let (setting, host, options) = (&batch.setting, batch.setting.graph, &batch.setting.options);
    let patterns: Option<Vec<_>> = items.iter().map(|&item| batch.queries[item].thin).collect();
    let kind = patterns.iter().flatten().map(|thin| thin.kind).all_equal_value().ok();
    let (patterns, kind) =
        patterns.zip(kind).ok_or_else(|| refusal("counts only paths, cycles and matchings"))?;
    let subject = match (kind, options.from, options.to) {
        (Kind::Path, Some(from), Some(to)) => Subject::PathsBetween(host, from, to),
        (Kind::Path, Some(from), None) => Subject::PathsFrom(host, from),
        (Kind::Path, ..) => Subject::Paths(host),
        (Kind::Cycle, ..) => Subject::Cycles(host),
        (Kind::Matching, ..) => Subject::Matchings(host),
    };
    let breakdown = match setting.breakdown {
        Breakdown::Total | Breakdown::PerPair => tc_frontier::Breakdown::Total,
        Breakdown::PerEdge => tc_frontier::Breakdown::PerMember,
        Breakdown::PerVertex | Breakdown::PerOrbit => tc_frontier::Breakdown::PerElement,
    };
    let mut sizes = patterns.iter().map(|thin| thin.size).collect_vec();
    let is_summed = batch.is_summed && !options.embeddings && sizes.iter().all_unique();
    if is_summed {
        // The sizes that plainly have no copy are not among the items, and would leave gaps.
        let range = sizes.iter().min().map_or(0, |&least| least)..=host.vertex_count();
        sizes.extend(range.filter(|&size| kind == Kind::Cycle && Thin { kind, size }.is_absent(setting)));
        sizes = sizes.into_iter().unique().collect();
    }
    let mut question = Question::new(subject, sizes).summed(is_summed).breakdown(breakdown);
    question.is_weighted = options.weighted;
    let sweep = Sweep::new(&question, rival, planner)?;
    let numbers = items.iter().map(|&item| batch.queries[item].numbers(setting)).sum();
    Ok(Layout::new(batch.overhead(items, planner).then(sweep.cost()), move |batch: &Patterns, planner| {
        let scaled = patterns.iter().filter(|_| batch.setting.options.embeddings);
        let factors = scaled.map(|thin| thin.automorphisms(&batch.setting).into()).collect();
        Ok(sweep.scaled(factors).plan(planner)?.then(Step::Pad(numbers)))
    }))
}

fn refusal(reason: &str) -> Error {
    Error::Unsupported { method: Method::Frontier.name(), reason: reason.into() }
}
