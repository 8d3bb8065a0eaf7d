//! The input circuit, and the combinations of its equations that the recursion cuts by.

use std::sync::Arc;

use crate::limits::is_field_large_enough;

use slp_arith::{Algebra, Field, Grid, Poly, Polynomials, Radix};
use slp_core::{Builder, Node, Ring, Tape};
use slp_lifting::Plan;
use slp_run::{Context, Error, Result};
use slp_system::{Fibre, MAX_DEGREE};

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
    plan: Arc<Plan>,
    /// The degree of each equation and inequation, or a bound on it. Zero has degree 0.
    pub(crate) degrees: Vec<usize>,
}

impl<'a, F: Field> Equations<'a, F> {
    pub(crate) fn new(
        field: &'a F,
        system: &Tape,
        count: usize,
        context: &mut Context,
    ) -> Result<Self> {
        let builder = Builder::new(system.input_count());
        let outputs = system.eval(&builder, &builder.inputs()).map_err(|_| Error::UNLUCKY)?;
        let tape = builder.tape(&outputs[..count]);
        let plan = Plan::new(field, Radix::Series, system).ok_or(Error::UNLUCKY)?;
        let bounds = system.degree_bounds().into_iter();
        let mut degrees =
            Vec::from_iter(bounds.map(|bound| usize::try_from(bound).unwrap_or(usize::MAX)));

        // Bounds can be far off, as in (x + 1)^9 - x^9. A degree shows on a random line.
        let is_measurable = |&index: &usize| {
            degrees[index] <= MAX_DEGREE && is_field_large_enough(field, degrees[index])
        };
        let measured = Vec::from_iter((0..count).filter(is_measurable));
        let highest = measured.iter().map(|&index| degrees[index]).max().unwrap_or(0).max(1);
        let probe = builder.tape(&Vec::from_iter(measured.iter().map(|&index| outputs[index])));
        measured.iter().for_each(|&index| degrees[index] = 0);
        for _ in 0..(64.0 / (field.size_bits() - (highest as f64).log2())).ceil() as usize {
            let [base, direction] =
                [0; 2].map(|_| field.samples(system.input_count(), &mut context.rng));
            for (&index, value) in measured.iter().zip(on_line(field, &probe, &base, &direction)?) {
                degrees[index] = degrees[index].max(value.len().saturating_sub(1));
            }
        }
        Ok(Self { field, tape, plan, degrees })
    }

    pub(crate) fn count(&self) -> usize {
        self.tape.outputs().len()
    }

    /// The equations and the inequations at some points, as rows modulo their `q`.
    pub(crate) fn values(&self, points: &Fibre<F>, context: &Context) -> Result<Vec<Poly<F>>> {
        let algebra = Arc::new(Algebra::fixed(self.field, &points.q, 1, self.plan.weight_bits()));
        let inputs = Vec::from_iter(points.coordinates.iter().cloned().map(Grid::from_row));
        Ok(self.plan.eval(&algebra, &inputs, context)?.into_iter().map(Grid::into_cells).collect())
    }

    /// The equations of degree at most 1, as their coefficients and then their constant term.
    pub(crate) fn linear_rows(&self) -> Result<Vec<Poly<F>>> {
        let (field, variables) = (self.field, self.tape.input_count());
        let linear = Vec::from_iter((0..self.count()).filter(|&index| self.degrees[index] <= 1));
        if linear.is_empty() {
            return Ok(Vec::new());
        }
        // The values at each unit vector, then at the origin.
        let values = (0..=variables).map(|axis| {
            let point =
                Vec::from_iter((0..variables).map(|index| field.small((index == axis).into())));
            let values = self.tape.eval(field, &point).map_err(|_| Error::UNLUCKY)?;
            Ok(Vec::from_iter(linear.iter().map(|&index| values[index].clone())))
        });
        let values = values.collect::<Result<Vec<_>>>()?;
        let row = |(index, constant): (usize, &F::Elem)| {
            values[..variables]
                .iter()
                .map(|at| field.sub(&at[index], constant))
                .chain([constant.clone()])
                .collect()
        };
        Ok(values[variables].iter().enumerate().map(row).collect())
    }

    /// A tape of one combination.
    pub(crate) fn tape_of(&self, combination: &Combination<F>) -> Tape {
        let builder = Builder::new(self.tape.input_count());
        builder.tape(&self.nodes(&builder, std::slice::from_ref(combination)))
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
) -> Result<Vec<Poly<F>>> {
    tape.eval(&Polynomials(field), &line(field, base, direction)).map_err(|_| Error::UNLUCKY)
}
