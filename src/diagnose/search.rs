//! The agents and the steps that mention some text.

use super::sheets::{Sheet, step_row};
use super::{Observer, Pulse, Scan};
use crate::algorithms::AnyEvent;
use crate::run::Run;
use crate::text::{counted, grouped};
use crate::view::{Link, Row, Tone, row};

const MOST_MATCHES: usize = 300;

pub struct TextSearch {
    /// In lower case.
    text: String,
    rows: Vec<Row>,
}

impl TextSearch {
    pub async fn sheet(origin: &Run, text: &str, until: u64, pulse: &Pulse) -> Sheet {
        let mut scan = Scan::new(origin, Self { text: text.to_lowercase(), rows: Vec::new() });
        scan.pursue(until, pulse).await;
        let Scan { run, observer: Self { text, rows } } = scan;
        let agents = run.market().agents();
        let named = agents.ids().filter(|&agent| agents.name(agent).to_lowercase().contains(&text)).take(MOST_MATCHES);
        let named =
            named.map(|agent| row![agents.noun_of(agent).one.as_str(), agents.name(agent)].linked(Link::Agent(agent)));
        let summary = format!("{} up to step {}.", counted(rows.len(), "matching step"), grouped(run.steps()));
        Sheet::of_steps(
            format!("Search: {text}"),
            named.chain(rows).chain([row![summary].toned(Tone::Faint)]).collect(),
        )
    }
}

impl Observer for TextSearch {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        let sentence = event.sentence();
        if sentence.to_lowercase().contains(&self.text) {
            self.rows.push(step_row(run.steps(), sentence));
        }
    }

    fn cost(&self, _: &Run) -> u64 {
        32
    }

    fn has_enough(&self) -> bool {
        self.rows.len() >= MOST_MATCHES
    }
}
