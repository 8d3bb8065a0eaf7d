//! Round trips through `serde`, and the answers that release 0.1.0 wrote.

use std::fmt::Display;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use straightline::components::Components;
use straightline::emit::CircuitFile;
use straightline::factoring::{Factoring, Factorization};
use straightline::ideals::{Answer, Certificate, Order};
use straightline::kind::{Network, Rational};
use straightline::prelude::*;
use straightline::real::{Plot, RealPoints};
use straightline::solving::{Engine, Method, RationalSolutions};
use straightline::varieties::{Construction, NoetherPosition, ParametricSolutions, Resolvent};
use straightline::{Polynomial, Solutions, SolveError};

use super::{solved, system};

/// What is read back, which must write the same text.
fn again<T: Serialize + DeserializeOwned>(original: &T) -> T {
    let text = serde_json::to_string(original).unwrap();
    let read = serde_json::from_str(&text).unwrap_or_else(|error| panic!("{error} in {text}"));
    assert_eq!(serde_json::to_string(&read).unwrap(), text);
    read
}

/// It must print the same too.
fn alike<T: Serialize + DeserializeOwned + Display>(original: &T) -> T {
    let read = again(original);
    assert_eq!(read.to_string(), original.to_string());
    read
}

fn stored_value(name: &str) -> Value {
    let path = format!("{}/tests/stored/answers/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// A stored answer, which must write every field as it was, but for these.
fn stored<T: Serialize + DeserializeOwned>(name: &str, lost: &[&str]) -> T {
    let file = stored_value(name);
    let read = T::deserialize(&file).unwrap_or_else(|error| panic!("{name}: {error}"));
    let written = serde_json::to_value(&read).unwrap();
    for (key, value) in file.as_object().unwrap() {
        assert!(written[key] == *value || lost.contains(&key.as_str()), "{name}: {key}");
    }
    read
}

fn refusal<T: DeserializeOwned>(value: Value) -> String {
    serde_json::from_value::<T>(value).err().expect("it is refused").to_string()
}

#[test]
fn circuits_and_systems_come_back_gate_for_gate() {
    let network = slp!(<t, m: [[Wire; 2]; 2]>
        (if t.is_zero() { -m[0][1] } else { 7 / t - 1e-30 }, m * m, 5)
    );
    assert_eq!(again(&network), network);
    let named = slp!(<x, y> 3 * x / y).with_input_names(["a b", "a b"]).unwrap();
    assert_eq!(again(&named), named);
    let constant =
        Circuit::<(), Wire>::trace(straightline::Layout::wires(0), |ring, ()| Ok(ring.one()));
    assert_eq!(again(constant.as_ref().unwrap()), constant.unwrap());

    let value = json!(named);
    let file = CircuitFile::parse(value["circuit"].as_str().unwrap()).unwrap();
    assert_eq!(file.circuit::<Network>().unwrap().eval(&Floats, &vec![4.0, 2.0]), Ok(vec![6.0]));
    assert!(refusal::<Circuit<[Wire; 2], Wire>>(value.clone()).contains("kind `polynomial`"));
    assert!(refusal::<Circuit<[Wire; 3], Wire, Rational>>(value).contains("shape"));

    let original = system("x, y\n65521\nx^2 = 4, y = 1/x, x != 2");
    assert_eq!(json!(again(&original).solve().unwrap()), json!(original.solve().unwrap()));
}

#[test]
fn solutions_come_back_with_their_exact_values() -> Result<(), SolveError> {
    let all = SolveOptions::new().complex(true).eliminant([1, 2]).precision(100);
    let original = system("(x^2 - 2)*(x^2 + 1)*(x - 3)^2, y = x + 1e-40").solve_with(&all)?;
    let mut bytes = Vec::new();
    original.write_json(&mut bytes).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&bytes).unwrap(), json!(original));
    let read = alike(&original);
    for (old, new) in original.all_real()?.iter().zip(read.all_real()?) {
        assert!(old.values() == new.values() && new.value("x")? < new.value("y")?);
    }
    for text in ["x = 1, x = 2", "x*y, x*(x - 1)", "x, y\n2\nx^4 + x, y^2 + y", "(x - 1)^2 = 2e-60"]
    {
        assert_eq!(alike(&solved(text)).engine(), solved(text).engine());
    }
    for text in ["x^2 + y^2 = 3", "x^2 + y^2 = -1", "(x^2 - y^3)^2 + z^2", "x*y != 0"] {
        alike(&system(text).real_points()?);
    }
    alike(&system("x^5 = 4*x, y = x^2 + 1").modulo(7)?.solve_rational()?);

    assert!(refusal::<RealPoints>(json!(original)).contains("an answer of `solve`"));
    assert!(refusal::<RationalSolutions>(json!(original)).contains("an answer of `solve`"));
    let spoilt = |pointer: &str, value: Value| {
        let mut object = json!(original);
        *object.pointer_mut(pointer).unwrap() = value;
        refusal::<Solutions>(object)
    };
    assert_eq!(spoilt("/points/0/q/1", json!("x")), "`points[0].q[1]` is not an integer");
    assert_eq!(
        spoilt("/real/1/box/0", json!(["1", "7/5"])),
        "`real[1]` does not agree with `points`"
    );
    assert_eq!(spoilt("/real", json!([])), "`real` has 0 entries, and should have 3");
    assert_eq!(spoilt("/format", json!(2)), "the format is 2, and this release reads format 1");
    Ok(())
}

