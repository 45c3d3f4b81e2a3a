//! The documented behaviour, a bit at a time. It shares no code and no table with the crate.

use basewide::{DecodeErrorKind, DecodeErrorKind::*, HexPrefix, LineEnding, Padding};

use super::spec::Spec;

/// An error's kind, and its offset where that is specified.
pub(crate) type Fault = (DecodeErrorKind, Option<u64>);

/// What decoding a text comes to.
#[derive(Debug, PartialEq)]
pub(crate) struct Outcome {
    /// With a fault, the bytes of the groups before it.
    pub(crate) bytes: Vec<u8>,
    pub(crate) fault: Option<Fault>,
}

fn bits_of(value: usize, count: usize) -> impl Iterator<Item = bool> {
    (0..count).rev().map(move |bit| value >> bit & 1 == 1)
}

/// The number that starts with `bits` and has `count` bits.
fn number(bits: &[bool], count: usize) -> usize {
    (0..count).fold(0, |number, at| 2 * number + usize::from(bits.get(at) == Some(&true)))
}

fn ending_bytes(ending: LineEnding) -> &'static [u8] {
    if ending == LineEnding::Lf { b"\n" } else { b"\r\n" }
}

impl Spec {
    /// The bits in a symbol, the symbols in a group, and the sizes of a partial group.
    fn shape(&self) -> (usize, usize, &'static [usize]) {
        match self.symbols.len() {
            16 => (4, 2, &[]),
            32 => (5, 8, &[2, 4, 5, 7]),
            _ => (6, 4, &[2, 3]),
        }
    }

    pub(crate) fn value_of(&self, byte: u8) -> Option<usize> {
        let is = |other: u8| other == byte || self.either_case && other.eq_ignore_ascii_case(&byte);
        match self.aliases.iter().find(|&&(alias, _)| is(alias)) {
            Some((_, symbol)) => self.symbols.iter().position(|other| other == symbol),
            None => self.symbols.iter().position(|&symbol| is(symbol)),
        }
    }

    fn skips(&self, byte: u8) -> bool {
        let has_lines = self.wrap.is_some() || self.final_ending.is_some();
        let separates = self.separator.as_ref().is_some_and(|(_, bytes)| bytes.contains(&byte));
        self.skips_foreign
            || separates
            || self.skipped.contains(&byte)
            || has_lines && b"\r\n".contains(&byte)
    }

    fn may_split_a_byte(&self, skipped: u8) -> bool {
        let width = self.separator.as_ref().map(|&(width, _)| width);
        let is_odd =
            width.or(self.wrap.map(|(width, _)| width)).is_some_and(|width| width % 2 == 1);
        is_odd || self.skips_foreign || b"\r\n".contains(&skipped)
    }

    pub(crate) fn encode(&self, bytes: &[u8]) -> Vec<u8> {
        let (symbol_bits, group, _) = self.shape();
        let bits: Vec<bool> = bytes.iter().flat_map(|&byte| bits_of(byte.into(), 8)).collect();
        let mut text: Vec<u8> =
            bits.chunks(symbol_bits).map(|bits| self.symbols[number(bits, symbol_bits)]).collect();
        if ![Padding::Forbidden, Padding::Tolerated].contains(&self.padding) {
            text.resize(text.len().next_multiple_of(group), self.pad);
        }
        let wrap = self.wrap.map(|(width, ending)| (width, ending_bytes(ending).to_vec()));
        if let Some((width, separator)) = self.separator.clone().or(wrap) {
            text = text.chunks(width).collect::<Vec<_>>().join(&separator[..]);
        }
        if self.prefix.is_some_and(|prefix| prefix != HexPrefix::Tolerated) {
            text.splice(..0, *b"0x");
        }
        if let (Some(ending), false) = (self.final_ending, text.is_empty()) {
            text.extend(ending_bytes(ending));
        }
        text
    }

    pub(crate) fn decode(&self, text: &[u8]) -> Outcome {
        let mut bytes = Vec::new();
        let fault = self.read(text, &mut bytes).err();
        Outcome { bytes, fault }
    }

    fn read(&self, text: &[u8], bytes: &mut Vec<u8>) -> Result<(), Fault> {
        let (symbol_bits, full, partial) = self.shape();
        let fault = |kind, at: usize| Err((kind, Some(at as u64)));
        let check_spare_bits = |group: &[bool], last_symbol| {
            let are_set = group[group.len() / 8 * 8..].contains(&true);
            let matter = self.trailing_bits == basewide::TrailingBits::Rejected;
            if are_set && matter { fault(TrailingBits, last_symbol) } else { Ok(()) }
        };
        let mut give_out = |group: &[bool]| {
            if self.limit.is_some_and(|limit| bytes.len() + group.len() / 8 > limit) {
                return Err((LimitExceeded, None));
            }
            bytes.extend(group.chunks_exact(8).map(|bits| number(bits, 8) as u8));
            Ok(())
        };

        let (mut group, mut pads, mut last_symbol) = (Vec::new(), 0, 0);
        let first =
            text.iter().position(|&byte| self.value_of(byte).is_some() || !self.skips(byte));
        let prefix = first.filter(|&at| matches!(text[at..], [b'0', b'x' | b'X', ..]));
        let start = match (self.prefix, prefix) {
            (Some(_), Some(at)) => at + 2,
            (Some(HexPrefix::Required), None) => return fault(MissingPrefix, 0),
            _ => 0,
        };
        for (at, &byte) in text.iter().enumerate().skip(start) {
            let symbols = group.len() / symbol_bits;
            if let Some(value) = self.value_of(byte) {
                if pads > 0 {
                    return fault(InvalidPadding, at);
                }
                group.extend(bits_of(value, symbol_bits));
                last_symbol = at;
                if symbols + 1 == full {
                    give_out(&std::mem::take(&mut group))?;
                }
            } else if byte != self.pad || partial.is_empty() {
                let follows_first_digit = full == 2 && symbols == 1 && last_symbol + 1 == at;
                if !self.skips(byte) || follows_first_digit && !self.may_split_a_byte(byte) {
                    return fault(InvalidByte, at);
                }
            } else if self.padding == Padding::Loose {
                if partial.contains(&symbols) {
                    check_spare_bits(&group, last_symbol)?;
                    give_out(&std::mem::take(&mut group))?;
                }
            } else if self.padding == Padding::Forbidden
                || !partial.contains(&symbols)
                || symbols + pads == full
            {
                return fault(InvalidPadding, at);
            } else {
                check_spare_bits(&group, last_symbol)?;
                pads += 1;
                if symbols + pads == full {
                    give_out(&group)?;
                    if self.padding == Padding::Joined {
                        (group, pads) = (Vec::new(), 0);
                    }
                }
            }
        }

        let symbols = group.len() / symbol_bits;
        let may_end_unpadded =
            partial.is_empty() || ![Padding::Required, Padding::Joined].contains(&self.padding);
        if symbols == 0 || symbols + pads == full {
            Ok(())
        } else if self.trailing_bits == basewide::TrailingBits::Dropped
            && may_end_unpadded
            && !partial.contains(&symbols)
        {
            give_out(&group[..group.len() - symbol_bits])
        } else if !partial.contains(&symbols) {
            fault(InvalidLength, text.len())
        } else if pads > 0 && self.padding != Padding::Partial || !may_end_unpadded {
            fault(MissingPadding, text.len())
        } else {
            check_spare_bits(&group, last_symbol)?;
            give_out(&group)
        }
    }
}
