//! Questions about an ideal, over the rationals or a prime field.

mod primes;
mod question;

use num_bigint::BigUint;
use num_traits::Zero;
use slp_arith::{BaseField, in_field};
use slp_core::sparse::{Monomial, Sparse};
use slp_core::{BigInt, Builder, Gate, Node, Ring, Tape};
use slp_run::{Context, Engine, Error, Limit, Result};

use crate::Order;
use crate::f4::MOST_PADDING;
use crate::job::{Effort, Job};
use crate::linear::{Exact, Scalars};
use crate::listed::{Coefficients, Listed};
use question::{Outcome, Question};

/// Exact arithmetic tries to prove an answer over the rationals, unless that must take more work
/// than this. It gives up after twice as much.
const EXACT_BUDGET: u64 = 300_000_000;
/// It gets this much before any prime is tried.
const FIRST_BUDGET: u64 = 5_000_000;

/// A result, and how sure it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer<T> {
    /// The result.
    pub value: T,
    /// False if it rests on random primes or random combinations, and so is only probably right.
    pub is_proved: bool,
}

impl<T> Answer<T> {
    fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        Answer { value: change(self.value), is_proved: self.is_proved }
    }
}

/// The reduced monic basis, by rising leading monomial. That of the zero ideal is empty.
pub fn basis(
    generators: &Tape,
    characteristic: &BigUint,
    order: Order,
    effort: Effort,
    context: &mut Context,
) -> Result<Answer<Vec<Sparse>>> {
    Ok(listed_basis(generators, characteristic, order, effort, context)?.map(polynomials))
}

/// The same in a form that takes far less memory.
pub fn listed_basis(
    generators: &Tape,
    characteristic: &BigUint,
    order: Order,
    effort: Effort,
    context: &mut Context,
) -> Result<Answer<Vec<Listed>>> {
    check(generators, generators, order)?;
    let basis = answer(Question::Basis(order), generators, characteristic, effort, context)?;
    Ok(basis.map(|basis| basis.sums))
}

/// The remainder of each output of `targets` by the basis in this order.
pub fn normal_forms(
    generators: &Tape,
    targets: &Tape,
    characteristic: &BigUint,
    order: Order,
    effort: Effort,
    context: &mut Context,
) -> Result<Answer<Vec<Sparse>>> {
    check(generators, targets, order)?;
    let question = Question::NormalForms(targets, order);
    Ok(answer(question, generators, characteristic, effort, context)?
        .map(|forms| polynomials(forms.sums)))
}

/// The terms of each output, in grevlex order.
pub fn expanded(
    tape: &Tape,
    characteristic: &BigUint,
    effort: Effort,
    context: &mut Context,
) -> Result<Vec<Sparse>> {
    let nothing = Builder::new(tape.input_count()).tape(&[]);
    Ok(normal_forms(&nothing, tape, characteristic, Order::Grevlex, effort, context)?.value)
}

/// If the one output of `target` lies in the ideal: a division-free tape of cofactors `p`, one for
/// each generator `f`, with `target = Σ p f`. The target 1 asks whether there is no solution.
pub fn member(
    generators: &Tape,
    target: &Tape,
    characteristic: &BigUint,
    effort: Effort,
    context: &mut Context,
) -> Result<Answer<Option<Tape>>> {
    check_single(generators, target)?;
    let steps = answer(Question::Derivation(target), generators, characteristic, effort, context)?;
    Ok(steps.map(|steps| {
        (!steps.sums.is_empty()).then(|| cofactors(generators, characteristic, steps))
    }))
}

/// Whether some power of the one output of `target` lies in the ideal, by Rabinowitsch's trick.
pub fn radical_member(
    generators: &Tape,
    target: &Tape,
    characteristic: &BigUint,
    effort: Effort,
    context: &mut Context,
) -> Result<Answer<bool>> {
    check_single(generators, target)?;
    let builder = Builder::new(generators.input_count() + 1);
    let inputs = builder.inputs();
    let record = |tape: &Tape| tape.eval(&builder, &inputs[1..]).expect("the tapes were checked");
    let mut outputs = record(generators);
    outputs.push(builder.sub(&builder.mul(&inputs[0], &record(target)[0]), &builder.one()));
    let answer =
        answer(Question::IsUnit, &builder.tape(&outputs), characteristic, effort, context)?;
    Ok(answer.map(|unit| !unit.sums.is_empty()))
}

fn check(generators: &Tape, targets: &Tape, order: Order) -> Result<()> {
    let mut gates = generators.gates().iter().chain(targets.gates());
    let reason = if gates.any(|gate| matches!(gate, Gate::Div(..) | Gate::Select(..))) {
        "the circuit divides or selects; clear its denominators first"
    } else if generators.input_count() != targets.input_count() {
        "the polynomial and the generators differ in their number of variables"
    } else if matches!(order, Order::Elimination(count) if count > generators.input_count()) {
        "the order eliminates more variables than there are"
    } else {
        return Ok(());
    };
    Err(Error::Invalid(reason.into()))
}

