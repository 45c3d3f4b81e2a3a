//! The vector traits: what the shared loops ask of an instruction set.
//!
//! A backend implements them on its *CPU token*, a zero-sized type such as `Avx2` whose values
//! prove that the CPU has the features. So the methods can be safe. Each says which instructions it
//! becomes.
//!
//! ```text
//! VectorLoad          every backend, even scalar with a u64     for decoding lines
//! └ VectorStore       every vector backend                      for encoding lines
//!   └ ByteOps         SSE4.1, AVX2, NEON, wasm                  for the loops in `generic`
//!     ├ ByteArithmetic    x86 and wasm, which get `Translate` from it
//!     │ └ Multiply        x86, which shares its bit shuffling
//!     └ Translate         between values and ASCII
//!       └ Simd            between bytes and values
//!         └ V128          a backend whose vector is one lane
//! ```
//!
//! A *lane* is 16 bytes of a vector. A *word* is 16 bits, a *dword* 32 and a *qword* 64.

use super::common::lut::{LANE, Lut16, table};
use super::common::slice_ext::SliceExt;
use super::common::tables::Tables;
use super::common::unroll::unrolled;
use crate::buffer::{Separator, Slot};
use crate::compat::cold_path;

/// Loads vectors.
pub(crate) trait VectorLoad: Copy {
    type Vector: Copy;
    /// The bytes in a vector.
    const WIDTH: usize;
    const ZERO: Self::Vector;

    /// Loads the first `WIDTH` bytes: `movdqu`, `ldr`, `v128.load`.
    fn load(self, bytes: &[u8]) -> Self::Vector;

    /// The bytes of `front` before `at`, which is at most `WIDTH`, and then those of `back`. It is
    /// a blend with a mask from a table: `pblendvb`, `vpblendmb`, `bsl`, `v128.bitselect`.
    fn splice(self, front: Self::Vector, back: Self::Vector, at: usize) -> Self::Vector;

    /// An array to overwrite. It is a constant, because a build for size would fill it with a loop.
    #[inline(always)]
    fn zeros<const STEPS: usize>(self) -> [Self::Vector; STEPS] {
        const { [Self::ZERO; STEPS] }
    }

    /// Loads `STEPS` consecutive vectors.
    #[inline(always)]
    fn load_in_order<const STEPS: usize>(self, text: &[u8]) -> [Self::Vector; STEPS] {
        let mut vectors = self.zeros();
        unrolled!(for step in STEPS => vectors[step] = self.load(text.after(step * Self::WIDTH)));
        vectors
    }
}

/// Stores vectors.
pub(crate) trait VectorStore: VectorLoad {
    /// Stores to the first `WIDTH` slots: `movdqu`, `str`, `v128.store`.
    fn store(self, vector: Self::Vector, slots: &mut [Slot]);

    /// Stores `vector` with `separator` before byte `at`, which is below `WIDTH`. It may overwrite
    /// all of `slots`, which is as long as those two and the encoder's `WRITE_AHEAD`.
    fn store_with_separator(
        self,
        vector: Self::Vector,
        at: usize,
        separator: &Separator,
        slots: &mut [Slot],
    );

    /// Stores `STEPS` consecutive vectors.
    #[inline(always)]
    fn store_in_order<const STEPS: usize>(self, vectors: [Self::Vector; STEPS], text: &mut [Slot]) {
        unrolled!(for step in STEPS => self.store(vectors[step], text.after_mut(step * Self::WIDTH)));
    }
}

