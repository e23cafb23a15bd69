//! Counts that enumeration cannot reach, and sweeps under limits.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use tc_frontier::{BigInt, Breakdown, Control, Error, Graph, Question, Subject, Sweep, count};
use tc_graph::Generator;
use tc_plan::{Calibration, Merger, Planner, Shard};

fn build(text: &str) -> Graph {
    text.parse::<Generator>().unwrap().build().unwrap()
}

fn sum(subject: Subject, sizes: std::ops::RangeInclusive<usize>) -> String {
    count(&Question::new(subject, sizes).summed(true), &Control::default()).unwrap()[0].to_string()
}

#[test]
fn known_counts() {
    // OEIS A007764, A140517 and A004003.
    assert_eq!(sum(Subject::PathsBetween(&build("grid:9x9"), 0, 80), 2..=81), "3266598486981642");
    assert_eq!(sum(Subject::Cycles(&build("grid:7x7")), 3..=49), "487150371");
    assert_eq!(sum(Subject::Matchings(&build("grid:8x8")), 32..=32), "12988816");
    assert_eq!(sum(Subject::Cycles(&build("c60")), 60..=60), "1090");
}

/// OEIS A007764, A140517 and A003763. Each takes several moduli, and far too many states for a hash table in a test.
#[test]
fn planar_hosts_are_ranked() -> Result<(), Error> {
    let (host, planner) = (build("grid:12x12"), Planner::new(&Control::default()));
    assert_eq!(sum(Subject::PathsBetween(&host, 0, 143), 2..=144), "182413291514248049241470885236");
    assert_eq!(sum(Subject::Cycles(&host), 3..=144), "109331355810135629946698361371");
    assert_eq!(sum(Subject::Cycles(&host), 144..=144), "1076226888605605706");
    let wide = build("grid:40x16");
    let question = Question::new(Subject::PathsBetween(&wide, 0, 639), 2..=640).summed(true);
    assert!(Sweep::new(&question, f64::INFINITY, &planner)?.cost().bytes < 3e8);
    Ok(())
}

/// Row by row, this sweep is priced at an hour. A rival that takes no time ends the search after its first round.
#[test]
fn a_tight_limit_is_swept_by_the_distances_from_the_ends() -> Result<(), Error> {
    let host = build("grid:18x18");
    let question = Question::new(Subject::PathsBetween(&host, 0, 323), 2..=45);
    let cost = Sweep::new(&question, 0.0, &Planner::new(&Control::default()))?.cost();
    assert!(cost.seconds < 30.0, "{cost:?}");
    Ok(())
}

/// Under a tight limit few states occur, but only a search of some effort shows that.
#[test]
fn a_planar_sweep_that_won_for_lack_of_effort_gives_way() -> Result<(), Error> {
    let (host, control) = (build("grid:17x17"), Control::default());
    let question = Question::new(Subject::PathsBetween(&host, 0, 288), 2..=37);
    let mut efforts = (0..60).map(|step| 0.04 * 1.1_f64.powi(step));
    let sweep = efforts
        .find_map(|effort| Sweep::new(&question, f64::INFINITY, &Planner::new(&control).within(effort)).ok());
    let (priced, sweep) = sweep.map(|sweep| (sweep.cost().bytes, sweep)).unwrap();
    let planned = sweep.plan(&Planner::new(&control))?.cost().bytes;
    assert!(planned < priced / 10.0, "{planned} of {priced}");
    Ok(())
}

/// The second is swept along a tree, and has weights of both signs. The third is planar, and takes two moduli.
#[test]
fn a_sweep_that_is_stopped_again_and_again_goes_on_from_its_snapshots() -> Result<(), Error> {
    let (torus, tree, grid) = (build("torus:4x9"), build("ba:150:1:1"), build("grid:8x8"));
    let members = tree.edges().map(|(u, v)| (vec![u, v], BigInt::from(u + v) - 90));
    let family = tc_frontier::Family::from_weighted(members.collect::<Vec<_>>());
    for (subject, most) in
        [(Subject::Paths(&torus), 30), (Subject::Packings(&family), 30), (Subject::Cycles(&grid), 64)]
    {
        let (question, planner) =
            (Question::new(subject, 2..=most), Planner::new(&Control::default().with_grain(1e-6)));
        let plan = || Sweep::new(&question, f64::INFINITY, &planner)?.plan(&planner);
        let (record, mut runs) = (Mutex::new(plan()?.record(Shard::WHOLE)), 0);
        while !record.lock().unwrap().is_complete() {
            let (handle, reports) = (Control::default(), AtomicUsize::new(0));
            let control = handle.clone().with_progress(move |_| {
                if reports.fetch_add(1, Ordering::Relaxed) == 15 {
                    handle.cancel();
                }
            });
            let outcome = plan()?.resume(&record, &control);
            runs += 1;
            assert!(matches!(outcome, Ok(()) | Err(Error::Cancelled)) && runs < 30, "{outcome:?}");
        }
        let mut merger = Merger::default();
        merger.add(record.into_inner().unwrap())?;
        assert!(runs > 2 && merger.finish()? == count(&question, &Control::default())?);
    }
    Ok(())
}

