//! Encodes in three instructions a vector.
//!
//! ```text
//! vpermb           each qword gets the bytes of 8 symbols, as one big-endian number
//! vpmultishiftqb   each byte gets the 8 bits of that number that end with its symbol
//! vpermb           the low 6 bits of each byte pick from the alphabet
//! ```
//!
//! Nothing masks off the bits above a symbol. `vpermb` ignores the top two bits, and a Base32 or
//! Base16 alphabet is repeated to 64 entries, so that the other bits make no difference.

use super::vectors::{Avx512, FROM, Vector, WIDTH, token};
use crate::alphabet::Radix;
use crate::buffer::{Separator, Slot};
use crate::compat::cold_path;
use crate::kernel::common::buffers::{EncodeBuffers, groups_in};
use crate::kernel::common::lut::table;
use crate::kernel::common::slice_ext::{SliceExt, put};
use crate::kernel::common::tables::Tables;
use crate::kernel::common::unroll::unrolled;
use crate::kernel::generic::WithFeatures;
use crate::kernel::lines::{self, BATCH, BatchEncoder, Lines};
use crate::kernel::rows::{self, RowEncoder, Rows, RowsAndWritten, Writing};
use crate::kernel::vector::{VectorLoad, VectorStore};
use crate::kernel::x86::Avx2;

/// The length from which batches repay their set-up.
const LONG: usize = 512;

/// # Safety
///
/// The lengths must agree as the contract says.
#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) unsafe fn by_length<const BITS: usize>(
    tables: &Tables,
    bytes: &[u8],
    text: &mut [Slot],
) {
    let kernel = EncodeKernel::<BITS> { simd: token(), tables };
    // SAFETY: the caller promises it, and these features imply AVX2.
    unsafe {
        match text.len() {
            // A digest is often read at once. A masked store does not forward to a load, and on
            // Intel nor does one that spans two cache lines, as nearly all of this width do.
            WIDTH..=128 if BITS == 4 => {
                <Avx2 as WithFeatures<4, false>>::encode(tables, bytes, text)
            }
            _ if bytes.len() < WIDTH => kernel.short(EncodeBuffers::new(bytes, text)),
            ..LONG => kernel.tail(bytes, EncodeBuffers::new(bytes, text)),
            LONG.. => long::<BITS>(tables, bytes, text),
        }
    }
}

/// # Safety
///
/// As for [`by_length`].
#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
unsafe fn long<const BITS: usize>(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
    // SAFETY: the caller promises it.
    let buffers = unsafe { EncodeBuffers::new(bytes, text) };
    EncodeKernel::<BITS> { simd: token(), tables }.long(bytes, buffers);
}

#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) fn lines<const BITS: usize>(
    tables: &Tables,
    lines: &mut Lines<&Separator>,
    bytes: &[u8],
    text: &mut [Slot],
) -> usize {
    if bytes.len() >= LONG {
        return long_lines::<BITS>(tables, lines, bytes, text);
    }
    EncodeKernel::<BITS> { simd: token(), tables }.lines(lines, bytes, bytes, text)
}

/// Merged into [`lines()`], this makes both short and long text about 5% slower.
#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
fn long_lines<const BITS: usize>(
    tables: &Tables,
    lines: &mut Lines<&Separator>,
    bytes: &[u8],
    text: &mut [Slot],
) -> usize {
    let kernel = EncodeKernel::<BITS> { simd: token(), tables };
    let (read, written) = lines::encode((token(), kernel), lines, bytes, text);
    written + kernel.lines(lines, bytes, bytes.after(read), text.after_mut(written))
}

#[target_feature(enable = "bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
#[inline(never)]
pub(super) fn rows<const BITS: usize>(
    tables: &Tables,
    writing: &Writing,
    rows: Rows,
    slots: &mut [Slot],
) -> RowsAndWritten {
    let kernel = EncodeKernel::<BITS> { simd: token(), tables };
    rows::encode::<_, _, 1, 1>((token(), kernel), &tables.alphabet, *writing, rows, slots)
}

