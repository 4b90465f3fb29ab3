//! The scenarios embedded in the binary, as the lessons of a course: a short path, and then a library.

use super::{Source, parse};
use crate::text;

#[derive(Debug, PartialEq)]
pub struct Builtin {
    pub name: &'static str,
    pub chapter: &'static str,
    /// The glossary's terms that it is the first to need.
    pub terms: &'static [&'static str],
    text: &'static str,
}

macro_rules! course {
    ($($chapter:literal: [$($name:literal $([$($term:literal),*])?),* $(,)?],)*) => {
        &[$($(Builtin {
            name: $name,
            chapter: $chapter,
            terms: &[$($($term),*)?],
            text: include_str!(concat!("../../scenarios/", $name, ".ron")),
        },)*)*]
    };
}

pub const ALL: &[Builtin] = course! {
    "The path": [
        "proposals" ["round"],
        "admissions",
        "two-rivals" ["bar", "ε", "β", "λ"],
        "unstable-start" ["allocation"],
        "outside-offer" ["floor", "constrained equilibrium"],
        "shifts",
        "first-matrix" ["mix"],
        "prisoners-dilemma" ["improvable"],
        "repeated-dilemma",
        "ascending-auction" ["demand", "overdemanded"],
        "even-cycle" ["aspiration", "active", "root", "link", "speed", "balanced"],
        "slow-market",
    ],
    "Stable matchings": ["blocking-cycle", "rotations" ["rotation", "egalitarian"], "lying"],
    "Other rules for lists": [
        "dictators",
        "housing" ["cycle"],
        "school-choice" ["justified envy"],
        "boston" ["admit"],
        "couple" ["stack"],
        "couples-loop" ["node"],
        "couples-none",
        "supervisors",
        "supervisors-offer",
    ],
    "Money": [
        "gale-shapley",
        "residents",
        "untidy-rankings",
        "first-competition",
        "salary-caps" ["frontier"],
        "salaries",
        "price-war",
        "assignment-game",
        "price-war-cured",
    ],
    "Games": [
        "auction",
        "curved-frontier",
        "zero-sum" ["zero-sum", "value"],
        "strictly-competitive",
        "potential" ["deviation"],
        "no-equilibrium",
        "repeated-threats" ["punishment level"],
        "every-game" ["game", "play"],
        "no-commitment" ["commitment", "Nash equilibrium"],
        "degenerate",
    ],
    "Roommates": [
        "irving" ["reduced table", "rotation"],
        "four-roommates" ["odd party"],
        "triangle" ["odd cycle", "half-partnership"],
        "twelve-roommates",
        "kinked-roommates" ["corner"],
        "zero-sum-roommates",
        "tied-triangle",
        "near-miss",
        "sat-solver",
    ],
    "Formulas": [
        "sorting" ["parameter"],
        "wage-tax" ["action"],
        "minimum-wage",
        "public-good" ["best response"],
        "rich-and-poor",
    ],
    "Contracts and teams": [
        "contracts" ["substitutes"],
        "missed-allocation",
        "complements",
        "not-irc",
        "hedonic" ["core"],
        "roommate-teams",
        "segregation",
        "team-strategies",
        "empty-core",
    ],
    "Teams with money": [
        "diminishing" ["output", "ask", "held"],
        "three-share" ["worth", "partition", "objection"],
        "wanted-together",
    ],
    "The paper as printed": ["printed-bid", "printed-slack", "together-cycles"],
};

pub fn find(name: &str) -> Option<&'static Builtin> {
    ALL.iter().find(|builtin| builtin.name == name)
}

impl Builtin {
    fn place(&self) -> usize {
        ALL.iter().position(|lesson| lesson.name == self.name).unwrap_or(0)
    }

    pub fn is_on_the_path(&self) -> bool {
        self.chapter == ALL[0].chapter
    }

    /// Its place on the path, such as `3`, or its chapter of the library and its place there, such as `2.3`.
    pub fn number(&self) -> String {
        let chapters: Vec<&[Self]> = ALL[..=self.place()].chunk_by(|a, b| a.chapter == b.chapter).collect();
        let place = chapters.last().map_or(0, |lessons| lessons.len());
        if self.is_on_the_path() { place.to_string() } else { format!("{}.{place}", chapters.len() - 1) }
    }

    pub fn next(&self) -> Option<&'static Self> {
        ALL.get(self.place() + 1)
    }

    pub fn source(&self) -> Source {
        Source::new(self.name, self.text.to_owned())
    }

    pub fn title(&self) -> String {
        let title = parse::parse(&self.source()).ok().and_then(|document| document.title);
        text::paragraph(title.as_deref().unwrap_or(self.name))
    }
}
