use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::process::{command, run};

struct Folder(TempDir);

impl Folder {
    fn with_system(text: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("system", text);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// The status, and all that was printed.
    fn slp(&self, line: &str) -> (i32, String) {
        run(command(line.split(' ')).current_dir(&self.0), "").whole()
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.slp(&format!("{line} --json")).1).unwrap()
    }
}

#[test]
fn saved_certificates_verify_against_their_own_system_alone() {
    for (p, method) in [(0, "geometric"), (65521, "geometric"), (0, "groebner"), (2, "auto")] {
        let folder = Folder::with_system(&format!("x, y\n{p}\nx^3, 1 - x*y^2"));
        folder.write("other", &format!("x, y\n{p}\nx^3, 1 - x*y"));
        for flag in ["", " --json"] {
            assert_eq!(
                folder.slp(&format!("certify system --method {method} -o proof{flag}")).0,
                0
            );
            assert_eq!(folder.json("verify system proof")["valid"], true);
            assert_eq!(folder.slp("verify other proof").0, 1);
            assert_eq!(folder.slp("verify system proof --poly x").0, 1);
        }
    }
}

#[test]
fn a_verdict_names_the_polynomial_that_was_proved() {
    let folder = Folder::with_system("y = x^2, z = x^3");
    assert_eq!(folder.slp("member system --poly y^3-z^2 --json -o proof").0, 0);
    assert_eq!(
        folder.json("verify system proof"),
        json!({"format": 1, "valid": true, "poly": "y^3-z^2"})
    );
    assert_eq!(folder.slp("verify system proof --poly 1").0, 1);
}

#[test]
fn a_printed_basis_is_a_system() {
    let folder = Folder::with_system("x^2 + y^2 = 4, x*y = 1");
    assert_eq!(folder.slp("groebner system -o basis").0, 0);
    let basis = json!(["y^4 - 4*y^2 + 1", "x + y^3 - 4*y"]);
    assert_eq!(folder.json("groebner basis --order lex")["basis"], basis);
}

#[test]
fn probable_answers_say_so() {
    let folder = Folder::with_system("x^2 = 2");
    assert!(folder.slp("certify system --method geometric").1.contains("only probably right"));
    assert!(!folder.slp("certify system --method groebner").1.contains("probably"));
}

#[test]
fn bad_questions_and_false_proofs_are_refused() {
    let folder = Folder::with_system("x, y\n0\nx*y");
    folder.write("quotient", "x, y\n0\n1/(x*y)");
    folder.write("modular", "x, y\n7\n1");
    folder.write("long", "x, y\n0\n1, 1");
    folder.write("empty", "{\"trivial\": false}");
    folder.write("open", "x*y, x != 0");
    for (line, reason) in [
        ("verify system quotient", "divide or select"),
        ("verify system modular", "characteristic 7"),
        ("verify system long", "expected 1 cofactors"),
        ("verify system empty", "nothing to verify"),
        ("verify system long -o long", "it is the input file"),
        ("member system --poly w", "--poly"),
        ("certify open", "w*h = 1"),
    ] {
        let (status, text) = folder.slp(line);
        assert!(status == 2 && text.contains(reason), "{line}: {text}");
    }
}

#[test]
fn elimination_leaves_the_equation_of_a_cusp() {
    let folder = Folder::with_system("x = t^2, y = t^3");
    let answer = folder.json("groebner system --eliminate t");
    assert_eq!(
        [&answer["variables"], &answer["basis"]],
        [&json!(["x", "y"]), &json!(["x^3 - y^2"])]
    );
    for names in ["w", "t,t", "t,x,y"] {
        assert_eq!(folder.slp(&format!("groebner system --eliminate {names}")).0, 2, "{names}");
    }
}

#[test]
fn an_answer_without_cofactors_has_nothing_to_verify() {
    let folder = Folder::with_system("x = 1");
    assert_eq!(folder.slp("certify system -o proof").0, 0);
    let (status, text) = folder.slp("verify system proof");
    assert!(status == 2 && text.contains("nothing to verify"), "{text}");
}

#[test]
fn any_variables_are_eliminated_from_equations_that_divide() {
    for (names, system, rest) in [
        ("t", "x = t^2, y = t^3", "x, y\n0\nx^3 - y^2\n"),
        ("t", "x = (1 - t^2)/(1 + t^2), y = 2*t/(1 + t^2)", "x, y\n0\nx^2 + y^2 - 1\n"),
        // With the base point s = t = 0, nothing would be left.
        ("t,s", "x = s/t, y = t/s", "x, y\n0\nx*y - 1\n"),
        ("t", "x*t = 0, y = t, t != 0", "x, y\n0\nx\n"),
    ] {
        let outcome = crate::process::slp(&format!("groebner - --eliminate {names}"), system);
        assert!(outcome.stdout.ends_with(rest), "{system}: {}{}", outcome.stdout, outcome.stderr);
    }
}
