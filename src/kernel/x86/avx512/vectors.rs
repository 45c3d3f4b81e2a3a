//! The backend's CPU token, and the instructions that it makes safe to use.
//!
//! A function with target features cannot be `inline(always)`, and a build for size would leave it
//! out of line. So as in [`generic`](crate::kernel::generic), only the entry points have the
//! features.
//!
//! A masked access is slow if the memory *outside* its mask is unmapped, or was just written. An
//! empty `Vec` has a dangling pointer, so no access here has an empty mask. An allocator often puts
//! the output right after the input, so no load passes the end of an input that fills a vector.

use core::arch::x86_64::*;
use core::mem::transmute;

use crate::buffer::{Separator, Slot};
use crate::compat::cold_path;
use crate::kernel::common::lut::table;
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::vector::{VectorLoad, VectorStore};

pub(super) const WIDTH: usize = 64;

pub(super) type Vector = __m512i;

/// Proves the backend's features.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

/// Only a function that has all the features can call this without `unsafe`.
#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline]
pub(super) fn token() -> Avx512 {
    Avx512(())
}

/// The mask of the bytes from each place on. A load makes it in one instruction, a shift in three.
pub(super) const FROM: &[u64; WIDTH + 1] = &{
    let (mut masks, mut at) = ([0; WIDTH + 1], 0);
    while at < WIDTH {
        masks[at] = u64::MAX << at;
        at += 1;
    }
    masks
};

/// Defines methods whose intrinsics touch no memory.
macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty),+) -> $result:ty = $body:expr;)+) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub(super) fn $name(self, $($argument: $type),+) -> $result {
            // SAFETY: `self` proves the features.
            unsafe { $body }
        }
    )+};
}

impl Avx512 {
    instructions! {
        or(a: Vector, b: Vector) -> Vector = _mm512_or_si512(a, b);
        and(a: Vector, b: Vector) -> Vector = _mm512_and_si512(a, b);
        or_all(a: Vector, b: Vector, c: Vector) -> Vector = _mm512_ternarylogic_epi32::<0xFE>(a, b, c);
        add(a: Vector, byte: u8) -> Vector = _mm512_add_epi8(a, _mm512_set1_epi8(byte as i8));
        top_bits(a: Vector) -> u64 = _mm512_movepi8_mask(a);
        unequal(a: Vector, b: Vector) -> u64 = _mm512_cmpneq_epi8_mask(a, b);
        below(a: Vector, byte: u8) -> u64 = _mm512_cmplt_epu8_mask(a, _mm512_set1_epi8(byte as i8));
        /// `vpblendmb`: the bytes of `b` that are in `mask`, and the others of `a`.
        blend(a: Vector, b: Vector, mask: u64) -> Vector = _mm512_mask_blend_epi8(mask, a, b);
        /// `vpermb`: picks from the whole vector, by the low 6 bits of each index.
        permute(table: Vector, indices: Vector) -> Vector = _mm512_permutexvar_epi8(indices, table);
        /// `vpermi2b`: picks from two vectors, by the low 7 bits.
        permute_two(low: Vector, high: Vector, indices: Vector) -> Vector =
            _mm512_permutex2var_epi8(low, indices, high);
        /// `vpshufb`: picks from `row` by the low 4 bits, and gives 0 for an index with its top bit
        /// set.
        shuffle_low_nibble(row: [u8; 16], indices: Vector) -> Vector =
            _mm512_shuffle_epi8(_mm512_broadcast_i32x4(transmute::<[u8; 16], __m128i>(row)), indices);
        /// `vpmultishiftqb`: for each byte, the 8 bits of its qword that start at its shift.
        multishift(numbers: Vector, shifts: Vector) -> Vector =
            _mm512_multishift_epi64_epi8(shifts, numbers);
        multiply_add_bytes(a: Vector, weights: i16) -> Vector =
            _mm512_maddubs_epi16(a, _mm512_set1_epi16(weights));
        multiply_add_words(a: Vector, weights: Vector) -> Vector = _mm512_madd_epi16(a, weights);
        /// `vpsrlq`
        shift_qwords_right_48(a: Vector) -> Vector = _mm512_srli_epi64::<48>(a);
        /// `vpcompressb`: moves the bytes in `mask` to the front. With an empty mask, none moves.
        compress(a: Vector, mask: u64) -> Vector = _mm512_mask_compress_epi8(a, mask, a);
        /// `bzhi`: a mask of the first `len` bytes. Whatever `len` is, no later byte's bit is set.
        first(len: usize) -> u64 = _bzhi_u64(u64::MAX, len as u32);
    }

    /// The first `N` bytes.
    #[inline(always)]
    pub(super) fn front<const N: usize>(self, vector: Vector) -> [u8; N] {
        // SAFETY: the two types are the same size, and any bits are valid bytes.
        *unsafe { transmute::<Vector, [u8; WIDTH]>(vector) }.array(0)
    }

