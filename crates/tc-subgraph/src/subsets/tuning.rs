//! The prices of the engine's steps. They decide nothing about a unit's tally.

use tc_plan::{Cost, Workload};

use super::Job;

tc_plan::tuning! {
    /// Seconds. Set by hand from random and complete hosts of 20 to 52 vertices, on a shared AMD EPYC core with AVX2.
    /// The times were divided by 2.5, as the estimates that were set on a Zen 4 core fell short by about that there.
    pub(super) struct Tuning as "subsets" {
        /// To add the walks along one arc, in all lanes.
        arc = 0.8e-9,
        /// The same times a weight.
        weighted_arc = 1.2e-9,
        /// To reduce and store the walks that end at one vertex, in all lanes.
        vertex = 4e-9,
        /// To multiply by one column's sum in a permanent, in all lanes.
        column = 1.6e-9,
        /// To make and use one minor of a bipartite host,
        minor = 1e-9,
        /// and more for each entry of a row.
        minor_entry = 2e-10,
        /// To start a unit and to read its lanes out.
        unit = 5e-5,
        /// A unit should take this many times as long as that.
        unit_ratio = 20.0,
        /// Planning: for each pair of host vertices.
        planned_pair = 5e-9,
    }
}

impl Tuning {
    pub(super) fn workload(&self, jobs: &[Job]) -> Workload {
        jobs.iter().fold(Workload::default(), |workload, job| {
            let units = job.cost.seconds / (self.unit_ratio * self.unit);
            workload.job_in_few_units(
                job.cost.plus(Cost::new(self.unit, 0.0)),
                f64::from(1 << job.item_bits),
                units,
            )
        })
    }

    /// The seconds for one step of the walks among so many `vertices`, with this fraction of all possible arcs.
    pub(super) fn step(&self, vertices: f64, density: f64, is_weighted: bool) -> f64 {
        // Without weights, a sum can be taken over the arcs that are missing.
        let arcs = if is_weighted {
            self.weighted_arc * density
        } else {
            self.arc * density.min(1.0 - density).max(0.0)
        };
        vertices * (self.vertex + vertices * arcs)
    }
}
