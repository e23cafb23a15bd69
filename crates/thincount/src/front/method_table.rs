//! What each method would cost, and which one would run.

use std::fmt;

use serde::Serialize;
use tc_plan::batch::Comparison;

use super::quantities::{bytes, time};
use crate::Cost;

const PROVISIONAL: &str =
    "this is provisional: a run so long would first plan on, and might find a quicker way";

/// The methods, side by side on one pattern or size. It displays as lines of text.
#[derive(Serialize)]
pub struct MethodTable {
    /// The method that would run.
    pub choice: &'static str,
    /// The bytes that were planned for.
    pub memory_limit: u64,
    /// One row for each method.
    pub methods: Vec<Priced>,
    /// The lines under the table.
    pub remarks: Vec<String>,
}

/// A method, with its estimate or the reason why it has none.
#[derive(Serialize)]
pub struct Priced {
    method: &'static str,
    #[serde(flatten)]
    verdict: Verdict,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Verdict {
    Estimate {
        seconds: f64,
        /// JSON has an integer, which stops at 2⁶⁴ − 1.
        bytes: u64,
        #[serde(skip)]
        needed: f64,
        fits: bool,
    },
    None {
        reason: String,
    },
}

impl MethodTable {
    /// The table of a comparison that was made under this limit.
    pub fn new(comparison: Comparison, memory_limit: u64) -> Self {
        let priced = |(method, price): (&'static str, Result<Cost, tc_plan::Error>)| {
            let verdict = match price {
                Ok(Cost { seconds, bytes, .. }) => Verdict::Estimate {
                    seconds,
                    bytes: bytes.ceil() as u64,
                    needed: bytes,
                    fits: bytes <= memory_limit as f64,
                },
                Err(tc_plan::Error::Effort) => {
                    Verdict::None { reason: "planning alone takes too long".into() }
                }
                Err(error) => Verdict::None { reason: error.to_string() },
            };
            Priced { method, verdict }
        };
        let (choice, mut remarks) = (comparison.prices[comparison.choice].0, comparison.remarks);
        remarks.extend(comparison.is_provisional.then(|| PROVISIONAL.into()));
        Self { choice, methods: comparison.prices.into_iter().map(priced).collect(), memory_limit, remarks }
    }
}

impl fmt::Display for MethodTable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = |method: &str, time: &str, memory: &str, remark: &str| {
            writeln!(formatter, "{}", format!("{method:<9}  {time:>16}  {memory:>10}  {remark}").trim_end())
        };
        line("method", "time on one core", "memory", "")?;
        let excess = format!("over the memory limit of {}", bytes(self.memory_limit as f64));
        for Priced { method, verdict } in &self.methods {
            match *verdict {
                Verdict::Estimate { seconds, needed, fits, .. } => {
                    let remark = match (*method == self.choice, fits) {
                        (true, true) => "chosen",
                        (true, false) => &format!("chosen, but {excess}"),
                        (false, true) => "",
                        (false, false) => &excess,
                    };
                    line(method, &time(seconds), &bytes(needed), remark)?;
                }
                Verdict::None { ref reason } => line(method, "-", "-", reason)?,
            }
        }
        self.remarks.iter().try_for_each(|remark| writeln!(formatter, "{remark}"))
    }
}
