//! Running the command.

use std::io::Write;
use std::process::{Child, Command, Stdio};

pub const SLP: &str = env!("CARGO_BIN_EXE_slp");

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The status, and all that was printed.
    pub fn whole(self) -> (i32, String) {
        (self.status, self.stdout + &self.stderr)
    }
}

/// The command with these arguments, in the project's folder.
pub fn command<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = Command::new(SLP);
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

pub fn start(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn run(command: &mut Command, input: &str) -> Outcome {
    finish(start(command), input)
}

pub fn finish(mut child: Child, input: &str) -> Outcome {
    // A command that refuses its flags is gone before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let status = output.status.code().unwrap();
    Outcome { status, stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// Runs a line of arguments that have spaces between them.
pub fn slp(line: &str, input: &str) -> Outcome {
    run(&mut command(line.split_whitespace()), input)
}

/// Runs a script in a folder. In it, `slp` is the command.
#[cfg(target_os = "linux")]
pub fn shell(folder: &tempfile::TempDir, script: &str) -> Outcome {
    let script = format!("slp() {{ \"$SLP\" \"$@\"; }}; {script}");
    run(Command::new("sh").args(["-c", &script]).env("SLP", SLP).current_dir(folder), "")
}
