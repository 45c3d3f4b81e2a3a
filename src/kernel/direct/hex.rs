//! Standard hex of 4 to 32 bytes, inlined into the caller.
//!
//! On x86, an array takes this kernel only up to 16 bytes. A longer array goes to
//! [`array`](mod@super::array), as `inlines_hex_array` there decides.
//!
//! SSE2 has no byte shuffle, but `0-9` and `a-f` are two runs, so arithmetic can stand in for a
//! table. As in the [generic loops](crate::kernel::generic), the first half of a value and its last
//! half may overlap, so three cases cover all these lengths. For an array, only one case is
//! compiled.
//!
//! Up to 16 bytes, this is 1.3× to 2.5× as fast as a call of the kernel. Past 16 bytes, the gain is
//! 1× to 1.5×.

#![forbid(unsafe_code)]

use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::TargetBaseline as B;
use crate::kernel::common::lut::{LANE, Lut16};
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::common::tables::HexLetters;
use crate::kernel::contract::INLINED_HEX;

const HALF: usize = LANE / 2;

type Vector = <B as Baseline>::Vector;

/// The operations on 16 bytes that every CPU of a target has: SSE2, NEON or simd128.
pub(crate) trait Baseline: Copy {
    type Vector: Copy;

    fn of_bytes(self, bytes: [u8; LANE]) -> Self::Vector;
    fn to_bytes(self, vector: Self::Vector) -> [u8; LANE];
    fn of_halves(self, low: [u8; HALF], high: [u8; HALF]) -> Self::Vector;
    fn splat(self, byte: u8) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `paddb`
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `paddusb`
    fn saturating_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `psubsb`
    fn saturating_sub_signed(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `pminub`
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The symbol of each nibble, from `0-9` and 6 letters in a row.
    fn to_ascii(self, symbols: &Lut16, nibbles: Self::Vector) -> Self::Vector;
    /// Whether every byte is below 16.
    fn all_nibbles(self, values: Self::Vector) -> bool;
    /// The 32 nibbles of `bytes`, the high one of each first, with one in each byte.
    fn split_nibbles(self, bytes: Self::Vector) -> [Self::Vector; 2];
    /// The reverse.
    fn join_nibbles(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
}

/// Fills `text`, which is twice as long as `bytes`, unless there are too few or too many.
#[cfg_attr(not(basewide_unoptimised), inline(always))]
pub(crate) fn encode_hex(symbols: &Lut16, bytes: &[u8], text: &mut [Slot]) -> bool {
    let len = bytes.len();
    if !INLINED_HEX.contains(&len) {
        return false;
    }
    if len < HALF {
        let mut ends = [0; HALF];
        *ends.array_mut::<{ HALF / 2 }>(0) = *bytes.array(0);
        *ends.array_mut::<{ HALF / 2 }>(HALF / 2) = *bytes.array(len - HALF / 2);
        put_ends::<HALF, LANE>(text, &digits(symbols, B.of_halves(ends, [0; HALF]))[0]);
    } else if len <= LANE {
        let [head, tail] = digits(symbols, B.of_halves(*bytes.array(0), *bytes.array(len - HALF)));
        put(text, 2 * len - LANE, tail);
        put(text, 0, head);
    } else {
        let [head, tail] = [load(bytes, 0), load(bytes, len - LANE)];
        let ([a, b], [c, d]) = (digits(symbols, head), digits(symbols, tail));
        put(text, 2 * len - LANE, d);
        put(text, 2 * len - 2 * LANE, c);
        put(text, LANE, b);
        put(text, 0, a);
    }
    true
}

/// Fills `bytes`, which is half as long as `text`, if that is all digits and there are not too few
/// or too many. Otherwise it writes nothing.
#[cfg_attr(not(basewide_unoptimised), inline(always))]
pub(crate) fn decode_hex(letters: HexLetters, text: &[u8], bytes: &mut [Slot]) -> bool {
    let len = bytes.len();
    if !INLINED_HEX.contains(&len) {
        return false;
    }
    let text = text.part(0, 2 * len);
    if len <= HALF {
        let ends = values(letters, B.of_halves(*text.array(0), *text.array(2 * len - HALF)));
        let Some(both) = joined(ends, ends, ends) else { return false };
        put_ends::<{ HALF / 2 }, HALF>(bytes, &both);
        return true;
    }
    let (first, last) =
        (values(letters, load(text, 0)), values(letters, load(text, 2 * len - LANE)));
    if len <= LANE {
        let Some(both) = joined(first, last, B.or(first, last)) else { return false };
        put_ends::<HALF, LANE>(bytes, &both);
        return true;
    }
    let second = values(letters, load(text, LANE));
    let third = values(letters, load(text, 2 * len - 2 * LANE));
    let all = B.or(B.or(first, last), B.or(second, third));
    let Some(head) = joined(first, second, all) else { return false };
    put(bytes, len - LANE, B.to_bytes(B.join_nibbles(third, last)));
    put(bytes, 0, head);
    true
}

/// The bytes of two vectors of values, if `all`, the OR of a text's values, shows no bad byte.
#[cfg_attr(not(basewide_unoptimised), inline(always))]
fn joined(first: Vector, second: Vector, all: Vector) -> Option<[u8; LANE]> {
    if B.all_nibbles(all) {
        return Some(B.to_bytes(B.join_nibbles(first, second)));
    }
    cold_path();
    None
}

/// Fills `slots` from `ends`, which starts with its first `N` bytes and its last `N`.
///
/// A load is fast only if the latest store to its bytes holds them all, and a caller reads from the
/// start. So the head is stored last, and ends that only touch are stored as one.
#[cfg_attr(not(basewide_unoptimised), inline(always))]
fn put_ends<const N: usize, const BOTH: usize>(slots: &mut [Slot], ends: &[u8]) {
    if slots.len() == BOTH {
        put::<BOTH>(slots, 0, *ends.array(0));
    } else {
        put::<N>(slots, slots.len() - N, *ends.array(N));
        put::<N>(slots, 0, *ends.array(0));
    }
}

#[cfg_attr(not(basewide_unoptimised), inline(always))]
fn load(bytes: &[u8], at: usize) -> Vector {
    B.of_bytes(*bytes.array(at))
}

/// The 32 digits of `bytes`.
#[cfg_attr(not(basewide_unoptimised), inline(always))]
fn digits(symbols: &Lut16, bytes: Vector) -> [[u8; LANE]; 2] {
    let [first, second] = B.split_nibbles(bytes);
    [B.to_bytes(B.to_ascii(symbols, first)), B.to_bytes(B.to_ascii(symbols, second))]
}

/// The value of each byte. One that is no digit gives 16 or more.
///
/// Each byte is read both as a decimal digit and as a letter, and the smaller result wins. Adding
/// 70 moves `0-9` to the top of the signed bytes. Taking 118 away then leaves them 0 to 9, and
/// makes every other byte negative. For a letter, the add saturates, so that a byte just below `a`
/// does not wrap round to 9.
///
/// ```text
/// text          7     c     :     `     g
/// as a digit    7   128   128   128   128
/// as a letter 224    12   227   255    16
/// ```
#[cfg_attr(not(basewide_unoptimised), inline(always))]
fn values(letters: HexLetters, text: Vector) -> Vector {
    let digit = B.saturating_sub_signed(B.add(text, B.splat(127 - b'9')), B.splat(118));
    let from_a =
        B.add(B.or(text, B.splat(letters.fold)), B.splat(letters.ten.get().wrapping_neg()));
    B.min(digit, B.saturating_add(from_a, B.splat(10)))
}
