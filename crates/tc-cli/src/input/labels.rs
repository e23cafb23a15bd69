//! What the labels of a run's patterns ask of its host.

use tc_subgraph::Graph;
use thincount::front::Patterns;

use super::{Operand, PatternOperand};
use crate::failure::{Failure, Result};
use crate::run::Run;

/// Whether labels count: by a flag, or as a pattern is typed with them. `path:3-5` is more likely a mistyped range.
pub(crate) fn are_labels_asked(patterns: &Patterns, by_flag: bool) -> Result<bool> {
    let is_range = |text: &&String| {
        let sizes = text.split_once(':').and_then(|(_, sizes)| sizes.split_once('-'));
        sizes.is_some_and(|(first, last)| first.parse::<u64>().is_ok() && last.parse::<u64>().is_ok())
    };
    let typed = || patterns.labels.iter().zip(&patterns.graphs).filter(|(_, graph)| graph.has_labels());
    match typed().map(|(text, _)| text).find(is_range).filter(|_| !by_flag) {
        Some(text) => Err(Failure::invalid(format!(
            "{text:?} is no range; write {} for one, or pass --labelled if these are labels",
            text.replace('-', "..")
        ))),
        None => Ok(by_flag || typed().next().is_some()),
    }
}

/// A label that the host lacks is an error where it was typed. In a file it may well be meant, and gives 0.
pub(crate) fn check_labels(
    patterns: &Patterns,
    operands: &[PatternOperand],
    (host, operand): (&Graph, &Operand),
    run: &Run,
) -> Result<()> {
    if !host.has_labels() {
        return Err(Failure::invalid(format!("{operand} has no labels"))
            .advise("give a table of them with --labels, or name their attribute with --vertex-label"));
    }
    if !patterns.graphs.iter().any(Graph::has_labels) {
        run.terminal.warn("no pattern has a label, so every vertex and edge matches");
    }
    for (name, pattern) in patterns.labels.iter().zip(&patterns.graphs) {
        let is_typed =
            |given: &_| matches!(given, PatternOperand::One(Operand::Generated { text, .. }) if text == name);
        match pattern.check_labels_in(host) {
            Err(error) if operands.iter().any(is_typed) => {
                return Err(Failure::invalid(format!("{name}: {error}")));
            }
            Err(error) => run.terminal.warn(&format!("{name} has no copy: {error}")),
            Ok(()) => {}
        }
    }
    Ok(())
}
