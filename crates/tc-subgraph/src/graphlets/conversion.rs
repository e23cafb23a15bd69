//! Copies as integer combinations of the [formulas](super::formulas).
//!
//! A map that is not injective is an injective map of a quotient, which has fewer vertices. So the injective maps of an
//! orbit are its formula less those of its quotients. For example, the wedge from its middle has d² − d.

use std::sync::LazyLock;

use hashbrown::HashMap;
use itertools::Itertools;
use tc_graph::pattern::{Mask, Pattern, TAIL, bit, members};

use super::formulas::{Formula, PARTIAL, WHOLE};
use crate::Breakdown;
use crate::census::{parse, vertices_of};
use crate::query::Query;
use crate::setting::Setting;

pub(super) const FORMULAS: usize = WHOLE.len() + PARTIAL.len();

/// The automorphisms of each pattern divide this, and all numbers of a tally are so many times too large.
pub(super) const DENOMINATOR: i64 = 120;

/// A coefficient for each formula.
type Combination = [i64; FORMULAS];

/// The injective maps of each orbit, by its canonical form.
static INJECTIVE: LazyLock<HashMap<Pattern, Combination>> = LazyLock::new(|| {
    let mut known = HashMap::new();
    let patterns = formulas()
        .map(|formula| (parse(vertices_of(formula.edges), formula.edges, false).with_mark(0, TAIL), formula));
    for (position, (pattern, formula)) in
        patterns.enumerate().sorted_by_key(|(_, (pattern, _))| pattern.len())
    {
        let distinct = formula.distinct.bytes().map(|digit| bit(usize::from(digit - b'0'))).sum();
        let mut maps = [0; FORMULAS];
        maps[position] = 1;
        for_each_quotient(&pattern, distinct, &mut Vec::new(), &mut |quotient| {
            add(&mut maps, &known[&quotient.canonical().0], -1);
        });
        known.insert(pattern.canonical().0, maps);
    }
    known
});

pub(super) fn formulas() -> impl Iterator<Item = &'static Formula> {
    WHOLE.iter().chain(&PARTIAL)
}

/// For each column of a pattern's answer, the formulas that it is made of, with their coefficients.
pub(super) fn columns(query: &Query, setting: &Setting) -> Vec<Vec<(usize, i64)>> {
    let (pattern, orbits) = (&query.pattern, &query.symmetry.orbits);
    let automorphisms = i64::try_from(query.symmetry.automorphisms()).unwrap_or(DENOMINATOR);
    let scale = if setting.options.embeddings { DENOMINATOR } else { DENOMINATOR / automorphisms };
    let column = |orbits: &[Mask]| {
        let mut sum = [0; FORMULAS];
        for orbit in orbits {
            let rooted = pattern.clone().with_mark(orbit.trailing_zeros() as usize, TAIL);
            add_maps(&mut sum, &rooted, scale * i64::from(orbit.count_ones()), setting.options.induced);
        }
        sum.into_iter().enumerate().filter(|&(_, coefficient)| coefficient != 0).collect()
    };
    match setting.breakdown {
        // Each map has its vertex 0 somewhere.
        Breakdown::Total => vec![column(&[bit(0)])],
        Breakdown::PerOrbit => orbits.chunks(1).map(column).collect(),
        _ => vec![column(orbits)],
    }
}

/// Adds the injective maps so many `times`. The `induced` ones are by inclusion and exclusion over the missing edges.
fn add_maps(sum: &mut Combination, rooted: &Pattern, times: i64, induced: bool) {
    let missing =
        (0..rooted.len()).tuple_combinations().filter(|&(u, v)| induced && rooted[u].out & bit(v) == 0);
    for added in missing.powerset() {
        let mut larger = rooted.clone();
        added.iter().for_each(|&(u, v)| larger.join(u, v, false));
        add(sum, &INJECTIVE[&larger.canonical().0], if added.len() % 2 == 0 { times } else { -times });
    }
}

fn add(sum: &mut Combination, other: &Combination, times: i64) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += times * other);
}

/// Visits the quotient by each partition that merges something, but no neighbours and no two `distinct` vertices.
/// `names` has the blocks of the first vertices.
fn for_each_quotient(
    pattern: &Pattern,
    distinct: Mask,
    names: &mut Vec<usize>,
    visit: &mut dyn FnMut(Pattern),
) {
    let (vertex, blocks) = (names.len(), names.iter().max().map_or(0, |last| last + 1));
    if vertex == pattern.len() {
        return (blocks < vertex).then(|| pattern.renamed(names, blocks)).into_iter().for_each(visit);
    }
    let apart = pattern[vertex].near() | if distinct & bit(vertex) == 0 { 0 } else { distinct };
    for block in 0..=blocks {
        if members(apart & (bit(vertex) - 1)).all(|other| names[other] != block) {
            names.push(block);
            for_each_quotient(pattern, distinct, names, visit);
            names.pop();
        }
    }
}
