//! Reads the rows of an edge list, and takes note of their shape on the way.

use memchr::memchr_iter;

use super::numbering::Numbering;
use super::plain;
use super::region::Region;
use crate::Remarks;
use crate::budget::Budget;
use crate::error::{Result, quoted};
use crate::listed::graph::{Pair, check_vertex_count, room_for};
use crate::names::NumberedNames;
use crate::names::interner::Interner;
use crate::names::merge::merge_spellings;
use crate::number::{digits, is_number};
use crate::table::vocabulary::TOTALS;
use crate::table::{Row, Table, is_trailing_comment};

/// Plain rows that are read before their names are looked up, so that the cache misses overlap.
const BATCH: usize = 128;

/// The edges as listed, one for each row.
pub(super) struct EdgeRows<'b> {
    pub(super) names: Interner<'b>,
    /// The names of vertices that are declared and never used.
    pub(super) isolated: Vec<NumberedNames>,
    pub(super) arcs: Vec<Pair>,
    /// The shape of the first row, which may yet turn out to be sizes, and that of all others.
    shapes: [RowShape; 2],
    pub(super) last_line: u64,
}

/// What some rows hold beyond their ends.
#[derive(Clone, Copy, Default)]
pub(super) struct RowShape {
    /// The fewest and the most cells in a row, each with the first line that has so many.
    pub(super) narrowest: Option<(usize, u64)>,
    pub(super) widest: Option<(usize, u64)>,
    /// Whether some third cell is of another kind than the ends before it, so that it is no neighbour.
    pub(super) third_is_attribute: bool,
    /// Whether some third cell is text after text, so that it may be a neighbour or part of a name.
    pub(super) third_is_name: bool,
}

impl RowShape {
    #[inline]
    fn note(&mut self, width: usize, line: u64) {
        if self.narrowest.is_none_or(|(least, _)| width < least) {
            self.narrowest = Some((width, line));
        }
        if self.widest.is_none_or(|(most, _)| width > most) {
            self.widest = Some((width, line));
        }
    }
}

impl<'b> EdgeRows<'b> {
    pub(super) fn read(
        table: &Table,
        region: &Region,
        budget: &'b Budget,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let lines = memchr_iter(b'\n', table.text.as_bytes()).count() as u64 + 1;
        let mut numbering = Numbering::new(table.text, room_for(lines, table.text, budget)?, budget);
        let (mut shapes, mut last_line, mut repeated_headers) = ([RowShape::default(); 2], 0, 0);
        let (mut rows, mut batch) = (table.rows_after(region.skipped), Vec::with_capacity(BATCH));
        let [tail, head] = region.ends;
        loop {
            while tail + 1 == head
                && !numbering.is_empty()
                && batch.len() < BATCH
                && let Some((row, line)) = rows.take_line(|text| plain::row(text, table.separator, tail))
            {
                shapes[1].note(row.width, line);
                shapes[1].third_is_attribute |= row.has_attribute;
                batch.push(row.ends);
                last_line = line;
            }
            if !batch.is_empty() {
                numbering.add_batch(&batch)?;
                batch.clear();
                continue;
            }
            let Some(row) = rows.next().transpose()? else { break };
            if region.repeats_header(row) {
                repeated_headers += 1;
                continue;
            }
            match ends(table, row, region, &mut shapes[usize::from(!numbering.is_empty())]) {
                Err(_) if sums_up(table, row) && rows.next().is_none() => {
                    remarks.notes.push(format!("footer {} skipped", quoted(row.text)));
                    break;
                }
                ends => numbering.add(ends?)?,
            }
            last_line = row.line;
        }
        remarks.tally(repeated_headers, "repeat of the header skipped", "repeats of the header skipped");
        remarks.tally(rows.inner_comments, "comment among the edges", "comments among the edges");

        let (names, mut arcs) = numbering.finish()?;
        let uses = arcs.iter_mut().flat_map(|(tail, head)| [tail, head]);
        let names = merge_spellings(names, uses, remarks).map_err(|error| table.explain(error))?;
        Ok(Self { names, isolated: Vec::new(), arcs, shapes, last_line })
    }

    /// The shape of all the edges' rows.
    pub(super) fn shape(&self) -> RowShape {
        let [first, mut shape] = self.shapes;
        first.widest.into_iter().for_each(|(width, line)| shape.note(width, line));
        shape.third_is_name |= first.third_is_name;
        shape.third_is_attribute |= first.third_is_attribute;
        shape
    }

    /// Whether all rows but the first are of one length.
    pub(super) fn is_even_after_first(&self) -> bool {
        self.shapes[1].narrowest.zip(self.shapes[1].widest).is_some_and(|(least, most)| least.0 == most.0)
    }

    /// Whether some vertex is both a tail and a head.
    pub(super) fn sides_meet(&self) -> Result<bool> {
        let is_tail = self.tails()?;
        Ok(self.arcs.iter().any(|&(_, head)| is_tail[head as usize]))
    }

