//! What each method would cost, and which one would run.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;
use serde::Serialize;
use tc_plan::batch::Comparison;

use super::quantities::{bytes, time};
use crate::error::Result;
use crate::work::Subject;
use crate::{Control, Cost};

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
    /// Whether each of the methods would run, for some of the sections.
    #[serde(skip)]
    are_all_chosen: bool,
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
        let methods = comparison.prices.into_iter().map(priced).collect();
        Self { choice, methods, memory_limit, remarks, are_all_chosen: false }
    }

    /// The methods that would run, each with what its sections take together. The `choice` is the one that takes longest.
    pub fn of_whole(subject: &Subject, planning: &Control) -> Result<Self> {
        let (mut costs, mut is_provisional) = (BTreeMap::new(), false);
        for comparison in subject.compare(planning, false)? {
            let mut comparison = comparison?;
            let (method, own) = comparison.prices.swap_remove(comparison.choice);
            let cost = costs.entry(method).or_insert(Cost::new(0.0, subject.answer_bytes()));
            *cost = cost.then(own?);
            is_provisional |= comparison.is_provisional;
        }
        let by_time = costs.into_iter().sorted_by(|a, b| b.1.seconds.total_cmp(&a.1.seconds));
        let prices = by_time.map(|(method, cost)| (method, Ok(cost))).collect();
        let comparison = Comparison { choice: 0, prices, is_provisional, remarks: Vec::new() };
        Ok(Self { are_all_chosen: true, ..Self::new(comparison, planning.memory()) })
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
                    let remark = match (self.are_all_chosen || *method == self.choice, fits) {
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
