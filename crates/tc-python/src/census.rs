//! The graphlets of a census.

use std::sync::Arc;

use pyo3::prelude::*;
use thincount::work::{self, Per, Scope};

use crate::error::{Error, Result};

type Edges = Vec<(u32, u32)>;
/// A graphlet's name, its vertices and edges, and those in each of its orbits.
type Description = (String, usize, Edges, Vec<(usize, Vec<u32>)>, Vec<(usize, Edges)>);

#[pyclass(frozen, module = "thincount._native")]
pub(crate) struct Census(pub(crate) Arc<work::Census>);

#[pymethods]
impl Census {
    #[new]
    fn new(
        py: Python,
        size: usize,
        directed: bool,
        is_full: bool,
        per: Option<&str>,
        by_orbit: bool,
    ) -> Result<Self> {
        let per = match per {
            None => Per::Host,
            Some("vertex") => Per::Vertex,
            Some("edge") => Per::Edge,
            Some(other) => return Err(Error::invalid(format!("there is no census per {other:?}"))),
        };
        Ok(Self(py.detach(|| work::Census::new(Scope { size, directed, is_full, per, by_orbit }))?.into()))
    }

    fn graphlets(&self) -> Vec<Description> {
        let describe = |own: &thincount::Graphlet| {
            let (vertex_orbits, edge_orbits) = (own.vertex_orbits.clone(), own.edge_orbits.clone());
            let (vertices, edges) = (own.graph.vertex_count(), own.graph.edges().collect());
            (own.name.clone(), vertices, edges, Vec::from_iter(vertex_orbits), Vec::from_iter(edge_orbits))
        };
        self.0.graphlets.iter().map(describe).collect()
    }
}
