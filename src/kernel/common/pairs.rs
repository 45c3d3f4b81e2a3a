//! Where symbols lie in their bytes, for the backends that move bits in 16-bit words.
//!
//! Vector units shift words, and not bit fields. But in every radix, each pair of symbols lies
//! within two bytes. So a shuffle gives each pair a word of its own, in which it starts `offset`
//! bits from the top. A dot is a bit of some other pair:
//!
//! ```text
//! Base64   bytes    aaaaaabb bbbbcccc ccdddddd
//!          words    aaaaaabbbbbb....  ....ccccccdddddd
//!          offset   0                 4
//!
//! Base32   bytes    aaaaabbb bbcccccd ddddeeee efffffgg ggghhhhh
//!          words    aaaaabbbbb......  ..cccccddddd....  ....eeeeefffff..  ......ggggghhhhh
//!          offset   0                 2                 4                 6
//! ```

use super::lut::{Lut16, table};

/// The shuffle that gives 8 pairs a little-endian word each.
pub(crate) const fn to_words(bits: usize) -> Lut16 {
    table!(|at| at / 2 * 2 * bits / 8 + 1 - at % 2)
}

/// A constant lane with a word for each pair, which `$word` computes from that pair's offset.
macro_rules! by_offset {
    ($bits:expr, |$offset:ident| $word:expr) => {
        &const {
            $crate::kernel::common::lut::table!(|at| {
                let $offset = at / 2 * 2 * $bits % 8;
                ($word as u16).to_le_bytes()[at % 2]
            })
        }
    };
}
pub(crate) use by_offset;

/// Where byte `at` of the output lies once the multiply-adds have merged each group. A merged group
/// is a little-endian number, so its bytes are reversed. Base32 is left as 3 bytes in the group's
/// first dword and 2 in its second.
pub(crate) const fn merged_byte(bits: usize, at: usize) -> usize {
    match bits {
        4 => 2 * at,
        5 => at / 5 * 8 + [2, 1, 0, 5, 4][at % 5],
        _ => at / 3 * 4 + 2 - at % 3,
    }
}

/// The shuffle that brings the bytes of a merged lane to its front.
pub(crate) const fn from_merged(bits: usize) -> Lut16 {
    table!(|at| if at < 2 * bits { merged_byte(bits, at) } else { 0x80 })
}

/// The `pmaddwd` weights that merge two words, of 2 symbols each, into a dword. In Base32 that
/// gives 20 bits. So the first dword of a group is shifted 4 further, to leave room for the top 4
/// bits of the second.
pub(crate) const fn word_weights(bits: usize) -> Lut16 {
    let weights: [u16; 4] =
        if bits == 5 { [1 << 14, 1 << 4, 1 << 10, 1] } else { [1 << 12, 1, 1 << 12, 1] };
    table!(|at| weights[at / 2 % 4].to_le_bytes()[at % 2])
}
