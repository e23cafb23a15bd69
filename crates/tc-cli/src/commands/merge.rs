//! `thincount merge`: the answer from a folder of shares.

use thincount::work::Merged;

use crate::args::Merge;
use crate::failure::Result;
use crate::output::words::counted;
use crate::output::{Plot, Printer, legend};
use crate::run::{Run, Task};

pub(super) fn execute(args: &Merge, run: &mut Run) -> Result<()> {
    let plot = args.plot.as_deref().map(|path| Plot::new(path, true)).transpose()?;
    if plot.is_some() {
        run.outlive_reader();
    }
    run.progress.begin(Task::new("merging"));
    let Merged { schema, answers, shares, .. } = Merged::read(&args.folder)?;
    run.terminal.note(&format!("{}: {}", args.folder.display(), counted(shares, "share", "shares")));
    legend(&schema).for_each(|line| run.terminal.note(&line));
    let mut printer = Printer::new(&schema);
    for (section, counts) in answers.into_iter().enumerate() {
        printer.print(section, counts, &mut run.answers)?;
    }
    Ok(plot.map_or(Ok(()), |plot| plot.save(&schema, &printer.plotted()))?)
}
