//! What games and rankings share, since both are made of pairs.

pub mod odd_cycles;

pub use odd_cycles::pairing;

use serde_json::{Value, json};

use crate::check::{Audit, CoreAudit, Shortfall};
use crate::machine::{CoupleStanding, Standing};
use crate::market::{AgentId, Couple, PairId, Role};
use crate::text::{counted, grouped};
use crate::view::json::{Json, merged, object};
use crate::view::kinds::{Csv, CsvCell, Fault, JsonItem, JsonItems, PairView, Section, StandingView};
use crate::view::panes::actions::{self, Plays};
use crate::view::panes::plane::Plane;
use crate::view::panes::{game, shares};
use crate::view::words::PairWords;
use crate::view::{Arrangement, Pane, PaneId, Table, Tone, across, row, slot};

pub const ROOMMATE_CLAUSES: &str = "nobody has two partners, or more than a partner can give, and no pair blocks";

impl PairWords<'_> {
    /// Why one of the couple stays for a little less than being alone pays, if one does.
    pub fn below_irp(self, couple: &Couple) -> Option<String> {
        let (agents, precision) = (&self.market.agents, self.market.precision);
        let is_a_little_below = |&agent: &AgentId| {
            let (irp, payoff) = (agents[agent].irp, couple.payoff_of(self.market, agent));
            precision.tolerance.exceeds(irp, payoff) && !precision.gains(irp, payoff)
        };
        let agent = self.market[couple.pair].agents.into_iter().find(is_a_little_below)?;
        let payoff = self.num(couple.payoff_of(self.market, agent));
        Some(format!("{} stays for {payoff}, since being alone pays at most ε more", self.name(agent)))
    }

    pub fn shortfall(self, Shortfall { agent, pair, payoff }: Shortfall) -> String {
        let (name, partner, irp) =
            (self.name(agent), self.partner(pair, agent), self.num(self.market.agents[agent].irp));
        format!("{name} gets {} with {partner}, but {irp} alone", self.num(payoff))
    }
}

/// An example of a fault, with how many there are.
fn among(count: usize, noun: &str, example: String) -> String {
    if count == 1 { example } else { format!("{example} (one of {})", counted(count, noun)) }
}

pub fn first_shortfall(audit: &Audit<'_>) -> Option<(String, PairId)> {
    let first = audit.shortfalls().next()?;
    Some((among(audit.shortfalls().count(), "case", PairWords::new(audit.market).shortfall(first)), first.pair))
}

pub fn first_block(view: &dyn PairView<'_>, audit: &Audit<'_>) -> Option<(String, PairId)> {
    let first = audit.blocks_in_full().next()?;
    Some((among(audit.all_blocking().len(), "pair", view.block(&first)), first.pair))
}

pub fn first_improvement(view: &dyn PairView<'_>, audit: &Audit<'_>) -> Option<(String, PairId)> {
    let first = audit.improvable().next()?;
    Some((among(audit.improvable().count(), "couple", view.block(&first)), first.pair))
}

/// The blocking pairs, and then those who are worse off than alone.
pub fn faults(view: &dyn PairView<'_>, audit: &Audit<'_>) -> impl Iterator<Item = Fault> {
    let w = PairWords::new(audit.market);
    let blocks = audit.blocks_in_full().map(|block| (block.pair, view.block(&block)));
    let shortfalls = audit.shortfalls().map(move |shortfall| (shortfall.pair, w.shortfall(shortfall)));
    blocks.chain(shortfalls).map(|(pair, detail)| Fault { agents: audit.market[pair].agents.into(), detail })
}

/// `is_lost` is whether an allocation that was meant to be stable is not.
pub fn blocking_title(noun: &str, count: usize, is_lost: bool) -> String {
    format!("{noun} ({}){}", grouped(count as u64), if is_lost { ": unstable" } else { "" })
}

pub fn nothing_blocks<'a>(title: String) -> Pane<'a> {
    Pane::table(title, Table::prose(vec![row!["No pair blocks."].marked('✓', Tone::Good)]))
}

