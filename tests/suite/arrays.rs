//! `decode_array`, whose kernels are compiled for each length.

use basewide::{Codec, DecodeError};

use crate::config::{noise, thinned};
use crate::on_each_backend;
use crate::support::calls::check_array;
use crate::support::spec::presets;

/// Checks the ordinary call and the secret one against what `decode` gave.
type Check = fn(&Codec, &[u8], Result<&[u8], &DecodeError>);

const fn of_length<const N: usize>() -> (usize, Check) {
    (N, check_array::<N>)
}

/// Each size of piece that an array is moved in, each case of the inlined hex, and both sides of
/// the widest vector.
pub(crate) const LENGTHS: [(usize, Check); 12] = [
    of_length::<1>(),
    of_length::<5>(),
    of_length::<8>(),
    of_length::<13>(),
    of_length::<16>(),
    of_length::<20>(),
    of_length::<31>(),
    of_length::<32>(),
    of_length::<48>(),
    of_length::<63>(),
    of_length::<64>(),
    of_length::<65>(),
];

#[test]
fn a_fault_in_any_place_and_text_of_other_lengths() {
    for (_, preset, spec) in presets() {
        for (len, check) in LENGTHS {
            let text_of = |len| spec.encode(&noise(len, len));
            let damaged = thinned(0..text_of(len).len()).map(|at| {
                let mut text = text_of(len);
                text[at] = b'*';
                text
            });
            let others = thinned([len - 1, len + 1, len + 15, 2 * len + 100]).map(text_of);
            for text in damaged.chain(others).chain([text_of(len)]) {
                for codec in on_each_backend(&preset) {
                    check(&codec, &text, codec.decode(&text).as_deref());
                }
            }
        }
    }
}
