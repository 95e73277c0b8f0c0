"""What a reader does with a page, in any browser."""

import base64
import csv
import io
import time
import unicodedata
from pathlib import Path

import pdfplumber
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput
from selenium.webdriver.common.print_page_options import PrintOptions

FIXTURES = Path(__file__).parents[4] / "fixtures"
SCRIPT = "<script>window.ran=1<"
DESKTOP, PHONE = 1300, 390
KINDS = [
    "daily",
    "intraday",
    "chain",
    "panel",
    "facts",
    "comparison",
    "studies",
    "study",
    "markets",
]


class Reader:
    def __init__(self, driver, pages, downloads):
        self.driver, self.pages, self.downloads = driver, pages, downloads
        self.complaints = []
        driver.script.add_javascript_error_handler(lambda entry: self.complaints.append(entry.text))

    def open(self, name, width=DESKTOP):
        viewport = {"width": width, "height": 800}
        window = self.driver.current_window_handle
        self.driver.browsing_context.set_viewport(context=window, viewport=viewport)
        self.driver.get(self.pages[name].as_uri())
        return self

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def one(self, selector):
        found = self.driver.find_element("css selector", selector)
        self.run("arguments[0].scrollIntoView({block: 'center'})", found)
        return found

    def texts(self, selector):
        """The text of each match, even where it is folded away."""
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.run(script, selector)

    def _pointer(self, kind, selector, shares):
        """Actions that begin at the first of these shares of an element's width, and the others."""
        element = self.one(selector)
        actions = ActionBuilder(self.driver, mouse=PointerInput(kind, kind), duration=20)
        offsets = [round((share - 0.5) * element.rect["width"]) for share in shares]
        actions.pointer_action.move_to(element, offsets[0], 0)
        return actions, element, offsets[1:]

    def hover(self, selector, share):
        self._pointer("mouse", selector, [share])[0].perform()

    def drag(self, kind, selector, *shares):
        """Presses a mouse or a finger at the first share, and lifts it at the last."""
        actions, element, offsets = self._pointer(kind, selector, shares)
        actions.pointer_action.pointer_down()
        for offset in offsets:
            actions.pointer_action.move_to(element, offset, 0)
        actions.pointer_action.pointer_up()
        actions.perform()

    def save(self, figure):
        """The rows of the CSV file that a figure saves, by heading."""
        for earlier in self.downloads.iterdir():
            earlier.unlink()
        self.one(f"{figure} .save").click()
        for _ in range(200):
            files = list(self.downloads.iterdir())
            if [file.suffix for file in files] == [".csv"] and files[0].stat().st_size:
                return list(csv.DictReader(io.StringIO(files[0].read_text("utf-8-sig"))))
            time.sleep(0.1)
        raise AssertionError("nothing was saved")

    def printed(self):
        """The words that lie within each sheet of A4, as one text a sheet."""
        options = PrintOptions()
        options.page_width, options.page_height, options.shrink_to_fit = 21.0, 29.7, False
        with pdfplumber.open(io.BytesIO(base64.b64decode(self.driver.print_page(options)))) as pdf:
            inside = (page.within_bbox((0, 0, page.width - 20, page.height)) for page in pdf.pages)
            texts = ["".join(char["text"] for char in page.chars) for page in inside]
        # This form of Unicode spells out ligatures.
        return [unicodedata.normalize("NFKC", text).replace(" ", "") for text in texts]
