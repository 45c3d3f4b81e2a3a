//! Where symbols lie in their bytes, for the backends that regroup bits in 16-bit words.
//!
//! In every radix, each pair of symbols lies within two bytes. A shuffle gives each pair a word
//! of its own, where it starts `offset` bits from the top:
//!
//! ```text
//! Base32   bytes   aaaaabbb bbcccccd ddddeeee efffffgg ggghhhhh
//!          words   aaaaabbbbb......  ..cccccddddd....  ....eeeeefffff..  ......ggggghhhhh
//! ```

use super::rows::{Row, table};

/// The shuffle that gives 8 pairs a little-endian word each.
pub(in crate::kernel) const fn to_words(bits: usize) -> Row {
    table!(|at| at / 2 * 2 * bits / 8 + 1 - at % 2)
}

/// A word for each pair, made from its offset by `$word`.
macro_rules! by_offset {
    ($bits:expr, |$offset:ident| $word:expr) => {
        &const {
            $crate::kernel::common::rows::table!(|at| {
                let $offset = at / 2 * 2 * $bits % 8;
                ($word as u16).to_le_bytes()[at % 2]
            })
        }
    };
}
pub(in crate::kernel) use by_offset;

/// Where byte `at` of the output lies once multiply-adds have merged each group. Base32 is left
/// as three bytes in the group's first half and two in its second.
pub(in crate::kernel) const fn merged_byte(bits: usize, at: usize) -> usize {
    match bits {
        4 => 2 * at,
        5 => at / 5 * 8 + [2, 1, 0, 5, 4][at % 5],
        _ => at / 3 * 4 + 2 - at % 3,
    }
}

/// The shuffle that brings the bytes of a merged lane to its front.
pub(in crate::kernel) const fn from_merged(bits: usize) -> Row {
    table!(|at| if at < 2 * bits { merged_byte(bits, at) } else { 0x80 })
}

/// The weights that merge words of two symbols into 32 bits. The first half of a Base32 group
/// leaves a nibble free for the top of the second.
pub(in crate::kernel) const fn word_weights(bits: usize) -> Row {
    let weights: [u16; 4] =
        if bits == 5 { [1 << 14, 1 << 4, 1 << 10, 1] } else { [1 << 12, 1, 1 << 12, 1] };
    table!(|at| weights[at / 2 % 4].to_le_bytes()[at % 2])
}
