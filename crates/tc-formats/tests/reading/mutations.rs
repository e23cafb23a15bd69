//! Damaged input gives an error or a graph, and never a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use tc_formats::{Error, Format};

use crate::harness::{family, graph};
use crate::writers::{alist, graphs, in_each_format, seeded};

const PIECES: &[&[u8]] = &[
    b"",
    b"\n",
    b"\r",
    b" ",
    b",",
    b";",
    b"\t",
    b":",
    b"\"",
    b"'",
    b"#",
    b"%",
    b"*",
    b"[",
    b"]",
    b"(",
    b"{",
    b"<",
    b"&",
    b"~",
    b"0",
    b"-1",
    b".5",
    b"e9",
    b"4294967296",
    b"99999999999999999999",
    b"\xc3\xa9",
    b"\xc2\xa0",
    b"\xff",
    b"\x1b",
];

const TABLES: &[&str] = &[
    "T,,\n,from,to\n0,\"a\",b\n1,b,c\n",
    ",a,b\na,0,1\nb,1,0\n",
    "a pp b c\nd\n",
    "# a\nb 1\n# b\nc\n",
    "5 2 3\n0 -1 2 1 0\n1 2 -1 0 0\n",
    "s\tna\ta\tb\n",
    "p htd 3 1\n1 2 3\n",
    "basket,item\n1,tea\n1,jam\n",
    "digraph { subgraph s { a:n, \"b\" + \"c\" } -> { <d> } [w=1] /* e */ }",
    r#"{"edges": [{"edge": 1, "weight": 2}], "incidences": [{"edge": 1, "node": "a"}]}"#,
    "{a, b} : 7\n{c}\n",
    "2 3 11\n5 1 2\n6 3\n1\n1\n1\n",
];

fn is_printable_line(outcome: Result<String, Error>) -> bool {
    let line = outcome.unwrap_or_else(|error| error.to_string());
    line.len() < 2000 && !line.contains(char::is_control)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damage_ends_in_one_printable_line(
        original in graphs(),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(PIECES)), 1..5),
        format in select(Format::ALL),
    ) {
        let written = in_each_format(&original).into_iter().map(|(_, _, text)| text);
        for text in written.chain([alist(&original)]).chain(TABLES.iter().map(|&text| text.to_owned())) {
            let mut bytes = text.into_bytes();
            for (place, length, piece) in &edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + length), piece.iter().copied());
            }
            for flags in [String::new(), "--labelled --weighted".into(), format!("--format={format}")] {
                let command = format!("--memory=4000000 {flags}");
                prop_assert!(is_printable_line(graph(&command, &bytes).map(|file| file.summary.to_string())));
                let summary = family(&command, &bytes).map(|file| file.summary.to_string());
                prop_assert!(is_printable_line(summary));
            }
        }
    }
}
