//! A file's text, however it was saved.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::diagnostic::LoadError;
use super::limits::LARGEST_FILE_MB;

/// Text in UTF-8 with plain line ends and composed accents, and the name to report it under.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    was_guessed: bool,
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
        let (text, encoding) = decoded(bytes);
        Ok(Self { was_guessed: encoding == WINDOWS_1252, ..Self::new(name, text) })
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
