"""Real JupyterLab on the measured core, and Chromium on the others."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil
from playwright.sync_api import sync_playwright

from benchmarks.machine import on_other_cores
from tests.browser.lab_page import LabPage, new_page
from tests.browser.servers import launch_chromium, serving_lab


@dataclass(frozen=True)
class Lab:
    """The page, the server's process, and the served folder, which has copies of the lessons."""

    window: LabPage
    server: psutil.Process
    folder: Path
    new_window: Callable[[], LabPage]

    def write(self, name: str, code: str) -> str:
        """Add a notebook of one cell, and give its name."""
        metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        cells = [nbformat.v4.new_code_cell(code)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), self.folder / name)
        return name


@contextmanager
def running_lab() -> Iterator[Lab]:
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder = home / "lessons"
        address, token = stack.enter_context(serving_lab(folder, home))
        server = next(p for p in psutil.Process().children() if str(folder) in p.cmdline())
        with on_other_cores():
            browser = launch_chromium(stack.enter_context(sync_playwright()))
        if browser is None:
            raise RuntimeError("Install Chromium, or run `playwright install chromium`.")
        stack.enter_context(closing(browser))

        def new_window() -> LabPage:
            return LabPage(stack.enter_context(new_page(browser)), address, token)

        yield Lab(new_window(), server, folder, new_window)
