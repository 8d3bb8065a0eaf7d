//! Random choices, retries, and the way from primes to fractions.

use std::ops::ControlFlow;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_arith::{Field, Fractions, Poly, Remainders, WordField};
use slp_core::BigRational;
use slp_factor::Interrupted;
use slp_solver::{Observer, Progress, Settings, SolveError};

const ATTEMPTS: u32 = 48;

pub(crate) const UNLUCKY: SolveError = SolveError::Unlucky { attempts: ATTEMPTS };

pub(crate) type Outcome<T> = Result<T, SolveError>;

pub(crate) fn cancelled(_: Interrupted) -> SolveError {
    SolveError::Cancelled
}

/// Evaluates `$rational` over the rationals, and else `$modular` with the prime field.
macro_rules! by_field {
    ($base:expr, $rational:expr, |$field:ident| $modular:expr) => {
        match $base {
            slp_factor::BaseField::Rational => $rational,
            slp_factor::BaseField::Word($field) => $modular,
            slp_factor::BaseField::Big($field) => $modular,
        }
    };
}
pub(crate) use by_field;

pub(crate) struct Run<'a> {
    pub rng: ChaCha8Rng,
    /// How many attempts at the present step have failed.
    pub failures: u32,
    observer: &'a dyn Observer,
}

impl<'a> Run<'a> {
    pub fn new(settings: &Settings<'a>) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(settings.seed);
        Self { rng, failures: 0, observer: settings.observer }
    }

    pub fn ask(&self) -> ControlFlow<()> {
        self.observer.report(Progress::Factoring)
    }

    pub fn proceed(&self) -> Outcome<()> {
        self.ask().continue_value().ok_or(SolveError::Cancelled)
    }

    pub fn samples<F: Field>(&mut self, field: &F, count: usize) -> Poly<F> {
        (0..count).map(|_| field.sample(&mut self.rng)).collect()
    }

    pub fn field(&mut self) -> WordField {
        WordField::random(&mut self.rng)
    }

    /// Repeats an attempt while it is unlucky.
    pub fn persist<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<T> {
        for failures in 0..ATTEMPTS {
            self.failures = failures;
            self.proceed()?;
            match attempt(self) {
                Err(SolveError::Unlucky { .. }) => {}
                settled => return settled,
            }
        }
        Err(UNLUCKY)
    }

    /// The rows of fractions that have these images. Images are combined while their shapes agree.
    pub fn fractions<Shape: PartialEq>(
        &mut self,
        mut image: impl FnMut(&WordField, &mut Self) -> Outcome<(Shape, Vec<Vec<u64>>)>,
    ) -> Outcome<(Shape, Vec<Vec<BigRational>>)> {
        let mut known: Option<(Shape, Remainders)> = None;
        loop {
            self.proceed()?;
            let field = self.field();
            let (shape, rows) = image(&field, self)?;
            let mut remainders = match known {
                Some((earlier, mut remainders)) if earlier == shape => {
                    remainders.include(&field, &rows);
                    remainders
                }
                _ => Remainders::new(&field, &rows),
            };
            if let Some(rows) = remainders.fractions() {
                return Ok((shape, rows.into_iter().map(Fractions::into_rationals).collect()));
            }
            known = Some((shape, remainders));
        }
    }
}

/// How often to repeat a test that errs with probability `odds / p`, to err below `2^-bits`.
pub(crate) fn rounds<F: Field>(field: &F, odds: usize, bits: f64) -> usize {
    (bits / (field.size_bits() - 1.0 - (odds as f64).log2()).max(1.0)).ceil() as usize
}