pub fn other_pane(couples: CoupleStanding<'_>, id: PaneId) -> Option<Pane<'_>> {
    let CoupleStanding { market, allocation, .. } = couples;
    match id {
        PaneId::Table(pair) => {
            Some(game::table_in_full(market, pair, allocation.of_pair(market, pair).map(|couple| &couple.outcome)))
        }
        PaneId::Plane(pair) => Some(Plane::of_standing(&couples.audit(), pair).pane()),
        PaneId::Actions(pair) => {
            actions::picture(PairWords::new(market), pair, &Plays::of_standing(&couples.audit(), pair))
        }
        PaneId::Room => Some(shares::room(&couples.audit())),
        PaneId::OddCycles => Some(odd_cycles::pane(couples)),
        _ => None,
    }
}

/// For a market that one pane shows. Any couples that it starts with stand beside that.
pub fn inputs(couples: CoupleStanding<'_>) -> Arrangement {
    match couples.allocation.couples().next() {
        Some(_) => across(PaneId::Market, PaneId::Allocation),
        None => slot(&[PaneId::Market]),
    }
}

/// A row for each couple, under headings. `shares` is what each of the two has from it.
pub fn couples_text(
    audit: &Audit<'_>,
    title: &str,
    [got, play]: [&str; 2],
    shares: impl Fn(&Couple) -> [String; 2],
) -> Section {
    let w = PairWords::new(audit.market);
    let [left, right] = if audit.market.is_two_sided {
        [Role::Doctor, Role::Hospital].map(|role| w.noun(role))
    } else {
        ["agent", "with"]
    };
    let headings = audit.allocation.couples().next().map(|_| [left, got, right, got, play].map(String::from).to_vec());
    let rows = audit.allocation.couples().map(|couple| {
        let ([first, second], [a, b]) = (w.labels(couple.pair), shares(couple));
        vec![first.into(), a, second.into(), b, w.play(couple.pair, &couple.outcome.play)]
    });
    Section::new(title, headings.into_iter().chain(rows))
}

pub fn blocking_text(view: &dyn PairView<'_>, audit: &Audit<'_>) -> Section {
    let (w, count) = (PairWords::new(audit.market), audit.all_blocking().len());
    let rows = audit.blocks_in_full().take(count).map(|block| vec![w.pair(block.pair), view.block(&block)]);
    Section::first_of(count, counted(count, "blocking pair"), rows)
}

/// What the checker finds beyond blocking pairs.
pub fn audit_json(audit: &Audit<'_>, is_stable: bool) -> Value {
    let j = Json(audit.market);
    let objections = audit.objections().map(|objection| {
        let deviation = objection.deviation.map(|outcome| j.outcome(objection.pair, &outcome));
        json!({"agents": j.pair(objection.pair), "agent": j.name(objection.agent), "floor": j.num(objection.floor), "deviation": deviation})
    });
    let objections: Vec<Value> = objections.collect();
    let shortfalls = audit
        .shortfalls()
        .map(|s| json!({"agent": j.name(s.agent), "agents": j.pair(s.pair), "payoff": j.num(s.payoff)}));
    let teams = CoreAudit::new(audit);
    let coalition = teams.best_coalition().map(|coalition| {
        let team = coalition.team.iter().map(|&(pair, _)| audit.market[pair].partner_of(coalition.hospital));
        json!({"hospital": j.name(coalition.hospital), "doctors": j.names(team), "gain": j.num(coalition.gain)})
    });
    object([
        ("improvable", audit.improvable().map(|block| json!(j.block(&block))).collect()),
        ("renegotiation_proof", (objections.is_empty() && (is_stable || audit.is_renegotiation_proof())).into()),
        ("objections", objections.into()),
        ("below_irp", shortfalls.collect()),
        ("blocking_coalition", coalition.into()),
        ("core_epsilon", j.num(teams.core_epsilon())),
    ])
}

/// `own` has the kind's own fields.
pub fn evidence_json(couples: CoupleStanding<'_>, own: Value) -> Value {
    let contracts = couples.contracts.map_or(json!({}), |contracts| contracts.evidence_json());
    merged(merged(contracts, own), odd_cycles::json(couples))
}

/// `other_blocks` follow the blocking pairs.
pub fn long_json<'a>(audit: &'a Audit<'_>, other_blocks: Vec<Value>) -> Vec<(&'static str, JsonItems<'a>)> {
    let j = Json(audit.market);
    let couples = audit.allocation.couples().map(move |couple| JsonItem::Outcome(j.couple(couple)));
    let blocks = audit.blocks_in_full().map(move |block| JsonItem::Outcome(j.block(&block)));
    let blocks = blocks.chain(other_blocks.into_iter().map(JsonItem::Other));
    vec![("couples", Box::new(couples)), ("blocking", Box::new(blocks))]
}

/// The couples' rows come first, in their order.
pub fn csv(couples: CoupleStanding<'_>) -> Csv<'_> {
    let (CoupleStanding { market, allocation, .. }, w) = (couples, PairWords::new(couples.market));
    let together = allocation.couples().map(|couple| {
        let ([first, second], [a, b]) =
            (w.labels(couple.pair).map(CsvCell::text), couple.outcome.payoffs.0.map(CsvCell::Payoff));
        vec![first, second, a, b, CsvCell::text(w.play_in_a_file(couple.pair, &couple.outcome.play))]
    });
    let alone = Standing::Couples(couples).unmatched().into_iter().map(|agent| {
        let (name, blank) = (CsvCell::text(w.label(agent)), || CsvCell::text(""));
        let payoff = CsvCell::Payoff(market.agents.alone(agent));
        if market.agents.is_hospital(agent) {
            vec![blank(), name, blank(), payoff]
        } else {
            vec![name, blank(), payoff]
        }
    });
    let headings = match market.is_two_sided {
        true => vec!["doctor", "hospital", "doctor_payoff", "hospital_payoff", "play"],
        false => vec!["agent", "partner", "agent_payoff", "partner_payoff", "play"],
    };
    Csv { headings, rows: together.chain(alone).collect() }
}
