//! A command's warnings, as a report must give them.

use std::sync::LazyLock;

use jiff::civil::Date;

use crate::cli::ReadingArgs;

/// The flags that `volkit report` shares with every command.
static SHARED: LazyLock<Vec<String>> = LazyLock::new(|| {
    let reading = <ReadingArgs as clap::Args>::augment_args(clap::Command::default());
    let flags = reading.get_arguments().filter_map(clap::Arg::get_long);
    flags.chain(["seed", "threads"]).map(str::to_owned).collect()
});

/// `text`, with the `command` to run if it advises a flag that the report does not take.
pub(super) fn for_report(text: &str, command: &str) -> String {
    let flags = text
        .split(" --")
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_ascii_lowercase() && c != '-').next());
    let mut foreign =
        flags.filter(|flag| !flag.is_empty() && !SHARED.iter().any(|shared| shared == flag));
    if foreign.next().is_none() || text.contains("volkit ") {
        return text.to_owned();
    }
    let stop = if text.ends_with('.') { "." } else { "" };
    format!(
        "{} (with the command volkit {command}, not with the report){stop}",
        text.trim_end_matches('.')
    )
}

/// Whether `flaw` names dates, and the latest is over a month before `last`.
pub(super) fn is_old(flaw: &str, last: Date) -> bool {
    let words = flaw.split(|c: char| !c.is_ascii_digit() && c != '-');
    let dates = words.filter(|word| word.len() == 10).filter_map(|word| word.parse::<Date>().ok());
    dates.max().is_some_and(|latest| last.duration_since(latest).as_hours() > 31 * 24)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_flag_that_the_report_refuses_gets_its_command() {
        let kept = [
            "a pause, which --session can leave out",
            "no flag -- at all",
            "`volkit inspect --all-symbols` lists them",
        ];
        assert_eq!(kept.map(|text| for_report(text, "profile")), kept);
        assert_eq!(
            for_report("Use --from, or a longer --every.", "jumps"),
            "Use --from, or a longer --every (with the command volkit jumps, not with the report)."
        );
    }

    #[test]
    fn a_flaw_is_old_by_its_latest_date() {
        let old = |flaw| is_old(flaw, Date::constant(2020, 3, 1));
        let flaws = [
            "lines 10000-2000 (1990-01-02 to 2020-01-15)",
            "line 2 (1990-01-02) and more up to 2020-02-20",
            "the close never changes",
        ];
        assert_eq!(flaws.map(old), [true, false, false]);
    }
}
