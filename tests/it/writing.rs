//! A file is written whole or not at all.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::common::{BINARY, run_in};

const SHRINK: [&str; 5] = ["diagnose", "four-roommates", "--force", "--shrink", "small.ron"];

#[test]
fn a_write_that_fails_leaves_the_folder_as_it_was() {
    for old in [None, Some("mine")] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("small.ron");
        old.into_iter().for_each(|text| fs::write(&path, text).unwrap());
        // A limit on file size fails the write as a full disk does.
        let script = ["-c", "ulimit -f 0 && exec \"$0\" \"$@\"", BINARY];
        let output = Command::new("sh").args(script).args(SHRINK).current_dir(&folder).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && message.contains("cannot write small.ron"), "{message}");
        assert_eq!(fs::read_to_string(&path).ok().as_deref(), old);
        assert_eq!(folder.path().read_dir().unwrap().count(), usize::from(old.is_some()));
    }
}

#[test]
fn replacing_keeps_a_link_and_the_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let [link, target] = ["small.ron", "private.ron"].map(|name| folder.path().join(name));
    fs::write(&target, "mine").unwrap();
    fs::set_permissions(&target, Permissions::from_mode(0o600)).unwrap();
    symlink(&target, &link).unwrap();
    assert_eq!(run_in(folder.path(), &SHRINK, "").code, 0);
    assert!(link.is_symlink() && fs::read_to_string(&target).unwrap().contains("Roommates("));
    assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn only_an_ordinary_file_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("small.ron");
    std::os::unix::net::UnixListener::bind(&path).unwrap();
    let ran = run_in(folder.path(), &SHRINK, "");
    assert!(ran.code == 2 && ran.stderr.contains("not an ordinary file"), "{}", ran.stderr);
    assert!(path.exists() && !path.is_file());
}
