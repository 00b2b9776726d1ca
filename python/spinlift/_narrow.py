"""Warns of rotors and spin matrices whose float type is too narrow for their boosts.

Under a boost, the norm R ~R is a small difference of large squares. The library allows only for the
rounding of doubles, so it takes what a narrower type has done to the norm for a scale, and divides
it out. Only the package knows which type the numbers came in.
"""

import functools
import math

import numpy as np

from . import _core
from ._chain import Floats, Step, make_plan
from ._inputs import Array
from ._pieces import pieces, unravel
from ._status import warn

#: The coefficients that are examined at once. Converting them takes a few megabytes.
_NUMBERS_IN_A_PIECE = 1 << 19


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
