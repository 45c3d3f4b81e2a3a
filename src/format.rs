//! Everything that a codec is set to, as the drivers see it.

use crate::alphabet::Alphabet;
use crate::kernel::Kernels;
use crate::options::{LineEnding, Padding, TrailingBits};
use crate::radix::Radix;

/// Aligned so that no load from the kernels' tables spans two cache lines.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Format {
    pub(crate) kernels: Kernels,
    pub(crate) options: Options,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Options {
    pub(crate) padding: Padding,
    pub(crate) trailing_bits: TrailingBits,
    pub(crate) wrap: Option<Wrap>,
    pub(crate) final_ending: Option<LineEnding>,
    /// The most bytes that one text may decode to.
    pub(crate) limit: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Wrap {
    /// At least 1.
    pub(crate) width: usize,
    pub(crate) ending: LineEnding,
}

impl Options {
    pub(crate) const NO_LIMIT: u64 = u64::MAX;
}

impl Format {
    pub(crate) const fn strict(alphabet: Alphabet) -> Self {
        let pads = !matches!(alphabet.radix(), Radix::Base16);
        let options = Options {
            padding: if pads { Padding::Required } else { Padding::Forbidden },
            trailing_bits: TrailingBits::Rejected,
            wrap: None,
            final_ending: None,
            limit: Options::NO_LIMIT,
        };
        Self { kernels: Kernels::new(alphabet), options }
    }

    #[inline(always)]
    pub(crate) const fn alphabet(&self) -> &Alphabet {
        self.kernels.alphabet()
    }

    #[inline(always)]
    pub(crate) const fn radix(&self) -> Radix {
        self.kernels.radix()
    }
}
