//! What text is valid, and which fault is reported where. Every fault in a text is found here.
//!
//! [`Machine`] is a state machine that reads one byte at a time. The faster paths can only succeed
//! or give up, and the machine takes over where they stop. So no backend, call or split of a stream
//! changes an error. The machine branches on the class of a byte, but never on which symbol it is,
//! and so serves secrets too.

use crate::alphabet::{Class, Radix, is_hex_prefix, other_case};
use crate::buffer::Bytes;
use crate::error::{DecodeError, Fault, Limit};
use crate::format::Format;
use crate::modes::{HexPrefix, Padding, TrailingBits};

/// Whether some number of bytes encodes to `symbols`. If not, the last symbol has only unused bits.
#[inline(always)]
const fn can_end_after(radix: Radix, symbols: usize) -> bool {
    radix.spare_bits(symbols) < radix.bits()
}

/// The bits of the last of `symbols` that belong to no byte.
#[inline(always)]
const fn spare_mask(radix: Radix, symbols: usize) -> u8 {
    (1 << radix.spare_bits(symbols)) - 1
}

/// Whether a text may end with these symbols. One table lookup and one
/// AND test both their number and the unused bits of the last, with no branch on either.
#[inline(always)]
pub(super) fn ends_validly<const SECRET: bool>(format: &Format, symbols: &[u8]) -> bool {
    let faults = match format.radix() {
        Radix::Base16 => &const { last_symbol_faults(Radix::Base16) },
        Radix::Base32 => &const { last_symbol_faults(Radix::Base32) },
        Radix::Base64 => &const { last_symbol_faults(Radix::Base64) },
    };
    let value = match (symbols.last(), format.settings.trailing_bits) {
        (None, _) => return true,
        (Some(&last), TrailingBits::Rejected) => format.alphabet().entry::<SECRET>(last),
        (Some(_), TrailingBits::Ignored | TrailingBits::Dropped) => 0,
    };
    (value | ALWAYS) & faults[(symbols.len() - 1) % 8] == 0
}

/// A bit that no value has. It is added to each, so that a mask with this bit refuses any last
/// symbol.
pub(super) const ALWAYS: u8 = 0x80;

/// For each place of the last symbol within 8, the bits of its value that must be zero.
pub(super) const fn last_symbol_faults(radix: Radix) -> [u8; 8] {
    let (mut faults, mut place) = ([ALWAYS; 8], 0);
    while place < faults.len() {
        if can_end_after(radix, place + 1) {
            faults[place] = spare_mask(radix, place + 1);
        }
        place += 1;
    }
    faults
}

#[inline(always)]
const fn goes_on_after_padding(format: &Format) -> bool {
    matches!(format.settings.padding, Padding::Loose | Padding::Joined)
}

/// The padding that `rest` starts with, if it ends these `symbols` validly and another text may
/// follow it. Otherwise 0.
#[inline(always)]
pub(super) fn padding_between_texts<const SECRET: bool>(
    format: &Format,
    symbols: &[u8],
    rest: &[u8],
) -> usize {
    let pad = format.alphabet().pad();
    if !goes_on_after_padding(format) || rest.first() != Some(&pad) {
        return 0;
    }
    let pads = rest.iter().take_while(|&&byte| byte == pad).count();
    let may_pass = format.settings.padding == Padding::Loose
        || pads == format.radix().missing_symbols(symbols.len());
    if may_pass && ends_validly::<SECRET>(format, symbols) { pads } else { 0 }
}

/// Whether the codec refuses a gap between the two digits of a hex byte. Skipping such a gap would
/// join digits of different bytes, as in `0:1b`. A codec that writes at an odd width must read its
/// own text, and one that skips every foreign byte has asked to refuse nothing.
#[inline(always)]
pub(crate) const fn keeps_hex_pairs(format: &Format) -> bool {
    matches!(format.radix(), Radix::Base16)
        && !format.alphabet().skips_foreign()
        && !matches!(&format.settings.wrap, Some(wrap) if wrap.width.get() % 2 == 1)
}

/// Whether a skipped `byte` may directly follow a symbol within a group. A line break always may,
/// since text is wrapped at any width.
#[inline(always)]
pub(super) const fn may_split_group(format: &Format, byte: u8) -> bool {
    !keeps_hex_pairs(format) || matches!(byte, b'\r' | b'\n')
}

/// The length of the prefix that `text` starts with, if the codec reads one.
#[inline(always)]
pub(super) const fn prefix_len(format: &Format, text: &[u8]) -> usize {
    match (format.settings.prefix, text.first_chunk()) {
        (Some(_), Some(pair)) if is_hex_prefix(u16::from_le_bytes(*pair)) => 2,
        _ => 0,
    }
}

