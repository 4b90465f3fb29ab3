//! A first lesson: lists typed as a textbook prints them, and run as it runs them.

use serde_json::{Value, json};

use crate::common::{Ran, run, run_in, run_with};

pub const HOMEWORK: &str = "Men
Adam: Wendy, Xena, Yara, Zoe
Bob: Wendy, Yara, Xena, Zoe
Carl: Xena, Wendy, Zoe, Yara
Dan: Wendy, Xena, Zoe, Yara

Women
Wendy: Carl, Bob, Adam, Dan
Xena: Bob, Adam, Carl, Dan
Yara: Adam, Dan, Bob, Carl
Zoe: Adam, Bob, Carl, Dan
";

fn on(text: &str, command: &str, flags: &[&str]) -> Ran {
    run_with(&[&[command, "-"], flags].concat(), text)
}

fn screen(text: &str, keys: &str) -> String {
    on(text, "screenshot", &["--keys", keys, "--size", "80x24"]).stdout
}

fn pairs(lists: impl IntoIterator<Item = Value>) -> String {
    let pair = |entry: Value| [0, 1].map(|end| entry["agents"][end].as_str().unwrap().to_owned()).join("-");
    lists.into_iter().map(pair).collect::<Vec<_>>().join(" ")
}

fn couples(text: &str, flags: &[&str]) -> String {
    pairs(on(text, "solve", &[&["--json"], flags].concat()).json()["couples"].as_array().unwrap().clone())
}

/// The lists as they were read, on one line.
fn read(text: &str) -> String {
    let ran = on(text, "check", &[]);
    assert_eq!(ran.code, 0, "{text}\n{}", ran.stderr);
    let lines = ran.stdout.lines().skip(2).filter(|line| !line.is_empty());
    lines.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join(" / ")
}

#[test]
fn homework_takes_the_textbooks_proposals_from_either_side() {
    let proposals = |flags: &[&str]| {
        let trace = on(HOMEWORK, "trace", &[&["--format", "jsonl"], flags].concat()).stdout;
        let events = trace.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        pairs(events.filter(|event| event["event"] == "propose"))
    };
    assert_eq!(
        proposals(&[]),
        "Adam-Wendy Bob-Wendy Carl-Xena Dan-Wendy Adam-Xena Dan-Xena Carl-Wendy Dan-Zoe Bob-Yara"
    );
    assert_eq!(couples(HOMEWORK, &[]), "Adam-Xena Bob-Yara Carl-Wendy Dan-Zoe");
    for side in ["women", "Woman", "hospitals"] {
        let flags = ["--proposers", side];
        assert_eq!(proposals(&flags), "Wendy-Carl Xena-Bob Yara-Adam Zoe-Adam Zoe-Bob Zoe-Carl Zoe-Dan");
        assert_eq!(couples(HOMEWORK, &flags), "Adam-Yara Bob-Xena Carl-Wendy Dan-Zoe");
    }
    assert!(on(HOMEWORK, "solve", &["--csv"]).stdout.starts_with("\"doctor\",\"hospital\""));
}

#[test]
fn every_usual_way_of_typing_lists_gives_the_same_market() {
    let expected = read(HOMEWORK);
    let wrapped = |line: &str| line.split_once(": ").map_or(line.into(), |(name, list)| format!("  {name}: [{list}]"));
    for text in [
        HOMEWORK.replace(", ", " > "),
        HOMEWORK.replace(", ", "≻"),
        HOMEWORK.replace(", ", " "),
        HOMEWORK.replace(", ", "\t"),
        HOMEWORK.replace(", ", "; ").replace('\n', "\r\n"),
        HOMEWORK.replace("Dan\n", "Dan.\n").replace("Zoe\n", "Zoe,\n").replace(", Yara", ", yara"),
        HOMEWORK.replace("\n\n", "\n"),
        HOMEWORK.replace(", ", " → ").replace("Adam:", "1. Adam:").replace("Bob:", "**Bob**:"),
        HOMEWORK.replace(", ", "、").replace("Men", "Men (proposing; best to worst)"),
        HOMEWORK.lines().map(wrapped).collect::<Vec<_>>().join("\n").replace('[', "{").replace(']', "}"),
        HOMEWORK.replace("en\n", "en:\n").replace("\n\n", "\n"),
        HOMEWORK.replace("en\n", "en's preferences:\n\n"),
        HOMEWORK.replace("Men", "Preferences of the men\n-----").replace("Women", "== WOMEN =="),
        HOMEWORK.replace("Men", "# Men").replace("Women", "## Women"),
        format!("\u{feff}Homework 1, question 2\n\n{}", HOMEWORK.replace("Carl:", "# a comment\n- Carl :")),
        HOMEWORK.replace("en\n", "en:\n").lines().map(wrapped).collect::<Vec<_>>().join("\n"),
    ] {
        assert_eq!(read(&text), expected, "{text}");
    }
    assert_eq!(couples(&HOMEWORK.replace("Women", "Women (proposing)"), &[]), "Adam-Yara Bob-Xena Carl-Wendy Dan-Zoe");
    let imported = on(HOMEWORK, "import", &[]).stdout;
    assert!(imported.contains("gale-shapley") && read(&imported) == expected);
}

