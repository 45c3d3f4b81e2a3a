//! What text is valid, and which fault is reported where. Every input error is made here.
//!
//! [`Machine`] states the rules, a byte at a time. The faster paths can only succeed or give up,
//! and it takes over where they stop, so no backend, call or split changes an error.

use crate::alphabet::{Class, PAD};
use crate::error::{DecodeError, DecodeErrorKind as Kind};
use crate::format::Format;
use crate::hint::Hint;
use crate::options::{Padding, TrailingBits};
use crate::radix::Radix;

/// `text` without its padding, if `text` is valid provided that the rest are all symbols.
///
/// It takes no branch on the length of valid text, since that would be mispredicted.
#[inline(always)]
pub(super) fn symbols_if_plain<'t>(format: &Format, text: &'t [u8]) -> Option<&'t [u8]> {
    let (radix, padding) = (format.radix(), format.options.padding);
    let is_filled = radix.odd_symbols(text.len()) == 0;
    let last_symbol_faults = match radix {
        Radix::Base16 => return is_filled.then_some(text),
        Radix::Base32 => &const { last_symbol_faults(Radix::Base32) },
        Radix::Base64 => &const { last_symbol_faults(Radix::Base64) },
    };
    let pads = if matches!(padding, Padding::Forbidden) { 0 } else { pads(radix, text) };
    if !(is_filled | (!matches!(padding, Padding::Required) & (pads == 0))) {
        return None;
    }
    let last = text.len().wrapping_sub(pads + 1);
    let value = match (text.get(last)?, format.options.trailing_bits) {
        (&symbol, TrailingBits::Rejected) => format.alphabet().values()[usize::from(symbol)],
        (_, TrailingBits::Ignored) => 0,
    };
    ((value | ALWAYS) & last_symbol_faults[last % 8] == 0).then(|| text.split_at(last + 1).0)
}

/// A bit that no value has, and that is added to each.
const ALWAYS: u8 = 0x80;

/// By the place of the last symbol, the bits that make it a fault.
const fn last_symbol_faults(radix: Radix) -> [u8; 8] {
    let (mut faults, mut place) = ([ALWAYS; 8], 0);
    while place < faults.len() {
        if can_end_after(radix, place + 1) {
            faults[place] = spare_mask(radix, place + 1);
        }
        place += 1;
    }
    faults
}

/// The `=` at the end of `text`, which are fewer than a group. If the count is wrong, a `=` is
/// left among the symbols, where the kernel refuses it.
#[inline(always)]
fn pads(radix: Radix, text: &[u8]) -> usize {
    match (radix, text.last_chunk::<8>(), text) {
        (Radix::Base64, _, &[.., before, last]) => {
            usize::from(before == PAD) + usize::from(last == PAD)
        }
        (Radix::Base32, Some(group), _) => {
            let others = u64::from_le_bytes(*group) ^ u64::from_le_bytes([PAD; 8]);
            (others | 1).leading_zeros() as usize / 8
        }
        _ => 0,
    }
}

/// Whether some number of bytes encodes to `symbols`: no symbol is all spare bits.
#[inline(always)]
const fn can_end_after(radix: Radix, symbols: usize) -> bool {
    radix.spare_bits(symbols) < radix.bits()
}

/// The bits of the last of `symbols` that belong to no byte.
const fn spare_mask(radix: Radix, symbols: usize) -> u8 {
    (1 << radix.spare_bits(symbols)) - 1
}

/// The bytes of one group.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// The next byte is the highest of the low `len`.
    bits: u64,
    len: usize,
}

impl Group {
    pub(super) const EMPTY: Self = Self { bits: 0, len: 0 };

    pub(super) const fn len(&self) -> usize {
        self.len
    }

