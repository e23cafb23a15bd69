//! The work file: one line with the format's version and a checksum, and then one line of JSON.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use tc_plan::batch::Collator;
use tc_plan::{Merger, Record, Tally};

use super::atomic::starts_with;
use super::{Digest, Schema, ShardName};
use crate::Error;
use crate::error::Result;

const MAGIC: &str = "thincount-work";

/// A file keeps the version that it was started in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Version {
    /// Plans are known by their estimates, and answer consecutive sections.
    One = 1,
    /// Plans are known by their choices, and name their sections.
    #[default]
    Two = 2,
}

/// What one shard of one count has done.
#[derive(Serialize, Deserialize)]
pub(crate) struct WorkFile {
    /// It stands in the first line.
    #[serde(skip)]
    pub(crate) version: Version,
    /// The release that started it, for people to read.
    pub(super) program: String,
    /// The [`Digest`] of the input and the question.
    pub(crate) input: String,
    pub(crate) share: ShardName,
    /// Whether all plans are here, and complete.
    pub(crate) finished: bool,
    #[serde(rename = "sheet")]
    pub(crate) schema: Arc<Schema>,
    /// The plans that have been made, in order.
    pub(crate) plans: Vec<Entry>,
}

/// A plan and its work. Clones share the record.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Entry {
    /// The sections that it answers. Version 1 does not say.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) sections: Vec<usize>,
    /// The hash of the record's outline.
    pub(crate) plan: String,
    /// The bytes that the plan was made for.
    pub(crate) memory: u64,
    pub(crate) record: Arc<Mutex<Record>>,
}

impl Entry {
    pub(super) fn new(record: Record, sections: &[usize], memory: u64) -> Self {
        let plan = Digest::of(&json(record.outline()));
        Self { sections: sections.into(), plan, memory, record: Arc::new(record.into()) }
    }

    pub(crate) fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn has_work(&self) -> bool {
        self.record().progress() != [0; 2]
    }

    pub(crate) fn answer(&self) -> Result<Tally> {
        answer(&self.record)
    }

    /// Whether they are of one plan.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        (&self.plan, &self.sections) == (&other.plan, &other.sections)
    }
}

/// The answer from the record of a whole plan.
pub(crate) fn answer(record: &Mutex<Record>) -> Result<Tally> {
    let mut merger = Merger::default();
    merger.add(record.lock().unwrap_or_else(PoisonError::into_inner).clone())?;
    Ok(merger.finish()?)
}

impl WorkFile {
    pub(crate) fn new(input: String, share: ShardName, schema: Arc<Schema>) -> Self {
        let (version, program) =
            (Version::default(), concat!("thincount ", env!("CARGO_PKG_VERSION")).into());
        Self { version, program, input, share, finished: false, schema, plans: Vec::new() }
    }

    /// Whether a file in a folder of shares is meant as one: by its name, or else by how it starts.
    pub(crate) fn is_at(path: &Path) -> bool {
        let is_named = path.extension().is_some_and(|extension| extension == ShardName::EXTENSION);
        is_named || path.is_file() && starts_with(path, MAGIC).unwrap_or(false)
    }

