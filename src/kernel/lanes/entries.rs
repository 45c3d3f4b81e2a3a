//! Turns the generic kernels into one backend's entries, which carry its target features.

/// Defines `encoders` and `decoders`, from a backend's features and a `$token` that is sound to
/// make wherever they are present.
///
/// Long and huge input have functions of their own, for which short input saves no registers.
macro_rules! entries {
    ($features:literal, $lanes:ty, $token:expr) => {
        pub(in crate::kernel) use entries::{decoders, encoders};

        mod entries {
            use super::*;
            use crate::buffer::Slot;
            use crate::kernel::contract::{Decoders, Encoders, Lines};
            use crate::kernel::job::Job;
            use crate::kernel::lanes::{Lanes, compact, decode, encode};
            use crate::kernel::tables::Tables;

            pub(in crate::kernel) const fn encoders<const BITS: usize, const REGULAR: bool>()
            -> Encoders {
                Encoders {
                    encode: Entries::<BITS, REGULAR>::encode,
                    encode_lines: Entries::<BITS, REGULAR>::encode_lines,
                }
            }

            pub(in crate::kernel) const fn decoders<const BITS: usize, const REGULAR: bool>()
            -> Decoders {
                Decoders {
                    decode: Entries::<BITS, REGULAR>::decode,
                    decode_lines: Entries::<BITS, REGULAR>::decode_lines,
                    decode_sparse: Entries::<BITS, REGULAR>::decode_sparse,
                    scan: Entries::<BITS, REGULAR>::scan,
                    compact,
                }
            }

            struct Entries<const BITS: usize, const REGULAR: bool>;

            impl<const BITS: usize, const REGULAR: bool> Entries<BITS, REGULAR> {
                #[target_feature(enable = $features)]
                unsafe fn encode(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
                    // SAFETY: the contract makes the lengths agree.
                    let job = unsafe { Job::new(bytes, text) };
                    Self::encoder(tables).any(job, |job| {
                        let is_huge = job.symbols() >= <$lanes as Lanes>::HUGE;
                        let entry = if is_huge { Self::encode_huge } else { Self::encode_long };
                        let (bytes, text) = job.into_slices();
                        // SAFETY: the features are the same, and the lengths of any job agree.
                        unsafe { entry(tables, bytes, text) }
                    })
                }

                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn encode_huge(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
                    // SAFETY: as in `encode`, and the lengths of any job agree.
                    unsafe {
                        let rest = Self::encoder(tables).huge(Job::new(bytes, text));
                        let (bytes, text) = rest.into_slices();
                        Self::encode_long(tables, bytes, text)
                    }
                }

                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn encode_long(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
                    // SAFETY: as in `encode`.
                    Self::encoder(tables).long(unsafe { Job::new(bytes, text) });
                }

                #[target_feature(enable = $features)]
                fn encode_lines(
                    tables: &Tables,
                    lines: &Lines,
                    bytes: &[u8],
                    text: &mut [Slot],
                ) -> usize {
                    Self::encoder(tables).lines(lines, bytes, text)
                }

                #[target_feature(enable = $features)]
                unsafe fn decode(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
                    // SAFETY: the contract makes the lengths agree.
                    let job = unsafe { Job::new(text, bytes) };
                    Self::decoder(tables).any(job, |job| {
                        let is_huge = job.symbols() >= <$lanes as Lanes>::HUGE;
                        let entry = if is_huge { Self::decode_huge } else { Self::decode_long };
                        let (text, bytes) = job.into_slices();
                        // SAFETY: the features are the same, and the lengths of any job agree.
                        unsafe { entry(tables, text, bytes) }
                    })
                }

                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn decode_huge(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
                    // SAFETY: as in `decode`, and the lengths of any job agree.
                    unsafe {
                        let rest = Self::decoder(tables).huge(Job::new(text, bytes));
                        let (text, bytes) = rest.into_slices();
                        Self::decode_long(tables, text, bytes)
                    }
                }

                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn decode_long(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
                    // SAFETY: as in `decode`.
                    Self::decoder(tables).long(unsafe { Job::new(text, bytes) })
                }

                #[target_feature(enable = $features)]
                fn decode_lines(
                    tables: &Tables,
                    lines: &Lines,
                    text: &[u8],
                    bytes: &mut [Slot],
                ) -> usize {
                    Self::decoder(tables).lines(lines, text, bytes)
                }

                #[target_feature(enable = $features)]
                fn decode_sparse(
                    tables: &Tables,
                    text: &[u8],
                    bytes: &mut [Slot],
                ) -> (usize, usize) {
                    Self::decoder(tables).sparse(text, bytes)
                }

                #[target_feature(enable = $features)]
                fn scan(tables: &Tables, text: &[u8]) -> usize {
                    Self::decoder(tables).scan(text)
                }

                #[target_feature(enable = $features)]
                #[inline]
                fn encoder(tables: &Tables) -> encode::Encode<'_, $lanes, BITS, REGULAR> {
                    encode::Encode { lanes: $token, tables }
                }

                #[target_feature(enable = $features)]
                #[inline]
                fn decoder(tables: &Tables) -> decode::Decode<'_, $lanes, BITS, REGULAR> {
                    decode::Decode { lanes: $token, tables }
                }
            }

            #[target_feature(enable = $features)]
            fn compact(tables: &Tables, text: &[u8], stage: &mut [Slot]) -> usize {
                compact::compact($token, tables, text, stage)
            }
        }
    };
}
pub(in crate::kernel) use entries;
