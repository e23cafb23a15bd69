//! The basis for pairs, planned once for all starts. For s ≠ t,
//!
//! ```text
//! paths(s, t) = Σ_ρ μ(ρ) hom(P/ρ; s, t)
//! ```
//!
//! over the partitions ρ of the path P. The sum is [compiled](compile) into one [`program`] of sparse products, which the
//! [`evaluator`] runs for sixteen starts at a time. Nothing is divided, so words that wrap are exact as soon as they hold the
//! [bound](Steps::bound) on the answer.

mod block;
mod compile;
mod evaluator;
mod program;
mod sparse;
mod steps;

use std::sync::Arc;

use itertools::Itertools;
use tc_plan::{Control, Cost, Error, Planner};

use self::block::{Block, LANES};
use self::evaluator::Evaluator;
use self::program::Program;
use self::sparse::Word;
use self::steps::Steps;
use crate::Method;
use crate::labelled::Paths;
use crate::pair_count::{PairCount, PairRow};
use crate::query::Query;
use crate::setting::Setting;

tc_plan::tuning! {
    /// Set by hand, from the hosts of `docs/labels.md` on an AMD EPYC (Zen 5).
    struct Tuning as "pair_quotients" {
        /// Seconds to compile, for each partition and each triple of the path's vertices.
        compile = 5e-9,
        /// Seconds for a step on all lanes, for each 32 bits of a lane.
        step = 1e-9,
    }
}

/// Counts the rows of up to [`Quotients::BATCH`] ascending starts.
pub(super) type Counter = Box<dyn Fn(&[u32], &Control) -> Result<Vec<PairRow>, Error> + Send + Sync>;

/// The paths of one pattern.
pub(super) struct Quotients {
    program: Arc<Program>,
    steps: Steps,
    vertices: usize,
    /// Those of the narrowest word that holds every count, with its sign.
    bits: u32,
}

impl Quotients {
    pub(super) const BATCH: usize = LANES;

    /// The program and its cost, unless the paths are induced, have too many quotients, or could outgrow 128 bits.
    pub(super) fn new(
        query: &Query,
        setting: &Setting,
        paths: &Paths,
        planner: &Planner,
    ) -> Result<(Self, Cost), Error> {
        let refusal =
            || Error::Unsupported { method: Method::Basis.name(), reason: "counts these by start".into() };
        planner.allow(Steps::bytes(query, setting))?;
        let steps = (!setting.options.induced).then(|| Steps::new(query, setting, paths.order()));
        let (steps, vertices) = (steps.flatten().ok_or_else(refusal)?, setting.graph.vertex_count());
        let times = u8::try_from(paths.factor()).map_err(|_| refusal())?;
        let bound = steps.bound(vertices).saturating_mul(times.into());
        let bits = [32, 64, 128].into_iter().find(|bits| bound >> (bits - 1) == 0).ok_or_else(refusal)?;
        let program = Arc::new(compile::compile(&steps, times.into(), planner)?);
        let quotients = Self { program, steps, vertices, bits };
        let cost = quotients.cost(&paths.starts(), planner)?;
        Ok((quotients, cost))
    }

    /// By the steps of one batch of evenly spread starts, and of one for each matrix.
    fn cost(&self, starts: &[u32], planner: &Planner) -> Result<Cost, Error> {
        let (Self { program, steps, vertices, bits }, all) = (self, (0..self.vertices as u32).collect_vec());
        let jobs =
            program.matrices.iter().map(|&(source, _)| (source, &all[..])).chain([(program.answer, starts)]);
        let sample = |starts: &[u32]| {
            let stride = starts.len().div_ceil(LANES).max(1);
            starts.iter().copied().skip(stride / 2).step_by(stride).collect_vec()
        };
        let jobs =
            jobs.map(|(row, starts)| (row, sample(starts), starts.len().div_ceil(LANES))).collect_vec();
        let (step, batches) = (planner.tuning::<Tuning>().step, jobs.iter().map(|job| (job.0, &job.1[..])));
        let (host, most_steps) = ((&steps.tables[..], *vertices), (planner.left() / step) as usize);
        let (taken, blocks) =
            Evaluator::<i32>::rehearse(program, host, batches, most_steps, planner.control())?;
        planner.charge(step * taken.iter().sum::<usize>() as f64);

        let all_steps: f64 = jobs.iter().zip(taken).map(|(job, steps)| job.2 as f64 * steps as f64).sum();
        let (width, arcs) = (*bits as usize / 32, steps.tables.iter().map(|table| table.ends.len()).max());
        let matrix = (vertices + arcs.unwrap_or(0)) * 2 * (4 + 4 * width);
        let matrices = (program.matrices.len() + 2 * steps.tables.len()) as f64 * matrix as f64;
        let rows = vertices * (blocks * width * Block::<i32>::BYTES + LANES * size_of::<(u32, PairCount)>());
        Ok(Cost::new(step * width as f64 * all_steps, matrices + rows as f64))
    }

    /// Computes the matrices.
    pub(super) fn prepare(self, paths: &Paths, control: &Control) -> Result<Counter, Error> {
        match self.bits {
            32 => self.counter::<i32>(paths, control),
            64 => self.counter::<i64>(paths, control),
            _ => self.counter::<i128>(paths, control),
        }
    }

    fn counter<T: Word>(self, paths: &Paths, control: &Control) -> Result<Counter, Error> {
        let evaluator = Evaluator::<T>::new(&self.program, &self.steps.tables, self.vertices, control)?;
        let (answer, is_symmetric, places) = (self.program.answer, paths.is_symmetric(), paths.places());
        Ok(Box::new(move |starts, control| {
            let least = starts.first().copied().filter(|_| is_symmetric).unwrap_or(0);
            let read = |end, count: T| (end, PairCount::of_word(count.into(), places));
            let rows = evaluator.read(answer, starts, least, control, |rows| rows.unpack(least, read))?;
            let without_repeats = |(mut row, &start): (PairRow, &u32)| {
                let [before, after] =
                    [start, start + 1].map(|limit| row.partition_point(|&(end, _)| end < limit));
                row.drain(if is_symmetric { 0 } else { before }..after);
                row
            };
            Ok(rows.into_iter().zip(starts).map(without_repeats).collect())
        }))
    }
}
