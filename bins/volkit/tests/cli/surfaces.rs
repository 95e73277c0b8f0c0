//! `volkit surface`, and `volkit calibrate` beyond first order.

use std::collections::BTreeMap;

use serde_json::Value;
use volio::{ChainReader, Reader};
use volnum::stats;
use volprice::{Chain, Contract, Market, Payoff, Quote, QuoteFilter, SurfaceFitter};

use crate::{Desk, fixture, json, number, numbers, real_prices, refusal, stdout, volkit, warns};

/// A chain of `days` days from 2 January 2020, with two-cent spreads around American or European prices.
fn chain(days: usize, american: bool) -> String {
    let mut text = "date,days,type,strike,bid,ask,spot\n".to_owned();
    let market = Market::new(100.0).with_rate(0.05).with_dividend(0.02);
    for (day, date) in
        volcore::weekdays("2020-01-02".parse().unwrap(), days).into_iter().enumerate()
    {
        let sigma = 0.25 + 0.05 * (day as f64).sin();
        for (expiry, strike) in [25, 60, 400]
            .into_iter()
            .flat_map(|expiry| (70..=140).step_by(2).map(move |strike| (expiry, strike)))
        {
            for payoff in [Payoff::Call, Payoff::Put] {
                let option = Contract::new(payoff, f64::from(strike), f64::from(expiry) / 365.0);
                let european =
                    || volprice::black_scholes(&option, &market, sigma).map(|value| value.price());
                let price = if american {
                    volprice::american_price(&option, &market, sigma)
                } else {
                    european()
                }
                .unwrap();
                text += &format!(
                    "{date},{expiry},{},{strike},{:.4},{:.4},100\n",
                    payoff.name(),
                    (price - 0.01).max(0.0),
                    price + 0.01
                );
            }
        }
    }
    text
}

#[test]
fn an_american_chain_is_recognised_and_marks_its_own_quotes() {
    let desk = Desk::new();
    desk.write("chain.csv", &chain(1, true));
    let found = desk.json("surface chain.csv --save surface.json");
    assert!(warns(&found, "taken to be American") && found["settings"]["american"] == true);
    let date = &found["result"]["dates"][0];
    assert!(
        numbers(&date["expiries"], "rate").iter().all(|rate| (rate - 0.05).abs() < 0.002),
        "{date}"
    );
    assert!(
        numbers(&date["maturities"], "at_the_money")
            .iter()
            .all(|sigma| (sigma - 0.25).abs() < 0.001)
    );
    assert!(!warns(&desk.json("surface chain.csv --european"), "taken to be American"));
    assert!(warns(&desk.json("calibrate chain.csv"), "add --american"));
    assert!(
        number(&desk.json("calibrate chain.csv --american")["result"]["dates"][0]["rmse"]) < 5e-4
    );

    // A chain is a book too: those in the money are marked within a cent of their spreads.
    let marks = numbers(
        &desk.json("price --surface surface.json --book chain.csv")["result"]["positions"],
        "price",
    );
    for (line, mark) in desk.read("chain.csv").lines().skip(1).zip(marks) {
        assert!(
            (line.split(',').nth(5).unwrap().parse::<f64>().unwrap() - 0.01 - mark).abs() < 0.02,
            "{mark} for {line}"
        );
    }
}

