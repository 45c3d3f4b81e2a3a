//! An input and its output, cut up by group.

use crate::buffer::Slot;
use crate::radix::Radix;

/// Knowing that the two lengths agree lets one comparison, which the compiler can mostly prove
/// true, stand for the four of slicing both.
pub(super) struct Job<'a, const BITS: usize, const ENCODING: bool> {
    input: &'a [u8],
    output: &'a mut [Slot],
}

pub(super) type Encoding<'a, const BITS: usize> = Job<'a, BITS, true>;
pub(super) type Decoding<'a, const BITS: usize> = Job<'a, BITS, false>;

impl<'a, const BITS: usize, const ENCODING: bool> Job<'a, BITS, ENCODING> {
    const GROUP_SYMBOLS: usize = Radix::of(BITS).group_symbols();
    const GROUP_BYTES: usize = Radix::of(BITS).group_bytes();
    const GROUP_IN: usize = if ENCODING { Self::GROUP_BYTES } else { Self::GROUP_SYMBOLS };
    const GROUP_OUT: usize = if ENCODING { Self::GROUP_SYMBOLS } else { Self::GROUP_BYTES };

    /// # Safety
    ///
    /// `output` must be exactly as long as what `input` encodes or decodes to, without padding.
    #[inline(always)]
    pub(super) unsafe fn new(input: &'a [u8], output: &'a mut [Slot]) -> Self {
        let (radix, len) = (Radix::of(BITS), input.len());
        debug_assert!(
            output.len() == if ENCODING { radix.symbols_for(len) } else { radix.bytes_in(len) }
        );
        Self { input, output }
    }

    /// Takes the first `groups` from each slice, which must hold as many.
    #[inline(always)]
    pub(super) fn of_groups(input: &'a [u8], output: &'a mut [Slot], groups: usize) -> Self {
        Self {
            input: &input[..groups.strict_mul(Self::GROUP_IN)],
            output: &mut output[..groups.strict_mul(Self::GROUP_OUT)],
        }
    }

    #[inline(always)]
    pub(super) fn symbols(&self) -> usize {
        if ENCODING { self.output.len() } else { self.input.len() }
    }

    #[inline(always)]
    pub(super) fn whole_groups(&self) -> usize {
        self.symbols() / Self::GROUP_SYMBOLS
    }

    /// The input and output of `count` whole groups, from group `first`.
    #[inline(always)]
    pub(super) fn groups(&mut self, first: usize, count: usize) -> (&[u8], &mut [Slot]) {
        assert!(count <= self.whole_groups() && first <= self.whole_groups() - count);
        let (input, output) = self.rest(first);
        // SAFETY: both slices hold every whole group, and `count` of those follow `first`.
        unsafe {
            let input = input.get_unchecked(..count * Self::GROUP_IN);
            (input, output.get_unchecked_mut(..count * Self::GROUP_OUT))
        }
    }

    /// The input and output from group `first` to the end.
    #[inline(always)]
    pub(super) fn rest(&mut self, first: usize) -> (&[u8], &mut [Slot]) {
        assert!(first <= self.whole_groups());
        // SAFETY: both slices hold every whole group.
        unsafe {
            let input = self.input.get_unchecked(first * Self::GROUP_IN..);
            (input, self.output.get_unchecked_mut(first * Self::GROUP_OUT..))
        }
    }

    #[inline(always)]
    pub(super) fn into_slices(self) -> (&'a [u8], &'a mut [Slot]) {
        (self.input, self.output)
    }
}

/// The whole groups in `symbols`.
#[inline(always)]
pub(super) const fn groups_in<const BITS: usize>(symbols: usize) -> usize {
    symbols / Radix::of(BITS).group_symbols()
}
