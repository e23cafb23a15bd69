//! Orders that follow the distances from a path's fixed ends.
//!
//! Under a limit on its length, a path crosses such a level only a few times, as each return costs it a detour. A
//! grid's rows are no wider than its diagonals and have a lower price, but can take hundreds of times as long. Prices
//! are blind to this, and hot annealing destroys it. So these orders are only polished, and judged by forecasts alone.

use itertools::Itertools;
use tc_graph::Graph;
use tc_plan::{Error, Planner};

use super::annealing::Annealing;
use super::starts::{distances, remote};
use super::{Candidate, side_by_side};
use crate::decomposition::Decomposition;
use crate::forecast::Task;
use crate::random::Random;
use crate::tuning::Tuning;

/// The passes over an order, in which no move raises its price.
const PASSES: usize = 4;

/// The `holder`, or an order by levels from either end if that is forecast to be far quicker.
pub(super) fn challenge(
    task: Task,
    holder: Candidate,
    sample: usize,
    planner: &Planner,
) -> Result<Candidate, Error> {
    let (tuning, graph, anchors) = (planner.tuning::<Tuning>(), task.model.graph(), task.model.anchors());
    if task.goal.limit_below(graph.vertex_count()).is_none() {
        return Ok(holder);
    }
    let annealing = Annealing { model: task.model, sharpness: 1.0, heat: 0.0, planner };
    let (mut orders, mut random) = (Vec::new(), Random::new(0));
    let widest = tuning.level_width * holder.forecast.width as f64;
    for (&start, &end) in anchors.iter().zip(anchors.iter().rev()) {
        planner.spend(tuning.slot * (graph.ends().len() + graph.vertex_count()) as f64)?;
        let priced = annealing.price(by_levels(graph, start, end, &mut random))?;
        if let Some(priced) = priced.filter(|priced| priced.width as f64 <= widest) {
            orders.push(annealing.improve(priced, PASSES, &mut random)?.order);
        }
    }
    let forecast = |order: Vec<u32>, planner: &Planner| {
        let decomposition = Decomposition::path(&order);
        let forecast = task.forecast(&decomposition, &[], sample, planner)?;
        Ok(Candidate { decomposition, is_tree: false, forecast })
    };
    let (mut to_beat, mut best) = (holder.forecast.cost.seconds / tuning.level_handicap, holder);
    for outcome in side_by_side(orders, planner, forecast)? {
        match outcome {
            Ok(own) if own.forecast.cost.seconds < to_beat => {
                (to_beat, best) = (own.forecast.cost.seconds, own)
            }
            Ok(_) | Err(Error::Limit { .. } | Error::Memory { .. }) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(best)
}

/// Goes from `start` to `end` by the difference of the distances from the two, and through each level from one side
/// to the other. If they are the same item, it goes by the distance from that.
fn by_levels(graph: &Graph, start: u32, end: u32, random: &mut Random) -> Vec<u32> {
    let [near, far] = [start, end].map(|source| distances(graph, source));
    let between = near.iter().zip(&far).map(|(&a, &b)| a.min(b)).collect_vec();
    let across = distances(graph, remote(graph, &between, random));
    let level = |item: usize| if start == end { near[item] } else { near[item] - far[item] };
    graph.vertices().sorted_by_key(|&item| (level(item as usize), across[item as usize])).collect()
}
