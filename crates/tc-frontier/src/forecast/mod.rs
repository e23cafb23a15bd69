//! Foresees a sweep's time and memory by running it on samples of its states.
//!
//! No formula knows what planarity, twins and a limit on the size leave of a frontier's states. So the sweep is run
//! twice side by side, without its numbers, and each layer is thinned out at random. The overlap of the two tells
//! the size of the whole layer. Expect it to be off by a factor of five either way, and by more in a host of great width.

mod recapture;

use tc_plan::{Cost, Error, Planner};

use self::recapture::Census;
use crate::decomposition::{Action, Decomposition};
use crate::model::Model;
use crate::random::Random;
use crate::sweep::{Forward, Goal, Keep, Layer, Meter, Term, Work, Workspace, no_branch};
use crate::tuning::Tuning;

/// A join of samples has at most this many pairs for each state that a sample may keep.
const PAIRS_PER_STATE: usize = 8;
/// The bytes of a state besides its key and numbers: in a finished layer, and while it is built.
const STATE_BYTES: [f64; 2] = [12.0, 48.0];
/// The bits that a step's bound on its numbers is above the numbers themselves, about.
const SPARE_BITS: f64 = 16.0;

/// What a sweep is expected to take.
#[derive(Clone, Debug, Default)]
pub(crate) struct Forecast {
    pub(crate) cost: Cost,
    /// The seconds of the forward sweep, up to and with each instruction.
    pub(crate) elapsed: Vec<f64>,
    /// Whether no layer was thinned, so that the states are known.
    pub(crate) is_exact: bool,
    /// The most classes of ends, or elements, on a frontier.
    pub(crate) width: usize,
}

/// A sweep, apart from its decomposition.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) model: &'a dyn Model,
    pub(crate) goal: Goal,
    /// How many backward sweeps follow the forward one.
    pub(crate) backward_sweeps: usize,
}

/// The estimates for one step.
struct Load {
    states: f64,
    transitions: f64,
    words: f64,
    /// The limbs of a new state's polynomial, and the products of two limbs that a transition takes.
    limbs: f64,
    products: f64,
    has_fragments: bool,
    has_dear_bounds: bool,
}

impl Load {
    fn seconds(&self, tuning: &Tuning) -> f64 {
        let bounds = if self.has_dear_bounds { tuning.matching * self.states } else { 0.0 };
        let lookup = if self.has_fragments { tuning.fragment_transition } else { tuning.transition };
        let transition = lookup * (3.0 + self.words) / 4.0 + tuning.limb * self.products;
        let doublings = libm::log2(self.states / tuning.cached_states);
        tuning.step
            + bounds
            + self.transitions * transition * (1.0 + tuning.cache_miss * doublings.clamp(0.0, 10.0))
    }

    fn bytes(&self, per_state: f64) -> f64 {
        self.states * (per_state + 8.0 * (self.words + self.limbs))
    }

    fn term_bytes(&self) -> f64 {
        self.transitions * (size_of::<Term>() as f64 + 8.0 * self.words)
    }
}

