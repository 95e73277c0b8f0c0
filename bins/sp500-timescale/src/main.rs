//! Reruns Fouque, Papanicolaou, Sircar and Solna (2002) on the short time scale of volatility.

fn main() {}
