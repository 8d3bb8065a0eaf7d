//! Choosing an instruction set at run time, outside the inner loops.
#![allow(unsafe_code)]

use std::sync::OnceLock;

use super::portable::Portable;
use super::{Factor, Modulus, Terms, Twiddles, butterflies, rows, sums};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum InstructionSet {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(InstructionSet);

impl Kernel {
    /// Every kernel that can run here, fastest first.
    pub fn available() -> Vec<Kernel> {
        let mut kernels = Vec::new();
        #[cfg(target_arch = "x86_64")]
        {
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma") {
                kernels.push(Kernel(InstructionSet::Avx512));
            }
            if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
                kernels.push(Kernel(InstructionSet::Avx2));
            }
        }
        kernels.push(Kernel(InstructionSet::Portable));
        kernels
    }

    /// The available kernel that the variable `SLP_KERNEL` names, or else the fastest.
    pub fn preferred() -> Kernel {
        static PREFERRED: OnceLock<Kernel> = OnceLock::new();
        *PREFERRED.get_or_init(|| {
            let (kernels, wish) = (Self::available(), std::env::var("SLP_KERNEL"));
            let wished = kernels.iter().find(|kernel| wish.as_deref() == Ok(kernel.name()));
            *wished.unwrap_or(&kernels[0])
        })
    }

    pub(super) fn has_integer_lanes(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        if self.0 == InstructionSet::Avx2 {
            return false;
        }
        true
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => "avx2",
            InstructionSet::Portable => "portable",
        }
    }
}

/// Makes each generic kernel a method of [`Modulus`]. The kernels document their own ranges.
macro_rules! dispatch {
    ($($module:ident::$name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        impl Modulus {$(
            pub(crate) fn $name(&self, $($argument: $type),*) $(-> $result)? {
                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx512f,avx512ifma")]
                fn avx512(modulus: &Modulus, $($argument: $type),*) $(-> $result)? {
                    $module::$name(super::avx512::Avx512::new(modulus), $($argument),*)
                }
                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx2,fma")]
                fn avx2(modulus: &Modulus, $($argument: $type),*) $(-> $result)? {
                    $module::$name(super::avx2::Avx2::new(modulus), $($argument),*)
                }
                #[inline(never)]
                fn portable(modulus: &Modulus, $($argument: $type),*) $(-> $result)? {
                    $module::$name(Portable(modulus), $($argument),*)
                }
                match self.kernel.0 {
                    // SAFETY: only `Kernel::available` makes a kernel, after detecting its features.
                    #[cfg(target_arch = "x86_64")]
                    InstructionSet::Avx512 => unsafe { avx512(self, $($argument),*) },
                    // SAFETY: as above.
                    #[cfg(target_arch = "x86_64")]
                    InstructionSet::Avx2 => unsafe { avx2(self, $($argument),*) },
                    InstructionSet::Portable => portable(self, $($argument),*),
                }
            }
        )*}
    };
}

dispatch! {
    butterflies::split(data: &mut [u64], node: usize, size: usize, twiddles: &Twiddles);
    butterflies::split_fully(data: &mut [u64], node: usize, twiddles: &Twiddles);
    butterflies::merge(data: &mut [u64], node: usize, size: usize, twiddles: &Twiddles);
    butterflies::merge_fully(data: &mut [u64], node: usize, twiddles: &Twiddles);
    rows::enter(data: &mut [u64]);
    rows::settle(data: &mut [u64]);
    rows::leave(data: &mut [u64], scale: Factor);
    rows::mix(data: &mut [u64], own: Factor, other: &[u64], theirs: Factor);
    rows::add_tight(sum: &mut [u64], a: &[u64], b: &[u64], subtract: bool);
    rows::multiply(data: &mut [u64], by: &[u64]);
    rows::combine(data: &mut [u64], own: Option<Factor>, terms: &[(&[u64], Factor)], constant: u64);
    rows::dot(a: &[u64], b: &[u64]) -> u128;
    sums::sum_products(sum: &mut [u64], start: Option<&[u64]>, pairs: &[(&[u64], &[u64])]);
    sums::sum_terms(slots: &mut [u64], terms: &Terms, weights: &[u64], sources: &[&[u64]], outputs: &mut [&mut [u64]]);
}
