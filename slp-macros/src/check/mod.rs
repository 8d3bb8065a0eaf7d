//! From Rust's syntax to the typed tree, stopping at the first mistake.

mod call;
mod closure;
mod condition;
mod convert;
mod expression;
mod factor;
mod index;
mod linear;
mod literal;
mod method;
mod operator;
mod passes;
mod record;
mod reshape;
mod sequence;
mod splice;
mod statement;
mod transformer;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use proc_macro2::Span;
use slp_core::EvalError;
use slp_core::support::{MAX_CONSTANT_BITS, Number};
use syn::{Error, Ident};

use crate::failure::{Checked, Failure, fail, fail_on};
use crate::ir::{Expr, Kind, Op, Program, Reading, Stmt, Var};
use crate::signature::Signature;
use crate::types::{Dim, Ty};
use crate::written::{MAX_TUPLE, TypeReader, long_tuple};

pub use passes::program;

/// The programs that can be called, and the types that can be named.
pub trait Callees {
    /// The program that `path` names inside `caller`, or inside the expression form.
    fn callee(&self, caller: Option<&str>, path: &syn::Path) -> Checked<Rc<Program>>;

    /// The struct or alias that `path` names there.
    fn named_type(&self, caller: Option<&str>, path: &syn::Path) -> Checked<Ty>;

    /// Whether a transformer's name means a program of the user's there.
    fn is_shadowed(&self, caller: Option<&str>, name: &Ident) -> bool;
}

/// A failure that the macro can foresee, with its remedy.
pub fn explain(error: EvalError, span: Span) -> Error {
    let message = match error {
        EvalError::NotInvertible => "division by zero; change the divisor, or guard the division with `if`".into(),
        EvalError::OutOfRange { index, length: 0 } => format!("index {index} is out of range; the list is empty"),
        EvalError::OutOfRange { length, .. } => format!("{error}; indices run from 0 to {}", length - 1),
        EvalError::Negative => "this is negative, which an index, a length or an exponent cannot be; for an inverse power, write `1 / x.pow(k)`".into(),
        EvalError::NotAnInteger => "this is a fraction where an integer is needed; `/` is exact, so round with `a.div_floor(b)` or `a.div_ceil(b)`".into(),
        EvalError::TooLarge => format!("this number is too large; a size or an exponent has at most 64 bits, and a computed constant at most {MAX_CONSTANT_BITS} bits"),
        EvalError::LengthMismatch { .. } => format!("{error}; make the lengths agree, or take a slice such as `v[..n]`"),
        _ => error.to_string(),
    };
    Error::new(span, message)
}

/// The size of a product with a splice that may be a number or a matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Products {
    /// It is known only at run time.
    Open,
    /// It is that of the other factor.
    Square,
}

#[derive(Clone)]
struct Binding {
    name: String,
    /// A variable or a literal.
    value: Expr,
    mutability: Mutability,
    /// A closure has no value.
    closure: Option<Rc<Closure>>,
}

