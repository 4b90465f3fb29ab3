//! A result as CSV: a row for each couple, contract or team member, and for each agent left alone.

use std::io::{self, Write};

use crate::check::Audit;
use crate::machine::{CoupleStanding, Standing, TeamStanding};
use crate::market::{AgentId, Contract};
use crate::run::Run;
use crate::view::words::PairWords;

/// Quotes keep a name whole where a spreadsheet splits at semicolons, and tell `007` from 7.
/// A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
fn text_cell(text: &str) -> String {
    // A plain whole number reads the same as a number.
    if text.parse::<u32>().is_ok_and(|number| number.to_string() == text) {
        return text.into();
    }
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\""))
}

pub fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let (agents, tolerance) = (run.market().agents(), run.market().precision().tolerance);
    let (name, number) =
        (|agent: AgentId| text_cell(agents.name(agent)), |value: f64| tolerance.tidy(value).to_string());
    let (mut rows, rankings): (Vec<Vec<String>>, _) = (Vec::new(), run.market().rankings());
    let headings: &[&str] = match run.standing() {
        Standing::Couples(CoupleStanding { market, allocation, .. }) => {
            let audit = Audit::new(market, allocation);
            rows.extend(allocation.couples().map(|couple| {
                let ([first, second], [a, b]) =
                    (market[couple.pair].agents.map(name), couple.outcome.payoffs.0.map(number));
                let play = text_cell(&PairWords::new(market).play_in_a_file(couple.pair, &couple.outcome.play));
                let [one, other] = market[couple.pair].agents;
                let ranks = rankings.into_iter().flat_map(|_| [audit.choice(one, other), audit.choice(other, one)]);
                [first, second, a, b, play]
                    .into_iter()
                    .chain(ranks.map(|rank| rank.map_or(String::new(), |rank| rank.to_string())))
                    .collect()
            }));
            let headings = match market.is_two_sided {
                true => {
                    &["doctor", "hospital", "doctor_payoff", "hospital_payoff", "play", "doctor_rank", "hospital_rank"]
                }
                false => &["agent", "partner", "agent_payoff", "partner_payoff", "play", "agent_rank", "partner_rank"],
            };
            &headings[..if rankings.is_some() { 7 } else { 5 }]
        }
        Standing::Teams(TeamStanding { market, partition, .. }) => {
            for team in partition.teams() {
                let row = |&(agent, payoff): &(AgentId, f64)| {
                    vec![name(agent), team.index().to_string(), number(payoff), text_cell(&market[team].play)]
                };
                rows.extend(market[team].members.iter().map(row));
            }
            &["agent", "team", "payoff", "play"]
        }
        Standing::Contracts(signed) => {
            let row =
                |contract: &Contract| vec![name(contract.doctor), name(contract.hospital), text_cell(&contract.name)];
            rows.extend(signed.contracts().into_iter().map(|id| row(&signed.market[id])));
            &["doctor", "hospital", "contract"]
        }
    };
    for agent in run.standing().unmatched() {
        let (mut row, column) =
            (vec![text_cell(""); headings.len()], usize::from(agents.is_hospital(agent) && headings[1] == "hospital"));
        row[column] = name(agent);
        if headings[2].ends_with("payoff") {
            row[2 + column] = number(agents[agent].irp * agents[agent].quota as f64);
        }
        rows.push(row);
    }

    let headings = headings.iter().map(|heading| text_cell(heading)).collect();
    let text: String = [headings].iter().chain(&rows).map(|row| row.join(",") + "\n").collect();
    // Without a byte-order mark, Excel reads accented names in a legacy code page.
    out.write_all(if text.is_ascii() { b"" } else { "\u{feff}".as_bytes() })?;
    out.write_all(text.as_bytes())
}
