"""The one file: its frame, style, data and script."""

import base64
import hashlib
from collections.abc import Callable
from importlib.resources import files
from string import Template

from tracer.export.markup import GENE_MARKS
from tracer.export.replay.extent import Extent, extent_of
from tracer.export.replay.recording import Recording
from tracer.export.replay.tables import gene_key
from tracer.export.replay.tracks import as_json
from tracer.export.webpage import text
from tracer.model.scenario import heading_of
from tracer.tables.pseudocode import pseudocode
from tracer.tables.steps import PHASE_TABS
from tracer.tables.summary import settings
from tracer.trace.trace import Trace


def _source(*names: str) -> str:
    return "".join(files(__package__).joinpath(name).read_text("utf-8") for name in names)


def _remark(extent: Extent) -> str:
    remarks = {
        f"generation {extent.generation} only": extent.generation is not None,
        "incomplete": not extent.trace.complete,
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds)


def replay_page(trace: Trace, generation: int | None, progress: Callable[[int], None]) -> bytes:
    extent = extent_of(trace, generation)
    recording, script = Recording(extent), _source("page.js")
    page = Template(_source("page.html")).substitute(
        title=text(heading_of(trace.scenario)),
        description=text(trace.scenario.description),
        remark=_remark(extent),
        total=f"{len(trace):,}",
        tabs="".join(
            f'<button role="tab" data-tab="{tab}"{" data-phase" * (tab in PHASE_TABS)}>{tab.title()}</button>'
            for tab in recording.tabs
        ),
        algorithm="".join(f'<li style="--depth:{s.depth}">{text(s.text)}</li>' for s in pseudocode(trace.plan)),
        settings="".join(f"<dt>{text(name)}</dt><dd>{text(value)}</dd>" for name, value in settings(trace.plan)),
        key=gene_key("".join(GENE_MARKS)),
        style=_source("layout.css", "panes.css"),
        data=as_json(recording.data(progress)),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    encoded = page.encode()
    extent.check_bytes(len(encoded))
    return encoded
