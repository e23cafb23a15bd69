//! Paths and cycles that are given by their labels, as in `path:Drug-[binds]-Gene-*`.

use super::Kind;
use crate::{Error, Graph};

/// The labels along a path or a cycle, by position. Edge i leaves vertex i.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Typed {
    is_closed: bool,
    length: u32,
    vertices: Vec<(u32, String)>,
    edges: Vec<(u32, String)>,
}

impl Typed {
    /// `None` unless the text names two vertices or more.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (name, list) = text.split_once(':').filter(|(name, _)| matches!(*name, "path" | "cycle"))?;
        let (mut typed, mut follows_vertex) = (Self { is_closed: name == "cycle", ..Self::default() }, false);
        for word in words(list) {
            let relation = word.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            let (labels, label) = match relation {
                Some(_) if !follows_vertex => return None,
                Some(relation) => (&mut typed.edges, relation.trim()),
                None => (&mut typed.vertices, word),
            };
            follows_vertex = relation.is_none();
            typed.length += u32::from(follows_vertex);
            if label != "*" {
                labels.push((typed.length - 1, unescaped(label)?));
            }
        }
        (typed.length > 1 && (follows_vertex || typed.is_closed)).then_some(typed)
    }

    /// The same graph without labels.
    pub(super) fn shape(&self) -> Kind {
        if self.is_closed { Kind::Cycle(self.length.into()) } else { Kind::Path(self.length.into()) }
    }

    /// Puts the labels on the graph of [`Self::shape`].
    pub(super) fn label(&self, graph: Graph) -> Result<Graph, Error> {
        let edges =
            self.edges.iter().map(|(tail, label)| ((*tail, (tail + 1) % self.length), label.as_str()));
        graph
            .with_vertex_labels(self.vertices.iter().map(|(vertex, label)| (*vertex, label.as_str())))?
            .with_edge_labels(edges)
    }
}

/// The parts between the hyphens that are neither in brackets nor after a backslash.
fn words(list: &str) -> impl Iterator<Item = &str> {
    let (mut is_escaped, mut in_brackets) = (false, false);
    let parts = move |character: char| {
        match character {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '[' | ']' => in_brackets = character == '[',
            _ => return character == '-' && !in_brackets,
        }
        false
    };
    list.split(parts).map(str::trim)
}

/// `None` for a label that is empty or ends in a lone backslash.
fn unescaped(word: &str) -> Option<String> {
    let (mut characters, mut label) = (word.chars(), String::new());
    while let Some(character) = characters.next() {
        label.push(if character == '\\' { characters.next()? } else { character });
    }
    Some(label).filter(|label| !label.is_empty())
}

#[cfg(test)]
mod tests {
    use crate::Generator;

    #[test]
    fn labels_are_read_by_position() -> Result<(), crate::Error> {
        let graph = r"cycle:GO:1-[is-a]-non\-coding-*-\*-[closes]".parse::<Generator>()?.build()?;
        let vertices: Vec<_> = graph.vertices().map(|v| graph.vertex_labels(v).concat()).collect();
        let edges: Vec<_> = graph.edges().map(|(u, v)| graph.edge_labels(v, u).concat()).collect();
        assert_eq!(vertices, ["GO:1", "non-coding", "", "*"]);
        assert_eq!(edges, ["is-a", "closes", "", ""]);
        for text in
            ["path:A", "path:-3", "path:A--B", "path:[r]-A-B", "path:A-B-[r]", "path:A-[r]-[s]-B", "star:A-B"]
        {
            assert!(text.parse::<Generator>().is_err(), "{text}");
        }
        Ok(())
    }
}
