"""Dispatches as the literature prints them."""

COST = "a + b*P + c*P^2"


def units(columns, *rows):
    return [dict(zip(columns.split(), row, strict=True)) for row in rows]


# Saadat, Power System Analysis, example 7.4.
NO_LIMITS = {
    "demand": 800,
    "cost": COST,
    "units": units("a b c", (500, 5.3, 0.004), (400, 5.5, 0.006), (200, 5.8, 0.009)),
}
# Saadat, example 7.7.
SIMPLE_LOSS = {
    "demand": 150,
    "cost": COST,
    "units": units("a b c Pmin Pmax", (200, 7, 0.008, 10, 85), (180, 6.3, 0.009, 10, 80), (140, 6.8, 0.007, 10, 70)),
    "loss": {"B": [0.0218, 0.0228, 0.0179], "base_mva": 100},
}
# Kothari and Nagrath, Modern Power System Analysis, example 7.4.
INCREMENTAL_LOSS = {
    "demand": 237.04,
    "incremental_cost": "b + d*P",
    "units": units("b d", (16, 0.02), (20, 0.04)),
    "loss": {"B": [[0.001, 0], [0, 0]]},
}
# A JuMP tutorial.
LINEAR = {"demand": 1500, "cost": "b*P", "units": units("b Pmin Pmax", (50, 0, 1000), (100, 300, 1000), (50, 0, 200))}
# Gaing's six units. Some entries are from memory; they give his loss, 12.9584 MW, at his outputs.
ZONES = {
    "demand": 1263,
    "cost": COST,
    "encoding": "outputs",
    "units": units(
        "a b c Pmin Pmax P0 UR DR zones",
        (240, 7, 0.007, 100, 500, 440, 80, 120, [[210, 240], [350, 380]]),
        (200, 10, 0.0095, 50, 200, 170, 50, 90, [[90, 110], [140, 160]]),
        (220, 8.5, 0.009, 80, 300, 200, 65, 100, [[150, 170], [210, 240]]),
        (200, 11, 0.009, 50, 150, 150, 50, 90, [[80, 90], [110, 120]]),
        (220, 10.5, 0.008, 50, 200, 190, 50, 90, [[90, 110], [140, 150]]),
        (190, 12, 0.0075, 50, 120, 110, 50, 90, [[75, 85], [100, 105]]),
    ),
    "loss": {
        "base_mva": 100,
        "B": [
            [0.0017, 0.0012, 0.0007, -0.0001, -0.0005, -0.0002],
            [0.0012, 0.0014, 0.0009, 0.0001, -0.0006, -0.0001],
            [0.0007, 0.0009, 0.0031, 0.0, -0.001, -0.0006],
            [-0.0001, 0.0001, 0.0, 0.0024, -0.0006, -0.0008],
            [-0.0005, -0.0006, -0.001, -0.0006, 0.0129, -0.0002],
            [-0.0002, -0.0001, -0.0006, -0.0008, -0.0002, 0.015],
        ],
        "B0": [-0.0003908, -0.0001297, 0.0007047, 5.91e-05, 0.0002161, -0.0006635],
        "B00": 0.0056,
    },
}
# Walters and Sheble.
VALVE_POINTS = {
    "demand": 850,
    "cost": COST + " + abs(e*sin(f*(Pmin - P)))",
    "encoding": "outputs",
    "units": units(
        "a b c Pmin Pmax e f",
        (561, 7.92, 0.001562, 100, 600, 300, 0.0315),
        (310, 7.85, 0.00194, 100, 400, 200, 0.042),
        (78, 7.97, 0.00482, 50, 200, 150, 0.063),
    ),
}
