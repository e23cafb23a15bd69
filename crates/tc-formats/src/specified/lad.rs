//! LAD: the number of vertices, then for each vertex, from 0, a line with its degree and its neighbours.
//!
//! In the labelled variants a line starts with the vertex's label, and a label may follow each neighbour too.

use crate::attributes::Attributes;
use crate::error::{Error, Result};
use crate::lines::{Line, Lines, no_more, required};
use crate::listed::graph::{ListedGraph, add, check_vertex_count};
use crate::number::digits;
use crate::{Context, Direction, Format, Names, Remarks, limits};

const COMMENTS: &[u8] = b"#%";

/// What has labels.
#[derive(Clone, Copy, PartialEq)]
enum Labelled {
    Nothing,
    Vertices,
    Everything,
}

impl Labelled {
    /// The first variant in which all lines are as long as their degrees say. A text that fits none is plain
    /// LAD with a fault.
    fn of<'a>(lines: impl Iterator<Item = Line<'a>> + Clone) -> Self {
        let variants = [Self::Nothing, Self::Vertices, Self::Everything];
        variants
            .into_iter()
            .find(|variant| lines.clone().all(|line| variant.fits(line)))
            .unwrap_or(Self::Nothing)
    }

    fn fits(self, mut line: Line) -> bool {
        let degree = line.nth(usize::from(self != Self::Nothing)).and_then(digits);
        let words_each = if self == Self::Everything { 2 } else { 1 };
        degree.and_then(|degree| degree.checked_mul(words_each)) == Some(line.count() as u64)
    }
}

/// Whether the first line is one number, and no more than a text of this length could list.
///
/// Labelled lines that are all of one length may as well be edges, or the rows of a matrix.
pub(crate) fn may_be(text: &str) -> bool {
    let mut lines = Lines::new(text).content(COMMENTS);
    let vertices = lines.next().and_then(|line| digits(line.rest));
    let mut lengths = lines.clone().map(Line::count);
    vertices.is_some_and(|vertices| (1..text.len() as u64).contains(&vertices))
        && (Labelled::of(lines) == Labelled::Nothing
            || lengths.next().is_some_and(|first| lengths.any(|length| length != first)))
}

pub(crate) fn read(text: &str, context: Context) -> Result<ListedGraph> {
    let (budget, mut attributes) = (context.budget, Attributes::new(context));
    let mut lines = Lines::new(text).content(COMMENTS);
    let mut size = required(&mut lines, "the number of vertices")?;
    let vertices = size.size(limits::VERTICES, "vertices")?;
    size.finish()?;
    check_vertex_count(vertices, budget)?;

    let (labelled, mut arcs) = (Labelled::of(lines.clone()), Vec::new());
    for vertex in 0..vertices as u32 {
        let mut line = lines.next().ok_or_else(|| Error::miscount(vertices, vertex.into(), "vertices"))?;
        if labelled != Labelled::Nothing {
            attributes.of_vertex(vertex, "label", &line.natural("a label")?.to_string())?;
        }
        for _ in 0..line.natural("a degree")? {
            let pair = (vertex, line.vertex(0, vertices)?);
            add(&mut arcs, pair, budget)?;
            if labelled == Labelled::Everything {
                let label = line.natural("a label")?.to_string();
                attributes.edge_with((pair, Direction::Unstated), line.number, "label", Some(&label))?;
            }
        }
        line.finish()?;
    }
    no_more(lines, vertices, "vertices")?;

    let mut remarks = Remarks::default();
    remarks.notes.extend(
        (labelled != Labelled::Nothing && !attributes.are_wanted()).then(|| "labels ignored".to_owned()),
    );
    Ok(ListedGraph::new(Format::Lad, Names::numbered(0, vertices as usize), arcs, Direction::Unstated)
        .with(remarks)
        .having(attributes))
}
