//! Which two columns of an edge list hold the ends.

use std::ops::Range;

use super::region::Region;
use super::values::Kind;
use crate::error::{Error, Result, quoted};
use crate::flag::{COLUMNS, FORMAT};
use crate::number::is_number;
use crate::table::vocabulary::{alike, are_ends, folded, is_attribute, is_index, named_ends, twins};
use crate::table::{Cells, MAX_HEADINGS, Record, Sample, Table, all_differ};
use crate::{Format, Options};

/// No more columns than this are considered, unless something names them.
pub(super) const CONSIDERED: usize = 64;

const ARROWS: &[&str] = &["-", "--", "->", "-->", "<->", "=>", ">", ":", "|", ",", ";", "→", "–", "—"];

/// The most columns whose values are compared with those of the ends.
const COMPARED: usize = 14;

/// The ends by the caller, else by the header, else the first two columns that could be. The values have a say later.
pub(super) fn choose<'t, 'a>(
    table: &'t Table<'a>,
    header: Option<&'t Record<'a>>,
    skipped: usize,
    options: &Options,
) -> Result<Region<'t, 'a>> {
    let rows = &table.sample[skipped..];
    let headings =
        header.map_or_else(|| commented_header(table, rows), |header| aligned(table, header, rows));
    let region = |ends, named, others| {
        Ok(Region { skipped, header, headings: headings.clone(), counts: &[], ends, named, others })
    };
    if let Some(columns) = &options.columns {
        let within =
            |span: Range<usize>| span.start..if span.end == usize::MAX { rows.width() } else { span.end };
        return match columns.locate(&headings)?.into_iter().flat_map(within).take(3).collect::<Vec<_>>()[..] {
            [tail, head] if tail != head => region([tail, head], true, Vec::new()),
            _ => Err(Error::invalid(format!("{COLUMNS} takes two different columns for a graph"))),
        };
    }
    let heading = |column: usize| headings.get(column).copied();
    let columns = candidates(rows, heading);
    let first @ [tail, head] = columns.first_chunk().copied().unwrap_or([0, 1]);
    let is_apart = |pair: [usize; 2]| !first.iter().any(|end| pair.contains(end));
    // `V1,V2,V3` names nothing.
    let are_first = heading(tail).zip(heading(head)).is_some_and(|(tail, head)| {
        head_ends(tail, head)
            && !headings.iter().any(|&other| other != tail && other != head && alike(head, other))
    });
    let kinds = |pair: [usize; 2]| pair.map(|column| Kind::of_column(rows.column(column)));
    // Any word may be paired, as in `drug,disease,ref1,ref2`, so such a pair gives way to first columns as good.
    let stands = |&pair: &[usize; 2]| match (kinds(pair), kinds(first)) {
        ([Kind::Measure, _] | [_, Kind::Measure], _) => false,
        ([Kind::Text, _], [Kind::Whole, _]) => true,
        (_, [one, other]) => !is_apart(pair) || one != other || one == Kind::Measure,
    };
    let pairs: Vec<_> = twins(&headings).into_iter().map(|(pair, _)| pair).collect();
    let plainly_named = named_ends(&headings);
    let others =
        |ends: [usize; 2]| columns.iter().copied().filter(|at| !ends.contains(at)).take(COMPARED).collect();
    let Some(named) = plainly_named.or_else(|| pairs.iter().copied().find(stands).filter(|_| !are_first))
    else {
        if headings.contains(&"shared interaction") {
            let cause = "Cytoscape's table of edges has no columns of ends; export the network as SIF";
            return Err(Error::invalid(cause));
        }
        return region(first, are_first, others(first));
    };

    // The named pair is in doubt where another shares more names.
    let shared = |[one, other]: [usize; 2]| rows.shared(one, other);
    let [one, other] = named.map(|column| rows.variety(column));
    let refusal = |pairs| unclear(header.or(rows.first()), Some(pairs));
    // As in `name,friend,from,to`, where the last two are dates.
    if is_apart(named)
        && kinds(first)[0] != Kind::Measure
        && (kinds(first)[0] == Kind::Text || kinds(named)[0] != Kind::Text)
        && rows.variety(tail).max(rows.variety(head)) >= one.min(other)
        && shared(first) > shared(named)
    {
        return Err(refusal([first, named]));
    }
    // As in `family1,person1,family2,person2`, where the first pair only groups the ends.
    if named != [0, 1]
        && pairs.contains(&named)
        && let Some(&finer) = pairs.iter().find(|pair| stands(pair) && shared(**pair) > one.max(other))
    {
        return Err(refusal([named, finer]));
    }
    // As in `pupil,friend1,friend2`.
    if plainly_named.is_none()
        && !named.contains(&tail)
        && kinds(first) == [Kind::Text; 2]
        && shared(first) > 0
    {
        let lists = FORMAT.with(Format::AdjacencyList);
        return Err(refusal([first, named]).or_pass(format!("{lists} for a vertex and its neighbours")));
    }
    region(named, true, others(named))
}

