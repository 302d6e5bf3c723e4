"""The page as Chromium lays it out, at the widths of a phone, of paper and of a desktop."""

import json
import os
import shutil
import subprocess
from html import escape

import pytest

import chorecert
from command_line import EXAMPLES
from pages import (
    HOSTILE_NAMES,
    dated_result,
    hostile_instance,
    html_of,
    parse,
    round_robin_certificate,
    stored,
    timings_certificate,
)

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
OFFLINE = "--disable-quic --disable-background-networking --disable-component-update --disable-sync"
WIDTHS = (360, 680, 1200)
MEASURE = """
const shows = e => e.checkVisibility() && getComputedStyle(e).clipPath == "none";
function brokenNumbers(page, element) {
  const texts = [...element.childNodes].filter(node => node.nodeType == Node.TEXT_NODE);
  return texts.flatMap(node => [...node.data.matchAll(/[0-9][0-9.e+/]*/g)].filter(found => {
    const range = page.createRange();
    range.setStart(node, found.index);
    range.setEnd(node, found.index + found[0].length);
    return range.getClientRects().length > 1;
  }).map(String));
}
function measure(frame) {
  const page = frame.contentDocument, all = (selector, root = page) => [...root.querySelectorAll(selector)];
  const wide = e => e.getBoundingClientRect().width;
  return {
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    scrolls: all(".sheet").some(e => e.scrollWidth > e.clientWidth),
    broken: all(".figure, .load, i, .row header p").flatMap(e => brokenNumbers(page, e)),
    wrapped: frame.width > 1000 && frame.title.startsWith("timings")
      ? all("article .columns bdi").filter(e => e.offsetHeight > 25).length : 0,
    foreign: all("script, img").length,
    unnamed: all("article .track").filter(track => {
      const list = track.querySelector(".names");
      return list && !shows(list) && all(".piece bdi", track).filter(shows).length < all("bdi", list).length;
    }).length,
    cut: all(".piece bdi").filter(e => shows(e) && e.scrollWidth > e.clientWidth).map(e => e.textContent),
    misdrawn: all("article .piece").filter(
      e => Math.abs(wide(e) - parseFloat(e.style.width) / 100 * wide(e.parentNode)) > 1).length,
    narrowest: Math.min(...all("article .bar").map(wide)),
  };
}
onload = () => {
  const measured = [...document.querySelectorAll("iframe")].map(frame => [frame.title, measure(frame)]);
  document.querySelector("output").textContent = JSON.stringify(Object.fromEntries(measured));
};
"""
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")


def chromium(folder, html, *flags):
    (page := folder / "page.html").write_text(html, encoding="utf-8")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    common = ["--headless", "--disable-gpu", "--no-first-run", f"--user-data-dir={folder / 'profile'}"]
    command = [CHROMIUM, *common, *OFFLINE.split(), *as_root, *flags, page.as_uri()]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, check=True).stdout


@pytest.fixture(scope="module")
def pages():
    names = [*HOSTILE_NAMES[:2], "W" * 500, "Z" + "\u0301" * 50, *HOSTILE_NAMES[4:]]
    hostile, allocation = hostile_instance(names), {names[2]: names[:4], names[4]: names[4:]}
    return {
        "vans": html_of(chorecert.allocate(EXAMPLES / "vans.json")),
        "jobs": html_of(chorecert.allocate(EXAMPLES / "ci-jobs.json")),
        "rules": html_of(chorecert.allocate(EXAMPLES / "on-call.json")),
        "hostile": html_of(chorecert.certify(hostile, allocation)),
        "six columns": html_of(chorecert.certify(hostile, allocation, notion="propx", alpha="3/2")),
        "rota": html_of(dated_result()),
        "hostile rota": html_of(dated_result(names)),
        "timings": html_of(timings_certificate()),
        "team": html_of(stored("team-inefficient")),
        "lower bound": html_of(stored("team-best-mms")),
        "crowd": html_of(round_robin_certificate(100, 400)),
    }


@pytest.mark.slow
def test_nothing_overflows_and_every_chore_can_be_read(pages, tmp_path):
    frames = "".join(
        f'<iframe title="{title} at {width}" width="{width}" srcdoc="{escape(html)}"></iframe>'
        for title, html in pages.items()
        for width in WIDTHS
    )
    harness = f'<!doctype html><meta charset="utf-8"><output></output>{frames}<script>{MEASURE}</script>'
    measured = json.loads(parse(chromium(tmp_path, harness, "--dump-dom")).texts("output")[0])
    assert len(measured) == len(pages) * len(WIDTHS)
    for title, found in measured.items():
        assert found.pop("narrowest") > 200, title
        assert not found.pop("scrolls") or title.startswith(("hostile", "six columns", "timings at 360")), (
            title
        )
        assert found.pop("wrapped") < 10, title
        assert found == {"overflow": 0, "broken": [], "foreign": 0, "unnamed": 0, "cut": [], "misdrawn": 0}, (
            title
        )


@pytest.mark.slow
def test_100_agents_print_on_a_few_sheets(pages, tmp_path):
    chromium(tmp_path, pages["crowd"], f"--print-to-pdf={tmp_path / 'page.pdf'}")
    assert 5 < (tmp_path / "page.pdf").read_bytes().count(b"/Type /Page\n") < 25
