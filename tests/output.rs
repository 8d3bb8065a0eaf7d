//! Writing an answer loses nothing, and leaves nothing behind.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::Duration;

use tempfile::TempDir;

use crate::process::{command, shell, start};

/// All that a script prints. In it, `answer PATH` writes there what reads `ANSWER` in the result.
fn printed(script: &str) -> String {
    let folder = TempDir::new().unwrap();
    let setup = "echo 'x + 1' > system; answer() { slp factor system -o \"$1\"; }";
    let outcome = shell(&folder, &format!("{setup}; {script}"));
    let answer = shell(&folder, "echo 'x + 1' | slp factor -").stdout;
    assert!(!names(&folder).iter().any(|name| name.starts_with(".slp-")), "{script}");
    outcome.whole().1.replace(&answer, "ANSWER\n")
}

fn names(folder: &TempDir) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    for call in [
        "answer /dev/stdout >> log",
        "answer /dev/stderr 2>> log",
        "answer /dev/fd/7 7>> log",
        "answer /proc/self/fd/1 >> log",
        "answer /proc/thread-self/fd/1 >> log",
        "exec 7>> log; answer /proc/$$/fd/7",
        "ln -s /dev/stdout link; answer link >> log",
        "answer /dev/stdout | cat >> log",
    ] {
        let script = format!("echo before > log; {call}; echo after >> log; cat log");
        assert_eq!(printed(&script), "before\nANSWER\nafter\n", "{call}");
    }
    let script = "(echo before; answer /dev/stdout; echo after) > log; cat log";
    assert_eq!(printed(script), "before\nANSWER\nafter\n");
}

#[test]
fn pipes_and_links_stay_what_they_are() {
    for script in [
        "mkfifo pipe; cat pipe & answer pipe; wait; test -p pipe",
        "echo old > file; ln -s file link; answer link; cat file; test -L link",
        "mkdir in; ln -s ../new in/link; ln -s in/link link; answer link; cat new; test -L link",
    ] {
        assert_eq!(printed(&format!("{script} && echo kept")), "ANSWER\nkept\n", "{script}");
    }
}

#[test]
fn a_replaced_file_keeps_its_permissions() {
    let script = "umask 022; touch old; chmod 660 old; answer old; answer new; stat -c %a old new";
    assert_eq!(printed(script), "660\n644\n");
}

#[test]
fn what_cannot_be_written_is_refused_at_the_start() {
    for (script, cause) in [
        ("ln -s a b; ln -s b a; answer a", "circle"),
        ("ln -s absent/file link; answer link", "does not exist"),
        ("ln -s system link; answer link", "the input file"),
        ("slp factor - -o system < system", "the input file"),
        ("answer /dev/stdin < system", "not open for writing"),
        ("answer /dev/fd/99", "not open for writing"),
        ("answer new/", "a directory"),
    ] {
        let text = printed(&format!("{script}; echo $?; cat system"));
        assert!(text.starts_with("2\nx + 1\n") && text.contains(cause), "{script}: {text}");
    }
}

#[test]
fn a_failed_write_keeps_the_old_file() {
    let text = printed("echo old > file; (ulimit -f 0; answer file); echo $?; cat file");
    assert!(text.starts_with("1\nold\nerror: cannot write file"), "{text}");
}

/// Sends a signal once something holds, and returns the one that ended the run.
fn interrupt(mut child: Child, signal: i32, is_ready: impl Fn() -> bool) -> Option<i32> {
    while !is_ready() {
        assert!(child.try_wait().unwrap().is_none(), "it ended too soon");
        sleep(Duration::from_millis(1));
    }
    let script = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    child.wait().unwrap().signal()
}

#[test]
fn an_interrupted_run_leaves_no_draft_of_its_answer() {
    let folder = TempDir::new().unwrap();
    // It takes far longer to print than to solve.
    let copies = String::from_iter((0..20).map(|k| format!("y{k} = x\n")));
    fs::write(folder.path().join("system"), copies + "x^2 = 2").unwrap();
    let call = "solve system --precision 400000 -o answer";
    let child = start(command(call.split(' ')).current_dir(&folder));
    let has_draft = || names(&folder).iter().any(|name| name.starts_with(".slp-"));
    assert_eq!(interrupt(child, 15, has_draft), Some(15));
    assert_eq!(names(&folder), ["system"]);
}

#[test]
fn an_interrupted_run_leaves_no_draft_of_its_checkpoint() {
    let folder = TempDir::new().unwrap();
    // Opening a pipe that nobody reads keeps the run in the middle of saving.
    shell(&folder, "echo 'x^2 = 2' > system; mkfifo rank-0.draft");
    let child = start(command("solve system --checkpoint .".split(' ')).current_dir(&folder));
    assert_eq!(interrupt(child, 15, || folder.path().join("rank-0.lock").exists()), Some(15));
    assert!(!folder.path().join("rank-0.draft").exists());
}