#[derive(Clone, Copy)]
struct EncodeKernel<'t, const BITS: usize> {
    simd: Avx512,
    tables: &'t Tables,
}

/// A function's `input` is all the bytes, which end where those that it is to encode do.
impl<const BITS: usize> EncodeKernel<'_, BITS> {
    /// The groups in a step, and its bytes.
    const STEP: usize = groups_in::<BITS>(WIDTH);
    const STEP_BYTES: usize = WIDTH / 8 * BITS;

    #[inline(always)]
    fn long(self, input: &[u8], mut buffers: EncodeBuffers<BITS>) {
        // The first step lets the others start where stores are aligned.
        let (bytes, text) = buffers.from(0).into_slices();
        self.simd.store(self.to_ascii(self.simd.load(bytes), 0), text);
        let start = Self::STEP - groups_in::<BITS>(text.as_ptr().addr() % WIDTH);
        let mut buffers = buffers.skip(start);
        while buffers.symbols() >= BATCH * WIDTH {
            self.batch(buffers.part(0, BATCH * Self::STEP));
            buffers = buffers.skip(BATCH * Self::STEP);
        }
        self.tail(input, buffers);
    }

    /// Encodes lines in single steps. Masks keep each within the slices.
    #[inline(always)]
    fn lines(
        self,
        lines: &mut Lines<&Separator>,
        input: &[u8],
        mut bytes: &[u8],
        mut text: &mut [Slot],
    ) -> usize {
        let (simd, Lines { width, ending: &separator, mut left }) = (self.simd, *lines);
        let (room, gap) = (text.len(), separator.len());
        // A whole step of a wide line has at most one separator.
        while bytes.len() >= WIDTH && width >= WIDTH {
            let vector = self.to_ascii(simd.load(bytes), 0);
            bytes = bytes.after(Self::STEP_BYTES);
            if left >= WIDTH {
                simd.store(vector, text);
                (text, left) = (text.after_mut(WIDTH), left - WIDTH);
            } else {
                let slots = text.part_mut(0, WIDTH + gap);
                if left == 0 {
                    put(slots, 0, *separator.with_zeros());
                    simd.store(vector, slots.after_mut(gap));
                } else {
                    simd.store(vector, slots);
                    simd.store_separator(&separator, slots, left);
                    simd.store_masked(vector, FROM[left], slots.after_mut(gap));
                }
                (text, left) = (text.after_mut(WIDTH + gap), width - WIDTH + left);
            }
        }
        while !bytes.is_empty() {
            let step = bytes.part(0, bytes.len().min(Self::STEP_BYTES));
            let len = Radix::of(BITS).symbols_for(step.len());
            simd.prefetch(bytes);
            let vector = self.to_ascii(simd.load_next(input, bytes.len()), 0);
            simd.store_masked(vector, u64::MAX, text.part_mut(0, len));
            while left < len {
                let slots = text.part_mut(0, len + gap);
                simd.store_separator(&separator, slots, left);
                simd.store_masked(vector, FROM[left], slots.after_mut(gap));
                (text, left) = (text.after_mut(gap), left.saturating_add(width));
            }
            (bytes, text, left) = (bytes.after(step.len()), text.after_mut(len), left - len);
        }
        lines.left = left;
        room - text.len()
    }

    /// Encodes less than a vector of bytes.
    #[inline(always)]
    fn short(self, buffers: EncodeBuffers<BITS>) {
        let bytes = buffers.slices().0;
        if bytes.is_empty() {
            return cold_path();
        }
        self.simd.prefetch(bytes);
        self.last_steps(self.simd.load_last(bytes, bytes.len()), 0, buffers);
    }

    /// Encodes the end of an input that fills a vector.
    #[inline(always)]
    fn tail(self, input: &[u8], mut buffers: EncodeBuffers<BITS>) {
        let simd = self.simd;
        while buffers.slices().0.len() >= WIDTH {
            let (bytes, text) = buffers.from(0).into_slices();
            simd.store(self.to_ascii(simd.load(bytes), 0), text);
            buffers = buffers.skip(Self::STEP);
        }
        // After a batch, no byte may be left.
        if let start @ ..WIDTH = WIDTH - buffers.slices().0.len() {
            // A partial group reads past the vector's end, and so from its front, which must be
            // zero.
            let last = simd.load(input.after(input.len() - WIDTH));
            self.last_steps(simd.splice(Avx512::ZERO, last, start), start, buffers);
        }
    }

    /// Encodes the one or two steps whose bytes are in `vector`, from `start` on.
    #[inline(always)]
    fn last_steps(self, vector: Vector, mut start: usize, mut buffers: EncodeBuffers<BITS>) {
        if buffers.symbols() > WIDTH {
            self.simd.store(self.to_ascii(vector, start), buffers.from(0).into_slices().1);
            (buffers, start) = (buffers.skip(Self::STEP), start + Self::STEP_BYTES);
        }
        self.simd.store_masked(self.to_ascii(vector, start), u64::MAX, buffers.into_slices().1);
    }

    /// Encodes a batch with whole loads. The last load is moved back, so as not to read past the
    /// batch. In Base16, each load serves two steps.
    #[inline(always)]
    fn batch(self, buffers: EncodeBuffers<BITS>) {
        let (bytes, text) = buffers.into_slices();
        unrolled!(for step in BATCH, at most 4 => {
            let at = step * Self::STEP_BYTES;
            let from = (if BITS == 4 { at - at % WIDTH } else { at }).min(bytes.len() - WIDTH);
            let symbols = self.to_ascii(self.simd.load(bytes.after(from)), at - from);
            self.simd.store(symbols, text.after_mut(step * WIDTH));
        });
    }

    /// The symbols of the bytes from `start` on.
    #[inline(always)]
    fn to_ascii(self, bytes: Vector, start: usize) -> Vector {
        self.look_up(self.unpack(bytes, start))
    }

    /// The values of the bytes from `start` on, with stray bits above each.
    #[inline(always)]
    fn unpack(self, bytes: Vector, start: usize) -> Vector {
        let order: &[u8; WIDTH] = &const { table!(|at| at / 8 * BITS + 7 - at % 8) };
        let shifts: &[u8; WIDTH] = &const { table!(|at| 64 - BITS * (at % 8 + 1)) };
        let simd = self.simd;
        simd.multishift(
            simd.permute(bytes, simd.add(simd.load(order), start as u8)),
            simd.load(shifts),
        )
    }

    #[inline(always)]
    fn look_up(self, values: Vector) -> Vector {
        self.simd.permute(self.simd.load(self.tables.alphabet.symbols()), values)
    }
}

impl<const BITS: usize> BatchEncoder<Avx512> for EncodeKernel<'_, BITS> {
    const BITS: usize = BITS;
    const READ_AHEAD: usize = WIDTH - Self::STEP_BYTES;
    const WRITE_AHEAD: usize = Separator::MAX;

    #[inline(always)]
    fn encode_batch<const STEPS: usize>(self, bytes: &[u8]) -> [Vector; STEPS] {
        let mut vectors = self.simd.zeros();
        unrolled!(for step in STEPS, at most 4 => {
            vectors[step] = self.to_ascii(self.simd.load(bytes.after(step * Self::STEP_BYTES)), 0);
        });
        vectors
    }
}

impl<const BITS: usize> RowEncoder<Avx512> for EncodeKernel<'_, BITS> {
    #[inline(always)]
    fn encode_masked<const STEPS: usize>(self, bytes: &[u8], mask: &[u8]) -> [Vector; STEPS] {
        let mut vectors = self.simd.load_in_order(mask);
        unrolled!(for step in STEPS, at most 4 => {
            let values = self.unpack(self.simd.load(bytes.after(step * Self::STEP_BYTES)), 0);
            vectors[step] = self.look_up(self.simd.and(values, vectors[step]));
        });
        vectors
    }
}
