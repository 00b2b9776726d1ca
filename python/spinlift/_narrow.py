"""Warns of rotors whose float type is too narrow for their boosts.

Under a boost, the norm R ~R is a small difference of large squares. The library allows only for the
rounding of doubles, so it takes what a narrower type has done to the norm for a scale, and divides
it out. Only the package knows which type the numbers came in.
"""

import functools
import sys
import warnings

import numpy as np

from . import _core
from ._chain import Floats, Step, make_plan
from ._inputs import Array
from ._pieces import pieces, unravel

#: The coefficients that are examined at once, which are few enough to stay in the cache.
_DOUBLES_IN_A_PIECE = 1 << 15


def warn_of_lost_norm(
    rotors: Array, metric: str, frame: _core.Frame | None, tolerance: float
) -> None:
    """The rotors are dense, or versors with all 2**n coefficients. They may be in a frame."""
    leading, length = rotors.shape[:-1], rotors.shape[-1]
    weights, epsilon = _weights(metric, length), float(np.finfo(rotors.dtype).eps)
    done = 0
    for index in pieces(leading, max(1, _DOUBLES_IN_A_PIECE // length)):
        with np.errstate(all="ignore"):
            rows = rotors[index].astype(float, order="C").reshape(-1, length)
            rows = rows if frame is None else _on_axes(rows, frame)
            size, norm = weights @ np.square(rows, out=rows).T
            lost = epsilon * size > tolerance * np.abs(norm)
        if lost.any():
            place = unravel(done + int(lost.argmax()), leading)
            _warn(
                f"item {list(place)}: "
                * bool(place)
                + f"the rotor's boost is too large for {rotors.dtype.name}: rounding may have "
                f"changed its norm R ~R by more than the tolerance {tolerance:g}, and results with "
                "it; make and keep such rotors in float64, as converting them now restores nothing"
            )
            return
        done += len(rows)


@functools.lru_cache(maxsize=8)
def _weights(metric: str, length: int) -> Array:
    """What each squared coefficient adds to the size that rounding acts on, and to the norm."""
    signs, is_even = np.ones(1), np.ones(1, bool)
    for axis in metric:
        signs = np.concatenate([signs, signs * ("-0+".index(axis) - 1)])
        is_even = np.concatenate([is_even, ~is_even])
    signs = signs if length == len(signs) else signs[is_even]
    return np.stack([np.abs(signs), signs])


def _on_axes(rows: Array, frame: _core.Frame) -> Array:
    step = Step("rotor_to_axes", metric=frame.metric, context=frame)
    plan, _, _ = make_plan([step], (), None, Floats.WIDEN)
    result = np.empty_like(rows)
    plan.run([rows], [result], 0, None, None, None)
    return result


def _warn(text: str) -> None:
    """Names the user's own line, which is a different number of calls away for each function."""
    level, caller = 1, sys._getframe()
    while caller.f_back and caller.f_globals.get("__package__") == __package__:
        level, caller = level + 1, caller.f_back
    warnings.warn(text, RuntimeWarning, stacklevel=level)
