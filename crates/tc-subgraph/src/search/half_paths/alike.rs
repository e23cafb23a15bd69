//! Counts the partners of halves that run to opposite ends.
//!
//! Such halves soon part, so most of a half's vertices lie on no half of the other side. Halves that differ only in
//! those have the same partners, and are paired once for all.

use tc_plan::{Control, Error};

use super::disjoint::{Asker, Disjoint, Group};
use super::paths::Paths;

/// Adds up, for each of the `own` halves, those of the `other` side that it misses. `partners` must be all zero.
pub(super) fn count_partners(
    [own, other]: [&Paths; 2],
    partners: &mut [u64],
    disjoint: &mut Disjoint,
    control: &Control,
) -> Result<(), Error> {
    let (own_runs, other_runs) = (runs(own, other, disjoint), runs(other, own, disjoint));
    let firsts = [&own_runs, &other_runs].map(|runs| runs.iter().map(|run| run.first).collect::<Vec<_>>());
    let mut weights = vec![0; other.len()];
    other_runs.iter().for_each(|run| weights[run.first as usize] = run.len);
    let [own, other] =
        [(own, &firsts[0]), (other, &firsts[1])].map(|(paths, members)| Group { paths, members, ignored: 0 });
    disjoint.count_weighted(&mut [Asker { group: own, partners }], (other, &weights), control)?;
    for Run { first, len } in own_runs {
        let run = &mut partners[first as usize..][..len as usize];
        run.fill(run[0]);
    }
    Ok(())
}

/// Consecutive halves that the other side cannot tell apart.
struct Run {
    first: u32,
    len: u32,
}

fn runs(own: &Paths, other: &Paths, disjoint: &mut Disjoint) -> Vec<Run> {
    disjoint.with_marks(&other.vertices, |marks| {
        let is_alike = |(&u, &v): (&u32, &u32)| u == v || marks[u as usize] | marks[v as usize] == 0;
        let mut runs: Vec<Run> = Vec::new();
        for index in 0..own.len() as u32 {
            match runs.last_mut() {
                Some(run) if own.path(run.first).iter().zip(own.path(index)).all(is_alike) => run.len += 1,
                _ => runs.push(Run { first: index, len: 1 }),
            }
        }
        runs
    })
}
