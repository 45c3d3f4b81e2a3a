//! An input and its output, which are cut up together, by group.
//!
//! Slicing both would take four bounds checks. But their lengths agree, so checking the number of
//! groups covers both, and the compiler can mostly prove that one check true.

use core::slice;

use super::lut::{LANE, Lut16};
use crate::alphabet::Radix;
use crate::buffer::Slot;
use crate::kernel::common::slice_ext::SliceExt;

/// `output` is exactly as long as what `input` encodes or decodes to, without padding.
pub(crate) struct Buffers<'a, const BITS: usize, const ENCODING: bool> {
    input: &'a [u8],
    output: &'a mut [Slot],
}

pub(crate) type EncodeBuffers<'a, const BITS: usize> = Buffers<'a, BITS, true>;
pub(crate) type DecodeBuffers<'a, const BITS: usize> = Buffers<'a, BITS, false>;

impl<'a, const BITS: usize, const ENCODING: bool> Buffers<'a, BITS, ENCODING> {
    const GROUP_SYMBOLS: usize = Radix::of(BITS).group_symbols();
    const GROUP_BYTES: usize = Radix::of(BITS).group_bytes();
    const GROUP_IN: usize = if ENCODING { Self::GROUP_BYTES } else { Self::GROUP_SYMBOLS };
    const GROUP_OUT: usize = if ENCODING { Self::GROUP_SYMBOLS } else { Self::GROUP_BYTES };

    /// # Safety
    ///
    /// `output` must be exactly as long as what `input` encodes or decodes to, without padding.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) unsafe fn new(input: &'a [u8], output: &'a mut [Slot]) -> Self {
        let (radix, len) = (Radix::of(BITS), input.len());
        debug_assert!(
            output.len() == if ENCODING { radix.symbols_for(len) } else { radix.bytes_in(len) }
        );
        Self { input, output }
    }

    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn symbols(&self) -> usize {
        if ENCODING { self.output.len() } else { self.input.len() }
    }

    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn whole_groups(&self) -> usize {
        self.symbols() / Self::GROUP_SYMBOLS
    }

    /// Whether it has from `groups` whole groups to twice as many.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn fills(&self, groups: usize) -> bool {
        self.whole_groups().wrapping_sub(groups) <= groups
    }

    /// `count` whole groups from group `first`, of which there must be as many.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn part(&mut self, first: usize, count: usize) -> Buffers<'_, BITS, ENCODING> {
        assert!(count <= self.whole_groups() && first <= self.whole_groups() - count);
        // SAFETY: both slices hold every whole group, and `count` of those follow `first`.
        unsafe {
            let input = self.input.as_ptr().add(first * Self::GROUP_IN);
            let output = self.output.as_mut_ptr().add(first * Self::GROUP_OUT);
            Buffers {
                input: slice::from_raw_parts(input, count * Self::GROUP_IN),
                output: slice::from_raw_parts_mut(output, count * Self::GROUP_OUT),
            }
        }
    }

    /// `count` groups from group `first`, moved back if they would pass the end. So with
    /// `usize::MAX` it gives the last `count` groups.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn clamped(&mut self, first: usize, count: usize) -> Buffers<'_, BITS, ENCODING> {
        self.part(first.min(self.whole_groups().wrapping_sub(count)), count)
    }

    /// The part from group `first` on.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn from(&mut self, first: usize) -> Buffers<'_, BITS, ENCODING> {
        Buffers { input: self.input, output: &mut *self.output }.skip(first)
    }

    /// The same, by value.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn skip(self, groups: usize) -> Self {
        assert!(groups <= self.whole_groups());
        // SAFETY: both slices hold every whole group.
        unsafe {
            let input = self.input.get_unchecked(groups * Self::GROUP_IN..);
            Self { input, output: self.output.get_unchecked_mut(groups * Self::GROUP_OUT..) }
        }
    }

    /// The second to last lane's worth of groups, or the first if the input is too short for 2. It
    /// ends at or after the start of the last lane's worth. The input is a whole lane, and the
    /// output is just that of those groups. There must be a lane of input.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn lane_before_last(&mut self) -> (&[u8], &mut [Slot]) {
        assert!(self.input.len() >= LANE);
        let first =
            groups_in::<BITS>((self.symbols() + Self::GROUP_SYMBOLS - 1).saturating_sub(2 * LANE));
        let (input, output) = (first * Self::GROUP_IN, first * Self::GROUP_OUT);
        let output_len = groups_in::<BITS>(LANE) * Self::GROUP_OUT;
        // SAFETY: at group 0, a lane of input has at least a lane of symbols. From any other
        // group, there are two lanes of symbols less part of a group, so at least 16 bytes.
        unsafe {
            let input = self.input.get_unchecked(input..input + LANE);
            (input, self.output.get_unchecked_mut(output..output + output_len))
        }
    }

    /// The last 16 bytes of the input, of which there must be as many.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn last_input(&self) -> &Lut16 {
        self.input.array(self.input.len().wrapping_sub(LANE))
    }

    /// The last `len` slots, at most those of a lane of symbols. There must be a lane of input.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn last_output(&mut self, len: usize) -> &mut [Slot] {
        assert!(self.input.len() >= LANE && len <= groups_in::<BITS>(LANE) * Self::GROUP_OUT);
        let start = self.output.len() - len;
        // SAFETY: a lane of input has at least a lane of symbols.
        unsafe { self.output.get_unchecked_mut(start..start + len) }
    }

    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn slices(&self) -> (&[u8], &[Slot]) {
        (self.input, self.output)
    }

    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn into_slices(self) -> (&'a [u8], &'a mut [Slot]) {
        (self.input, self.output)
    }
}

impl<const BITS: usize> DecodeBuffers<'_, BITS> {
    /// The fewest groups after which the output starts a cache line of 64 bytes.
    #[cfg(all(target_arch = "x86_64", basewide_avx512))]
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn groups_until_aligned(&self) -> usize {
        // Solve `groups * GROUP_BYTES = gap`, modulo 64. The inverses of 3 and 5 are 43 and 13.
        let inverse = match BITS {
            6 => 43,
            5 => 13,
            _ => 1,
        };
        self.output.as_ptr().addr().wrapping_neg() % 64 * inverse % 64
    }

    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    pub(crate) fn first_at_most(self, symbols: usize) -> Self {
        let symbols = symbols.min(self.input.len());
        let input = self.input.part(0, symbols);
        // SAFETY: fewer symbols have no more bytes.
        let output = unsafe { self.output.get_unchecked_mut(..Radix::of(BITS).bytes_in(symbols)) };
        Self { input, output }
    }
}

/// The whole groups in `symbols`.
#[cfg_attr(not(basewide_unoptimised), inline(always))]
pub(crate) const fn groups_in<const BITS: usize>(symbols: usize) -> usize {
    symbols / Radix::of(BITS).group_symbols()
}
