//! Reference values, identities, and recovery of known parameters.

#[macro_use]
#[path = "../../../../fixtures/recorded/record.rs"]
mod record;

mod american;
mod book;
mod calibration;
mod monte_carlo;
mod properties;
mod quotes;
mod recorded;
mod reference;
mod surface;
mod two_factor;

use std::collections::HashMap;

use volprice::{Barrier, Contract, Market, Payoff};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// One line of a reference table.
#[derive(Debug)]
struct Row(HashMap<String, String>);

fn rows(table: &str) -> Vec<Row> {
    let text = fixture(&format!("reference/{table}.csv"));
    let mut lines = text.lines().map(|line| line.split(',').map(str::to_owned));
    let header = lines.next().unwrap();
    let rows: Vec<Row> = lines.map(|cells| Row(header.clone().zip(cells).collect())).collect();
    assert!(rows.len() >= 9);
    rows
}

impl Row {
    fn number(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap()
    }

    fn market(&self) -> Market {
        Market::new(self.number("spot"))
            .with_rate(self.number("rate"))
            .with_dividend(self.number("div"))
    }

    fn option(&self, payoff: Payoff) -> Contract {
        Contract::new(payoff, self.number("strike"), self.number("tau"))
    }

    fn contract(&self) -> Contract {
        let (prefix, side) = self.0["kind"].rsplit_once('_').unwrap_or(("", &self.0["kind"]));
        let plain = self.option(if side == "call" { Payoff::Call } else { Payoff::Put });
        let barrier = match prefix {
            "" => return plain,
            "binary" => {
                return self.option(if side == "call" {
                    Payoff::BinaryCall
                } else {
                    Payoff::BinaryPut
                });
            }
            "down_out" => Barrier::DownOut,
            "down_in" => Barrier::DownIn,
            "up_out" => Barrier::UpOut,
            _ => Barrier::UpIn,
        };
        plain.with_barrier(barrier(self.number("barrier")))
    }

    /// Compares within the row's absolute tolerance, or else to 1e-9 relative.
    #[track_caller]
    fn expect(&self, column: &str, found: f64) {
        let expected = self.number(column);
        let tolerance =
            self.0.get("tolerance").map_or(1e-9 * expected.abs(), |text| text.parse().unwrap());
        assert!(
            (found - expected).abs() <= tolerance,
            "{column}: found {found}, expected {expected} in {self:?}"
        );
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "found {found}, expected {expected} within {tolerance}"
    );
}
