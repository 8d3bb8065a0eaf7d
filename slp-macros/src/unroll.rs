//! Runs a fixed-size program over a builder, at build time.

use std::rc::Rc;

use proc_macro2::Span;
use slp_core::support::{self, Arithmetic, MAX_CONSTANT_BITS, Number};
use slp_core::{Builder, EvalError, Layout, Node, Ring, Tape};
use syn::{Error, Result};

use crate::check::explain;
use crate::ir::{Call, Expr, Loop, Op, Program, Reduction, Sign, Stmt, outcome};
use crate::types::{Dim, Ty};

const MAX_GATES: usize = 100_000;
/// Loop rounds, calls and outputs, which may cost time without adding a gate.
const MAX_STEPS: usize = 1_000_000;

#[derive(Clone)]
enum Value {
    Number(Number),
    Bool(bool),
    Wire(Node),
    /// A list or a tuple.
    List(Rc<Vec<Value>>),
    /// The rows and their length.
    Matrix(Rc<Vec<Value>>, usize),
}

impl Value {
    fn list(items: Vec<Value>) -> Self {
        Self::List(Rc::new(items))
    }

    fn items(&self) -> &[Value] {
        let (Self::List(items) | Self::Matrix(items, _)) = self else { unreachable!("checked") };
        items
    }

    fn items_mut(&mut self) -> &mut Vec<Value> {
        let (Self::List(items) | Self::Matrix(items, _)) = self else { unreachable!("checked") };
        Rc::make_mut(items)
    }

    fn wires(&self) -> Vec<Node> {
        match self {
            Self::Number(_) | Self::Bool(_) => Vec::new(),
            Self::Wire(node) => vec![*node],
            _ => self.items().iter().flat_map(Self::wires).collect(),
        }
    }

    /// The same value with other [`Value::wires`].
    fn rewired(&self, wires: &mut impl Iterator<Item = Node>) -> Self {
        let mut copy = self.clone();
        match &mut copy {
            Self::Number(_) | Self::Bool(_) => {}
            Self::Wire(node) => *node = wires.next().expect("one for each wire"),
            list => list.items_mut().iter_mut().for_each(|item| *item = item.rewired(wires)),
        }
        copy
    }
}

/// The gates of a fixed-size program and the layout of its outputs.
pub fn unroll(program: &Program) -> Result<(Tape, Layout)> {
    let mut input_count = 0_usize;
    for parameter in &program.signature.parameters {
        input_count = input_count.saturating_add(parameter.ty.wire_count(0));
        if input_count.max(parameter.ty.wire_count(1)) > MAX_GATES {
            return Err(past_limit(parameter.name.span(), MAX_GATES, "gates"));
        }
    }
    let builder = Builder::new(input_count);
    let mut inputs = builder.inputs().into_iter();
    let arguments =
        program.signature.parameters.iter().map(|input| assemble(&input.ty, &mut inputs));
    let mut machine = Machine { builder: &builder, frame: Vec::new(), steps: 0, loop_span: None };
    let result = machine.enter(program, arguments.collect())?;
    let mut outputs = Vec::new();
    let layout = machine.flatten(&result, &mut outputs, program.body.span)?;
    Ok((builder.tape(&outputs), layout))
}

fn assemble(ty: &Ty, inputs: &mut impl Iterator<Item = Node>) -> Value {
    match ty {
        Ty::List(item, Dim::Known(length)) => {
            Value::list((0..*length).map(|_| assemble(item, inputs)).collect())
        }
        Ty::Tuple(parts) | Ty::Struct(_, parts) => {
            Value::list(parts.iter().map(|part| assemble(part, inputs)).collect())
        }
        _ => Value::Wire(inputs.next().expect("counted")),
    }
}

fn past_limit(span: Span, limit: usize, what: &str) -> Error {
    let message = format!(
        "unrolling passes the limit of {limit} {what} at build time; make a size a const parameter or a `usize` parameter, and the circuit is traced at run time"
    );
    Error::new(span, message)
}

fn at<T>(span: Span, result: std::result::Result<T, EvalError>) -> Result<T> {
    result.map_err(|error| explain(error, span))
}

struct Machine<'a> {
    builder: &'a Builder,
    frame: Vec<Value>,
    steps: usize,
    /// The outermost loop that is running, which is the one to blame for passing a limit.
    loop_span: Option<Span>,
}

