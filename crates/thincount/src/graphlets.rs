//! Questions about all small graphs at once.

use std::sync::Arc;

use crate::census::{Census, Graphlet, Per, Scope};
use crate::question::Question;
use crate::work::Subject;
use crate::{BigInt, BigUint, Error, Graph, Method, Table};

/// A census: the induced copies of each connected graph on 2 or more vertices, up to some size.
///
/// Up to 5 vertices, the graphlets are Pržulj's `G0` to `G29`, and their orbits are ORCA's. In a directed host they are
/// digraphs, and those on 3 vertices have the names of the triads, such as `030T`.
///
/// ```
/// use thincount::{Graph, Graphlets};
///
/// let grid = Graph::grid(3, 3)?;
/// let totals = Graphlets::new(4, &grid).totals().answer()?;
/// let (square, copies) = &totals[5];
/// assert_eq!((square.name.as_str(), square.graph.edge_count(), copies), ("G5", 4, &4_u32.into()));
///
/// // Orbit 8 is the square's, and the middle of the grid is in all four.
/// let orbits = Graphlets::new(4, &grid).by_vertex_orbit().answer()?;
/// assert_eq!((orbits.columns(), orbits.get(4, 8)), (15, Some(4_u32.into())));
/// # Ok::<(), thincount::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Graphlets<'a> {
    scope: Scope,
    host: &'a Graph,
    method: Method,
}

impl<'a> Graphlets<'a> {
    /// The graphlets on 2 to `size` vertices. The size may be up to 7, or in a directed host up to 4.
    pub fn new(size: usize, host: &'a Graph) -> Self {
        let scope = Scope { size, directed: host.is_directed(), ..Scope::default() };
        Self { scope, host, method: Method::Auto }
    }

    /// All graphs on exactly that many vertices, connected or not. It has [totals](Self::totals) only.
    ///
    /// ```
    /// use thincount::{Graph, Graphlets};
    ///
    /// let host = Graph::from_arcs(4, [(0, 1), (1, 2), (0, 2)])?;
    /// let triads = Graphlets::new(3, &host).full().totals().answer()?;
    /// let found = triads.iter().filter(|(_, count)| count.bits() > 0);
    /// let found: Vec<_> = found.map(|(triad, count)| format!("{} {count}", triad.name)).collect();
    /// assert_eq!((triads.len(), found.join(", ").as_str()), (16, "012 3, 030T 1"));
    /// # Ok::<(), thincount::Error>(())
    /// ```
    pub fn full(self) -> Self {
        Self { scope: Scope { is_full: true, ..self.scope }, ..self }
    }

    /// Names the method, which then really runs, or refuses.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The graphlets, in the order of their counts. Nothing is counted.
    ///
    /// # Errors
    /// If the size is out of range.
    pub fn list(&self) -> Result<Vec<Graphlet>, Error> {
        Ok(Census::new(self.scope)?.graphlets)
    }

    /// Asks for each graphlet with its number of induced copies.
    pub fn totals(self) -> Question<'a, Vec<(Graphlet, BigUint)>> {
        self.ask(|census, copies| Ok(census.graphlets.iter().cloned().zip(census.totals(copies)?).collect()))
    }

    /// Asks for a row for each vertex, with the copies of each graphlet that contain it.
    pub fn by_vertex(self) -> Question<'a, Table> {
        self.table(Per::Vertex, false)
    }

    /// Asks for a row for each of [`Graph::edges`], with the copies of each graphlet that contain it.
    pub fn by_edge(self) -> Question<'a, Table> {
        self.table(Per::Edge, false)
    }

    /// Asks for a row for each vertex, with a column for each orbit: ORCA's 15 for size 4, and its 73 for size 5.
    pub fn by_vertex_orbit(self) -> Question<'a, Table> {
        self.table(Per::Vertex, true)
    }

    /// Asks for a row for each of [`Graph::edges`], with a column for each orbit of edges: ORCA's 12 or 68.
    pub fn by_edge_orbit(self) -> Question<'a, Table> {
        self.table(Per::Edge, true)
    }

    fn table(self, per: Per, by_orbit: bool) -> Question<'a, Table> {
        let host = self.host;
        Self { scope: Scope { per, by_orbit, ..self.scope }, ..self }
            .ask(move |census, copies| census.table(copies, census.rows(host), census.digits(host)))
    }

    fn ask<T>(
        self,
        read: impl Fn(&Census, Vec<Vec<BigInt>>) -> Result<T, Error> + Send + Sync + 'a,
    ) -> Question<'a, T> {
        let Self { scope, host, method } = self;
        Census::new(scope).map(Arc::new).map_or_else(Question::refused, |census| {
            let subject = Subject::Graphlets { census: Arc::clone(&census), host, method };
            Question::new(subject, move |copies| read(&census, copies))
        })
    }
}
