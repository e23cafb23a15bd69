//! The answer from a folder of shares, or all that is wrong with them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use tc_plan::{Merger, Tally};

use super::Subject;
use crate::Error;
use crate::error::Result;
use crate::saved::{Schema, ShardName, WorkFile, folder};

/// The most faults, and the most missing shares, that are listed.
const LISTED: usize = 20;

/// What a folder of shares adds up to.
#[derive(Debug)]
pub struct Merged {
    /// What the numbers stand for.
    pub schema: Arc<Schema>,
    /// Each section's numbers.
    pub answers: Vec<Tally>,
    /// How many shares there were.
    pub shares: usize,
    /// The digest of their input.
    input: String,
}

impl Merged {
    /// As [`Self::read`], if the shares are of this subject.
    pub fn of(subject: &Subject, folder: &Path) -> Result<Self> {
        let merged = Self::read(folder)?;
        // The names are no part of the question, so the shares of a command line serve as well.
        if merged.input != subject.digest(&merged.schema.names) {
            return Err(Error::invalid(format!(
                "{} holds the shares of another input, question or method",
                folder.display()
            )));
        }
        Ok(merged)
    }

    /// Adds up the shares, one at a time.
    pub fn read(folder: &Path) -> Result<Self> {
        let (mut faults, mut found, mut sum) = (Vec::new(), Vec::new(), None::<RunningTotal>);
        for path in folder::shares(folder)? {
            match WorkFile::read(&path) {
                Ok(Some(file)) => {
                    found.push(Found::new(path, &file));
                    // Nothing comes of the sum unless all that were found turn out to belong together.
                    match &mut sum {
                        Some(sum) => sum.add(&file),
                        None => sum = Some(RunningTotal::new(file)),
                    }
                }
                Ok(None) => faults.push(format!("{} is damaged: it is empty", path.display())),
                Err(error) => faults.push(error.to_string()),
            }
        }
        faults.extend(misfits(&found));
        match sum {
            Some(RunningTotal { first, mergers }) if faults.is_empty() => {
                let answers = first.by_section(mergers?.into_iter().map(Merger::finish).try_collect()?)?;
                Ok(Self { schema: first.schema, answers, shares: found.len(), input: first.input })
            }
            None if faults.is_empty() => Err(Error::invalid(format!("{} holds no share", folder.display()))),
            _ => Err(Error::invalid(format!("the shares cannot be merged: {}", shortened(faults, "; ")))),
        }
    }
}

/// What a file says of itself.
struct Found {
    path: PathBuf,
    share: ShardName,
    input: String,
    plan_memory: Option<u64>,
    plans: Vec<(String, Vec<usize>)>,
    is_finished: bool,
}

impl Found {
    fn new(path: PathBuf, file: &WorkFile) -> Self {
        let (input, plans) = (
            file.input.clone(),
            file.plans.iter().map(|entry| (entry.plan.clone(), entry.sections.clone())).collect(),
        );
        Self {
            path,
            share: file.share,
            input,
            plan_memory: file.plans.first().map(|entry| entry.memory),
            plans,
            is_finished: file.finished,
        }
    }

    /// How it differs from a share of the run that `usual` belongs to.
    fn difference(&self, usual: &Self) -> Option<String> {
        let (count, usual_count) = (self.share.shard().count(), usual.share.shard().count());
        let is_cut_short = !self.is_finished || !usual.is_finished;
        if self.input != usual.input {
            Some("it is of another input, question or method".into())
        } else if count != usual_count {
            Some(format!("it is one of {count} shares, not of {usual_count}"))
        } else if let Some((own, usual)) =
            self.plan_memory.zip(usual.plan_memory).filter(|(own, usual)| own != usual)
        {
            Some(format!("it has `plan_memory` {own}, not {usual}"))
        } else if self.plans.iter().zip(&usual.plans).any(|(own, usual)| own != usual)
            || self.plans.len() != usual.plans.len() && !is_cut_short
        {
            Some("it has another plan, from another build of thincount".into())
        } else {
            None
        }
    }
}

/// The shares that are foreign, unfinished, repeated or missing. The run that most files are of is the one meant.
fn misfits(found: &[Found]) -> Vec<String> {
    let run = |file: &'_ Found| (file.input.clone(), file.share.shard().count());
    let (runs, plans) = (found.iter().counts_by(run), found.iter().counts_by(|file| &file.plans));
    let support = |file: &&Found| (runs[&run(file)], file.is_finished, plans[&file.plans]);
    let Some(usual) = found.iter().rev().max_by_key(support) else { return Vec::new() };
    let (mut faults, mut seen) = (Vec::new(), BTreeMap::new());
    for file in found {
        let (path, share) = (file.path.display(), file.share);
        if let Some(difference) = file.difference(usual) {
            faults.push(format!("{path} is foreign beside {}: {difference}", usual.path.display()));
        } else if let Some(other) = seen.insert(share.shard().index(), &file.path) {
            faults.push(format!("share {share} is repeated, in {} and {path}", other.display()));
        } else if !file.is_finished {
            faults.push(format!("share {share} is unfinished, in {path} (run it again to resume it)"));
        }
    }
    let count = usual.share.shard().count();
    let name = |index: usize| {
        if index == 0 { format!("0/{count} (or {count}/{count})") } else { format!("{index}/{count}") }
    };
    match (0..count).filter(|index| !seen.contains_key(index)).map(name).collect_vec() {
        missing if missing.is_empty() => {}
        missing if missing.len() == 1 => faults.push(format!("share {} is missing", missing[0])),
        missing => faults.push(format!("shares {} are missing", shortened(missing, ", "))),
    }
    faults
}

fn shortened(items: Vec<String>, separator: &str) -> String {
    let rest = (items.len() > LISTED).then(|| format!("and {} more", items.len() - LISTED));
    items.into_iter().take(LISTED).chain(rest).join(separator)
}

/// The shares that have been read, added up plan by plan.
struct RunningTotal {
    first: WorkFile,
    mergers: Result<Vec<Merger>>,
}

impl RunningTotal {
    fn new(first: WorkFile) -> Self {
        let mut mergers = vec![Merger::default(); first.plans.len()];
        Self { mergers: add(&mut mergers, &first).map(|()| mergers), first }
    }

    fn add(&mut self, file: &WorkFile) {
        if let Ok(Err(error)) = self.mergers.as_mut().map(|mergers| add(mergers, file)) {
            self.mergers = Err(error);
        }
    }
}

fn add(mergers: &mut [Merger], file: &WorkFile) -> Result<()> {
    Ok(mergers
        .iter_mut()
        .zip(&file.plans)
        .try_for_each(|(merger, entry)| merger.add(entry.record().clone()))?)
}