    /// The file at `path`, unless there is none or it is empty.
    pub(crate) fn read(path: &Path) -> Result<Option<Self>> {
        let fault = |fault: String| Error::invalid(format!("{} {fault}", path.display()));
        let unreadable = |error: io::Error| Error::io(format!("{} cannot be read: {error}", path.display()));
        match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(unreadable(error)),
            Ok(kind) if !kind.is_file() => Err(fault("is not a regular file".into())),
            Ok(kind) if kind.len() == 0 => Ok(None),
            Ok(_) if !starts_with(path, MAGIC).map_err(unreadable)? => {
                Err(fault("is damaged, or is no checkpoint or share of thincount".into()))
            }
            Ok(_) => Self::decode(&fs::read(path).map_err(unreadable)?).map(Some).map_err(fault),
        }
    }

    /// The file's first line, which tells these contents from any other, and the rest.
    pub(super) fn encode(&self) -> (String, Vec<u8>) {
        let mut body = json(self);
        body.push(b'\n');
        (format!("{MAGIC} {} {}\n", self.version as u32, Digest::of(&body)), body)
    }

    /// The error completes a sentence about the file.
    fn decode(bytes: &[u8]) -> Result<Self, String> {
        let damaged = |fault: &str| format!("is damaged: {fault}");
        let end = bytes.iter().position(|&byte| byte == b'\n').ok_or_else(|| damaged("it is cut short"))?;
        let (heading, body) = (String::from_utf8_lossy(&bytes[..end]), &bytes[end + 1..]);
        let mut words = heading.strip_prefix(MAGIC).unwrap_or_default().split_ascii_whitespace();
        let version = match words.next().and_then(|version| version.parse::<u32>().ok()) {
            Some(1) => Version::One,
            Some(2) => Version::Two,
            Some(later @ 3..) => {
                return Err(format!(
                    "has format version {later}, and this release reads only versions 1 and 2"
                ));
            }
            _ => return Err(damaged("it has no format version")),
        };
        if !words.eq([Digest::of(body)]) {
            return Err(damaged("its checksum does not match"));
        }
        let file =
            Self { version, ..serde_json::from_slice(body).map_err(|error| damaged(&error.to_string()))? };
        let is_sound = |entry: &Entry| {
            let record = entry.record();
            let has_choices = record.outline().choices().is_some();
            let is_of_version = [has_choices, !entry.sections.is_empty()] == [version == Version::Two; 2];
            is_of_version && record.shard() == file.share.shard() && (record.is_complete() || !file.finished)
        };
        if file.plans.iter().all(is_sound) { Ok(file) } else { Err(damaged("its plans contradict it")) }
    }

    pub(crate) fn has_work(&self) -> bool {
        self.finished || self.plans.iter().any(Entry::has_work)
    }

    /// Changes whenever there is more to save.
    pub(super) fn progress(&self) -> Progress {
        let plans = self.plans.iter().map(|entry| entry.record().progress());
        (self.finished, plans.collect())
    }

    /// Takes on the plans of another shard of the same run, for as far as its own agree with them. So the shards of a
    /// count can be done by different releases.
    pub(super) fn follow(&mut self, sibling: &Self) {
        if !self.has_work() {
            self.version = sibling.version;
        }
        let agrees = self.plans.iter().zip(&sibling.plans).all(|(own, other)| own.agrees_with(other));
        if agrees && !self.finished && [self.version, sibling.version] == [Version::Two; 2] {
            let shard = self.share.shard();
            let own =
                |entry: &Entry| Entry::new(entry.record().sibling(shard), &entry.sections, entry.memory);
            self.plans.extend(sibling.plans.iter().skip(self.plans.len()).map(own));
        }
    }

    /// Each section's numbers, from each plan's.
    pub(crate) fn by_section(&self, answers: Vec<Tally>) -> Result<Vec<Tally>> {
        let mut collator = Collator::new(self.schema.lengths());
        match self.version {
            Version::One => collator.add(&(0..self.schema.sections.len()).collect_vec(), answers.concat())?,
            Version::Two => self
                .plans
                .iter()
                .zip(answers)
                .try_for_each(|(entry, numbers)| collator.add(&entry.sections, numbers))?,
        }
        let answers = collator.ready().map(|(_, numbers)| numbers).collect();
        collator
            .is_finished()
            .then_some(answers)
            .ok_or_else(|| Error::invalid("the saved plans leave rows unanswered"))
    }
}

/// Whether a file is finished, and each plan's progress.
pub(super) type Progress = (bool, Vec<[usize; 2]>);

fn json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("the stored types have no map, and so no key that could fail")
}
