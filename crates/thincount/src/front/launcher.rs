//! Reads a run's place among its peers from what Slurm or MPI put in its environment.

use std::fs;

use crate::saved::ShardName;

/// The variables for a process's rank and for the number of ranks. `mpirun` comes first, as under Slurm it
/// starts its daemons with `srun`.
const RANKS: [[&str; 2]; 3] = [
    ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
    ["PMI_RANK", "PMI_SIZE"],
    ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
];

/// The shard of this process. The error says why it has none.
pub fn launcher_shard() -> Result<ShardName, String> {
    let variable = |name: &str| std::env::var(name).ok();
    from_launcher(variable, variable("SLURM_TASK_PID").and_then(|task| parent_title(&task)))
}

/// The command line of the parent of the process with this number, if the system says.
fn parent_title(process: &str) -> Option<String> {
    let status = fs::read_to_string(format!("/proc/{}/status", process.parse::<u32>().ok()?)).ok()?;
    let parent = status.lines().find_map(|line| line.strip_prefix("PPid:"))?.trim();
    fs::read_to_string(format!("/proc/{parent}/cmdline")).ok()
}

/// In a job array whose tasks each start several ranks, every rank has its own. `starter` is the title of the process
/// that started this Slurm task, if that can be seen.
fn from_launcher(
    variable: impl Fn(&str) -> Option<String>,
    starter: Option<String>,
) -> Result<ShardName, String> {
    let number = |name: &str| {
        let text = variable(name).ok_or_else(|| format!("{name} is not set"))?;
        text.trim().parse::<usize>().map_err(|_| format!("{name} is {text:?}, which is not a whole number"))
    };
    let rank = |[rank, ranks]: [&str; 2]| match (number(rank)?, number(ranks)?) {
        (index, count) if index < count => Ok((index, count)),
        (index, count) => Err(format!("{rank} is {index}, but {ranks} is only {count}")),
    };
    // `sbatch` hands on the environment of the shell that it was called in, which may be a rank of another job.
    let is_own = |&[_, ranks]: &[&str; 2]| match ranks {
        "SLURM_STEP_NUM_TASKS" => !is_batch_script(&variable, starter.as_deref()),
        "PMI_SIZE" => !is_pmi_of_another_job(&variable),
        _ => true,
    };
    let rank = RANKS
        .into_iter()
        .filter(|[_, ranks]| variable(ranks).is_some())
        .find(is_own)
        .map(rank)
        .transpose()?;
    let task = variable("SLURM_ARRAY_TASK_ID").map(|_| array_task(number)).transpose()?;
    if rank.is_none() && task.is_none() {
        return Err("this is no task of a Slurm job array, and was not started by srun or mpirun".into());
    }
    let [(task, tasks), (rank, ranks)] = [task, rank].map(|place| place.unwrap_or((0, 1)));
    ShardName::new(task.saturating_mul(ranks).saturating_add(rank), tasks.saturating_mul(ranks))
}

/// Whether this is a job's script, and no task of a step that `srun` has started.
fn is_batch_script(variable: impl Fn(&str) -> Option<String>, starter: Option<&str>) -> bool {
    // The title is `slurmstepd: [7.batch]` for the script of job 7, and `slurmstepd: [7.0]` for its first step.
    if let Some(step) = starter.and_then(|title| title.strip_prefix("slurmstepd: [")) {
        return step.contains(".batch") || step.contains(".interactive");
    }
    // A script is task 0, alone on its node. In a step, the layout of the tasks would say the same, and say it twice.
    let [own, job, step] = ["SLURM_GTIDS", "SLURM_TASKS_PER_NODE", "SLURM_STEP_TASKS_PER_NODE"].map(variable);
    let contradicts =
        |step: String| step.split(['(', ',']).next() != Some("1") || job.is_some_and(|job| job != step);
    own.as_deref() == Some("0") && step.is_some_and(contradicts)
}

/// Slurm's PMI names its step as `JOB.STEP`.
fn is_pmi_of_another_job(variable: impl Fn(&str) -> Option<String>) -> bool {
    let [step, job] = ["PMI_JOBID", "SLURM_JOB_ID"].map(variable);
    step.zip(job).is_some_and(|(step, job)| step.split_once('.').is_some_and(|(other, _)| other != job))
}

