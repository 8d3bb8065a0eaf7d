//! An expanded polynomial, such as a member of a Gröbner basis or a factor.

use std::fmt;
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use slp_arith::to_dashu;
use slp_core::rings::Rationals;
use slp_core::sparse::{Sparse, write_term};
use slp_core::{BigInt, BigRational, Builder, Circuit, Layout, Node, Wire};
use slp_groebner::{Coefficients, Listed};

use crate::naming::typed;

/// A sum of terms in some monomial order. It prints in the syntax of system files.
///
/// Two are `==` if they have the same variables, and the same terms in the same order.
#[derive(Clone)]
pub struct Polynomial {
    /// A member of a basis comes in this form, and is printed from it.
    listed: Option<Listed>,
    /// It is filled from the other form when its terms are asked for.
    sum: OnceLock<Sparse>,
    variables: Arc<[String]>,
    characteristic: BigUint,
}

impl Polynomial {
    pub(crate) fn new(sum: Sparse, variables: &[String], p: &BigUint) -> Self {
        Self {
            listed: None,
            sum: sum.into(),
            variables: variables.into(),
            characteristic: p.clone(),
        }
    }

    pub(crate) fn all(members: Vec<Listed>, variables: &[String], p: &BigUint) -> Vec<Self> {
        let variables = Arc::<[String]>::from(variables);
        let one = |member| Self {
            listed: Some(member),
            sum: OnceLock::new(),
            variables: variables.clone(),
            characteristic: p.clone(),
        };
        members.into_iter().map(one).collect()
    }

    pub(crate) fn sum(&self) -> &Sparse {
        self.sum.get_or_init(|| self.listed.as_ref().expect("it has one of the forms").sparse())
    }

    /// In one variable, from the constant term.
    pub(crate) fn from_coefficients(row: Vec<BigRational>, variable: &str, p: &BigUint) -> Self {
        Self::new(Sparse::from_row(&Rationals, row), &[variable.to_owned()], p)
    }

    pub(crate) fn record(&self, ring: &Builder) -> Node {
        self.record_at(ring, &ring.inputs())
    }

    pub(crate) fn record_at(&self, ring: &Builder, point: &[Node]) -> Node {
        self.sum().eval(ring, point).expect("a builder holds all fractions")
    }

    /// That of its field: zero for the rationals, or a prime.
    pub fn characteristic(&self) -> &BigUint {
        &self.characteristic
    }

    /// The names of its variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// From the largest monomial down, each nonzero coefficient with one exponent for each
    /// variable. Modulo `p` the coefficients lie in `0..p`.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&BigRational, &[u32])> {
        self.sum().terms.iter().map(|(coefficient, exponents)| (coefficient, exponents.as_slice()))
    }

    /// The total degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<u64> {
        (!self.sum().is_zero()).then(|| self.sum().degree() as u64)
    }

    /// The circuit that sums the terms. It has no field of its own: modulo a prime, follow `export` by
    /// `modulo`, and make a system by [`System::from_polynomials`](crate::System::from_polynomials).
    pub fn circuit(&self) -> Circuit<Vec<Wire>, Wire> {
        let ring = Builder::new(self.variables.len());
        typed(ring.tape(&[self.record(&ring)]), &self.variables, Layout::Wire)
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(listed) = &self.listed else { return self.sum().write(out, &self.variables) };
        // One piece of text, since a formatter takes a call for each.
        let mut text = String::new();
        let mut term = |position, coefficient: &str| {
            write_term(&mut text, position, coefficient, listed.powers(position), &self.variables)
        };
        match listed.coefficients() {
            Coefficients::Residues(row) => {
                row.iter().enumerate().try_for_each(|(k, c)| term(k, &c.to_string()))?;
            }
            Coefficients::Fractions(row) => {
                // Neighbours often have the same denominator.
                let mut below = (&BigInt::ZERO, String::new());
                for (position, c) in row.iter().enumerate() {
                    let mut coefficient = to_dashu(c.numer()).to_string();
                    if !c.is_integer() {
                        if c.denom() != below.0 {
                            below = (c.denom(), format!("/{}", to_dashu(c.denom())));
                        }
                        coefficient += &below.1;
                    }
                    term(position, &coefficient)?;
                }
            }
        }
        out.write_str(&text)
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.variables == other.variables && self.sum() == other.sum()
    }
}

impl Eq for Polynomial {}

impl fmt::Debug for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Polynomial");
        fields.field("sum", self.sum()).field("variables", &self.variables).finish()
    }
}
