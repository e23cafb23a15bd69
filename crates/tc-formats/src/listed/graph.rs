//! A graph as its file lists it, and the one way from there to a [`Graph`].

use tc_graph::Graph;

pub(crate) use super::Pair;
use crate::attributes::Attributes;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::{Context, Direction, Format, GraphSummary, Names, Options, Remarks, limits};

/// A graph, with what its file says about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphFile {
    /// The simple graph. It is directed with [`Options::directed`], and else undirected.
    pub graph: Graph,
    /// The names of its vertices.
    pub names: Names,
    /// What was read.
    pub summary: GraphSummary,
}

/// Appends a pair, within the limits.
#[inline(always)]
pub(crate) fn add(pairs: &mut Vec<Pair>, pair: Pair, budget: &Budget) -> Result<()> {
    limits::check(pairs.len() as u64 + 1, limits::EDGES, "edges")?;
    budget.push(pairs, pair)
}

/// Appends a list of pairs, within the limits. The longer list stays where it is.
pub(crate) fn merge(pairs: &mut Vec<Pair>, mut others: Vec<Pair>, budget: &Budget) -> Result<()> {
    limits::check((pairs.len() + others.len()) as u64, limits::EDGES, "edges")?;
    if pairs.len() < others.len() {
        std::mem::swap(pairs, &mut others);
    }
    budget.reserve(pairs, others.len())?;
    pairs.extend(&others);
    budget.free(others);
    Ok(())
}

/// A list with room for the `expected` pairs, or for as many as `text` could hold.
pub(crate) fn room_for(expected: u64, text: &str, budget: &Budget) -> Result<Vec<Pair>> {
    let mut pairs = Vec::new();
    budget.reserve(&mut pairs, expected.min(text.len() as u64 / 4) as usize)?;
    Ok(pairs)
}

/// Refuses a declared number of vertices for which no graph could be built.
pub(crate) fn check_vertex_count(vertices: u64, budget: &Budget) -> Result<()> {
    limits::check(vertices, limits::VERTICES, "vertices")?;
    budget.afford(Graph::bytes_to_build(vertices as usize, 0))
}

/// A pair that is in one list and not in the other. Both are sorted on the way.
pub(crate) fn unmatched(ours: &mut [Pair], theirs: &mut [Pair]) -> Option<Pair> {
    let key = |&(u, v): &Pair| u64::from(u) << 32 | u64::from(v);
    ours.sort_unstable_by_key(key);
    theirs.sort_unstable_by_key(key);
    let same = ours.iter().zip(&*theirs).take_while(|(our, their)| our == their).count();
    ours.get(same).into_iter().chain(theirs.get(same)).min().copied()
}

pub(crate) struct ListedGraph {
    pub(crate) format: Format,
    pub(crate) names: Names,
    /// Pairs whose order may matter.
    pub(crate) arcs: Vec<Pair>,
    /// Pairs that the file declares undirected.
    pub(crate) edges: Vec<Pair>,
    pub(crate) direction: Direction,
    pub(crate) remarks: Remarks,
    /// `None` for a format from which none are read.
    pub(crate) attributes: Option<Box<Attributes>>,
}

impl ListedGraph {
    pub(crate) fn new(format: Format, names: Names, pairs: Vec<Pair>, direction: Direction) -> Self {
        let (arcs, edges) =
            if direction == Direction::Undirected { (Vec::new(), pairs) } else { (pairs, Vec::new()) };
        Self { format, names, arcs, edges, direction, remarks: Remarks::default(), attributes: None }
    }

    /// For a format that declares each pair to be an arc or an edge.
    pub(crate) fn mixed(format: Format, names: Names, arcs: Vec<Pair>, edges: Vec<Pair>) -> Self {
        let direction = if arcs.is_empty() { Direction::Undirected } else { Direction::Directed };
        Self { format, names, arcs, edges, direction, remarks: Remarks::default(), attributes: None }
    }

    pub(crate) fn with(self, remarks: Remarks) -> Self {
        Self { remarks, ..self }
    }

    pub(crate) fn having(self, attributes: Attributes) -> Self {
        Self { attributes: Some(attributes.into()), ..self }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.attributes.as_deref().map_or(0, Attributes::bytes)
            + (self.arcs.capacity() + self.edges.capacity()) * size_of::<Pair>()
            + self.names.bytes()
    }

    pub(crate) fn build(self, options: &Options, budget: &Budget) -> Result<GraphFile> {
        let Self { format, names, arcs: mut pairs, mut edges, direction, mut remarks, attributes } = self;
        let directed = options.directed;
        if directed {
            add_reverses(&mut edges, budget)?;
        }
        merge(&mut pairs, edges, budget)?;

        let loops = pairs.iter().filter(|(tail, head)| tail == head).count();
        let listed = pairs.len() - loops;
        // These formats list an edge from both ends.
        let repeats = match format {
            Format::Matrix => Some(0),
            Format::AdjacencyList | Format::Lad if !directed => Some(repeated_arcs(&mut pairs)),
            _ => None,
        };
        // The builder's figure counts the list, which is on the account already.
        budget.refund(size_of_val(&pairs[..]));
        let bytes = Graph::bytes_to_build(names.len(), pairs.len());
        budget.afford(bytes)?;
        let build = if directed { Graph::from_arcs } else { Graph::from_edges };
        let mut graph = build(names.len(), pairs)?;
        let mut attributes = attributes
            .map_or_else(|| Attributes::new(Context { options, budget, extension: "" }), |own| *own);
        if attributes.are_wanted() {
            budget.charge(bytes as usize)?;
            attributes.default_to(direction);
            graph = attributes.apply(graph, &names, options, &mut remarks)?;
        }

        let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
        let copies = if directed && direction == Direction::Undirected { 2 } else { 1 };
        let repeats = repeats.unwrap_or((listed - edges) / copies);
        let summary = GraphSummary { format, vertices, edges, directed, loops, repeats, direction, remarks };
        Ok(GraphFile { graph, names, summary })
    }
}

impl From<tc_graph::Error> for Error {
    fn from(error: tc_graph::Error) -> Self {
        Self::new(if error.is_limit() { ErrorKind::Limit } else { ErrorKind::Invalid }, error.to_string())
    }
}

/// Makes each edge two arcs. A loop stays one.
fn add_reverses(edges: &mut Vec<Pair>, budget: &Budget) -> Result<()> {
    budget.reserve(edges, edges.len())?;
    for index in 0..edges.len() {
        let (u, v) = edges[index];
        edges.extend((u != v).then_some((v, u)));
    }
    Ok(())
}

/// How often a vertex's list names a neighbour again.
fn repeated_arcs(pairs: &mut [Pair]) -> usize {
    let repeats = |list: &mut [Pair]| {
        list.sort_unstable();
        list.windows(2).filter(|two| two[0] == two[1] && two[0].0 != two[0].1).count()
    };
    pairs.chunk_by_mut(|one, next| one.0 == next.0).map(repeats).sum()
}
