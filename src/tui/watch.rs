//! Noticing that the scenario's file has been saved.

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

const SAVE_SETTLES: Duration = Duration::from_millis(60);

/// Reports changes to a file until the watcher is dropped. It watches the folder, because editors
/// save by replacing the file. Where the system cannot watch, the file is just not reloaded.
pub fn watch(path: &Path, report: impl Fn() + Send + 'static) -> Option<notify::RecommendedWatcher> {
    let path = path.canonicalize().ok()?;
    let (folder, (touch, touches)) = (path.parent()?.to_owned(), mpsc::channel());
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.contains(&path)) {
            let _ = touch.send(());
        }
    })
    .ok()?;
    notify::Watcher::watch(&mut watcher, &folder, notify::RecursiveMode::NonRecursive).ok()?;
    std::thread::spawn(move || {
        while touches.recv().is_ok() {
            // One save is often several writes, so wait for them to stop.
            while touches.recv_timeout(SAVE_SETTLES).is_ok() {}
            report();
        }
    });
    Some(watcher)
}