    pub(super) const fn pop(&mut self) -> Option<u8> {
        if self.len == 0 {
            return None;
        }
        self.len -= 1;
        Some((self.bits >> (8 * self.len)) as u8)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Machine {
    /// The bytes of text read.
    offset: u64,
    /// The bytes given out.
    decoded: u64,
    /// The values of this group's symbols.
    bits: u64,
    symbols: usize,
    /// The `=` that have followed them. After those, the text can only end.
    pads: usize,
    last_symbol: u8,
    last_symbol_offset: u64,
}

impl Machine {
    pub(super) const START: Self = Self {
        offset: 0,
        decoded: 0,
        bits: 0,
        symbols: 0,
        pads: 0,
        last_symbol: 0,
        last_symbol_offset: 0,
    };

    /// Whether a kernel may take the groups that come next.
    #[inline]
    pub(super) const fn is_between_groups(&self) -> bool {
        self.symbols == 0
    }

    /// Counts whole groups and skipped bytes that a kernel has dealt with.
    #[inline]
    pub(super) const fn pass_over(&mut self, text: usize, bytes: usize) {
        self.offset += text as u64;
        self.decoded += bytes as u64;
    }

    /// How many more bytes the limit allows.
    #[inline]
    pub(super) const fn allowance(&self, format: &Format) -> usize {
        let allowance = format.options.limit - self.decoded;
        if allowance > usize::MAX as u64 { usize::MAX } else { allowance as usize }
    }

    #[inline]
    pub(super) const fn error(&self, kind: Kind) -> DecodeError {
        DecodeError::new(kind, self.offset)
    }

    /// Reads one byte, and gives out the group that it completes, if any.
    #[inline]
    pub(super) const fn feed(&mut self, format: &Format, byte: u8) -> Result<Group, DecodeError> {
        let group = match format.alphabet().classify(byte) {
            Class::Symbol(value) => self.symbol(format, byte, value),
            Class::Padding => self.pad(format),
            Class::Skipped => Ok(Group::EMPTY),
            Class::Foreign => Err(self.foreign(format, byte)),
        };
        self.offset += 1;
        group
    }

    /// Ends the text, and gives out its partial group, if that is still to come.
    #[inline]
    pub(super) const fn finish(&mut self, format: &Format) -> Result<Group, DecodeError> {
        if self.symbols == 0 || self.is_padded(format) {
            Ok(Group::EMPTY)
        } else if !can_end_after(format.radix(), self.symbols) {
            Err(self.error(Kind::InvalidLength))
        } else if self.pads > 0 || matches!(format.options.padding, Padding::Required) {
            Err(self.error(Kind::MissingPadding))
        } else if let Err(error) = self.check_spare_bits(format) {
            Err(error)
        } else {
            self.give_out(format)
        }
    }

    #[inline]
    const fn symbol(&mut self, format: &Format, byte: u8, value: u8) -> Result<Group, DecodeError> {
        if self.pads > 0 {
            return Err(self
                .error(Kind::InvalidPadding)
                .blaming(byte, Some(Hint::TextAfterPadding)));
        }
        self.bits = self.bits << format.radix().bits() | value as u64;
        self.symbols += 1;
        (self.last_symbol, self.last_symbol_offset) = (byte, self.offset);
        if self.symbols == format.radix().group_symbols() {
            self.next_group(format)
        } else {
            Ok(Group::EMPTY)
        }
    }

    #[inline]
    const fn pad(&mut self, format: &Format) -> Result<Group, DecodeError> {
        let belongs = self.symbols > 0
            && can_end_after(format.radix(), self.symbols)
            && !self.is_padded(format);
        let hint = match (format.options.padding, belongs) {
            (Padding::Forbidden, _) => Hint::PaddingForbidden,
            (Padding::Loose, false) => return Ok(Group::EMPTY),
            (_, false) => Hint::PaddingMisplaced,
            (_, true) => return self.accept_pad(format),
        };
        Err(self.error(Kind::InvalidPadding).blaming(PAD, Some(hint)))
    }

    #[inline]
    const fn accept_pad(&mut self, format: &Format) -> Result<Group, DecodeError> {
        if let Err(error) = self.check_spare_bits(format) {
            return Err(error);
        }
        if matches!(format.options.padding, Padding::Loose) {
            return self.next_group(format);
        }
        self.pads += 1;
        if self.is_padded(format) { self.give_out(format) } else { Ok(Group::EMPTY) }
    }

    #[cold]
    const fn foreign(&self, format: &Format, byte: u8) -> DecodeError {
        let earlier = self.decoded.saturating_mul(8) / format.radix().bits() as u64;
        let hint = Hint::for_foreign(format.alphabet(), byte, earlier + self.symbols as u64);
        self.error(Kind::InvalidByte).blaming(byte, hint)
    }

    #[inline]
    const fn is_padded(&self, format: &Format) -> bool {
        self.symbols + self.pads == format.radix().group_symbols()
    }

    #[inline]
    const fn check_spare_bits(&self, format: &Format) -> Result<(), DecodeError> {
        let spare = self.bits as u8 & spare_mask(format.radix(), self.symbols);
        if spare == 0 || matches!(format.options.trailing_bits, TrailingBits::Ignored) {
            return Ok(());
        }
        Err(DecodeError::new(Kind::TrailingBits, self.last_symbol_offset)
            .blaming(self.last_symbol, None))
    }

    #[inline]
    const fn next_group(&mut self, format: &Format) -> Result<Group, DecodeError> {
        let group = self.give_out(format);
        (self.bits, self.symbols) = (0, 0);
        group
    }

    #[inline]
    const fn give_out(&mut self, format: &Format) -> Result<Group, DecodeError> {
        let bits = self.symbols * format.radix().bits();
        if bits / 8 > self.allowance(format) {
            return Err(self.error(Kind::LimitExceeded));
        }
        self.decoded += bits as u64 / 8;
        Ok(Group { bits: self.bits >> (bits % 8), len: bits / 8 })
    }
}
