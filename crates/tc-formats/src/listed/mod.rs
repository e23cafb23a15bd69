//! Graphs and sets as their files list them. Every reader makes one of these, and the rest is common to all.

pub(crate) mod graph;
pub(crate) mod sets;

/// From this many rows on, a number that matches them, such as their count on a first line, is no coincidence.
pub(crate) const SURE_ROWS: usize = 20;

/// The ends of an edge, or a set and its element.
pub(crate) type Pair = (u32, u32);
