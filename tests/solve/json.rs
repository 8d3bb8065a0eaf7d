use serde_json::{Value, json};
use straightline::prelude::*;

use super::solve_text;

fn parsed(solutions: &straightline::Solutions) -> Value {
    let mut bytes = Vec::new();
    solutions.write_json(&mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

fn fractions(list: &Value) -> Vec<BigRational> {
    list.as_array().unwrap().iter().map(|entry| entry.as_str().unwrap().parse().unwrap()).collect()
}

fn horner(
    coefficients: impl DoubleEndedIterator<Item = BigRational>,
    t: &BigRational,
) -> BigRational {
    coefficients.rev().fold(BigRational::default(), |sum, coefficient| sum * t + coefficient)
}

#[test]
fn the_parametrization_gives_back_each_point() {
    let answer = parsed(&solve_text("(x - 1)(3x + 2)(x - 5) \n y = x^2", SolveOptions::new()));
    let points = [["-2/3", "4/9"], ["1", "1"], ["5", "25"]];
    let listed = points.map(|point| json!({"multiplicity": 1, "point": point}));
    assert_eq!(answer["rational"], json!(listed));
    let block = &answer["points"][0];
    let (q, denominators) = (fractions(&block["q"]), fractions(&block["denominators"]));
    for point in points.map(|point| fractions(&json!(point))) {
        let t = fractions(&block["form"]).iter().zip(&point).map(|(c, x)| c * x).sum();
        assert_eq!(horner(q.iter().cloned(), &t), BigRational::default());
        let slope = horner(q.iter().enumerate().skip(1).map(|(k, c)| c * BigInt::from(k)), &t);
        for (index, x) in point.iter().enumerate() {
            let numerator = horner(fractions(&block["numerators"][index]).into_iter(), &t);
            assert_eq!(numerator / (&denominators[index] * &slope), *x);
        }
    }
}

#[test]
fn an_empty_answer_keeps_its_shape() {
    let expected = json!({
        "format": 1, "variables": ["α"], "characteristic": "0", "seed": "9", "dimension": -1,
        "degrees": [], "points": [], "real": [], "complex": [], "rational": [], "engine": "shape",
    });
    let options = SolveOptions::new().seed(9).complex(true);
    assert_eq!(parsed(&solve_text("α = 1, α = 2", options)), expected);
}

#[test]
fn boxes_have_the_width_asked_for() {
    let answer = parsed(&solve_text("x^4 = 4", SolveOptions::new().complex(true).precision(300)));
    let two = BigRational::from(BigInt::from(2));
    let imaginary = answer["complex"].as_array().unwrap().iter().map(|x| &x["box"][0]["im"]);
    for side in imaginary.skip(2).chain([&answer["real"][1]["box"][0]]).map(fractions) {
        assert!(side[0] < side[1] && &side[1] - &side[0] < two.pow(-300));
        assert!((side[0].pow(2) < two) != (side[1].pow(2) < two));
    }
}

#[test]
fn long_integers_are_written_alike_on_any_number_of_threads() {
    for threads in [0, 1, 3] {
        let options = SolveOptions::new().real(false).rational(false).threads(threads);
        let solutions = solve_text("x^40 - 5^3000*x + 3^4000", options);
        let expected = Vec::from_iter(solutions.blocks()[0].q().iter().map(BigInt::to_string));
        assert_eq!(parsed(&solutions)["points"][0]["q"], json!(expected));
    }
}

#[test]
fn the_library_names_the_engines() {
    use straightline::solving::{Engine, EngineLog, Method};

    let system = System::parse("x^2 + y^2 = 4, x*y = 1").unwrap();
    assert_eq!(system.solve().unwrap().engine(), Engine::Shape);
    let log = EngineLog::default();
    let options = SolveOptions::new().method(Method::Geometric).engine_log(&log);
    system.variety().with_options(&options).dimension().unwrap();
    assert_eq!(log.engines(), [Engine::Geometric]);
    let solutions = system.solve_with(&options.method(Method::Groebner)).unwrap();
    assert_eq!(parsed(&solutions)["engine"], "groebner");
    assert_eq!(log.to_string(), "geometric+groebner");
}

#[test]
fn names_stay_text() {
    let name = "a\"b\\\n";
    let circuit = slp!(<x> [x - 1]).with_input_names([name]).unwrap();
    assert_eq!(parsed(&solve(&circuit).unwrap())["variables"], json!([name]));
}
