//! Graphs that are named by a short text, such as `cycle:8` or `gnp:100:0.1:7`.

mod named;
mod parse;
mod random;
mod regular;
mod typed;

use tc_plan::Control;

use self::typed::Typed;
use crate::{Error, Graph};

/// A graph that is described but not built yet. Its vertices are numbered from 0.
///
/// | Text | Graph |
/// |---|---|
/// | `path:K`, `cycle:K`, `complete:K` | on K vertices |
/// | `path:A-B-*`, `cycle:A-[r]-B-C` | with these labels on the vertices, and in brackets on the edges; `*` is none |
/// | `matching:K` | K disjoint edges |
/// | `star:K` | K leaves around vertex 0 |
/// | `bipartite:AxB` | complete bipartite |
/// | `grid:AxB[xC]`, `torus:AxB[xC]` | a lattice, and one that wraps around |
/// | `hypercube:D`, `petersen`, `c60` | the D-cube, Petersen's graph, the truncated icosahedron |
/// | `gnp:N:P:SEED` | Erdős–Rényi: each edge with probability P |
/// | `ba:N:M:SEED` | Barabási–Albert: each new vertex joins M earlier ones, by degree |
/// | `edges:0-1,1-2` | these edges, on the vertices up to the largest one named |
/// | `triangle`, `square`, `wedge`, `claw`, `diamond` | `cycle:3`, `cycle:4`, `path:3`, `star:3`, and two triangles on one edge |
///
/// ```
/// let cube: tc_graph::Generator = "hypercube:3".parse()?;
/// assert_eq!(cube.build()?.edge_count(), 12);
/// # Ok::<(), tc_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Generator(Kind, Option<Typed>);

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Path(u64),
    Cycle(u64),
    Complete(u64),
    Matching(u64),
    Star(u64),
    Bipartite(u64, u64),
    Lattice { sides: Vec<u64>, wraps: bool },
    Hypercube(u64),
    Petersen,
    C60,
    Gnp { vertices: u64, probability: f64, seed: u64 },
    Ba { vertices: u64, links: u64, seed: u64 },
    Edges(Vec<(u64, u64)>),
}

impl Generator {
    /// The form of each generator's text, such as `path:K`.
    pub const FORMS: &[&str] = &[
        "path:K",
        "cycle:K",
        "complete:K",
        "matching:K",
        "star:K",
        "bipartite:AxB",
        "grid:AxB[xC]",
        "torus:AxB[xC]",
        "hypercube:D",
        "petersen",
        "c60",
        "gnp:N:P:SEED",
        "ba:N:M:SEED",
        "edges:0-1,1-2,2-0",
    ];

    /// The undirected graph.
    ///
    /// # Errors
    /// A limit error, before anything is allocated, if it is too large or over the default memory limit;
    /// [`Error::Generator`] for `cycle:2`, which needs arcs.
    pub fn build(&self) -> Result<Graph, Error> {
        self.build_with(false, &Control::default())
    }

    /// The graph, within the memory that `control` allows.
    ///
    /// If it is `directed`, paths and cycles run from each vertex to the next, stars point outward, and
    /// `matching`, `bipartite` and `edges` point from left to right. In the others each edge is two arcs.
    ///
    /// # Errors
    /// As [`Self::build`].
    pub fn build_with(&self, directed: bool, control: &Control) -> Result<Graph, Error> {
        if self.0 == Kind::Cycle(2) && !directed {
            return Err(Error::Generator(
                "`cycle:2` is a pair of opposite arcs, so it must be directed".into(),
            ));
        }
        let oriented = matches!(
            self.0,
            Kind::Path(_)
                | Kind::Cycle(_)
                | Kind::Matching(_)
                | Kind::Star(_)
                | Kind::Bipartite(..)
                | Kind::Edges(_)
        );
        let (vertices, edges) = self.size();
        let edges = if directed && !oriented { 2.0 * edges } else { edges };
        Graph::check_size(vertices, edges)?;
        control.allow(Graph::bytes_to_build(vertices as usize, edges as usize) as f64)?;
        let mut list = Vec::with_capacity(edges as usize);
        self.list_edges(&mut |u, v| {
            list.push((u, v));
            if directed && !oriented {
                list.push((v, u));
            }
        });
        let graph = if directed { Graph::from_arcs } else { Graph::from_edges }(vertices as usize, list)?;
        self.1.iter().try_fold(graph, |graph, typed| typed.label(graph))
    }

    /// The number of vertices, and about the most edges that are listed.
    fn size(&self) -> (f64, f64) {
        let pairs = |n: u64| n as f64 * (n as f64 - 1.0) / 2.0;
        match self.0 {
            Kind::Path(k) | Kind::Cycle(k) => (k as f64, k as f64),
            Kind::Complete(k) => (k as f64, pairs(k)),
            Kind::Matching(k) => (2.0 * k as f64, k as f64),
            Kind::Star(k) => (k as f64 + 1.0, k as f64),
            Kind::Bipartite(a, b) => (a as f64 + b as f64, a as f64 * b as f64),
            Kind::Lattice { ref sides, .. } => {
                let vertices: f64 = sides.iter().map(|&side| side as f64).product();
                (vertices, vertices * sides.len() as f64)
            }
            Kind::Hypercube(d) => ((d as f64).exp2(), (d as f64 - 1.0).exp2() * d as f64),
            Kind::Petersen => (10.0, 15.0),
            Kind::C60 => (60.0, 90.0),
            Kind::Gnp { vertices, probability, .. } => {
                let mean = pairs(vertices) * probability;
                (vertices as f64, mean + 8.0 * mean.sqrt())
            }
            Kind::Ba { vertices, links, .. } => (vertices as f64, vertices as f64 * links as f64),
            Kind::Edges(ref edges) => {
                let largest = edges.iter().map(|&(u, v)| u.max(v) as f64).fold(-1.0, f64::max);
                (largest + 1.0, edges.len() as f64)
            }
        }
    }

    /// The size has been checked, so every number here fits in a `u32`.
    fn list_edges(&self, edge: &mut dyn FnMut(u32, u32)) {
        match self.0 {
            Kind::Path(k) => (1..k as u32).for_each(|v| edge(v - 1, v)),
            Kind::Cycle(k) => (0..k as u32).for_each(|v| edge(v, (v + 1) % k as u32)),
            Kind::Complete(k) => (0..k as u32).for_each(|v| (0..v).for_each(|u| edge(u, v))),
            Kind::Matching(k) => (0..k as u32).for_each(|i| edge(2 * i, 2 * i + 1)),
            Kind::Star(k) => (1..=k as u32).for_each(|leaf| edge(0, leaf)),
            Kind::Bipartite(a, b) => {
                (0..a as u32).for_each(|u| (a as u32..(a + b) as u32).for_each(|v| edge(u, v)))
            }
            Kind::Lattice { ref sides, wraps } => regular::lattice(sides, wraps, edge),
            Kind::Hypercube(d) => regular::lattice(&vec![2; d as usize], false, edge),
            Kind::Petersen => regular::petersen(edge),
            Kind::C60 => regular::truncated_icosahedron(edge),
            Kind::Gnp { vertices, probability, seed } => random::gnp(vertices, probability, seed, edge),
            Kind::Ba { vertices, links, seed } => {
                random::barabasi_albert(vertices as u32, links as u32, seed, edge)
            }
            Kind::Edges(ref edges) => edges.iter().for_each(|&(u, v)| edge(u as u32, v as u32)),
        }
    }
}
