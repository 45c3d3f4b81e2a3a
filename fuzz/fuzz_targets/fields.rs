//! A serde form writes and reads what the plain one does in JSON, and what the model does.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(case) = basewide_fuzz::Case::new(input) {
        case.fields();
    }
});
