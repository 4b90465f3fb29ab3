//! The pseudo-code of each phase. An event's line number indexes these listings.

use crate::algorithms::Phase;
use crate::market::RenegotiationMode;
use crate::run::{Run, Stage};

fn is_cumulative(run: &Run) -> bool {
    matches!(run.stage(), Stage::ContractOffers(_, machine) if machine.is_cumulative())
}

pub fn phase_name(run: &Run) -> &'static str {
    match run.phase() {
        Phase::Deferred => "deferred acceptance",
        Phase::Renegotiation => "renegotiation",
        Phase::Aspirations => "market procedure",
        Phase::Irving => "Irving's algorithm",
        Phase::Contracts if is_cumulative(run) => "cumulative offers",
        Phase::Contracts => "Algorithm 1",
        Phase::Dynamics => "blocking dynamics",
        Phase::Search => "exhaustive search",
    }
}

pub fn pseudo_code(run: &Run) -> Vec<&'static str> {
    let market = run.market();
    match run.phase() {
        Phase::Aspirations => vec![
            "each in turn aspires to its best",
            "assign active agents to demands",
            "  find an overdemanded set",
            "  find the least speeds",
            "  move the aspirations",
            "  stop at the first event; go to 2",
            "match along the demand graph",
            "find each couple's play",
        ],
        Phase::Irving => vec![
            "propose to the first on the list",
            "hold it; strike out all worse",
            "repeat: this is the reduced table",
            "find a rotation",
            "  if it is an odd party, mark it",
            "  else eliminate it; go to 4",
            "pair those left on each list",
        ],
        Phase::Contracts => vec![
            "take the next doctor d",
            "d offers her best contract left",
            if is_cumulative(run) { "h chooses from all offers so far" } else { "h chooses from it and those held" },
            "h rejects the rest",
            "repeat until the queue is empty",
        ],
        Phase::Dynamics => vec![
            "find the first blocking team",
            "form it; its members' teams end",
            "stop if this state was seen before",
            "stop if no team blocks",
        ],
        Phase::Search => vec![
            "rule out what must be blocked",
            "try an agent's next option",
            "  back up from a dead end",
            "  note a stable allocation",
            "stop when done, or out of budget",
        ],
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
            let together = market.as_pairs().is_some_and(|market| market.renegotiation == RenegotiationMode::Together);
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
