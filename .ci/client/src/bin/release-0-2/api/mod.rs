//! The signatures that are new in 0.2, in functions that are never called. `T` is the type in hand.

#![allow(unused)]

mod volanalysis;
mod volcast;
mod volcore;
mod voldist;
mod volio;
mod volnum;
mod volplot;
mod volprice;
mod volrisk;
mod volsim;
mod volspec;
mod volstudy;
