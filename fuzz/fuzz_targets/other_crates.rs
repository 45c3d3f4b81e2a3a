//! base64 and data-encoding agree, where their rules are the same.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(case) = basewide_fuzz::Case::new(input) {
        case.other_crates();
    }
});
