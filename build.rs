//! Tells the crate what the compiler supports, and how it is being built.

use std::{env, process::Command};

fn main() {
    let is_optimised = opt_level().map(|level| level != "0");
    let cfgs = [
        ("basewide_avx512", has_avx512_intrinsics()),
        // `kernel/common/unroll.rs` says what these change. A wrong one costs much speed or stack,
        // so neither is set if the level is unknown.
        ("basewide_unoptimised", is_optimised == Some(false)),
        ("basewide_optimised", is_optimised == Some(true)),
        // `precompiled.rs` says what this changes.
        ("basewide_dev", env::var("PROFILE").is_ok_and(|profile| profile == "debug")),
    ];
    for (cfg, is_set) in cfgs {
        println!("cargo::rustc-check-cfg=cfg({cfg})");
        if is_set {
            println!("cargo::rustc-cfg={cfg}");
        }
    }
    println!("cargo::rerun-if-changed=build.rs");
}

fn has_avx512_intrinsics() -> bool {
    let rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg("-V").output();
    let version = rustc.map(|output| output.stdout).unwrap_or_default();
    let version = String::from_utf8_lossy(&version);
    let minor = version.split('.').nth(1).and_then(|minor| minor.parse::<u32>().ok());
    // A nightly or a development build of 1.89 may come from before it had them. A beta cannot.
    let is_early = version.contains("-nightly") || version.contains("-dev");
    minor >= Some(89 + u32::from(is_early))
}

/// The profile's opt-level, unless `RUSTFLAGS` overrides it. Only Cargo is sure to give one.
fn opt_level() -> Option<String> {
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let from_flags = flags.rsplit('\x1F').find_map(|flag| match flag {
        "-O" => Some("3"),
        _ => flag.trim_start_matches("-C").strip_prefix("opt-level="),
    });
    let level = from_flags.map(String::from).or_else(|| env::var("OPT_LEVEL").ok());
    level.filter(|level| !level.is_empty())
}
