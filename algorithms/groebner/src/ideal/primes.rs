//! A question over the rationals, answered modulo many random primes.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::WordField;
use slp_core::{BigInt, BigRational, Ring, Tape};

use super::question::{Question, Sums};
use crate::effort::Context;
use crate::{Error, Settings};

/// A fraction is believed when it is this many bits shorter than the modulus.
const MARGIN: u64 = 24;

/// The images that have one same list of terms.
struct Images {
    residues: Sums<BigInt>,
    modulus: BigInt,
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
            let Images { residues, fractions, .. } = classes.swap_remove(class);
            let sum = |(terms, values): (Vec<(_, _)>, Vec<_>)| {
                terms.into_iter().map(|term| term.0).zip(values).collect()
            };
            return Ok(residues.into_iter().zip(fractions).map(sum).collect());
        }
        settings.budget = settings.budget.saturating_sub(context.spent());
    }
}

impl Images {
    fn new(image: &Sums<u64>) -> Self {
        let blank =
            |sum: &Vec<(_, u64)>| sum.iter().cloned().map(|term| (term.0, BigInt::ZERO)).collect();
        let residues = image.iter().map(blank).collect();
        Self { residues, modulus: BigInt::one(), fractions: Vec::new(), next_try: 0 }
    }

    fn has_terms_of(&self, image: &Sums<u64>) -> bool {
        let mut sums = self.residues.iter().zip(image);
        self.residues.len() == image.len()
            && sums.all(|(a, b)| a.iter().map(|term| &term.0).eq(b.iter().map(|term| &term.0)))
    }

    /// Takes in an image, unless it confirms the whole answer.
    fn include(&mut self, context: &Context<WordField>, image: &Sums<u64>) -> Result<bool, Error> {
        let field = context.field;
        let Some(scale) = field.inverse(&field.integer(&self.modulus)) else { return Ok(false) };
        let agrees = |(fraction, term): (&BigRational, &(_, u64))| {
            field.integer(fraction.numer()) == field.mul(&term.1, &field.integer(fraction.denom()))
        };
        let sums = self.fractions.iter().zip(image);
        let confirmed =
            sums.take_while(|(values, sum)| values.iter().zip(*sum).all(agrees)).count();
        if confirmed == image.len() && !self.modulus.is_one() {
            return Ok(true);
        }
        self.fractions.truncate(confirmed);
        let (terms, length) =
            (image.iter().map(Vec::len).sum::<usize>(), self.modulus.bits() as usize / 64);
        context.reserve(terms * (200 + 24 * length))?;
        context.spend(terms * (60 + 8 * length))?;
        for ((_, value), (_, residue)) in
            self.residues.iter_mut().flatten().zip(image.iter().flatten())
        {
            *value += &self.modulus * field.mul(&field.sub(residue, &field.integer(value)), &scale);
        }
        self.modulus *= field.modulus();
        if self.modulus.bits() >= self.next_try {
            self.next_try = self.modulus.bits() + self.modulus.bits() / 8;
            for sum in &self.residues[confirmed..] {
                context.spend(50 * sum.len() * length.pow(2))?;
                let Some(values) = fractions(sum.iter().map(|term| &term.1), &self.modulus) else {
                    break;
                };
                self.fractions.push(values);
            }
        }
        Ok(false)
    }
}

/// Wang's reconstruction. The denominator found so far makes most residues small at once.
fn fractions<'a>(
    residues: impl Iterator<Item = &'a BigInt>,
    modulus: &BigInt,
) -> Option<Vec<BigRational>> {
    let half = modulus.bits().saturating_sub(MARGIN) / 2;
    let (mut denominator, mut found) = (BigInt::one(), Vec::new());
    for residue in residues {
        let (mut above, mut rest) = (modulus.clone(), residue * &denominator % modulus);
        let (mut previous, mut cofactor) = (BigInt::zero(), BigInt::one());
        while rest.bits() > half {
            let (quotient, remainder) = above.div_rem(&rest);
            previous -= quotient * &cofactor;
            (above, rest, previous, cofactor) = (rest, remainder, cofactor, previous);
        }
        denominator *= cofactor.abs();
        if denominator.bits() > half {
            return None;
        }
        found.push((rest * cofactor.signum(), denominator.clone()));
    }
    Some(found.into_iter().map(|(above, below)| BigRational::new(above, below)).collect())
}
