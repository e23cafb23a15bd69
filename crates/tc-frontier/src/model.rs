//! What paths and packings have in common, as the search for an order and the sweep see them.

use tc_graph::Graph;
use tc_plan::Error;

use crate::sweep::{Automaton, Goal};

/// The most classes of ends, or elements, that a frontier can have. A class's number fits in a byte.
pub(crate) const MAX_WIDTH: usize = 250;

pub(crate) const TOO_WIDE: Error =
    Error::Limit { what: "the width of every order that `frontier` has found", limit: MAX_WIDTH as u64 };

/// A host and a kind of solution. Its *items* are what a sweep takes one at a time: vertices, or elements.
pub(crate) trait Model: Send + Sync {
    /// The graph on the items, in which those that a solution can tie together are adjacent.
    fn graph(&self) -> &Graph;

    /// No solution is larger.
    fn largest(&self) -> usize;

    /// How many times the sweep counts each solution.
    fn repeats(&self) -> u32 {
        1
    }

    /// About the bits that a count gains with each item of the frontier or behind it, and with each unit of size.
    fn bits(&self) -> [f64; 2];

    /// Items that are good to start an order from.
    fn anchors(&self) -> Vec<u32> {
        Vec::new()
    }

    /// Its solutions as cycles of an undirected graph, if they are such, count alike, and only their totals are wanted.
    fn as_cycles(&self) -> Option<Cycles> {
        None
    }

    /// The cut with no item inside.
    fn cut(&self) -> Box<dyn Cut + '_>;

    /// The states along a decomposition whose items come in this order.
    fn automaton(&self, order: &[u32], goal: Goal) -> Box<dyn Automaton + '_>;

    /// Two of those that take each step one after the other, and so may share their work.
    fn automata(&self, order: &[u32], goal: Goal) -> [Box<dyn Automaton + '_>; 2] {
        [(); 2].map(|()| self.automaton(order, goal))
    }
}

/// A set of items that changes one at a time, and a quick guess at its number of states as a branch.
pub(crate) trait Cut {
    /// Moves an item in, or out.
    fn toggle(&mut self, item: u32);

    /// The logarithm of the guess.
    fn log_states(&self) -> f64;

    /// The number of things that a state has to tell about.
    fn width(&self) -> usize;

    /// The elementary steps taken so far.
    fn steps(&self) -> usize;
}

/// The logarithm of the binomial coefficient; 0 if `some` is over `all`.
pub(crate) fn log_choose(all: usize, some: usize) -> f64 {
    let log_factorial = |number: usize| libm::lgamma(number as f64 + 1.0);
    all.checked_sub(some).map_or(0.0, |rest| log_factorial(all) - log_factorial(some) - log_factorial(rest))
}

/// The solutions of a model, as cycles of its graph.
#[derive(Clone, Copy)]
pub(crate) enum Cycles {
    All,
    /// Those through one more edge with these ends.
    Through([u32; 2]),
}
