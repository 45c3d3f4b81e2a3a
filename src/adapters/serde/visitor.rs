//! Turns the string or the bytes that a format has found into a field.

use alloc::{string::String, vec::Vec};
use core::any::type_name;
use core::fmt;
use core::hint::black_box;
use core::marker::PhantomData;
use core::mem::needs_drop;

use serde::de::{Error, Unexpected, Visitor};

use super::wiped::{self, Wiped};
use crate::buffer::Slot;
use crate::codec::{Codec, SecretCodec};
use crate::decode;
use crate::error::{DecodeError, Fault, Limit};

/// An array up to this long is read without allocating.
const SHORT: usize = 512;

/// What it means when a format hands over bytes. A string is always text.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum BytesAre {
    Text,
    Raw,
}

/// Serde's default methods pass borrowed strings and bytes on to `visit_str` and `visit_bytes`.
pub(super) struct FieldVisitor<'a, T, const SECRET: bool>(
    pub(super) &'a Codec,
    pub(super) BytesAre,
    pub(super) PhantomData<T>,
);

/// Serde's own refusal would show the number, which may be a hex key that lacks its quotes.
macro_rules! refuse_numbers {
    ($($visit:ident: $number:ty),+) => {$(
        fn $visit<E: Error>(self, _: $number) -> Result<T, E> {
            Err(E::invalid_type(Unexpected::Other("number"), &self))
        }
    )+};
}

impl<T: TryFrom<Vec<u8>>, const SECRET: bool> Visitor<'_> for FieldVisitor<'_, T, SECRET> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let or_bytes = if self.1 == BytesAre::Raw { " or bytes" } else { "" };
        write!(f, "a {:?} string{or_bytes}", self.0.format().radix())
    }

    #[inline(always)]
    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        self.decode(text.as_bytes())
    }

    #[inline(always)]
    fn visit_string<E: Error>(self, text: String) -> Result<T, E> {
        if SECRET { self.visit_str(&Wiped(text).0) } else { self.visit_str(&text) }
    }

    #[inline(always)]
    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<T, E> {
        match self.1 {
            BytesAre::Text => self.decode(bytes),
            BytesAre::Raw if self.is_within_limit(bytes) => {
                check_array_len::<T, E>(bytes.len())?;
                into_field::<_, _, SECRET>(bytes.to_vec())
            }
            BytesAre::Raw => {
                let limit = Limit::new(self.0.format().settings.limit);
                Err(E::custom(DecodeError::new(Fault::LimitExceeded(limit), 0)))
            }
        }
    }

    #[inline(always)]
    fn visit_byte_buf<E: Error>(self, bytes: Vec<u8>) -> Result<T, E> {
        // A `Box<[u8]>` would shrink a secret's spare capacity, and free the old memory unwiped.
        let may_keep = !SECRET || bytes.len() == bytes.capacity();
        if self.1 == BytesAre::Raw && self.is_within_limit(&bytes) && may_keep {
            into_field::<_, _, SECRET>(bytes)
        } else if SECRET {
            self.visit_bytes(&Wiped(bytes).0)
        } else {
            self.visit_bytes(&bytes)
        }
    }

    refuse_numbers!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);
}

impl<T: TryFrom<Vec<u8>>, const SECRET: bool> FieldVisitor<'_, T, SECRET> {
    #[inline(always)]
    fn is_within_limit(&self, bytes: &[u8]) -> bool {
        bytes.len() <= self.0.format().settings.allowance(0)
    }

    #[inline(always)]
    fn decode<E: Error>(self, text: &[u8]) -> Result<T, E> {
        if SECRET {
            return measured_field::<_, _, true>(self.0, text);
        }
        // A field that owns no memory is most likely an array, so decode it on the stack. The `Vec`
        // for `try_from` then has a constant length and is only copied, so the compiler removes its
        // allocation. The heap would take 2.6 times the instructions.
        if !needs_drop::<T>() && size_of::<T>() <= SHORT {
            let mut short = [Slot::uninit(); SHORT];
            return match self.0.decode_uninit(text, &mut short[..size_of::<T>()]) {
                Ok(bytes) if bytes.len() == size_of::<T>() => {
                    into_field::<_, _, false>(bytes[..size_of::<T>()].to_vec())
                }
                _ => field_by_way_of_heap(self.0, text),
            };
        }
        field_on_heap(self.0, text)
    }
}

#[cold]
#[inline(never)]
fn field_by_way_of_heap<T: TryFrom<Vec<u8>>, E: Error>(codec: &Codec, text: &[u8]) -> Result<T, E> {
    field_on_heap(codec, text)
}

#[inline(always)]
fn field_on_heap<T: TryFrom<Vec<u8>>, E: Error>(codec: &Codec, text: &[u8]) -> Result<T, E> {
    if is_array::<T>() {
        return measured_field::<_, _, false>(codec, text);
    }
    into_field::<_, _, false>(codec.decode(text).map_err(E::custom)?)
}

/// Checks the text first, and then allocates exactly its bytes. So an array takes no memory for
/// text that it refuses, and no type has a reason to move a secret to a smaller allocation.
#[inline(always)]
fn measured_field<T: TryFrom<Vec<u8>>, E: Error, const SECRET: bool>(
    codec: &Codec,
    text: &[u8],
) -> Result<T, E> {
    let secret = SECRET.then(|| codec.secret());
    let codec = secret.as_ref().map_or(codec, SecretCodec::codec);
    let len = decode::validate::<SECRET>(codec.format(), text).map_err(E::custom)?;
    check_array_len::<T, E>(len)?;
    let mut bytes = Vec::with_capacity(len);
    codec.decode_reserved::<SECRET>(text, &mut bytes).map_err(E::custom)?;
    into_field::<_, _, SECRET>(bytes)
}

/// Any other type may take any number of bytes, whatever its size.
#[inline(always)]
fn is_array<T>() -> bool {
    !needs_drop::<T>() && type_name::<T>().starts_with("[u8; ")
}

#[inline(always)]
fn check_array_len<T, E: Error>(len: usize) -> Result<(), E> {
    if is_array::<T>() && len != size_of::<T>() { Err(does_not_fit::<T, E>(len)) } else { Ok(()) }
}

#[inline(always)]
fn into_field<T: TryFrom<Vec<u8>>, E: Error, const SECRET: bool>(bytes: Vec<u8>) -> Result<T, E> {
    let len = bytes.len();
    if SECRET {
        return wiped::convert(bytes).ok_or_else(|| does_not_fit::<T, E>(len));
    }
    let mut field = T::try_from(bytes);
    // An array shares the `Result`'s memory with the `Vec` of its error. In registers, the compiler
    // would move it in pieces shaped like that `Vec`. This keeps it in memory, where it moves
    // whole.
    black_box(&mut field);
    field.map_err(|_| does_not_fit::<T, E>(len))
}

#[cold]
fn does_not_fit<T, E: Error>(len: usize) -> E {
    match u32::try_from(size_of::<T>()) {
        Ok(wanted) if is_array::<T>() => {
            E::custom(DecodeError::new(Fault::WrongLength { wanted }, len as u64))
        }
        _ => E::custom(format_args!(
            "the text is valid, but the field does not accept its bytes: there are {len}"
        )),
    }
}
