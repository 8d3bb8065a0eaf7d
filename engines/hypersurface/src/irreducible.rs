//! The factors over the base field: found on a line, and carried into space.

use rand::Rng;
use slp_arith::{BaseField, Field, Grid, Poly, Polynomials, in_field};
use slp_core::rings::Integers;
use slp_core::{BigInt, BigRational, Ring};
use slp_factor::{modular_factors, rational_factors};
use slp_run::{Context, Error, Result};

use crate::check::fractions;
use crate::constants::Constants;
use crate::lifting::lifted_factor;
use crate::plane::{Line, Pencil, derivative, specialized};
use crate::terms::{Terms, degree, exact_quotient, image, monic, naturals, normalized};
use crate::{Factor, check, dense};

/// In few variables, a division that takes more products than this is slower than lifting.
const DIVISION_WORK: usize = 200_000;

/// A factor on the line, and its multiplicity.
type Piece<E> = (Vec<E>, usize);

/// For a normalized polynomial in several variables.
pub(crate) fn factors(
    base: &BaseField,
    f: &Terms<BigRational>,
    context: &mut Context,
) -> Result<Vec<Factor>> {
    context.retry(|context| {
        let Some(field) = base.prime_field() else { return rational(f, context) };
        in_field!(field, |field| {
            let lifted = |factor: Factor<_>| {
                let (coefficients, monomials): (Vec<_>, Vec<_>) = factor.terms.into_iter().unzip();
                let terms = naturals(field, &coefficients).into_iter().zip(monomials).collect();
                Factor::alone(base, terms, factor.multiplicity)
            };
            let f = image(field, f).expect("its coefficients are in the field");
            Ok(modular(field, &f, context)?.into_iter().map(lifted).collect())
        })
    })
}

/// By Hilbert's irreducibility theorem, the factors stay irreducible on most lines.
fn rational(f: &Terms<BigRational>, context: &mut Context) -> Result<Vec<Factor>> {
    let (base, range) =
        (BaseField::RATIONAL, (64 * degree(f) as i64) << context.failures().min(40));
    let line =
        Line::new(&Integers, f[0].1.len(), || context.rng.random_range(-range..=range).into());
    let integers = f.iter().map(|(c, monomial)| (c.numer().clone(), monomial.clone()));
    let on_line = line.restrict(integers.collect());
    if on_line.get(degree(f)).is_none_or(|top| *top == BigInt::ZERO) {
        return Err(Error::UNLUCKY);
    }
    let pieces = rational_factors(&on_line, context)?;
    if let [(_, 1)] = pieces[..] {
        return Ok(vec![Factor::alone(&base, f.clone(), 1)]);
    }
    let (supports, rows) = fractions(context, |field, context| {
        let reduced = |(q, power): &Piece<BigInt>| {
            let q = Polynomials(field).monic(&Vec::from_iter(q.iter().map(|c| field.integer(c))));
            (!q.is_empty()).then_some((q, *power))
        };
        let pieces =
            pieces.iter().map(reduced).collect::<Option<Vec<_>>>().ok_or(Error::UNLUCKY)?;
        let f = image(field, f).ok_or(Error::UNLUCKY)?;
        let pencil = Pencil::new(field, &f, line.map(|c| field.integer(c)));
        let split = |factor: Factor<u64>| factor.terms.into_iter().map(|(c, m)| (m, c)).unzip();
        let factors = in_space(&pencil, &f, &pieces, context)?;
        Ok(factors.into_iter().map(split).unzip::<Vec<_>, Vec<_>, Vec<_>, _>())
    })?;
    let factors = rows.into_iter().zip(supports).zip(&pieces).map(|((row, support), piece)| {
        Factor::alone(&base, normalized(&base, row.into_iter().zip(support).collect()), piece.1)
    });
    let factors = Vec::from_iter(factors);
    check::rational(f, &factors, context).map(|()| factors)
}

