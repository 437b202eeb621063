"""Random dispatches as plain data, with their costs, limits and optima worked apart from the product."""

import math
import random
from itertools import product
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from tracer.scenario.load import resolve

COSTS = ("quadratic", "linear", "mixed", "cubic")
LOSSES = ("none", "diagonal", "full", "per unit", "asymmetric", "indefinite", "some lossless")
LIMITS = ("plain", "none", "some", "ramps", "fixed", "zones", "zones and no top")


def resolved(section, **ga):
    return resolve({"dispatch": section, "ga": ga}, Path())


def problem_of(section):
    return resolved(section).plan.problem


def spans(unit):
    low = max(unit.get("Pmin", 0), unit.get("P0", 0) - unit.get("DR", math.inf))
    high = min(unit.get("Pmax", math.inf), unit.get("P0", 0) + unit.get("UR", math.inf))
    found = []
    for start, end in unit.get("zones", []):
        if low <= min(start, high):
            found.append((low, min(start, high)))
        low = max(low, end)
    return found + [(low, high)] * (low <= high)


def may_run(section, outputs):
    pairs = zip(section["units"], outputs, strict=True)
    return all(any(low <= output <= high for low, high in spans(unit)) for unit, output in pairs)


def cost(section, outputs):
    return sum(
        u["a"] + u["b"] * p + u["c"] * p**2 + u["d"] * p**3 for u, p in zip(section["units"], outputs, strict=True)
    )


def incremental_costs(section, outputs):
    return [u["b"] + 2 * u["c"] * p + 3 * u["d"] * p**2 for u, p in zip(section["units"], outputs, strict=True)]


def loss(section, outputs):
    if not (stated := section.get("loss")):
        return 0
    base = stated.get("base_mva", 1)
    per_unit, total = [output / base for output in outputs], stated.get("B00", 0)
    for i, (row, own) in enumerate(zip(stated["B"], per_unit, strict=True)):
        total += own * (sum(b * p for b, p in zip(row, per_unit, strict=True)) if isinstance(row, list) else row * own)
        total += own * stated["B0"][i] if "B0" in stated else 0
    return total * base


def incremental_losses(section, outputs):
    stated = section.get("loss", {"B": [0] * len(outputs)})
    matrix = np.array(stated["B"]) if np.ndim(stated["B"]) == 2 else np.diag(stated["B"])
    return (matrix + matrix.T) @ outputs / stated.get("base_mva", 1) + stated.get("B0", 0)


def error(section, outputs):
    return section["demand"] + loss(section, outputs) - sum(outputs)


def _unit(chance, costs, limits):
    low = round(chance.uniform(0, 100), 1)
    high = round(low + chance.uniform(40, 300), 1)
    unit = {"a": chance.randrange(500), "b": round(chance.uniform(5, 13), 2), "d": 0}
    unit["c"] = round(chance.uniform(0.001, 0.02), 5)
    if costs == "linear" or (costs == "mixed" and chance.random() < 0.5):
        unit |= {"b": chance.choice([0, 8, 8, 9, 10, 12]), "c": 0}
    if costs == "cubic":
        rising = chance.uniform(0, 5e-5)
        unit |= chance.choice(
            [{"d": rising}, {"d": rising, "c": 0}, {"d": -unit["c"] / 3.1 / high * (limits == "plain")}]
        )
    if limits != "none":
        unit |= {"Pmin": low, "Pmax": low if limits == "fixed" and chance.random() < 0.4 else high}
    if limits in ("some", "zones and no top") and chance.random() < 0.5:
        del unit["Pmax"]
    if limits == "ramps" or (limits == "zones" and chance.random() < 0.3):
        unit |= {"P0": round(chance.uniform(low + 1, high)), "UR": chance.randint(45, 90), "DR": chance.randint(45, 90)}
    if limits.startswith("zones") and chance.random() < 0.7:
        edges = sorted(chance.sample(range(math.ceil(low), int(high)), chance.choice([2, 4])))
        unit["zones"] = [[start, min(end, start + 40)] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    return unit


def _loss(chance, kind, count):
    diagonal = [chance.uniform(2e-5, 2e-4) for _ in range(count)]
    if kind in ("diagonal", "some lossless"):
        return {"B": [each * (kind == "diagonal" or chance.random() < 0.5) for each in diagonal]}
    noise = np.array([[chance.gauss(0, 1) for _ in range(count)] for _ in range(count)])
    matrix = np.diag(diagonal) + noise @ noise.T * 5e-5 / count
    if kind == "asymmetric":
        matrix += (noise - noise.T) * 2e-5
    if kind == "indefinite":
        matrix = (noise + noise.T) * 5e-5
    base = 100 if kind == "per unit" else 1
    stated = {"B": (matrix * base).tolist(), "B0": [chance.uniform(-0.005, 0.005) for _ in range(count)]}
    return stated | {"B00": chance.uniform(0, 1) / base} | ({"base_mva": base} if base > 1 else {})


def random_section(seed, costs="quadratic", losses="none", limits="plain", count=None):
    """One in five has its demand at an end of the range."""
    chance = random.Random(f"{seed} {costs} {losses} {limits}")
    count = count or chance.randint(1, 4 if limits.startswith("zones") else 7)
    units = [_unit(chance, costs, limits) for _ in range(count)]
    if limits == "fixed":  # one must be left to choose
        units[0]["Pmax"] += 50
    section = {"demand": 0, "cost": "a + b*P + c*P^2 + d*P^3", "units": units, "encoding": "outputs"}
    if losses != "none":
        section["loss"] = _loss(chance, losses, count)
    share = chance.choice([0, 1, *(chance.random() for _ in range(8))])
    ends = [(spans(unit)[0][0], min(spans(unit)[-1][1], 400)) for unit in units]
    share = share or 0.01 * any("Pmax" not in unit for unit in units)
    return section | {"demand": -error(section, [low + share * (high - low) for low, high in ends])}


def least_cost(section):
    """By SLSQP in every choice of spans. None if it finds no balanced dispatch."""
    found = []
    for box in product(*map(spans, section["units"])):
        lows, highs = np.array(box).T
        tops = np.minimum(highs, lows + 400)
        tried = [lows, tops]
        if error(section, lows) > 0 and (error(section, tops) < 0 or np.isinf(highs).any()):
            tried += [_by_slsqp(section, box, lows + share * (tops - lows)) for share in (0.2, 0.7)]
        found += [cost(section, outputs) for outputs in tried if abs(error(section, outputs)) < 1e-7]
    return min(found, default=None)


def _by_slsqp(section, box, start):
    balance = {
        "type": "eq",
        "fun": lambda outputs: error(section, outputs.tolist()),
        "jac": lambda outputs: incremental_losses(section, outputs) - 1,
    }
    found = minimize(
        lambda outputs: cost(section, outputs.tolist()),
        start,
        jac=lambda outputs: np.array(incremental_costs(section, outputs.tolist())),
        bounds=box,
        constraints=balance,
        method="SLSQP",
        options={"ftol": 1e-11, "maxiter": 150},
    )
    return np.clip(found.x, *np.array(box).T)
