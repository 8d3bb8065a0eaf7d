//! Commutative algebras of finite dimension.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use slp_algebras::{Table, Vector, rank, signature};
use slp_arith::BaseField;
use slp_core::{BigRational, Matrix, Ring};
use slp_run::Context;

use crate::Polynomial;
use crate::solving::{SolveError, SolveErrorKind};

/// A commutative algebra of finite dimension over Q or a prime field, in a fixed basis.
///
/// An element is the list of its coordinates. Modulo `p`, those that are returned lie in `0..p`.
#[derive(Clone, Debug)]
pub struct FiniteAlgebra {
    pub(super) table: Table,
    /// That of the question which it answers, if any.
    pub(super) memory_limit: Option<u64>,
}

/// How a reduced algebra splits into copies of the algebraic closure.
#[derive(Clone, Debug)]
pub struct Splitting {
    separating: Vector,
    idempotents: Vec<Idempotent>,
}

/// Conjugate primitive idempotents: one for each zero `T` of a minimal polynomial.
#[derive(Clone, Debug)]
pub struct Idempotent {
    minimal: Polynomial,
    coordinates: Vec<Polynomial>,
}

fn invalid(message: impl ToString) -> SolveError {
    SolveError::new(SolveErrorKind::Invalid, message)
}

fn element(field: &BaseField, size: usize, a: &[BigRational]) -> Result<Vector, SolveError> {
    if a.len() != size {
        return Err(invalid(format!("an element has {} coordinates, not {size}", a.len())));
    }
    let image = |c| {
        let message = || format!("the denominator of {c} is divisible by the characteristic");
        field.rational(c).ok_or_else(|| invalid(message()))
    };
    a.iter().map(image).collect()
}

impl FiniteAlgebra {
    /// The algebra in which `table[i][j]` is the product of basis elements `i` and `j`, over the
    /// field of this characteristic. It must be commutative and associative, and have a unit.
    pub fn new(
        table: &[Vec<Vec<BigRational>>],
        characteristic: impl Into<BigUint>,
    ) -> Result<Self, SolveError> {
        let (p, size) = (characteristic.into(), table.len());
        let field = BaseField::new(&p).map_err(|_| {
            invalid(format!("the characteristic {p} is not a prime of at most 8192 bits"))
        })?;
        if table.iter().any(|row| row.len() != size) {
            return Err(invalid("the table is not square"));
        }
        let row = |row: &Vec<Vector>| row.iter().map(|a| element(&field, size, a)).collect();
        let table = table.iter().map(row).collect::<Result<_, _>>()?;
        let table = Table::checked(field, table).map_err(SolveError::from_engine)?;
        Ok(Self { table, memory_limit: None })
    }

    /// The size of the basis: the number of points, with multiplicity.
    pub fn dimension(&self) -> usize {
        self.table.dimension()
    }

    /// The element 1.
    pub fn one(&self) -> &[BigRational] {
        self.table.one()
    }

    /// The matrix that takes the column of an element to that of its product with `a`. Its
    /// eigenvalues are the values of `a` at the points.
    pub fn multiplication_matrix(
        &self,
        a: &[BigRational],
    ) -> Result<Matrix<BigRational>, SolveError> {
        let (columns, size) = (self.table.multiples(&self.element(a)?), self.dimension());
        Ok(Matrix::from_fn(size, size, |row, column| columns[column][row].clone()))
    }

    /// The sum of the values of `a` at the points, with multiplicity.
    pub fn trace(&self, a: &[BigRational]) -> Result<BigRational, SolveError> {
        Ok(self.table.trace(&self.element(a)?))
    }

    /// Hermite's form: the traces of `weight` times each product of two basis elements.
    pub fn trace_form(&self, weight: &[BigRational]) -> Result<Matrix<BigRational>, SolveError> {
        let (rows, size) = (self.table.trace_form(&self.element(weight)?), self.dimension());
        Ok(Matrix::from_fn(size, size, |row, column| rows[row][column].clone()))
    }

    /// The number of distinct points over the algebraic closure: the rank of Hermite's form.
    ///
    /// That misses a point whose multiplicity the characteristic divides. Where there might be one,
    /// the answer is a `Limit` error.
    pub fn point_count(&self) -> Result<usize, SolveError> {
        let rank = rank(self.table.field(), &self.table.trace_form(self.one()));
        if self.table.field().prime().is_some_and(|p| *p <= (self.dimension() - rank).into()) {
            let message = "the characteristic is too small to count multiple points by traces";
            return Err(SolveError::new(SolveErrorKind::Limit, message));
        }
        Ok(rank)
    }

    /// Over Q, the number of distinct real points: the signature of Hermite's form.
    pub fn real_point_count(&self) -> Result<usize, SolveError> {
        self.signature(self.one()).map(isize::unsigned_abs)
    }

    /// Over Q, the number of real points where `weight` is positive, less those where it is negative.
    pub fn signature(&self, weight: &[BigRational]) -> Result<isize, SolveError> {
        match self.table.field().prime() {
            Some(_) => Err(invalid("there are no real points modulo a prime")),
            None => Ok(signature(&self.table.trace_form(&self.element(weight)?))),
        }
    }

    /// A separating element and all primitive idempotents. The algebra must have no nilpotents.
    pub fn splitting(&self) -> Result<Splitting, SolveError> {
        let context = Context::new(0, &|_| ControlFlow::Continue(()), self.memory_limit);
        let found = self.table.splitting(&context).map_err(SolveError::from_engine)?;
        let p = &self.table.field().prime().cloned().unwrap_or_default();
        let idempotent = |found: slp_algebras::Idempotent| {
            let coordinate = |k: usize| {
                let row = found.coefficients.iter().map(|vector| vector[k].clone());
                Polynomial::from_coefficients(row.collect(), "T", p)
            };
            let coordinates = (0..self.dimension()).map(coordinate).collect();
            Idempotent {
                minimal: Polynomial::from_coefficients(found.minimal, "T", p),
                coordinates,
            }
        };
        let idempotents = found.idempotents.into_iter().map(idempotent).collect();
        Ok(Splitting { separating: found.separating, idempotents })
    }

    fn element(&self, a: &[BigRational]) -> Result<Vector, SolveError> {
        element(self.table.field(), self.dimension(), a)
    }
}

impl Splitting {
    /// An element with a different value at each point.
    pub fn separating_element(&self) -> &[BigRational] {
        &self.separating
    }

    /// One entry for each set of conjugate points. Their minimal polynomials are distinct.
    pub fn idempotents(&self) -> &[Idempotent] {
        &self.idempotents
    }
}

impl Idempotent {
    /// An irreducible polynomial in `T`, whose zeros are the separating element's values at the
    /// points.
    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.minimal
    }

    /// Polynomials in `T`. At a zero of the minimal polynomial they give the element that is 1 at
    /// that point and 0 at all others.
    pub fn coordinates(&self) -> &[Polynomial] {
        &self.coordinates
    }
}
