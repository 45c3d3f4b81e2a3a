//! Streams and adapters give the one-shot result at any split and buffer size.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(case) = basewide_fuzz::Case::new(input) {
        case.streams();
    }
});
