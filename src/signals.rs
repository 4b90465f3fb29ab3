//! Signals and job control: tidying up before the process ends or is suspended.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    /// The process is about to end, or to be suspended.
    Leaving,
    Resumed,
    Resized,
}

type Callback = Box<dyn Fn(Signal) + Send>;

struct Listeners {
    is_watching: bool,
    /// An entry is emptied when its [`Listener`] is dropped.
    callbacks: Vec<Option<Callback>>,
}

static LISTENERS: Mutex<Listeners> = Mutex::new(Listeners { is_watching: false, callbacks: Vec::new() });

fn listeners() -> MutexGuard<'static, Listeners> {
    LISTENERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Signals keep their usual handling until something needs this.
fn watching() -> io::Result<MutexGuard<'static, Listeners>> {
    let mut listeners = listeners();
    if !listeners.is_watching {
        #[cfg(unix)]
        watch()?;
        listeners.is_watching = true;
    }
    Ok(listeners)
}

pub struct Listener(usize);

/// The callback runs on a thread of its own, so that it is heard during a long step.
pub fn listen(callback: impl Fn(Signal) + Send + 'static) -> io::Result<Listener> {
    let mut listeners = watching()?;
    listeners.callbacks.push(Some(Box::new(callback)));
    Ok(Listener(listeners.callbacks.len() - 1))
}

impl Drop for Listener {
    fn drop(&mut self) {
        listeners().callbacks[self.0] = None;
    }
}

static IS_KEYBOARD_LENT: AtomicBool = AtomicBool::new(false);

/// While `child` runs, Ctrl-C is meant for it, and does not end this process.
pub fn leaving_interrupts<T>(child: impl FnOnce() -> T) -> T {
    IS_KEYBOARD_LENT.store(true, Ordering::SeqCst);
    let result = child();
    // A signal that ended the child reaches the listening thread a moment later.
    std::thread::sleep(std::time::Duration::from_millis(20));
    IS_KEYBOARD_LENT.store(false, Ordering::SeqCst);
    result
}

/// Makes any signal wait until `work` is done.
pub fn held<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let _signals_wait = watching()?;
    work()
}

#[cfg(unix)]
fn watch() -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};

    let ignored = ignored();
    let ending = [SIGTERM, SIGHUP, SIGINT, SIGQUIT].into_iter().filter(|number| ignored >> (number - 1) & 1 == 0);
    let mut signals = signal_hook::iterator::Signals::new(ending.chain([SIGTSTP, SIGCONT, SIGWINCH, SIGXFSZ]))?;
    std::thread::Builder::new().spawn(move || -> io::Result<()> {
        // Once it is caught, a limit on file size is an error of the write, as a full disk is.
        for number in signals.forever().filter(|&number| number != SIGXFSZ) {
            if [SIGINT, SIGQUIT].contains(&number) && IS_KEYBOARD_LENT.load(Ordering::SeqCst)
                || number == SIGTSTP && !has_a_shell()
            {
                continue;
            }
            let signal = match number {
                SIGCONT => Signal::Resumed,
                SIGWINCH => Signal::Resized,
                _ => Signal::Leaving,
            };
            let listeners = listeners();
            listeners.callbacks.iter().flatten().for_each(|callback| callback(signal));
            signal_hook::low_level::emulate_default_handler(number)?;
        }
        Ok(())
    })?;
    Ok(())
}

/// A bit for each signal that the parent asked to have ignored, as `nohup` does. Only Linux tells
/// this without `unsafe`.
#[cfg(unix)]
fn ignored() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0)
}

/// Whether anything could resume this job. A shell with job control gives it a process group of its own.
pub fn has_a_shell() -> bool {
    #[cfg(unix)]
    return rustix::process::getsid(None).is_ok_and(|session| session != rustix::process::getpgrp());
    #[cfg(not(unix))]
    false
}

/// Does what Ctrl-Z does outside raw mode: stops the whole job, with any script that began it.
pub fn suspend() -> io::Result<()> {
    #[cfg(unix)]
    rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
    Ok(())
}

/// Whether the shell has given this terminal to another job, or taken it back.
#[cfg(unix)]
pub fn is_in_background(terminal: impl std::os::fd::AsFd) -> bool {
    rustix::termios::tcgetpgrp(terminal).is_ok_and(|owner| owner != rustix::process::getpgrp())
}

#[cfg(not(unix))]
pub fn is_in_background<T>(_terminal: T) -> bool {
    false
}
