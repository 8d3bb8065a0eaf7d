//! Following random combinations of the coefficients of an answer, to learn their denominator.

use num_integer::Integer;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{WordField, fraction};
use slp_core::BigInt;
use slp_run::{Error, Result};

use super::lattice::{Finding, Lattice, PROBES};
use super::strand::interpolator;

/// Where a digit takes less [work](slp_lifting::DigitLifter::work), the lattice costs more than the
/// digits that it saves.
const LATTICE_WORK: usize = 600;
/// Euclid's algorithm takes about a hundredth of so much work, for each digit that is known.
const EUCLID_WORK: usize = 1000;

/// One digit of each combination: those for the lattice, and one of each row by itself.
pub(super) type Probes = ([u128; PROBES], Vec<u128>);

pub(super) struct Watch {
    degree: usize,
    work: usize,
    weights: Vec<[u8; PROBES]>,
    lattice: Option<Lattice>,
    primes: Vec<Followed>,
    found: Option<BigInt>,
    next_try: usize,
}

/// The combination of each row, modulo a power of one prime.
struct Followed {
    field: WordField,
    precision: usize,
    power: BigInt,
    rows: Vec<BigInt>,
}

impl Watch {
    /// For so many rows of `degree` coefficients.
    pub(super) fn new(degree: usize, rows: usize, work: usize, seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let weights = (0..degree * rows).map(|_| rng.random::<[u8; PROBES]>().map(|w| w.max(1)));
        let lattice = (work >= LATTICE_WORK && degree > PROBES).then(Lattice::new);
        let weights = weights.collect();
        Self { degree, work, weights, lattice, primes: Vec::new(), found: None, next_try: 2 }
    }

    /// From one digit of each coefficient.
    pub(super) fn probes(&self, digits: &[u64]) -> Probes {
        let (mut sums, mut rows) = ([0; PROBES], Vec::new());
        for (digits, weights) in digits.chunks(self.degree).zip(self.weights.chunks(self.degree)) {
            let before = sums[0];
            for (digit, weights) in digits.iter().zip(weights) {
                for (sum, &weight) in sums.iter_mut().zip(weights) {
                    *sum += u128::from(digit * u64::from(weight));
                }
            }
            rows.push(sums[0] - before);
        }
        (sums, rows)
    }

    /// How many digits are known modulo a prime.
    pub(super) fn precision(&self, prime: u64) -> usize {
        self.index(prime).map_or(0, |index| self.primes[index].precision)
    }

    pub(super) fn bits(&self) -> f64 {
        self.primes.iter().map(|prime| prime.power.bits() as f64).sum()
    }

    /// Takes the next digits modulo a prime.
    pub(super) fn push(&mut self, prime: u64, (probes, rows): &Probes) -> Result<()> {
        let index = self.index(prime).unwrap_or(self.primes.len());
        if index == self.primes.len() {
            let field = WordField::new(prime).ok_or(Error::UNLUCKY)?;
            let rows = vec![BigInt::ZERO; rows.len()];
            self.primes.push(Followed { field, precision: 0, power: 1.into(), rows });
        }
        let followed = &mut self.primes[index];
        followed.rows.iter_mut().zip(rows).for_each(|(sum, digit)| *sum += &followed.power * digit);
        followed.power *= prime;
        followed.precision += 1;
        match self.lattice.as_mut().map(|lattice| lattice.push(&followed.field, index, *probes)) {
            Some(Finding::Denominator(found)) => (self.found, self.lattice) = (Some(found), None),
            Some(Finding::Stuck) => self.lattice = None,
            _ => {}
        }
        Ok(())
    }

    /// Most of the denominator of `q`, or a multiple, when every row is likely to be recognised.
    pub(super) fn denominator(&mut self) -> Option<BigInt> {
        let known: usize = self.primes.iter().map(|prime| prime.precision).sum();
        if self.found.is_none() && known < self.next_try {
            return None;
        }
        // This beats the lattice where the denominators are short, or have little in common.
        let least = if self.lattice.is_some() { 2 } else { 16 };
        self.next_try = known + known / (self.work / EUCLID_WORK).max(least) + 1;
        self.found.take().or_else(|| self.row_by_row())
    }

    fn row_by_row(&self) -> Option<BigInt> {
        let modulus = self.primes.iter().map(|prime| &prime.power).product();
        let factors = self.primes.iter().map(|prime| interpolator(&prime.power, &modulus).ok());
        let factors: Vec<_> = factors.collect::<Option<_>>()?;
        let denominator = |row: usize, scale: &BigInt| {
            let terms = self.primes.iter().zip(&factors).map(|(prime, e)| &prime.rows[row] * e);
            Some(fraction(&(terms.sum::<BigInt>() * scale).mod_floor(&modulus), &modulus)?.1)
        };
        let first = denominator(0, &1.into())?;
        (1..self.primes[0].rows.len())
            .all(|row| denominator(row, &first).is_some())
            .then_some(first)
    }

    fn index(&self, prime: u64) -> Option<usize> {
        self.primes.iter().position(|known| known.field.modulus() == prime)
    }
}
