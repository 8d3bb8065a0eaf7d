use serde_json::{Value, json};

use crate::process::slp;

fn object(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&slp(arguments, input).stdout).unwrap()
}

#[test]
fn json_answers() {
    let circle = object("real-points - --json --threads 1", "x^2 + y^2 = 1");
    assert_eq!(circle["real"][1], json!({"multiplicity": 1, "box": [["0", "0"], ["1", "1"]]}));
    assert_eq!(circle["points"][0]["q"], json!(["-1", "0", "1"]));
    assert_eq!(circle.get("dimension"), None);
    let plot = object("plot - --json --window -2,2,-1,1.5", "x^2 + y^2 = 1");
    assert_eq!(plot["window"], json!([[-2.0, 2.0], [-1.0, 1.5]]));
    assert!(plot["svg"].as_str().unwrap().ends_with("</svg>\n"));
}

#[test]
fn exit_statuses() {
    for (arguments, input, status) in [
        ("real-points -", "x^2 + y^2 + 1", 0),
        ("real-points -", "x, y\n7\nx - y", 2),
        ("real-points -", "x^1000000000 + y^2 = 1", 3),
        ("plot - --window 0,1,2", "x - y", 2),
        ("plot - --window 1,0,0,1", "x - y", 2),
        ("plot - --window 0,1,0,1", "x - 1", 2),
        ("plot -", "x^200 = y", 3),
    ] {
        assert_eq!(slp(arguments, input).status, status, "{arguments}: {input}");
    }
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let manual = include_str!("../../docs/real.md");
    let session = manual.split("```console\n$ slp ").nth(1).unwrap().split("```").next().unwrap();
    let (arguments, expected) = session.split_once('\n').unwrap();
    assert_eq!(slp(arguments, "").stdout, expected);
    let picture = slp("plot examples/systems/quartic-and-cubic.ms", "").stdout;
    assert!(picture == include_str!("../../docs/plot.svg"), "docs/plot.svg is out of date");
}
