//! All connected graphs on up to 5 vertices at once, at each vertex of the host.
//!
//! Such a graph with one vertex as its root is one of 73 *orbits*. For each, a [formula](formulas) counts maps that need
//! not be injective, from tables on the host's vertices and edges. The [`conversion`] makes copies of those maps.
//!
//! The host is numbered by rising degree, and three passes fill the tables:
//!
//! | Pass | Gives the orbits of | Takes a step for each |
//! |---|---|---|
//! | [`triangles`] | trees, and all that is glued from triangles | triangle |
//! | [`cycles`] | the square, the pentagon and the house | path of two or three edges down from a greatest vertex |
//! | [`neighbourhoods`] | cliques, and graphs in which two vertices have three common neighbours | wedge, and 4-clique |
//!
//! The first is preparation. The other two go root by root, and what they give enters the formulas linearly. So a unit
//! takes some of the roots, and the units' tallies add up.

mod conversion;
mod cost;
mod cycles;
mod engine;
mod formulas;
mod neighbourhoods;
mod triangles;

pub(crate) use engine::GraphletsEngine;

/// Adds one thread's sums to another's.
fn add_all<T: std::ops::AddAssign + Copy>(sums: &mut [T], others: &[T]) {
    sums.iter_mut().zip(others).for_each(|(sum, &other)| *sum += other);
}
