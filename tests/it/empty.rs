//! Every command, on markets that have nobody on a side.

use matchstep::Scenario;

use crate::common::run_with;

/// Each with an agent to ask about, if it has one.
const MARKETS: [(&str, Option<&str>); 14] = [
    ("TwoSided(doctors: [], hospitals: [])", None),
    (r#"TwoSided(doctors: [(name: "ana")], hospitals: [])"#, Some("ana")),
    (r#"TwoSided(doctors: [], hospitals: [(name: "north", quota: 2)])"#, Some("north")),
    (r#"TwoSided(doctors: [(name: "ana", prefers: [])], hospitals: [])"#, Some("ana")),
    (r#"TwoSided(doctors: [], hospitals: [(name: "north", prefers: [])])"#, Some("north")),
    (
        r#"TwoSided(doctors: [(name: "ana", prefers: [])], hospitals: [(name: "north", quota: 0, prefers: [])])"#,
        Some("ana"),
    ),
    ("Roommates(agents: [])", None),
    (r#"Roommates(agents: [(name: "ana")])"#, Some("ana")),
    (r#"Roommates(agents: [(name: "ana", prefers: [])])"#, Some("ana")),
    ("Contracts(doctors: [], hospitals: [], contracts: {})", None),
    (r#"Contracts(doctors: [(name: "ana", prefers: [])], hospitals: [], contracts: {})"#, Some("ana")),
    (r#"Contracts(doctors: [], hospitals: [(name: "north", prefers: [])], contracts: {})"#, Some("north")),
    ("Coalitions(doctors: [], hospitals: [], teams: [])", None),
    (r#"Coalitions(doctors: [], hospitals: [(name: "north")], teams: [])"#, Some("north")),
];

#[test]
fn every_command_answers_or_refuses() {
    let must_answer = ["solve", "solve --json", "solve --csv", "check", "check --json", "compare", "compare --json"];
    let traces = ["text", "jsonl", "markdown", "html", "worksheet"].map(|format| format!("trace --format {format}"));
    for (market, agent) in MARKETS {
        let agent = agent.unwrap_or("nobody");
        let ran = |line: &str| {
            let (command, rest) = line.split_once(' ').unwrap_or((line, ""));
            run_with(&Vec::from_iter([command, "-"].into_iter().chain(rest.split_whitespace())), market)
        };
        for line in
            must_answer.into_iter().chain(["diagnose --sweep", "screenshot"]).chain(traces.iter().map(String::as_str))
        {
            let ran = ran(line);
            assert!(ran.code == 0 && !ran.stdout.is_empty(), "{line} on {market}: {}", ran.stderr);
        }
        for line in ["lattice", "lattice --json", "graph", &format!("why {agent}"), &format!("manipulate {agent}")] {
            let ran = ran(line);
            assert!(
                ran.code == 0 || ran.code == 2 && ran.stderr.contains("error: "),
                "{line} on {market}: {}",
                ran.stderr
            );
        }
    }
}

#[test]
fn every_algorithm_that_fits_ends_stable_and_can_be_looked_at() {
    let questions = ":compare all<Enter>:lattice<Enter>:sweep<Enter>dt:shrink<Enter>/a<Enter><Esc>";
    for (market, _) in MARKETS {
        let scenario = Scenario::parse(market).unwrap();
        let mut screen = scenario.screen(80, 24).unwrap();
        for keys in questions.split_inclusive('>').chain(["p", "A", "<Enter>", "Q", "l", "l", "Q"]) {
            screen.press(keys).unwrap();
            assert!(!screen.text().trim().is_empty());
        }
        assert!(!scenario.algorithms().is_empty());
        for algorithm in scenario.algorithms() {
            let chosen = scenario.with(&matchstep::Change::Algorithm(algorithm.into())).unwrap();
            assert_eq!(chosen.machine().finish(), matchstep::Status::Stable, "{algorithm} on {market}");
            let mut screen = chosen.screen(120, 40).unwrap();
            for keys in ["l", "w", "<Esc>v", "G", "<Tab><Enter>", "<Esc>vb", "c"] {
                screen.press(keys).unwrap();
                assert!(!screen.text().trim().is_empty());
            }
        }
    }
}

#[test]
fn a_what_if_that_empties_the_market_survives_a_comparison() {
    let mut screen = Scenario::parse(MARKETS[1].0).unwrap().screen(120, 40).unwrap();
    screen.press(":whatif without ana<Enter>:compare all<Enter>").unwrap();
    assert!(screen.text().contains("[without ana]") && screen.text().contains("to doctors"), "{}", screen.text());
}
