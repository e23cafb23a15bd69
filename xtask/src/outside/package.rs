//! `cargo package`, what each package must hold, and a build from the packages alone.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use itertools::Itertools;
use serde::Deserialize;

use super::folder::{Folder, output};

const CLONE: &str = "clone";
const UNPACKED: &str = "unpacked";

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

/// A crate, as `cargo metadata` describes it.
#[derive(Deserialize)]
pub(super) struct Package {
    pub(super) name: String,
    pub(super) version: String,
    description: Option<String>,
    license: Option<String>,
    readme: Option<String>,
    rust_version: Option<String>,
    keywords: Vec<String>,
    categories: Vec<String>,
    /// The registries that may have it, if not all.
    publish: Option<Vec<String>>,
    targets: Vec<Target>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
}

/// Packages and unpacks every crate that is published. Afterwards the folder has no other copy of the sources.
pub(super) fn make_all(folder: &Folder) -> Result<Vec<Package>> {
    folder.clone_to(CLONE)?;
    let metadata = output(folder.cargo(CLONE).args(["metadata", "--no-deps", "--format-version=1"]))?;
    let Metadata { packages } = serde_json::from_str(&metadata)?;
    let (published, private): (Vec<_>, Vec<_>) = packages.into_iter().partition(Package::is_published);

    let exclusions = private.iter().flat_map(|package| ["--exclude", &package.name]);
    output(folder.cargo(CLONE).args(["package", "--workspace", "--locked", "--no-verify"]).args(exclusions))?;
    fs::remove_dir_all(folder.join(CLONE))?;

    fs::create_dir(folder.join(UNPACKED))?;
    for package in &published {
        let archive = folder.join(format!("target/package/{}.crate", package.stem()));
        output(Command::new("tar").arg("-xzf").arg(archive).current_dir(folder.join(UNPACKED)))?;
    }
    Ok(published)
}

/// Builds the libraries, the binary and the examples.
pub(super) fn build_all(folder: &Folder, packages: &[Package]) -> Result<()> {
    let members = packages.iter().map(Package::stem).collect_vec();
    let manifest = format!("[workspace]\nresolver = \"3\"\nmembers = {members:?}\n\n{}", patch(packages));
    fs::write(folder.join(UNPACKED).join("Cargo.toml"), manifest)?;
    output(folder.cargo(UNPACKED).args(["build", "--workspace", "--lib", "--bins", "--examples"])).map(drop)
}

/// The table that puts the unpacked packages in the registry's place, for a manifest one level into the folder.
pub(super) fn patch(packages: &[Package]) -> String {
    let line = |package: &Package| format!("{}.path = \"../{UNPACKED}/{}\"\n", package.name, package.stem());
    format!("[patch.crates-io]\n{}", packages.iter().map(line).join(""))
}

impl Package {
    /// The library of a crate that has a binary is only that binary's inside.
    pub(super) fn is_library(&self) -> bool {
        self.targets_of("lib").next().is_some() && self.targets_of("bin").next().is_none()
    }

    pub(super) fn examples(&self) -> impl Iterator<Item = &str> {
        self.targets_of("example")
    }

    /// Where it lies unpacked.
    pub(super) fn root(&self, folder: &Folder) -> PathBuf {
        folder.join(UNPACKED).join(self.stem())
    }

    /// Fails with all the metadata and files that it lacks.
    pub(super) fn check(&self, folder: &Folder) -> Result<()> {
        let text = |file: &str| fs::read_to_string(self.root(folder).join(file)).unwrap_or_default();
        // A link that was not followed would leave a file that holds only a path.
        let needs = [
            ("a description", self.description.is_some()),
            ("a licence expression", self.license.is_some()),
            ("a Rust version", self.rust_version.is_some()),
            ("keywords", !self.keywords.is_empty()),
            ("categories", !self.categories.is_empty()),
            ("a README", self.readme.as_ref().is_some_and(|readme| !text(readme).is_empty())),
            ("LICENSE-APACHE", text("LICENSE-APACHE").contains("Apache License")),
            ("LICENSE-MIT", text("LICENSE-MIT").contains("Permission is hereby granted")),
        ];
        let lacks = needs.iter().filter(|(_, is_met)| !is_met).map(|(need, _)| need).join(", ");
        ensure!(lacks.is_empty(), "it lacks {lacks}");
        Ok(())
    }

    fn is_published(&self) -> bool {
        self.publish.as_ref().is_none_or(|registries| !registries.is_empty())
    }

    fn stem(&self) -> String {
        format!("{}-{}", self.name, self.version)
    }

    fn targets_of(&self, kind: &str) -> impl Iterator<Item = &str> {
        let targets = self.targets.iter().filter(move |target| target.kind == [kind]);
        targets.map(|target| target.name.as_str())
    }
}
