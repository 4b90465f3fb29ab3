//! Questions about the step that comes next, made from the run itself.

use super::{ContractWords, PairWords, TeamWords, sentence};
use crate::algorithms::deferred_acceptance::{self, CHALLENGER, INCUMBENT};
use crate::algorithms::{Event, blocking_dynamics, contracts, irving, market_procedure, renegotiation};
use crate::game::Side;
use crate::market::{AgentId, PairId};
use crate::run::{Run, Stage};

const MOST_OPTIONS: usize = 4;
/// Deferred acceptance asks which pair blocks once in this many iterations.
const BLOCKING_EVERY: u64 = 3;

#[derive(Clone, Debug)]
pub struct Question {
    pub prompt: String,
    pub options: Vec<String>,
    pub answer: usize,
    /// How the answer is reached.
    pub working: Vec<String>,
}

/// The options are sorted, so that their order says nothing. With no wrong one there is no question.
fn question(
    prompt: String,
    right: String,
    wrong: impl IntoIterator<Item = String>,
    working: Vec<String>,
) -> Option<Question> {
    let mut options = vec![right.clone()];
    for option in wrong {
        if options.len() < MOST_OPTIONS && !options.contains(&option) {
            options.push(option);
        }
    }
    let value = |option: &str| {
        option.trim_start_matches('≈').parse().map_or(f64::MAX, |crate::scenario::document::Number(value)| value)
    };
    options.sort_by(|a, b| value(a).total_cmp(&value(b)).then(a.cmp(b)));
    let answer = options.iter().position(|option| *option == right)?;
    (options.len() > 1).then_some(Question { prompt, options, answer, working })
}

/// A question whose answer is a payoff. `slips` are what the usual mistakes would give.
fn numeric(w: PairWords<'_>, prompt: String, right: f64, slips: &[f64], working: Vec<String>) -> Option<Question> {
    let epsilon = w.market.precision.epsilon;
    let wrong = slips.iter().copied().chain([right + epsilon, right - epsilon, right + 2.0 * epsilon]);
    question(prompt, w.num(right), wrong.map(|value| w.num(value)), working)
}

/// What to ask before `run` takes its next step.
pub fn questions(run: &Run) -> Vec<Question> {
    let mut next = run.clone();
    let Some(event) = next.step() else { return Vec::new() };
    let (market, told) = (run.market(), vec![sentence(run.market(), &event)]);
    let pairs = market.as_pairs().map(|market| PairWords::new(market));
    let asked = match (&event, pairs) {
        (Event::Deferred(deferred_acceptance::Event::Bid { .. }), Some(w)) => return contest(w, &mut next, told),
        (Event::Deferred(inner), Some(w)) => deferred_question(w, run, inner, told),
        (Event::Renegotiation(inner), Some(w)) => renegotiation_question(w, run, inner, told),
        (Event::Aspiration(market_procedure::Event::Overdemand { demanders, demanded }), Some(w)) => {
            let set = |agents: &[AgentId]| w.names(agents.iter().copied().collect::<std::collections::BTreeSet<_>>());
            let wrong = [
                set(demanders),
                set(&[demanders.as_slice(), demanded].concat()),
                set(&demanded[..demanded.len() / 2]),
                set(&demanders[..1]),
            ];
            question(
                format!("{} is the root. Which set is overdemanded?", w.name(demanders[0])),
                set(demanded),
                wrong,
                told,
            )
        }
        (Event::Irving(irving::Event::Propose { agent, pair }), Some(w)) => {
            let wrong = w.market.pairs_of(*agent).iter().map(|&other| w.partner(other, *agent).to_owned());
            question(format!("To whom does {} propose?", w.name(*agent)), w.partner(*pair, *agent).into(), wrong, told)
        }
        (Event::Contracts(contracts::Event::Choose { hospital, from, picks }), _) => {
            market.as_contracts().and_then(|market| {
                let w = ContractWords(market);
                let wrong = [w.set(from), w.set(&[]), w.set(&from[..1]), w.set(&from[1..])];
                let working =
                    [vec![format!("{} goes by: {}.", w.name(*hospital), w.preference(*hospital))], told].concat();
                question(
                    format!("What does {} choose from {}?", w.name(*hospital), w.set(from)),
                    w.set(picks),
                    wrong,
                    working,
                )
            })
        }
        (Event::Dynamics(blocking_dynamics::Event::Block { team, .. }), _) => {
            run.teams().and_then(|(market, partition)| {
                let (w, blocking): (_, Vec<_>) =
                    (TeamWords::new(market), crate::check::TeamAudit::new(market, partition).blocking().collect());
                let wrong = market
                    .team_ids()
                    .filter(|other| !blocking.contains(other))
                    .take(MOST_OPTIONS)
                    .map(|other| w.team(other));
                question("Which of these teams blocks?".into(), w.team(*team), wrong, told)
            })
        }
        _ => None,
    };
    Vec::from_iter(asked)
}

