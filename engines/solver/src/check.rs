//! The final check, which runs the input circuit gate by gate on the finished answer.

use num_bigint::BigUint;
use rand::Rng;
use slp_arith::{Algebra, BaseField, Field, Polynomials, WordField, in_field};
use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};
use slp_run::{Context, Result};
use slp_system::{Block, Problem, Resolution};

/// A uniformly random prime of 62 bits, to check an answer over the rationals by.
pub(crate) fn fresh_field(rng: &mut impl Rng) -> WordField {
    WordField::random_of_length(62, rng)
}

/// Whether the block's points are solutions in this field, with the form as their parameter.
pub fn is_confirmed<F: Field>(
    field: &F,
    problem: &Problem,
    form: Option<&[BigInt]>,
    block: &Block,
) -> bool {
    let Some(fibre) = block.reduced(field) else { return false };
    let algebra = Algebra::new(field, &fibre.q);
    let point = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
    let (ring, t) = (Polynomials(field), vec![field.zero(), field.one()]);
    // Polynomials in `T` itself that are hardly longer than `q` need only one reduction.
    let is_short = matches!(&fibre.coordinates[..], [x] if ring.trimmed(x.clone()) == t)
        && problem.tape.degree_bounds().iter().all(|&degree| degree <= 2 * fibre.q.len() as u64);
    let values = if is_short {
        let rows = problem.tape.eval(&ring, std::slice::from_ref(&t)).ok();
        rows.map(|rows| rows.iter().map(|row| algebra.polynomial(row)).collect())
    } else {
        with_scalars_last(field, &problem.tape).and_then(|tape| tape.eval(&algebra, &point).ok())
    };
    let Some(values) = values else { return false };
    let (equations, inequations) = values.split_at(problem.equation_count);
    let is_parameter = |form: &[BigInt]| {
        let form = Vec::from_iter(form.iter().map(|c| field.integer(c)));
        algebra.combination(form.iter().zip(&point)).row() == algebra.polynomial(&t).row()
    };
    form.is_none_or(is_parameter)
        && equations.iter().all(|value| algebra.is_zero(value))
        && inequations.iter().all(|value| algebra.inverse(value).is_some())
}

/// Whether blocks of the right lengths hold distinct points, with the form as their parameter. This
/// is what can be checked of an answer without its system.
pub fn is_sound(
    resolution: &Resolution,
    characteristic: &BigUint,
    context: &mut Context,
) -> Result<bool> {
    Ok(match BaseField::new(characteristic)?.prime_field() {
        Some(field) => in_field!(field, |field| is_sound_in(field, resolution)),
        // A second prime guards against a false alarm.
        None => (0..2).any(|_| is_sound_in(&fresh_field(&mut context.rng), resolution)),
    })
}

fn is_sound_in<F: Field>(field: &F, Resolution { form, blocks, .. }: &Resolution) -> bool {
    let tape = Builder::new(blocks.first().map_or(0, |block| block.numerators.len())).tape(&[]);
    let problem = Problem { tape, equation_count: 0, characteristic: BigUint::ZERO };
    let ring = Polynomials(field);
    let all = || ring.product_of(blocks.iter().map(|block| field.residues(&block.q)).collect());
    blocks.iter().all(|block| is_confirmed(field, &problem, form.as_deref(), block))
        && (form.is_none() || ring.is_squarefree(&all()))
}

/// The same polynomials over the field, with each term's coefficient applied after its monomial.
/// Equal monomials are then computed once.
fn with_scalars_last<F: Field>(field: &F, tape: &Tape) -> Option<Tape> {
    let terms = Terms { field, builder: Builder::new(tape.input_count()) };
    let inputs = Vec::from_iter(terms.builder.inputs().into_iter().map(|x| (field.one(), x)));
    let outputs = tape.eval(&terms, &inputs).ok()?;
    Some(terms.builder.tape(&Vec::from_iter(outputs.iter().map(|term| terms.node(term)))))
}

/// Records a circuit whose values are a coefficient times a node.
struct Terms<'a, F> {
    field: &'a F,
    builder: Builder,
}

impl<F: Field> Terms<'_, F> {
    fn node(&self, (coefficient, node): &(F::Elem, Node)) -> Node {
        self.builder.mul(&self.builder.integer(&self.field.centred(coefficient)), node)
    }

    /// Constants stay in the field, where their powers do not grow.
    fn term(&self, node: Node) -> (F::Elem, Node) {
        let constant = self.builder.as_constant(node);
        constant.map_or((self.field.one(), node), |value| self.integer(value.numer()))
    }
}

impl<F: Field> Ring for Terms<'_, F> {
    type Elem = (F::Elem, Node);

    fn integer(&self, value: &BigInt) -> Self::Elem {
        (self.field.integer(value), self.builder.one())
    }
    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        Some((self.field.rational(value)?, self.builder.one()))
    }
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.term(self.builder.add(&self.node(a), &self.node(b)))
    }
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.term(self.builder.sub(&self.node(a), &self.node(b)))
    }
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        (self.field.neg(&a.0), a.1)
    }
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        (self.field.mul(&a.0, &b.0), self.builder.mul(&a.1, &b.1))
    }
    /// A problem never divides.
    fn inverse(&self, _: &Self::Elem) -> Option<Self::Elem> {
        None
    }
    fn is_zero(&self, a: &Self::Elem) -> bool {
        self.field.is_zero(&a.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_coefficient_or_a_broken_inequation_fails() {
        let problem = |text: &str| {
            let file = slp_syntax::parse_system(text.as_bytes()).unwrap();
            Problem {
                tape: file.tape,
                equation_count: file.equation_count,
                characteristic: 0u8.into(),
            }
        };
        let (curves, field) =
            (problem("x^2/2 + 0.5*y^2 = 2, -3*x*y = -3"), WordField::new(65521).unwrap());
        let integers = |row: &[i64]| Vec::from_iter(row.iter().map(|&c| BigInt::from(c)));
        let block = Block {
            multiplicity: 1,
            q: integers(&[1, 0, -4, 0, 1]),
            numerators: vec![integers(&[-8, 0, 4, 0]), integers(&[-4, 0, 8, 0])],
            denominators: integers(&[1, 1]),
        };
        let form = integers(&[0, 1]);
        assert!(is_confirmed(&field, &curves, Some(&form), &block));
        assert!(!is_confirmed(&field, &curves, Some(&integers(&[1, 0])), &block));
        assert!(!is_confirmed(&field, &problem("x*y = 1, x^2 + y^2 != 4"), Some(&form), &block));
        let mut changed = block;
        changed.numerators[0][1] += 1;
        assert!(!is_confirmed(&field, &curves, Some(&form), &changed));
    }
}
