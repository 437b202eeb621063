"""Small dispatches as files, for the replay to open."""

import pytest

_LOSSES = """
[dispatch]
demand = 150
cost = "a + b*P + c*P^2"
units = [
  { a = 200, b = 7, c = 0.008, Pmin = 10, Pmax = 85 },
  { a = 180, b = 6.3, c = 0.009, Pmin = 10, Pmax = 80 },
  { a = 140, b = 6.8, c = 0.007, Pmin = 10, Pmax = 70 },
]
loss = { base_mva = 100, B = [[0.0218, 0, 0], [0, 0.0228, 0], [0, 0, 0.0179]] }
"""
_GA = '[ga]\npopulation = 4\ngenerations = 2\nstart = "random"\n'


def _written(folder, text):
    (folder / "dispatch.toml").write_text(text + _GA, "utf-8")
    return folder / "dispatch.toml"


@pytest.fixture
def with_losses(tmp_path):
    """Saadat's example 7.7."""
    return _written(tmp_path, _LOSSES)


@pytest.fixture
def with_valves(tmp_path):
    return lambda count: _valves(tmp_path, count)


def _valves(folder, count):
    units = ", ".join(f"{{ b = {7 + at / 10}, Pmin = 50, Pmax = 200, zones = [[110, 130]] }}" for at in range(count))
    cost = "b*P + abs(150*sin(0.063*(Pmin - P)))"
    return _written(
        folder, f'[dispatch]\ndemand = {140 * count}\ncost = "{cost}"\nencoding = "outputs"\nunits = [{units}]\n'
    )
