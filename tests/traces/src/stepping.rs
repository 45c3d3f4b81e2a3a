//! Single-steps on x86-64 Linux, since neither tracer runs AVX-512.

use std::arch::asm;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const SIGTRAP: i32 = 5;
const SA_SIGINFO: u64 = 4;
/// The place of the instruction pointer in a `ucontext_t`, in words.
const RIP: usize = 21;

#[repr(C)]
struct Action {
    handler: extern "C" fn(i32, usize, &[u64; RIP + 1]),
    mask: [u64; 16],
    flags: u64,
    restorer: usize,
}

unsafe extern "C" {
    fn sigaction(signal: i32, action: &Action, old: Option<&mut Action>) -> i32;
}

static DIGEST: AtomicU64 = AtomicU64::new(0);

extern "C" fn on_step(_: i32, _: usize, context: &[u64; RIP + 1]) {
    let mixed = (DIGEST.load(Relaxed) ^ context[RIP]).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    DIGEST.store(mixed.rotate_left(29), Relaxed);
}

/// Prints a digest of the addresses of the instructions that `work` runs.
#[inline(never)]
pub fn print_digest(work: &mut dyn FnMut()) {
    let action = Action { handler: on_step, mask: [0; 16], flags: SA_SIGINFO, restorer: 0 };
    // SAFETY: `Action` is the C library's `sigaction`, and the handler touches only an atomic.
    assert_eq!(unsafe { sigaction(SIGTRAP, &action, None) }, 0);
    // SAFETY: the trap flag only raises the signal that is now handled.
    unsafe { asm!("pushfq", "or qword ptr [rsp], 0x100", "popfq") };
    work();
    // SAFETY: this clears it again.
    unsafe { asm!("pushfq", "and qword ptr [rsp], ~0x100", "popfq") };
    eprintln!("{:x}", DIGEST.swap(0, Relaxed));
}
