use alloc::vec::Vec;

use crate::buffer::wipe;

/// A `String` or a `Vec` whose whole capacity is zeroed before it is freed, in a panic too.
pub(super) struct Wiped<T: Default + Into<Vec<u8>>>(pub(super) T);

impl<T: Default + Into<Vec<u8>>> Drop for Wiped<T> {
    fn drop(&mut self) {
        let mut bytes: Vec<u8> = core::mem::take(&mut self.0).into();
        bytes.clear();
        wipe(bytes.spare_capacity_mut());
    }
}
