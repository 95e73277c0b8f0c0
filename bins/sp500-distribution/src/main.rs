//! Reruns Cizeau, Liu, Meyer, Peng and Stanley (1997) on the distribution of volatility.

fn main() {}
