//! `thincount count`: patterns in a host, or in each host of a stream.

use std::sync::Arc;

use itertools::Itertools;
use tc_subgraph::{Breakdown, Graph, MAX_PATTERN_VERTICES, Method, Options};
use thincount::front::Patterns;
use thincount::work::{Caption, Rows, Schema, Section, Subject};

use super::explain::explain;
use crate::args::Count;
use crate::failure::{Failure, Result};
use crate::input::{self, Graphs, NamedGraph, Operand, PatternOperand, Source, check_read_once};
use crate::output::{Plot, legend};
use crate::run::Run;

/// In a stream, the memory left is measured afresh only for a graph that takes more bytes than this.
const SMALL_GRAPH: u64 = 256 << 10;

pub(super) fn execute(args: &Count, run: &mut Run) -> Result<()> {
    let triples = super::triples_method(&args.planning, args.method == Method::Thirds)?;
    let options = Options::default().embeddings(args.embeddings).induced(args.induced);
    let mut options = options.method(args.method).triples(triples);
    options.weighted = args.attributes.is_weighted();
    let operands: Vec<_> =
        args.patterns().map(|text| PatternOperand::new(text, &run.terminal)).try_collect()?;
    let host = Operand::new(args.host(), &run.terminal)?;
    let tables = [&args.attributes.labels, &args.attributes.pattern_labels]
        .map(|table| table.as_deref().map(Source::new));
    let sources = operands.iter().filter_map(PatternOperand::source).chain(host.source());
    check_read_once(sources.chain(tables.iter().flatten()))?;
    let mut request =
        Request::new(args, load_patterns(args, &operands, &host, tables[1].as_ref(), run)?, options)?;
    let labelled = input::are_labels_asked(&request.patterns, args.attributes.is_labelled())?;
    let mut plot =
        args.plot.as_deref().map(|path| Plot::new(path, request.patterns.is_series)).transpose()?;
    if plot.is_some() {
        run.outlive_reader();
    }
    let storage = run.storage(&args.saving, args.planning.explain)?;
    let has_tables = request.breakdown != Breakdown::Total;
    let complaint =
        super::needs_one_host(plot.is_some(), args.planning.explain, &args.saving, has_tables, run);

    let flags = args.attributes.for_host(args.reading.given(), labelled);
    let mut hosts = Graphs::labelled_by(tables[0].as_ref(), &host, args.directed, Some(flags), run)?;
    let mut control = None;
    while let Some(graph) = hosts.next(run)? {
        if let Some(complaint) = complaint
            && hosts.next(run)?.is_some()
        {
            return Err(Failure::invalid(format!("{host} holds several graphs, {complaint}")));
        }
        if !request.patterns.open_ended.is_empty() {
            let patterns = request.patterns.for_host(&graph.graph)?;
            request = Request::new(args, patterns, request.options)?;
        }
        if labelled {
            input::check_labels(&request.patterns, &operands, (&graph.graph, &host), run)?;
        }
        let is_small =
            Graph::bytes_to_build(graph.graph.vertex_count(), graph.graph.edge_count()) < SMALL_GRAPH;
        let left = control.take().filter(|_| is_small).map_or_else(|| run.control(), Ok)?;
        let subject = request.subject(&graph)?;
        // Pairs are printed as they come, unless the work on them is planned and kept.
        let streams = args.per_pair && args.saving.is_absent() && !args.planning.explain;
        let rows = if streams { Rows::Pairs(Vec::new()) } else { subject.rows_of_copies(&left)? };
        let schema = Arc::new(Schema { places: subject.places(), ..request.schema(&graph, &host, rows) });
        if args.planning.explain {
            run.terminal.remark(&format!("planning to count {}", request.description));
            return explain(&subject, &schema, &storage, run);
        }
        if graph.number.is_none_or(|number| number == 1) {
            run.terminal.remark(&format!("counting {}", request.description));
            legend(&schema).for_each(|line| run.terminal.note(&line));
        }
        if streams {
            run.stream_pairs(&subject, &schema, control.insert(left))?;
            continue;
        }
        let totals = run.count(&subject, &schema, &storage, control.insert(left).clone())?;
        if let Some(plot) = plot.take() {
            plot.save(&schema, &totals)?;
        }
    }
    Ok(())
}

/// The plain reading flags are for the host if that is a file, and otherwise for the patterns.
fn load_patterns(
    args: &Count,
    operands: &[PatternOperand],
    host: &Operand,
    labels: Option<&Source>,
    run: &Run,
) -> Result<Patterns> {
    let has_file = operands.iter().any(|operand| operand.source().is_some());
    let flags = match (args.pattern_reading.given(), args.reading.given().filter(|_| host.source().is_none()))
    {
        (Some(_), _) if !has_file => {
            return Err(Failure::invalid(
                "the --pattern-* flags say how to read a PATTERN file, and there is none",
            ));
        }
        (_, Some(_)) if !has_file => return Err(super::no_file_to_read()),
        (Some(_), Some(_)) => {
            return Err(Failure::invalid(
                "give the plain reading flags or the --pattern-* ones, as the HOST is no file",
            ));
        }
        (own, plain) => own.or(plain),
    };
    if labels.is_some() && !matches!(operands, [PatternOperand::One(_)]) {
        return Err(Failure::invalid("--pattern-labels is for one PATTERN"));
    }
    input::load_patterns(operands, args.directed, (&args.attributes.for_pattern(flags), labels), run).map_err(
        |failure| {
            let names_flag =
                host.source().is_some() && failure.message().is_some_and(|text| text.contains(" --"));
            if names_flag {
                failure.advise("for a PATTERN file, such flags start with --pattern-")
            } else {
                failure
            }
        },
    )
}

