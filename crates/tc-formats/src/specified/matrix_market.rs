//! MatrixMarket: a banner, a line of sizes, then the entries, by coordinates from 1 or as an array by
//! columns.
//!
//! An entry that is not zero is an edge. A symmetric matrix gives only its lower triangle.

use crate::attributes::Attributes;
use crate::error::{Error, Result};
use crate::flag::BIPARTITE;
use crate::lines::{Line, Lines, no_more, required};
use crate::listed::graph::{ListedGraph, add, check_vertex_count, room_for};
use crate::number::Decimal;
use crate::{Context, Direction, Format, Names, Remarks, limits};

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    /// Symmetric or Hermitian.
    Symmetric,
    Skew,
}

struct Banner {
    array: bool,
    /// Numbers in the value of an entry.
    parts: usize,
    symmetry: Symmetry,
}

/// The rest of the banner. Some collections write it with one `%`, or below other comments.
fn banner_line(text: &str) -> Option<Line<'_>> {
    let mut comments =
        Lines::new(text).filter(|line| !line.is_empty()).take_while(|line| line.rest.starts_with(['%', '#']));
    comments.find_map(|mut line| {
        line.rest = line.rest.trim_start_matches(['%', ' ']);
        let marked = line.next()?.eq_ignore_ascii_case("MatrixMarket");
        let object = line.clone().next()?;
        (marked && ["matrix", "vector"].iter().any(|kind| object.eq_ignore_ascii_case(kind))).then_some(line)
    })
}

pub(crate) fn has_mark(text: &str) -> bool {
    banner_line(text).is_some()
}

fn banner(mut line: Line) -> Result<Banner> {
    use Symmetry::*;
    keyword(&mut line, &[("matrix", ())])?;
    let array = keyword(&mut line, &[("coordinate", false), ("array", true)])?;
    let fields =
        [("real", 1), ("double", 1), ("integer", 1), ("unsigned-integer", 1), ("complex", 2), ("pattern", 0)];
    let parts = keyword(&mut line, &fields[..fields.len() - usize::from(array)])?;
    let symmetries =
        [("general", General), ("symmetric", Symmetric), ("hermitian", Symmetric), ("skew-symmetric", Skew)];
    Ok(Banner { array, parts, symmetry: keyword(&mut line, &symmetries)? })
}

fn keyword<T: Copy>(line: &mut Line, choices: &[(&str, T)]) -> Result<T> {
    let word = line.next();
    let chosen = choices.iter().find(|(name, _)| word.is_some_and(|word| word.eq_ignore_ascii_case(name)));
    let names = || choices.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" or ");
    chosen.map(|&(_, value)| value).ok_or_else(|| line.expected(&names(), word))
}

pub(crate) fn read(text: &str, context @ Context { options, budget, .. }: Context) -> Result<ListedGraph> {
    let bare = Banner { array: false, parts: 0, symmetry: Symmetry::General };
    let Banner { array, parts, symmetry } = banner_line(text).map_or(Ok(bare), banner)?;
    let mut lines = Lines::new(text).content(b"%#");
    let mut sizes = required(&mut lines, "its line of sizes")?;
    let rows = sizes.size(limits::VERTICES, "rows")?;
    let columns = sizes.size(limits::VERTICES, "columns")?;
    if rows != columns && symmetry != Symmetry::General {
        return Err(sizes.error(format!("a symmetric matrix must be square, not {rows} by {columns}")));
    }
    if options.bipartite && symmetry != Symmetry::General {
        return Err(sizes.error(format!("{BIPARTITE} is for a general matrix, and this one is symmetric")));
    }
    let is_bipartite = options.bipartite || rows != columns;
    let (names, offset) = if !is_bipartite {
        (Names::numbered(1, rows as usize), 0)
    } else {
        (Names::sides(rows, columns), rows as u32)
    };
    check_vertex_count(names.len() as u64, budget)?;
    let declared = match (array, symmetry) {
        (false, _) => sizes.size(limits::EDGES, "entries")?,
        (true, Symmetry::General) => rows * columns,
        (true, Symmetry::Symmetric) => rows * (rows + 1) / 2,
        (true, Symmetry::Skew) => rows * rows.saturating_sub(1) / 2,
    };
    sizes.finish()?;

    let top = |column: u32| {
        if symmetry == Symmetry::General { 0 } else { column + u32::from(symmetry == Symmetry::Skew) }
    };
    let mut pairs = room_for(if array { 0 } else { declared }, text, budget)?;
    let (mut place, mut attributes) = ((top(0), 0), Attributes::new(context));
    for found in 0..declared {
        let entry =
            if array { lines.next().map(|line| (place, line)) } else { lines.pair([rows, columns])? };
        let ((row, column), mut line) = entry.ok_or_else(|| Error::miscount(declared, found, "entries"))?;
        place = if u64::from(row) + 1 < rows { (row + 1, column) } else { (top(column + 1), column + 1) };
        // A value in a file that declares a pattern is still a value.
        let parts = if parts == 0 { usize::from(!line.is_empty()) } else { parts };
        let value = line.rest;
        if parts == 0 || !is_zero(&mut line, parts)? {
            add(&mut pairs, (row, offset + column), budget)?;
            if attributes.are_wanted() && parts > 0 {
                weigh((row, offset + column), value, symmetry, line.number, &mut attributes)?;
            }
        }
        line.finish()?;
    }
    no_more(lines, declared, "entries")?;

    let mut remarks = Remarks::default();
    if !array {
        remarks.tally(declared as usize - pairs.len(), "zero entry ignored", "zero entries ignored");
    }
    remarks.notes.extend(is_bipartite.then(|| format!("bipartite {rows} by {columns}")));
    let direction = if symmetry == Symmetry::General { Direction::Unstated } else { Direction::Undirected };
    Ok(ListedGraph::new(Format::MatrixMarket, names, pairs, direction).with(remarks).having(attributes))
}

/// In a skew-symmetric matrix, the opposite arc has the opposite weight.
fn weigh(
    (row, column): (u32, u32),
    value: &str,
    symmetry: Symmetry,
    line: u64,
    attributes: &mut Attributes,
) -> Result<()> {
    if symmetry != Symmetry::Skew {
        return attributes.edge_with(((row, column), Direction::Unstated), line, "weight", Some(value));
    }
    let opposite =
        value.strip_prefix('-').map_or_else(|| format!("-{}", value.trim_start_matches('+')), str::to_owned);
    attributes.edge_with(((row, column), Direction::Directed), line, "weight", Some(value))?;
    attributes.edge_with(((column, row), Direction::Directed), line, "weight", Some(&opposite))
}

fn is_zero(line: &mut Line, parts: usize) -> Result<bool> {
    (0..parts).try_fold(true, |zero, _| {
        let word = line.next();
        let of_fortran =
            |word: &str| Decimal::parse(&word.replace(['d', 'D'], "e")).map(|value| value.is_zero());
        let infinite = |word: &str| word.parse::<f64>().is_ok_and(f64::is_infinite).then_some(false);
        let part = word.and_then(|word| {
            Decimal::parse(word)
                .map(|value| value.is_zero())
                .or_else(|| of_fortran(word))
                .or_else(|| infinite(word))
        });
        Ok(part.ok_or_else(|| line.expected("a number", word))? && zero)
    })
}
