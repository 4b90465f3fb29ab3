//! Every step of every lesson, at both sizes: its numbers can be found, and its panes hold still.

use std::collections::BTreeSet;

use matchstep::Scenario;

use crate::common::{builtins, run};
use crate::screens::after;

/// Only the price wars are longer, and by then they repeat themselves.
const MOST_STEPS: u64 = 150;

/// The numbers in a text, each with the word before it and the word after. A digit in a name is none.
fn numbers(text: &str) -> Vec<[&str; 3]> {
    let is_part = |c: char| c.is_alphanumeric() || ".,/#".contains(c);
    let words = Vec::from_iter(
        text.split(|c| !is_part(c)).map(|word| word.trim_matches(['.', ','])).filter(|word| !word.is_empty()),
    );
    let is_number = |word: &str| word.chars().all(|c| c.is_ascii_digit() || ".,/".contains(c));
    let word = |index: usize| words.get(index).copied().unwrap_or_default();
    (0..words.len())
        .filter(|&at| is_number(words[at]))
        .map(|at| [word(at.wrapping_sub(1)), words[at], word(at + 1)])
        .collect()
}

/// A count of rows or of steps is read by counting, and a theorem's number is a name.
fn is_a_figure([before, _, after]: [&str; 3]) -> bool {
    const COUNTED: &str = "active agent bidder contract couple doctor node pair partner seat step worker";
    let is_counted = COUNTED.split_whitespace().any(|noun| after.strip_suffix('s').unwrap_or(after) == noun);
    !is_counted && !["Theorem", "Round", "round"].contains(&before)
}

/// The top left corner of each pane.
fn corners(panes: &str) -> BTreeSet<(usize, usize)> {
    let cells = panes.lines().enumerate().flat_map(|(y, line)| line.chars().enumerate().map(move |(x, c)| (x, y, c)));
    cells
        .filter(|&(x, y, c)| {
            c == '╭'
                && panes.lines().nth(y).is_some_and(|line| line.chars().nth(x + 1) == Some(' ') && line.contains('╮'))
        })
        .map(|(x, y, _)| (x, y))
        .collect()
}

fn faults(width: u16, height: u16) -> Vec<String> {
    let mut faults = Vec::new();
    for name in builtins() {
        let scenario = Scenario::load(&name).unwrap();
        let (mut machine, mut screen) = (scenario.machine(), scenario.screen(width, height).unwrap());
        let (mut places, mut is_at_war) = (None, false);
        while let Some(step) = machine.step().filter(|step| step.number() <= MOST_STEPS) {
            screen.press("l").unwrap();
            let (text, sentence, at) = (screen.text(), step.sentence(), format!("{name} {}", step.number()));
            let panes = text.split("╭ What happened").next().unwrap();
            let shown = BTreeSet::from_iter(numbers(panes).into_iter().map(|found| found[1]));
            let missing =
                numbers(&sentence).into_iter().filter(|&number| is_a_figure(number) && !shown.contains(number[1]));
            faults.extend(missing.map(|number| format!("{at}: no pane has {}", number.join(" "))));

            // A price war brings in its chart.
            if std::mem::replace(&mut is_at_war, text.contains("Price war:")) != is_at_war {
                assert!(text.contains("Prices over time"), "{text}");
                places = None;
            }
            // A phase's last step shows what it has come to, and the next phase has its own places.
            if ["done", "loop", "cycle", "odd_cycle"].contains(&step.kind()) || machine.status().is_some() {
                places = None;
            } else if !corners(panes).is_subset(places.get_or_insert_with(|| corners(panes))) {
                faults.push(format!("{at}: a pane has moved"));
            }
        }
    }
    faults
}

#[test]
fn on_a_small_screen_each_number_in_a_sentence_is_in_a_pane_and_the_panes_hold_still() {
    assert_eq!(faults(80, 24).join("\n"), "");
}

#[test]
fn so_it_is_on_a_large_screen() {
    assert_eq!(faults(120, 40).join("\n"), "");
}

fn words(text: &str) -> String {
    Vec::from_iter(text.split(|c: char| c.is_whitespace() || c == '│').filter(|word| !word.is_empty())).join(" ")
}

