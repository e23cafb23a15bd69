//! The baseline: `dgemm` on one thread, from OpenBLAS where that is installed.

#[cfg(feature = "openblas")]
extern crate blas_src;

use std::env;
use std::process::{self, Command};

use anyhow::{Context, Result};
use ndarray::Array2;
use ndarray::linalg::general_mat_mul;

use crate::timing::fastest;

/// Which `dgemm` this build times.
pub(crate) const DGEMM: &str =
    if cfg!(feature = "openblas") { "OpenBLAS dgemm" } else { "pure Rust dgemm (no OpenBLAS)" };

/// Runs this command again and exits, if that brings in OpenBLAS or its [`settings`].
///
/// OpenBLAS reads its settings when it is loaded, so they cannot be set from within.
pub(crate) fn restart_on_it() -> Result<()> {
    let mut command = if cfg!(feature = "openblas") {
        if settings().all(|(name, value)| env::var(name).is_ok_and(|found| found == value)) {
            return Ok(());
        }
        Command::new(env::current_exe()?)
    } else if is_installed() && builds_with_it()? {
        let mut run = cargo("run");
        run.arg("--");
        run
    } else {
        return Ok(());
    };
    let status = command.args(env::args_os().skip(1)).envs(settings()).status();
    process::exit(status.context("cannot restart on OpenBLAS")?.code().unwrap_or(1))
}

/// One thread, and the AVX-512 kernel where the CPU has that and the user has named no other. On a CPU newer than
/// itself OpenBLAS would take its AVX2 kernel, at half the speed. The peers inherit these.
fn settings() -> impl Iterator<Item = (&'static str, &'static str)> {
    #[cfg(target_arch = "x86_64")]
    let has_avx512 = is_x86_feature_detected!("avx512vl");
    #[cfg(not(target_arch = "x86_64"))]
    let has_avx512 = false;
    let kernel = (has_avx512 && env::var_os("OPENBLAS_CORETYPE").is_none())
        .then_some(("OPENBLAS_CORETYPE", "SkylakeX"));
    [("OPENBLAS_NUM_THREADS", "1")].into_iter().chain(kernel)
}

fn is_installed() -> bool {
    Command::new("pkg-config").args(["--exists", "openblas"]).status().is_ok_and(|status| status.success())
}

fn builds_with_it() -> Result<bool> {
    let is_built = cargo("build").status().context("cannot run cargo")?.success();
    if !is_built {
        eprintln!(
            "The `openblas` feature does not build, so this run goes without. Try `cargo xtask setup`."
        );
    }
    Ok(is_built)
}

fn cargo(verb: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args([verb, "--release", "--package", "xtask", "--features", "openblas", "--manifest-path"]);
    command.arg(crate::root().join("Cargo.toml"));
    command
}

/// The seconds that [`DGEMM`] takes for an m×k by k×n product, into an output that exists already.
pub(crate) fn dgemm_seconds(m: usize, k: usize, n: usize) -> f64 {
    let filled = |shape| Array2::from_shape_fn(shape, |(i, j)| ((i + 2 * j) % 7) as f64);
    let (a, b, mut c) = (filled((m, k)), filled((k, n)), filled((m, n)));
    fastest(|| general_mat_mul(1.0, &a, &b, 0.0, &mut c)).0
}
