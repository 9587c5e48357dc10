"""Values such as `1/6`, `10min` and `200kbps`, which a results file has as text, as numbers."""

import re
from typing import Any

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
SECONDS = {"fs": 1e-15, "ps": 1e-12, "ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1, "min": 60,
           "h": 3600, "d": 86400, "y": 365 * 86400}
PREFIXES = {"": 1, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "Ki": 2**10, "Mi": 2**20, "Gi": 2**30}
SCALES: dict[str, float] = {
    "": 1, "%": 1, "dB": 1, "dBm": 1, **SECONDS,
    **{prefix + unit: factor * scale for prefix, factor in PREFIXES.items() for unit, scale in
       {"bps": 1, "b/s": 1, "Bps": 8, "B/s": 8, "Hz": 1}.items()}}


class Setting(str):
    """The value of a flag or a setting. Unlike a name, it is a number if it looks like one."""


def is_plain_number(text: str) -> bool:
    return bool(re.fullmatch(NUMBER, text, re.ASCII))


def as_number(text: str) -> float | None:
    """In seconds, bit/s or Hz if the text has a unit of that kind."""
    if match := re.fullmatch(rf"({NUMBER})/({NUMBER})", text):
        return float(match[1]) / float(match[2]) if float(match[2]) else None
    match = re.fullmatch(rf"({NUMBER}) ?(.*)", text)
    return float(match[1]) * SCALES[match[2]] if match and match[2] in SCALES else None


def sort_key(value: object) -> tuple[Any, ...]:
    """Numbers and lists of them come first, and then text, in which `cell2` precedes `cell10`."""
    if isinstance(value, (int, float)):
        return 0, [value]
    text = str(value)
    numbers = [as_number(part) for part in text.split(",")]
    if None not in numbers:
        return 0, numbers
    parts = re.split(r"(\d+)", text.casefold())
    return 1, [float(part) if place % 2 else part for place, part in enumerate(parts)]


def quantile(ordered: Any, percent: int) -> float:
    """The least of the sorted values that this percentage of them does not exceed."""
    return float(ordered[max(-(-len(ordered) * percent // 100) - 1, 0)])
