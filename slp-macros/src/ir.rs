//! A checked program. Only statements change variables, and an expression's own statements change
//! only its own, so operands can be evaluated in any order.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use slp_core::support::{Arithmetic, Number};

use crate::signature::Signature;
use crate::types::{Dim, Ty};

/// A variable's number. The const parameters come first, then the parameters.
pub type Var = usize;

/// The names are those of the kinds' types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Polynomial,
    Rational,
    Network,
}

pub struct Program {
    pub signature: Signature,
    pub body: Expr,
    pub kind: Kind,
    pub variable_count: usize,
    /// How many expressions its text has.
    pub length: usize,
    /// Whether it, or a program that it calls, splices in a Rust value.
    pub has_splices: bool,
    /// Whether its own text takes a derivative. It then runs over a builder of its own.
    pub differentiates: bool,
    /// The shape of its outputs if every [`Reading::Factor`] is a number, where that is narrower.
    pub narrow_result: Option<Ty>,
}

impl Program {
    /// Whether the macro knows enough to compile it to gates.
    pub fn is_fixed(&self) -> bool {
        !self.has_splices
            && self.signature.generics.is_empty()
            && !self.signature.has_run_time_sizes()
    }
}

#[derive(Clone)]
pub struct Expr {
    pub op: Op,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone)]
