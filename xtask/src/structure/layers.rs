//! A crate uses only the crates of earlier layers. Its tests may use any.

use std::process::Command;

use serde_json::Value;

/// In the order of docs/architecture.md. The crates of one layer do not use each other.
const LAYERS: &[&[&str]] = &[
    &["tc-matmul"],
    &["tc-plan"],
    &["tc-combinatorics"],
    &["tc-graph"],
    &["tc-formats"],
    &["tc-frontier"],
    &["tc-triples"],
    &["tc-packings"],
    &["tc-subgraph"],
    &["thincount"],
    &["tc-cli"],
    // Its wheel includes the command.
    &["tc-python"],
    &["xtask", "tc-benches"],
];

fn layer(package: &Value) -> usize {
    let name = package["name"].as_str().unwrap();
    LAYERS.iter().position(|layer| layer.contains(&name)).unwrap_or_else(|| panic!("add {name} to LAYERS"))
}

#[test]
fn crates_use_only_earlier_layers() {
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1"]).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).expect("cargo describes the workspace");
    for package in metadata["packages"].as_array().unwrap() {
        let (own, dependencies) = (layer(package), package["dependencies"].as_array().unwrap());
        for used in dependencies.iter().filter(|used| used["path"].is_string() && used["kind"] != "dev") {
            assert!(layer(used) < own, "{} may not use {}", package["name"], used["name"]);
        }
    }
}
