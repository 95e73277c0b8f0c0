//! Reruns a 2013 note on intraday volatility profiles.

fn main() {}
