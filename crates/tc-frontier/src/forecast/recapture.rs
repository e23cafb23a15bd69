//! Estimates a layer's states from two independent samples of them, by capture and recapture.
//!
//! If samples of a and b states have c in common, there are about ab / c. States that have little to tell are few
//! but lead to all the others, so each [stratum](Rule::stratum) is sampled and estimated by itself. Where the
//! samples no longer meet, a stratum is taken to be as full as the trend of the two before it suggests.

use hashbrown::HashSet;
use itertools::Itertools;

use crate::random::Random;
use crate::sweep::{Layer, Rule, hash};

/// The weight that a step's evidence keeps in the next. Neighbouring layers are alike, and matches come in bursts.
const MEMORY: f64 = 0.6;
/// With fewer matches than this, the samples count as not meeting.
const FEWEST_MATCHES: f64 = 1.5;
/// Both samples favour the states that many partial solutions lead to, so they meet too often. On grids and sparse
/// random graphs the estimate is too low by about this power of its ratio to the sample, up to a point: for sets of
/// covered elements, and for fragments, whose pairings are far more uneven.
const BIAS_EXPONENTS: [f64; 2] = [0.6, 0.9];
const MOST_BIAS: f64 = 60.0;

/// One stratum of two samples.
#[derive(Clone, Copy, Default)]
struct Catch {
    sizes: [usize; 2],
    common: usize,
}

/// What is known about the layers of one branch.
#[derive(Clone)]
pub(super) struct Census {
    /// The estimate for its latest layer.
    pub(super) states: f64,
    /// The most states that one state of a sample stands for.
    pub(super) weight: f64,
    /// By stratum, the recent pairs of a state from each sample, and those that matched.
    evidence: Vec<[f64; 2]>,
}

impl Census {
    pub(super) fn of_one_state() -> Self {
        Self { states: 1.0, weight: 1.0, evidence: Vec::new() }
    }

    /// Takes in the samples of the next layer, and thins each to about `sample` states.
    pub(super) fn update(
        &mut self,
        layers: [&mut Layer; 2],
        rule: &dyn Rule,
        sample: usize,
        random: &mut Random,
    ) {
        let strata = [0, 1].map(|side| layers[side].states().map(|(key, _)| rule.stratum(key)).collect_vec());
        let mut catches = vec![Catch::default(); strata.iter().flatten().max().map_or(0, |last| last + 1)];
        for (side, strata) in strata.iter().enumerate() {
            strata.iter().for_each(|&stratum| catches[stratum].sizes[side] += 1);
        }
        if self.weight > 1.0 {
            let first: HashSet<u64> = layers[0].states().map(|(key, _)| fingerprint(key)).collect();
            for ((key, _), &stratum) in layers[1].states().zip(&strata[1]) {
                catches[stratum].common += usize::from(first.contains(&fingerprint(key)));
            }
        } else {
            catches.iter_mut().for_each(|catch| catch.common = catch.sizes[0].min(catch.sizes[1]));
        }
        let estimates = self.estimates(&catches, rule);
        let quota = quota(&catches, sample);
        let weight = |(catch, states): (&Catch, &f64)| states / mean(catch).clamp(1.0, quota as f64);
        self.weight = catches.iter().zip(&estimates).map(weight).fold(1.0, f64::max);
        let (states, seen) = (estimates.iter().sum::<f64>(), catches.iter().map(mean).sum::<f64>());
        let exponent = BIAS_EXPONENTS[usize::from(rule.has_fragments())];
        self.states = states * libm::pow(states / seen.max(1.0), exponent).min(MOST_BIAS);
        for (side, layer) in layers.into_iter().enumerate() {
            let mut sizes = strata[side].iter().map(|&stratum| catches[stratum].sizes[side]);
            layer
                .retain(&mut || sizes.next().is_some_and(|size| size <= quota || random.below(size) < quota));
        }
    }

    /// The states of each stratum.
    fn estimates(&mut self, catches: &[Catch], rule: &dyn Rule) -> Vec<f64> {
        self.evidence.resize(catches.len(), [0.0; 2]);
        // The logarithms of how full the last two strata are.
        let mut fullness = [0.0_f64; 2];
        let estimate = |(stratum, (catch, [pairs, matches])): (usize, (&Catch, &mut [f64; 2]))| {
            let [a, b] = catch.sizes.map(|size| size as f64);
            (*pairs, *matches) = (MEMORY * *pairs + a * b, MEMORY * *matches + catch.common as f64);
            let seen = a + b - catch.common as f64;
            if seen == 0.0 {
                return 0.0;
            }
            let log_keys = rule.log_keys(stratum);
            let trend = libm::exp((log_keys + fullness[1] + (fullness[1] - fullness[0]).min(0.0)).min(300.0));
            let guess = if *matches < FEWEST_MATCHES {
                trend.max(*pairs / FEWEST_MATCHES)
            } else {
                *pairs / *matches
            };
            let states = guess.min(self.weight * mean(catch)).max(seen);
            fullness = [fullness[1], (libm::log(states) - log_keys).min(0.0)];
            states
        };
        catches.iter().zip(&mut self.evidence).enumerate().map(estimate).collect()
    }
}

fn mean(catch: &Catch) -> f64 {
    (catch.sizes[0] + catch.sizes[1]) as f64 / 2.0
}

/// The most states that a stratum may keep, for `sample` in all. What small strata leave goes to the large.
fn quota(catches: &[Catch], sample: usize) -> usize {
    let mut left = sample;
    for (smaller, size) in catches.iter().map(|catch| catch.sizes[0].max(catch.sizes[1])).sorted().enumerate()
    {
        let share = left / (catches.len() - smaller);
        if size > share {
            return share.max(1);
        }
        left -= size;
    }
    sample
}

/// A hash that does not depend on how many words a layer gives its keys.
fn fingerprint(key: &[u64]) -> u64 {
    hash(&key[..key.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1)])
}
