//! Turns the generic kernels into one backend's entries, which carry its target features.

/// Defines the functions that `backend::list!` calls, from a backend's features and a `$token` that
/// is sound to make wherever they are present.
///
/// Long input has functions of its own, for which short input saves no registers.
macro_rules! entries {
    ($features:literal, $lanes:ty, $token:expr) => {
        pub(in crate::kernel) use entries::{decoders, encode, encode_lines, skippers};

        // Each `unsafe fn` here needs the features, and the lengths that the contract gives.
        #[allow(unused_unsafe)]
        mod entries {
            use super::*;
            use crate::buffer::{Separator, Slot};
            use crate::kernel::common::hot::Cut;
            use crate::kernel::common::job::Job;
            use crate::kernel::common::lines::{self, Lines};
            use crate::kernel::common::tables::Tables;
            use crate::kernel::contract::{self, Decoders, EncodeLines, ReadAndWritten, Skippers};
            use crate::kernel::lanes::compact;
            use crate::kernel::lanes::decode::Decode;
            use crate::kernel::lanes::encode::Encode;

            pub(in crate::kernel) const fn encode<const BITS: usize, const REGULAR: bool>()
            -> contract::Encode {
                Entries::<BITS, REGULAR>::encode
            }

            pub(in crate::kernel) const fn encode_lines<const BITS: usize, const REGULAR: bool>()
            -> EncodeLines {
                Entries::<BITS, REGULAR>::encode_lines
            }

            pub(in crate::kernel) const fn decoders<const BITS: usize, const REGULAR: bool>()
            -> Decoders {
                Decoders {
                    decode: Entries::<BITS, REGULAR>::decode,
                    decode_run: Entries::<BITS, REGULAR>::decode_run,
                    decode_roomy: Entries::<BITS, REGULAR>::decode_roomy,
                    scan: Entries::<BITS, REGULAR>::scan,
                }
            }

            pub(in crate::kernel) const fn skippers<const BITS: usize, const REGULAR: bool>()
            -> Skippers {
                Skippers { decode_lines: Entries::<BITS, REGULAR>::decode_lines, compact }
            }

            struct Entries<const BITS: usize, const REGULAR: bool>;

            impl<const BITS: usize, const REGULAR: bool> Entries<BITS, REGULAR> {
                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn encode(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
                    // SAFETY: the caller promises what both need.
                    let (kernel, job) = unsafe { (Self::encoder(tables), Job::new(bytes, text)) };
                    kernel.any(job, |job| {
                        let (bytes, text) = job.into_slices();
                        // SAFETY: the features are the same, and the lengths of any job agree.
                        unsafe { Self::encode_long(tables, bytes, text) }
                    })
                }

                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn encode_long(tables: &Tables, bytes: &[u8], text: &mut [Slot]) {
                    // SAFETY: the caller promises what both need.
                    let (kernel, job) = unsafe { (Self::encoder(tables), Job::new(bytes, text)) };
                    kernel.long(job);
                }

                #[target_feature(enable = $features)]
                unsafe fn encode_lines(
                    tables: &Tables,
                    lines: &mut Lines<&Separator>,
                    bytes: &[u8],
                    text: &mut [Slot],
                ) -> usize {
                    // SAFETY: the caller promises the features.
                    unsafe { Self::encoder(tables) }.lines(lines, bytes, text, |bytes, text| {
                        let len = crate::alphabet::Radix::of(BITS).symbols_for(bytes.len());
                        // SAFETY: the features are the same, and the text has been cut to length.
                        unsafe { Self::encode(tables, bytes, text.part_mut(0, len)) };
                        len
                    })
                }

                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn decode(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
                    // SAFETY: the caller promises what both need.
                    let (kernel, job) = unsafe { (Self::decoder(tables), Job::new(text, bytes)) };
                    kernel.any(job, |job| {
                        let (text, bytes) = job.into_slices();
                        // SAFETY: the features are the same, and the lengths of any job agree.
                        unsafe { Self::decode_long(tables, text, bytes) }
                    })
                }

                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn decode_long(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
                    // SAFETY: the caller promises what both need.
                    let (kernel, job) = unsafe { (Self::decoder(tables), Job::new(text, bytes)) };
                    kernel.long(job)
                }

                #[target_feature(enable = $features)]
                unsafe fn decode_roomy(
                    tables: &Tables,
                    text: &[u8],
                    bytes: &mut [Slot; contract::ROOMY],
                ) -> usize {
                    // SAFETY: the caller promises the features, and that there are so many slots.
                    unsafe {
                        let bytes = bytes.get_unchecked_mut(..text.len() * BITS / 8);
                        // With no masks, the exact stores are whole ones already.
                        if BITS > 4 || text.len() < crate::kernel::lanes::LANE {
                            return Self::decode(tables, text, bytes);
                        }
                        Self::decoder(tables).fewest_steps(Job::new(text, bytes))
                    }
                }

                #[target_feature(enable = $features)]
                unsafe fn decode_run(tables: &Tables, text: &[u8], bytes: &mut [Slot]) -> usize {
                    // SAFETY: the caller promises what both need.
                    let (kernel, job) = unsafe { (Self::decoder(tables), Job::new(text, bytes)) };
                    kernel.run(
                        job,
                        |job| {
                            let (text, bytes) = job.into_slices();
                            // SAFETY: the features are the same, and the lengths of any job agree.
                            unsafe { Self::decode(tables, text, bytes) }
                        },
                        // SAFETY: the features are the same.
                        |text| unsafe { Self::scan(tables, text) },
                    )
                }

                #[target_feature(enable = $features)]
                unsafe fn decode_lines(
                    tables: &Tables,
                    lines: &mut Lines<&[u8]>,
                    text: &[u8],
                    bytes: &mut [Slot],
                ) -> ReadAndWritten {
                    // SAFETY: the caller promises the features.
                    let kernel = unsafe { Self::decoder(tables) };
                    lines::decode((kernel.lanes, kernel), lines, text, bytes)
                }

                #[target_feature(enable = $features)]
                #[inline(never)]
                unsafe fn scan(tables: &Tables, text: &[u8]) -> usize {
                    // SAFETY: the caller promises the features.
                    unsafe { Self::decoder(tables) }.scan(text)
                }

                #[inline(always)]
                unsafe fn encoder(tables: &Tables) -> Encode<'_, $lanes, BITS, REGULAR> {
                    // SAFETY: the caller promises the features.
                    Encode { lanes: unsafe { $token }, tables }
                }

                #[inline(always)]
                unsafe fn decoder(tables: &Tables) -> Decode<'_, $lanes, BITS, REGULAR> {
                    // SAFETY: the caller promises the features.
                    Decode { lanes: unsafe { $token }, tables }
                }
            }

            #[target_feature(enable = $features)]
            #[inline]
            unsafe fn compact(tables: &Tables, text: &[u8], stage: &mut [Slot]) -> usize {
                // SAFETY: the caller promises the features and the stage's length.
                unsafe {
                    match tables.skips_few {
                        true => compact::compact::<_, true>($token, tables, text, stage),
                        false => compact::compact::<_, false>($token, tables, text, stage),
                    }
                }
            }
        }
    };
}
pub(in crate::kernel) use entries;