/// `text` without its prefix, unless it lacks one that it needs.
#[inline(always)]
pub(super) fn after_prefix<'t>(format: &Format, text: &'t [u8]) -> Option<&'t [u8]> {
    match (prefix_len(format, text), format.settings.prefix) {
        (0, Some(HexPrefix::Required)) => None,
        (len, _) => text.get(len..),
    }
}

/// Fails if a refused byte follows the prefix and the `symbols` that `text` starts with, and their
/// bytes fit in `room`. That is the commonest fault, and a stream takes 3 times as long to find it.
#[inline(always)]
pub(super) fn check_after_symbols<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    symbols: usize,
    room: usize,
) -> Result<(), DecodeError> {
    let fits = format.radix().bytes_in(symbols) <= room.min(format.settings.allowance(0));
    match after_prefix(format, text).and_then(|body| body.get(symbols..)) {
        Some(rest @ &[byte, ..]) if fits && format.alphabet().is_refused::<SECRET>(byte) => {
            Err(foreign(format, byte, (text.len() - rest.len()) as u64))
        }
        _ => Ok(()),
    }
}

#[inline(always)]
const fn foreign(format: &Format, byte: u8, offset: u64) -> DecodeError {
    let other_case_is_symbol = format.alphabet().is_symbol(other_case(byte));
    DecodeError::new(Fault::Foreign { byte, radix: format.radix(), other_case_is_symbol }, offset)
}

/// The bytes of one group.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// The next byte is the highest of the low `len`.
    bits: u64,
    pub(super) len: usize,
}

impl Group {
    pub(super) const EMPTY: Self = Self { bits: 0, len: 0 };

    /// Takes the next byte, of which there must be one.
    #[inline]
    pub(super) const fn pop(&mut self) -> u8 {
        self.len -= 1;
        (self.bits >> (8 * self.len)) as u8
    }
}

/// The decoder's state between two bytes. An error leaves it unchanged, so the text can still go on
/// or end there. If `SECRET`, its errors hold no symbol.
#[derive(Clone, Copy)]
pub(super) struct Machine {
    /// The bytes of text read.
    pub(super) offset: u64,
    /// The bytes given out.
    decoded: u64,
    /// The values of this group's symbols.
    bits: u64,
    pub(super) symbols: usize,
    /// The `=` that have followed them. No symbol of this group can come after those.
    pads: usize,
    /// The last symbol that was read, and its offset.
    last_symbol: (u8, u64),
    /// Whether the prefix has been read, or it is too late for one.
    is_past_prefix: bool,
}

impl Machine {
    pub(super) const START: Self = Self::at(0, 0);

    /// The machine after `read` bytes of text: any prefix, and then whole groups and skipped bytes
    /// that have given `decoded` bytes.
    #[inline]
    pub(super) const fn at(read: usize, decoded: usize) -> Self {
        let (offset, decoded, is_past_prefix) = (read as u64, decoded as u64, read > 0);
        Self { offset, decoded, is_past_prefix, bits: 0, symbols: 0, pads: 0, last_symbol: (0, 0) }
    }

    /// Whether a kernel may take the groups that come next.
    #[inline]
    pub(super) const fn is_between_groups(&self, format: &Format) -> bool {
        self.symbols == 0 && !self.awaits_prefix(format)
    }

    /// Counts whole groups and skipped bytes that a kernel has dealt with.
    #[inline]
    pub(super) const fn pass_over(&mut self, text: usize, bytes: usize) {
        self.offset += text as u64;
        self.decoded += bytes as u64;
    }

    /// Notes that the last group that a kernel took had `pads`.
    #[inline]
    pub(super) const fn pass_padding(&mut self, format: &Format, pads: usize) {
        if !goes_on_after_padding(format) {
            (self.symbols, self.pads) = (format.radix().group_symbols() - pads, pads);
        }
    }

    /// How many more bytes the limit allows.
    #[inline]
    pub(super) const fn allowance(&self, format: &Format) -> usize {
        format.settings.allowance(self.decoded)
    }

    #[inline]
    const fn error(&self, fault: Fault) -> DecodeError {
        DecodeError::new(fault, self.offset)
    }

    /// Reads the symbols that `text` starts with, up to the end of the open group, and returns
    /// their number. If they complete the group, it appends the bytes. It reads nothing unless
    /// those fit.
    #[inline(always)]
    pub(super) fn complete_group<const SECRET: bool>(
        &mut self,
        format: &Format,
        text: &[u8],
        out: &mut Bytes,
    ) -> usize {
        let radix = format.radix();
        let fits = radix.group_bytes() <= out.room().min(self.allowance(format));
        if !fits || self.pads > 0 || self.awaits_prefix(format) {
            return 0;
        }
        let read = self.feed_symbols::<SECRET>(format, text, radix.group_symbols() - self.symbols);
        if self.symbols == radix.group_symbols() {
            let [.., a, b, c, d, e] = self.bits.to_be_bytes();
            match radix {
                Radix::Base16 => out.push_array([e]),
                Radix::Base32 => out.push_array([a, b, c, d, e]),
                Radix::Base64 => out.push_array([c, d, e]),
            }
            self.next_group(format);
        }
        read
    }

