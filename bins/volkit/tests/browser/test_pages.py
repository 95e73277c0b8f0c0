"""Opens the report, the comparison and the studies' pages in headless Chromium.

VOLKIT names the built command, with the studies' binaries beside it. VOLKIT_STUDIES is a folder
that `cargo xtask reproduce all` wrote, and CHROMIUM the browser, if it is not on the PATH.
"""

import os
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from playwright.sync_api import sync_playwright

FIXTURES = Path(__file__).parents[4] / "fixtures"
SCRIPT = "<script>window.ran=1<"
WIDTHS = {"desktop": 1280, "phone": 360}


@pytest.fixture(scope="session")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    daily = (FIXTURES / "reference" / "bars.csv").read_text().splitlines()
    rows = [f"{daily[0]},symbol"] + [f"{row},{SCRIPT}/script>" for row in daily[1:]]
    hostile = folder / f"{SCRIPT}.csv"
    hostile.write_text("\n".join(rows) + "\n")
    inputs = [hostile, *(FIXTURES / f"{name}.csv" for name in ["daily", "intraday", "chain"])]
    subprocess.run([os.environ["VOLKIT"], "report", *inputs, "-o", folder / "all.html"], check=True)
    bars = (FIXTURES / "intraday.csv").read_text().replace("simulated", "").splitlines(True)
    markets = {f"{SCRIPT}.bars.csv": bars, "shorter.csv": bars[: len(bars) * 3 // 4]}
    for name, lines in markets.items():
        (folder / name).write_text("".join(lines))
    study = Path(os.environ["VOLKIT"]).with_name("intraday-profile")
    subprocess.run([study, *markets], cwd=folder, check=True)
    studies = Path(os.environ["VOLKIT_STUDIES"]).resolve()
    return {
        "comparison": folder / "all.html",
        "hostile": next(folder.glob("all-_script*.html")),
        "studies": studies / "index.html",
        "markets": folder / "out" / "markets.html",
        "study": studies / "sp500-timescale" / "index.html",
        **{name: folder / f"all-{name}.html" for name in ["daily", "intraday", "chain"]},
    }


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        program = os.environ.get("CHROMIUM") or shutil.which("chromium")
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(params=WIDTHS)
def open_page(request, browser, pages):
    """Opens a page by name, and afterwards checks that it neither complained nor asked for more."""
    page = browser.new_page(viewport={"width": WIDTHS[request.param], "height": 800})
    errors, requests, opened = [], [], []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda asked: requests.append(asked.url))

    def go(name):
        page.goto(pages[name].as_uri())
        opened.append(page.url)
        return page

    yield go
    page.close()
    assert errors == []
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == opened


@pytest.mark.parametrize("name", ["daily", "intraday", "chain", "comparison", "studies", "study", "markets"])
def test_no_page_scrolls_sideways(open_page, name):
    page = open_page(name)
    assert page.locator("h1").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def test_a_markets_sign_leads_to_its_claim_and_its_name_stays_text(open_page):
    page = open_page("markets")
    assert f"{SCRIPT}.bars" in page.locator(".matrix").inner_text()
    assert f"{SCRIPT}.bars" in page.locator(".forests svg").text_content()
    assert page.evaluate("window.ran") is None
    address, claim = page.locator(".matrix td a").first.evaluate("link => link.href").split("#")
    assert f'id="{claim}"' in Path(unquote(urlparse(address).path)).read_text()


def test_a_history_shows_values_and_zooms(open_page):
    chart = open_page("daily").locator(".chart").first
    svg, mouse = chart.locator("svg").first, chart.page.mouse
    svg.scroll_into_view_if_needed()
    box, whole = svg.bounding_box(), svg.get_attribute("data-range")
    middle = box["y"] + box["height"] / 2
    mouse.move(box["x"] + 0.5 * box["width"], middle)
    date, value = chart.locator(".readout").inner_text().splitlines()
    lines = (FIXTURES / "daily.csv").read_text().splitlines()
    row = dict(
        zip(lines[0].split(","), next(r for r in lines if date in r).split(","), strict=True)
    )
    assert float(value.split(": ")[1]) == pytest.approx(float(row["close"]), rel=1e-5)

    mouse.down()
    mouse.move(box["x"] + 0.7 * box["width"], middle)
    mouse.up()
    (start, end), (first, last) = svg.get_attribute("data-range").split("/"), whole.split("/")
    assert first < start < end < last
    chart.locator(".reset").click()
    assert svg.get_attribute("data-range") == whole


def test_a_figure_saves_its_numbers(open_page):
    page = open_page("daily")
    with page.expect_download() as download:
        page.locator(".save").first.click()
    lines = Path(download.value.path()).read_text().splitlines()
    assert lines[0] == "panel,series,x,y,low,high"
    assert sum(line.startswith('"a"') for line in lines) == 1000


@pytest.mark.parametrize(
    ("name", "heading"), [("comparison", "volatility now"), ("studies", "ours")]
)
def test_a_table_sorts_both_ways(open_page, name, heading):
    page = open_page(name)
    column = page.locator("th").all_inner_texts().index(heading) + 1
    for descending in [False, True]:
        page.locator(f"th:nth-child({column}) button").click()
        cells = page.locator(f"td:nth-child({column})[data-key]")
        keys = cells.evaluate_all("cells => cells.map(cell => Number(cell.dataset.key))")
        assert len(set(keys)) > 2
        assert keys == sorted(keys, reverse=descending)


@pytest.mark.parametrize("name", ["hostile", "comparison"])
def test_a_file_name_and_a_symbol_stay_text(open_page, name):
    page = open_page(name)
    assert f"{SCRIPT}/script> ({SCRIPT}.csv)" in page.locator("main").inner_text()
    assert page.evaluate("window.ran") is None
    assert page.locator("script:not([type])").count() == 1
