//! The reader, on files that the tests write.

mod calendars;
mod chains;
mod clocks;
mod columns;
mod common;
mod files;
mod flaws;
mod layers;
mod layouts;
mod placeholders;
mod real_files;
mod round_trip;
mod symbols;