fn check_single(generators: &Tape, target: &Tape) -> Result<()> {
    if target.outputs().len() != 1 {
        return Err(Error::Invalid("membership is a question about one polynomial".into()));
    }
    check(generators, target, Order::Grevlex)
}

fn answer(
    question: Question,
    generators: &Tape,
    characteristic: &BigUint,
    effort: Effort,
    context: &mut Context,
) -> Result<Answer<Outcome>> {
    // Without generators it is a mere expansion.
    if !generators.outputs().is_empty() {
        context.engines.note(Engine::Groebner);
    }
    let mut context = context.fork();
    if let Some(field) = BaseField::new(characteristic)?.prime_field() {
        // Callers rely on answers modulo big primes being proved.
        let effort = Effort { prove: effort.prove || characteristic.bits() > 64, ..effort };
        return in_field!(field, |field| directly(
            Job::new(field, effort, context),
            question,
            generators
        ));
    }
    let exactly = |budget: u64, context: &mut Context| {
        let job = Job::new(&Exact, Effort { budget, ..effort }, context.fork());
        directly(job, question, generators)
    };
    if effort.prove || effort.budget <= EXACT_BUDGET {
        return exactly(effort.budget, &mut context);
    }
    match exactly(FIRST_BUDGET, &mut context) {
        Err(Error::Limit(Limit::Work)) => {}
        settled => return settled,
    }
    let (value, products) = primes::answer(question, generators, effort, &mut context)?;
    if least_exact_work(&value, products) <= EXACT_BUDGET {
        match exactly(effort.budget.min(2 * EXACT_BUDGET), &mut context) {
            Err(Error::Limit(_)) => {}
            settled => return settled,
        }
    }
    Ok(Answer { value, is_proved: false })
}

/// Exact arithmetic takes the same products as a prime, and one of them gives each coefficient.
fn least_exact_work(answer: &Outcome, products: u64) -> u64 {
    let mut work = 0;
    for sum in &answer.sums {
        if let Coefficients::Fractions(row) = sum.coefficients() {
            work +=
                row.iter().map(|c| Exact::work(c.numer().bits(), c.denom().bits())).sum::<u64>();
        }
    }
    work.max((products as f64 / (1.0 + MOST_PADDING)) as u64 * Exact::work(1, 1))
}

fn directly<S: Scalars>(
    mut job: Job<S>,
    question: Question,
    generators: &Tape,
) -> Result<Answer<Outcome>> {
    let (shape, rows) = question.ask(&mut job, generators)?;
    let value = shape.filled(rows.into_iter().map(|row| job.field.exported(row)).collect());
    Ok(Answer { value, is_proved: !job.has_gambled })
}

fn polynomials(sums: Vec<Listed>) -> Vec<Sparse> {
    sums.into_iter().map(|sum| sum.sparse()).collect()
}

/// Runs a derivation backwards: each step hands its own cofactor on to what it was made of. So the
/// circuit is as long as the derivation, however many terms the cofactors have.
fn cofactors(generators: &Tape, characteristic: &BigUint, steps: Outcome) -> Tape {
    let builder = Builder::new(generators.input_count());
    let (inputs, p) = (builder.inputs(), BigInt::from(characteristic.clone()));
    // The builder folds constants over the rationals, where they would grow.
    let shortened = |node: Node| match builder.as_constant(node) {
        Some(constant) if !p.is_zero() => builder.integer(&(constant.numer() % &p)),
        _ => node,
    };
    let mut cofactors = vec![builder.zero(); generators.outputs().len() + steps.sums.len() - 1];
    cofactors.push(builder.one());
    for (sum, origins) in steps.sums.into_iter().zip(steps.origins).rev() {
        let mut step = Vec::from_iter(origins.into_iter().zip(sum.sparse().terms));
        let own = cofactors.pop().expect("one for each step");
        step.sort_by_key(|term| term.0);
        for terms in step.chunk_by(|a, b| a.0 == b.0) {
            let multiplier = terms.iter().fold(builder.zero(), |sum, (_, (c, exponents))| {
                let power = exponents.eval(&builder, &inputs);
                builder.add(&sum, &builder.mul(&builder.constant(c.clone()), &power))
            });
            let cofactor = &mut cofactors[terms[0].0];
            *cofactor =
                shortened(builder.add(cofactor, &shortened(builder.mul(&own, &multiplier))));
        }
    }
    builder.tape(&cofactors)
}
