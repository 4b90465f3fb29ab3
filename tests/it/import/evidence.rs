//! Files whose headings mislead or say nothing, so that only their values can tell.

use super::{MARKET, SEATS, advised, agents, import};

const LISTS: &str = "Zoë: [North South]; Ben: [South]; Cy: [South North]; North";

fn file<'a>(name: &'a str, text: &'a str) -> (&'a str, &'a [u8]) {
    (name, text.as_bytes())
}

#[test]
fn one_sides_lists_are_read_alone_or_beside_capacities() {
    for (name, text) in [
        ("a.csv", "Kind,Erstwunsch,Zweitwunsch\nZoë,North,South\nBen,South,\nCy,South,North\n"),
        ("a.csv", "Who,Club 1,Club 2\nZoë,North,South\nBen,South,\nCy,South,North\n"),
        ("a.csv", "name,choices\nZoë,North,South\nBen,South\nCy,South,North\n"),
        ("a.csv", "name,1st choice\nZoë,North,South\nBen,South\nCy,South,North\n"),
        (
            "a.csv",
            "Name,1st choice,Why 1st choice,2nd choice\nZoë,North,near,South\nBen,South,warm,\nCy,South,fun,North\n",
        ),
        ("a.csv", "Name,1st choice,2nd choice,Placed\nZoë,North,South,North\nBen,South,,South\nCy,South,North,North\n"),
        ("a.csv", "name,rol\nZoë,\"[North,South]\"\nBen,[South]\nCy,\"['South', 'North']\"\n"),
        ("a.csv", "name,wishes\nZoë,\"North\nSouth\"\nBen,South\nCy,\"South\nNorth\"\n"),
        ("a.csv", "Rank,Zoë,Ben,Cy\n1,North,South,South\n2,South,,North\n"),
        ("a.csv", ",Zoë,Ben,Cy\n1st choice,North,South,South\n2nd choice,South,,North\n"),
        ("a.csv", "Name,Pick [North],Pick [Neither],Pick [South]\nZoë,1,3,2\nBen,3,2,1\nCy,2,3,1\n"),
        ("a.csv", "name,1st,2nd,3rd\nZoë,North,South,\nBen,South,None of the above,North\nCy,South,North,\n"),
        ("a.csv", "wer,wo,wie\nZoë,North,1\nZoë,South,2\nBen,South,1\nCy,North,2\nCy,South,1\n"),
        (
            "a.csv",
            "id,rank,who,where,gpa\n1,0,Zoë,North,3\n2,1,Zoë,South,3\n3,0,Ben,South,2\n4,1,Cy,North,4\n5,0,Cy,South,4\n",
        ),
        (
            "a.csv",
            "student,school,score\nZoë,North,9\nZoë,South,2.5\nBen,South,7\nBen,North,0\nCy,North,3\nCy,South,8\n",
        ),
        (
            "a.csv",
            ",,Choices\n,,\n,Name,1st choice,2nd choice\n,Zoë,North,South\n,Ben,South\n,Cy,South,North\n\nNote: made on Monday",
        ),
        (
            "a.csv",
            "Horodateur,Nom,Choix 1,Choix 2\n3/1/24 9:00,Zoë,South,\n3/1/24 9:01,Ben,South,\n3/1/24 9:02,Cy,South,North\n3/1/24 9:03,Zoë,North,South\n",
        ),
        ("a.csv", "Name,North,South\nZoë,1,2\nBen,,1\nCy,2,1\nMoyenne,1.5,1.33\n"),
        ("a.csv", "Name,North,South\nZoë,1,2\nBen,,1\nCy,2,1\nSumme,3,4\n"),
        ("a.csv", "name,ranking\nZoë,\"1. North, 2. South\"\nBen,1. South\nCy,\"1. South, 2. North\"\n"),
        ("a.csv", "Student,Rank,Site\nZoë,1,North\n,2,South\nBen,1,South\nCy,1,South\n,2,North\n"),
        (
            "a.csv",
            "Q1,Q2_1,Q2_2\nYour name,Rank them - North,Rank them - South\n\"{\"\"ImportId\"\":1}\",b,c\nZoë,1,2\nBen,,1\nCy,2,1\n",
        ),
        ("a.yml", "Zoë: {North: 1, South: 2}\nBen: {South: 1}\nCy: {South: 1, North: 2}\n"),
        ("a.txt", "Zoë North South\nBen South\nCy South North\n"),
        ("a.txt", "Zoë: North, South\nBen: South\nCy: South > North\n"),
        ("a.txt", "Zoë:\n  - North\n  - South\nBen:\n  - South\nCy: [South, North]\n"),
        (
            "a.yaml",
            "students:\n- name: Zoë\n  prefs: [North, South]\n- name: Ben\n  prefs: [South]\n- name: Cy\n  prefs: [South, North]\n",
        ),
        (
            "a.json",
            r#"{"Zoë": {"age": 9, "list": ["North", "South"]}, "Ben": {"age": 8, "list": ["South"]}, "Cy": {"age": 9, "list": ["South", "North"]}}"#,
        ),
    ] {
        assert!(agents(&[file(name, text)], &[]).starts_with(LISTS), "{text}");
        assert_eq!(agents(&[file(name, text), SEATS], &[]), MARKET, "{text}");
    }
    // A first row that is shorter than the others is not a title.
    assert!(
        agents(&[file("a.csv", "Ben,South\nZoë,North,South\nCy,South,North\n")], &[]).starts_with("Ben: [South]; Zoë")
    );
}

