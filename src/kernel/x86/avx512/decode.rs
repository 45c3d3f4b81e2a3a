//! Decodes and scans.
//!
//! ```text
//! vpermi2b                the low 7 bits of each byte pick its value from the alphabet's table
//! vpternlog, vpmovb2m     a top bit, in the text or in a value, marks a bad byte
//! vpmaddubsw, vpmaddwd    values merge into words, and words into groups, as on AVX2
//! vpermb or vpermi2b      the groups' bytes move together, across the whole vector
//! ```
//!
//! A table of 128 entries covers ASCII. A byte from 0x80 up would alias an ASCII one, which is why
//! the text's own top bits are checked too.

use super::vectors::{Avx512, Vector, WIDTH, token};
use crate::buffer::Slot;
use crate::compat::cold_path;
use crate::kernel::common::buffers::{DecodeBuffers, groups_in};
use crate::kernel::common::lut::table;
use crate::kernel::common::pairs::{merged_byte, word_weights};
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::common::tables::Tables;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::contract::{LONG_RUN, ReadAndWritten};
use crate::kernel::lines::{self, BATCH, BatchDecoder, Lines};
use crate::kernel::rows::{self, RowDecoder, Rows, RowsAndWritten, Rules};
use crate::kernel::vector::{VectorLoad, VectorStore};

const LONG: usize = BATCH * WIDTH;

/// The symbols after which a run goes on in batches, though the last of those is wasted.
const NEAR: usize = 2 * WIDTH;

/// The symbols from which aligning the stores repays its cost.
const ALIGNED: usize = 4096;

/// # Safety
///
/// The lengths must agree as the contract says.
#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) unsafe fn by_length<const BITS: usize>(
    tables: &Tables,
    text: &[u8],
    bytes: &mut [Slot],
) -> usize {
    let kernel = DecodeKernel::<BITS> { simd: token(), tables };
    // SAFETY: the caller promises it.
    unsafe {
        match text.len() {
            WIDTH..=128 if BITS == 4 => kernel.head_and_tail(text, DecodeBuffers::new(text, bytes)),
            ..WIDTH => kernel.short(DecodeBuffers::new(text, bytes)),
            WIDTH..LONG => kernel.tail(text, DecodeBuffers::new(text, bytes)),
            LONG.. => long::<BITS>(tables, text, bytes),
        }
    }
}

/// # Safety
///
/// As for [`by_length`].
#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
unsafe fn long<const BITS: usize>(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
    // SAFETY: the caller promises it.
    let buffers = unsafe { DecodeBuffers::new(text, bytes) };
    DecodeKernel::<BITS> { simd: token(), tables }.long(text, buffers)
}

/// # Safety
///
/// As for [`by_length`].
#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) unsafe fn run<const BITS: usize>(
    tables: &Tables,
    text: &[u8],
    bytes: &mut [Slot],
) -> usize {
    // SAFETY: the caller promises it.
    let buffers = unsafe { DecodeBuffers::new(text, bytes) };
    DecodeKernel::<BITS> { simd: token(), tables }.run(text, buffers, |buffers| {
        let (text, bytes) = buffers.into_slices();
        // SAFETY: the lengths of any `Buffers` agree.
        unsafe { long::<BITS>(tables, text, bytes) }
    })
}

#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) fn scan<const BITS: usize>(tables: &Tables, text: &[u8]) -> usize {
    DecodeKernel::<BITS> { simd: token(), tables }.scan(text)
}

#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) fn lines<const BITS: usize>(
    tables: &Tables,
    lines: &mut Lines<&[u8]>,
    text: &[u8],
    bytes: &mut [Slot],
) -> ReadAndWritten {
    lines::decode((token(), DecodeKernel::<BITS> { simd: token(), tables }), lines, text, bytes)
}

#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) fn rows<const BITS: usize, R: Rules>(
    tables: &Tables,
    rules: &R,
    rows: Rows,
    slots: &mut [Slot],
) -> RowsAndWritten {
    let kernel = DecodeKernel::<BITS> { simd: token(), tables };
    rows::decode::<_, _, 1, 1>((token(), kernel), &tables.alphabet, *rules, rows, slots)
}

