//! Writes a file whole or not at all, and leaves nothing behind if the process dies meanwhile.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, NamedTempFile};

use crate::{Error, Result};

/// A path that a file may be written to. To replace several files only once all are complete,
/// [`stage`](Self::stage) each and then [`commit`](Staged::commit) each.
#[derive(Clone, Debug)]
pub struct Destination {
    /// As the user gave it.
    path: PathBuf,
    /// With links followed, so that a link stays one.
    resolved: PathBuf,
    /// Those of the file that will be replaced.
    permissions: Option<fs::Permissions>,
}

/// A whole file on the disk, not yet in its place. Dropping it removes it.
#[derive(Debug)]
pub struct Staged<'a> {
    destination: &'a Destination,
    draft: Draft,
}

impl Destination {
    /// Checks all that can be checked before the work is done.
    pub fn new(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let checked = || {
            let resolved = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            let existing = match fs::metadata(&resolved) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                metadata => metadata.ok(),
            };
            Err(io::Error::other(match &existing {
                None if !resolved.parent().is_some_and(Path::is_dir) => "its folder does not exist",
                Some(metadata) if !metadata.is_file() => "it is not a file",
                Some(metadata) if metadata.permissions().readonly() => "it is read-only",
                _ => {
                    let permissions = existing.map(|metadata| metadata.permissions());
                    return Ok(Self { path: path.into(), resolved, permissions });
                }
            }))
        };
        checked().map_err(|error| Error::of_file(error).within_file(path))
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Has `write` fill a new file in the same folder.
    pub fn stage(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Staged<'_>> {
        let staged = || {
            let draft = Draft::new(self.folder())?;
            if let Some(permissions) = &self.permissions {
                draft.file().set_permissions(permissions.clone())?;
            }
            let mut writer = BufWriter::new(draft.file());
            write(&mut writer)?;
            writer.into_inner().map_err(io::IntoInnerError::into_error)?.sync_all()?;
            Ok(Staged { destination: self, draft })
        };
        staged().map_err(|error| Error::of_file(error).within_file(&self.path))
    }

    fn folder(&self) -> &Path {
        self.resolved.parent().unwrap_or(&self.resolved)
    }
}

impl Staged<'_> {
    /// Puts the file in its place, in one step.
    pub fn commit(self) -> Result<()> {
        let Self { destination, draft } = self;
        let moved = match draft {
            Draft::Named(file) => {
                file.persist(&destination.resolved).map(drop).map_err(|e| e.error)
            }
            // A link cannot replace a file, so it has a name of its own for an instant.
            #[cfg(target_os = "linux")]
            Draft::Nameless(file) => {
                named(destination.folder(), |path| nameless::link(&file, path))
                    .and_then(|link| link.persist(&destination.resolved).map_err(|e| e.error))
            }
        };
        moved.map_err(|error| Error::of_file(error).within_file(&destination.path))
    }
}

#[derive(Debug)]
enum Draft {
    Named(NamedTempFile),
    /// The system removes it when the process ends, however that comes.
    #[cfg(target_os = "linux")]
    Nameless(File),
}

fn named<T>(
    folder: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    Builder::new().prefix(".proxcurve-").make_in(folder, make)
}

impl Draft {
    fn new(folder: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = nameless::create(folder) {
            return Ok(Self::Nameless(file));
        }
        // `tempfile` by itself would make a file that only its owner can read.
        named(folder, |path| File::create_new(path)).map(Self::Named)
    }

    fn file(&self) -> &File {
        match self {
            Self::Named(file) => file.as_file(),
            #[cfg(target_os = "linux")]
            Self::Nameless(file) => file,
        }
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// Some file systems have no such files, and without `/proc` one could never be named.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}
