use std::fs;

use serde_json::{Value, json};

use crate::process::{Outcome, command, finish, run, start};

pub fn slp(arguments: &[&str], input: &str) -> Outcome {
    run(command(["solve"]).args(arguments), input)
}

fn answer(flags: &[&str], input: &str) -> Value {
    let outcome = slp(&[&["-", "--json"], flags].concat(), input);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
    serde_json::from_str(&outcome.stdout).unwrap()
}

#[test]
fn flags_shape_the_answer() {
    let system = "x^4 = x";
    let length =
        |flags: &[&str], field: &str| answer(flags, system)[field].as_array().map(Vec::len);
    assert_eq!((length(&[], "real"), length(&[], "complex")), (Some(2), None));
    assert_eq!((length(&["--no-real"], "real"), length(&["--no-real"], "rational")), (None, None));
    assert_eq!(length(&["--complex"], "complex"), Some(4));
    assert_eq!(answer(&["--toric", "--method", "geometric"], system)["degrees"], json!([3]));
    assert_eq!(
        answer(&["--eliminant", "-x"], system)["eliminant"],
        json!({"form": ["-1"], "polynomial": ["0", "1", "0", "0", "1"]})
    );
}

#[test]
fn answers_name_the_engine_that_ran() {
    let system = "x^2 + y^2 = 4, x*y = 1";
    for (method, engine) in
        [("auto", "shape"), ("groebner", "groebner"), ("geometric", "geometric")]
    {
        assert_eq!(answer(&["--method", method], system)["engine"], engine);
        let text = slp(&["-", "--seed", "1", "--method", method], system).stdout;
        assert!(text.starts_with(&format!("4 solutions, 4 real (seed 1) (engine: {engine})\n")));
    }
    for (line, engine) in [
        ("factor", "factoring"),
        ("groebner", "groebner"),
        ("member --poly x^2-y^2", "groebner"),
        ("member --poly x^2-y^2 --method geometric", "geometric"),
        ("real-points --method geometric", "geometric"),
    ] {
        let outcome = crate::process::slp(&format!("{line} - --json"), "x - y");
        assert_eq!(serde_json::from_str::<Value>(&outcome.stdout).unwrap()["engine"], engine);
    }
}

#[test]
fn a_seed_repeats_a_run_on_any_number_of_threads() {
    let system = "x^3 + y*z = 2, y^3 - x = 5, z^3 + x*y = 1";
    let first = answer(&[], system);
    let seed = first["seed"].as_str().unwrap();
    for threads in ["1", "3"] {
        assert_eq!(answer(&["--seed", seed, "--threads", threads], system), first);
    }
}

#[test]
fn failures_have_their_status_and_print_no_answer() {
    let cases: [(&[&str], &str, i32, &str); 12] = [
        (&["-"], "x, y\n0\nx + z", 2, "<stdin>:3:5"),
        (&["-"], "1 = 1", 2, "no variables"),
        (&["Cargo.toml"], "", 2, "Cargo.toml:"),
        (&["absent.ms"], "", 2, "cannot read absent.ms"),
        (&["src"], "", 2, "cannot read src"),
        (&[], "", 2, "<FILE>"),
        (&["-", "--threads", "0"], "x = 1", 2, "--threads"),
        (&["-", "--method", "guess"], "x = 1", 2, "geometric"),
        (&["-", "--eliminant", "x^2"], "x = 1", 2, "--eliminant: the form must be linear"),
        (&["-", "-o", "absent/answer"], "x = 1", 2, "cannot write absent/answer"),
        (&["-"], "x^99999999999", 3, "limit"),
        (&["-", "--precision", "99999999999"], "x = 1", 3, "limit"),
    ];
    for (arguments, input, expected, cause) in cases {
        let Outcome { status, stdout, stderr } = slp(arguments, input);
        assert!(status == expected && stdout.is_empty() && stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn an_output_file_is_whole_or_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("answer");
    let path = file.to_str().unwrap();
    fs::write(path, "x = 2").unwrap();
    assert_eq!(slp(&["-", "-o", path], "x +").status, 2);
    assert_eq!(slp(&[path, "-o", path], "").status, 2);
    assert_eq!(fs::read_to_string(path).unwrap(), "x = 2");

    assert_eq!(slp(&["-", "-o", path], "x = 1").stdout, "");
    assert_eq!(fs::read_to_string(path).unwrap(), slp(&["-"], "x = 1").stdout);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = start(&mut command(["solve", "-"]));
    drop(child.stdout.take());
    let outcome = finish(child, "x^2 = 2");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let manual = include_str!("../../docs/solving.md");
    let sessions = manual.split("```console\n$ slp solve ").skip(1);
    let sessions: Vec<_> = sessions.map(|rest| rest.split_once("```").unwrap().0).collect();
    assert!(sessions.len() >= 2);
    for (arguments, expected) in sessions.iter().map(|session| session.split_once('\n').unwrap()) {
        assert_eq!(slp(&Vec::from_iter(arguments.split(' ')), "").stdout, expected);
    }
}
