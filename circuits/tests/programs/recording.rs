//! A zero test on a value that is being recorded is kept, or is an error.

use straightline_circuits::kind::Network;
use straightline_circuits::prelude::*;
use straightline_circuits::{Builder, GateView, Layout, Node};

use crate::{integer, random_point};

/// A ring over the builder. It passes `select` on if `SELECTS`.
struct Wrapper<'a, const SELECTS: bool>(&'a Builder);

impl<const SELECTS: bool> Ring for Wrapper<'_, SELECTS> {
    type Elem = Node;

    fn integer(&self, value: &BigInt) -> Node {
        self.0.integer(value)
    }
    fn add(&self, a: &Node, b: &Node) -> Node {
        self.0.add(a, b)
    }
    fn sub(&self, a: &Node, b: &Node) -> Node {
        self.0.sub(a, b)
    }
    fn mul(&self, a: &Node, b: &Node) -> Node {
        self.0.mul(a, b)
    }
    fn inverse(&self, a: &Node) -> Option<Node> {
        self.0.inverse(a)
    }
    fn is_zero(&self, a: &Node) -> bool {
        self.0.is_zero(a)
    }
    fn select(&self, test: &Node, a: &Node, b: &Node) -> Node {
        match SELECTS {
            true => self.0.select(test, a, b),
            false if self.is_zero(test) => *a,
            false => *b,
        }
    }
}

fn trace(
    program: impl FnOnce(&Builder, Node) -> Result<Node, EvalError>,
) -> Result<Circuit<Wire, Wire, Network>, EvalError> {
    Circuit::trace(Layout::Wire, program)
}

slp! {
    fn patched(x: Wire) -> Wire { if x.is_zero() { 7 } else { x } }

    fn either(x: Wire, a: Wire, b: Wire) -> Wire { if x.is_zero() { 6 / a } else { x / b } }

    fn either_in_loops(x: &[Wire]) -> Wire { if x[0].is_zero() { 6 / x[1] } else { x[0] / x[2] } }
}

#[test]
fn a_ring_over_the_builder_records_the_test_or_fails() -> Result<(), EvalError> {
    let unrecorded = Err(EvalError::UnrecordedZeroTest);
    assert_eq!(trace(|ring, x| patched(&Wrapper::<false>(ring), &x)), unrecorded);
    assert_eq!(trace(|ring, x| patched::circuit().eval(&Wrapper::<false>(ring), &x)), unrecorded);
    let recorded = trace(|ring, x| patched(&Wrapper::<true>(ring), &x))?;
    assert_eq!(recorded.eval(&Floats, &0.0)?, 7.0);
    let constant = trace(|ring, _| patched(&Wrapper::<false>(ring), &ring.zero()))?;
    assert_eq!(constant.eval(&Floats, &1.0)?, 7.0);
    let half_defined =
        trace(|ring, x| either(&Wrapper::<true>(ring), &x, &ring.zero(), &ring.one()));
    assert_eq!(half_defined, unrecorded);
    Ok(())
}

#[test]
fn a_direct_question_fails_unless_constants_settle_it() {
    let direct = trace(|ring, x| Ok(if ring.is_zero(&x) { ring.small(7) } else { x }));
    assert_eq!(direct, Err(EvalError::UnrecordedZeroTest));
    let in_parts = trace(|ring, x| Ok(ring.small(Complex(ring).is_zero(&(x, ring.zero())).into())));
    assert_eq!(in_parts, Err(EvalError::UnrecordedZeroTest));
    let settled = trace(|ring, x| {
        assert!(ring.is_zero(&ring.sub(&x, &x)));
        assert!(!Complex(ring).is_zero(&(x, ring.one())));
        assert!(!Series::new(ring, 2).is_zero(&vec![x, ring.one()]));
        assert!(!Matrices(ring).is_zero(&[[x, ring.one()], [x, x]]));
        Ok(x)
    });
    assert!(settled.is_ok());
}

#[test]
fn a_branch_that_divides_by_zero_fails_only_where_it_is_taken() -> Result<(), EvalError> {
    for (a, b) in [(0, 2), (2, 0)] {
        let point = |ring: &Builder, x| [x, ring.small(a), ring.small(b)];
        let from_table = trace(|ring, x| either::circuit().eval(ring, &point(ring, x)))?;
        let from_loops = trace(|ring, x| either_in_loops(ring, &point(ring, x)))?;
        let over_series = trace(|ring, x| {
            let point = point(ring, x).map(|value| vec![value]);
            Ok(either_in_loops(&Series::new(ring, 2), &point)?[0])
        })?;
        for x in [0, 4].map(integer) {
            let expected = either(&Rationals, &x, &integer(a), &integer(b));
            for circuit in [&from_table, &from_loops, &over_series] {
                assert_eq!(circuit.eval(&Rationals, &x), expected);
            }
        }
    }
    Ok(())
}

#[test]
fn the_view_of_the_gates_computes_the_circuit() -> Result<(), EvalError> {
    let circuit = slp!(<x, y> [if x.is_zero() { -y } else { (x - y) / (y * y + 0.5) }, y]);
    for seed in 0..20 {
        let point = random_point(seed);
        let mut values: Vec<BigRational> = Vec::new();
        for gate in circuit.gates() {
            values.push(match gate {
                GateView::Input(number) => point[number].clone(),
                GateView::Constant(value) => value.clone(),
                GateView::Add(a, b) => &values[a] + &values[b],
                GateView::Sub(a, b) => &values[a] - &values[b],
                GateView::Neg(a) => -&values[a],
                GateView::Mul(a, b) => &values[a] * &values[b],
                GateView::Div(a, b) => &values[a] / &values[b],
                GateView::Select(test, a, b) => {
                    Rationals.select(&values[test], &values[a], &values[b])
                }
                _ => panic!("an unknown gate"),
            });
        }
        let outputs = Vec::from_iter(circuit.output_gates().map(|gate| values[gate].clone()));
        assert_eq!(outputs, circuit.eval(&Rationals, &point)?);
    }
    Ok(())
}
