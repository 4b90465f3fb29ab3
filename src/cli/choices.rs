//! How the command line spells each choice.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::market::RenegotiationMode;
use crate::scenario::document::ScenarioKind;
use crate::scenario::generate::Games;

/// Each variant with its word, any other words for it, and any line of help.
macro_rules! spell {
    ($type:ty { $($variant:ident $word:literal $(| $alias:literal)* $(: $help:literal)?,)* }) => {
        impl ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($word)$(.alias($alias))*$(.help($help))?,)*
                })
            }
        }
    };
}

spell!(RenegotiationMode {
    InTurn "in-turn": "Each couple sees the moves of those before it",
    Together "together": "All couples move at once, as the paper prints it; this can cycle",
    Off "off": "Stop after matching",
});

spell!(ScenarioKind {
    TwoSided "two-sided",
    Roommates "roommates",
    Contracts "contracts",
    Coalitions "coalitions",
});

spell!(Games {
    Rankings "rankings": "Strict rankings",
    Ties "ties": "Rankings with ties",
    Fixed "fixed",
    Menu "menu",
    Transfer "transfer",
    Bounded "bounded": "Transfers with a price range",
    ZeroSum "zero-sum",
    StrictlyCompetitive "strictly-competitive" | "competitive",
    Potential "potential",
    General "general" | "bimatrix",
    Repeated "repeated",
    Mixed "mixed": "A random class for each pair, general games aside",
    Sets "sets": "For contracts: hospitals rank sets, which need not be substitutes",
});
