//! The gcd with a polynomial that is given by a circuit, whatever its degree (Lemma 4 of "Straight-
//! line programs in geometric elimination theory"): the circuit is run modulo the other polynomial.

use slp_core::rings::Series;
use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};
use slp_transform::{TransformError, check};

use crate::gcd::{choose, gcd, raise};

/// A gcd of `p` and the division-free `q`, whose inputs are the ring's and then `T`. It is zero
/// where `p` is.
pub(crate) fn gcd_with(
    ring: &Builder,
    p: Vec<Node>,
    q: &Tape,
) -> Result<Vec<Node>, TransformError> {
    crate::check_order(p.len(), 1)?;
    check::gates(q.gates().len().saturating_mul(5 * p.len().pow(2)))?;
    // A remainder modulo `T^k P` is as good as one modulo `P`.
    let mut modulus = [p.clone()];
    raise(ring, &mut modulus);
    let quotient = Remainders { ring, modulus: &modulus[0] };
    let mut point: Vec<_> = ring.inputs().into_iter().map(|x| quotient.scalar(x)).collect();
    point.push(quotient.reduced(vec![ring.zero(), ring.one()], ring.one()));
    let remainder = q.eval(&quotient, &point)?.swap_remove(0).numerator;
    let lead = modulus[0][p.len() - 1];
    Ok(choose(ring, lead, &[], &gcd(ring, p, remainder)?))
}

/// Polynomials modulo one whose leading coefficient is not zero, by pseudo-division.
struct Remainders<'a> {
    ring: &'a Builder,
    modulus: &'a [Node],
}

#[derive(Clone)]
struct Remainder {
    numerator: Vec<Node>,
    /// A power of the modulus' leading coefficient.
    denominator: Node,
}

impl Remainders<'_> {
    fn scalar(&self, value: Node) -> Remainder {
        self.reduced(vec![value], self.ring.one())
    }

    fn reduced(&self, mut numerator: Vec<Node>, mut denominator: Node) -> Remainder {
        let (ring, degree) = (self.ring, self.modulus.len() - 1);
        let lead = &self.modulus[degree];
        for length in (degree..numerator.len()).rev() {
            let top = numerator.remove(length);
            numerator.iter_mut().for_each(|term| *term = ring.mul(term, lead));
            for (term, factor) in numerator[length - degree..].iter_mut().zip(self.modulus) {
                *term = ring.sub(term, &ring.mul(&top, factor));
            }
            denominator = ring.mul(&denominator, lead);
        }
        Remainder { numerator, denominator }
    }

    fn termwise(
        &self,
        a: &Remainder,
        b: &Remainder,
        operation: fn(&Builder, &Node, &Node) -> Node,
    ) -> Remainder {
        let (ring, zero) = (self.ring, self.ring.zero());
        let scaled =
            |x: &Remainder, k: usize, by| ring.mul(x.numerator.get(k).unwrap_or(&zero), by);
        let term =
            |k| operation(ring, &scaled(a, k, &b.denominator), &scaled(b, k, &a.denominator));
        Remainder {
            numerator: (0..a.numerator.len().max(b.numerator.len())).map(term).collect(),
            denominator: ring.mul(&a.denominator, &b.denominator),
        }
    }
}

impl Ring for Remainders<'_> {
    type Elem = Remainder;

    fn integer(&self, value: &BigInt) -> Remainder {
        self.scalar(self.ring.integer(value))
    }

    fn rational(&self, value: &BigRational) -> Option<Remainder> {
        Some(self.scalar(self.ring.constant(value.clone())))
    }

    fn add(&self, a: &Remainder, b: &Remainder) -> Remainder {
        self.termwise(a, b, Builder::add)
    }

    fn sub(&self, a: &Remainder, b: &Remainder) -> Remainder {
        self.termwise(a, b, Builder::sub)
    }

    fn mul(&self, a: &Remainder, b: &Remainder) -> Remainder {
        let (x, y) = (&a.numerator, &b.numerator);
        let product = Series::new(self.ring, (x.len() + y.len()).saturating_sub(1)).mul(x, y);
        self.reduced(product, self.ring.mul(&a.denominator, &b.denominator))
    }

    /// No unit is recognised: the circuits that run here do not divide.
    fn inverse(&self, _: &Remainder) -> Option<Remainder> {
        None
    }

    fn is_zero(&self, a: &Remainder) -> bool {
        a.numerator.iter().all(|term| self.ring.is_zero(term))
    }
}