#[test]
fn twins_make_a_clique_thin() {
    let orders: BigInt = (1..60_u32).map(BigInt::from).product();
    assert_eq!(sum(Subject::Cycles(&build("complete:60")), 60..=60), (orders / 2_u32).to_string());
}

#[test]
fn counts_per_edge_add_up_over_many_buckets() -> Result<(), Error> {
    let host = build("grid:8x8");
    let question = Question::new(Subject::Paths(&host), [24]);
    let per_edge = count(&question.clone().breakdown(Breakdown::PerMember), &Control::default())?;
    assert_eq!(per_edge.iter().sum::<BigInt>(), &count(&question, &Control::default())?[0] * 23);
    Ok(())
}

#[test]
fn a_wide_host_is_refused_and_a_tight_limit_is_kept() {
    let cycles = |host: &str, memory| {
        count(&Question::new(Subject::Cycles(&build(host)), [100]), &Control::default().with_memory(memory))
    };
    assert!(matches!(cycles("gnp:700:0.05:1", 1 << 30), Err(Error::Limit { .. })));
    assert!(matches!(cycles("gnp:100:0.2:1", 1 << 30), Err(Error::Width { width: 30.., .. })));

    let host = build("torus:5x5");
    let planner = Planner::new(&Control::default().with_memory(1 << 20));
    let sweep = Sweep::new(&Question::new(Subject::Cycles(&host), 3..=25), f64::INFINITY, &planner).unwrap();
    let plan = sweep.plan(&planner).unwrap();
    let record = Mutex::new(plan.record(Shard::WHOLE));
    let foreseen = Control::default().with_memory(plan.cost().bytes as u64 + 1);
    assert!(matches!(plan.resume(&record, &foreseen), Err(Error::Outgrown { steps: 26, .. })));
    assert_eq!(record.into_inner().unwrap().finished_units(), 0);
}

#[test]
fn progress_rises_and_can_cancel() {
    let (host, handle, seen) = (build("torus:4x9"), Control::default(), Arc::new(Mutex::new(Vec::new())));
    let log = Arc::clone(&seen);
    let control = handle.clone().with_progress(move |done| {
        log.lock().unwrap().push(done);
        if done > 0.5 {
            handle.cancel();
        }
    });
    assert_eq!(count(&Question::new(Subject::Cycles(&host), 3..=36), &control), Err(Error::Cancelled));
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted() && seen.len() > 10 && seen[seen.len() - 1] < 1.0, "{seen:?}");
}

#[test]
fn shards_replay_the_choices_under_other_tuning() -> Result<(), Error> {
    let (host, control) = (build("torus:5x5"), Control::default().with_grain(1e-6).with_shards(8));
    let question = Question::new(Subject::Cycles(&host), 3..=24);
    let plan = |planner: Planner| {
        let plan = Sweep::new(&question, f64::INFINITY, &planner)?.plan(&planner)?;
        planner.seal(plan)
    };
    let (first, mut merger) = (plan(Planner::new(&control))?, Merger::default());
    assert!(first.units() > 1);
    for index in 0..8 {
        let record = first.record(Shard::new(index, 8)?);
        let retuned = Planner::new(&control).calibrated(Calibration::distorted(index as u64));
        let replayed = plan(retuned.replaying(record.outline().choices().unwrap()))?;
        let record = Mutex::new(record);
        replayed.resume(&record, &control)?;
        merger.add(record.into_inner().unwrap())?;
    }
    assert_eq!(merger.finish()?, count(&question, &Control::default())?);
    Ok(())
}
