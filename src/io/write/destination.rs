//! Writes a file whole or not at all, and leaves nothing behind if the process dies meanwhile.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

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
    file: File,
    /// It has none where the system can remove it by itself, however the process ends.
    name: Option<TemporaryName>,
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
            let (file, name) = match nameless::create(self.folder()) {
                Some(file) => (file, None),
                None => TemporaryName::make(self.folder(), |path| File::create_new(path))
                    .map(|(file, name)| (file, Some(name)))?,
            };
            if let Some(permissions) = &self.permissions {
                file.set_permissions(permissions.clone())?;
            }
            let mut writer = BufWriter::new(&file);
            write(&mut writer)?;
            writer.into_inner().map_err(io::IntoInnerError::into_error)?.sync_all()?;
            Ok(Staged { destination: self, file, name })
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
        let Self { destination, file, name } = self;
        // A link cannot replace a file, so one without a name gets its own for an instant.
        let link = || TemporaryName::make(destination.folder(), |path| nameless::link(&file, path));
        let name = name.map_or_else(|| link().map(|((), name)| name), Ok);
        drop(file);
        name.and_then(|name| name.rename(&destination.resolved))
            .map_err(|error| Error::of_file(error).within_file(&destination.path))
    }
}

/// That of a file which goes when this does. The `tempfile` crate would leave a destructor with the
/// host's thread, which crashes it once the library is unloaded.
#[derive(Debug)]
struct TemporaryName(Option<PathBuf>);

impl TemporaryName {
    /// `make` must fail if the name is taken.
    fn make<T>(folder: &Path, make: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<(T, Self)> {
        let random = RandomState::new().hash_one(std::process::id());
        let path = folder.join(format!(".proxcurve-{random:016x}"));
        Ok((make(&path)?, Self(Some(path))))
    }

    fn rename(mut self, to: &Path) -> io::Result<()> {
        self.0.iter().try_for_each(|path| fs::rename(path, to))?;
        self.0 = None;
        Ok(())
    }
}

impl Drop for TemporaryName {
    fn drop(&mut self) {
        // The failure that led here is the one to report.
        let _ = self.0.as_ref().map(fs::remove_file);
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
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
