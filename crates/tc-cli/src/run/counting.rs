//! Hands a question to the library, tells the user what it does, and prints the answers.

use std::sync::Arc;

use thincount::front::launcher_shard;
use thincount::work::{Event, Schema, Section, ShardName, Storage, Subject, Work};
use thincount::{BigInt, Control};

use super::{Run, Task};
use crate::args::{Saving, ShardChoice};
use crate::failure::{Failure, Result};
use crate::output::{Printer, print_pair};

impl Run {
    /// Where the work is kept. It is settled before the input is read. A run that only `explains` touches no file.
    pub(crate) fn storage(&mut self, args: &Saving, explains: bool) -> Result<Storage> {
        let shard =
            match args.shard {
                None => None,
                Some(ShardChoice::Given(shard)) => Some(shard),
                Some(ShardChoice::Auto) if explains => ShardName::new(0, 1).ok(),
                Some(ShardChoice::Auto) if args.checkpoint.is_some() => {
                    let complaint = "with --shard auto, all shares would write to the one --checkpoint";
                    return Err(Failure::invalid(complaint)
                        .advise("leave it out: each share's file is its checkpoint"));
                }
                Some(ShardChoice::Auto) => Some(launcher_shard().map_err(|fault| {
                    Failure::invalid(format!("--shard auto: {fault}")).advise("give I/N")
                })?),
            };
        let (checkpoint, share) = (args.checkpoint.clone(), shard.zip(args.out.clone()));
        let storage = Storage { checkpoint, share, plan_memory: args.plan_memory };
        if storage.share.is_some() && !explains {
            storage.prepare()?;
            self.outlive_reader();
        }
        Ok(storage)
    }

    /// Counts and prints. Returns the totals, if it printed any.
    pub(crate) fn count(
        &mut self,
        subject: &Subject,
        schema: &Arc<Schema>,
        storage: &Storage,
        control: Control,
    ) -> Result<Vec<BigInt>> {
        let Self { answers, terminal, progress, watch, .. } = self;
        progress.begin(Task::counting(label(schema, 0)));
        let listener = |event: Event| match event {
            Event::Opened(checkpoint) => {
                match checkpoint.has_work() {
                    true => terminal.note(&format!("{}: resuming", checkpoint.path().display())),
                    false => terminal.remark(&format!("saving to {}", checkpoint.path().display())),
                }
                watch.keep(Arc::clone(checkpoint));
            }
            Event::Estimate { seconds, is_bound } => progress.expect(seconds, is_bound),
            Event::Counting(section) => progress.relabel(label(schema, section)),
            Event::Remark(remark) => terminal.note(remark),
            Event::Warning(warning) => _ = terminal.is_quiet() || terminal.try_warn(warning),
            Event::Shared(shard, path) => {
                terminal.note(&format!("share {shard} is finished, in {}", path.display()))
            }
        };
        let mut printer = Printer::new(schema);
        let work = Work::new(subject, Arc::clone(schema), storage, control).listener(&listener);
        work.run(&mut |section, counts| printer.print(section, counts, answers))?;
        Ok(printer.plotted())
    }

    /// Counts the paths between all pairs, and prints each row as it comes.
    pub(crate) fn stream_pairs(
        &mut self,
        subject: &Subject,
        schema: &Schema,
        control: &Control,
    ) -> Result<()> {
        self.progress.begin(Task::counting(label(schema, 0)));
        subject.for_each_pair(control, |section, pair, count| {
            print_pair(schema, section, pair, &count, &mut self.answers)
        })?;
        self.answers.flush()
    }
}

/// What the status line says while a section is counted.
fn label(schema: &Schema, section: usize) -> String {
    match (schema.sections.get(section), schema.graph) {
        (Some(Section::Packings(t)), _) => format!("counting packings of {t}"),
        (Some(Section::Triples), _) => "summing".into(),
        (_, Some(number)) => format!("counting in graph {number}"),
        (_, None) => "counting".into(),
    }
}
