//! Builds the firmware image that the page and the command line carry.

use crate::shell::{Shell, root, run};
use crate::{rust, stamp, tools};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::{env, fs};

pub fn build(shell: &Shell) -> Result<()> {
    let shell = rust::for_target(&tools::with_elf2uf2(shell)?, rust::PICO)?;
    let target = root().join("target").join("firmware");
    let mut cargo = rust::firmware_cargo(&shell, "build --release --target-dir");
    run(cargo.arg(&target).env("CARGO_ENCODED_RUSTFLAGS", anonymous_paths(&shell)?))?;

    let elf = target.join(rust::PICO).join("release/birdsmith-pico");
    run(shell.command("elf2uf2-rs").arg(elf).arg(stamp::IMAGE))?;
    fs::write(root().join(stamp::STAMP), stamp::compute(root())?)?;
    println!("Wrote {} and its stamp.", stamp::IMAGE);
    Ok(())
}

/// Flags that keep this computer's folders out of the image's panic messages.
fn anonymous_paths(shell: &Shell) -> Result<String> {
    let cargo_home =
        env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cargo")));
    let registries = cargo_home.and_then(|home| fs::read_dir(home.join("registry/src")).ok());
    let sysroot = shell.read("rustc --print sysroot").context("rustc does not run")?;
    let folders = [root().to_owned(), sysroot.into()].into_iter();
    let folders = folders.chain(registries.into_iter().flatten().flatten().map(|registry| registry.path()));
    let flags: Vec<_> = folders.map(|folder| format!("--remap-path-prefix={}=.", folder.display())).collect();
    Ok(flags.join("\u{1f}"))
}
