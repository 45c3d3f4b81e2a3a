//! Decoding and scanning.
//!
//! ```text
//! permute        seven bits of each byte pick its value; a top bit, in either, is a fault
//! multiply-add   symbols merge into words, and words into groups
//! permute        the groups' bytes close up
//! ```

use core::arch::x86_64::*;

use super::{
    Avx512, BATCH, WIDTH, first, load, load_half, load_short, most_of_huge, store, store_short,
    token, with_features,
};
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::job::{Decoding, groups_in};
use crate::kernel::common::lines::{self, Join, Lines};
use crate::kernel::common::pairs::{merged_byte, word_weights};
use crate::kernel::common::rows::{LANE, table};
use crate::kernel::common::tables::Tables;
use crate::kernel::contract::{LONG_RUN, ReadAndWritten};
use crate::kernel::x86::uncached::HUGE;

const LONG: usize = BATCH * WIDTH;

/// The symbols after which a run goes on in batches, though the last of those is wasted.
const BATCHED_RUN: usize = 2 * WIDTH;

/// The symbols from which aligning the stores repays its cost.
const ALIGNED: usize = 4096;

/// The ternary logic of `a | b | c`.
const ANY: i32 = 0xFE;

/// The permute for the 64 bytes of output from `offset`, out of merged vector `from` and the next.
const fn order(bits: usize, offset: usize, from: usize) -> [u8; WIDTH] {
    table!(|at| merged_byte(bits, offset + at).wrapping_sub(from * WIDTH))
}

#[derive(Clone, Copy)]
struct Steps<'t, const BITS: usize>(Avx512, &'t Tables);

impl<const BITS: usize> Join<Avx512> for Steps<'_, BITS> {
    const BITS: usize = BITS;

    #[inline(always)]
    fn join<const STEPS: usize>(self, text: [__m512i; STEPS], bytes: &mut [Slot]) -> bool {
        // SAFETY: the token proves the features.
        unsafe {
            match text[..] {
                [a, b, c, d] => decode_batches::<BITS, 1>(self.1, [[a, b, c, d]], bytes),
                [one] => decode_vector::<BITS>(self.1, one, u64::MAX, bytes),
                _ => unreachable!(),
            }
        }
    }

    #[inline(always)]
    fn leading_symbols(self, text: __m512i) -> usize {
        // SAFETY: the token proves the features.
        unsafe { scan_step(self.1, text) }
    }

    #[inline(always)]
    fn skips(self, byte: u8) -> bool {
        self.1.alphabet.is_skipped::<false>(byte)
    }
}