#[test]
fn ties_seats_and_awkward_names_are_read() {
    for (text, expected) in [
        (
            "Men\na: x = y, z\nb: (z y) x\nc: {y, x}\n\nWomen\nx: a ~ b ~ c\ny: c > [a, b]\nz: a b",
            "Men / a x = y, z / b z = y, x / c y = x / Women / x a = b = c / y c, a = b / z a, b",
        ),
        (
            "Colleges\nSt Mary (2): Ann Lee, Bo\n\nStudents\nAnn Lee: St Mary\nBo: St Mary",
            "Students / Ann Lee St Mary / Bo St Mary / Colleges / St Mary (2 seats) Ann Lee, Bo",
        ),
        ("a: x\nb: x\n\nx [3 seats]: b, a", "Doctors / a x / b x / Hospitals / x (3 seats) b, a"),
        (
            "Men\n1: 2 1\n2: 1\nWomen\n1: 1 2\n2: 1",
            "Men / man 1 woman 2, woman 1 / man 2 woman 1 / Women / woman 1 man 1, man 2 / woman 2 man 1",
        ),
        ("Men\nA: a b\nB: b\nWomen\na: A\nb: B A", "Men / A a, b / B b / Women / a A / b B, A"),
        ("Men:\nAl: Di\nBo:\n\nWomen:\nDi: Al\nEm: none", "Men / Al Di / Bo / Women / Di Al / Em"),
        ("Roommates\na: b, c\nb: c, a\nc: a, b", "Agents / a b, c / b c, a / c a, b"),
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
}

#[test]
fn a_misprint_is_refused_at_its_place() {
    let faults = [
        HOMEWORK.replacen("Xena,", "Xnea,", 1),
        HOMEWORK.replacen("Xena,", "Bob,", 1),
        HOMEWORK.replacen("Yara,", "Xena,", 1),
        HOMEWORK.replacen("Xena,", "Xena", 1),
        HOMEWORK.replacen("Xena,", "Xena >", 1),
        HOMEWORK.replacen("Xena,", "(Xena,", 1),
        HOMEWORK.replace("Adam:", "Adam"),
        HOMEWORK.replace("Zoe:", "Zoe").replace(", ", " "),
        HOMEWORK.replace("Dan:", "Bob: Zoe\nDan:"),
        HOMEWORK.replace("Dan:", "Dan (2):").replace("Zoe:", "Zoe (2):"),
        HOMEWORK.replace("Zoe:", "Zoe (1.5):"),
        format!("Homework: week 1\n{HOMEWORK}"),
        format!("{HOMEWORK}\nDogs\nRex: Adam"),
        HOMEWORK.replacen("Xena, Yara, Zoe", "Xena, Yara,\n  Zoe", 1),
        HOMEWORK.replace("Women\n", ""),
        HOMEWORK.replace("Women", "Women (2 seats each)"),
        HOMEWORK.replace("Men", "Men (worst to best)"),
        HOMEWORK.replace("Wendy, Xena, Yara, Zoe", "[Wendy, Xena, Yara, Zoe]"),
        HOMEWORK.replace("Wendy, Xena, Yara, Zoe", "Wendy >= Xena"),
        HOMEWORK.replacen("Xena,", "Xena;", 1),
        "Residents\n1: 1\n2: 1\nHospitals\n1: (2) 1".into(),
    ];
    let refusals = faults.map(|text| on(&text, "solve", &[]));
    assert!(refusals.iter().all(|ran| ran.code == 2 && ran.stdout.is_empty()));
    insta::assert_snapshot!(refusals.map(|ran| ran.stderr).join("\n"));
}

#[test]
fn a_choice_that_does_not_fit_is_refused_with_advice_that_works() {
    let field = |field: &str| format!("TwoSided({field}, doctors: [], hospitals: [])");
    let refusals = [
        on(HOMEWORK, "solve", &["--proposers", "dogs"]),
        on(HOMEWORK, "solve", &["--epsilon", "1"]),
        run(&["solve", "residents", "--proposers", "hospitals", "--algorithm", "auction"]),
        run(&["solve", "irving", "--proposers", "hospitals"]),
        run(&["solve", "auction", "--algorithm", "gale-shapley"]),
        on(&field("algorithm: \"gale-shapely\""), "solve", &[]),
        on(&field("sides: (\"man/\", \"woman\")"), "solve", &[]),
        on(&field("sides: (\"cat\", \"cat\")"), "solve", &[]),
    ];
    assert!(refusals.iter().all(|ran| ran.code == 2));
    insta::assert_snapshot!(refusals.map(|ran| ran.stderr).join("\n"));
    assert_eq!(run(&["solve", "residents", "--proposers", "hospitals", "--algorithm", "gale-shapley"]).code, 0);
    assert!(run(&["solve", "residents", "--seed", "1"]).stderr.contains("the seed changes nothing"));
}

#[test]
fn a_typed_matching_is_audited() {
    let check = |matching: &str| on(HOMEWORK, "check", &["--matching", matching]);
    for stable in [
        "Adam: Xena, Bob: Yara, Carl: Wendy, Dan: Zoe",
        "Adam-Yara, Xena–Bob; Carl -> Wendy, Dan=Zoe,",
        "{(Adam, Xena), (Bob, Yara), (Carl, Wendy), (Dan, Zoe)}",
    ] {
        assert_eq!(check(stable).code, 0);
    }
    let blocked = "Adam: Wendy, Bob: Yara, Carl: Xena, Dan: Zoe";
    assert!(check(blocked).stdout.contains("Bob prefers Wendy to Yara, and Wendy prefers Bob to Adam"));
    let audit = on(HOMEWORK, "check", &["--json", "--matching", blocked]);
    assert_eq!((audit.code, &audit.json()["status"]), (1, &json!("unstable")));
    assert_eq!(pairs(audit.json()["blocking"].as_array().unwrap().clone()), "Bob-Wendy");
    assert!(check("").stdout.contains("16 blocking pairs"));
    for (typed, cause) in [
        ("Adam: Xnea", "did you mean \"Xena\""),
        ("Adam: Bob", "both men"),
        ("Adam: Xena, Bob: Xena", "Xena is matched too often"),
        ("Adam: Xena, Xena: Adam", "matched twice"),
        ("Adam", "is not a pair"),
    ] {
        assert!(check(typed).code == 2 && check(typed).stderr.contains(cause), "{}", check(typed).stderr);
    }
    let haggling = "TwoSided(doctors: [(name: \"a\")], hospitals: [(name: \"x\")], games: {(\"a\", \"x\"): Transfer(base: (1, 1))})";
    let refusal = on(haggling, "check", &["--matching", "a: x"]).stderr;
    assert!(refusal.contains("play a game"), "{refusal}");
    assert!(run(&["check", "admissions", "--matching", "dev: coast"]).stderr.contains("dev does not list coast"));
}

#[test]
fn nothing_in_a_textbook_run_speaks_of_payoffs() {
    let admissions = include_str!("../../scenarios/admissions.ron");
    for (text, names) in [(HOMEWORK, "Adam Wendy"), (admissions, "dev city")] {
        let mut seen: Vec<String> =
            ["text", "markdown"].map(|format| on(text, "trace", &["--format", format]).stdout).into();
        seen.extend(["solve", "check", "diagnose"].map(|command| on(text, command, &[]).stdout));
        seen.extend(names.split(' ').map(|name| on(text, "why", &[name]).stdout));
        for step in [0, 3, 7, 99] {
            let pages =
                ["", "<Enter>", "w", "p:compare<Enter>", "Qlll", &format!(":inspect {names}<Enter>")].map(String::from);
            let keys = pages.into_iter().chain((1..10).map(|tabs| "<Tab>".repeat(tabs)));
            seen.extend(keys.map(|keys| screen(text, &format!(":{step}<Enter>{keys}"))));
        }
        for shown in seen {
            let words = ["ε", "β", "λ", "pay", "bar ", "bid", "game", "doctor", "hospital"];
            assert!(!shown.is_empty() && !words.iter().any(|word| shown.contains(word)), "{shown}");
        }
    }
}

#[test]
fn the_quiz_takes_the_textbooks_answers() {
    let asked = screen(HOMEWORK, ":11<Enter>Ql");
    assert!(asked.contains("To whom does Dan propose?") && asked.contains("1  Wendy"), "{asked}");
    assert!(screen(HOMEWORK, ":11<Enter>Ql1").contains("Right."));
    assert!(screen(HOMEWORK, ":11<Enter>Ql1ll").contains("refuses Dan"));
}

#[test]
fn one_key_swaps_the_proposers_and_one_chooses_the_algorithm() {
    let header =
        |text: &str, keys: &str| on(text, "screenshot", &["--keys", keys]).stdout.lines().next().unwrap().to_owned();
    assert!(header(HOMEWORK, "lllp").contains("women propose") && header(HOMEWORK, "lllp").ends_with("step 0/26"));
    assert!(header(HOMEWORK, "Gp").ends_with("proposal 7/7 · step 26/26"));
    assert!(header(HOMEWORK, "pp").starts_with(" [original]") && header(HOMEWORK, "pprr") == header(HOMEWORK, "pp"));
    assert!(header(HOMEWORK, "A<Enter>").contains("deferred acceptance"));

    let unnamed = include_str!("../../scenarios/gale-shapley.ron");
    let first = screen(unnamed, "");
    assert!(first.contains("press A and choose gale-shapley") && first.contains("ana, ben, cleo"), "{first}");
    assert!(header(unnamed, "A<Enter>").contains("Gale–Shapley, doctors propose"));
    assert!(header(unnamed, "p").contains("deferred acceptance, hospitals propose"));

    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), &["screenshot", "-", "--keys", "p:whatif seed 4<Enter>:save w.ron<Enter>e"], HOMEWORK);
    let saved = std::fs::read_to_string(folder.path().join("w.ron")).unwrap();
    assert!(saved.contains("seed: 4") && read(&saved) == read(HOMEWORK));
    assert_eq!(couples(&saved, &[]), "Adam-Yara Bob-Xena Carl-Wendy Dan-Zoe");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1, "without a terminal, e copies nothing");
}