pub enum Op {
    Literal(Number),
    Bool(bool),
    Var(Var),
    Splice(Box<Splice>),
    Arithmetic(Arithmetic, Box<Expr>, Box<Expr>),
    /// Whether the result is true when the left number is less than, equal to, and greater than
    /// the right.
    Compare([bool; 3], Box<Expr>, Box<Expr>),
    /// A number as a wire.
    Embed(Box<Expr>),
    /// A sum of wires, flat so that a long one nests nothing.
    Terms(Vec<(Sign, Expr)>),
    Mul(Box<Expr>, Box<Expr>),
    Div(Box<Expr>, Box<Expr>),
    Pow(Box<Expr>, Box<Expr>),
    /// The gate that takes the second wire if the first is zero, else the third.
    Select(Box<[Expr; 3]>),
    Branch(Box<Branch>),
    If(Box<[Expr; 3]>),
    List(Vec<Expr>),
    /// A tuple or a struct.
    Tuple(Vec<Expr>),
    Matrix(Box<Grid>),
    Field(Box<Expr>, usize),
    Index(Box<Expr>, Box<Expr>),
    Slice(Box<[Expr; 3]>),
    /// The number of a list's items or a matrix's rows.
    Len(Box<Expr>),
    Cols(Box<Expr>),
    /// Combines the values that an expression has after each round of a loop.
    Reduce(Reduction, Box<Loop>, Box<Expr>),
    Block(Vec<Stmt>, Box<Expr>),
    Call(Box<Call>),
    /// The list of a wire's derivatives in all the wires of the program's parameters.
    Gradient(Box<Expr>),
    /// The place in that list of a wire of a parameter.
    InputPosition(Box<Expr>),
    /// The matrix of the derivatives of a list of wires in a list of the parameters' wires.
    Jacobian(Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reduction {
    Collect,
    Sum,
    Product,
}

/// A Rust value after some steps into it.
#[derive(Clone)]
pub struct Splice {
    pub value: TokenStream,
    pub steps: Vec<Step>,
    pub reading: Reading,
    /// The type that it is read as.
    pub ty: Ty,
    /// It identifies the splice from one pass of the checker to the next.
    pub ordinal: usize,
}

#[derive(Clone)]
pub enum Step {
    Index(Expr),
    Member(syn::Member),
    /// Runs a circuit on some arguments.
    Call(Vec<Expr>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// As numbers, or after a call as wires.
    Data,
    Length,
    /// As a number or a matrix, whichever it is: a tuple of whether it is the latter, and of both.
    Factor,
    /// As the program's result, in the shape that Rust infers.
    Result,
    /// As an argument of another spliced circuit, in whatever shape it has.
    Argument,
}

impl Splice {
    /// What it is made of: numbers, or after a call wires.
    pub fn leaf(&self) -> Ty {
        if self.steps.iter().any(|step| matches!(step, Step::Call(_))) {
            Ty::Wire
        } else {
            Ty::Number
        }
    }
}

/// An `if` on a zero test: both arms are bound to their variables, which `merged` selects from.
#[derive(Clone)]
pub struct Branch {
    pub test: Expr,
    pub arms: [(Var, Expr); 2],
    pub merged: Expr,
}

/// A matrix by its entries. Each axis is a counter and its count.
#[derive(Clone)]
pub struct Grid {
    pub axes: [(Var, Expr); 2],
    pub entry: Expr,
}

/// Runs `body` with `counter` in `0..count`.
#[derive(Clone)]
pub struct Loop {
    pub counter: Var,
    pub count: Expr,
    pub body: Vec<Stmt>,
}

#[derive(Clone)]
pub struct Call {
    pub callee: Rc<Program>,
    pub path: syn::Path,
    /// The const arguments, each as a length and as a number.
    pub generics: Vec<(Dim, Expr)>,
    pub arguments: Vec<Expr>,
}

#[derive(Clone)]
pub enum Stmt {
    /// With `borrows`, the value is a place that does not change while the variable lives.
    Let {
        var: Var,
        value: Expr,
        borrows: bool,
    },
    Assign(Expr, Expr),
    Push(Expr, Expr),
    For(Loop),
    Run(Expr),
    /// Fails unless the second number is the first.
    SameLength(Expr, Expr),
    /// Fails unless these three numbers are sizes in increasing order: start, end and length.
    Within(Box<[Expr; 3]>),
}

impl Stmt {
    /// Runs some steps if a condition on numbers holds.
    pub fn when(condition: Expr, steps: Vec<Stmt>) -> Self {
        let span = condition.span;
        let arms = [condition, Expr::unit(span).after(steps), Expr::unit(span)];
        Self::Run(Expr::new(Op::If(Box::new(arms)), Ty::UNIT, span))
    }
}

/// The result of an [`Op::Compare`] of numbers that are in this order.
pub fn outcome(outcomes: [bool; 3], order: std::cmp::Ordering) -> bool {
    outcomes[(order as isize + 1) as usize]
}

impl Expr {
    pub fn new(op: Op, ty: Ty, span: Span) -> Self {
        Self { op, ty, span }
    }

    pub fn integer(value: i64, span: Span) -> Self {
        Self::new(Op::Literal(Number::Small(value)), Ty::Number, span)
    }

    pub fn boolean(value: bool, span: Span) -> Self {
        Self::new(Op::Bool(value), Ty::Bool, span)
    }

    pub fn unit(span: Span) -> Self {
        Self::new(Op::Tuple(Vec::new()), Ty::UNIT, span)
    }

    /// This expression, evaluated after some statements.
    pub fn after(self, statements: Vec<Stmt>) -> Self {
        if statements.is_empty() {
            return self;
        }
        let (ty, span) = (self.ty.clone(), self.span);
        Self::new(Op::Block(statements, Box::new(self)), ty, span)
    }

    /// An item of a list or a row of a matrix.
    pub fn at(&self, index: &Expr) -> Self {
        let (ty, _) = self.ty.items().expect("only lists and matrices are indexed");
        Self::new(Op::Index(Box::new(self.clone()), Box::new(index.clone())), ty, index.span)
    }

    /// A tuple or a struct like `model`, of these parts.
    pub fn assembled(model: &Ty, parts: Vec<Expr>, span: Span) -> Self {
        let ty = model.with_parts(parts.iter().map(|part| part.ty.clone()));
        Self::new(Op::Tuple(parts), ty, span)
    }

    /// A part of a tuple or a struct.
    pub fn field(&self, position: usize) -> Self {
        let parts = self.ty.parts().expect("only tuples and structs have fields");
        Self::new(Op::Field(Box::new(self.clone()), position), parts[position].clone(), self.span)
    }

    /// The variable that it is, or is a part of.
    pub fn root(&self) -> Option<Var> {
        match &self.op {
            Op::Var(var) => Some(*var),
            Op::Field(whole, _) | Op::Index(whole, _) => whole.root(),
            Op::Slice(parts) => parts[0].root(),
            _ => None,
        }
    }

    pub fn literal(&self) -> Option<&Number> {
        match &self.op {
            Op::Literal(number) => Some(number),
            _ => None,
        }
    }

    pub fn is_matrix_row(&self) -> bool {
        matches!(&self.op, Op::Index(whole, _) if matches!(whole.ty, Ty::Matrix(..)))
    }

    /// Whether it is `[]` or `vec![]`, whose items can have any type.
    pub fn is_empty_list(&self) -> bool {
        matches!(&self.op, Op::List(items) if items.is_empty())
    }
}
