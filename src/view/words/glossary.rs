//! The terms and symbols that every algorithm shares. Each machine adds its own.

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct GlossaryPart {
    pub heading: &'static str,
    /// Each with its meaning.
    pub terms: &'static [(&'static str, &'static str)],
}

pub static GLOSSARY: [GlossaryPart; 4] = [
    GlossaryPart {
        heading: "Markets",
        terms: &[
            ("payoff", "What an agent gets. A hospital's is the sum over its seats."),
            (
                "ε (epsilon)",
                "The smallest gain worth acting on. An offer must beat the bar by ε, and a gain of ε or less moves nobody.",
            ),
            ("irp", "Individually rational payoff: what an agent gets alone, or a hospital from an empty seat."),
            ("quota", "A hospital's number of seats. \"1/2\" means one of two is taken."),
            ("allocation", "Who is with whom, and what each couple plays."),
            ("iteration", "One lap of an algorithm's main loop. A step is one line of it."),
            ("≈", "The number is rounded. Numbers without it are exact."),
        ],
    },
    GlossaryPart {
        heading: "Games",
        terms: &[
            (
                "game",
                "What two matched agents play to settle their payoffs. The first picks the row and gets the first payoff.",
            ),
            (
                "play",
                "What a couple does in its game: a transfer, a menu option, two strategies, some actions, or a cycle of rounds.",
            ),
            (
                "r1, c2",
                "Row 1 and column 2 of a game whose actions have no names. \"1/3 r1 + 2/3 r2\" mixes two rows at random.",
            ),
            ("mix", "To pick an action at random. In \"0.4 push + 0.6 yield\", the numbers are the chances."),
            ("frontier", "The payoffs at which neither side can gain unless the other loses."),
            (
                "transfer",
                "Money that the second agent pays the first, so that they share a fixed sum. A file calls it the price.",
            ),
            ("zero-sum", "One side's gain is the other's loss. Strictly competitive is the same in different units."),
            ("potential", "A game in which every gainful move raises one shared score, so taking turns must end."),
            ("general", "A matrix game that is none of the above."),
            ("repeated", "A game played for ever, paid by the average round."),
            (
                "value",
                "What each side of a competitive game can guarantee. The play that gives it is the saddle point.",
            ),
            ("punishment level", "The lowest that a partner can hold an agent's payoff."),
            ("Nash equilibrium", "A play from which neither side gains by changing only its own part."),
            ("commitment", "Whether a couple can bind itself to any play. Without it, only Nash equilibria count."),
        ],
    },
    GlossaryPart {
        heading: "Formulas",
        terms: &[
            (
                "parameter",
                "A number with a name, such as a tax rate, that any formula may use. } raises it, and { lowers it.",
            ),
            (
                "trait",
                "A number that belongs to one agent, such as her skill. A formula puts whose it is before a dot: worker.skill.",
            ),
            (
                "action",
                "A number that one side chooses from a range, such as a wage. A play gives each action a value.",
            ),
            ("best response", "The action that pays a side most, given what its partner does."),
        ],
    },
    GlossaryPart {
        heading: "The checker",
        terms: &[
            ("blocking pair", "Two agents, not together, with a play that gives each more than ε extra."),
            ("stable", "No pair blocks, and nobody is more than ε below their irp (everyone is rational)."),
            ("core", "The allocations that no hospital and team can block, each of them gaining more than ε."),
            (
                "improvable",
                "A couple that could both gain more than ε by another play. Efficient means there is none. Without commitment, only equilibria count as plays.",
            ),
            (
                "justified envy",
                "A blocking pair, seen from the doctor: she prefers a hospital that took someone it ranks below her.",
            ),
            ("efficient (lists)", "No trade of seats would help some doctors and harm none."),
            ("settled", "Renegotiation-proof: every couple plays a constrained equilibrium."),
        ],
    },
];
