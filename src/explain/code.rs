//! The pseudo-code of each phase. An event's line number indexes these listings.

use crate::algorithm::Phase;
use crate::market::{Market, Renegotiation};

pub fn phase_name(phase: Phase) -> &'static str {
    match phase {
        Phase::Deferred => "deferred acceptance",
        Phase::Renegotiation => "renegotiation",
    }
}

pub fn pseudo_code(phase: Phase, market: &Market) -> Vec<&'static str> {
    match phase {
        Phase::Deferred => vec![
            "take the next doctor d",
            "d proposes to her best h, if any",
            "if h has a free seat: accept",
            "else d meets h's weakest doctor",
            "  each finds her reservation β",
            "  each bids λ",
            "  the winner pays the lower bid",
            "repeat until the queue is empty",
        ],
        Phase::Renegotiation => {
            let together = market.as_pairs().is_some_and(|market| market.renegotiation == Renegotiation::Together);
            vec![
                "start from a stable allocation",
                "begin a round",
                "  take the next couple",
                "  each finds its reservation",
                "  floor = reservation − ε",
                "  is the play an equilibrium?",
                if together { "  if not, plan a move to one" } else { "  if not, move to one" },
                if together { "all move; repeat if any did" } else { "repeat if any couple moved" },
            ]
        }
    }
}
