//! A question over the rationals, answered modulo many random primes.

use num_traits::One;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{Fractions, Remainders, WordField};
use slp_core::{BigRational, Ring, Tape};

use super::question::{Question, Sums};
use crate::effort::Context;
use crate::{Error, Settings};

/// The images that have one same list of terms.
struct Images {
    /// The first of them, for its terms.
    first: Sums<u64>,
    remainders: Remainders,
    /// The fractions of the first sums.
    fractions: Vec<Vec<BigRational>>,
    /// The length of the modulus at which to look for more.
    next_try: u64,
}

/// Ends when a fresh prime confirms every term and every fraction.
pub(super) fn answer(
    question: Question,
    generators: &Tape,
    mut settings: Settings,
) -> Result<Sums<BigRational>, Error> {
    let mut rng = ChaCha8Rng::seed_from_u64(settings.seed);
    let mut classes: Vec<Images> = Vec::new();
    loop {
        let field =
            std::iter::repeat_with(|| WordField::new(rng.random_range(1 << 48..1 << 49) | 1));
        let field = field.flatten().next().expect("an endless search");
        settings.seed = rng.random();
        let mut context = Context::new(&field, settings);
        let image = match question.ask(&mut context, generators) {
            // The tapes are valid, so the prime divides a denominator.
            Err(Error::Invalid(_)) => continue,
            image => image?,
        };
        let class =
            classes.iter().position(|class| class.has_terms_of(&image)).unwrap_or_else(|| {
                classes.push(Images::new(&image));
                classes.len() - 1
            });
        if classes[class].include(&context, &image)? {
            let Images { first, fractions, .. } = classes.swap_remove(class);
            let sum = |(terms, values): (Vec<(_, _)>, Vec<_>)| {
                terms.into_iter().map(|term| term.0).zip(values).collect()
            };
            return Ok(first.into_iter().zip(fractions).map(sum).collect());
        }
        settings.budget = settings.budget.saturating_sub(context.spent());
    }
}

impl Images {
    fn new(image: &Sums<u64>) -> Self {
        let remainders = Remainders::empty(&coefficients(image));
        Self { first: image.clone(), remainders, fractions: Vec::new(), next_try: 0 }
    }

    fn has_terms_of(&self, image: &Sums<u64>) -> bool {
        let mut sums = self.first.iter().zip(image);
        self.first.len() == image.len()
            && sums.all(|(a, b)| a.iter().map(|term| &term.0).eq(b.iter().map(|term| &term.0)))
    }

    /// Takes in an image, unless it confirms the whole answer.
    fn include(&mut self, context: &Context<WordField>, image: &Sums<u64>) -> Result<bool, Error> {
        let field = context.field;
        if field.integer(self.remainders.modulus()) == 0 {
            return Ok(false);
        }
        let agrees = |(fraction, term): (&BigRational, &(_, u64))| {
            field.integer(fraction.numer()) == field.mul(&term.1, &field.integer(fraction.denom()))
        };
        let sums = self.fractions.iter().zip(image);
        let confirmed =
            sums.take_while(|(values, sum)| values.iter().zip(*sum).all(agrees)).count();
        if confirmed == image.len() && !self.remainders.modulus().is_one() {
            return Ok(true);
        }
        self.fractions.truncate(confirmed);
        let (terms, length) =
            (image.iter().map(Vec::len).sum::<usize>(), self.remainders.bits() as usize / 64);
        context.reserve(terms * (200 + 24 * length))?;
        context.spend(terms * (60 + 8 * length))?;
        self.remainders.include(field, &coefficients(image));
        let modulus = self.remainders.modulus();
        if modulus.bits() >= self.next_try {
            self.next_try = modulus.bits() + modulus.bits() / 8;
            for row in &self.remainders.rows()[confirmed..] {
                context.spend(50 * row.len() * length.pow(2))?;
                let Some(found) = Fractions::reconstruct(row.iter().cloned(), modulus) else {
                    break;
                };
                self.fractions.push(found.into_rationals());
            }
        }
        Ok(false)
    }
}

fn coefficients(image: &Sums<u64>) -> Vec<Vec<u64>> {
    image.iter().map(|sum| sum.iter().map(|term| term.1).collect()).collect()
}