fn screen_of(market: &str, keys: &str) -> String {
    let mut screen = Scenario::parse(market).unwrap().screen(120, 40).unwrap();
    screen.press(keys).unwrap();
    words(&screen.text())
}

#[test]
fn a_reservation_payoff_marks_the_cells_that_it_came_from() {
    let screen = words(&after("first-competition", ":22<Enter>"));
    assert!(
        ["10 − 4 − 0.5 = 5.5", "5 − 4 − 0.5 = 0.5", "ben [10] 7", "cleo [5] 4"]
            .iter()
            .all(|text| screen.contains(text))
    );
}

#[test]
fn a_buyer_pays_for_a_good() {
    for sides in [r#"("student", "item")"#, r#"("buyer", "painting")"#] {
        let market = format!(
            r#"TwoSided(sides: {sides}, epsilon: 1, doctors: [(name: "ana")], hospitals: [(name: "vase")], surplus: [[10]])"#
        );
        let screens = Vec::from_iter((0..12).map(|step| screen_of(&market, &format!(":{step}<Enter>"))));
        assert!(screens[2].contains("ana pays 1") && screens.iter().all(|screen| !screen.contains("vase pays")));
        assert!(screen_of(&market, ":inspect ana vase<Enter>").contains("ana pays a price p"));
    }
}

#[test]
fn the_last_screen_explains_what_would_look_like_a_fault() {
    let market = r#"TwoSided(doctors: [(name: "ana")], hospitals: [(name: "north")], surplus: [[10]])"#;
    assert!(screen_of(market, "G").contains("ana stays for -0.1, since being alone pays at most ε more"));
    assert!(words(&after("no-commitment", "G")).contains("could both gain more than ε in another equilibrium"));
    assert!(words(&after("prisoners-dilemma", "G")).contains("Efficiency and the core ask more"));
}

#[test]
fn a_lesson_run_another_way_has_no_notes() {
    let has_notes =
        |side| run(&["trace", "two-rivals", "--proposers", side, "--format", "markdown"]).stdout.contains("Note:");
    assert_eq!(["doctors", "hospitals"].map(has_notes), [true, false]);
}

#[test]
fn a_sum_too_wide_for_its_pane_keeps_its_result() {
    let market = r#"TwoSided(epsilon: 500, doctors: [(name: "anastasia"), (name: "benedict")], hospitals: [(name: "northgate"), (name: "southside")],
        every_pair: Transfer(base: (-450000, 1200000)))"#;
    let mut screen = Scenario::parse(market).unwrap().screen(80, 24).unwrap();
    screen.press("ll").unwrap();
    assert!(screen.text().contains("− 500 = 749500"), "{}", screen.text());
}

#[test]
fn a_limit_on_a_price_is_told_as_the_buyer_pays_it_and_a_tie_as_a_tie() {
    let market = r#"TwoSided(epsilon: 0.5, sides: ("buyer", "house"), doctors: [(name: "ana"), (name: "ben")], hospitals: [(name: "villa")],
        every_pair: Transfer(base: (12, -4), price: (-9, -5)))"#;
    assert!(screen_of(market, "ll").contains("ana pays a price p, from 5 to 9."));
    assert!(screen_of(market, ":8<Enter>").contains("ana wins the tie"));
}

#[test]
fn bars_that_are_not_shown_are_counted() {
    let market = r#"TwoSided(doctors: [(name: "ana")], hospitals: [(name: "h", count: 15)], every_pair: Transfer(base: (0, 9)))"#;
    let screen = screen_of(market, "ll");
    assert!(screen.contains(&format!("and {} more", 15 - screen.matches("0.1 █").count())), "{screen}");
}

#[test]
fn like_games_are_listed_once() {
    let market = r#"TwoSided(doctors: [(name: "d", count: 8)], hospitals: [(name: "h", count: 8)],
        every_pair: Menu({"days": (2, 1), "nights": (1, 3)}))"#;
    let screen = screen_of(market, "");
    assert!(screen.contains("all 64 pairs days (2, 1), nights (1, 3)") && screen.matches("nights (1, 3)").count() == 1);
}
