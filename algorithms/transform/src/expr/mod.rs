//! Expressions that are built at run time, and their circuits.

mod operators;

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};
use slp_core::kind::Network;
use slp_core::{BigRational, Builder, Circuit, EvalError, Gate, Kind, Layout};
use slp_core::{Node, Ring, Shape, Wire};

use crate::folding::Folding;
use crate::{TransformError, retyped};

/// A formula in named variables, for circuits whose structure is known only at run time.
///
/// It has the arithmetic operators, on values and on references, with each other and with any
/// [`Constant`](slp_core::Constant). A clone is cheap and shares its parts, and a shared part is computed once.
/// Variables of the same name are the same variable.
///
/// ```
/// # use slp_core::rings::Floats;
/// # use slp_transform::Expr;
/// let x = Expr::vector("x", 3);
/// let mean = x.iter().sum::<Expr>() / 3;
/// let variance: Expr = x.iter().map(|x| (x - &mean).pow(2) / 3).sum();
/// let circuit = Expr::circuit(&x, [mean, variance])?;
/// assert_eq!(circuit.eval(&Floats, &vec![3.0, 6.0, 9.0])?, [6.0, 6.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Expr(Arc<Term>);

struct Term {
    operation: Operation,
    operands: Vec<Expr>,
}

enum Operation {
    /// Its name, and how many variables were made before it.
    Variable(String, u64),
    /// A float may have no value, which the circuit reports.
    Constant(Result<BigRational, EvalError>),
    Add,
    Sub,
    Neg,
    Mul,
    Div,
    Pow(u64),
    Select,
}

type Listed<K> = Circuit<Vec<Wire>, Vec<Wire>, K>;

