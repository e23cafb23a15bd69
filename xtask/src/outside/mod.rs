//! Tries the last commit as a stranger would, in an empty folder outside the checkout.

mod dependent;
mod folder;
mod install;
mod package;
mod pip;

use anyhow::{Result, ensure};

use dependent::Dependent;
use folder::Folder;
use package::Package;

/// The tool that the stranger has.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Tool {
    Cargo,
    Pip,
}

/// Tries with one tool, or with both.
pub(crate) fn run(only: Option<Tool>) -> Result<()> {
    let (folder, mut trials) = (Folder::new()?, Trials::default());
    if only != Some(Tool::Pip) {
        try_cargo(&folder, &mut trials);
    }
    if only != Some(Tool::Cargo) {
        try_pip(&folder, &mut trials);
    }
    trials.conclude()
}

fn try_cargo(folder: &Folder, trials: &mut Trials) {
    trials.run("install from Git, and count", || install::and_count(folder));
    if let Some(packages) = trials.run("make the packages", || package::make_all(folder)) {
        trials.run("build from the packages", || package::build_all(folder, &packages));
        for package in &packages {
            trials.run(&format!("{} is complete", package.name), || package.check(folder));
        }
        for library in packages.iter().filter(|package| package.is_library()) {
            try_alone(library, folder, &packages, trials);
        }
    }
}

fn try_pip(folder: &Folder, trials: &mut Trials) {
    if let Some(made) =
        trials.run("make the wheel and the source package", || pip::make_distributions(folder))
    {
        trials.run("pip install the wheel", || pip::install_and_count(folder, "wheel", &made.wheel));
        trials
            .run("pip install the source package", || pip::install_and_count(folder, "source", &made.source));
    }
    trials.run("pip install from Git", || pip::install_and_count(folder, "git", pip::git_url()));
}

fn try_alone(library: &Package, folder: &Folder, packages: &[Package], trials: &mut Trials) {
    let dependent = Dependent { folder, library, packages };
    trials.run(&format!("depend on {} alone", library.name), || dependent.run_examples());
    // The other libraries only hand the feature on to this one.
    if library.name == "tc-matmul" {
        trials.run("depend on tc-matmul alone, with `blas`", || dependent.run_examples_on_openblas());
    }
}

/// Runs trials to the end, so that one failure does not hide the next.
#[derive(Default)]
struct Trials {
    verdicts: Vec<String>,
    failures: usize,
}

impl Trials {
    fn run<T>(&mut self, name: &str, trial: impl FnOnce() -> Result<T>) -> Option<T> {
        eprintln!("== {name}");
        let outcome = trial();
        self.failures += usize::from(outcome.is_err());
        self.verdicts.push(match &outcome {
            Ok(_) => format!("ok      {name}"),
            Err(error) => format!("FAILED  {name}: {error:#}"),
        });
        outcome.ok()
    }

    fn conclude(self) -> Result<()> {
        println!("\n{}", self.verdicts.join("\n"));
        ensure!(self.failures == 0, "{} of {} trials failed", self.failures, self.verdicts.len());
        Ok(())
    }
}
