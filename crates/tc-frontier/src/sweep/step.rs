//! One step of a sweep: a new layer from a left layer and some right-hand polynomials.
//!
//! ```text
//! new[s] = Σ times · left[a] · right[b]    over the rule's transitions (a, b) → s
//! ```
//!
//! The step goes in batches. All threads expand blocks of left states into their outboxes, until those are full.
//! Then each bucket absorbs its parcels, on one thread. No two threads ever write to the same table.
//!
//! Nothing overflows: a new coefficient is a sum of products of a left and a right one, and before each batch all
//! numbers get the limbs for the largest such product, times the number of products that any bucket has received.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use itertools::Itertools;
use num_bigint::BigInt;
use tc_plan::{Control, Error};

use super::automaton::{Choice, Growth, Rule};
use super::builder::{Builder, Operands};
use super::goal::Goal;
use super::layer::{Layer, Place, Sizes};
use super::meter::{Charge, Meter, bytes_of};
use super::numbers::{bit_length, limbs_for};
use super::outbox::{Outbox, Term};
use super::threads::try_each;

/// The pairs of a left state and a right-hand polynomial that a bucket is meant for, so that it fits in the cache.
const PAIRS_PER_BUCKET: usize = 1 << 13;
/// With more buckets than this, the ends of an outbox's parcels would not fit in the cache.
const MOST_BUCKETS: usize = 256;
/// The pairs that a thread takes at a time.
const PAIRS_PER_BLOCK: usize = 1 << 10;
/// A batch has room for at least this many transitions, and for two from each left state.
const LEAST_BATCH: usize = 1 << 18;
/// The outboxes take about one part in so many of the memory limit, at most.
const PARTS_OF_MEMORY: usize = 8;

/// How much of a step's result is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    /// The states and their windows, without any number.
    States,
    Counts,
    /// Also every term, for the backward sweep.
    Terms,
}

/// A new layer, and how it was made.
pub(crate) struct Outcome {
    pub(crate) layer: Layer,
    pub(crate) transitions: usize,
    pub(crate) terms: KeptTerms,
}

/// For each new bucket, its terms, each with the state that it went to.
pub(crate) struct KeptTerms {
    pub(crate) by_bucket: Vec<Vec<(Term, u32)>>,
    _charge: Charge,
}

/// The memory that steps reuse, as fresh pages cost as much as the work that is done in them.
pub(crate) struct Workspace<'a> {
    pub(crate) goal: Goal,
    pub(crate) keep: Keep,
    pub(crate) meter: Meter,
    pub(crate) control: &'a Control,
    outboxes: Vec<(Outbox, Charge)>,
    builders: Vec<Builder>,
}

impl<'a> Workspace<'a> {
    pub(crate) fn new(goal: Goal, keep: Keep, meter: &Meter, control: &'a Control) -> Self {
        Self { goal, keep, meter: meter.clone(), control, outboxes: Vec::new(), builders: Vec::new() }
    }

    /// The layer of an empty branch, whose one state has this key.
    pub(crate) fn start(&self, key: u64) -> Layer {
        Layer::of_monomials(key, std::iter::once((Sizes::only(0), &BigInt::from(1))), &self.meter)
    }

    /// A monomial for each choice, and their places. One that does not agree with `opens` has no size at all.
    pub(crate) fn table(&self, choices: &[Choice], opens: Option<bool>) -> (Layer, Vec<Place>) {
        let sizes = |choice: &Choice| match opens {
            Some(opens) if opens != choice.opens => Sizes::NONE,
            _ => Sizes::only((choice.grows && self.goal != Goal::Sum).into()),
        };
        let table =
            Layer::of_monomials(0, choices.iter().map(|choice| (sizes(choice), &choice.weight)), &self.meter);
        let places = table.buckets[0].windows.iter().map(|&window| Place { bucket: 0, window }).collect();
        (table, places)
    }

    /// Takes the memory of a layer that is no longer needed, for the next step's.
    pub(crate) fn recycle(&mut self, layer: Layer) {
        self.builders.iter_mut().zip(layer.buckets).for_each(|(builder, bucket)| builder.reuse(bucket));
    }

