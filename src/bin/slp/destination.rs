//! What the name of an output file stands for.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf, is_separator};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub enum Destination {
    /// A device or a descriptor, which is added to and never replaced.
    Open(File),
    /// A named pipe. Opening it early would wait for its reader, and closing it would end that.
    Pipe(PathBuf),
    /// A regular file, present or not, with all links resolved.
    File(PathBuf),
}

impl Destination {
    /// Follows links one at a time: the last may dangle, and that of a descriptor must not be taken.
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            let is_folder = path.is_dir() || path.to_string_lossy().ends_with(is_separator);
            let Some(name) = path.file_name().filter(|_| !is_folder) else {
                return Err(io::Error::other("it names a directory"));
            };
            let folder = folder_of(&path)?;
            let resolved = folder.join(name);
            #[cfg(unix)]
            if let Some(number) = name.to_str().and_then(|name| name.parse().ok()) {
                let own = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
                if own.iter().any(|own| fs::canonicalize(own).is_ok_and(|own| own == folder)) {
                    return duplicate(number).map(Self::Open);
                }
                if folder.starts_with("/proc") {
                    return Self::stream(resolved);
                }
            }
            match fs::symlink_metadata(&resolved) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(resolved)?),
                Ok(found) if !found.is_file() => return Self::stream(resolved),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => return Ok(Self::File(resolved)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }

    fn stream(path: PathBuf) -> io::Result<Self> {
        #[cfg(unix)]
        if std::os::unix::fs::FileTypeExt::is_fifo(&fs::metadata(&path)?.file_type()) {
            return Ok(Self::Pipe(path));
        }
        File::options().append(true).open(path).map(Self::Open)
    }
}

fn folder_of(path: &Path) -> io::Result<PathBuf> {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new(".")).canonicalize().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::other("its directory does not exist"),
        _ => error,
    })
}

/// Unlike a file that is opened anew, the copy shares the position with the original.
#[cfg(unix)]
#[expect(unsafe_code)]
fn duplicate(number: i32) -> io::Result<File> {
    // SAFETY: it only asks, and any number may be asked about.
    let flags = unsafe { libc::fcntl(number, libc::F_GETFL) };
    if flags < 0 || flags & libc::O_ACCMODE == libc::O_RDONLY {
        return Err(io::Error::other("it is not open for writing"));
    }
    // SAFETY: the descriptor is open, and nothing closes it during this call.
    let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
    descriptor.try_clone_to_owned().map(File::from)
}
