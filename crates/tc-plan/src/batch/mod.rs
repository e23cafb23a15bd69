//! Several counts on one input, shared out among engines.
//!
//! A [`Batch`] has *items*, such as the patterns of a range. Each [`Engine`] is offered them all, and bids for those
//! that it can answer, together where that saves work. A survey keeps the best bids, and the [`Schedule`] hands
//! them out as plans, planning on only when the run will be long.

mod bid;
mod collate;
mod comparison;
mod schedule;
mod survey;

pub use self::bid::{Batch, Bid, Engine, Layout, Offer, Prospect, Wanted, cheapest_layout};
pub use self::collate::Collator;
pub use self::comparison::{Comparison, compare};
pub use self::schedule::{Schedule, Scheduled, replay};
