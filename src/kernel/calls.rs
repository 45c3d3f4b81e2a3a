//! The safe calls into the kernels.
//!
//! Each call picks the backend's function, cuts the output to the length that the
//! [contract](super::contract) asks for, and counts what the kernel wrote. If `SECRET` and the
//! backend is scalar, the call picks the [`constant_time`] function instead, since the ordinary one
//! indexes a table by the data.
//!
//! A lone group of Base64, such as the end of a stream, is done in line. A call would take 1.3
//! times the instructions.

use super::contract::{MAX_ARRAY, MAX_STEP};
use super::direct;
use super::function_tables::{Each, SCALAR};
use super::lines::Lines;
use super::scalar::{self, constant_time};
use super::selection::Kernels;
use crate::alphabet::Radix;
use crate::buffer::{Bytes, Separator, Slot, Text};
use crate::compat::cold_path;
use crate::kernel::common::slice_ext::SliceExt;

impl Kernels {
    /// The functions of a backend that this CPU runs, or `None` if a secret must not use them.
    #[inline(always)]
    fn pick<const SECRET: bool, T>(&self, each: &'static Each<T>) -> Option<&'static T> {
        let index = self.choice.index();
        (!SECRET || index != SCALAR).then(|| &each[index])
    }

    /// Appends the symbols of `bytes`, and if it `pads`, the padding.
    #[inline(always)]
    pub(crate) fn encode<const SECRET: bool>(&self, bytes: &[u8], pads: bool, out: &mut Text) {
        let radix = self.radix();
        let symbols = radix.symbols_for(bytes.len());
        let len = if pads { radix.filled_symbols(symbols) } else { symbols };
        // SAFETY: only the alphabet's symbols and padding are written.
        let text = unsafe { &mut out.spare()[..len] };
        // Fill the whole last group with padding, and let the kernel overwrite what is not padding.
        // That needs no branch on the length, which would be mispredicted.
        match radix {
            Radix::Base32 if pads => fill_last::<8>(text, self.alphabet().pad()),
            Radix::Base64 if pads => fill_last::<4>(text, self.alphabet().pad()),
            _ => {}
        }
        // SAFETY: `symbols` is at most `len`.
        let text = unsafe { text.get_unchecked_mut(..symbols) };
        if !SECRET && radix == Radix::Base64 && bytes.len() <= 3 {
            cold_path();
            scalar::encode_base64_group(&self.tables, bytes, text);
        } else {
            let encode =
                self.pick::<SECRET, _>(self.encode).copied().unwrap_or(constant_time::encode);
            // This leads to `EntryPoints::encode`, as in `decode` below.
            // SAFETY: the CPU runs the function, and `text` has the length that the contract asks
            // for.
            unsafe { encode(&self.tables, bytes, text) };
        }
        // SAFETY: what the kernel has not written is padding, and both are ASCII.
        unsafe { out.advance(len) };
    }

    /// Appends the symbols of `bytes`, if the inlined step for short hex can encode them.
    #[inline(always)]
    pub(crate) fn encode_inlined(&self, bytes: &[u8], out: &mut Text) -> bool {
        if !self.inlines_hex() {
            return false;
        }
        let (symbols, len) = (self.alphabet().symbols().array(0), 2 * bytes.len());
        // SAFETY: it stores only hex digits, and fills the slots if it succeeds.
        unsafe {
            let is_done = direct::encode_hex(symbols, bytes, &mut out.spare()[..len]);
            out.advance(if is_done { len } else { 0 });
            is_done
        }
    }

    /// Appends the symbols of `bytes` in `lines`, which must fit.
    #[inline(always)]
    pub(crate) fn encode_lines<const SECRET: bool>(
        &self,
        lines: &mut Lines<&Separator>,
        bytes: &[u8],
        out: &mut Text,
    ) {
        let each = self.encode_lines.expect("a codec that wraps has these kernels");
        let encode_lines =
            self.pick::<SECRET, _>(each).copied().unwrap_or(constant_time::encode_lines);
        // SAFETY: the CPU runs the function. It writes what it counts, which is symbols and
        // separators.
        unsafe {
            let written = encode_lines(&self.tables, lines, bytes, out.spare());
            out.advance(written);
        }
    }

    /// Appends the bytes of `text`, if it holds only symbols, and otherwise those of some whole
    /// groups. Returns the number of symbols that are done.
    #[inline(always)]
    pub(crate) fn decode<const SECRET: bool>(&self, text: &[u8], out: &mut Bytes) -> usize {
        let radix = self.radix();
        let len = radix.bytes_in(text.len());
        // SAFETY: the CPU runs the function, and the output has the length that the contract asks
        // for. The kernel writes the bytes of the symbols that it does not leave.
        unsafe {
            let bytes = &mut out.spare()[..len];
            let left = if !SECRET && radix == Radix::Base64 && text.len() <= 4 {
                cold_path();
                scalar::decode_base64_group(&self.tables, text, bytes)
            } else {
                let decode_fns =
                    self.pick::<SECRET, _>(self.decode_fns).unwrap_or(&constant_time::DECODE);
                // For AVX2, SSE4.1, NEON and wasm, this leads to `EntryPoints::decode` in
                // `generic/entry_points.rs`. The `functions` of `scalar` and `x86::avx512` name
                // theirs.
                (decode_fns.decode)(&self.tables, text, bytes)
            };
            out.advance(if left == 0 { len } else { radix.bytes_in(text.len() - left) });
            text.len() - left
        }
    }

    /// Appends the bytes of `text`, if the inlined step for short hex can decode it.
    #[inline(always)]
    pub(crate) fn decode_inlined(&self, text: &[u8], out: &mut Bytes) -> bool {
        let (Some(letters), len) = (self.hex_letters, text.len() / 2) else { return false };
        // SAFETY: it stores only bytes, and fills the slots if it succeeds.
        unsafe {
            let Some(bytes) = out.spare().get_mut(..len) else { return false };
            let is_done = direct::decode_hex(letters, text, bytes);
            out.advance(if is_done { len } else { 0 });
            is_done
        }
    }

    /// Appends the `N` bytes of `text`, which has the symbols for that many, and returns whether it
    /// could. It may overwrite all of the room, which must be at least [`MAX_ARRAY`].
    #[inline(always)]
    pub(crate) fn decode_array<const N: usize, const SECRET: bool>(
        &self,
        text: &[u8],
        out: &mut Bytes,
    ) -> bool {
        if const { direct::EXISTS && 0 < N && N <= MAX_ARRAY } {
            if const { direct::inlines_hex_array(N) } && self.inlines_hex() {
                return self.decode_inlined(text.part(0, 2 * N), out);
            }
            if self.choice.index() >= direct::FIRST_FOR_ARRAYS {
                let decode = self.kind.decode_array::<N>();
                // SAFETY: a CPU that runs a backend runs those before it. The kernel writes the
                // `N` bytes if it succeeds.
                return unsafe {
                    let is_done = decode(&self.tables, text, out.spare().array_mut(0));
                    out.advance(if is_done { N } else { 0 });
                    is_done
                };
            }
            cold_path();
        }
        self.decode::<SECRET>(text, out) == text.len()
    }

    /// Appends the bytes of the symbols that `text` starts with, as many as fit, and returns the
    /// number of those symbols.
    #[inline(always)]
    pub(crate) fn decode_run<const SECRET: bool>(&self, text: &[u8], out: &mut Bytes) -> usize {
        let radix = self.radix();
        let fits = radix.bytes_in(text.len()) <= out.room();
        let text = if fits { text } else { &text[..radix.symbols_for(out.room())] };
        let run =
            self.pick::<SECRET, _>(self.decode_fns).unwrap_or(&constant_time::DECODE).decode_run;
        // SAFETY: as in `decode`. The kernel writes the bytes of the symbols that it counts.
        unsafe {
            let symbols = run(&self.tables, text, &mut out.spare()[..radix.bytes_in(text.len())]);
            out.advance(radix.bytes_in(symbols));
            symbols
        }
    }

    /// The number of symbols that `text` starts with.
    #[inline(always)]
    pub(crate) fn scan<const SECRET: bool>(&self, text: &[u8]) -> usize {
        let scan = self.pick::<SECRET, _>(self.decode_fns).unwrap_or(&constant_time::DECODE).scan;
        // SAFETY: the CPU runs the function.
        unsafe { scan(&self.tables, text) }
    }

    /// Appends the bytes of whole groups, for as long as `text` has the shape of `lines`, and
    /// returns how much it read.
    #[inline(always)]
    pub(crate) fn decode_lines<const SECRET: bool>(
        &self,
        lines: &mut Lines<&[u8]>,
        text: &[u8],
        out: &mut Bytes,
    ) -> usize {
        let Some(skip_fns) = self.skip_fns.and_then(|each| self.pick::<SECRET, _>(each)) else {
            return 0;
        };
        // SAFETY: the CPU runs the function, which writes the bytes that it counts.
        unsafe {
            let (read, written) = (skip_fns.decode_lines)(&self.tables, lines, text, out.spare());
            out.advance(written);
            read
        }
    }

    /// Appends `text` without its skipped bytes. It needs room for [`MAX_STEP`] more than `text`.
    /// In Base16, it returns whether some skipped byte comes after an odd number of kept ones.
    #[inline(always)]
    pub(crate) fn compress<const SECRET: bool>(&self, text: &[u8], buffer: &mut Bytes) -> bool {
        assert!(buffer.room() >= text.len() + MAX_STEP);
        let skip_fns = self.skip_fns.expect("only an alphabet that skips is compressed");
        let skip_fns = self.pick::<SECRET, _>(skip_fns);
        let compress = skip_fns.map_or(constant_time::compress as _, |fns| fns.compress);
        // SAFETY: the CPU runs the function, and the buffer is long enough. The kernel writes the
        // slots that it counts.
        unsafe {
            let compressed = compress(&self.tables, text, buffer.spare());
            buffer.advance(compressed.kept);
            compressed.splits_a_pair
        }
    }
}

#[inline(always)]
fn fill_last<const N: usize>(text: &mut [Slot], filler: u8) {
    if let Some(group) = text.last_chunk_mut::<N>() {
        *group = [Slot::new(filler); N];
    }
}