    /// Between groups, reads the symbols that `text` starts with, up to one short of a group.
    /// Returns their number.
    #[inline(always)]
    pub(super) fn open_group<const SECRET: bool>(&mut self, format: &Format, text: &[u8]) -> usize {
        self.feed_symbols::<SECRET>(format, text, format.radix().group_symbols() - 1)
    }

    /// Adds up to `most` symbols to the group, as [`feed`](Self::feed) would, but updates the
    /// machine only once.
    #[inline(always)]
    fn feed_symbols<const SECRET: bool>(
        &mut self,
        format: &Format,
        text: &[u8],
        most: usize,
    ) -> usize {
        let (mut bits, mut last, mut len) = (self.bits, 0, 0);
        for &byte in &text[..most.min(text.len())] {
            let Class::Symbol(value) = Class::of(format.alphabet().entry::<SECRET>(byte)) else {
                break;
            };
            (bits, last, len) = (bits << format.radix().bits() | u64::from(value), byte, len + 1);
        }
        if len > 0 {
            (self.bits, self.symbols) = (bits, self.symbols + len);
            self.offset += len as u64;
            self.last_symbol = (last, self.offset - 1);
        }
        len
    }

    /// Reads one byte, whose `entry` in the alphabet is given, and gives out the group that it
    /// completes, if any.
    #[inline(always)]
    pub(super) const fn feed<const SECRET: bool>(
        &mut self,
        format: &Format,
        byte: u8,
        entry: u8,
    ) -> Result<Group, DecodeError> {
        let class = Class::of(entry);
        let group = match class {
            _ if self.awaits_prefix(format) => self.before_prefix::<SECRET>(format, byte, class),
            Class::Symbol(value) => self.symbol::<SECRET>(format, byte, value),
            Class::Padding => self.pad::<SECRET>(format, byte),
            Class::Skipped => self.skip(format, byte),
            Class::Refused => Err(foreign(format, byte, self.offset)),
        };
        if group.is_ok() {
            self.offset += 1;
        }
        group
    }

    /// Ends the text, and gives out its partial group, if that is still to come.
    #[inline]
    pub(super) const fn finish<const SECRET: bool>(
        &mut self,
        format: &Format,
    ) -> Result<Group, DecodeError> {
        let (padding, trailing_bits) = (format.settings.padding, format.settings.trailing_bits);
        let may_end = match padding {
            Padding::Partial => true,
            Padding::Required | Padding::Joined => false,
            _ => self.pads == 0,
        };
        let drops_symbol = may_end && matches!(trailing_bits, TrailingBits::Dropped);
        if self.lacks_prefix(format) {
            Err(DecodeError::new(Fault::MissingPrefix, 0))
        } else if self.symbols == 0 || self.is_padded(format) {
            Ok(Group::EMPTY)
        } else if !can_end_after(format.radix(), self.symbols) && !drops_symbol {
            Err(self.error(Fault::InvalidLength(format.radix())))
        } else if !may_end {
            Err(self.error(Fault::MissingPadding))
        } else if let Err(error) = self.check_spare_bits::<SECRET>(format) {
            Err(error)
        } else if self.would_pass_limit(format, self.symbols) {
            Err(self.limit_exceeded(format))
        } else {
            Ok(self.give_out(format))
        }
    }

    #[inline]
    const fn awaits_prefix(&self, format: &Format) -> bool {
        !self.is_past_prefix && format.settings.prefix.is_some()
    }

    #[inline]
    const fn lacks_prefix(&self, format: &Format) -> bool {
        !self.is_past_prefix && matches!(format.settings.prefix, Some(HexPrefix::Required))
    }

    /// The prefix's `0` is a symbol, so it is read as one, and taken back if an `x` comes next.
    #[cold]
    const fn before_prefix<const SECRET: bool>(
        &mut self,
        format: &Format,
        byte: u8,
        class: Class,
    ) -> Result<Group, DecodeError> {
        let may_be_x = self.symbols == 1 && !matches!(class, Class::Symbol(_));
        if may_be_x && is_hex_prefix(u16::from_le_bytes([self.last_symbol.0, byte])) {
            (self.bits, self.symbols, self.is_past_prefix) = (0, 0, true);
            return Ok(Group::EMPTY);
        }
        let is_too_late = self.symbols > 0 || matches!(class, Class::Refused);
        if is_too_late && self.lacks_prefix(format) {
            return Err(DecodeError::new(Fault::MissingPrefix, 0));
        }
        let group = match class {
            Class::Symbol(value) => self.symbol::<SECRET>(format, byte, value),
            Class::Skipped => self.skip(format, byte),
            Class::Padding | Class::Refused => Err(foreign(format, byte, self.offset)),
        };
        self.is_past_prefix = is_too_late && group.is_ok();
        group
    }

