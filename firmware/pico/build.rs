use std::path::PathBuf;
use std::{env, fs};

fn main() {
    let chip = if env::var_os("CARGO_FEATURE_RP2350").is_some() { "rp2350" } else { "rp2040" };
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::copy(format!("memory/{chip}.x"), out.join("memory.x")).unwrap();
    fs::copy("memory/hot.x", out.join("hot.x")).unwrap();
    println!("cargo::rustc-link-search={}", out.display());
    println!("cargo::rustc-link-arg=--nmagic");
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rerun-if-changed=memory");
}
