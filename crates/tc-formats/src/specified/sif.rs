//! Cytoscape's SIF: on each line a vertex, a relation and any number of targets, or a vertex alone.
//!
//! If the file has a tab, tabs part the cells and a name may hold spaces. The relation is the edge's label.

use crate::attributes::Attributes;
use crate::budget::Budget;
use crate::error::{Error, Result, quoted};
use crate::flag::{COLUMNS, FORMAT};
use crate::lines::{Line, Lines};
use crate::listed::graph::{ListedGraph, add};
use crate::names::interner::Interner;
use crate::names::spelling;
use crate::number::{is_number, natural};
use crate::{Context, Direction, Format, Names, Remarks};

/// The relations that Cytoscape's manual lists, and the commonest of Pathway Commons.
const RELATIONS: &[&str] = &[
    "pp",
    "pd",
    "pr",
    "rc",
    "cr",
    "gl",
    "pm",
    "mp",
    "interacts with",
    "interacts-with",
    "in-complex-with",
    "controls-state-change-of",
    "controls-expression-of",
    "catalysis-precedes",
];

fn content(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    Lines::new(text).filter(|line| !line.is_empty() && line.rest != "#" && !line.rest.starts_with("# "))
}

fn separator(text: &str) -> char {
    if content(text).any(|line| line.rest.contains('\t')) { '\t' } else { ' ' }
}

fn cells<'a>(line: &Line<'a>, separator: char) -> impl Iterator<Item = &'a str> + use<'a> {
    let unquoted =
        |cell: &'a str| cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
    line.rest.split(separator).map(str::trim_ascii).filter(|cell| !cell.is_empty()).map(unquoted)
}

/// Whether the first lines that have a second cell all have a known relation there, and a name after it.
pub(crate) fn has_mark(text: &str) -> bool {
    let is_interaction = |line: &Line| {
        let mut cells = cells(line, if line.rest.contains('\t') { '\t' } else { ' ' }).skip(1);
        cells.next().map(|relation| {
            RELATIONS.contains(&relation) && cells.next().is_some_and(|target| !is_number(target))
        })
    };
    let mut verdicts = content(text).take(256).filter_map(|line| is_interaction(&line)).peekable();
    verdicts.peek().is_some() && verdicts.all(|is_one| is_one)
}

pub(crate) fn read(text: &str, context @ Context { options, budget, .. }: Context) -> Result<ListedGraph> {
    let (separator, mut lines, mut remarks) = (separator(text), content(text), Remarks::default());
    if options.header == Some(true) {
        lines.next().inspect(|header| remarks.skip(header.rest));
    }
    let (mut names, mut arcs) = (Interner::new(text.len(), budget), Vec::new());
    let mut attributes = Attributes::new(context);
    for line in lines.clone() {
        let mut cells = cells(&line, separator);
        let source = vertex(cells.next().unwrap_or_default(), &mut names, budget)?;
        let (relation, listed) = (cells.next(), arcs.len());
        for target in cells {
            let pair = (source, vertex(target, &mut names, budget)?);
            add(&mut arcs, pair, budget)?;
            attributes.edge_with((pair, Direction::Unstated), line.number, "relation", relation)?;
        }
        if relation.is_some() && arcs.len() == listed {
            return Err(line.error("the line has a relation and no target").advise(as_table()));
        }
    }
    if options.format.is_none() {
        lines.try_for_each(|line| check_roles(&line, separator, &names))?;
    }
    Ok(ListedGraph::new(Format::Sif, Names::listed(names.into_list()), arcs, Direction::Unstated)
        .with(remarks)
        .having(attributes))
}

fn vertex(name: &str, names: &mut Interner, budget: &Budget) -> Result<u32> {
    names.intern(&spelling::of_text(name, budget)?)
}

fn as_table() -> String {
    format!("if each line is one edge, pass {COLUMNS} with those of its ends")
}

/// Many a file of this name is some other table, such as `a b 0.7`, `a pp b 0.7` or `a,pp,b`, or has a missing value.
fn check_roles(line: &Line, separator: char, names: &Interner) -> Result<()> {
    let refuse = |cause: String| {
        Err(Error::ambiguous(format!("{cause}, or else pass {}", FORMAT.with(Format::Sif))).at(line.number))
    };
    let is_missing = |&(column, cell): &(usize, &str)| column != 1 && spelling::MISSING.contains(&cell);
    if let Some((_, mark)) = cells(line, separator).enumerate().find(is_missing) {
        return refuse(format!("{} may mark a missing value; remove it", quoted(mark)));
    }
    let mut cells = cells(line, separator);
    let source = cells.next().unwrap_or_default();
    let Some(relation) = cells.next() else {
        let is_row = source.matches([',', ';']).count() > 1 && !source.contains(' ');
        return if is_row {
            refuse(format!("{} may be several cells; {}", quoted(source), as_table()))
        } else {
            Ok(())
        };
    };
    let is_weight = |&(index, target): &(usize, &str)| {
        is_number(target) && (natural(target).is_none() || (!is_number(source) && index > 0))
    };
    let cause = match cells.enumerate().find(is_weight) {
        Some((_, weight)) => format!("{} may be a weight and no target", quoted(weight)),
        None if !is_number(relation) && names.find(relation).is_some() => {
            format!("{} is both a relation and a vertex", quoted(relation))
        }
        None => return Ok(()),
    };
    refuse(format!("{cause}; {}", as_table()))
}
