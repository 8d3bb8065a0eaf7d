//! `slp completions`.

use clap::Command;
use clap_complete::Shell;

use crate::failure::Failure;
use crate::output::Output;

/// Print a script that lets a shell complete the commands and flags of slp
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(slp completions bash)
  slp completions zsh > ~/.zfunc/_slp
  slp completions fish > ~/.config/fish/completions/slp.fish")]
pub struct Completions {
    /// The shell
    shell: Shell,
    #[command(flatten)]
    output: Output,
}

impl Completions {
    pub fn run(self, mut command: Command) -> Result<(), Failure> {
        // The generator panics if it cannot write, so it is given a buffer.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "slp", &mut script);
        self.output.write(|sink| sink.write_all(&script))
    }
}
