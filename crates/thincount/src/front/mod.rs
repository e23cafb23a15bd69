//! What the command line and the Python package share, besides [`work`](crate::work).
//!
//! That is what a user's text means ([`generator_named`], [`Several`], [`Series`]), what the machine offers
//! ([`available_memory`], [`launcher_shard`]), and what to say of a run beforehand ([`MethodTable`]) and
//! in progress ([`Outlook`]).

mod available;
mod launcher;
mod method_table;
mod operand;
mod outlook;
mod pace;
mod patterns;
mod quantities;
mod series;

pub use self::available::{address_space, available_memory};
pub use self::launcher::launcher_shard;
pub use self::method_table::{MethodTable, Priced};
pub use self::operand::{Several, generator_named};
pub use self::outlook::{Outlook, Task, Told};
pub use self::patterns::Patterns;
pub use self::quantities::{bytes, counted, parse_duration, parse_size};
pub use self::series::{ALL, Series};
