//! Each documented item of 0.1, in functions that are never called. `T` is the type in hand.

#![allow(unused, irrefutable_let_patterns)]

mod volcast;
mod volcore;
mod voldist;
mod volio;
mod volnum;
mod volplot;
mod volprice;
mod volscale;
mod volsim;
mod volspec;
mod volstudy;
