//! What a sweep asks of the thing that it counts.

use std::ops::Range;

use num_bigint::BigInt;
use tc_plan::Error;

use super::layer::{Layer, Summary};
use super::outbox::Outbox;

/// The states of a problem, and their transitions, along one decomposition.
///
/// Items are named by their positions in its order, so a branch is a range. The automaton keeps a stack with the
/// frontier of each open branch, beside the sweep's stack of layers. A whole solution has the key 0.
pub(crate) trait Automaton {
    /// Opens an empty branch, and gives the key of its one state.
    fn open(&mut self) -> u64;

    /// Adds the last item of `branch` to the top branch, whose states are as in `layer`. The rule's right-hand
    /// polynomials are the choices.
    fn add(&mut self, branch: Range<u32>, layer: &Summary) -> Result<(Box<dyn Rule>, Vec<Choice>), Error>;

    /// Joins the top two branches into `branch`. The rule's right-hand polynomials are [`Layer::states`] of `right`.
    fn join(&mut self, branch: Range<u32>, left: &Summary, right: &Layer) -> Result<Box<dyn Rule>, Error>;

    /// The elementary steps that it has taken to make its rules.
    fn steps(&self) -> usize;
}

/// The transitions of one step.
pub(crate) trait Rule: Sync {
    /// The words of a new key; at least one.
    fn words(&self) -> usize;

    /// The classes of ends, or the elements, on the new frontier.
    fn width(&self) -> usize;

    /// About how many right-hand polynomials are tried with each left state.
    fn fan_out(&self) -> usize;

    /// Whether a key lists the fragments of a path, and is no mere set.
    fn has_fragments(&self) -> bool {
        false
    }

    /// Whether [`Self::growth`] does more than glance at a key.
    fn has_dear_bounds(&self) -> bool {
        false
    }

    /// How much a new key has to tell: its fragments, or its covered elements.
    fn stratum(&self, key: &[u64]) -> usize;

    /// The logarithm of about the most keys that a stratum could have.
    fn log_keys(&self, stratum: usize) -> f64;

    /// The most that any solution can still grow after this step.
    fn most_growth(&self) -> u32;

    /// Sends out the transitions of some states of one bucket.
    fn expand(&self, left: &Layer, bucket: usize, states: Range<usize>, outbox: &mut Outbox);

    /// Appends, for each of these new keys, bounds on how much its solutions still grow.
    fn growth(&self, keys: &[u64], bounds: &mut Vec<Growth>);
}

/// Every way to finish from a state adds between `least` and `most` to the size. If `most < least`, there is none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Growth {
    pub(crate) least: u32,
    pub(crate) most: u32,
}

impl Growth {
    pub(crate) const IMPOSSIBLE: Self = Self { least: 1, most: 0 };
}

/// One thing that a solution can do with an item.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    /// Whether the solution grows by one.
    pub(crate) grows: bool,
    /// Whether it leaves something for later items to finish. Work units are told apart by this.
    pub(crate) opens: bool,
    pub(crate) weight: BigInt,
    /// The cells of the breakdown that such a solution counts in.
    pub(crate) cells: Vec<u32>,
}

impl Choice {
    /// To leave the item out.
    pub(crate) fn skip() -> Self {
        Self { grows: false, opens: false, weight: 1.into(), cells: Vec::new() }
    }
}
