//! The equation of a plane curve, expanded.

use num_integer::Integer;
use num_traits::{One, Zero};
use rand::Rng;
use slp_core::{BigInt, BigRational, Builder, Circuit, Layout, Node, Ring, Tape, Wire};
use slp_run::{Context, Error, Result};
use slp_transform::{Expansion, Transform};

/// The highest degree of a curve.
const MAX_DEGREE: usize = 100;

/// A polynomial in two variables, up to a constant factor.
#[derive(Clone)]
pub(crate) struct Polynomial {
    /// Each nonzero coefficient, with its two exponents.
    terms: Vec<(BigInt, [usize; 2])>,
}

/// The terms of a tape with one output.
pub(crate) fn expand(tape: Tape, names: &[String]) -> Result<Expansion> {
    let circuit = Circuit::<Vec<Wire>, Wire>::from_tape(tape, Layout::wires(2), Layout::Wire)
        .and_then(|circuit| circuit.with_input_names(names))
        .map_err(Error::invalid)?;
    let limit = |cause: String| {
        Error::limit(format!("a curve to plot has degree at most {MAX_DEGREE}{cause}"))
    };
    let expansion = (circuit.monomials((MAX_DEGREE + 1) * (MAX_DEGREE + 2) / 2))
        .map_err(|error| limit(format!("; in this one {error}")))?;
    let degree = |powers: &[(usize, u64)]| powers.iter().map(|p| u128::from(p.1)).sum::<u128>();
    match expansion.terms().map(|(_, powers)| degree(powers)).max() {
        Some(degree) if degree > MAX_DEGREE as u128 => Err(limit(format!(", not {degree}"))),
        _ => Ok(expansion),
    }
}

impl Polynomial {
    pub fn new(expansion: &Expansion) -> Self {
        let common = expansion.terms().fold(BigInt::one(), |lcm, (c, _)| lcm.lcm(c.denom()));
        let term = |(c, powers): (&BigRational, &[(usize, u64)])| {
            let mut exponents = [0; 2];
            powers.iter().for_each(|&(axis, exponent)| exponents[axis] = exponent as usize);
            (c.numer() * (&common / c.denom()), exponents)
        };
        Self { terms: expansion.terms().map(term).collect() }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.terms.iter().map(|(_, [i, j])| i + j).max().unwrap_or(0)
    }

    pub fn record(&self, ring: &Builder, [x, y]: [Node; 2]) -> Node {
        let term = |(c, [i, j]): &(BigInt, [usize; 2])| {
            ring.mul(
                &ring.integer(c),
                &ring.mul(&ring.pow(&x, *i as u64), &ring.pow(&y, *j as u64)),
            )
        };
        slp_transform::balanced_sum(ring, self.terms.iter().map(term).collect())
    }

    /// A positive multiple of the polynomial in the other variable, where one has this value.
    pub fn restricted(&self, axis: usize, value: &BigRational) -> Vec<BigInt> {
        let degree = self.terms.iter().map(|(_, exponents)| exponents[axis]).max().unwrap_or(0);
        let power = |k: usize| value.numer().pow(k as u32) * value.denom().pow((degree - k) as u32);
        let powers = Vec::from_iter((0..=degree).map(power));
        let mut row = vec![BigInt::ZERO; self.degree() + 1];
        for (c, exponents) in &self.terms {
            row[exponents[1 - axis]] += c * &powers[exponents[axis]];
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
            let top = self.terms.iter().filter(|(_, [i, j])| i + j == degree);
            top.map(|(c, [i, _])| c * BigInt::from(*slope).pow(*i as u32)).sum::<BigInt>()
        };
        let Some(slope) = (0..=degree as i64).find(|slope| !leading(slope).is_zero()) else {
            return Ok(self.clone());
        };
        let sheared = self.sheared(slope)?;
        // Mignotte's bound on the coefficients of a factor, with room for the seed.
        let height = sheared.terms.iter().map(|(c, _)| c.bits()).max().unwrap_or(0);
        let base =
            (BigInt::one() << (height + 3 * degree as u64 + 68)) + context.rng.random::<u64>();
        let row =
            slp_roots::squarefree_part(&sheared.restricted(0, &base.clone().into()), context)?;
        if row.len() == degree + 1 {
            return Ok(self.clone());
        }
        let (scale, half, mut terms) = (leading(&slope) / &row[row.len() - 1], &base >> 1, vec![]);
        for (j, value) in row.iter().enumerate() {
            let mut rest = value * &scale;
            for i in 0..row.len() - j {
                let (quotient, digit) = Integer::div_mod_floor(&(rest + &half), &base);
                terms.extend((digit != half).then(|| (digit - &half, [i, j])));
                rest = quotient;
            }
            if !rest.is_zero() {
                return Err(Error::UNLUCKY);
            }
        }
        Self { terms }.sheared(-slope)
    }

    /// With `x + slope y` for `x`.
    fn sheared(&self, slope: i64) -> Result<Self> {
        if slope == 0 {
            return Ok(self.clone());
        }
        let ring = Builder::new(2);
        let [x, y] = [0, 1].map(|axis| ring.inputs()[axis]);
        let value = self.record(&ring, [ring.add(&x, &ring.mul(&ring.small(slope), &y)), y]);
        Ok(Self::new(&expand(ring.tape(&[value]), &["x", "y"].map(String::from))?))
    }
}
