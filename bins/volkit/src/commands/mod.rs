//! The subcommands. Each module has an `Args`, whose doc comment is its help, and a `run`.

use std::process::ExitCode;

use volstudy::Error;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant(Box<$module::Args>),)*
        }

        impl Command {
            pub fn run(&self) -> Result<ExitCode, Error> {
                match self {
                    $(Self::$variant(args) => $module::run(args),)*
                }
            }
        }
    };
}

mod completions;
mod describe;
mod estimate;
mod jumps;
mod profile;
mod realized;
mod signature;

commands! {
    Describe => describe,
    Estimate => estimate,
    Realized => realized,
    Signature => signature,
    Jumps => jumps,
    Profile => profile,
    Completions => completions,
}
