//! The tables of function pointers through which a codec calls its kernels.
//!
//! There is a table for each radix, kind of alphabet and set of functions, with an element for each
//! backend. All are computed in `const` code from the target's one list, such as `x86::backends`. A
//! program links only the tables that its codecs point to.

use super::backends;
use super::contract::{
    DecodeFns, DecodeRowsFn, Description, EncodeFn, EncodeLinesFn, EncodeRowsFn, Functions, Rules,
    SkipFns,
};

/// Picks one field from each of the [`Functions`] in a list. `const`
/// code has no `map`.
macro_rules! each {
    ($backends:expr, $field:ident) => {{
        let (mut each, mut at) = ([$backends[0].$field; COUNT], 1);
        while at < COUNT {
            each[at] = $backends[at].$field;
            at += 1;
        }
        each
    }};
}

pub(super) const COUNT: usize = backends::<6, true, ()>().len();

/// One for each backend, slowest first.
pub(super) type Each<T> = [T; COUNT];

pub(super) const DESCRIPTIONS: Each<Description> = each!(backends::<6, true, ()>(), description);

/// The index of the scalar backend, which is the fallback, and which a secret must avoid.
pub(super) const SCALAR: usize = 0;
const _: () = assert!(matches!(DESCRIPTIONS[SCALAR].name.as_bytes(), b"scalar"));

/// The index of a backend, which must be in the target's list.
pub(super) const fn index_of(backend: Description) -> usize {
    let mut at = 0;
    while !is_same(DESCRIPTIONS[at].name.as_bytes(), backend.name.as_bytes()) {
        at += 1;
    }
    at
}

/// `==`, which `const` code lacks.
const fn is_same(one: &[u8], other: &[u8]) -> bool {
    match (one, other) {
        ([a, one @ ..], [b, other @ ..]) => *a == *b && is_same(one, other),
        _ => one.is_empty() && other.is_empty(),
    }
}

/// The tables for symbols of `BITS` bits. `FAST_LUT` says that the alphabet fits the short lookups
/// in `Tables`, which a backend is free to ignore. Only `DECODE_ROWS` needs an `R`.
pub(super) struct FunctionTables<const BITS: usize, const FAST_LUT: bool, R = ()>(R);

// Each table is a constant of its own. A reference into one list of them all would link them all.
impl<const BITS: usize, const FAST_LUT: bool, R: Rules> FunctionTables<BITS, FAST_LUT, R> {
    /// Base16 and Base32 need only one or two shuffles to encode any alphabet, so they have one set
    /// of encoders for both kinds of alphabet.
    const FOR_ENCODING: &[Functions<R>] =
        if BITS == 6 { Self::ALL } else { backends::<BITS, false, R>() };
    const ALL: &[Functions<R>] = backends::<BITS, FAST_LUT, R>();
    pub(super) const ENCODE: Each<EncodeFn> = each!(Self::FOR_ENCODING, encode);
    pub(super) const ENCODE_LINES: Each<EncodeLinesFn> = each!(Self::FOR_ENCODING, encode_lines);
    pub(super) const DECODE: Each<DecodeFns> = each!(Self::ALL, decode);
    pub(super) const SKIP: Each<SkipFns> = each!(Self::ALL, skip);
    pub(super) const ENCODE_ROWS: Each<Option<EncodeRowsFn>> =
        each!(Self::FOR_ENCODING, encode_rows);
    pub(super) const DECODE_ROWS: Each<Option<DecodeRowsFn<R>>> = each!(Self::ALL, decode_rows);
}

/// Decides which crate compiles a kernel.
///
/// Kernels are generic, so normally each crate that uses one compiles it, at that crate's opt-level
/// and after each edit. But if this crate has compiled it, the others share that copy. Naming it in
/// a `static` has that effect. Nothing reads these, so the linker drops them.
#[expect(dead_code)]
mod precompiled {
    use super::*;

    /// Most programs use these. Compiling all the others too would double the time of a build.
    static PLAIN_BASE64: (Each<EncodeFn>, Each<DecodeFns>) =
        (FunctionTables::<6, true>::ENCODE, FunctionTables::<6, true>::DECODE);

    /// In a dev build that optimises this crate, that setting must reach every kernel.
    /// `crate::precompiled` adds the loops that decode rows.
    #[cfg(all(basewide_dev, not(basewide_unoptimised)))]
    mod dev {
        use super::*;

        type Encoders = (Each<EncodeFn>, Each<EncodeLinesFn>, Each<Option<EncodeRowsFn>>);
        type Decoders = (Each<DecodeFns>, Each<SkipFns>);

        impl<const BITS: usize, const FAST_LUT: bool> FunctionTables<BITS, FAST_LUT> {
            const ENCODERS: Encoders = (Self::ENCODE, Self::ENCODE_LINES, Self::ENCODE_ROWS);
            const DECODERS: Decoders = (Self::DECODE, Self::SKIP);
        }

        static ENCODERS: [Encoders; 4] = [
            FunctionTables::<4, false>::ENCODERS,
            FunctionTables::<5, false>::ENCODERS,
            FunctionTables::<6, false>::ENCODERS,
            FunctionTables::<6, true>::ENCODERS,
        ];

        static DECODERS: [Decoders; 6] = [
            FunctionTables::<4, false>::DECODERS,
            FunctionTables::<4, true>::DECODERS,
            FunctionTables::<5, false>::DECODERS,
            FunctionTables::<5, true>::DECODERS,
            FunctionTables::<6, false>::DECODERS,
            FunctionTables::<6, true>::DECODERS,
        ];
    }
}
