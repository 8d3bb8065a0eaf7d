//! Files that release 0.1.0 wrote. They are never written again: a new format adds new ones.
//!
//! Each line of `calls.txt` names a file of `answers/` and the call that printed it. Some calls
//! read earlier answers. A checkpoint is named for its system and for the stage that saved it.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::process::{command, run};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");

fn check<'a>(arguments: impl IntoIterator<Item = &'a str>, name: &str) {
    let outcome = run(command(arguments).current_dir(FOLDER), "");
    assert_eq!(outcome.status, 0, "{name}: {}", outcome.stderr);
    let stored = fs::read_to_string(format!("{FOLDER}/answers/{name}")).unwrap();
    if name.ends_with(".json") {
        let stored = serde_json::from_str(&stored).unwrap();
        let mut printed: Value = serde_json::from_str(&outcome.stdout).unwrap();
        let is_solved = !name.starts_with("verify") && !name.starts_with("inspect");
        assert_eq!(printed["engine"].is_string(), is_solved, "{name}");
        drop_new_fields(&mut printed, &stored);
        assert_eq!(printed, stored, "{name}");
    } else {
        assert_eq!(outcome.stdout.replacen(" (engine: groebner)", "", 1), stored, "{name}");
    }
}

/// Later releases may add fields.
fn drop_new_fields(printed: &mut Value, stored: &Value) {
    match printed {
        Value::Object(fields) => {
            fields.retain(|key, _| stored.get(key).is_some());
            for (key, field) in fields {
                drop_new_fields(field, &stored[key]);
            }
        }
        Value::Array(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                drop_new_fields(item, &stored[index]);
            }
        }
        _ => {}
    }
}

#[test]
fn stored_answers_are_still_read_and_printed() {
    let calls = include_str!("calls.txt").lines();
    assert_eq!(calls.clone().count(), fs::read_dir(format!("{FOLDER}/answers")).unwrap().count());
    for line in calls {
        let (name, call) = line.split_once(": ").unwrap();
        check(call.split(' '), name);
    }
}

#[test]
fn stored_checkpoints_resume_to_the_stored_answer() {
    let mut resumed = 0;
    for entry in fs::read_dir(Path::new(FOLDER).join("checkpoints")).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        let (system, _stage) = name.split_once('-').unwrap();
        let file = format!("systems/{system}.ms");
        for method in ["geometric", "auto"] {
            let folder = tempfile::tempdir().unwrap();
            fs::copy(entry.path(), folder.path().join("rank-0.checkpoint")).unwrap();
            let state = folder.path().to_str().unwrap();
            println!("{name}, by {method}");
            let call = ["solve", &file, "--json", "--method", method, "--checkpoint", state];
            check(call, &format!("{system}.json"));
        }
        resumed += 1;
    }
    assert!(resumed >= 9);
}
