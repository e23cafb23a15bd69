//! **Stored data depends on this file. Never change what it decides.**
//!
//! How release 0.1 chose a method for each pattern, and let patterns share one run. Its unfinished work can go on only
//! if it is planned alike; `tc-plan/src/version_1` says why, and has the tuning values. A new engine has no place here.

use itertools::Itertools;
use tc_plan::{Cost, Error, Plan, Planner};

use crate::Method;
use crate::basis::{Basis, Expansion};
use crate::parts::{HALVES, Parts, THIRDS};
use crate::planning::Patterns;
use crate::search::Search;

/// Planning another method may take this share of the best running time known so far.
const PLANNING_SHARE: f64 = 0.3;
/// About the seconds that pricing `halves` and `thirds` takes.
const PRICING_PARTS: f64 = 2e-2;
/// In a run of several patterns, one that is this much cheaper than a later one does not wait for it.
const NOT_WORTH_SHARING: f64 = 0.02;
/// The same for searches, which share less.
const NOT_WORTH_SEARCHING_WITH: f64 = 0.05;

struct Choice {
    item: usize,
    cost: Cost,
    way: Way,
}

enum Way {
    Plain,
    Search(Search),
    Parts(Parts),
    Basis(Expansion, Basis),
}

/// Plans that answer the patterns in order, each with its number of patterns.
pub(crate) fn plans(batch: &Patterns, planner: &Planner) -> Result<Vec<(usize, Plan<'static>)>, Error> {
    if (0..batch.queries.len()).any(|item| batch.extras(item).next().is_some()) {
        return Err(Error::Invalid(
            "the plans of release 0.1 take no labels or weights; use the crate `thincount`".into(),
        ));
    }
    let (mut waiting, mut plans) = (choose_all(batch, planner)?, Vec::new());
    waiting.iter().try_for_each(|choice| planner.allow(choice.cost.bytes))?;
    while !waiting.is_empty() {
        let group = waiting.split_off(start_of_last_group(batch, &waiting));
        match plan_jointly(batch, &group, planner)? {
            Some(plan) => plans.push((group.len(), plan)),
            None => {
                for choice in group.into_iter().rev() {
                    plans.push((1, plan_alone(batch, choice, planner)?));
                }
            }
        }
    }
    plans.reverse();
    Ok(plans)
}

/// A choice for each pattern. They are made from last to first, as a range ends with its dearest pattern.
fn choose_all(batch: &Patterns, planner: &Planner) -> Result<Vec<Choice>, Error> {
    let (mut choices, mut shared) = (Vec::new(), 0.0_f64);
    for item in (0..batch.queries.len()).rev() {
        let choice = choose(batch, item, shared, planner)?;
        shared = match choice.way {
            Way::Basis(..) => shared.max(choice.cost.seconds),
            Way::Plain => shared,
            _ => 0.0,
        };
        choices.push(choice);
    }
    choices.reverse();
    Ok(choices)
}

/// `shared` is the seconds of a run of the basis that the pattern could join, and in which most of its work is
/// likely to be done anyway.
fn choose(batch: &Patterns, item: usize, shared: f64, planner: &Planner) -> Result<Choice, Error> {
    let (setting, query, overhead) = (&batch.setting, &batch.queries[item], batch.overhead(&[item], planner));
    if query.is_long {
        return Err(crate::query::TOO_LONG);
    }
    if batch.is_plain(item) {
        return Ok(Choice { item, cost: overhead, way: Way::Plain });
    }
    let price = |method: Method, patience: f64| {
        let planner = planner.afresh();
        let (cost, way) = match method {
            Method::Halves | Method::Thirds => {
                let engine = if method == Method::Halves { HALVES } else { THIRDS };
                Parts::new(&engine, query, setting, &planner)
                    .map(|parts| (parts.cost(), Way::Parts(parts)))?
            }
            Method::Basis => {
                let expansion = Expansion::new(query, setting, &planner.afresh().limited_to(patience))?;
                let basis = Basis::new(&[(query, &expansion)], setting, &planner)?;
                (basis.cost(), Way::Basis(expansion, basis))
            }
            Method::Search => {
                let search = Search::new(query, setting, &planner);
                (search.cost(), Way::Search(search))
            }
            #[allow(unreachable_patterns, clippy::match_wildcard_for_single_variants)]
            _ => {
                let reason = "is not among those that version 1 work was planned with".into();
                return Err(Error::Unsupported { method: method.name(), reason });
            }
        };
        Ok((way, overhead.plus(cost)))
    };
    let is_auto = setting.options.method == Method::Auto;
    let mut best = price(if is_auto { Method::Search } else { setting.options.method }, f64::INFINITY)?;
    for method in [Method::Basis, Method::Halves, Method::Thirds].into_iter().filter(|_| is_auto) {
        let fits = |cost: &Cost| planner.allow(cost.bytes).is_ok();
        let patience = if fits(&best.1) { PLANNING_SHARE * best.1.seconds } else { f64::INFINITY };
        if method == Method::Basis || patience > 10.0 * PRICING_PARTS {
            let joins = |cost: &Cost| method == Method::Basis && cost.seconds < shared && fits(cost);
            best = match price(method, patience) {
                Ok(other) if joins(&other.1) && best.1.seconds > NOT_WORTH_SHARING * shared => other,
                other => Cost::best_of([Ok(best), other], planner.control())?,
            };
        }
    }
    planner.control().check()?;
    Ok(Choice { item, cost: best.1, way: best.0 })
}

