//! A global allocator that counts, looks into freed blocks, and can run out.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Usage {
    pub(crate) allocations: usize,
    pub(crate) zeroed: usize,
    pub(crate) largest: usize,
    pub(crate) refusals: usize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { allocations: 0, zeroed: 0, largest: 0, refusals: 0 }) };
    /// The bytes allocated and not freed.
    static HELD: Cell<isize> = const { Cell::new(0) };
    /// While it is set, whether a block was freed with a secret in it.
    static WATCHED: Cell<Option<bool>> = const { Cell::new(None) };
    /// A larger block is refused.
    static CEILING: Cell<usize> = const { Cell::new(usize::MAX) };
    /// A block that would take `HELD` past this is refused. Reallocation copies, and so needs both.
    static MOST_HELD: Cell<isize> = const { Cell::new(isize::MAX) };
}

pub(crate) const SECRET_BYTE: u8 = 0x5E;

struct Counting;

fn count(layout: Layout, is_zeroed: bool) {
    HELD.set(HELD.get() + layout.size() as isize);
    let Usage { allocations, zeroed, largest, refusals } = USAGE.get();
    USAGE.set(Usage {
        allocations: allocations + 1,
        zeroed: zeroed + usize::from(is_zeroed),
        largest: largest.max(layout.size()),
        refusals,
    });
}

// SAFETY: every call fails, or goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > CEILING.get()
            || HELD.get().saturating_add_unsigned(layout.size()) > MOST_HELD.get()
        {
            USAGE.set(Usage { refusals: USAGE.get().refusals + 1, ..USAGE.get() });
            return std::ptr::null_mut();
        }
        count(layout, false);
        // SAFETY: as above. Zeros let a watched block be read when it is freed.
        unsafe {
            if WATCHED.get().is_some() { System.alloc_zeroed(layout) } else { System.alloc(layout) }
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout, true);
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        if let Some(false) = WATCHED.get() {
            // SAFETY: only blocks that were zeroed are freed while this is set.
            let bytes = unsafe { std::slice::from_raw_parts(block, layout.size()) };
            // A pointer may have the byte by chance, but not 8 times in a row.
            WATCHED.set(Some(bytes.windows(8).any(|run| run == [SECRET_BYTE; 8])));
        }
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub(crate) fn usage_of<T>(call: impl FnOnce() -> T) -> Usage {
    USAGE.take();
    std::hint::black_box(call());
    USAGE.take()
}

/// The heap that the result of `make` holds.
pub(crate) fn held_by<T>(make: impl FnOnce() -> T) -> isize {
    let before = HELD.get();
    let _made = make();
    HELD.get() - before
}

/// The result of `call`, and whether it freed a block with a secret in it.
pub(crate) fn watched<T>(call: impl FnOnce() -> T) -> (T, bool) {
    WATCHED.set(Some(false));
    (call(), WATCHED.take() == Some(true))
}

/// Runs `call` as if no block of more than `ceiling` bytes were left.
pub(crate) fn short_of_memory<T>(ceiling: usize, call: impl FnOnce() -> T) -> T {
    CEILING.set(ceiling);
    let result = call();
    CEILING.set(usize::MAX);
    result
}

/// Runs `call` as if only `bytes` were left in all.
pub(crate) fn with_memory_left<T>(bytes: usize, call: impl FnOnce() -> T) -> T {
    MOST_HELD.set(HELD.get() + bytes as isize);
    let result = call();
    MOST_HELD.set(isize::MAX);
    result
}
