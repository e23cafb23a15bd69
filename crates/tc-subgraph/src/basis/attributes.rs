//! Labels and weights in the basis. A label is a table of 0 and 1 on the host's vertices or edges, and the weights are a table on
//! its edges.
//!
//! A quotient has to remember them, and so has its canonical form. A vertex's label is a number in the upper bits of its marks,
//! and vertices with different labels are not merged. A table on an edge is a *tag*: a further vertex with the table's number,
//! which is adjacent to the edge's two ends. Each edge has the weights once without a tag, and gets one where a merge lays
//! another edge on it. Only an induced count tags all its weights, as the edges that it adds have none.

use std::ops::Range;

use itertools::Itertools;
use num_traits::Signed;
use tc_graph::pattern::{Mask, Pattern, Vertex, bit, members};
use tc_plan::Error;

use super::table::Table;
use crate::host::Host;
use crate::query::Query;
use crate::setting::Setting;
use crate::{Graph, Method};

/// Where a number is among the marks. 0 is none, and the others are for the labels of vertices, those of edges, and the weights.
const SHIFT: u32 = 4;
const LABELS: [Range<u8>; 2] = [1..10, 10..WEIGHTS];
const WEIGHTS: u8 = u8::MAX >> SHIFT;

/// No weighted sum may overflow an `f64`. One that does is [bounded](super::partial) by the number of maps alone.
const MAX_BITS: u64 = 1000;

pub(super) fn label(vertex: &Vertex) -> u8 {
    vertex.marks >> SHIFT
}

fn is_tag(vertex: &Vertex) -> bool {
    label(vertex) >= LABELS[1].start
}

