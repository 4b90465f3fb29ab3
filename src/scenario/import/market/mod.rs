//! Puts sheets together as a market, and judges the reading by what comes out.

mod assemble;
mod bonds;
mod both_sides;
mod doubts;
mod opt_out;
mod roles;
mod roster;
mod seats;

pub use roster::Roster;

use super::notes::Notes;
use super::request::ImportRequest;
use super::sheet::Sheet;
use super::stop::Stop;

pub fn of(mut sheets: Vec<Sheet>, request: &ImportRequest, notes: &mut Notes) -> Result<Roster, Stop> {
    doubts::check_names(&sheets)?;
    let supervision = bonds::take_supervisors(&mut sheets, notes)?;
    opt_out::end_lists(&mut sheets, request.none_option.as_deref(), notes)?;
    let cast = roles::cast(sheets, notes)?;
    doubts::check_namings(&cast)?;
    seats::check(&cast)?;
    let (mut roster, losses) = assemble::roster(&cast, notes)?;
    doubts::check_market(&cast, &roster, &losses)?;
    bonds::add_households(&mut roster, &cast, notes)?;
    supervision.map_or(Ok(()), |supervision| supervision.add_to(&mut roster, &cast, notes))?;
    Ok(roster)
}
