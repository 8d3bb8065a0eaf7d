//! The file that a command reads.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use slp_syntax::{ParseError, limits};

use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Input {
    /// The file to read, or - for standard input
    file: PathBuf,
}

impl From<PathBuf> for Input {
    fn from(file: PathBuf) -> Self {
        Self { file }
    }
}

impl Input {
    /// The path, unless it is standard input.
    pub fn path(&self) -> Option<&Path> {
        Some(self.file.as_path()).filter(|&path| path != Path::new("-"))
    }

    /// Reads the file and hands it to a parser, whose errors then carry the file's name.
    pub fn parse<T>(
        &self,
        parser: impl FnOnce(&[u8]) -> Result<T, ParseError>,
    ) -> Result<T, Failure> {
        self.parse_bytes(&self.bytes()?, parser)
    }

    /// The same, for [`Input::bytes`] that were read before.
    pub fn parse_bytes<T>(
        &self,
        bytes: &[u8],
        parser: impl FnOnce(&[u8]) -> Result<T, ParseError>,
    ) -> Result<T, Failure> {
        Ok(parser(bytes).map_err(|error| error.in_file(self.name()))?)
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Failure> {
        self.read().map_err(|error| Failure::Input(format!("cannot read {}: {error}", self.name())))
    }

    fn name(&self) -> Cow<'_, str> {
        self.path().map_or("<stdin>".into(), Path::to_string_lossy)
    }

    fn read(&self) -> io::Result<Vec<u8>> {
        let source: Box<dyn Read> = match self.path() {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        };
        // One byte too many is enough for the parser to refuse an endless stream.
        let mut bytes = Vec::new();
        source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
