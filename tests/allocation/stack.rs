//! A secret leaves no copy in the buffers on the stack.
//!
//! The compiler spills a few vectors to the stack too, and no library can wipe those. So the secret
//! here is longer than any such spill, and the tests look for all of it in one piece.

use std::hint::black_box;

use basewide::presets::*;

/// More than any call uses, in an unoptimised build too.
const DEPTH: usize = 256 * 1024;

/// Where the dead frames lie, below the frames that reading them needs.
const MARGIN: usize = 16 * 1024;

const SECRET_LEN: usize = 540;

/// Runs `call` on a clean stack, and returns what it leaves there.
fn stack_after(call: &dyn Fn()) -> Vec<u8> {
    #[inline(never)]
    fn clean() -> usize {
        black_box(&mut [0_u8; MARGIN + DEPTH]).as_ptr().expose_provenance()
    }
    #[inline(never)]
    fn below_margin(call: &dyn Fn()) {
        let margin = black_box([0_u8; MARGIN]);
        black_box(call)();
        black_box(&margin);
    }
    let bottom = std::ptr::with_exposed_provenance::<u8>(clean());
    below_margin(call);
    // SAFETY: this memory is mapped, since `clean` has written it. It belongs to no Rust allocation
    // now, and a volatile read may access such memory.
    (0..DEPTH).map(|at| unsafe { bottom.wrapping_add(at).read_volatile() }).collect()
}

/// The ordinary call shows that the buffer can be seen.
#[track_caller]
fn check(secret: &[u8], ordinary_call: &dyn Fn(), secret_call: &dyn Fn()) {
    let is_left = |call| stack_after(call).windows(secret.len()).any(|run| run == secret);
    assert_eq!([is_left(ordinary_call), is_left(secret_call)], [true, false]);
}

fn bytes() -> Vec<u8> {
    (0..2 * SECRET_LEN).map(|at| (at * 151 + at / 256) as u8).collect()
}

#[test]
fn text_that_is_copied_without_its_gaps_is_wiped() {
    let symbols = BASE64.encode(&bytes()[..SECRET_LEN]);
    let text = BASE64.with_separator(3, " ").encode(&bytes()[..SECRET_LEN]);
    let text = &text[..760];
    let out = || vec![0; SECRET_LEN];
    check(
        &symbols.as_bytes()[..SECRET_LEN],
        &|| assert!(BASE64_FORGIVING.decode_slice(text, &mut out()).is_ok()),
        &|| assert!(BASE64_FORGIVING.secret().decode_slice(text, &mut out()).is_ok()),
    );
}

/// The text has a fault at its end, so no array is returned, and the only copy is the buffer.
#[test]
fn the_buffer_of_an_array_is_wiped() {
    let bytes = bytes();
    let text = HEX.encode(&bytes[1..]) + "**";
    check(
        &bytes[1..SECRET_LEN],
        &|| assert!(HEX.decode_array::<{ 2 * SECRET_LEN }>(&text).is_err()),
        &|| assert!(HEX.secret().decode_array::<{ 2 * SECRET_LEN }>(&text).is_err()),
    );
}

/// Only a codec that skips bytes has to decode a text to learn that it is too long for the array.
#[test]
fn the_buffer_that_measures_a_text_is_wiped() {
    let bytes = bytes();
    let text = BASE64_PEM.encode(&bytes);
    check(
        &bytes[SECRET_LEN..],
        &|| assert!(BASE64_PEM.decode_array::<32>(&text).is_err()),
        &|| assert!(BASE64_PEM.secret().decode_array::<32>(&text).is_err()),
    );
}
