//! The signatures that volstudy gained in 0.2.

fn report_reporter() {
    use volstudy::report::Reporter as T;
    let _: fn(T, bool) -> T = T::facts;
    fn compared_in(this: T, page: impl Into<String>) { let _: T = T::compared_in(this, page); }
    let _: fn(&T, &volanalysis::Assets, volanalysis::portfolio::Portfolio) -> volstudy::report::Report = T::run_assets;
}

fn study_claim() {
    use volstudy::study::Claim as T;
    let _: fn(T, &str, volnum::Estimate, [f64; 2]) -> T = T::between;
    let _: fn(T, &str, volnum::Estimate, [f64; 2]) -> T = T::and_between;
    fn no_effect(this: T, name: impl Into<String>, value: f64) { let _: T = T::no_effect(this, name, value); }
    fn no_effect_model(this: T, name: impl Into<String>, rejected: bool) { let _: T = T::no_effect_model(this, name, rejected); }
    fn unit(this: T, unit: impl Into<String>) { let _: T = T::unit(this, unit); }
    fn inconclusive_if(this: T, condition: bool, reason: impl Into<String>) { let _: T = T::inconclusive_if(this, condition, reason); }
    let _: fn(&T) -> Option<volstudy::study::Reason> = T::reason;
}

fn study_context() {
    use volstudy::study::Context as T;
    let _: fn(&T) -> bool = T::is_one_of_many;
    let _: fn(&T) -> bool = T::has_own_data;
    let _: fn(&T) -> Result<Option<(volio::OptionChains, volstudy::study::Input)>, volanalysis::Error> = T::own_chains;
}

fn study_outcome() {
    use volstudy::study::Outcome as T;
    let _: fn(&mut T, volstudy::study::Claim) = T::question;
    let _: fn(&mut T, &str, &[&str]) = T::shown_in;
}
