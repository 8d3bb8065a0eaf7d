//! The factors over the base field: found on a line, and carried into space.

use rand::Rng;
use slp_arith::{BaseField, Field, Grid, Polynomials, in_field};
use slp_core::rings::Integers;
use slp_core::sparse::Sparse;
use slp_core::{BigInt, Ring};
use slp_factor::{modular_factors, rational_factors};
use slp_run::{Context, Error, Result};

use crate::check::{self, fractions};
use crate::constants::Constants;
use crate::dense;
use crate::factor::{Factor, fraction, normalized};
use crate::lifting::{lifted_factor, lifted_factor_bytes};
use crate::plane::{Line, OnPlane, Pencil, derivative, specialized};

/// In few variables, a division that takes more products than this is slower than lifting. The
/// figure is a judgement, and affects only the time.
const DIVISION_WORK: usize = 200_000;

/// A factor on the line, and its multiplicity.
type Piece<E> = (Vec<E>, usize);

/// For a normalized polynomial in several variables.
pub(crate) fn factors(base: &BaseField, f: &Sparse, context: &mut Context) -> Result<Vec<Factor>> {
    context.retry(|context| {
        let Some(field) = base.prime_field() else { return rational(f, context) };
        in_field!(field, |field| {
            let lifted = |factor: Factor<_>| {
                Factor::alone(
                    base,
                    factor.polynomial.map(|c| fraction(field, c)),
                    factor.multiplicity,
                )
            };
            let f = f.image(field).expect("its coefficients are in the field");
            Ok(modular(field, &f, context)?.into_iter().map(lifted).collect())
        })
    })
}

/// By Hilbert's irreducibility theorem, the factors stay irreducible on most lines.
fn rational(f: &Sparse, context: &mut Context) -> Result<Vec<Factor>> {
    let base = BaseField::RATIONAL;
    // A line is bad less often the longer its integers are, so each failure doubles their range.
    let range = (64 * f.degree() as i64) << context.failures().min(40);
    let line =
        Line::new(&Integers, f.variables(), || context.rng.random_range(-range..=range).into());
    let on_line = line.restrict(f.map(|c| c.numer().clone()));
    if on_line.get(f.degree()).is_none_or(|top| *top == BigInt::ZERO) {
        return Err(Error::UNLUCKY);
    }
    let pieces = rational_factors(&on_line, context)?;
    if let [(_, 1)] = pieces[..] {
        return Ok(vec![Factor::alone(&base, f.clone(), 1)]);
    }
    let (supports, rows) = fractions(context, |field, context| {
        let reduced = |(q, power): &Piece<BigInt>| {
            let q = Polynomials(field).monic(&field.residues(q));
            (!q.is_empty()).then_some((q, *power))
        };
        let pieces =
            pieces.iter().map(reduced).collect::<Option<Vec<_>>>().ok_or(Error::UNLUCKY)?;
        let f = f.image(field).ok_or(Error::UNLUCKY)?;
        let pencil = Pencil::new(field, &f, line.map(|c| field.integer(c)));
        let split =
            |factor: Factor<u64>| factor.polynomial.terms.into_iter().map(|(c, m)| (m, c)).unzip();
        let factors = in_space(&pencil, &f, &pieces, context)?;
        Ok(factors.into_iter().map(split).unzip::<Vec<_>, Vec<_>, Vec<_>, _>())
    })?;
    let factors = rows.into_iter().zip(supports).zip(&pieces).map(|((row, support), piece)| {
        let factor = Sparse { terms: row.into_iter().zip(support).collect() };
        Factor::alone(&base, normalized(&base, &factor), piece.1)
    });
    let factors = Vec::from_iter(factors);
    check::rational(f, &factors, context).map(|()| factors)
}

