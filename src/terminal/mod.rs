//! The real terminal: the event loop, and restoring the terminal on every way out.

mod editor;
mod events;
mod keyboard;
mod status_line;
mod watch;
mod watchdog;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use crossterm::style::{Attribute, Print, SetAttribute};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, event, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
pub use status_line::StatusLine;
use watch::watch;
use watchdog::{Duty, Watchdog};

use crate::signals::{self, Signal};
use crate::ui::App;
use crate::ui::input::{INTERRUPT, Input};
use crate::ui::keymap::{Action, action_for};

/// How long a job runs between frames. One that ends within this is never seen to be a job.
const FRAME: Duration = Duration::from_millis(80);

/// The exit status of a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

enum Message {
    /// No more keys are read until any sender with it is dropped.
    Input(Input, Option<Sender<()>>),
    Resumed,
    Resized,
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
    let resumed = sender.clone();
    let _listener = signals::listen(move |signal| match signal {
        Signal::Leaving => {
            let _between_frames = io::stdout().lock();
            restore();
        }
        Signal::Resumed => _ = resumed.send(Message::Resumed),
        Signal::Resized => _ = resumed.send(Message::Resized),
    })?;
    let result = take_over().and_then(|()| {
        let watchdog = Watchdog::start(stand_in);
        forward_input(keyboard::events()?, sender.clone(), watchdog.clone());
        event_loop(&mut app, &receiver, &sender, &watchdog)
    });
    restore();
    result
}

/// In the background it stops instead, and is called again on resuming.
fn take_over() -> io::Result<()> {
    if signals::is_in_background(io::stdout()) {
        return signals::suspend();
    }
    IS_TAKEN.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), event::EnableMouseCapture)?;
    // A terminal that lacks this still works.
    _ = execute!(io::stdout(), event::EnableBracketedPaste);
    Ok(())
}

fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        // If the terminal is gone there is nothing to restore, and nowhere to say so.
        let _ = execute!(io::stdout(), event::DisableBracketedPaste);
        let _ = execute!(io::stdout(), event::DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

fn stand_in(duty: Duty) {
    let mut stdout = io::stdout().lock();
    match duty {
        Duty::Quit => {
            restore();
            std::process::exit(INTERRUPTED);
        }
        Duty::Report(time) if IS_TAKEN.load(Ordering::SeqCst) => {
            let (width, height) = terminal::size().unwrap_or_default();
            let mut line = format!(" Working for {:.1} s. Ctrl-C quits.", time.as_secs_f64());
            line.truncate(width.into());
            let place = cursor::MoveTo(0, height.saturating_sub(1));
            _ = execute!(stdout, place, SetAttribute(Attribute::Reset), Clear(ClearType::CurrentLine), Print(line));
        }
        Duty::Report(_) => {}
    }
}

fn forward_input(
    mut read: impl FnMut() -> io::Result<event::Event> + Send + 'static,
    sender: Sender<Message>,
    watchdog: Watchdog,
) {
    std::thread::spawn(move || {
        loop {
            let inputs = match read() {
                Ok(event) => events::inputs(event),
                Err(error) => {
                    // As Ctrl-C does, this ends even a step that is holding up the loop.
                    watchdog.hear_interrupt();
                    return sender.send(Message::Failed(error));
                }
            };
            for input in inputs {
                if input == INTERRUPT {
                    watchdog.hear_interrupt();
                }
                // This key may open an editor, whose keys must not be read here.
                let may_edit = matches!(input, Input::Key(key) if action_for(key) == Some(Action::Edit));
                let (hold, released) = mpsc::channel();
                sender.send(Message::Input(input, may_edit.then_some(hold)))?;
                _ = released.recv();
            }
        }
    });
}

fn event_loop(
    app: &mut App,
    receiver: &Receiver<Message>,
    sender: &Sender<Message>,
    watchdog: &Watchdog,
) -> io::Result<()> {
    let blank_screen = || Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())));
    let mut screen = blank_screen()?;
    let mut last_tick = Instant::now();
    // The first frame comes before any work.
    let mut is_busy = true;
    let mut pending = None;
    let mut watched = (None, None);
    while !app.has_quit() {
        if watched.0.as_deref() != app.path() {
            let sender = sender.clone();
            let report = move || _ = sender.send(Message::FileChanged);
            watched = (app.path().map(Path::to_owned), app.path().and_then(|path| watch(path, report)));
        }
        if pending.is_none() {
            let mut picture = Buffer::empty(screen.size()?.into());
            app.draw(&mut picture);
            let is_overwritten = watchdog.reassure();
            // A signal handler restores the terminal under this lock, so never in mid-frame.
            let mut stdout = io::stdout().lock();
            if IS_TAKEN.load(Ordering::SeqCst) {
                if is_overwritten {
                    execute!(stdout, Clear(ClearType::All))?;
                    screen = blank_screen()?;
                }
                // A picture for another size is dropped, since the change of size brings a frame of its own.
                screen.draw(|frame| {
                    if frame.area() == picture.area {
                        frame.buffer_mut().content = std::mem::take(&mut picture.content)
                    }
                })?;
                stdout.flush()?;
            }
            drop(stdout);
            app.resize(picture.area.width, picture.area.height);
        }
        let wait = if is_busy {
            Some(Duration::ZERO)
        } else {
            app.tick_interval().map(|gap| gap.saturating_sub(last_tick.elapsed()))
        };
        let listen = || wait.map_or_else(|| Ok(receiver.recv()?), |wait| receiver.recv_timeout(wait));
        let message = pending.take().map_or_else(|| watchdog.resting(listen), Ok);
        match message {
            Ok(Message::Input(input, _keyboard)) => {
                if input == INTERRUPT {
                    watchdog.take_interrupt();
                }
                app.handle(input);
                if let Some(debugger) = app.debugger_to_edit() {
                    restore();
                    debugger.edit(|path| watchdog.resting(|| editor::edit(path)));
                    take_over()?;
                    screen = blank_screen()?;
                }
            }
            Ok(Message::Resumed) => {
                take_over()?;
                screen = blank_screen()?;
            }
            Ok(Message::Resized) => {}
            Ok(Message::FileChanged) => app.reload(),
            Ok(Message::Failed(error)) => return Err(error),
            Err(RecvTimeoutError::Timeout) if !is_busy => {
                last_tick = Instant::now();
                app.tick();
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if app.asks_to_suspend() && signals::has_a_shell() {
            // A parent script stops at once, and the shell then takes the terminal back.
            restore();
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
