//! The method `frontier` against enumeration, and on patterns that are too long for any other.

use itertools::Itertools;
use proptest::prelude::*;
use tc_plan::Planner;
use tc_plan::batch::Schedule;
use tc_subgraph::planning::Patterns;
use tc_subgraph::*;

use crate::enumeration::{build, enumerate, graphs};

fn by_frontier() -> Options {
    Options::default().method(Method::Frontier)
}

/// The sum over the patterns, from a batch that knows that nothing else is wanted.
fn summed(patterns: &[Graph], host: &Graph, breakdown: Breakdown, options: &Options) -> Vec<BigUint> {
    let batch = Patterns::new(patterns, host, breakdown, options).unwrap().summed(true);
    let mut sum = vec![BigUint::ZERO; batch.lengths()[0]];
    let add = |_, numbers: Vec<BigInt>| {
        sum.iter_mut().zip(numbers).for_each(|(sum, number)| *sum += BigUint::try_from(number).unwrap());
    };
    Schedule::new(&batch, Planner::new(&options.control))
        .run(batch.lengths(), &options.control, add)
        .unwrap();
    sum
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, failure_persistence: None, ..Default::default() })]

    #[test]
    fn ranges_and_their_sums_are_as_listed(
        host in any::<bool>().prop_flat_map(|directed| graphs(4..=7, 3, directed)),
        (name, sizes) in prop::sample::select(vec![("path", 1..=7), ("path", 3..=5), ("cycle", 3..=7), ("matching", 1..=3)]),
        (from, to) in (prop::option::of(0..4_u32), prop::option::of(0..4_u32)),
        breakdown in prop::sample::select(vec![Breakdown::Total, Breakdown::PerVertex, Breakdown::PerEdge]),
        embeddings: bool,
    ) {
        let mut options = by_frontier().embeddings(embeddings);
        options.from = from.filter(|_| name == "path");
        options.to = options.from.and(to);
        let patterns = sizes.map(|size| build(&format!("{name}:{size}"), host.is_directed())).collect_vec();
        let expected = patterns.iter().map(|pattern| enumerate(pattern, &host, breakdown, &options)).collect_vec();
        let mut found = Vec::new();
        count_each(&patterns, &host, breakdown, &options, |_, counts| found.push(counts)).unwrap();
        prop_assert_eq!(&found, &expected);
        let sum = (0..expected[0].len()).map(|cell| expected.iter().map(|counts| &counts[cell]).sum()).collect_vec();
        prop_assert_eq!(summed(&patterns, &host, breakdown, &options), sum as Vec<BigUint>);
    }
}

#[test]
fn long_patterns_go_to_the_sweep_alone() {
    let count =
        |pattern, host, options: &Options| count_with(&build(pattern, false), &build(host, false), options);
    let auto = Options::default();
    assert_eq!(count("path:150", "cycle:200", &auto), Ok(200_u32.into()));
    assert_eq!(count("cycle:200", "grid:2x101", &auto.clone().embeddings(true)), Ok(800_u32.into()));
    assert_eq!(count("matching:70", "path:141", &auto), Ok(71_u32.into()));
    assert_eq!(count("cycle:201", "grid:30x30", &auto), Ok(0_u32.into()));
    assert!(count("path:150", "cycle:200", &auto.clone().method(Method::Search)).unwrap_err().is_limit());
    assert!(count("star:150", "star:200", &auto).unwrap_err().is_limit());
    assert!(matches!(count("cycle:150", "cycle:200", &auto.clone().from(0)), Err(Error::Question(_))));
    assert!(
        plan_each(&[build("path:150", false)], &build("cycle:200", false), Breakdown::Total, &auto).is_err()
    );
}

#[test]
fn other_questions_are_refused() {
    let (path, host) = (build("path:4", false), build("petersen", false));
    for result in [
        counts(&build("star:3", false), &host, Breakdown::Total, &by_frontier()),
        counts(&path, &host, Breakdown::PerOrbit, &by_frontier()),
        counts(&path, &host, Breakdown::Total, &by_frontier().induced(true)),
    ] {
        assert!(matches!(result, Err(Error::Run(RunError::Unsupported { .. }))), "{result:?}");
    }
}

/// Backtracking is many times dearer in these hosts, so the search joins halves, and cuts them into pieces.
#[test]
fn halves_between_two_ends_agree_with_the_sweep() -> Result<(), Error> {
    for (pattern, host, directed) in [("path:15", "grid:3x3x3", false), ("path:11", "complete:12", true)] {
        let (patterns, host) = ([build(pattern, directed)], build(host, directed));
        let by = |method| Options::default().from(0).to(8).method(method);
        for breakdown in [Breakdown::Total, Breakdown::PerEdge] {
            let found =
                crate::batches::resumed_under_other_tuning(&patterns, &host, breakdown, &by(Method::Search))?;
            let other = if directed { Method::Subsets } else { Method::Frontier };
            assert_eq!(found, counts(&patterns[0], &host, breakdown, &by(other))?);
        }
    }
    Ok(())
}
