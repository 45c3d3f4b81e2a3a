//! Decodes in `const` code, where the rules run without the kernels.
//!
//! The compiler stops a constant after 2 million calls and turns of a loop. So whole groups go
//! through a loop that makes no call and takes 8 symbols a turn, and the state machine gets only
//! the rest.

use super::rules::{Machine, keeps_hex_pairs};
use crate::alphabet::{FIRST_OTHER, FIRST_SKIPPED};
use crate::error::DecodeErrorKind;
use crate::format::Format;

#[track_caller]
pub(crate) const fn literal<const N: usize>(format: &Format, text: &[u8]) -> [u8; N] {
    let (values, end) = (format.alphabet().values(), text.len());
    let mut machine = Machine::START;
    let (mut bytes, mut len, mut at) = ([0; N], 0, 0);
    while at <= end {
        if machine.is_between_groups(format) && len <= N {
            let allowance = machine.allowance(format);
            let room = if allowance < N - len { allowance } else { N - len };
            let out = bytes.split_at_mut(len).1.split_at_mut(room).0;
            let (read, written) = whole_groups(format, text.split_at(at).1, out);
            machine.pass_over(read, written);
            (at, len) = (at + read, len + written);
        }
        let step = match at < end {
            true => machine.feed::<false>(format, text[at], values[text[at] as usize]),
            false => machine.finish::<false>(format),
        };
        let mut group = match step {
            Ok(group) => group,
            Err(error) => panic!("{}", error.kind().summary()),
        };
        while group.len > 0 {
            let byte = group.pop();
            if len < N {
                bytes[len] = byte;
            }
            len += 1;
        }
        at += 1;
    }
    assert!(len == N, "{}", DecodeErrorKind::WrongLength.summary());
    bytes
}

/// Decodes sets of eight symbols and the skipped bytes among them, and returns how much it read
/// and wrote.
#[inline]
const fn whole_groups(format: &Format, text: &[u8], out: &mut [u8]) -> (usize, usize) {
    let (values, bits) = (format.alphabet().values(), format.radix().bits());
    let (end, room, mut read, mut written) = (text.len(), out.len(), 0, 0);
    let keeps_pairs = keeps_hex_pairs(format);
    while room - written >= 6 {
        let (mut at, mut word) = (read, 0_u64);
        macro_rules! symbols {
            ($($place:literal)+) => {$(
                // The state machine judges a gap within a hex byte.
                let may_skip = $place % 2 == 1 || !keeps_pairs;
                while may_skip && at < end && values[text[at] as usize] >= FIRST_SKIPPED {
                    at += 1;
                    read = if $place == 1 { at } else { read };
                }
                if at == end || values[text[at] as usize] >= FIRST_OTHER {
                    break;
                }
                word |= (values[text[at] as usize] as u64) << (48 - $place * bits);
                at += 1;
            )+};
        }
        symbols!(1 2 3 4 5 6 7 8);
        // Any excess is overwritten, or else the array is too long and the caller panics.
        (out[written], out[written + 1]) = ((word >> 40) as u8, (word >> 32) as u8);
        (out[written + 2], out[written + 3]) = ((word >> 24) as u8, (word >> 16) as u8);
        (out[written + 4], out[written + 5]) = ((word >> 8) as u8, word as u8);
        (read, written) = (at, written + bits);
    }
    (read, written)
}
