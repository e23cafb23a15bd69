//! Writes a count of injective maps as a sum over quotients:
//!
//! ```text
//! inj(P) = Σ_ρ μ(ρ) hom(P/ρ),      μ(ρ) = Π_B (−1)^(|B|−1) (|B|−1)!
//! ```
//!
//! over the partitions ρ of P into independent sets. The partitions are never listed. Let c_j be the part of the
//! sum with j vertices fewer than P, and let M_i merge one independent set of i vertices, in every way. Then
//!
//! ```text
//! j · c_j = Σ_{i ≥ 2} (−1)^(i−1) M_i(c_(j−i+1))
//! ```
//!
//! because the blocks' weights have the generating function φ = log(1 + tx) / t, which satisfies
//! ∂φ/∂t = Σ_{i ≥ 2} (−1)^(i−1) t^(i−2) φ^i / i!. A set is merged one vertex at a time, so all that is needed
//! of each distinct quotient is what becomes of it when two of its vertices are merged.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};
use num_bigint::BigInt;
use num_traits::Zero;
use tc_combinatorics::{divide_exactly, factorial};
use tc_plan::{Error, Planner};

use super::attributes;
use super::sampling::distinct_quotients;
use super::tuning::EffortTuning;
use crate::Breakdown;
use crate::query::Query;
use crate::setting::Setting;
use tc_graph::pattern::{HEAD, Pattern, TAIL, bit, members};

/// The most distinct graphs in an expansion. Paths and cycles reach it at about 15 vertices.
const MAX_GRAPHS: usize = 50_000;
/// Smaller patterns are quicker to expand than to sample.
const SAMPLED_VERTICES: usize = 9;

/// Bytes for each vertex of a graph: its arcs, its flows, and the nodes that are tried for it.
const BYTES: f64 = 500.0;

/// Canonical patterns with their coefficients.
pub(super) type Combination = Vec<(Pattern, BigInt)>;

/// For each column of an answer, the homomorphism counts that add up to its embeddings.
pub(crate) struct Expansion {
    pub(super) columns: Vec<Combination>,
}

impl Expansion {
    /// Gives up as soon as the planner's effort is sure not to suffice for both this and compiling.
    pub(crate) fn new(query: &Query, setting: &Setting, planner: &Planner) -> Result<Self, Error> {
        let mut expander =
            Expander { setting, planner, tuning: planner.tuning(), graphs: 0, owed: 0.0, bytes: 0.0 };
        let columns = marked_patterns(&attributes::marked(query, setting)?, query, setting);
        if let Some(pattern) = columns.iter().flatten().next() {
            expander.check_by_sample(&attributes::simple(pattern).restricted(query.pattern.all()))?;
        }
        let column = |marked: Vec<Pattern>| {
            let forms: Vec<_> = marked
                .iter()
                .map(|pattern| Ok(expander.canonical(pattern)?.0))
                .try_collect::<_, _, Error>()?;
            let forms = forms.into_iter().sorted().dedup_with_count();
            let mut injective = forms.map(|(times, form)| (form, times.into())).collect();
            if setting.options.induced {
                injective = expander.supergraphs(injective)?;
            }
            expander.quotients(injective)
        };
        Ok(Self { columns: columns.into_iter().map(column).try_collect()? })
    }

    /// The sum for a pattern that is known to have no copy.
    pub(crate) fn zero(query: &Query, setting: &Setting) -> Self {
        Self { columns: vec![Vec::new(); query.columns(setting.breakdown)] }
    }

    pub(super) fn graphs(&self) -> impl Iterator<Item = &Pattern> {
        self.columns.iter().flatten().map(|(graph, _)| graph)
    }

    pub(super) fn vanishes(&self) -> bool {
        self.columns.iter().all(Vec::is_empty)
    }
}

/// How many times a level's graphs the later levels are likely to have, if it has grown by this factor.
///
/// In long paths and cycles, the factor falls to about 0.4 of itself from one level to the next, for as
/// long as the graphs have 10 `vertices`.
fn levels_to_come(growth: f64, vertices: usize) -> f64 {
    let next = |&(size, growth): &(f64, f64)| Some((size * 0.4 * growth, 0.4 * growth));
    let levels = std::iter::successors(Some((1.0, growth)), next).skip(1).take(vertices.saturating_sub(10));
    levels.map(|(size, _)| size).sum::<f64>().max((growth - 1.0) / 2.0)
}

