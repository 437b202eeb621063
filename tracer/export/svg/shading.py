"""A surface's shades as a PNG, which is far smaller than a shape for each sample."""

import base64
import struct
import zlib

import numpy as np

from tracer.model.arrays import Floats

_LEVELS = 24
_GREEN, _GREY = bytes((46, 160, 90)), bytes((128, 128, 128))
_DENSEST, _NO_FITNESS = 220, 150  # opacities, of 255


def _chunk(name: bytes, body: bytes) -> bytes:
    return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))


def shaded(shades: Floats) -> str:
    """A data URL. The fitter, the denser the green, so it suits a light page and a dark one."""
    levels = np.nan_to_num(np.round(shades[::-1] * (_LEVELS - 1)), nan=_LEVELS).astype(np.uint8)
    height, width = levels.shape
    opacities = [round(_DENSEST * level / (_LEVELS - 1)) for level in range(_LEVELS)]
    chunks = (
        _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0)),  # a byte a pixel, from a palette
        _chunk(b"PLTE", _GREEN * _LEVELS + _GREY),
        _chunk(b"tRNS", bytes([*opacities, _NO_FITNESS])),
        _chunk(b"IDAT", zlib.compress(np.pad(levels, ((0, 0), (1, 0))).tobytes())),  # each row opens with filter 0
        _chunk(b"IEND", b""),
    )
    return "data:image/png;base64," + base64.b64encode(b"\x89PNG\r\n\x1a\n" + b"".join(chunks)).decode()
