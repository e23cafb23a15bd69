//! Tables that read as edge lists without a fault, and may well be something else.

use super::columns::columns_flag;
use super::region::{Region, as_lists};
use super::rows::EdgeRows;
use crate::Format;
use crate::error::{Error, Result, quoted};
use crate::flag::{BIPARTITE, COLUMNS, FORMAT, HEADER};
use crate::listed::SURE_ROWS;
use crate::number::{is_number, natural};
use crate::table::vocabulary::{TOTALS, are_one_thing, are_two_modes};
use crate::table::{Record, Sample, Separator, all_differ, title};

/// More columns than this are a wide table, even where a header names the ends.
const WIDE: usize = 6;

/// An edge list as it was read, to be checked against the other ways to read its table.
pub(super) struct AmbiguityChecks<'r> {
    /// The sample's rows of edges.
    pub(super) rows: &'r [Record<'r>],
    pub(super) separator: Separator,
    pub(super) region: &'r Region<'r, 'r>,
    pub(super) body: &'r EdgeRows<'r>,
}

impl AmbiguityChecks<'_> {
    /// Refuses what may be in another format.
    pub(super) fn check_format(&self) -> Result<()> {
        self.terms()?;
        self.ragged()?;
        self.footer()?;
        self.matrix()
    }

    /// In program text such as `edge(1,2).`, each tail opens a bracket that it does not close.
    fn terms(&self) -> Result<()> {
        let is_open = |tail: &str| tail.matches(['(', '[']).count() > tail.matches([')', ']']).count();
        let first = self.rows.first().filter(|_| self.rows.column(self.region.ends[0]).all(is_open));
        let Some(&Record { row, .. }) = first else { return Ok(()) };
        let cause = format!("{} looks like program text; keep only the two ends", quoted(row.text));
        Err(Error::ambiguous(cause).at(row.line))
    }

    /// Rows of unequal length may be adjacency lists, or hold names with a separator in them.
    fn ragged(&self) -> Result<()> {
        let shape = self.body.shape();
        let Some(((least, narrow_line), (most, wide_line))) = shape.narrowest.zip(shape.widest) else {
            return Ok(());
        };
        let headings = self.region.header.map(|header| header.width().max(self.region.ends[1] + 1));
        let is_headed = headings.is_some_and(|headings| most <= headings);
        let may_be_split = shape.third_is_name && !(is_headed && self.separator.is_delimiter());
        let edges = FORMAT.with(Format::EdgeList);
        let cause = if may_be_split && headings.is_some() && !is_headed && self.region.named {
            format!(
                "the row has more cells than the header; quote names that hold a separator, or pass {COLUMNS}"
            )
        } else if least != most && (may_be_split || !(is_headed || shape.third_is_attribute)) {
            let is_alone = self.rows.first().is_some_and(|first| first.row.line == wide_line)
                && self.body.is_even_after_first();
            let header = if is_alone { format!("{HEADER} if it gives sizes, ") } else { String::new() };
            format!(
                "the row has {most} cells, and line {narrow_line} has {least}; pass {header}{}, or {edges} to take two cells",
                as_lists()
            )
        } else if self.body.arcs.len() == 1 && shape.third_is_name && headings.is_none() {
            format!("the only row has {most} cells; pass {edges} to take two of them")
        } else {
            return Ok(());
        };
        Err(Error::ambiguous(cause).at(wide_line))
    }

    /// A last row of words below rows of numbers, such as `78 rows`, or one that starts with `Total`.
    fn footer(&self) -> Result<()> {
        let EdgeRows { names, arcs, last_line, .. } = self.body;
        let [above @ .., (tail, head)] = &arcs[..] else { return Ok(()) };
        let Some(word) = [*tail, *head].into_iter().filter(|&end| !is_number(names.name(end))).min() else {
            return Ok(());
        };
        let is_new = !above.is_empty() && above.iter().all(|&(tail, head)| tail.max(head) < word);
        let ends_numbers = above.len() > 4 && names.iter().take(word as usize).all(is_number);
        if is_new && (ends_numbers || (word == *tail && TOTALS.has(names.name(word)))) {
            return Err(title::footer_or("an edge", names.name(word), Format::EdgeList).at(*last_line));
        }
        Ok(())
    }

    /// Long rows that name no vertices but 0 and 1 are a matrix that was not recognised.
    fn matrix(&self) -> Result<()> {
        let is_binary = |name| natural(name).is_some_and(|value| value < 2);
        let is_wide = self.rows.width() > if self.region.named { WIDE } else { 2 };
        if self.rows.len() > 2 && is_wide && self.body.names.iter().all(is_binary) {
            return Err(Error::either_format("all ends are 0 or 1", [Format::Matrix, Format::EdgeList]));
        }
        Ok(())
    }

    /// Rows that each start with another vertex and hold nothing but vertices, as those of a regular graph
    /// do. `columns` is the verdict on the columns of the ends.
    pub(super) fn check_lists(&self, columns: Result<()>) -> Result<()> {
        let EdgeRows { names, arcs, .. } = self.body;
        let is_list = |record: &Record| {
            all_differ(record.filled()) && record.filled().all(|cell| names.find(cell).is_some())
        };
        let may_be = !self.region.named
            && self.region.ends == [0, 1]
            && self.rows.variety(2) > 1
            && self.rows.iter().all(is_list);
        if may_be && self.body.tail_count()? == arcs.len() {
            let (lists, first) = (FORMAT.with(Format::AdjacencyList), columns_flag([0, 1]));
            columns.map_err(|error| error.or_pass(format!("{lists} if the rows are adjacency lists")))?;
            return Err(Error::either("the rows may be adjacency lists", [lists, first]));
        }
        columns
    }

    /// Refuses ends of which the second only describes the first, as in `stop_id,stop_name,lat` and
    /// `name,id,name,id`: each tail has one head, which is no tail. Only the headings or repeats tell that from
    /// `employee,department`.
    pub(super) fn check_description(&self) -> Result<()> {
        let (EdgeRows { names, arcs, .. }, Region { header, ends, .. }) = (self.body, self.region);
        if self.region.named || self.region.others.is_empty() || arcs.len() < SURE_ROWS {
            return Ok(());
        }
        let mut heads = names.budget().filled(None, names.len())?;
        let describes = arcs.iter().all(|&(tail, head)| *heads[tail as usize].get_or_insert(head) == head)
            && arcs.iter().all(|&(_, head)| heads[head as usize].is_none())
            && (header.is_some_and(|header| are_one_thing(header.cell(ends[0]), header.cell(ends[1])))
                || 2 * heads.iter().flatten().count() <= arcs.len());
        names.budget().free(heads);
        if describes {
            return Err(Error::ambiguous(format!(
                "column {} seems only to describe column {}; if the rows are edges, pass {COLUMNS} with their ends",
                ends[1] + 1,
                ends[0] + 1
            )));
        }
        Ok(())
    }

    /// Refuses a matrix in long form, as R's `melt` writes it: a row for every pair, with 0 for no edge. Where 0 is one
    /// weight among many and no vertex is paired with itself, this is a complete graph.
    pub(super) fn check_zeros(&self) -> Result<()> {
        let [tail, head] = self.region.ends;
        let (after, is_loop) = (tail.max(head) + 1, |record: &Record| record.cell(tail) == record.cell(head));
        let zeros =
            self.rows.iter().filter(|record| !is_loop(record) && natural(record.cell(after)) == Some(0));
        let marks_absence = self.rows.iter().any(is_loop)
            || self.rows.variety(after) <= 2
            || 4 * zeros.clone().count() > self.rows.len();
        let (pairs, vertices) = (self.body.arcs.len() as u64, self.body.names.len() as u64);
        let Some(zero) = zeros.into_iter().next().filter(|_| marks_absence && vertices > 3) else {
            return Ok(());
        };
        let tails = self.body.tail_count()? as u64;
        let (ordered, others) = (vertices * (vertices - 1), vertices - tails);
        let is_complete = [ordered + vertices, ordered, ordered / 2].contains(&pairs)
            || (tails.min(others) > 2 && pairs == tails * others);
        if is_complete {
            let all = columns_flag(self.region.ends);
            let cause = format!(
                "every pair has a row, so 0 may mean no edge; remove such rows, or pass {all} to keep them"
            );
            return Err(Error::ambiguous(cause).at(zero.row.line));
        }
        Ok(())
    }

    /// Refuses numbers that are the same vertex in both columns, under a header such as `user_id,movie_id`.
    pub(super) fn check_modes(&self) -> Result<()> {
        let (Some(header), [tail, head]) = (self.region.header, self.region.ends) else { return Ok(()) };
        let (names, [one, other]) = (&self.body.names, [tail, head].map(|end| header.cell(end)));
        if are_two_modes(one, other) && names.all_plain_numbers() && self.body.sides_meet()? {
            let (one, other, same) = (quoted(one), quoted(other), columns_flag([tail, head]));
            let cause =
                format!("{one} and {other} share numbers; pass {BIPARTITE} if those are different vertices");
            return Err(Error::ambiguous(format!("{cause}, or else {same}")));
        }
        Ok(())
    }
}
