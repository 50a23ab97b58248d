"""A computed value, with the uncertainty that the paper's own description leaves in it."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, Self

import numpy as np

#: The probability inside an interval that comes from random draws.
LEVEL = 0.999
#: Two deterministic routes agree if they differ by less than this share. It allows for
#: quadrature and floating-point error, and is never applied to a printed number.
NUMERICAL = 1e-8
RANDOM, ROUNDED = "random draws", "rounded inputs"


@dataclass(frozen=True)
class Computed:
    """A result to compare with a paper. A plain number does wherever nothing more is needed.

    There is no tolerance to set. An interval comes only from the three constructors below.

    Parameters
    ----------
    value
        The result.
    second
        The same result by an independent route, which an erratum needs. It must agree to 8
        digits or, if it is a `Computed` with an interval, hold ``value`` in that interval.
    self_check
        Whether the value comes from other numbers printed in the paper.
    """

    value: float
    second: "float | Computed | None" = None
    self_check: bool = False
    _interval: tuple[float, float] | None = None
    _basis: str = ""

    @classmethod
    def from_rounded(
        cls,
        value: float,
        extremes: Any,
        *,
        second: "float | Computed | None" = None,
        self_check: bool = False,
    ) -> Self:
        """A result whose inputs were rounded; ``extremes`` are its values at their limits.

        Examples
        --------
        >>> side = Computed.from_rounded(1.2**2, [1.15**2, 1.25**2])
        >>> print(f"{side.interval[0]:.4f} {side.interval[1]:.4f}")
        1.3225 1.5625
        """
        extremes = np.append(np.asarray(extremes, dtype=float), value)
        return cls(value, second, self_check, (extremes.min(), extremes.max()), ROUNDED)

    @classmethod
    def from_draws(cls, draws: Any) -> Self:
        """The median and central 99.9% of simulated values, for a result of unknown draws."""
        draws = np.asarray(draws, dtype=float)
        if draws.ndim != 1 or draws.size < 2000:
            raise ValueError(f"draws must be a list of 2000 or more values, not {draws.shape}")
        low, middle, high = np.quantile(draws, [(1 - LEVEL) / 2, 0.5, (1 + LEVEL) / 2])
        return cls(middle, _interval=(low, high), _basis=RANDOM)

    @classmethod
    def from_mean(
        cls, value: float, standard_error: float, *, second: "float | Computed | None" = None
    ) -> Self:
        """A Monte Carlo average, with the 99.9% normal interval of its standard error."""
        if standard_error < 0:
            raise ValueError(f"standard_error must not be negative, but is {standard_error}")
        reach = NormalDist().inv_cdf((1 + LEVEL) / 2) * standard_error
        return cls(value, second, _interval=(value - reach, value + reach), _basis=RANDOM)

    @property
    def interval(self) -> tuple[float, float] | None:
        """The values that the uncertainty allows, or ``None`` for an exact result."""
        return self._interval

    def __float__(self) -> float:
        return float(self.value)


def routes_agree(first: Computed, second: Computed, scale: float = 0.0) -> bool:
    """Whether two routes to one quantity give the same answer."""
    one, other = float(first), float(second)
    if not (math.isfinite(one) and math.isfinite(other)):
        return False
    if math.isclose(one, other, rel_tol=NUMERICAL, abs_tol=NUMERICAL * scale):
        return True
    # Rounded inputs are common to both routes, so they excuse no gap between them.
    reaches = [
        (route.interval[1] - float(route), float(route) - route.interval[0])[
            (float(route) > target)
        ]
        for route, target in ((first, other), (second, one))
        if route.interval and route._basis == RANDOM
    ]
    return abs(one - other) <= math.hypot(*reaches) < math.inf


def as_computed(name: str, value: Any, second: Any = None) -> Computed:
    """Accept a `Computed` or any single real number."""
    if not isinstance(value, Computed):
        value = Computed(value)
    second = value.second if second is None else second
    try:
        if isinstance(value.value, str | bool | np.bool_) or np.ndim(value.value):
            raise TypeError
        if np.iscomplexobj(value.value):
            raise TypeError
        number = float(value.value)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be one real number, not {value.value!r}") from None
    second = None if second is None else as_computed(f"the second route to {name}", second)
    return Computed(number, second, value.self_check, value.interval, value._basis)


@dataclass(frozen=True)
class Evidence:
    """What a notebook offers for one check. ``holds`` is set for formulas and claims."""

    computed: Computed | None = None
    holds: bool | None = None
    method: str = ""
    note: str = ""
    scale: float = 0.0
    fault: str = ""
