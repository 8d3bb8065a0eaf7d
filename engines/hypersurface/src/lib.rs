//! The factors of a polynomial in several variables: over its own field, over the algebraic
//! closure, and those that define the connected components of its zero set.
//!
//! The method is that of Scheiblechner, *On a generalization of Stickelberger's theorem*, §4. The
//! locally constant functions on the zero set form an algebra, and each idempotent of it belongs
//! to one factor. Here they are known by their values on a random line, and found modulo a prime.

mod absolute;
mod chart;
mod check;
mod connected;
mod constants;
mod dense;
mod factor;
mod irreducible;
mod lifting;
mod limits;
mod plane;
mod powers;
mod sparse;

use num_traits::One;
use slp_arith::BaseField;
use slp_core::sparse::Sparse;
use slp_core::{BigRational, Ring};
use slp_run::{Context, Engine, Error, Result};

use absolute::Components;
use chart::Chart;
pub use factor::Factor;
use factor::{compare, normalized};
pub use limits::check_limits;

/// The polynomial is held as given, in its chart, as a factor, modulo a prime and in a pencil.
const COPIES: f64 = 5.0;

/// How far to split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Into factors that are irreducible over the base field.
    Irreducible,
    /// Into factors that are irreducible over the algebraic closure.
    Absolute,
    /// Into one squarefree factor for each connected component over the algebraic closure.
    Connected,
}

/// A constant times all conjugates of all factors, to their multiplicities.
#[derive(Clone, Debug, PartialEq)]
pub struct Factorization {
    /// The constant. For [`Goal::Connected`] it is 1, and the product is the squarefree part.
    pub unit: BigRational,
    /// By rising degree of the product of the conjugates.
    pub factors: Vec<Factor>,
}

/// Factors a nonzero polynomial, on the current rayon pool. The answer does not depend on the seed.
///
/// Over the rationals, minimal polynomials and factors without conjugates are primitive, with a
/// positive leading coefficient. Modulo a prime they are monic.
pub fn factor(
    field: &BaseField,
    f: &Sparse,
    goal: Goal,
    context: &mut Context,
) -> Result<Factorization> {
    if f.is_zero() {
        return Err(Error::invalid("the polynomial is zero, which has no factorization"));
    }
    let digits: u64 = f.coefficients().map(|c| c.numer().bits() / 8).sum();
    let bytes = COPIES * (f.terms.len() as f64 * plane::term_bytes(f.variables()) + digits as f64);
    context.reserve(bytes)?;
    context.engines.note(Engine::Factoring);
    context.holding(bytes, |context| factorization(field, f, goal, context))
}

fn factorization(
    field: &BaseField,
    f: &Sparse,
    goal: Goal,
    context: &mut Context,
) -> Result<Factorization> {
    let mut factors = irreducible_factors(field, f, context)?;
    if goal == Goal::Connected {
        factors = connected_factors(field, factors, context)?;
        return Ok(Factorization { unit: BigRational::one(), factors });
    }
    if goal == Goal::Absolute {
        let split = |factor| conjugates(field, factor, Components::Irreducible, context);
        factors = factors.into_iter().map(split).collect::<Result<_>>()?;
    }
    let mut leading = field.one();
    for Factor { polynomial, multiplicity, .. } in &factors {
        leading = field.mul(&leading, &field.pow(&polynomial.terms[0].0, *multiplicity as u64));
    }
    Ok(Factorization { unit: field.div(&f.terms[0].0, &leading).expect("it is not zero"), factors })
}

fn irreducible_factors(
    field: &BaseField,
    f: &Sparse,
    context: &mut Context,
) -> Result<Vec<Factor>> {
    let mut f = normalized(field, f);
    let mut factors = Vec::new();
    for variable in 0..f.variables() {
        let least = f.monomials().map(|exponents| exponents[variable]).min().unwrap_or(0);
        if least > 0 {
            f.terms.iter_mut().for_each(|term| term.1[variable] -= least);
            let monomial = (0..f.variables()).map(|index| u32::from(index == variable)).collect();
            let polynomial = Sparse { terms: vec![(field.one(), monomial)] };
            factors.push(Factor::alone(field, polynomial, least as usize));
        }
    }
    let (chart, f) = Chart::of(&f);
    let found = match chart.variables() {
        0 => Vec::new(),
        1 => {
            let found = slp_factor::factors(field, &f.row(field), context)?;
            let factor = |(row, power)| Factor::alone(field, Sparse::from_row(field, row), power);
            found.into_iter().map(factor).collect()
        }
        _ if f.degree() == 1 => vec![Factor::alone(field, f, 1)],
        variables => {
            limits::check(field, f.degree(), variables)?;
            irreducible::factors(field, &f, context)?
        }
    };
    factors.extend(found.into_iter().map(|factor| chart.restored(factor)));
    factors.sort_by(compare);
    Ok(factors)
}

/// Splits a squarefree factor whose components of this kind are all conjugate.
fn conjugates(
    field: &BaseField,
    factor: Factor,
    components: Components,
    context: &mut Context,
) -> Result<Factor> {
    if factor.polynomial.degree() == 1 {
        return Ok(factor);
    }
    let (chart, f) = Chart::of(&factor.polynomial);
    let multiplicity = factor.multiplicity;
    let found = if chart.variables() == 1 {
        let terms = vec![(field.one(), vec![1, 0]), (field.small(-1), vec![0, 1])];
        Some(Factor { minimal: f.row(field), polynomial: Sparse { terms }, multiplicity })
    } else {
        limits::check(field, f.degree(), f.variables())?;
        absolute::conjugates(field, &f, components, context)?
    };
    Ok(found.map_or(factor, |found| Factor { multiplicity, ..chart.restored(found) }))
}

fn connected_factors(
    field: &BaseField,
    factors: Vec<Factor>,
    context: &mut Context,
) -> Result<Vec<Factor>> {
    let factors = Vec::from_iter(factors.into_iter().map(|factor| factor.polynomial));
    let joined = |members: &[usize]| {
        let members = members.iter().map(|&index| factors[index].clone());
        members.reduce(|a, b| a.product(field, &b)).map(|f| Factor::alone(field, f, 1))
    };
    let Some(whole) = joined(&Vec::from_iter(0..factors.len())) else { return Ok(Vec::new()) };
    let (chart, f) = Chart::of(&whole.polynomial);
    let orbits = if chart.is_cone() || f.degree() == 1 {
        return Ok(vec![whole]);
    } else if chart.variables() == 1 {
        (0..factors.len()).map(|index| vec![index]).collect()
    } else {
        limits::check(field, f.degree(), f.variables())?;
        let parts = Vec::from_iter(factors.iter().map(|factor| chart.projected(factor)));
        match connected::orbits(field, &f, &parts, context)? {
            Some(orbits) => orbits,
            None => return Ok(vec![whole]),
        }
    };
    let mut orbits = Vec::from_iter(orbits.iter().filter_map(|members| joined(members)));
    orbits.sort_by(compare);
    let split = |orbit: Factor| match Chart::of(&orbit.polynomial).0.is_cone() {
        true => Ok(orbit),
        false => conjugates(field, orbit, Components::Connected, context),
    };
    orbits.into_iter().map(split).collect()
}
