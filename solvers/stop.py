"""Small rules for when a search ends. They combine."""

import math
import threading
from dataclasses import dataclass, field
from typing import NamedTuple


class Status(NamedTuple):
    seconds: float
    iterations: int
    settled: float = 0.0
    """From 0 to 1: how far the solver is towards giving up, if it finds nothing better."""


class StopRule:
    deadline: float = math.inf
    """The seconds by which the search must have ended."""
    most_iterations: int | None = None
    """Where this is set, the run must come out the same on any machine."""

    def used(self, status: Status) -> float:
        """The share of the budget that is spent. At 1 the search ends."""
        raise NotImplementedError


class AfterSeconds(StopRule):
    def __init__(self, seconds: float) -> None:
        self.deadline = seconds

    def used(self, status: Status) -> float:
        return status.seconds / self.deadline


class AfterIterations(StopRule):
    most_iterations: int

    def __init__(self, iterations: int) -> None:
        self.most_iterations = iterations

    def used(self, status: Status) -> float:
        return status.iterations / self.most_iterations


class WhenSettled(StopRule):
    def used(self, status: Status) -> float:
        return status.settled


@dataclass
class OnRequest(StopRule):
    """The Stop button, or Ctrl-C."""

    event: threading.Event = field(default_factory=threading.Event)

    def used(self, status: Status) -> float:
        return float(self.event.is_set())


class FirstOf(StopRule):
    def __init__(self, *rules: StopRule) -> None:
        self._rules = rules
        self.deadline = min(rule.deadline for rule in rules)
        self.most_iterations = min((rule.most_iterations for rule in rules if rule.most_iterations), default=None)

    def used(self, status: Status) -> float:
        return max(rule.used(status) for rule in self._rules)
