"""One JupyterLab page, and what a student or a lecturer does on it."""

import json
from contextlib import contextmanager
from pathlib import Path

PROJECTOR = {"width": 1280, "height": 720}
PATIENCE_MS = 60_000
INSPECTION = Path(__file__).with_name("inspection.js")
PANEL = "jupyterapp.shell.currentWidget"


@contextmanager
def new_page(browser):
    context = browser.new_context(viewport=PROJECTOR)
    context.set_default_timeout(PATIENCE_MS)
    context.add_init_script(path=INSPECTION)
    try:
        yield context.new_page()
    finally:
        context.close()


def move_slider(page, explorer):
    """Press an arrow key on the explorer's first slider, and wait for another picture."""
    picture = explorer.element_handle()
    handle = explorer.locator(".noUi-handle").first
    handle.scroll_into_view_if_needed()
    before = page.evaluate("inspection.picture", picture)
    at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
    handle.press("ArrowLeft" if at_top else "ArrowRight")
    page.wait_for_function(
        "([picture, before]) => ![null, before].includes(inspection.picture(picture))",
        arg=[picture, before],
        polling=50,
    )


class LabPage:
    def __init__(self, page, address, token):
        self.page = page
        page.goto(f"{address}/lab?reset&token={token}")
        page.wait_for_function("window.jupyterapp", polling=100)
        page.evaluate("async () => { await jupyterapp.restored; }")

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args); }",
            [name, arguments],
        )

    def wait_for(self, condition, **options):
        self.page.wait_for_function(condition, polling=100, **options)

    @contextmanager
    def opened(self, name):
        """Open a notebook with a fresh kernel, and leave neither behind."""
        self.close_all()
        self.command("docmanager:open", path=name)
        try:
            self.wait_for(f"{PANEL}?.context?.path === {json.dumps(name)}")
            self.wait_for(f"{PANEL}.sessionContext.kernelDisplayStatus === 'idle'")
            self.wait_for("inspection.cellsAreDrawn()")
            yield self
        finally:
            self.command("deck:stop")
            self.close_all()

    def close_all(self):
        self.page.evaluate("inspection.closeAll()")

    def run_all(self):
        self.page.evaluate("inspection.startRunAll()")
        self.wait_for("inspection.runHasEnded()", timeout=5 * PATIENCE_MS)

    def faults(self):
        """Errors, raw TeX, broken images and dead widgets. Rendering gets a moment to finish."""
        return self.page.evaluate("inspection.lastingFaults()")

    @property
    def explorers(self):
        return self.page.locator(".jp-NotebookPanel .epikit-explorer")

    def wait_for_explorers(self, count):
        live = self.page.evaluate("inspection.countExplorers", count)
        assert live == count, f"{live} of {count} explorers are live: {self.faults()}"

    def slides(self):
        """Start the deck and press Space to its end. Give each slide's text and overflow."""
        self.page.evaluate(f"{PANEL}.content.activeCellIndex = 0")
        self.page.locator(".jp-NotebookPanel [data-command='deck:toggle']").click()
        self.page.locator(".jp-Deck .jp-deck-mod-onscreen").first.wait_for()
        self.page.locator(".jp-Deck .jp-deck-mod-onscreen").first.click()
        kinds = self.page.evaluate("inspection.slideTypes()")
        for index, kind in enumerate(kinds):
            if kind == "skip":
                continue
            if index:
                self.page.keyboard.press("Space")
                self.page.wait_for_function(f"{PANEL}.content.activeCellIndex === {index}")
            if kind == "slide":
                yield self.page.evaluate("inspection.slide()")
