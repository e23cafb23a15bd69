//! Questions about the copies of patterns in a graph.

use std::collections::BTreeMap;
use std::iter::Sum;
use std::marker::PhantomData;
use std::ops::AddAssign;

use itertools::{Itertools, iproduct};
use tc_subgraph::{Breakdown, Options};

use crate::question::{Question, add_up, by_key};
use crate::saved::Rows;
use crate::work::Subject;
use crate::{BigInt, BigUint, Control, Decimal, Error, Graph, Method};

/// An edge or an arc, by its ends.
type Edge = (u32, u32);

/// The number of subgraphs of `host` that are isomorphic to `pattern`, induced or not.
///
/// # Errors
/// As [`Question::answer`].
///
/// ```
/// use thincount::Graph;
///
/// assert_eq!(thincount::count(&Graph::path(3)?, &Graph::complete(4)?)?, 12_u32.into());
/// # Ok::<(), thincount::Error>(())
/// ```
pub fn count(pattern: &Graph, host: &Graph) -> Result<BigUint, Error> {
    Copies::new(pattern, host).total().answer()
}

/// What [`Copies`] are counted in: [`BigUint`], or [`Decimal`] if they are [weighted](Copies::weighted).
pub trait Count: sealed::FromUnits + Clone + Default + PartialEq + AddAssign + Sum + 'static {}

impl Count for BigUint {}
impl Count for Decimal {}

mod sealed {
    use crate::{BigInt, BigUint, Decimal};

    pub trait FromUnits {
        /// `units` / 10^`places`.
        fn from_units(units: BigInt, places: u32) -> Self;
    }

    /// A plain count is never negative, and has no places.
    impl FromUnits for BigUint {
        fn from_units(units: BigInt, _: u32) -> Self {
            units.into_parts().1
        }
    }

    impl FromUnits for Decimal {
        fn from_units(units: BigInt, places: u32) -> Self {
            Self::new(units, places)
        }
    }
}

/// The subgraphs of a host that are isomorphic to a pattern, or to any of several.
///
/// Where a pattern has [labels](Graph::with_vertex_labels), its vertices and edges match only those that have them too. The
/// copies are then its embeddings, over the automorphisms that keep its labels.
///
/// ```
/// use thincount::{Copies, Graph};
///
/// // The shortest ways between opposite corners of a grid, and how many use its first edge.
/// let (path, grid) = (Graph::path(5)?, Graph::grid(3, 3)?);
/// let ways = Copies::new(&path, &grid).between(0, 8);
/// assert_eq!(ways.clone().total().answer()?, 6_u32.into());
/// assert_eq!(ways.by_edge().answer()?[&(0, 1)], 3_u32.into());
/// # Ok::<(), thincount::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Copies<'a, N = BigUint> {
    patterns: &'a [Graph],
    host: &'a Graph,
    options: Options,
    is_summed: bool,
    count: PhantomData<fn() -> N>,
}

impl<'a> Copies<'a> {
    /// The copies of one pattern. Both graphs must be directed, or neither.
    pub fn new(pattern: &'a Graph, host: &'a Graph) -> Self {
        Self::of_each(std::slice::from_ref(pattern), host)
    }

    /// The copies of several patterns, which share their work. Counts are summed over the patterns, except by
    /// [`Self::by_pattern`] and [`Self::by_size`].
    pub fn of_each(patterns: &'a [Graph], host: &'a Graph) -> Self {
        Self { patterns, host, options: Options::default(), is_summed: false, count: PhantomData }
    }

    /// Each copy counts as the product of its edges' [weights](Graph::with_weights) in the host, exactly.
    ///
    /// ```
    /// use thincount::{Copies, Decimal, Graph};
    ///
    /// // The permanent of a matrix is the weight of the perfect matchings between its rows and its columns.
    /// let entries = [((0, 2), 1), ((0, 3), -2), ((1, 2), 3), ((1, 3), 4)];
    /// let matrix = Graph::from_edges(4, entries.map(|(edge, _)| edge))?;
    /// let matrix = matrix.with_weights(entries.map(|(edge, tenths)| (edge, Decimal::new(tenths, 1))))?;
    /// let permanent = Copies::new(&Graph::matching(2)?, &matrix).weighted().total().answer()?;
    /// assert_eq!(permanent.to_string(), "-0.02");
    /// # Ok::<(), thincount::Error>(())
    /// ```
    pub fn weighted(self) -> Copies<'a, Decimal> {
        let Self { patterns, host, mut options, is_summed, .. } = self;
        options.weighted = true;
        Copies { patterns, host, options, is_summed, count: PhantomData }
    }
}

