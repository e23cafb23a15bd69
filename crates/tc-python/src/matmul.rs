//! Exact products of NumPy arrays, which are read in place, and of lists of large integers.

use itertools::iproduct;
use numpy::{IntoPyArray, PyArray2, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use tc_matmul::ndarray::{Array2, ArrayView2, s};
use tc_matmul::{BigInt, Element, matmul_int, matmul_mod};
use thincount::Control;
use thincount::front::Task;

use crate::answer::numbers;
use crate::error::{Error, Result};
use crate::run::Run;

/// A product cannot be stopped midway, so a larger one is done in tiles of this side.
const TILE: usize = 2048;

enum Product {
    Residues(Array2<u64>),
    Words(Array2<i64>),
    Large(Array2<BigInt>),
}

/// The product of two aligned arrays of one integer type. It is an array, or a flat list if it may not fit in words.
#[pyfunction]
pub(crate) fn multiply_arrays<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    modulus: Option<u64>,
    run: Run,
) -> Result<Bound<'py, PyAny>> {
    macro_rules! try_each {
        ($($entry:ty),*) => {$(
            if let (Ok(left), Ok(right)) = (a.cast::<PyArray2<$entry>>(), b.cast::<PyArray2<$entry>>()) {
                let (left, right) = (Held::new(left), Held::new(right));
                let job = move |control: &Control| multiply(left.view(), right.view(), modulus, control);
                return perform(a.py(), &run, job);
            }
        )*};
    }
    try_each!(i64, i32, i16, i8, u64, u32, u16, u8);
    Err(PyTypeError::new_err("the factors are not matrices of one integer type").into())
}

/// Likewise for two matrices that are each given by their shape and their entries, row after row.
#[pyfunction]
pub(crate) fn multiply_lists<'py>(
    py: Python<'py>,
    factors: [((usize, usize), Vec<BigInt>); 2],
    modulus: Option<u64>,
    run: Run,
) -> Result<Bound<'py, PyAny>> {
    let [a, b] = factors.map(|(shape, entries)| {
        Array2::from_shape_vec(shape, entries).map_err(|error| Error::invalid(error.to_string()))
    });
    let (a, b) = (a?, b?);
    perform(py, &run, move |control| multiply(a.view(), b.view(), modulus, control))
}

fn perform<'py>(
    py: Python<'py>,
    run: &Run,
    job: impl FnOnce(&Control) -> Result<Product> + Send + 'static,
) -> Result<Bound<'py, PyAny>> {
    Ok(match run.perform(Task::new("multiplying"), |context| job(&context.control))? {
        Product::Residues(product) => product.into_pyarray(py).into_any(),
        Product::Words(product) => product.into_pyarray(py).into_any(),
        Product::Large(product) => numbers(product).into_bound_py_any(py)?,
    })
}

fn multiply<T: Element>(
    a: ArrayView2<T>,
    b: ArrayView2<T>,
    modulus: Option<u64>,
    control: &Control,
) -> Result<Product> {
    if let Some(modulus) = modulus {
        return Ok(Product::Residues(by_tiles(a, b, control, |a, b| matmul_mod(a, b, modulus))??));
    }
    Ok(match by_tiles(a, b, control, |a, b| matmul_int(a, b))? {
        Err(tc_matmul::Error::Overflow { .. }) => {
            Product::Large(by_tiles(a, b, control, |a, b| matmul_int(a, b))??)
        }
        words => Product::Words(words?),
    })
}

/// The outer error is the control's, and the inner one is the product's.
fn by_tiles<T, O: Clone + Default>(
    a: ArrayView2<T>,
    b: ArrayView2<T>,
    control: &Control,
    multiply: impl Fn(ArrayView2<T>, ArrayView2<T>) -> Result<Array2<O>, tc_matmul::Error>,
) -> Result<Result<Array2<O>, tc_matmul::Error>> {
    let (rows, columns) = (a.nrows(), b.ncols());
    control.allow(rows as f64 * columns as f64 * size_of::<O>() as f64)?;
    if rows.max(columns) <= TILE || rows.min(columns) == 0 || a.ncols() != b.nrows() {
        return Ok(multiply(a.view(), b.view()));
    }
    let mut entries = Vec::new();
    entries.try_reserve_exact(rows.saturating_mul(columns)).map_err(|_| tc_matmul::Error::OutOfMemory)?;
    entries.resize(rows * columns, O::default());
    let mut product =
        Array2::from_shape_vec((rows, columns), entries).expect("there is an entry for each place");
    for (top, left) in iproduct!((0..rows).step_by(TILE), (0..columns).step_by(TILE)) {
        control.check()?;
        let (bottom, right) = (rows.min(top + TILE), columns.min(left + TILE));
        match multiply(a.slice(s![top..bottom, ..]), b.slice(s![.., left..right])) {
            Ok(tile) => tile.move_into(product.slice_mut(s![top..bottom, left..right])),
            Err(error) => return Ok(Err(error)),
        }
        control.report((top * columns + (bottom - top) * right) as f64 / (rows * columns) as f64);
    }
    Ok(Ok(product))
}

/// A view of an array's entries for a job that may outlast its call.
struct Held<T: 'static> {
    view: ArrayView2<'static, T>,
    _owner: Py<PyArray2<T>>,
}

impl<T: numpy::Element> Held<T> {
    #[allow(unsafe_code)]
    fn new(array: &Bound<PyArray2<T>>) -> Self {
        // SAFETY: the entries live as long as the array that is held beside them, and `view` lends them for no longer.
        // The Python half passes only aligned arrays. As in NumPy's own products, nobody may write to them meanwhile.
        let view = unsafe { array.as_raw_array().deref_into_view() };
        Self { view, _owner: array.clone().unbind() }
    }

    fn view(&self) -> ArrayView2<'_, T> {
        self.view.view()
    }
}
