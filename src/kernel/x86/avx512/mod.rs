//! The AVX-512 backend, for CPUs with VBMI and VBMI2: Ice Lake, Zen 4 and later.
//!
//! This backend has loops of its own, because two features remove most of the work of the generic
//! ones:
//!
//! - `vpermb` and `vpermi2b` look up 64 or 128 entries, across the whole vector. So an alphabet is
//!   just a table, every alphabet runs at the same speed, and there are no lanes to bridge.
//! - A mask makes a load or a store of any length. So short input and tails are ordinary steps.
//!
//! The plan is from Muła and Lemire, "Base64 encoding and decoding at almost the speed of a memory
//! copy", and is carried over here to Base32 and Base16.

mod compress;
mod decode;
mod encode;
mod vectors;

use super::{avx2, has_features};
use crate::kernel::contract::{DecodeFns, Description, Functions, Rules, SkipFns};

pub(super) const fn functions<const BITS: usize, R: Rules>() -> Functions<R> {
    Functions {
        description: Description { name: "avx512", detect: Some(is_supported) },
        encode: encode::by_length::<BITS>,
        encode_lines: encode::lines::<BITS>,
        decode: DecodeFns {
            decode: decode::by_length::<BITS>,
            decode_run: decode::run::<BITS>,
            scan: decode::scan::<BITS>,
        },
        skip: SkipFns { decode_lines: decode::lines::<BITS>, compress: compress::compress::<BITS> },
        encode_rows: Some(encode::rows::<BITS>),
        decode_rows: Some(decode::rows::<BITS, R>),
    }
}

/// Detects the features that each of those functions names.
fn is_supported() -> bool {
    // The compiler takes AVX-512 to imply AVX2, FMA and F16C.
    let has_implied = avx2::is_supported() && has_features!("fma", "f16c");
    let has_avx512 = has_features!("avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2");
    has_implied && has_avx512 && has_features!("bmi2", "popcnt")
}
