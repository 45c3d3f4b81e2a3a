//! Turns the AVX-512 backend on where the compiler has its intrinsics.

use std::{env, process::Command};

fn main() {
    let rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg("-V").output();
    let version = rustc.map(|output| output.stdout).unwrap_or_default();
    let version = String::from_utf8_lossy(&version);
    let minor = version.split('.').nth(1).and_then(|minor| minor.parse::<u32>().ok());
    // A nightly or a development build of 1.89 may come from before it had them. A beta cannot.
    let is_early = version.contains("-nightly") || version.contains("-dev");
    if minor >= Some(89 + u32::from(is_early)) {
        println!("cargo::rustc-cfg=basewide_avx512");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
