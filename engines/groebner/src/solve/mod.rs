//! Solving any system modulo any prime.
//!
//! The components of the largest dimension are split off and measured, until only points are left.

mod components;
mod degree;
mod krylov;
mod saturation;
mod wiedemann;

use slp_arith::{Algebra, Field, Polynomials};
use slp_core::{Builder, Tape};
use slp_kronecker::{Decomposition, Fibre};

use crate::effort::Context;
use crate::family::Family;
use crate::linear::Scalars;
use crate::quotient::Quotient;
use crate::{Error, Settings};

/// Disjoint sets of points, each with its multiplicity.
type Points<F> = Vec<(Fibre<F>, usize)>;

/// Solves a division-free tape whose outputs are `equation_count` equations, then inequations.
///
/// The last step, whose cost is known beforehand, may take three times the budget on its own.
pub fn decompose<F: Field + Scalars>(
    field: &F,
    tape: &Tape,
    equation_count: usize,
    settings: &Settings,
) -> Result<Decomposition<F>, Error> {
    let malformed = || Error::Invalid("the circuit is not a system over this field".into());
    let builder = Builder::new(tape.input_count());
    let outputs = tape.eval(&builder, &builder.inputs()).map_err(|_| malformed())?;
    let (equations, inequations) =
        outputs.split_at_checked(equation_count).ok_or_else(malformed)?;
    let (inequations, context) = (builder.tape(inequations), &mut Context::new(field, *settings));

    let equations = context.family(&builder.tape(equations))?;
    let count = equations.members.iter().filter(|equation| !equation.is_zero()).count();
    let mut basis = context.basis(equations)?;
    if !basis.is_finite() {
        let Family { table, members } = context.family(&inequations)?;
        for member in members {
            basis = context
                .saturated(&basis, &Family { table: table.clone(), members: vec![member] })?;
        }
    }
    let (mut degrees, rest) = context.positive_part(basis, count)?;

    let mut points: Vec<(usize, Vec<Fibre<F>>)> = Vec::new();
    for (fibre, multiplicity) in context.points(rest)? {
        let Some(fibre) = allowed_part(field, fibre, &inequations).ok_or_else(malformed)? else {
            continue;
        };
        degrees.resize(degrees.len().max(1), 0);
        degrees[0] += fibre.degree();
        match points.binary_search_by_key(&multiplicity, |group| group.0) {
            Ok(index) => points[index].1.push(fibre),
            Err(index) => points.insert(index, (multiplicity, vec![fibre])),
        }
    }
    Ok(Decomposition { largest_bound: degrees.iter().sum::<usize>().max(1), degrees, points })
}

/// The points where no inequation vanishes, if any. `None` if the inequations are undefined.
fn allowed_part<F: Field>(
    field: &F,
    fibre: Fibre<F>,
    inequations: &Tape,
) -> Option<Option<Fibre<F>>> {
    let (ring, algebra) = (Polynomials(field), Algebra::new(field, &fibre.q));
    let point = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
    let values = inequations.eval(&algebra, &point).ok()?;
    let allowed = values
        .iter()
        .fold(fibre.q.clone(), |q, value| ring.quotient(&q, &ring.gcd(&q, value.row())));
    Some(fibre.part(field, allowed))
}

impl<F: Field + Scalars> Context<'_, F> {
    /// The zeros of a reduced basis that has finitely many.
    fn points(&mut self, basis: Family<F::Elem>) -> Result<Points<F>, Error> {
        if basis.is_unit() {
            return Ok(Vec::new());
        }
        let mut quotient = Quotient::new(self, basis)?;
        // The last variable has the sparsest matrix by far.
        if let Some(last) = quotient.basis.table.variables.checked_sub(1) {
            let variable = quotient.variable(self.field, last);
            if let Some(points) = self.by_wiedemann(&mut quotient, &variable)? {
                return Ok(points);
            }
        }
        let form = self.random_form(&mut quotient.basis.table);
        match self.by_wiedemann(&mut quotient, &form)? {
            Some(points) => Ok(points),
            None => self.by_krylov(quotient),
        }
    }
}
