//! Noticing that the scenario's file has been saved.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

const SAVE_SETTLES: Duration = Duration::from_millis(60);
const MOST_LINKS: usize = 8;

/// The watch lasts until this is dropped.
pub struct Watch(Sender<Touch>);

#[derive(PartialEq)]
enum Touch {
    Changed,
    Stop,
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.0.send(Touch::Stop);
    }
}

/// Watches every folder on the way to the file, and on the way of each link to it. Editors save by replacing
/// a file, and a folder or a link can be replaced too.
fn arm(path: &Path, touch: Sender<Touch>) -> Option<RecommendedWatcher> {
    let target = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let ways = std::iter::successors(Some(path.to_owned()), target).take(MOST_LINKS).chain(path.canonicalize());
    let stops: HashSet<PathBuf> = ways.flat_map(|way| Vec::from_iter(way.ancestors().map(Path::to_owned))).collect();
    let names: HashSet<OsString> = stops.iter().filter_map(|stop| stop.file_name()).map(OsString::from).collect();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let is_on_the_way = |path: &PathBuf| path.file_name().is_some_and(|name| names.contains(name));
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(is_on_the_way)) {
            _ = touch.send(Touch::Changed);
        }
    })
    .ok()?;
    // A folder that is missing shows up in its parent, once it is made.
    stops
        .iter()
        .filter_map(|stop| stop.parent())
        .for_each(|folder| _ = watcher.watch(folder, RecursiveMode::NonRecursive));
    Some(watcher)
}

/// Reports what may be changes to a file. Where the system cannot watch, the file is just not reloaded.
pub fn watch(path: &Path, report: impl Fn() + Send + 'static) -> Option<Watch> {
    let (path, (touch, touches)) = (std::path::absolute(path).ok()?, mpsc::channel());
    let (mut _watcher, watch) = (Some(arm(&path, touch.clone())?), Watch(touch.clone()));
    std::thread::spawn(move || {
        while touches.recv() == Ok(Touch::Changed) {
            // One save is often several writes, so wait for them to stop.
            while let Ok(next) = touches.recv_timeout(SAVE_SETTLES) {
                if next == Touch::Stop {
                    return;
                }
            }
            _watcher = arm(&path, touch.clone());
            report();
        }
    });
    Some(watch)
}
