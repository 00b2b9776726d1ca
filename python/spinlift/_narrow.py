"""Warns of rotors whose float type is too narrow for their boosts.

Under a boost, the norm R ~R is a small difference of large squares. The library allows only for the
rounding of doubles, so it takes what a narrower type has done to the norm for a scale, and divides
it out. Only the package knows which type the numbers came in.
"""

import functools

import numpy as np

from . import _core
from ._chain import Floats, Step, make_plan
from ._inputs import Array
from ._pieces import pieces, unravel
from ._status import warn

#: The coefficients that are examined at once. Converting them takes a few megabytes.
_NUMBERS_IN_A_PIECE = 1 << 19


def warn_of_lost_norm(
    rotors: Array, metric: str, frame: _core.Frame | None, tolerance: float
) -> None:
    """The rotors are dense, or versors with all 2**n coefficients. They may be in a frame."""
    leading, length = rotors.shape[:-1], rotors.shape[-1]
    plan = _norm_share_plan(metric, frame, length == 2 ** len(metric))
    epsilon, done = float(np.finfo(rotors.dtype).eps), 0
    for index in pieces(leading, max(1, _NUMBERS_IN_A_PIECE // length)):
        piece = np.require(rotors[index], np.float32, ("C", "A"))
        shares = np.empty(piece.shape[:-1])
        plan.run([piece], [shares], 0, None, None, None)
        lost = tolerance * shares < epsilon
        if lost.any():
            warn(
                f"the rotor's boost is too large for {rotors.dtype.name}: rounding may have "
                f"changed its norm R ~R by more than the tolerance {tolerance:g}, and results with "
                "it; make and keep such rotors in float64, as converting them now restores nothing",
                unravel(done + int(lost.argmax()), leading),
            )
            return
        done += shares.size


@functools.lru_cache(maxsize=16)
def _norm_share_plan(metric: str, frame: _core.Frame | None, are_versors: bool) -> _core.Plan:
    steps = [Step("versor_norm_share" if are_versors else "norm_share", metric=metric)]
    if frame is not None:
        steps.insert(0, Step("rotor_to_axes", metric=metric, context=frame))
    return make_plan(steps, (), None, Floats.WIDEN)[0]
