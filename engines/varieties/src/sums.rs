//! The answer as sums of terms.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use slp_arith::BaseField;
use slp_core::sparse::Sparse;
use slp_core::{BigInt, BigRational, Builder, Ring, Tape};

use crate::Description;
use crate::description::Style;

/// The coefficients of `q` and of some coordinates, as polynomials in the free variables.
#[derive(Clone, Debug)]
pub struct Expanded {
    /// In the order of a [`Description`]'s outputs.
    pub(crate) rows: Vec<Sparse>,
    pub(crate) styles: Vec<Style>,
    pub(crate) free_count: usize,
    pub(crate) field: BaseField,
}

impl Expanded {
    fn degree(&self) -> usize {
        self.rows.len() / (self.styles.len() + 1) - 1
    }

    pub(crate) fn tape(&self) -> Tape {
        let ring = Builder::new(self.free_count);
        let inputs = ring.inputs();
        let value = |row: &Sparse| row.eval(&ring, &inputs).expect("a builder holds fractions");
        ring.tape(&Vec::from_iter(self.rows.iter().map(value)))
    }

    /// The circuit that sums the terms. The expansion must be uniform.
    pub fn description(&self) -> Description {
        debug_assert!(!self.styles.contains(&Style::Direct));
        Description { tape: self.tape(), degree: self.degree() }
    }

    /// Over the rationals, the same points with coprime integers for coefficients.
    pub(crate) fn with_integers(mut self) -> Self {
        let length = self.degree() + 1;
        let (q, blocks) = self.rows.split_at_mut(length);
        let first_scale = make_primitive(q);
        for (block, style) in blocks.chunks_mut(length).zip(&self.styles) {
            if *style == Style::Kronecker {
                scale(&mut block[..length - 1], &first_scale);
            }
            make_primitive(block);
        }
        self
    }

    /// `q`, in the free variables and then `T`.
    pub fn hypersurface(&self) -> Sparse {
        let mut q = [self.collected(in_powers(&self.rows[..=self.degree()]))];
        let lead = q[0].terms[0].0.to_integer();
        self.make_canonical(&mut q, &lead);
        let [q] = q;
        q
    }

    /// A numerator and a denominator for each coordinate, in the free variables and then `T`.
    pub fn coordinates(&self) -> Vec<[Sparse; 2]> {
        let degree = self.degree();
        let (q, blocks) = self.rows.split_at(degree + 1);
        let slope = Vec::from_iter(in_powers(q).filter_map(|(c, mut exponents)| {
            let power = exponents[self.free_count];
            exponents[self.free_count] = power.checked_sub(1)?;
            Some((c * power, exponents))
        }));
        let one = [(BigInt::one(), vec![0; self.free_count + 1])];
        let fraction = |(block, style): (&[Sparse], &Style)| {
            let factor = if *style == Style::Direct { &one[..] } else { &slope };
            let product = in_powers(&block[degree..]).flat_map(|(a, left)| {
                factor.iter().map(move |(b, right)| {
                    (&a * b, left.iter().zip(right).map(|(i, j)| i + j).collect())
                })
            });
            let mut pair = [self.collected(in_powers(&block[..degree])), self.collected(product)];
            let lead = pair[1].terms[0].0.to_integer();
            self.make_canonical(&mut pair, &lead);
            pair
        };
        blocks.chunks(degree + 1).zip(&self.styles).map(fraction).collect()
    }

    /// Sums like terms, and sorts them by the power of `T`, then by degree.
    fn collected(&self, terms: impl Iterator<Item = (BigInt, Vec<u32>)>) -> Sparse {
        let mut sums = BTreeMap::<_, BigInt>::new();
        for (c, exponents) in terms {
            let key = (exponents[self.free_count], exponents.iter().sum::<u32>(), exponents);
            *sums.entry(Reverse(key)).or_default() += c;
        }
        let terms = sums.into_iter().map(|(Reverse(key), c)| (self.field.integer(&c), key.2));
        Sparse { terms: terms.filter(|term| !term.0.is_zero()).collect() }
    }

    /// Scales some polynomials alike, so that `lead` becomes 1 modulo a prime, and over the
    /// rationals positive and coprime to the others.
    fn make_canonical(&self, rows: &mut [Sparse], lead: &BigInt) {
        if self.field.prime().is_none() {
            scale(rows, &lead.signum().into());
            make_primitive(rows);
            return;
        }
        let unit = self.field.inverse(&self.field.integer(lead)).expect("it is not zero");
        for (c, _) in rows.iter_mut().flat_map(|row| &mut row.terms) {
            *c = self.field.mul(c, &unit);
        }
    }
}

/// The terms of `Σ rows[k] T^k`.
fn in_powers(rows: &[Sparse]) -> impl Iterator<Item = (BigInt, Vec<u32>)> {
    rows.iter().zip(0..).flat_map(|(row, power)| {
        let term = move |(c, exponents): &(BigRational, Vec<u32>)| {
            (c.to_integer(), [exponents, &[power][..]].concat())
        };
        row.terms.iter().map(term)
    })
}

fn scale(rows: &mut [Sparse], factor: &BigRational) {
    if !factor.is_one() {
        rows.iter_mut().flat_map(|row| &mut row.terms).for_each(|term| term.0 *= factor);
    }
}

/// Scales some polynomials alike to coprime integers, and returns the positive factor.
pub(crate) fn make_primitive(rows: &mut [Sparse]) -> BigRational {
    let (mut above, mut below) = (BigInt::zero(), BigInt::one());
    for (c, _) in rows.iter().flat_map(|row| &row.terms) {
        if !above.is_one() {
            above = above.gcd(c.numer());
        }
        if !below.is_multiple_of(c.denom()) {
            below = below.lcm(c.denom());
        }
    }
    let factor = BigRational::new(below, above);
    scale(rows, &factor);
    factor
}