#[test]
fn why_and_the_comparison_read_in_ranks() {
    let why = |names: &[&str]| on(HOMEWORK, "why", names).stdout;
    let ranked = |names: &[&str]| run(&[&["why", "admissions"], names].concat()).stdout;
    let answers =
        [why(&["Dan"]), why(&["Adam", "Wendy"]), why(&["Adam", "Bob"]), ranked(&["dev"]), ranked(&["dev", "coast"])];
    insta::assert_snapshot!(answers.join("\n") + "\n" + &screen(HOMEWORK, "Gp:compare<Enter>"));
}

#[test]
fn new_writes_a_scenario_that_runs_and_replaces_nothing_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let here = |arguments: &[&str]| run_in(folder.path(), arguments, "");
    for name in ["mine.ron", "mine.txt"] {
        assert_eq!(here(&["new", name]).code, 0);
        let solved = here(&["solve", name, "--json"]);
        assert_eq!(
            (pairs(solved.json()["couples"].as_array().unwrap().clone()), solved.stderr),
            ("ana-south ben-south cleo-north".into(), String::new())
        );
        std::fs::write(folder.path().join(name), "precious").unwrap();
        assert_eq!(
            (here(&["new", name]).code, std::fs::read_to_string(folder.path().join(name)).unwrap()),
            (2, "precious".into())
        );
        assert_eq!(here(&["new", name, "--force"]).code, 0);
    }
    let advised = std::fs::read_to_string(folder.path().join("mine.ron")).unwrap().replace("// games", "games");
    assert_eq!(on(&advised.replace("algorithm: ", "// "), "solve", &[]).code, 0);
}
