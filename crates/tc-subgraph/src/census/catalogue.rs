//! All small graphs, each with a name, in an order that never changes.
//!
//! Those that have [customary](super::customary) names keep their customary order. The others go by their vertices,
//! then by their edges, and then by their *codes*, the greatest first. A code is the adjacency matrix, read in the order
//! (0, 1), (0, 2), (1, 2), (0, 3), … with a digraph's (v, u) after its (u, v). The vertices are numbered so as to make
//! it greatest.

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;
use tc_graph::pattern::{Pattern, Vertex, bit, members};
use tc_graph::{IN, OUT};

use super::customary::{DYADS, GRAPHLETS, TRIADS};
use crate::{Error, Graph};

/// The most vertices of an undirected and of a directed graphlet. One more would bring 11117 and 9364 further graphs.
const MAX_VERTICES: [usize; 2] = [7, 4];

/// The connected graphs on 2 to `size` vertices, with their names. Those without a customary one go by their positions.
///
/// # Errors
/// If the size is under 2, or over 7, or for digraphs over 4.
pub fn connected_graphs(size: usize, directed: bool) -> Result<Vec<(String, Graph)>, Error> {
    check(size, directed)?;
    build(connected(size, directed), directed)
}

/// All graphs on exactly `size` vertices. The disconnected ones come first, and go by their components, as `G2+K1`.
///
/// # Errors
/// As [`connected_graphs`].
pub fn graphs_on(size: usize, directed: bool) -> Result<Vec<(String, Graph)>, Error> {
    check(size, directed)?;
    if let Some(graphs) = customary_digraphs(size).filter(|_| directed) {
        return build(graphs, directed);
    }
    let connected = connected(size, directed);
    let positions: HashMap<_, _> =
        connected.iter().map(|(_, graph)| graph.canonical().0).zip(0_usize..).collect();
    let name = |graph: &Pattern| {
        let adjacency = graph.adjacency();
        let parts = adjacency
            .components(graph.all())
            .map(|part| positions.get(&graph.restricted(part).canonical().0));
        parts
            .sorted()
            .rev()
            .map(|position| position.map_or("K1", |&position| &connected[position].0))
            .join("+")
    };
    let others = generated(size, directed).filter(|graph| !graph.is_connected());
    let graphs = others.map(|graph| (name(&graph), graph));
    build(
        graphs.chain(connected.iter().filter(|(_, graph)| graph.len() == size).cloned()).collect(),
        directed,
    )
}

fn check(size: usize, directed: bool) -> Result<(), Error> {
    let what = ["the number of vertices in a graphlet", "the number of vertices in a directed graphlet"];
    let (what, limit) = (what[usize::from(directed)], MAX_VERTICES[usize::from(directed)]);
    match size {
        ..2 => Err(Error::Question("a graphlet has at least 2 vertices".into())),
        _ if size > limit => Err(tc_plan::Error::Limit { what, limit: limit as u64 }.into()),
        _ => Ok(()),
    }
}

fn build(graphs: Vec<(String, Pattern)>, directed: bool) -> Result<Vec<(String, Graph)>, Error> {
    let build = |(name, pattern): (String, Pattern)| {
        let (vertices, edges) = (pattern.len(), pattern.edges(directed).map(|(u, v)| (u as u32, v as u32)));
        Ok((
            name,
            if directed { Graph::from_arcs(vertices, edges) } else { Graph::from_edges(vertices, edges) }?,
        ))
    };
    graphs.into_iter().map(build).collect()
}

fn connected(size: usize, directed: bool) -> Vec<(String, Pattern)> {
    let (mut all, letter) = (Vec::new(), if directed { 'D' } else { 'G' });
    for size in 2..=size {
        if let Some(graphs) = if directed { customary_digraphs(size) } else { customary_graphs(size) } {
            all.extend(graphs.into_iter().filter(|(_, graph)| graph.is_connected()));
        } else {
            let names = (all.len()..).map(|position| format!("{letter}{position}"));
            all.extend(names.zip(generated(size, directed).filter(Pattern::is_connected)));
        }
    }
    all
}

