"""Small rules for when a search ends. They combine."""

import math
import threading
from dataclasses import dataclass, field
from typing import NamedTuple


class Status(NamedTuple):
    """How far a search has come since its start: all that a stop rule looks at."""

    seconds: float
    iterations: int
    settled: float = 0.0
    """From 0 to 1: how far the solver is towards giving up, if it finds nothing better."""


class StopRule:
    """A search's budget. Solvers ask it how much is spent, both to end and to pace themselves."""

    deadline: float = math.inf
    """The seconds by which the search must have ended."""
    most_iterations: int | None = None
    """Where this is set, the run must come out the same on any machine."""

    def used(self, status: Status) -> float:
        """The share of the budget that is spent. At 1 the search ends."""
        raise NotImplementedError


class AfterSeconds(StopRule):
    """Ends the search at a limit on wall-clock time."""

    def __init__(self, seconds: float) -> None:
        self.deadline = seconds

    def used(self, status: Status) -> float:
        """The share of the seconds that has passed."""
        return status.seconds / self.deadline


class AfterIterations(StopRule):
    """Ends the search after a number of iterations, so that a seed repeats on any machine."""

    most_iterations: int

    def __init__(self, iterations: int) -> None:
        self.most_iterations = iterations

    def used(self, status: Status) -> float:
        """The share of the iterations that is done."""
        return status.iterations / self.most_iterations


class WhenSettled(StopRule):
    """Leaves the end to the solver: when it has stalled, or where its paper ends it."""

    def used(self, status: Status) -> float:
        """How near the solver says it is to giving up."""
        return status.settled


@dataclass
class OnRequest(StopRule):
    """Ends the search when `event` is set, as the Stop button and Ctrl-C do."""

    event: threading.Event = field(default_factory=threading.Event)

    def used(self, status: Status) -> float:
        """1 once the stop is requested, and 0 until then."""
        return float(self.event.is_set())


class FirstOf(StopRule):
    """Ends the search as soon as any of several rules would."""

    def __init__(self, *rules: StopRule) -> None:
        self._rules = rules
        self.deadline = min(rule.deadline for rule in rules)
        self.most_iterations = min((rule.most_iterations for rule in rules if rule.most_iterations), default=None)

    def used(self, status: Status) -> float:
        """The largest share that any of the rules has spent."""
        return max(rule.used(status) for rule in self._rules)


class Sooner(StopRule):
    """Another rule with only a share of its time, which leaves the rest for what follows the search."""

    def __init__(self, rule: StopRule, share: float) -> None:
        self._rule = rule
        self._share = share
        self.deadline = share * rule.deadline
        self.most_iterations = rule.most_iterations

    def used(self, status: Status) -> float:
        """As the other rule's, with the clock running fast."""
        return self._rule.used(status._replace(seconds=status.seconds / self._share))
