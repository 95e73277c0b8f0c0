use serde_json::Value;

use crate::{json, real_prices, refusal, root, stdout, volkit};

const SERIES: &str = "scaling fixtures/reference/series.csv --raw";
const METHODS: [&str; 5] = ["dfa", "fa", "mfdfa", "roughness", "whittle"];

#[test]
fn the_curves_meet_the_reference() {
    let text =
        std::fs::read_to_string(root().join("fixtures/reference/series-expected.json")).unwrap();
    let expected: Value = serde_json::from_str(&text).unwrap();
    let cases = [
        ("--order 2", "/result/fluctuations", "/dfa/order2_both_ends"),
        ("--forward-only", "/result/fluctuations", "/dfa/order1_forward"),
        (
            "--method mfdfa --moments -4,0",
            "/result/moments/0/fluctuations",
            "/mfdfa/order1_both_ends/0",
        ),
    ];
    for (flags, ours, theirs) in cases {
        let output = json(&mut volkit(&format!("{SERIES} {flags} --scales 8,10,16 --resamples 0")));
        for scale in 0..3 {
            let ratio = output.pointer(ours).unwrap()[scale].as_f64().unwrap()
                / expected.pointer(theirs).unwrap()[scale].as_f64().unwrap();
            assert!((ratio - 1.0).abs() < 1e-9, "{flags}");
        }
        assert!(
            output["result"]["exponent"]["low"].is_null() && output["result"]["null_low"].is_null()
        );
        assert!(output["warnings"].to_string().contains("no resamples"));
    }
}

#[test]
fn every_method_gives_the_fixed_fields_on_any_number_of_threads() {
    for method in METHODS {
        let run = |threads| {
            stdout(&mut volkit(&format!(
                "{SERIES} --method {method} --resamples 39 --format json --threads {threads}"
            )))
        };
        let text = run(1);
        assert_eq!(text, run(2));
        let result = &serde_json::from_str::<Value>(&text).unwrap()["result"];
        let [low, value, high] =
            ["low", "value", "high"].map(|field| result["exponent"][field].as_f64().unwrap());
        assert!(
            low < value
                && value < high
                && result["null_low"].as_f64() < result["null_high"].as_f64(),
            "{method}"
        );
        assert_eq!(
            result["scales"].as_array().unwrap().len(),
            result["fluctuations"].as_array().unwrap().len()
        );
    }
}

#[test]
fn garch_returns_have_memory_in_their_size_and_none_in_their_sign() {
    let run = |of| {
        json(&mut volkit(&format!(
            "scaling fixtures/reference/returns.csv --kind returns --of {of}"
        )))
    };
    assert_eq!(
        (&run("abs-returns")["result"]["memory"], &run("returns")["result"]["memory"]),
        (&true.into(), &false.into())
    );
}

#[test]
fn a_halt_is_reported_and_unusable_input_is_refused() {
    let column = |value: fn(u32) -> u32, count| {
        (0..count).fold("x\n".to_owned(), |text, row| text + &format!("{}\n", value(row)))
    };
    let halted =
        column(|row| if (100..130).contains(&row) { 2000 } else { row * row * row % 1009 }, 600);
    let output = json(volkit("scaling - --raw").write_stdin(halted));
    assert_eq!(output["result"]["flat_stretches"]["values"], 30);
    assert!(output["warnings"].to_string().contains("halt"));
    assert!(
        refusal(volkit("scaling - --raw").write_stdin(column(|_| 5, 600)), 1).contains("constant")
    );
    assert!(
        refusal(volkit("scaling - --raw").write_stdin(column(|row| row % 7, 50)), 1)
            .contains("need at least 256")
    );
    for flags in ["--scales 2,8", "--scales 16", "--resamples 5", "--order 99", "--method hurst"] {
        refusal(&mut volkit(&format!("{SERIES} {flags}")), 2);
    }
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_volatility_has_memory_and_is_rough() {
    for method in METHODS {
        let output = json(
            volkit(&format!("scaling --method {method} --resamples 39"))
                .arg(real_prices("oxfordman_rv5_spx_2011_2022.csv")),
        );
        let exponent = &output["result"]["exponent"];
        let holds = if method == "roughness" {
            exponent["high"].as_f64().unwrap() < 0.5
        } else {
            exponent["low"].as_f64().unwrap() > 0.5
        };
        assert!(holds, "{method}: {exponent}");
    }
}
