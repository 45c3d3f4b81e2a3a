//! Zeroes the heap memory that has held a secret.

#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::{rc::Rc, string::FromUtf8Error, vec::Vec};
use core::any::TypeId;
use core::mem::{ManuallyDrop, take, transmute_copy};

use crate::buffer::wipe;

/// A `String` or a `Vec` whose whole capacity is zeroed before it is freed, in a panic too.
pub(super) struct Wiped<T: Default + Into<Vec<u8>>>(pub(super) T);

impl<T: Default + Into<Vec<u8>>> Drop for Wiped<T> {
    fn drop(&mut self) {
        let mut bytes: Vec<u8> = take(&mut self.0).into();
        bytes.clear();
        wipe(bytes.spare_capacity_mut());
    }
}

/// `T::try_from`, without leaving a copy of `bytes` in freed memory.
///
/// The standard library's conversions to an array, an `Arc` and an `Rc` copy the bytes and then
/// free the `Vec`. So those fields are made here, from a borrow of the `Vec`. A refusal hands the
/// bytes back: for an array its error is the `Vec` itself, and for a `String` it is a
/// `FromUtf8Error`.
#[inline]
pub(super) fn convert<T: TryFrom<Vec<u8>>>(bytes: Vec<u8>) -> Option<T> {
    let mut bytes = Wiped(bytes);
    let copy = as_array(&bytes.0).or_else(|| cast_if_same(|| Rc::<[u8]>::from(&*bytes.0)));
    #[cfg(target_has_atomic = "ptr")]
    let copy = copy.or_else(|| cast_if_same(|| Arc::<[u8]>::from(&*bytes.0)));
    copy.or_else(|| T::try_from(take(&mut bytes.0)).map_err(wipe_refusal).ok())
}

fn wipe_refusal<E>(refusal: E) {
    let mut refusal = Some(refusal);
    let bytes: Option<Vec<u8>> = cast_if_same(|| refusal.take()).flatten();
    let not_utf8: Option<FromUtf8Error> = cast_if_same(|| refusal.take()).flatten();
    drop(bytes.or(not_utf8.map(FromUtf8Error::into_bytes)).map(Wiped));
}

/// What `make` returns, if its type is `U`. Otherwise `make` is not called.
///
/// One of the two types must have no lifetime parameter. `Any` would need both to be `'static`,
/// which the released signatures do not ask for.
#[inline]
fn cast_if_same<T, U>(make: impl FnOnce() -> T) -> Option<U> {
    // SAFETY: `typeid` ignores only lifetimes, and each call in this file names a type that has
    // none. So `T` is `U`, and the original is not dropped.
    #[allow(unsafe_code)]
    (typeid::of::<T>() == typeid::of::<U>())
        .then(|| unsafe { transmute_copy::<T, U>(&ManuallyDrop::new(make())) })
}

/// `bytes` as a `T`, if that is an array of their length and has at most 128 bytes. Stable Rust
/// cannot name `[u8; size_of::<T>()]`, so a table has the type id of each length.
#[inline]
fn as_array<T>(bytes: &[u8]) -> Option<T> {
    macro_rules! ids {
        ($($high:literal)+) => { [$(ids!($high: 1 2 3 4 5 6 7 8)),+] };
        ($high:literal: $($low:literal)+) => { [$(TypeId::of::<[u8; 8 * $high + $low]>),+] };
    }
    const IDS: [[fn() -> TypeId; 8]; 16] = ids!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    let id = const {
        let at = size_of::<T>().wrapping_sub(1);
        if at < 128 { Some(IDS[at / 8][at % 8]) } else { None }
    }?;
    // SAFETY: the ids show that `T` is a byte array, and `bytes` has its length.
    #[allow(unsafe_code)]
    (typeid::of::<T>() == id() && bytes.len() == size_of::<T>())
        .then(|| unsafe { bytes.as_ptr().cast::<T>().read() })
}
