//! Where a command's answer goes.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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
        let refuse = |cause: &dyn std::fmt::Display| {
            Failure::Input(format!("cannot write {}: {cause}", path.display()))
        };
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(refuse(&"it names a directory"));
        }
        let Some(target) = replaceable(path) else { return Ok(()) };
        if input.path().and_then(|path| path.canonicalize().ok()).as_ref() == Some(&target) {
            return Err(refuse(&"it is the input file"));
        }
        draft_beside(&target).map(drop).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => refuse(&"its directory does not exist"),
            kind => refuse(&kind),
        })
    }

    /// Writes the answer. A reader that stops early, as `head` does, is no failure.
    pub fn write(
        &self,
        answer: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let send = |sink: &mut dyn Write| {
            let mut sink = BufWriter::with_capacity(1 << 16, sink);
            answer(&mut sink).and_then(|()| sink.flush())
        };
        let result = match self.path().map(|path| (path, replaceable(path))) {
            None => send(&mut io::stdout().lock()),
            Some((path, None)) => File::create(path).and_then(|mut device| send(&mut device)),
            Some((_, Some(target))) => draft_beside(&target).and_then(|mut draft| {
                send(draft.as_file_mut())?;
                draft.as_file().sync_data()?;
                draft.persist(target).map(drop).map_err(|failure| failure.error)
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

    fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }
}

/// The regular file behind any links, present or not. A device or a pipe cannot be replaced.
fn replaceable(path: &Path) -> Option<PathBuf> {
    match fs::metadata(path) {
        Ok(metadata) => path.canonicalize().ok().filter(|_| metadata.is_file()),
        Err(_) => Some(path.to_owned()),
    }
}

/// A new file that can be renamed to `target`, and that vanishes if it is not.
fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(Path::new("."));
    let draft =
        tempfile::Builder::new().prefix(".slp-").make_in(folder, |path| File::create_new(path))?;
    if let Ok(metadata) = fs::metadata(target) {
        // Renaming would get past a write protection.
        File::options().write(true).open(target)?;
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(draft)
}
