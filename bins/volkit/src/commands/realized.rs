use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::realized::Realized;

pub type Args = super::series::Args<Realized>;

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    // No realized measure uses highs or lows, and a large file is read faster without them.
    super::series::run_by(|reader| reader.ranges(false), args)
}
