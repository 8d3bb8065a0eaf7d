//! What a program expands to: its types, its failures and the ring operations that it asks for.

use std::cell::RefCell;

use straightline::kind::{Network, Rational};
use straightline::prelude::*;

use super::q;

const OFFSET: i32 = -4;

slp! {
    fn refine(j: Matrix, c: Matrix) -> Matrix { c + c * (1 - j * c) }
    fn pick(x: &[Wire], i: usize) -> Wire { x[(i - 1) / 2] }
    fn window(m: Matrix, end: usize) -> Matrix { m[(..0, 1..end)] }
    fn ends(x: &[Wire]) -> [Wire; 2] { x }
    fn shifted(x: Wire) -> Wire { x + #OFFSET }
    fn quotient(x: Wire, y: Wire) -> Wire { x / y }
    fn bilinear(x: [Wire; 3], y: [Wire; 3]) -> Wire { x[0] * y[0] + x[1] * y[1] + x[2] * y[2] }
    fn line(ring: Wire, r#type: (Wire, [Wire; 2])) -> (Wire, Matrix) { (ring + r#type.0, [r#type.1]) }
    fn long_loop(x: Wire) -> Wire { (0..3000).fold(x, |value, k| value * x + k) }
    #[cfg(any())]
    fn absent(x: Wire) -> Wire { x + #MISSING }
}

#[test]
fn shapes_kinds_and_names_come_from_the_text() {
    let plain: Circuit<[Wire; 2], Wire> = slp!(<x, y> x / 2 + y);
    let mixed: Circuit<(Wire, [Wire; 2]), ([Wire; 2], Wire)> = slp!(<t, v: [Wire; 2]> (t * v, 1));
    let square: Circuit<[[Wire; 2]; 2], [[Wire; 2]; 2]> = slp!(<m: [[Wire; 2]; 2]> m * m);
    let constant: Circuit<(), Wire> = slp!(<> 1 / 3);
    let through_a_call: Circuit<Wire, Wire, Rational> = slp!(<x> quotient(1, x));
    let network: Circuit<Wire, Wire, Network> = slp!(<x> if x.is_zero() { 1 } else { x });
    assert_eq!(plain.input_names(), ["x", "y"]);
    assert_eq!(mixed.input_names(), ["t", "v[0]", "v[1]"]);
    assert_eq!(square.input_names()[2], "m[1][0]");
    assert_eq!(line::circuit().input_names()[1], "type[0]");
    assert_eq!(refine::circuit(1, 1, 1, 1).unwrap().input_names(), ["j[0][0]", "c[0][0]"]);
    assert_eq!(mixed.eval(&Floats, &(2.0, [3.0, 4.0])), Ok(([6.0, 8.0], 1.0)));
    assert_eq!(constant.eval(&Rationals, &()), Ok(q(1, 3)));
    assert_eq!(through_a_call.eval(&Floats, &4.0), Ok(0.25));
    assert_eq!(network.eval(&Floats, &0.0), Ok(1.0));
}

#[test]
fn a_program_may_share_its_name_with_a_standard_macro() {
    let expected = Ok((3.0, Matrix::from([[3.0, 4.0]])));
    assert_eq!(line(&Floats, &1.0, &(2.0, [3.0, 4.0])), expected);
    let called = slp!(<x> line(x, (2, [3, 4])));
    assert_eq!(called.eval(&Floats, &1.0), expected);
}

#[test]
fn equal_subexpressions_are_shared_and_constants_folded() {
    static SHARED: Circuit<[Wire; 2], [Wire; 2]> =
        slp!(<x, y> [x * y + (2 * 3 - 5) * (y * x), 3 * x.pow(4)]);
    const _: () = assert!(SHARED.size() == 5 && SHARED.nonscalar_size() == 3);
    assert_eq!((SHARED.depth(), SHARED.nonscalar_depth(), SHARED.degree_bound()), (3, 2, 4));
    assert_eq!(SHARED.cost(), SHARED.tape().cost());
}

#[test]
fn bad_sizes_are_errors() {
    let (tall, square) = (Matrix::from([[1.0], [2.0]]), Matrix::from([[1.0]]));
    assert_eq!(
        refine(&Floats, &tall, &square),
        Err(EvalError::LengthMismatch { expected: 2, found: 1 })
    );
    assert_eq!(pick(&Floats, &[1.0, 2.0], 3), Ok(2.0));
    assert_eq!(pick(&Floats, &[1.0, 2.0], 5), Err(EvalError::OutOfRange { index: 2, length: 2 }));
    assert_eq!(pick(&Floats, &[1.0, 2.0], 2), Err(EvalError::NotAnInteger));
    assert_eq!(window(&Floats, &square, 2), Err(EvalError::OutOfRange { index: 2, length: 1 }));
    assert_eq!(window(&Floats, &square, 0), Err(EvalError::Negative));
    assert_eq!(ends::circuit(3), Err(EvalError::LengthMismatch { expected: 2, found: 3 }));
    assert_eq!(ends::circuit(usize::MAX), Err(EvalError::TooLarge));
    assert_eq!(window::circuit(usize::MAX, 2, 1), Err(EvalError::TooLarge));
    let traced = ends::circuit(2).unwrap();
    assert_eq!(
        traced.eval(&Floats, &vec![1.0]),
        Err(EvalError::InputCount { expected: 2, found: 1 })
    );
    let transposed = window::circuit(1, 2, 1).unwrap().eval(&Floats, &tall);
    assert_eq!(transposed, Err(EvalError::WrongShape));
}

#[test]
fn rust_values_are_spliced_in() {
    let (big, third, zero) = (BigInt::from(10).pow(40), q(1, 3), 0_u8);
    let table = [[1, 2], [3, 4]];
    let circuit = slp!(<x> [#big * x / 1e40, #third, #(u128::MAX) - 2.pow(128), shifted(x), #table[1].dot([x, 1]), #table.len()]);
    let expected = [q(2, 1), third, q(-1, 1), q(-2, 1), q(10, 1), q(2, 1)];
    assert_eq!(circuit.unwrap().eval(&Rationals, &q(2, 1)), Ok(expected));
    assert_eq!(slp!(<x> x / #zero), Err(EvalError::NotInvertible));
    assert_eq!(slp!(<x> x.pow(#OFFSET)), Err(EvalError::Negative));
    assert_eq!(slp!(<x> #table[2][0]), Err(EvalError::OutOfRange { index: 2, length: 2 }));
}

#[test]
fn constants_reach_every_ring_exactly() {
    slp! {
        fn constants(x: Wire) -> [Wire; 3] { [0.3, 0.123456789012345678901234567890, 1e25 * x] }
    }
    let nearest = [0.3, "0.123456789012345678901234567890".parse().unwrap(), 1e25];
    assert_eq!(constants(&Floats, &1.0), Ok(nearest));
    assert_eq!(constants::circuit().eval(&Floats, &1.0), Ok(nearest));
    let field = IntegersMod::new(1_000_003).unwrap();
    assert_eq!(constants(&field, &5), constants::circuit().eval(&field, &5));
    assert_eq!(constants(&IntegersMod::new(2).unwrap(), &1), Err(EvalError::NotInvertible));
}

#[test]
fn a_function_too_long_to_write_out_agrees_with_its_table() {
    let field = IntegersMod::new(1_000_003).unwrap();
    let expected = (0..3000).fold(7, |value, k| (value * 7 + k) % 1_000_003);
    assert_eq!(long_loop(&field, &7), Ok(expected));
    assert_eq!(long_loop::circuit().eval(&field, &7), Ok(expected));
}

/// A ring of heap data that logs its products: 0 for `mul`, and the length for `dot`.
#[derive(Default)]
struct Logged(RefCell<Vec<usize>>);

impl Ring for Logged {
    type Elem = BigInt;

    fn integer(&self, value: &BigInt) -> BigInt {
        value.clone()
    }
    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }
    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }
    fn inverse(&self, a: &BigInt) -> Option<BigInt> {
        Integers.inverse(a)
    }
    fn is_zero(&self, a: &BigInt) -> bool {
        Integers.is_zero(a)
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        self.0.borrow_mut().push(0);
        a * b
    }

    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a BigInt, &'a BigInt)>) -> BigInt {
        let pairs: Vec<_> = pairs.into_iter().collect();
        self.0.borrow_mut().push(pairs.len());
        Integers.dot(pairs)
    }
}

#[test]
fn sums_of_products_are_dots() {
    slp! {
        fn sums(x: &[Wire]) -> [Wire; 3] {
            [x.zip(x.rev()).map(|(a, b)| a * b).sum(), x[0] * x[1] + 1 + x[1] * x[2], (1..3).sum(|i| (x[i] + 1) * x[0])]
        }
    }
    let (ring, x) = (Logged::default(), [1, 2, 3].map(BigInt::from));
    let matrix = Matrix::from_fn(3, 3, |i, j| BigInt::from(i + j));
    refine(&ring, &matrix, &matrix).unwrap();
    assert_eq!(ring.0.take(), [3; 18]);
    assert_eq!(bilinear(&ring, &x, &x), Ok(14.into()));
    assert_eq!(ring.0.take(), [3]);
    assert_eq!(sums(&ring, &x), Ok([10, 9, 7].map(BigInt::from)));
    assert_eq!(ring.0.take(), [3, 2, 2]);
}

#[test]
fn long_chains_and_deep_brackets_compile() {
    macro_rules! grow {
        ([] $x:ident, $($chain:tt)*) => { slp!(<$x> $x $($chain)*) };
        ([$_:tt $($more:tt)*] $x:ident, $($chain:tt)*) => { grow!([$($more)*] $x, $($chain)* $($chain)*) };
    }
    macro_rules! nest {
        ([] $x:ident, $inner:tt) => { slp!(<$x> $inner) };
        ([$_:tt $($more:tt)*] $x:ident, $inner:tt) => { nest!([$($more)*] $x, (1 + $x * (1 + $x * (1 + $x * (1 + $x * (1 + $x * (1 + $x * (1 + $x * (1 + $x * $inner))))))))) };
    }
    assert_eq!(grow!([. . . . . . . . . . . .] x, * x).degree_bound(), 4097);
    assert_eq!(grow!([. . . . . . . . . . . .] x, + x).eval(&Floats, &1.0), Ok(4097.0));
    assert_eq!(nest!([. . . . . . . . . . . . . . . .] x, 1).eval(&Floats, &1.0), Ok(129.0));
}

#[test]
fn shortcuts_for_constants_agree_with_the_table() {
    slp! {
        fn mixed(x: Wire) -> Wire { (2 * x + 1 / 3) * (x - 5) * 7 + (4 - x) * x + (3 + x) }
    }
    let (gaussian, z) = (Complex(Rationals), (q(1, 2), q(-3, 1)));
    assert_eq!(mixed(&gaussian, &z), mixed::circuit().eval(&gaussian, &z));
    let (matrices, m) = (Matrices(Rationals), [[q(1, 2), q(3, 1)], [q(-1, 1), q(5, 7)]]);
    assert_eq!(mixed(&matrices, &m), mixed::circuit().eval(&matrices, &m));
    for precision in 0..4 {
        let (series, t) = (Series::new(&gaussian, precision), vec![z.clone(); 2]);
        assert_eq!(mixed(&series, &t), mixed::circuit().eval(&series, &t));
    }
}

#[test]
fn sizes_keep_clear_of_generated_names() {
    slp! {
        fn clash(size: &[Wire], len: usize, size_len: usize, input: usize) -> Wire { size[len] * size_len + input }
    }
    assert_eq!(clash::circuit(2, 1, 3, 4).unwrap().eval(&Floats, &vec![0.0, 5.0]), Ok(19.0));
}
