//! Imports, from small files in each layout and as people save them.

mod bonds;
mod cases;
mod evidence;
mod property;
mod workbooks;

use crate::common::{Ran, run_in, run_with};

fn import(files: &[(&str, &[u8])], flags: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    run_in(folder.path(), &[&["import"], &files.iter().map(|file| file.0).collect::<Vec<_>>()[..], flags].concat(), "")
}

/// The agents' lines of the scenario, which must also solve.
fn agents(files: &[(&str, &[u8])], flags: &[&str]) -> String {
    let ran = import(files, flags);
    assert_eq!(ran.code, 0, "{}\n{}", String::from_utf8_lossy(files[0].1), ran.stderr);
    assert!(matchstep::Scenario::parse(&ran.stdout).is_ok());
    let lines = ran.stdout.lines().filter_map(|line| line.trim().strip_prefix("(name: "));
    lines.map(|line| line.replace(['"', ',', ')'], "").replace(" prefers", "")).collect::<Vec<_>>().join("; ")
}

/// The flags of each command that a refusal advises.
fn advice(refused: &Ran, files: usize) -> Vec<Vec<String>> {
    assert!(refused.code == 2 && refused.stdout.is_empty(), "{}{}", refused.stdout, refused.stderr);
    let commands = refused.stderr.lines().filter_map(|line| line.strip_prefix("  matchstep import "));
    let words = |command: &str| {
        let mut is_quoted = false;
        let words = command.split(|c| {
            is_quoted ^= c == '\'';
            c == ' ' && !is_quoted
        });
        words.skip(files).map(|word| word.replace('\'', "")).collect()
    };
    commands.map(words).collect()
}

/// The market that each advised command gives. The files must be refused as they are.
fn advised(files: &[(&str, &[u8])]) -> Vec<String> {
    let market = |flags: Vec<String>| agents(files, &flags.iter().map(String::as_str).collect::<Vec<_>>());
    advice(&import(files, &[]), files.len()).into_iter().map(market).collect()
}

const SEATS: (&str, &[u8]) = ("seats.csv", b"project,capacity\nNorth,2\nSouth,1\n");
const MARKET: &str =
    "Zoë: [North South]; Ben: [South]; Cy: [South North]; North quota: 2: [[Zoë Cy]]; South: [[Zoë Ben Cy]]";

#[test]
fn every_layout_of_one_market_gives_that_market() {
    for table in [
        "name,1st choice,2nd choice\nZoë,North,South\nBen,South,\nCy,South,North\n",
        "Timestamp,Email,Student name,preference2,preference1\n1/2/2024,z@x,Zoë,South,North\n1/2/2024,b@x,Ben,No preference,South\n1/2/2024,c@x,Cy,North,South\n",
        "name,rank,0,1,2\nZoë,3,North,South,North\nBen,1,South\nCy,2,South,South,North\n",
        "Zoë,North,South\nBen,South\nCy,South,North\n",
        "Timestamp,Name,Age,North,South\n9:00,Zoë,21,1,2\n9:01,Ben,22,,1\n9:02,Cy,23,2,1\n",
        "Timestamp,Name,Rank them [North],Rank them [South]\n8:00,Cy,1st,\n9:00,Zoë,1st choice,2nd choice\n9:01,Ben,,1st choice\n",
        "Name,North,South\nZoë,１,2\nBen,,2\nCy,2,1\nTotal,3,5\n",
        "student,choices\nZoë,\"North, South\"\nBen,South\nCy,\"South, North\"\n",
        "student,preferences\nZoë,North;South;\nBen,South;\nCy,South;North;\n",
        "student;North;South\nZoë;0,9;0,5\nBen;0;1\nCy;0,25;0,5\n",
        "Choices, spring 2024\n\nname,first choice,second choice\n\n Zoë , north,SOUTH\n,,\nBen,South ,-\nCy,South,North\n",
        "name\tchoice 1\tchoice 2\rZoë\tNorth\tSouth\rBen\tSouth\t\rCy\tSouth\tNorth\r",
        r#"{"Zoë": ["North", "South"], "Ben": ["South"], "Cy": ["South", "North"]}"#,
    ] {
        // One form was filled in twice, and counts by its later row in the earlier one's place.
        let is_resubmitted = table.contains("8:00");
        let table = if is_resubmitted {
            table.replace("8:00,Cy,1st,", "8:00,Zoë,,1st") + "9:02,Cy,2nd,1st\n"
        } else {
            table.to_owned()
        };
        assert_eq!(agents(&[SEATS, ("answers.csv", table.as_bytes())], &[]), MARKET, "{table}");
    }
}