/// The permute for the 64 bytes of output from `offset`, out of merged vector `from` and the next.
const fn order(bits: usize, offset: usize, from: usize) -> [u8; WIDTH] {
    table!(|at| merged_byte(bits, offset + at).wrapping_sub(from * WIDTH))
}

#[derive(Clone, Copy)]
struct DecodeKernel<'t, const BITS: usize> {
    simd: Avx512,
    tables: &'t Tables,
}

/// A function that goes to the end of its buffers returns the number of symbols that are not done.
/// Its `input` is the whole text, which ends where the buffers do.
impl<const BITS: usize> DecodeKernel<'_, BITS> {
    /// The groups in a step, and its bytes.
    const STEP: usize = groups_in::<BITS>(WIDTH);
    const STEP_BYTES: usize = WIDTH / 8 * BITS;

    #[inline(always)]
    fn long(self, input: &[u8], mut buffers: DecodeBuffers<BITS>) -> usize {
        if buffers.symbols() >= ALIGNED {
            // A few steps first let the batches start where stores are aligned, among those steps.
            let (lead, mut done) = (buffers.groups_until_aligned(), 0);
            while done < lead && self.steps::<1>(buffers.from(done)) {
                done += Self::STEP;
            }
            buffers = buffers.skip(done.min(lead));
        }
        // Two batches share a check. If it fails, smaller steps get closer to the fault.
        while buffers.symbols() >= 2 * LONG && self.steps::<{ 2 * BATCH }>(buffers.from(0)) {
            buffers = buffers.skip(2 * BATCH * Self::STEP);
        }
        if (LONG..2 * LONG).contains(&buffers.symbols()) && self.steps::<BATCH>(buffers.from(0)) {
            buffers = buffers.skip(BATCH * Self::STEP);
        }
        self.tail(input, buffers)
    }

    /// `decode_run` of the contract, given the function for long text.
    #[inline(always)]
    fn run(
        self,
        input: &[u8],
        mut buffers: DecodeBuffers<BITS>,
        long: impl Fn(DecodeBuffers<BITS>) -> usize,
    ) -> usize {
        let (simd, total) = (self.simd, buffers.symbols());
        loop {
            if total - buffers.symbols() == NEAR && buffers.symbols() >= LONG {
                buffers = self.run_batches(buffers, &long);
            }
            let (rest, bytes) = buffers.from(0).into_slices();
            // The zeros after a short load are no symbols, so the end stops the run too.
            let text = simd.load_next(input, rest.len());
            let values = self.to_values(text);
            if let faults @ 1.. = self.faults(text, values) {
                let symbols = faults.trailing_zeros() as usize;
                let values = simd.blend(Avx512::ZERO, values, simd.first(symbols));
                simd.store_bytes(self.pack(values), bytes.part_mut(0, symbols * BITS / 8));
                return total - rest.len() + symbols;
            }
            simd.store_bytes(self.pack(values), bytes.part_mut(0, Self::STEP_BYTES));
            buffers = buffers.skip(Self::STEP);
        }
    }

    /// Decodes the middle of a run, and returns the rest.
    #[inline(always)]
    fn run_batches<'a>(
        self,
        mut buffers: DecodeBuffers<'a, BITS>,
        long: impl Fn(DecodeBuffers<BITS>) -> usize,
    ) -> DecodeBuffers<'a, BITS> {
        let symbols = buffers.symbols();
        while buffers.symbols() >= LONG {
            if symbols - buffers.symbols() >= LONG_RUN {
                cold_path();
                let done = buffers.symbols() - long(buffers.from(0));
                return buffers.skip(groups_in::<BITS>(done));
            }
            if !self.steps::<BATCH>(buffers.from(0)) {
                break;
            }
            buffers = buffers.skip(BATCH * Self::STEP);
        }
        buffers
    }

    #[inline(always)]
    fn scan(self, text: &[u8]) -> usize {
        let mut rest = text;
        while rest.len() >= LONG {
            let Some(_) = self.checked::<BATCH>(self.simd.load_in_order(rest)) else { break };
            rest = rest.after(LONG);
        }
        loop {
            // The zeros after a short load are no symbols, so the end stops the scan too.
            let symbols = self.leading_symbols(self.simd.load_next(text, rest.len()));
            if symbols < WIDTH {
                return text.len() - rest.len() + symbols;
            }
            rest = rest.after(WIDTH);
        }
    }

    /// Decodes 1 to 2 steps of hex as the first and the last, with no mask. A digest is often read
    /// at once, and a masked store does not forward to a load.
    #[inline(always)]
    fn head_and_tail(self, input: &[u8], mut buffers: DecodeBuffers<BITS>) -> usize {
        let simd = self.simd;
        let head = simd.load(buffers.clamped(0, Self::STEP).into_slices().0);
        let tail = simd.load(buffers.clamped(usize::MAX, Self::STEP).into_slices().0);
        let Some([head, tail]) = self.checked([head, tail]) else {
            cold_path();
            return self.tail(input, buffers);
        };
        let (head, tail) = (simd.front(self.pack(head)), simd.front(self.pack(tail)));
        put::<{ WIDTH / 2 }>(buffers.clamped(usize::MAX, Self::STEP).into_slices().1, 0, tail);
        put::<{ WIDTH / 2 }>(buffers.into_slices().1, 0, head);
        0
    }

    /// Decodes the end of an input that fills a vector. The last load ends where the input does.
    /// All its bytes are symbols of the same text, and those that come round the end reach no
    /// stored byte.
    #[inline(always)]
    fn tail(self, input: &[u8], mut buffers: DecodeBuffers<BITS>) -> usize {
        while buffers.symbols() > WIDTH {
            if !self.steps::<1>(buffers.from(0)) {
                return buffers.symbols();
            }
            buffers = buffers.skip(Self::STEP);
        }
        let (simd, left) = (self.simd, buffers.symbols());
        let text = simd.load(input.after(input.len() - WIDTH));
        let values = self.to_values(text);
        if self.faults(text, values) != 0 {
            return left;
        }
        simd.store_bytes(self.pack(simd.rotate_up(values, left)), buffers.into_slices().1);
        0
    }

    /// Decodes less than a step. Past the text the values are zero, so that they neither fault nor
    /// spoil a partial group.
    #[inline(always)]
    fn short(self, buffers: DecodeBuffers<BITS>) -> usize {
        let (simd, (text, bytes)) = (self.simd, buffers.into_slices());
        let vector = simd.load_last(text, text.len());
        let values = simd.blend(Avx512::ZERO, self.to_values(vector), simd.first(text.len()));
        if self.faults(vector, values) != 0 {
            return text.len();
        }
        simd.store_bytes(self.pack(values), bytes);
        0
    }

    /// Decodes the first `STEPS` steps, if they hold only symbols.
    #[cfg_attr(not(basewide_unoptimised), inline(always))]
    fn steps<const STEPS: usize>(self, mut buffers: DecodeBuffers<BITS>) -> bool {
        let (text, bytes) = buffers.part(0, STEPS * Self::STEP).into_slices();
        self.decode_batch::<STEPS>(self.simd.load_in_order(text), bytes)
    }

    /// Packs four steps into 2 or 3 whole stores, each of which one `vpermi2b` draws from 2
    /// neighbours.
    #[inline(always)]
    fn store_batch(self, [a, b, c, d]: [Vector; BATCH], bytes: &mut [Slot]) {
        let [a, b, c, d] = [self.merge(a), self.merge(b), self.merge(c), self.merge(d)];
        let (simd, last) = (self.simd, 32 * BITS - WIDTH);
        simd.store(simd.permute_two(a, b, simd.load(&const { order(BITS, 0, 0) })), bytes);
        if BITS > 4 {
            let middle = simd.load(&const { order(BITS, 16 * BITS - WIDTH / 2, 1) });
            simd.store(simd.permute_two(b, c, middle), bytes.after_mut(last / 2));
        }
        let end = simd.load(&const { order(BITS, 32 * BITS - WIDTH, 2) });
        simd.store(simd.permute_two(c, d, end), bytes.after_mut(last));
    }

    /// The values of an even number of steps, if they hold only symbols.
    #[inline(always)]
    fn checked<const STEPS: usize>(self, mut text: [Vector; STEPS]) -> Option<[Vector; STEPS]> {
        let mut all = Avx512::ZERO;
        unrolled!(for at in STEPS / 2, at most 4 => {
            let [a, b] = text.array_mut(2 * at);
            // OR the text in first, so that `vpermi2b` can overwrite its register with the values.
            all = self.simd.or_all(all, *a, *b);
            (*a, *b) = (self.to_values(*a), self.to_values(*b));
            all = self.simd.or_all(all, *a, *b);
        });
        if self.simd.top_bits(all) == 0 { Some(text) } else { None }
    }

    /// The table's entry for the low seven bits of each byte.
    #[inline(always)]
    fn to_values(self, text: Vector) -> Vector {
        let [low, high] = self.simd.load_in_order(self.tables.alphabet.values());
        self.simd.permute_two(low, high, text)
    }

    #[inline(always)]
    fn faults(self, text: Vector, values: Vector) -> u64 {
        self.simd.top_bits(self.simd.or(text, values))
    }

    /// The bytes of one step, at the front.
    #[inline(always)]
    fn pack(self, values: Vector) -> Vector {
        self.simd.permute(self.merge(values), self.simd.load(&const { order(BITS, 0, 0) }))
    }

    /// Merges each group, and leaves its bytes where [`merged_byte`] says.
    #[inline(always)]
    fn merge(self, values: Vector) -> Vector {
        let (simd, words) = (self.simd, self.simd.multiply_add_bytes(values, 0x100 | 1 << BITS));
        if BITS == 4 {
            return words;
        }
        let weights: &[u8; WIDTH] = &const { table!(|at| word_weights(BITS)[at % 16]) };
        let halves = simd.multiply_add_words(words, simd.load(weights));
        if BITS == 5 { simd.or(halves, simd.shift_qwords_right_48(halves)) } else { halves }
    }
}

