//! Exact simulators of price and volatility paths.
