//! The checkpoint of one rank on disk: locked while in use, checksummed, and replaced atomically.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use slp_run::Result;

use sha2::{Digest, Sha256};

const MAGIC: &[u8] = b"slp checkpoint\n";
const VERSION: u8 = 1;
const CHECKSUM_BYTES: usize = 32;
/// A run that was just killed keeps its lock while the system frees its memory.
const LOCK_PATIENCE: Duration = Duration::from_secs(3);

pub(super) struct Stored {
    pub(super) path: PathBuf,
    /// The system frees the lock when the process ends, however it ends.
    _lock: File,
}

impl Stored {
    /// Claims a rank's file in a folder, which is made if need be. Errors are in words.
    pub(super) fn claim(folder: &Path, rank: usize) -> Result<Self, String> {
        let path = folder.join(format!("rank-{rank}.checkpoint"));
        let lock = fs::create_dir_all(folder)
            .and_then(|()| {
                File::options().create(true).append(true).open(path.with_extension("lock"))
            })
            .map_err(|error| format!("cannot keep checkpoints in {}: {error}", folder.display()))?;
        let deadline = Instant::now() + LOCK_PATIENCE;
        // Some cluster file systems have no locks, which is no reason to refuse them.
        while let Err(TryLockError::WouldBlock) = lock.try_lock() {
            if Instant::now() >= deadline {
                return Err(format!("another run is using the checkpoint {}", path.display()));
            }
            std::thread::sleep(LOCK_PATIENCE / 100);
        }
        Ok(Self { path, _lock: lock })
    }

    /// What the last [`Stored::replace`] was given, end to end.
    pub(super) fn read(&self) -> Result<Option<Vec<u8>>, String> {
        let mut bytes = match fs::read(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            read => read.map_err(|error| self.refusal(&format!("cannot be read ({error})")))?,
        };
        let checksum = bytes.split_off(bytes.len().saturating_sub(CHECKSUM_BYTES));
        if Sha256::digest(&bytes)[..] != checksum {
            return Err(self.refusal("is damaged"));
        }
        match bytes.strip_prefix(MAGIC) {
            Some([VERSION, ..]) => Ok(Some(bytes.split_off(MAGIC.len() + 1))),
            Some([version, ..]) => Err(self.refusal(&format!(
                "has format {version}, and this release reads formats up to {VERSION}"
            ))),
            _ => Err(self.refusal("is damaged")),
        }
    }

    pub(super) fn refusal(&self, cause: &str) -> String {
        let path = self.path.display();
        format!("the checkpoint {path} {cause}; name another folder, or delete it to start afresh")
    }

    /// On failure the file stays as it was.
    pub(super) fn replace(&self, parts: &[&[u8]]) -> io::Result<()> {
        // The name is fixed, so that a killed run leaves at most one draft.
        let draft = self.path.with_extension("draft");
        let write = || {
            let (mut file, mut hash) = (File::create(&draft)?, Sha256::new());
            for part in [MAGIC, &[VERSION]].iter().chain(parts) {
                hash.update(part);
                file.write_all(part)?;
            }
            file.write_all(&hash.finalize())?;
            file.sync_data()?;
            fs::rename(&draft, &self.path)
        };
        write().inspect_err(|_| drop(fs::remove_file(&draft)))?;
        // Until the folder is synced, a power cut brings back the last file, which is whole too.
        let _ = self.path.parent().map(|folder| File::open(folder)?.sync_all());
        Ok(())
    }
}
