//! Products modulo a machine word.

use ndarray::{Array2, ArrayView2, ArrayViewMut2};

use crate::element::{Erase, Matrix};
use crate::job::Job;
use crate::memory::{matrix, zeroed};
use crate::result::{check_output, fill};
use crate::shape::ProductShape;
use crate::sink::ResidueSink;
use crate::{Element, Error, Options, Report, dispatch};

/// A·B modulo `modulus`, with entries in `0..modulus`.
///
/// The modulus need not be prime. The entries may be negative or unreduced, and the views may have any strides.
/// If `b` is `a.t()`, only half of the product is computed. Time is O(m·k·n) or less, and grows with the bits of
/// the modulus, or of the entries if those are fewer.
///
/// # Errors
///
/// The shapes do not match, the modulus is below 2, or the product does not fit in memory.
///
/// ```
/// use tc_matmul::{matmul_mod, ndarray::array};
///
/// let (a, b) = (array![[1u64, 2], [3, 4]], array![[5u64, 6], [7, 8]]);
/// assert_eq!(matmul_mod(a.view(), b.view(), 11)?, array![[8, 0], [10, 6]]);
/// # Ok::<(), tc_matmul::Error>(())
/// ```
pub fn matmul_mod(
    a: ArrayView2<impl Element>,
    b: ArrayView2<impl Element>,
    modulus: u64,
) -> Result<Array2<u64>, Error> {
    Ok(Options::default().matmul_mod(a, b, modulus)?.0)
}

/// Sets C to A·B modulo `modulus`, as [`matmul_mod`] gives it, whatever C held. C may have any strides.
///
/// # Errors
///
/// As for [`add_matmul_mod`].
///
/// ```
/// use tc_matmul::{matmul_mod_into, ndarray::array};
///
/// let mut c = array![[100]];
/// matmul_mod_into(c.view_mut(), array![[1, -2]].view(), array![[3], [4]].view(), 7)?;
/// assert_eq!(c, array![[2]]);
/// # Ok::<(), tc_matmul::Error>(())
/// ```
pub fn matmul_mod_into(
    c: ArrayViewMut2<u64>,
    a: ArrayView2<impl Element>,
    b: ArrayView2<impl Element>,
    modulus: u64,
) -> Result<(), Error> {
    Options::default().matmul_mod_into(c, a, b, modulus).map(drop)
}

/// Sets C to C + A·B modulo `modulus`. C may be unreduced, and is otherwise as in [`matmul_mod`].
///
/// # Errors
///
/// As for [`matmul_mod`], or C has not the shape of the product. Only [`Error::OutOfMemory`] can leave C changed.
///
/// ```
/// use tc_matmul::{add_matmul_mod, ndarray::array};
///
/// let mut c = array![[100]];
/// add_matmul_mod(c.view_mut(), array![[1, -2]].view(), array![[3], [4]].view(), 7)?;
/// assert_eq!(c, array![[4]]);
/// # Ok::<(), tc_matmul::Error>(())
/// ```
pub fn add_matmul_mod(
    c: ArrayViewMut2<u64>,
    a: ArrayView2<impl Element>,
    b: ArrayView2<impl Element>,
    modulus: u64,
) -> Result<(), Error> {
    Options::default().add_matmul_mod(c, a, b, modulus).map(drop)
}

impl Options {
    /// [`matmul_mod`] under these options.
    pub fn matmul_mod(
        &self,
        a: ArrayView2<impl Element>,
        b: ArrayView2<impl Element>,
        modulus: u64,
    ) -> Result<(Array2<u64>, Report), Error> {
        let shape = ProductShape::of(a.dim(), b.dim())?;
        let mut c = matrix((shape.rows, shape.columns), zeroed)?;
        let report = self.matmul_mod_into(c.view_mut(), a, b, modulus)?;
        Ok((c, report))
    }

    /// [`matmul_mod_into`] under these options.
    pub fn matmul_mod_into(
        &self,
        c: ArrayViewMut2<u64>,
        a: ArrayView2<impl Element>,
        b: ArrayView2<impl Element>,
        modulus: u64,
    ) -> Result<Report, Error> {
        add_product(self, c, true, Erase::erase(a), Erase::erase(b), modulus)
    }

    /// [`add_matmul_mod`] under these options.
    pub fn add_matmul_mod(
        &self,
        c: ArrayViewMut2<u64>,
        a: ArrayView2<impl Element>,
        b: ArrayView2<impl Element>,
        modulus: u64,
    ) -> Result<Report, Error> {
        add_product(self, c, false, Erase::erase(a), Erase::erase(b), modulus)
    }
}

fn add_product(
    options: &Options,
    mut c: ArrayViewMut2<u64>,
    fresh: bool,
    a: Matrix,
    b: Matrix,
    modulus: u64,
) -> Result<Report, Error> {
    let shape = check_output(a, b, c.dim())?;
    if modulus < 2 {
        return Err(Error::Modulus(modulus));
    }
    if shape.shortest() == 0 {
        if !c.is_empty() {
            c.mapv_inplace(|entry| if fresh { 0 } else { entry % modulus });
        }
        return Ok(Report::EMPTY);
    }
    let job = Job::new(a, b, Some(modulus))?;
    fill(job, c, fresh, |job, mut c| {
        let direct = c.as_slice_mut().filter(|_| fresh).and_then(|c| dispatch::run_direct(job, options, c));
        direct.unwrap_or_else(|| dispatch::run(job, options, &mut ResidueSink::new(c, fresh, modulus)?))
    })
}