/// The task's position in its array, and the array's length.
fn array_task(number: impl Fn(&str) -> Result<usize, String>) -> Result<(usize, usize), String> {
    let [id, first, last, count] =
        ["ID", "MIN", "MAX", "COUNT"].map(|name| number(&format!("SLURM_ARRAY_TASK_{name}")));
    let (id, first, last, count) = (id?, first?, last?, count?);
    // Slurm's own figure for the step is 1 for a list, whatever the list.
    let step = last.saturating_sub(first).checked_div(count.saturating_sub(1)).unwrap_or(1).max(1);
    let is_regular = count > 0 && first.checked_add((count - 1).saturating_mul(step)) == Some(last);
    match id.checked_sub(first).filter(|offset| is_regular && offset % step == 0 && id <= last) {
        Some(offset) => Ok((offset / step, count)),
        None => Err(format!("the job array's {count} tasks from {first} to {last} are not evenly spaced")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn share(environment: &str) -> String {
        let environment = environment.replace("ARRAY_", "SLURM_ARRAY_TASK_");
        let variable = |name: &str| {
            let mut pairs = environment.split(' ').filter_map(|pair| pair.split_once('='));
            pairs.find(|pair| pair.0 == name).map(|pair| pair.1.into())
        };
        let starter = variable("STARTER").map(|step| format!("slurmstepd: [{step}]"));
        from_launcher(variable, starter).map_or_else(|complaint| complaint, String::from)
    }

    #[test]
    fn each_launcher_gives_a_share() {
        let array = "ARRAY_ID=7 ARRAY_MIN=1 ARRAY_MAX=16 ARRAY_COUNT=16";
        for (environment, expected) in [
            ("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=3 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1", "2/3"),
            ("PMI_RANK=0 PMI_SIZE=4", "0/4"),
            ("SLURM_PROCID=5 SLURM_STEP_NUM_TASKS=8", "5/8"),
            (&format!("{array} SLURM_PROCID=0 SLURM_NTASKS=4"), "6/16"),
            (&format!("{array} SLURM_PROCID=3 SLURM_STEP_NUM_TASKS=4"), "27/64"),
            ("ARRAY_ID=30 ARRAY_MIN=10 ARRAY_MAX=40 ARRAY_COUNT=4", "2/4"),
            ("ARRAY_ID=9 ARRAY_MIN=9 ARRAY_MAX=9 ARRAY_COUNT=1", "0/1"),
        ] {
            assert_eq!(share(environment), expected, "{environment}");
        }
    }

    #[test]
    fn ranks_that_sbatch_has_handed_on_are_not_its_own() {
        let task = "ARRAY_ID=1 ARRAY_MIN=0 ARRAY_MAX=3 ARRAY_COUNT=4 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4";
        for (environment, expected) in [
            ("STARTER=7.batch", "1/4"),
            ("STARTER=7.0", "4/16"),
            ("SLURM_GTIDS=0 SLURM_TASKS_PER_NODE=1 SLURM_STEP_TASKS_PER_NODE=4", "1/4"),
            ("SLURM_GTIDS=0 SLURM_TASKS_PER_NODE=4 SLURM_STEP_TASKS_PER_NODE=4", "1/4"),
            ("SLURM_GTIDS=0 SLURM_TASKS_PER_NODE=1 SLURM_STEP_TASKS_PER_NODE=1(x4)", "1/4"),
            ("SLURM_GTIDS=0 SLURM_TASKS_PER_NODE=1(x4) SLURM_STEP_TASKS_PER_NODE=1(x4)", "4/16"),
            ("SLURM_GTIDS=0,1,2,3 SLURM_TASKS_PER_NODE=4 SLURM_STEP_TASKS_PER_NODE=4", "4/16"),
            ("STARTER=7.batch SLURM_JOB_ID=7 PMI_JOBID=6.0 PMI_RANK=0 PMI_SIZE=4", "1/4"),
            ("STARTER=7.0 SLURM_JOB_ID=7 PMI_JOBID=7.0 PMI_RANK=0 PMI_SIZE=4", "4/16"),
        ] {
            assert_eq!(share(&format!("{task} {environment}")), expected, "{environment}");
        }
    }

    #[test]
    fn a_place_that_is_not_clear_is_refused() {
        for (environment, expected) in [
            ("SLURM_PROCID=0 SLURM_NTASKS=4", "not started by srun"),
            ("PMI_RANK=4 PMI_SIZE=4", "PMI_SIZE is only 4"),
            ("PMI_RANK=x PMI_SIZE=4", "not a whole number"),
            ("ARRAY_ID=3", "SLURM_ARRAY_TASK_MIN is not set"),
            ("ARRAY_ID=4 ARRAY_MIN=1 ARRAY_MAX=9 ARRAY_COUNT=3", "not evenly spaced"),
            ("ARRAY_ID=1 ARRAY_MIN=1 ARRAY_MAX=8 ARRAY_COUNT=3", "not evenly spaced"),
            ("ARRAY_ID=0 ARRAY_MIN=0 ARRAY_MAX=0 ARRAY_COUNT=0", "not evenly spaced"),
        ] {
            assert!(share(environment).contains(expected), "{environment}: {}", share(environment));
        }
    }
}
