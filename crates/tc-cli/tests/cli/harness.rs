//! A folder of small inputs, and ways to run `thincount` in it.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_thincount");

/// A count that plans at once and would run for years. Its time limit only keeps a failing test from hanging.
pub(crate) const ENDLESS: &str = "path:40 complete:60 --method search --timeout 5m";

const FILES: &[(&str, &str)] = &[
    // Two triangles on the edge Bob–Cy, and a tail from Di to Eve.
    ("friends.csv", "source,target\nAnn,Bob\nAnn,Cy\nBob,Cy\nBob,Di\nCy,Di\nDi,Eve\n"),
    // A directed triangle with one arc also reversed, a loop and a repeat.
    ("arcs.txt", "a b\nb c\nc a\nb a\nc c\na b\n"),
    ("arrow.net", "*Vertices 3\n*Arcs\n1 2\n2 3\n"),
    // A triangle and an isolated vertex.
    ("triangle.graph", "4 3\n2 3\n1 3\n1 2\n\n"),
    // A triangle under a line of sizes, or four edges.
    ("sized.txt", "3 3\n1 2\n2 3\n3 1\n"),
    ("lists.txt", "0 1 2 3\n1 2\n2 3\n"),
    ("wide.csv", "id,left,right\n7,a,b\n8,b,c\n9,c,a\n"),
    // A path, a triangle, and the complete graph on 4 vertices.
    ("many.g6", "Bg\nBw\nC~\n"),
    ("one.g6", "Bw\n"),
    ("cut.g6", "Bw\nBw\nD~\n"),
    (
        "odd.graphml",
        r#"<graphml><graph edgedefault="undirected"><node id="a&#9;b"/><node id="&#x9b;2J&quot;\"/>
           <edge source="a&#9;b" target="&#x9b;2J&quot;\"/></graph></graphml>"#,
    ),
    ("dominoes.txt", "a b\nb c\nc d\nd e\n"),
    ("weights.txt", "a : 2\nb : -3\na b : 5\nc : 100000000000000000000\n"),
    ("cities.txt", "New York,Boston\nBoston,Salem\nRome,Oslo\n"),
    ("hexagon.txt", "0 1\n1 2\n2 3\n3 4\n4 5\n5 0\n"),
    ("nets.hgr", "3 4\n1 2\n3 4\n2 3\n"),
    // A square with one diagonal, a table of its vertices, and two patterns for it.
    (
        "drugs.csv",
        "from,to,relation,weight\nd,g,binds,2\nd,h,blocks,-0.5\ng,x,causes,3\nh,x,causes,4\ng,h,binds,10\n",
    ),
    ("kinds.csv", "name,kind\nd,Drug\ng,Gene\nh,Gene\nx,Disease\n"),
    ("genes.tve", "t 2 1\nv 0 Gene\nv 1 Gene\ne 0 1\n"),
    ("mice.tve", "t 2 1\nv 0 Gene\nv 1 Mouse\ne 0 1\n"),
    ("c60", "0 1\n"),
    ("grid", "0 1\n1 2\n"),
];

pub(crate) struct Folder(TempDir);

pub(crate) struct Outcome {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        FILES.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The command with these arguments, which may end in `< FILE`. Its output is piped.
    pub(crate) fn command(&self, line: &str) -> Command {
        let (arguments, stdin) = match line.split_once(" < ") {
            Some((arguments, name)) => (arguments, File::open(self.path(name)).unwrap().into()),
            None => (line, Stdio::null()),
        };
        let mut command = Command::new(BINARY);
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.env_remove("CLICOLOR_FORCE").env("COLUMNS", "100");
        command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, line: &str) -> Outcome {
        self.command(line).output().unwrap().into()
    }
}

impl From<std::process::Output> for Outcome {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().unwrap_or_else(|| panic!("no exit status: {output:?}"));
        Self { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}
