//! Reads the plainest RON, several times as fast as ron does.
//!
//! ron tries a dozen keywords on each value whose type it is not told, and looks for a comment
//! after each sign. A large file is written by a program, and has no comments, escapes or odd
//! numbers. At the first of those, or at any fault, this gives up, and ron decides.

use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

/// With no more digits than this, a whole number and a power of ten are exact, so one division rounds rightly.
const EXACT_DIGITS: usize = 15;

pub fn read<'a, T: Deserialize<'a>>(text: &'a str) -> Option<T> {
    let mut reader = Reader { text, at: 0 };
    T::deserialize(&mut reader).ok().filter(|_| reader.peek().is_none())
}

#[derive(Debug, thiserror::Error)]
#[error("this is not plain RON")]
struct NotPlain;

impl de::Error for NotPlain {
    fn custom<T>(_: T) -> Self {
        Self
    }
}

type Read<T> = Result<T, NotPlain>;

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    /// Passes any white space, and gives the byte after it.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\n' | b'\t' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    fn pass(&mut self, sign: u8) -> bool {
        let is_next = self.peek() == Some(sign);
        self.at += usize::from(is_next);
        is_next
    }

    #[inline]
    fn require(&mut self, sign: u8) -> Read<()> {
        if self.pass(sign) { Ok(()) } else { Err(NotPlain) }
    }

    #[inline]
    fn take_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> &'a str {
        let from = self.at;
        self.at += self.text.as_bytes()[from..].iter().take_while(|&&byte| is_wanted(byte)).count();
        &self.text[from..self.at]
    }

    fn word(&mut self) -> &'a str {
        self.peek();
        self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    }

    fn string(&mut self) -> Read<&'a str> {
        self.require(b'"')?;
        let text = self.take_while(|byte| !matches!(byte, b'"' | b'\\'));
        self.require(b'"').map(|()| text)
    }

    /// A whole number or a decimal, with no exponent.
    fn number(&mut self) -> Read<f64> {
        let (sign, from) = (if self.pass(b'-') { -1.0 } else { 1.0 }, self.at);
        let (mut whole, mut digits, mut point) = (0u64, 0, None);
        for &byte in &self.text.as_bytes()[from..] {
            match byte {
                b'0'..=b'9' => {
                    (whole, digits) = (whole.wrapping_mul(10).wrapping_add((byte - b'0').into()), digits + 1)
                }
                b'.' if point.is_none() => point = Some(digits),
                _ => break,
            }
        }
        self.at += digits + usize::from(point.is_some());
        Ok(sign
            * match point {
                None if (1..=EXACT_DIGITS).contains(&digits) => whole as f64,
                Some(point) if (1..digits).contains(&point) => match digits <= EXACT_DIGITS {
                    true => whole as f64 / 10u64.pow((digits - point) as u32) as f64,
                    false => self.text[from..self.at].parse().map_err(|_| NotPlain)?,
                },
                _ => return Err(NotPlain),
            })
    }

    #[inline]
    fn bracketed<T>(&mut self, [open, close]: &[u8; 2], read: impl FnOnce(Items<'_, 'a>) -> Read<T>) -> Read<T> {
        self.require(*open)?;
        let value = read(Items { reader: self, close: *close })?;
        self.require(*close).map(|()| value)
    }
}

impl<'a> Deserializer<'a> for &mut Reader<'a> {
    type Error = NotPlain;

    #[inline]
    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        match self.peek() {
            Some(b'"') => visitor.visit_str(self.string()?),
            Some(b'[') => self.bracketed(b"[]", |items| visitor.visit_seq(items)),
            _ => visitor.visit_f64(self.number()?),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        match self.peek() {
            Some(b'N') if self.word() == "None" => visitor.visit_none(),
            Some(b'N') => Err(NotPlain),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_identifier<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_str(self.word())
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.bracketed(b"()", |items| visitor.visit_seq(items))
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Read<V::Value> {
        self.bracketed(b"{}", |entries| visitor.visit_map(entries))
    }

    fn deserialize_struct<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        self.bracketed(b"()", |fields| visitor.visit_map(fields))
    }

    fn deserialize_enum<V: Visitor<'a>>(self, _: &str, _: &[&str], visitor: V) -> Read<V::Value> {
        visitor.visit_enum(self)
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'a>>
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct newtype_struct
        seq tuple_struct ignored_any
    }
}

/// What is between two brackets.
struct Items<'r, 'a> {
    reader: &'r mut Reader<'a>,
    close: u8,
}

impl<'a> Items<'_, 'a> {
    #[inline]
    fn has_more(&mut self) -> bool {
        self.reader.peek() != Some(self.close)
    }

    /// A value, and the comma that must follow unless it is the last.
    #[inline]
    fn value<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<S::Value> {
        let value = seed.deserialize(&mut *self.reader)?;
        if self.reader.pass(b',') || !self.has_more() { Ok(value) } else { Err(NotPlain) }
    }
}

impl<'a> SeqAccess<'a> for Items<'_, 'a> {
    type Error = NotPlain;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.has_more().then(|| self.value(seed)).transpose()
    }
}

impl<'a> MapAccess<'a> for Items<'_, 'a> {
    type Error = NotPlain;

    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.has_more().then(|| seed.deserialize(&mut *self.reader)).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Read<S::Value> {
        self.reader.require(b':')?;
        self.value(seed)
    }
}

impl<'a> EnumAccess<'a> for &mut Reader<'a> {
    type Error = NotPlain;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Read<(S::Value, Self)> {
        Ok((seed.deserialize(&mut *self)?, self))
    }
}

impl<'a> VariantAccess<'a> for &mut Reader<'a> {
    type Error = NotPlain;

    fn unit_variant(self) -> Read<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Read<S::Value> {
        self.bracketed(b"()", |only| seed.deserialize(only.reader))
    }

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Read<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'a>>(self, fields: &'static [&'static str], visitor: V) -> Read<V::Value> {
        self.deserialize_struct("", fields, visitor)
    }
}

#[cfg(test)]
mod tests {
    use super::read;
    use crate::number::Dice;
    use crate::scenario::document::{Document, Number, ScenarioKind};
    use crate::scenario::generate::Games;
    use crate::scenario::read::options;
    use crate::testing;

    #[test]
    fn generated_markets_are_plain() {
        let others = [ScenarioKind::Contracts, ScenarioKind::Coalitions].map(|kind| (kind, Games::Rankings));
        for (kind, games) in testing::CLASSES.map(|games| (ScenarioKind::TwoSided, games)).into_iter().chain(others) {
            let document = testing::document(kind, games, 8, 1);
            let text = document.to_string();
            let fields: Document = read(text.trim_start_matches(char::is_alphabetic)).unwrap();
            assert_eq!(Document { kind, ..fields }, document);
        }
    }

    #[test]
    fn a_number_is_given_up_or_read_as_ron_reads_it() {
        let (mut dice, mut plain) = (Dice::new(1), 0);
        for _ in 0..100_000 {
            let mut text: String = (0..dice.index(22)).map(|_| char::from(b'0' + dice.index(10) as u8)).collect();
            for _ in 0..dice.index(3) {
                text.insert(dice.index(text.len() + 1), ['.', '.', '.', '-', ' ', 'e', '_', '+'][dice.index(8)]);
            }
            if let Some(number) = read::<Number>(&text) {
                assert_eq!(options().from_str(&text), Ok(number), "{text}");
                plain += 1;
            }
        }
        assert!(plain > 30_000, "{plain}");
    }
}