#[test]
fn the_other_answers_come_back_and_still_work() -> Result<(), SolveError> {
    let lines = system("x, y\n65521\nx*(x^2 - 17*y^2), x != 1");
    let components = alike(&lines.components()?);
    assert_eq!(components.containing(&[0, 0])?, [0, 1]);
    assert_eq!(json!(components.irreducible()[1].system()?)["characteristic"], "65521");
    alike(&system("3/2*x^2*(x^2 - 2*y^2)").factor(Factoring::Absolute)?);
    let plot = system("x^2 + y^2 = 1").plot_with(
        Some(straightline::real::Window::new(-2.0..=2.0, -1.5..=1.5)?),
        &SolveOptions::new(),
    )?;
    assert_eq!(again(&plot).svg(), plot.svg());

    // Neither name could stand in a file.
    let odd = slp!(<x, y> [y - x * x, x * y - 2]).with_input_names(["p.x", "p.y"])?;
    let (ideal, g) = (Ideal::new(&odd), slp!(<a, b> a.pow(3) - 2 + 0 * b));
    for order in [Order::Lex, Order::Grevlex, Order::Elimination(1)] {
        let basis = ideal.groebner_basis(order)?;
        assert_eq!(again(&basis).value(), basis.value());
        assert_eq!(&again(basis.value()), basis.value());
    }
    let geometric = ideal.clone().with_options(&SolveOptions::new().method(Method::Geometric));
    for ideal in [&ideal, &geometric] {
        let proof: Answer<Option<Certificate>> =
            serde_json::from_value(json!(ideal.member(&g)?)).unwrap();
        assert_eq!(json!(proof)["poly"], "p.x^3 - 2");
        assert!(ideal.verify(proof.value().as_ref().unwrap().cofactors(), &g)?);
    }
    assert!(again(&ideal.certify()?).value().is_none());
    assert!(
        *again(&ideal.radical_member(&g)?).value() && *again(&ideal.is_zero_divisor(&g)?).value()
    );
    Ok(())
}

