//! Documents written as JSON and read back.

use super::parse;
use crate::number::Dice;
use crate::scenario::document::{Document, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::scenario::{Scenario, Source, builtin};
use crate::testing;

/// Every field, game and play, with awkward names and numbers. They need not make valid markets.
const EVERY_FIELD: [&str; 4] = [
    r#"TwoSided(format: 1, title: "\"a\\\" \n\t\u{1}", about: "é 𝄞 // {[", epsilon: "1/3", algorithm: "auction",
        notes: [(on: "step == 1", say: "")], proposers: Hospitals, seed: 18446744073709551615, sides: ("a", "b/c"),
        commitment: false, renegotiation: Together, as_printed: true,
        doctors: [(name: "kind", irp: -0.0, prefers: ["r", ["agents", "]}"], []]), (name: "r", irp: 1e-300)],
        hospitals: [(name: "games", quota: 1e50, irp: -inf, prefers: [])],
        couples: [(doctors: ("a", "b"), prefers: [(None, "h"), ("h", None)])],
        supervisors: [(name: "s", quota: 2, hospitals: ["h"], prefers: [["a", "b"]]), (name: "t", hospitals: [])],
        surplus: [[0.1, None, "-2/7"], []],
        games: {("a", "h"): Fixed(1, 0.30000000000000004), ("a", "h"): Menu({"games": (1, 2), "games": (3, 4)}),
            ("b", "h"): Transfer(base: (0, 1)), ("c", "h"): Transfer(base: (0, 1), price: (2, 3)),
            ("d", "h"): ZeroSum(a: [[1]], rows: ["x"]), ("e", "h"): Bimatrix(a: [[1, 2]], b: [[3, 4]], cols: ["x", "y"]),
            ("f", "h"): Repeated(a: [[1], [2]], b: [[3], [4]])},
        start: {("a", "h"): Matched, ("b", "h"): Gives(1), ("c", "h"): Mixed([1], ["1/3", "2/3"]), ("d", "h"): Price(-2),
            ("e", "h"): Pick("x"), ("f", "h"): Weights([[0.5], [0.5]])})"#,
    "Roommates(agents: [], start: {})",
    r#"Contracts(contracts: {"start": ("a", "h")}, doctors: [(name: "a", prefers: ["start"])],
        hospitals: [(name: "h", ranks: ["start"], chooses: [(from: ["start"], picks: [])])])"#,
    r#"Coalitions(doctors: [(name: "a")], teams: [(doctors: {"a": 1}, hospital: ("h", "1/3"), play: "x"), (doctors: {})])"#,
];

fn of_ron(text: &str) -> Document {
    crate::scenario::parse::parse(&Source::new("test", text.to_owned())).unwrap()
}

fn assert_reads_back(document: &Document) {
    let json = document.to_json();
    assert!(super::is_meant(&json), "{json}");
    assert_eq!(&parse(&json).unwrap(), document, "{json}");
    assert_eq!(&of_ron(&document.to_string()), document);
}

fn assert_runs_alike(ron: &str) {
    let document = of_ron(ron);
    assert_reads_back(&document);
    let [from_ron, from_json] = [ron, &document.to_json()].map(|text| {
        let mut run = testing::origin(&testing::parse(text));
        let events: Vec<_> = std::iter::from_fn(|| run.step()).take(2000).collect();
        (events, run.status(), run.standing().payoffs())
    });
    assert!(from_ron == from_json, "{ron}");
}

#[test]
fn every_field_reads_back() {
    EVERY_FIELD.into_iter().for_each(|text| assert_reads_back(&of_ron(text)));
}

#[test]
fn every_built_in_scenario_runs_alike_from_json() {
    builtin::ALL.iter().for_each(|builtin| assert_runs_alike(builtin.source().text()));
}

#[test]
fn generated_markets_of_every_kind_run_alike_from_json() {
    let with_games = [ScenarioKind::TwoSided, ScenarioKind::Roommates]
        .into_iter()
        .flat_map(|kind| testing::CLASSES.map(|games| (kind, games)));
    let others = [ScenarioKind::Contracts, ScenarioKind::Coalitions].map(|kind| (kind, Games::Rankings));
    for seed in 0..4 {
        let recipe = |games| testing::recipe(ScenarioKind::TwoSided, games, 6, seed);
        let special =
            [Recipe { couples: 0.7, ..recipe(Games::Rankings) }.generate(), recipe(Games::Transfer).generate_surplus()];
        let plain = with_games.clone().chain(others).map(|(kind, games)| testing::document(kind, games, 5, seed));
        plain.chain(special.map(Result::unwrap)).for_each(|document| assert_runs_alike(&document.to_string()));
    }
}

#[test]
fn the_order_of_fields_and_the_spacing_do_not_matter() {
    for builtin in builtin::ALL {
        let document = of_ron(builtin.source().text());
        let mut value: serde_json::Value = serde_json::from_str(&document.to_json()).unwrap();
        let fields = value.as_object_mut().unwrap();
        fields.sort_keys();
        for entry in fields.get_mut("games").into_iter().flat_map(|games| games.as_array_mut().unwrap()) {
            entry.as_object_mut().unwrap().sort_keys();
        }
        for text in [value.to_string(), format!("{value:#}"), format!("{value:#}").replace("\":", "\"\n\t:")] {
            assert_eq!(parse(&text).unwrap(), document, "{text}");
        }
    }
}

#[test]
fn a_damaged_file_is_refused_with_a_place_or_is_valid_json() {
    const SIGNS: [&str; 16] = [",", ":", "[", "]", "{", "}", "\"", "\\", "\n", "é", "null", "-", "/*", "'", "[]", "0"];
    let texts: Vec<String> = builtin::ALL.iter().map(|builtin| of_ron(builtin.source().text()).to_json()).collect();
    let (mut dice, mut outcomes) = (Dice::new(1), [0; 2]);
    for text in texts.iter().cycle().take(5000) {
        let places: Vec<usize> = text.match_indices(|c: char| c.is_ascii_punctuation()).map(|found| found.0).collect();
        let (mut text, at) = (text.clone(), places[1 + dice.index(places.len() - 1)]);
        text.replace_range(at..at + dice.index(2), [SIGNS[dice.index(SIGNS.len())], ""][dice.index(2)]);
        let loaded = Scenario::from_source(Source::new("test", text.clone()), &[]);
        outcomes[usize::from(loaded.is_ok())] += 1;
        match loaded {
            Ok(_) => assert!(super::is_meant(&text) && serde_json::from_str::<serde_json::Value>(&text).is_ok()),
            Err(error) => assert!(error.to_string().starts_with("error: test:"), "{error}"),
        }
    }
    assert!(outcomes.iter().all(|&count| count > 1000), "{outcomes:?}");
}
