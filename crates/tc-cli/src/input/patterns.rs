//! The PATTERN arguments of one run, and the words for them.

use std::ffi::OsStr;
use std::sync::Arc;

use itertools::Itertools;
use tc_subgraph::{Generator, Graph};
use thincount::front::{Patterns, Several};

use super::graphs::note_dropped_edges;
use super::operand::warn_of_hidden_file;
use super::{Graphs, Operand, Source};
use crate::failure::Result;
use crate::output::Terminal;
use crate::output::words::{amounts, edges};
use crate::run::Run;

/// One PATTERN argument.
pub(crate) enum PatternOperand {
    One(Operand),
    Several(Several),
}

impl PatternOperand {
    pub(crate) fn new(argument: &OsStr, terminal: &Terminal) -> Result<Self> {
        let text = argument.to_string_lossy();
        let Some(several) = Several::parse(&text)? else {
            return Operand::new(argument, terminal).map(Self::One);
        };
        warn_of_hidden_file(&text, terminal);
        Ok(Self::Several(several))
    }

    pub(crate) fn source(&self) -> Option<&Source> {
        match self {
            Self::One(operand) => operand.source(),
            Self::Several(_) => None,
        }
    }
}

pub(crate) fn load_patterns(
    operands: &[PatternOperand],
    directed: bool,
    (flags, table): (&tc_formats::Options, Option<&Source>),
    run: &Run,
) -> Result<Patterns> {
    let mut patterns = Patterns::new(directed);
    for operand in operands {
        match operand {
            PatternOperand::Several(several) => patterns.add_several(several)?,
            PatternOperand::One(Operand::Generated { text, generator }) if table.is_none() => {
                note_dropped_edges(text, patterns.add_generated(text, generator)?, run);
            }
            PatternOperand::One(file) => {
                for (label, graph) in read(file, directed, (flags, table), run)? {
                    patterns.add(label, graph)?;
                }
            }
        }
    }
    Ok(patterns)
}

/// The generator that all of them come from, if there is one, such as `cycle`.
pub(crate) fn common_generator(patterns: &Patterns) -> Option<&str> {
    let names = patterns.labels.iter().map(|label| {
        label.split_once(':').filter(|(_, size)| size.parse::<u64>().is_ok()).map(|(name, _)| name)
    });
    names.into_iter().all_equal_value().ok().flatten().filter(|name| Generator::is_named_by(name))
}

/// Such as "paths on 7 vertices, 6 edges". `copies` goes before a pattern that has no plural.
pub(crate) fn describe(patterns: &Patterns, copies: &str) -> String {
    let kind = match (common_generator(patterns), &patterns.labels[..]) {
        (Some("complete"), _) => "cliques".into(),
        (Some(name), _) => format!("{name}s"),
        (None, [label]) => format!("{copies}{label}"),
        (None, labels) => format!("{copies}{} patterns", labels.len()),
    };
    let sizes = amounts(patterns.graphs.iter().map(Graph::vertex_count), "vertex", "vertices");
    match &patterns.graphs[..] {
        [graph] => format!("{kind} on {sizes}, {}", edges(graph)),
        _ => format!("{kind} on {sizes}"),
    }
}

/// The patterns in a file. If it has several, the second is called `FILE#2`.
fn read(
    operand: &Operand,
    directed: bool,
    (flags, table): (&tc_formats::Options, Option<&Source>),
    run: &Run,
) -> Result<Vec<(String, Graph)>> {
    let (mut file, mut graphs) =
        (Graphs::labelled_by(table, operand, directed, Some(flags.clone()), run)?, Vec::new());
    let name = operand.to_string();
    while let Some(named) = file.next(run)? {
        Patterns::check(&name, &named.graph, graphs.len())?;
        graphs.push(Arc::unwrap_or_clone(named.graph));
    }
    let name = if operand.source() == Some(&Source::Stdin) { "-" } else { &name };
    let several = graphs.len() > 1;
    Ok((1..)
        .map(|number| if several { format!("{name}#{number}") } else { name.into() })
        .zip(graphs)
        .collect())
}