/// Whether two headings read like those of the ends. A bare `id` may as well head the row numbers.
fn head_ends(tail: &str, head: &str) -> bool {
    are_ends(tail, head) && folded(tail) != "id"
}

/// The refusal of a table whose columns are shown by their cells in the `top` row. It offers two pairs, if they are `likely`.
pub(super) fn unclear(top: Option<&Record>, likely: Option<[[usize; 2]; 2]>) -> Error {
    let cell = |column| quoted(top.map_or("", |top| top.cell(column)));
    if let Some(pairs) = likely {
        let [these, those] = pairs.map(|pair| pair.map(cell).join(" and "));
        return Error::either(
            &format!("the ends may be {these}, {those}, or other columns"),
            pairs.map(columns_flag),
        );
    }
    let shown = 0..top.map_or(0, Record::width).min(COMPARED);
    let columns: Vec<_> = shown.map(|column| format!("{} {}", column + 1, cell(column))).collect();
    Error::ambiguous(format!("the ends are not clear; pass {COLUMNS} with two of {}", columns.join(", ")))
}

/// As in `--columns 2,3`.
pub(super) fn columns_flag([tail, head]: [usize; 2]) -> String {
    COLUMNS.with(format!("{},{}", tail + 1, head + 1))
}

/// The columns that are not empty, arrows, row numbers or attributes.
fn candidates<'h>(rows: &[Record], heading: impl Fn(usize) -> Option<&'h str>) -> Vec<usize> {
    let mut columns: Vec<usize> = (0..rows.width().min(CONSIDERED)).collect();
    let mut rule_out = |unfit: &dyn Fn(usize) -> bool| {
        if columns.iter().filter(|&&column| !unfit(column)).count() >= 2 {
            columns.retain(|&column| !unfit(column));
        }
    };
    rule_out(&|column| rows.variety(column) == 0 && heading(column).is_none_or(str::is_empty));
    rule_out(&|column| column > 0 && rows.column(column).all(|cell| ARROWS.contains(&cell)));
    rule_out(&|column| heading(column).is_some_and(is_index) && all_differ(rows.column(column)));
    let sides = ['a', 'b', 'A', 'B', '1', '2'];
    rule_out(&|column| heading(column).is_some_and(|heading| is_attribute(heading.trim_end_matches(sides))));

    let headed = |one, other, test: fn(&str, &str) -> bool| {
        heading(one).zip(heading(other)).is_some_and(|(one, other)| test(one, other))
    };
    if let [first, second, third, ..] = columns[..]
        && rows.is_run(first)
    {
        let share_text =
            rows.len() > 2 && rows.is_text(second) && rows.is_text(third) && rows.shared(second, third) > 0;
        let are_a_pair = headed(second, third, are_ends) || headed(second, third, alike);
        if share_text || (are_a_pair && !headed(first, second, head_ends)) {
            columns.remove(0);
        }
    }
    columns
}

/// The header's cells, one for each column. None, if it is prose that does not line up with them.
fn aligned<'h>(table: &Table, header: &'h Record, rows: &[Record]) -> Vec<&'h str> {
    let headings = header.cells_from(0).take(MAX_HEADINGS);
    let Some(first) = rows.first() else { return headings.collect() };
    // R writes row names, in quotes, and no heading for them.
    let is_quoted = |record: &Record| record.row.text.starts_with('"');
    let has_row_names = first.width() == header.width() + 1 && is_quoted(first) && is_quoted(header);
    if has_row_names && rows.column(0).all(is_number) && all_differ(rows.column(0)) {
        return [""].into_iter().chain(headings).collect();
    }
    let lines_up = match header.width().cmp(&rows.width()) {
        // The heading that is missing may be the first.
        std::cmp::Ordering::Less => !all_differ(rows.column(0)) || header.width() == first.width(),
        std::cmp::Ordering::Equal => true,
        std::cmp::Ordering::Greater => table.separator.is_delimiter(),
    };
    if lines_up { headings.collect() } else { Vec::new() }
}

/// A header in the last comment before the edges, as in `# weight source target`.
fn commented_header<'a>(table: &Table<'a>, rows: &[Record]) -> Vec<&'a str> {
    let comment = table.preamble().last().map_or("", |(_, comment)| comment);
    let cells: Vec<_> = Cells::new(comment, table.separator).take(CONSIDERED).collect();
    let is_delimited = table.separator.is_delimiter();
    let lines_up = rows.first().is_some_and(|first| {
        first.width() == cells.len()
            || (is_delimited && table.cells(first.row).take(CONSIDERED).count() == cells.len())
    });
    // Prose such as `from ann to bob` names no columns.
    let is_header = named_ends(&cells).is_some_and(|[tail, _]| is_delimited || folded(cells[tail]) != "from")
        || !twins(&cells).is_empty()
        || cells.windows(2).any(|pair| are_ends(pair[0], pair[1]));
    // In `#,u,v` the mark heads the row numbers.
    if lines_up && (is_header || cells.first() == Some(&"")) { cells } else { Vec::new() }
}
