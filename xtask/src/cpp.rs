//! Builds the C++ programs in `peers/`, which time other libraries on the same inputs.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail};

/// The instructions that a peer may use: this CPU's, or only AVX2 if OpenBLAS is held to that.
fn architecture() -> &'static str {
    let is_held = env::var("OPENBLAS_CORETYPE").is_ok_and(|kernel| kernel.eq_ignore_ascii_case("haswell"));
    if is_held { "haswell" } else { "native" }
}

/// Compiles a peer unless it is up to date. Fails if the compiler or the library is missing.
pub(crate) fn build(stem: &str, flags: &[&str]) -> Result<PathBuf> {
    let (sources, folder) = (crate::root().join("xtask/peers"), crate::root().join("target/peers"));
    let (source, program) =
        (sources.join(stem).with_extension("cpp"), folder.join(format!("{stem}-{}", architecture())));
    let changed = |path: &PathBuf| fs::metadata(path).and_then(|file| file.modified()).ok();
    if changed(&program) < changed(&source).max(changed(&sources.join("harness.hpp"))) {
        fs::create_dir_all(folder)?;
        eprintln!("Compiling peers/{stem}.cpp");
        let mut compiler = Command::new("g++");
        compiler.args([
            "-std=c++17",
            "-O3",
            &format!("-march={}", architecture()),
            "-mtune=native",
            "-DNDEBUG",
            "-o",
        ]);
        compiler.arg(&program).arg(source);
        let output = compiler.args(flags).output().context("cannot run g++")?;
        if !output.status.success() {
            let messages = String::from_utf8_lossy(&output.stderr);
            bail!("{}", messages.lines().find(|line| line.contains("error")).unwrap_or("g++ failed"));
        }
    }
    Ok(program)
}
