//! The one line that tells a user what was read.

use std::fmt;

use crate::error::quoted;
use crate::format::Format;

/// What a file says of the direction of its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// It declares some or all of them to be arcs.
    Directed,
    /// It, or its format, declares them all undirected.
    Undirected,
    /// It does not say, as a plain edge list does not.
    Unstated,
}

/// What was read from a graph file. It displays as one line, safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphSummary {
    /// The format that was read.
    pub format: Format,
    /// Vertices, isolated ones included.
    pub vertices: usize,
    /// Edges of the simple graph, or arcs if it is `directed`.
    pub edges: usize,
    /// Whether it was read as a directed graph, whatever the file says of its `direction`.
    pub directed: bool,
    /// Loops dropped.
    pub loops: usize,
    /// Repeated edges merged. A format that lists each edge from both ends repeats nothing by that.
    pub repeats: usize,
    /// What the file says of direction.
    pub direction: Direction,
    /// What else the reader skipped or assumed.
    pub remarks: Remarks,
}

/// What was read from a set file. It displays as one line, safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetSummary {
    /// The format that was read.
    pub format: Format,
    /// Sets, equal ones counted apart.
    pub sets: usize,
    /// Distinct elements in those sets.
    pub elements: usize,
    /// Whether the file gives any weight.
    pub weighted: bool,
    /// What else the reader skipped or assumed.
    pub remarks: Remarks,
}

/// What a reader skipped or assumed. All of its text is escaped and short.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remarks {
    /// The title and header rows that were skipped, each in quotes.
    pub skipped: Vec<String>,
    /// The encoding, when it was not UTF-8.
    pub encoding: Option<&'static str>,
    /// Any other choice that a user may want to check, such as the columns used.
    pub notes: Vec<String>,
}

impl Remarks {
    pub(crate) fn skip(&mut self, row: &str) {
        self.skipped.push(quoted(row));
    }

    /// Notes `count` things, if there are any: "2 zero entries ignored".
    pub(crate) fn tally(&mut self, count: usize, one: &str, many: &str) {
        self.notes.extend((count > 0).then(|| Counted(count, one, many).to_string()));
    }
}

struct Counted<'a>(usize, &'a str, &'a str);

impl fmt::Display for Counted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0, if self.0 == 1 { self.1 } else { self.2 })
    }
}

impl fmt::Display for GraphSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vertices = Counted(self.vertices, "vertex", "vertices");
        let (one, many) = if self.directed { ("arc", "arcs") } else { ("edge", "edges") };
        write!(f, "format {}, {vertices}, {}", self.format, Counted(self.edges, one, many))?;
        if self.loops > 0 {
            write!(f, ", {} dropped", Counted(self.loops, "loop", "loops"))?;
        }
        if self.repeats > 0 {
            write!(f, ", {} merged", Counted(self.repeats, "repeat", "repeats"))?;
        }
        self.remarks.fmt(f)
    }
}

impl fmt::Display for SetSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sets = Counted(self.sets, "set", "sets");
        write!(f, "format {}, {sets}, {}", self.format, Counted(self.elements, "element", "elements"))?;
        if self.weighted {
            f.write_str(", weighted")?;
        }
        self.remarks.fmt(f)
    }
}

/// Each remark after a comma.
impl fmt::Display for Remarks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.skipped.is_empty() {
            write!(f, ", header {} skipped", self.skipped.join(" / "))?;
        }
        if let Some(encoding) = self.encoding {
            write!(f, ", read as {encoding}")?;
        }
        self.notes.iter().try_for_each(|note| write!(f, ", {note}"))
    }
}
