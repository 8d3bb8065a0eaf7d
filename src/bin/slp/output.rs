//! Where a command's answer goes.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use straightline::json::{self, Header};
use tempfile::NamedTempFile;

use crate::destination::Destination;
use crate::exit::Cleanup;
use crate::failure::Failure;
use crate::input::Input;

#[derive(clap::Args)]
pub struct Output {
    /// Write the answer to this file, which changes only once the answer is complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// Fails now, not after a long run, if the answer could not be saved or would replace the input.
    pub fn check(&self, input: &Input) -> Result<(), Failure> {
        let Some(path) = self.path() else { return Ok(()) };
        let check = || {
            let Destination::File(target) = Destination::of(path)? else { return Ok(()) };
            let source = input.path().unwrap_or(Path::new("/dev/stdin"));
            if source.canonicalize().is_ok_and(|source| source == target) {
                return Err(io::Error::other("it is the input file"));
            }
            draft_beside(&target).map(drop)
        };
        check().map_err(|error| Failure::Input(format!("cannot write {}: {error}", path.display())))
    }

    /// Writes the answer. A reader that stops early, as `head` does, is no failure.
    pub fn write(
        &self,
        answer: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let send = |sink: &mut dyn Write| {
            let mut sink = BufWriter::with_capacity(1 << 16, sink);
            answer(&mut sink)?;
            sink.flush()
        };
        let result = match self.path() {
            None => send(&mut io::stdout().lock()),
            Some(path) => Destination::of(path).and_then(|destination| match destination {
                Destination::Open(mut file) => send(&mut file),
                Destination::Pipe(path) => send(&mut File::options().write(true).open(path)?),
                Destination::File(target) => replace(&target, send),
            }),
        };
        match result {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                let name = self.path().map_or("the answer".into(), Path::to_string_lossy);
                Err(Failure::Other(format!("cannot write {name}: {error}")))
            }
            _ => Ok(()),
        }
    }

    pub fn write_text(&self, text: &str) -> Result<(), Failure> {
        self.write(|sink| sink.write_all(text.as_bytes()))
    }

    pub fn write_line(&self, answer: impl Display) -> Result<(), Failure> {
        self.write(|sink| writeln!(sink, "{answer}"))
    }

    pub fn write_json(&self, header: Header<'_>, fields: impl Serialize) -> Result<(), Failure> {
        self.write(|sink| json::write(sink, header, fields))
    }

    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }
}

fn replace(target: &Path, send: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut draft = draft_beside(target)?;
    let (file, _) = draft.as_file_mut();
    send(file)?;
    file.sync_data()?;
    let Err(mut failure) = draft.persist(target) else { return Ok(()) };
    // A file that is mounted on its own cannot be replaced, and the answer may have taken days.
    failure.file.disable_cleanup(true);
    let kept = failure.file.path().display();
    Err(io::Error::other(format!("{}; the answer is in {kept}", failure.error)))
}

/// A new file that can be renamed to `target`, and that vanishes if it is not.
fn draft_beside(target: &Path) -> io::Result<NamedTempFile<(File, Cleanup)>> {
    let old = fs::metadata(target).ok();
    let mut options = File::options();
    options.write(true);
    if old.is_some() {
        // Renaming would get past a write protection.
        options.open(target)?;
        // Nobody else may open the draft before it has the old file's permissions.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let folder = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new().prefix(".slp-").make_in(folder, |path| {
        let cleanup = Cleanup::of(path);
        Ok((options.create_new(true).open(path)?, cleanup))
    })?;
    if let Some(old) = old {
        inherit(&draft.as_file().0, &old)?;
    }
    Ok(draft)
}

fn inherit(file: &File, old: &fs::Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and others may choose only among their own groups.
        let _ = fchown(file, None, Some(old.gid()));
        let _ = fchown(file, Some(old.uid()), None);
    }
    file.set_permissions(old.permissions())
}
