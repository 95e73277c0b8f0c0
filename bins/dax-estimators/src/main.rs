//! Reruns Bondarenko and Mastorakis on daily volatility estimators.

fn main() {}
