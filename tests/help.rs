//! What every command tells about itself.

use crate::process::{command, run};

fn slp(arguments: &[&str]) -> String {
    let outcome = run(&mut command(arguments.iter().copied()), "");
    assert_eq!(outcome.status, 0, "{arguments:?}");
    outcome.stdout
}

pub fn commands() -> Vec<String> {
    let help = slp(&["--help"]);
    let list = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = list.lines().filter_map(|line| line.split_whitespace().next());
    let names = Vec::from_iter(names.filter(|&name| name != "help").map(String::from));
    assert!(names.len() >= 9, "{names:?}");
    names
}

#[test]
fn every_command_has_an_example() {
    for name in commands() {
        let help = slp(&[&name, "--help"]);
        let examples = help.split_once("Example").map_or("", |(_, rest)| rest);
        assert!(examples.contains(&format!("slp {name} ")), "{name}");
    }
}

#[test]
fn every_shell_completes_every_command() {
    let commands = commands();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = slp(&["completions", shell]);
        assert!(commands.iter().all(|name| script.contains(name)), "{shell}");
        assert!(script.contains("no-real"), "{shell}");
    }
}
