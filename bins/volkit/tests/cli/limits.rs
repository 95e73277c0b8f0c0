//! Work that would not fit in memory or in a day is refused at once, and in plain words.

use crate::{refusal, volkit};

#[test]
fn too_much_work_is_refused_with_its_limit() {
    for (command, words) in [
        ("simulate fractional --days 2000 --steps-per-bar 25000", "limit is 16000000"),
        (
            "price --spot 1 --strike 1 --expiry 1 --vol 0.2 --fast-days 0.003 --fast-nu 0.3 --rho 0 --paths 10000000",
            "20 billion",
        ),
        ("profile fixtures/intraday.csv --every 10ms", "limit of 86400"),
        ("stable pdf 1 --alpha 1e300", "is 1e300"),
    ] {
        let message = refusal(&mut volkit(command), 2);
        assert!(message.contains(words), "{message}");
    }
    let ticks = "time,price\n2024-01-02 09:30:00.123,1\n2024-01-02 11:10:07.001,2\n2024-01-02 15:59:00.5,3\n";
    let message =
        refusal(volkit("realized - --every 1ms --session 09:30-16:00").write_stdin(ticks), 1);
    assert!(message.contains("limit of 30000000"), "{message}");
}

#[test]
fn numbers_that_cannot_be_used_get_the_true_cause() {
    for power in ["e300", "e-300"] {
        let column: String = (0..300).map(|row| format!("{}{power}\n", row % 7 + 1)).collect();
        for command in ["describe", "scaling", "variogram", "distribution"] {
            let message =
                refusal(volkit(command).args(["-", "--raw"]).write_stdin(column.clone()), 1);
            assert!(message.contains("another unit"), "{command}: {message}");
        }
    }
    let growth: String =
        (0..600).map(|day| format!("{}\n", 100.0 * 1.0001_f64.powi(day))).collect();
    let message = refusal(
        volkit("distribution - --law inverse-gamma").write_stdin(format!("close\n{growth}")),
        1,
    );
    assert!(message.contains("no more than rounding"), "{message}");
    assert!(refusal(&mut volkit("simulate chain --v2 0.1"), 1).contains("no strike"));
}

#[cfg(unix)]
#[test]
fn a_signal_during_a_write_leaves_no_temporary_file() {
    use std::process::Command;
    for signal in ["-INT", "-TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let names = || {
            std::fs::read_dir(&folder)
                .unwrap()
                .map(|entry| entry.unwrap().file_name())
                .collect::<Vec<_>>()
        };
        let arguments =
            ["simulate", "gbm", "--days", "2000", "--bars-per-day", "390", "-o", "out.csv"];
        let mut child = Command::new(env!("CARGO_BIN_EXE_volkit"))
            .args(arguments)
            .current_dir(&folder)
            .spawn()
            .unwrap();
        while names().is_empty() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        Command::new("/bin/sh")
            .args(["-c", &format!("kill {signal} {}", child.id())])
            .status()
            .unwrap();
        child.wait().unwrap();
        assert_eq!(names(), ["out.csv"]);
    }
}
