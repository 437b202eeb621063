"""The installed program runs a bundled scenario from outside the checkout."""

import json
import os
import subprocess
import sys
import sysconfig

import pytest
from helpers import ROOT


def run(*command, **options):
    return subprocess.run([str(part) for part in command], check=True, capture_output=True, text=True, **options).stdout


def wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "-w", folder, ROOT)
    return next(folder.glob("*.whl"))


def repository(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.sweep
@pytest.mark.parametrize("source", [wheel, repository])
def test_an_install_runs_a_bundled_scenario(tmp_path, source):
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", site, source(tmp_path))
    assert {path.name.split("-")[0] for path in site.iterdir()} <= {"tracer", "ga_tracer", "bin"}
    # -S keeps an editable install of the checkout out of reach.
    libraries = os.pathsep.join([str(site), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")])
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": libraries}}
    assert (
        json.loads(run(sys.executable, "-S", "-m", "tracer", "run", "x-squared", "--json", **options))["fitsum"] == 1754
    )
    assert "Wrote" in run(sys.executable, "-S", "-m", "tracer", "new", "mine.toml", **options)
    assert "Wrote" in run(sys.executable, "-S", "-m", "tracer", "exercise", "x-squared", "-o", "sheet.pdf", **options)
    page = ("export", "x-squared", "-o", "run.html", "--replay")
    assert "Wrote" in run(sys.executable, "-S", "-m", "tracer", *page, **options)
    assert (site / "tracer" / "tui" / "app" / "app.tcss").exists()
