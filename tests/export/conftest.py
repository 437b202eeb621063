import os
import shutil

import pytest
from helpers import scenario_of, trace_of

from tracer.export.runs import export_run

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


# Not for the session: Playwright keeps an event loop running, and the screen's tests need to start their own.
@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        (pytest.fail if os.environ.get("GA_TRACER_NEEDS_BROWSER") else pytest.skip)("needs chromium on the PATH")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=FLAGS, chromium_sandbox=not is_root)
        yield browser
        browser.close()


@pytest.fixture
def browse(chromium, tmp_path):
    """Opens a scenario's or a trace's page. Afterwards none may have logged an error or asked for anything."""
    contexts, faults = [], []

    def open_page(source, address="", phone=False, generation=None, **options):
        trace = trace_of(scenario_of(source)) if isinstance(source, str | dict) else source
        path = tmp_path / f"run-{len(contexts)}.html"
        export_run(trace, path, generation=generation, replay=True)
        size = {"width": 360, "height": 740} if phone else {"width": 1280, "height": 720}
        options = {"viewport": size, "has_touch": phone, "is_mobile": phone, "offline": True, **options}
        contexts.append(chromium.new_context(**options))
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("pageerror", faults.append)
        page.on("console", faults.append)
        page.on("dialog", lambda dialog: faults.append(dialog) or dialog.dismiss())
        page.on("request", lambda asked: asked.url.startswith((path.as_uri(), "data:")) or faults.append(asked))
        page.goto(path.as_uri() + address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
