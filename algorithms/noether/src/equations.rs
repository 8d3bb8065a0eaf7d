//! The input circuit, and the combinations of its equations that the recursion cuts by.

use std::sync::Arc;

use slp_arith::{Field, Poly, Polynomials, Radix};
use slp_core::{Builder, Node, Ring, Tape};
use slp_newton::Plan;

use crate::run::{Failure, MAX_DEGREE, Run};

/// A linear combination of the input's equations.
#[derive(Clone, Debug)]
pub(crate) struct Combination<F: Field> {
    pub(crate) terms: Vec<(usize, F::Elem)>,
    pub(crate) degree: usize,
}

impl<F: Field> Combination<F> {
    /// Its value, from those of the equations, as rows of one length.
    pub(crate) fn value(&self, field: &F, values: &[Poly<F>]) -> Poly<F> {
        let ring = Polynomials(field);
        let terms = self.terms.iter().map(|(index, factor)| ring.scaled(&values[*index], factor));
        terms.fold(Vec::new(), |sum, term| ring.add(&sum, &term))
    }

    fn node(&self, field: &F, builder: &Builder, outputs: &[Node]) -> Node {
        let factors = Vec::from_iter(
            self.terms.iter().map(|(_, factor)| builder.integer(&field.centred(factor))),
        );
        builder.dot(factors.iter().zip(self.terms.iter().map(|(index, _)| &outputs[*index])))
    }
}

pub(crate) struct Equations<'a, F: Field> {
    pub(crate) field: &'a F,
    /// The equations alone.
    pub(crate) tape: Tape,
    /// The equations, then the inequations.
    pub(crate) plan: Arc<Plan>,
    /// The true degree of each equation, with 0 for the zero polynomial.
    pub(crate) degrees: Vec<usize>,
}

impl<'a, F: Field> Equations<'a, F> {
    pub(crate) fn new(
        field: &'a F,
        system: &Tape,
        count: usize,
        run: &mut Run,
    ) -> Result<Self, Failure> {
        let builder = Builder::new(system.input_count());
        let outputs = system.eval(&builder, &builder.inputs()).map_err(|_| Failure::Unlucky)?;
        let tape = builder.tape(&outputs[..count]);
        let bound = tape.degree_bounds().into_iter().max().unwrap_or(0);
        if bound > MAX_DEGREE as u64 {
            return Err(Failure::Degree(bound));
        }
        let plan = Plan::new(field, Radix::Series, system).ok_or(Failure::Unlucky)?;
        let mut equations = Self { field, tape, plan, degrees: vec![0; count] };
        // A degree shows on a random line. Bounds can be far off, as in (x + 1)^9 - x^9.
        for _ in 0..(64.0 / field.size_bits()).ceil() as usize {
            let [base, direction] = [0; 2].map(|_| {
                Vec::from_iter((0..system.input_count()).map(|_| field.sample(&mut run.rng)))
            });
            let values = on_line(field, &equations.tape, &base, &direction)?;
            for (degree, value) in equations.degrees.iter_mut().zip(values) {
                *degree = value.len().saturating_sub(1).max(*degree);
            }
        }
        Ok(equations)
    }

    /// The equations of degree at most 1, as their coefficients and then their constant term.
    pub(crate) fn linear_rows(&self) -> Result<Vec<Poly<F>>, Failure> {
        let (field, tape) = (self.field, &self.tape);
        let values = tape
            .eval_gates(field, &vec![field.zero(); tape.input_count()])
            .map_err(|_| Failure::Unlucky)?;
        let linear = tape.outputs().iter().zip(&self.degrees).filter(|entry| *entry.1 <= 1);
        let rows = linear.map(|(&output, _)| {
            let mut row = tape.reverse(field, &values, output).map_err(|_| Failure::Unlucky)?;
            row.push(values[output.index()].clone());
            Ok(row)
        });
        rows.collect()
    }

    /// A tape of the curve where the combinations vanish and `form · x - offset` is one more input.
    pub(crate) fn curve_tape(
        &self,
        combinations: &[Combination<F>],
        form: &[F::Elem],
        offset: &F::Elem,
        observed: &Combination<F>,
    ) -> Tape {
        let builder = Builder::new(self.tape.input_count() + 1);
        let coefficients = form.iter().cloned().chain([self.field.small(-1)]);
        let constant = |c: F::Elem| builder.integer(&self.field.centred(&c));
        let slice =
            builder.dot(Vec::from_iter(coefficients.map(constant)).iter().zip(&builder.inputs()));
        let mut outputs =
            self.nodes(&builder, &[combinations, std::slice::from_ref(observed)].concat());
        outputs.insert(combinations.len(), builder.sub(&slice, &constant(offset.clone())));
        builder.tape(&outputs)
    }

    fn nodes(&self, builder: &Builder, combinations: &[Combination<F>]) -> Vec<Node> {
        let inputs = &builder.inputs()[..self.tape.input_count()];
        let outputs = self.tape.eval(builder, inputs).expect("a builder runs any tape");
        combinations
            .iter()
            .map(|combination| combination.node(self.field, builder, &outputs))
            .collect()
    }
}

/// The line `base + T direction`.
pub(crate) fn line<F: Field>(field: &F, base: &[F::Elem], direction: &[F::Elem]) -> Vec<Poly<F>> {
    base.iter()
        .zip(direction)
        .map(|(a, b)| Polynomials(field).trimmed(vec![a.clone(), b.clone()]))
        .collect()
}

/// A tape's outputs along a line, as polynomials in `T`.
pub(crate) fn on_line<F: Field>(
    field: &F,
    tape: &Tape,
    base: &[F::Elem],
    direction: &[F::Elem],
) -> Result<Vec<Poly<F>>, Failure> {
    tape.eval(&Polynomials(field), &line(field, base, direction)).map_err(|_| Failure::Unlucky)
}
