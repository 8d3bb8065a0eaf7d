//! The quotient by an ideal with finitely many zeros.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use num_traits::{One, Zero};
use slp_algebras::{Table, Vector};
use slp_core::kind::DivisionFree;
use slp_core::sparse::{Monomial, Sparse};
use slp_core::{BigRational, Builder, Circuit, Tape, Wire};

use super::{Answer, FiniteAlgebra, Ideal, Order};
use crate::Polynomial;
use crate::solving::{SolveError, SolveErrorKind};

/// A chosen limit. The table is dense and exact, and may have half the cube of this many entries.
const MAX_DIMENSION: usize = 256;
/// A short fraction with its digits, in a remainder's term and in the table.
const BYTES_PER_ENTRY: f64 = 200.0;

/// The polynomials modulo an ideal with finitely many zeros.
#[derive(Clone, Debug)]
pub struct Quotient<'a> {
    ideal: Ideal<'a>,
    groebner_basis: Tape,
    monomials: Vec<Vec<u32>>,
    algebra: FiniteAlgebra,
}

impl<'a> Ideal<'a> {
    /// The quotient by this ideal, which must have at most 256 zeros, with multiplicity.
    pub fn quotient(&self) -> Result<Answer<Quotient<'a>>, SolveError> {
        let Answer { value: basis, is_proved, .. } = self.groebner_basis(Order::Grevlex)?;
        let ring = Builder::new(self.system.variables().len());
        let field = self.system.base_field()?;
        let leads = Vec::from_iter(basis.iter().filter_map(|g| Some(g.terms().next()?.1)));
        let monomials = staircase(&leads, self.system.variables().len())?;
        let groebner_basis = ring.tape(&Vec::from_iter(basis.iter().map(|g| g.record(&ring))));

        let inputs = ring.inputs();
        let mut known = HashMap::new();
        let mut products = Vec::new();
        let mut place = |a: &[u32], b: &[u32]| {
            let product = Vec::from_iter(a.iter().zip(b).map(|(i, j)| i + j));
            *known.entry(product).or_insert_with_key(|product| {
                products.push(product.eval(&ring, &inputs));
                products.len() - 1
            })
        };
        let row = |a: &Vec<u32>| monomials.iter().map(|b| place(a, b)).collect();
        let places = monomials.iter().map(row).collect();
        let bytes = (products.len() * monomials.len()) as f64 * BYTES_PER_ENTRY;
        self.system.ask(&self.options, |context| context.reserve(bytes))?;
        let products = coordinates(self, &groebner_basis, &monomials, &ring.tape(&products))?;
        let one = products.first().cloned().unwrap_or_default();
        let table = Table::new(field, products, places, one);
        let algebra = FiniteAlgebra { table, memory_limit: self.options.memory_limit };
        let value = Quotient { ideal: self.clone(), groebner_basis, monomials, algebra };
        Ok(Answer::new(value, is_proved))
    }
}

impl Quotient<'_> {
    /// Its multiplication, in the [basis](Self::basis).
    pub fn algebra(&self) -> &FiniteAlgebra {
        &self.algebra
    }

    /// The monomials that lead no member of the ideal in grevlex order, from 1 up.
    pub fn basis(&self) -> Vec<Polynomial> {
        let monomial =
            |m: &Vec<u32>| self.ideal.named(Sparse { terms: vec![(One::one(), m.clone())] });
        self.monomials.iter().map(monomial).collect()
    }

    /// The coordinates of a polynomial in the basis.
    pub fn element<I, K: DivisionFree>(
        &self,
        g: &Circuit<I, Wire, K>,
    ) -> Result<Vec<BigRational>, SolveError> {
        let g = self.ideal.adopt(g)?;
        Ok(coordinates(&self.ideal, &self.groebner_basis, &self.monomials, &g)?.remove(0))
    }
}

fn coordinates(
    ideal: &Ideal,
    groebner_basis: &Tape,
    monomials: &[Vec<u32>],
    targets: &Tape,
) -> Result<Vec<Vector>, SolveError> {
    let places: HashMap<_, usize> = monomials.iter().zip(0..).collect();
    let vector = |sum: Sparse| {
        let mut vector = vec![BigRational::zero(); monomials.len()];
        for (c, monomial) in sum.terms {
            let message = "the Gröbner basis failed its check; try another seed";
            let place = places.get(&monomial);
            vector[*place.ok_or(SolveError::new(SolveErrorKind::Unlucky, message))?] = c;
        }
        Ok(vector)
    };
    ideal.remainders(groebner_basis, targets)?.into_iter().map(vector).collect()
}

/// The monomials that no lead divides, in rising grevlex order.
fn staircase(leads: &[&[u32]], variables: usize) -> Result<Vec<Vec<u32>>, SolveError> {
    let is_bounded = |k: usize| leads.iter().any(|lead| lead.iter().sum::<u32>() == lead[k]);
    if !(0..variables).all(is_bounded) {
        return Err(SolveError::new(
            SolveErrorKind::Invalid,
            "the ideal has infinitely many zeros",
        ));
    }
    let mut found = BTreeSet::new();
    let mut pending = vec![vec![0; variables]];
    while let Some(monomial) = pending.pop() {
        let divides = |lead: &&[u32]| lead.iter().zip(&monomial).all(|(a, b)| a <= b);
        if leads.iter().any(divides) || !found.insert(monomial.clone()) {
            continue;
        }
        if found.len() > MAX_DIMENSION {
            let message = format!("the quotient's dimension exceeds the limit of {MAX_DIMENSION}");
            return Err(SolveError::new(SolveErrorKind::Limit, message));
        }
        for k in 0..variables {
            let mut multiple = monomial.clone();
            multiple[k] += 1;
            pending.push(multiple);
        }
    }
    let mut found = Vec::from_iter(found);
    found.sort_by_cached_key(|monomial| Reverse(monomial.key()));
    Ok(found)
}
