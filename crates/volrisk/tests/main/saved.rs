//! Saving a model, and going on from it.

use volrisk::{AssetPanel, AssetSeries, Fitted, SavedModel};

use crate::{MODELS, altered, distance, market, panel};

/// Four assets' returns on these days of 500.
fn days(range: std::ops::Range<usize>) -> Vec<AssetSeries> {
    let cut = |asset| altered(asset, |row, value| range.contains(&row).then_some(value));
    panel(&market(500, 4, 30)).assets().iter().map(cut).collect()
}

fn saved(model: usize) -> SavedModel {
    let fitted = Fitted::new(MODELS[model](), AssetPanel::new(days(0..400)).unwrap()).unwrap();
    SavedModel::from_json(&SavedModel::of(&fitted).unwrap().to_json()).unwrap()
}

#[test]
fn an_update_gives_the_forecast_of_one_run_with_those_parameters() {
    let returns = market(500, 4, 30);
    for (number, model) in MODELS.into_iter().enumerate() {
        let (mut model, past) = (model(), returns.slice(ndarray::s![..400, ..]));
        model.fit(past).unwrap();
        model.restart(past);
        (400..500).for_each(|day| model.observe(&returns.row(day).to_vec()));

        let between = SavedModel::of(&saved(number).resume(&days(400..450)).unwrap()).unwrap();
        let found = between.resume(&days(440..500)).unwrap().forecast(10).unwrap();
        assert!(distance(found.matrix(), &model.forecast(&[0, 1, 2, 3], 10)) < 1e-10);
    }
}

#[test]
fn days_that_do_not_follow_are_refused() {
    let refusal = |later: &[AssetSeries]| saved(0).resume(later).err().unwrap().to_string();
    assert!(refusal(&days(402..500)).contains("leave out"));
    assert!(
        refusal(&[altered(&days(390..500)[0], |_, value| Some(-value))]).contains("was saved as")
    );
    assert!(refusal(&panel(&market(500, 5, 30)).assets()[4..]).contains("no such asset"));
}

#[test]
fn a_damaged_or_later_file_is_refused() {
    let text = saved(1).to_json();
    for (from, to, cause) in [
        ("\"format_version\":1", "\"format_version\":2", "version is 2"),
        ("volkit-covariance", "volkit-model", "its format is"),
        ("\"b\":0.", "\"b\":7.", "not a usable"),
        ("\"dates\":[\"2000-01-03\",", "\"dates\":[", "not a usable"),
    ] {
        let error = SavedModel::from_json(&text.replacen(from, to, 1)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
