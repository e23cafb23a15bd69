//! Drops the vertices that no solution can pass through.
//!
//! A path from s to t of at most k vertices has d(s, v) + d(v, t) < k at each vertex v. With an edge from t to s it
//! is a cycle, so it stays within that edge's block. A cycle avoids the trees that hang on the host.
//!
//! Where the sizes do not matter, a chain of vertices of degree 2 is as good as one of them.

use itertools::Itertools;
use tc_graph::{Graph, IN, OUT};

use super::Shape;

const UNSEEN: u32 = u32::MAX;
/// Each test can help the other, but seldom more often than this.
const ROUNDS: usize = 3;

/// The vertices to keep, ascending and with the terminals, and each one's slack as a fraction of the largest.
pub(super) fn reachable(host: &Graph, shape: Shape, limit: usize) -> (Vec<u32>, Vec<f64>) {
    let (mut is_kept, mut slack) = (vec![true; host.vertex_count()], vec![0; host.vertex_count()]);
    if shape.is_cycle {
        peel(host, &mut is_kept);
    }
    if let [Some(from), to] = shape.terminals {
        for _ in 0..if to.is_some() { ROUNDS } else { 1 } {
            let before = distances(host, from, to, OUT, &is_kept);
            let after = to.map(|to| distances(host, to, Some(from), IN, &is_kept));
            for (v, is_kept) in is_kept.iter_mut().enumerate() {
                let is_terminal = shape.terminals.contains(&Some(v as u32));
                let legs = [before[v], after.as_ref().map_or(0, |after| after[v])].map(|leg| leg as usize);
                let shortest = legs[0].saturating_add(legs[1]);
                slack[v] = limit.min(host.vertex_count()).saturating_sub(shortest);
                *is_kept = is_terminal || slack[v] > 0;
            }
            if let Some(to) = to {
                is_kept = block(host, from, to, &is_kept);
            }
        }
    }
    let kept = host.vertices().filter(|&v| is_kept[v as usize]).collect_vec();
    let most = kept.iter().map(|&v| slack[v as usize]).max().unwrap_or(0);
    let slack = kept.iter().map(|&v| (slack[v as usize] + 1) as f64 / (most + 1) as f64).collect();
    (kept, slack)
}

/// The vertices and the edges of an undirected graph whose chains are contracted: to one vertex, or to two where a
/// chain comes back to where it began. The terminals stay. A solution through a chain keeps at least three vertices.
pub(super) fn without_chains(graph: &Graph, shape: Shape) -> (Vec<u32>, Vec<(u32, u32)>) {
    let links = |v: u32| graph.neighbours(v).try_into().ok().filter(|_| !shape.terminals.contains(&Some(v)));
    // The two neighbours that each vertex of a chain has by now.
    let mut links: Vec<Option<[u32; 2]>> = graph.vertices().map(links).collect();
    let mut is_kept = vec![true; graph.vertex_count()];
    for v in graph.vertices() {
        let Some([a, b]) = links[v as usize] else { continue };
        let can_absorb =
            |own: u32, other: u32| links[own as usize].is_some_and(|links| !links.contains(&other));
        if can_absorb(a, b) || can_absorb(b, a) {
            (links[v as usize], is_kept[v as usize]) = (None, false);
            for (own, other) in [(a, b), (b, a)] {
                links[own as usize]
                    .iter_mut()
                    .flatten()
                    .filter(|link| **link == v)
                    .for_each(|link| *link = other);
            }
        }
    }
    let is_kept = |v: u32| is_kept[v as usize];
    let contracted =
        graph.vertices().flat_map(|v| links[v as usize].into_iter().flatten().map(move |u| (v, u)));
    let edges = graph.edges().filter(|&(u, v)| is_kept(u) && is_kept(v)).chain(contracted);
    (graph.vertices().filter(|&v| is_kept(v)).collect(), edges.collect())
}

/// The distances from `source` in one direction, by routes that do not go on from `last`.
fn distances(host: &Graph, source: u32, last: Option<u32>, direction: u8, is_kept: &[bool]) -> Vec<u32> {
    let (mut distances, mut queue, mut next) = (vec![UNSEEN; is_kept.len()], vec![source], 0);
    distances[source as usize] = 0;
    while let Some(&v) = queue.get(next) {
        next += 1;
        for slot in host.slots(v).filter(|&slot| Some(v) != last && host.direction(slot) & direction != 0) {
            let u = host.ends()[slot] as usize;
            if is_kept[u] && distances[u] == UNSEEN {
                distances[u] = distances[v as usize] + 1;
                queue.push(u as u32);
            }
        }
    }
    distances
}

/// The block of an edge between `from` and `to`, by the low points of a depth-first search that starts with it.
fn block(host: &Graph, from: u32, to: u32, is_kept: &[bool]) -> Vec<bool> {
    let (mut times, mut lows) = (vec![UNSEEN; is_kept.len()], vec![UNSEEN; is_kept.len()]);
    (times[from as usize], times[to as usize]) = (0, 1);
    let (mut stack, mut tree) = (vec![(to as usize, host.neighbours(to).iter())], Vec::new());
    while let Some((v, neighbours)) = stack.last_mut() {
        let v = *v;
        match neighbours.next().map(|&u| u as usize) {
            Some(u) if !is_kept[u] => {}
            Some(u) if times[u] != UNSEEN => lows[v] = lows[v].min(times[u]),
            Some(u) => {
                times[u] = tree.len() as u32 + 2;
                tree.push((v, u));
                stack.push((u, host.neighbours(u as u32).iter()));
            }
            None => {
                stack.pop();
                stack.last().iter().for_each(|&&(parent, _)| lows[parent] = lows[parent].min(lows[v]));
            }
        }
    }
    let mut is_inside = vec![false; is_kept.len()];
    (is_inside[from as usize], is_inside[to as usize]) = (true, true);
    for (parent, child) in tree {
        is_inside[child] = is_inside[parent] && lows[child] < times[parent];
    }
    is_inside
}

/// Drops, again and again, a vertex that a cycle could not both enter and leave.
fn peel(host: &Graph, is_kept: &mut [bool]) {
    let needed = if host.is_directed() { 1 } else { 2 };
    let arcs = |v, direction: u8| host.slots(v).filter(|&slot| host.direction(slot) & direction != 0).count();
    let mut degrees = host.vertices().map(|v| [arcs(v, IN), arcs(v, OUT)]).collect_vec();
    let mut waiting = host.vertices().collect_vec();
    while let Some(v) = waiting.pop() {
        if is_kept[v as usize] && degrees[v as usize].iter().any(|&degree| degree < needed) {
            is_kept[v as usize] = false;
            for slot in host.slots(v) {
                let u = host.ends()[slot];
                degrees[u as usize][0] -= usize::from(host.direction(slot) & OUT != 0);
                degrees[u as usize][1] -= usize::from(host.direction(slot) & IN != 0);
                waiting.push(u);
            }
        }
    }
}
