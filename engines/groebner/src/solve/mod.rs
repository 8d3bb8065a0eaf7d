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
use slp_run::{Context, Error, Result, progress};
use slp_system::{Decomposition, Fibre};

use crate::family::Family;
use crate::job::{Effort, Job};
use crate::linear::Scalars;
use crate::quotient::Quotient;

/// Disjoint sets of points, each with its multiplicity.
type Points<F> = Vec<(Fibre<F>, usize)>;

/// Solves a division-free tape whose outputs are `equation_count` equations, then inequations.
#[inline(never)]
pub fn decompose<F: Field + Scalars>(
    field: &F,
    tape: &Tape,
    equation_count: usize,
    effort: Effort,
    context: &mut Context,
) -> Result<Decomposition<F>> {
    let malformed = || Error::Invalid("the circuit is not a system over this field".into());
    let builder = Builder::new(tape.input_count());
    let outputs = tape.eval(&builder, &builder.inputs()).map_err(|_| malformed())?;
    let (equations, inequations) =
        outputs.split_at_checked(equation_count).ok_or_else(malformed)?;
    let inequations = builder.tape(inequations);
    let job = &mut Job::new(field, effort, context.fork());

    let equations = job.family(&builder.tape(equations))?;
    let count = equations.members.iter().filter(|equation| !equation.is_zero()).count();
    let mut basis = job.basis(equations)?;
    if !basis.is_finite() {
        let Family { table, members } = job.family(&inequations)?;
        for member in members {
            basis =
                job.saturated(&basis, &Family { table: table.clone(), members: vec![member] })?;
        }
    }
    if basis.is_finite() && !basis.is_unit() && inequations.outputs().is_empty() {
        job.context.report(progress::dimension(0))?;
    }
    let (degrees, rest) = job.positive_part(basis, count)?;

    let mut found = Decomposition { degrees, ..Decomposition::empty() };
    for (fibre, multiplicity) in job.points(rest)? {
        if let Some(fibre) = allowed_part(field, fibre, &inequations).ok_or_else(malformed)? {
            found.include(0, fibre, multiplicity);
        }
    }
    found.largest_bound = found.degrees.iter().sum::<usize>().max(1);
    Ok(found)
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

impl<F: Field + Scalars> Job<'_, F> {
    /// The zeros of a reduced basis that has finitely many.
    fn points(&mut self, basis: Family<F::Elem>) -> Result<Points<F>> {
        if basis.is_unit() {
            return Ok(Vec::new());
        }
        let mut quotient = Quotient::new(self, basis)?;
        let mut is_doubtful = false;
        // The last variable has the sparsest matrix by far.
        if let Some(last) = quotient.basis.table.variables.checked_sub(1) {
            let variable = quotient.variable(self.field, last);
            match self.by_wiedemann(&mut quotient, &variable, false)? {
                Ok(points) => return Ok(points),
                // Few multiple values point to points that no one element describes.
                Err(minimal) => {
                    is_doubtful = 4 * minimal.len() < quotient.dimension()
                        && !Polynomials(self.field).is_squarefree(&minimal);
                }
            }
        }
        let form = self.random_form(&mut quotient.basis.table);
        match self.by_wiedemann(&mut quotient, &form, is_doubtful)? {
            Ok(points) => Ok(points),
            Err(_) => self.by_krylov(quotient),
        }
    }
}
