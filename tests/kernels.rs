//! Systems that are just large enough to reach the vector code. `.ci/run` repeats these tests, and
//! those of the batch evaluator, with each `SLP_KERNEL`.

use straightline::solving::Method;
use straightline::{SolveOptions, System};

/// Katsura's system in `n + 1` variables, which has `2^n` solutions.
fn katsura(n: i32, characteristic: u64) -> System {
    let u = |i: i32| if i.abs() <= n { format!("u{}", i.abs()) } else { "0".to_owned() };
    let sum = |term: &dyn Fn(i32) -> String| Vec::from_iter((-n..=n).map(term)).join(" + ");
    let mut text = Vec::from_iter((0..=n).map(u)).join(", ");
    text += &format!("\n{characteristic}\n{} = 1", sum(&u));
    for m in 0..n {
        text += &format!(",\n{} = {}", sum(&|i| format!("{}*{}", u(i), u(m - i))), u(m));
    }
    System::parse(text).unwrap()
}

/// Transforms and rows serve one engine, and F4's kernels the other. Each prime takes another path.
#[test]
fn the_engines_agree_modulo_primes_of_each_size() {
    for prime in [65521, (1 << 31) - 1, (1 << 50) - 27, (1 << 61) - 1] {
        let eliminant = |method| {
            let options = SolveOptions::new().method(method).eliminant([1, 2, 3, 5, 7, 11, 13, 17]);
            let solutions = katsura(7, prime).solve_with(&options).unwrap();
            assert_eq!(solutions.degrees(), [128], "{prime}");
            solutions.eliminant().unwrap().to_vec()
        };
        assert_eq!(eliminant(Method::Geometric), eliminant(Method::Groebner), "{prime}");
    }
}

#[test]
fn lifting_finds_the_known_number_of_real_solutions() {
    let solutions = katsura(7, 0).solve().unwrap();
    assert_eq!(solutions.degrees(), [128]);
    assert_eq!(solutions.real().unwrap().len(), 44);
}

#[test]
fn the_zeros_of_a_chebyshev_polynomial_are_cosines() {
    let mut text = "t0 := x\n".to_owned();
    for k in 0..7 {
        text += &format!("t{} := 2*t{k}^2 - 1\n", k + 1);
    }
    let solutions = System::parse(text + "t7 = 0").unwrap().solve().unwrap();
    let zeros = solutions.real().unwrap();
    assert_eq!(zeros.len(), 128);
    for (k, zero) in zeros.iter().enumerate() {
        let angle = (k as f64 + 0.5) * std::f64::consts::PI / 128.0;
        assert!((zero.to_f64()[0] + angle.cos()).abs() < 1e-14, "{k}");
    }
}

/// Only an equation of high degree makes a series long enough to be multiplied in blocks.
#[test]
fn a_long_series_finds_every_solution() {
    let system = System::parse("x, y\n1073741827\nx^8 + y^7 + x*y = 3, x^200 + y^3 = 5").unwrap();
    let solutions = system.solve_with(&SolveOptions::new().method(Method::Geometric)).unwrap();
    assert_eq!(solutions.degrees(), [1400]);
}
