//! Labels and weights in the basis. A label is a table of 0 and 1 on the host's vertices, and the weights are a table on its edges.
//!
//! A quotient has to remember both, and so has its canonical form. A vertex's label is a number in the upper bits of its marks,
//! and vertices with different labels are not merged. Where a merge lays one edge on another, the edge counts with its weight
//! twice. The quotient then gets a *repeat*: a further vertex with a mark of its own, which is adjacent to the edge's two ends.
//!
//! Tables are never negative. With w = w⁺ − w⁻, the count under the weights w⁺ + x w⁻ is a polynomial f(x) of a degree no
//! higher than the pattern's e edges, so
//!
//! ```text
//! f(−1) = Σ_{x = 0..e} (−1)^x C(e + 1, x + 1) f(x)
//! ```

use itertools::Itertools;
use num_bigint::{BigInt, Sign};
use tc_combinatorics::binomial;
use tc_graph::pattern::{Mask, Pattern, Vertex, bit, members};
use tc_plan::Error;

use super::table::Table;
use crate::host::Host;
use crate::query::Query;
use crate::setting::Setting;
use crate::{Graph, Method};

/// Where a label's number is among the marks. 0 is no label, and the greatest number marks a repeat.
const SHIFT: u32 = 4;
const REPEAT: u8 = u8::MAX >> SHIFT;

/// No weighted sum may overflow an `f64`. One that does is [bounded](super::partial) by the number of maps alone.
const MAX_BITS: u64 = 1000;

pub(super) fn label(vertex: &Vertex) -> u8 {
    vertex.marks >> SHIFT
}

/// The number of a vertex's one label, if it is among the first that the run's patterns have.
fn number(labels: &[String], setting: &Setting) -> Option<u8> {
    let position = setting
        .labels
        .iter()
        .take(usize::from(REPEAT) - 1)
        .position(|own| labels == std::slice::from_ref(own));
    position.map(|position| position as u8 + 1)
}

/// The query's pattern, with its labels in its marks.
pub(super) fn marked(query: &Query, setting: &Setting) -> Result<Pattern, Error> {
    let refusal = |reason: &str| Error::Unsupported { method: Method::Basis.name(), reason: reason.into() };
    let (mut pattern, directed) = (query.pattern.clone(), setting.graph.is_directed());
    if let Some(weights) = setting.weights() {
        let (vertices, edges) = (pattern.len(), pattern.edges(directed).count());
        if setting.options.induced {
            return Err(refusal("weighs no induced copies"));
        }
        let check =
            |what, value: u64, limit| if value <= limit { Ok(()) } else { Err(Error::Limit { what, limit }) };
        let size = (vertices + edges) as u64;
        check(
            "the number of vertices and edges in a pattern that the basis weighs",
            size,
            Pattern::MAX_VERTICES as u64,
        )?;
        let bits = |number: usize| u64::from(usize::BITS - number.leading_zeros());
        let most = vertices as u64 * bits(setting.graph.vertex_count())
            + edges as u64 * (weights.bits() + bits(edges));
        check("the number of bits in a weighted count by the basis", most, MAX_BITS)?;
    }
    let Some(graph) = &query.labelled else { return Ok(pattern) };
    let has_several =
        setting.graph.labels_by_vertex().is_some_and(|labels| labels.values.iter().any(|set| set.len() > 1));
    if graph.labels_by_slot().is_some() || has_several {
        return Err(refusal("takes no labels on edges, and only one on each vertex"));
    }
    for v in graph.vertices().filter(|&v| !graph.vertex_labels(v).is_empty()) {
        let number = number(graph.vertex_labels(v), setting)
            .ok_or_else(|| refusal("takes at most 14 labels in one run"))?;
        pattern.0[v as usize].marks |= number << SHIFT;
    }
    Ok(pattern)
}

pub(super) fn repeats(pattern: &Pattern) -> Mask {
    pattern.0.iter().positions(|vertex| label(vertex) == REPEAT).map(bit).sum()
}