const BOTH: &str = "Al: [East West]; Bo: [West]; Di: [East West]; East quota: 2: [Di Al]; West: [Bo Al Di]";
const PEOPLE: (&str, &[u8]) = ("a.csv", b"name,1st choice,2nd choice\nAl,East,West\nBo,West,\nDi,East,West\n");

#[test]
fn both_sides_are_read_from_one_file_or_two() {
    for (name, text) in [
        ("b.txt", "East 2 Di Al\nWest 1 Bo Al Di\n"),
        ("b.txt", "hospital capacity choices\nEast 2 Di Al\nWest 1 Bo Al Di\n"),
        ("b.csv", "East,2,Di,Al\nWest,1,Bo,Al,Di\n"),
        ("b.txt", "East (2): Di, Al\nWest: Bo, Al, Di\n"),
        ("b.csv", "name,Plätze,founded,ranking\nEast,2,1950,Di;Al\nWest,1,1960,Bo;Al;Di\n"),
        ("b.csv", "name,code,min,max,list\nEast Bay,East,0,2,Di;Al\nWest End,West,1,1,Bo;Al;Di\n"),
        ("b.csv", "school,student,rank,seats\nEast,Di,1,2\nEast,Al,2,2\nWest,Bo,1,1\nWest,Al,2,1\nWest,Di,3,1\n"),
        ("b.yml", "East: {capacity: 2, prefs: [Di, Al]}\nWest: {capacity: 1, prefs: [Bo, Al, Di]}\n"),
    ] {
        assert_eq!(agents(&[PEOPLE, file(name, text)], &[]), BOTH, "{text}");
        assert_eq!(agents(&[file(name, text), PEOPLE], &[]), BOTH, "{text}");
    }
    for (name, text) in [
        ("m.txt", "Al 1 East West\nBo 1 West\nDi 1 East West\nEast 2 Di Al\nWest 1 Bo Al Di\n"),
        (
            "m.csv",
            "side,name,capacity,prefs\ns,Al,,East;West\ns,Bo,,West\ns,Di,,East;West\nh,East,2,Di;Al\nh,West,1,Bo;Al;Di\n",
        ),
        (
            "m.csv",
            "student,school,student_rank,school_rank,seats\nAl,East,1,2,2\nAl,West,2,2,1\nBo,West,1,1,1\nDi,East,1,1,2\nDi,West,2,3,1\n",
        ),
        ("m.txt", "Residents\nAl East West\nBo West\nDi East West\n\nHospitals\nEast 2 Di Al\nWest 1 Bo Al Di\n"),
        (
            "m.yml",
            "doctors:\n  Al: [East, West]\n  Bo: [West]\n  Di: [East, West]\nhospitals:\n  East: [Di, Al]\n  West: [Bo, Al, Di]\nquotas: {East: 2, West: 1}\n",
        ),
        (
            "m.csv",
            "student,school,choice,priority,capacity\nAl,East,1,2,2\nAl,West,2,2,1\nBo,West,1,1,1\nDi,East,1,1,2\nDi,West,2,3,1\n",
        ),
        (
            "m.json",
            r#"{"students": [{"id": "Al", "p": ["East", "West"]}, {"id": "Bo", "p": ["West"]}, {"id": "Di", "p": ["East", "West"]}],
            "schools": [{"id": "East", "size": 2, "p": ["Di", "Al"]}, {"id": "West", "size": 1, "p": ["Bo", "Al", "Di"]}]}"#,
        ),
    ] {
        assert_eq!(agents(&[file(name, text)], &[]), BOTH, "{text}");
    }
    let numbered = [file("a.txt", "1 1 2\n2 2\n3 1 2\n"), file("b.txt", "1 2 3 1\n2 1 2 1 3\n")];
    assert_eq!(agents(&numbered, &[]), "d1: [h1 h2]; d2: [h2]; d3: [h1 h2]; h1 quota: 2: [d3 d1]; h2: [d2 d1 d3]");
}

