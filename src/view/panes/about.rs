//! What a scenario is about.

use crate::scenario::Scenario;
use crate::view::{Pane, Table, Tone, kinds, row};

pub fn about(scenario: &Scenario) -> Pane<'static> {
    let (market, mut rows) = (kinds::of_market(&scenario.market), Vec::new());
    if scenario.about.is_empty() {
        rows.extend(market.aim().map(|aim| row![aim]));
    } else {
        rows.extend(
            scenario.is_varied.then(|| row!["This run differs from the one described here."].toned(Tone::Strong)),
        );
        rows.push(row![scenario.about.as_str()]);
    }
    rows.extend(scenario.lesson.is_none().then(|| row![format!("{}.", market.summary())].toned(Tone::Faint)));
    rows.extend(scenario.account.iter().map(|note| row![note.as_str()].toned(Tone::Faint)));
    rows.extend(
        scenario.warnings.iter().map(|warning| row![format!("warning: {}", warning.brief())].marked('!', Tone::Bad)),
    );
    let number = scenario.lesson.map(|lesson| format!("Lesson {}: ", lesson.number())).unwrap_or_default();
    Pane::table(number + &scenario.title, Table::prose(rows))
}
