//! The picker, notes, quizzes, handouts and generated scenarios.

use matchstep::Scenario;

use crate::common::{builtins, run, run_in, run_with};
use crate::screens::after;

#[test]
fn the_picker_filters_and_lists_the_current_folder() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.ron"), r#"Roommates(title: "My own", agents: [])"#).unwrap();
    std::fs::write(folder.path().join("broken.ron"), "Roommates(").unwrap();
    let press = |keys: &str| run_in(folder.path(), &["screenshot", "--keys", keys], "").stdout;
    assert!(press("/mine").contains("This folder") && !press("/mine").contains("auction"));
    assert!(press("/mine<Enter>").starts_with(" My own"));
    assert!(press("/broken<Enter>").contains("ends too soon"));
}

#[test]
fn a_note_shows_at_the_first_step_that_meets_it() {
    let has_note = |keys| after("first-competition", keys).contains("Note: ana could have paid");
    assert_eq!([":8<Enter>", ":9<Enter>", "G:9<Enter>", ":18<Enter>"].map(has_note), [false, true, true, false]);
}

#[test]
fn a_quiz_asks_before_it_reveals_and_keeps_the_score() {
    let asked = after("first-competition", ":6<Enter>Ql");
    assert!(asked.contains("reservation payoff β?") && asked.contains("step 6/63"));
    assert_eq!(asked.matches("5.5").count(), 1, "only among the options:\n{asked}");
    assert_eq!(after("first-competition", ":6<Enter>QllGnw?"), asked, "no key skips the question");
    assert!(after("first-competition", ":6<Enter>Ql1").contains("Right."));
    assert!(after("first-competition", ":6<Enter>Ql2").contains("At south, giving at least 0.5 leaves ana 5.5"));
    assert!(after("first-competition", ":6<Enter>Ql1ll2Q").contains("1 right out of 2"));
    assert!(!after("first-competition", "Ql").contains("Blocking pairs"));
}

#[test]
fn every_built_in_can_be_taken_as_a_quiz() {
    for name in builtins().iter().filter(|&name| name != "price-war") {
        let mut screen = Scenario::load(name).unwrap().screen(80, 24).unwrap();
        screen.press(&format!("Q{}", "l1".repeat(200))).unwrap();
        assert!(screen.text().contains("Quiz score: "), "{name}\n{}", screen.text());
    }
}

const HOSTILE: &str = r#"TwoSided(title: "</title><script>alert(1)</script>", renegotiation: Off,
    doctors: [(name: "<img src=x onerror=alert(1)>"), (name: "=SUM(A1)|*b*")], hospitals: [(name: "@north;=1")],
    games: {("<img src=x onerror=alert(1)>", "@north;=1"): Menu({"+days": (1, 2)}), ("=SUM(A1)|*b*", "@north;=1"): Transfer(base: (0, 1))})"#;

#[test]
fn names_stay_text_in_every_export() {
    let html = run_with(&["trace", "-", "--format", "html"], HOSTILE).stdout;
    assert!(!html.contains("<img") && html.matches("<script>").count() == 1 && html.contains("&lt;img"));
    assert!(!html.contains("http:") && !html.contains("https:") && html.contains("<svg"));
    let markdown = run_with(&["trace", "-", "--format", "markdown"], HOSTILE).stdout;
    assert!(!markdown.contains('<') && markdown.contains("=SUM(A1)\\|\\*b\\*"));
    insta::assert_snapshot!(run_with(&["solve", "-", "--csv"], HOSTILE).stdout);
}

#[test]
fn a_handout_takes_a_range_of_steps_and_says_when_it_stops_short() {
    insta::assert_snapshot!(run(&["trace", "first-competition", "--format", "markdown", "--steps", "8..9"]).stdout);
    let long = run(&["trace", "price-war", "--format", "html"]);
    assert!(long.stdout.matches("<section").count() == 1001 && long.stderr.contains("--steps"));
    assert_eq!(run(&["trace", "auction", "--format", "jsonl", "--steps", "5..7"]).stdout.lines().count(), 3);
    assert_eq!(run(&["trace", "auction", "--steps", "999.."]).code, 2);
    for name in builtins() {
        assert!(run(&["trace", &name, "--format", "html", "--steps", "..70"]).stdout.ends_with("</html>\n"), "{name}");
    }
}

#[test]
fn a_seed_always_gives_the_same_file() {
    let recipes: [&[&str]; 5] = [
        &["two-sided", "--games", "mixed", "--size", "3", "--seed", "7"],
        &["two-sided", "--size", "4", "--quota", "2", "--correlation", "1"],
        &["roommates", "--games", "ties", "--size", "5", "--density", "0.7"],
        &["contracts", "--size", "2", "--games", "sets"],
        &["coalitions", "--size", "3", "--hospitals", "1", "--teams", "3"],
    ];
    insta::assert_snapshot!(recipes.map(|recipe| run(&[&["generate"], recipe].concat()).stdout).concat());
    assert_eq!(run(&["generate", "--size", "900000"]).code, 2);
}

#[test]
fn generated_games_have_the_class_asked_for() {
    for class in ["fixed", "menu", "transfer", "zero-sum", "strictly-competitive", "potential", "general", "repeated"] {
        let scenario = run(&["generate", "--games", class, "--actions", "3"]).stdout;
        let games = run_with(&["check", "-", "--json"], scenario).json()["games"].as_array().unwrap().clone();
        assert!(games.len() == 36 && games.iter().all(|game| game["class"] == class.replace('-', "_")), "{class}");
    }
}
