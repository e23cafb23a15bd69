//! `pip install` from the wheel, from the source package and from Git, each into an environment of its own.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::folder::{Folder, output};

const CLONE: &str = "python-clone";
const PACKAGE: &str = "crates/tc-python";

/// What maturin makes of the last commit.
pub(super) struct Distributions {
    pub(super) wheel: PathBuf,
    pub(super) source: PathBuf,
}

/// Afterwards the folder has no other copy of the sources.
pub(super) fn make_distributions(folder: &Folder) -> Result<Distributions> {
    folder.clone_to(CLONE)?;
    let tools = Environment::new(folder, "tools")?;
    tools.install("maturin")?;
    let make = |name: &str, arguments: &[&str]| {
        let mut maturin = tools.command("maturin");
        maturin.current_dir(folder.join(CLONE).join(PACKAGE));
        output(maturin.args(arguments).arg("--out").arg(folder.join(name)))?;
        Ok::<_, anyhow::Error>(
            fs::read_dir(folder.join(name))?.next().context("maturin made nothing")??.path(),
        )
    };
    let (source, wheel) = (make("sdist", &["sdist"])?, make("wheel", &["build", "--release"])?);
    fs::remove_dir_all(folder.join(CLONE))?;
    Ok(Distributions { wheel, source })
}

pub(super) fn git_url() -> String {
    format!("git+file://{}#subdirectory={PACKAGE}", crate::root().display())
}

/// Installs the package alone, and counts with the module and with the command.
pub(super) fn install_and_count(folder: &Folder, name: &str, requirement: impl AsRef<OsStr>) -> Result<()> {
    const SCRIPT: &str = "import importlib.resources, thincount
assert importlib.resources.files('thincount').joinpath('py.typed').is_file()
print(thincount.count('cycle:5', 'petersen'))";
    let environment = Environment::new(folder, name)?;
    environment.install(requirement)?;
    let by_module = output(environment.command("python").args(["-c", SCRIPT]))?;
    let by_command = output(environment.command("thincount").args(["count", "cycle:5", "petersen"]))?;
    for answer in [by_module, by_command] {
        ensure!(answer == "12\n", "it counts {answer:?} pentagons in Petersen's graph, which has 12");
    }
    Ok(())
}

/// A virtual environment in the folder.
struct Environment<'a> {
    folder: &'a Folder,
    root: PathBuf,
}

impl<'a> Environment<'a> {
    fn new(folder: &'a Folder, name: &str) -> Result<Self> {
        let root = folder.join(format!("venv-{name}"));
        output(Command::new("python3").args(["-m", "venv"]).arg(&root))?;
        Ok(Self { folder, root })
    }

    fn command(&self, program: &str) -> Command {
        let mut command = self.folder.command(self.root.join("bin").join(program), ".");
        command.env_remove("PYTHONPATH");
        command
    }

    fn install(&self, requirement: impl AsRef<OsStr>) -> Result<()> {
        let flags = ["--quiet", "--disable-pip-version-check", "--no-cache-dir"];
        output(self.command("pip").arg("install").args(flags).arg(requirement)).map(drop)
    }
}
