//! The functions of the [contract](crate::kernel::contract), for any backend of the generic loops.
//!
//! Each function is written here once, as an ordinary generic method. A table points to the method
//! through a wrapper of the same name, which [`WithFeatures`] adds: `Avx2::decode` is
//! [`EntryPoints::decode`], compiled for AVX2.
//!
//! Long input has functions of its own. Their loops need many registers, and in one function short
//! input would pay for saving those registers.

use super::LANE;
use super::compress::compress;
use super::decode::DecodeKernel;
use super::encode::EncodeKernel;
use super::with_features::WithFeatures;
use crate::alphabet::Radix;
use crate::buffer::{Separator, Slot};
use crate::kernel::common::buffers::{DecodeBuffers, EncodeBuffers};
use crate::kernel::common::slice_ext::SliceExt;
use crate::kernel::common::tables::Tables;
use crate::kernel::contract::{Compressed, DecodeFns, Functions, ReadAndWritten, SkipFns};
use crate::kernel::lines::{self, Lines};
use crate::kernel::rows::{self, Rows, RowsAndWritten, Rules, Writing};

/// The backend whose CPU token is `S`. Each `S::name` is a wrapper that `with_features!` has
/// written, and calls the method of [`EntryPoints`] below that has the same name.
pub(crate) const fn functions<
    S: WithFeatures<BITS, FAST_LUT>,
    const BITS: usize,
    const FAST_LUT: bool,
    R: Rules,
>() -> Functions<R> {
    Functions {
        description: S::DESCRIPTION,
        encode: S::encode,
        encode_lines: S::encode_lines,
        decode: DecodeFns { decode: S::decode, decode_run: S::decode_run, scan: S::scan },
        skip: SkipFns { decode_lines: S::decode_lines, compress: S::compress },
        encode_rows: Some(S::encode_rows),
        decode_rows: Some(S::decode_rows),
    }
}

/// What every function starts with: a CPU token, which proves the CPU's features, and an alphabet.
///
/// An `unsafe` method needs the lengths that the contract gives for the function of its name.
#[derive(Clone, Copy)]
pub(crate) struct EntryPoints<'t, S, const BITS: usize, const FAST_LUT: bool> {
    pub(crate) simd: S,
    pub(crate) tables: &'t Tables,
}

