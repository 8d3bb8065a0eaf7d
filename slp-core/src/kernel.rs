//! The one choice of vector instructions, made at run time.
#![allow(unsafe_code)]

use std::sync::LazyLock;

/// An instruction set that this processor has.
///
/// Other crates can match the vector variants but cannot make them, and here only
/// [`Kernel::available`] does. So a value proves that its instructions exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// `avx512f` and `avx512ifma`, and all that [`Kernel::Avx2`] has.
    #[non_exhaustive]
    Avx512,
    /// `avx2`, `fma` and `bmi2`.
    #[non_exhaustive]
    Avx2,
    /// Only what the program was compiled for.
    Portable,
}

impl Kernel {
    /// Every kernel that can run here, fastest first.
    pub fn available() -> Vec<Kernel> {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("fma") && has!("bmi2") {
                if has!("avx512f") && has!("avx512ifma") {
                    return vec![Self::Avx512, Self::Avx2, Self::Portable];
                }
                return vec![Self::Avx2, Self::Portable];
            }
        }
        vec![Self::Portable]
    }

    /// The available kernel that the variable `SLP_KERNEL` names, or else the fastest.
    #[inline]
    pub fn preferred() -> Kernel {
        static PREFERRED: LazyLock<Kernel> = LazyLock::new(|| {
            let kernels = Kernel::available();
            let wish = std::env::var("SLP_KERNEL").unwrap_or_default();
            *kernels.iter().find(|kernel| kernel.name() == wish).unwrap_or(&kernels[0])
        });
        *PREFERRED
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
        }
    }

    /// Runs plain loops, which the compiler vectorises once for each instruction set. The closure
    /// and what it calls must be marked `#[inline(always)]`. Its result is the same on each, as
    /// floats are never fused or reordered.
    #[inline]
    pub fn vectorised<T>(self, loops: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self == Self::Avx512 {
            #[target_feature(enable = "avx512f")]
            fn run<T>(loops: impl FnOnce() -> T) -> T {
                loops()
            }
            // SAFETY: the kernel proves the feature.
            return unsafe { run(loops) };
        }
        self.vectorised_up_to_avx2(loops)
    }

    /// [`Kernel::vectorised`], without a copy for AVX-512.
    #[inline]
    pub fn vectorised_up_to_avx2<T>(self, loops: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self != Self::Portable {
            #[target_feature(enable = "avx2,bmi2")]
            fn run<T>(loops: impl FnOnce() -> T) -> T {
                loops()
            }
            // SAFETY: both vector kernels prove the features.
            return unsafe { run(loops) };
        }
        loops()
    }
}