with_features!(
    /// # Safety
    ///
    /// The lengths must agree as the contract says.
    pub(super) unsafe fn any<const BITS: usize>(
        tables: &Tables,
        text: &[u8],
        bytes: &mut [Slot],
    ) -> usize {
        // SAFETY: the caller promises it.
        unsafe {
            match text.len() {
                32..=WIDTH if BITS == 4 => both_ends(tables, Decoding::new(text, bytes)),
                ..LONG => finish::<BITS>(tables, Decoding::new(text, bytes)),
                LONG.. => long::<BITS>(tables, text, bytes),
            }
        }
    }

    /// # Safety
    ///
    /// As for [`any`].
    pub(super) unsafe fn run<const BITS: usize>(
        tables: &Tables,
        text: &[u8],
        bytes: &mut [Slot],
    ) -> usize {
        // SAFETY: the caller promises it.
        let mut job = unsafe { Decoding::<BITS>::new(text, bytes) };
        let order = load(&const { order(BITS, 0, 0) });
        loop {
            if text.len() - job.symbols() == BATCHED_RUN {
                job = run_batches(tables, job);
            }
            let (rest, bytes) = job.from(0).into_slices();
            let vector = if rest.len() >= WIDTH { load(rest) } else { load_short(rest) };
            // The zeros after a short load are no symbols, so the end stops the run too.
            let values = values(tables, vector);
            let faults = faults(vector, values);
            if faults != 0 {
                let symbols = faults.trailing_zeros() as usize;
                let merged = merge::<BITS>(_mm512_maskz_mov_epi8(first(symbols), values));
                store_short(
                    _mm512_permutexvar_epi8(order, merged),
                    &mut bytes[..symbols * BITS / 8],
                );
                return text.len() - rest.len() + symbols;
            }
            store_short(
                _mm512_permutexvar_epi8(order, merge::<BITS>(values)),
                &mut bytes[..8 * BITS],
            );
            job = job.skip(groups_in::<BITS>(WIDTH));
        }
    }

    /// Decodes the middle of a run, and returns the rest.
    #[inline]
    fn run_batches<'a, const BITS: usize>(
        tables: &Tables,
        mut job: Decoding<'a, BITS>,
    ) -> Decoding<'a, BITS> {
        let batch = groups_in::<BITS>(BATCH * WIDTH);
        for _ in 0..LONG_RUN / (BATCH * WIDTH) {
            let Some((text, bytes)) = job.groups(0, batch) else { return job };
            if !decode_batches::<BITS, 1>(tables, load_batches(text), bytes) {
                return job;
            }
            job = job.skip(batch);
        }
        cold_path();
        let (text, bytes) = job.from(0).into_slices();
        // SAFETY: the lengths of any job agree.
        let done = text.len() - unsafe { long::<BITS>(tables, text, bytes) };
        job.skip(groups_in::<BITS>(done))
    }

    pub(super) fn lines<const BITS: usize>(
        tables: &Tables,
        lines: &mut Lines<&[u8]>,
        text: &[u8],
        bytes: &mut [Slot],
    ) -> ReadAndWritten {
        lines::decode((token(), Steps::<BITS>(token(), tables)), lines, text, bytes)
    }

    /// # Safety
    ///
    /// As for [`any`].
    #[inline(never)]
    unsafe fn long<const BITS: usize>(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
        // SAFETY: the caller promises it.
        let mut job = unsafe { Decoding::<BITS>::new(text, bytes) };
        if job.symbols() >= HUGE {
            job = most_of_huge(job, move |batch| {
                let (text, bytes) = batch.into_slices();
                decode_batches::<BITS, 1>(tables, load_batches(text), bytes)
            });
        }
        let batch = groups_in::<BITS>(BATCH * WIDTH);
        // A few groups first let the batches start where stores are aligned.
        let lead = job.groups_until_aligned(WIDTH).filter(|_| job.symbols() >= ALIGNED);
        if let Some(lead) = lead.filter(|&lead| finish(tables, job.clamped(0, lead)) == 0) {
            job = job.skip(lead);
        }
        // Two batches share a check. If it fails, smaller steps get closer to the fault.
        while job.groups(0, 2 * batch).is_some_and(|(text, bytes)| {
            decode_batches::<BITS, 2>(tables, load_batches(text), bytes)
        }) {
            job = job.skip(2 * batch);
        }
        if job.groups(0, batch).is_some_and(|(text, bytes)| {
            decode_batches::<BITS, 1>(tables, load_batches(text), bytes)
        }) {
            job = job.skip(batch);
        }
        finish(tables, job)
    }

    #[inline]
    pub(super) fn scan(tables: &Tables, text: &[u8]) -> usize {
        let mut rest = text;
        while rest.len() >= LONG && batch_values::<1>(tables, load_batches(rest)).is_some() {
            rest = &rest[LONG..];
        }
        loop {
            // The zeros after a short load are no symbols, so the end stops the scan too.
            let symbols = scan_step(tables, load_short(&rest[..rest.len().min(WIDTH)]));
            if symbols < WIDTH {
                return text.len() - rest.len() + symbols;
            }
            rest = &rest[WIDTH..];
        }
    }

    /// Decodes half a vector of Base16 or up to a whole one, with no mask. A hash is often read
    /// back at once, and a load must wait for a masked store.
    #[inline]
    fn both_ends(tables: &Tables, job: Decoding<4>) -> usize {
        let (text, bytes) = job.into_slices();
        let (len, last) = (text.len(), text.len() / 2 - LANE);
        let back = _mm512_castsi512_si256(load_half(&text[2 * last..]));
        let text = _mm512_inserti64x4::<1>(load_half(text), back);
        let values = values(tables, text);
        if faults(text, values) != 0 {
            return len;
        }
        let mut both = [Slot::new(0); WIDTH];
        store(_mm512_castsi256_si512(_mm512_cvtepi16_epi8(merge::<4>(values))), &mut both);
        bytes[last..][..LANE].copy_from_slice(&both[LANE..2 * LANE]);
        bytes[..LANE].copy_from_slice(&both[..LANE]);
        0
    }

    /// Decodes to the end or a fault, and returns the number of symbols that are not done.
    #[inline]
    fn finish<const BITS: usize>(tables: &Tables, mut job: Decoding<BITS>) -> usize {
        let step = groups_in::<BITS>(WIDTH);
        while job.symbols() > WIDTH {
            let (text, bytes) = job.groups(0, step).unwrap();
            if !decode_step::<BITS>(tables, text, bytes) {
                return job.symbols();
            }
            job = job.skip(step);
        }
        let (text, bytes) = job.into_slices();
        if decode_step::<BITS>(tables, text, bytes) { 0 } else { text.len() }
    }

    #[inline]
    fn decode_step<const BITS: usize>(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> bool {
        decode_vector::<BITS>(tables, load_short(text), first(text.len()), bytes)
    }

    #[inline]
    fn decode_vector<const BITS: usize>(
        tables: &Tables,
        vector: __m512i,
        present: __mmask64,
        bytes: &mut [Slot],
    ) -> bool {
        // Past the text the values are zero, so that they neither fault nor spoil a partial group.
        let ascii = tables.alphabet.values();
        let values =
            _mm512_maskz_permutex2var_epi8(present, load(ascii), vector, load(&ascii[WIDTH..]));
        if faults(vector, values) != 0 {
            return false;
        }
        let order = const { order(BITS, 0, 0) };
        store_short(_mm512_permutexvar_epi8(load(&order), merge::<BITS>(values)), bytes);
        true
    }

    #[inline]
    fn decode_batches<const BITS: usize, const COUNT: usize>(
        tables: &Tables,
        text: [[__m512i; BATCH]; COUNT],
        bytes: &mut [Slot],
    ) -> bool {
        let Some(batches) = batch_values::<COUNT>(tables, text) else { return false };
        for (at, values) in batches.into_iter().enumerate() {
            join_batch::<BITS>(values, &mut bytes[at * 32 * BITS..]);
        }
        true
    }

    /// Joins four vectors into two or three whole stores, each drawn from two neighbours.
    #[inline]
    fn join_batch<const BITS: usize>([a, b, c, d]: [__m512i; BATCH], bytes: &mut [Slot]) {
        let [a, b, c, d] = [merge::<BITS>(a), merge::<BITS>(b), merge::<BITS>(c), merge::<BITS>(d)];
        let last = 32 * BITS - WIDTH;
        store(_mm512_permutex2var_epi8(a, load(&const { order(BITS, 0, 0) }), b), bytes);
        if BITS > 4 {
            let middle = load(&const { order(BITS, 16 * BITS - WIDTH / 2, 1) });
            store(_mm512_permutex2var_epi8(b, middle, c), &mut bytes[last / 2..]);
        }
        let end = load(&const { order(BITS, 32 * BITS - WIDTH, 2) });
        store(_mm512_permutex2var_epi8(c, end, d), &mut bytes[last..]);
    }

    #[inline]
    fn scan_step(tables: &Tables, text: __m512i) -> usize {
        faults(text, values(tables, text)).trailing_zeros() as usize
    }

    #[inline]
    fn load_batches<const COUNT: usize>(text: &[u8]) -> [[__m512i; BATCH]; COUNT] {
        let mut batches = [[_mm512_setzero_si512(); BATCH]; COUNT];
        for (at, vector) in batches.as_flattened_mut().iter_mut().enumerate() {
            *vector = load(&text[at * WIDTH..]);
        }
        batches
    }

    /// The values of `COUNT` batches, if they hold only symbols.
    #[inline]
    fn batch_values<const COUNT: usize>(
        tables: &Tables,
        mut batches: [[__m512i; BATCH]; COUNT],
    ) -> Option<[[__m512i; BATCH]; COUNT]> {
        let mut all = _mm512_setzero_si512();
        for pair in batches.as_flattened_mut().as_chunks_mut().0 {
            let [a, b] = *pair;
            // The text is used first, so that its lookup can overwrite it.
            all = _mm512_ternarylogic_epi32::<ANY>(all, a, b);
            *pair = [values(tables, a), values(tables, b)];
            all = _mm512_ternarylogic_epi32::<ANY>(all, pair[0], pair[1]);
        }
        (_mm512_movepi8_mask(all) == 0).then_some(batches)
    }

    /// The table's entry for the low seven bits of each byte.
    #[inline]
    pub(super) fn values(tables: &Tables, text: __m512i) -> __m512i {
        let ascii = tables.alphabet.values();
        _mm512_permutex2var_epi8(load(ascii), text, load(&ascii[WIDTH..]))
    }

    #[inline]
    fn faults(text: __m512i, values: __m512i) -> __mmask64 {
        _mm512_movepi8_mask(_mm512_or_si512(text, values))
    }

    /// Merges each group, and leaves its bytes where [`merged_byte`] says.
    #[inline]
    fn merge<const BITS: usize>(values: __m512i) -> __m512i {
        let words = _mm512_maddubs_epi16(values, _mm512_set1_epi16(0x100 | 1 << BITS));
        if BITS == 4 {
            return words;
        }
        let weights: [u8; WIDTH] = const { table!(|at| word_weights(BITS)[at % 16]) };
        let halves = _mm512_madd_epi16(words, load(&weights));
        if BITS == 5 { _mm512_or_si512(halves, _mm512_srli_epi64::<48>(halves)) } else { halves }
    }
);
