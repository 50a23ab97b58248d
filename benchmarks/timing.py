"""Time rivals in turns, so that a slow spell of the machine falls on both."""

import statistics
import timeit
from collections.abc import Callable
from typing import NamedTuple


class Result(NamedTuple):
    job: str
    beside: str
    ours: float
    theirs: float
    #: The least acceptable value of theirs / ours.
    target: float


def median_seconds(*jobs: Callable[[], object], rounds: int = 7) -> list[float]:
    timers = [timeit.Timer(job) for job in jobs]
    loops = [timer.autorange()[0] for timer in timers]  # which also warms them up
    pairs = list(zip(timers, loops, strict=True))
    times = [[timer.timeit(count) / count for timer, count in pairs] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"
