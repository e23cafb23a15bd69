//! Which method is chosen, and which patterns share a plan of release 0.1. Hardly anything here is counted.

use itertools::Itertools;
use tc_subgraph::*;

use crate::build;

fn with_memory(bytes: f64) -> Options {
    Options::default().control(Control::default().with_memory(bytes as u64))
}

fn price(pattern: &str, host: &str, options: &Options) -> (Method, Cost) {
    explain(&build(pattern), &build(host), Breakdown::Total, options).unwrap()
}

/// Whether each plan has any work.
fn plans(patterns: &str, host: &str, options: &Options) -> Result<Vec<bool>, Error> {
    let plans =
        plan_each(&patterns.split(' ').map(build).collect_vec(), &build(host), Breakdown::Total, options)?;
    Ok(plans.iter().map(|plan| plan.units() > 0).collect())
}

#[test]
fn auto_takes_the_quickest_method_that_it_has_time_to_plan() {
    for (pattern, host, expected) in [
        ("cycle:7", "gnp:60:0.5:1", Method::Basis),
        ("cycle:18", "grid:12x12", Method::Search),
        // The basis would run sooner, but not be planned as soon as the search is over.
        ("path:8", "gnp:12:0.4:1", Method::Search),
        // The basis has too many graphs.
        ("path:21", "gnp:22:0.5:1", Method::Subsets),
        ("cycle:50", "grid:8x8", Method::Frontier),
    ] {
        let chosen = price(pattern, host, &Options::default());
        assert_eq!(chosen, price(pattern, host, &Options::default().method(expected)), "{pattern} in {host}");
    }
}

#[test]
fn auto_yields_to_the_memory_limit() {
    let (pattern, host) = ("complete:4", "gnp:300:0.5:1");
    let (method, cost) = price(pattern, host, &Options::default());
    assert_eq!(method, Method::Basis);
    let (leaner, its) = price(pattern, host, &with_memory(cost.bytes / 2.0));
    assert!(leaner != Method::Basis && its.bytes <= cost.bytes / 2.0, "{leaner}: {its:?}");
    let refusal = plans(pattern, host, &with_memory(cost.bytes / 2.0).method(Method::Basis)).unwrap_err();
    assert!(refusal.is_limit());
}

#[test]
fn a_pattern_that_plainly_has_no_copy_takes_no_work() -> Result<(), Error> {
    let options = Options::default();
    assert_eq!(plans("path:0 cycle:5 path:10 path:9", "grid:3x3", &options)?, [false, false, false, true]);
    assert_eq!(plans("path:3", "grid:3x3", &options.clone().from(4).to(4))?, [false]);
    assert_eq!(plans("path:3", "grid:3x3", &options.from(4).to(0))?, [true]);
    Ok(())
}

#[test]
fn patterns_with_no_work_keep_their_places_in_the_answer() -> Result<(), Error> {
    let (patterns, host) =
        (["path:0", "cycle:4", "cycle:5", "cycle:6", "path:7"].map(build), build("bipartite:3x3"));
    let totals = [1, 9, 0, 6, 0].map(|total| vec![total]);
    let per_vertex = [0, 6, 0, 6, 0].map(|each| vec![each; 6]);
    for (breakdown, expected) in [(Breakdown::Total, totals), (Breakdown::PerVertex, per_vertex)] {
        let (options, mut found) = (Options::default().method(Method::Basis), Vec::new());
        count_each(&patterns, &host, breakdown, &options, |_, counts| found.push(counts))?;
        assert_eq!(found, expected.map(|counts| counts.into_iter().map(u8::into).collect_vec()));
    }
    Ok(())
}

#[test]
fn neighbours_that_go_the_same_way_share_a_plan() -> Result<(), Error> {
    let [auto, basis, search] =
        [Method::Auto, Method::Basis, Method::Search].map(|way| Options::default().method(way));
    for (patterns, host, options, expected) in [
        ("cycle:6 cycle:7", "gnp:60:0.5:1", &basis, 1),
        // One that is far cheaper does not wait.
        ("path:2 cycle:9", "gnp:200:0.5:1", &basis, 2),
        ("cycle:4 cycle:14", "grid:9x9", &search, 2),
        // Odd cycles between even ones part nothing, and those outside are not waited for.
        ("cycle:5 cycle:6 cycle:7 cycle:8 cycle:9", "bipartite:20x20", &basis, 3),
        ("cycle:12 cycle:13 cycle:14", "grid:9x9", &search, 1),
        ("cycle:6 path:0 cycle:8", "bipartite:20x20", &basis, 3),
        // Searches share only halves of one kind.
        ("path:8 path:9", "grid:9x9", &search, 1),
        ("cycle:10 path:9 path:10", "grid:9x9", &search, 2),
        ("star:3 path:4 path:5", "grid:9x9", &search, 2),
        ("path:5 path:6 matching:2", "grid:9x9", &search, 2),
        // Alone, the first would be searched. It joins the basis of a later one, unless it is far cheaper.
        ("cycle:6 cycle:7 cycle:8", "ba:3000:3:1", &auto, 1),
        ("cycle:4 cycle:11", "ba:3000:3:1", &auto, 2),
    ] {
        assert_eq!(plans(patterns, host, options)?.len(), expected, "{patterns} in {host}");
    }
    Ok(())
}

#[test]
fn a_pattern_with_no_copy_hides_no_basis_from_the_one_before_it() -> Result<(), Error> {
    // Only the edges between an even and an odd vertex are kept.
    let edges = build("ba:3000:5:1").edges().filter(|(u, v)| (u + v) % 2 == 1).collect_vec();
    let (host, patterns) = (Graph::from_edges(3000, edges)?, ["cycle:6", "cycle:7", "cycle:10"].map(build));
    let alone = plan_each(&patterns[..1], &host, Breakdown::Total, &Options::default())?;
    let searched =
        plan_each(&patterns[..1], &host, Breakdown::Total, &Options::default().method(Method::Search))?;
    assert_eq!(alone[0].cost(), searched[0].cost());
    assert_eq!(plan_each(&patterns, &host, Breakdown::Total, &Options::default())?.len(), 1);
    Ok(())
}

#[test]
fn patterns_that_fit_only_apart_stay_apart() -> Result<(), Error> {
    let (patterns, host) = (["path:4", "path:4"].map(build), build("gnp:20000:0.0002:1"));
    for method in [Method::Basis, Method::Search] {
        let alone = explain(&patterns[0], &host, Breakdown::PerVertex, &Options::default().method(method))?.1;
        for (room, expected) in [(1.05, 2), (3.0, 1)] {
            let options = with_memory(room * alone.bytes).method(method);
            assert_eq!(
                plan_each(&patterns, &host, Breakdown::PerVertex, &options)?.len(),
                expected,
                "{method}"
            );
        }
    }
    Ok(())
}
