//! Every term and symbol that the screen uses.

pub const GLOSSARY: &[(&str, &[(&str, &str)])] = &[
    (
        "Markets",
        &[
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
    ),
    (
        "Games",
        &[
            (
                "game",
                "What two matched agents play to settle their payoffs. The first picks the row and gets the first payoff.",
            ),
            ("play", "What a couple does in its game: a price, a menu option, two strategies, or a cycle of rounds."),
            (
                "r1, c2",
                "Row 1 and column 2 of a game whose actions have no names. \"1/3 r1 + 2/3 r2\" mixes two rows at random.",
            ),
            ("frontier", "The payoffs at which neither side can gain unless the other loses."),
            ("transfer", "The second agent pays the first a price, so they share a fixed sum."),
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
    ),
    (
        "Deferred acceptance",
        &[
            ("queue", "The doctors who are waiting to propose."),
            (
                "bar",
                "What a newcomer must beat: a hospital's irp while a seat is free, else what its weakest doctor gives it.",
            ),
            ("β (reservation)", "The most an agent could get somewhere else, or alone."),
            ("λ (bid)", "The most a doctor can give a hospital while keeping her β. The incumbent wins a tie."),
        ],
    ),
    (
        "Renegotiation",
        &[
            ("floor", "An agent's reservation payoff less ε. Below it, the agent would leave."),
            (
                "deviation",
                "A change that one side makes alone. It is forbidden if it takes the partner below the partner's floor.",
            ),
            (
                "constrained equilibrium",
                "A play that meets both floors, and from which no allowed deviation gains more than ε.",
            ),
            ("round", "One visit to every couple."),
        ],
    ),
    (
        "Roommates",
        &[
            (
                "aspiration",
                "What each agent wants: the most it could get while a partner gets what that partner wants.",
            ),
            ("link", "Two agents who could meet both their aspirations together. Each demands the other."),
            (
                "active, idle",
                "An active agent aspires to more than its irp, and so needs a partner. An idle one does not.",
            ),
            ("assigned", "The demanded partner set aside for an active agent. No partner is assigned twice."),
            ("balanced", "Every active agent is assigned a partner."),
            ("root", "The first active agent with no partner assigned. It and its rivals lower their aspirations."),
            ("overdemanded", "A set that is all that a larger set demands. Its members' aspirations rise."),
            ("speed", "How fast an aspiration moves, with the fastest as 1. A speed of 0 only breaks ties."),
            ("corner", "A point where a frontier changes slope, so the speeds must be worked out again."),
            ("odd cycle", "A ring of an odd number of agents, each linked to the next. One is always left out."),
            ("half-partnership", "Half an agent's time with each neighbour in an odd cycle: a semistable allocation."),
            ("reduced table", "The preference lists, less every pair that no stable matching can hold."),
            ("rotation", "A ring of agents, each of whose second choice is the next one's first."),
            ("odd party", "An odd ring in which each prefers the next to the one before. Then nothing is stable."),
        ],
    ),
    (
        "Contracts and teams",
        &[
            ("contract", "A doctor, a hospital and terms. Hospitals choose sets of contracts."),
            ("substitutes", "A contract that is rejected stays rejected when more are on offer."),
            ("irc", "Irrelevance of rejected contracts: withdrawing a rejected offer does not change the choice."),
            ("pairwise, setwise", "Blocked by no single contract; blocked by no set of contracts at one hospital."),
            (
                "team, #3",
                "Doctors, perhaps with a hospital, playing one way. The number is its place in the file, from 0.",
            ),
            (
                "node, budget",
                "One choice tried by an exhaustive search, and how many it may try before it ends undecided.",
            ),
        ],
    ),
    (
        "The checker",
        &[
            ("blocking pair", "Two agents, not together, with a play that gives each more than ε extra."),
            ("stable", "No pair blocks, and nobody is more than ε below their irp (everyone is rational)."),
            ("core", "The allocations that no hospital and team can block, each of them gaining more than ε."),
            ("improvable", "A couple that could both gain more than ε by another play. Efficient means there is none."),
            ("settled", "Renegotiation-proof: every couple plays a constrained equilibrium."),
        ],
    ),
];
