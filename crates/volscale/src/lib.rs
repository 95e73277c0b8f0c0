//! Fluctuation analysis, DFA, multifractal DFA and roughness, with honest error bars.
