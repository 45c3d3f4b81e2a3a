//! Everything that a codec is set to, as the drivers see it.

use core::num::NonZeroUsize;

use crate::alphabet::{Alphabet, Radix};
use crate::buffer::Separator;
use crate::kernel::Kernels;
use crate::modes::{HexPrefix, LineEnding, Padding, TrailingBits};

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Format {
    pub(crate) kernels: Kernels,
    pub(crate) settings: Settings,
}

/// The options that the drivers apply. A kernel never reads these, but a driver may tell it to
/// write padding, separators or, in a column's rows, a `0x`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) padding: Padding,
    pub(crate) trailing_bits: TrailingBits,
    pub(crate) wrap: Option<Wrap>,
    pub(crate) final_ending: Option<LineEnding>,
    pub(crate) prefix: Option<HexPrefix>,
    /// The most bytes that one text may decode to.
    pub(crate) limit: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Wrap {
    pub(crate) width: NonZeroUsize,
    pub(crate) separator: Separator,
}

impl Settings {
    pub(crate) const NO_LIMIT: u64 = u64::MAX;

    /// How many more bytes the limit allows after `decoded`.
    #[inline(always)]
    pub(crate) const fn allowance(&self, decoded: u64) -> usize {
        let allowance = self.limit - decoded;
        if allowance > usize::MAX as u64 { usize::MAX } else { allowance as usize }
    }
}

impl Format {
    #[inline]
    pub(crate) const fn strict(alphabet: Alphabet) -> Self {
        let pads = !matches!(alphabet.radix(), Radix::Base16);
        let settings = Settings {
            padding: if pads { Padding::Required } else { Padding::Forbidden },
            trailing_bits: TrailingBits::Rejected,
            wrap: None,
            final_ending: None,
            prefix: None,
            limit: Settings::NO_LIMIT,
        };
        Self { kernels: Kernels::new(alphabet), settings }
    }

    #[inline(always)]
    pub(crate) const fn alphabet(&self) -> &Alphabet {
        self.kernels.alphabet()
    }

    /// Whether valid text can have any number of bytes that give no output.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) const fn may_pass_over_text(&self) -> bool {
        self.alphabet().skips() || matches!(self.settings.padding, Padding::Loose)
    }

    #[inline(always)]
    pub(crate) const fn radix(&self) -> Radix {
        self.kernels.radix()
    }
}
