//! Any text gives the model's bytes, kind and offset, through every call on every backend.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(case) = basewide_fuzz::Case::new(input) {
        case.any_text();
    }
});
