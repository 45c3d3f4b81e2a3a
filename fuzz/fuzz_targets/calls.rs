//! A one-shot call, ordinary or secret, gives what the model gives.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(case) = basewide_fuzz::Case::new(input) {
        case.calls();
    }
});
