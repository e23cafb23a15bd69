//! One helper for all tables of cases.

use tc_formats::{Error, ErrorKind, FamilyFile, GraphFile, Input, Options, read_family, read_graph};

/// How to read a text, the text, and what must come of it.
///
/// The first is a file's name and flags, as on a command line. With `--sets` it is read as a family.
pub(crate) type Case<'a, Text = &'a str> = (&'a str, Text, Expect<'a>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Expect<'a> {
    /// Edges `a-b` and isolated vertices, or sets `a+b` and `a+b:WEIGHT`, in any order. `_` stands for a
    /// space.
    Reads(&'a str),
    /// Part of the summary.
    Says(&'a str),
    /// Part of the error, by its kind.
    Invalid(&'a str),
    Ambiguous(&'a str),
    Limit(&'a str),
}

pub(crate) fn prepare<'a>(command: &str, text: &'a [u8]) -> (Input<'a>, Options) {
    let (mut input, mut options) = (Input::reader(text), Options::default());
    for word in command.split_whitespace() {
        match word.split_once('=').unwrap_or((word, "")) {
            ("--format", name) => options.format = Some(name.parse().unwrap()),
            ("--columns", list) => options.columns = Some(list.parse().unwrap()),
            ("--memory", bytes) => options.memory = Some(bytes.parse().unwrap()),
            ("--header" | "--no-header", _) => options.header = Some(word == "--header"),
            ("--lift", size) => options.lift = Some(size.parse().unwrap()),
            ("--member", name) => options.member = Some(name.to_owned()),
            ("--bipartite", _) => options.bipartite = true,
            ("--hashtags" | "--no-hashtags", _) => options.hashtags = Some(word == "--hashtags"),
            ("--arcs", _) => options.directed = true,
            ("--labelled", _) => options.labelled = true,
            ("--weighted", _) => options.weighted = true,
            ("--add-repeats", _) => options.add_repeats = true,
            ("--vertex-label", name) => options.vertex_label = Some(name.to_owned()),
            ("--edge-label", name) => options.edge_label = Some(name.to_owned()),
            ("--weight", name) => options.weight = Some(name.to_owned()),
            ("--sets", _) => {}
            (name, _) => input = input.named(name),
        }
    }
    (input, options)
}

pub(crate) fn graph(command: &str, text: &[u8]) -> Result<GraphFile, Error> {
    let (input, options) = prepare(command, text);
    read_graph(input, &options)
}

pub(crate) fn family(command: &str, text: &[u8]) -> Result<FamilyFile, Error> {
    let (input, options) = prepare(command, text);
    read_family(input, &options)
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items
}

/// The edges and the isolated vertices, or the arcs `a>b` of a directed graph. A vertex's labels follow a `/`,
/// an edge's a `~`, and a weight a `=`.
pub(crate) fn graph_items(file: &GraphFile) -> Vec<String> {
    let labels = |labels: &[String]| labels.iter().map(|label| format!("/{label}")).collect::<String>();
    let name = |vertex| {
        (file.names.get(vertex).unwrap().into_owned() + &labels(file.graph.vertex_labels(vertex)))
            .replace(' ', "_")
    };
    let attributes = |u, v| {
        let weight = file.graph.weight(u, v).map_or(String::new(), |weight| format!("={weight}"));
        labels(file.graph.edge_labels(u, v)).replace('/', "~") + &weight
    };
    if file.graph.is_directed() {
        return sorted(
            file.graph
                .edges()
                .map(|(tail, head)| format!("{}>{}{}", name(tail), name(head), attributes(tail, head))),
        );
    }
    let edges = file.graph.edges().map(|(u, v)| sorted([name(u), name(v)]).join("-") + &attributes(u, v));
    sorted(edges.chain(file.graph.vertices().filter(|&vertex| file.graph.degree(vertex) == 0).map(name)))
}

pub(crate) fn family_items(file: &FamilyFile) -> Vec<String> {
    sorted(file.family.members().map(|(set, weight)| {
        let set =
            sorted(set.iter().map(|&element| file.names.get(element).unwrap().replace(' ', "_"))).join("+");
        if *weight == 1.into() { set } else { format!("{set}:{weight}") }
    }))
}

/// Whatever looks like a flag in the library's own spelling of an error is quoted from the text.
fn assert_names_no_flag(error: Error, text: &[u8]) {
    let (message, text) = (error.naming_options().to_string(), String::from_utf8_lossy(text));
    let flag = message.split([' ', '(']).find(|word| word.starts_with("--") && !text.contains(word));
    assert_eq!(flag, None, "{message}");
}

/// Runs every case, and reports all that fail.
#[track_caller]
pub(crate) fn check(cases: &[Case<impl AsRef<[u8]>>]) {
    let mut failures = Vec::new();
    for (command, text, expected) in cases {
        let outcome = if command.contains("--sets") {
            family(command, text.as_ref()).map(|file| (family_items(&file), file.summary.to_string()))
        } else {
            graph(command, text.as_ref()).map(|file| (graph_items(&file), file.summary.to_string()))
        };
        let outcome = outcome.map_err(|error| {
            let described = (error.kind(), error.is_limit(), error.to_string());
            assert_names_no_flag(error, text.as_ref());
            described
        });
        let holds = match (*expected, &outcome) {
            (Expect::Reads(items), Ok((found, _))) => sorted(items.split_whitespace()) == *found,
            (Expect::Says(part), Ok((_, text)))
            | (Expect::Invalid(part), Err((ErrorKind::Invalid, false, text)))
            | (Expect::Ambiguous(part), Err((ErrorKind::Ambiguous, false, text))) => text.contains(part),
            (Expect::Limit(part), Err((_, true, text))) => text.contains(part) && text.contains("limit"),
            _ => false,
        };
        if !holds {
            let text = String::from_utf8_lossy(text.as_ref());
            let found = format!("{outcome:?}");
            failures.push(format!(
                "{command} {:?}\n  wanted {expected:?}\n  found {found:.400}",
                format!("{text:.120}")
            ));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

/// A line for each of `1..=count`.
pub(crate) fn lines(count: u32, line: impl Fn(u32) -> String) -> String {
    (1..=count).map(|number| line(number) + "\n").collect()
}
