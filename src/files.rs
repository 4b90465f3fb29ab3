//! Writing a file whole or not at all.

use std::io::{ErrorKind, Write};
use std::path::Path;

/// Why `path` cannot be written, if that can be told before the work is done.
pub fn refusal(path: &Path, may_replace: bool) -> Option<String> {
    if !may_replace && path.symlink_metadata().is_ok() {
        return Some(format!("{} already exists", path.display()));
    }
    (!folder_of(path).is_dir()).then(|| format!("cannot write {}: there is no such folder", path.display()))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside `path` and then renames, so that a full disk leaves no half-written file.
pub fn write(path: &Path, text: &str, may_replace: bool) -> Result<(), String> {
    let attempt = || {
        let mut builder = tempfile::Builder::new();
        // As for any new file, the umask narrows these.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(folder_of(path))?;
        file.as_file_mut().write_all(text.as_bytes())?;
        file.as_file().sync_all()?;
        if may_replace { file.persist(path) } else { file.persist_noclobber(path) }
            .map(drop)
            .map_err(|failure| failure.error)
    };
    attempt().map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => format!("{} already exists", path.display()),
        kind => format!("cannot write {}: {kind}", path.display()),
    })
}
