//! The built-in transformers.
//!
//! Derivatives are operations of the tree. The others are calls of the `slp!` programs that the
//! transformer crates run, fetched like any other callee.

use proc_macro2::Span;
use syn::Ident;

use super::{Checked, Checker, fail};
use crate::input::support_path;
use crate::ir::{Expr, Op, Reduction, Stmt};
use crate::types::{Dim, Ty};

/// Each name, with the parameters that an error shows.
const TRANSFORMERS: [(&str, &str); 7] = [
    ("gradient", "f, x"),
    ("jacobian", "f, x"),
    ("newton_step", "f, x"),
    ("determinant", "m"),
    ("adjugate", "m"),
    ("characteristic_polynomial", "m"),
    ("resultant", "p, q"),
];

fn parameters(name: &Ident) -> Option<&'static str> {
    TRANSFORMERS.iter().find(|(known, _)| name == known).map(|(_, parameters)| *parameters)
}

pub fn is_transformer(name: &Ident) -> bool {
    parameters(name).is_some()
}

fn require(holds: bool, value: &Expr, name: &Ident, wanted: &str) -> Checked<()> {
    if holds {
        return Ok(());
    }
    fail(value.span, format!("`{name}` needs {wanted}, not a `{}`", value.ty))
}

/// A scalar as a list of one. Anything else stays as it is.
fn listed(value: Expr) -> Expr {
    if !value.ty.is_scalar() {
        return value;
    }
    let ty = Ty::list(value.ty.clone(), Dim::Known(1));
    let span = value.span;
    Expr::new(Op::List(vec![value]), ty, span)
}

