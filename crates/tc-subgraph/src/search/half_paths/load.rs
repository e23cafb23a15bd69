//! What the halves out of each root are expected to take, from the walks that never turn straight back.

use itertools::Itertools;

use super::chain::Chain;
use super::traffic::Traffic;
use crate::search::tuning::Tuning;
use crate::{Breakdown, Graph};
use tc_graph::OUT;

#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    /// A bound on the number of halves, and their likely number.
    pub(super) walks: f64,
    pub(super) halves: f64,
    /// Seconds to list them, and to pair them.
    pub(super) listing: f64,
    pub(super) pairing: f64,
}

impl Load {
    /// Each root's load, for chains that are all open or all closed.
    pub(super) fn of_roots(
        chains: &[Chain],
        graph: &Graph,
        breakdown: Breakdown,
        tuning: &Tuning,
    ) -> Vec<Self> {
        let (n, closed) = (graph.vertex_count(), chains.iter().any(|chain| chain.closed));
        let forward = (0..graph.ends().len()).filter(|&slot| graph.direction(slot) & OUT != 0).count();
        let thinning = forward as f64 / graph.ends().len().max(1) as f64;
        // In a cycle, the root is the greatest vertex of each half.
        let share =
            |length: usize| thinning.powi(length as i32) / if closed { (length + 1) as f64 } else { 1.0 };
        // Halves of a cycle pair up only where they end, and the ends are far from evenly spread.
        let pair_seconds = tuning.test / 512.0 * if closed { tuning.crowding / n as f64 } else { 1.0 };
        let sides = |chain: &Chain| {
            let is_symmetric = !graph.is_directed() && chain.lengths().iter().all_equal();
            if breakdown == Breakdown::Total || is_symmetric { 1.0 } else { 2.0 }
        };
        let mut loads = vec![Self { listing: tuning.root, ..Self::default() }; n];
        let mut walks = Walks::new(graph);
        let longest = chains.iter().map(|chain| chain.lengths()[1]).max().unwrap_or(0);
        for length in 1..=longest {
            walks.lengthen();
            // Without arcs, one list serves both sides.
            let users =
                |side: usize| chains.iter().filter(move |chain| chain.lengths()[side] == length).map(sides);
            let [first, second] = [0, 1].map(|side| users(side).fold(0.0, f64::max));
            let lists = if graph.is_directed() { first + second } else { first.max(second) };
            let (halves, seconds) = (share(length) * lists, tuning.half * length as f64);
            for (load, &walks) in loads.iter_mut().zip(&walks.current).filter(|_| lists > 0.0) {
                load.walks += walks;
                load.halves += walks * halves;
                load.listing += walks * halves * seconds;
            }
            for chain in chains.iter().filter(|chain| chain.lengths()[1] == length) {
                let shorter = if chain.lengths()[0] == length { &walks.current } else { &walks.previous };
                let seconds = sides(chain) * share(chain.lengths()[0]) * share(length) * pair_seconds;
                for (load, (a, b)) in loads.iter_mut().zip(shorter.iter().zip(&walks.current)) {
                    load.pairing += a * b * seconds;
                }
            }
        }
        if closed {
            skew(&mut loads, graph, longest as i32);
        }
        loads
    }

    /// Each root's load, for a path between fixed ends whose halves have these `lengths`.
    pub(super) fn between_ends(
        traffic: &Traffic,
        lengths: [usize; 2],
        graph: &Graph,
        breakdown: Breakdown,
        tuning: &Tuning,
    ) -> Vec<Self> {
        let sides = if breakdown == Breakdown::Total { 1.0 } else { 2.0 };
        let mut loads = vec![Self::default(); graph.vertex_count()];
        for (position, &root) in traffic.vertices.iter().enumerate() {
            let [a, b] = traffic.paths_from(position, lengths);
            loads[root as usize] = Self {
                walks: traffic.walks_from(position, lengths).iter().sum(),
                // Pieces divide only the first side.
                halves: a,
                listing: tuning.root + tuning.aimed_half * (a * lengths[0] as f64 + b * lengths[1] as f64),
                pairing: sides * a * b * tuning.aimed_test / 512.0,
            };
        }
        loads
    }

    pub(super) fn seconds(&self) -> f64 {
        self.listing + self.pairing
    }
}

/// Moves the work on cycles to the greatest roots, and keeps its total. A step stays below a root about as often as
/// an edge ends there, and a half must do so at each of its `steps`.
fn skew(loads: &mut [Load], graph: &Graph, steps: i32) {
    let stays_below = |root: u32| (graph.slots(root).end as f64 / graph.ends().len() as f64).powi(steps);
    let chances = graph.vertices().map(stays_below).collect_vec();
    let mut shift = |field: fn(&mut Load) -> &mut f64, halves: i32| {
        let (mut before, mut after) = (0.0, f64::MIN_POSITIVE);
        for (load, chance) in loads.iter_mut().zip(&chances) {
            before += *field(load);
            *field(load) *= chance.powi(halves);
            after += *field(load);
        }
        loads.iter_mut().for_each(|load| *field(load) = *field(load) / after * before);
    };
    shift(|load| &mut load.halves, 1);
    shift(|load| &mut load.listing, 1);
    shift(|load| &mut load.pairing, 2);
}

/// For each vertex, the walks out of it of the last two lengths.
struct Walks<'a> {
    graph: &'a Graph,
    length: usize,
    previous: Vec<f64>,
    current: Vec<f64>,
}

impl<'a> Walks<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            length: 0,
            previous: vec![0.0; graph.vertex_count()],
            current: vec![1.0; graph.vertex_count()],
        }
    }

    fn lengthen(&mut self) {
        self.length += 1;
        let longer = self.graph.vertices().map(|v| {
            let ends = self.graph.neighbours(v).iter();
            let onward = if self.length == 1 {
                ends.len() as f64
            } else {
                ends.map(|&u| self.current[u as usize]).sum()
            };
            let ways_back = self.graph.degree(v) as f64 - f64::from(self.length > 2);
            (onward - ways_back * self.previous[v as usize]).clamp(0.0, 1e100)
        });
        let longer = longer.collect();
        self.previous = std::mem::replace(&mut self.current, longer);
    }
}
