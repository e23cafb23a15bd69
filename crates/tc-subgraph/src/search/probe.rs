//! Knuth's estimate of a backtracking search: follow random branches, likelier toward high degrees, and weigh
//! the work met on each by the inverse of its chance. The seed is fixed, so an input always gets one plan.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tc_plan::Planner;

use super::state::State;
use super::steps::{Step, Steps};
use super::tuning::Tuning;
use crate::setting::Setting;
use crate::{Breakdown, Graph};

/// The seconds for the search down to each step, and its bytes. Once the effort is used up, one branch must do.
pub(super) fn estimate(
    steps: &Steps,
    graph: &Graph,
    setting: &Setting,
    planner: &Planner,
) -> (Vec<f64>, f64) {
    let tuning = planner.tuning::<Tuning>();
    let (mut random, mut state) = (ChaCha8Rng::seed_from_u64(0), State::new(steps, graph));
    let placed = steps.steps.len() - usize::from(setting.breakdown == Breakdown::Total);
    let roots = choices(&mut state, &steps.steps[0]);
    let (mut seconds, mut branches) = (vec![0.0; steps.steps.len()], 0);
    // Release 0.1 gave each pattern all the looks, and its stored work depends on its estimates.
    let sharing = if planner.revision() == 1 { 1 } else { setting.patterns };
    let budget = state.looks as f64 + tuning.probe_looks * (tuning.full_probes / sharing as f64).min(1.0);
    planner.charge(tuning.place * state.looks as f64);
    let goes_on = |branches: f64, looks: f64| {
        let is_wanted =
            branches < tuning.fewest_branches || branches < tuning.most_branches && looks < budget;
        is_wanted && planner.left() > 0.0
    };
    while branches == 0 || goes_on(branches.into(), state.looks as f64) {
        let looks_before = state.looks;
        let (mut weight, mut charged) = (1.0, state.looks);
        for (position, step) in steps.steps.iter().enumerate() {
            let listed =
                if position == 0 || position == placed { Vec::new() } else { choices(&mut state, step) };
            if position == placed {
                state.count_last(step);
            }
            seconds[position] += weight
                * (tuning.place
                    + tuning.look * (state.looks - std::mem::replace(&mut charged, state.looks)) as f64);
            let listed = if position == 0 { &roots } else { &listed };
            let Some(&(_, total)) = listed.last() else { break };
            let draw = random.random_range(0..total);
            let vertex = listed[listed.partition_point(|&(_, sum)| sum <= draw)].0;
            weight = (weight * total as f64 / chance(graph, vertex) as f64).min(1e250);
            state.place(vertex);
        }
        (0..state.images.len()).for_each(|_| state.remove());
        planner.charge(tuning.place * (state.looks - looks_before) as f64);
        branches += 1;
    }
    let so_far = |sum: &mut f64, seconds: f64| {
        *sum += seconds / f64::from(branches);
        Some(*sum)
    };
    (seconds.into_iter().scan(0.0, so_far).collect(), state.bytes() + 16.0 * graph.vertex_count() as f64)
}

fn chance(graph: &Graph, vertex: u32) -> u64 {
    graph.degree(vertex) as u64 + 1
}

/// The vertices that may be placed next, each with the sum of the chances up to it.
fn choices(state: &mut State, step: &Step) -> Vec<(u32, u64)> {
    let vertices = state.candidates(step).filter_map(|candidate| state.accept(step, candidate));
    let with_sum = |sum: &mut u64, vertex| {
        *sum += chance(state.graph, vertex);
        Some((vertex, *sum))
    };
    vertices.scan(0, with_sum).collect()
}
