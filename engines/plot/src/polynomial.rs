//! The equation of a plane curve, expanded.

use num_integer::Integer;
use num_traits::{One, Zero};
use rand::Rng;
use slp_arith::{Field, WordField, cleared};
use slp_core::sparse::{self, Growth, Monomial, Powers, Sparse};
use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};
use slp_run::{Context, Error, Result};

/// The highest degree of a curve.
const MAX_DEGREE: usize = 100;

/// What a term of an expansion takes beside its digits: a fraction, a monomial and a place in a map.
const TERM_BYTES: f64 = 200.0;

/// A polynomial in two variables, up to a constant factor. Its terms are in any order.
#[derive(Clone)]
pub(crate) struct Polynomial(Sparse<BigInt>);

/// The terms of a tape with one output.
pub(crate) fn expand(tape: &Tape, context: &mut Context) -> Result<Sparse<BigRational, Powers>> {
    let limit = |cause: String| {
        Error::limit(format!("a curve to plot has degree at most {MAX_DEGREE}{cause}"))
    };
    let field = WordField::random(&mut context.rng);
    let point = field.samples(2, &mut context.rng);
    let degree = sparse::weighted_degree(tape, &field, &point, |_| 1);
    if let Some(degree) = degree.filter(|&degree| degree > MAX_DEGREE as i128) {
        return Err(limit(format!(", not {degree}")));
    }
    let admit = |growth: Growth| {
        slp_transform::check_growth(growth, (MAX_DEGREE + 1) * (MAX_DEGREE + 2) / 2)
            .map_err(|error| limit(format!("; in this one {error}")))?;
        context.reserve(growth.terms as f64 * (TERM_BYTES + growth.bits as f64 / 8.0))
    };
    let expansion = sparse::expand(tape, &admit)?.remove(0);
    match expansion.degree() {
        degree if degree > MAX_DEGREE => Err(limit(format!(", not {degree}"))),
        _ => Ok(expansion),
    }
}

impl Polynomial {
    pub fn new(expansion: &Sparse<BigRational, Powers>) -> Self {
        let exponents = expansion.monomials().map(|powers| {
            let mut exponents = vec![0; 2];
            powers.iter().for_each(|&(axis, exponent)| exponents[axis] = exponent as u32);
            exponents
        });
        Self(Sparse {
            terms: cleared(expansion.coefficients()).into_iter().zip(exponents).collect(),
        })
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn degree(&self) -> usize {
        self.0.degree()
    }

    pub fn record(&self, ring: &Builder, point: &[Node]) -> Node {
        let terms = self.0.terms.iter();
        let values =
            terms.map(|(c, monomial)| ring.mul(&ring.integer(c), &monomial.eval(ring, point)));
        slp_transform::balanced_sum(ring, values.collect())
    }

    /// A positive multiple of the polynomial in the other variable, where one has this value.
    pub fn restricted(&self, axis: usize, value: &BigRational) -> Vec<BigInt> {
        let degree = self.0.degree_in(axis);
        let power = |k: usize| value.numer().pow(k as u32) * value.denom().pow((degree - k) as u32);
        let powers = Vec::from_iter((0..=degree).map(power));
        let mut row = vec![BigInt::ZERO; self.degree() + 1];
        for (c, exponents) in &self.0.terms {
            row[exponents[1 - axis] as usize] += c * &powers[exponents[axis] as usize];
        }
        row
    }

    /// The same curve, with each factor once.
    ///
    /// After a shear the leading coefficient in `y` is a constant. The squarefree part at one huge
    /// value of `x` then shows the coefficients as digits. At most `degree^2` of the 2^64 values that
    /// the seed chooses from are unlucky.
    pub fn squarefree(&self, context: &mut Context) -> Result<Self> {
        let degree = self.degree();
        let leading = |slope: &i64| {
            let top = self.0.terms.iter().filter(|term| term.1.degree() == degree);
            top.map(|(c, exponents)| c * BigInt::from(*slope).pow(exponents[0])).sum::<BigInt>()
        };
        let Some(slope) = (0..=degree as i64).find(|slope| !leading(slope).is_zero()) else {
            return Ok(self.clone());
        };
        let sheared = self.sheared(slope, context)?;
        // Mignotte's bound on the coefficients of a factor, with room for the seed.
        let height = sheared.0.coefficients().map(BigInt::bits).max().unwrap_or(0);
        let base =
            (BigInt::one() << (height + 3 * degree as u64 + 68)) + context.rng.random::<u64>();
        // The powers of the base and the row each hold every coefficient as a digit.
        context.reserve(2.0 * (degree + 1).pow(2) as f64 * base.bits() as f64 / 8.0)?;
        let row =
            slp_roots::squarefree_part(&sheared.restricted(0, &base.clone().into()), context)?;
        if row.len() == degree + 1 {
            return Ok(self.clone());
        }
        let scale = leading(&slope) / &row[row.len() - 1];
        let half = &base >> 1;
        let mut terms = Vec::new();
        for (j, value) in row.iter().enumerate() {
            let mut rest = value * &scale;
            for i in 0..row.len() - j {
                let (quotient, digit) = Integer::div_mod_floor(&(rest + &half), &base);
                if digit != half {
                    terms.push((digit - &half, vec![i as u32, j as u32]));
                }
                rest = quotient;
            }
            if !rest.is_zero() {
                return Err(Error::UNLUCKY);
            }
        }
        Self(Sparse { terms }).sheared(-slope, context)
    }

    /// With `x + slope y` for `x`.
    fn sheared(&self, slope: i64, context: &mut Context) -> Result<Self> {
        if slope == 0 {
            return Ok(self.clone());
        }
        let ring = Builder::new(2);
        let [x, y] = [0, 1].map(|axis| ring.inputs()[axis]);
        let value = self.record(&ring, &[ring.add(&x, &ring.mul(&ring.small(slope), &y)), y]);
        Ok(Self::new(&expand(&ring.tape(&[value]), context)?))
    }
}