    /// For each vertex, whether it is a tail.
    fn tails(&self) -> Result<Vec<bool>> {
        let mut is_tail = self.names.budget().filled(false, self.names.len())?;
        self.arcs.iter().for_each(|&(tail, _)| is_tail[tail as usize] = true);
        Ok(is_tail)
    }

    /// The ends of the first row that no other row has.
    pub(super) fn only_in_first(&self) -> Vec<u32> {
        let [(tail, head), rest @ ..] = &self.arcs[..] else { return Vec::new() };
        let mut ends = vec![*tail.min(head), *tail.max(head)];
        ends.dedup();
        ends.retain(|&end| !rest.iter().any(|&(tail, head)| tail == end || head == end));
        ends
    }

    /// Takes out the first row, which has turned out not to be an edge.
    pub(super) fn drop_first(&mut self) -> Result<()> {
        let gone = self.only_in_first();
        self.arcs.remove(0);
        self.shapes[0] = RowShape::default();
        self.names = self.names.without(&gone)?;
        let lowered = |vertex: u32| vertex - gone.iter().filter(|&&gone| gone < vertex).count() as u32;
        self.arcs.iter_mut().for_each(|arc| *arc = (lowered(arc.0), lowered(arc.1)));
        Ok(())
    }

    /// Makes tails and heads different vertices, named as the rows and columns of a matrix: `r7`, `c:ann`.
    pub(super) fn split_sides(&mut self) -> Result<()> {
        let (mut names, budget) = (self.names.fresh(), self.names.budget());
        let mut numbers = budget.filled([None; 2], self.names.len())?;
        for (side, vertex) in self.arcs.iter_mut().flat_map(|(tail, head)| [(0, tail), (1, head)]) {
            let (name, number) = (self.names.name(*vertex), &mut numbers[*vertex as usize][side]);
            *vertex = match *number {
                Some(known) => known,
                None => {
                    budget.afford(name.len() as u64)?;
                    let colon = if is_number(name) { "" } else { ":" };
                    *number.insert(names.intern(&[["r", "c"][side], colon, name].concat())?)
                }
            };
        }
        self.names = names;
        Ok(())
    }

    pub(super) fn tail_count(&self) -> Result<usize> {
        Ok(self.tails()?.into_iter().filter(|&is_tail| is_tail).count())
    }

    pub(super) fn vertices(&self) -> u64 {
        (self.names.len() + self.isolated.iter().map(NumberedNames::len).sum::<usize>()) as u64
    }

    /// Adds isolated vertices until there are `count`, named by the first free numbers after `prefix`.
    pub(super) fn pad(&mut self, count: u64, prefix: &'static str) -> Result<()> {
        check_vertex_count(count, self.names.budget())?;
        if let Some(missing @ 1..) = count.checked_sub(self.vertices()) {
            self.isolated.push(NumberedNames::beside(
                self.names.iter(),
                prefix,
                missing,
                self.names.budget(),
            )?);
        }
        Ok(())
    }
}

/// The ends in any row.
fn ends<'a>(table: &Table<'a>, row: Row<'a>, region: &Region, shape: &mut RowShape) -> Result<[&'a str; 2]> {
    let last = region.ends[0].max(region.ends[1]);
    let (mut ends, mut width) = (["", ""], 0);
    for (column, cell) in table.cells(row).enumerate() {
        let is_extra = column > last;
        let is_comment = is_trailing_comment(cell) || (is_extra && cell.starts_with('#'));
        if (is_comment && !table.separator.is_delimiter()) || (is_extra && cell.starts_with('{')) {
            break;
        }
        width = if cell.is_empty() { width } else { column + 1 };
        if let Some(side) = region.ends.iter().position(|&end| end == column) {
            ends[side] = without_comment(cell, row);
        } else if column == last + 1 && !cell.is_empty() {
            let numeric_ends = ends.iter().all(|end| is_number(end));
            shape.third_is_attribute |= if numeric_ends { digits(cell).is_none() } else { is_number(cell) };
            shape.third_is_name |= !numeric_ends && !is_number(cell);
        }
    }
    if let Some(side) = ends.iter().position(|end| end.is_empty()) {
        return Err(region.missing_end(table, row, side));
    }
    shape.note(width, row.line);
    Ok(ends)
}

/// Whether a row is like `Total,,18.5`.
fn sums_up(table: &Table, row: Row) -> bool {
    table.cells(row).find(|cell| !cell.is_empty()).is_some_and(|cell| TOTALS.has(cell))
}

/// `b` from the last cell of `a,b # why`.
#[inline]
fn without_comment<'a>(cell: &'a str, row: Row) -> &'a str {
    let has_comment = cell.contains('#') && !row.text.contains('"');
    if has_comment { cell.split_once(" # ").map_or(cell, |(name, _)| name.trim_ascii_end()) } else { cell }
}
