//! The crate's entry points.

use num_bigint::BigUint;
use tc_plan::batch::{Schedule, compare};
use tc_plan::{Cost, Plan, Planner};

use crate::planning::Patterns;
use crate::query::{Query, TOO_LONG};
use crate::{Breakdown, Error, Graph, Method, Options, version_1};
use tc_graph::pattern::{Pattern, members};

/// The most vertices that a pattern can have, unless it is a path, a cycle or a matching and
/// [`Method::Frontier`] counts it.
pub const MAX_PATTERN_VERTICES: usize = Pattern::MAX_VERTICES;

/// The number of subgraphs of `host` that are isomorphic to `pattern`, induced or not.
///
/// The method is chosen by estimated cost; see [`Method`]. If the pattern has labels, its vertices and edges match only
/// those that have them too, and the copies are its embeddings over the automorphisms that keep them.
///
/// # Errors
/// [`Error::Question`] if one graph is directed and the other is not. A limit error if the pattern has over
/// [`MAX_PATTERN_VERTICES`] vertices, or no method fits in the default memory limit.
///
/// ```
/// use tc_subgraph::{Generator, count};
///
/// let pentagon = "cycle:5".parse::<Generator>()?.build()?;
/// let petersen = "petersen".parse::<Generator>()?.build()?;
/// assert_eq!(count(&pentagon, &petersen)?, 12_u32.into());
/// # Ok::<(), tc_subgraph::Error>(())
/// ```
pub fn count(pattern: &Graph, host: &Graph) -> Result<BigUint, Error> {
    count_with(pattern, host, &Options::default())
}

/// [`count`], with other questions, a choice of method, and limits.
///
/// # Errors
/// As there; [`Error::Question`] for options that have no meaning here; and [`Error::Run`] if the method
/// refuses or the run is cancelled.
pub fn count_with(pattern: &Graph, host: &Graph, options: &Options) -> Result<BigUint, Error> {
    Ok(counts(pattern, host, Breakdown::Total, options)?.into_iter().sum())
}

/// [`count_with`], split up by vertex, edge or role.
///
/// # Errors
/// As there.
///
/// ```
/// use tc_subgraph::{BigUint, Breakdown, Generator, Options, counts};
///
/// let (wedge, path) = ("path:3".parse::<Generator>()?.build()?, "path:4".parse::<Generator>()?.build()?);
/// let per_vertex = counts(&wedge, &path, Breakdown::PerVertex, &Options::default())?;
/// assert_eq!(per_vertex, [1_u32, 2, 2, 1].map(BigUint::from));
/// # Ok::<(), tc_subgraph::Error>(())
/// ```
pub fn counts(
    pattern: &Graph,
    host: &Graph,
    breakdown: Breakdown,
    options: &Options,
) -> Result<Vec<BigUint>, Error> {
    let mut answer = Vec::new();
    count_each(std::slice::from_ref(pattern), host, breakdown, options, |_, counts| answer = counts)?;
    Ok(answer)
}

/// [`counts`] for several patterns, which share their work where they can.
///
/// `report` gets each pattern's position and answer, in order, as soon as that is known. A pattern
/// that is plainly over a limit is refused before the first is counted.
///
/// # Errors
/// As [`count_with`].
///
/// ```
/// use tc_subgraph::{Breakdown, Generator, Options, count_each};
///
/// let build = |text: &str| text.parse::<Generator>()?.build();
/// let cycles = [build("cycle:5")?, build("cycle:6")?, build("cycle:7")?];
/// let mut lines = Vec::new();
/// count_each(&cycles, &build("petersen")?, Breakdown::Total, &Options::default(), |i, counts| {
///     lines.push(format!("{}: {}", i + 5, counts[0]));
/// })?;
/// assert_eq!(lines, ["5: 12", "6: 10", "7: 0"]);
/// # Ok::<(), tc_subgraph::Error>(())
/// ```
pub fn count_each(
    patterns: &[Graph],
    host: &Graph,
    breakdown: Breakdown,
    options: &Options,
    mut report: impl FnMut(usize, Vec<BigUint>),
) -> Result<(), Error> {
    if options.weighted {
        return Err(Error::Question(
            "weighted counts have signs; ask for them with the crate `thincount`".into(),
        ));
    }
    let batch = Patterns::new(patterns, host, breakdown, options)?;
    let mut schedule = Schedule::new(&batch, Planner::new(&options.control));
    schedule.check()?;
    Ok(schedule.run(batch.lengths(), &options.control, |position, numbers| {
        report(position, numbers.into_iter().map(|number| number.into_parts().1).collect());
    })?)
}

/// Plans for [`count_each`], to be run in shards or resumed. One plan may serve several patterns. The
/// plans' answers, one after another, are the patterns' [`counts`], one after another.
///
/// They are the plans of release 0.1, so that its records still fit them. The crate `thincount` has checkpoints and
/// shards with today's methods and planning.
///
/// # Errors
/// As [`count_with`], except that nothing has run yet.
pub fn plan_each(
    patterns: &[Graph],
    host: &Graph,
    breakdown: Breakdown,
    options: &Options,
) -> Result<Vec<Plan<'static>>, Error> {
    let batch = Patterns::new(patterns, host, breakdown, options)?;
    let plans = version_1::plans(&batch, &Planner::version_1(&options.control))?;
    Ok(plans.into_iter().map(|(_, plan)| plan).collect())
}

/// The method that `options` come to, and its estimated cost, without counting.
///
/// # Errors
/// As [`plan_each`], except that a cost over the memory limit is reported and not refused.
pub fn explain(
    pattern: &Graph,
    host: &Graph,
    breakdown: Breakdown,
    options: &Options,
) -> Result<(Method, Cost), Error> {
    let batch = Patterns::new(std::slice::from_ref(pattern), host, breakdown, options)?;
    let comparison = compare(&batch, &Planner::new(&options.control), false)?.swap_remove(0)?;
    let (method, cost) = comparison.prices[comparison.choice].clone();
    Ok((method.parse()?, cost?))
}

/// The roles that [`Breakdown::PerOrbit`] counts apart: the classes of the pattern's vertices under its
/// automorphisms, by their smallest vertices. Fixing a path's start gives each vertex a role of its own.
///
/// # Errors
/// As [`count_with`], for the pattern alone.
///
/// ```
/// let path = "path:5".parse::<tc_subgraph::Generator>()?.build()?;
/// assert_eq!(tc_subgraph::orbits(&path, &Default::default())?, [vec![0, 4], vec![1, 3], vec![2]]);
/// # Ok::<(), tc_subgraph::Error>(())
/// ```
pub fn orbits(pattern: &Graph, options: &Options) -> Result<Vec<Vec<u32>>, Error> {
    let query = Query::new(pattern, options)?;
    let orbits = if query.is_long { return Err(TOO_LONG.into()) } else { query.symmetry.orbits };
    Ok(orbits.into_iter().map(|orbit| members(orbit).map(|vertex| vertex as u32).collect()).collect())
}
