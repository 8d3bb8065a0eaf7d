//! A want of memory ends every command with status 3.

use std::fs;

use crate::help::commands;
use crate::process::{Outcome, shell, slp};

fn assert_refused(outcome: Outcome, words: &str) {
    let Outcome { status, stdout, stderr } = outcome;
    assert!(status == 3 && stdout.is_empty() && stderr.contains(words), "{status}: {stderr}");
    assert_eq!(stderr.lines().count(), 1, "{stderr}");
}

#[test]
fn every_command_keeps_to_the_flag_and_to_the_address_space() {
    let folder = tempfile::tempdir().unwrap();
    for name in commands() {
        let rest = match name.as_str() {
            "completions" => continue,
            "member" => "--poly x",
            "implicitize" => "--eliminate t",
            "generate" => "--free t",
            "verify" => "proof",
            _ => "",
        };
        let call = format!("slp {name} /dev/zero {rest} -o answer");
        assert_refused(shell(&folder, &format!("{call} --memory-limit 5M")), "limit of 5.0 MB");
        assert_refused(shell(&folder, &format!("ulimit -v 80000; {call}")), "memory limit");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn parsing_counts() {
    let text = String::from_iter((0..300_000).map(|k| format!("x{k}*y + {k},\n"))) + "y";
    assert_refused(slp("inspect - --memory-limit 5M", &text), "memory limit");
}

#[test]
fn the_ranks_of_a_machine_share_the_default_limit() {
    let folder = tempfile::tempdir().unwrap();
    for setting in [
        "OMPI_COMM_WORLD_LOCAL_SIZE=1000000",
        "MPI_LOCALNRANKS=1000000",
        "SLURM_STEP_TASKS_PER_NODE='1000000(x2),1'",
    ] {
        let script = format!("export {setting}; slp inspect /dev/zero");
        assert_refused(shell(&folder, &script), "memory limit");
    }
}

#[test]
fn threads_fit_in_the_address_space_or_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let call = "ulimit -v 150000; echo 'x^3 = 2, y^3 = x' | slp solve -";
    for flag in ["", "--threads 8"] {
        assert!(shell(&folder, &format!("{call} {flag}")).stdout.starts_with("9 solutions"));
    }
    assert_refused(shell(&folder, &format!("{call} --threads 200")), "memory limit");
}
