//! Writes JSON that may be as large as the market.

use std::io::{self, BufWriter, Write};

use serde::{Serialize, Serializer};

/// The version of the JSON that commands print.
pub const FORMAT: u32 = 1;

/// A list whose items are made as it is written.
pub struct Stream<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Stream<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// The fields of two objects, one after the other.
#[derive(Serialize)]
pub struct Joined<A, B> {
    #[serde(flatten)]
    head: A,
    #[serde(flatten)]
    tail: B,
}

pub fn joined<A: Serialize, B: Serialize>(head: A, tail: B) -> Joined<A, B> {
    Joined { head, tail }
}

pub fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    // Through a buffer of its own, since the writer makes many tiny writes.
    let mut out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}
