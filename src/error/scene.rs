//! What a message can know. It never looks past the fault, since a stream cannot, and errors are
//! equal at every split.

use super::Fault;
use crate::alphabet::{Alphabet, Family, Radix, other_case};

/// What is kept of the codec and the text with a foreign byte. Most errors are never shown, so
/// gathering these must be quick.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Clues {
    radix: Radix,
    family: Family,
    /// The symbols before the byte. A large count keeps only whether it is odd.
    symbols: u8,
    facts: u8,
}

/// A lenient preset of its family reads each byte as the codec does.
pub(super) const LIKE_PRESETS: u8 = 1;
pub(super) const PLUS_IS_SYMBOL: u8 = 2;
pub(super) const OTHER_CASE_IS_SYMBOL: u8 = 4;
pub(super) const READS_PREFIX: u8 = 8;

impl Clues {
    #[inline(always)]
    pub(crate) const fn new(
        alphabet: &Alphabet,
        reads_prefix: bool,
        byte: u8,
        symbols: u64,
    ) -> Self {
        Self {
            radix: alphabet.radix(),
            family: alphabet.family(),
            symbols: symbols as u8 | if symbols > 0xFF { 0xFE } else { 0 },
            facts: (alphabet.agrees_with_presets() as u8 * LIKE_PRESETS)
                | (alphabet.is_symbol(b'+') as u8 * PLUS_IS_SYMBOL)
                | (alphabet.is_symbol(other_case(byte)) as u8 * OTHER_CASE_IS_SYMBOL)
                | (reads_prefix as u8 * READS_PREFIX),
        }
    }
}

/// The longest label or scheme that is thought of.
const LONGEST_LABEL: u64 = 32;

/// An error, and the questions that the [hints](super::hints) ask of it.
#[derive(Clone, Copy)]
pub(super) struct Scene {
    pub(super) fault: Fault,
    pub(super) offset: u64,
}

impl Scene {
    /// Whether the fault is a foreign byte that passes `test`.
    pub(super) fn is(self, test: impl FnOnce(&u8) -> bool) -> bool {
        matches!(self.fault, Fault::Foreign(byte, _) if test(&byte))
    }

    /// Whether the fault is a foreign byte, and one of `bytes`.
    pub(super) fn on(self, bytes: &[u8]) -> bool {
        self.is(|byte| bytes.contains(byte))
    }

    /// Whether the fault is a `=`, be it foreign or padding where none belongs.
    pub(super) fn on_equals(self) -> bool {
        use Fault::{Foreign, PaddingForbidden, PaddingMisplaced};
        matches!(self.fault, Foreign(b'=', _) | PaddingForbidden(b'=') | PaddingMisplaced(b'=', _))
    }

    pub(super) fn is_near_start(self) -> bool {
        self.offset <= LONGEST_LABEL
    }

    fn clued(self, test: impl FnOnce(Clues) -> bool) -> bool {
        matches!(self.fault, Fault::Foreign(_, clues) if test(clues))
    }

    pub(super) fn has(self, fact: u8) -> bool {
        self.clued(|clues| clues.facts & fact != 0)
    }

    pub(super) fn radix(self, radix: Radix) -> bool {
        self.clued(|clues| clues.radix == radix)
    }

    pub(super) fn family(self, family: Family) -> bool {
        self.clued(|clues| clues.family == family)
    }

    /// Whether the lenient presets of `family` may be named.
    pub(super) fn presets(self, family: Family) -> bool {
        self.family(family) && self.has(LIKE_PRESETS)
    }

    pub(super) fn after(self, symbols: u8) -> bool {
        self.clued(|clues| clues.symbols == symbols)
    }

    /// Whether it parts the two digits of a byte.
    pub(super) fn is_inside_byte(self) -> bool {
        self.clued(|clues| clues.radix == Radix::Base16 && clues.symbols % 2 == 1)
    }

    pub(super) fn is_between_bytes(self) -> bool {
        self.radix(Radix::Base16) && !self.is_inside_byte()
    }
}
