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
fn the_picker_opens_on_the_path_with_the_library_behind_it() {
    let press = |keys: &str| run(&["screenshot", "--size", "80x24", "--keys", keys]).stdout;
    assert!(press("").contains("12  Diagnosing a slow market") && !press("").contains("Six roommates"));
    let library = "j".repeat(12) + "<Enter>";
    assert!(press(&library).contains("Blocking pairs in a circle"), "{}", press(&library));
    assert_eq!(press(&format!("{library}<Esc>")), press(""));
    assert!(press("/six roommates<Enter>").starts_with(" Six roommates"));
}

#[test]
fn a_folder_is_a_course_in_the_order_of_its_names() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("week");
    let press = |keys: &str| run_in(home.path(), &["screenshot", "week", "--keys", keys], "");
    std::fs::create_dir(&folder).unwrap();
    assert!(press("").code == 2 && press("").stderr.contains("has no .ron, .txt or .json file"));
    for (name, text) in [
        ("10-last.ron", r#"Roommates(title: "The last", agents: [])"#),
        ("2-lists.txt", "Men\nAdam: Wendy\n\nWomen\nWendy: Adam\n"),
        ("3-broken.ron", "Roommates("),
        ("1-first.ron", r#"Roommates(title: "The first", agents: [])"#),
        ("slides.pdf", ""),
    ] {
        std::fs::write(folder.join(name), text).unwrap();
    }
    assert!(press("").stdout.contains("4 lessons") && !press("").stdout.contains("The path"));
    assert!(press("<Enter>").stdout.starts_with(" The first") && press("<Enter>L").stdout.contains("Wendy"));
    assert!(
        press("<Enter>LL").stdout.contains("does not open") && press("<Enter>LLo").stdout.contains("3-broken.ron:1:11")
    );
    assert!(press("<Enter>LLL").stdout.starts_with(" The last"));
    assert!(press("<Enter>LLLL").stdout.contains("No lesson follows"));
    let listed = run_in(home.path(), &["week"], "").stdout.replace('\\', "/");
    assert_eq!(listed, "week/1-first.ron\nweek/2-lists.txt\nweek/3-broken.ron\nweek/10-last.ron\n");
}

#[test]
fn the_first_renegotiation_shows_why_before_it_says_floor() {
    assert!((0..5).all(|step| !after("outside-offer", &format!(":{step}<Enter>")).contains("floor")));
    assert!(after("outside-offer", ":4<Enter>").contains("7 − 0 − 1 = 6"));
    assert!(after("outside-offer", ":5<Enter>").contains("6 − 1 = 5"));
}

#[test]
fn every_pane_is_a_figure_and_a_wrong_name_lists_them() {
    for (lesson, step) in [("two-rivals", "9"), ("prisoners-dilemma", "6"), ("even-cycle", "8"), ("proposals", "17")] {
        let draw = |pane: &str| run(&["screenshot", lesson, "--goto", step, "--pane", pane, "--format", "svg"]);
        let refusal = draw("no such pane");
        assert_eq!(refusal.code, 2);
        for pane in refusal.stderr.split_once("it has: ").unwrap().1.trim().split(", ") {
            let figure = draw(pane).stdout;
            assert!(
                figure.starts_with("<svg xmlns") && figure.contains("fill=\"#fff\"") && !figure.contains("NaN"),
                "{lesson} {pane}"
            );
        }
    }
    let figure = run(&["screenshot", "two-rivals", "--goto", "9", "--pane", "competition", "--format", "svg"]).stdout;
    let handout = run(&["trace", "two-rivals", "--format", "html"]).stdout;
    assert!(figure.contains("wins by 7") && handout.contains(figure.split_once(" width=").unwrap().1));
    assert!(handout.contains("ε = 1, the smallest gain"));
}

#[test]
fn a_handout_stays_under_five_megabytes() {
    // Long names fill it in few steps.
    let names = |side: &str| Vec::from_iter((0..25).map(|number| format!("{side}{number}{}", "x".repeat(40))));
    let side = |own: &str, other: &str| {
        String::from_iter(names(own).iter().map(|name| format!("{name}: {}\n", names(other).join(", "))))
    };
    let page =
        run_with(&["trace", "-", "--format", "html"], format!("Men\n{}\nWomen\n{}", side("m", "w"), side("w", "m")));
    assert!((3_000_000..5_000_000).contains(&page.stdout.len()), "{}", page.stdout.len());
    assert!(page.stderr.contains("only their sentence") && page.stdout.ends_with("</html>\n"));
}

#[test]
fn a_note_shows_at_the_first_step_that_meets_it() {
    let has_note = |keys| after("first-competition", keys).contains("Note: ana could have given");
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
    for name in builtins().iter().filter(|name| !["price-war", "slow-market"].contains(&name.as_str())) {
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
    let figure =
        run_with(&["screenshot", "-", "--goto", "5", "--pane", "competition", "--format", "svg"], HOSTILE).stdout;
    assert!(!figure.contains("<img") && figure.contains("=SUM(A1)"));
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

#[test]
fn a_quiz_takes_clicks_and_ends_with_a_review_of_the_mistakes() {
    let asked = after("first-competition", ":6<Enter>Ql");
    let click = |option: &str| {
        let (row, line) = asked.lines().enumerate().find(|(_, line)| line.contains(option)).unwrap();
        format!(":6<Enter>Ql<Click:{},{row}>", line.split(option).next().unwrap().chars().count() + 1)
    };
    assert!(after("first-competition", &click(" 1  5.5")).contains("Right."));
    let review = after("first-competition", ":6<Enter>Ql2Q");
    assert!(review.contains("The quiz's mistakes") && review.contains("The answer is 5.5."), "{review}");
    assert!(after("first-competition", ":6<Enter>Ql2Q<Enter>").contains("step 7/63"));
    assert!(!after("first-competition", ":6<Enter>Ql1Q").contains("mistakes"));
}

#[test]
fn a_key_leads_through_every_lesson_in_order() {
    let mut screen = Scenario::load("proposals").unwrap().screen(100, 30).unwrap();
    let mut numbers = Vec::new();
    for _ in builtins() {
        let text = screen.text();
        let number = text.split("Lesson ").nth(1).unwrap().split(':').next().unwrap();
        // The path comes before the library's first chapter.
        let number = number.split_once('.').unwrap_or(("0", number));
        numbers.push((number.0.parse::<u32>().unwrap(), number.1.parse::<u32>().unwrap()));
        screen.press("L").unwrap();
    }
    assert!(numbers.is_sorted_by(|a, b| [(a.0, a.1 + 1), (a.0 + 1, 1)].contains(b)), "{numbers:?}");
}

#[test]
fn the_paper_as_printed_fails_as_its_lessons_say() {
    let ending = |name| after(name, ":whatif as-printed off<Enter>G");
    let printed = run(&["solve", "printed-bid", "--json"]).json();
    assert!(run(&["trace", "printed-bid"]).stdout.contains("north gains 0, which is less than ε"));
    assert_eq!(printed["status"], "stable");
    assert!(ending("printed-bid").contains("north pays 3"));
    assert_eq!(run(&["solve", "printed-slack", "--json"]).json()["status"], "unstable");
    assert!(ending("printed-slack").contains("Stable:"));
    let statuses = [&[][..], &["--as-printed"]]
        .map(|flags| run(&[&["solve", "zero-sum", "--json"], flags].concat()).json()["couples"].clone());
    assert_ne!(statuses[0], statuses[1]);
}

#[test]
fn inspecting_a_pair_shows_its_linear_program_or_its_affine_map() {
    let inspected = |name| after(name, "G<Enter>").split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(after("zero-sum", ":13<Enter><Enter>").contains("against c2: 0·x1 + 4.5·x2 ≥ v (it is 3)"));
    assert!(inspected("repeated-dilemma").contains("linear program"));
    assert!(inspected("strictly-competitive").contains("affine map"));
}

#[test]
fn contracts_run_continuous_games_on_a_grid() {
    for name in ["first-competition", "auction", "zero-sum", "every-game", "curved-frontier", "repeated-dilemma"] {
        let result = run(&["solve", name, "--algorithm", "contracts", "--json"]).json();
        assert_eq!(result["status"], "stable", "{name}");
    }
    assert_eq!(run(&["solve", "first-competition", "--algorithm", "contracts", "--epsilon", "1e-9"]).code, 2);
}

#[test]
fn a_worksheet_asks_first_and_answers_last() {
    let page = run(&["trace", "first-competition", "--format", "worksheet"]).stdout;
    let (questions, answers) = page.split_once(">Answers<").unwrap();
    assert!(questions.contains("reservation payoff β?") && !questions.contains("leaves ana 5.5"));
    assert!(answers.contains("leaves ana 5.5"));
}

#[test]
fn markdown_text_that_looks_like_a_list_stays_text() {
    for (about, escaped) in
        [("1. first", r"1\. first"), ("- dash", r"\- dash"), ("+ plus", r"\+ plus"), ("2) two", r"2\) two")]
    {
        let market = format!(r#"Roommates(about: "{about}", agents: [])"#);
        let markdown = run_with(&["trace", "-", "--format", "markdown"], market).stdout;
        assert!(markdown.lines().any(|line| line == escaped), "{markdown}");
    }
}
