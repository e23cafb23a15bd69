//! A count of maps from one orbit's pattern, at one place of the host.
//!
//! The maps send edges to edges. Vertices may share an image, which keeps the formulas free of corrections: the claw
//! from its centre has d³ maps, not d(d − 1)(d − 2).

pub(super) struct Formula<F> {
    /// The pattern, with an edge written as its two ends.
    pub(super) edges: &'static str,
    /// The vertices that must have distinct images all the same.
    pub(super) distinct: &'static str,
    pub(super) maps: F,
}

impl<F> Formula<F> {
    pub(super) const fn new(edges: &'static str, maps: F) -> Self {
        Self { edges, distinct: "", maps }
    }

    pub(super) const fn keeping_apart(distinct: &'static str, edges: &'static str, maps: F) -> Self {
        Self { edges, distinct, maps }
    }
}

/// Gives a place a method for each table, which reads its entry.
macro_rules! entries {
    ($place:ident, $own:ident: $($name:ident = $entry:expr,)+) => {
        impl $place<'_> {
            $(#[inline]
            fn $name($own) -> u128 {
                $entry.into()
            })+
        }
    };
}
pub(super) use entries;