struct Closure {
    written: syn::ExprClosure,
    /// What the names in it meant where it was written.
    captures: Vec<Binding>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mutability {
    Immutable,
    /// Mutable, with a type that the user wrote.
    Declared,
    /// Mutable. `ordinal` identifies it across passes; a `blank` one began as an empty list.
    Inferred {
        ordinal: usize,
        blank: bool,
    },
}

struct Checker<'a> {
    library: &'a dyn Callees,
    identifier: Option<&'a str>,
    generics: &'a [Ident],
    bindings: Vec<Binding>,
    /// For each name, its positions in `bindings`.
    names: HashMap<String, Vec<usize>>,
    /// How many of the bindings are out of sight, in a closure that was written elsewhere.
    floor: usize,
    variable_count: usize,
    mutable: HashSet<Var>,
    /// The variables that hold nothing but the parameters' own wires.
    inputs: HashSet<Var>,
    differentiates: bool,
    /// How many of the first variables are parameters, const ones included.
    parameter_count: usize,
    promotions: &'a mut HashMap<usize, Ty>,
    promoted: bool,
    /// The type of each splice that is known to be more than a number, by its ordinal.
    splices: &'a mut HashMap<usize, Ty>,
    splice_count: usize,
    /// The first value of each variable that may come from a splice.
    definitions: HashMap<Var, Expr>,
    products: Products,
    has_factors: bool,
    /// How many of the bindings may not be assigned to here, and why.
    fence: (usize, &'static str),
    /// In code that is known never to run, a bad index or divisor is no mistake.
    unreachable: bool,
    kind: Kind,
    length: usize,
    has_splices: bool,
}

impl Checker<'_> {
    fn body(&mut self, signature: &Signature, body: &[syn::Stmt], span: Span) -> Checked<Expr> {
        let generics = signature.generics.iter().map(|name| (name, false, Ty::Number));
        let parameters =
            signature.parameters.iter().map(|input| (&input.name, input.mutable, input.ty.clone()));
        let inputs: Vec<_> = (generics.chain(parameters))
            .map(|(name, mutable, ty)| (name, mutable, self.fresh(ty, name.span()).1))
            .collect();
        self.inputs.extend(0..self.parameter_count);
        let mut setup = Vec::new();
        for (name, mutable, value) in inputs {
            self.bind_name(name, mutable, true, value, &mut setup)?;
        }
        let mut result = self.block(body, span)?;
        if signature.result.is_none() {
            splice::pass_on(&mut result, Reading::Result);
        }
        let shape = match &signature.result {
            Some(shape) => shape.clone(),
            None => result.ty.wired().map(&|ty| match ty {
                Ty::Matrix(rows @ Dim::Known(_), cols @ Dim::Known(_)) => {
                    Ty::list(Ty::list(Ty::Wire, cols), rows)
                }
                Ty::Matrix(..) => Ty::MATRIX,
                other => other,
            }),
        };
        if result.ty == Ty::UNIT && (signature.result.is_none() || shape != Ty::UNIT) {
            return match body.last() {
                Some(syn::Stmt::Expr(_, Some(semicolon))) => fail_on(
                    semicolon,
                    "the program has no result; remove this `;`, or add its outputs after it",
                ),
                _ => fail(span, "the program has no result; end it with its outputs"),
            };
        }
        if shape.is_partial() {
            return fail(result.span, splice::PARTIAL);
        }
        if shape.any(&|ty| *ty == Ty::Test) {
            return fail(
                result.span,
                "a condition cannot be an output; write `if … { 1 } else { 0 }`",
            );
        }
        if shape.any(&|ty| matches!(ty, Ty::Tuple(parts) if parts.len() > MAX_TUPLE)) {
            return Err(long_tuple(result.span).into());
        }
        Ok(self.convert(result, &shape)?.after(setup))
    }

    fn fresh(&mut self, ty: Ty, span: Span) -> (Var, Expr) {
        let var = self.variable_count;
        self.variable_count += 1;
        (var, Expr::new(Op::Var(var), ty, span))
    }

    fn declare(&mut self, binding: Binding) {
        self.names.entry(binding.name.clone()).or_default().push(self.bindings.len());
        self.bindings.push(binding);
    }

    fn lookup(&self, name: &str) -> Option<usize> {
        self.names.get(name)?.last().copied().filter(|&position| position >= self.floor)
    }

    fn named_type(&self, path: &syn::Path) -> Checked<Ty> {
        self.library.named_type(self.identifier, path)
    }

    fn read_type(&self, written: &syn::Type) -> Checked<Ty> {
        TypeReader::new(self.generics, &|path| self.named_type(path)).read(written)
    }

