//! Measures, models and prices volatility from the command line.

fn main() {}
