//! The kernels, and the safe calls through which the drivers reach them.
//!
//! A kernel turns bytes into symbols and back, at any length. It knows nothing of padding,
//! offsets or errors: to it `=` is one more byte that is no symbol. [`contract`] says what each
//! one must do, and [`backend`] lists who does it.

// Each target uses only the helpers that its own backends need.
#![cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2")),
    allow(dead_code, unused_imports, unused_macros)
)]

mod backend;
mod contract;
mod dispatch;
mod job;
mod lanes;
mod lines;
mod pairs;
mod scalar;
mod sparse;
mod tables;
#[cfg(test)]
mod tests;

cfg_if::cfg_if! {
    // Without SSE2 the target is a kernel or firmware, which must not touch vector registers.
    if #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))] {
        mod avx512;
        mod x86;
        backend::list!(scalar, x86::sse41, x86::avx2, avx512);
    } else if #[cfg(all(target_arch = "x86", target_feature = "sse2"))] {
        mod x86;
        backend::list!(scalar, x86::sse41, x86::avx2);
    } else if #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))] {
        mod neon;
        backend::list!(scalar, neon);
    } else if #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))] {
        mod simd128;
        backend::list!(scalar, simd128);
    } else {
        backend::list!(scalar);
    }
}

pub use backend::Backend;
pub(crate) use contract::{COMPACT_SLACK, Lines};

use crate::alphabet::Alphabet;
use crate::buffer::{Bytes, Slot, Text};
use crate::radix::Radix;
use contract::{Decoders, Encoders};
use dispatch::{Choice, Entries};
use tables::Tables;

/// An alphabet, with the kernels that suit it.
///
/// It points to those kernels alone, so a program links no radix that it does not use.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Kernels {
    // In this order, the two pointers and the rows fill four cache lines, and each 64 entries of
    // the alphabet one more.
    encoders: &'static Entries<Encoders>,
    decoders: &'static Entries<Decoders>,
    tables: Tables,
    choice: Choice,
}

/// A static, so that the kernels are compiled once, in this crate.
macro_rules! compiled {
    ($kind:ty = $entries:expr) => {{
        static ENTRIES: Entries<$kind> = Entries::new($entries);
        &ENTRIES
    }};
}

impl Kernels {
    pub(crate) const fn new(alphabet: Alphabet) -> Self {
        let tables = Tables::new(alphabet);
        let encoders = match (alphabet.radix(), tables.encodes_regularly) {
            (Radix::Base16, _) => compiled!(Encoders = encoders::<4, false>()),
            (Radix::Base32, _) => compiled!(Encoders = encoders::<5, false>()),
            (Radix::Base64, false) => compiled!(Encoders = encoders::<6, false>()),
            (Radix::Base64, true) => compiled!(Encoders = encoders::<6, true>()),
        };
        let decoders = match (alphabet.radix(), tables.decodes_regularly) {
            (Radix::Base16, false) => compiled!(Decoders = decoders::<4, false>()),
            (Radix::Base16, true) => compiled!(Decoders = decoders::<4, true>()),
            (Radix::Base32, false) => compiled!(Decoders = decoders::<5, false>()),
            (Radix::Base32, true) => compiled!(Decoders = decoders::<5, true>()),
            (Radix::Base64, false) => compiled!(Decoders = decoders::<6, false>()),
            (Radix::Base64, true) => compiled!(Decoders = decoders::<6, true>()),
        };
        Self { tables, choice: Choice::BEST, encoders, decoders }
    }

    pub(crate) const fn with_alphabet(self, alphabet: Alphabet) -> Self {
        Self { choice: self.choice, ..Self::new(alphabet) }
    }

    #[inline]
    pub(crate) const fn with_backend(self, backend: Backend) -> Self {
        Self { choice: Choice::pinned(backend), ..self }
    }

    #[inline(always)]
    pub(crate) const fn alphabet(&self) -> &Alphabet {
        &self.tables.alphabet
    }

    #[inline(always)]
    pub(crate) const fn radix(&self) -> Radix {
        self.alphabet().radix()
    }

