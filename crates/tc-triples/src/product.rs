//! The calls into `tc-matmul`, and what they are expected to cost.

use ndarray::ArrayView2;
use num_bigint::BigInt;
use tc_combinatorics::{Shape, binomial_estimate};
use tc_matmul::Element;
use tc_plan::{Control, Cost, Error};

use crate::tuning::TableTuning;

/// tr(`a · b · c`).
pub(crate) fn trace<T: Element>([a, b, c]: [ArrayView2<T>; 3], control: &Control) -> Result<BigInt, Error> {
    let (trace, report) = tc_matmul::Options::default().trace_of_product(a, b, c).map_err(product_error)?;
    control.count_operations(report.operations);
    Ok(trace)
}

/// Shapes and bounds are settled by the callers, so only a size can be at fault.
pub fn product_error(error: tc_matmul::Error) -> Error {
    match error {
        tc_matmul::Error::OutOfMemory => Error::Allocation,
        tc_matmul::Error::TooLarge => Error::Limit { what: "the number of multiplications", limit: 1 << 62 },
        other => Error::Internal(other.to_string()),
    }
}

/// The cost of a `rows × inner × columns` product whose factors have entries of so many `bits`.
pub(crate) fn product_cost([rows, inner, columns]: [f64; 3], bits: [f64; 2], tuning: &TableTuning) -> Cost {
    let planes = match bits[0].max(bits[1]) {
        ..7.5 => 1.0,
        ..13.0 => tuning.short_slowdown,
        _ => (bits[0] + bits[1] + 12.0) / 7.5,
    };
    let entries = inner * (rows + columns) + rows * columns;
    let seconds = tuning.product
        + planes * tuning.multiply_add * rows * inner * columns
        + planes.sqrt() * tuning.product_entry * entries;
    Cost::new(seconds, entries * (4.0 * planes).min(32.0))
}

/// About how many bits f^ has on the sets of one size.
pub(crate) fn level_bits(shape: &Shape, size: usize) -> f64 {
    let fraction = binomial_estimate(shape.max_size(), size) / shape.subsets(size).max(1.0);
    (shape.norm_bits as f64 + libm::log2(fraction).min(0.0) + 0.5).max(1.0)
}
