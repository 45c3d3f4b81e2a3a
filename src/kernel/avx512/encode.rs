//! Encoding in three instructions a vector.
//!
//! ```text
//! permute      each 64 bits get the bytes of eight symbols, as one big-endian number
//! multishift   each byte gets the eight bits that end with its symbol
//! permute      the low six bits pick from the alphabet, which repeats to cover the strays
//! ```

use core::arch::x86_64::*;

use super::{
    BATCH, WIDTH, load, load_half, load_short, most_of_huge, store, store_short, with_features,
};
use crate::buffer::Slot;
use crate::kernel::contract::Lines;
use crate::kernel::job::{Encoding, groups_in};
use crate::kernel::tables::{Tables, table};
use crate::kernel::x86::uncached::HUGE;

/// The symbols from which batches repay their set-up.
const LONG: usize = 512;

with_features!(
    /// # Safety
    ///
    /// The lengths must agree as the contract says.
    pub(super) unsafe fn any<const BITS: usize>(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
        // SAFETY: the caller promises it.
        unsafe {
            match text.len() {
                ..LONG => finish::<BITS>(tables, Encoding::new(bytes, text)),
                LONG..HUGE => long::<BITS>(tables, bytes, text),
                HUGE.. => huge::<BITS>(tables, bytes, text),
            }
        }
    }

    pub(super) fn lines<const BITS: usize>(
        tables: &Tables,
        lines: &Lines,
        bytes: &[u8],
        text: &mut [Slot],
    ) -> usize {
        crate::kernel::lines::encode::<BITS>(
            (lines, 1),
            bytes,
            text,
            #[inline(always)]
            |mut block| finish(tables, block.line(0)),
        )
    }

    /// # Safety
    ///
    /// As for [`any`].
    #[inline(never)]
    unsafe fn huge<const BITS: usize>(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
        let batch = |batch: Encoding<BITS>| {
            let (bytes, text) = batch.into_slices();
            encode_batch::<BITS>(tables, bytes, text);
            true
        };
        // SAFETY: the caller promises it, and the lengths of any job agree.
        unsafe {
            let (bytes, text) = most_of_huge(Encoding::new(bytes, text), batch).into_slices();
            long::<BITS>(tables, bytes, text);
        }
    }

    /// # Safety
    ///
    /// As for [`any`].
    #[inline(never)]
    unsafe fn long<const BITS: usize>(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
        let step = groups_in::<BITS>(WIDTH);
        // The first step lets the others start where stores are aligned.
        store(symbols::<BITS>(tables, load(bytes), 0), text);
        let start = step - groups_in::<BITS>(text.as_ptr().addr() % WIDTH);
        // SAFETY: the caller promises it.
        let mut job = unsafe { Encoding::<BITS>::new(bytes, text) }.skip(start);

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