impl<const BITS: usize> BatchDecoder<Avx512> for DecodeKernel<'_, BITS> {
    const BITS: usize = BITS;

    /// It takes one step, or whole batches.
    #[inline(always)]
    fn decode_batch<const STEPS: usize>(self, text: [Vector; STEPS], bytes: &mut [Slot]) -> bool {
        if STEPS == 1 {
            let values = self.to_values(text[0]);
            let is_valid = self.faults(text[0], values) == 0;
            if is_valid {
                self.simd.store_bytes(self.pack(values), bytes.part_mut(0, Self::STEP_BYTES));
            }
            return is_valid;
        }
        let Some(values) = self.checked(text) else { return false };
        unrolled!(for batch in STEPS / BATCH, at most 4 => {
            let bytes = bytes.after_mut(batch * BATCH * Self::STEP_BYTES);
            self.store_batch(*values.array(batch * BATCH), bytes);
        });
        true
    }

    #[inline(always)]
    fn leading_symbols(self, text: Vector) -> usize {
        self.faults(text, self.to_values(text)).trailing_zeros() as usize
    }

    #[inline(always)]
    fn skips(self, byte: u8) -> bool {
        self.tables.alphabet.is_skipped::<false>(byte)
    }
}

impl<const BITS: usize> RowDecoder<Avx512> for DecodeKernel<'_, BITS> {
    #[inline(always)]
    fn decode_front<const STEPS: usize>(self, text: &[u8], len: usize, bytes: &mut [Slot]) -> bool {
        let (simd, text, front) = (self.simd, self.simd.load(text), self.simd.first(len));
        let values = simd.blend(Avx512::ZERO, self.to_values(text), front);
        simd.store(self.pack(values), bytes);
        self.faults(text, values) & front == 0
    }
}