/// Over a finite field a factor splits on most lines. The locally constant functions tell which
/// parts belong together.
fn modular<F: Field>(
    field: &F,
    f: &Sparse<F::Elem>,
    context: &mut Context,
) -> Result<Vec<Factor<F::Elem>>> {
    let ring = Polynomials(field);
    let mut pieces = Vec::new();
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
    f: &Sparse<F::Elem>,
    pieces: &[Piece<F::Elem>],
    context: &mut Context,
) -> Result<Vec<Factor<F::Elem>>> {
    let field = pencil.field;
    if let [(_, 1)] = pieces {
        return Ok(vec![monic(field, f, 1)?]);
    }
    if pencil.variables() > 2 {
        check_on_plane(pencil, pieces, context)?;
    }
    // The largest simple factor is what the others leave.
    let simple = (0..pieces.len()).filter(|&index| pieces[index].1 == 1);
    let largest = simple.max_by_key(|&index| pieces[index].0.len());
    let mut others = pieces.to_vec();
    let largest = largest.map(|index| (index, others.remove(index)));
    let mut factors = interpolated(pencil, &others, context)?;
    if let Some((index, piece)) = largest {
        let terms: usize = factors.iter().map(|g| g.polynomial.terms.len() * g.multiplicity).sum();
        let last = if pencil.variables() <= 3 && terms * f.terms.len() > DIVISION_WORK {
            interpolated(pencil, &[piece], context)?.remove(0)
        } else {
            let mut rest = f.clone();
            for divisor in factors.iter().flat_map(|g| vec![&g.polynomial; g.multiplicity]) {
                rest = rest.exact_quotient(field, divisor).ok_or(Error::UNLUCKY)?;
            }
            monic(field, &rest, 1)?
        };
        factors.insert(index, last);
    }
    if factors.iter().zip(pieces).any(|(g, piece)| g.polynomial.degree() + 1 != piece.0.len()) {
        return Err(Error::UNLUCKY);
    }
    check::modular(field, f, &factors, context).map(|()| factors)
}

fn monic<F: Field>(field: &F, g: &Sparse<F::Elem>, power: usize) -> Result<Factor<F::Elem>> {
    Ok(Factor::alone(field, g.monic(field).ok_or(Error::UNLUCKY)?, power))
}

/// The factor of each piece on a plane.
fn in_plane<F: Field>(
    field: &F,
    plane: &Grid<F::Elem>,
    pieces: &[Piece<F::Elem>],
) -> Result<Vec<Grid<F::Elem>>> {
    let lift = |(q, power): &Piece<F::Elem>| match power {
        1 => lifted_factor(field, plane, q),
        _ => lifted_factor(field, &derivative(field, plane, power - 1), q),
    };
    pieces.iter().map(lift).collect()
}

fn in_plane_bytes<F: Field>(field: &F, pieces: &[Piece<F::Elem>]) -> f64 {
    let longest = pieces.iter().max_by_key(|piece| piece.0.len());
    longest.map_or(0.0, |piece| lifted_factor_bytes(field, &piece.0))
}

/// One plane shows most bad lines, before many are lifted.
fn check_on_plane<F: Field>(
    pencil: &Pencil<F>,
    pieces: &[Piece<F::Elem>],
    context: &mut Context,
) -> Result<()> {
    let field = pencil.field;
    let ring = Polynomials(field);
    context.reserve(pencil.plane_bytes() + in_plane_bytes(field, pieces))?;
    let plane = pencil.random_plane(context);
    let t = field.sample(&mut context.rng);
    let mut powers = Vec::new();
    for (g, piece) in in_plane(field, &plane, pieces)?.iter().zip(pieces) {
        powers.push(ring.pow(&specialized(field, g, &t), piece.1 as u64));
    }
    let is_product = ring.product_of(powers) == ring.monic(&specialized(field, &plane, &t));
    if is_product { Ok(()) } else { Err(Error::UNLUCKY) }
}

/// The factor of each piece in space.
fn interpolated<F: Field>(
    pencil: &Pencil<F>,
    pieces: &[Piece<F::Elem>],
    context: &mut Context,
) -> Result<Vec<Factor<F::Elem>>> {
    let field = pencil.field;
    let degree = pieces.iter().map(|piece| piece.0.len() - 1).max().unwrap_or(0);
    let lift = &|plane: &Grid<F::Elem>| in_plane(field, plane, pieces);
    let on_plane = OnPlane { lift, bytes: in_plane_bytes(field, pieces) };
    let found = dense::interpolated(pencil, degree, pieces.len(), &on_plane, context)?;
    found.iter().zip(pieces).map(|(g, piece)| monic(field, g, piece.1)).collect()
}
