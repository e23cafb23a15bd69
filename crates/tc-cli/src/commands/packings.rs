//! `thincount packings`.

use std::sync::Arc;

use tc_formats::FamilyFile;
use tc_packings::planning::Packings as Batch;
use tc_packings::{Method, Options};
use thincount::front::{ALL, Series};
use thincount::work::{Caption, Schema, Subject};

use super::explain::explain;
use crate::args::Packings;
use crate::failure::Result;
use crate::input::Source;
use crate::output::Plot;
use crate::output::words::amounts;
use crate::run::Run;

pub(super) fn execute(args: &Packings, run: &mut Run) -> Result<()> {
    let triples = super::triples_method(&args.planning, args.method == Method::Thirds)?;
    let given = (args.sizes != ALL).then(|| Series::parse(&args.sizes, &args.sizes)).transpose()?;
    let is_series = given.as_ref().is_none_or(|sizes| !sizes.is_plain);
    let plot = args.plot.as_deref().map(|path| Plot::new(path, is_series)).transpose()?;
    if plot.is_some() {
        run.outlive_reader();
    }
    let storage = run.storage(&args.saving, args.planning.explain)?;
    let source = Source::new(&args.family);
    let FamilyFile { family, names, summary, .. } = super::read_family(&source, &args.reading, run)?;
    run.terminal.note(&format!("{source}: {summary}"));

    let sizes = given.map_or_else(|| Series::up_to(1, Batch::most_members(&family), ALL), Ok)?;
    let options = Options::default().ordered(args.ordered).method(args.method).triples(triples);
    let subject = Subject::Packings {
        family: &family,
        sizes: sizes.numbers.clone(),
        per_set: args.per_set,
        options,
        is_summed: args.sum,
    };
    let kind = if args.ordered { "ordered packings" } else { "packings" };
    let description = format!("{kind} of {}", amounts(sizes.numbers.iter().copied(), "set", "sets"));
    let open_ended = Vec::from_iter((args.sizes == ALL).then_some(0..sizes.numbers.len()));
    let mut schema = Schema { is_series, open_ended, ..subject.schema()? };
    if args.per_set {
        schema.names = names.iter().map(String::from).collect();
    } else if is_series && !args.sum {
        let (title, labels) =
            (format!("{description} in {}", source.short_name()), sizes.numbers.iter().map(usize::to_string));
        schema.caption = Some(Caption { title, across: "sets".into(), labels: labels.collect() });
    }
    if args.planning.explain {
        return explain(&subject, &schema, &storage, run);
    }
    run.terminal.remark(&format!("counting {description}"));
    let schema = Arc::new(schema);
    let totals = run.count(&subject, &schema, &storage, run.control()?)?;
    Ok(plot.map_or(Ok(()), |plot| plot.save(&schema, &totals))?)
}
