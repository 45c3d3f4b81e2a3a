//! Encoding in three instructions a vector.
//!
//! ```text
//! permute      each 64 bits get the bytes of eight symbols, as one big-endian number
//! multishift   each byte gets the eight bits that end with its symbol
//! permute      the low six bits pick from the alphabet, which repeats to cover the strays
//! ```

use core::arch::x86_64::*;
use core::mem::take;

use super::{
    Avx512, BATCH, WIDTH, load, load_half, load_short, most_of_huge, store, store_separator,
    store_short, token, with_features,
};
use crate::alphabet::Radix;
use crate::buffer::{Separator, Slot};
use crate::kernel::common::job::{Encoding, groups_in};
use crate::kernel::common::lines::{self, Lines, Spell};
use crate::kernel::common::rows::table;
use crate::kernel::common::tables::Tables;
use crate::kernel::contract::ReadAndWritten;
use crate::kernel::x86::uncached::HUGE;

/// The symbols from which batches repay their set-up.
const LONG: usize = 512;

#[derive(Clone, Copy)]
struct Steps<'t, const BITS: usize>(Avx512, &'t Tables);

impl<const BITS: usize> Spell<Avx512> for Steps<'_, BITS> {
    const BITS: usize = BITS;
    const MARGIN: usize = WIDTH - 8 * BITS;

    #[inline(always)]
    fn spell<const STEPS: usize>(self, bytes: &[u8]) -> [__m512i; STEPS] {
        let mut vectors = [load(bytes); STEPS];
        for (step, vector) in vectors.iter_mut().enumerate() {
            // SAFETY: the token proves the features.
            *vector = unsafe { symbols::<BITS>(self.1, load(&bytes[step * 8 * BITS..]), 0) };
        }
        vectors
    }
}

with_features!(
    /// # Safety
    ///
    /// The lengths must agree as the contract says.
    pub(super) unsafe fn any<const BITS: usize>(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
        // SAFETY: the caller promises it.
        unsafe {
            match text.len() {
                // A hash is often read back at once, and a load must wait for a masked store.
                WIDTH if BITS == 4 => store(symbols::<BITS>(tables, load_half(bytes), 0), text),
                ..LONG => finish::<BITS>(tables, Encoding::new(bytes, text)),
                LONG.. => long::<BITS>(tables, bytes, text),
            }
        }
    }

    pub(super) fn lines<const BITS: usize>(
        tables: &Tables,
        lines: &mut Lines<&Separator>,
        bytes: &[u8],
        text: &mut [Slot],
    ) -> ReadAndWritten {
        let (read, written) =
            lines::encode((token(), Steps::<BITS>(token(), tables)), lines, bytes, text);
        // Masks let the rest be exact, at any width.
        let (radix, Lines { width, ending: &separator, mut left }) = (Radix::of(BITS), *lines);
        let whole = radix.groups_in_bytes(bytes.len()) * radix.group_bytes();
        let (room, mut text) = (text.len(), &mut text[written..]);
        for bytes in bytes[read..whole].chunks(8 * BITS) {
            let (mut vector, mut len) =
                (symbols::<BITS>(tables, load_short(bytes), 0), bytes.len() * 8 / BITS);
            while len > left {
                let (line, rest) = take(&mut text).split_at_mut(left + separator.len());
                store_short(vector, &mut line[..left]);
                store_separator(&separator, &mut line[left..]);
                let indices: [u8; WIDTH] = const { table!(|at| at) };
                let shift = _mm512_add_epi8(load(&indices), _mm512_set1_epi8(left as i8));
                (vector, len, left, text) =
                    (_mm512_permutexvar_epi8(shift, vector), len - left, width, rest);
            }
            let line;
            (line, text) = take(&mut text).split_at_mut(len);
            store_short(vector, line);
            left -= len;
        }
        lines.left = left;
        (whole, room - text.len())
    }

    /// # Safety
    ///
    /// As for [`any`].
    #[inline(never)]
    unsafe fn long<const BITS: usize>(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
        // SAFETY: the caller promises it.
        let mut job = unsafe { Encoding::<BITS>::new(bytes, text) };
        if job.symbols() >= HUGE {
            job = most_of_huge(job, move |batch| {
                let (bytes, text) = batch.into_slices();
                encode_batch::<BITS>(tables, bytes, text);
                true
            });
        }

        // The first step lets the others start where stores are aligned.
        let (step, (bytes, text)) = (groups_in::<BITS>(WIDTH), job.from(0).into_slices());
        store(symbols::<BITS>(tables, load(bytes), 0), text);
        let start = step - groups_in::<BITS>(text.as_ptr().addr() % WIDTH);
        let mut job = job.skip(start);

        let batches = job.symbols() / (BATCH * WIDTH);
        let (bytes, text) = job.groups(0, batches * BATCH * step).unwrap();
        for (bytes, text) in bytes.chunks_exact(32 * BITS).zip(text.chunks_exact_mut(BATCH * WIDTH))
        {
            encode_batch::<BITS>(tables, bytes, text);
        }
        finish(tables, job.skip(batches * BATCH * step));
    }

    #[inline]
    fn finish<const BITS: usize>(tables: &Tables, mut job: Encoding<BITS>) {
        let step = groups_in::<BITS>(WIDTH);
        while job.symbols() > WIDTH {
            let (bytes, text) = job.groups(0, step).unwrap();
            let bytes = if BITS == 4 { load_half(bytes) } else { load_short(bytes) };
            store(symbols::<BITS>(tables, bytes, 0), text);
            job = job.skip(step);
        }
        let (bytes, text) = job.into_slices();
        store_short(symbols::<BITS>(tables, load_short(bytes), 0), text);
    }

    /// It loads whole vectors, and moves the last back to fit. In Base16, each serves two steps.
    #[inline]
    fn encode_batch<const BITS: usize>(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
        for step in 0..BATCH {
            let at = step * 8 * BITS;
            let from = (if BITS == 4 { at - at % WIDTH } else { at }).min(bytes.len() - WIDTH);
            let symbols = symbols::<BITS>(tables, load(&bytes[from..]), at - from);
            store(symbols, &mut text[step * WIDTH..]);
        }
    }

    /// The symbols of the bytes from `start` on.
    #[inline]
    fn symbols<const BITS: usize>(tables: &Tables, bytes: __m512i, start: usize) -> __m512i {
        let order: [u8; WIDTH] = const { table!(|at| at / 8 * BITS + 7 - at % 8) };
        let order = _mm512_add_epi8(load(&order), _mm512_set1_epi8(start as i8));
        let shifts: [u8; WIDTH] = const { table!(|at| 64 - BITS * (at % 8 + 1)) };
        let numbers = _mm512_permutexvar_epi8(order, bytes);
        let values = _mm512_multishift_epi64_epi8(load(&shifts), numbers);
        _mm512_permutexvar_epi8(values, load(tables.alphabet.symbols()))
    }
);
