//! Cuts a sweep into independent work units, for shards to share.
//!
//! A *pin* is an item at which the solutions are parted: into those that leave something [open](crate::sweep::Choice)
//! there, and the rest. So k pins give 2^k sweeps whose counts add up. Each has fewer states while its pins are on the
//! frontier, and nearly all of them elsewhere. Units therefore pay where one stretch of the order takes most of the
//! time, and are made only as far as forecasts show that they shorten the longest share.

use itertools::Itertools;
use tc_plan::{Error, Planner};

use crate::decomposition::{Action, positions};
use crate::forecast::Task;
use crate::order::Search;
use crate::tuning::Tuning;

pub(crate) const MOST_PINS: usize = 12;
/// The units that are forecast for each number of pins.
const SAMPLED_UNITS: usize = 4;

/// The pins of one unit: each an instruction, and whether its item opens anything.
pub(crate) fn assignment(pins: &[usize], unit: usize) -> Vec<(usize, bool)> {
    pins.iter().enumerate().map(|(bit, &pin)| (pin, unit >> bit & 1 == 1)).collect()
}

/// The instructions to pin in a sweep of so many `seconds`, and how many times as long all units then take.
pub(crate) fn choose_pins(
    task: Task,
    search: &Search,
    seconds: f64,
    planner: &Planner,
) -> Result<(Vec<usize>, f64), Error> {
    let (tuning, shards, whole) = (planner.tuning::<Tuning>(), planner.control().shards(), &search.best);
    if shards == 1 || seconds < tuning.shortest_shared.min(planner.control().grain()) {
        return Ok((Vec::new(), 1.0));
    }
    // The longest share, as a fraction of the whole. The units are uneven, and it has the longest of them.
    let (candidates, mut best, mut longest) = (candidates(task, search), (Vec::new(), 1.0), 1.0);
    for count in (2..=candidates.len()).step_by(2) {
        let (pins, units) = (&candidates[..count], 1_usize << count);
        let (mut mean, mut most) = (0.0, 0.0_f64);
        for unit in 0..SAMPLED_UNITS {
            // Each pair of pins goes through all four cases, and out of step with the pair before.
            let unit = (0..count / 2).map(|pair| ((unit + pair) % 4) << (2 * pair)).sum();
            let forecast =
                task.forecast(&whole.decomposition, &assignment(pins, unit), search.sample, planner)?;
            let fraction = forecast.cost.seconds / whole.forecast.cost.seconds;
            (mean, most) = (mean + fraction / SAMPLED_UNITS as f64, most.max(fraction));
        }
        let share = most + mean * (units.div_ceil(shards) - 1) as f64;
        if share < tuning.shard_gain * longest {
            (best, longest) = ((pins.to_vec(), (mean * units as f64).max(1.0)), share);
        } else if units >= 8 * shards {
            break;
        }
    }
    if best.0.is_empty() {
        planner.remark("cutting this sweep up would save no time, so one share does all of it");
    }
    Ok(best)
}

/// The instructions whose items stay on the frontier for most of the time, best first.
fn candidates(task: Task, search: &Search) -> Vec<usize> {
    let (decomposition, elapsed) = (&search.best.decomposition, &search.best.forecast.elapsed);
    let additions =
        decomposition.instructions.iter().positions(|own| own.action == Action::Add).collect_vec();
    let positions = positions(&decomposition.order);
    let stay = |(&item, &added): (&u32, &usize)| {
        let neighbours = task
            .model
            .graph()
            .neighbours(item)
            .iter()
            .map(|&other| additions[positions[other as usize] as usize]);
        let first = neighbours.filter(|&other| other > added).min()?;
        Some((added, elapsed[first] - elapsed[added]))
    };
    let stays = decomposition.order.iter().zip(&additions).filter_map(stay);
    stays.sorted_by(|a, b| b.1.total_cmp(&a.1)).map(|stay| stay.0).take(MOST_PINS).collect()
}
