//! `cargo xtask bench long`: paths, cycles and matchings that are too long for the basis.

use std::ops::RangeInclusive;

use anyhow::Result;
use itertools::Itertools;
use thincount::{Copies, Method};

use super::contest::{Contest, Rival, overall};
use super::peer::{race, scratch_file, shell};
use crate::inputs::graph;

/// A kind of pattern, the sizes that are summed over, a host, and a path's ends if they are fixed.
type Row = (&'static str, RangeInclusive<usize>, &'static str, Option<[u32; 2]>);

const ROWS: [Row; 13] = [
    ("path", 2..=144, "grid:12x12", Some([0, 143])),
    ("path", 2..=256, "grid:16x16", Some([0, 255])),
    ("path", 2..=40, "grid:14x14", Some([0, 195])),
    ("path", 2..=100, "grid:10x10", None),
    ("path", 2..=13, "ba:600:3:1", Some([500, 599])),
    ("cycle", 3..=60, "c60", None),
    ("cycle", 144..=144, "grid:12x12", None),
    ("cycle", 3..=49, "torus:7x7", None),
    ("cycle", 32..=32, "hypercube:5", None),
    ("cycle", 3..=22, "gnp:22:0.5:1", None),
    ("matching", 1..=30, "c60", None),
    ("matching", 50..=50, "torus:10x10", None),
    ("matching", 20..=20, "gnp:40:0.5:1", None),
];

#[derive(clap::Args, Default)]
pub(crate) struct Arguments {
    /// Run only the rows whose names contain this.
    only: Option<String>,
    /// Another program to race, which prints the sum over the sizes. `{host}` stands for an edge list on the vertices
    /// 0, 1, 2, …; `{kind}` for path, cycle or matching; `{least}` and `{most}` for the sizes; and `{ends}` for two
    /// vertices with a comma between them, or nothing.
    #[arg(long, value_name = "COMMAND")]
    peer: Option<String>,
    /// Stop the other program after this long [default: 60].
    #[arg(long, value_name = "SECONDS")]
    limit: Option<f64>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    const METHODS: &[Method] = &[Method::Auto, Method::Search, Method::Subsets, Method::Frontier];
    let peers = arguments.peer.iter().len();
    let contest = Contest::new("Long patterns, one thread", METHODS, &["peer              "][..peers]);
    for (kind, sizes, host_name, ends) in ROWS {
        let ends_text = ends.iter().flatten().join(",");
        let name = format!("{kind}:{}..{} in {host_name} {ends_text}", sizes.start(), sizes.end());
        if arguments.only.as_ref().is_some_and(|only| !name.contains(only)) {
            continue;
        }
        let patterns: Vec<_> = sizes.clone().map(|size| graph(&format!("{kind}:{size}"))).try_collect()?;
        let host = graph(host_name)?;
        let question = |method| {
            let copies = Copies::of_each(&patterns, &host).method(method);
            if let Some([from, to]) = ends { copies.between(from, to) } else { copies }.total()
        };
        let peer: Rival = &|expected, ours| {
            let file = scratch_file("host.txt", host.edges().map(|(u, v)| format!("{u} {v}")))?;
            let ([least, most], file) =
                ([sizes.start(), sizes.end()].map(usize::to_string), file.to_string_lossy());
            let values =
                [("host", &*file), ("kind", kind), ("least", &least), ("most", &most), ("ends", &ends_text)];
            let command = shell(arguments.peer.as_deref().unwrap_or_default(), &values);
            race(command, expected, ours, arguments.limit.unwrap_or(60.0))
        };
        let explain = |method| overall(&question(method).explain().ok()?);
        contest.row(&name, explain, |method| Ok(question(method).answer()?.into()), &[peer][..peers])?;
    }
    Ok(())
}