#[test]
fn capacities_and_names_are_found_wherever_they_stand() {
    let matrix = "Name,North,South\nZoë,1,2\nBen,,1\nCy,2,1\nSeats,2,1\n";
    let beside =
        "Name,Choice 1,Choice 2,,Site,Capacity\nZoë,North,South,,North,2\nBen,South,,,South,1\nCy,South,North\n";
    for table in [matrix, &matrix.replace("Seats", "Max students"), beside] {
        assert_eq!(agents(&[file("a.csv", table)], &[]), MARKET, "{table}");
    }
    assert_eq!(agents(&[file("a.csv", "Site,Zoë,Ben,Cy\nNorth,1,,2\nSouth,2,1,1\n"), SEATS], &["--transpose"]), MARKET);
    let answers = file("a.csv", "name,1st choice,2nd choice\nZoë,North,South\nBen,South,\nCy,South,North\n");
    for seats in ["title,key,room,intake\nThe North,North,12,2\nThe South,South,14,1\n", "North 2\nSouth 1\n"] {
        assert_eq!(agents(&[answers, file("b.csv", seats)], &[]), MARKET, "{seats}");
    }
    for headings in ["Given,Family", "Vorname,Nachname", "Student first name,Student last name", "Name,Surname"] {
        let table = format!("{headings},choice 1,choice 2\nAl,Roy,x,y\nAl,Li,y,x\n");
        assert!(agents(&[file("a.csv", &table)], &[]).starts_with("Al Roy: [x y]; Al Li: [y x]"), "{headings}");
    }
    let by_code = "code,name,choice 1,choice 2\nr1,Al,r2,r3\nr2,Bo,r1,r3\nr3,Di,r1,r2\n";
    assert_eq!(agents(&[file("a.csv", by_code)], &[]), "r1: [r2 r3]; r2: [r1 r3]; r3: [r1 r2]");
}

#[test]
fn numbers_as_names_and_sparse_columns_do_not_mislead() {
    let seats = file("b.csv", "project,capacity\nEast,1\nNorth,1\nSouth,1\n");
    for (text, expected) in [
        ("Name,Class,choices\n1,a,East;North\n2,a,North;East\n3,b,East;North\n", "1: [East North]; 2: [North East]"),
        ("id;East;North;South\nAl;;1;\nBo;;1;\n", "Al: [North]; Bo: [North]"),
        (
            "Name,East,North,Comments\nAl,1,2,\"East, please\"\nBo,2,1,\"North, East\"\n",
            "Al: [East North]; Bo: [North East]",
        ),
    ] {
        assert!(agents(&[file("a.csv", text), seats], &[]).starts_with(expected), "{text}");
    }
}

