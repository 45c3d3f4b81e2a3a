//! The rules for plain text, as the loop over a column's rows asks for them.
//!
//! These rules accept what [`plain`](super::plain) does, but for a final line break. A row has
//! bytes after it that may be read, and the options are folded into a table once, so no branch
//! depends on the length of a valid row.

use super::plain::pads;
use super::rules::{ALWAYS, last_symbol_faults};
use crate::alphabet::{Alphabet, Radix, is_hex_prefix};
use crate::format::Format;
use crate::kernel::SliceExt;
use crate::kernel::rows::{MAX_ROW, Presence, Row, Rules};
use crate::modes::{HexPrefix, Padding, TrailingBits};

/// By the padding that a text ends in, and then by its symbols modulo 8, the bits that must be zero
/// in the last symbol's value.
type EndingFaults = [[u8; 8]; 8];

#[derive(Clone, Copy)]
pub(crate) struct RowRules {
    /// The most symbols that are within the limit.
    max_symbols: usize,
    ending_faults: EndingFaults,
    prefix: Option<HexPrefix>,
}

impl RowRules {
    #[inline(always)]
    pub(crate) fn of(format: &Format) -> Self {
        let (radix, settings) = (format.radix(), &format.settings);
        let minds_bits = settings.trailing_bits == TrailingBits::Rejected;
        let [padded, unpadded, either] = match (radix, minds_bits) {
            (Radix::Base32, true) => &const { by_padding(Radix::Base32, 0xFF) },
            (Radix::Base32, false) => &const { by_padding(Radix::Base32, ALWAYS) },
            // Hex has no endings, and ignores these.
            (_, true) => &const { by_padding(Radix::Base64, 0xFF) },
            (_, false) => &const { by_padding(Radix::Base64, ALWAYS) },
        };
        let ending_faults = *match settings.padding {
            Padding::Required | Padding::Joined => padded,
            Padding::Forbidden => unpadded,
            Padding::Optional | Padding::Tolerated | Padding::Partial | Padding::Loose => either,
        };
        let max_symbols = radix.symbols_for(settings.allowance(0).min(radix.bytes_in(MAX_ROW)));
        Self { max_symbols, ending_faults, prefix: settings.prefix }
    }

    /// The lengths of the prefix and of the rest.
    #[inline(always)]
    fn digits(&self, row: &Row) -> Option<(usize, usize)> {
        let mut prefix = 0;
        if self.prefix.is_some() {
            let has_prefix =
                (row.len >= 2) & is_hex_prefix(u16::from_le_bytes(*row.input.array(0)));
            let needs_prefix = matches!(self.prefix, Some(HexPrefix::Required));
            if needs_prefix & !has_prefix & (row.presence == Presence::Present) {
                return None;
            }
            prefix = 2 * usize::from(has_prefix);
        }
        if row.len % 2 == 0 { Some((prefix, row.len - prefix)) } else { None }
    }

    /// The length of the row without its padding.
    #[inline(always)]
    fn unpadded(&self, radix: Radix, alphabet: &Alphabet, row: &Row) -> Option<usize> {
        if row.len > MAX_ROW {
            return None;
        }
        // In a row that is shorter than `pads` looks at, it may count bytes after the row. The row
        // is then refused, since padding must fill a group.
        let least = if matches!(radix, Radix::Base64) { 2 } else { 8 };
        let pads = pads(radix, alphabet.pad(), row.input.part(0, row.len.max(least)));
        // If that wraps, the row is refused as too long.
        let symbols = row.len.wrapping_sub(pads);
        // An empty row has no last symbol, and any byte will do.
        let last = alphabet.values()[usize::from(row.input[symbols.wrapping_sub(1) % MAX_ROW])];
        let faults = self.ending_faults.as_flattened()[8 * pads + symbols % 8];
        if (last | ALWAYS) & faults == 0 { Some(symbols) } else { None }
    }
}

impl Rules for RowRules {
    #[inline(always)]
    fn symbols(&self, radix: Radix, alphabet: &Alphabet, row: &Row) -> Option<(usize, usize)> {
        let (start, symbols) = match radix {
            Radix::Base16 => self.digits(row)?,
            _ => (0, self.unpadded(radix, alphabet, row)?),
        };
        // With the second bound visible, the loop needs no check of its slices.
        if symbols > self.max_symbols.min(MAX_ROW) { None } else { Some((start, symbols)) }
    }
}

/// For a codec that reads only padded text, only unpadded text, or either. It minds the faults
/// in `checked`.
const fn by_padding(radix: Radix, checked: u8) -> [EndingFaults; 3] {
    let (mut tables, mut symbols) = ([[[ALWAYS; 8]; 8]; 3], 0);
    let [padded, unpadded, either] = &mut tables;
    while symbols < 8 {
        let faults = last_symbol_faults(radix)[(symbols + 7) % 8] & checked;
        let pads = radix.filled_symbols(symbols) - symbols;
        (padded[pads][symbols], either[pads][symbols]) = (faults, faults);
        (unpadded[0][symbols], either[0][symbols]) = (faults, faults);
        symbols += 1;
    }
    tables
}
