//! Graphs on numbered vertices: from lists, from a sparse matrix, from a generator or from a file.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use tc_graph::Lists;
use thincount::formats::{self, Direction, GraphFile, GraphSummary, Names};
use thincount::front::{Several, Task, generator_named};
use thincount::{BigInt, Control, Generator};

use crate::error::{Error, Result};
use crate::indices::Indices;
use crate::reading::{Reading, Wanted};
use crate::run::Run;

/// A graph that takes fewer bytes is built at once, on the caller's thread.
const SMALL_GRAPH: u64 = 4 << 20;

type Edge = (u32, u32);
/// Each label of each vertex, each label of each edge, and each edge's weight. What is `None` is left as it is.
type Attributes = (Option<Vec<(u32, String)>>, Option<Vec<(Edge, String)>>, Option<Vec<(Edge, BigInt)>>);

#[pyclass(frozen, module = "thincount._native")]
pub(crate) struct Graph {
    pub(crate) graph: Arc<thincount::Graph>,
    /// What its file calls the vertices, and says of it.
    file: Option<(Names, GraphSummary)>,
}

#[pymethods]
impl Graph {
    /// `ends` has two 32-bit numbers for each edge, in the machine's byte order.
    #[staticmethod]
    fn from_ends(vertices: usize, ends: PyBackedBytes, directed: bool, run: Run) -> Result<Self> {
        let bytes = thincount::Graph::bytes_to_build(vertices, ends.len() / 8);
        built(bytes, &run, move || {
            let pairs = ends.as_chunks().0.iter().map(|&end| u32::from_ne_bytes(end)).tuples();
            Ok(match directed {
                true => thincount::Graph::from_arcs(vertices, pairs)?.into(),
                false => thincount::Graph::from_edges(vertices, pairs)?.into(),
            })
        })
    }

    /// The graph of a square matrix that stores no zero, as [`Lists::into_graph`] gives it. The `indices` are the
    /// rows and the columns if the `format` is `coo`, and otherwise the starts and the ends. `None` if they are malformed.
    #[staticmethod]
    fn from_sparse(
        format: String,
        vertices: usize,
        indices: (Indices, Indices),
        directed: Option<bool>,
        may_cancel: bool,
        run: Run,
    ) -> Result<Option<Self>> {
        let bytes = Lists::bytes_to_build(vertices, indices.1.len());
        run.control(0)?.allow(bytes as f64)?;
        let (first, second) = (indices.0.to_vec(), indices.1.to_vec());
        built(bytes, &run, move || {
            let lists = match &format[..] {
                "coo" => Lists::of_coordinates(vertices, first, second),
                _ if first.len() == vertices + 1 => Lists::compressed(first, second, format == "csc"),
                _ => None,
            };
            Ok(lists.and_then(|lists| lists.into_graph(directed, may_cancel)).map(Self::from))
        })
    }

    #[staticmethod]
    fn generate(text: &str, directed: bool, run: Run) -> Result<Self> {
        let generator: Generator = match generator_named(text.as_ref())? {
            Some(generator) => generator,
            None => return Err(Error::invalid(format!("there is no generator {text:?}"))),
        };
        run.perform(Task::new(format!("building {text}")), move |context| {
            Ok(generator.build_with(directed, &context.control)?.into())
        })
    }

    fn with_attributes(&self, py: Python, attributes: Attributes) -> Result<Self> {
        py.detach(|| {
            let (mut graph, (of_vertices, of_edges, weights)) = ((*self.graph).clone(), attributes);
            if let Some(labels) = of_vertices {
                graph =
                    graph.with_vertex_labels(labels.iter().map(|(vertex, label)| (*vertex, &label[..])))?;
            }
            if let Some(labels) = of_edges {
                graph = graph.with_edge_labels(labels.iter().map(|(edge, label)| (*edge, &label[..])))?;
            }
            if let Some(weights) = weights {
                graph =
                    graph.with_weights(weights.into_iter().map(|(edge, weight)| (edge, weight.into())))?;
            }
            Ok(Self { graph: graph.into(), file: self.file.clone() })
        })
    }

    /// The same graph with the vertices' labels from a table, which goes by their names in its file, or their numbers.
    fn with_label_table(&self, path: PathBuf, run: Run) -> Result<Self> {
        let (graph, file) = (Arc::clone(&self.graph), self.file.clone());
        run.perform(Task::new(format!("reading {}", path.display())), move |context| {
            let (numbers, mut options) =
                (Names::numbered(0, graph.vertex_count()), formats::Options::default());
            options.memory = Some(context.control.memory());
            let names = file.as_ref().map_or(&numbers, |(names, _)| names);
            let (graph, _) = formats::read_labels(path.as_path(), (*graph).clone(), names, &options)?;
            Ok(Self { graph: graph.into(), file })
        })
    }

