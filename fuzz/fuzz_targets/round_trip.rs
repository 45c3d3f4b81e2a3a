//! Any bytes encode as the model does, and decode to themselves.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(case) = basewide_fuzz::Case::new(input) {
        case.round_trip();
    }
});
