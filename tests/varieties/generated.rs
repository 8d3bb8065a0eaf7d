//! Generated solvers, in the library and as compiled C and Rust, against the exact solver.

use std::fs;
use std::process::Command;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::prelude::*;
use straightline::solving::SolveErrorKind;
use straightline::varieties::GeneratedSolver;

use super::{assert_refused, system, variety};

type Points = Vec<Vec<f64>>;

const P3P: &str = "x^2 + y^2 - 2*a*x*y = 1, x^2 + z^2 - 2*b*x*z = c^2, y^2 + z^2 - y*z = 2";

/// The unknowns and the statements, with the parameters `a`, `b` and `c`.
const CASES: [(&str, &str); 9] = [
    ("x", "a*x = b + c"),
    ("x,y,z", P3P),
    // No coordinate tells the solutions apart, and one is the origin.
    ("x,y", "x^3 = a*x, y^3 = (b + c)*y"),
    // A spare equation.
    ("x,y", "x^2 = a*y + b, y = c*x + 1, x^2 = a*c*x + a + b"),
    // The inequations remove a line and a double point.
    ("x,y", "x*(x^2 + y^2 - a) = 0, x*(y - b*x - c) = 0, x != 0"),
    ("x", "(x - a)^2*(x^2 - b*x - c) = 0, x != a"),
    ("x,y", "1/x + 1/y = a, x - b*y = c"),
    // A line of solutions at special parameters must not be taken for missed ones.
    ("x,y", "(a - b + 2)*x = 0, (x + c)*y = 1"),
    // The clustered roots are too much for a characteristic polynomial, so paths are followed.
    ("x", "(x - 10)^14 + a*(x - 10)^5 + b*(x - 10) + c"),
];

fn generated(unknowns: &str, statements: &str) -> GeneratedSolver {
    let system = system(&format!("{unknowns},a,b,c"), "0", statements);
    system.variety().free(["a", "b", "c"]).generate().unwrap()
}

fn exact(unknowns: &str, statements: &str, [a, b, c]: [f64; 3]) -> Points {
    let statements = format!("a := {a}, b := {b}, c := {c}, {statements}");
    let solutions = system(unknowns, "0", &statements).solve().unwrap();
    solutions.all_real().unwrap().iter().map(|point| point.to_f64()).collect()
}

#[track_caller]
fn assert_same(found: &Points, expected: &Points, context: &str) {
    assert_eq!(found.len(), expected.len(), "{context}: {found:?}, {expected:?}");
    for point in expected {
        let tolerance = 1e-8 * point.iter().fold(0.0, |largest, x| x.abs().max(largest));
        let is_near =
            |other: &Vec<f64>| point.iter().zip(other).all(|(x, y)| (x - y).abs() <= tolerance);
        assert!(found.iter().any(is_near), "{context}: {point:?} is not in {found:?}");
    }
}

fn random_values(count: usize) -> Vec<[f64; 3]> {
    let mut rng = ChaCha8Rng::seed_from_u64(17);
    (0..count)
        .map(|_| [(); 3].map(|()| f64::from(rng.random_range(-2000..2000)) / 1024.0))
        .collect()
}

/// The points that a program prints, one call a line.
fn compiled(compiler: &str, file: &str, text: &str) -> Vec<Vec<f64>> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(file), text).unwrap();
    let mut words = compiler.split(' ');
    let mut command = Command::new(words.next().unwrap());
    let built =
        command.args([file, "-o", "main"]).args(words).current_dir(&folder).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let output = Command::new(folder.path().join("main")).output().unwrap();
    assert!(output.status.success());
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
    String::from_utf8(output.stdout).unwrap().lines().map(numbers).collect()
}

