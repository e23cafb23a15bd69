//! A table with a row for each input and a column for each method.

use std::fmt::Display;

use anyhow::{Result, ensure};
use num_bigint::BigInt;
use thincount::{Cost, Estimate, Method};

use crate::table::Table;
use crate::timing::{fastest, on_threads, show_number, show_seconds};

/// A method is not run if it is estimated to take this many times as long as `auto` did, and over a second.
const HOPELESS: f64 = 8.0;

pub(super) struct Contest<M: 'static> {
    table: Table,
    /// `auto` first.
    methods: &'static [M],
}

/// Times another program or library, and checks its answer. Gives its cell in the table.
pub(super) type Rival<'a> = &'a dyn Fn(&BigInt, f64) -> Result<String>;

impl<M: Copy + Display + Sync> Contest<M> {
    pub(super) fn new(title: &str, methods: &'static [M], rivals: &[&str]) -> Self {
        let names = methods.iter().map(|method| format!("{method:9}"));
        let own = [format!("{:44}", "input"), "chosen   ".into()].into_iter().chain(names);
        let headings: Vec<String> = own.chain(["auto/best".into(), "2 threads".into()]).collect();
        let headings: Vec<&str> = headings.iter().map(String::as_str).chain(rivals.iter().copied()).collect();
        Self { table: Table::new(title, &headings), methods }
    }

    /// Runs one input. `explain` gives what a method comes to, or nothing if it refuses.
    pub(super) fn row(
        &self,
        input: &str,
        explain: impl Fn(M) -> Option<(M, Cost)>,
        count: impl Fn(M) -> Result<BigInt> + Sync,
        rivals: &[Rival],
    ) -> Result<()> {
        let time = |threads, method| {
            let (seconds, answer) = on_threads(threads, || fastest(|| count(method)));
            answer.map(|answer| (seconds, answer))
        };
        let (first, expected) = time(1, self.methods[0])?;
        let chosen = explain(self.methods[0]).map(|(method, _)| method.to_string()).unwrap_or_default();
        let (mut cells, mut best) = (vec![input.to_owned(), chosen], first);
        for &method in &self.methods[1..] {
            cells.push(
                match explain(method).filter(|(_, cost)| cost.bytes < tc_plan::Control::DEFAULT_MEMORY as f64)
                {
                    None => "refuses".into(),
                    Some((_, cost)) if cost.seconds > (HOPELESS * first).max(1.0) => {
                        format!("~{:.0e} s", cost.seconds)
                    }
                    Some(_) => {
                        let (seconds, answer) = time(1, method)?;
                        ensure!(
                            answer == expected,
                            "{input}: `{method}` gives {answer}, and `auto` {expected}"
                        );
                        best = best.min(seconds);
                        show_seconds(seconds)
                    }
                },
            );
        }
        // The first method to run also pays for growing the heap, so it gets a second turn.
        let auto = time(1, self.methods[0])?.0.min(first);
        cells.insert(2, show_seconds(auto));
        let (parallel, answer) = time(2, self.methods[0])?;
        ensure!(answer == expected, "{input}: two threads give {answer}, and one {expected}");
        cells.extend([auto / best.min(auto), auto / parallel].map(|ratio| format!("{ratio:.2}")));
        for rival in rivals {
            cells.push(rival(&expected, auto)?);
        }
        self.table.row(cells);
        Ok(())
    }
}

/// The method of the dearest of several patterns, and the cost of them all.
pub(super) fn overall(estimates: &[Estimate]) -> Option<(Method, Cost)> {
    let dearest = estimates.iter().max_by(|a, b| a.cost.seconds.total_cmp(&b.cost.seconds))?;
    let cost = estimates.iter().map(|estimate| estimate.cost).fold(Cost::default(), Cost::then);
    Some((dearest.method.parse().ok()?, cost))
}

/// A rival's time, and how many times ours it is.
pub(super) fn show_rival(seconds: f64, ours: f64, finished: bool) -> String {
    format!(
        "{}{} ({}×)",
        if finished { "" } else { "> " },
        show_seconds(seconds),
        show_number(seconds / ours)
    )
}