    /// Moves the last `by` bytes to the front, and the others up after them.
    #[inline(always)]
    pub(super) fn rotate_up(self, vector: Vector, by: usize) -> Vector {
        let indices: &[u8; WIDTH] = &const { table!(|at| at) };
        self.permute(vector, self.add(self.load(indices), (by as u8).wrapping_neg()))
    }

    /// The last `len` bytes of `input`, which are at most `WIDTH`, and zeros after them.
    #[inline(always)]
    pub(super) fn load_last(self, input: &[u8], len: usize) -> Vector {
        debug_assert!(len <= WIDTH);
        if let Some(start) = input.len().checked_sub(WIDTH) {
            let last = self.rotate_up(self.load(input.after(start)), len);
            return self.blend(Self::ZERO, last, self.first(len));
        }
        if len == 0 {
            cold_path();
            return Self::ZERO;
        }
        let bytes = input.part(input.len().wrapping_sub(len), len);
        // SAFETY: bytes outside the mask are not read, and those in it are in the slice.
        unsafe { _mm512_maskz_loadu_epi8(self.first(len), bytes.as_ptr().cast()) }
    }

    /// A vector of `input` that starts `left` bytes before its end, with zeros past that end.
    #[inline(always)]
    pub(super) fn load_next(self, input: &[u8], left: usize) -> Vector {
        match left {
            WIDTH.. => self.load(input.after(input.len().wrapping_sub(left))),
            _ => self.load_last(input, left),
        }
    }

    /// Fills up to `WIDTH` slots with the bytes that a decoder writes.
    #[inline(always)]
    pub(super) fn store_bytes(self, vector: Vector, slots: &mut [Slot]) {
        if slots.is_empty() {
            return cold_path();
        }
        self.prefetch(slots);
        self.store_masked(vector, u64::MAX, slots);
    }

    /// A step's bytes fill only part of a vector, so a short value reaches them only through masks.
    /// On Zen 5, that does not make the CPU fetch ahead, but this hint does. Values that lie side
    /// by side, and not in the cache, are then encoded up to 3× as fast, and decoded up to 1.5×.
    #[inline(always)]
    pub(super) fn prefetch<T>(self, memory: &[T]) {
        // SAFETY: `self` proves the features, and a prefetch cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(memory.as_ptr().cast()) }
    }

    /// Fills those of up to `WIDTH` slots that are in `mask`, of which there must be some.
    #[inline(always)]
    pub(super) fn store_masked(self, vector: Vector, mask: u64, slots: &mut [Slot]) {
        let mask = mask & self.first(slots.len());
        debug_assert!(slots.len() <= WIDTH && mask != 0);
        // SAFETY: bytes outside the mask are not written, and this one is cut to the slice.
        unsafe { _mm512_mask_storeu_epi8(slots.as_mut_ptr().cast(), mask, vector) }
    }

    /// Stores `separator` from slot `at` on.
    #[inline(always)]
    pub(super) fn store_separator(self, separator: &Separator, slots: &mut [Slot], at: usize) {
        let slots = slots.part_mut(at, separator.len());
        // SAFETY: the load is of the whole array, and the bytes in the mask are in the slice.
        unsafe {
            let vector = _mm_loadu_si128(separator.with_zeros().as_ptr().cast());
            _mm_mask_storeu_epi8(slots.as_mut_ptr().cast(), self.first(slots.len()) as u16, vector);
        }
    }
}

impl VectorLoad for Avx512 {
    type Vector = Vector;
    const WIDTH: usize = WIDTH;
    // SAFETY: any bits are a valid vector.
    const ZERO: Vector = unsafe { core::mem::zeroed() };

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Vector {
        // SAFETY: the two types are the same size, and any bits are a valid vector.
        unsafe { transmute::<[u8; WIDTH], Vector>(*bytes.array(0)) }
    }

    #[inline(always)]
    fn splice(self, front: Vector, back: Vector, at: usize) -> Vector {
        self.blend(front, back, FROM[at])
    }
}

impl VectorStore for Avx512 {
    #[inline(always)]
    fn store(self, vector: Vector, slots: &mut [Slot]) {
        // SAFETY: the two types are the same size, and any bits are valid slots.
        *slots.array_mut(0) = unsafe { transmute::<Vector, [Slot; WIDTH]>(vector) };
    }

    #[inline(always)]
    fn store_with_separator(
        self,
        vector: Vector,
        at: usize,
        separator: &Separator,
        slots: &mut [Slot],
    ) {
        // A 64-byte store usually spans two cache lines, so a second one is costly. Instead, move
        // the back part up within the vector. What that pushes out comes round to the front, and
        // takes a 16-byte store.
        let rotated = self.rotate_up(vector, separator.len());
        self.store(self.splice(vector, rotated, at), slots);
        put::<{ Separator::MAX }>(slots, WIDTH, self.front(rotated));
        self.store_separator(separator, slots, at);
    }
}