impl Expr {
    /// The variable of this name.
    pub fn variable(name: impl Into<String>) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self::new(Operation::Variable(name.into(), COUNT.fetch_add(1, Ordering::Relaxed)), [])
    }

    /// A variable for each name.
    pub fn variables<const N: usize>(names: [impl Into<String>; N]) -> [Self; N] {
        names.map(Self::variable)
    }

    /// The variables `name[0]`, `name[1]` and so on.
    pub fn vector(name: &str, length: usize) -> Vec<Self> {
        Layout::wires(length).wire_names(name).into_iter().map(Self::variable).collect()
    }

    /// Its power, with `0^0 = 1`.
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        Self::new(Operation::Pow(exponent), [self.clone()])
    }

    /// The outputs of a circuit at these inputs.
    pub fn call<I: Shape, O: Shape, K: Kind>(
        circuit: &Circuit<I, O, K>,
        inputs: &I::Of<Self>,
    ) -> Result<O::Of<Self>, EvalError> {
        let (tape, mut values) = (circuit.tape(), Vec::new());
        let layout = I::flatten(inputs, &mut values);
        tape.check_input_count(values.len())?;
        if layout != *circuit.input_layout() {
            return Err(EvalError::WrongShape);
        }
        for &gate in &tape.gates()[tape.input_count()..] {
            let operation = match gate {
                Gate::Input(_) => unreachable!("inputs come first"),
                Gate::Constant(id) => Operation::Constant(Ok(tape.constant(id).clone())),
                Gate::Add(..) => Operation::Add,
                Gate::Sub(..) => Operation::Sub,
                Gate::Neg(_) => Operation::Neg,
                Gate::Mul(..) => Operation::Mul,
                Gate::Div(..) => Operation::Div,
                Gate::Select(..) => Operation::Select,
            };
            values.push(Self::new(operation, gate.operands().map(|id| values[id.index()].clone())));
        }
        let mut outputs = tape.outputs().iter().map(|id| values[id.index()].clone());
        O::assemble(circuit.output_layout(), &mut outputs).ok_or(EvalError::WrongShape)
    }

    /// The variables that occur in some expressions, in the order in which they were made.
    pub fn variables_in(expressions: impl IntoIterator<Item: Borrow<Self>>) -> Vec<Self> {
        let expressions = owned(expressions);
        let mut variables = Vec::new();
        for part in parts(&expressions) {
            if let Operation::Variable(name, age) = &part.0.operation {
                variables.push((age, name, part));
            }
        }
        variables.sort_unstable_by_key(|variable| variable.0);
        let mut names = FxHashSet::default();
        variables.retain(|variable| names.insert(variable.1));
        variables.into_iter().map(|variable| variable.2.clone()).collect()
    }

    /// The polynomial circuit from distinct variables to outputs that have no others.
    pub fn circuit(
        inputs: impl IntoIterator<Item: Borrow<Self>>,
        outputs: impl IntoIterator<Item: Borrow<Self>>,
    ) -> Result<Circuit<Vec<Wire>, Vec<Wire>>, TransformError> {
        Self::circuit_of_kind(inputs, outputs)
    }

    /// The same for any kind: `circuit_of_kind::<Rational>` allows divisions by variables.
    pub fn circuit_of_kind<K: Kind>(
        inputs: impl IntoIterator<Item: Borrow<Self>>,
        outputs: impl IntoIterator<Item: Borrow<Self>>,
    ) -> Result<Listed<K>, TransformError> {
        let (inputs, outputs) = (owned(inputs), owned(outputs));
        let builder = Builder::new(inputs.len());
        let ring = Folding::new(&builder);
        let (mut names, mut variables) = (Vec::new(), FxHashMap::default());
        for (input, node) in inputs.iter().zip(builder.inputs()) {
            let Operation::Variable(name, _) = &input.0.operation else {
                return Err(TransformError::NotAVariable { input: names.len() });
            };
            if variables.insert(name, node).is_some() {
                return Err(TransformError::InputName(name.clone()));
            }
            names.push(name.clone());
        }
        let mut nodes: FxHashMap<_, Node> = FxHashMap::default();
        for part in parts(&outputs) {
            let operand = |position: usize| &nodes[&part.0.operands[position].address()];
            let node = match &part.0.operation {
                Operation::Variable(name, _) => {
                    *variables.get(name).ok_or_else(|| TransformError::NotAnInput(name.clone()))?
                }
                Operation::Constant(value) => builder.constant(value.clone()?),
                Operation::Add => ring.add(operand(0), operand(1)),
                Operation::Sub => ring.sub(operand(0), operand(1)),
                Operation::Neg => ring.neg(operand(0)),
                Operation::Mul => ring.mul(operand(0), operand(1)),
                Operation::Div => {
                    ring.div(operand(0), operand(1)).ok_or(TransformError::DivisionByZero)?
                }
                Operation::Pow(exponent) => ring.pow(operand(0), *exponent),
                Operation::Select => ring.select(operand(0), operand(1), operand(2)),
            };
            ring.check()?;
            nodes.insert(part.address(), node);
        }
        let tape = builder.tape(&Vec::from_iter(outputs.iter().map(|root| nodes[&root.address()])));
        if (tape.divides() && !K::DIVIDES) || (tape.selects() && !K::SELECTS) {
            return Err(TransformError::WrongKind(K::NAME));
        }
        retyped(tape, (Layout::wires(names.len()), names), Layout::wires(outputs.len()))
    }

    fn new(operation: Operation, operands: impl IntoIterator<Item = Self>) -> Self {
        Self(Arc::new(Term { operation, operands: operands.into_iter().collect() }))
    }

    fn address(&self) -> *const Term {
        Arc::as_ptr(&self.0)
    }
}

fn owned(expressions: impl IntoIterator<Item: Borrow<Expr>>) -> Vec<Expr> {
    expressions.into_iter().map(|expression| expression.borrow().clone()).collect()
}

/// Each part of the expressions once, after its operands.
fn parts(roots: &[Expr]) -> Vec<&Expr> {
    let (mut ordered, mut seen) = (Vec::new(), FxHashSet::default());
    let mut stack = Vec::from_iter(roots.iter().rev().map(|root| (root, false)));
    while let Some((part, is_ready)) = stack.pop() {
        if is_ready {
            ordered.push(part);
        } else if seen.insert(part.address()) {
            stack.push((part, true));
            stack.extend(part.0.operands.iter().rev().map(|operand| (operand, false)));
        }
    }
    ordered
}

impl Drop for Term {
    /// Takes the operands out of each term that it frees, so that no drop calls another.
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.operands);
        while let Some(Expr(operand)) = pending.pop() {
            if let Some(mut term) = Arc::into_inner(operand) {
                pending.append(&mut term.operands);
            }
        }
    }
}

/// As its circuit prints.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::circuit_of_kind::<Network>(Self::variables_in([self]), [self]) {
            Ok(circuit) => circuit.fmt(f),
            Err(error) => write!(f, "undefined: {error}"),
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expr({self})")
    }
}