#[test]
fn the_index_history_is_a_regressor() {
    let desk = Desk::new();
    desk.write("chain.csv", &chain(150, false));
    stdout(&mut desk.volkit("surface chain.csv -o index.csv"));
    let index: Vec<f64> = desk
        .read("index.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').nth(1).unwrap().parse().unwrap())
        .collect();
    assert!(
        index
            .iter()
            .zip(0..)
            .all(|(index, day)| (index - 0.25 - 0.05 * f64::from(day).sin()).abs() < 0.004)
    );
    desk.rows("prices.csv", &fixture("daily.csv"), 0..150);
    let found = desk.json("forecast prices.csv --model ewma --no-intervals --with index.csv");
    assert_eq!(found["result"]["regressors"][0]["kind"], "implied", "{found}");
    desk.rows("index.csv", &desk.read("index.csv"), 90..150);
    assert!(
        desk.refusal("forecast prices.csv --with index.csv")
            .contains("the file has 149, but --with starts later")
    );
}

#[test]
fn a_limit_that_is_given_holds_for_the_guides_too() {
    let guides = |flags: &str| {
        json(&mut volkit(&format!("surface fixtures/chain.csv --from 2024-01-04 {flags}")))["result"]["dates"][0].clone()
    };
    assert!(number(&guides("")["guides"]) > 10.0);
    assert_eq!(guides("--max-wing 2 --max-spread 0.5")["guides"], 0);
    assert!(
        numbers(&guides("--min-expiry 0.5")["expiries"], "years").iter().all(|years| *years > 0.5)
    );
    assert!(
        refusal(&mut volkit("surface fixtures/chain.csv --min-expiry 5"), 1)
            .contains("no date can be fitted")
    );
    assert!(
        refusal(&mut volkit("surface fixtures/chain.csv --maturities 0"), 2)
            .contains("--maturities")
    );
}

#[test]
fn prices_without_spreads_have_no_share_inside_them() {
    let desk = Desk::new();
    desk.write("chain.csv", &chain(1, false).replacen("bid,ask", "other,last", 1));
    let found = desk.json("surface chain.csv");
    assert!(
        found["result"]["dates"][0]["inside_spread"].is_null() && warns(&found, "have no spreads")
    );
}

#[test]
fn each_density_has_the_mass_one_and_the_forward_as_its_mean() {
    let found = json(&mut volkit("surface fixtures/chain.csv --from 2024-01-04 --table density"));
    for expiry in found["result"]["dates"][0]["expiries"].as_array().unwrap() {
        let points: Vec<[f64; 2]> = serde_json::from_value(expiry["density"].clone()).unwrap();
        let moment = |power: i32| {
            points
                .windows(2)
                .map(|pair| {
                    (pair[1][0] - pair[0][0])
                        * (pair[0][0].powi(power) * pair[0][1])
                            .midpoint(pair[1][0].powi(power) * pair[1][1])
                })
                .sum::<f64>()
        };
        assert!(
            (moment(0) - 1.0).abs() < 2e-3
                && (moment(1) / number(&expiry["forward"]) - 1.0).abs() < 3e-3
        );
    }
}

#[test]
fn the_two_factor_fit_is_the_same_on_any_number_of_threads() {
    let command = "calibrate fixtures/chain.csv --from 2024-01-04 --model two-factor";
    let [one, two] =
        [1, 2].map(|threads| json(&mut volkit(&format!("{command} --threads {threads}"))));
    assert_eq!(one, two);
    let date = &one["result"]["dates"][0];
    assert!(
        number(&date["fast_days"]["value"]) <= number(&date["slow_days"]["value"])
            && number(&date["rmse"]) < 0.01
    );
    assert!(
        refusal(&mut volkit(&format!("{command} --vol 0.2")), 2).contains("fast and multiscale")
    );
}

fn real(command: &str, file: &str) -> Vec<Value> {
    let found = json(volkit(command).arg(real_prices(file)));
    found["result"]["dates"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|date| date["status"] == "ok")
        .cloned()
        .collect()
}

/// The mean of a field over all used quotes.
fn pooled(dates: &[Value], of: impl Fn(&Value) -> f64) -> f64 {
    dates.iter().map(|date| number(&date["used"]) * of(date)).sum::<f64>()
        / dates.iter().map(|date| number(&date["used"])).sum::<f64>()
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_quotes_are_priced_inside_their_spreads() {
    let inside = |date: &Value| number(&date["inside_spread"]);
    for (flags, file, days) in [
        ("", "spx_options_2018_01_02.csv.gz", 38),
        ("", "vxx_options_2016_12.csv.gz", 20),
        ("", "aapl_options_2014_06.csv.gz", 2),
        ("--symbol BTC", "deribit_options_2026", 45),
        ("--symbol ETH", "deribit_options_2026", 45),
    ] {
        let dates = real(&format!("surface {flags}"), file);
        assert!(
            dates.len() == days
                && pooled(&dates, inside) > 0.99
                && dates.iter().all(|date| inside(date) > 0.95),
            "{file}"
        );
    }
    let dates = real("surface", "spx_options_2019");
    assert!(
        dates.len() == 56
            && pooled(&dates, inside) > 0.995
            && dates.iter().all(|date| inside(date) > 0.985)
    );
    assert!(pooled(&dates, |date| number(&date["rmse"]).powi(2)).sqrt() < 2e-4);
    let vix = std::fs::read_to_string(real_prices("vix_daily_1990_2026.csv")).unwrap();
    for date in dates {
        let row = vix.lines().find(|row| row.starts_with(date["date"].as_str().unwrap())).unwrap();
        let [high, low] =
            [2, 3].map(|column| row.split(',').nth(column).unwrap().parse::<f64>().unwrap());
        assert!((low..=high).contains(&(100.0 * number(&date["variance_index"]))), "{row}");
    }
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_american_contracts_all_get_a_mark() {
    let (desk, file) = (Desk::new(), real_prices("aapl_options_2014_06.csv.gz"));
    stdout(desk.volkit("surface --save surface.json").arg(&file));
    let found = json(desk.volkit("price --surface surface.json --book").arg(&file));
    let lines = found["result"]["positions"].as_array().unwrap();
    assert!(
        lines.len() == 4532
            && lines
                .iter()
                .all(|line| line["status"] == "expired" || number(&line["price"]) >= 0.0)
    );
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_worked_examples_of_the_variance_index() {
    for (file, rates, forwards, strikes, index) in [
        (
            "vix_whitepaper_2014.csv.gz",
            [0.000305, 0.000286],
            [1962.89996, 1962.40006],
            [146, 122],
            13.685821,
        ),
        ("vix_whitepaper_2009.csv.gz", [0.0038; 2], [920.50005, 921.00039], [136, 110], 61.217999),
    ] {
        let chains = ChainReader::default().read(real_prices(file)).unwrap();
        let terms = [0, 1].map(|term| {
            QuoteFilter::default()
                .rate(rates[term])
                .apply(chains.snapshots()[0].chain())
                .unwrap()
                .index_terms()[term]
        });
        assert!((0..2).all(|term| (terms[term].forward - forwards[term]).abs() < 1e-5
            && terms[term].strikes == strikes[term]));
        assert!(
            (100.0 * volprice::variance_index(&terms, 30.0 / 365.0).unwrap() - index).abs() < 1e-6
        );
        let by_command =
            number(&real(&format!("surface --rate {}", rates[0]), file)[0]["variance_index"]);
        assert!((100.0 * by_command - index).abs() < 1e-4);
    }
}

/// With `--nocapture` it prints the shares that the manual gives.
#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_quotes_that_are_held_out() {
    let chains = ChainReader::new(Reader::default()).read(real_prices("spx_options_2019")).unwrap();
    let (filter, mut scores) =
        (QuoteFilter::default().smooth_rates(true), [(); 2].map(|()| (Vec::new(), Vec::new())));
    for snapshot in chains.snapshots() {
        let (quotes, whole) = (snapshot.chain().quotes(), filter.apply(snapshot.chain()).unwrap());
        let terms = |quote: &Quote| {
            (quote.contract().expiry().to_bits(), quote.contract().strike().to_bits())
        };
        let mut strikes: BTreeMap<u64, Vec<u64>> = BTreeMap::new();
        let listed: std::collections::BTreeSet<_> = quotes.iter().map(terms).collect();
        listed
            .into_iter()
            .for_each(|(expiry, strike)| strikes.entry(expiry).or_default().push(strike));
        let mut expiries: Vec<u64> = whole.used().map(|quote| terms(&quote.quote()).0).collect();
        expiries.sort_unstable();
        expiries.dedup();
        let every_fourth_strike = |quote: &Quote| {
            strikes[&terms(quote).0].binary_search(&terms(quote).1).unwrap() % 4 == 0
        };
        let every_other_expiry = |quote: &Quote| {
            expiries
                .binary_search(&terms(quote).0)
                .map_or(true, |at| at % 2 == 0 || at + 1 == expiries.len())
        };
        let rules: [&dyn Fn(&Quote) -> bool; 2] = [&every_fourth_strike, &every_other_expiry];
        for (is_kept, (inside, errors)) in rules.into_iter().zip(&mut scores) {
            let kept = Chain::new(quotes.iter().copied().filter(is_kept).collect())
                .with_spot(whole.spot().unwrap());
            let fitter = SurfaceFitter::default().calendar(chains.calendar(snapshot));
            let residuals = fitter
                .residuals(&fitter.fit(&filter.apply(&kept).unwrap()).unwrap(), &whole)
                .unwrap();
            for residual in residuals
                .iter()
                .filter(|residual| residual.is_used && !is_kept(&quotes[residual.place]))
            {
                inside.push(f64::from(residual.is_inside));
                errors.push(100.0 * residual.volatility_error);
            }
        }
    }
    let [strikes, expiries] =
        scores.map(|(inside, errors)| (stats::mean(&inside), stats::root_mean_square(&errors)));
    println!(
        "the share inside, and the miss in points: strikes {strikes:.4?}, expiries {expiries:.4?}"
    );
    assert!(strikes.0 > 0.99 && expiries.0 > 0.7);
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_quotes_beyond_first_order() {
    let errors =
        numbers(&real("calibrate --model second-order", "spx_options_2019").into(), "rmse");
    assert!(errors.len() == 56 && stats::mean(&errors) < 0.0065);
    let date = &real("calibrate --model two-factor", "spx_options_2019/SPX_20190426.csv.gz")[0];
    assert!(
        number(&date["rmse"]) < 0.0025
            && (60.0..400.0).contains(&number(&date["slow_days"]["value"])),
        "{date}"
    );
}