/// The run's labels of vertices, and those of edges, each with its number, for as long as the numbers last.
fn numbered<'s>(setting: &'s Setting) -> [Vec<(&'s String, u8)>; 2] {
    [0, 1].map(|kind| setting.labels[kind].iter().zip(LABELS[kind].clone()).collect())
}

fn number(label: &String, numbered: &[(&String, u8)]) -> Option<u8> {
    numbered.iter().find(|(own, _)| *own == label).map(|&(_, number)| number)
}

fn tag(pattern: &mut Pattern, (tail, head): (usize, usize), number: u8, directed: bool) {
    let own = pattern.len();
    pattern.0.push(Vertex { marks: number << SHIFT, ..Vertex::default() });
    pattern.join(tail, own, directed);
    pattern.join(own, head, directed);
}

/// Whether a count reads any label or weight.
pub(super) fn are_read(setting: &Setting) -> bool {
    setting.options.weighted || setting.labels.iter().any(|labels| !labels.is_empty())
}

/// Whether a count may be negative.
pub(super) fn are_signed(setting: &Setting) -> bool {
    setting.weights().is_some_and(|weights| weights.units.values.iter().any(Signed::is_negative))
}

/// Whether each edge has the weights once without a tag.
pub(super) fn weighs_all_edges(setting: &Setting) -> bool {
    setting.options.weighted && !setting.options.induced
}

/// The query's pattern, with its labels in its marks, and with its tags.
pub(super) fn marked(query: &Query, setting: &Setting) -> Result<Pattern, Error> {
    let refusal = |reason: &str| Error::Unsupported { method: Method::Basis.name(), reason: reason.into() };
    let check = |what, value, limit| if value <= limit { Ok(()) } else { Err(Error::Limit { what, limit }) };
    let (mut pattern, directed) = (query.pattern.clone(), setting.graph.is_directed());
    let (edges, mut tags) = (pattern.edges(directed).collect_vec(), Vec::new());
    if let Some(graph) = &query.labelled {
        let [of_vertices, of_edges] = numbered(setting);
        let too_many = || refusal("takes at most 9 labels of vertices and 5 of edges in one run");
        let has_several = |graph: &Graph| {
            graph.labels_by_vertex().is_some_and(|labels| labels.values.iter().any(|set| set.len() > 1))
        };
        if has_several(graph) || has_several(setting.graph) {
            return Err(refusal("takes only one label on each vertex"));
        }
        for (vertex, v) in pattern.0.iter_mut().zip(0..) {
            for label in graph.vertex_labels(v) {
                vertex.marks |= number(label, &of_vertices).ok_or_else(too_many)? << SHIFT;
            }
        }
        for &(u, v) in &edges {
            for label in graph.edge_labels(u as u32, v as u32) {
                tags.push(((u, v), number(label, &of_edges).ok_or_else(too_many)?));
            }
        }
    }
    let most = pattern.len() + tags.len() + if setting.options.weighted { edges.len() } else { 0 };
    check(
        "the number of a pattern's vertices and of the labels and weights on its edges, in the basis",
        most as u64,
        Pattern::MAX_VERTICES as u64,
    )?;
    if let Some(weights) = setting.weights() {
        let bits = |number: usize| u64::from(usize::BITS - number.leading_zeros());
        let most =
            pattern.len() as u64 * bits(setting.graph.vertex_count()) + edges.len() as u64 * weights.bits();
        check("the number of bits in a weighted count by the basis", most, MAX_BITS)?;
        tags.extend(edges.iter().filter(|_| !weighs_all_edges(setting)).map(|&edge| (edge, WEIGHTS)));
    }
    tags.into_iter().for_each(|(edge, number)| tag(&mut pattern, edge, number, directed));
    Ok(pattern)
}

pub(super) fn tags(pattern: &Pattern) -> Mask {
    pattern.0.iter().positions(is_tag).map(bit).sum()
}

/// The pattern in which the tags have no edges.
pub(super) fn simple(pattern: &Pattern) -> Pattern {
    let kept = !tags(pattern);
    let cut = |(own, vertex): (usize, &Vertex)| {
        let kept = if kept & bit(own) == 0 { 0 } else { kept };
        Vertex { out: vertex.out & kept, into: vertex.into & kept, ..*vertex }
    };
    Pattern(pattern.0.iter().enumerate().map(cut).collect())
}

/// The arcs, or the edges, each once with the number of every table that it has. If it `weighs_all`, some have no tag.
pub(super) fn tables(pattern: &Pattern, directed: bool, weighs_all: bool) -> Vec<(usize, usize, u8)> {
    let tagged = members(tags(pattern)).filter_map(|own| {
        Some((members(pattern[own].into).next()?, members(pattern[own].out).last()?, label(&pattern[own])))
    });
    let weighed =
        weighs_all.then(|| simple(pattern).edges(directed).map(|(u, v)| (u, v, WEIGHTS)).collect_vec());
    weighed.into_iter().flatten().chain(tagged).collect()
}

/// [`Pattern::merged`], unless the two vertices could never have one image.
pub(super) fn merged(pattern: &Pattern, [u, v]: [usize; 2], setting: &Setting) -> Option<Pattern> {
    let [a, b] = [u, v].map(|vertex| label(&pattern[vertex]));
    if is_tag(&pattern[u]) || is_tag(&pattern[v]) || (a != b && a.min(b) > 0) {
        return None;
    }
    let (mut merged, directed) = (pattern.merged(u, v), setting.graph.is_directed());
    if weighs_all_edges(setting) {
        let shared = |ends: fn(&Vertex) -> Mask| {
            members(ends(&pattern[u]) & ends(&pattern[v])).map(|w| w - usize::from(w > v))
        };
        let entering = shared(|vertex| vertex.into).filter(|_| directed).map(|w| (w, u));
        for edge in shared(|vertex| vertex.out).map(|w| (u, w)).chain(entering) {
            tag(&mut merged, edge, WEIGHTS, directed);
        }
    }
    Some(merged)
}

/// What the first tables are made from, besides the host's edges.
pub(super) struct Inputs {
    /// For each vertex of the core, and for each of its slots, the numbers of its labels as bits.
    labels: [Vec<u16>; 2],
}

impl Inputs {
    pub(super) fn new(setting: &Setting, host: &Host) -> Self {
        let (graph, numbered) = (setting.graph, numbered(setting));
        let sizes = [host.graph.vertex_count(), host.graph.ends().len()];
        let mut labels = [0, 1].map(|kind| vec![0; if numbered[kind].is_empty() { 0 } else { sizes[kind] }]);
        let bits = |kind: usize, labels: &[String]| {
            labels.iter().filter_map(|label| number(label, &numbered[kind])).map(|number| 1 << number).sum()
        };
        let vertices = graph.vertices().take_while(|_| numbered.iter().any(|labels| !labels.is_empty()));
        for (u, name) in vertices.filter_map(|u| Some((u, host.name(u)?))) {
            if let Some(own) = labels[0].get_mut(name as usize) {
                *own = bits(0, graph.vertex_labels(u));
            }
            for &v in graph.neighbours(u).iter().take_while(|_| !numbered[1].is_empty()) {
                if let Some(slot) = host.name(v).and_then(|other| host.graph.slot(name, other)) {
                    labels[1][slot] = bits(1, graph.edge_labels(u, v));
                }
            }
        }
        Self { labels }
    }

    /// The table of a label with this `number`, on the vertices or on the slots.
    pub(super) fn labelled(&self, number: u8) -> Table {
        let labels = &self.labels[usize::from(LABELS[1].contains(&number))];
        Table::Words(labels.iter().map(|&own| (own >> number & 1).into()).collect())
    }

    /// The table of a tag.
    pub(super) fn on_arcs(&self, number: u8, graph: &Graph) -> Table {
        if number != WEIGHTS {
            return self.labelled(number);
        }
        let Some(units) = graph.weights().map(|weights| &weights.units) else {
            return Table::zeros(graph.ends().len());
        };
        Table::from_big(units.values.clone()).gather(units.numbers.iter().map(|&number| number as usize))
    }
}
