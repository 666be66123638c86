use std::env;

fn main() {
    // esp-hal's own script, which includes our hooks. The classic is linked by `xtask/src/firmware/xtensa.rs`.
    if env::var_os("CARGO_FEATURE_C3").is_some() {
        println!("cargo::rustc-link-arg=-Tlinkall.x");
        println!("cargo::rustc-link-search=src/c3");
    }
}
