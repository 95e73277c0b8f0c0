"""Every figure answers a mouse, a finger and the keyboard, and saves what it shows."""

import csv

import pytest
from reader import FIXTURES, PHONE
from selenium.webdriver import Keys

PRICE = "#estimate-1 .surface"
with (FIXTURES / "daily.csv").open() as file:
    CLOSES = {row["date"]: float(row["close"]) for row in csv.DictReader(file)}


def read_close(reader):
    date, value = reader.texts("#estimate-1 .readout")[0].splitlines()
    assert float(value.split(": ")[1]) == pytest.approx(CLOSES[date], rel=1e-5)
    return date


def ranges(reader):
    return [chart.get_attribute("data-range").split("/") for chart in reader.all(PRICE)]


def test_the_mouse_reads_and_zooms_all_panels_and_the_csv_holds_what_is_shown(reader):
    (first, last), _ = ranges(reader.open("daily"))
    reader.hover(PRICE, 0.5)
    read_close(reader)
    assert len(reader.save("#estimate-1")) == len(CLOSES)

    reader.drag("mouse", PRICE, 0.5, 0.7)
    (start, end), below = ranges(reader)
    assert first < start < end < last and below == [start, end]
    rows = reader.save("#estimate-1")
    assert start <= rows[0]["date"] < rows[-1]["date"] <= end and 150 < len(rows) < 250
    assert float(rows[7]["(a) close"]) == pytest.approx(CLOSES[rows[7]["date"]], rel=1e-5)
    assert 1 < float(rows[7]["(b) Parkinson: volatility (% a year)"]) < 100
    reader.one("#estimate-1 .reset").click()
    assert ranges(reader)[1] == [first, last]


def test_the_keyboard_reads_and_zooms(reader):
    whole, chart = ranges(reader.open("daily")), reader.one(PRICE)
    dates = list(CLOSES)
    chart.send_keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
    assert read_close(reader) == dates[1]
    chart.send_keys("+", "+")
    assert ranges(reader)[1][1] < dates[300] and read_close(reader) == dates[1]
    chart.send_keys(Keys.END)
    assert ranges(reader)[1][0] > dates[700] and read_close(reader) == dates[-1]
    chart.send_keys("0")
    assert ranges(reader) == whole


def test_a_tap_reads_and_a_swipe_zooms(reader):
    whole = ranges(reader.open("daily", PHONE))
    reader.drag("touch", PRICE, 0.6)
    read_close(reader)
    reader.drag("touch", PRICE, 0.4, 0.5, 0.7)
    assert ranges(reader) != whole


@pytest.mark.parametrize("name", ["intraday", "chain", "panel", "facts", "study", "markets"])
def test_every_panel_can_be_read_by_the_keyboard(reader, name):
    script = """return [...document.querySelectorAll("figure .panel")].map((panel) => {
      const surface = panel.querySelector("[tabindex='0']");
      surface?.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowDown"}));
      const text = panel.querySelector(".readout")?.textContent ?? "";
      return [panel.closest("figure").id, panel.innerHTML.includes("NaN") ? "" : text];
    })"""
    readouts = reader.open(name).run(script)
    assert readouts and [figure for figure, text in readouts if "\n" not in text] == []


def test_a_heatmap_is_read_by_a_tap_and_saves_its_matrix(reader):
    reader.open("panel").drag("touch", "#covariance-1 .grid", 0.45)
    names, value = reader.texts("#covariance-1 .readout")[0].splitlines()
    row, column = names.split(" and ")
    matrix = {each["correlation"]: each for each in reader.save("#covariance-1")}
    assert value == f"correlation: {matrix[row][column]}" and matrix[row][row] == "1"


def test_a_long_series_is_whole_or_says_that_it_is_thinned(reader):
    closes = [float(row["price"]) for row in reader.open("century").save("#inspect-1")]
    assert len(closes) == 24_000 and closes[15_000] < 0.85 * closes[14_999]
    assert "All 24000" in reader.texts("#inspect-1 figcaption")[0]

    prices = [float(row["price"]) for row in reader.open("intraday").save("#inspect-1")]
    assert f"thinned to {len(prices)} of 39000" in reader.texts("#inspect-1 figcaption")[0]
    with (reader.pages["intraday"].parent / "b" / "prices.csv").open() as file:
        whole = [float(row["close"]) for row in csv.DictReader(file)]
    assert [min(prices), max(prices)] == pytest.approx([min(whole), max(whole)], rel=1e-5)


def test_hourly_volatility_lies_within_the_session(reader):
    times = {row["date"][11:] for row in reader.open("mib30").save("#figure-1")}
    assert len(times) in {7, 8} and min(times) >= "09:00" and max(times) <= "16:00"