/// For each column, the pattern with each of the marks that count toward it.
fn marked_patterns(pattern: &Pattern, query: &Query, setting: &Setting) -> Vec<Vec<Pattern>> {
    let at = |vertex| pattern.clone().with_mark(vertex, TAIL);
    match setting.breakdown {
        Breakdown::Total | Breakdown::PerPair => vec![vec![pattern.clone()]],
        Breakdown::PerVertex => vec![members(query.pattern.all()).map(at).collect()],
        Breakdown::PerOrbit => {
            query.symmetry.orbits.iter().map(|&orbit| members(orbit).map(at).collect()).collect()
        }
        Breakdown::PerEdge => {
            let on = |&(u, v): &(usize, usize)| at(u).with_mark(v, HEAD);
            query.edge_columns.iter().map(|edges| edges.iter().map(on).collect()).collect()
        }
    }
}

struct Expander<'a> {
    setting: &'a Setting<'a>,
    planner: &'a Planner,
    tuning: EffortTuning,
    graphs: usize,
    /// The effort that compiling those will take.
    owed: f64,
    bytes: f64,
}

/// `flows[v][i]` weighs the ways in which vertex `v` is an ordered set of i + 1 vertices, merged since the
/// graph was last a term of the sum.
type Flows = Vec<Vec<BigInt>>;

