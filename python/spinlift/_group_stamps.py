"""Reads time stamps, and finds times among them. spin/group/stamps.h defines the words."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._inputs import Array, as_array, refuse_mask
from ._pieces import Shape
from ._status import Refusal, Status

#: Doubles hold every integer up to this.
_EXACT_IN_DOUBLES = 2**53


def read_stamps(stamps: ArrayLike, name: str) -> Array:
    array = np.asarray(stamps)
    if array.dtype.kind not in "fiuMm":
        raise TypeError(f"{name} holds floats, 64-bit integers or NumPy's times, not {array.dtype}")
    if array.dtype == np.uint64 and array.max(initial=0) > np.iinfo(np.int64).max:
        raise ValueError(f"{name} has a stamp past 2**63; subtract the first stamp from all")
    refuse_mask(stamps, array.ndim)
    return array if array.dtype.kind in "Mm" else as_array(stamps)


def _in_unit(stamps: Array, unit: np.dtype[Any]) -> Array:
    """NumPy's times as ticks of a unit that may be finer, where NumPy would wrap round silently."""
    finer = stamps.astype(unit)
    if stamps.dtype != unit and not np.array_equal(finer.astype(stamps.dtype), stamps, True):
        raise ValueError(f"stamps of the type {stamps.dtype} are past the range of {unit}")
    return finer.view(np.int64)


def _in_one_type(times: Array, at: Array) -> list[Array]:
    """Both as ticks if neither has floats, and otherwise as doubles."""
    pair = [times, at]
    kinds = {x.dtype.kind for x in pair}
    if kinds & {"M", "m"}:
        if len(kinds) > 1:
            raise TypeError(f"times has the type {times.dtype}, but at has {at.dtype}")
        pair = [_in_unit(x, np.result_type(times, at)) for x in pair]
    pair = [np.require(x, float if x.dtype.kind == "f" else np.int64, ["C", "A"]) for x in pair]
    if pair[0].dtype == pair[1].dtype:
        return pair
    # Large integers keep their digits if they are counted from near the first stamp.
    first = float(pair[0][0])
    origin = int(first) if _EXACT_IN_DOUBLES / 2 < abs(first) < 2.0**63 else 0
    return [np.asarray(x - origin, float) for x in pair]


def locate(
    times: ArrayLike, samples: int, at: ArrayLike, wants_spacings: bool
) -> tuple[Array, Array, Array]:
    """The cell, the fraction and the spacings of each of `at`. A fraction is NaN if it has none."""
    stamps, wanted = read_stamps(times, "times"), read_stamps(at, "at")
    if stamps.shape != (samples,) or not samples:
        raise ValueError(
            f"a path needs at least one sample, and one stamp for each; there are {samples} "
            f"samples along axis 0, and times has the shape {stamps.shape}"
        )
    if stamps.dtype.kind in "Mm" and np.isnat(stamps).any():
        raise _refusal_of_stamp(stamps, Status.NOT_FINITE, int(np.isnat(stamps).argmax()))
    cells, fractions = np.empty(wanted.shape, np.int64), np.empty(wanted.shape)
    spacings = np.empty((*wanted.shape, 2 * wants_spacings))
    known, sought = _in_one_type(stamps, wanted)
    status, fault = _core.locate(known.dtype.kind == "i", known, sought, cells, fractions, spacings)
    if status:
        raise _refusal_of_stamp(stamps, Status(status), fault)
    return cells, fractions, spacings


def _refusal_of_stamp(stamps: Array, status: Status, k: int) -> Refusal:
    cause, remedy = f"the stamp is not finite: times[{k}] is {stamps[k]}", ""
    if status is not Status.NOT_FINITE:
        fault = "are too far apart" if status is Status.OVERFLOW else "do not increase"
        cause = f"the stamps {fault}: times[{k}] is {stamps[k]}, after {stamps[k - 1]}"
    if status is Status.NOT_INCREASING:
        remedy = "np.unique(times, return_index=True) sorts them and drops repeats"
        if stamps.dtype.char in "ef":
            remedy = f"{stamps.dtype} may have too few digits for them"
    return Refusal(cause, status, index=(k,), remedy=remedy)


def refusal_of_time(times: ArrayLike, at: ArrayLike, place: Shape, index: Shape) -> Refusal:
    """For the time at a place of `at` that has no fraction."""
    stamps, time = np.asarray(times), np.asarray(at)[place]
    if not np.isfinite(time):
        return Refusal(f"the time is not finite: it is {time}", Status.NOT_FINITE, index=index)
    cause = f"the time {time} lies outside the samples, which go from {stamps[0]} to {stamps[-1]}"
    return Refusal(cause, Status.OUT_OF_RANGE, index=index)
