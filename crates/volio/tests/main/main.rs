//! The reader, on files that the tests write.

mod chains;
mod clocks;
mod columns;
mod common;
mod files;
mod flaws;
mod layers;
mod layouts;
mod real_files;