#[test]
fn numbered_text_need_not_return_every_entry() {
    for (text, expected) in [
        ("4\n2 3\n1 4 3\n1 2\n1 3\n", "1: [2 3]; 2: [1 4 3]; 3: [1 2]; 4: [1 3]"),
        (
            "3 2\n1 1 2\n2 1\n3 2 1\n1 0 2 3 1 2\n2 0 3 1 3 2\n",
            "d1: [h1 h2]; d2: [h1]; d3: [h2 h1]; h1 quota: 2: [d3 d1 d2]; h2 quota: 3: [d1 d3 d2]",
        ),
        (
            "3\n1 2 3\n2 3 1\n3 1 2\n1 3 2\n2 1 3\n3 2 1\n",
            "d1: [h1 h2 h3]; d2: [h2 h3 h1]; d3: [h3 h1 h2]; h1: [d1 d3 d2]; h2: [d2 d1 d3]; h3: [d3 d2 d1]",
        ),
    ] {
        assert_eq!(agents(&[file("m.txt", text)], &[]), expected, "{text}");
    }
}

#[test]
fn the_right_market_is_among_the_readings_of_an_ambiguous_file() {
    for (text, count) in [
        (
            "Name,1st choice,2nd choice,1st choice,2nd choice\nZoë,North,South,a,b\nBen,South,,b,a\nCy,South,North,a,\n",
            2,
        ),
        (
            "Name,\"AM, 1st choice\",PM 1st choice,\"AM, 2nd choice\",PM 2nd choice\nZoë,North,South,South,\nBen,South,North,,South\nCy,South,South,North,\n",
            2,
        ),
        ("Name,Choice 1,Choice 2,Choice 3,Choice 4\nZoë,North,South,a,b\nBen,South,,b,a\nCy,South,North,a,\n", 3),
        ("Name,AM [North],AM [South],PM [North],PM [South]\nZoë,1,2,2,1\nBen,,1,1,2\nCy,2,1,1,\n", 2),
        ("Name,1st choice,Fallback\nZoë,North,South\nBen,South,\nCy,South,North\n", 2),
        ("Name,Best,Fallback\nZoë,North,South\nBen,South,\nCy,South,North\n", 1),
        ("Name,1st,2nd,3rd\nZoë,North,South,\nBen,South,I would rather not,North\nCy,South,North,\n", 2),
        ("Name,North,South\nZoë,1,2\nBen,0,1\nCy,2,1\n", 2),
        ("Higher is better,,\nName,North,South\nZoë,2,1\nBen,,1\nCy,1,2\n", 2),
        ("Name,Tier,North,South\nZoë,1,1,2\nBen,1,,1\nCy,2,2,1\n", 2),
        ("who,where\nZoë,North\nZoë,South\nBen,South\nCy,South\nCy,North\n", 1),
        ("who,where,n\nZoë,North,9\nZoë,South,4\nBen,South,4\nCy,North,3\nCy,South,7\n", 2),
        ("Site,Zoë,Ben,Cy\nNorth,9,0,4\nSouth,5,7,8\n", 2),
        ("Site,Zoë,Ben,Cy\nNorth,1,,2\nSouth,2,1,1\n", 2),
    ] {
        let markets = advised(&[file("a.csv", text)]);
        assert!(
            markets.len() == count && markets.iter().any(|market| market.starts_with(LISTS)),
            "{text}\n{markets:?}"
        );
    }
    let unsure = file("b.csv", "name,tier,beds,list\nEast,1,2,Di;Al\nWest,2,1,Bo;Al;Di\n");
    assert_eq!(advised(&[PEOPLE, unsure]).iter().position(|market| market == BOTH), Some(1));
    let namesakes = "Time,Name,Email,1st choice\n9:00,Al,a@x,East\n9:01,Al,b@x,West\n9:02,Bo,c@x,East\n";
    assert!(advised(&[file("a.csv", namesakes)]).iter().any(|market| market.starts_with("a@x: [East]; b@x: [West]")));
}

