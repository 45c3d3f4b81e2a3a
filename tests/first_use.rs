//! Detection races at first use, which a process has only one of: hence a binary of its own.

#![cfg(not(target_family = "wasm"))]

use std::sync::Barrier;

use basewide::{BASE64, Backend};

#[test]
fn many_threads_make_the_first_call_at_once() {
    const THREADS: usize = 32;
    let start = Barrier::new(THREADS);
    std::thread::scope(|scope| {
        for _ in 0..THREADS {
            scope.spawn(|| {
                start.wait();
                assert_eq!(BASE64.decode_array([b'/'; 400]), Ok([0xFF; 300]));
                assert_eq!(Some(Backend::detect()), Backend::available().last());
            });
        }
    });
}
