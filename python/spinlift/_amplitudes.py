"""Reads states of fermionic modes, and has the library find amplitudes between them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._inputs import Array, as_array, metric_source
from ._status import Refusal, Status

#: A bases_amplitude in memory. The logarithm's imaginary part is the phase.
_AMPLITUDE = np.dtype([("value", complex), ("logarithm", complex)])


def find_amplitudes(factors: _core.Factors, bras: ArrayLike, kets: ArrayLike) -> Array:
    """An `_AMPLITUDE` for each pair of states."""
    metric = factors.algebra.metric
    if len(metric) % 2 or "0" in metric:
        cause = f"modes need an even number of axes, none null, and not {metric_source(metric)}"
        raise Refusal(cause, Status.WRONG_SIGNATURE)
    sides = [_occupations(bras, "bras", metric), _occupations(kets, "kets", metric)]
    try:
        sides = list(np.broadcast_arrays(*sides))
    except ValueError:
        shapes = f"{sides[0].shape[:-1]} of the bras and {sides[1].shape[:-1]} of the kets"
        raise ValueError(
            f"the leading axes do not broadcast: {shapes}; for every pair, pass bras[:, None]"
        ) from None
    found = np.zeros(sides[0].shape[:-1], _AMPLITUDE)
    try:
        bras, kets = (np.array(side, order="C") for side in sides)
        factors._amplitudes(math.prod(found.shape), bras, kets, found)
    except Refusal as refusal:
        lost = np.argwhere(np.isnan(found["value"]))
        if not len(lost):
            raise
        cause = "under so large a boost, this amplitude would keep fewer than eight digits"
        raise Refusal(cause, refusal.status, index=tuple(lost[0].tolist())) from None
    return found


def _occupations(states: ArrayLike, name: str, metric: str) -> Array:
    array, modes = as_array(states), len(metric) // 2
    if array.shape == (0,):
        array = array.reshape(0, modes)
    if array.shape[-1:] != (modes,):
        raise ValueError(
            f"in {modes} modes, the {name} have the shape (..., {modes}), with a 0 or a 1 for each "
            f"mode, but the array has {array.shape}"
        )
    filled: Array = array == 1
    wrong = ~filled & (array != 0)
    if wrong.any():
        place = np.argwhere(wrong)[0].tolist()
        raise ValueError(f"an occupation is 0 or 1, but {name}{place} is {array[tuple(place)]}")
    return filled
