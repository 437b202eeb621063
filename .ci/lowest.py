"""Print each dependency at the lowest version that pyproject.toml allows, as constraints for pip."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
for requirement in project["dependencies"]:
    floor = re.match(r"([\w-]+)>=([\d.]+)", requirement)
    if not floor:
        raise SystemExit(f"pyproject.toml: give '{requirement}' a lowest version, as in name>=1.2")
    print(f"{floor[1]}=={floor[2]}")