#[test]
fn first_and_last_names_are_one_name() {
    let table = b"First name,Last name,choice 1\nAna,Diaz,North\nAna,Li,South\n";
    assert!(agents(&[("answers.csv", table), SEATS], &[]).starts_with("Ana Diaz: [North]; Ana Li: [South]"));
}

#[test]
fn encodings_give_the_clean_result() {
    let text = "name,choice 1,choice 2\r\nZoë,North,South\r\nBen,South,\r\nCy,South,North\r\n";
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16,
        text.chars().map(|c| c as u8).collect(),
        [b"Enqu\xeate\n", text.as_bytes()].concat(),
    ] {
        assert_eq!(agents(&[("answers.csv", &bytes), SEATS], &[]), MARKET);
    }
}

#[test]
fn score_matrices_pair_up_in_either_orientation_and_order() {
    let students: (&str, &[u8]) = ("student_scores.csv", b"s \\ p,1,2\n1.0,1.0,0.5\n2.0,0.0,1.0\n3.0,0.5,0.5\n");
    let parallel: (&str, &[u8]) = ("project_scores.csv", b"s \\ p,1,2\n1.0,0.2,0.7\n2.0,0.9,0.8\n3.0,0.3,\n");
    let crossed: (&str, &[u8]) = ("project_scores.csv", b"p,1,2,3\n1,0.2,0.9,0.3\n2,0.7,0.8,0\n");
    let expected = "d1: [h1 h2]; d2: [h2]; d3: [h1]; h1 quota: 2: [d3 d1]; h2: [d2 d1]";
    for projects in [parallel, crossed] {
        let seats: (&str, &[u8]) = ("c.csv", b"1,2\n2,1\n");
        assert_eq!(agents(&[students, projects, seats], &[]), expected);
        assert_eq!(agents(&[seats, projects, students], &[]), expected);
    }
}

#[test]
fn numbered_text_and_json_keep_ties_and_capacities() {
    let expected = "d1: [[h1 h2]]; d2: [h2]; h1 quota: 2: [d1]; h2: [d2 d1]";
    for text in [
        "2 2\n1 (1 2)\n2 2\n1 2 1\n2 1 2 1\n",
        "0\n2\n2\n1: [1 2]\n2: (2)\n1: 2: 1\n2: 1: (2) (1)\n",
        r#"{"hospitals": {"1": [1], "2": [2, 1]}, "residents": {"1": [[1, 2]], "2": [2]}, "capacities": {"1": 2, "2": 1}}"#,
    ] {
        assert_eq!(agents(&[("instance", text.as_bytes())], &[]), expected, "{text}");
    }
    assert_eq!(agents(&[("instance", b"3\n1 2 3\n2 (1 3)\n3 1 2\n")], &[]), "1: [2 3]; 2: [[1 3]]; 3: [1 2]");
    assert!(import(&[("a.csv", b"name,choice1\nana,ben\nben,ana\n")], &[]).stdout.starts_with("Roommates("));
}

