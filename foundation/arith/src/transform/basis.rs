//! Several transform primes, and what it takes to combine residues modulo them.

use std::iter::successors;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use slp_core::{Kernel, is_prime_word};

use super::ntt::Prime;
use crate::field::{DIGIT_BITS, Field};
use crate::kernel::{Factor, MODULUS_BITS};

/// The largest primes `c 2^32 + 1` below `2^49`.
pub(super) fn auxiliary_primes(count: usize, kernel: Kernel) -> Vec<Arc<Prime>> {
    static FOUND: Mutex<Vec<(Kernel, Vec<Arc<Prime>>)>> = Mutex::new(Vec::new());
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    let index = found.iter().position(|entry| entry.0 == kernel).unwrap_or_else(|| {
        found.push((kernel, Vec::new()));
        found.len() - 1
    });
    let primes = &mut found[index].1;
    let mut candidate = primes.last().map_or((1 << MODULUS_BITS) + 1, |last| last.modulus.value());
    while primes.len() < count {
        candidate -= 1 << 32;
        if is_prime_word(candidate) {
            primes.push(Arc::new(Prime::new(candidate, kernel).expect("thousands are in range")));
        }
    }
    primes[..count].to_vec()
}

/// Garner's conversion of residues to mixed-radix digits.
///
/// Half of the last radix is added to the top digit, so that negative numbers are represented.
#[derive(Debug)]
pub(super) struct Garner {
    /// For each prime: the factor of its own residue, those of the earlier digits, and a constant.
    steps: Vec<(Factor, Vec<Factor>, u64)>,
}

impl Garner {
    fn new(primes: &[Arc<Prime>]) -> Self {
        let step = |(index, prime): (usize, &Arc<Prime>)| {
            let (modulus, word) = (&prime.modulus, prime.modulus.word);
            let mut radices = vec![1];
            for earlier in &primes[..index] {
                radices.push(word.mul(radices[radices.len() - 1], earlier.modulus.value()));
            }
            let scale = word.inverse(radices[index]).expect("the primes are distinct");
            let factor = |&radix: &u64| modulus.factor(word.neg(word.mul(radix, scale)));
            let shift = if index + 1 == primes.len() { modulus.value() / 2 } else { 0 };
            (modulus.factor(scale), radices[..index].iter().map(factor).collect(), shift)
        };
        Self { steps: primes.iter().enumerate().map(step).collect() }
    }

    pub(super) fn convert(&self, primes: &[Arc<Prime>], rows: &mut [&mut [u64]]) {
        let mut terms: Vec<(&[u64], Factor)> = Vec::with_capacity(rows.len());
        for (index, (row, (own, factors, shift))) in rows.iter_mut().zip(&self.steps).enumerate() {
            if index > 0 || *shift > 0 {
                terms.iter_mut().zip(factors).for_each(|(term, &factor)| term.1 = factor);
                primes[index].modulus.combine(row, Some(*own), &terms, *shift);
            }
            terms.push((&**row, Factor::default()));
        }
    }
}

/// The primes that a product is computed modulo.
#[derive(Debug)]
pub(crate) struct Basis<E> {
    /// The field's own prime if it takes part, then auxiliary ones.
    pub(super) primes: Vec<Arc<Prime>>,
    pub(super) has_own_prime: bool,
    pub(super) garner: Garner,
    /// The weights of the mixed-radix digits, in the field.
    pub(super) radices: Vec<E>,
    /// What undoes the shift of the top digit.
    pub(super) correction: E,
    /// `1 / p` modulo each auxiliary prime, when the own prime takes part.
    pub(super) reciprocals: Vec<u64>,
    /// For elements beyond a word: the weights of their digits, modulo each prime.
    pub(super) place_values: Vec<Vec<Factor>>,
}

impl<E: Clone> Basis<E> {
    fn new(
        field: &impl Field<Elem = E>,
        own: Option<&Arc<Prime>>,
        others: Vec<Arc<Prime>>,
    ) -> Self {
        let mut radices = Vec::new();
        let (mut radix, mut correction) = (field.one(), field.zero());
        for prime in &others {
            let value = prime.modulus.value() as i64;
            correction = field.mul(&radix, &field.small(-(value / 2)));
            radices.push(radix.clone());
            radix = field.mul(&radix, &field.small(value));
        }
        let reciprocal = |other: &Arc<Prime>| {
            let word = other.modulus.word;
            word.inverse(word.reduce(own?.modulus.value()))
        };
        let bits = field.characteristic().bits() as usize;
        let place_values = |prime: &Arc<Prime>| {
            let modulus = &prime.modulus;
            let powers =
                successors(Some(1), |&power| Some(modulus.word.mul(power, 1 << DIGIT_BITS)));
            powers.take(bits.div_ceil(DIGIT_BITS)).map(|power| modulus.factor(power)).collect()
        };
        Self {
            place_values: if bits > 64 {
                others.iter().map(place_values).collect()
            } else {
                Vec::new()
            },
            garner: Garner::new(&others),
            reciprocals: others.iter().filter_map(reciprocal).collect(),
            primes: own.into_iter().cloned().chain(others).collect(),
            has_own_prime: own.is_some(),
            radices,
            correction,
        }
    }
}

/// A field's transform primes, made when first needed.
#[derive(Debug)]
pub struct Transforms<E> {
    kernel: Kernel,
    own: Option<Arc<Prime>>,
    bases: RwLock<Vec<Arc<Basis<E>>>>,
}

impl<E: Clone> Transforms<E> {
    pub(crate) fn new(characteristic: Option<u64>, kernel: Kernel) -> Self {
        let own = characteristic.and_then(|p| Prime::new(p, kernel)).map(Arc::new);
        Self { kernel, own, bases: RwLock::default() }
    }

    /// Primes for transforms of this length that determine signed integers of `bits` bits modulo
    /// `p`, or wholly if `exact`.
    pub(super) fn basis(
        &self,
        field: &impl Field<Elem = E>,
        length: usize,
        bits: f64,
        exact: bool,
    ) -> Arc<Basis<E>> {
        let own = self.own.as_ref().filter(|prime| prime.supports(length));
        assert!(own.is_some() || !exact, "p-adic digits need a transform prime");
        // The own prime exceeds 2^48 and the first thousand auxiliary ones exceed 2^48.75.
        // One more bit holds the sign, and 0.01 covers rounding. The own prime counts for 47 bits,
        // which leaves one for the carry.
        let count = |bits: f64| ((bits + 1.01) / 48.75).ceil().max(1.0) as usize;
        let auxiliary = match own {
            Some(_) if exact => count(bits - 47.0),
            Some(_) => 0,
            None => count(bits),
        };
        let fits = |basis: &&Arc<Basis<E>>| {
            basis.has_own_prime == own.is_some() && basis.radices.len() == auxiliary
        };
        if let Some(basis) =
            self.bases.read().unwrap_or_else(PoisonError::into_inner).iter().find(fits)
        {
            return basis.clone();
        }
        let basis = Arc::new(Basis::new(field, own, auxiliary_primes(auxiliary, self.kernel)));
        self.bases.write().unwrap_or_else(PoisonError::into_inner).push(basis.clone());
        basis
    }
}