/// The last choice, and those before it that go the same way and are worth waiting for it. Patterns that plainly
/// have no copy, as the odd cycles of a bipartite host, do not part a group.
fn start_of_last_group(batch: &Patterns, choices: &[Choice]) -> usize {
    let [others @ .., last] = choices else { return 0 };
    let query = |choice: &Choice| &batch.queries[choice.item];
    let joins = |choice: &Choice| match (&choice.way, &last.way) {
        (Way::Basis(..), Way::Basis(..)) => choice.cost.seconds >= NOT_WORTH_SHARING * last.cost.seconds,
        (Way::Search(own), Way::Search(dearest)) => {
            let is_alike = own.is_by_halves() && query(choice).min_degree() == query(last).min_degree();
            is_alike
                && dearest.is_by_halves()
                && choice.cost.seconds >= NOT_WORTH_SEARCHING_WITH * last.cost.seconds
        }
        _ => false,
    };
    let is_zero = |choice: &Choice| matches!(choice.way, Way::Plain) && !query(choice).pattern.is_empty();
    let counted = others.iter().enumerate().rev().filter(|(_, choice)| !is_zero(choice));
    counted.take_while(|(_, choice)| joins(choice)).last().map_or(others.len(), |(position, _)| position)
}

/// One plan for a group of several, if there is one that fits and is not far slower than they are apart.
fn plan_jointly(
    batch: &Patterns,
    group: &[Choice],
    planner: &Planner,
) -> Result<Option<Plan<'static>>, Error> {
    let ([_, .., last], setting) = (group, &batch.setting) else { return Ok(None) };
    let queries = group.iter().map(|choice| &batch.queries[choice.item]).collect_vec();
    let overhead: f64 = group.iter().map(|choice| batch.overhead(&[choice.item], planner).bytes).sum();
    let fits = |cost: Cost| planner.allow(cost.bytes + overhead).is_ok();
    if matches!(last.way, Way::Search(_)) {
        let apart: f64 = group.iter().map(|choice| choice.cost.seconds).sum();
        let search = Search::joint(&queries, setting, planner)
            .filter(|joint| fits(joint.cost()) && joint.cost().seconds < 2.0 * apart);
        return Ok(search.map(|search| search.plan(&queries, setting)));
    }
    let zeros = queries.iter().map(|query| Expansion::zero(query, setting)).collect_vec();
    let patterns = group.iter().zip(&zeros).map(|(choice, zero)| match &choice.way {
        Way::Basis(expansion, _) => (&batch.queries[choice.item], expansion),
        _ => (&batch.queries[choice.item], zero),
    });
    let basis = Basis::new(&patterns.collect_vec(), setting, planner)?;
    Ok(fits(basis.cost()).then(|| basis.plan(&queries, setting)))
}

fn plan_alone(batch: &Patterns, choice: Choice, planner: &Planner) -> Result<Plan<'static>, Error> {
    let (query, setting) = (&batch.queries[choice.item], &batch.setting);
    Ok(match choice.way {
        Way::Plain => batch.plain_plan(choice.item),
        Way::Search(search) => search.plan(&[query], setting),
        Way::Parts(parts) => parts.plan(query, setting, planner)?,
        Way::Basis(_, basis) => basis.plan(&[query], setting),
    })
}
