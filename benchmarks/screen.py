"""From a slider to the new picture on the screen, in JupyterLab."""

import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.cases import CASES
from benchmarks.explorers import INTERACT
from benchmarks.kernel import ROOT
from benchmarks.lab import running_lab
from benchmarks.report import COMPARED, JUDGED, compared, duration, judged, table, verdict

TURNS, PRESSES, DRAG_STEPS = 5, 8, 40  # the presses must stop short of the end of the slider
# When a drag ends, one move may be under way and the last one waiting. More would be a queue.
ALLOWED_MOVES = 3
# Seconds to leave the page alone after an action: a question would take time from its one core.
QUIET = 0.4
CELL = """\
import sys
sys.path.insert(0, {root!r})
from benchmarks import cases, explorers
display(explorers.{maker}(cases.CASES[{index}]))
"""


def measure() -> str:
    presses, drags = [], []
    with running_lab() as lab:
        windows = {"by_epikit": lab.window, "by_interact": lab.new_window()}
        pages = [window.page for window in windows.values()]
        for page in pages:
            page.add_script_tag(path=Path(__file__).with_name("stopwatch.js"))
        for index, case in enumerate(CASES):
            with ExitStack() as stack:
                for maker, window in windows.items():
                    code = CELL.format(root=str(ROOT), maker=maker, index=index)
                    stack.enter_context(window.opened(lab.write(f"{maker}_{index}.ipynb", code)))
                    window.run_all()
                    _handle(window.page).scroll_into_view_if_needed()
                    _handle(window.page).focus()
                    _confirm_picture_moves(window.page)
                ours, theirs = _median_waits(pages)
                (our_lag, pictures, length), (their_lag, *_) = map(_drag, pages)
            presses.append([*compared(case.name, INTERACT, ours, theirs), *judged(ours, theirs, 4)])
            target = f"{ALLOWED_MOVES} key presses, {duration(ALLOWED_MOVES * ours)}"
            figures = [duration(length), str(pictures), duration(our_lag), duration(their_lag)]
            drags.append([case.name, *figures, target, verdict(our_lag <= ALLOWED_MOVES * ours)])
    header = ["Model", "Lasts", "Pictures shown", "Last one after", "With `interact`", *JUDGED]
    first = table("From a key press to the new picture on screen", [*COMPARED, *JUDGED], presses)
    return f"{first}\n\n{table(f'A fast drag of {DRAG_STEPS} moves', header, drags)}"


def _handle(page: Any) -> Any:
    return page.locator(".jp-NotebookPanel .noUi-handle").first


def _confirm_picture_moves(page: Any) -> None:
    """The stopwatch would time a picture that is hidden, and so costs nothing to paint."""
    picture, seen = page.locator(".jp-NotebookPanel .jp-OutputArea img").first, set()
    for _ in range(2):
        _press(page)
        seen.add(picture.screenshot())
    if len(seen) == 1:
        raise RuntimeError("A key press changes nothing on the screen.")


def _median_waits(pages: list[Any]) -> list[float]:
    """The pages take turns, so that a slow spell of the machine falls on all of them."""
    waits: list[list[float]] = [[] for _ in pages]
    for _ in range(TURNS):
        for page, so_far in zip(pages, waits, strict=True):
            _press(page)  # to warm up
            so_far += [_press(page) for _ in range(PRESSES)]
    return [median(so_far) for so_far in waits]


def _press(page: Any) -> float:
    page.evaluate("stopwatch.pictures = []")
    page.keyboard.down("ArrowRight")
    time.sleep(QUIET)
    page.keyboard.up("ArrowRight")
    return _last_picture(page, quiet_ms=100)[0]


def _drag(page: Any) -> tuple[float, int, float]:
    """Drag to the left, two steps of the slider in each frame of a 60 Hz screen."""
    handle = _handle(page)
    track = page.locator(".jp-NotebookPanel .noUi-base").first.bounding_box()
    page.evaluate("stopwatch.pictures = []")
    handle.press("End")
    _last_picture(page, quiet_ms=1000)
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.evaluate("stopwatch.pictures = []")
    places = [x - 2 * step * track["width"] / 100 for step in range(1, DRAG_STEPS + 1)]
    length = page.evaluate("stopwatch.drag", [places, y])
    time.sleep(QUIET)
    page.mouse.up()
    return *_last_picture(page, quiet_ms=1000), length


def _last_picture(page: Any, quiet_ms: int) -> tuple[float, int]:
    """Once pictures stop coming: the seconds from the last action to the last, and their number."""
    last = "stopwatch.pictures.at(-1)"
    page.wait_for_function(
        f"{last} > stopwatch.acted && performance.now() > {last} + {quiet_ms}", polling=100
    )
    wait, count = page.evaluate(f"[{last} - stopwatch.acted, stopwatch.pictures.length]")
    return wait / 1000, count
