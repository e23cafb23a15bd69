//! A count that is fully described, and the ways to get its answer.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::AddAssign;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::Result;
use crate::work::{Merged, ShardName, Storage, Subject, Work};
use crate::{BigInt, Control, Cost, Error, Shard};

/// Turns the numbers for each pattern or size into the answer.
type Read<'a, T> = Box<dyn Fn(Vec<Vec<BigInt>>) -> Result<T> + Send + Sync + 'a>;

/// A count whose answer is a `T`. [`Copies`](crate::Copies), [`Graphlets`](crate::Graphlets),
/// [`Packings`](crate::Packings) and [`Triples`](crate::Triples) make one, and nothing runs until it is asked to.
#[must_use = "a question does nothing until it is answered"]
pub struct Question<'a, T> {
    asked: Result<(Subject<'a>, Read<'a, T>)>,
    control: Control,
    storage: Storage,
}

/// How one pattern or size would be counted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The name of the method.
    pub method: &'static str,
    /// The time on one core, and the memory. Patterns that are counted together share their time.
    pub cost: Cost,
    /// Whether the count is so long that a run would first plan on, and might find a quicker way.
    pub is_provisional: bool,
    /// What else there is to know about the choice.
    pub remarks: Vec<String>,
}

impl<'a, T> Question<'a, T> {
    pub(crate) fn new(
        subject: Subject<'a>,
        read: impl Fn(Vec<Vec<BigInt>>) -> Result<T> + Send + Sync + 'a,
    ) -> Self {
        Self {
            asked: Ok((subject, Box::new(read))),
            control: Control::default(),
            storage: Storage::default(),
        }
    }

    /// A question that has no meaning.
    pub(crate) fn refused(error: Error) -> Self {
        Self { asked: Err(error), control: Control::default(), storage: Storage::default() }
    }

    /// Sets the memory limit, the progress callback, and the handle to cancel by.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Saves the work to this file as it is done, and goes on from what the file holds. Once the count is finished,
    /// the file gives the answer at once. A file that is damaged or holds other work is refused, and left as it is.
    pub fn checkpoint(mut self, path: impl Into<PathBuf>) -> Self {
        self.storage.checkpoint = Some(path.into());
        self
    }

    /// Chooses the methods for so many bytes, in place of the memory limit. All [shares](Self::share) of a count must
    /// plan for the same memory, which for them is 4 GiB by default.
    pub fn plan_memory(mut self, bytes: u64) -> Self {
        self.storage.plan_memory = Some(bytes);
        self
    }

    /// Counts, on the current rayon pool.
    ///
    /// # Errors
    /// If the question has no meaning for its input, the named method refuses it, no method fits in memory, the
    /// checkpoint cannot be used, or the count is cancelled. What was saved until then is kept.
    pub fn answer(&self) -> Result<T> {
        let mut answers = Vec::new();
        self.run(&self.storage, &mut answers)?;
        self.asked()?.1(answers)
    }

    /// For each pattern or size, how it would be counted. That takes a second or two at most, unless the method is
    /// named: then it takes as long as a run would plan.
    ///
    /// # Errors
    /// As [`Self::answer`], except that a cost over the memory limit is reported and not refused.
    pub fn explain(&self) -> Result<Vec<Estimate>> {
        let comparisons = self.asked()?.0.compare(&self.storage.planning(&self.control), false)?;
        let estimate = |comparison: Result<_>| {
            let tc_plan::batch::Comparison { choice, mut prices, is_provisional, remarks } = comparison?;
            let (method, cost) = prices.swap_remove(choice);
            Ok(Estimate { method, cost: cost?, is_provisional, remarks })
        };
        comparisons.into_iter().map(estimate).collect()
    }

    /// Does one `shard` of the work, and leaves it as a file in `folder`: a *share*. The file is saved as the work goes,
    /// and the same call resumes it. Returns its path.
    ///
    /// # Errors
    /// As [`Self::answer`], and if the folder holds shares of another number of shards.
    ///
    /// ```
    /// use thincount::{Copies, Graph, Shard};
    ///
    /// # let folder = tempfile::tempdir().unwrap();
    /// let (pentagon, host) = (Graph::cycle(5)?, Graph::complete(9)?);
    /// let question = Copies::new(&pentagon, &host).total();
    /// for index in 0..3 {
    ///     // Each of these could run on a machine of its own.
    ///     question.share(Shard::new(index, 3)?, &folder)?;
    /// }
    /// assert_eq!(question.merge(&folder)?, 1512_u32.into());
    /// # Ok::<(), thincount::Error>(())
    /// ```
    pub fn share(&self, shard: Shard, folder: impl AsRef<Path>) -> Result<PathBuf> {
        let (shard, folder) = (ShardName::from(shard), folder.as_ref());
        let storage = Storage { share: Some((shard, folder.into())), ..self.storage.clone() };
        self.run(&storage, &mut Vec::new())?;
        Ok(shard.path_in(folder))
    }

    /// The answer from the [shares](Self::share) in a folder.
    ///
    /// # Errors
    /// If any is missing, unfinished, repeated, damaged, or of another question. The message names them all.
    pub fn merge(&self, folder: impl AsRef<Path>) -> Result<T> {
        let (subject, read) = self.asked()?;
        read(Merged::of(subject, folder.as_ref())?.answers)
    }

    fn asked(&self) -> Result<&(Subject<'a>, Read<'a, T>)> {
        self.asked.as_ref().map_err(Error::clone)
    }

    fn run(&self, storage: &Storage, answers: &mut Vec<Vec<BigInt>>) -> Result<()> {
        let subject = &self.asked()?.0;
        storage.prepare()?;
        let work = Work::new(
            subject,
            Arc::new(subject.schema_within(&storage.planning(&self.control))?),
            storage,
            self.control.clone(),
        );
        work.run(&mut |_, numbers| {
            answers.push(numbers);
            Ok(())
        })
    }
}

impl<T> fmt::Debug for Question<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = self.asked.as_ref().map(|(subject, _)| subject);
        let mut fields = formatter.debug_struct("Question");
        fields
            .field("subject", &subject)
            .field("control", &self.control)
            .field("storage", &self.storage)
            .finish()
    }
}

/// The sums of several answers, row by row, and then zeros.
pub(crate) fn add_up<N: AddAssign + Default>(answers: Vec<Vec<N>>) -> impl Iterator<Item = N> {
    let add = |mut sums: Vec<N>, next: Vec<N>| {
        sums.iter_mut().zip(next).for_each(|(sum, term)| *sum += term);
        sums
    };
    answers.into_iter().reduce(add).into_iter().flatten().chain(std::iter::repeat_with(N::default))
}

/// The sum of the counts for each key.
pub(crate) fn by_key<N: AddAssign + Default>(
    keys: impl Iterator<Item = usize>,
    counts: impl Iterator<Item = N>,
) -> BTreeMap<usize, N> {
    let mut sums = BTreeMap::<usize, N>::new();
    keys.zip(counts).for_each(|(key, count)| *sums.entry(key).or_default() += count);
    sums
}
