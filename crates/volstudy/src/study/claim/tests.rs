use super::Verdict::*;
use super::*;

pub(in crate::study) fn on(origin: Origin) -> Claim {
    Claim { evidence: Some((origin, "prices".to_owned())), ..Claim::method("id", "text") }
}

#[test]
fn a_number_holds_within_two_combined_errors() {
    let judge = |value| {
        on(Origin::Market).number_with_error(10.0, 0.3, Estimate::new(value, 0.4)).verdict()
    };
    assert_eq!([10.99, 11.01, 8.99].map(judge), [Holds, Differs, Differs]);
    let judge = |value| on(Origin::Market).number(10.0, Estimate::new(value, 1.0)).verdict();
    assert_eq!([12.8, 12.9].map(judge), [Holds, Differs]);
}

#[test]
fn an_exponent_must_lie_between_half_and_twice_the_papers_distance_from_a_half() {
    let judge = |(low, high)| {
        let ours = Estimate::with_interval(0.9, 0.1, low, high);
        on(Origin::Market).number(0.91, ours).no_effect("no memory", 0.5).reason()
    };
    let inconclusive = Some(Reason::Inconclusive);
    assert_eq!(
        [(0.71, 1.31), (0.70, 1.31), (0.71, 1.33)].map(judge),
        [None, inconclusive, inconclusive]
    );
    // The paper's own error reaches down to ½, where noise lies.
    let noise = on(Origin::Market).number_with_error(0.64, 0.23, Estimate::new(0.5, 0.02));
    assert_eq!(noise.no_effect("z = ½", 0.5).saved().remark, "the data do not reject z = ½");
}

#[test]
fn the_papers_own_days_have_no_sampling_error() {
    let judge = |value| {
        on(Origin::Original).number(8.0, Estimate::new(value, 5.0)).no_effect("zero", 0.0).verdict()
    };
    assert_eq!([7.3, 7.1].map(judge), [Holds, Differs]);
}

#[test]
fn a_wide_bar_a_failed_fit_or_simulated_prices_earn_nothing() {
    let reason = |origin, error| on(origin).number(1.0, Estimate::new(1.0, error)).reason();
    assert_eq!(reason(Origin::Market, 0.26), Some(Reason::Inconclusive));
    assert_eq!(reason(Origin::Market, f64::NAN), Some(Reason::Inconclusive));
    assert_eq!(reason(Origin::Simulated, 0.1), Some(Reason::Simulated));
    assert_eq!(on(Origin::Market).untested("no minutes").reason(), Some(Reason::NotApplicable));
}

#[test]
fn a_comparison_needs_its_whole_interval_on_one_side() {
    let (ours, claim) = (Estimate::new(1.0, 0.5), || on(Origin::Original));
    assert_eq!(
        [0.0, 0.1, 2.0].map(|edge| claim().above("x", ours, edge).verdict()),
        [Holds, Untested, Differs]
    );
    assert_eq!(
        [2.0, 1.9, 0.0].map(|edge| claim().below("x", ours, edge).verdict()),
        [Holds, Untested, Differs]
    );
    let second = |ends| claim().above("x", ours, 0.0).and_between("y", ours, ends).verdict();
    assert_eq!(
        [[0.0, 2.0], [0.5, 2.0], [3.0, f64::INFINITY]].map(second),
        [Holds, Untested, Differs]
    );
}

#[test]
fn a_model_without_the_effect_blocks_a_pass_but_not_a_failure() {
    let judge = |edge| {
        let claim = on(Origin::Market).above("x", Estimate::new(1.0, 0.1), edge);
        claim.no_effect_model("constant volatility", false).verdict()
    };
    assert_eq!([0.0, 2.0].map(judge), [Untested, Differs]);
}
