//! The AVX-512 backend, for CPUs with VBMI and VBMI2: Ice Lake, Zen 4 and later.
//!
//! Byte permutes span the whole vector, so an alphabet is just a table and every one runs at the
//! same speed. Masks make a step of any length, so short input and tails need no code of their
//! own. The plan is from Muła and Lemire, "Base64 encoding and decoding at almost the speed of a
//! memory copy", carried over to the other two radices.

mod compress;
mod decode;
mod encode;
mod vectors;

use super::{avx2, has_features};
use crate::kernel::contract::{Decoders, Description, Encode, EncodeLines, Skippers};

// The compiler takes AVX-512 to imply AVX2, FMA and F16C.
pub(in crate::kernel) const DESCRIPTION: Description = Description {
    name: "avx512",
    is_supported: || {
        (avx2::DESCRIPTION.is_supported)()
            && has_features!(
                "fma",
                "f16c",
                "bmi2",
                "popcnt",
                "avx512f",
                "avx512bw",
                "avx512vl",
                "avx512vbmi",
                "avx512vbmi2"
            )
    },
};

pub(in crate::kernel) const fn encode<const BITS: usize, const REGULAR: bool>() -> Encode {
    encode::any::<BITS>
}

pub(in crate::kernel) const fn encode_lines<const BITS: usize, const REGULAR: bool>() -> EncodeLines
{
    encode::lines::<BITS>
}

pub(in crate::kernel) const fn decoders<const BITS: usize, const REGULAR: bool>() -> Decoders {
    Decoders {
        decode: decode::any::<BITS>,
        decode_run: decode::run::<BITS>,
        decode_roomy: decode::roomy::<BITS>,
        scan: decode::scan::<BITS>,
    }
}

pub(in crate::kernel) const fn skippers<const BITS: usize, const REGULAR: bool>() -> Skippers {
    Skippers { decode_lines: decode::lines::<BITS>, compact: compress::compact }
}
