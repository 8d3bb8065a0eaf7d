//! Where a description gives exactly the solutions.
//!
//! It fails where points go to infinity or share a value of the form, where one of them breaks an
//! inequation, and where a component that lies above a hypersurface adds points of its own.

use slp_berkowitz::{Univariate, determinant};
use slp_core::sparse::Sparse;
use slp_core::{Builder, Matrix, Ring, Tape};
use slp_division::{Jet, Jets, Scalar, Scalars};
use slp_run::{Context, Error, Result};
use slp_system::{Problem, with_scalars};
use slp_transform::{check, clear_denominators};

use crate::description::{derivative, listed};
use crate::elimination::eliminate;
use crate::fibres::is_unramified;
use crate::sums::make_primitive;
use crate::trials::{WIDE_RANGE, integers};
use crate::{Description, Family, Projection};

/// The discriminant is a determinant of order `2 degree - 1`. This is the largest degree for which
/// [`slp_berkowitz::check_order`] allows that.
const MAX_SOLUTIONS: u64 = 42;
const IS_POLYNOMIAL: &str = "the tape does not divide";

/// If some solutions lie on components that the description misses: a polynomial in the free
/// variables that vanishes below them.
pub fn exception(
    family: &Family,
    projection: &Projection,
    description: &Description,
    context: &mut Context,
) -> Result<Option<Sparse>> {
    if family.free.is_empty() || family.is_square() && is_unramified(family, context)? {
        return Ok(None);
    }
    let ring = Builder::new(family.problem.tape.input_count());
    let inputs = ring.inputs();
    let (unknowns, free) = inputs.split_at(family.unknowns());
    let known = |row: &[_]| Vec::from_iter(row.iter().map(|c| ring.integer(c)));
    let t = ring.dot(known(&projection.form).iter().zip(unknowns));
    let (q, fractions) = description.record(&ring, free, t);
    let mut relations = vec![q];
    for ([above, below], y) in fractions.iter().zip(unknowns) {
        relations.push(ring.sub(&ring.mul(below, y), above));
    }
    let outputs = family.problem.tape.eval(&ring, &inputs).expect(IS_POLYNOMIAL);
    let outside = |context: &mut Context| {
        let weights = known(&integers(relations.len(), WIDE_RANGE, context));
        let mixture = ring.dot(weights.iter().zip(&relations));
        Problem { tape: ring.tape(&[&outputs[..], &[mixture]].concat()), ..family.problem.clone() }
    };
    let misses_nothing = family.trials.vote(context, |context| {
        Ok(Family::new(&outside(context), &[])?.generic_degrees(context)?.is_empty())
    })?;
    if misses_nothing {
        return Ok(None);
    }
    let mut least = family.trials.vote(context, |context| {
        let basis = eliminate(&outside(context), unknowns.len(), context)?;
        basis.into_iter().next().ok_or(Error::UNLUCKY)
    })?;
    make_primitive(std::slice::from_mut(&mut least));
    Ok(Some(least))
}

/// The discriminant of `q`, as the one output of a tape in the free variables.
pub fn discriminant(description: &Description, context: &Context) -> Result<Tape> {
    let what = "for the discriminant and the conditions as circuits, the number of solutions";
    check::limit(what, MAX_SOLUTIONS, description.degree as u64).map_err(Error::limit)?;
    let gates = 2 * description.tape.gates().len() + (2 * description.degree - 1).pow(4) / 2;
    context.reserve(gates as f64 * check::BYTES_PER_GATE)?;
    let ring = Builder::new(description.tape.input_count());
    let values = description.tape.eval(&ring, &ring.inputs()).expect(IS_POLYNOMIAL);
    let q = listed(ring.tape(description.split(&values).0));
    Ok(q.discriminant().map_err(Error::limit)?.tape().clone())
}

/// Polynomials in the free variables. The description is valid exactly where none vanishes.
pub fn conditions(
    family: &Family,
    description: &Description,
    exception: Option<&Sparse>,
    context: &Context,
) -> Result<Tape> {
    let discriminant = discriminant(description, context)?;
    let record = |scalars: &Scalars| {
        let free = scalars.inputs();
        let values = description.tape.eval(scalars, &free).ok()?;
        let (q, coordinates) = description.split(&values);
        let mut outputs = vec![q[description.degree].clone()];
        outputs.extend(coordinates.iter().map(|pair| pair.1.clone()));
        outputs.extend(discriminant.eval(scalars, &free).ok()?);
        if let Some(exception) = exception {
            outputs.push(exception.eval(scalars, &free)?);
        }
        outputs.extend(norms(scalars, family, q, &coordinates)?);
        let mut nodes = Vec::new();
        for output in outputs {
            let node = scalars.node(&output);
            if !matches!(output, Scalar::Known(_)) && !nodes.contains(&node) {
                nodes.push(node);
            }
        }
        Some(scalars.builder.tape(&nodes))
    };
    let tape = with_scalars(family.free.len(), family.characteristic(), context, record)?;
    tape.ok_or_else(|| Error::invalid("the characteristic divides a denominator"))
}

/// The product of each inequation's values at the points, times factors that the other conditions
/// keep from vanishing.
fn norms(
    scalars: &Scalars,
    family: &Family,
    q: &[Scalar],
    coordinates: &[(&[Scalar], &Scalar)],
) -> Option<Vec<Scalar>> {
    let degree = q.len() - 1;
    // In terms of S = T times the leading coefficient, q is monic.
    let in_s = |row: &[Scalar]| {
        let power = |k: usize| scalars.pow(&q[degree], (degree - 1 - k) as u64);
        Vec::from_iter((0..degree).map(|k| scalars.mul(&row[k], &power(k))))
    };
    let modulus = in_s(q);
    let ring = Jets { right: &modulus, ..Jets::new(scalars, 1) };
    let constant = |c: &Scalar| ring.spread(&[vec![c.clone()]], 1);
    let slope = vec![in_s(&derivative(scalars, q))];
    let mut point = Vec::from_iter(coordinates.iter().map(|(w, _)| vec![in_s(w)]));
    point.extend(coordinates.iter().map(|(_, b)| ring.mul(&slope, &constant(b))));
    point.extend(scalars.inputs().iter().map(constant));

    let builder = Builder::new(point.len());
    let (inputs, count) = (builder.inputs(), coordinates.len());
    let fractions = (0..count).map(|j| builder.div(&inputs[j], &inputs[count + j]));
    let fractions = [fractions.collect::<Option<_>>()?, inputs[2 * count..].to_vec()].concat();
    let values = family.problem.tape.eval(&builder, &fractions).ok()?;
    let cleared = clear_denominators(&builder.tape(&values[family.problem.equation_count..]));

    let s = ring.spread(&[vec![Scalar::Zero, scalars.one()]], 1);
    let norm = |value: Jet| {
        let multiples = std::iter::successors(Some(value), |row| Some(ring.mul(row, &s)));
        let entries = multiples.take(degree).flatten().flatten().collect();
        determinant(scalars, &Matrix::new(degree, degree, entries)?).ok()
    };
    cleared.numerators.eval(&ring, &point).ok()?.into_iter().map(norm).collect()
}