impl Expander<'_> {
    /// Gives up unless there is room for so many more `graphs`, and effort for so many more `seconds`.
    fn foresee(&self, graphs: f64, seconds: f64) -> Result<(), Error> {
        if self.graphs.saturating_add(graphs as usize) > MAX_GRAPHS {
            return Err(Error::Limit {
                what: "the number of graphs in the pattern's basis",
                limit: MAX_GRAPHS as u64,
            });
        }
        self.planner.foresee(self.owed + seconds)?;
        self.planner.allow(self.bytes)
    }

    /// Gives up at once on a pattern whose random quotients are too varied.
    fn check_by_sample(&self, pattern: &Pattern) -> Result<(), Error> {
        self.foresee(0.0, 0.0)?;
        if pattern.len() < SAMPLED_VERTICES || self.planner.is_replaying() {
            return Ok(());
        }
        // A typical quotient has half the vertices or more, and merges a quarter of its pairs or more.
        let vertices = pattern.len() as f64 / 2.0;
        let each = vertices * (self.tuning.compile + self.tuning.canonical * vertices * vertices / 8.0);
        distinct_quotients(pattern, self.setting).try_for_each(|graphs| {
            self.planner.charge(self.tuning.sample * pattern.len() as f64);
            self.foresee(graphs as f64, self.tuning.sampled_work * graphs as f64 * each)
        })
    }

    fn canonical(&self, pattern: &Pattern) -> Result<(Pattern, Vec<usize>), Error> {
        let mut refinements = 0;
        let form = pattern.canonical_counting(&mut refinements);
        self.planner.spend(self.tuning.refinement * (refinements * pattern.len()) as f64)?;
        Ok(form)
    }

    /// The canonical form, unless the host plainly has no image of the pattern.
    fn form(&self, pattern: &Pattern) -> Result<Option<(Pattern, Vec<usize>)>, Error> {
        self.planner.charge(self.tuning.canonical * pattern.len() as f64);
        self.foresee(0.0, 0.0)?;
        let simple = (attributes::tags(pattern) != 0).then(|| attributes::simple(pattern));
        self.setting.admits(simple.as_ref().unwrap_or(pattern)).then(|| self.canonical(pattern)).transpose()
    }

    /// The entry of `form`, which is paid for if it is new.
    fn entry<'m, T: Default>(&mut self, level: &'m mut BTreeMap<Pattern, T>, form: Pattern) -> &'m mut T {
        level.entry(form).or_insert_with_key(|form| {
            self.graphs += 1;
            self.bytes += BYTES * form.len() as f64;
            self.owed += self.tuning.compile * form.len() as f64;
            T::default()
        })
    }

    /// Induced maps as injective ones, by inclusion and exclusion over the missing arcs: Σ_j (−E)^j / j!, where
    /// E adds one arc in every way.
    fn supergraphs(&mut self, mut level: Combination) -> Result<Combination, Error> {
        let directed = self.setting.graph.is_directed();
        let mut all = Vec::new();
        for added in 1.. {
            let mut next = BTreeMap::<Pattern, BigInt>::new();
            for (pattern, coefficient) in &level {
                let own = members(pattern.all() & !attributes::tags(pattern));
                let pairs = iproduct!(own.clone(), own).filter(|(u, v)| u < v || directed && u != v);
                for (u, v) in pairs.filter(|&(u, v)| pattern[u].out & bit(v) == 0) {
                    let mut larger = pattern.clone();
                    larger.join(u, v, directed);
                    if let Some((form, _)) = self.form(&larger)? {
                        *self.entry(&mut next, form) -= coefficient;
                    }
                }
            }
            all.append(&mut level);
            if next.is_empty() {
                break;
            }
            for (form, sum) in next {
                level.push((form, divide_exactly(&sum, &added.into())?));
            }
        }
        Ok(all)
    }

    /// Injective maps as homomorphisms. All the given patterns have equally many vertices.
    fn quotients(&mut self, injective: Combination) -> Result<Combination, Error> {
        let mut all = Vec::new();
        let mut level: Vec<_> =
            injective.into_iter().map(|(form, coefficient)| (form, coefficient, Flows::new())).collect();
        let mut previous = usize::MAX;
        for merges in 1.. {
            let mut next = BTreeMap::<Pattern, Flows>::new();
            // Giving up is cheapest before the work. While levels grow, the next one is a safe bet too.
            let growth =
                (level.len() as f64 / std::mem::replace(&mut previous, level.len().max(1)) as f64).max(1.0);
            let coming =
                level.iter().map(|(pattern, ..)| self.tuning.compile * pattern.len() as f64).sum::<f64>()
                    * (growth - 1.0);
            let vertices = level
                .first()
                .map_or(0, |(pattern, ..)| pattern.len() - attributes::tags(pattern).count_ones() as usize);
            let graphs = level.len() as f64 * levels_to_come(growth, if merges > 2 { vertices } else { 0 });
            self.foresee(graphs, coming)?;
            for (pattern, coefficient, flows) in level.drain(..) {
                self.merge_pairs(&pattern, &coefficient, flows, &mut next)?;
                all.extend((!coefficient.is_zero()).then_some((pattern, coefficient)));
            }
            if next.is_empty() {
                break;
            }
            for (form, flows) in next {
                let mut sum = BigInt::ZERO;
                for i in 1..=merges {
                    let ordered: BigInt = flows.iter().filter_map(|flow| flow.get(i)).sum();
                    sum +=
                        divide_exactly(&ordered, &factorial(i + 1).into())? * if i % 2 == 0 { 1 } else { -1 };
                }
                level.push((form, divide_exactly(&sum, &merges.into())?, flows));
            }
        }
        Ok(all)
    }

    /// Passes a graph's flows on to the graphs with one more merge. Twins are handled once for all.
    fn merge_pairs(
        &mut self,
        pattern: &Pattern,
        coefficient: &BigInt,
        flows: Flows,
        next: &mut BTreeMap<Pattern, Flows>,
    ) -> Result<(), Error> {
        let mut classes: Vec<(Vec<usize>, Vec<BigInt>)> = Vec::new();
        for vertex in 0..pattern.len() {
            let class = classes
                .iter()
                .position(|(twins, _)| pattern.are_twins(twins[0], vertex))
                .unwrap_or_else(|| {
                    classes.push((Vec::new(), vec![BigInt::ZERO]));
                    classes.len() - 1
                });
            let (twins, flow) = &mut classes[class];
            twins.push(vertex);
            flow[0] += coefficient;
            add_flow(flow, 0, flows.get(vertex).map_or(&[], Vec::as_slice), 1);
        }
        for (a, b) in (0..classes.len()).flat_map(|b| (0..=b).map(move |a| (a, b))) {
            let ((first, first_flow), (second, second_flow)) = (&classes[a], &classes[b]);
            let (u, v) = (first[0], second[if a == b { second.len() - 1 } else { 0 }]);
            if u == v || pattern[u].near() & bit(v) != 0 {
                continue;
            }
            let Some(merged) = attributes::merged(pattern, [u, v], self.setting) else { continue };
            let Some((form, names)) = self.form(&merged)? else { continue };
            let target = self.entry(next, form);
            target.resize(names.len(), Vec::new());
            add_flow(&mut target[names[u]], 1, first_flow, second.len() - usize::from(a == b));
            if a != b {
                add_flow(&mut target[names[u]], 1, second_flow, first.len());
            }
        }
        Ok(())
    }
}

/// Adds `times` the `flow`, with `shift` more vertices merged.
fn add_flow(target: &mut Vec<BigInt>, shift: usize, flow: &[BigInt], times: usize) {
    target.resize(target.len().max(shift + flow.len()), BigInt::ZERO);
    for (sum, weight) in target[shift..].iter_mut().zip(flow) {
        if times == 1 { *sum += weight } else { *sum += weight * times }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Generator, Options};

    #[test]
    fn quotients_are_as_many_as_known() -> Result<(), crate::Error> {
        let build = |text: &str| text.parse::<Generator>()?.build();
        let (host, options) = (build("complete:3")?, Options::default());
        let setting = Setting::new(&host, Breakdown::Total, &options)?;
        let known = [
            ("path:7", 30),
            ("cycle:8", 35),
            ("matching:5", 45),
            ("path:10", 362),
            ("cycle:11", 341),
            ("star:30", 30),
        ];
        for (name, expected) in known {
            let expansion = Expansion::new(
                &Query::new(&build(name)?, &options)?,
                &setting,
                &Planner::new(&options.control),
            )?;
            assert_eq!(expansion.columns[0].len(), expected, "{name}");
        }
        Ok(())
    }
}