impl Checker<'_> {
    pub(super) fn transformer(&mut self, name: &Ident, arguments: Vec<Expr>) -> Checked<Expr> {
        let mut setup = Vec::new();
        let mut shared = Vec::new();
        for argument in arguments {
            shared.push(self.share(argument, &mut setup));
        }
        let result = match (name.to_string().as_str(), &shared[..]) {
            ("gradient", [f, x]) => {
                require(f.ty.is_scalar(), f, name, "one wire (`jacobian` takes several)")?;
                self.require_variables(f, x)?;
                self.gradient(f.clone(), x)?
            }
            ("jacobian", [f, x]) => {
                self.expect_vector(f)?;
                require(f.ty.is_vector(), f, name, "a list of wires (`gradient` takes one)")?;
                self.require_variables(f, x)?;
                self.jacobian(f, x)?
            }
            ("newton_step", [f, x]) => self.newton_step(name, f, x, &mut setup)?,
            ("determinant" | "adjugate" | "characteristic_polynomial", [matrix]) => {
                self.berkowitz(name, matrix, &mut setup)?
            }
            ("resultant", [p, q]) => {
                for polynomial in [p, q] {
                    let wanted = "a list of coefficients, constant term first";
                    self.expect_vector(polynomial)?;
                    require(polynomial.ty.is_vector(), polynomial, name, wanted)?;
                    // An empty list has no formal degree.
                    let constant_term = polynomial.at(&Expr::integer(0, polynomial.span));
                    self.share(constant_term, &mut setup);
                }
                self.call_program(&support_path(name), shared)?
            }
            _ => {
                let parameters = parameters(name).expect("it is a transformer");
                let message = format!("wrong number of arguments; write `{name}({parameters})`");
                return fail(name.span(), message);
            }
        };
        Ok(Expr { span: name.span(), ..result.after(setup) })
    }

    /// Whether its wires are all the parameters' own, however they are named or grouped.
    pub(super) fn is_input(&self, value: &Expr) -> bool {
        match &value.op {
            Op::Var(var) => self.inputs.contains(var),
            Op::Field(whole, _) | Op::Index(whole, _) => self.is_input(whole),
            Op::Slice(parts) => self.is_input(&parts[0]),
            Op::List(parts) | Op::Tuple(parts) => parts.iter().all(|part| self.is_input(part)),
            Op::If(parts) => parts[1..].iter().all(|arm| self.is_input(arm)),
            Op::Block(_, result) => self.is_input(result),
            Op::Reduce(Reduction::Collect, _, item) => self.is_input(item),
            Op::Matrix(grid) => self.is_input(&grid.entry),
            _ => false,
        }
    }

    fn require_variables(&self, f: &Expr, x: &Expr) -> Checked<()> {
        if !self.is_input(x) || x.ty.any(&|ty| matches!(ty, Ty::Number | Ty::Test)) {
            return fail(
                x.span,
                "a derivative is taken in the program's parameters, not in a constant, a computed value or a `mut` variable; differentiate in a `fn` that takes this as a parameter, and call that",
            );
        }
        match (&f.op, &x.op) {
            (&Op::Var(a), &Op::Var(b)) if a != b && a.max(b) < self.parameter_count => fail(
                f.span,
                "one parameter does not depend on another, whatever the caller passes; differentiate in the program that computes this",
            ),
            _ => Ok(()),
        }
    }

    /// The derivatives of a scalar, in the shape of `x`.
    fn gradient(&mut self, f: Expr, x: &Expr) -> Checked<Expr> {
        self.differentiates = true;
        let span = f.span;
        let f = Box::new(self.convert(f, &Ty::Wire)?);
        let mut setup = Vec::new();
        let slopes = Expr::new(Op::Gradient(f), Ty::list(Ty::Wire, Dim::Dynamic), span);
        let slopes = self.share(slopes, &mut setup);
        Ok(self.pick(&slopes, x.clone(), span)?.after(setup))
    }

    /// `x`, with the slope that belongs to each wire in its place.
    fn pick(&mut self, slopes: &Expr, x: Expr, span: Span) -> Checked<Expr> {
        match &x.ty {
            Ty::Wire => Ok(slopes.at(&Expr::new(Op::InputPosition(Box::new(x)), Ty::Number, span))),
            Ty::Tuple(parts) | Ty::Struct(_, parts) => {
                let parts = (0..parts.len()).map(|place| self.pick(slopes, x.field(place), span));
                Ok(Expr::assembled(&x.ty, parts.collect::<Checked<_>>()?, span))
            }
            _ => self.entrywise(x, |checker, entry| checker.pick(slopes, entry, span)),
        }
    }

    /// The list of the gradients, or their matrix if `x` is a vector.
    fn jacobian(&mut self, f: &Expr, x: &Expr) -> Checked<Expr> {
        let span = f.span;
        if x.ty.is_scalar() {
            let matrix = self.jacobian(f, &listed(x.clone()))?;
            let mut setup = Vec::new();
            let matrix = self.share(matrix, &mut setup);
            let column =
                self.tabulate(self.len(f), |_, i| Ok(matrix.at(&i).at(&Expr::integer(0, span))))?;
            return Ok(column.after(setup));
        }
        let (Ty::List(_, rows), Ty::List(_, cols), true) = (&f.ty, &x.ty, x.ty.is_vector()) else {
            return self.entrywise(f.clone(), |checker, entry| checker.gradient(entry, x));
        };
        self.differentiates = true;
        let outputs = self.convert(f.clone(), &f.ty.wired())?;
        let ty = Ty::Matrix(rows.clone(), cols.clone());
        Ok(Expr::new(Op::Jacobian(Box::new(outputs), Box::new(x.clone())), ty, span))
    }

    fn newton_step(
        &mut self,
        name: &Ident,
        f: &Expr,
        x: &Expr,
        setup: &mut Vec<Stmt>,
    ) -> Checked<Expr> {
        if f.ty.is_scalar() {
            self.expect(f, &x.ty)?;
        }
        for value in [f, x] {
            require(
                value.ty.is_scalar() || value.ty.is_vector(),
                value,
                name,
                "a wire or a list of wires",
            )?;
        }
        self.require_variables(f, x)?;
        let equations = self.share(listed(f.clone()), setup);
        let unknowns = self.share(listed(x.clone()), setup);
        if self.same_length(self.len(&unknowns), self.len(&equations), name.span(), setup).is_err()
        {
            let (equations, unknowns) = (&equations.ty, &unknowns.ty);
            let message = format!(
                "a Newton step needs as many equations as unknowns, not a `{equations}` in a `{unknowns}`"
            );
            return fail(name.span(), message);
        }
        let jacobian = self.jacobian(&equations, &unknowns)?;
        let next = self.call_program(&support_path(name), vec![unknowns, equations, jacobian])?;
        if x.ty.is_scalar() {
            return Ok(next.at(&Expr::integer(0, name.span())));
        }
        self.convert(next, &x.ty)
    }

    /// Calls one of Berkowitz's programs, and gives the result the sizes that are known here.
    fn berkowitz(&mut self, name: &Ident, matrix: &Expr, setup: &mut Vec<Stmt>) -> Checked<Expr> {
        self.expect_matrix(matrix)?;
        require(matrix.ty.grid().is_some(), matrix, name, "a square matrix")?;
        let matrix = self.as_square(matrix.clone(), &format!("`{name}`"), name.span(), setup)?;
        let result = self.call_program(&support_path(name), vec![matrix.clone()])?;
        let ty = match (&result.ty, &matrix.ty) {
            (Ty::Matrix(..), _) => matrix.ty,
            (Ty::List(..), Ty::Matrix(Dim::Known(order), _)) => {
                Ty::list(Ty::Wire, Dim::Known(order.saturating_add(1)))
            }
            _ => return Ok(result),
        };
        self.convert(result, &ty)
    }
}
