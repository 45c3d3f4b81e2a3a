//! Decodes a whole text into an array.

use super::{plain, scratch, whole};
use crate::buffer::{Bytes, Slot, wipe};
use crate::compat::cold_path;
use crate::error::{DecodeError, DecodeErrorKind, Fault};
use crate::format::Format;
use crate::kernel::MAX_ARRAY;

/// Decodes `text`, which must hold exactly `N` bytes. A small array goes through a scratch buffer,
/// which the kernel may fill with whole stores.
#[cfg_attr(not(basewide_dev), inline(always))]
pub(crate) fn array<const N: usize, const SECRET: bool>(
    format: &Format,
    text: &[u8],
) -> Result<[u8; N], DecodeError> {
    let (mut scratch, mut exact) = ([Slot::uninit(); MAX_ARRAY], [Slot::uninit(); N]);
    let slots = if N <= MAX_ARRAY { &mut scratch[..] } else { &mut exact[..] };
    // An error that came back by value could be split by its fields. The array shares its memory in
    // the `Result`, and would be moved in the same pieces, which takes 2 to 3 times as long.
    let mut result = Ok(());
    let (bytes, ()) = Bytes::fill(
        slots,
        #[inline(always)]
        |out| {
            if !plain::decode_exactly::<N, SECRET>(format, text, out) {
                cold_path();
                out.truncate(0);
                out.rest_as_empty(|out| exactly::<SECRET>(format, text, N, out, &mut result));
            }
        },
    );
    let array = match result {
        Ok(()) => Ok(to_array(bytes)),
        Err(error) => Err(error),
    };
    if SECRET {
        wipe(slots);
    }
    array
}

/// The first `N` bytes, moved in pieces that do not overlap. The compiler would move an odd length
/// as two pieces that do. A later load that spans both cannot be forwarded from either store, and
/// stalls.
#[inline(always)]
fn to_array<const N: usize>(bytes: &[u8]) -> [u8; N] {
    #[inline(always)]
    fn piece<const N: usize, const LEN: usize>(array: &mut [u8; N], bytes: &[u8]) {
        if N & LEN > 0 {
            let at = N & !(2 * LEN - 1);
            let piece: [u8; LEN] = *bytes[at..].first_chunk().unwrap();
            *array[at..].first_chunk_mut().unwrap() = piece;
        }
    }
    let (mut array, bytes) = ([0; N], &bytes[..N]);
    array[..N / 16 * 16].copy_from_slice(&bytes[..N / 16 * 16]);
    piece::<N, 8>(&mut array, bytes);
    piece::<N, 4>(&mut array, bytes);
    piece::<N, 2>(&mut array, bytes);
    piece::<N, 1>(&mut array, bytes);
    array
}

/// Writes `wanted` bytes to an empty `out`, from text that is not plain or has another length.
#[inline(never)]
fn exactly<const SECRET: bool>(
    format: &Format,
    text: &[u8],
    wanted: usize,
    out: &mut Bytes,
    result: &mut Result<(), DecodeError>,
) {
    let check_len = |found: usize| match wanted.try_into().unwrap_or(u32::MAX) {
        _ if found == wanted => Ok(()),
        wanted => Err(DecodeError::new(Fault::WrongLength { wanted }, found as u64)),
    };
    // Only valid text has the wrong length, and a fault may lie past the end of the array.
    let validate = || scratch::validate::<SECRET>(format, text).and_then(check_len);
    // With nothing to skip, nearly all such text is refused, and is not worth decoding.
    let verdict = if format.alphabet().skips() { Ok(()) } else { validate() };
    *result = verdict.and_then(|()| match whole::not_plain::<SECRET>(format, text, 0, out) {
        Err(error) if error.kind() == DecodeErrorKind::OutputTooSmall => validate(),
        result => result.and_then(|()| check_len(out.len())),
    });
}
