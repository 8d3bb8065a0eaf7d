//! Depth reduction (Valiant, Skyum, Berkowitz, Rackoff, "Fast parallel computation of polynomials
//! using few processors").
//!
//! In a homogeneous circuit call inputs and nonscalar products *atoms*, and write a product `t` as
//! `t1 t2`, with `t1` of the larger degree. The quotient `[u : v]` is the coefficient of `v` in `u`
//! along paths that enter products by `t1` only. The frontier `F(m)` is the set of products whose
//! degree exceeds `m` while that of `t1` does not. Then, for `deg v <= m < deg u`,
//!
//! ```text
//! u = Σ [u : t] t1 t2    and    [u : v] = Σ [u : t] [t1 : v] t2    over t in F(m).
//! ```
//!
//! With `m` halfway, degrees halve. So the recursion here is `O(log d)` deep, whatever the circuit.

use std::collections::BTreeMap;
use std::rc::Rc;

use num_traits::{One, Zero};
use rustc_hash::{FxHashMap, FxHashSet};
use slp_core::{BigRational, Builder, Gate, GateId, Node, Ring, Tape};

use crate::{TransformError, check, homogeneous};

/// An equivalent of a division-free tape, of nonscalar depth at most `2 ⌈log2 d⌉`.
pub(crate) fn reduce_depth(tape: &Tape) -> Result<Tape, TransformError> {
    let ring = Builder::new(tape.input_count());
    let series = homogeneous::split(&ring, tape, usize::MAX)?;
    let parts = ring.tape(&series.concat());
    let mut reducer = Reducer::new(&parts);
    let mut remaining = parts.outputs().iter();
    let mut outputs = Vec::new();
    for output in &series {
        let group = remaining.by_ref().take(output.len());
        let values = group.map(|&part| reducer.value(part)).collect::<Result<_, _>>()?;
        outputs.push(balanced_sum(&reducer.ring, values));
    }
    Ok(reducer.ring.tape(&outputs))
}

/// The sum of the terms, as a tree of logarithmic depth.
pub fn balanced_sum(ring: &Builder, mut terms: Vec<Node>) -> Node {
    while terms.len() > 1 {
        let add = |pair: &[Node]| pair.get(1).map_or(pair[0], |second| ring.add(&pair[0], second));
        terms = terms.chunks(2).map(add).collect();
    }
    terms.pop().unwrap_or_else(|| ring.zero())
}

/// A linear combination of atoms.
type Combination = BTreeMap<GateId, BigRational>;

#[derive(Clone, Copy)]
struct Product {
    gate: GateId,
    heavy: GateId,
    light: GateId,
}

struct Reducer<'a> {
    tape: &'a Tape,
    degrees: Vec<u64>,
    ring: Builder,
    inputs: Vec<Node>,
    /// Entries in the tables below. They count toward the limit, which so bounds the memory.
    stored: usize,
    combinations: FxHashMap<GateId, Rc<Combination>>,
    frontiers: FxHashMap<(GateId, u64), Rc<[Product]>>,
    values: FxHashMap<GateId, Node>,
    quotients: FxHashMap<(GateId, GateId), Option<Node>>,
}

impl<'a> Reducer<'a> {
    fn new(tape: &'a Tape) -> Self {
        let mut degrees: Vec<u64> = Vec::with_capacity(tape.gates().len());
        for &gate in tape.gates() {
            degrees.push(match gate {
                Gate::Input(_) => 1,
                Gate::Mul(a, b) => degrees[a.index()] + degrees[b.index()],
                _ => gate.operands().next().map_or(0, |operand| degrees[operand.index()]),
            });
        }
        let ring = Builder::new(tape.input_count());
        Self {
            tape,
            degrees,
            inputs: ring.inputs(),
            ring,
            stored: 0,
            combinations: FxHashMap::default(),
            frontiers: FxHashMap::default(),
            values: FxHashMap::default(),
            quotients: FxHashMap::default(),
        }
    }

    fn gate(&self, id: GateId) -> Gate {
        self.tape.gates()[id.index()]
    }

    fn degree(&self, id: GateId) -> u64 {
        self.degrees[id.index()]
    }

    fn store(&mut self, entries: usize) -> Result<(), TransformError> {
        self.stored += entries;
        check::gates(self.stored + self.ring.gate_count())
    }

