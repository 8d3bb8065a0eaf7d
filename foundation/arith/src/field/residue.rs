//! The elements of a [`BigField`](super::BigField).

use num_bigint::BigUint;

/// The most limbs that are kept off the heap.
pub(super) const INLINE_LIMBS: usize = 6;

/// An element of a [`BigField`](super::BigField), in Montgomery's form. It is off the heap if the
/// prime has up to 384 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigResidue(Limbs);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Limbs {
    Inline([u64; INLINE_LIMBS]),
    Heap(Box<[u64]>),
}

impl BigResidue {
    #[inline(always)]
    pub(super) fn new(limbs: &[u64]) -> Self {
        if limbs.len() > INLINE_LIMBS {
            return Self(Limbs::Heap(limbs.into()));
        }
        let mut inline = [0; INLINE_LIMBS];
        inline[..limbs.len()].copy_from_slice(limbs);
        Self(Limbs::Inline(inline))
    }

    /// With so many limbs of this number, as they are.
    pub(super) fn from_natural(value: &BigUint, length: usize) -> Self {
        let mut limbs = value.to_u64_digits();
        limbs.resize(length, 0);
        Self::new(&limbs)
    }

    /// As many limbs as the prime has. Where that number is known, the branch is compiled away.
    #[inline(always)]
    pub(super) fn limbs(&self, p: &[u64]) -> &[u64] {
        match &self.0 {
            Limbs::Inline(limbs) => &limbs[..p.len()],
            Limbs::Heap(limbs) if p.len() > INLINE_LIMBS => &limbs[..p.len()],
            Limbs::Heap(_) => panic!("an element of another field"),
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, value: &[u64]) {
        match &mut self.0 {
            Limbs::Inline(limbs) => limbs[..value.len()].copy_from_slice(value),
            Limbs::Heap(limbs) if value.len() > INLINE_LIMBS => limbs.copy_from_slice(value),
            Limbs::Heap(_) => panic!("an element of another field"),
        }
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        match &self.0 {
            Limbs::Inline(limbs) => limbs.iter().fold(0, |all, limb| all | limb) == 0,
            Limbs::Heap(limbs) => limbs.iter().all(|&limb| limb == 0),
        }
    }

    /// The memory that it takes, with the allocator's share.
    pub(super) fn bytes(&self) -> usize {
        match &self.0 {
            Limbs::Inline(_) => size_of::<Self>(),
            Limbs::Heap(limbs) => size_of::<Self>() + 8 * limbs.len() + 16,
        }
    }
}
