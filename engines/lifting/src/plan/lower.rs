//! From gates to sums of monomials in *atoms*: the inputs, and sums that are used as factors.
//!
//! Nothing is multiplied out. Scalings and additions are only gathered, so that a sum costs one
//! reduction however it was bracketed.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;
use slp_core::{BigInt, BigRational, Gate, GateId, Tape};

/// Sorted pairs of an atom and its exponent.
pub(super) type Monomial = Vec<(u32, u64)>;
pub(super) type Sum = Vec<(BigRational, Monomial)>;

/// Past these sizes a value becomes an atom, which keeps the lowering linear in the tape.
const COPIED_TERMS: usize = 32;
const SCALED_TERMS: usize = 256;
const SCALED_BITS: u64 = 256;
const MONOMIAL_ATOMS: usize = 12;
const MONOMIAL_EXPONENT: u64 = 1 << 32;
/// A longer weight would need more transform primes than a product by a constant atom costs.
const WEIGHT_BITS: u64 = 128;

pub(super) enum Atom {
    Input,
    Constant(BigRational),
    Sum(Sum),
}

pub(super) struct Lowered {
    /// Each after the atoms that it uses. The inputs come first, then the constant 1.
    pub(super) atoms: Vec<Atom>,
    pub(super) outputs: Vec<u32>,
}

impl Lowered {
    pub(super) fn new(tape: &Tape) -> Self {
        let mut uses = vec![0u32; tape.gates().len()];
        let operands = tape.gates().iter().flat_map(|gate| gate.operands());
        operands.chain(tape.outputs().iter().copied()).for_each(|id| uses[id.index()] += 1);
        let inputs = (0..tape.input_count()).map(|_| Atom::Input);
        let atoms = inputs.chain([Atom::Constant(BigRational::one())]).collect();
        let mut lowering = Lowering { atoms, uses, values: Vec::new() };
        for &gate in tape.gates() {
            let value = match gate {
                Gate::Input(index) => atom_sum(index),
                Gate::Constant(id) => vec![(tape.constant(id).clone(), Vec::new())],
                Gate::Add(a, b) => joined(lowering.take(a), lowering.take(b)),
                Gate::Sub(a, b) => joined(lowering.take(a), lowering.negated(b)),
                Gate::Neg(a) => lowering.negated(a),
                Gate::Mul(a, b) => lowering.product(a, b),
                _ => unreachable!("a plan is made from a division-free tape"),
            };
            lowering.values.push(value);
        }
        let output = |&id: &GateId| {
            let sum = lowering.take(id);
            lowering.push(sum)
        };
        let outputs = tape.outputs().iter().map(output).collect();
        Self { atoms: lowering.atoms, outputs }
    }

    /// Multiplies an output by the common denominator of its coefficients, and returns that.
    pub(super) fn clear_denominators(&mut self, output: usize) -> BigInt {
        let Atom::Sum(sum) = &mut self.atoms[self.outputs[output] as usize] else {
            unreachable!("an output is a sum")
        };
        let common = sum.iter().fold(BigInt::one(), |common, (c, _)| common.lcm(c.denom()));
        for (coefficient, _) in sum {
            *coefficient = (coefficient.numer() * (&common / coefficient.denom())).into();
        }
        common
    }

    /// Turns each coefficient that is not a short integer into a constant atom.
    pub(super) fn keep_integer_weights(&mut self) {
        let mut constants: FxHashMap<(BigInt, BigInt), u32> = FxHashMap::default();
        let (first, mut added) = (self.atoms.len(), Vec::new());
        for atom in &mut self.atoms {
            let Atom::Sum(sum) = atom else { continue };
            for (coefficient, monomial) in sum {
                if !coefficient.is_integer() || coefficient.numer().bits() > WEIGHT_BITS {
                    let id = constants.entry(coefficient.abs().into_raw()).or_insert_with(|| {
                        added.push(Atom::Constant(coefficient.abs()));
                        (first + added.len() - 1) as u32
                    });
                    monomial.push((*id, 1));
                    *coefficient = coefficient.signum();
                }
            }
        }
        self.atoms.extend(added);
    }
}