impl Machine<'_> {
    fn enter(&mut self, program: &Program, mut frame: Vec<Value>) -> Result<Value> {
        frame.resize(program.variable_count, Value::Bool(false));
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = self.value(&program.body);
        self.frame = outer;
        result
    }

    /// Records a program over inputs of its own, and then puts the arguments in their place.
    fn enter_apart(&mut self, program: &Program, frame: Vec<Value>, span: Span) -> Result<Value> {
        let frame = Value::list(frame);
        let point = frame.wires();
        let builder = Builder::new(point.len());
        let frame = frame.rewired(&mut builder.inputs().into_iter());
        let mut machine = Machine { builder: &builder, frame: Vec::new(), ..*self };
        let result = machine.enter(program, frame.items().to_vec())?;
        self.steps = machine.steps;
        let tape = builder.tape(&result.wires());
        let bits = point.iter().filter_map(|&node| self.constant_bits(node)).max().unwrap_or(0);
        if bits.saturating_mul(tape.cost().degree_bound) > MAX_CONSTANT_BITS {
            return Err(explain(EvalError::TooLarge, span));
        }
        let outputs = at(span, tape.eval(self.builder, &point))?;
        self.spend(0, span)?;
        Ok(result.rewired(&mut outputs.into_iter()))
    }

    fn spend(&mut self, steps: usize, span: Span) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        let span = self.loop_span.unwrap_or(span);
        if self.builder.gate_count() > MAX_GATES {
            return Err(past_limit(span, MAX_GATES, "gates"));
        }
        if self.steps > MAX_STEPS { Err(past_limit(span, MAX_STEPS, "steps")) } else { Ok(()) }
    }

    fn flatten(&mut self, value: &Value, outputs: &mut Vec<Node>, span: Span) -> Result<Layout> {
        if let Value::Wire(node) = value {
            outputs.push(*node);
            return Ok(Layout::Wire);
        }
        self.spend(value.items().len(), span)?;
        let parts = value.items().iter().map(|item| self.flatten(item, outputs, span));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        Ok(match value {
            Value::Matrix(_, cols) => Layout::Matrix(parts.len(), *cols),
            _ => Layout::List(parts),
        })
    }

    fn number(&mut self, expr: &Expr) -> Result<Number> {
        let Value::Number(number) = self.value(expr)? else { unreachable!("checked") };
        Ok(number)
    }

    fn wire(&mut self, expr: &Expr) -> Result<Node> {
        let Value::Wire(node) = self.value(expr)? else { unreachable!("checked") };
        Ok(node)
    }

    fn values<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Result<Vec<Value>> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    fn constant_bits(&self, node: Node) -> Option<u64> {
        self.builder.as_constant(node).map(|value| value.numer().bits().max(value.denom().bits()))
    }

    /// A product. Constants on wires fold too, and must not grow without bound.
    fn multiply(&self, a: Node, b: Node, span: Span) -> Result<Node> {
        if self
            .constant_bits(a)
            .zip(self.constant_bits(b))
            .is_some_and(|(a, b)| a + b > MAX_CONSTANT_BITS)
        {
            return Err(explain(EvalError::TooLarge, span));
        }
        Ok(self.builder.mul(&a, &b))
    }

    fn value(&mut self, expr: &Expr) -> Result<Value> {
        let (ring, span) = (self.builder, expr.span);
        Ok(match &expr.op {
            Op::Literal(number) => Value::Number(number.clone()),
            Op::Bool(value) => Value::Bool(*value),
            Op::Var(var) => self.frame[*var].clone(),
            Op::Splice(_) => unreachable!("a program with splices is not fixed"),
            Op::Arithmetic(operation, a, b) => {
                Value::Number(at(span, self.number(a)?.apply(*operation, &self.number(b)?))?)
            }
            Op::Compare(outcomes, a, b) => {
                Value::Bool(outcome(*outcomes, self.number(a)?.compare(&self.number(b)?)))
            }
            Op::Embed(number) => Value::Wire(at(span, self.number(number)?.embed(ring))?),
            Op::Terms(terms) => {
                let mut sum = None;
                for (sign, term) in terms {
                    let term = self.wire(term)?;
                    sum = Some(match (sum, sign) {
                        (None, Sign::Plus) => term,
                        (None, Sign::Minus) => ring.neg(&term),
                        (Some(sum), Sign::Plus) => ring.add(&sum, &term),
                        (Some(sum), Sign::Minus) => ring.sub(&sum, &term),
                    });
                }
                Value::Wire(sum.unwrap_or_else(|| ring.zero()))
            }
            Op::Mul(a, b) => {
                let (a, b) = (self.wire(a)?, self.wire(b)?);
                Value::Wire(self.multiply(a, b, span)?)
            }
            Op::Div(a, b) => {
                let (dividend, divisor) = (self.wire(a)?, self.wire(b)?);
                Value::Wire(match ring.as_constant(divisor) {
                    Some(_) => self.multiply(
                        dividend,
                        at(b.span, support::defined(ring.inverse(&divisor)))?,
                        span,
                    )?,
                    None => at(b.span, support::defined(ring.div(&dividend, &divisor)))?,
                })
            }
            Op::Pow(base, power) => {
                let (base, exponent) = (self.wire(base)?, self.number(power)?);
                let power = match ring.as_constant(base) {
                    Some(base) => Number::from(base)
                        .apply(Arithmetic::Pow, &exponent)
                        .and_then(|power| power.embed(ring)),
                    None => exponent.natural().map(|exponent| ring.pow(&base, exponent)),
                }
                .map_err(|error| explain(error, power.span))?;
                Value::Wire(power)
            }
            Op::Select(parts) => {
                let [test, a, b] = &**parts;
                Value::Wire(ring.select(&self.wire(test)?, &self.wire(a)?, &self.wire(b)?))
            }
            Op::Branch(branch) => {
                // As with `if` on numbers, an arm that is known not to be taken may divide by zero.
                let test = self.wire(&branch.test)?;
                if ring.as_constant(test).is_some() {
                    return self.value(&branch.arms[usize::from(!ring.is_zero(&test))].1);
                }
                for (var, arm) in &branch.arms {
                    self.frame[*var] = self.value(arm)?;
                }
                self.value(&branch.merged)?
            }
            Op::If(parts) => {
                let holds = matches!(self.value(&parts[0])?, Value::Bool(true));
                self.value(&parts[if holds { 1 } else { 2 }])?
            }
            Op::List(items) | Op::Tuple(items) => Value::list(self.values(items)?),
            Op::Matrix(grid) => {
                let [(i, rows), (j, cols)] = &grid.axes;
                let (rows, cols) = (self.count(rows)?, self.count(cols)?);
                self.spend(rows.saturating_mul(cols), span)?;
                let mut matrix = Vec::new();
                for row in 0..rows {
                    self.frame[*i] = Value::Number(Number::of(row));
                    let entries = (0..cols).map(|col| {
                        self.frame[*j] = Value::Number(Number::of(col));
                        self.value(&grid.entry)
                    });
                    matrix.push(Value::list(entries.collect::<Result<_>>()?));
                }
                Value::Matrix(Rc::new(matrix), cols)
            }
            Op::Field(tuple, position) => self.value(tuple)?.items()[*position].clone(),
            Op::Index(list, index) => {
                let list = self.value(list)?;
                list.items()[at(index.span, self.number(index)?.index(list.items().len()))?].clone()
            }
            Op::Slice(parts) => {
                let (list, start, end) =
                    (self.value(&parts[0])?, self.number(&parts[1])?, self.number(&parts[2])?);
                Value::list(at(span, support::slice(list.items(), &start, &end))?.to_vec())
            }
            Op::Len(list) => Value::Number(Number::of(self.value(list)?.items().len())),
            Op::Cols(matrix) => {
                let Value::Matrix(_, cols) = self.value(matrix)? else { unreachable!("checked") };
                Value::Number(Number::of(cols))
            }
            Op::Reduce(reduction, rounds, item) => self.reduce(*reduction, rounds, item)?,
            Op::Block(statements, result) => {
                self.run(statements)?;
                self.value(result)?
            }
            Op::Call(call) => self.call(call, span)?,
            Op::Gradient(wire) => {
                let slopes = at(span, support::gradient(ring, &self.wire(wire)?))?;
                self.spend(0, span)?;
                Value::list(slopes.into_iter().map(Value::Wire).collect())
            }
            Op::Jacobian(outputs, variables) => {
                let outputs = self.value(outputs)?.wires();
                let variables = self.value(variables)?.wires();
                self.spend(outputs.len().saturating_mul(variables.len()), span)?;
                let matrix = at(span, support::jacobian(ring, &outputs, &variables))?;
                self.spend(0, span)?;
                let row =
                    |i: usize| Value::list(matrix[i].iter().copied().map(Value::Wire).collect());
                Value::Matrix(Rc::new((0..matrix.rows()).map(row).collect()), matrix.cols())
            }
            Op::InputPosition(wire) => {
                Value::Number(support::input_position(ring, &self.wire(wire)?))
            }
        })
    }

    fn count(&mut self, count: &Expr) -> Result<usize> {
        let rounds = at(count.span, self.number(count)?.size())?;
        self.spend(rounds, count.span)?;
        Ok(rounds)
    }

    fn repeat(
        &mut self,
        rounds: &Loop,
        mut after_round: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let outer = self.loop_span;
        self.loop_span = outer.or(Some(rounds.count.span));
        for round in 0..self.count(&rounds.count)? {
            self.frame[rounds.counter] = Value::Number(Number::of(round));
            self.run(&rounds.body)?;
            after_round(self)?;
            self.spend(0, rounds.count.span)?;
        }
        self.loop_span = outer;
        Ok(())
    }

    fn reduce(&mut self, reduction: Reduction, rounds: &Loop, item: &Expr) -> Result<Value> {
        let (mut items, mut total) = (Vec::new(), None);
        self.repeat(rounds, |machine| {
            match (reduction, total, machine.value(item)?) {
                (Reduction::Sum, Some(sum), Value::Wire(term)) => {
                    total = Some(machine.builder.add(&sum, &term))
                }
                (Reduction::Product, Some(product), Value::Wire(factor)) => {
                    total = Some(machine.multiply(product, factor, item.span)?);
                }
                (Reduction::Sum | Reduction::Product, None, Value::Wire(first)) => {
                    total = Some(first)
                }
                (_, _, value) => items.push(value),
            }
            Ok(())
        })?;
        Ok(match reduction {
            Reduction::Collect => Value::list(items),
            Reduction::Sum => Value::Wire(total.unwrap_or_else(|| self.builder.zero())),
            Reduction::Product => Value::Wire(total.unwrap_or_else(|| self.builder.one())),
        })
    }

    fn call(&mut self, call: &Call, span: Span) -> Result<Value> {
        self.spend(1, span)?;
        let arguments =
            self.values(call.generics.iter().map(|(_, value)| value).chain(&call.arguments))?;
        let result = match call.callee.differentiates {
            true => self.enter_apart(&call.callee, arguments, span),
            false => self.enter(&call.callee, arguments),
        };
        result.map_err(|error| {
            // A fixed callee reports the same error itself, and the compiler shows it once.
            if call.callee.is_fixed() {
                error
            } else {
                Error::new_spanned(&call.path, format!("in this call: {error}"))
            }
        })
    }

    fn run(&mut self, statements: &[Stmt]) -> Result<()> {
        for statement in statements {
            match statement {
                Stmt::Let { var, value, .. } => self.frame[*var] = self.value(value)?,
                Stmt::Assign(place, value) => *self.place(place)? = self.value(value)?,
                Stmt::Push(place, value) => {
                    let value = self.value(value)?;
                    self.place(place)?.items_mut().push(value);
                }
                Stmt::For(rounds) => self.repeat(rounds, |_| Ok(()))?,
                Stmt::Run(expr) => drop(self.value(expr)?),
                Stmt::Within(bounds) => {
                    let [start, end, length] = &**bounds;
                    let length = at(length.span, self.number(length)?.size())?;
                    at(end.span, support::range(&self.number(start)?, &self.number(end)?, length))?;
                }
                Stmt::SameLength(expected, found) => {
                    at(
                        found.span,
                        support::same_length(&self.number(expected)?, &self.number(found)?),
                    )?;
                }
            }
        }
        Ok(())
    }

    fn place(&mut self, place: &Expr) -> Result<&mut Value> {
        match &place.op {
            Op::Var(var) => Ok(&mut self.frame[*var]),
            Op::Field(tuple, position) => Ok(&mut self.place(tuple)?.items_mut()[*position]),
            Op::Index(list, index) => {
                let position = self.number(index)?;
                let items = self.place(list)?.items_mut();
                let position = at(index.span, position.index(items.len()))?;
                Ok(&mut items[position])
            }
            _ => unreachable!("checked"),
        }
    }
}
