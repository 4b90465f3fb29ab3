//! Conditions: what they read as, where they stop, and that no text makes them panic.

use super::{AnyOf, Condition, Measure, WORDS, quoted, run_words};
use crate::number::Dice;
use crate::run::timeline::{Arrival, Seek, Timeline};
use crate::scenario::builtin;
use crate::testing;
use crate::tokens::words;

/// Where continuing stops: forward from the start, then backward from past the end.
fn stops(scenario: &str, texts: &[String]) -> [Vec<u64>; 2] {
    let origin = testing::origin(&testing::builtin(scenario));
    let conditions: Vec<Condition> =
        texts.iter().map(|text| Condition::parse(text, origin.market(), origin.phase()).unwrap()).collect();
    let mut timeline = Timeline::new(origin);
    let [mut forward, mut backward] = [Vec::new(), Vec::new()];
    while timeline.go(Seek::forward(AnyOf(conditions.clone()))) == Arrival::Found {
        forward.push(timeline.step());
    }
    let mut limit = timeline.step() + 1;
    while timeline.go(Seek::backward(AnyOf(conditions.clone()), limit)) == Arrival::Found {
        limit = timeline.step();
        backward.insert(0, limit);
    }
    [forward, backward]
}

#[test]
fn each_form_stops_where_it_should() {
    for (text, first) in [
        ("settle", &[9, 18][..]),
        ("event competition", &[6, 15]),
        ("cleo", &[10, 11]),
        ("ben south", &[20, 21]),
        ("pair ben-south", &[20, 21]),
        ("line 6", &[8, 17]),
        ("accept and cleo", &[12]),
        ("bar(north) >= 3.5", &[9]),
        ("payoff(ana)>8.5", &[3]),
        ("settle && payoff(\"ana\") <= 17/2", &[9, 18]),
        ("matched = 2", &[12]),
        ("end", &[63]),
        ("settle if (payoff(ana) <= 8.5)", &[9, 18]),
        ("on (settle, ana", &[9, 18]),
        ("settle -1 < payoff(ana)", &[9, 18]),
        ("settle if (ana, north, \"step\" > \"17/2\") ()", &[9, 18]),
        ("settle and payoff(ana) <= 8.5 -1 < bar(north) (", &[9, 18]),
        ("settle or accept", &[3, 9]),
        ("accept and not ana", &[12]),
        ("not (take or propose) and line 3", &[3, 12]),
        ("2*bar(north)-1>=6", &[9]),
        ("max(payoff(ana), payoff(ben)) - 0.5 > 2^3", &[3]),
        ("if(settle, step, 0) > 10", &[18, 24]),
    ] {
        let [forward, _] = stops("first-competition", &[text.into()]);
        assert_eq!(forward[..forward.len().min(2)], *first, "{text}");
    }
    assert_eq!(stops("together-cycles", &["blocking > 0".into()])[0], [13, 37]);
}

#[test]
fn continuing_backward_stops_where_continuing_forward_does() {
    for builtin in builtin::ALL.iter().filter(|builtin| builtin.name != "price-war") {
        let name = quoted(testing::builtin(builtin.name).market.agents().names().next().unwrap());
        let texts = [
            name.clone(),
            "line 2".into(),
            "blocking > 0".into(),
            format!("payoff({name}) > 1"),
            "matched != 0".into(),
        ];
        for texts in texts.chunks(1).chain([&texts[2..]]) {
            let [forward, backward] = stops(builtin.name, texts);
            assert_eq!(forward, backward, "{} {texts:?}", builtin.name);
        }
    }
}

#[test]
fn a_watch_is_any_formula_and_a_name_may_look_like_one() {
    let scenario = testing::parse(
        r#"Roommates(parameters: {"pie": 6}, agents: [(name: "1"), (name: "or"), (name: "a-b", irp: 2)],
            games: {("1", "or"): Fixed("pie", 1)})"#,
    );
    let run = testing::solve(&scenario);
    for (text, value) in [("1", 6.0), ("a-b", 2.0), ("payoff(1) - payoff(a-b) / 4 + 1", 6.5), ("pie*payoff(or)", 6.0)] {
        assert_eq!(Measure::parse(text, &scenario.market).unwrap().of(&run), value, "{text}");
    }
    assert!(Measure::parse("0 / (step - step)", &scenario.market).unwrap().of(&run).is_nan());
    let read = |text| Condition::parse(text, &scenario.market, "market_procedure").unwrap();
    assert_eq!(read("1 or"), read("agent 1 and \"or\""));
    assert_eq!(read("1 -1 < payoff(or)").facts, read("1").facts);
    assert!(read("a-b payoff(1) > 1").tests[0].of(&run) == 1.0);
}

#[test]
fn errors_say_what_to_do() {
    let scenario = testing::builtin("first-competition");
    for (text, help) in [
        ("setle", "did you mean \"settle\""),
        ("payoff(anna) < 3", "did you mean \"ana\""),
        ("payoff(ana)", "must be compared"),
        ("blocking", "is a value"),
        ("blocking >", "missing"),
        ("line 12", "from 1 to 8"),
        ("\"ana", "never closed"),
        ("", "say what to stop at"),
        ("settle or", "missing"),
        ("stepp > 3", "did you mean \"step\""),
        ("1 < step < 3", "cannot be chained"),
        ("uniform(0, 1) > 0.5", "nothing can be drawn"),
    ] {
        let error = Condition::parse(text, &scenario.market, "deferred_acceptance").unwrap_err();
        assert!(error.contains(help), "{text}: {error}");
    }
}

#[test]
fn no_text_makes_the_parser_panic_and_quoting_keeps_any_name() {
    let (scenario, mut dice) = (testing::builtin("first-competition"), Dice::new(7));
    let oddities = [
        "ana", "north", "(", ")", "<", ">=", "!", "=", "&", "\"", "\\", " ", " ", "-", "1/0", "1e999", "3", "é", "–",
        "\u{0}",
    ];
    let pieces: Vec<&str> = oddities.into_iter().chain(WORDS.iter().copied()).chain(run_words().take(4)).collect();
    let mut parsed = 0;
    for _ in 0..50_000 {
        let text: String = (0..1 + dice.index(7)).map(|_| pieces[dice.index(pieces.len())]).collect();
        parsed += usize::from(Condition::parse(&text, &scenario.market, "deferred_acceptance").is_ok());
        parsed += usize::from(Measure::parse(&text, &scenario.market).is_ok());
        assert_eq!(words(&quoted(&text)).unwrap(), [text]);
    }
    assert!(parsed > 1000);
}
