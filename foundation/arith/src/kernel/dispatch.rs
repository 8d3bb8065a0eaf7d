//! Branching on the instruction set, outside the inner loops.
#![allow(unsafe_code)]

use slp_core::Kernel;

use super::portable::Portable;
use super::{
    AlignedStrip, Factor, Modulus, Recipe, Run, Scheme, Short, Terms, Tile, Twiddles, across,
    butterflies, rows, runs, scatter, sums,
};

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
                match self.kernel {
                    // SAFETY: the kernel proves the features.
                    #[cfg(target_arch = "x86_64")]
                    Kernel::Avx512 { .. } => unsafe { avx512(self, $($argument),*) },
                    // SAFETY: as above.
                    #[cfg(target_arch = "x86_64")]
                    Kernel::Avx2 { .. } => unsafe { avx2(self, $($argument),*) },
                    _ => portable(self, $($argument),*),
                }
            }
        )*}
    };
}

dispatch! {
    across::combine_across(data: &mut [u64], own: &[u64], terms: &[(&[u64], &[u64])], radix: Factor);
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
    rows::square(data: &mut [u64]);
    rows::combine(data: &mut [u64], own: Option<Factor>, terms: &[(&[u64], Factor)], constant: u64);
    rows::dot(a: &[u64], b: &[u64]) -> u128;
    scatter::subtract_products(scheme: &Scheme, table: &mut [u64], columns: &[u32], multipliers: &[u64], rows: &[&[u64]]);
    scatter::settle_sums(short: &Short, sums: &mut [u64]);
    runs::sum_member(recipe: &Recipe, member: usize, runs: [&[Run]; 3], results: &mut [Tile]);
    runs::sum_run(recipe: &Recipe, triples: &[[&[Run]; 3]], groups: &mut [Run], results: &mut [Run]);
    sums::sum_products(sum: &mut [u64], start: Option<&[u64]>, pairs: &[(&[u64], &[u64])]);
    sums::sum_rows(sum: &mut [u64], sources: &[u32], weights: &[u64], rows: &[AlignedStrip]);
    sums::sum_terms(slots: &mut [u64], terms: &Terms, weights: &[u64], sources: &[&[u64]], outputs: &mut [&mut [u64]]);
}
