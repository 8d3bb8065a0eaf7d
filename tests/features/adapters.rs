//! The adapters against long integers, and against the other crates' own arithmetic.
#![allow(unexpected_cfgs, reason = "`MontConfig` looks for a feature `asm` in this crate")]

use ark_ff::{Fp64, Fp256, MontBackend, MontConfig, PrimeField};
use nalgebra::{DMatrix, DVector, Matrix2x3, Vector2, Vector3};
use p3_field::extension::BinomialExtensionField;
use p3_field::{PrimeCharacteristicRing, PrimeField64};
use p3_goldilocks::Goldilocks;
use straightline::prelude::*;

#[derive(MontConfig)]
#[modulus = "21888242871839275222246405745257275088548364400416034343698204186575808495617"]
#[generator = "5"]
struct Bn254;
type Fr = Fp256<MontBackend<Bn254, 4>>;

#[derive(MontConfig)]
#[modulus = "17"]
#[generator = "3"]
struct Seventeen;
type F17 = Fp64<MontBackend<Seventeen, 1>>;

slp! {
    /// Constants that are short, below the moduli, within their limbs, and longer.
    fn sample(x: Wire) -> [Wire; 7] {
        [
            (x + 0x0ee9a592ba9a9518d05986d656f40c2114c4993c11bb29938d21d47304cd8e6e).pow(5),
            x * (2.pow(256) - 1) - 3.pow(500),
            x * -(10.pow(40)),
            -7 * x + 9223372036854775807,
            (x - 2 / 3) * (x + 1e-50),
            if x.is_zero() { 1 } else { 1 / x },
            -x,
        ]
    }

    fn seventeenth(x: Wire) -> Wire { x / 17 }
    fn fixed(m: [[Wire; 3]; 2], v: [Wire; 3]) -> ([[Wire; 3]; 2], [Wire; 2]) { (2 * m, m * v) }
    fn sized(m: Matrix, v: &[Wire]) -> (Matrix, Vec<Wire>) { (2 * m, m * v) }
}

fn agrees<R: Ring>(ring: R, modulus: BigUint, residue: impl Fn(R::Elem) -> BigUint) {
    let oracle = BigIntegersMod::new(modulus).unwrap();
    for x in [0, 1, -1, i64::MIN, 123_456_789] {
        let expected = sample(&oracle, &oracle.small(x)).unwrap();
        let x = ring.small(x);
        assert_eq!(sample(&ring, &x).unwrap().map(&residue), expected);
        assert_eq!(sample::circuit().eval(&ring, &x).unwrap().map(&residue), expected);
    }
}

#[test]
fn fields_share_a_program_and_not_its_constants() {
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| agrees(ArkRing::<Fr>::new(), Fr::MODULUS.into(), BigUint::from));
            scope.spawn(|| agrees(ArkRing::<F17>::new(), 17_u8.into(), BigUint::from));
            scope.spawn(|| {
                let residue = |x: Goldilocks| x.as_canonical_u64().into();
                agrees(Plonky3Ring::new(), Goldilocks::ORDER_U64.into(), residue);
            });
        }
    });
    assert_eq!(seventeenth(&ArkRing::new(), &F17::from(1)), Err(EvalError::NotInvertible));
    assert_eq!(seventeenth(&ArkRing::new(), &Fr::from(34)), Ok(Fr::from(2)));
}

#[test]
fn an_extension_holds_its_prime_field() {
    type Quadratic = BinomialExtensionField<Goldilocks, 2>;
    let x = Goldilocks::from_u8(9);
    let expected = sample(&Plonky3Ring::new(), &x).unwrap().map(Quadratic::from);
    assert_eq!(sample(&Plonky3Ring::new(), &Quadratic::from(x)), Ok(expected));
}

#[test]
fn matrices_are_not_transposed() {
    let (m, v) = (Matrix2x3::new(1.0, 2.0, 3.0, 4.0, 5.0, 6.0), Vector3::new(1.0, 10.0, 100.0));
    assert_eq!(m.to_rows(), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
    let (twice, product) = fixed(&Floats, &m.to_rows(), &v.to_list()).unwrap();
    assert_eq!((Matrix2x3::by_rows(&twice), Vector2::from_list(&product)), (m * 2.0, m * v));

    let m = DMatrix::from_fn(2, 3, |i, j| m[(i, j)]);
    let v = DVector::from_column_slice(v.as_slice());
    let (twice, product) = sized(&Floats, &m.to_rows(), &v.to_list()).unwrap();
    assert_eq!((DMatrix::by_rows(&twice), DVector::from_list(&product)), (&m * 2.0, m * v));
}