struct Lowering {
    atoms: Vec<Atom>,
    /// How many readers of each gate are still to come.
    uses: Vec<u32>,
    values: Vec<Sum>,
}

impl Lowering {
    fn push(&mut self, mut sum: Sum) -> u32 {
        sum.sort_by(|a, b| a.1.cmp(&b.1));
        sum.dedup_by(|next, kept| {
            let equal = next.1 == kept.1;
            if equal {
                kept.0 += &next.0;
            }
            equal
        });
        sum.retain(|(coefficient, _)| !coefficient.is_zero());
        self.atoms.push(Atom::Sum(sum));
        self.atoms.len() as u32 - 1
    }

    /// A gate's value, as an atom unless it is `plain`.
    fn take_if(&mut self, id: GateId, plain: impl Fn(&Sum) -> bool) -> Sum {
        let index = id.index();
        self.uses[index] -= 1;
        let (value, is_last) = (&mut self.values[index], self.uses[index] == 0);
        if !plain(value) || !is_last && value.len() > COPIED_TERMS {
            let sum = std::mem::take(value);
            self.values[index] = atom_sum(self.push(sum));
        }
        if is_last { std::mem::take(&mut self.values[index]) } else { self.values[index].clone() }
    }

    fn take(&mut self, id: GateId) -> Sum {
        self.take_if(id, |_| true)
    }

    fn negated(&mut self, id: GateId) -> Sum {
        let sum = self.take_if(id, |sum| sum.len() <= SCALED_TERMS);
        sum.into_iter().map(|(coefficient, monomial)| (-coefficient, monomial)).collect()
    }

    fn product(&mut self, a: GateId, b: GateId) -> Sum {
        let is_short = |c: &BigRational| c.numer().bits() + c.denom().bits() <= SCALED_BITS;
        let is_scalar =
            |id: GateId| matches!(&self.values[id.index()][..], [(_, m)] if m.is_empty());
        if let Some((scalar, other)) = [(a, b), (b, a)].into_iter().find(|pair| is_scalar(pair.0)) {
            let (factor, _) = self.take(scalar).remove(0);
            let scalable =
                |sum: &Sum| sum.len() <= SCALED_TERMS && sum.iter().all(|term| is_short(&term.0));
            let sum = self.take_if(other, scalable);
            return sum.into_iter().map(|(c, monomial)| (times(c, &factor), monomial)).collect();
        }
        let [(c, mut monomial), (d, more)] = [a, b].map(|id| {
            let is_monomial = |sum: &Sum| {
                matches!(&sum[..], [(c, m)] if is_short(c)
                    && m.len() <= MONOMIAL_ATOMS
                    && m.iter().all(|power| power.1 <= MONOMIAL_EXPONENT))
            };
            self.take_if(id, is_monomial).remove(0)
        });
        for (atom, exponent) in more {
            match monomial.binary_search_by_key(&atom, |power| power.0) {
                Ok(index) => monomial[index].1 += exponent,
                Err(index) => monomial.insert(index, (atom, exponent)),
            }
        }
        vec![(times(c, &d), monomial)]
    }
}

/// Spares the usual cases a gcd.
fn times(a: BigRational, b: &BigRational) -> BigRational {
    if a.is_integer() && b.is_integer() {
        (a.numer() * b.numer()).into()
    } else if a.is_one() {
        b.clone()
    } else if b.is_one() {
        a
    } else {
        a * b
    }
}

fn atom_sum(atom: u32) -> Sum {
    vec![(BigRational::one(), vec![(atom, 1)])]
}

fn joined(a: Sum, b: Sum) -> Sum {
    let (mut long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    long.extend(short);
    long
}
