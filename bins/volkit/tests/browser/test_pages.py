"""A reader's tasks on each kind of page."""

import json
import os
import re
import subprocess
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from reader import DESKTOP, FIXTURES, KINDS, PHONE, SCRIPT
from selenium.webdriver.support.select import Select


def result(*arguments):
    command = [os.environ["VOLKIT"], *arguments, "--format=json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["result"]


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
@pytest.mark.parametrize("name", KINDS)
def test_no_page_scrolls_sideways_and_no_list_hides_a_column(reader, name, width):
    assert reader.open(name, width).run("return document.documentElement.scrollWidth") <= width
    script = (
        "return [...document.querySelectorAll('.stack td')].map((e) => e.getBoundingClientRect())"
    )
    room = reader.run("return document.querySelector('main').getBoundingClientRect().right")
    assert all(cell["width"] > 0 and cell["right"] <= room for cell in reader.run(script))


def serious_faults(reader):
    reader.run(Path(os.environ["AXE"]).read_text())
    found = reader.driver.execute_async_script(
        "axe.run().then((all) => arguments[0](all.violations))"
    )
    serious = (fault for fault in found if fault["impact"] in {"serious", "critical"})
    return [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in serious]


@pytest.mark.parametrize("name", KINDS)
def test_an_accessibility_checker_finds_nothing_serious(reader, name):
    # Between them, the two browsers take both widths.
    width = PHONE if reader.driver.name == "firefox" else DESKTOP
    assert serious_faults(reader.open(name, width)) == []


@pytest.mark.parametrize("name", KINDS)
def test_nor_does_it_in_the_dark(dark_browser, name):
    background = dark_browser.open(name).run(
        "return getComputedStyle(document.body).backgroundColor"
    )
    assert background == "rgb(21, 24, 28)" and serious_faults(dark_browser) == []


@pytest.mark.parametrize("name", ["daily", "intraday", "chain", "panel"])
def test_the_first_screen_has_large_numbers_and_a_picture(reader, name):
    numbers = reader.open(name).texts(".tiles strong")
    assert len(numbers) >= 3 and all(re.match(r"−?\d", number) for number in numbers)
    assert reader.all(".surface")[0].rect["y"] < 700


def test_the_largest_jumps_come_first_and_no_table_goes_in_silence(reader):
    days = result("jumps", reader.pages["intraday"].parent / "b" / "prices.csv")["days"]
    largest = sorted((day for day in days if day["jump"]), key=lambda day: -day["jump_variance"])
    cells = reader.open("intraday").texts("#jumps > .scroll td")
    assert cells[::4] == [day["date"] for day in largest[:10]]
    assert float(cells[1][:-1]) == pytest.approx(100 * largest[0]["jump_variance"] ** 0.5, abs=0.06)
    drawn = [row["(a) jump: size (% of the price)"] for row in reader.save("#jumps-1")]
    assert sum(map(bool, drawn)) == len(largest)
    assert len(reader.texts("#jumps details tbody tr")) == 400
    assert "100 more rows, which the command volkit jumps" in reader.texts("#jumps details")[0]


def test_any_smile_of_any_date_can_be_chosen(reader):
    dates = result("surface", FIXTURES / "chain.csv")["dates"]
    days, expiries = map(Select, reader.open("chain").all("#smiles select"))
    assert [option.text for option in days.options] == [day["date"] for day in dates]
    days.select_by_index(0)
    names = [option.text[:10] for option in expiries.options]
    assert names == [expiry["expiry_date"] for expiry in dates[0]["expiries"]]
    expiries.select_by_index(len(names) - 1)
    rows, expiry = reader.save("#smiles"), dates[0]["expiries"][-1]
    quotes = "quotes, from bid to ask: implied volatility (% a year)"
    row = min(rows, key=lambda row: abs(float(row["strike"]) - expiry["forward"]))
    fit = float(row["fit: implied volatility (% a year)"])
    assert float(row[f"{quotes}, bid"]) <= fit <= float(row[f"{quotes}, ask"])
    assert fit == pytest.approx(100 * expiry["at_the_money"], abs=0.2)


def test_a_claim_and_its_figure_link_to_each_other(reader):
    figures = reader.open("study").texts("#figures figure > h3")
    assert len(figures) > 18 and reader.texts(".contents a") == figures
    reader.one("#no-median a").click()
    assert reader.texts("figure:target > h3")[0].startswith("Figure 12.")
    reader.one("figure:target figcaption a").click()
    marked, plain = (
        row.value_of_css_property("background-color")
        for row in reader.all("tr:target, tr:target + tr")
    )
    assert reader.texts("tr:target code") == ["no-median"] and marked != plain


def test_print_keeps_every_column_and_repeats_the_headings(reader):
    reader.open("chain")
    assert reader.all("th:nth-child(11)")
    ends = reader.texts("th:last-child, tbody tr:first-child td:last-child")
    text = "".join(reader.printed())
    assert [end for end in ends if end.replace(" ", "") not in text] == []
    assert sum("quarticity" in sheet for sheet in reader.open("intraday").printed()) > 5


def test_a_comparison_keeps_unlike_numbers_apart_and_leads_back(reader):
    headings = reader.open("comparison").texts("main > h2")
    assert headings == [
        "Daily prices or returns; forecasts from close to close",
        "Intraday prices; forecasts without the night; tails of 5m returns",
        "Option chains",
    ]
    assert {"a/prices.csv, simulated", "b/prices.csv, simulated"} <= set(reader.texts("td a"))
    reader.one("a[href='all-prices-2.html']").click()
    reader.one(".kicker a").click()
    assert reader.driver.current_url == reader.pages["comparison"].as_uri()


@pytest.mark.parametrize("name", ["daily", "intraday", "chain", "century"])
def test_advice_names_the_command_that_takes_its_flag(reader, name):
    usage = subprocess.run(
        [os.environ["VOLKIT"], "report", "--help"], capture_output=True, text=True
    )
    for text in reader.open(name).texts("section .warning, section .note"):
        foreign = [flag for flag in re.findall(r"--[a-z-]+", text) if flag not in usage.stdout]
        assert not foreign or "volkit " in text
    cells = reader.texts("#forecast table:has(th:nth-child(2):last-child) td")
    errors = dict(zip(cells[::2], cells[1::2], strict=True))
    for text in reader.texts("#forecast .warning"):
        named = [error for parameter, error in errors.items() if f" {parameter}," in text]
        assert "there is no standard error" not in text or "±" not in "".join(named)


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
@pytest.mark.parametrize(
    ("name", "heading"), [("comparison", "volatility now"), ("studies", "ours")]
)
def test_a_table_sorts_both_ways(reader, name, heading, width):
    column = reader.open(name, width).texts("th").index(heading) + 1
    script = f"""const rows = [...document.querySelector("tbody").rows];
      return rows.map((row) => row.cells[{column - 1}].dataset.key).filter(Boolean).map(Number)"""
    for descending in [False, True]:
        reader.one(f"th:nth-child({column}) button").click()
        keys = reader.run(script)
        assert len(set(keys)) > 2 and keys == sorted(keys, reverse=descending)


def test_a_markets_sign_leads_to_its_claim(reader):
    address, claim = reader.open("markets").one(".matrix td a").get_property("href").split("#")
    assert f'id="{claim}"' in Path(unquote(urlparse(address).path)).read_text()


@pytest.mark.parametrize("name", ["hostile", "comparison", "markets"])
def test_a_file_name_and_a_symbol_stay_text(reader, name):
    shown = f"{SCRIPT}.bars" if name == "markets" else f"{SCRIPT}/script> ({SCRIPT}.csv)"
    assert shown in reader.open(name).one("main").text
    assert reader.run("return window.ran") is None
    assert len(reader.all("script:not([type])")) == 1