/// What is asked of each host.
struct Request<'a> {
    args: &'a Count,
    patterns: Patterns,
    /// The roles in each pattern, for `--orbits`.
    orbits: Vec<Vec<Vec<u32>>>,
    breakdown: Breakdown,
    options: Options,
    description: String,
}

impl<'a> Request<'a> {
    /// Finds what is wrong with the patterns before a large host is read.
    fn new(args: &'a Count, patterns: Patterns, mut options: Options) -> Result<Self> {
        let breakdown = match args {
            Count { per_edge: true, .. } => Breakdown::PerEdge,
            Count { orbits: true, .. } => Breakdown::PerOrbit,
            Count { per_vertex: true, .. } => Breakdown::PerVertex,
            Count { per_pair: true, .. } => Breakdown::PerPair,
            _ => Breakdown::Total,
        };
        options.edge_orbits = args.per_edge && args.orbits;
        // The roles depend on which ends are fixed, but not on where.
        (options.from, options.to) = (args.from.as_ref().map(|_| 0), args.to.as_ref().map(|_| 1));
        let checked = patterns.graphs.iter().zip(&patterns.labels).filter(|(pattern, _)| {
            args.orbits || (args.from.is_some() && pattern.vertex_count() <= MAX_PATTERN_VERTICES)
        });
        let roles = |(pattern, label): (_, &String)| {
            Section::orbits_of(pattern, &options).map_err(|error| Failure::from(error).advise(label))
        };
        let orbits = checked.map(roles).try_collect()?;

        let qualities = [
            (args.embeddings, "embeddings of "),
            (options.weighted, "weighted "),
            (args.induced, "induced "),
            (args.directed, "directed "),
        ];
        let qualities = qualities.into_iter().filter_map(|(holds, word)| holds.then_some(word));
        let ends = [(" from", &args.from), (" to", &args.to)];
        let ends =
            ends.into_iter().filter_map(|(word, name)| Some(format!("{word} {}", name.as_ref()?))).join("");
        let comma = if ends.is_empty() { "" } else { "," };
        let copies = if args.embeddings { "" } else { "copies of " };
        let description =
            format!("{}{}{comma}{ends}", qualities.format(""), input::describe(&patterns, copies));
        Ok(Self { args, patterns, orbits, breakdown, options, description })
    }

    fn subject<'s>(&'s self, host: &'s NamedGraph) -> Result<Subject<'s>> {
        let mut options = self.options.clone();
        options.from = self.args.from.as_ref().map(|name| host.vertex(name, "--from")).transpose()?;
        options.to = self.args.to.as_ref().map(|name| host.vertex(name, "--to")).transpose()?;
        Ok(Subject::Copies {
            patterns: &self.patterns.graphs,
            host: &host.graph,
            breakdown: self.breakdown,
            options,
            is_summed: self.args.sum,
        })
    }

    fn schema(&self, host: &NamedGraph, operand: &Operand, rows: Rows) -> Schema {
        let section = |(index, label): (usize, &String)| {
            let orbits = self.orbits.get(index).filter(|_| self.args.orbits).cloned().unwrap_or_default();
            Section::Pattern { label: label.clone(), orbits }
        };
        let sections = self.patterns.labels.iter().enumerate().map(section).collect();
        let names =
            if rows == Rows::Total { Vec::new() } else { host.names.iter().map(String::from).collect() };
        let is_series = self.patterns.is_series;
        let caption = (is_series && rows == Rows::Total && !self.args.sum && !self.options.weighted)
            .then(|| self.caption(operand));
        let open_ended = self.patterns.open_ended.iter().map(|(run, _)| run.clone()).collect();
        Schema {
            sections,
            is_series,
            is_summed: self.args.sum,
            open_ended,
            places: Vec::new(),
            rows,
            names,
            graph: host.number,
            caption,
        }
    }

    fn caption(&self, host: &Operand) -> Caption {
        let generator = input::common_generator(&self.patterns);
        let across = match generator {
            Some("matching" | "star") => "edges",
            Some("hypercube") => "dimension",
            Some(_) => "vertices",
            None => "pattern",
        };
        let label = |label: &String| label[generator.map_or(0, |name| name.len() + 1)..].to_owned();
        let title = format!("{} in {}", self.description, host.short_name());
        Caption { title, across: across.into(), labels: self.patterns.labels.iter().map(label).collect() }
    }
}