    #[inline(always)]
    const fn symbol<const SECRET: bool>(
        &mut self,
        format: &Format,
        byte: u8,
        value: u8,
    ) -> Result<Group, DecodeError> {
        if self.pads > 0 {
            let symbol = if SECRET { None } else { Some(byte) };
            return Err(self.error(Fault::SymbolAfterPadding(symbol)));
        }
        let is_last = self.symbols + 1 == format.radix().group_symbols();
        if is_last && self.would_pass_limit(format, self.symbols + 1) {
            return Err(self.limit_exceeded(format));
        }
        self.bits = self.bits << format.radix().bits() | value as u64;
        self.symbols += 1;
        self.last_symbol = (byte, self.offset);
        Ok(if is_last { self.next_group(format) } else { Group::EMPTY })
    }

    #[inline(always)]
    const fn skip(&self, format: &Format, byte: u8) -> Result<Group, DecodeError> {
        let (_, last_offset) = self.last_symbol;
        let follows_symbol = self.symbols > 0 && last_offset + 1 == self.offset;
        if follows_symbol && !may_split_group(format, byte) {
            return Err(self.error(Fault::SplitsHexPair(byte)));
        }
        Ok(Group::EMPTY)
    }

    #[inline]
    const fn pad<const SECRET: bool>(
        &mut self,
        format: &Format,
        pad: u8,
    ) -> Result<Group, DecodeError> {
        // The first `=` of a group has passed the checks, and only the last has more to do.
        if self.pads > 0 && self.symbols + self.pads + 1 < format.radix().group_symbols() {
            self.pads += 1;
            return Ok(Group::EMPTY);
        }
        let belongs = self.symbols > 0
            && can_end_after(format.radix(), self.symbols)
            && !self.is_padded(format);
        match (format.settings.padding, belongs) {
            (Padding::Forbidden, _) => return Err(self.error(Fault::PaddingForbidden(pad))),
            (Padding::Loose, false) => return Ok(Group::EMPTY),
            (_, false) => return Err(self.error(Fault::PaddingMisplaced(pad))),
            (_, true) => {}
        }
        if let Err(error) = self.check_spare_bits::<SECRET>(format) {
            return Err(error);
        }
        let is_loose = matches!(format.settings.padding, Padding::Loose);
        let is_last = is_loose || self.symbols + self.pads + 1 == format.radix().group_symbols();
        if is_last && self.would_pass_limit(format, self.symbols) {
            return Err(self.limit_exceeded(format));
        }
        if is_last && goes_on_after_padding(format) {
            return Ok(self.next_group(format));
        }
        self.pads += 1;
        Ok(if is_last { self.give_out(format) } else { Group::EMPTY })
    }

    #[cold]
    const fn limit_exceeded(&self, format: &Format) -> DecodeError {
        self.error(Fault::LimitExceeded(Limit::new(format.settings.limit)))
    }

    #[inline]
    const fn is_padded(&self, format: &Format) -> bool {
        self.symbols + self.pads == format.radix().group_symbols()
    }

    #[inline]
    const fn check_spare_bits<const SECRET: bool>(
        &self,
        format: &Format,
    ) -> Result<(), DecodeError> {
        if !matches!(format.settings.trailing_bits, TrailingBits::Rejected)
            || self.bits as u8 & spare_mask(format.radix(), self.symbols) == 0
        {
            return Ok(());
        }
        let (symbol, offset) = self.last_symbol;
        Err(DecodeError::new(Fault::TrailingBits(if SECRET { None } else { Some(symbol) }), offset))
    }

    #[inline]
    const fn would_pass_limit(&self, format: &Format, symbols: usize) -> bool {
        symbols * format.radix().bits() / 8 > self.allowance(format)
    }

    #[inline]
    const fn next_group(&mut self, format: &Format) -> Group {
        let group = self.give_out(format);
        (self.bits, self.symbols, self.pads) = (0, 0, 0);
        group
    }

    #[inline]
    const fn give_out(&mut self, format: &Format) -> Group {
        let bits = self.symbols * format.radix().bits();
        self.decoded += bits as u64 / 8;
        Group { bits: self.bits >> (bits % 8), len: bits / 8 }
    }
}
