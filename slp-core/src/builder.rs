//! The ring whose operations record gates.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU32, Ordering};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::rings::Rationals;
use crate::{ConstantId, Gate, GateId, Ring, Tape};

/// A value under construction in a [`Builder`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    gate: GateId,
    owner: u32,
}

/// The ring whose operations record a circuit, folding constants and storing equal gates once.
///
/// Its operations panic on a [`Node`] of another builder.
#[derive(Debug)]
pub struct Builder {
    identity: u32,
    input_count: usize,
    arena: RefCell<Arena>,
}

#[derive(Debug, Default)]
struct Arena {
    gates: Vec<Gate>,
    gate_ids: FxHashMap<Gate, GateId>,
    constants: Vec<BigRational>,
    // Keyed by the two integers: a fraction's own hash runs Euclid's algorithm, recursively.
    constant_ids: FxHashMap<(BigInt, BigInt), ConstantId>,
    has_guessed: bool,
}

fn position(index: usize) -> u32 {
    u32::try_from(index).expect("a tape holds fewer than 2^32 gates")
}

impl Builder {
    /// An empty program with this many inputs.
    #[doc(hidden)]
    pub fn new(input_count: usize) -> Self {
        static NEXT_IDENTITY: AtomicU32 = AtomicU32::new(0);
        let gates = (0..position(input_count)).map(Gate::Input).collect();
        Self {
            identity: NEXT_IDENTITY.fetch_add(1, Ordering::Relaxed),
            input_count,
            arena: RefCell::new(Arena { gates, ..Arena::default() }),
        }
    }

    /// The inputs, in order.
    #[doc(hidden)]
    pub fn inputs(&self) -> Vec<Node> {
        (0..position(self.input_count)).map(|index| self.node(GateId(index))).collect()
    }

    /// How many gates it holds so far, inputs and constants included.
    #[doc(hidden)]
    pub fn gate_count(&self) -> usize {
        self.arena.borrow().gates.len()
    }

    /// The node for a constant.
    pub fn constant(&self, value: BigRational) -> Node {
        let id = {
            let Arena { constants, constant_ids, .. } = &mut *self.arena.borrow_mut();
            let key = (value.numer().clone(), value.denom().clone());
            *constant_ids.entry(key).or_insert_with(|| {
                constants.push(value);
                ConstantId(position(constants.len() - 1))
            })
        };
        self.intern(Gate::Constant(id))
    }

    /// The node's value, if it has folded to a constant.
    pub fn as_constant(&self, node: Node) -> Option<BigRational> {
        let arena = self.arena.borrow();
        match arena.gates[self.own(&node).index()] {
            Gate::Constant(id) => Some(arena.constants[id.0 as usize].clone()),
            _ => None,
        }
    }

    /// The program that computes `outputs`, without the gates that they do not need.
    #[doc(hidden)]
    pub fn tape(&self, outputs: &[Node]) -> Tape {
        let arena = self.arena.borrow();
        let mut live = vec![false; arena.gates.len()];
        live[..self.input_count].fill(true);
        for output in outputs {
            live[self.own(output).index()] = true;
        }
        for (index, gate) in arena.gates.iter().enumerate().rev() {
            if live[index] {
                gate.operands().for_each(|operand| live[operand.index()] = true);
            }
        }
        let (mut gates, mut constants) = (Vec::new(), Vec::new());
        let mut new_ids = vec![GateId(0); live.len()];
        for (index, &gate) in arena.gates.iter().enumerate().filter(|&(index, _)| live[index]) {
            new_ids[index] = GateId(position(gates.len()));
            gates.push(match gate {
                Gate::Constant(id) => {
                    constants.push(arena.constants[id.0 as usize].clone());
                    Gate::Constant(ConstantId(position(constants.len() - 1)))
                }
                _ => gate.renumbered(|id| new_ids[id.index()]),
            });
        }
        let outputs = outputs.iter().map(|output| new_ids[output.gate.index()]).collect();
        Tape { input_count: self.input_count, gates, constants, outputs }
    }

    /// Whether `is_zero` was asked about a value that depends on the inputs.
    pub(crate) fn has_guessed(&self) -> bool {
        self.arena.borrow().has_guessed
    }

    /// The number of the input that a node is.
    pub(crate) fn input_position(&self, node: &Node) -> Option<usize> {
        Some(self.own(node).index()).filter(|&index| index < self.input_count)
    }

