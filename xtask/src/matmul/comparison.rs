//! Times one product by every contender, and checks that they agree.

use anyhow::{Result, ensure};
use ndarray::Array2;
use num_bigint::BigInt;
use tc_matmul::{Element, Encoding, Options, Output, Report};

use super::case::{Case, Ring, checksum, integer_checksum};
use super::peers::{Outcome, PEERS, Peer};
use crate::openblas::dgemm_seconds;
use crate::table::Table;
use crate::timing::{fastest, on_threads, show_number, show_seconds};

pub(super) const ROUNDS: usize = 3;
/// A peer that takes more than this many times our time gets one round only.
const CLOSE: f64 = 2.0;

pub(super) struct Comparison {
    options: Options,
    peers: [Option<Peer>; PEERS.len()],
}

/// One of our products, with the time that it took.
pub(super) struct Run {
    pub(super) seconds: f64,
    pub(super) checksum: u64,
    pub(super) report: Report,
}

impl Comparison {
    pub(super) fn new(options: Options, with_peers: bool) -> Self {
        let peers = PEERS.map(|(name, stem, libraries)| {
            let skip = |error| println!("\nSkipped {name} ({error}). `cargo xtask setup` installs it.");
            with_peers.then(|| Peer::build(stem, libraries).map_err(skip).ok()).flatten()
        });
        Self { options, peers }
    }

    pub(super) fn run(&self, title: &str, cases: &[Case]) -> Result<()> {
        let ours = ["shape       ", "bits", "route                    ", "ours", "dgemm", "dgemm / ours"];
        let table =
            Table::new(title, &[&ours[..], &PEERS.map(|peer| peer.0), &["best peer / ours"]].concat());
        cases.iter().try_for_each(|case| self.row(case).map(|cells| table.row(cells)))
    }

    /// The contenders take turns, so that a busy spell of the machine does not fall on one alone.
    fn row(&self, case: &Case) -> Result<Vec<String>> {
        let [m, k, n] = case.shape;
        let (mut ours, mut dgemm) = (on_threads(1, || multiply(self.options, case))?, dgemm_seconds(m, k, n));
        let run = |peer: &Option<Peer>| peer.as_ref().map(|peer| peer.run(case)).transpose();
        let mut outcomes = self.peers.iter().map(run).collect::<Result<Vec<_>>>()?;
        for _ in 1..ROUNDS {
            ours.seconds = ours.seconds.min(on_threads(1, || multiply(self.options, case))?.seconds);
            dgemm = dgemm.min(dgemm_seconds(m, k, n));
            for (peer, outcome) in self.peers.iter().zip(&mut outcomes) {
                if let Some(Outcome::Done { seconds, .. }) = outcome
                    && *seconds < CLOSE * ours.seconds
                    && let Some(Outcome::Done { seconds: again, .. }) = run(peer)?
                {
                    *seconds = seconds.min(again);
                }
            }
        }

        let mut cells = vec![case.shape_name(), case.entries_name(), describe(&ours.report)];
        cells.extend([show_seconds(ours.seconds), show_seconds(dgemm), show_number(dgemm / ours.seconds)]);
        let mut times = Vec::new();
        for (outcome, (name, ..)) in outcomes.into_iter().zip(PEERS) {
            cells.push(match outcome {
                Some(Outcome::Done { seconds, checksum }) => {
                    ensure!(checksum == ours.checksum, "{name} gives another product for {:?}", &cells[..2]);
                    times.push(seconds);
                    show_seconds(seconds)
                }
                Some(Outcome::Over(seconds)) => format!("> {seconds} s"),
                Some(Outcome::Unsupported) => "no type".into(),
                None => "skipped".into(),
            });
        }
        cells.push(
            times
                .into_iter()
                .reduce(f64::min)
                .map_or_else(String::new, |best| show_number(best / ours.seconds)),
        );
        Ok(cells)
    }
}

fn multiply(options: Options, case: &Case) -> Result<Run> {
    match case.ring {
        Ring::Modulo(modulus) | Ring::ZeroOne(modulus) => {
            let limit = if let Ring::ZeroOne(_) = case.ring { 2 } else { modulus };
            let [a, b] = case.factors(|random| random.word() % limit);
            let mut product = Array2::from_elem((a.nrows(), b.ncols()), 1);
            let (seconds, report) =
                fastest(|| options.matmul_mod_into(product.view_mut(), a.view(), b.view(), modulus));
            Ok(Run { seconds, checksum: checksum(product), report: report? })
        }
        Ring::Integers(bits @ ..=64) => {
            let factors = case.factors(|random| i64::try_from(random.integer(bits)).expect("64 bits fit"));
            if bits <= 24 { exact::<i64>(options, &factors) } else { exact::<BigInt>(options, &factors) }
        }
        Ring::Integers(bits) => exact::<BigInt>(options, &case.factors(|random| random.integer(bits))),
    }
}

pub(super) fn modular(product: impl Fn() -> Result<(Array2<u64>, Report), tc_matmul::Error>) -> Result<Run> {
    let (seconds, outcome) = fastest(product);
    let (product, report) = outcome?;
    Ok(Run { seconds, checksum: checksum(product), report })
}

fn exact<O: Output + Into<BigInt>>(options: Options, [a, b]: &[Array2<impl Element>; 2]) -> Result<Run> {
    let (seconds, outcome) = fastest(|| options.matmul_int::<O>(a.view(), b.view()));
    let (product, report) = outcome?;
    Ok(Run { seconds, checksum: integer_checksum(product), report })
}

/// Such as "Vnni8, 7 residues, S2", for two levels of Strassen's recursion.
pub(super) fn describe(report: &Report) -> String {
    let unit = if report.encoding == Encoding::Residues { "residue" } else { "product" };
    let plural = if report.planes == 1 { "" } else { "s" };
    let levels =
        if report.strassen_levels > 0 { format!(", S{}", report.strassen_levels) } else { String::new() };
    format!("{:?}, {} {unit}{plural}{levels}", report.route, report.planes)
}
