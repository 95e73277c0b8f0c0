use std::process::ExitCode;

use clap::CommandFactory;
use volstudy::{Error, cli};

/// Prints a script that completes volkit's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  volkit completions bash > volkit.bash")]
pub struct Args {
    /// Which shell
    shell: clap_complete::Shell,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "volkit", &mut script);
    cli::print(&String::from_utf8_lossy(&script))?;
    Ok(ExitCode::SUCCESS)
}
