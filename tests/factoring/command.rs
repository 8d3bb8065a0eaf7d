use serde_json::{Value, json};

fn factor(input: &str, flags: &[&str]) -> (i32, String) {
    crate::process::slp(&format!("factor - {}", flags.join(" ")), input).whole()
}

#[test]
fn the_manual_shows_what_is_printed() {
    let sessions = include_str!("../../docs/factoring.md").split("$ echo '").skip(1);
    assert!(sessions.clone().count() >= 3);
    for session in sessions {
        let (input, rest) = session.split_once("' | slp factor -").unwrap();
        let (flags, rest) = rest.split_once('\n').unwrap();
        let flags = Vec::from_iter(flags.split_whitespace());
        assert_eq!(factor(input, &flags), (0, rest.split("```").next().unwrap().to_owned()));
    }
}

#[test]
fn json_has_one_shape() {
    let (status, text) =
        factor("T, y\n0\n3*T^2*(T^2 + y^2)", &["--absolute", "--json", "--threads", "1"]);
    let expected = json!({
        "format": 1, "variables": ["T", "y"], "characteristic": "0", "kind": "absolute",
        "parameter": "T_", "unit": "3", "engine": "factoring",
        "factors": [
            {"polynomial": "T", "minimal_polynomial": "T_", "degree": 1, "conjugates": 1, "multiplicity": 2},
            {"polynomial": "T - y*T_", "minimal_polynomial": "T_^2 + 1", "degree": 1, "conjugates": 2, "multiplicity": 1},
        ],
    });
    assert_eq!((status, serde_json::from_str::<Value>(&text).unwrap()), (0, expected));
}

#[test]
fn one_variable_needs_no_large_field() {
    let expected = "3 irreducible factors over F_2 (engine: factoring)\n  (x + 1)^2\n  (x^3 + x^2 + 1)^2\n  (x^3 + x + 1)^2\n";
    assert_eq!(factor("x\n2\nx^14 + 1", &[]), (0, expected.to_owned()));
}

#[test]
fn refusals_have_their_status() {
    assert_eq!(factor("x, y\n0\nx, y", &[]).0, 2);
    assert_eq!(factor("x - x", &[]).0, 2);
    assert_eq!(factor("x, y\n5\nx^2 + y^3", &[]).0, 3);
}