    fn node(&self, gate: GateId) -> Node {
        Node { gate, owner: self.identity }
    }

    fn own(&self, node: &Node) -> GateId {
        assert_eq!(node.owner, self.identity, "this node belongs to another builder");
        node.gate
    }

    fn intern(&self, gate: Gate) -> Node {
        let Arena { gates, gate_ids, .. } = &mut *self.arena.borrow_mut();
        self.node(*gate_ids.entry(gate).or_insert_with(|| {
            gates.push(gate);
            GateId(position(gates.len() - 1))
        }))
    }

    fn commutative(&self, gate: fn(GateId, GateId) -> Gate, a: &Node, b: &Node) -> Node {
        self.intern(gate(a.gate.min(b.gate), a.gate.max(b.gate)))
    }

    fn scaled(&self, factor: &BigRational, a: &Node, b: &Node, other: &Node) -> Node {
        if factor.is_zero() {
            self.zero()
        } else if factor.is_one() {
            *other
        } else if (-factor).is_one() {
            self.neg(other)
        } else {
            self.commutative(Gate::Mul, a, b)
        }
    }
}

impl Ring for Builder {
    type Elem = Node;

    fn integer(&self, value: &BigInt) -> Node {
        self.constant(value.clone().into())
    }

    fn rational(&self, value: &BigRational) -> Option<Node> {
        Some(self.constant(value.clone()))
    }

    fn add(&self, a: &Node, b: &Node) -> Node {
        match (self.as_constant(*a), self.as_constant(*b)) {
            (Some(x), Some(y)) => self.constant(Rationals.add(&x, &y)),
            (Some(x), _) if x.is_zero() => *b,
            (_, Some(y)) if y.is_zero() => *a,
            _ => self.commutative(Gate::Add, a, b),
        }
    }

    fn sub(&self, a: &Node, b: &Node) -> Node {
        match (self.as_constant(*a), self.as_constant(*b)) {
            (Some(x), Some(y)) => self.constant(Rationals.sub(&x, &y)),
            (Some(x), _) if x.is_zero() => self.neg(b),
            (_, Some(y)) if y.is_zero() => *a,
            _ if a == b => self.zero(),
            _ => self.intern(Gate::Sub(a.gate, b.gate)),
        }
    }

    fn neg(&self, a: &Node) -> Node {
        let gate = self.arena.borrow().gates[self.own(a).index()];
        match (gate, self.as_constant(*a)) {
            (Gate::Neg(inner), _) => self.node(inner),
            (_, Some(x)) => self.constant(-x),
            _ => self.intern(Gate::Neg(a.gate)),
        }
    }

    fn mul(&self, a: &Node, b: &Node) -> Node {
        match (self.as_constant(*a), self.as_constant(*b)) {
            (Some(x), Some(y)) => self.constant(Rationals.mul(&x, &y)),
            (Some(x), None) => self.scaled(&x, a, b, b),
            (None, Some(y)) => self.scaled(&y, a, b, a),
            (None, None) => self.commutative(Gate::Mul, a, b),
        }
    }

    fn inverse(&self, a: &Node) -> Option<Node> {
        self.div(&self.one(), a)
    }

    fn div(&self, a: &Node, b: &Node) -> Option<Node> {
        match self.as_constant(*b) {
            Some(y) if y.is_zero() => None,
            Some(y) => Some(self.mul(a, &self.constant(y.recip()))),
            None => Some(self.intern(Gate::Div(self.own(a), b.gate))),
        }
    }

    /// Whether the constant `a` is zero. Of any other node it says `false`, and
    /// [`Circuit::trace`](crate::Circuit::trace) then fails. Record such a test with `select`, or
    /// look for a folded zero with [`Builder::as_constant`].
    fn is_zero(&self, a: &Node) -> bool {
        let answer = self.decide_zero(a);
        self.arena.borrow_mut().has_guessed |= answer.is_none();
        answer == Some(true)
    }

    fn decide_zero(&self, a: &Node) -> Option<bool> {
        self.as_constant(*a).map(|value| value.is_zero())
    }

    fn select(&self, test: &Node, if_zero: &Node, otherwise: &Node) -> Node {
        match self.as_constant(*test) {
            Some(value) if value.is_zero() => *if_zero,
            Some(_) => *otherwise,
            None if if_zero == otherwise => *if_zero,
            None => self.intern(Gate::Select(test.gate, self.own(if_zero), self.own(otherwise))),
        }
    }
}
