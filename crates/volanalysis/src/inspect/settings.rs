use crate::settings::*;

settings! {
    /// Shows how a file was read, and its flaws by line
    #[command(after_help = "Examples:\n  volkit inspect prices.csv\n  volkit inspect prices.csv --lines -o flaws.csv")]
    pub struct Inspect as "inspect" {
        /// Lists every flawed stretch of lines, up to 1,000 of each kind
        #[arg(long)]
        lines: bool,
    }
}
