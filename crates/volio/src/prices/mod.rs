//! From a table to a series: which column is what, and then order, duplicates and checks.

mod assemble;
mod bars;
mod clock;
mod placeholders;
mod rows;
mod schema;
mod stream;
mod symbols;

pub(crate) use assemble::assemble;

pub(crate) use rows::Rows;
pub(crate) use stream::stream;
pub(crate) use symbols::symbols;
