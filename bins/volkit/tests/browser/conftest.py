"""Makes each kind of page, and opens it in headless Chromium and Firefox.

VOLKIT names the built command, with the studies' binaries beside it. VOLKIT_STUDIES is a folder
that `cargo xtask reproduce all` wrote, and AXE the file axe.min.js of the package axe-core. The
PATH must hold chromium, chromedriver, geckodriver, and firefox or firefox-esr.
"""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from reader import FIXTURES, SCRIPT, Reader
from selenium import webdriver


def volkit(folder, line, *files):
    command = [os.environ["VOLKIT"], *line.split(), *files]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def with_crash(bars, row):
    """The closes of simulated `bars`, of which a fifth is lost at `row`."""
    rows = [line.split(",") for line in bars.splitlines()[1:]]
    closes = (f"{r[0]},{float(r[4]) * (0.8 if i >= row else 1):.6g}" for i, r in enumerate(rows))
    return "date,close\n" + "\n".join(closes) + "\n"


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("pages")


@pytest.fixture(scope="session")
def pages(folder):
    daily = (FIXTURES / "reference" / "bars.csv").read_text().splitlines()
    rows = [f"{daily[0]},symbol"] + [f"{row},{SCRIPT}/script>" for row in daily[1:]]
    minutes = volkit(folder, "simulate exp-ou --days 500 --bars-per-day 78 --jumps 0.1")
    unlabelled = (FIXTURES / "intraday.csv").read_text().replace("simulated", "").splitlines(True)
    files = {
        f"{SCRIPT}.csv": "\n".join(rows) + "\n",
        "a/prices.csv": (FIXTURES / "daily.csv").read_text(),
        "b/prices.csv": minutes,
        "century.csv": with_crash(volkit(folder, "simulate garch --days 24000"), 15_000),
        f"{SCRIPT}.bars.csv": "".join(unlabelled),
        "shorter.csv": "".join(unlabelled[: len(unlabelled) * 3 // 4]),
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    volkit(folder, "report -o all.html", *list(files)[:4], FIXTURES / "chain.csv")
    volkit(folder, "report -o facts.html --facts", FIXTURES / "daily.csv")
    volkit(
        folder, "report -o panel.html --weights", FIXTURES / "weights.csv", FIXTURES / "panel.csv"
    )
    study = Path(os.environ["VOLKIT"]).with_name("intraday-profile")
    subprocess.run([study, *list(files)[4:]], cwd=folder, check=True)
    studies = Path(os.environ["VOLKIT_STUDIES"]).resolve()
    return {
        "comparison": folder / "all.html",
        "hostile": next(folder.glob("all-_script*.html")),
        "daily": folder / "all-prices.html",
        "intraday": folder / "all-prices-2.html",
        "century": folder / "all-century.html",
        "chain": folder / "all-chain.html",
        "facts": folder / "facts.html",
        "panel": folder / "panel.html",
        "markets": folder / "out" / "markets.html",
        "studies": studies / "index.html",
        "study": studies / "sp500-timescale" / "index.html",
        "mib30": studies / "mib30" / "index.html",
    }


def chromium(downloads, dark):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-background-networking", "no-first-run"]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.add_argument(f"--blink-settings=preferredColorScheme={0 if dark else 1}")
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    options.enable_bidi = True
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


def firefox(downloads, dark):
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox") or shutil.which("firefox-esr")
    options.add_argument("--headless")
    options.set_preference("layout.css.prefers-color-scheme.content-override", 0 if dark else 1)
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(downloads))
    options.set_preference("browser.download.alwaysOpenPanel", False)
    options.enable_bidi = True
    return webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))


def start(launch, pages, downloads, dark):
    driver = launch(downloads, dark)
    driver.set_script_timeout(120)
    yield Reader(driver, pages, downloads)
    driver.quit()


@pytest.fixture(scope="session", params=[chromium, firefox])
def browser(request, pages, tmp_path_factory):
    yield from start(request.param, pages, tmp_path_factory.mktemp("saved"), dark=False)


@pytest.fixture(scope="session")
def dark_browser(pages, tmp_path_factory):
    yield from start(chromium, pages, tmp_path_factory.mktemp("saved"), dark=True)


@pytest.fixture
def reader(browser):
    """A reader, whose pages must neither complain nor ask for anything more."""
    yield browser
    complaints, browser.complaints[:] = list(browser.complaints), []
    assert complaints == []
    assert browser.run("return performance.getEntriesByType('resource').length") == 0
