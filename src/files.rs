//! Writing a file whole or not at all.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::signals;

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{} already exists", .0.display())]
    Exists(PathBuf),
    #[error("cannot write {}: there is no such folder", .0.display())]
    NoFolder(PathBuf),
    #[error("cannot write {}: it is not an ordinary file", .0.display())]
    NotAFile(PathBuf),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Failed(PathBuf, ErrorKind),
}

/// Finds what can be told about `path` before the work is done.
pub fn check(path: &Path, may_replace: bool) -> Result<(), Refusal> {
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        Err(Refusal::NotAFile(path.to_owned()))
    } else if !may_replace && path.symlink_metadata().is_ok() {
        Err(Refusal::Exists(path.to_owned()))
    } else if !folder_of(path).is_dir() {
        Err(Refusal::NoFolder(path.to_owned()))
    } else {
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside `path` and then renames, so that a full disk leaves no half-written file. A
/// signal waits for that, so that it leaves none either.
pub fn write(path: &Path, text: &str, may_replace: bool) -> Result<(), Refusal> {
    check(path, may_replace)?;
    // Through a link it is the file linked to that is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    signals::held(|| write_and_rename(&target, text, may_replace)).map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => Refusal::Exists(path.to_owned()),
        kind => Refusal::Failed(path.to_owned(), kind),
    })
}

fn write_and_rename(path: &Path, text: &str, may_replace: bool) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    // As for any new file, the umask narrows these.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder_of(path))?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    if may_replace { file.persist(path) } else { file.persist_noclobber(path) }
        .map(drop)
        .map_err(|failure| failure.error)
}
