//! Runs a loop with the widest vector instructions that the processor has.

/// Calls `kernel`, compiled once for each instruction set. The closure must be marked
/// `#[inline(always)]`. Its result is the same on each, as floats are never fused or reordered.
#[allow(unsafe_code)]
pub(super) fn vectorised<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn with_avx512<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the only requirement is AVX-512F, which was just detected.
            return unsafe { with_avx512(kernel) };
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the only requirement is AVX2, which was just detected.
            return unsafe { with_avx2(kernel) };
        }
    }
    kernel()
}
