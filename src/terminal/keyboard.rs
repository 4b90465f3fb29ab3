//! Reads the terminal's keys. On Unix it reads the bytes itself, since crossterm takes Esc and a quick key for
//! one key, leaves input past its buffer unread, and spins once the terminal has gone.

#[cfg(not(unix))]
pub fn events() -> std::io::Result<impl FnMut() -> std::io::Result<crossterm::event::Event>> {
    Ok(crossterm::event::read)
}

#[cfg(unix)]
pub use unix::events;

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io::{self, BufRead, BufReader, IsTerminal};
    use std::os::fd::AsFd;

    use crossterm::event::{Event, KeyCode};
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    const ESC: u8 = 0x1b;
    /// The bytes of one key come closer together than this, and those of a paste closer than the second.
    const KEY_GAP: Timespec = Timespec { tv_sec: 0, tv_nsec: 30_000_000 };
    const PASTE_GAP: Timespec = Timespec { tv_sec: 2, tv_nsec: 0 };
    const PASTE: [&[u8]; 2] = [b"\x1b[200~", b"\x1b[201~"];
    const LONGEST_KEY: usize = 64;
    const LONGEST_PASTE: usize = 1 << 13;

    struct Keyboard {
        terminal: BufReader<File>,
        /// A key that turned out to follow an Esc.
        next: Option<u8>,
    }

    /// Each call waits for an event. It fails once the terminal has gone.
    pub fn events() -> io::Result<impl FnMut() -> io::Result<Event>> {
        let terminal = match io::stdin().is_terminal() {
            true => io::stdin().as_fd().try_clone_to_owned()?.into(),
            false => File::open("/dev/tty")?,
        };
        let mut keyboard = Keyboard { terminal: BufReader::new(terminal), next: None };
        Ok(move || keyboard.event())
    }

    impl Keyboard {
        /// `None` if no byte comes in time.
        fn peek(&mut self, patience: Option<&Timespec>) -> io::Result<Option<u8>> {
            while self.terminal.buffer().is_empty() {
                let waited =
                    poll(&mut [PollFd::new(self.terminal.get_ref(), PollFlags::IN)], patience).map_err(io::Error::from);
                match waited.and_then(|ready| {
                    if ready == 0 { Ok(None) } else { self.terminal.fill_buf().map(|bytes| Some(bytes.len())) }
                }) {
                    Ok(None) => return Ok(None),
                    Ok(Some(0)) => return Err(io::Error::other("it has closed")),
                    Err(error) if ![io::ErrorKind::Interrupted, io::ErrorKind::WouldBlock].contains(&error.kind()) => {
                        return Err(error);
                    }
                    _ => {}
                }
            }
            Ok(self.terminal.buffer().first().copied())
        }

        fn next_byte(&mut self, patience: Option<&Timespec>) -> io::Result<Option<u8>> {
            Ok(self.peek(patience)?.inspect(|_| self.terminal.consume(1)))
        }

        fn event(&mut self) -> io::Result<Event> {
            loop {
                let first = if self.next.is_some() { self.next.take() } else { self.next_byte(None)? };
                let mut bytes = Vec::from_iter(first);
                if first == Some(ESC) {
                    let opener = self.peek(Some(&KEY_GAP))?.filter(|byte| b"[O".contains(byte));
                    self.terminal.consume(usize::from(opener.is_some()));
                    let third = if opener.is_some() { self.next_byte(Some(&KEY_GAP))? } else { None };
                    if third.is_none() {
                        self.next = opener;
                        return Ok(Event::Key(KeyCode::Esc.into()));
                    }
                    bytes.extend(opener.into_iter().chain(third));
                }
                if let Some(event) = self.rest_of(bytes)? {
                    return Ok(event);
                }
            }
        }

        /// `None` for a sequence that means nothing here.
        fn rest_of(&mut self, mut bytes: Vec<u8>) -> io::Result<Option<Event>> {
            while bytes.len() < LONGEST_KEY && bytes != PASTE[0] {
                match terminput::Event::parse_from(&bytes) {
                    Ok(Some(event)) => return Ok(terminput_crossterm::to_crossterm(event).ok()),
                    Ok(None) if let Some(byte) = self.next_byte(Some(&KEY_GAP))? => bytes.push(byte),
                    Ok(None) | Err(_) => return Ok(None),
                }
            }
            (bytes == PASTE[0]).then(|| self.paste()).transpose()
        }

        fn paste(&mut self) -> io::Result<Event> {
            let mut text = Vec::new();
            while !text.ends_with(PASTE[1])
                && let Some(byte) = self.next_byte(Some(&PASTE_GAP))?
            {
                if text.len() == LONGEST_PASTE {
                    text.remove(LONGEST_PASTE - PASTE[1].len());
                }
                text.push(byte);
            }
            Ok(Event::Paste(String::from_utf8_lossy(text.strip_suffix(PASTE[1]).unwrap_or(&text)).into()))
        }
    }
}
