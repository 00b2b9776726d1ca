"""Warns of rotors, spin matrices and vectors whose float type is too narrow for their boosts.

Under a boost, the norm R ~R is a small difference of large squares. The library allows only for the
rounding of doubles, so it takes what a narrower type has done to the norm for a scale, and divides
it out. Only the package knows which type the numbers came in.
"""

import functools
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._chain import Floats, Step, make_plan
from ._inputs import DEFAULT_TOLERANCE, Array
from ._pieces import pieces, unravel
from ._status import warn

if TYPE_CHECKING:
    from ._multivector_array import MultivectorArray

#: The coefficients that are examined at once. Converting them takes a few megabytes.
_NUMBERS_IN_A_PIECE = 1 << 19


def may_lose_norm(metric: str, values: Any) -> bool:
    """Whether the metric has boosts, and the values are a NumPy array of floats or narrower."""
    is_narrow = isinstance(values, np.ndarray) and values.dtype.char in "efF"
    return is_narrow and "+" in metric and "-" in metric


def warn_of_lost_square(values: Array, squares: Array, noun: str, square: str) -> None:
    """For items whose norm is a sum of squared coefficients, each times 1, -1 or 0."""
    slack = float(np.finfo(values.dtype).eps) / DEFAULT_TOLERANCE
    weights = np.stack([squares, abs(squares) * slack], -1)
    # Floats are quicker, and clear nearly all calls.
    for precision in np.float32, np.float64:
        with np.errstate(all="ignore"):
            sums = np.square(values, dtype=precision) @ weights.astype(precision)
        if (abs(sums[..., 0]) > sums[..., 1]).all():
            return
    # A norm of exactly zero is refused instead.
    lost = (abs(sums[..., 0]) < sums[..., 1]) & (sums[..., 0] != 0)
    if lost.any():
        warn(
            f"the {noun}'s boost is too large for {values.dtype.name}: rounding may have changed "
            f"its {square} by more than {DEFAULT_TOLERANCE:.0%}, and results with it; make and "
            "keep it in float64, as converting it now restores nothing",
            unravel(int(lost.argmax()), lost.shape),
        )


def warn_of_lost_versor(versors: "MultivectorArray") -> None:
    metric = versors.algebra.metric
    if may_lose_norm(metric, versors.values):
        x = versors._to_axes()
        warn_of_lost_square(x.values, _blade_squares(metric, x._masks), "versor", "norm V ~V")


@functools.lru_cache(maxsize=16)
def _blade_squares(metric: str, masks: tuple[int, ...]) -> Array:
    """Each blade times its reverse."""
    minus, null = (sum(1 << k for k, x in enumerate(metric) if x == sign) for sign in "-0")
    return np.array([0 if x & null else (-1) ** (x & minus).bit_count() for x in masks])


def warn_of_lost_mass(metric: str, vectors: Array) -> None:
    """For vectors that will be scaled to units. Those of a rigid group lack its null axis."""
    if may_lose_norm(metric, vectors):
        metric = metric if vectors.shape[-1] == len(metric) else metric.replace("0", "")
        squares = _blade_squares(metric, tuple(1 << k for k in range(len(metric))))
        warn_of_lost_square(vectors, squares, "vector", "square")


def has_large_entries(units: Array, numbers: int, tolerance: float) -> bool:
    """False if no unit, of so many numbers each, can have lost its norm. This is far quicker."""
    parts = np.ravel(units).view(units.real.dtype)
    largest = float(max(parts.max(initial=0), -parts.min(initial=0)))
    return not numbers * largest**2 * float(np.finfo(units.dtype).eps) < tolerance


def warn_of_lost_norm(
    items: Array, item_axes: int, metric: str, reading: Step | None, tolerance: float
) -> None:
    """An item is a dense rotor, a versor with all 2**n coefficients, or a spin matrix.

    `reading` is the step that makes it a rotor on the axes, if it needs one.
    """
    leading, shape = items.shape[:-item_axes], items.shape[-item_axes:]
    measure = "versor_norm_share" if shape == (2 ** len(metric),) else "norm_share"
    steps = (*([reading] if reading else []), Step(measure, metric=metric))
    is_complex = items.dtype.kind == "c"
    epsilon, done = float(np.finfo(items.dtype).eps), 0
    for index in pieces(leading, max(1, _NUMBERS_IN_A_PIECE // math.prod(shape))):
        piece = np.require(items[index], "F" if is_complex else "f", ("C", "A")).reshape(-1, *shape)
        shares = _shares(steps, piece, tolerance)
        if is_complex and (doubtful := ~(tolerance * shares >= epsilon)).any():
            # A common phase hides the norm too, but is slow to remove.
            without_phase = (steps[0]._replace(name="remove_phase"), *steps)
            shares[doubtful] = _shares(without_phase, piece[doubtful], tolerance)
        lost = tolerance * shares < epsilon
        if lost.any():
            warn(
                f"the rotor's boost is too large for {items.dtype.name}: rounding may have "
                f"changed its norm R ~R by more than the tolerance {tolerance:g}, and results with "
                f"it; make and keep such rotors in {'complex128' if is_complex else 'float64'}, as "
                "converting them now restores nothing",
                unravel(done + int(lost.argmax()), leading),
            )
            return
        done += shares.size


def _shares(steps: tuple[Step, ...], items: Array, tolerance: float) -> Array:
    """Each norm as a share of the squares that it is made of, or NaN for a refused item."""
    shares = np.empty(len(items))
    _plan_of(steps).run([items], [shares], tolerance, None, None, None)
    return shares


@functools.lru_cache(maxsize=16)
def _plan_of(steps: tuple[Step, ...]) -> _core.Plan:
    return make_plan(list(steps), (), None, Floats.WIDEN)[0]
