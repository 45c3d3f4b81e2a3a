//! The x86 backends. SSE4.1 and AVX2 differ only in width, and share the arithmetic in this file.
//!
//! Both directions move bits by multiplying, as in Muła and Lemire, "Faster Base64 Encoding and
//! Decoding Using AVX2 Instructions". A multiplication by a power of 2 is a shift that can differ
//! for each word.
//!
//! To **unpack**, a shuffle gives each [pair](crate::kernel::common::pairs) of symbols a word. One
//! product moves the first symbol down to the low byte, and another moves the second up to the high
//! byte. A dot is a bit of another pair:
//!
//! ```text
//! word                  ....cccc ccdddddd
//! pmulhuw by 1 << 10    000000.. ..cccccc     word >> 6: take the low byte
//! pmullw by 1 << 8      ccdddddd 00000000     word << 8: take the high byte
//! both, masked          00dddddd 00cccccc     in memory: c, then d
//! ```
//!
//! To **pack**, 2 multiply-adds merge neighbours, and a shuffle puts the bytes in order:
//!
//! ```text
//! values, `TWFu`            19  22   5  46
//! pmaddubsw by 64, 1        0x04D6  0x016E
//! pmaddwd by 4096, 1        0x004D616E
//! pshufb                    4D 61 6E, which is `Man`
//! ```
//!
//! `Multiply::multiply_high` and `multiply_low` are written in assembly. Given the intrinsics, the
//! compiler turns the first into a widening multiply, and the second into shifts and a blend.

mod avx2;
#[cfg(all(target_arch = "x86_64", basewide_avx512))]
#[clippy::msrv = "1.89"]
mod avx512;
mod sse2;
mod sse41;

pub(super) use avx2::Avx2;
pub(super) use sse2::Sse2;

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

use crate::kernel::common::lut::table;
use crate::kernel::common::pairs::{self, by_offset};
use crate::kernel::contract::{Functions, Rules};
use crate::kernel::vector::Multiply;
use crate::kernel::{generic, scalar};

/// This target's backends, slowest first. A CPU that runs one runs all those before it.
pub(super) const fn backends<const BITS: usize, const FAST_LUT: bool, R: Rules>()
-> &'static [Functions<R>] {
    const {
        &[
            scalar::functions::<BITS, R>(),
            generic::functions::<sse41::Sse41, BITS, FAST_LUT, R>(),
            generic::functions::<avx2::Avx2, BITS, FAST_LUT, R>(),
            #[cfg(all(target_arch = "x86_64", basewide_avx512))]
            avx512::functions::<BITS, R>(),
        ]
    }
}

/// Whether the CPU and the OS support these features; without `std`, whether the build has them.
macro_rules! has_features {
    ($($feature:tt),+) => {{
        #[cfg(feature = "std")]
        let has = $(std::is_x86_feature_detected!($feature))&&+;
        #[cfg(not(feature = "std"))]
        let has = cfg!(all($(target_feature = $feature),+));
        has
    }};
}
use has_features;

/// The values of each lane's bytes, which begin at that lane's `starts`.
///
/// The stray bits can go in two ways. If it `blends`, `pblendvb` joins the products and one AND
/// cleans them: two instructions and 2 constants. Otherwise each input is masked first, and an OR
/// joins them: three instructions. But `pblendvb` is 2 or 3 micro-ops on Intel cores, so the long
/// loop prefers the second.
#[inline(always)]
fn unpack<W: Multiply, const BITS: usize>(
    x86: W,
    bytes: W::Vector,
    starts: W::Vector,
    blends: bool,
) -> W::Vector {
    if BITS == 4 {
        let to_words =
            x86.broadcast(&const { table!(|at| if at % 2 == 0 { at / 2 } else { 0x80 }) });
        let words = x86.shuffle(bytes, x86.add(to_words, starts));
        // Each word is `00000000 hhhhllll`. Times 0x1001 it is `llll0000 hhhhllll`, and shifting
        // the whole word right by 4 gives `0000llll 0000hhhh`. In memory, that is the high nibble
        // first.
        return x86.shift_words_right_4(
            x86.multiply_low(words, x86.broadcast(by_offset!(4, |_at| 0x1001))),
        );
    }
    let words =
        x86.shuffle(bytes, x86.add(x86.broadcast(&const { pairs::to_words(BITS) }), starts));
    let down = x86.broadcast(by_offset!(BITS, |offset| 1 << (offset + BITS)));
    let up = x86.broadcast(by_offset!(BITS, |offset| 1 << (offset + 2 * BITS - 8)));
    if blends {
        let (first, second) = (x86.multiply_high(words, down), x86.multiply_low(words, up));
        let both = x86.blend(first, second, x86.broadcast(by_offset!(BITS, |_at| 0xFF00)));
        return x86.and(both, x86.splat((1 << BITS) - 1));
    }
    let first = x86.broadcast(by_offset!(BITS, |offset| ((1 << BITS) - 1) << (16 - offset - BITS)));
    let second =
        x86.broadcast(by_offset!(BITS, |offset| ((1 << BITS) - 1) << (16 - offset - 2 * BITS)));
    x86.or(
        x86.multiply_high(x86.and(words, first), down),
        x86.multiply_low(x86.and(words, second), up),
    )
}

/// Merges each group, and leaves its bytes where [`pairs::merged_byte`] says.
#[inline(always)]
fn merge<W: Multiply, const BITS: usize>(x86: W, values: W::Vector) -> W::Vector {
    let words =
        x86.multiply_add_bytes(values, x86.broadcast(by_offset!(BITS, |_at| 0x100 | 1 << BITS)));
    if BITS == 4 {
        return words;
    }
    let halves = x86.multiply_add_words(words, x86.broadcast(&const { pairs::word_weights(BITS) }));
    // In Base32, 4 bits of the second dword complete the third byte of the first.
    if BITS == 5 { x86.or(halves, x86.shift_qwords_right_48(halves)) } else { halves }
}

/// The bytes of each lane's values, at its front.
#[inline(always)]
fn pack<W: Multiply, const BITS: usize>(x86: W, values: W::Vector) -> W::Vector {
    x86.shuffle(merge::<W, BITS>(x86, values), x86.broadcast(&const { pairs::from_merged(BITS) }))
}
