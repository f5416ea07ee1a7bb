"""What Chromium shows of an explorer, against Matplotlib's own pixels of the same drawing."""

import io
from contextlib import contextmanager

import nbformat
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy.ndimage import maximum_filter, minimum_filter

from tests.browser.lab_page import PROJECTOR

DRAWING = """
import numpy as np
import epikit as ek

def draw(axes, a):
    if a > 8:
        raise ValueError("too large")
    left, right = axes
    x = np.linspace(0, 1, 50)
    left.plot(x, a * x**2, "--", linewidth=3, label="dashed")
    left.fill_between(x, a * x**2 / 3, alpha=0.4)
    left.scatter(x[::7], a * (1 - x[::7]), c=x[::7], s=60)
    left.set_title(f"a = {a:g} <b>&")
    right.imshow([[0, 1], [a, 2]], extent=(0, 1, 0, 1), aspect="auto")
    right.plot([-1, 3], [2, -1], linewidth=4, color="red")  # clipped at both ends
    right.bar([1.5], [0.8], width=0.4)
    right.set(xlim=(0, 2), ylim=(0, 1))
    if 6 < a:
        right.scatter(*np.random.default_rng(0).random((2, 3000)), s=4)  # too much for SVG
    return {"a": a}

def explorer(a):
    return ek.explorer(draw, columns=2, a=ek.Slider(1, 9, value=a))
"""


def drawn(*path):
    """Matplotlib's picture, after the slider has been at each of these values."""
    names = {}
    exec(DRAWING, names)
    explorer = names["explorer"](path[0])
    for value in path[1:]:
        explorer.set(a=value)
    return explorer.png


def screenshot(explorer):
    expect(explorer.locator("img")).to_have_js_property("complete", True)
    return explorer.locator("img").screenshot()


def stray_pixels(shown, png):
    """How many pixels have a colour that the other picture has nowhere within two pixels."""
    first, second = (Image.open(io.BytesIO(content)).convert("RGB") for content in (shown, png))
    pair = np.asarray(first, int), np.asarray(second.resize(first.size), int)
    count = 0
    for one, other in (pair, pair[::-1]):
        low, high = (extreme(other, (5, 5, 1)) for extreme in (minimum_filter, maximum_filter))
        # The two smooth a thin line differently, so it may be paler in one of them.
        count += ((one < low - 100) | (one > high + 100)).any(axis=2).sum()
    return count


def move_to(explorer, value, readout):
    explorer.locator("input").fill(str(value))
    explorer.locator("input").press("Enter")
    expect(explorer.locator(".epikit-readouts")).to_contain_text(readout)


@contextmanager
def window_of(page, width):
    page.set_viewport_size({**PROJECTOR, "width": width})
    try:
        yield
    finally:
        page.set_viewport_size(PROJECTOR)


@pytest.fixture
def explorer(lab, lab_folder):
    (lab_folder / "drawing.py").write_text(DRAWING, encoding="utf-8")
    cell = nbformat.v4.new_code_cell("import drawing\ndrawing.explorer(1)")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), lab_folder / "o.ipynb")
    with lab.opened("o.ipynb"):
        lab.page.evaluate("jupyterapp.shell.collapseLeft()")  # an earlier deck may have done so
        lab.run_all()
        lab.wait_for_explorers(1)
        yield lab.explorers.first


def test_the_screen_shows_what_matplotlib_draws(lab, explorer):
    svg = explorer.locator(".epikit-picture svg")
    expect(svg).to_be_visible()
    assert stray_pixels(screenshot(explorer), drawn(1)) == 0

    move_to(explorer, 5, "a: 5")  # the axes change too
    assert stray_pixels(screenshot(explorer), drawn(1, 5)) == 0
    assert stray_pixels(screenshot(explorer), drawn(1)) > 1000

    with window_of(lab.page, 800):
        lab.wait_for("document.querySelector('.epikit-picture img').width < 700")
        assert stray_pixels(screenshot(explorer), drawn(1, 5)) == 0

    move_to(explorer, 9, "too large")
    faded = np.asarray(Image.open(io.BytesIO(screenshot(explorer))).convert("RGB"))
    assert 0.7 * 255 < faded.min() < 0.8 * 255

    move_to(explorer, 7, "a: 7")
    expect(svg).to_have_count(0)
    assert stray_pixels(screenshot(explorer), drawn(1, 5, 7)) == 0