#[test]
fn what_is_no_market_is_refused_and_no_flag_is_advised() {
    for (text, cause) in [
        ("<?xml version=\"1.0\"?>\n<a>b, c</a>\n<a>c, b</a>", "XML"),
        ("men = {\n 'a': ['x', 'y'],\n 'b': ['y', 'x'],\n}", "unknown"),
        ("n = 2;\nrank = [| 1, 2 | 2, 1 |];", "unknown"),
        ("Dear all,\nplease send your choices by Friday.\nMany thanks to you all\n", "a.txt"),
        ("the cat sat down\nand a dog ran by\n", "unknown"),
        ("TwoSided(doctors: [], hospitals: [])", "a scenario already"),
        ("Name,Height,Income\nAl,1.7,30000\nBo,1.8,42000\n", "different scales"),
        ("Name,Q1,Q2,Q3\nAl,1,2,3\nBo,3,1,2\n", "a question"),
        ("Name,Art,Judo\nAl,yes,yes\nBo,no,no\nDi,yes,no\nEd,no,no\n", "not rankings"),
        ("name,1st choice\nAl,\"[x, y\"\nBo,y\n", "an agent named"),
        ("name,1st choice,2nd choice\nAl,x,y\nBo,y,x\n\nclub,1st choice,2nd choice \nx,Di,Ed\ny,Ed,Di\n", "line 5"),
        ("name,choices\nAl,North Bay South End\nBo,South End North Bay\n", "may be one name"),
        ("name,1st,2nd\nAl & Bo,x+y,x+x\nDi,x,y\n", "couples cannot"),
        ("3\n1\n2\n1 2 1,1 2,2\n3 1 2\n1 2 1 2 3\n2 2 3 2 1\n", "couples cannot"),
        ("Projekt,Plätze,Betreuer,Max pro Betreuer\nx,2,A,2\ny,1,A,2\n", "supervisors cannot"),
        ("date,item,qty\n2024-01-01,apple,3\n2024-01-01,pear,1\n2024-01-02,apple,2\n2024-01-02,fig,5\n", "a.txt"),
        ("Name,Interest [x],Interest [y]\nAl,High,Low\nBo,Low,High\n", "no columns look like preferences"),
        ("name,with,1st choice\nAl,Bo,x\nBo,Al,y\nDi,,x\n", "couples cannot"),
        ("name,couple,1st choice\nAl,c1,x\nBo,c2,y\nDi,,x\n", "line 2"),
        (r#"{"doctors": {"a": ["x"], "b": ["x"]}, "couples": [["a", "b"]]}"#, "couples cannot"),
        (r#"{"students": {"a": ["x"]}, "quotas": {"x": 1}, "supervisor_quotas": {"s": 1}}"#, "supervisors cannot"),
        ("1\n1\n1\n1 1\n2 1\n3 4\n1 3 1 2 3\n", "there is no hospital 4"),
        ("---\na: &list [x]\nb: *list\n", "line 3: an alias"),
    ] {
        let refused = import(&[file("a.txt", text)], &[]);
        assert!(
            refused.code == 2 && refused.stderr.contains(cause) && !refused.stderr.contains(" --"),
            "{text}\n{}",
            refused.stderr
        );
    }
    for (seats, cause) in [
        ("name,seats\nEast Bay,2\nWest End,1\n", "5 of its 5 choices"),
        ("name,seats\nEast,\"1,000\"\nWest,1\n", "not a capacity"),
    ] {
        let refused = import(&[PEOPLE, file("b.csv", seats)], &[]);
        assert!(refused.code == 2 && refused.stderr.contains(cause), "{}", refused.stderr);
    }
}

#[test]
fn flags_settle_every_column() {
    let table = "a,b,c,d,e\nq,South,Zoë,North,x\nq,,Ben,South,x\nq,North,Cy,South,x\n";
    let seats = "where,e,f\nNorth,7,2\nSouth,7,1\n";
    let files = [file("a.csv", table), file("b.csv", seats)];
    assert_eq!(agents(&files, &["--name-column", "c", "--choice-columns", "d,@2", "--capacity-column", "2@3"]), MARKET);
    let home = "name,1st,2nd,3rd\nZoë,North,South,\nBen,South,Home,North\nCy,South,North,\n";
    assert_eq!(agents(&[file("a.csv", home), SEATS], &["--none-option", "home"]), MARKET);
    for flags in [["--choice-columns", "z"], ["--capacity-column", "@9"], ["--none-option", "z"]] {
        assert!(import(&[PEOPLE], &flags).stderr.contains(&format!("\"{}\"", flags[1])));
    }
}

#[test]
fn one_table_may_hold_both_sides() {
    // Each side's first choices are the other's last, so a list read backwards or for the wrong side would show.
    let market =
        "Al: [Xia Yo Zoe]; Bo: [Yo Zoe Xia]; Cy: [Zoe Xia Yo]; Xia: [Bo Cy Al]; Yo: [Cy Al Bo]; Zoe: [Al Bo Cy]";
    let (men, women) = ("Al,Xia,Yo,Zoe\nBo,Yo,Zoe,Xia\nCy,Zoe,Xia,Yo\n", "Xia,Bo,Cy,Al\nYo,Cy,Al,Bo\nZoe,Al,Bo,Cy\n");
    let with = |side: &str, rows: &str| rows.lines().map(|row| format!("{side},{row}\n")).collect::<String>();
    for (name, text) in [
        ("a.csv", "Men;Xia;Yo;Zoe\nAl;1,3;2,2;3,1\nBo;3,1;1,3;2,2\nCy;2,2;3,1;1,3\n".to_owned()),
        ("a.txt", "    Xia  Yo  Zoe\nAl  1,3  2,2  3,1\nBo  3,1  1,3  2,2\nCy  2,2  3,1  1,3\n".into()),
        ("a.md", "| |Xia|Yo|Zoe|\n|-|-|-|-|\n|Al|(1, 3)|(2, 2)|(3, 1)|\n|Bo|3,1|1,3|2,2|\n|Cy|2,2|3,1|1,3|\n".into()),
        ("a.csv", format!("Man,1st,2nd,3rd\n{men}\nWoman,1st,2nd,3rd\n{women}")),
        (
            "a.csv",
            format!("name,1st choice,2nd choice,3rd choice\n{men}\nclub,1st choice,2nd choice,3rd choice\n{women}"),
        ),
        ("a.csv", format!("Woman,1st,2nd,3rd\n{women}Man,1st,2nd,3rd\n{men}")),
        ("a.txt", format!(",1st,2nd,3rd\n{men}\n,1st,2nd,3rd\n{women}").replace(',', "  ")),
        ("a.txt", format!("Men\n{men}\nWomen\n{women}").replace(',', " ")),
        ("a.csv", format!("Side,Name,1st,2nd,3rd\n{}{}", with("woman", women), with("man", men))),
        ("a.csv", format!("Name,1st,2nd,3rd,Team\n{}{}", men.replace('\n', ",A\n"), women.replace('\n', ",B\n"))),
    ] {
        assert_eq!(agents(&[file(name, &text)], &[]), market, "{text}");
        assert_eq!(agents(&[file(name, &format!("Homework\n\n{text}"))], &[]), market, "{text}");
    }
    let slip = import(&[file("a.csv", ";Xia;Yo\nAl;1,2;2,1\nBo;2,1;1,7\n")], &[]);
    assert!(slip.code == 2 && slip.stderr.contains("pairs of ranks"), "{}", slip.stderr);
}

#[test]
fn a_column_with_the_names_of_the_choices_need_not_name_the_rows() {
    let table =
        "Name,Current school,Choice 1,Choice 2\nAl,North,South,East\nBo,South,East,North\nCy,East,South,North\n";
    assert!(advised(&[file("a.csv", table)]).iter().any(|market| market.starts_with("Al: [South East]; Bo")));
}

#[test]
fn a_table_of_something_else_is_refused_without_advice() {
    for (name, text, cause) in [
        ("a.csv", "Man,1st,2nd\nAl,X,Y\nBo,Y,X\nPupil,1st,2nd\nCy,P,Q\n", "\"1st\" looks like a heading"),
        ("a.csv", "Topic,Seats,1st choice of,2nd choice of\nMaps,2,\"Al, Cy\",Bo\nArt,1,Bo,Al\n", "who chose each row"),
        ("a.csv", "Name,Maps,Art,Go\nAl,High,Low,Very low\nBo,Low,High,Very low\nCy,Very low,Low,High\n", "in words"),
        ("a.soc", "2\n1,Maps\n2,Art\n3,3,2\n2,1,2\n1,2,1\n", "older format"),
    ] {
        let refused = import(&[file(name, text)], &[]);
        assert!(refused.stderr.contains(cause) && super::advice(&refused, 1).is_empty(), "{}", refused.stderr);
    }
}
