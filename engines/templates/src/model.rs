//! A system as polynomials in its unknowns, whose coefficients a circuit computes from the parameters.

use std::collections::BTreeMap;

use rand::Rng;
use slp_arith::{Field, WordField};
use slp_core::rings::Series;
use slp_core::sparse::Growth;
use slp_core::{BigRational, Builder, Gate, GateId, Node, Ring, Tape};
use slp_run::{Context, Error, Result};
use slp_system::Problem;

use crate::matrix::Polynomial;
use crate::monomial::{MAX_DEGREE, MAX_VARIABLES, Monomial};
use crate::runtime::padded;
use crate::trace::{Trace, too_large};

/// A C compiler takes minutes over a longer function.
const MAX_GATES: usize = 100_000;
/// How many terms may be added or multiplied in all.
const MAX_TERMS: usize = 2_000_000;

type Terms = BTreeMap<Monomial, Node>;

/// One random instance modulo a prime, and the circuit that gives any other.
pub struct Model {
    pub field: WordField,
    pub unknowns: usize,
    /// The unknowns, and the inverse of each inequation that rules out some solution.
    pub variables: usize,
    pub equations: Vec<Polynomial>,
    /// Those of the linear forms. The first is 1.
    pub weights: Vec<u64>,
    /// From the parameters to the weights and the equations' coefficients, in this order.
    pub fill: Tape,
}

impl Model {
    /// The problem's inputs are the unknowns and then the parameters.
    pub fn new(problem: &Problem, unknowns: usize, context: &mut Context) -> Result<Self> {
        check_variables(unknowns)?;
        let ring = Builder::new(problem.tape.input_count() - unknowns);
        let mut equations = expand(&ring, &problem.tape, unknowns)?;
        let inequations = equations.split_off(problem.equation_count);
        let mut variables = unknowns;
        for inequation in inequations {
            let both = [&equations[..], std::slice::from_ref(&inequation)].concat();
            let both = Self::sampled(&ring, &both, unknowns, variables, context)?;
            let order = Vec::from_iter(0..variables);
            if Trace::new(&both, &order, context).is_ok_and(|trace| trace.has_no_solution()) {
                continue;
            }
            check_variables(variables + 1)?;
            let inverse = Monomial::variable(variables);
            let product = inequation.into_iter().map(|(monomial, c)| (monomial.times(inverse), c));
            equations.push(product.chain([(Monomial::ONE, ring.small(-1))]).collect());
            variables += 1;
        }
        Self::sampled(&ring, &equations, unknowns, variables, context)
    }

    fn sampled(
        ring: &Builder,
        equations: &[Terms],
        unknowns: usize,
        variables: usize,
        context: &mut Context,
    ) -> Result<Self> {
        let rng = &mut context.rng;
        let field = WordField::random(rng);
        let parameters = field.samples(ring.inputs().len(), rng);
        let values_of =
            |nodes: &[Node]| ring.tape(nodes).eval(&field, &parameters).map_err(|_| Error::UNLUCKY);
        let mut outputs = vec![ring.one()];
        for _ in 1..unknowns {
            let weight = BigRational::new(rng.random_range(600..1500).into(), 1024.into());
            outputs.push(ring.constant(weight));
        }
        let weights = values_of(&outputs)?;
        let mut polynomials = Vec::new();
        for terms in equations {
            let values = values_of(&Vec::from_iter(terms.values().copied()))?;
            let mut polynomial = Polynomial::default();
            for ((&monomial, &node), value) in terms.iter().zip(values).filter(|term| term.1 != 0) {
                polynomial.monomials.push(monomial);
                polynomial.values.push(value);
                outputs.push(node);
            }
            polynomials.extend((!polynomial.values.is_empty()).then_some(polynomial));
        }
        let fill = ring.tape(&outputs);
        Ok(Self { field, unknowns, variables, equations: polynomials, weights, fill })
    }
}

