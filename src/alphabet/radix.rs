//! The arithmetic of the three radices.
//!
//! A *group* is the shortest run of symbols that holds whole bytes: 4 symbols for 3 bytes in
//! Base64, 8 for 5 in Base32, and 2 for 1 in Base16.

/// The discriminant is the number of bits in a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Radix {
    Base16 = 4,
    Base32 = 5,
    Base64 = 6,
}

impl Radix {
    /// The most symbols in a group of any radix.
    pub(crate) const MAX_GROUP_SYMBOLS: usize = 8;

    /// No slice is longer, since no machine has so many addresses.
    pub(crate) const MAX_SLICE: u64 = u64::MAX / 8;

    /// Kernels take the radix as a const generic count of bits, which cannot be an enum.
    #[inline(always)]
    pub(crate) const fn of(bits: usize) -> Self {
        match bits {
            4 => Self::Base16,
            5 => Self::Base32,
            6 => Self::Base64,
            _ => unreachable!(),
        }
    }

    #[inline(always)]
    pub(crate) const fn bits(self) -> usize {
        self as usize
    }

    /// The number of symbols in an alphabet.
    #[inline(always)]
    pub(crate) const fn size(self) -> usize {
        1 << self.bits()
    }

    #[inline(always)]
    pub(crate) const fn group_symbols(self) -> usize {
        // The nibbles hold 2, 8 and 4. Unlike a `match`, this takes no branch for a radix known
        // only at run time.
        0x482 >> (4 * (self.bits() - Self::Base16.bits())) & 0xF
    }

    #[inline(always)]
    pub(crate) const fn group_bytes(self) -> usize {
        self.group_symbols() * self.bits() / 8
    }

    /// The symbols left over after the whole groups.
    #[inline(always)]
    pub(crate) const fn odd_symbols(self, symbols: usize) -> usize {
        symbols & (self.group_symbols() - 1)
    }

    /// The symbols that the last group lacks, which is how much padding fills it.
    #[inline(always)]
    pub(crate) const fn missing_symbols(self, symbols: usize) -> usize {
        self.odd_symbols(symbols.wrapping_neg())
    }

    /// `symbols` rounded down to whole groups.
    #[inline(always)]
    pub(crate) const fn whole_symbols(self, symbols: usize) -> usize {
        symbols - self.odd_symbols(symbols)
    }

    /// `symbols` rounded up to whole groups.
    #[inline(always)]
    pub(crate) const fn filled_symbols(self, symbols: usize) -> usize {
        self.whole_symbols(symbols + (self.group_symbols() - 1))
    }

    /// The whole groups in `bytes`. Each arm divides by a constant, which needs no divide.
    #[inline(always)]
    pub(crate) const fn groups_in_bytes(self, bytes: usize) -> usize {
        match self {
            Self::Base16 => bytes,
            Self::Base32 => bytes / 5,
            Self::Base64 => bytes / 3,
        }
    }

    /// The symbols that hold `bytes`, without padding. `bytes` must be at most `isize::MAX`,
    /// as the length of any slice is.
    #[inline(always)]
    pub(crate) const fn symbols_for(self, bytes: usize) -> usize {
        let nibbles = 2 * bytes;
        match self {
            Self::Base16 => nibbles,
            Self::Base32 => nibbles - nibbles / 5,
            Self::Base64 => nibbles - nibbles / 3,
        }
    }

    /// The whole bytes that `symbols` hold, for at most [`MAX_SLICE`](Self::MAX_SLICE).
    #[inline(always)]
    pub(crate) const fn bytes_in(self, symbols: usize) -> usize {
        (symbols as u64 * self.bits() as u64 / 8) as usize
    }

    /// The bits that `symbols` hold beyond their whole bytes.
    #[inline(always)]
    pub(crate) const fn spare_bits(self, symbols: usize) -> usize {
        symbols.wrapping_mul(self.bits()) % 8
    }
}