    fn combination(&mut self, u: GateId) -> Result<Rc<Combination>, TransformError> {
        if let Some(known) = self.combinations.get(&u) {
            return Ok(known.clone());
        }
        let mut atoms = Combination::new();
        let mut pending = Combination::from([(u, BigRational::one())]);
        while let Some((id, weight)) = pending.pop_last() {
            let mut pass =
                |to: GateId, share: BigRational| *pending.entry(to).or_default() += share;
            match self.gate(id) {
                _ if weight.is_zero() => {}
                Gate::Add(a, b) => {
                    pass(b, weight.clone());
                    pass(a, weight);
                }
                Gate::Sub(a, b) => {
                    pass(b, -&weight);
                    pass(a, weight);
                }
                Gate::Neg(a) => pass(a, -weight),
                Gate::Mul(a, b) => match (self.gate(a), self.gate(b)) {
                    (Gate::Constant(c), _) => pass(b, weight * self.tape.constant(c)),
                    (_, Gate::Constant(c)) => pass(a, weight * self.tape.constant(c)),
                    _ => drop(atoms.insert(id, weight)),
                },
                _ => drop(atoms.insert(id, weight)),
            }
        }
        self.store(atoms.len() + 1)?;
        Ok(self.combinations.entry(u).or_insert(Rc::new(atoms)).clone())
    }

    /// The part of `F(m)` that `u` reaches.
    fn frontier(&mut self, u: GateId, m: u64) -> Result<Rc<[Product]>, TransformError> {
        if let Some(known) = self.frontiers.get(&(u, m)) {
            return Ok(known.clone());
        }
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![u]);
        while let Some(next) = pending.pop() {
            for &gate in self.combination(next)?.keys().filter(|&&atom| seen.insert(atom)) {
                let Gate::Mul(a, b) = self.gate(gate) else { continue };
                let (heavy, light) = if self.degree(a) >= self.degree(b) { (a, b) } else { (b, a) };
                if self.degree(heavy) > m {
                    pending.push(heavy);
                } else {
                    found.push(Product { gate, heavy, light });
                }
            }
        }
        self.store(found.len() + 1)?;
        Ok(self.frontiers.entry((u, m)).or_insert(found.into()).clone())
    }

    fn value(&mut self, u: GateId) -> Result<Node, TransformError> {
        if let Some(&known) = self.values.get(&u) {
            return Ok(known);
        }
        let mut terms = Vec::new();
        if self.degree(u) > 1 {
            for t in self.frontier(u, self.degree(u) / 2)?.iter() {
                let Some(outer) = self.quotient(u, t.gate)? else { continue };
                let (heavy, light) = (self.value(t.heavy)?, self.value(t.light)?);
                terms.push(self.ring.mul(&outer, &self.ring.mul(&heavy, &light)));
            }
        } else {
            for (&atom, weight) in self.combination(u)?.iter() {
                let leaf = match self.gate(atom) {
                    Gate::Input(index) => self.inputs[index as usize],
                    Gate::Constant(id) => self.ring.constant(self.tape.constant(id).clone()),
                    _ => unreachable!("a nonscalar product has degree 2 or more"),
                };
                terms.push(self.ring.mul(&self.ring.constant(weight.clone()), &leaf));
            }
        }
        let value = balanced_sum(&self.ring, terms);
        self.values.insert(u, value);
        self.store(1)?;
        Ok(value)
    }

    /// `[u : v]` for an atom `v`, or `None` if no path leads there.
    fn quotient(&mut self, u: GateId, v: GateId) -> Result<Option<Node>, TransformError> {
        if u < v || self.degree(u) < self.degree(v) {
            return Ok(None);
        }
        if self.degree(u) == self.degree(v) {
            return Ok(self.combination(u)?.get(&v).map(|c| self.ring.constant(c.clone())));
        }
        if let Some(&known) = self.quotients.get(&(u, v)) {
            return Ok(known);
        }
        let mut terms = Vec::new();
        for t in self.frontier(u, self.degree(u).midpoint(self.degree(v)))?.iter() {
            let Some(inner) = self.quotient(t.heavy, v)? else { continue };
            let Some(outer) = self.quotient(u, t.gate)? else { continue };
            // The light factor may be twice as high in degree as the others, so it comes last.
            let light = self.value(t.light)?;
            terms.push(self.ring.mul(&self.ring.mul(&outer, &inner), &light));
        }
        let quotient = (!terms.is_empty()).then(|| balanced_sum(&self.ring, terms));
        self.quotients.insert((u, v), quotient);
        self.store(1)?;
        Ok(quotient)
    }
}
