//! `volkit price` on a book, a surface and the models beyond first order.

use serde_json::Value;

use crate::{Desk, assert_same, fixture, json, number, numbers, refusal, volkit, warns};

const ON_SURFACE: &str = "price --surface surface.json --book book.csv";

fn desk(book: &str) -> Desk {
    let desk = Desk::new();
    desk.write("surface.json", &fixture("formats/surface-v1.json"));
    desk.write("book.csv", book);
    desk
}

fn statuses(found: &Value) -> Vec<&str> {
    found["result"]["positions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|line| line["status"].as_str().unwrap())
        .collect()
}

#[test]
fn a_book_is_its_lines_one_by_one_and_its_totals_are_their_sums() {
    let found = desk(&fixture("book.csv")).json(ON_SURFACE);
    let (lines, totals) = (&found["result"]["positions"], &found["result"]["totals"]);
    for (field, total) in ["price", "delta", "gamma", "vega", "theta", "rho"]
        .map(|name| (name, name.replace("price", "value")))
    {
        let sum = volnum::stats::dot(&numbers(lines, field), &[10.0, -20.0, -5.0, 100.0]);
        assert_same(&[number(&totals[total])], &[sum]);
    }
    // 2024-06-21 is 169 days after the quotes.
    let one = json(&mut volkit(&format!(
        "price --surface fixtures/formats/surface-v1.json --type put --strike 95 --expiry {}",
        169.0 / 365.0
    )));
    assert_same(&[number(&one["result"]["price"])], &[number(&lines[1]["price"])]);
    assert!(fixture("chain.csv").contains("2024-01-04,2024-06-21,put,95.00,3.15,3.26"));
    assert!((number(&lines[1]["price"]) - 3.205).abs() < 0.1);
}

#[test]
fn a_book_is_read_as_people_write_it() {
    let value = |book: &str| number(&desk(book).json(ON_SURFACE)["result"]["totals"]["value"]);
    let clean =
        value("type,strike,expiry,quantity\ncall,100.5,2024-03-15,1000\nput,95,2024-06-21,-20\n");
    for book in [
        "My book\r\n\r\nQty;Put/Call;Strike Price;Expiration\r\n1000;C;100,5;15.03.2024\r\n-20;P;95;21.06.2024\r\nTotal;;;\r\n",
        "Type,Strike,Expiry,Side,Contracts\nCall,$100.50,3/15/2024,Buy,\"1,000\"\n# hedge\nPut,95,6/21/2024,Sell,20",
        "symbol,position\nXYZ240315C00100500,1000\nXYZ240621P00095000,(20)\n",
        "type,strike,days,quantity\ncall,100.5,71,1000\nput,95,169,-20\n",
        "call,100.5,20240315,1000\nput,95,0.46301369863013697,-20\n",
    ] {
        assert_same(&[value(book)], &[clean]);
    }
    for (book, cause) in [
        (
            "type,strike,expiry\ncall,100,03/04/2024\ncall,100,02/05/2024\n",
            "day first or month first",
        ),
        ("type,strike\ncall,100\n", "no column for the expiry"),
        ("symbol,quantity\nXYZ240315C00100500,1\nABC240315C00100500,1\n", "a book of its own"),
        ("type,strike,expiry\ncall,100,2023-12-15\n", "at line 2, the option has expired"),
    ] {
        let message = desk(book).refusal(ON_SURFACE);
        assert!(message.contains("book.csv") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_bad_line_gets_its_own_status_and_does_not_stop_the_rest() {
    let book = "type,strike,expiry,quantity,barrier
=cmd,100,0.5,1,
call,abc,0.5,1,
call,100,0.5,2,
call,100,2024-02-30,1,
call,100,2024-01-04,1,
call,-5,0.5,1,
call,100,45000,1,
call,100,0.5,1,up-out:120
call,100,5,1,
call,100,0.5,,
put,,,1,
call,100,0.5,1,000,7
put,90
";
    let found = desk(book).json(ON_SURFACE);
    let bad = "invalid_input";
    assert_eq!(
        statuses(&found),
        [
            bad,
            bad,
            "ok",
            bad,
            "expired",
            bad,
            bad,
            "unsupported",
            "extrapolated",
            bad,
            bad,
            bad,
            bad
        ]
    );
    let (lines, totals) = (&found["result"]["positions"], &found["result"]["totals"]);
    assert_eq!(
        (&totals["marked"], &totals["left_out"], &lines[10]["line"]),
        (&2.into(), &11.into(), &12.into())
    );
    assert_same(
        &[number(&totals["value"])],
        &[2.0 * number(&lines[2]["price"]) + number(&lines[8]["price"])],
    );
    assert!(
        lines[1]["price"].is_null()
            && warns(&found, "line 3 has no mark")
            && warns(&found, "for line 10")
    );
}

#[test]
fn a_book_is_marked_under_each_model() {
    let prices = |model: &str| {
        numbers(
            &json(&mut volkit(&format!("price --book fixtures/book.csv {model}")))["result"]["positions"],
            "price",
        )
    };
    let on_surface = prices("--surface fixtures/formats/surface-v1.json");
    for model in ["second-order-v1.json", "two-factor-v1.json --paths 8192"] {
        let found = prices(&format!("--calibration fixtures/formats/{model}"));
        assert!(
            found
                .iter()
                .zip(&on_surface)
                .all(|(found, expected)| (found / expected - 1.0).abs() < 0.07),
            "{found:?} for {on_surface:?}"
        );
    }
    let flat = "--spot 100 --vol 0.2 --rate 0.05 --v3 0.0001";
    let one = json(&mut volkit(&format!(
        "price {flat} --date 2024-01-04 --strike 100 --expiry 2024-03-15"
    )));
    assert_same(
        &prices(&format!("{flat} --date 2024-01-04"))[..1],
        &[number(&one["result"]["price"])],
    );
    assert!(
        refusal(&mut volkit(&format!("price --book fixtures/book.csv {flat}")), 1)
            .contains("add --date")
    );
}

#[test]
fn flags_that_do_not_suit_the_model_are_usage_errors() {
    for (flags, cause) in [
        ("--strike 100 --barrier down-out:90", "two-factor calibration"),
        ("--strike 100 --paths 5000", "--paths needs"),
        ("--strike 100 --date 2024-01-05", "the fit is of 2024-01-04"),
        ("--strike 100 --spot -1", "the spot is -1"),
        ("--type put", "--strike must be given"),
    ] {
        let command =
            format!("price --surface fixtures/formats/surface-v1.json --expiry 0.5 {flags}");
        assert!(refusal(&mut volkit(&command), 2).contains(cause), "{flags}");
    }
}

#[test]
fn a_variance_swap_at_its_fair_strike_is_worth_nothing() {
    let swap = |flags: &str| {
        json(&mut volkit(&format!("price --type variance-swap --expiry 0.5 {flags}")))["result"]
            .clone()
    };
    let on_surface = "--surface fixtures/formats/surface-v1.json";
    let fair = number(&swap(on_surface)["fair_volatility"]["value"]);
    assert!(number(&swap(&format!("{on_surface} --strike {fair}"))["price"]).abs() < 1e-15);
    let simulated = &swap("--calibration fixtures/formats/two-factor-v1.json")["fair_volatility"];
    assert!(
        (number(&simulated["value"]) - fair).abs() < 0.01 && number(&simulated["std_error"]) > 0.0
    );
}
