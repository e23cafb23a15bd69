//! `thincount graphlets`: a census of a host, or of each host of a stream.

use std::sync::Arc;

use thincount::work::{Caption, Census, Per, Schema, Scope, Subject};

use super::explain::summarise;
use crate::args::Graphlets;
use crate::failure::{Failure, Result};
use crate::input::{Graphs, Operand};
use crate::output::Plot;
use crate::run::Run;

pub(super) fn execute(args: &Graphlets, run: &mut Run) -> Result<()> {
    let per = match args {
        Graphlets { per_edge: true, .. } => Per::Edge,
        Graphlets { per_vertex: true, .. } | Graphlets { orbits: true, .. } => Per::Vertex,
        _ => Per::Host,
    };
    let scope =
        Scope { size: args.size, directed: args.directed, is_full: args.full, per, by_orbit: args.orbits };
    let census = Arc::new(Census::new(scope)?);
    let host = Operand::new(&args.host, &run.terminal)?;
    if host.source().is_none() && args.reading.given().is_some() {
        return Err(super::no_file_to_read());
    }
    let mut plot = args.plot.as_deref().map(|path| Plot::new(path, true)).transpose()?;
    if plot.is_some() {
        run.outlive_reader();
    }
    let storage = run.storage(&args.saving, args.explain)?;
    let complaint = super::needs_one_host(plot.is_some(), args.explain, &args.saving, per != Per::Host, run);
    let description = describe(scope);

    let mut hosts = Graphs::new(&host, args.directed, args.reading.given(), run)?;
    while let Some(graph) = hosts.next(run)? {
        if let Some(complaint) = complaint
            && hosts.next(run)?.is_some()
        {
            return Err(Failure::invalid(format!("{host} holds several graphs, {complaint}")));
        }
        let subject =
            Subject::Graphlets { census: Arc::clone(&census), host: &graph.graph, method: args.method };
        if args.explain {
            run.terminal.remark(&format!("planning to count {description}"));
            return summarise(&subject, &storage, run);
        }
        if graph.number.is_none_or(|number| number == 1) {
            run.terminal.remark(&format!("counting {description}"));
        }
        let names = graph.names.iter().take_while(|_| per != Per::Host).map(String::from).collect();
        let title = format!("{description} in {}", host.short_name());
        let labels = census.graphlets.iter().map(|graphlet| graphlet.name.clone()).collect();
        let caption = Some(Caption { title, across: "graphlet".into(), labels });
        let schema = Arc::new(Schema { names, graph: graph.number, caption, ..subject.schema()? });
        let totals = run.count(&subject, &schema, &storage, run.control()?)?;
        if let Some(plot) = plot.take() {
            plot.save(&schema, &totals)?;
        }
    }
    Ok(())
}

fn describe(Scope { size, directed, is_full, .. }: Scope) -> String {
    let directed = if directed { "directed " } else { "" };
    match is_full {
        true => format!("all {directed}graphs on {size} vertices"),
        false => format!("{directed}graphlets on up to {size} vertices"),
    }
}
