//! Detection races at first use, which a process has only one of: hence a binary of its own.

#![cfg(not(target_family = "wasm"))]

use std::sync::Barrier;

use basewide::{BASE64, Backend};

/// The best backend by the manual's list of features, found without the crate's own detection.
fn best_backend() -> &'static str {
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
    let vectors = {
        use std::is_x86_feature_detected as has;
        let is_compiled = cfg!(all(target_arch = "x86_64", basewide_avx512));
        [
            ("avx512", is_compiled && has!("avx512vbmi") && has!("avx512vbmi2")),
            ("avx2", has!("avx2")),
            ("sse4.1", has!("sse4.1")),
        ]
    };
    #[cfg(not(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2")))]
    let vectors = [("neon", cfg!(all(target_arch = "aarch64", target_endian = "little")))];
    let best = vectors.into_iter().find(|&(_, runs)| runs && !cfg!(any(basewide_scalar, miri)));
    best.map_or("scalar", |(name, _)| name)
}

#[test]
fn many_threads_make_the_first_call_at_once() {
    const THREADS: usize = 32;
    let start = Barrier::new(THREADS);
    std::thread::scope(|scope| {
        for _ in 0..THREADS {
            scope.spawn(|| {
                start.wait();
                assert_eq!(BASE64.decode_array([b'/'; 400]), Ok([0xFF; 300]));
                assert_eq!(Backend::detect().name(), best_backend());
            });
        }
    });
}