/// The operations on bytes that every backend of 16-byte lanes has.
pub(crate) trait ByteOps: VectorStore {
    /// `por`, `orr`, `v128.or`
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `pand`, `and`, `v128.and`
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `b` where `mask` is 0xFF and `a` where it is 0: `pblendvb`, `bsl`, `v128.bitselect`.
    fn blend(self, a: Self::Vector, b: Self::Vector, mask: Self::Vector) -> Self::Vector;
    /// `table[index]` for each index, within its own lane: `pshufb`, `tbl`, `i8x16.swizzle`. An
    /// index must be below 16, or have its top bit set and give 0. The instructions differ for any
    /// other.
    fn shuffle(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// Whether every byte is below `1 << BITS`: `ptest`, `umaxp`, `v128.any_true`.
    fn all_valid<const BITS: usize>(self, values: Self::Vector) -> bool;

    /// Puts `lut` in every lane: a load, or `vbroadcasti128`. A backend of more than one lane must
    /// override this method and [`shift_down`](Self::shift_down).
    #[inline(always)]
    fn broadcast(self, lut: &Lut16) -> Self::Vector {
        self.load(lut)
    }

    /// Puts `byte` everywhere. It is nearly always a constant.
    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Vector {
        self.broadcast(&[byte; LANE])
    }

    /// Moves byte `by`, which is below `WIDTH`, to the front. One lane fills its end with zeros, by
    /// a shuffle with indices from a table. AVX2 takes two shuffles and a `vperm2i128`, and may put
    /// anything at the end.
    #[inline(always)]
    fn shift_down(self, vector: Self::Vector, by: usize) -> Self::Vector {
        let indices: &[u8; 2 * LANE] = &const { table!(|at| if at < LANE { at } else { 0x80 }) };
        self.shuffle(vector, self.load(indices.after(by)))
    }
}

/// Arithmetic on each byte, from which `generic::lookup` builds [`Translate`]. The x86 instructions
/// are named, and wasm has an equivalent of each.
pub(crate) trait ByteArithmetic: ByteOps {
    /// `a & !b`: `pandn`, with its operands swapped.
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `pxor`
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `paddb`
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `psubb`
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `paddsb`
    fn saturating_add_signed(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `psubsb`
    fn saturating_sub_signed(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `psubusb`
    fn saturating_sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// -1 where `a > b` as signed bytes, and else 0: `pcmpgtb`.
    fn greater(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts each word right by 4: `psrlw`, since x86 has no shift of bytes. Each byte's high
    /// nibble becomes its low one. An even byte's new high nibble comes from its neighbour.
    fn shift_words_right_4(self, a: Self::Vector) -> Self::Vector;
    /// [`shuffle`](ByteOps::shuffle) for any index: bits 4 to 6 are ignored, as `pshufb` ignores
    /// them.
    fn shuffle_low_nibble(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// A bit for each byte in which the two are equal: `pcmpeqb` and `pmovmskb`.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u32;
}

/// The multiplications with which `x86` moves bits.
pub(crate) trait Multiply: ByteArithmetic {
    /// The high 16 bits of each product of words: `pmulhuw`. Multiplying by `1 << n` shifts right
    /// by `16 - n`, and unlike a shift, can use another `n` for each word.
    fn multiply_high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The low 16 bits: `pmullw`. Multiplying by `1 << n` shifts left by `n`.
    fn multiply_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Multiplies each byte by its weight, and adds each two neighbours into a word: `pmaddubsw`.
    fn multiply_add_bytes(self, a: Self::Vector, weights: Self::Vector) -> Self::Vector;
    /// Multiplies each word by its weight, and adds each two neighbours into a dword: `pmaddwd`.
    fn multiply_add_words(self, a: Self::Vector, weights: Self::Vector) -> Self::Vector;
    /// `psrlq`
    fn shift_qwords_right_48(self, a: Self::Vector) -> Self::Vector;
}

/// Applies the alphabet to each byte of a vector. `FAST_LUT` says that it fits the short lookups in
/// [`Tables`]. The masks are `u32`, so a vector has at most 32 bytes.
///
/// NEON implements it itself. SSE4.1, AVX2 and wasm get it from
/// `impl<S: ByteArithmetic> Translate for S` in `generic/lookup.rs`.
pub(crate) trait Translate: ByteOps {
    /// The symbol of each value: 1 to 4 `pshufb`, or 1 `tbl`.
    fn to_ascii<const BITS: usize, const FAST_LUT: bool>(
        self,
        tables: &Tables,
        values: Self::Vector,
    ) -> Self::Vector;

    /// The value of each symbol: 2 or 6 `pshufb`, or 2 `tbl` or `tbx`. Any other byte gives
    /// `1 << BITS` or more.
    fn to_values<const BITS: usize, const FAST_LUT: bool>(
        self,
        tables: &Tables,
        text: Self::Vector,
    ) -> Self::Vector;

    /// The values of `STEPS` vectors, if they hold only symbols. A backend that overrides this may
    /// leave bits set above a value, if its own `pack` and `pack_store` ignore them.
    ///
    /// With `masks`, each byte where a mask is 0 is taken for the value 0, whatever it is.
    #[inline(always)]
    fn checked_values<const BITS: usize, const FAST_LUT: bool, const STEPS: usize>(
        self,
        tables: &Tables,
        text: [Self::Vector; STEPS],
        masks: Option<[Self::Vector; STEPS]>,
    ) -> Option<[Self::Vector; STEPS]> {
        or_and_check::<Self, BITS, FAST_LUT, STEPS>(self, tables, text, masks)
    }

    /// Whether `STEPS` vectors hold only symbols. That may be cheaper to find than their values.
    #[inline(always)]
    fn all_symbols<const BITS: usize, const FAST_LUT: bool, const STEPS: usize>(
        self,
        tables: &Tables,
        text: [Self::Vector; STEPS],
    ) -> bool {
        self.checked_values::<BITS, FAST_LUT, STEPS>(tables, text, None).is_some()
    }

    /// How many values at the front are below `1 << BITS`: a comparison, `pmovmskb` or `shrn`, and
    /// a count of trailing ones.
    fn leading_valid<const BITS: usize>(self, values: Self::Vector) -> usize;

    /// A bit for each byte that the codec skips: 1 shuffle if `SKIP_LUT`, which needs
    /// `Tables::has_skip_lut`, and else up to 3.
    fn skipped<const SKIP_LUT: bool>(self, tables: &Tables, text: Self::Vector) -> u32;
}

/// The usual `checked_values`. A bad byte's value has a high bit set, which survives an OR with the
/// other vectors. So one test and one branch check them all.
#[inline(always)]
pub(crate) fn or_and_check<
    S: Translate,
    const BITS: usize,
    const FAST_LUT: bool,
    const STEPS: usize,
>(
    simd: S,
    tables: &Tables,
    mut text: [S::Vector; STEPS],
    masks: Option<[S::Vector; STEPS]>,
) -> Option<[S::Vector; STEPS]> {
    let mut all = simd.splat(0);
    unrolled!(for step in STEPS => {
        text[step] = simd.to_values::<BITS, FAST_LUT>(tables, text[step]);
        if let Some(masks) = masks {
            text[step] = simd.and(text[step], masks[step]);
        }
        all = simd.or(all, text[step]);
    });
    if simd.all_valid::<BITS>(all) {
        return Some(text);
    }
    cold_path();
    None
}

/// Moves bits between bytes, which use all 8, and values, which use `BITS` of each byte.
///
/// The methods that take `STEPS` vectors may spread the values over them in any order, as NEON's
/// interleaved loads do. `store_text` must then undo the order of `load_unpack`, and `pack_store`
/// that of `load_text`.
pub(crate) trait Simd: Translate {
    /// The backend for one lane, which serves input shorter than a vector.
    type V128: V128;
    /// The vector registers, which bound how long a batch can be.
    const REGISTERS: usize = 16;
    fn v128(self) -> Self::V128;
    /// `vinserti128`. A vector of one lane takes `last` alone.
    fn of_lanes(self, first: Lane<Self>, last: Lane<Self>) -> Self::Vector;
    /// The first lane and the last: `vextracti128`.
    fn to_lanes(self, vector: Self::Vector) -> [Lane<Self>; 2];

    /// In each lane, the 16 values that the bytes from `start` on hold. On x86 that is `pshufb`,
    /// `pmulhuw` and `pmullw`, and on NEON `tbl` and 2 `ushl`.
    fn unpack<const BITS: usize>(self, bytes: Self::Vector, start: u8) -> Self::Vector;
    /// In each lane, the bytes of its 16 values, at the front. On x86 that is `pmaddubsw`,
    /// `pmaddwd` and `pshufb`, and on NEON `ushr`, `sli` and `tbl`.
    fn pack<const BITS: usize>(self, values: Self::Vector) -> Self::Vector;

    /// Loads and unpacks the bytes from `at` on. It may read all of `window`, if that is faster.
    fn load_unpack<const BITS: usize, const STEPS: usize>(
        self,
        window: &[u8],
        at: usize,
    ) -> [Self::Vector; STEPS];

    /// Packs and stores. `bytes` is exactly as long as the values need.
    fn pack_store<const BITS: usize, const STEPS: usize>(
        self,
        values: [Self::Vector; STEPS],
        bytes: &mut [Slot],
    );

    /// Plain loads, or NEON's `ld2` and `ld4`.
    #[inline(always)]
    fn load_text<const BITS: usize, const STEPS: usize>(
        self,
        text: &[u8],
    ) -> [Self::Vector; STEPS] {
        self.load_in_order(text)
    }

    /// Plain stores, or NEON's `st2` and `st4`.
    #[inline(always)]
    fn store_text<const BITS: usize, const STEPS: usize>(
        self,
        symbols: [Self::Vector; STEPS],
        text: &mut [Slot],
    ) {
        self.store_in_order(symbols, text);
    }

    /// Puts text that is already in vectors into the order of `load_text`: nothing, or `uzp1` and
    /// `uzp2`.
    #[inline(always)]
    fn deinterleave<const BITS: usize, const STEPS: usize>(
        self,
        text: [Self::Vector; STEPS],
    ) -> [Self::Vector; STEPS] {
        text
    }

    /// The reverse: nothing, or `zip1` and `zip2`.
    #[inline(always)]
    fn interleave<const BITS: usize, const STEPS: usize>(
        self,
        symbols: [Self::Vector; STEPS],
    ) -> [Self::Vector; STEPS] {
        symbols
    }
}

/// A backend whose vector is one lane.
pub(crate) trait V128: Simd {
    /// From two integer registers: `movq` and `pinsrq`, or `fmov` and `ins`.
    fn of_halves(self, halves: [u64; 2]) -> Self::Vector;
    /// To two integer registers: `movq` and `pextrq`, or `fmov` and `umov`.
    fn halves(self, vector: Self::Vector) -> [u64; 2];
}

/// One lane of a backend's vector.
pub(crate) type Lane<S> = <<S as Simd>::V128 as VectorLoad>::Vector;
