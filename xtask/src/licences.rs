//! The notices that other people's licences ask to have passed on with a release.

use crate::shell::{Shell, root};
use anyhow::{Context, Result};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each workspace, and what selects the crates that go from it into a release.
const SHIPPED: [(&str, &str); 4] = [
    ("Cargo.toml", "--package birdsmith"),
    ("Cargo.toml", "--package birdsmith-web --package birdsmith-worklet --target wasm32-unknown-unknown"),
    ("firmware/pico/Cargo.toml", "--target all"),
    ("firmware/esp32/Cargo.toml", "--target all"),
];

const NOTICE_NAMES: [&str; 6] = ["LICENSE", "LICENCE", "UNLICENSE", "COPYING", "COPYRIGHT", "NOTICE"];

const README_HEADING: &str = "## Credits and licence";

/// The README's credits, a line for each crate, and then each distinct notice with the crates that have it.
pub fn notices(shell: &Shell) -> Result<String> {
    let (mut crates, mut notices) = (BTreeSet::new(), BTreeMap::<_, BTreeSet<_>>::new());
    for (manifest, selection) in SHIPPED {
        let cargo = |line: &str| {
            let line = format!("cargo {line} --locked --all-features --manifest-path {manifest}");
            shell.read(&line).with_context(|| format!("`{line}` failed. Run it to see why"))
        };
        let linked = cargo(&format!("tree {selection} --edges normal,no-proc-macro --prefix none"))?;
        let metadata: Value = serde_json::from_str(&cargo("metadata --format-version 1")?)?;
        for package in metadata["packages"].as_array().into_iter().flatten() {
            let text = |field: &str| package[field].as_str().unwrap_or_default();
            let name = format!("{} v{}", text("name"), text("version"));
            // Our own crates have a path after their name.
            if linked.lines().any(|line| line == name) {
                crates.insert(format!("{name}: {}. {}", text("license"), text("repository")));
                for notice in notices_in(&Path::new(text("manifest_path")).with_file_name(""))? {
                    notices.entry(notice).or_default().insert(name.clone());
                }
            }
        }
    }
    let readme = fs::read_to_string(root().join("README.md"))?;
    let credits = readme.split_once(README_HEADING).context("README.md has lost its credits")?.1.trim();
    let mut text = format!("{credits}\n\nThe crates, with their licences and their sources:\n\n");
    text.extend(crates.into_iter().map(|line| line + "\n"));
    for (notice, names) in notices {
        text += &format!("\n======== {}\n\n{notice}\n", Vec::from_iter(names).join(", "));
    }
    Ok(text)
}

/// At any depth, since a crate may carry a font or a program with a licence of its own.
fn notices_in(folder: &Path) -> Result<Vec<String>> {
    let mut notices = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_uppercase();
        if entry.file_type()?.is_dir() {
            notices.extend(notices_in(&entry.path())?);
        } else if !name.ends_with(".RS") && NOTICE_NAMES.iter().any(|start| name.starts_with(start)) {
            notices.push(String::from_utf8_lossy(&fs::read(entry.path())?).trim().replace("\r\n", "\n"));
        }
    }
    Ok(notices)
}
