//! What the two sides of a market are called.

use std::fmt;

use crate::text;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Noun {
    pub one: String,
    pub many: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pronouns {
    pub subject: &'static str,
    pub object: &'static str,
    pub possessive: &'static str,
}

const HE: Pronouns = Pronouns { subject: "he", object: "him", possessive: "his" };
const SHE: Pronouns = Pronouns { subject: "she", object: "her", possessive: "her" };
const IT: Pronouns = Pronouns { subject: "it", object: "it", possessive: "its" };

const IRREGULAR: [(&str, &str); 5] =
    [("man", "men"), ("woman", "women"), ("person", "people"), ("child", "children"), ("wife", "wives")];
const INSTITUTIONS: [&str; 14] = [
    "hospital",
    "school",
    "college",
    "university",
    "firm",
    "company",
    "job",
    "project",
    "program",
    "programme",
    "course",
    "department",
    "team",
    "lab",
];

impl Noun {
    /// From `man/men`, or from a noun whose plural is regular. `None` if a form is empty.
    pub fn parse(text: &str) -> Option<Self> {
        let noun = match text.split_once('/') {
            Some((one, many)) => Self { one: one.trim().into(), many: many.trim().into() },
            None => Self::regular(text.trim()),
        };
        (!noun.one.is_empty() && !noun.many.is_empty() && !noun.many.contains('/')).then_some(noun)
    }

    pub fn regular(one: &str) -> Self {
        let before_y = one.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'i', 'o', 'u']));
        let many = match (IRREGULAR.iter().find(|forms| forms.0 == one), before_y) {
            (Some(forms), _) => forms.1.into(),
            (_, Some(stem)) => format!("{stem}ies"),
            _ if ["s", "x", "ch", "sh"].iter().any(|end| one.ends_with(end)) => format!("{one}es"),
            _ => format!("{one}s"),
        };
        Self { one: one.into(), many }
    }

    /// `None` unless the word looks like an English plural.
    pub fn of_plural(many: &str) -> Option<Self> {
        let cut = |end: &str, with: &str| many.strip_suffix(end).map(|stem| format!("{stem}{with}"));
        let one = (IRREGULAR.iter().find(|forms| forms.1 == many).map(|forms| forms.0.into()))
            .or_else(|| cut("ies", "y"))
            .or_else(|| ["ss", "x", "ch", "sh"].iter().find_map(|end| cut(&format!("{end}es"), end)))
            .or_else(|| cut("s", "").filter(|one| one.len() > 1 && !one.ends_with('s')))?;
        Some(Self { one, many: many.into() })
    }

    /// `1 man`, `4 men`.
    pub fn counted(&self, count: usize) -> String {
        format!("{} {}", text::grouped(count as u64), if count == 1 { &self.one } else { &self.many })
    }

    /// `a man`, `an applicant`.
    pub fn any(&self) -> String {
        let is_vowel = self.one.starts_with(['a', 'e', 'i', 'o', 'u']) && !self.one.starts_with("uni");
        format!("{} {}", if is_vowel { "an" } else { "a" }, self.one)
    }

    /// `Men`.
    pub fn heading(&self) -> String {
        text::capitalised(&self.many)
    }

    pub fn is_institution(&self) -> bool {
        self.pronouns() == Some(IT)
    }

    /// `None` where the noun does not tell. A doctor is "she", as in the paper.
    pub fn pronouns(&self) -> Option<Pronouns> {
        match self.one.to_lowercase().rsplit(' ').next()? {
            "man" | "boy" | "husband" => Some(HE),
            "woman" | "girl" | "wife" | "doctor" => Some(SHE),
            word => INSTITUTIONS.contains(&word).then_some(IT),
        }
    }

    pub fn possessive(&self) -> &'static str {
        self.pronouns().map_or("their", |pronouns| pronouns.possessive)
    }

    /// Whether a person who typed this word means this noun.
    pub fn answers_to(&self, word: &str) -> bool {
        [&self.one, &self.many].iter().any(|form| form.to_lowercase() == word.to_lowercase())
    }
}

/// As a scenario writes it.
impl fmt::Display for Noun {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.many == format!("{}s", self.one) && *self == Self::regular(&self.one) {
            f.write_str(&self.one)
        } else {
            write!(f, "{}/{}", self.one, self.many)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn singulars_and_plurals_lead_to_each_other() {
        for forms in [
            "man/men",
            "woman/women",
            "student/students",
            "university/universities",
            "boy/boys",
            "class/classes",
            "college/colleges",
        ] {
            let noun = Noun::parse(forms).unwrap();
            assert_eq!((&Noun::regular(&noun.one), &Noun::of_plural(&noun.many).unwrap()), (&noun, &noun));
            assert_eq!(Noun::parse(&noun.to_string()), Some(noun));
        }
        assert_eq!(["", "a/", "/b", "a/b/c"].map(Noun::parse), [const { None }; 4]);
    }
}