fn customary_graphs(size: usize) -> Option<Vec<(String, Pattern)>> {
    let graphs = GRAPHLETS.iter().enumerate().filter(|(_, edges)| vertices_of(edges) == size);
    let graphs = graphs.map(|(number, edges)| (format!("G{number}"), parse(size, edges, false)));
    Some(graphs.collect_vec()).filter(|graphs| !graphs.is_empty())
}

fn customary_digraphs(size: usize) -> Option<Vec<(String, Pattern)>> {
    let listed = *[&DYADS[..], &TRIADS].get(size - 2)?;
    Some(listed.iter().map(|&(name, arcs)| (name.into(), parse(size, arcs, true))).collect())
}

/// The vertices up to the greatest that some `edges` name.
pub(crate) fn vertices_of(edges: &str) -> usize {
    edges.bytes().max().map_or(0, |last| usize::from(last - b'0') + 1)
}

/// The graph on so many vertices whose `edges` are written as pairs of digits.
pub(crate) fn parse(size: usize, edges: &str, directed: bool) -> Pattern {
    let mut graph = Pattern(vec![Vertex::default(); size]);
    let ends = edges.chars().filter_map(|end| end.to_digit(10));
    ends.tuples().for_each(|(u, v)| graph.join(u as usize, v as usize, directed));
    graph
}

/// All graphs on `size` vertices, by their edges and then their codes.
fn generated(size: usize, directed: bool) -> impl Iterator<Item = Pattern> {
    let next = move |level: &HashSet<Pattern>| {
        let larger = level.iter().flat_map(|graph| with_one_more_edge(graph, directed));
        Some(larger.map(|graph| graph.canonical().0).collect::<HashSet<_>>()).filter(|next| !next.is_empty())
    };
    let levels = std::iter::successors(Some(HashSet::from([parse(size, "", directed)])), next);
    let coded =
        levels.flat_map(|level| level.iter().map(with_greatest_code).sorted_by_key(|coded| Reverse(coded.0)));
    coded.map(|(_, graph)| graph)
}

/// The graph with each missing edge or arc added in turn.
fn with_one_more_edge(graph: &Pattern, directed: bool) -> impl Iterator<Item = Pattern> {
    let missing =
        (0..graph.len()).flat_map(|u| members(graph.all() & !graph[u].out & !bit(u)).map(move |v| (u, v)));
    missing.filter(move |(u, v)| directed || u < v).map(move |(u, v)| {
        let mut larger = graph.clone();
        larger.join(u, v, directed);
        larger
    })
}

/// The greatest code, and the graph that has it. An edge takes two equal bits, which changes no comparison.
///
/// The first j vertices settle the start of the code, so only the orders that lead so far are extended.
fn with_greatest_code(graph: &Pattern) -> (u64, Pattern) {
    let mut leaders = vec![(0, Vec::new())];
    for _ in 0..graph.len() {
        let extend = |(code, order): &(u64, Vec<usize>), next: usize| {
            let pair = |code: u64, &earlier: &usize| {
                let direction = graph[earlier].direction(next);
                code << 2 | u64::from(direction & OUT != 0) << 1 | u64::from(direction & IN != 0)
            };
            (order.iter().fold(*code, pair), [order, &[next][..]].concat())
        };
        let longer = leaders.iter().cartesian_product(0..graph.len());
        let longer = longer.filter(|((_, order), next)| !order.contains(next));
        leaders = longer.map(|(leader, next)| extend(leader, next)).max_set_by_key(|leader| leader.0);
    }
    let (code, order) = leaders.swap_remove(0);
    let names = (0..graph.len()).sorted_by_key(|&position| order[position]).collect_vec();
    (code, graph.renamed(&names, graph.len()))
}
