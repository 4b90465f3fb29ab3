//! The grammar against arithmetic on paper, its errors, and the draws against their distributions.

use std::sync::Arc;

use super::{Fault, Filled, Formula, Lot, Meaning, Node, Scope, Term, What};
use crate::number::Dice;

/// `x` is an action, `tax` is 0.3, `debt` is −2, and `absent` has no value.
struct Names(Lot);

impl Scope for Names {
    fn meaning(&self, leaf: &Node, is_needed: bool) -> Result<Meaning, Fault> {
        match &leaf.what {
            What::Name(name) if name == "x" => Ok(Meaning::Action(0)),
            What::Name(name) if name == "tax" => Ok(Meaning::Number(0.3)),
            What::Name(name) if name == "debt" => Ok(Meaning::Number(-2.0)),
            What::Name(name) if name == "absent" && !is_needed => Ok(Meaning::Number(0.0)),
            _ => Err(Fault::new(leaf.span.start, "unknown")),
        }
    }

    fn lot(&self) -> Option<Lot> {
        Some(self.0)
    }

    fn owner(&self) -> Option<String> {
        Some(" for ana".into())
    }
}

fn folded(text: &str, seed: u64) -> Result<Term, Fault> {
    Formula::parse(text)?.fold(&Names(Lot::new(seed)), None)
}

fn value(text: &str, seed: u64) -> f64 {
    folded(text, seed).unwrap().as_constant().unwrap()
}

#[test]
fn it_binds_as_on_paper() {
    for (text, expected) in [
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2^-1 * 4", 2.0),
        ("(-2)^2", 4.0),
        ("2 * -3 + +1", -5.0),
        ("10 - 4 - 3", 3.0),
        ("24 / 4 / 2", 3.0),
        ("1 + 2 * 3^2", 19.0),
        ("1.5e2 + .5 − 1E-1 * 5", 150.0),
        ("min(3, 1, 2) + max(3, 7) + abs(-2) + sqrt(16) + ln(exp(0))", 14.0),
        ("1 < 2 and 2 <= 2 and 3 != 4 and 3 >= 3 and not 1 > 2", 1.0),
        ("1 or 0 and 0", 1.0),
        ("not 0 and 0", 0.0),
        ("0.1 + 0.2 == tax", 1.0),
        ("if(debt > 0, ln(debt) + absent, 5)", 5.0),
    ] {
        assert_eq!(value(text, 1), expected, "{text}");
    }
}

#[test]
fn an_action_gives_what_a_number_in_its_place_does() {
    for text in ["-x^2 / 4 - (1 - x)", "min(x, 2, 3 - x) * abs(x - 1)", "2^x + x^x - x^-2", "x * x + x^4 / sqrt(x)"] {
        for x in [0.25, 1.0, 2.5] {
            let expected = value(&text.replace("x", &format!("({x})")), 1);
            assert!((folded(text, 1).unwrap().at(&[x]) - expected).abs() < 1e-12, "{text} at {x}");
        }
    }
}

#[test]
fn a_fault_points_at_its_place() {
    for (text, rest, words) in [
        ("", "", "empty"),
        ("2 * (1 + ", "", "missing at the end"),
        ("2 * (1 + x", "(1 + x", "never closed"),
        ("1 + x)", ")", "never opened"),
        ("2 x", "x", "multiply with *"),
        ("x ** 2", "** 2", "written with ^"),
        ("1 + * 2", "* 2", "missing before \"*\""),
        ("1 + sqr(x)", "sqr(x)", "did you mean \"sqrt\""),
        ("max(1)", "max(1)", "write max(a, b, …)"),
        ("1.2.3", "1.2.3", "not a number"),
        ("0,5", ",5", "0.5"),
        ("1 < tax < 3", "< 3", "cannot be chained"),
        ("if(1 + x > 2, 1, 0)", "x > 2, 1, 0)", "a test may not depend on an action"),
        ("if(1, 2, x > 1)", "x > 1)", "a test may not depend on an action"),
        ("0 and x", "x", "a test may not depend on an action"),
        ("if(1, 2, typo)", "typo)", "unknown"),
        ("uniform(0, x)", "x)", "a draw may not depend on an action"),
        ("x + ln(debt + 1)", "ln(debt + 1)", "is not finite for ana; here it is ln((-2) + 1)"),
        ("1 / (1 / 0)", "(1 / 0)", "is not finite"),
        ("uniform(2, 1)", "uniform(2, 1)", "lower end first"),
        ("integer(0, 1.5)", "integer(0, 1.5)", "whole numbers"),
        ("normal(0, debt)", "normal(0, debt)", "0 or more"),
    ] {
        let fault = folded(text, 1).unwrap_err();
        assert_eq!(&text[fault.at..], rest, "{text}");
        assert!(fault.clone().in_a_line().contains(words), "{text}: {fault:?}");
    }
}

