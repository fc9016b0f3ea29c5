"""A broken limit: which, where and by how much."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Violation:
    limit: str
    message: str
    severity: float = 1.0
    """About 1 for each place that is wholly wrong."""
    passes_at: float | None = None
    """The value of the limit's setting at which it would hold."""
    sites: tuple[str, ...] = ()
    points: tuple[str, ...] = ()


def relative_miss(value: float, limit: float) -> float:
    """From 0 for a near miss to 1 for a hopeless one."""
    return abs(value - limit) / max(value, limit) if math.isfinite(value) and math.isfinite(limit) else 1.0


def and_more(count: int, noun: str) -> str:
    """The tail of a message about the worst of `count` places."""
    if count <= 1:
        return ""
    return f" 1 more {noun} breaks it too." if count == 2 else f" {count - 1:,} more {noun}s break it too."
