use std::fs;
use std::process::Command;

use serde_json::{Value, json};

fn slp(arguments: &str, system: &str) -> (i32, String) {
    crate::process::slp(&format!("{arguments} -"), system).whole()
}

fn answer(arguments: &str, system: &str) -> Value {
    let (status, text) = slp(&format!("{arguments} --json"), system);
    assert_eq!(status, 0, "{text}");
    serde_json::from_str(&text).unwrap()
}

#[test]
fn the_manuals_sessions_are_real() {
    let manual = include_str!("../../docs/varieties.md").replace('\r', "");
    let sessions = Vec::from_iter(manual.split("```console\n$ echo '").skip(1));
    assert!(sessions.len() >= 4);
    for session in sessions {
        let (system, rest) = session.split_once("' | slp ").unwrap();
        let (arguments, rest) = rest.split_once('\n').unwrap();
        let expected = rest.split_once("```").unwrap().0;
        assert_eq!(slp(&arguments.replacen(" -", "", 1), system), (0, expected.to_owned()));
    }
}

#[test]
fn json_answers_have_their_fields() {
    let expected = json!({
        "format": 1, "characteristic": "0", "variables": ["x", "y", "z"], "free": ["x"],
        "primitive": "w", "form": "z", "degree": 2, "resolvent": "w^2 - x", "equation": null,
        "dependent": ["y", "z"], "circuit": null, "engine": "groebner+shape",
        "coordinates": {"y": ["1", "x"], "z": ["w", "1"]},
    });
    assert_eq!(answer("resolvent", "x*y = 1, z^2 = x"), expected);
    assert_eq!(answer("implicitize --eliminate t", "x = t^2, y = t^3")["equation"], "y^2 - x^3");
    let expected = json!({
        "format": 1, "characteristic": "0", "variables": ["x"], "dimension": -1,
        "independent": [], "free": [], "changes": {}, "relations": {}, "engine": "shape",
    });
    assert_eq!(answer("noether", "x, x - 1"), expected);
    assert_eq!(answer("noether --no-relations", "x*y = 1")["changes"], json!({"x_": "x + y"}));

    let roots = answer("parametric --free a --at 1/4 --at 0 --at -1", "x^2 = a");
    let summary = |index: usize| {
        let instance = &roots["instances"][index];
        (instance["valid"] == true, instance["answer"]["real"].as_array().unwrap().len())
    };
    assert_eq!([0, 1, 2].map(summary), [(true, 2), (false, 1), (true, 0)]);
    let engine = |index: usize| roots["instances"][index]["answer"]["engine"].clone();
    assert_eq!([0, 1].map(engine), ["circuit", "shape"]);
    assert_eq!(answer("solve", roots["conditions"].as_str().unwrap())["degrees"], json!([1]));
    let floats = answer("parametric --free a --at 0.25 --float", "x^2 = a");
    assert_eq!(floats["instances"][0]["real"], json!([[-0.5], [0.5]]));
}

#[test]
fn a_compressed_resolvent_is_a_circuit_file() {
    let (call, system) = ("resolvent --construction newton", "x*y = 1, z^2 = x");
    let found = answer(call, system);
    assert!(found["resolvent"].is_null() && found["coordinates"].is_null());
    let (status, text) = slp(call, system);
    assert!(status == 0 && text.starts_with("# Irreducible of dimension 1"), "{text}");
    assert_eq!(answer("inspect", &text), answer("inspect", found["circuit"].as_str().unwrap()));
}

#[test]
fn refusals_have_their_status() {
    for (arguments, system, status, reason) in [
        ("resolvent", "x*y", 2, "reducible"),
        ("resolvent --free x,y", "y = x^2", 2, "algebraically dependent"),
        ("resolvent", "x, y\n5\nx*y - 1", 3, "a prime above 16384"),
        ("implicitize --eliminate x,y", "y = x^2", 2, "must remain"),
        ("parametric --at y", "y = x^2", 2, "--at: `y` is not a number"),
        ("parametric --at 1,2", "y = x^2", 2, "expected 1 values"),
        ("parametric --at 1/0", "y = x^2", 2, "--at"),
        ("parametric --emit c --name a;b", "y = x^2", 2, "cannot name the function"),
    ] {
        let outcome = slp(arguments, system);
        assert!(outcome.0 == status && outcome.1.contains(reason), "{arguments}: {outcome:?}");
    }
}

#[test]
fn exported_c_solves_a_quadratic() {
    let mut program = String::from("#include <stdio.h>\n");
    for part in ["solutions", "conditions"] {
        let arguments = format!("parametric --free a,b,c --emit c --name {part} --part {part}");
        program += &slp(&arguments, "a*x^2 + b*x + c").1;
    }
    // At the zero T = 3 of 2 T^2 - 10 T + 12, the formula for x must give 3 again.
    program += r#"int main(void) {
        double in[3] = {2, -10, 12}, y[6], ok[2], t = 3;
        solutions(in, y);
        conditions(in, ok);
        printf("%g %g %g", y[0] + t * (y[1] + t * y[2]),
               (y[3] + t * y[4]) / (y[5] * (y[1] + 2 * t * y[2])), ok[0] * ok[1]);
    }"#;
    let folder = tempfile::tempdir().unwrap();
    let (source, binary) = (folder.path().join("main.c"), folder.path().join("main"));
    fs::write(&source, program).unwrap();
    assert!(Command::new("cc").arg(&source).arg("-o").arg(&binary).status().unwrap().success());
    assert_eq!(Command::new(binary).output().unwrap().stdout, b"0 3 8");
}

#[test]
fn generate_writes_code_and_reports_on_it() {
    let line = "generate examples/systems/p3p.ms --free cxy,cxz,cyz,dxy,dxz,dyz --name p3p";
    let outcome = crate::process::slp(line, "");
    assert!(outcome.stdout.contains("int p3p(const double *parameters, double *solutions) {"));
    assert!(outcome.stderr.starts_with("Up to 8 solutions, by a template"), "{}", outcome.stderr);
    assert!(slp("generate --free a --emit rust", "x^2 = a").1.contains("pub fn solver("));
    assert_eq!(slp("generate --free a --json", "x^2 = a").0, 2);
}

#[test]
fn a_generated_solver_answers_where_the_circuit_declines() {
    let (line, system) = ("parametric --free a --at 1e-9 --float", "x^2 = 1, y^2 = 1 + a*x");
    let instance = &answer(line, system)["instances"][0];
    assert_eq!(instance["generated"].as_array().map(Vec::len), Some(4), "{instance}");
    assert!(
        slp(line, system).1.contains("4 real of 4, by a generated solver, which may miss some")
    );
}
