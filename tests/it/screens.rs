//! The debugger's screen, after scripted keys.

use matchstep::Scenario;

use crate::common::{builtins, run, run_with, screen};

const SNAPSHOTS: &[(&str, &str, &str)] = &[
    ("opening", "first-competition", ""),
    ("lists", "proposals", ""),
    ("proposal", "proposals", ":16<Enter>"),
    ("trade_up", "proposals", ":17<Enter>"),
    ("rounds", "proposals", "G"),
    ("seats", "admissions", "p:12<Enter>"),
    ("algorithms", "gale-shapley", "A"),
    ("bids", "first-competition", ":8<Enter>"),
    ("reservations", "first-competition", ":22<Enter>"),
    ("cost", "auction", ":2<Enter>"),
    ("menus", "shifts", ":9<Enter>"),
    ("rivals", "first-matrix", ":9<Enter>"),
    ("floors", "outside-offer", ":7<Enter>"),
    ("deviation", "prisoners-dilemma", ":6<Enter>"),
    ("turns", "potential", ":18<Enter>"),
    ("room", "unstable-start", "G"),
    ("stranded", "even-cycle", ":8<Enter>"),
    ("closing", "residents", "G"),
    ("inspection", "every-game", ":inspect cleo south<Enter>"),
    ("move", "zero-sum", ":13<Enter>"),
    ("lost_stability", "together-cycles", ":13<Enter>"),
    ("no_equilibrium", "no-equilibrium", "G"),
    ("help", "auction", "?"),
    ("demand_graph", "twelve-roommates", ":27<Enter>"),
    ("adjacency", "twelve-roommates", ":27<Enter>a"),
    ("odd_cycle", "triangle", "G"),
    ("rotation", "irving", ":18<Enter>"),
    ("contracts", "contracts", ":16<Enter>"),
    ("dynamics", "empty-core", ":9<Enter>"),
    ("core", "roommate-teams", "G"),
    ("asks", "wanted-together", ":85<Enter>"),
    ("part_time", "wanted-together", "G"),
    ("divisions", "three-share", ":4<Enter>"),
    ("watching", "price-war", ":watch bar(north)<Enter>:break line 7<Enter>:400<Enter>mc"),
    ("why", "first-competition", "G:why cleo<Enter>"),
    ("diagnosis", "together-cycles", "d"),
    ("comparison", "first-competition", ":whatif quota north 2<Enter>:compare<Enter>"),
    ("quiz", "first-competition", ":6<Enter>Ql1"),
];

#[test]
fn screens_match_their_snapshots() {
    for (name, scenario, keys) in SNAPSHOTS {
        for size in ["120x40", "80x24"] {
            insta::assert_snapshot!(format!("{name}_{size}"), screen(scenario, keys, size));
        }
    }
    insta::assert_snapshot!("picker", run(&["screenshot", "--keys", "jjj"]).stdout);
}

pub fn after(scenario: &str, keys: &str) -> String {
    let mut screen = Scenario::load(scenario).unwrap().screen(120, 40).unwrap();
    screen.press(keys).unwrap();
    screen.text()
}

#[test]
fn keys_move_along_the_timeline() {
    for (keys, step) in [
        ("lll", 3),
        ("lll<Left>", 2),
        ("h", 0),
        ("nn", 4),
        ("nnnlN", 7),
        ("]", 14),
        ("]lll[", 14),
        ("][", 0),
        ("G", 53),
        ("Gl", 53),
        ("<End>h", 52),
        ("G<Home>", 0),
        (":goto 20<Enter>", 20),
        ("<Click:117,38>", 53),
    ] {
        assert!(after("auction", keys).lines().next().unwrap().ends_with(&format!("step {step}/53")), "{keys}");
    }
}

#[test]
fn a_rewound_screen_is_the_screen_that_was_there() {
    for name in builtins() {
        assert_eq!(after(&name, "Gg:9<Enter>h"), after(&name, "Gglllllllllh"), "{name}");
    }
    assert_eq!(after("auction", "G:20<Enter>"), after("auction", &"l".repeat(20)));
}

#[test]
fn the_screen_never_runs_ahead() {
    // ana's reservation payoff, 5.5, is worked out at step 7.
    assert!(!after("first-competition", "G:6<Enter>").contains("5.5"));
    assert!(after("first-competition", "G:7<Enter>").contains("5.5"));
}

#[test]
fn enter_inspects_the_first_game_before_any_step() {
    assert!(after("degenerate", "<Enter>").contains("extreme Nash equilibria"));
}

#[test]
fn the_mouse_focuses_and_scrolls() {
    assert!(after("auction", "l<Click:5,5>").contains("┏ What \"a\" could keep"));
    let glossary = |keys: &str| after("auction", &format!("?<Tab><Tab>{keys}"));
    assert!(glossary("").contains("queue") && !glossary("<WheelDown:100,5>").contains("queue"));
}

#[test]
fn help_opens_on_ten_keys_with_the_rest_behind() {
    let first = after("auction", "?");
    let rows = first.lines().filter(|line| line.starts_with('┃') && !line.trim_matches(['┃', ' ']).is_empty());
    assert_eq!(rows.count(), 10 + 1, "and a line on Tab:\n{first}");
    assert!(!first.contains("breakpoint") && after("auction", "?<Tab>").contains("breakpoint"));
}

#[test]
fn no_size_and_no_pane_panics() {
    let sizes = [1, 2, 3, 4, 5, 7, 9, 12, 17, 30, 112]
        .map(|width| [1, 2, 3, 4, 5, 6, 8, 11, 16, 34].map(|height| (width, height)));
    for (index, name) in builtins().iter().enumerate() {
        let mut screen = Scenario::load(name).unwrap().screen(1, 1).unwrap();
        let keys = [
            "l",
            "<Tab>",
            "l",
            "j",
            "n",
            "z",
            "l",
            "<Enter>",
            "<Tab>",
            "<Esc>",
            "]",
            "<Esc>",
            "?",
            "?",
            ":in",
            "<Esc>",
            "<PageDown>",
        ];
        for (turn, &(width, height)) in sizes.iter().flatten().enumerate() {
            screen.resize(width, height);
            screen.press(keys[(turn + index) % keys.len()]).unwrap();
            assert_eq!(screen.text().lines().count(), usize::from(height));
        }
    }
}

#[test]
fn ascii_mode_draws_only_ascii() {
    for (_, scenario, keys) in SNAPSHOTS {
        let drawn = run(&["screenshot", scenario, "--keys", keys, "--ascii"]).stdout;
        assert!(drawn.is_ascii() && drawn.lines().count() == 40, "{drawn}");
    }
}

#[test]
fn wide_names_keep_the_borders_in_line() {
    let scenario = r#"TwoSided(doctors: [(name: "山田花子", prefers: ["東京大学医学部附属病院の長い名前"])],
        hospitals: [(name: "東京大学医学部附属病院の長い名前", prefers: ["山田花子"])])"#;
    let drawn = run_with(&["screenshot", "-", "--keys", "lll", "--size", "80x24"], scenario).stdout;
    let boxed = drawn.lines().filter(|line| line.starts_with(['│', '╭', '╰']));
    assert_eq!(
        boxed
            .filter(|line| unicode_width::UnicodeWidthStr::width(*line) == 80 && line.ends_with(['│', '╮', '╯']))
            .count(),
        21,
        "{drawn}"
    );
}
