"""The pages in Chromium. Without one these are skipped, unless REQUIRE_BROWSER is set."""

import os
import shutil
from importlib.util import find_spec
from urllib.parse import urlencode

import pytest

FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
FLAGS += " --disable-component-update --disable-sync --disable-dev-shm-usage"
PHONE, DESKTOP = 320, 1200
# WebDriver's codes for these keys
UP, DOWN, ESCAPE = "\ue013", "\ue015", "\ue00c"


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    paths = {program: shutil.which(program) for program in ("chromium", "chromedriver")}
    missing = [name for name, at in {**paths, "selenium": find_spec("selenium")}.items() if not at]
    if missing:
        give_up = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
        give_up(f"needs {' and '.join(missing)}")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = paths["chromium"]
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    profile = f"--user-data-dir={tmp_path_factory.mktemp('profile')}"
    for flag in [*FLAGS.split(), profile, *["--no-sandbox"] * is_root]:
        options.add_argument(flag)
    # Chromium puts a socket in TMPDIR, and a socket's path may have only 107 characters.
    where = {
        "env": {**os.environ, "TMPDIR": "."},
        "popen_kw": {"cwd": tmp_path_factory.mktemp("tmp")},
    }
    service = webdriver.ChromeService(paths["chromedriver"], **where)
    with webdriver.Chrome(options, service) as driver:
        # Tabbing past the last link would leave the page without the focus for good.
        driver.execute_cdp_cmd("Emulation.setFocusEmulationEnabled", {"enabled": True})
        yield driver


class Browser:
    def __init__(self, driver, url):
        self.driver, self.url = driver, url

    def open(self, path="", **parameters):
        self.driver.get(f"{self.url}{path}?{urlencode(parameters)}")

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def one(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def until(self, condition):
        from selenium.webdriver.support.wait import WebDriverWait

        return WebDriverWait(self.driver, 30, 0.05).until(lambda _: condition())

    def press(self, keys):
        self.driver.switch_to.active_element.send_keys(keys)

    def tab_to(self, selector):
        target = self.one(selector)
        for _ in range(60):
            self.press("\t")
            if self.driver.switch_to.active_element == target:
                return
        pytest.fail(f"Tab does not reach {selector}")

    def follow(self, selector):
        before = self.driver.current_url
        self.tab_to(selector)
        self.press("\n")
        self.until(lambda: self.driver.current_url != before)

    def match(self, names):
        self.open("match")
        self.one("textarea").send_keys(names)
        self.follow(".list button")
        self.one("table")

    def emulate(self, width, scripts):
        metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width == PHONE}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.driver.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not scripts})

    def visit_each_page(self, markup):
        """Each has the markup, from a record or from what was typed."""
        yield self.open(q="hostile script document")
        yield self.open(q=f"urtika dioika {markup}")
        yield self.open(q="hostile", author=markup)
        yield self.open("record", id=markup)
        yield self.open("record", id=f"{markup}?")
        yield self.open(q=markup, page="none")
        yield self.match(f"Urtica dioica\n</textarea>{markup}")


@pytest.fixture
def browser(chromium, url):
    browser = Browser(chromium, url)
    browser.emulate(DESKTOP, scripts=False)
    return browser


def test_a_reader_gets_from_a_misspelling_to_a_record_by_keyboard(browser):
    browser.open()
    browser.one("input:focus").send_keys("zea mais\n")
    assert browser.one(".hits mark").text == "Zea mays"
    assert not browser.one(".sum").is_displayed()
    browser.tab_to(".why summary")
    browser.press("\n")
    assert browser.one(".sum").text.startswith("Dice = 2 × (")
    browser.follow(".meant a")
    assert browser.one("input").get_property("value") == "Zea mays"
    browser.follow(".hits h2 a")
    assert "Okafor, Ada" in browser.one(".columns").text


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
def test_narrowing_sorting_paging_and_coming_back_need_only_a_keyboard(browser, width):
    browser.emulate(width, scripts=False)
    browser.open(q="pasture")
    if width == PHONE:
        browser.follow(".narrow")
    browser.follow("#facets [href*='2001']")
    assert browser.one(".total").text == "8 records"
    browser.follow(".chosen a")
    browser.follow(".sorts [href*=newest]")
    assert browser.one(".byline").text == "2002"
    browser.follow("[aria-label='Page 2']")
    assert browser.one(".total").text == "11 to 20 of 25 records"
    results = browser.driver.current_url
    browser.follow(".hits h2 a")
    browser.follow(".back")
    assert browser.driver.current_url == results


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
def test_a_suggestion_is_chosen_by_keyboard(browser, width):
    browser.emulate(width, scripts=True)
    browser.open()
    box = browser.one("[role=combobox]:focus")
    box.send_keys("kuerkus rob")
    browser.one("[role=option]")
    browser.press(ESCAPE)
    assert box.get_attribute("aria-expanded") == "false"
    assert box.get_property("value") == "kuerkus rob"
    browser.press(DOWN)
    first = browser.one("[role=option]")
    assert first.text.startswith("Quercus robur")
    assert browser.driver.execute_script("return document.documentElement.scrollWidth") <= width
    browser.press(DOWN + UP)
    assert box.get_attribute("aria-activedescendant") is None
    browser.press(DOWN)
    assert box.get_attribute("aria-activedescendant") == first.get_attribute("id")
    browser.press("\n")
    assert browser.one(".hits h2").text == "Unnumbered notes"


def test_markup_in_a_suggestion_stays_text_and_a_click_finds_its_record(browser):
    browser.emulate(DESKTOP, scripts=True)
    browser.open()
    browser.one("[role=combobox]").send_keys("hostile")
    option = browser.one("[role=option]")
    assert "<script>" in option.text
    assert not browser.all("body script, img")
    option.click()
    assert browser.one(".hits h2").text.startswith("Hostile")


def test_right_to_left_text_runs_from_the_right(browser):
    browser.open("record", id="rtl")
    directions = [browser.one(s).value_of_css_property("direction") for s in ("h1", "h1 bdi")]
    assert directions == ["rtl", "ltr"]


def test_a_pasted_list_is_matched_and_downloaded(browser, tmp_path):
    saving = {"behavior": "allow", "downloadPath": str(tmp_path)}
    browser.driver.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    browser.match("\nZea mays\nMorus")
    assert [each.text for each in browser.all("tbody .status")] == ["ambiguous", "exact"]
    assert browser.one("textarea").get_property("value") == "\nZea mays\nMorus"
    browser.one("[value=csv]").click()
    saved = tmp_path / "matches.csv"
    lines = browser.until(lambda: saved.exists() and saved.read_text("utf-8-sig").splitlines())
    assert [line.split(",")[0] for line in lines] == ["name", "", "Zea mays", "Morus"]


def test_markup_stays_text(browser, markup):
    browser.emulate(DESKTOP, scripts=True)
    for _ in browser.visit_each_page(markup):
        assert not browser.all("body script, img, [onerror]")
        typed = [each.get_property("value") for each in browser.all("input")]
        assert markup in " ".join([browser.one("main").text, *typed])


def test_pages_fit_a_phone_and_load_only_their_own_files(browser, markup, url):
    browser.emulate(PHONE, scripts=True)
    run = browser.driver.execute_script
    for _ in browser.visit_each_page(markup):
        run("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert run("return document.documentElement.scrollWidth") <= PHONE
        loaded = run("return performance.getEntriesByType('resource').map(each => each.name)")
        assert sorted(loaded) == [f"{url}static/style.css", f"{url}static/suggest.js"]
        assert run("return getComputedStyle(document.body).maxWidth") != "none"