/// Over a finite field a factor splits on most lines. The locally constant functions tell which
/// parts belong together.
fn modular<F: Field>(
    field: &F,
    f: &Terms<F::Elem>,
    context: &mut Context,
) -> Result<Vec<Factor<F::Elem>>> {
    let (ring, mut pieces) = (Polynomials(field), Vec::new());
    let (pencil, plane) = Pencil::random(field, f, context)?;
    for (q, power) in ring.squarefree_parts(&ring.monic(plane.row(0))) {
        let constants = Constants::new(field, &derivative(field, &plane, power - 1), &q, context)?;
        let orbits = modular_factors(field, &constants.minimal, context)?;
        pieces.extend(orbits.iter().map(|orbit| (ring.gcd(&q, &constants.value(&orbit.0)), power)));
    }
    in_space(&pencil, f, &pieces, context)
}

/// The monic factors that restrict to these pieces, in their order.
fn in_space<F: Field>(
    pencil: &Pencil<F>,
    f: &Terms<F::Elem>,
    pieces: &[Piece<F::Elem>],
    context: &mut Context,
) -> Result<Vec<Factor<F::Elem>>> {
    let field = pencil.field;
    if let [(_, 1)] = pieces {
        return Ok(vec![Factor::alone(field, monic(field, f.clone()), 1)]);
    }
    let in_plane = |plane: &Grid<F::Elem>, pieces: &[Piece<F::Elem>]| {
        let lift = |(q, power): &Piece<F::Elem>| match power {
            1 => lifted_factor(field, plane, q),
            _ => lifted_factor(field, &derivative(field, plane, power - 1), q),
        };
        pieces.iter().map(lift).collect::<Result<Vec<_>>>()
    };
    if pencil.variables() > 2 {
        // One plane shows most bad lines, before many are lifted.
        let (plane, t) = (pencil.random_plane(context), field.sample(&mut context.rng));
        let (ring, lifted) = (Polynomials(field), in_plane(&plane, pieces)?);
        let power =
            |(g, piece): (_, &Piece<_>)| ring.pow(&specialized(field, g, &t), piece.1 as u64);
        let powers: Vec<Poly<F>> = lifted.iter().zip(pieces).map(power).collect();
        if ring.product_of(powers) != ring.monic(&specialized(field, &plane, &t)) {
            return Err(Error::UNLUCKY);
        }
    }
    let lifted = |pieces: &[Piece<F::Elem>], context: &mut Context| -> Result<Vec<_>> {
        let degree = pieces.iter().map(|piece| piece.0.len() - 1).max().unwrap_or(0);
        let found = dense::interpolated(pencil, degree, &|plane| in_plane(plane, pieces), context)?;
        let factor = |(terms, piece): (Terms<_>, &Piece<_>)| match terms.is_empty() {
            true => Err(Error::UNLUCKY),
            false => Ok(Factor::alone(field, monic(field, terms), piece.1)),
        };
        found.into_iter().zip(pieces).map(factor).collect()
    };
    let simple = (0..pieces.len()).filter(|&index| pieces[index].1 == 1);
    let mut others = pieces.to_vec();
    let largest = simple.max_by_key(|&index| pieces[index].0.len());
    let largest = largest.map(|index| (index, others.remove(index)));
    let mut factors = lifted(&others, context)?;
    if let Some((index, piece)) = largest {
        let terms = factors.iter().map(|g| g.terms.len() * g.multiplicity).sum::<usize>();
        let last = if pencil.variables() <= 3 && terms * f.len() > DIVISION_WORK {
            lifted(&[piece], context)?.remove(0)
        } else {
            let mut divisors = factors.iter().flat_map(|g| vec![&g.terms; g.multiplicity]);
            let rest = divisors.try_fold(f.clone(), |rest, g| exact_quotient(field, &rest, g));
            Factor::alone(field, monic(field, rest.ok_or(Error::UNLUCKY)?), 1)
        };
        factors.insert(index, last);
    }
    let keeps_degree = |(g, piece): (&Factor<_>, &Piece<_>)| degree(&g.terms) + 1 == piece.0.len();
    if !factors.iter().zip(pieces).all(keeps_degree) {
        return Err(Error::UNLUCKY);
    }
    check::modular(field, f, &factors, context).map(|()| factors)
}
