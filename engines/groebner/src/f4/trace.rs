//! What F4 did modulo one prime, to be repeated modulo others, after Traverso, *Gröbner trace
//! algorithms*. A replay needs no monomials and no pairs, and skips every row that came to nothing.

use slp_run::{Error, Result};

use super::echelon::Echelon;
use super::matrix::Matrix;
use super::padding::spread;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;

/// How a job treats the bases that it is asked for.
pub(crate) enum Recall<'a> {
    Off,
    /// It keeps the trace of each.
    Learning(Vec<Trace>),
    /// It follows these traces, in their order.
    Replaying(&'a [Trace]),
}

pub(crate) struct Trace {
    pub(super) generators: Family<()>,
    /// Each adds elements, but the last reduces the tails of the basis.
    pub(super) steps: Vec<Step>,
    pub(super) basis: Family<()>,
}

pub(super) struct Step {
    matrix: Matrix,
    /// The columns of each row that comes out.
    columns: Vec<Vec<u32>>,
}

impl Step {
    pub fn new<E>(matrix: Matrix, found: &[Sparse<E>]) -> Self {
        Self { matrix, columns: found.iter().map(|row| row.monomials.clone()).collect() }
    }

    pub fn bytes(&self) -> usize {
        self.matrix.bytes() + self.columns.iter().map(|row| 4 * row.len()).sum::<usize>()
    }

    /// The rows' entries in the same columns as before, unless they have others.
    fn checked<S: Scalars>(
        &self,
        field: &S,
        found: Vec<Sparse<S::Elem>>,
    ) -> Result<Vec<Vec<S::Elem>>> {
        let is_complete = found.len() == self.columns.len();
        let entries = |(row, columns): (Sparse<_>, &Vec<u32>)| {
            if row.monomials == *columns {
                return Some(row.coefficients);
            }
            spread(field, &row, columns).filter(|_| row.monomials.first() == columns.first())
        };
        let rows: Option<_> = found.into_iter().zip(&self.columns).map(entries).collect();
        rows.filter(|_| is_complete).ok_or(Error::UNLUCKY)
    }
}

impl Trace {
    pub fn bytes(&self) -> usize {
        self.steps.iter().map(Step::bytes).sum()
    }

    /// It is unlucky if a coefficient is zero modulo only one of the two primes.
    pub(super) fn replay<S: Scalars>(
        &self,
        job: &Job<S>,
        generators: Family<S::Elem>,
    ) -> Result<Family<S::Elem>> {
        let (shape, mut rows) = generators.split();
        if shape != self.generators {
            return Err(Error::UNLUCKY);
        }
        let (last, steps) = self.steps.split_last().expect("the tails were reduced");
        for step in steps {
            let entries = Vec::from_iter(rows.iter().map(Vec::as_slice));
            rows.extend(
                step.checked(job.field, Echelon::of_rows(job, &step.matrix, &entries, None)?.rows)?,
            );
        }
        let entries = Vec::from_iter(rows.iter().map(Vec::as_slice));
        let tails = last.checked(job.field, last.matrix.remainders(job, &entries)?)?;
        let member = |(shape, mut coefficients): (&Sparse<()>, Vec<_>)| {
            coefficients.insert(0, job.field.one());
            Sparse { monomials: shape.monomials.clone(), coefficients }
        };
        let members = self.basis.members.iter().zip(tails).map(member).collect();
        Ok(Family { table: self.basis.table.clone(), members })
    }
}

#[cfg(test)]
mod tests {
    use slp_arith::WordField;
    use slp_run::Context;

    use super::*;
    use crate::Effort;

    #[test]
    fn a_replay_is_right_or_unlucky_where_a_small_prime_has_more_zeros() {
        let text = "x,y,z\n0\nx^3+2*y*z-7*z+1, y^3-5*x*z+x-2, z^2+3*x*y-11*y+x";
        let tape = slp_syntax::parse_system(text.as_bytes()).unwrap().tape;
        let basis = |job: &mut Job<WordField>| job.basis(job.family(&tape)?);
        let field = WordField::new((1 << 31) - 1).unwrap();
        let mut teacher = Job::new(&field, Effort::UNLIMITED, Context::unobserved(0));
        teacher.recall = Recall::Learning(Vec::new());
        basis(&mut teacher).unwrap();
        let Recall::Learning(traces) = &teacher.recall else { panic!() };
        let (mut right, mut unlucky) = (0, 0);
        for field in (2..2000).filter_map(WordField::new) {
            let job = || Job::new(&field, Effort::UNLIMITED, Context::unobserved(0));
            let mut pupil = job();
            pupil.recall = Recall::Replaying(traces);
            match basis(&mut pupil) {
                Ok(replayed) => {
                    let whole = basis(&mut job()).unwrap();
                    let rewritten = whole.written_in(&mut replayed.table.clone(), &|_| ()).unwrap();
                    for (row, expected) in replayed.members.into_iter().zip(rewritten) {
                        assert_eq!(
                            Sparse::nonzero(&field, &row.monomials, row.coefficients),
                            expected
                        );
                    }
                    right += 1;
                }
                Err(error) => unlucky += usize::from(error == Error::UNLUCKY),
            }
        }
        assert!(right > 200 && unlucky > 5, "{right} right, {unlucky} unlucky");
    }
}
