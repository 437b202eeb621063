"""Drive the app by keys, and read what it shows."""

import asyncio
from functools import wraps

from tracer.tui.app.main import TracerApp
from tracer.tui.app.opening import Opening


def app_for(name, sheet=None, **settings):
    changes = [(key.replace("__", "."), value) for key, value in settings.items()]
    opened = Opening(str(name), None, changes, sheet and str(sheet)).open()
    opened.source.trace.load()
    return TracerApp(opened)


def driven(test):
    @wraps(test)
    def run(*arguments, **named):
        asyncio.run(test(*arguments, **named))

    return run


async def shown(pilot, *keys):
    """The screen's text after `keys`. A key that starts with = is typed out."""
    for key in keys:
        await pilot.press(*(key[1:] if key.startswith("=") else [key]))
    await pilot.pause()
    await pilot.pause()
    screen = pilot.app.screen
    rows = [[" "] * screen.size.width for _ in range(screen.size.height)]
    for widget in screen.query("*"):
        area = widget.region
        if area.area and all(node.display for node in widget.ancestors_with_self if node is not pilot.app):
            for y, strip in enumerate(widget.render_lines(area.reset_offset), area.y):
                if y < len(rows):
                    rows[y][area.x : area.x + len(strip.text)] = strip.text
    return "\n".join("".join(row) for row in rows)


def step(pilot):
    return pilot.app.replay.session.step
