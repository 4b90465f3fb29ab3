//! The paper's classes of games.

/// Outside `game` it cannot be named, and so can be shown and compared, but not matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Fixed,
    Menu,
    Transfer,
    ZeroSum,
    StrictlyCompetitive,
    Potential,
    General,
    Repeated,
    Formula,
}

impl Class {
    /// The name in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::Fixed => "fixed",
            Self::Menu => "menu",
            Self::Transfer => "transfer",
            Self::ZeroSum => "zero_sum",
            Self::StrictlyCompetitive => "strictly_competitive",
            Self::Potential => "potential",
            Self::General => "general",
            Self::Repeated => "repeated",
            Self::Formula => "formula",
        }
    }

    /// The name in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::ZeroSum => "zero-sum",
            Self::StrictlyCompetitive => "strictly competitive",
            class => class.key(),
        }
    }

    pub fn is_competitive(self) -> bool {
        matches!(self, Self::ZeroSum | Self::StrictlyCompetitive)
    }
}
