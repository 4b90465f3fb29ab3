//! A result as CSV: a row for each couple, contract or team member, and for each agent left alone.

use std::io::{self, Write};

use crate::machine::{CoupleStanding, Standing, TeamStanding};
use crate::market::{AgentId, Contract};
use crate::run::Run;
use crate::view::words::PairWords;

/// A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
fn inert(text: &str) -> String {
    format!(
        "{}{text}",
        if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) { "'" } else { "" }
    )
}

pub fn write(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let (agents, tolerance) = (run.market().agents(), run.market().precision().tolerance);
    let (name, number) = (|agent: AgentId| inert(agents.name(agent)), |value: f64| tolerance.tidy(value).to_string());
    let mut rows: Vec<Vec<String>> = Vec::new();
    let headings: &[&str] = match run.standing() {
        Standing::Couples(CoupleStanding { market, allocation, .. }) => {
            rows.extend(allocation.couples().map(|couple| {
                let ([first, second], [a, b]) =
                    (market[couple.pair].agents.map(name), couple.outcome.payoffs.0.map(number));
                vec![first, second, a, b, inert(&PairWords::new(market).play(couple.pair, &couple.outcome.play))]
            }));
            match market.is_two_sided {
                true => &["doctor", "hospital", "doctor_payoff", "hospital_payoff", "play"],
                false => &["agent", "partner", "agent_payoff", "partner_payoff", "play"],
            }
        }
        Standing::Teams(TeamStanding { market, partition, .. }) => {
            for team in partition.teams() {
                let row = |&(agent, payoff): &(AgentId, f64)| {
                    vec![name(agent), team.index().to_string(), number(payoff), inert(&market[team].play)]
                };
                rows.extend(market[team].members.iter().map(row));
            }
            &["agent", "team", "payoff", "play"]
        }
        Standing::Contracts(signed) => {
            let row = |contract: &Contract| vec![name(contract.doctor), name(contract.hospital), inert(&contract.name)];
            rows.extend(signed.contracts().into_iter().map(|id| row(&signed.market[id])));
            &["doctor", "hospital", "contract"]
        }
    };
    for agent in run.standing().unmatched() {
        let (mut row, column) =
            (vec![String::new(); headings.len()], usize::from(agents.is_hospital(agent) && headings[1] == "hospital"));
        row[column] = name(agent);
        if headings[2].ends_with("payoff") {
            row[2 + column] = number(agents[agent].irp * agents[agent].quota as f64);
        }
        rows.push(row);
    }

    // Quoting all text keeps a name whole where a spreadsheet splits at semicolons.
    let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    writer.write_record(headings)?;
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    let bytes = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
    // Without a byte-order mark, Excel reads accented names in a legacy code page.
    out.write_all(if bytes.is_ascii() { b"" } else { "\u{feff}".as_bytes() })?;
    out.write_all(&bytes)
}
