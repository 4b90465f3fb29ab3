//! The scenarios embedded in the binary, in teaching order.

use super::{Source, parse};
use crate::text;

pub struct Builtin {
    pub name: &'static str,
    pub chapter: &'static str,
    text: &'static str,
}

macro_rules! course {
    ($($chapter:literal: [$($name:literal),* $(,)?],)*) => {
        &[$($(Builtin {
            name: $name,
            chapter: $chapter,
            text: include_str!(concat!("../../scenarios/", $name, ".ron")),
        },)*)*]
    };
}

pub const ALL: &[Builtin] = course! {
    "Proposals": ["proposals", "admissions"],
    "Mechanisms": ["blocking-cycle", "lattice", "lying", "housing", "school-choice", "boston", "dictators"],
    "Couples and supervisors": ["couple", "couples-loop", "couples-none", "supervisors", "supervisors-offer"],
    "Rankings": ["gale-shapley", "residents", "untidy-rankings"],
    "Transfers": ["first-competition", "salary-caps", "shifts"],
    "Prices": ["assignment-game", "ascending-auction", "salaries", "price-war-cured"],
    "Games": ["every-game", "curved-frontier"],
    "Renegotiation": [
        "auction",
        "zero-sum",
        "strictly-competitive",
        "potential",
        "prisoners-dilemma",
        "repeated-dilemma",
        "repeated-threats",
    ],
    "Without commitment": ["no-commitment", "degenerate"],
    "Roommates": ["irving", "even-cycle", "twelve-roommates", "kinked-roommates", "zero-sum-roommates", "tied-triangle", "near-miss", "sat-solver"],
    "Contracts": ["contracts", "missed-allocation"],
    "The core": ["segregation", "roommate-teams", "hedonic", "team-strategies"],
    "Failures": ["unstable-start", "price-war", "together-cycles", "no-equilibrium", "triangle", "four-roommates", "complements", "not-irc", "empty-core"],
};

pub fn find(name: &str) -> Option<&'static Builtin> {
    ALL.iter().find(|builtin| builtin.name == name)
}

impl Builtin {
    pub fn source(&self) -> Source {
        Source::new(self.name, self.text.to_owned())
    }

    pub fn title(&self) -> String {
        let title = parse::parse(&self.source()).ok().and_then(|document| document.title);
        text::paragraph(title.as_deref().unwrap_or(self.name))
    }
}
