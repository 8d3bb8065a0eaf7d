//! The loop over primes: an answer over the rationals, from its images modulo random primes.
//!
//! An image has a discrete *shape*, such as its monomials, and rows of numbers. A few primes give
//! a wrong shape, so images are combined only with those of their own shape. The right one is by
//! far the most common, and is the first to be recognised and to pass its test.

use slp_run::{Context, Error, Result};

use super::fraction::Fractions;
use super::residues::{Residues, Status};
use crate::field::WordField;

/// The shape and the rows of an answer modulo a prime, or `None` if the prime is of no use.
pub type Image<S> = Option<(S, Vec<Vec<u64>>)>;

/// Gives the image in a field. Its second argument is the length of the longest modulus so far, to
/// report or to limit.
pub type Images<'a, S> = dyn FnMut(&WordField, u64, &mut Context) -> Result<Image<S>> + 'a;

/// Picks the next prime.
type Draw = fn(&mut Context) -> WordField;

const FOR_TRANSFORMS: Draw = |context| WordField::random(&mut context.rng);

/// The first fractions that a further prime confirms, row by row over a common denominator.
pub fn confirmed_by_primes<S: PartialEq>(
    context: &mut Context,
    images: &mut Images<S>,
) -> Result<(S, Vec<Fractions>)> {
    confirmed_among(FOR_TRANSFORMS, context, images)
}

/// The same with other primes than those that suit transforms, of which there are fewer.
pub fn confirmed_among<S: PartialEq>(
    draw: Draw,
    context: &mut Context,
    images: &mut Images<S>,
) -> Result<(S, Vec<Fractions>)> {
    let mut classes = Vec::new();
    loop {
        if let (index, Status::Confirmed) = take_prime(&mut classes, draw, images, context)? {
            let (shape, class) = classes.swap_remove(index);
            return Ok((shape, class.into_fractions()));
        }
    }
}

/// What `check` makes of the first fractions that it accepts. This spares the last image.
pub fn checked_by_primes<S: PartialEq, T>(
    context: &mut Context,
    images: &mut Images<S>,
    mut check: impl FnMut(&S, Vec<Fractions>, &mut Context) -> Result<Option<T>>,
) -> Result<T> {
    let mut classes = Vec::new();
    loop {
        let (index, status) = take_prime(&mut classes, FOR_TRANSFORMS, images, context)?;
        let (shape, class) = &classes[index];
        match status {
            Status::Open => {}
            Status::Recognised => {
                if let Some(answer) = check(shape, class.fractions().to_vec(), context)? {
                    return Ok(answer);
                }
            }
            // The check has refused these very fractions, so all the images share one fault.
            Status::Confirmed => return Err(Error::UNLUCKY),
        }
    }
}

/// Adds one more image to the class of those with its shape, whose index is returned.
fn take_prime<S: PartialEq>(
    classes: &mut Vec<(S, Residues)>,
    draw: Draw,
    images: &mut Images<S>,
    context: &mut Context,
) -> Result<(usize, Status)> {
    let bits = classes.iter().map(|(_, class)| class.bits()).max().unwrap_or(0);
    let held = classes.iter().map(|(_, class)| class.bytes()).sum();
    let (field, shape, rows) =
        context.holding(held, |context| useful(draw, images, bits, context))?;
    let index = classes.iter().position(|class| class.0 == shape).unwrap_or(classes.len());
    if index == classes.len() {
        classes.push((shape, Residues::default()));
    }
    let class = &mut classes[index].1;
    let status = class.include(&field, rows);
    context.reserve(class.bytes())?;
    Ok((index, status))
}

/// The next prime that has an image. An unlucky image is not retried here, since the fault may lie
/// in a choice of the caller's.
fn useful<S>(
    draw: Draw,
    images: &mut Images<S>,
    bits: u64,
    context: &mut Context,
) -> Result<(WordField, S, Vec<Vec<u64>>)> {
    for _ in 0..slp_run::ATTEMPTS {
        let field = draw(context);
        if let Some((shape, rows)) = images(&field, bits, context)? {
            return Ok((field, shape, rows));
        }
    }
    Err(Error::Unlucky { attempts: slp_run::ATTEMPTS })
}

#[cfg(test)]
mod tests {
    use slp_core::{BigInt, BigRational, Ring};

    use super::*;

    #[test]
    fn useless_primes_and_wrong_shapes_do_not_spoil_the_fractions() {
        let long = BigRational::new(BigInt::from(-7).pow(101), BigInt::from(3).pow(90));
        let rows = [vec![BigRational::new(1.into(), 2.into())], vec![long.clone(), long.recip()]];
        let mut calls = 0;
        let images: &mut Images<bool> = &mut |field, _, _| {
            calls += 1;
            let image = |row: &Vec<_>| row.iter().map(|c| field.rational(c).unwrap()).collect();
            Ok(match calls {
                1 => Some((false, vec![vec![5]])),
                3 => None,
                _ => Some((true, rows.iter().map(image).collect())),
            })
        };
        let exact = |rows: Vec<_>| Vec::from_iter(rows.into_iter().map(Fractions::into_rationals));
        let context = &mut Context::unobserved(1);
        let (shape, found) = confirmed_by_primes(context, images).unwrap();
        assert!(shape && exact(found) == rows);
        let accepted = checked_by_primes(context, images, |_, found, _| Ok(Some(exact(found))));
        assert_eq!(accepted.unwrap(), rows);
        let refused = checked_by_primes(context, images, |_, _, _| Ok(None::<()>));
        assert_eq!(refused, Err(Error::UNLUCKY));
    }
}
