//! Several transform primes, and the way back from residues to field elements or p-adic digits.

use std::sync::{Arc, Mutex, PoisonError, RwLock};

use super::ntt::Prime;
use crate::field::Field;
use crate::kernel::{Factor, Kernel, MODULUS_BITS, Modulus};
use crate::word::Word;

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
        if Word::new(candidate).is_prime() {
            primes.push(Arc::new(Prime::new(candidate, kernel).expect("thousands are in range")));
        }
    }
    primes[..count].to_vec()
}

/// Garner's conversion of residues to mixed-radix digits.
///
/// Half of the last radix is added to the top digit, so that negative numbers are represented.
#[derive(Debug)]
struct Garner {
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

    fn convert(&self, primes: &[Arc<Prime>], rows: &mut [&mut [u64]]) {
        for (index, (own, factors, shift)) in self.steps.iter().enumerate() {
            if index > 0 || *shift > 0 {
                let (digits, rest) = rows.split_at_mut(index);
                let terms: Vec<_> =
                    digits.iter().map(|row| &**row).zip(factors.iter().copied()).collect();
                primes[index].modulus.combine(rest[0], Some(*own), &terms, *shift);
            }
        }
    }
}

/// The primes that a product is computed modulo.
#[derive(Debug)]
pub(crate) struct Basis<E> {
    /// The field's own prime if it takes part, then auxiliary ones.
    pub(super) primes: Vec<Arc<Prime>>,
    has_own_prime: bool,
    garner: Garner,
    /// The weights of the mixed-radix digits, in the field.
    radices: Vec<E>,
    /// What undoes the shift of the top digit.
    correction: E,
    /// `1 / p` modulo each auxiliary prime, when the own prime takes part.
    reciprocals: Vec<u64>,
}

impl<E: Clone> Basis<E> {
    fn new<F: Field<Elem = E>>(field: &F, own: Option<&Arc<Prime>>, auxiliary: usize) -> Self {
        let others = auxiliary_primes(auxiliary, field.transforms().kernel);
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
        Self {
            garner: Garner::new(&others),
            reciprocals: others.iter().filter_map(reciprocal).collect(),
            primes: own.into_iter().cloned().chain(others).collect(),
            has_own_prime: own.is_some(),
            radices,
            correction,
        }
    }

    /// The field elements with these residues, which are overwritten.
    pub(super) fn collect<F: Field<Elem = E>>(
        &self,
        field: &F,
        rows: &mut [&mut [u64]],
        out: &mut [E],
    ) {
        if self.has_own_prime {
            return field.read_words(rows[0], out);
        }
        self.garner.convert(&self.primes, rows);
        field.read_digits(rows, &self.radices, &self.correction, out);
    }

    /// Adds the carries to the integers with these residues, splits off their lowest digits in
    /// base `p`, and keeps the rest as the new carries. The carries are residues too.
    pub(super) fn collect_digits<F: Field<Elem = E>>(
        &self,
        field: &F,
        rows: &mut [&mut [u64]],
        carries: &mut [&mut [u64]],
        out: &mut [E],
    ) {
        let (own, others) = (&self.primes[0].modulus, &self.primes[1..]);
        let (digits, rows) = rows.split_first_mut().expect("the own prime is first");
        own.combine(digits, None, &[(carries[0], own.factor(1))], 0);
        field.read_words(digits, out);
        for (index, (row, prime)) in rows.iter_mut().zip(others).enumerate() {
            let (modulus, reciprocal): (&Modulus, _) = (&prime.modulus, self.reciprocals[index]);
            let (plus, minus) =
                (modulus.factor(reciprocal), modulus.factor(modulus.word.neg(reciprocal)));
            modulus.combine(row, Some(plus), &[(carries[index + 1], plus), (digits, minus)], 0);
            carries[index + 1].copy_from_slice(row);
        }
        self.garner.convert(others, rows);
        let word = |element: &E| {
            let mut word = [0];
            field.write_residues(std::slice::from_ref(element), own.value(), &mut word);
            word[0]
        };
        let radices = self.radices[1..].iter().map(|radix| own.factor(word(radix)));
        let terms: Vec<_> = rows[1..].iter().map(|row| &**row).zip(radices).collect();
        carries[0].copy_from_slice(rows[0]);
        own.combine(carries[0], Some(own.factor(1)), &terms, word(&self.correction));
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
    pub(super) fn basis<F: Field<Elem = E>>(
        &self,
        field: &F,
        length: usize,
        bits: f64,
        exact: bool,
    ) -> Arc<Basis<E>> {
        let own = self.own.as_ref().filter(|prime| prime.supports(length));
        assert!(own.is_some() || !exact, "p-adic digits need a transform prime");
        // The own prime exceeds 2^48 and the first thousand auxiliary ones exceed 2^48.75.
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
        let basis = Arc::new(Basis::new(field, own, auxiliary));
        self.bases.write().unwrap_or_else(PoisonError::into_inner).push(basis.clone());
        basis
    }
}
