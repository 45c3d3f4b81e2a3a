//! A `SecretCodec` gives the results and errors of its `Codec`, and leaves no copy behind.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(case) = basewide_fuzz::Case::new(input) {
        case.secrets();
    }
});