#[test]
fn the_library_and_compiled_code_agree_with_the_exact_solver() {
    let values = random_values(25);
    let (mut c, mut rust) = (String::from("#include <stdio.h>\n"), String::new());
    let (mut c_calls, mut rust_calls, mut expected) = (String::new(), String::new(), Vec::new());
    let mut reports = String::new();
    for (index, (unknowns, statements)) in CASES.into_iter().enumerate() {
        let (mut solver, name) = (generated(unknowns, statements), format!("case{index}"));
        let width = solver.dependent().len();
        reports += &solver.to_string();
        c += &solver.c(&name).unwrap();
        rust += &solver.rust(&name).unwrap();
        for &[a, b, c] in &values {
            let points = exact(unknowns, statements, [a, b, c]);
            let context = format!("{statements} at {a}, {b}, {c}");
            assert_same(&solver.real_at(&[a, b, c]).unwrap(), &points, &context);
            c_calls += &format!("show({width} * {name}((double[]){{{a}, {b}, {c}}}, x));\n");
            rust_calls += &format!("show({name}(&[{a:?}, {b:?}, {c:?}]).concat());\n");
            expected.push((width, points, context));
        }
        for (in_c, in_rust) in [("NAN", "f64::NAN"), ("INFINITY", "f64::INFINITY")] {
            c_calls += &format!("show({name}((double[]){{1, {in_c}, 1}}, x));\n");
            rust_calls += &format!("show({name}(&[1.0, {in_rust}, 1.0]).concat());\n");
            expected.push((width, Vec::new(), format!("{statements} at {in_c}")));
        }
    }
    assert!(reports.contains("by a template") && reports.contains("following paths"), "{reports}");
    c += &format!(
        "static double x[100];
         static void show(int count) {{
             for (int k = 0; k < count; k++) printf(\"%.17g \", x[k]);
             puts(\"\");
         }}
         int main(void) {{\n{c_calls}}}\n"
    );
    rust += &format!(
        "fn show(x: Vec<f64>) {{ x.iter().for_each(|x| print!(\"{{x}} \")); println!(); }}
         fn main() {{\n{rust_calls}}}\n"
    );
    for (compiler, file, text) in [
        ("cc -std=c99 -O1 -pedantic -Wall -Wextra -Werror -lm", "main.c", c),
        ("rustc --edition 2021 -D warnings", "main.rs", rust),
    ] {
        let lines = compiled(compiler, file, &text);
        assert_eq!(lines.len(), expected.len());
        for (line, (width, points, context)) in lines.iter().zip(&expected) {
            let found = line.chunks(*width).map(<[f64]>::to_vec).collect();
            assert_same(&found, points, &format!("{file}: {context}"));
        }
    }
}

#[test]
fn special_values_give_no_false_point() {
    let special = [0.0, 1.0, -1.0, 0.5];
    for (unknowns, statements) in &CASES[..8] {
        let mut solver = generated(unknowns, statements);
        for index in 0..64 {
            let [a, b, c] = [1, 4, 16].map(|place| special[index / place % 4]);
            let fixed = format!("a := {a}, b := {b}, c := {c}, {statements}");
            let solutions = system(unknowns, "0", &fixed).solve().unwrap();
            let found = solver.real_at(&[a, b, c]).unwrap();
            assert!(found.len() <= solver.degree());
            let Ok(real) = solutions.all_real() else { continue };
            for point in &found {
                let is_near = |x: Vec<f64>| x.iter().zip(point).all(|(x, y)| (x - y).abs() < 1e-4);
                assert!(real.iter().any(|x| is_near(x.to_f64())), "{fixed}: {point:?}");
            }
        }
        for extreme in [1e300, -1e300, 1e-300, f64::MAX] {
            let found = solver.real_at(&[extreme, 1.0, extreme]).unwrap();
            assert!(found.iter().flatten().all(|x| x.is_finite()), "{statements}");
        }
    }
}

#[test]
fn the_units_of_length_do_not_matter() {
    let statements = "x^2 + y^2 - 1.8*x*y = a, x^2 + z^2 - 1.6*x*z = b, y^2 + z^2 - 1.7*y*z = c";
    let mut solver = generated("x,y,z", statements);
    for unit in [1e-8, 1e-4, 1.0, 1e6, 1e12] {
        let values = [1.4, 3.6, 2.8].map(|square| square * unit);
        let expected = exact("x,y,z", statements, values);
        assert!(!expected.is_empty());
        assert_same(&solver.real_at(&values).unwrap(), &expected, &unit.to_string());
    }
}

#[test]
fn systems_without_a_solver_are_refused_and_no_others() {
    let generate = |text: &str| variety(text).free(["a"]).generate();
    assert_refused(generate("x = a, x = 1"), "no solution");
    assert_refused(generate("x + y = a"), "infinitely many");
    assert_refused(generate("(x - a)^2"), "multiple");
    assert_refused(generate("a = 1"), "every variable is free");
    assert_refused(generate("x,a\n7\nx = a"), "characteristic 0");
    for text in ["x^101 = a", "x^1000000 = a", "x = 10^400*a"] {
        assert_eq!(generate(text).unwrap_err().kind(), SolveErrorKind::Limit, "{text}");
    }
    let mut solver = generate("x^2 = a").unwrap();
    assert_refused(solver.real_at(&[1.0, 2.0]), "2 values");
    assert_refused(solver.c("int"), "cannot name");
    assert_refused(solver.rust("a b"), "cannot name");
    for text in ["a*y = 0, y^2 = a*x - 1", "(1 + a*x - 1)*(x - 2)"] {
        assert!(generate(text).unwrap().accuracy().missed < 5, "{text}");
    }
    assert!(generate("x^2 + a^2 + 1").unwrap().to_string().contains("accuracy is unknown"));
}

#[test]
fn names_stay_in_their_comments() {
    let names = ["*/\n#error ??/", "a\\"].map(String::from);
    let circuit = slp!(<x, a> [x * x - a]).with_input_names(names.to_vec()).unwrap();
    let solver = System::new(&circuit).variety().free([&names[1]]).generate().unwrap();
    let main = "int main(void) { double a = 4, x[2]; return f(&a, x) != 2; }";
    assert!(
        compiled("cc -std=c99 -Wall -Werror -lm", "main.c", &(solver.c("f").unwrap() + main))
            .is_empty()
    );
}
