//! All connected graphs on up to 5 vertices at once, at each vertex or edge of the host.
//!
//! Such a graph with one vertex or edge held in place is an *orbit*: there are 73 of [`vertices`] and 69 of [`edges`].
//! For each, a [`formula`] counts maps that need not be injective, from tables on the host's vertices and edges. The
//! [`conversion`] makes copies of those maps.
//!
//! The host is numbered by rising degree, and three passes fill the tables:
//!
//! | Pass | Gives the orbits of | Takes a step for each |
//! |---|---|---|
//! | [`triangles`] | trees, and all that is glued from triangles | triangle |
//! | [`wedges`] | the square, the pentagon and the house | path of two or three edges down from a greatest vertex |
//! | [`rows`] | cliques, and graphs in which two vertices have three common neighbours | wedge, and 4-clique |
//!
//! The first is preparation. The other two go root by root, and what they give enters the formulas linearly. So a unit
//! takes some of the roots, and the units' tallies add up.

mod conversion;
mod cost;
mod count;
mod edges;
mod engine;
mod formula;
mod passes;
mod rows;
mod sums;
mod triangles;
mod vertices;
mod wedges;

pub(crate) use engine::GraphletsEngine;
