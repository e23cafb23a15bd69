//! A small modular product in one call of a kernel, with no plan, no blocks and no terms.
//!
//! Those take as long to set up as a product of side 32 takes to run. Here each residue is one digit, the whole
//! depth is one [`Spec::run`], and each sum is reduced into the result as it leaves the registers.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::Error;
use crate::digit::Digit;
use crate::factor::{Factor, Interpretation, Patch, Values, with_slice};
use crate::job::Job;
use crate::kernel::{CACHE_LINE, Kernel, Packed, Spec, Word, update};
use crate::layout::PlaneLayout;
use crate::memory::Scratch;
use crate::pack::store;
use crate::rounding::remainder;

/// Beyond this, two products on `Vnni16` gain more over one on `Ifma` than their plan costs.
/// No kernel's [`Spec::tile`] has fewer rows.
const LONGEST_SIDE: usize = 80;

/// Whether a job is small, and has residues on both sides that this kernel multiplies whole.
pub(crate) fn fits(job: &Job, spec: &Spec) -> bool {
    let (shape, Interpretation::Modulo(modulus)) = (job.shape(), job.left.interpretation) else {
        return false;
    };
    let bits = spec.halves.map_or(spec.digit_bits, |halves| halves.narrow_bits);
    let largest = if spec.signed { modulus / 2 } else { modulus - 1 };
    shape.longest() <= LONGEST_SIDE
        && job.right.interpretation == job.left.interpretation
        && job.repeats == 1
        && modulus <= 1 << bits
        && spec.run(largest * largest) >= shape.depth
}

/// Sets `result`, which is in row-major order, to the product of a job that [`fits`].
pub(crate) fn run<K: Kernel>(job: &Job, modulus: u64, result: &mut [u64]) -> Result<(), Error> {
    let kernel = K::detect().ok_or(Error::Unavailable(K::SPEC.route))?;
    let (layouts, scratch) = (PlaneLayout::pair::<K>(job.shape(), 0), Scratch::new());
    // Each factor's words are read, joined and stored, in three parts of the space.
    let parts = layouts.map(|layout| layout.plane_words().next_multiple_of(CACHE_LINE));
    let mut space = scratch.take(3 * (parts[0] + parts[1]))?;
    let (left_space, right_space) = space.split_at_mut(3 * parts[0]);
    let (left, right) =
        (pack(kernel, job.left, layouts[0], left_space), pack(kernel, job.right, layouts[1], right_space));

    let (width, inverse) = (right.lanes, 1.0 / modulus as f64);
    kernel.multiply(
        left,
        right,
        #[inline(always)]
        move |row, column, sums| {
            let residue = |_, sum: K::Sum| remainder(kernel.isa().into(), sum.into(), modulus, inverse);
            let entries = &mut result[row * width + column..][..width - column];
            // Only the first arm has a constant length, which unrolls it.
            match entries.len() {
                room if room >= sums.len() => update(entries, sums, residue),
                room => update(entries, &sums[..room], residue),
            }
        },
    );
    Ok(())
}

fn pack<'a, K: Kernel>(
    kernel: K,
    factor: Factor<'a>,
    layout: PlaneLayout,
    space: &'a mut [Word<K>],
) -> Packed<'a, Word<K>> {
    let (values, space) = space.split_at_mut(space.len() / 3);
    let (joined, plane) = space.split_at_mut(values.len());
    let factor =
        Factor { extent: if K::SPEC.signed { factor.centred_extent() } else { factor.extent }, ..factor };
    let by_lanes = factor.matrix.is_row_major();
    let factor = if by_lanes { factor } else { factor.transposed() };
    let whole = Patch { rows: 0..factor.lanes(), columns: 0..factor.depth() };
    let values = factor.read(kernel.isa().into(), &whole, size_of::<K::Digit>(), cast_slice_mut(values));
    let digits = with_slice!(values, values => cast_slice(values));

    let is_packed =
        by_lanes && layout.panel == 1 && layout.bias == 0 && layout.digits.is_multiple_of(K::Digit::GROUP);
    if let Some(words) = K::Digit::as_words(digits).filter(|_| is_packed) {
        return Packed { stride: layout.depth, ..layout.leaf(words) };
    }
    store(kernel, layout, by_lanes, &whole, digits, joined, plane);
    layout.leaf(plane)
}
