use serde_json::{Value, json};

fn slp(line: &str, system: &str) -> (i32, String) {
    crate::process::slp(line, system).whole()
}

/// The manual's system and its table.
fn manual() -> (&'static str, &'static str) {
    let page = include_str!("../../docs/components.md");
    let (system, rest) = page.split_once("$ echo '").unwrap().1.split_once('\'').unwrap();
    (system, rest.split_once('\n').unwrap().1.split_once("```").unwrap().0)
}

#[test]
fn the_table_is_the_manuals() {
    let (system, table) = manual();
    assert_eq!(slp("components - --seed 1 --point 0,0,0", system), (0, table.to_owned()));
}

#[test]
fn json_has_the_documented_fields() {
    let page = include_str!("../../docs/components.md");
    let expected = page.split_once("```json").unwrap().1.split_once("```").unwrap().0;
    let (_, text) = slp("components - --json --seed 1 --point 0,0", "x^2 + y^2");
    let [found, expected] =
        [&text, expected].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_eq!(found, expected);
    let empty: Value = serde_json::from_str(&slp("components - --json", "x, x - 1").1).unwrap();
    assert_eq!([&empty["components"], &empty["connected"]], [&json!([]), &json!(0)]);
}

#[test]
fn long_equations_are_shown_on_request() {
    let system = "(x + y + 1)^12 + x";
    assert!(slp("components -", system).1.contains("1 equation of degree up to 12"));
    assert!(slp("components - --full", system).1.contains("924*x^6*y^6"));
}

#[test]
fn bad_input_and_limits_have_their_statuses() {
    for point in ["1", "1,2,3", "1,y", "1,", "1,1/0"] {
        let (status, text) = slp(&format!("components - --point {point}"), "x*y");
        assert!(status == 2 && text.contains("--point"), "{point}: {text}");
    }
    assert_eq!(slp("components -", "x*").0, 2);
    assert_eq!(slp("components -", "x, y\n2\nx*y").0, 3);
}

#[test]
fn solve_points_here_if_there_is_more_to_find() {
    for (system, advised) in [
        ("x^2 - 2", &[][..]),
        ("x*y", &["plot", "components"]),
        ("x,y\n32003\nx*y", &["components"]),
        ("x*y, x*z", &["components"]),
        ("a*x^2 + b*x + c", &["parametric", "real-points"]),
    ] {
        let text = slp("solve -", system).1;
        for name in ["parametric", "real-points", "plot", "components"] {
            assert_eq!(text.contains(&format!("`slp {name}")), advised.contains(&name), "{text}");
        }
    }
}
