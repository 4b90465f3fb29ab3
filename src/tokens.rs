//! Cuts a typed line into words. Double quotes keep a name together, as in `why "Ana Ruiz" north`.

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub text: String,
    /// A quoted token is always a name.
    pub is_quoted: bool,
}

/// Splits at white space and around `signs`. Double quotes keep a name together.
pub fn tokens(line: &str, signs: &str) -> Result<Vec<Token>, String> {
    let (mut tokens, mut letters) = (Vec::new(), line.chars().peekable());
    while let Some(first) = letters.find(|letter| !letter.is_whitespace()) {
        let mut text = String::new();
        if first == '"' {
            loop {
                match letters.next().ok_or("a quotation mark is never closed")? {
                    '"' => break,
                    '\\' => text.extend(letters.next()),
                    letter => text.push(letter),
                }
            }
        } else if signs.contains(first) {
            text.extend(
                [first].into_iter().chain(
                    letters.next_if(|&next| "<>=!".contains(first) && next == '=' || first == '&' && next == '&'),
                ),
            );
        } else {
            text.extend(
                [first].into_iter().chain(std::iter::from_fn(|| {
                    letters.next_if(|&next| !next.is_whitespace() && !signs.contains(next))
                })),
            );
        }
        tokens.push(Token { text, is_quoted: first == '"' });
    }
    Ok(tokens)
}

/// The words of a command's arguments.
pub fn words(line: &str) -> Result<Vec<String>, String> {
    Ok(tokens(line, "")?.into_iter().map(|token| token.text).collect())
}

pub fn in_quotes(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A line that [`words`] cuts into these again.
pub fn line<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    let typed =
        |word: &str| match word.is_empty() || word.contains(|letter: char| letter.is_whitespace() || letter == '"') {
            true => in_quotes(word),
            false => word.to_owned(),
        };
    words.into_iter().map(|word| typed(word.as_ref())).collect::<Vec<_>>().join(" ")
}

/// An argument that is the rest of its line, such as a file's name. Quotes round it are allowed.
pub fn whole(argument: &str) -> String {
    match tokens(argument, "").as_deref() {
        Ok([Token { text, is_quoted: true }]) => text.clone(),
        _ => argument.into(),
    }
}

/// A word as a shell must be given it.
pub fn for_a_shell(word: &str) -> String {
    match word.chars().all(|c| c.is_alphanumeric() || "-_.,/@+:".contains(c)) {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