fn check_variables(count: usize) -> Result<()> {
    match count <= MAX_VARIABLES {
        true => Ok(()),
        false => Err(too_large(format!("it has over {MAX_VARIABLES} unknowns"))),
    }
}

pub fn check_gates(ring: &Builder) -> Result<()> {
    match ring.gate_count() <= MAX_GATES {
        true => Ok(()),
        false => Err(too_large(format!("its circuits have over {MAX_GATES} gates"))),
    }
}

/// The outputs as polynomials in the first inputs. The other inputs are those of `ring`.
fn expand(ring: &Builder, tape: &Tape, unknowns: usize) -> Result<Vec<Terms>> {
    let (parameters, zero) = (ring.inputs(), ring.zero());
    let (mut values, mut term_count) = (Vec::<Terms>::new(), 0);
    for &gate in tape.gates() {
        let mut terms = Terms::new();
        let mut add = |monomial: Monomial, term: Node, is_negated: bool| {
            term_count += 1;
            if monomial.degree >= MAX_DEGREE || term_count > MAX_TERMS {
                return Err(too_large("its equations have too many terms, or too high a degree"));
            }
            let sum = terms.entry(monomial).or_insert(zero);
            *sum = if is_negated { ring.sub(sum, &term) } else { ring.add(sum, &term) };
            let constant = ring.as_constant(*sum).unwrap_or_default();
            let bits = constant.numer().bits().max(constant.denom().bits());
            let growth = Growth { terms: 1, bits, has_overflowed: false };
            slp_transform::check_growth(growth, 1).map_err(Error::limit)?;
            check_gates(ring)
        };
        let terms_of = |id: GateId| values[id.index()].iter().map(|(&monomial, &c)| (monomial, c));
        match gate {
            Gate::Input(index) => match (index as usize).checked_sub(unknowns) {
                Some(parameter) => add(Monomial::ONE, parameters[parameter], false)?,
                None => add(Monomial::variable(index as usize), ring.one(), false)?,
            },
            Gate::Constant(id) => {
                add(Monomial::ONE, ring.constant(tape.constant(id).clone()), false)?;
            }
            Gate::Neg(a) => terms_of(a).try_for_each(|(monomial, c)| add(monomial, c, true))?,
            Gate::Add(a, b) | Gate::Sub(a, b) => {
                let is_negated = matches!(gate, Gate::Sub(..));
                terms_of(a).try_for_each(|(monomial, c)| add(monomial, c, false))?;
                terms_of(b).try_for_each(|(monomial, c)| add(monomial, c, is_negated))?;
            }
            Gate::Mul(a, b) => {
                for (left, x) in terms_of(a) {
                    for (right, y) in terms_of(b) {
                        add(left.times(right), ring.mul(&x, &y), false)?;
                    }
                }
            }
            Gate::Div(..) | Gate::Select(..) => unreachable!("a system does not divide"),
        }
        values.push(terms);
    }
    Ok(tape.outputs().iter().map(|id| values[id.index()].clone()).collect())
}

/// A padded column of the outputs' slopes for each of the first inputs, and then one of their values.
pub fn linearized(tape: &Tape, inputs: usize) -> Result<Tape> {
    let ring = Builder::new(tape.input_count());
    let padding = vec![ring.zero(); padded(tape.outputs().len()) - tape.outputs().len()];
    let mut entries = Vec::new();
    for moved in 0..=inputs {
        let line = |(x, index): (Node, usize)| vec![x, ring.small((index == moved).into())];
        let point = Vec::from_iter(ring.inputs().into_iter().zip(0..).map(line));
        let jets = tape.eval(&Series::new(&ring, 2), &point).expect("a system does not divide");
        entries.extend(jets.iter().map(|jet| jet[usize::from(moved < inputs)]));
        entries.extend(&padding);
        check_gates(&ring)?;
    }
    Ok(ring.tape(&entries))
}