impl Task<'_> {
    /// The forecast from samples of this many states. `pins` fixes, by instruction, whether an item opens anything.
    pub(crate) fn forecast(
        self,
        decomposition: &Decomposition,
        pins: &[(usize, bool)],
        sample: usize,
        planner: &Planner,
    ) -> Result<Forecast, Error> {
        let (tuning, meter, mut random) =
            (planner.tuning::<Tuning>(), Meter::default(), Random::new(sample as u64));
        let control = planner.control().apart();
        let sweep =
            |automaton| Forward::new(automaton, Workspace::new(self.goal, Keep::States, &meter, &control));
        let mut sweeps = self.model.automata(&decomposition.order, self.goal).map(sweep);
        let (bits, limit) =
            (self.model.bits(), self.goal.limit_below(usize::MAX).map_or(f64::MAX, f64::from));
        // Each open branch, with the bytes of its layer.
        let mut branches: Vec<(Census, f64)> = Vec::new();
        let (mut forecast, mut seconds, mut kept) =
            (Forecast { is_exact: true, ..Forecast::default() }, 0.0, 0.0);
        for (position, instruction) in decomposition.instructions.iter().enumerate() {
            let (opens, steps) =
                (pins.iter().find(|pin| pin.0 == position).map(|pin| pin.1), sweeps[0].steps());
            let held: f64 = branches.iter().map(|branch| branch.1).sum();
            let operands = match instruction.action {
                Action::Open => 0,
                Action::Add => 1,
                Action::Join => 2,
            };
            let [first, second] = &mut sweeps;
            let sampled = Operands::of([first, second], operands, sample, &mut random);
            let (Some(Work { rule, transitions }), Some(other)) =
                (first.advance(instruction, opens)?, second.advance(instruction, opens)?)
            else {
                branches.push((Census::of_one_state(), 0.0));
                forecast.elapsed.push(seconds);
                continue;
            };
            let (mut census, _) =
                branches.drain(branches.len() - operands..).reduce(joined).ok_or_else(no_branch)?;
            forecast.width = forecast.width.max(rule.width());
            let pairs = census.states;
            census.weight *= sampled.thinning;
            forecast.is_exact &= census.weight <= 1.0;
            let layers = [first, second].map(|sweep| sweep.layers().last_mut());
            let [Some(first), Some(second)] = layers else { return Err(no_branch()) };
            let (made, window) = ((first.summary.states + second.summary.states) as f64, mean_window(first));
            census.update([first, second], &*rule, sample, &mut random);

            let total_bits = (bits[0] * instruction.branch.len() as f64).min(bits[1] * limit);
            let limbs =
                libm::floor((total_bits - libm::log2(census.states + 1.0) + SPARE_BITS).max(0.0) / 64.0)
                    + 1.0;
            let transitions = (transitions + other.transitions) as f64;
            let load = Load {
                states: census.states,
                transitions: (pairs * transitions / sampled.pairs.max(1.0)).max(census.states),
                words: rule.words() as f64,
                limbs: limbs * window,
                products: limbs * sampled.products * if operands == 2 { limbs } else { 1.0 },
                has_fragments: rule.has_fragments(),
                has_dear_bounds: rule.has_dear_bounds(),
            };
            let rules = tuning.elementary * (sweeps[0].steps() - steps) as f64;
            seconds += load.seconds(&tuning) + rules;
            forecast.elapsed.push(seconds);
            let building = load.bytes(STATE_BYTES[1]) + load.term_bytes().min(control.memory() as f64 / 8.0);
            kept +=
                if self.backward_sweeps > 0 { load.bytes(STATE_BYTES[0]) + load.term_bytes() } else { 0.0 };
            forecast.cost.bytes = forecast.cost.bytes.max(held + building + kept);
            branches.push((census, load.bytes(STATE_BYTES[0])));
            let own = Load { states: made, transitions, products: 0.0, ..load };
            planner.spend(own.seconds(&tuning) + tuning.step + 2.0 * rules + tuning.sampled * made)?;
        }
        let sweeps = 1.0 + tuning.backward * self.backward_sweeps as f64;
        Ok(Forecast { cost: Cost::new(seconds * sweeps, forecast.cost.bytes), ..forecast })
    }
}

/// The census of all pairs of states from two branches.
fn joined((mut left, bytes): (Census, f64), (right, _): (Census, f64)) -> (Census, f64) {
    (left.states, left.weight) =
        ((left.states * right.states).min(1e150), (left.weight * right.weight).min(1e150));
    (left, bytes)
}

fn mean_window(layer: &Layer) -> f64 {
    (layer.summary.coefficients as f64 / layer.summary.states.max(1) as f64).max(1.0)
}

/// What goes into a step of the two samples.
struct Operands {
    /// The states of both together, or their pairs if it is a join.
    pairs: f64,
    /// The products of two coefficients for each.
    products: f64,
    /// By what factor the pairs had to be thinned.
    thinning: f64,
}

impl Operands {
    fn of(sweeps: [&mut Forward; 2], operands: usize, sample: usize, random: &mut Random) -> Self {
        let mut all = Self { pairs: 0.0, products: 1.0, thinning: 1.0 };
        for sweep in sweeps {
            let layers = sweep.layers();
            let first = layers.len().saturating_sub(operands);
            let pairs =
                |layers: &[Layer]| layers.iter().map(|layer| layer.summary.states as f64).product::<f64>();
            let excess = pairs(&layers[first..]) / (PAIRS_PER_STATE * sample) as f64;
            if operands == 2 && excess > 1.0 {
                let part = 1.0 / libm::sqrt(excess);
                layers[first..].iter_mut().for_each(|layer| layer.retain(&mut || random.fraction() < part));
                all.thinning = all.thinning.max(excess);
            }
            all.pairs += pairs(&layers[first..]);
            all.products = layers[first..].iter().map(mean_window).product();
        }
        all
    }
}