#[test]
fn the_limits_are_exact() {
    let nested = |depth: usize| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    let chained = |depth: usize| format!("1{}", "+1".repeat(depth));
    let signed = |depth: usize| format!("{}1", "-".repeat(depth));
    for text in [nested, chained, signed] {
        assert!(folded(&text(100), 1).is_ok());
        assert!(folded(&text(101), 1).unwrap_err().cause.contains("depth of 100"));
    }
    assert!(folded(&format!("max(x{})", ",x".repeat(200)), 1).unwrap_err().cause.contains("depth of 100"));
    assert_eq!(value(&format!("{:2000}", "7"), 1), 7.0);
    assert!(folded(&format!("{:2001}", "7"), 1).unwrap_err().cause.contains("2,000 characters"));
}

#[test]
fn no_text_makes_it_panic() {
    let pieces = [
        "x", "tax", "1", "0", ".", "e", "(", ")", ",", "+", "-", "*", "/", "^", "<", "=", " ", " and ", "not ", "if(",
        "min(", "ln(", "integer(", "é", "−", "1e999",
    ];
    let (mut dice, mut good) = (Dice::new(3), 0);
    for _ in 0..20_000 {
        let text: String = (0..1 + dice.index(8)).map(|_| pieces[dice.index(pieces.len())]).collect();
        match folded(&text, 1) {
            Ok(_) => good += 1,
            Err(fault) => assert!(text.is_char_boundary(fault.at), "{text}"),
        }
    }
    assert!(good > 500, "{good}");
}

#[test]
fn it_is_shown_with_its_numbers_put_in() {
    let formula = Arc::new(Formula::parse("(1 - tax) *\n  x - (debt)^2 + uniform(tax, tax) + 1/3").unwrap());
    let mut sightings = Vec::new();
    formula.fold(&Names(Lot::new(1)), Some(&mut sightings)).unwrap();
    assert_eq!(Filled { formula, sightings: sightings.into() }.to_string(), "(1 - 0.3) * x - ((-2))^2 + 0.3 + 1/3");
}

#[test]
fn draws_have_their_distributions_and_are_independent() {
    const COUNT: u64 = 4000;
    let moments = |text: &str| {
        let values: Vec<f64> = (0..COUNT).map(|seed| value(text, seed)).collect();
        let mean = values.iter().sum::<f64>() / COUNT as f64;
        (mean, values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / COUNT as f64)
    };
    for (text, mean, variance) in [
        ("uniform(2, 8)", 5.0, 3.0),
        ("normal(1, 2)", 1.0, 4.0),
        ("integer(1, 6)", 3.5, 35.0 / 12.0),
        ("uniform(0, 6) - uniform(0, 6)", 0.0, 6.0),
    ] {
        let found = moments(text);
        // Four standard errors.
        assert!((found.0 - mean).abs() < 4.0 * (variance / COUNT as f64).sqrt(), "{text}: {found:?}");
        assert!((found.1 / variance - 1.0).abs() < 4.0 * (2.0 / COUNT as f64).sqrt(), "{text}: {found:?}");
    }
}
