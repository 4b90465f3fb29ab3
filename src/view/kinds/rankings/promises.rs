//! The verdict on a mechanism that promises efficiency, and not stability.

use crate::check::Audit;
use crate::machine::Promise;
use crate::market::Role;
use crate::text::capitalised;
use crate::view::kinds::{Check, RankWords};

pub fn checks(w: RankWords<'_>, audit: &Audit<'_>, promise: Promise) -> Vec<Check> {
    let envy = audit.blocking().next().map(|pair| (w.envy(audit.allocation, pair), pair));
    let trade = audit.trade().map(|moves| (w.trade(audit.allocation, &moves), moves[0]));
    let (doctor, hospital) = (w.noun(Role::Doctor), w.noun(Role::Hospital));
    let claims = (promise == Promise::Claims).then(|| {
        let lost = audit.blocking().find(|&pair| {
            let [doctor, hospital] = audit.market[pair].agents;
            let list = w.lists.of(hospital);
            list.iter().take_while(|listed| listed.rank == list[0].rank).map(|listed| listed.agent).eq([doctor])
        });
        let lost = lost.map(|pair| (w.block(audit.allocation, pair), pair));
        Check::of_pair("own claim", lost, &format!("no {doctor} prefers a {hospital} that lists them first"))
    });
    let efficient = Check::of_pair("efficient", trade, &format!("no trade helps one {doctor} without harming another"));
    [efficient].into_iter().chain(claims).chain([Check::of_pair("stable", envy, "nobody has justified envy")]).collect()
}

/// What the mechanism does promise, and whether that held.
pub fn verdict(w: RankWords<'_>, audit: &Audit<'_>, promise: Promise, is_stable: bool, mechanism: &str) -> String {
    let held = if audit.trade().is_none() { "that holds" } else { "that fails here, since it broke ties" };
    let stable = if is_stable { "Stable, though it need not be" } else { "Unstable: there is justified envy" };
    let lies = if promise >= Promise::Truth {
        format!("No {} can gain by a false list", w.noun(Role::Doctor))
    } else {
        "A false list can pay".into()
    };
    format!("{stable}. {} promises to be efficient for the lists given, and {held}. {lies}.", capitalised(mechanism))
}
