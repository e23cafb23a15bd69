//! What the products that fill a matrix have in common.

use ndarray::ArrayViewMut2;

use crate::element::Matrix;
use crate::job::Job;
use crate::mirror::mirror;
use crate::shape::ProductShape;
use crate::{Error, Report};

/// Refuses to add A·B to a matrix of another shape.
pub(crate) fn check_output(a: Matrix, b: Matrix, output: (usize, usize)) -> Result<ProductShape, Error> {
    let shape = ProductShape::of(a.shape(), b.shape())?;
    let product = (shape.rows, shape.columns);
    if product == output { Ok(shape) } else { Err(Error::OutputShape { product, output }) }
}

/// Has `run` add a job's product to `result`, or replace its entries if it is `fresh`.
///
/// A·Aᵀ into a fresh, contiguous result is computed below the diagonal only. A column-major result gets Bᵀ·Aᵀ.
pub(crate) fn fill<T: Clone>(
    mut job: Job,
    mut result: ArrayViewMut2<T>,
    fresh: bool,
    run: impl FnOnce(&Job, ArrayViewMut2<T>) -> Result<Report, Error>,
) -> Result<Report, Error> {
    if result.nrows() > 1 && result.strides()[0] == 1 {
        (job.left, job.right) = (job.right, job.left);
        result.swap_axes(0, 1);
    }
    job.lower = fresh && job.is_symmetric() && result.is_standard_layout();
    let report = run(&job, result.view_mut())?;
    if job.lower {
        mirror(result);
    }
    Ok(report)
}
