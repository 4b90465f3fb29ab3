//! The real terminal: the event loop, and restoring the terminal on every way out.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crossterm::terminal::{Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, event, execute, terminal};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::App;
use super::input::Input;

/// How long a job runs between frames. One that ends within this is never seen to be a job.
const FRAME: Duration = Duration::from_millis(80);

const SAVE_SETTLES: Duration = Duration::from_millis(60);

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

enum Message {
    Input(Input),
    Resumed,
    FileChanged,
    Failed(io::Error),
}

pub fn run(mut app: App) -> io::Result<()> {
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report_panic(panic);
    }));
    let (sender, receiver) = mpsc::channel();
    #[cfg(unix)]
    signals::forward(sender.clone())?;
    let result = take_over().and_then(|()| {
        forward_input(sender.clone());
        event_loop(&mut app, &receiver, &sender)
    });
    restore();
    result
}

fn take_over() -> io::Result<()> {
    IS_TAKEN.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), event::EnableMouseCapture)
}

fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        // If the terminal is gone there is nothing to restore, and nowhere to say so.
        let _ = execute!(io::stdout(), event::DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

fn forward_input(sender: Sender<Message>) {
    std::thread::spawn(move || {
        loop {
            let message = match event::read().map(Input::from_terminal) {
                Ok(None) => continue,
                Ok(Some(input)) => Message::Input(input),
                Err(error) => return sender.send(Message::Failed(error)),
            };
            sender.send(message)?;
        }
    });
}

/// Reports changes to a file until the watcher is dropped. It watches the folder, because editors
/// save by replacing the file. Where the system cannot watch, the file is just not reloaded.
fn watch(path: &Path, sender: Sender<Message>) -> Option<notify::RecommendedWatcher> {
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
            let _ = sender.send(Message::FileChanged);
        }
    });
    Some(watcher)
}

fn event_loop(app: &mut App, receiver: &Receiver<Message>, sender: &Sender<Message>) -> io::Result<()> {
    let blank_screen = || Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())));
    let mut screen = blank_screen()?;
    let mut last_tick = Instant::now();
    // The first frame comes before any work.
    let mut is_busy = true;
    let mut pending = None;
    let mut watched = (None, None);
    while !app.has_quit {
        if watched.0.as_deref() != app.path() {
            watched = (app.path().map(Path::to_owned), app.path().and_then(|path| watch(path, sender.clone())));
        }
        if pending.is_none() {
            // A signal handler restores the terminal under this lock, so never in mid-frame.
            let mut stdout = io::stdout().lock();
            if IS_TAKEN.load(Ordering::SeqCst) {
                let area = screen.draw(|frame| app.draw(frame.buffer_mut()))?.area;
                app.resize(area.width, area.height);
                stdout.flush()?;
            }
        }
        let wait = if is_busy {
            Some(Duration::ZERO)
        } else {
            app.tick_interval().map(|gap| gap.saturating_sub(last_tick.elapsed()))
        };
        let message = pending
            .take()
            .map_or_else(|| wait.map_or_else(|| Ok(receiver.recv()?), |wait| receiver.recv_timeout(wait)), Ok);
        match message {
            Ok(Message::Input(input)) => app.handle(input),
            Ok(Message::Resumed) => {
                take_over()?;
                screen = blank_screen()?;
            }
            Ok(Message::FileChanged) => app.reload(),
            Ok(Message::Failed(error)) => return Err(error),
            Err(RecvTimeoutError::Timeout) if !is_busy => {
                last_tick = Instant::now();
                app.tick();
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if std::mem::take(&mut app.wants_suspend) {
            #[cfg(unix)]
            signals::suspend()?;
        }
        let started = Instant::now();
        is_busy = app.work();
        while is_busy && started.elapsed() < FRAME {
            is_busy = app.work();
        }
        // Keys that have piled up are all taken before the next frame.
        pending = receiver.try_recv().ok();
    }
    Ok(())
}

#[cfg(unix)]
mod signals {
    use std::io;
    use std::sync::mpsc::Sender;

    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::low_level::{emulate_default_handler, raise};

    use super::{Message, restore};

    /// Handles signals on a thread of their own, so that they are heard during a long step.
    pub fn forward(sender: Sender<Message>) -> io::Result<()> {
        let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT])?;
        std::thread::spawn(move || -> io::Result<()> {
            for signal in &mut signals {
                if signal != SIGCONT {
                    let _between_frames = io::stdout().lock();
                    restore();
                    emulate_default_handler(signal)?;
                } else if sender.send(Message::Resumed).is_err() {
                    break;
                }
            }
            Ok(())
        });
        Ok(())
    }

    /// Raw mode keeps the terminal from turning Ctrl-Z into a signal itself.
    pub fn suspend() -> io::Result<()> {
        raise(SIGTSTP)
    }
}
