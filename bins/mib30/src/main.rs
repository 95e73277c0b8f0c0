//! Reruns Raberto, Scalas, Cuniberti and Riani (1999) on intraday volatility.

fn main() {}
