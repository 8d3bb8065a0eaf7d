//! What F4 did modulo one prime, to be repeated modulo others, after Traverso, *Gröbner trace
//! algorithms*. A replay needs no monomials and no pairs, and skips every row that came to nothing.
//!
//! Such a row may have vanished only modulo the first prime. So a replay, whose rows lie in the
//! ideal by construction, ends with Buchberger's criterion on one random combination.

use rand_chacha::ChaCha8Rng;
use slp_run::{Error, Result};

use super::completion::Completion;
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
    generators: Family<()>,
    /// Each adds elements, but the last reduces the tails of the basis.
    steps: Vec<Step>,
    basis: Family<()>,
    /// Its origins are the generators and then the basis.
    criterion: Matrix,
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
    pub(super) fn new<S: Scalars>(
        job: &Job<S>,
        generators: Family<S::Elem>,
        steps: Vec<Step>,
        basis: Family<S::Elem>,
    ) -> Result<Self> {
        let mut shared = basis.clone();
        let written = generators.written_in(&mut shared.table, &|_| ())?;
        let criterion = Completion::criterion(job, shared, written)?;
        Ok(Self { generators: generators.split().0, steps, basis: basis.split().0, criterion })
    }

    pub fn bytes(&self) -> usize {
        self.criterion.bytes() + self.steps.iter().map(Step::bytes).sum::<usize>()
    }

    /// It is unlucky if a coefficient is zero modulo only one of the two primes. A wrong basis
    /// passes with odds of one in the prime.
    pub(super) fn replay<S: Scalars>(
        &self,
        job: &Job<S>,
        generators: Family<S::Elem>,
        rng: &mut ChaCha8Rng,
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
        let members = Vec::from_iter(self.basis.members.iter().zip(tails).map(member));

        let mut entries = entries[..shape.members.len()].to_vec();
        entries.extend(members.iter().map(|member| &member.coefficients[..]));
        let mut sums = self.criterion.mixed(job, &entries, 1, rng)?;
        self.criterion.reduce(&entries, &mut sums)?;
        if !sums.finish(&self.criterion.free, 1)?.0.is_empty() {
            return Err(Error::UNLUCKY);
        }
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

    #[test]
    fn a_replay_does_not_repeat_the_fault_of_an_unlucky_first_prime() {
        // Modulo 65537 a generator, or a critical pair, comes to nothing.
        for generators in
            ["x+y, x+65538*y", "x^2-1, x*y-y, y^2+x-65538", "x^2-y, x*y-1, y^2-65538*x"]
        {
            let text = format!("x,y\n0\n{generators}");
            let tape = slp_syntax::parse_system(text.as_bytes()).unwrap().tape;
            let [first, second] = [65537, (1 << 31) - 1].map(|p| WordField::new(p).unwrap());
            let mut teacher = Job::new(&first, Effort::UNLIMITED, Context::unobserved(0));
            teacher.recall = Recall::Learning(Vec::new());
            teacher.basis(teacher.family(&tape).unwrap()).unwrap();
            let Recall::Learning(traces) = &teacher.recall else { panic!() };
            let mut pupil = Job::new(&second, Effort::UNLIMITED, Context::unobserved(0));
            pupil.recall = Recall::Replaying(traces);
            let replayed = pupil.basis(pupil.family(&tape).unwrap());
            assert_eq!(replayed.err(), Some(Error::UNLUCKY), "{generators}");
        }
    }
}
