//! A file's text, however it was saved.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::diagnostic::LoadError;
use super::limits::LARGEST_FILE_MB;
use super::locate::skip_blanks;
use super::read::KINDS;

/// Text in UTF-8 with plain line ends and composed accents, and the name to report it under.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    was_guessed: bool,
}

/// What a file holds.
pub enum Input {
    Text(Source),
    /// A ZIP archive, as a workbook is.
    Zip {
        name: String,
        bytes: Vec<u8>,
    },
}

impl Input {
    /// Reads a file, or standard input if the path is `-`.
    pub fn open(path: &Path) -> Result<Self, LoadError> {
        if path == Path::new("-") {
            return Self::read("<stdin>".into(), std::io::stdin().lock(), 0);
        }
        let name = path.display().to_string();
        match std::fs::File::open(path).and_then(|file| Ok((file.metadata()?.len(), file))) {
            Ok((size, file)) => Self::read(name, file, size),
            Err(error) => Err(LoadError::unplaced(format!("cannot read {name}: {error}"), None)),
        }
    }

    fn read(name: String, reader: impl Read, size: u64) -> Result<Self, LoadError> {
        let limit = LARGEST_FILE_MB << 20;
        let refusal = |cause| LoadError::unplaced(format!("cannot read {name}: {cause}"), None);
        let too_large = || refusal(format!("it is larger than the limit of {LARGEST_FILE_MB} MB"));
        if size > limit {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(size as usize);
        reader.take(limit + 1).read_to_end(&mut bytes).map_err(|error| refusal(error.to_string()))?;
        if bytes.len() as u64 > limit {
            return Err(too_large());
        }
        if bytes.starts_with(b"PK\x03\x04") {
            return Ok(Self::Zip { name, bytes });
        }
        let (text, encoding) = decoded(bytes);
        Ok(Self::Text(Source { was_guessed: encoding == WINDOWS_1252, ..Source::new(name, text) }))
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Text(source) => source.name(),
            Self::Zip { name, .. } => name,
        }
    }
}

impl Source {
    pub fn new(name: impl Into<String>, mut text: String) -> Self {
        if text.starts_with('\u{feff}') {
            text = text.trim_start_matches('\u{feff}').to_owned();
        }
        if text.contains('\r') {
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if !text.is_ascii() && is_nfc_quick(text.chars()) != IsNormalized::Yes {
            text = text.nfc().collect();
        }
        Self { name: name.into(), text, was_guessed: false }
    }

    /// Whether its name ends in one of these, which are in lower case and without their dot.
    pub fn has_ending(&self, endings: &[&str]) -> bool {
        self.name.rsplit_once('.').is_some_and(|(_, own)| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
    }

    /// Whether it has nothing but spaces and RON's comments.
    pub fn is_blank(&self) -> bool {
        skip_blanks(&self.text, 0) == self.text.len()
    }

    /// Whether it begins as RON does, with a name and a bracket. It may still have faults.
    pub fn begins_as_a_scenario(&self) -> bool {
        let start = &self.text[skip_blanks(&self.text, 0)..];
        let (word, rest) = start.split_at(start.find(|c: char| !c.is_alphanumeric()).unwrap_or(start.len()));
        let is_call =
            |rest: &str| rest.strip_prefix('(').is_some_and(|inside| !inside.starts_with(|c: char| c.is_ascii_digit()));
        // A heading such as `Name(s),Choice` has a bracket too.
        let is_heading = rest.split_once(')').is_some_and(|(inside, after)| {
            inside.len() < 30 && !inside.contains([':', '\n']) && after.starts_with([',', ';', '\t'])
        });
        is_call(rest) && !is_heading
            || (is_call(rest.trim_start()) || rest.trim_start().starts_with('{')) && KINDS.contains(&word)
            || ["#![", "/*"].iter().any(|mark| start.starts_with(mark))
    }

    /// Whether the bytes were in no Unicode encoding, and were taken for Windows-1252.
    pub fn was_guessed(&self) -> bool {
        self.was_guessed
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }
}

fn decoded(bytes: Vec<u8>) -> (String, &'static Encoding) {
    let encoding = match (Encoding::for_bom(&bytes), &bytes[..]) {
        (Some((encoding, _)), _) => encoding,
        // UTF-16 without a mark shows in the zero half of its first, ASCII, character.
        (None, [1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, ..]) => UTF_16BE,
        _ => UTF_8,
    };
    if encoding != UTF_8 {
        return (encoding.decode(&bytes).0.into_owned(), encoding);
    }
    match String::from_utf8(bytes) {
        Ok(text) => (text, UTF_8),
        Err(error) => {
            // Files pasted together can mix the two, so whatever is valid UTF-8 stays so.
            let chunks = error.as_bytes().utf8_chunks();
            (
                chunks
                    .flat_map(|chunk| {
                        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
                    })
                    .collect(),
                WINDOWS_1252,
            )
        }
    }
}
