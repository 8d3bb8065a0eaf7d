//! From a circuit to sums of monomials, computed in the field so that no number grows needlessly.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use slp_core::{Gate, GateId, Tape};
use slp_run::{Error, Result};

use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::{Monomial, Monomials, ONE, Order};

/// The work of one term of a product, apart from its coefficient.
const TERM_WORK: usize = 12;

pub(crate) type Terms<E> = FxHashMap<Monomial, E>;

impl<S: Scalars> Job<'_, S> {
    /// A tape's outputs, in grevlex order.
    pub fn family(&self, tape: &Tape) -> Result<Family<S::Elem>> {
        let mut table = Monomials::new(tape.input_count(), Order::Grevlex);
        Ok(Family { members: self.expand(tape, &mut table)?, table })
    }

    pub fn expand(&self, tape: &Tape, table: &mut Monomials) -> Result<Vec<Sparse<S::Elem>>> {
        let field = self.field;
        let mut reads_left = vec![0usize; tape.gates().len()];
        let reads = tape.gates().iter().flat_map(|gate| gate.operands());
        reads.chain(tape.outputs().iter().copied()).for_each(|id| reads_left[id.index()] += 1);
        let (mut values, mut held) = (Vec::<Terms<S::Elem>>::new(), 0);
        // The last read moves the value, so that a long sum grows in place.
        let mut read = |values: &mut [Terms<S::Elem>], held: &mut usize, id: GateId| {
            reads_left[id.index()] -= 1;
            let value = &mut values[id.index()];
            if reads_left[id.index()] > 0 {
                self.spend(value.len())?;
                return Ok(value.clone());
            }
            *held -= value.len();
            Ok::<_, Error>(std::mem::take(value))
        };
        let negated = |mut terms: Terms<S::Elem>| {
            terms.values_mut().for_each(|c| *c = field.neg(c));
            terms
        };
        for &gate in tape.gates() {
            let mut read = |id| read(&mut values, &mut held, id);
            let terms = match gate {
                Gate::Input(index) => {
                    Terms::from_iter([(table.variable(index as usize), field.one())])
                }
                Gate::Constant(id) => {
                    let constant = tape.constant(id);
                    let value = field.rational(constant).ok_or_else(|| {
                        Error::Invalid(format!(
                            "the characteristic divides the denominator of {constant}"
                        ))
                    })?;
                    Terms::from_iter((!field.is_zero(&value)).then_some((ONE, value)))
                }
                Gate::Neg(a) => negated(read(a)?),
                Gate::Add(a, b) => self.sum(read(a)?, read(b)?)?,
                Gate::Sub(a, b) => self.sum(read(a)?, negated(read(b)?))?,
                Gate::Mul(a, b) => self.product(table, &read(a)?, &read(b)?)?,
                Gate::Div(..) | Gate::Select(..) => {
                    let reason = "the circuit divides or selects; clear its denominators first";
                    return Err(Error::Invalid(reason.into()));
                }
            };
            held += terms.len();
            self.reserve_terms(table, held)?;
            values.push(terms);
        }
        let output = |&id| {
            Ok(Sparse::sorted(table, read(&mut values, &mut held, id)?.into_iter().collect()))
        };
        tape.outputs().iter().map(output).collect()
    }

    fn reserve_terms(&self, table: &Monomials, count: usize) -> Result<()> {
        self.reserve(table.bytes() + 6 * count * self.field.element_bytes())
    }

    pub fn accumulate(&self, terms: &mut Terms<S::Elem>, monomial: Monomial, value: S::Elem) {
        match terms.entry(monomial) {
            Entry::Vacant(entry) => drop(entry.insert(value)),
            Entry::Occupied(mut entry) => {
                entry.insert(self.field.add(entry.get(), &value));
                if self.field.is_zero(entry.get()) {
                    entry.remove();
                }
            }
        }
    }

    fn sum(&self, a: Terms<S::Elem>, b: Terms<S::Elem>) -> Result<Terms<S::Elem>> {
        let (mut longer, shorter) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        self.spend(TERM_WORK * shorter.len())?;
        shorter.into_iter().for_each(|(monomial, c)| self.accumulate(&mut longer, monomial, c));
        Ok(longer)
    }

    fn product(
        &self,
        table: &mut Monomials,
        a: &Terms<S::Elem>,
        b: &Terms<S::Elem>,
    ) -> Result<Terms<S::Elem>> {
        let mut terms = Terms::default();
        for (&left, x) in a {
            self.spend(b.len() * (TERM_WORK + self.field.product_work(x)?))?;
            for (&right, y) in b {
                self.accumulate(&mut terms, table.product(left, right)?, self.field.mul(x, y));
            }
            self.reserve_terms(table, terms.len())?;
        }
        Ok(terms)
    }
}