#[test]
fn descriptions_of_varieties_come_back_and_still_work() -> Result<(), SolveError> {
    let position = system("x*y = 1").variety().noether_position()?.unwrap();
    assert_eq!(again(&position).relations()?, position.relations()?);

    let curve = system("y = x^2, z = x*y").variety().free(["z"]);
    let resolvent = curve.resolvent()?;
    assert_eq!(alike(&resolvent).to_variety(), resolvent.to_variety());
    let compressed = json!(curve.clone().construction(Construction::Newton).resolvent()?);
    let read: Resolvent = serde_json::from_value(compressed).unwrap();
    assert_eq!(
        read.to_variety().eval(
            &Rationals,
            &read.to_hypersurface().eval(
                &Rationals,
                &vec![BigInt::from(2).into(), BigInt::from(4).into(), BigInt::from(8).into()]
            )?
        )?[0]
            .to_string(),
        "2"
    );
    assert!(read.expanded().unwrap_err().to_string().contains("only its circuit"));

    // At a = 0 there are solutions that the circuit does not give.
    for text in ["x^2 = a", "a*(x^2 - 2)", "x, a\n65521\nx^2 = a, x != 1"] {
        let original = system(text).variety().free(["a"]).solve_parametric()?;
        let read: ParametricSolutions = serde_json::from_value(json!(original)).unwrap();
        assert_eq!(read.to_string(), original.to_string());
        for a in [0, 1, 2] {
            assert_eq!(json!(read.solve_at(&[a])?), json!(original.solve_at(&[a])?));
        }
        assert_eq!(read.real_at(&[2.0]), original.real_at(&[2.0]));
        let mut foreign = json!(original);
        foreign["system"] = json!(system(&text.replace("x^2", "3*x^2")));
        assert_eq!(refusal::<ParametricSolutions>(foreign), "`circuit` does not solve `system`");
    }
    Ok(())
}

#[test]
fn stored_answers_are_read_or_say_what_they_lack() -> Result<(), SolveError> {
    for name in ["basis", "curve", "mixed", "modular", "phcpack"] {
        assert_eq!(stored::<Solutions>(name, &[]).engine(), Engine::Unknown);
    }
    let (all, points) =
        (stored::<Solutions>("bare", &[]), stored::<RealPoints>("real-points", &[]));
    let x = all.all_real()?[3].value("x")?;
    assert_eq!(x.minimal_polynomial().to_string(), "T^4 - 4*T^2 + 1");
    assert_eq!(x, points.real()[2].value("y")?);
    assert_eq!(stored::<Factorization>("factor", &[]).count(), 3);
    assert_eq!(stored::<Plot>("plot", &[]).window().unwrap().x(), -3.0..=3.0);
    assert_eq!(stored::<Answer<Vec<Polynomial>>>("groebner", &[]).system().variables(), ["y", "z"]);
    assert!(!stored::<Answer<bool>>("radical", &[]).value());
    for name in ["member", "certify"] {
        assert!(stored::<Answer<Option<Certificate>>>(name, &["cofactors"]).value().is_some());
    }
    assert_eq!(stored::<Resolvent>("resolvent", &[]).dependent(), ["x", "y"]);
    assert_eq!(stored::<Resolvent>("implicitize", &[]).degree(), 2);

    let lacks = |error: SolveError| error.to_string().contains("without the field `system`");
    let components = stored::<Components>("components", &["containing"]);
    assert!(
        components.irreducible_count() == 3 && lacks(components.containing(&[0, 0]).unwrap_err())
    );
    for name in ["parametric", "floats"] {
        let found = stored::<ParametricSolutions>(name, &["instances", "circuit", "conditions"]);
        assert_eq!(found.circuit().eval(&Floats, &vec![4.0])?[0], [-64.0, 0.0, 1.0]);
        assert!(
            found.to_string().contains("valid where") && lacks(found.solve_at(&[4]).unwrap_err())
        );
    }
    assert!(refusal::<NoetherPosition>(stored_value("noether")).contains("field `system`"));
    Ok(())
}

#[cfg(feature = "cli")]
#[test]
fn the_command_writes_what_the_library_reads() -> Result<(), SolveError> {
    let printed = |line| crate::process::slp(line, "x*y = 1").stdout;
    let position: NoetherPosition = serde_json::from_str(&printed("noether - --json")).unwrap();
    assert_eq!(position.changes().len(), 1);
    let text = printed("parametric - --json --noether");
    let found: ParametricSolutions = serde_json::from_str(&text).unwrap();
    assert_eq!(found.solve_at(&[5])?.count(), 2);
    let components: Value = serde_json::from_str(&printed("components - --json")).unwrap();
    assert_eq!(components, json!(system("x*y = 1").components()?));
    Ok(())
}
