//! The reader, on files that the tests write.

mod chains;
mod clocks;
mod common;
mod files;
mod flaws;
mod layouts;
mod real_files;
