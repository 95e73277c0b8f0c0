//! describe, estimate, realized, signature, jumps and profile.

use std::fmt::Write;

use crate::{json, real_prices, refusal, root, stdout, volkit};

#[track_caller]
fn assert_close(found: &serde_json::Value, expected: f64, tolerance: f64) {
    let found = found.as_f64().unwrap();
    assert!((found / expected - 1.0).abs() < tolerance, "found {found}, expected {expected}");
}

#[test]
fn estimates_match_ttr() {
    let expected =
        std::fs::read_to_string(root().join("fixtures/reference/bars-expected.json")).unwrap();
    let expected: serde_json::Value = serde_json::from_str(&expected).unwrap();
    let run = |flags| {
        json(&mut volkit(&format!(
            "estimate fixtures/reference/bars.csv --periods-per-year 260 {flags}"
        )))
    };
    let (all, last, rolling) = (run(""), run("--last 20"), run("--window 20"));
    for name in ["close_to_close", "parkinson", "garman_klass", "rogers_satchell", "yang_zhang"] {
        let ttr = |span: &str| {
            expected[span][name.trim_end_matches("_to_close")]["volatility"].as_f64().unwrap()
        };
        assert_close(&all["result"][name]["value"], ttr("all"), 1e-10);
        assert_close(&last["result"][name]["value"], ttr("last_20"), 1e-10);
        assert_close(&rolling["result"]["rolling"][280][name], ttr("last_20"), 1e-10);
    }
    assert_eq!(rolling["result"]["cone"][2]["window"], 21);
}

#[test]
fn closes_alone_give_null_ranges_and_say_why() {
    let file = "Date,Close\n2024-03-04,100\n2024-03-05,110\n2024-03-06,100\n";
    let found = json(volkit("estimate -").write_stdin(file));
    assert_close(
        &found["result"]["close_to_close"]["value"],
        1.1_f64.ln() * (2.0 * 252.0_f64).sqrt(),
        1e-12,
    );
    assert!(found["result"]["parkinson"].is_null());
    assert!(found["warnings"].to_string().contains("no value for Parkinson"));
    assert!(
        refusal(volkit("describe -").write_stdin(file), 1).contains("found 2, need at least 4")
    );
}

#[test]
fn describe_matches_scipy() {
    let found = json(&mut volkit("describe fixtures/reference/series.csv --raw"));
    assert_close(&found["result"]["mean"], 1.059_397_065_152_099_6, 1e-10);
    assert_close(&found["result"]["std_dev"], 1.143_797_815_715_121_f64.sqrt(), 1e-10);
    assert_close(&found["result"]["excess_kurtosis"], -0.189_160_681_067_125_58, 1e-10);
}

/// Three days on which the price bounces by 0.1% each minute from 10:00 to 16:00, and doubles overnight.
fn bouncing_minutes() -> String {
    let mut file = "time,price\n".to_owned();
    for day in 0..3 {
        for minute in 600..=960 {
            let price = 2f64.powi(day) * (0.001 * f64::from(minute % 2)).exp();
            writeln!(file, "2024-03-0{} {}:{:02},{price}", 4 + day, minute / 60, minute % 60)
                .unwrap();
        }
    }
    file
}

#[test]
fn realized_variance_leaves_out_the_night_unless_asked() {
    let run = |flags| {
        json(
            volkit(&format!("realized - --session 10:00-16:00 --stamp end {flags}"))
                .write_stdin(bouncing_minutes()),
        )
    };
    let days = &run("")["result"]["days"];
    assert_eq!(days[1]["date"], "2024-03-05");
    assert_close(&days[1]["variance"], 72e-6, 1e-9);
    assert_close(&run("--every 1m")["result"]["days"][2]["variance"], 360e-6, 1e-9);
    assert_close(
        &run("--overnight")["result"]["days"][0]["variance"],
        72e-6 + 2f64.ln().powi(2),
        1e-9,
    );
    assert!(run("--method kernel")["result"]["days"][0]["variance"].as_f64().unwrap() < 5e-6);
}

#[test]
fn the_signature_plot_finds_the_bounce() {
    let text = stdout(volkit("signature - --session 10:00-16:00").write_stdin(bouncing_minutes()));
    assert!(text.contains("noise inflates the finest returns"), "{text}");
}

#[test]
fn intraday_commands_name_what_a_daily_file_lacks() {
    for command in ["realized", "profile", "signature", "jumps"] {
        let message = refusal(&mut volkit(&format!("{command} fixtures/daily.csv")), 1);
        assert!(message.contains("daily.csv") && message.contains("intraday"), "{message}");
    }
}

#[test]
fn the_profile_has_an_estimate_for_each_slot() {
    let found = json(&mut volkit("profile fixtures/intraday.csv --every 30m"));
    let slots = found["result"]["slots"].as_array().unwrap();
    assert_eq!((slots.len(), slots[1]["time"].as_str()), (13, Some("10:00")));
    assert!(slots[0]["volatility"]["low"].as_f64() > slots[6]["volatility"]["high"].as_f64());
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn realized_variance_agrees_with_the_oxford_man_library() {
    let ours =
        json(volkit("realized --session 09:30-16:00").arg(real_prices("spx_1min_2018.csv.gz")));
    let library = std::fs::read_to_string(real_prices("oxfordman_rv5_spx_2011_2022.csv")).unwrap();
    let theirs = |date: &str| {
        library.lines().find(|line| line.starts_with(date))?.rsplit(',').next()?.parse::<f64>().ok()
    };
    let ratio =
        |day: &serde_json::Value| Some(day["variance"].as_f64()? / theirs(day["date"].as_str()?)?);
    let mut ratios: Vec<f64> =
        ours["result"]["days"].as_array().unwrap().iter().filter_map(ratio).collect();
    ratios.sort_by(f64::total_cmp);
    // Another feed of another instrument, so the days agree only roughly.
    assert!(ratios.len() > 240 && (0.85..1.15).contains(&ratios[ratios.len() / 2]), "{ratios:?}");
}
