//! Records the compiler and the peers' versions, for the report.

use std::process::Command;

fn main() {
    let rustc = std::env::var("RUSTC").unwrap();
    let compiler = Command::new(rustc).arg("--version").output().unwrap().stdout;
    println!("cargo::rustc-env=COMPILER={}", String::from_utf8(compiler).unwrap().trim());

    let lock = std::fs::read_to_string("Cargo.lock").unwrap();
    let is_peer = |name: &str| {
        [
            "base64",
            "-hex",
            "hex-",
            "data-encoding",
            "encodify",
            "basenc",
            "fashex",
            "fast32",
            "simdutf",
            "-ct",
            "16ct",
            "memchr",
            "serde_with",
        ]
        .iter()
        .any(|part| name.contains(part))
    };
    let versions = lock.split("[[package]]").skip(1).filter_map(|package| {
        let mut quoted = package.split('"').skip(1).step_by(2);
        let (name, version) = (quoted.next()?, quoted.next()?);
        is_peer(name).then(|| format!("{name} {version}"))
    });
    println!("cargo::rustc-env=PEER_VERSIONS={}", versions.collect::<Vec<_>>().join(", "));
    println!("cargo::rerun-if-changed=Cargo.lock");
}