impl<'a, N: Count> Copies<'a, N> {
    /// Only the copies whose vertices have no further edge or arc between them.
    pub fn induced(self) -> Self {
        Self { options: self.options.induced(true), ..self }
    }

    /// Injective maps, not subgraphs: each copy counts once for every automorphism of its pattern.
    pub fn embeddings(self) -> Self {
        Self { options: self.options.embeddings(true), ..self }
    }

    /// Only the paths that start at this vertex. The patterns must be paths.
    pub fn starting_at(self, vertex: u32) -> Self {
        Self { options: self.options.from(vertex), ..self }
    }

    /// Only the paths from `start` to `end`. The patterns must be paths.
    pub fn between(self, start: u32, end: u32) -> Self {
        Self { options: self.options.from(start).to(end), ..self }
    }

    /// Names the method, which then really runs, or refuses.
    pub fn method(self, method: Method) -> Self {
        Self { options: self.options.method(method), ..self }
    }

    /// Asks for one number.
    pub fn total(self) -> Question<'a, N> {
        self.summed().ask(Breakdown::Total, |answers| Ok(answers.into_iter().flatten().sum()))
    }

    /// Asks for each pattern's total, in the order of the patterns.
    pub fn by_pattern(self) -> Question<'a, Vec<N>> {
        self.ask(Breakdown::Total, |answers| Ok(answers.into_iter().flatten().collect()))
    }

    /// Asks for a total for each number of vertices that a pattern has.
    pub fn by_size(self) -> Question<'a, BTreeMap<usize, N>> {
        let sizes = self.patterns.iter().map(Graph::vertex_count);
        self.ask(Breakdown::Total, move |answers| Ok(by_key(sizes.clone(), answers.into_iter().flatten())))
    }

    /// Asks, for each vertex of the host, for the copies that contain it.
    pub fn by_vertex(self) -> Question<'a, BTreeMap<u32, N>> {
        let host = self.host;
        self.summed().ask(Breakdown::PerVertex, |answers| Ok(host.vertices().zip(add_up(answers)).collect()))
    }

    /// Asks, for each arc of the host, for the copies that contain it. An edge has its smaller end first.
    pub fn by_edge(self) -> Question<'a, BTreeMap<(u32, u32), N>> {
        let host = self.host;
        self.summed().ask(Breakdown::PerEdge, |answers| Ok(host.edges().zip(add_up(answers)).collect()))
    }

    /// Asks, for each vertex of the host and each role in the one pattern, for the copies in which it has that role.
    /// A role is a class of vertices that the pattern's automorphisms exchange, and goes by the least of them.
    ///
    /// ```
    /// use thincount::{Copies, Graph};
    ///
    /// // The centre of a star is the middle of each wedge, and the end of none.
    /// let roles = Copies::new(&Graph::path(3)?, &Graph::star(4)?).by_orbit().answer()?;
    /// assert_eq!((&roles[&(0, 1)], &roles[&(0, 0)]), (&6_u32.into(), &0_u32.into()));
    /// # Ok::<(), thincount::Error>(())
    /// ```
    pub fn by_orbit(self) -> Question<'a, BTreeMap<(u32, u32), N>> {
        let host = self.host;
        self.by_role(Breakdown::PerOrbit, move || host.vertices(), tc_subgraph::orbits)
    }

    /// [`Self::by_orbit`] for edges or arcs. A key is the host's edge, and then the least edge of the pattern's role.
    ///
    /// ```
    /// use thincount::{Copies, Graph};
    ///
    /// // Each edge of a pentagon is at the end of two paths on 4 vertices, and in the middle of one.
    /// let roles = Copies::new(&Graph::path(4)?, &Graph::cycle(5)?).by_edge_orbit().answer()?;
    /// assert_eq!((&roles[&((3, 4), (0, 1))], &roles[&((3, 4), (1, 2))]), (&2_u32.into(), &1_u32.into()));
    /// # Ok::<(), thincount::Error>(())
    /// ```
    pub fn by_edge_orbit(mut self) -> Question<'a, BTreeMap<(Edge, Edge), N>> {
        let host = self.host;
        self.options.edge_orbits = true;
        self.by_role(Breakdown::PerEdge, move || host.edges(), tc_subgraph::census::edge_orbits)
    }

    /// `parts` lists the host's vertices or edges, and `orbits` classes the pattern's.
    fn by_role<P: Copy + Ord, I: Iterator<Item = P>>(
        self,
        breakdown: Breakdown,
        parts: impl Fn() -> I + Send + Sync + 'a,
        orbits: impl Fn(&Graph, &Options) -> Result<Vec<Vec<P>>, tc_subgraph::Error> + Send + Sync + 'a,
    ) -> Question<'a, BTreeMap<(P, P), N>> {
        let [pattern] = self.patterns else {
            return Question::refused(Error::invalid(
                "roles are those of one pattern, so ask for each by itself",
            ));
        };
        let options = self.options.clone();
        self.ask(breakdown, move |answers| {
            let roles =
                orbits(pattern, &options)?.iter().filter_map(|orbit| orbit.first().copied()).collect_vec();
            Ok(iproduct!(parts(), roles).zip(add_up(answers)).collect())
        })
    }

    /// Asks, for each pair of ends, for the paths between them, unless that is zero. The patterns must be paths. Where one
    /// reads the same from both ends, a pair has its smaller vertex first.
    ///
    /// The answer is held whole, so it can be saved and shared. [`Self::for_each_pair`] needs far less memory.
    ///
    /// ```
    /// use thincount::{Copies, Generator, Graph};
    ///
    /// let kinds = [(0, "Drug"), (1, "Gene"), (2, "Disease"), (3, "Gene")];
    /// let host = Graph::cycle(4)?.with_vertex_labels(kinds)?;
    /// let path = "path:Drug-Gene-Disease".parse::<Generator>()?.build()?;
    /// assert_eq!(Copies::new(&path, &host).by_pair().answer()?, [((0, 2), 2_u32.into())].into());
    /// # Ok::<(), thincount::Error>(())
    /// ```
    pub fn by_pair(self) -> Question<'a, BTreeMap<(u32, u32), N>> {
        let subject = self.clone().subject(Breakdown::PerPair);
        self.summed().ask(Breakdown::PerPair, move |answers| {
            // The count has had the memory for them.
            let rows = subject.rows_of_copies(&Control::default().with_memory(u64::MAX))?;
            let pairs = if let Rows::Pairs(pairs) = rows { pairs } else { Vec::new() };
            Ok(pairs.into_iter().zip(add_up(answers)).filter(|(_, count)| *count != N::default()).collect())
        })
    }

    /// Hands over the rows of [`Self::by_pair`] in order, as they are counted, in memory that is linear in the host.
    ///
    /// # Errors
    /// As [`Question::answer`], or the first error of `report`.
    pub fn for_each_pair<E: From<Error>>(
        self,
        control: &Control,
        mut report: impl FnMut((u32, u32), N) -> Result<(), E>,
    ) -> Result<(), E> {
        let subject = Self { is_summed: true, ..self }.subject(Breakdown::PerPair);
        subject.for_each_pair(control, |_, pair, count| {
            let count = count.decimal();
            report(pair, N::from_units(count.units().clone(), count.places()))
        })
    }

    fn subject(self, breakdown: Breakdown) -> Subject<'a> {
        let Self { patterns, host, options, is_summed, .. } = self;
        Subject::Copies { patterns, host, breakdown, options, is_summed }
    }

    fn summed(self) -> Self {
        Self { is_summed: self.patterns.len() > 1, ..self }
    }

    fn ask<T>(
        self,
        breakdown: Breakdown,
        read: impl Fn(Vec<Vec<N>>) -> Result<T, Error> + Send + Sync + 'a,
    ) -> Question<'a, T> {
        let subject = self.subject(breakdown);
        let places = subject.places();
        let section = move |(section, numbers): (usize, Vec<BigInt>)| {
            let places = places.get(section).copied().unwrap_or(0);
            numbers.into_iter().map(|units| N::from_units(units, places)).collect()
        };
        Question::new(subject, move |answers| read(answers.into_iter().enumerate().map(&section).collect()))
    }
}
