//! Which kernels an alphabet gets.
//!
//! A codec points only to the [tables](super::function_tables) that it can use, and the linker
//! drops the others. That must hold when an option is given to a `const` codec at run time, too. So
//! everything here is inlined, and takes the radix from the codec as it was before the option. The
//! compiler can then see that the radix is a constant, and keeps only one arm of each `match`.

use super::backend::Backend;
use super::common::tables::{HexLetters, Tables};
use super::contract::{DecodeFns, EncodeFn, EncodeLinesFn, MAX_ARRAY, SkipFns};
use super::direct;
use super::dispatch::Choice;
use super::function_tables::{Each, FunctionTables, SCALAR};
use crate::alphabet::{Alphabet, Radix};
use crate::buffer::Slot;

/// An alphabet, with the kernels that suit it.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Kernels {
    // In this order, the pointers and the 16-byte tables fill two cache lines, and each 64 entries
    // of the alphabet fill one more. So no vector load of a table spans two lines.
    pub(super) encode: &'static Each<EncodeFn>,
    pub(super) encode_lines: Option<&'static Each<EncodeLinesFn>>,
    pub(super) decode_fns: &'static Each<DecodeFns>,
    /// `Some` if the alphabet skips anything.
    pub(super) skip_fns: Option<&'static Each<SkipFns>>,
    pub(super) tables: Tables,
    pub(super) kind: Kind,
    pub(super) choice: Choice,
    /// `Some` if short hex takes the inlined step.
    pub(super) hex_letters: Option<HexLetters>,
}

/// What the kernels were chosen by.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    radix: Radix,
    pub(super) has_range_lut: bool,
    pub(super) has_value_lut: bool,
}

/// Evaluates `$choice` with the constants `BITS` and `FAST_LUT` set to a radix and to whether the
/// alphabet has a fast lookup.
macro_rules! by_kind {
    ($radix:expr, $has_lut:expr => $choice:expr) => {
        match ($radix, $has_lut) {
            (Radix::Base16, false) => by_kind!(4, false; $choice),
            (Radix::Base16, true) => by_kind!(4, true; $choice),
            (Radix::Base32, false) => by_kind!(5, false; $choice),
            (Radix::Base32, true) => by_kind!(5, true; $choice),
            (Radix::Base64, false) => by_kind!(6, false; $choice),
            (Radix::Base64, true) => by_kind!(6, true; $choice),
        }
    };
    ($bits:literal, $has_lut:literal; $choice:expr) => {{
        const BITS: usize = $bits;
        const FAST_LUT: bool = $has_lut;
        $choice
    }};
}
pub(super) use by_kind;

impl Kind {
    #[inline(always)]
    const fn decode_fns(self) -> &'static Each<DecodeFns> {
        by_kind!(self.radix, self.has_value_lut => &FunctionTables::<BITS, FAST_LUT>::DECODE)
    }

    #[inline(always)]
    const fn skip_fns(self) -> &'static Each<SkipFns> {
        by_kind!(self.radix, self.has_value_lut => &FunctionTables::<BITS, FAST_LUT>::SKIP)
    }

    /// Every vector backend includes the inlined step.
    #[inline(always)]
    const fn hex_letters(self, tables: &Tables, choice: Choice) -> Option<HexLetters> {
        let applies = matches!(self.radix, Radix::Base16) && !choice.is_pinned_to(SCALAR);
        if direct::EXISTS && applies { HexLetters::of(tables) } else { None }
    }

    #[inline(always)]
    pub(super) const fn decode_array<const N: usize>(self) -> DecodeArrayFn {
        by_kind!(self.radix, self.has_value_lut => direct::decode_array::<N, BITS, FAST_LUT>)
    }
}

type DecodeArrayFn = unsafe fn(&Tables, &[u8], &mut [Slot; MAX_ARRAY]) -> bool;

impl Kernels {
    /// For an alphabet that skips nothing.
    #[inline]
    pub(crate) const fn new(alphabet: Alphabet) -> Self {
        let tables = Tables::new(alphabet);
        let Tables { has_range_lut, has_value_lut, .. } = tables;
        let kind = Kind { radix: alphabet.radix(), has_range_lut, has_value_lut };
        let encode =
            by_kind!(kind.radix, has_range_lut => &FunctionTables::<BITS, FAST_LUT>::ENCODE);
        Self {
            encode,
            encode_lines: None,
            decode_fns: kind.decode_fns(),
            skip_fns: None,
            tables,
            kind,
            choice: Choice::BEST,
            hex_letters: kind.hex_letters(&tables, Choice::BEST),
        }
    }

    /// For `alphabet`, which has this one's symbols and aliases.
    #[inline(always)]
    pub(crate) const fn with_other_bytes(self, alphabet: Alphabet) -> Self {
        Self { tables: self.tables.with_other_bytes(alphabet), ..self }
    }

    /// The same, where `alphabet` skips some byte.
    #[inline(always)]
    pub(crate) const fn with_skipping(self, alphabet: Alphabet) -> Self {
        Self { skip_fns: Some(self.kind.skip_fns()), ..self.with_other_bytes(alphabet) }
    }

    /// For `alphabet`, which has this one's symbols and further aliases.
    #[inline(always)]
    pub(crate) const fn with_aliases(self, alphabet: Alphabet) -> Self {
        let tables = self.tables.with_aliases(alphabet);
        let kind = Kind { has_value_lut: tables.has_value_lut, ..self.kind };
        let skip_fns = match self.skip_fns {
            Some(_) => Some(kind.skip_fns()),
            None => None,
        };
        let hex_letters = kind.hex_letters(&tables, self.choice);
        Self { decode_fns: kind.decode_fns(), skip_fns, tables, kind, hex_letters, ..self }
    }

    #[inline(always)]
    pub(crate) const fn writing_lines(self) -> Self {
        let each = by_kind!(self.kind.radix, self.kind.has_range_lut =>
            &FunctionTables::<BITS, FAST_LUT>::ENCODE_LINES);
        Self { encode_lines: Some(each), ..self }
    }

    #[inline(always)]
    pub(crate) const fn with_backend(self, backend: Backend) -> Self {
        let choice = Choice::pinned(backend);
        Self { choice, hex_letters: self.kind.hex_letters(&self.tables, choice), ..self }
    }

    #[inline(always)]
    pub(crate) const fn inlines_hex(&self) -> bool {
        direct::EXISTS && self.hex_letters.is_some()
    }

    /// Whether the kernels may branch on which symbols a text has. See `Tables::tries_rfc_base64`.
    #[inline(always)]
    pub(crate) const fn shows_symbols(&self) -> bool {
        self.tables.tries_rfc_base64
    }

    #[inline(always)]
    pub(crate) const fn keep_secrets(&mut self) {
        self.tables.tries_rfc_base64 = false;
    }

    #[inline(always)]
    pub(crate) const fn alphabet(&self) -> &Alphabet {
        &self.tables.alphabet
    }

    #[inline(always)]
    pub(crate) const fn radix(&self) -> Radix {
        self.kind.radix
    }
}