    pub(crate) fn step(
        &mut self,
        rule: &dyn Rule,
        [left, right]: [&mut Layer; 2],
        rights: &[Place],
    ) -> Result<Outcome, Error> {
        let pairs = left.summary.states.saturating_mul(rule.fan_out());
        let buckets = (pairs / PAIRS_PER_BUCKET).min(MOST_BUCKETS).next_power_of_two();
        let threads = if buckets == 1 { 1 } else { rayon::current_num_threads() };
        let viable = self.goal.allows(Growth { least: 0, most: rule.most_growth() });
        self.builders.resize_with(buckets, || Builder::new(&self.meter));
        self.outboxes.resize_with(threads, || (Outbox::default(), self.meter.charge()));
        self.outboxes.iter_mut().for_each(|(outbox, _)| outbox.reset(buckets, rights, viable));

        let affordable =
            self.control.memory() as usize / PARTS_OF_MEMORY / (size_of::<Term>() + 8 * rule.words());
        let batch = (2 * left.summary.states).max(LEAST_BATCH).min(affordable) / threads + 1;
        let blocks = Blocks::new(left, PAIRS_PER_BLOCK.div_ceil(rule.fan_out().max(1)));
        let longest_right = rights.iter().map(|right| right.window.sizes.len()).max().unwrap_or(0) as u64;
        let (mut transitions, mut doublings) = (0, 0);
        while !blocks.are_done() {
            self.expand(rule, left, &blocks, batch)?;
            for (outbox, _) in &self.outboxes {
                transitions += outbox.len;
                doublings = doublings.max(outbox.most_doublings.into());
                self.builders
                    .iter_mut()
                    .zip(&outbox.parcels)
                    .for_each(|(builder, parcel)| builder.count += parcel.count);
            }
            let count = self.builders.iter().map(|builder| builder.count).max().unwrap_or(0);
            let bits = left.summary.bits
                + right.summary.bits
                + bit_length(count)
                + doublings
                + bit_length(longest_right);
            let limbs = limbs_for(bits).max(left.limbs()).max(right.limbs());
            let limbs = (self.keep != Keep::States).then_some(limbs);
            left.widen(limbs.unwrap_or(1), self.control)?;
            right.widen(limbs.unwrap_or(1), self.control)?;
            let (goal, keeps_terms, control) = (self.goal, self.keep == Keep::Terms, self.control);
            self.absorb(&Operands { rule, left, right, rights, goal, limbs, keeps_terms, control })?;
        }
        self.finish(rule.words(), transitions)
    }

    /// Fills each outbox with about `batch` transitions.
    fn expand(&mut self, rule: &dyn Rule, left: &Layer, blocks: &Blocks, batch: usize) -> Result<(), Error> {
        let control = self.control;
        try_each(&mut self.outboxes, |_, (outbox, charge)| {
            outbox.clear();
            while let Some((bucket, states)) = (outbox.len < batch).then(|| blocks.next()).flatten() {
                control.check()?;
                rule.expand(left, bucket, states, outbox);
            }
            charge.set(outbox.bytes(), control)
        })
    }

    fn absorb(&mut self, operands: &Operands) -> Result<(), Error> {
        let outboxes = &self.outboxes;
        try_each(&mut self.builders, |bucket, builder| {
            builder
                .absorb(&outboxes.iter().map(|(outbox, _)| &outbox.parcels[bucket]).collect_vec(), operands)
        })
    }

    fn finish(&mut self, words: usize, transitions: usize) -> Result<Outcome, Error> {
        let by_bucket =
            self.builders.iter_mut().map(|builder| std::mem::take(&mut builder.terms)).collect_vec();
        let mut charge = self.meter.charge();
        charge.set(by_bucket.iter().map(bytes_of).sum(), self.control)?;
        let buckets = self.builders.iter_mut().map(|builder| builder.finish(&self.meter)).collect();
        self.control.count_operations(transitions as u64);
        Ok(Outcome {
            layer: Layer::new(words, buckets),
            transitions,
            terms: KeptTerms { by_bucket, _charge: charge },
        })
    }
}

/// A layer's states, handed out to threads in blocks.
struct Blocks {
    /// Each a bucket, and some of its states.
    blocks: Vec<(usize, Range<usize>)>,
    taken: AtomicUsize,
}

impl Blocks {
    fn new(layer: &Layer, length: usize) -> Self {
        let blocks = layer.buckets.iter().map(|bucket| bucket.windows.len()).enumerate().flat_map(
            |(bucket, states)| {
                (0..states).step_by(length).map(move |start| (bucket, start..states.min(start + length)))
            },
        );
        Self { blocks: blocks.collect(), taken: AtomicUsize::new(0) }
    }

    fn next(&self) -> Option<(usize, Range<usize>)> {
        self.blocks.get(self.taken.fetch_add(1, Ordering::Relaxed)).cloned()
    }

    fn are_done(&self) -> bool {
        self.taken.load(Ordering::Relaxed) >= self.blocks.len()
    }
}