fn deferred_question(
    w: PairWords<'_>,
    run: &Run,
    event: &deferred_acceptance::Event,
    told: Vec<String>,
) -> Option<Question> {
    let market = w.market;
    let offers = |doctor: AgentId, except: Option<PairId>| -> Vec<String> {
        let line = |&pair: &PairId| {
            let (hospital, bar) = (w.hospital(pair), run.bar(market[pair].hospital()));
            match deferred_acceptance::offer(market, pair, bar) {
                Some(offer) => format!(
                    "At {hospital}, giving at least {} leaves {} {}.",
                    w.num(bar + market.precision.epsilon),
                    w.name(doctor),
                    w.num(offer.keeps)
                ),
                None => format!("{hospital} is out of reach."),
            }
        };
        market.pairs_of(doctor).iter().filter(|&&pair| Some(pair) != except).take(MOST_OPTIONS).map(line).collect()
    };
    let destination = |doctor: AgentId, right: &str| {
        let wrong = ["nowhere"]
            .into_iter()
            .chain(market.pairs_of(doctor).iter().map(|&pair| w.hospital(pair)))
            .map(String::from);
        question(
            format!("Where does {} propose?", w.name(doctor)),
            right.into(),
            wrong,
            [offers(doctor, None), told.clone()].concat(),
        )
    };
    match event {
        deferred_acceptance::Event::Take { .. } if run.iterations() % BLOCKING_EVERY == BLOCKING_EVERY - 1 => {
            blocking_question(w, run)
        }
        deferred_acceptance::Event::Propose { proposal, .. } => {
            destination(market[proposal.pair].doctor(), w.hospital(proposal.pair))
        }
        deferred_acceptance::Event::StaySingle { doctor, .. } => destination(*doctor, "nowhere"),
        // The challenger's figure has just been on the screen, so ask for the incumbent's.
        deferred_acceptance::Event::Reserve { pairs, reservations } => {
            let doctor = market[pairs[INCUMBENT]].doctor();
            let prompt = format!(
                "{} must defend the seat at {}. What is {0}'s reservation payoff β?",
                w.name(doctor),
                w.hospital(pairs[INCUMBENT])
            );
            let slips = [run.payoff(doctor), reservations[CHALLENGER].payoff];
            numeric(
                w,
                prompt,
                reservations[INCUMBENT].payoff,
                &slips,
                [offers(doctor, Some(pairs[INCUMBENT])), told].concat(),
            )
        }
        _ => None,
    }
}

/// Both are asked before the bids are shown. `run` has just bid.
fn contest(w: PairWords<'_>, run: &mut Run, bids_told: Vec<String>) -> Vec<Question> {
    let Stage::Deferred(_, machine) = run.stage() else { return Vec::new() };
    let bids = machine.turn().and_then(|turn| turn.contest?.bids).unwrap_or_default();
    let Some(settled) = run.step() else { return Vec::new() };
    let Event::Deferred(deferred_acceptance::Event::Settle { couple, loser, .. }) = &settled else { return Vec::new() };
    let ([winner, hospital], loser) = (w.both(couple.pair), w.doctor(*loser));
    let rule = "The higher bid wins, and the incumbent on a tie.".to_owned();
    let who = question(
        format!("Who wins the seat at {hospital}?"),
        winner.into(),
        [loser.to_owned()],
        [bids_told.clone(), vec![rule]].concat(),
    );
    let working = [bids_told, vec![sentence(run.market(), &settled)]].concat();
    let price = numeric(
        w,
        format!("{winner} wins. What does {hospital} get?"),
        couple.outcome.payoffs.second(),
        &bids,
        working,
    );
    who.into_iter().chain(price).collect()
}

fn renegotiation_question(
    w: PairWords<'_>,
    run: &Run,
    event: &renegotiation::Event,
    told: Vec<String>,
) -> Option<Question> {
    match event {
        renegotiation::Event::AuditStart { .. } => blocking_question(w, run),
        renegotiation::Event::Reserve { pair, reservations } => {
            let (agent, right) = (w.market[*pair].first(), reservations[Side::First]);
            let rule = right.pair.map(|outside| {
                let least = run.bar(w.market[outside].partner_of(agent)) + w.market.precision.epsilon;
                format!("It takes more than {} to win {} over.", w.num(least), w.partner(outside, agent))
            });
            let prompt =
                format!("What is {}'s reservation payoff, the most to be had outside the couple?", w.name(agent));
            numeric(
                w,
                prompt,
                right.payoff,
                &[run.payoff(agent), w.market.agents[agent].irp],
                rule.into_iter().chain(told).collect(),
            )
        }
        renegotiation::Event::Test { pair, floors, verdict, .. } => {
            let answers = ["no", "yes"].map(String::from);
            let right = answers[usize::from(*verdict == renegotiation::Verdict::Equilibrium)].clone();
            question(
                format!(
                    "The floors of {} are {}. Is their play a constrained equilibrium?",
                    w.pair(*pair),
                    w.point(*floors)
                ),
                right,
                answers,
                told,
            )
        }
        _ => None,
    }
}

fn blocking_question(w: PairWords<'_>, run: &Run) -> Option<Question> {
    let audit = run.audit()?;
    let block = audit.blocking().find_map(|pair| audit.block(pair))?;
    // Pairs that are apart make the better wrong answers.
    let (apart, together): (Vec<PairId>, Vec<PairId>) = w
        .market
        .pair_ids()
        .filter(|&pair| !audit.blocks(pair))
        .take(100)
        .partition(|&pair| audit.allocation.of_pair(w.market, pair).is_none());
    let wrong = apart.into_iter().chain(together).map(|pair| w.pair(pair));
    question(
        "Which of these pairs blocks the allocation as it stands?".into(),
        w.pair(block.pair),
        wrong,
        vec![format!("{}.", w.block(&block))],
    )
}
