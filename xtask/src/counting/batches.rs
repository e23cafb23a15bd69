//! `cargo xtask bench batches`: several patterns in one run.

use anyhow::Result;
use itertools::Itertools;
use num_bigint::BigInt;
use tc_graph::pattern::Pattern;
use thincount::{Copies, Graph, Method};

use super::contest::{Contest, overall};
use crate::inputs::graph;

#[derive(clap::Args, Default)]
pub(crate) struct Arguments {
    /// Hosts to run every batch in, in place of the generated ones: files or generators.
    hosts: Vec<String>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let range = |name: &str, first: usize, last: usize| {
        let patterns: Result<Vec<_>> = (first..=last).map(|size| graph(&format!("{name}:{size}"))).collect();
        patterns.map(|patterns| (format!("{name}:{first}..{last}"), patterns, false))
    };
    let connected =
        |size| connected_graphs(size).map(|patterns| (format!("induced connected {size}"), patterns, true));
    let contest = Contest::new("Batches, one thread", Method::ALL, &[]);
    for ((name, patterns, is_induced), generated) in [
        (range("cycle", 3, 9)?, "ba:3000:5:1"),
        (range("cycle", 3, 18)?, "grid:30x30"),
        (range("path", 2, 10)?, "gnp:2000:0.002:1"),
        (range("matching", 1, 7)?, "ba:500:3:1"),
        (connected(5)?, "ba:3000:5:1"),
        (connected(6)?, "gnp:3000:0.002:1"),
        (connected(6)?, "ba:1000:4:1"),
    ] {
        for host_name in
            arguments.hosts.iter().map(String::as_str).chain(arguments.hosts.is_empty().then_some(generated))
        {
            let host = graph(host_name)?;
            let question = |method| {
                let copies = Copies::of_each(&patterns, &host).method(method);
                if is_induced { copies.induced() } else { copies }.by_pattern()
            };
            let explain = |method| overall(&question(method).explain().ok()?);
            // The counts, side by side in one number.
            let count = |method| {
                Ok(question(method)
                    .answer()?
                    .into_iter()
                    .fold(BigInt::ZERO, |all, count| (all << 256) + BigInt::from(count)))
            };
            contest.row(
                &format!("{name} in {}", host_name.rsplit('/').next().unwrap_or_default()),
                explain,
                count,
                &[],
            )?;
        }
    }
    Ok(())
}

/// One of each isomorphism class.
fn connected_graphs(vertices: u32) -> Result<Vec<Graph>> {
    let all = (0..vertices)
        .tuple_combinations()
        .powerset()
        .map(|edges| Graph::from_edges(vertices as usize, edges));
    let is_connected = |graph: &Graph| {
        let pattern = Pattern::of(graph);
        pattern.adjacency().components(pattern.all()).count() == 1
    };
    Ok(all.process_results(|all| {
        all.filter(is_connected).unique_by(|graph| Pattern::of(graph).canonical().0).collect()
    })?)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_connected_graphs_are_as_many_as_known() {
        assert_eq!([3, 4, 5].map(|vertices| super::connected_graphs(vertices).unwrap().len()), [2, 6, 21]);
    }
}
