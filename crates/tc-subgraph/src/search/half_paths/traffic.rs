//! Estimates the paths from either end of a [`Corridor`] that could still reach the other.
//!
//! The walks that never turn straight back are counted by a recurrence. Which fraction of them are paths is sampled:
//! a random walk takes each step in proportion to its ways to finish, and notes the share of those steps that lead to
//! a vertex which it has not visited. A walk that stepped blindly would use up its slack early, and miss most paths.

use itertools::Itertools;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tc_graph::{IN, OUT};
use tc_plan::{Error, Planner};

use super::corridor::{Corridor, DIRECTIONS};
use crate::Graph;
use crate::search::tuning::Tuning;

pub(in crate::search) struct Traffic {
    /// The corridor's vertices, and the graph on them.
    pub(super) vertices: Vec<u32>,
    graph: Graph,
    /// The walks to one side's end: by side, length, and position among the `vertices`.
    walks: [Vec<Vec<f64>>; 2],
    /// By side and length, the fraction of those that are paths.
    survival: [Vec<f64>; 2],
}

impl Traffic {
    pub(in crate::search) fn new(
        corridor: &Corridor,
        graph: &Graph,
        planner: &Planner,
    ) -> Result<Self, Error> {
        let (tuning, vertices) = (planner.tuning::<Tuning>(), corridor.vertices());
        let slots: usize = vertices.iter().map(|&v| 1 + graph.degree(v)).sum();
        planner.allow((2 * size_of::<f64>() * corridor.edges * vertices.len()) as f64)?;
        planner.spend_ahead(2.0 * tuning.walk_effort * (corridor.edges * slots) as f64)?;
        let names = graph.positions_among(&vertices);
        let graph = graph.relabelled(&vertices, &names);
        let walks = [0, 1].map(|side| {
            let is_last = |&v: &u32| f64::from(corridor.distances[side][v as usize] == 1);
            let mut walks = vec![vec![0.0; vertices.len()], vertices.iter().map(is_last).collect()];
            while walks.len() < corridor.edges {
                walks.push(lengthened(&graph, DIRECTIONS[side], &walks));
            }
            walks
        });
        let traffic = Self { vertices, graph, walks, survival: Default::default() };
        Ok(Self { survival: [0, 1].map(|side| traffic.sample(side, planner)), ..traffic })
    }

    fn edges(&self) -> usize {
        self.walks[0].len()
    }

    /// The walks of these lengths from the vertex at a `position` to the two ends; none unless it has both kinds.
    pub(super) fn walks_from(&self, position: usize, lengths: [usize; 2]) -> [f64; 2] {
        let walks = [0, 1].map(|side| self.walks[side][lengths[side]][position]);
        if walks.contains(&0.0) { [0.0; 2] } else { walks }
    }

    /// About how many of them are paths.
    pub(super) fn paths_from(&self, position: usize, lengths: [usize; 2]) -> [f64; 2] {
        let walks = self.walks_from(position, lengths);
        [0, 1].map(|side| walks[side] * self.survival[side][lengths[side]])
    }

    /// The halves of either side, if those of the first have this length.
    fn halves(&self, first: usize) -> [f64; 2] {
        let paths = (0..self.vertices.len()).map(|root| self.paths_from(root, [first, self.edges() - first]));
        paths.fold([0.0; 2], |sums, paths| [sums[0] + paths[0], sums[1] + paths[1]])
    }

    /// The length of the first side's halves that leaves the fewest to list. One end often has far fewer paths than the
    /// other, and then gets the longer half.
    pub(super) fn best_cut(&self) -> usize {
        let halves = (1..self.edges()).map(|first| self.halves(first).iter().sum::<f64>());
        halves.position_min_by(f64::total_cmp).map_or(1, |position| position + 1)
    }

    /// The seconds that backtracking takes at least. It looks around each start of a path that could still be finished,
    /// and counts the last vertex without placing it.
    pub(in crate::search) fn backtracking_seconds(&self, tuning: &Tuning) -> f64 {
        let starts: f64 = (2..self.edges()).map(|rest| self.halves(rest)[1]).sum();
        let degree = self.graph.ends().len() as f64 / self.vertices.len().max(1) as f64;
        starts * (tuning.place + tuning.look * degree)
    }

    /// By length, the fraction of the walks from one side's end that are paths.
    fn sample(&self, side: usize, planner: &Planner) -> Vec<f64> {
        let (tuning, graph, edges) = (planner.tuning::<Tuning>(), &self.graph, self.edges());
        let (mut random, mut sums) = (ChaCha8Rng::seed_from_u64(0), vec![0.0; edges]);
        let firsts = graph.vertices().filter(|&v| self.walks[side][1][v as usize] > 0.0).collect_vec();
        let (mut is_used, mut looks) = (vec![false; graph.vertex_count()], 0);
        for _ in 0..tuning.fewest_branches as usize {
            let (mut path, mut steps, mut survival) = (Vec::new(), firsts.clone(), 1.0);
            for (length, sum) in sums.iter_mut().enumerate().skip(1) {
                let ways = |&v: &u32| self.walks[1 - side][edges - length][v as usize];
                let all: f64 = steps.iter().map(ways).sum();
                looks += steps.len();
                steps.retain(|&v| !is_used[v as usize] && ways(&v) > 0.0);
                let fresh: f64 = steps.iter().map(ways).sum();
                let mut draw = fresh * random.random::<f64>();
                let is_drawn = |v: &&u32| {
                    draw -= ways(v);
                    draw <= 0.0
                };
                let Some(&next) = steps.iter().find_or_last(is_drawn) else { break };
                survival *= fresh / all;
                *sum += survival / tuning.fewest_branches.floor();
                let onward =
                    graph.slots(next).filter(|&slot| graph.direction(slot) & DIRECTIONS[1 - side] != 0);
                steps.clear();
                steps.extend(onward.map(|slot| graph.ends()[slot]).filter(|v| path.last() != Some(v)));
                is_used[next as usize] = true;
                path.push(next);
            }
            path.iter().for_each(|&v| is_used[v as usize] = false);
        }
        planner.charge(tuning.place * looks as f64);
        // That no sample has got so far says little, so the last fraction that was seen stands.
        let or_last = |last: &mut f64, sum: f64| {
            *last = if sum > 0.0 { sum } else { *last };
            Some(*last)
        };
        sums.into_iter().scan(1.0, or_last).collect()
    }
}

/// The walks that are one step longer than any in `counts`.
fn lengthened(graph: &Graph, direction: u8, counts: &[Vec<f64>]) -> Vec<f64> {
    let (length, previous, current) = (counts.len(), &counts[counts.len() - 2], &counts[counts.len() - 1]);
    let longer = |v: u32| {
        let slots = graph.slots(v).filter(|&slot| graph.direction(slot) & direction != 0);
        let onward: f64 = slots.clone().map(|slot| current[graph.ends()[slot] as usize]).sum();
        let two_way = slots.filter(|&slot| graph.direction(slot) == OUT | IN).count();
        let ways_back = two_way.saturating_sub((length > 3).into());
        (onward - ways_back as f64 * previous[v as usize]).clamp(0.0, 1e100)
    };
    graph.vertices().map(longer).collect()
}