#[test]
fn both_gambit_forms_give_the_same_game() {
    let by_payoff = "NFG 1 R \"t\" { \"A\" \"B\" } { 3 2 }\n1 2 3 4 0 0 5 6 1/3 8 1 2\n";
    let by_outcome = "NFG 1 R \"t\" { \"A\" \"B\" }\n{ { \"1\" \"2\" \"3\" } { \"1\" \"2\" } }\n\"\"\n{ { \"\" 1, 2 } { \"x\" 3, 4 } { \"\" 5, 6 } { \"\" 1/3, 8 } }\n1 2 0 3 4 1\n";
    for text in [by_payoff, by_outcome] {
        let scenario = import(&[("game.nfg", text.as_bytes())], &[]).stdout;
        assert!(
            scenario.contains(r#"Bimatrix(a: [[1, 5], [3, "1/3"], [0, 1]], b: [[2, 6], [4, 8], [0, 2]])"#),
            "{scenario}"
        );
    }
}

#[test]
fn what_is_ambiguous_names_the_flag_that_settles_it() {
    for (table, cause, flags, expected) in [
        (
            "id,1,2\na,2,1\nb,1,2\n",
            "--layout choices",
            ["--layout", "choices"],
            "a: [2 1]; b: [1 2]; 2: [[a b]]; 1: [[a b]]",
        ),
        ("name,choice1\na,x\na,y\nb,x\n", "--repeated", ["--repeated", "last"], "a: [y]; b: [x]; y: [a]; x: [b]"),
    ] {
        let refused = import(&[("t.csv", table.as_bytes())], &[]);
        assert!(refused.code == 2 && refused.stdout.is_empty() && refused.stderr.contains(cause), "{}", refused.stderr);
        assert_eq!(agents(&[("t.csv", table.as_bytes())], &flags), expected);
    }
    for (text, cause) in [
        ("", "empty"),
        ("name,North,South\na,1,2\nb,x,1\nc,1,2\n", "line 3: \"x\" under \"North\""),
        ("NFG 1 R \"\" { \"a\" \"b\" \"c\" } { 1 1 1 } 0 0 0", "3 players"),
        ("NFG 1 R \"\" { \"a\" \"b\" } { 2 2 } 0 0 0", "ends where a payoff should be"),
        ("2 2\n1 1\n", "do not match"),
        ("{\"a\": [1,", "not valid JSON"),
    ] {
        let refused = import(&[("t.csv", text.as_bytes())], &[]);
        assert!(refused.code == 2 && refused.stderr.contains(cause), "{}", refused.stderr);
    }
}

#[test]
fn what_was_guessed_dropped_or_ignored_is_said() {
    let table = "Survey\nTimestamp,name,choice1,choice2,choice3\n1,a,North,North,Nroth\n2,b,No preference,South,\n";
    insta::assert_snapshot!(import(&[("answers.csv", table.as_bytes()), SEATS], &[]).stderr);
}

#[test]
fn a_huge_cell_is_not_repeated_whole_in_a_note() {
    let ran = import(&[("answers.csv", format!("name,choice1\na,{}\n", "x".repeat(100_000)).as_bytes())], &[]);
    assert!(ran.stderr.contains("a name is limited") && ran.stderr.len() < 3000, "{}", ran.stderr);
}

#[test]
fn a_file_past_a_limit_is_refused_before_it_is_understood() {
    for (opening, item, count, cause) in [
        ("", ",", 50_000_001, "limited to 50,000,000 cells"),
        (&"a,".repeat(10_000), "\nb,c", 5_000, "limited to 50,000,000 cells"),
        ("", "a,b\n", 1_000_001, "limited to 1,000,000 rows"),
        ("1 1\n", "1\n", 1_000_000, "limited to 1,000,000 lines"),
        ("{", r#""\"":1,"#, 1_000_001, "limited to 1,000,000 keys"),
        ("{\"", ":", 1_000_001, "not valid JSON"),
        ("{\"a\": [", "0,", 10_000_000, "limited to 10,000,000 words"),
        ("NFG ", "1 ", 400_000, "limited to 200 rows"),
    ] {
        let ran = import(&[("market", (opening.to_owned() + &item.repeat(count)).as_bytes())], &[]);
        assert!(ran.code == 2 && ran.stderr.contains(cause), "{}", ran.stderr);
    }
}

#[test]
fn a_json_file_that_begins_wrongly_is_not_taken_for_a_table() {
    let ran = import(&[("market.json", b"// mine\n{\"a\": [\"b\"], \"b\": [\"a\"]}")], &[]);
    assert!(ran.stderr.contains("not valid JSON: expected value at line 1"), "{}", ran.stderr);
}

fn read(name: &str, text: &str) -> String {
    agents(&[(name, text.as_bytes())], &[])
}

#[test]
fn benchmark_text_is_read_in_each_of_its_forms() {
    let seated = "d1: [h1 h2]; d2: [h1 h2]; d3: [h2 h1]; h1 quota: 2: [d3 d1 d2]; h2 quota: 3: [d1 d3 d2]";
    for (text, expected) in [
        ("4\n2 3 4\n1 4 3\n4 1 2\n3 2 1\n", "1: [2 3 4]; 2: [1 4 3]; 3: [4 1 2]; 4: [3 2 1]"),
        ("3\n1 2\n0 2\n0 1\n", "0: [1 2]; 1: [0 2]; 2: [0 1]"),
        ("3\n2 3 1\n1 2 3\n3 1 2\n", "2: [3 1]; 1: [2 3]; 3: [1 2]"),
        ("2 2\n1 1 2\n2 1 2\n1 2 1\n2 1\n", "d1: [h1 h2]; d2: [h1 h2]; h1: [d2 d1]; h2: [d1]"),
        ("3\n1 {2,3}\n2 {3, 1}\n3 1 2\n", "1: [[2 3]]; 2: [[3 1]]; 3: [1 2]"),
        ("2\n2 1\n2 1\n1 2\n2 1\n", "d1: [h2 h1]; d2: [h2 h1]; h1: [d1 d2]; h2: [d2 d1]"),
        ("3 2\n1: 1 2\n2: 1 2\n3: 2 1\n1: 0: 2: 3 1 2\n2: 1: 3: 1 3 2\n", seated),
        ("3 2\n1 1 2\n2 1 2\n3 2 1\n1 0 2 3 1 2\n2 1 3 1 3 2\n", seated),
        ("3 2\n1 1 2\n2 1 2\n3 2 1\n1 2 3 1 2\n2 3 1 3 2\n\nmade with skew 1, no ties\nseed: 4\n", seated),
        ("2 1\nAl : East\nBo : East\nEast : 2 : Bo Al\n", "Al: [East]; Bo: [East]; East quota: 2: [Bo Al]"),
    ] {
        assert_eq!(read("market.txt", text), expected, "{text}");
    }
    let bounded = import(&[("market.txt", b"1 1\n1: 1\n1: 1: 2: 1\n")], &[]);
    assert!(bounded.stderr.contains("lower quotas are not enforced"), "{}", bounded.stderr);
}

const VOTES: &str = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 3\n# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: Judo
# ALTERNATIVE NAME 2: Go\n# ALTERNATIVE NAME 3: Art\n2: 2,1\n1: {1,2}\n";

#[test]
fn a_format_is_known_by_its_own_marks() {
    let voters = "voter 1: [Go Judo]; voter 2: [Go Judo]; voter 3: [[Judo Go]]";
    assert!(read("votes", VOTES).starts_with(voters));
    assert!(import(&[("votes", VOTES.as_bytes())], &[]).stderr.contains("that nobody ranks (1): Art"));
    for table in [
        "| | North | South |\n|---|---|---|\n| Zoë | 1 | 2 |\n| Ben | | 1 |\n| Cy | 2 | 1 |\n",
        "# Choices, 2024\n\nname | choices\n:-- | --:\n**Zoë** | North, South\nBen | South\nCy | South, North\n\nThanks, all.",
    ] {
        assert_eq!(agents(&[SEATS, ("answers.md", table.as_bytes())], &[]), MARKET, "{table}");
    }
    for (text, expected) in [
        (
            r#"{"womenPrefs": [[0,1],[1,0]], "menPrefs": [[1,0],[[0,1]]]}"#,
            "d0: [h1 h0]; d1: [[h0 h1]]; h0: [d0 d1]; h1: [d1 d0]",
        ),
        (
            r#"{"students": [[1],[1]], "schools": [[2,1]], "capacities": [2]}"#,
            "d1: [h1]; d2: [h1]; h1 quota: 2: [d2 d1]",
        ),
        (r#"{"ana": [[1,2]], "ben": [[2],[1]]}"#, "ana: [[1 2]]; ben: [2 1]; 1: [[ana ben]]; 2: [[ana ben]]"),
    ] {
        assert_eq!(read("market.json", text), expected, "{text}");
    }
}

#[test]
fn nothing_is_lost_between_the_file_and_the_market() {
    let seats = r#"{"residents": {"a": ["x"]}, "capacities": {"x": "2"}, "about": {"version": "3"}}"#;
    assert_eq!(read("m.json", seats), "a: [x]; x quota: 2: [a]");
    let accents = r#"{"doctors": {"Rene\u0301": ["x"]}, "hospitals": {"x": ["Ren\u00e9"]}}"#;
    assert_eq!(read("m.json", accents), "René: [x]; x: [René]");
    let scenario = import(&[("m.json", accents.as_bytes())], &[]).stdout;
    assert_eq!(run_with(&["why", "-", "Rene\u{301}"], &scenario).code, 0);
    let twice = [("m.json", &br#"{"a": ["x"], "b": ["x"], "a": ["y"]}"#[..])];
    assert!(agents(&twice, &["--repeated", "first"]).starts_with("a: [x]; b: [x]"));
    assert!(agents(&twice, &["--repeated", "last"]).starts_with("a: [y]; b: [x]"));

    let spaced = "name, choice 1, choice 2\na, \"St Ann, East\" , \"The \"\"Hall\"\"\"\n# 7,x,y\n";
    let ran = import(&[("t.csv", spaced.as_bytes())], &[]);
    assert!(ran.stdout.contains(r#"["St Ann, East", "The \"Hall\""]"#), "{}", ran.stdout);
    assert!(ran.stderr.contains("line 3 (# 7)"), "{}", ran.stderr);
    let game = br#"NFG 1 R "" { "a" "b" } { { "$\mu$" "\"q\"" } { "l" } } "" 1 1 0 0"#;
    let scenario = import(&[("g.nfg", game)], &[]).stdout;
    assert!(scenario.contains(r#""$\\mu$", "\"q\"""#), "{scenario}");
}

#[test]
fn a_file_that_would_be_misread_is_refused() {
    let table = "name,choice 1,choice 2\na,x,y\n";
    for (text, flags, cause) in [
        (format!("{table}b,\"x,y\nc,y,x\n"), &[][..], "line 3: a quote"),
        (format!("{table}b,\"x,y\nc,\"y,x\n"), &[], "line 3: a quote"),
        (table.into(), &["--ignore-column", "age"], "no table has a column headed \"age\""),
        (table.into(), &["--name-column", "pupil"], "no table has a column headed \"pupil\""),
        ("a|b\n--|--\nc|1\n\na|b\n--|--\nc|1".into(), &[], "line 5: a second table"),
        (r#"{"a": ["x"], "a": ["y"]}"#.into(), &[], "--repeated"),
        (r#"{"men": {"a": ["x"]}, "men": {"b": ["x"]}}"#.into(), &[], "given twice"),
        (r#"{"men": [[1],[1]], "women": [[1],[1]]}"#.into(), &[], "from 0 or from 1"),
        ("2 1 1\n1 1\n2 1\n1 2 7\n1 2 1 2\n".into(), &[], "there is no supervisor 7"),
        ("1 1\nAl Roy : East\nEast : 2 : Al Roy\n".into(), &[], "line 2: spaces part"),
        (VOTES.replace("toi", "wmd"), &[], "hold no orders"),
        (VOTES.replace("2: 2,1", "2: 2,4"), &[], "line 7: the header names no alternative 4"),
        (VOTES.replace("2: 2,1", "1: 2,1"), &[], "gives 3 voters"),
        (VOTES.replace("2: 2,1", "99999999999: 2,1"), &[], "limited to 1,000,000 voters"),
    ] {
        let refused = import(&[("market", text.as_bytes())], flags);
        assert!(refused.code == 2 && refused.stderr.contains(cause), "{text}\n{}", refused.stderr);
    }
}

#[test]
fn results_come_back_in_ranks() {
    let lists = "Pupils\n007: x, y\nb: x, y\nc: x\n\nClubs\nx: b, 007 = c\ny: b, 007";
    let csv = run_with(&["solve", "-", "--csv"], lists).stdout;
    assert_eq!(
        csv.replace('"', "'").lines().collect::<Vec<_>>(),
        [
            "'doctor','hospital','doctor_payoff','hospital_payoff','play','doctor_rank','hospital_rank'",
            "'007','y',1,1,'',2,2",
            "'b','x',2,2,'',1,1",
            "'c','',0,'','','',''",
        ]
    );
    let text = run_with(&["solve", "-"], lists).stdout;
    assert!(text.contains("Which choice the pupils got\n  1st   1  #\n  2nd   1  #\n  none  1  #\n"), "{text}");
}
