//! Makes every crate take its AVX2 path on a CPU that also has AVX-512.
//!
//! Few peers have a switch for that. Linux can make `cpuid` fault in one thread, and the handler
//! here answers in its place, with AVX-512 left out.

use std::io;

#[cfg(not(all(target_arch = "x86_64", target_os = "linux")))]
pub fn from_this_thread() -> io::Result<()> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "hiding AVX-512 needs x86-64 Linux"))
}

/// Must come before anything has detected the CPU.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
pub fn from_this_thread() -> io::Result<()> {
    use libc::{REG_RAX, REG_RBX, REG_RCX, REG_RDX, REG_RIP, c_int, c_void};

    const ARCH_SET_CPUID: c_int = 0x1012;
    const CPUID_OPCODE: [u8; 2] = [0x0F, 0xA2];
    // Leaf 7: F, DQ, IFMA, PF, ER, CD, BW and VL; then VBMI, VBMI2, VNNI, BITALG and VPOPCNTDQ.
    const AVX512_IN_EBX: u32 = 0xDC23_0000;
    const AVX512_IN_ECX: u32 = 0x0000_5842;

    fn allow_cpuid(is_allowed: bool) -> bool {
        // SAFETY: the call takes no pointer.
        unsafe { libc::syscall(libc::SYS_arch_prctl, ARCH_SET_CPUID, usize::from(is_allowed)) == 0 }
    }

    extern "C" fn answer(signal: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
        // SAFETY: with `SA_SIGINFO`, the kernel passes the interrupted thread's context.
        let registers = unsafe { &mut (*context.cast::<libc::ucontext_t>()).uc_mcontext.gregs };
        // SAFETY: the address is that of the instruction that faulted.
        if unsafe { *(registers[REG_RIP as usize] as *const [u8; 2]) } != CPUID_OPCODE {
            // SAFETY: this only lets a real fault happen again, and end the process.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
            return;
        }
        let [leaf, subleaf] = [REG_RAX, REG_RCX].map(|name| registers[name as usize] as u32);
        allow_cpuid(true);
        let mut real = std::arch::x86_64::__cpuid_count(leaf, subleaf);
        allow_cpuid(false);
        if (leaf, subleaf) == (7, 0) {
            real.ebx &= !AVX512_IN_EBX;
            real.ecx &= !AVX512_IN_ECX;
        }
        let answers = [real.eax, real.ebx, real.ecx, real.edx];
        for (name, value) in [REG_RAX, REG_RBX, REG_RCX, REG_RDX].into_iter().zip(answers) {
            registers[name as usize] = value.into();
        }
        registers[REG_RIP as usize] += CPUID_OPCODE.len() as i64;
    }

    // SAFETY: all zeros are a valid action, and the handler has the type that the flag asks for.
    let is_handled = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (answer as *const () as usize, libc::SA_SIGINFO);
        libc::sigaction(libc::SIGSEGV, &action, std::ptr::null_mut()) == 0
    };
    if !(is_handled && allow_cpuid(false)) {
        return Err(io::Error::other("this system cannot make cpuid fault; use --native"));
    }
    assert!(!is_x86_feature_detected!("avx512f"), "the CPU was detected too early");
    Ok(())
}