    /// Forgets afterwards the names that `check` declares.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        let outer = self.bindings.len();
        let result = check(self);
        for binding in self.bindings.drain(outer..) {
            self.names.entry(binding.name).or_default().pop();
        }
        result
    }

    /// A scope in which no outer variable can be assigned to, for this `reason`.
    fn fenced<T>(
        &mut self,
        reason: &'static str,
        check: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        let outer = std::mem::replace(&mut self.fence, (self.bindings.len(), reason));
        let result = self.scoped(check);
        self.fence = outer;
        result
    }

    fn skipped_if<T>(
        &mut self,
        skipped: bool,
        check: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        let outer = self.unreachable;
        self.unreachable |= skipped;
        let result = check(self);
        self.unreachable = outer;
        result
    }

    /// Reports what is sure to fail when it runs. Where it never runs, gives `None`.
    fn foresee<T>(&self, outcome: Result<T, EvalError>, span: Span) -> Checked<Option<T>> {
        match outcome {
            Err(error) if !self.unreachable => Err(explain(error, span).into()),
            _ => Ok(outcome.ok()),
        }
    }

    fn can_change(&self, value: &Expr) -> bool {
        value.root().is_some_and(|var| self.mutable.contains(&var))
    }

    /// Evaluates `value` once, for an expression that reads it more often.
    fn share(&mut self, value: Expr, setup: &mut Vec<Stmt>) -> Expr {
        if matches!(value.op, Op::Literal(_) | Op::Bool(_) | Op::Var(_)) && !self.can_change(&value)
        {
            return value;
        }
        let (var, shared) = self.fresh(value.ty.clone(), value.span);
        if self.is_input(&value) {
            self.inputs.insert(var);
        }
        self.note_definition(var, &value);
        setup.push(Stmt::Let { var, borrows: value.root().is_some(), value });
        shared
    }

    /// As [`Checker::share`], for readers that may come after an assignment.
    fn snapshot(&mut self, value: Expr, setup: &mut Vec<Stmt>) -> Expr {
        let start = setup.len();
        let shared = self.share(value, setup);
        self.detach(&mut setup[start..]);
        shared
    }

    /// Makes these `let`s copy what could change under them.
    fn detach(&self, statements: &mut [Stmt]) {
        for statement in statements {
            if let Stmt::Let { value, borrows, .. } = statement {
                *borrows &= !self.can_change(value);
            }
        }
    }

    /// A length as a number, if the type tells it.
    fn dim_value(&self, dim: &Dim, span: Span) -> Option<Expr> {
        let op = match dim {
            Dim::Known(length) => Op::Literal(Number::of(*length)),
            Dim::Generic(name) => {
                Op::Var(self.generics.iter().position(|generic| generic == name)?)
            }
            Dim::Dynamic => return None,
        };
        Some(Expr::new(op, Ty::Number, span))
    }

    /// A number as a length for a type.
    fn dim_of(&self, count: &Expr) -> Checked<Dim> {
        Ok(match &count.op {
            Op::Literal(number) => {
                self.foresee(number.size(), count.span)?.map_or(Dim::Dynamic, Dim::Known)
            }
            Op::Var(var) if *var < self.generics.len() => Dim::Generic(self.generics[*var].clone()),
            _ => Dim::Dynamic,
        })
    }

    /// The number of a list's items or a matrix's rows.
    fn len(&self, list: &Expr) -> Expr {
        let known = list.ty.items().and_then(|(_, dim)| self.dim_value(dim, list.span));
        known.unwrap_or_else(|| Expr::new(Op::Len(Box::new(list.clone())), Ty::Number, list.span))
    }

    /// The number of columns of a value of the type `Matrix`.
    fn cols(&self, matrix: &Expr) -> Expr {
        let known = matrix.ty.grid().and_then(|(_, dim)| self.dim_value(&dim, matrix.span));
        known.unwrap_or_else(|| {
            Expr::new(Op::Cols(Box::new(matrix.clone())), Ty::Number, matrix.span)
        })
    }

    /// Requires two lengths to be equal: now if both are known, or else when the program runs.
    fn same_length(
        &self,
        expected: Expr,
        found: Expr,
        span: Span,
        setup: &mut Vec<Stmt>,
    ) -> Checked<()> {
        match (&expected.op, &found.op) {
            (Op::Var(a), Op::Var(b)) if a == b => return Ok(()),
            (Op::Literal(a), Op::Literal(b))
                if self.foresee(slp_core::support::same_length(a, b), span)?.is_some() =>
            {
                return Ok(());
            }
            _ => {}
        }
        setup.push(Stmt::SameLength(expected, Expr { span, ..found }));
        Ok(())
    }
}

/// The candidate that `word` is most likely a misspelling of.
fn closest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |candidate: &str| {
        let mut row: Vec<usize> = (0..=word.chars().count()).collect();
        for (i, a) in candidate.chars().enumerate() {
            let mut diagonal = std::mem::replace(&mut row[0], i + 1);
            for (j, b) in word.chars().enumerate() {
                let best = (diagonal + usize::from(!a.eq_ignore_ascii_case(&b)))
                    .min(row[j].min(row[j + 1]) + 1);
                diagonal = std::mem::replace(&mut row[j + 1], best);
            }
        }
        row[row.len() - 1]
    };
    let scored = candidates.map(|candidate| (distance(candidate), candidate));
    scored
        .filter(|(distance, _)| *distance <= (word.len() + 1) / 3)
        .min()
        .map(|(_, candidate)| candidate)
}
