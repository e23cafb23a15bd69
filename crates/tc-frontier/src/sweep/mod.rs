//! Dynamic programming over a decomposition, for any [`Automaton`].
//!
//! Partial solutions that look alike from the rest of the host are one state, with a polynomial that counts them
//! by size. Adding an item and joining two branches are the same bilinear [`step`]: the right-hand side is the
//! item's choices in one case, and the other branch's states in the other.

mod automaton;
mod backward;
mod builder;
mod forward;
mod goal;
mod layer;
mod meter;
mod numbers;
mod outbox;
mod product;
pub(crate) mod snapshot;
mod step;
mod threads;

pub(crate) use automaton::{Automaton, Choice, Growth, Rule};
pub(crate) use backward::add_breakdown;
pub(crate) use forward::{Forward, Work, no_branch, solutions};
pub(crate) use goal::Goal;
pub(crate) use layer::{Layer, Place, Sizes, Summary, hash};
pub(crate) use meter::{Charge, Meter};
pub(crate) use numbers::Multiplicity;
pub(crate) use outbox::{Outbox, Term};
pub(crate) use step::{Keep, Workspace};
