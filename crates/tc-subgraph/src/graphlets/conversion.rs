//! Copies as integer combinations of [formulas](super::formula).
//!
//! A map that is not injective is an injective map of a quotient, which has fewer vertices. So the injective maps of an
//! orbit are its formula less those of its quotients. For example, the wedge from its middle has d² − d.

use hashbrown::HashMap;
use itertools::Itertools;
use tc_graph::pattern::{Mask, Pattern, TAIL, bit, members};

use super::formula::Formula;
use crate::Breakdown;
use crate::census::{parse, vertices_of};
use crate::query::Query;
use crate::setting::Setting;

/// The automorphisms of each pattern divide this, and all numbers of a tally are so many times too large.
pub(super) const DENOMINATOR: i64 = 120;

/// The formulas that one column of an answer is made of, with their coefficients.
pub(super) type Column = Vec<(usize, i64)>;

/// The injective maps of each orbit, as a coefficient for each formula. An orbit goes by the canonical form of its
/// pattern, with a mark on the vertex or on both ends of the edge.
pub(super) struct Conversion(HashMap<Pattern, Vec<i64>>);

impl Conversion {
    /// So many first vertices of the `formulas`' patterns are `held` in place.
    pub(super) fn new<'f, F: 'f>(formulas: impl Iterator<Item = &'f Formula<F>>, held: usize) -> Self {
        let pattern = |edges| marked(&parse(vertices_of(edges), edges, false), bit(held) - 1);
        let patterns = formulas.map(|formula| (pattern(formula.edges), formula.distinct)).collect_vec();
        let mut known = HashMap::<_, Vec<_>>::new();
        for (position, (pattern, distinct)) in
            patterns.iter().enumerate().sorted_by_key(|(_, own)| own.0.len())
        {
            let distinct = distinct.bytes().map(|digit| bit(usize::from(digit - b'0'))).sum();
            let mut maps = vec![0; patterns.len()];
            maps[position] = 1;
            for_each_quotient(pattern, distinct, &mut Vec::new(), &mut |quotient| {
                add(&mut maps, &known[&quotient.canonical().0], -1);
            });
            known.insert(pattern.canonical().0, maps);
        }
        Self(known)
    }

    pub(super) fn formulas(&self) -> usize {
        self.0.len()
    }

    /// Those of a pattern's answer.
    pub(super) fn columns(&self, query: &Query, setting: &Setting) -> Vec<Column> {
        let automorphisms = i64::try_from(query.symmetry.automorphisms()).unwrap_or(DENOMINATOR);
        let scale = if setting.options.embeddings { DENOMINATOR } else { DENOMINATOR / automorphisms };
        // Each of the places comes with the number of those that it stands for.
        let column = |places: &[(Mask, u32)]| {
            let mut sum = vec![0; self.formulas()];
            for &(place, times) in places {
                let held = marked(&query.pattern, place);
                self.add_maps(&mut sum, &held, scale * i64::from(times), setting.options.induced);
            }
            sum.into_iter().enumerate().filter(|&(_, coefficient)| coefficient != 0).collect()
        };
        let orbits = query.symmetry.orbits.iter();
        let orbits =
            orbits.map(|orbit| (bit(orbit.trailing_zeros() as usize), orbit.count_ones())).collect_vec();
        let ends = |edges: &Vec<_>| edges.iter().map(|&(u, v)| (bit(u) | bit(v), 1)).collect_vec();
        match setting.breakdown {
            // Each map has its vertex 0 somewhere.
            Breakdown::Total => vec![column(&[(bit(0), 1)])],
            Breakdown::PerOrbit => orbits.chunks(1).map(column).collect(),
            Breakdown::PerEdge => query.edge_columns.iter().map(|edges| column(&ends(edges))).collect(),
            _ => vec![column(&orbits)],
        }
    }

    /// Adds the injective maps so many `times`. The `induced` ones are by inclusion and exclusion over the missing edges.
    fn add_maps(&self, sum: &mut [i64], held: &Pattern, times: i64, induced: bool) {
        let missing =
            (0..held.len()).tuple_combinations().filter(|&(u, v)| induced && held[u].out & bit(v) == 0);
        for added in missing.powerset() {
            let mut larger = held.clone();
            added.iter().for_each(|&(u, v)| larger.join(u, v, false));
            add(sum, &self.0[&larger.canonical().0], if added.len() % 2 == 0 { times } else { -times });
        }
    }
}

fn marked(pattern: &Pattern, place: Mask) -> Pattern {
    members(place).fold(pattern.clone(), |pattern, vertex| pattern.with_mark(vertex, TAIL))
}

fn add(sum: &mut [i64], other: &[i64], times: i64) {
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