    /// Appends the symbols of `bytes`. With a `filler`, it makes up the last group with that.
    #[inline(always)]
    pub(crate) fn encode(&self, bytes: &[u8], filler: Option<u8>, out: &mut Text) {
        let radix = self.radix();
        let symbols = radix.symbols_for(bytes.len());
        let len = if filler.is_some() { radix.filled_symbols(symbols) } else { symbols };
        // SAFETY: only `filler` and the alphabet's symbols are written, and both are ASCII.
        let out = unsafe { out.bytes() };
        // SAFETY: as above, so they are initialised.
        let text = unsafe { &mut out.spare()[..len] };
        if let Some(filler) = filler {
            assert!(filler.is_ascii());
            // Filling the whole group, for the kernel to overwrite, needs no branch on the length.
            match radix {
                Radix::Base16 => {}
                Radix::Base32 => fill_last::<8>(text, filler),
                Radix::Base64 => fill_last::<4>(text, filler),
            }
        }
        // SAFETY: `symbols` is at most `len`, and is the length that the contract asks for. The
        // CPU runs the entry that `pick` gives. What the kernel does not write, the filler has.
        unsafe {
            let encode = self.encoders.pick(self.choice).encode;
            encode(&self.tables, bytes, text.get_unchecked_mut(..symbols));
            out.advance(len);
        }
    }

    /// Appends whole lines of `bytes`, each with its ending, and returns their number.
    #[inline(always)]
    pub(crate) fn encode_lines(&self, lines: &Lines, bytes: &[u8], out: &mut Text) -> usize {
        assert!(lines.suit(self.radix()) && lines.is_ascii_pair());
        let encode_lines = self.encoders.pick(self.choice).encode_lines;
        // SAFETY: the CPU runs the entry, and the lines suit it. It writes the lines that it
        // counts, which hold only symbols and the ASCII ending.
        unsafe {
            let out = out.bytes();
            let count = encode_lines(&self.tables, lines, bytes, out.spare());
            out.advance(count * lines.stride());
            count
        }
    }

    /// Appends the bytes of `text` and returns 0, if it holds only symbols. Otherwise it appends
    /// some whole groups, and returns how much of `text` is left.
    #[inline(always)]
    pub(crate) fn decode(&self, text: &[u8], out: &mut Bytes) -> usize {
        let radix = self.radix();
        let len = radix.bytes_in(text.len());
        let decode = self.decoders.pick(self.choice).decode;
        // SAFETY: the CPU runs the entry, and the output has the length that the contract asks
        // for. The kernel writes the bytes of the symbols that it does not leave.
        unsafe {
            let left = decode(&self.tables, text, &mut out.spare()[..len]);
            out.advance(if left == 0 { len } else { radix.bytes_in(text.len() - left) });
            left
        }
    }

    /// Appends the bytes of whole lines of `text`, each with its ending, and returns their number.
    #[inline(always)]
    pub(crate) fn decode_lines(&self, lines: &Lines, text: &[u8], out: &mut Bytes) -> usize {
        assert!(lines.suit(self.radix()));
        let decode_lines = self.decoders.pick(self.choice).decode_lines;
        // SAFETY: the CPU runs the entry, and the lines suit it. It writes the bytes of the lines
        // that it counts.
        unsafe {
            let count = decode_lines(&self.tables, lines, text, out.spare());
            out.advance(count * self.radix().bytes_in(lines.width()));
            count
        }
    }

    /// Appends the bytes of whole groups, for as long as `text` has only a few skipped bytes among
    /// them, and returns how much it read.
    #[inline]
    pub(crate) fn decode_sparse(&self, text: &[u8], out: &mut Bytes) -> usize {
        let decode_sparse = self.decoders.pick(self.choice).decode_sparse;
        // SAFETY: the CPU runs the entry, which writes the bytes that it counts.
        unsafe {
            let (read, written) = decode_sparse(&self.tables, text, out.spare());
            out.advance(written);
            read
        }
    }

    /// The number of symbols that `text` starts with.
    #[inline(always)]
    pub(crate) fn scan(&self, text: &[u8]) -> usize {
        // SAFETY: the CPU runs the entry that `pick` gives.
        unsafe { (self.decoders.pick(self.choice).scan)(&self.tables, text) }
    }

    /// `text` without its skipped bytes. `stage` must be [`COMPACT_SLACK`] longer than `text`.
    #[inline]
    pub(crate) fn compact<'s>(&self, text: &[u8], stage: &'s mut [Slot]) -> &'s [u8] {
        assert!(stage.len() >= text.len() + COMPACT_SLACK);
        let compact = self.decoders.pick(self.choice).compact;
        // SAFETY: the CPU runs the entry, and the stage is long enough. The kernel writes the
        // slots that it counts.
        unsafe {
            let kept = compact(&self.tables, text, stage);
            stage[..kept].assume_init_ref()
        }
    }
}

#[inline(always)]
fn fill_last<const N: usize>(text: &mut [Slot], filler: u8) {
    if let Some(group) = text.last_chunk_mut::<N>() {
        *group = [Slot::new(filler); N];
    }
}