    /// Those that it has. The weights are without their decimal point.
    fn attributes(&self) -> Attributes {
        let graph = &self.graph;
        let of_vertex = |v| graph.vertex_labels(v).iter().map(move |label| (v, label.clone()));
        let of_edge = |(u, v)| graph.edge_labels(u, v).iter().map(move |label| ((u, v), label.clone()));
        let weight = |(u, v)| Some(((u, v), graph.units(u, v)?.clone()));
        (
            graph.labels_by_vertex().map(|_| graph.vertices().flat_map(of_vertex).collect()),
            graph.labels_by_slot().map(|_| graph.edges().flat_map(of_edge).collect()),
            graph.weights().map(|_| graph.edges().filter_map(weight).collect()),
        )
    }

    /// How many digits of its weights follow their decimal point, if it has weights.
    #[getter]
    fn places(&self) -> Option<u32> {
        self.graph.weights().map(|weights| weights.places)
    }

    #[getter]
    fn has_labels(&self) -> bool {
        self.graph.has_labels()
    }

    /// Says which label of this pattern the host lacks, if any.
    fn label_missing_in(&self, host: &Self) -> Option<String> {
        self.graph.check_labels_in(&host.graph).err().map(|error| error.to_string())
    }

    #[getter]
    fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    #[getter]
    fn is_directed(&self) -> bool {
        self.graph.is_directed()
    }

    /// Whether every arc has its opposite.
    fn is_symmetric(&self) -> bool {
        !self.graph.is_directed() || self.graph.edge_count() == self.graph.ends().len()
    }

    /// Whether all arcs go to greater vertices, or all to lesser ones.
    fn is_triangular(&self) -> bool {
        self.graph.edges().map(|(u, v)| u < v).all_equal()
    }

    /// The edges, in the order of the rows of a count, and as [`Self::from_ends`] takes them.
    fn ends<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        let ends = self.graph.edges().flat_map(|(u, v)| [u, v]);
        PyBytes::new(py, &ends.flat_map(u32::to_ne_bytes).collect_vec())
    }

    /// Those that its file gives the vertices.
    fn names(&self) -> Vec<String> {
        self.file.iter().flat_map(|(names, _)| names.iter().map(String::from)).collect()
    }

    #[getter]
    fn summary(&self) -> Option<String> {
        self.file.as_ref().map(|(_, summary)| summary.to_string())
    }

    /// Whether its file declares it directed, if that says.
    #[getter]
    fn declared_directed(&self) -> Option<bool> {
        let direction = self.file.as_ref()?.1.direction;
        (direction != Direction::Unstated).then_some(direction == Direction::Directed)
    }
}

impl From<thincount::Graph> for Graph {
    fn from(graph: thincount::Graph) -> Self {
        Self { graph: graph.into(), file: None }
    }
}

/// Builds a graph that takes so many bytes. A large one is held to the memory limit, and can be interrupted.
fn built<T: Send + 'static>(
    bytes: u64,
    run: &Run,
    build: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    if bytes < SMALL_GRAPH {
        return build();
    }
    run.perform(Task::new("building the graph"), move |context| {
        context.control.allow(bytes as f64)?;
        build()
    })
}

/// Whether a text is a file's name, and not that of a generator or of several.
#[pyfunction]
pub(crate) fn names_file(text: OsString) -> Result<bool> {
    Ok(Several::parse(&text.to_string_lossy())?.is_none() && generator_named(&text)?.is_none())
}

/// The graphs in a file, of which there must be one unless it `may_hold_several`.
#[pyfunction]
pub(crate) fn read_graphs(
    path: PathBuf,
    reading: Reading,
    wanted: Wanted,
    directed: bool,
    may_hold_several: bool,
    run: Run,
) -> Result<Vec<Graph>> {
    run.perform(Task::new(format!("reading {}", path.display())), move |context| {
        let mut options = reading.options(context.control.memory())?;
        options.directed = directed;
        wanted.add_to(&mut options);
        match may_hold_several {
            true => gather(formats::read_graphs(path.as_path(), &options), &context.control),
            false => gather([formats::read_graph(path.as_path(), &options)], &context.control),
        }
    })
}

fn gather(
    files: impl IntoIterator<Item = Result<GraphFile, formats::Error>>,
    control: &Control,
) -> Result<Vec<Graph>> {
    /// What a graph takes besides its lists, here and in Python.
    const OVERHEAD: usize = 1 << 10;
    let (mut graphs, mut bytes) = (Vec::new(), 0);
    for file in files {
        let GraphFile { graph, names, summary, .. } = file?;
        bytes += OVERHEAD + 4 * (graph.vertex_count() + graph.ends().len());
        control.allow(bytes as f64).and_then(|()| control.check())?;
        graphs.push(Graph { graph: graph.into(), file: Some((names, summary)) });
    }
    Ok(graphs)
}