impl<'t, S: WithFeatures<BITS, FAST_LUT>, const BITS: usize, const FAST_LUT: bool>
    EntryPoints<'t, S, BITS, FAST_LUT>
{
    #[inline(always)]
    pub(crate) unsafe fn encode(self, bytes: &[u8], text: &mut [Slot]) {
        // SAFETY: the caller promises the lengths.
        let buffers = unsafe { EncodeBuffers::new(bytes, text) };
        // `S::encode_long` is the wrapper of `encode_long` below.
        let long = |buffers: EncodeBuffers<BITS>| {
            let (bytes, text) = buffers.into_slices();
            // SAFETY: the token proves the features, and the lengths of any `Buffers` agree.
            unsafe { S::encode_long(self.tables, bytes, text) }
        };
        if const { BITS == 4 } {
            self.encoder().hex_by_length(buffers, long)
        } else {
            self.encoder().by_length(buffers, long)
        }
    }

    #[inline(always)]
    pub(crate) unsafe fn encode_long(self, bytes: &[u8], text: &mut [Slot]) {
        // SAFETY: the caller promises the lengths.
        self.encoder().long(unsafe { EncodeBuffers::new(bytes, text) });
    }

    #[inline(always)]
    pub(crate) fn encode_lines(
        self,
        lines: &mut Lines<&Separator>,
        bytes: &[u8],
        text: &mut [Slot],
    ) -> usize {
        self.encoder().lines(lines, bytes, text, |bytes, text| {
            let len = Radix::of(BITS).symbols_for(bytes.len());
            // SAFETY: the token proves the features, and the text has been cut to length.
            unsafe { S::encode(self.tables, bytes, text.part_mut(0, len)) };
            len
        })
    }

    #[inline(always)]
    pub(crate) unsafe fn decode(self, text: &[u8], bytes: &mut [Slot]) -> usize {
        // SAFETY: the caller promises the lengths.
        let buffers = unsafe { DecodeBuffers::new(text, bytes) };
        // `S::decode_long` is the wrapper of `decode_long` below.
        let long = |buffers: DecodeBuffers<BITS>| {
            let (text, bytes) = buffers.into_slices();
            // SAFETY: the token proves the features, and the lengths of any `Buffers` agree.
            unsafe { S::decode_long(self.tables, text, bytes) }
        };
        if const { BITS == 4 } {
            self.decoder().hex_by_length(buffers, long)
        } else {
            self.decoder().by_length(buffers, long)
        }
    }

    #[inline(always)]
    pub(crate) unsafe fn decode_long(self, text: &[u8], bytes: &mut [Slot]) -> usize {
        // SAFETY: the caller promises the lengths.
        self.decoder().long(unsafe { DecodeBuffers::new(text, bytes) })
    }

    #[inline(always)]
    pub(crate) unsafe fn decode_run(self, text: &[u8], bytes: &mut [Slot]) -> usize {
        let decode = |buffers: DecodeBuffers<BITS>| {
            let (text, bytes) = buffers.into_slices();
            // SAFETY: the token proves the features, and the lengths of any `Buffers` agree.
            unsafe { S::decode(self.tables, text, bytes) }
        };
        // SAFETY: the token proves the features.
        let scan = |text: &[u8]| unsafe { S::scan(self.tables, text) };
        // SAFETY: the caller promises the lengths.
        self.decoder().run(unsafe { DecodeBuffers::new(text, bytes) }, decode, scan)
    }

    #[inline(always)]
    pub(crate) fn scan(self, text: &[u8]) -> usize {
        self.decoder().scan(text)
    }

    #[inline(always)]
    pub(crate) fn decode_lines(
        self,
        lines: &mut Lines<&[u8]>,
        text: &[u8],
        bytes: &mut [Slot],
    ) -> ReadAndWritten {
        lines::decode((self.simd, self.decoder()), lines, text, bytes)
    }

    #[inline(always)]
    pub(crate) unsafe fn compress(self, text: &[u8], buffer: &mut [Slot]) -> Compressed {
        // SAFETY: the caller promises the buffer's length.
        unsafe {
            match self.tables.has_skip_lut {
                true => compress::<S, BITS, true>(self.simd, self.tables, text, buffer),
                false => compress::<S, BITS, false>(self.simd, self.tables, text, buffer),
            }
        }
    }

    #[inline(always)]
    pub(crate) fn encode_rows(
        self,
        writing: &Writing,
        rows: Rows,
        slots: &mut [Slot],
    ) -> RowsAndWritten {
        let (kernel, alphabet) = ((self.simd, self.encoder()), &self.tables.alphabet);
        if const { S::WIDTH == LANE } {
            rows::encode::<_, _, 4, 2>(kernel, alphabet, *writing, rows, slots)
        } else {
            rows::encode::<_, _, 2, 1>(kernel, alphabet, *writing, rows, slots)
        }
    }

    #[inline(always)]
    pub(crate) fn decode_rows(
        self,
        rules: &impl Rules,
        rows: Rows,
        slots: &mut [Slot],
    ) -> RowsAndWritten {
        let (kernel, alphabet) = ((self.simd, self.decoder()), &self.tables.alphabet);
        if const { S::WIDTH == LANE } {
            rows::decode::<_, _, 4, 2>(kernel, alphabet, *rules, rows, slots)
        } else {
            rows::decode::<_, _, 2, 1>(kernel, alphabet, *rules, rows, slots)
        }
    }

    #[inline(always)]
    fn encoder(self) -> EncodeKernel<'t, S, BITS, FAST_LUT> {
        EncodeKernel { simd: self.simd, tables: self.tables }
    }

    #[inline(always)]
    fn decoder(self) -> DecodeKernel<'t, S, BITS, FAST_LUT> {
        DecodeKernel { simd: self.simd, tables: self.tables }
    }
}
