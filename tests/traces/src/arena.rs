//! An allocator that takes the same steps, and gives the same address, in each traced call.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const LEN: usize = 1 << 15;

static mut ARENA: [u8; LEN] = [0; LEN];
static IS_OFFERED: AtomicBool = AtomicBool::new(false);

/// Gives the arena to the first allocation that `work` makes, which `work` must also free.
pub fn lend(work: impl FnOnce()) {
    IS_OFFERED.store(true, Relaxed);
    work();
    IS_OFFERED.store(false, Relaxed);
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: the arena fits the layout, and has one owner at a time. The rest is the system's.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() <= LEN && layout.align() == 1 && IS_OFFERED.swap(false, Relaxed) {
            return (&raw mut ARENA).cast();
        }
        // SAFETY: the caller's promise is passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if block != (&raw mut ARENA).cast() {
            // SAFETY: any other block is the system's.
            unsafe { System.dealloc(block, layout) }
        }
    }
}
