//! The temporary folder, and the commands that run in it.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

/// It is removed when dropped.
pub(super) struct Folder(TempDir);

impl Folder {
    pub(super) fn new() -> Result<Self> {
        TempDir::with_prefix("thincount-outside-").map(Self).context("cannot make a temporary folder")
    }

    pub(super) fn join(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    /// Puts the last commit at `place` in the folder.
    pub(super) fn clone_to(&self, place: &str) -> Result<()> {
        output(Command::new("git").args(["clone", "--quiet"]).arg(crate::root()).arg(self.join(place)))
            .map(drop)
    }

    pub(super) fn cargo(&self, place: impl AsRef<Path>) -> Command {
        self.command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), place)
    }

    /// A program, at `place` in the folder. All builds share one target folder, and pip's are not optimised.
    pub(super) fn command(&self, program: impl AsRef<OsStr>, place: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.join(place)).env("CARGO_TARGET_DIR", self.join("target")).envs([
            ("CARGO_INCREMENTAL", "0"),
            ("CARGO_PROFILE_DEV_DEBUG", "false"),
            ("CARGO_PROFILE_RELEASE_LTO", "off"),
            ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0"),
            ("CARGO_TERM_QUIET", "true"),
        ]);
        command
    }
}

/// Runs a command that must succeed, and returns its standard output. Its standard error is shown.
pub(super) fn output(command: &mut Command) -> Result<String> {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default().display().to_string();
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program} ended with {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
