//! simdutf's calls, which take raw pointers.

pub use simdutf::Base64Options as Alphabet;

use super::{Contender, Direction};

/// With a `width`, it writes lines that end in LF.
pub fn contender(alphabet: Alphabet, width: Option<usize>, direction: Direction) -> Contender {
    let last_chunk = simdutf::LastChunkHandlingOptions::Loose;
    Contender::slice("simdutf", move |input, out| {
        assert!(out.len() >= 2 * input.len() + 4);
        let (input, len, out) = (input.as_ptr(), input.len(), out.as_mut_ptr());
        // SAFETY: the output has room for any of the three results.
        unsafe {
            match (direction, width) {
                (Direction::Encode, None) => simdutf::binary_to_base64(input, len, out, alphabet),
                (Direction::Encode, Some(width)) => {
                    simdutf::binary_to_base64_with_lines(input, len, out, width, alphabet)
                }
                (Direction::Decode, _) => {
                    simdutf::base64_to_binary(input, len, out, alphabet, last_chunk).count
                }
            }
        }
    })
}
