//! The AVX-512 backend, for CPUs with VBMI and VBMI2: Ice Lake, Zen 4 and later.
//!
//! Byte permutes span the whole vector, so an alphabet is just a table and every one runs at the
//! same speed. Masks make a step of any length, so short input and tails need no code of their
//! own. The plan is from Muła and Lemire, "Base64 encoding and decoding at almost the speed of a
//! memory copy", carried over to the other two radices.

mod compress;
mod decode;
mod encode;

use core::arch::x86_64::*;
use core::mem::transmute;

use super::{avx2, has_features, uncached};
use crate::buffer::{Separator, Slot};
use crate::kernel::common::job::Job;
use crate::kernel::common::lines::{BATCH, Splice, Store};
use crate::kernel::common::rows::table;
use crate::kernel::contract::{Decoders, Description, Encode, EncodeLines, Skippers};

// The compiler takes AVX-512 to imply AVX2, FMA and F16C.
pub(in crate::kernel) const DESCRIPTION: Description = Description {
    name: "avx512",
    is_supported: || {
        (avx2::DESCRIPTION.is_supported)()
            && has_features!(
                "fma",
                "f16c",
                "bmi2",
                "popcnt",
                "avx512f",
                "avx512bw",
                "avx512vl",
                "avx512vbmi",
                "avx512vbmi2"
            )
    },
};

/// Compiles each function with the features that `DESCRIPTION` detects.
macro_rules! with_features {
    ($($function:item)+) => {$(
        #[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
        $function
    )+};
}
use with_features;

pub(in crate::kernel) const fn encode<const BITS: usize, const REGULAR: bool>() -> Encode {
    encode::any::<BITS>
}

pub(in crate::kernel) const fn encode_lines<const BITS: usize, const REGULAR: bool>()
-> Option<EncodeLines> {
    Some(encode::lines::<BITS>)
}

pub(in crate::kernel) const fn decoders<const BITS: usize, const REGULAR: bool>() -> Decoders {
    Decoders { decode: decode::any::<BITS>, decode_run: decode::run::<BITS>, scan: decode::scan }
}

pub(in crate::kernel) const fn skippers<const BITS: usize, const REGULAR: bool>() -> Skippers {
    Skippers { decode_lines: decode::lines::<BITS>, compact: compress::compact }
}

const WIDTH: usize = 64;

/// The mask of the bytes from each place on. A load makes it in one instruction, a shift in three.
const FROM: &[__mmask64; WIDTH + 1] = &{
    let (mut masks, mut at) = ([0; WIDTH + 1], 0);
    while at < WIDTH {
        masks[at] = u64::MAX << at;
        at += 1;
    }
    masks
};

/// Proves the backend's features, for the walks that are compiled without them.
#[derive(Clone, Copy)]
struct Avx512(());

impl Splice for Avx512 {
    type Vector = __m512i;
    const WIDTH: usize = WIDTH;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m512i {
        load(bytes)
    }

    #[inline(always)]
    fn splice(self, front: __m512i, back: __m512i, at: usize) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_mask_blend_epi8(FROM[at], front, back) }
    }
}

impl Store for Avx512 {
    #[inline(always)]
    fn store(self, vector: __m512i, slots: &mut [Slot]) {
        store(vector, slots);
    }

    #[inline(always)]
    fn store_split(self, vector: __m512i, at: usize, separator: &Separator, slots: &mut [Slot]) {
        // Whole stores are dear here, so the back moves up within the vector. What that pushes out
        // is stored first, and the separator last.
        let (indices, gap): (&[u8; 2 * WIDTH], _) = (&const { table!(|at| at) }, separator.len());
        // SAFETY: `self` proves the features, and each store is within its slice.
        unsafe {
            let end = _mm512_extracti32x4_epi32::<3>(vector);
            _mm_storeu_si128(slots[gap..][48..64].as_mut_ptr().cast(), end);
            store(
                _mm512_mask_permutexvar_epi8(
                    vector,
                    FROM[at],
                    load(&indices[WIDTH - gap..]),
                    vector,
                ),
                slots,
            );
            store_separator(separator, &mut slots[at..][..gap]);
        }
    }
}

/// Loads the first `WIDTH` bytes.
#[inline(always)]
fn load(bytes: &[u8]) -> __m512i {
    // SAFETY: the two types are the same size, and any bits are a valid vector.
    unsafe { transmute::<[u8; WIDTH], __m512i>(*bytes.first_chunk().unwrap()) }
}

/// Stores to the first `WIDTH` slots.
#[inline(always)]
fn store(vector: __m512i, slots: &mut [Slot]) {
    // SAFETY: the two types are the same size, and any bits are valid slots.
    *slots.first_chunk_mut().unwrap() = unsafe { transmute::<__m512i, [Slot; WIDTH]>(vector) };
}

with_features!(
    #[inline]
    fn token() -> Avx512 {
        Avx512(())
    }

    /// A mask of the first `len` bytes. Whatever `len` is, no later byte's bit is set.
    #[inline]
    fn first(len: usize) -> __mmask64 {
        debug_assert!(len <= WIDTH);
        _bzhi_u64(u64::MAX, len as u32)
    }

    /// Up to `WIDTH` bytes, and zeros after them.
    #[inline]
    fn load_short(bytes: &[u8]) -> __m512i {
        // SAFETY: bytes outside the mask are not read, and those in it are in the slice.
        unsafe { _mm512_maskz_loadu_epi8(first(bytes.len()), bytes.as_ptr().cast()) }
    }

    /// Loads the first half of a vector, and zeros after it.
    #[inline]
    fn load_half(bytes: &[u8]) -> __m512i {
        // SAFETY: the two types are the same size, and any bits are a valid vector.
        _mm512_zextsi256_si512(unsafe {
            transmute::<[u8; WIDTH / 2], __m256i>(*bytes.first_chunk().unwrap())
        })
    }

    /// Does nearly all of `job`, which is huge, by calls of `batch`, and returns the rest. In a
    /// branch that is seldom taken, the compiler would not inline those.
    #[inline(never)]
    fn most_of_huge<const BITS: usize, const ENCODING: bool>(
        job: Job<BITS, ENCODING>,
        batch: impl Fn(Job<BITS, ENCODING>) -> bool,
    ) -> Job<BITS, ENCODING> {
        uncached::most_of(job, BATCH * WIDTH, batch, |from: &[Slot; WIDTH], to| {
            // SAFETY: `most_of` gives what these need.
            unsafe {
                _mm512_stream_si512(
                    to.as_mut_ptr().cast(),
                    _mm512_loadu_si512(from.as_ptr().cast()),
                );
            }
        })
    }

    /// Fills `slots`, which is as long as `separator`.
    #[inline]
    fn store_separator(separator: &Separator, slots: &mut [Slot]) {
        // SAFETY: the load is of the whole array, and the bytes in the mask are in the slice.
        unsafe {
            let vector = _mm_loadu_si128(separator.with_zeros().as_ptr().cast());
            _mm_mask_storeu_epi8(
                slots.as_mut_ptr().cast(),
                first(slots.len()) as __mmask16,
                vector,
            );
        }
    }

    /// Fills up to `WIDTH` slots.
    #[inline]
    fn store_short(vector: __m512i, slots: &mut [Slot]) {
        // SAFETY: bytes outside the mask are not written, and those in it are in the slice.
        unsafe { _mm512_mask_storeu_epi8(slots.as_mut_ptr().cast(), first(slots.len()), vector) }
    }
);
