//! What SNAP and KONECT declare in the comments at the top of an edge list.
//!
//! SNAP writes `# Directed graph` and `# Nodes: 5 Edges: 7`. KONECT writes `% sym`, `% asym` or `% bip`, and
//! then `% 7 5 5`: the edges, the tails and the heads. In a `bip` file, tail 1 and head 1 are different
//! vertices.

use super::rows::EdgeRows;
use crate::error::{Error, Result};
use crate::flag::NO_HEADER;
use crate::number::{digits, natural};
use crate::table::Table;
use crate::{Direction, Options, Remarks};

pub(super) struct Preamble {
    pub(super) direction: Direction,
    pub(super) is_konect: bool,
    pub(super) bipartite: bool,
    /// The number of edges, and the line that gives it.
    edges: Option<(u64, u64)>,
    /// The vertices, or those of each side.
    vertices: [u64; 2],
}

impl Preamble {
    pub(super) fn of(table: &Table) -> Self {
        let mut preamble = Self {
            direction: Direction::Unstated,
            is_konect: false,
            bipartite: false,
            edges: None,
            vertices: [0; 2],
        };
        let mut konect_line = None;
        for (line, comment) in table.preamble().take(64) {
            let start = comment.chars().take(80).collect::<String>().to_lowercase();
            match start.split_ascii_whitespace().collect::<Vec<_>>()[..] {
                [kind @ ("sym" | "asym" | "bip"), ref rest @ ..]
                    if rest.len() < 2 && konect_line.is_none() =>
                {
                    (konect_line, preamble.is_konect) = (Some(line), true);
                    preamble.bipartite = kind == "bip";
                    preamble.direction =
                        if kind == "asym" { Direction::Directed } else { Direction::Undirected };
                }
                ["directed", graph, ..] if graph.starts_with("graph") => {
                    preamble.direction = Direction::Directed
                }
                ["undirected", graph, ..] if graph.starts_with("graph") => {
                    preamble.direction = Direction::Undirected
                }
                ["nodes:", vertices, "edges:", edges, ..] => {
                    preamble.declare(line, edges, [vertices.trim_end_matches(','); 2])
                }
                [edges, tails, heads] if konect_line == Some(line - 1) => {
                    preamble.declare(line, edges, [tails, heads])
                }
                [edges] if konect_line == Some(line - 1) => preamble.declare(line, edges, [""; 2]),
                _ => {}
            }
        }
        preamble
    }

    /// Whether the file says that it is from SNAP or KONECT, whose rows all start with the ends.
    pub(super) fn is_known(&self) -> bool {
        self.is_konect || self.edges.is_some()
    }

    fn declare(&mut self, line: u64, edges: &str, vertices: [&str; 2]) {
        self.edges = digits(edges).map(|edges| (edges, line));
        self.vertices = vertices.map(|count| digits(count).unwrap_or(0));
    }

    pub(super) fn apply(&self, body: &mut EdgeRows, options: &Options, remarks: &mut Remarks) -> Result<()> {
        // A line of sizes has the last word.
        let trusted = options.header != Some(false) && body.isolated.is_empty();
        let found = body.arcs.len() as u64;
        if let Some((edges, line)) = self.edges.filter(|&(edges, _)| trusted && found < edges) {
            return Err(Error::miscount(edges, found, "edges")
                .at(line)
                .advise(format!("{NO_HEADER} reads what there is")));
        }
        if self.bipartite {
            body.isolated.clear();
        }
        if self.bipartite || (options.bipartite && body.sides_meet()?) {
            body.split_sides()?;
        }
        remarks.notes.extend((self.bipartite || options.bipartite).then(|| "bipartite".to_owned()));
        // Names beyond the declared number leave no way to tell what the isolated vertices are called.
        let sides: &[&str] = if self.bipartite { &["r", "c"] } else { &[""] };
        let trusted = trusted && (self.bipartite || !options.bipartite);
        for (&prefix, &count) in sides.iter().zip(&self.vertices).filter(|&(_, &count)| trusted && count > 0)
        {
            let numbers = body.names.iter().filter_map(|name| name.strip_prefix(prefix));
            let missing = count.saturating_sub(numbers.clone().count() as u64);
            if missing > 0 && numbers.map(natural).all(|number| number.is_some_and(|number| number <= count))
            {
                body.pad(body.vertices().saturating_add(missing), prefix)?;
            }
        }
        Ok(())
    }
}
