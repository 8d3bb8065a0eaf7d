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
mod irreducible;
mod lifting;
mod plane;
mod sparse;
mod terms;

use num_traits::One;
use slp_arith::BaseField;
use slp_core::{BigRational, Ring};
use slp_run::{Context, Error, Result};

use absolute::Components;
use chart::Chart;
use terms::product;
pub use terms::{Terms, exact_quotient};

/// The most variables that may occur in a polynomial.
pub const MAX_VARIABLES: usize = 1000;
/// The largest degree in several variables.
pub const MAX_DEGREE: usize = 1000;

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

/// A factor, or a set of conjugate factors.
#[derive(Clone, Debug, PartialEq)]
pub struct Factor<E = BigRational> {
    /// An irreducible polynomial in `T`, constant term first, with one zero for each conjugate.
    pub minimal: Vec<E>,
    /// If there are several conjugates, each monomial ends in an exponent of `T`, and the leading
    /// coefficient is 1.
    pub terms: Terms<E>,
    /// How often each conjugate divides.
    pub multiplicity: usize,
}

impl<E: Clone> Factor<E> {
    /// A factor with coefficients in the base field.
    fn alone(ring: &impl Ring<Elem = E>, terms: Terms<E>, multiplicity: usize) -> Self {
        Self { minimal: vec![ring.zero(), ring.one()], terms, multiplicity }
    }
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
    f: &Terms<BigRational>,
    goal: Goal,
    context: &mut Context,
) -> Result<Factorization> {
    if f.is_empty() {
        return Err(Error::Invalid("the polynomial is zero, which has no factorization".into()));
    }
    let mut factors = irreducible_factors(field, f, context)?;
    if goal == Goal::Connected {
        factors = connected_factors(field, factors, context)?;
        return Ok(Factorization { unit: BigRational::one(), factors });
    }
    if goal == Goal::Absolute {
        let split = |factor| conjugates(field, factor, Components::Irreducible, context);
        factors = factors.into_iter().map(split).collect::<Result<_, _>>()?;
    }
    let leading = |factor: &Factor| field.pow(&factor.terms[0].0, factor.multiplicity as u64);
    let leading = factors.iter().fold(field.one(), |all, factor| field.mul(&all, &leading(factor)));
    Ok(Factorization { unit: field.div(&f[0].0, &leading).expect("it is not zero"), factors })
}

fn irreducible_factors(
    field: &BaseField,
    f: &Terms<BigRational>,
    context: &mut Context,
) -> Result<Vec<Factor>> {
    let (mut f, mut factors, count) = (f.clone(), Vec::new(), f[0].1.len());
    for variable in 0..count {
        let least = f.iter().map(|term| term.1[variable]).min().unwrap_or(0);
        if least > 0 {
            f.iter_mut().for_each(|term| term.1[variable] -= least);
            let monomial = (0..count).map(|index| u32::from(index == variable)).collect();
            factors.push(Factor::alone(field, vec![(field.one(), monomial)], least as usize));
        }
    }
    let (chart, f) = Chart::of(&terms::normalized(field, f));
    let found = match chart.variables() {
        0 => Vec::new(),
        1 => {
            let found = slp_factor::factors(field, &terms::coefficients(field, &f), context);
            let factor =
                |(g, power)| Factor::alone(field, terms::from_coefficients(field, g), power);
            found?.into_iter().map(factor).collect()
        }
        _ if terms::degree(&f) == 1 => vec![Factor::alone(field, f, 1)],
        _ => irreducible::factors(field, within_limits(field, &f)?, context)?,
    };
    factors.extend(found.into_iter().map(|factor| chart.restored(factor)));
    factors.sort_by(|a, b| terms::compare(&a.terms, &b.terms));
    Ok(factors)
}

/// Splits a squarefree factor whose components of this kind are all conjugate.
fn conjugates(
    field: &BaseField,
    factor: Factor,
    components: Components,
    context: &mut Context,
) -> Result<Factor> {
    if terms::degree(&factor.terms) == 1 {
        return Ok(factor);
    }
    let ((chart, f), multiplicity) = (Chart::of(&factor.terms), factor.multiplicity);
    let found = if chart.variables() == 1 {
        let terms = vec![(field.one(), vec![1, 0]), (field.small(-1), vec![0, 1])];
        Some(Factor { minimal: terms::coefficients(field, &f), terms, multiplicity })
    } else {
        absolute::conjugates(field, within_limits(field, &f)?, components, context)?
    };
    Ok(found.map_or(factor, |found| Factor { multiplicity, ..chart.restored(found) }))
}

fn connected_factors(
    field: &BaseField,
    factors: Vec<Factor>,
    context: &mut Context,
) -> Result<Vec<Factor>> {
    let factors = Vec::from_iter(factors.into_iter().map(|factor| factor.terms));
    let joined = |members: &[usize]| {
        let members = members.iter().map(|&index| factors[index].clone());
        members.reduce(|a, b| product(field, &a, &b)).map(|f| Factor::alone(field, f, 1))
    };
    let Some(whole) = joined(&Vec::from_iter(0..factors.len())) else { return Ok(Vec::new()) };
    let (chart, f) = Chart::of(&whole.terms);
    let orbits = if chart.is_cone() || terms::degree(&f) == 1 {
        return Ok(vec![whole]);
    } else if chart.variables() == 1 {
        (0..factors.len()).map(|index| vec![index]).collect()
    } else {
        let parts = Vec::from_iter(factors.iter().map(|factor| chart.projected(factor)));
        match connected::orbits(field, within_limits(field, &f)?, &parts, context)? {
            Some(orbits) => orbits,
            None => return Ok(vec![whole]),
        }
    };
    let mut orbits = Vec::from_iter(orbits.iter().filter_map(|members| joined(members)));
    orbits.sort_by(|a, b| terms::compare(&a.terms, &b.terms));
    let split = |orbit: Factor| match Chart::of(&orbit.terms).0.is_cone() {
        true => Ok(orbit),
        false => conjugates(field, orbit, Components::Connected, context),
    };
    orbits.into_iter().map(split).collect()
}

fn within_limits<'a>(
    field: &BaseField,
    f: &'a Terms<BigRational>,
) -> Result<&'a Terms<BigRational>> {
    let (degree, variables) = (terms::degree(f), f[0].1.len());
    let least_prime = (2 * degree * degree).max(100);
    Err(Error::limit(if variables > MAX_VARIABLES {
        format!("the polynomial has {variables} variables, and the limit is {MAX_VARIABLES}")
    } else if degree > MAX_DEGREE {
        format!("the degree is {degree}, and the limit in several variables is {MAX_DEGREE}")
    } else if field.prime().is_some_and(|p| *p <= least_prime.into()) {
        format!(
            "the characteristic is too small for factoring in several variables: at degree \
             {degree} it must exceed {least_prime}"
        )
    } else {
        return Ok(f);
    }))
}