/// The pattern in which the repeats have no edges.
pub(super) fn simple(pattern: &Pattern) -> Pattern {
    let kept = !repeats(pattern);
    let cut = |(own, vertex): (usize, &Vertex)| {
        let kept = if kept & bit(own) == 0 { 0 } else { kept };
        Vertex { out: vertex.out & kept, into: vertex.into & kept, ..*vertex }
    };
    Pattern(pattern.0.iter().enumerate().map(cut).collect())
}

/// The arcs, or the edges, each once for every weight that it counts with.
pub(super) fn weighted_edges(pattern: &Pattern, directed: bool) -> Vec<(usize, usize)> {
    let beside = members(repeats(pattern))
        .filter_map(|own| members(pattern[own].into).next().zip(members(pattern[own].out).last()));
    simple(pattern).edges(directed).chain(beside).collect()
}

/// [`Pattern::merged`], unless the two vertices could never have one image.
pub(super) fn merged(pattern: &Pattern, [u, v]: [usize; 2], setting: &Setting) -> Option<Pattern> {
    let [a, b] = [u, v].map(|vertex| label(&pattern[vertex]));
    if a.max(b) == REPEAT || (a != b && a.min(b) > 0) {
        return None;
    }
    let (mut merged, directed) = (pattern.merged(u, v), setting.graph.is_directed());
    if setting.options.weighted {
        let shared = |ends: fn(&Vertex) -> Mask| {
            members(ends(&pattern[u]) & ends(&pattern[v])).map(|w| w - usize::from(w > v))
        };
        let entering = shared(|vertex| vertex.into).filter(|_| directed).map(|w| (w, u));
        for (tail, head) in shared(|vertex| vertex.out).map(|w| (u, w)).chain(entering) {
            let repeat = merged.len();
            merged.0.push(Vertex { marks: REPEAT << SHIFT, ..Vertex::default() });
            merged.join(tail, repeat, directed);
            merged.join(repeat, head, directed);
        }
    }
    Some(merged)
}

/// What the tables of one run are made from, besides the host's edges.
#[derive(Clone, Default)]
pub(super) struct Inputs {
    /// For each vertex of the core, the number of its label.
    labels: Vec<u8>,
    /// The x for the negative weights.
    negative: usize,
}

impl Inputs {
    /// The runs that the count of patterns with up to so many `edges` takes, each with its coefficient.
    pub(super) fn of_runs(setting: &Setting, host: &Host, edges: usize) -> Vec<(Self, BigInt)> {
        let mut labels = vec![0; if setting.labels.is_empty() { 0 } else { host.graph.vertex_count() }];
        for v in setting.graph.vertices().filter(|_| !setting.labels.is_empty()) {
            let own = host.name(v).zip(number(setting.graph.vertex_labels(v), setting));
            own.into_iter().for_each(|(name, number)| labels[name as usize] = number);
        }
        let weights = host.graph.weights().iter().flat_map(|weights| &weights.units.values).collect_vec();
        let degree = if weights.iter().any(|weight| weight.sign() == Sign::Minus) { edges } else { 0 };
        let coefficient =
            |x: usize| BigInt::from(binomial(degree + 1, x + 1)) * if x.is_multiple_of(2) { 1 } else { -1 };
        (0..=degree)
            .map(|negative| (Self { labels: labels.clone(), negative }, coefficient(negative)))
            .collect()
    }

    pub(super) fn labelled(&self, number: u8) -> Table {
        Table::Words(self.labels.iter().map(|&own| (own == number).into()).collect())
    }

    pub(super) fn weights(&self, graph: &Graph) -> Table {
        let Some(units) = graph.weights().map(|weights| &weights.units) else {
            return Table::zeros(graph.ends().len());
        };
        let entry = |weight: &BigInt| {
            weight.magnitude() * if weight.sign() == Sign::Minus { self.negative } else { 1 }
        };
        Table::from_big(units.values.iter().map(entry).collect())
            .gather(units.numbers.iter().map(|&number| number as usize))
    }
}
