"""The methods of `Group` that read whole sequences: running products, means and paths.

A sequence runs along one leading axis of the user's array, and its elements are its members. They
are converted to dense rotors first, and each sequence of those is laid out in one piece.
"""

import math
import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._batch import accept, checked_out, run
from ._group_form import GroupForm
from ._group_stamps import locate, refusal_of_time
from ._inputs import DEFAULT_TOLERANCE, Array, as_array
from ._paths import path_axis
from ._pieces import Shape, pieces, unravel
from ._status import Refusal, Status

#: Arrays of rotors between two steps have about this many numbers, and so stay in the cache.
_NUMBERS_IN_A_PIECE = 1 << 15

#: A running product is cut only at multiples of this, the longest tile of accumulate_kernel.c, so
#: that the cuts do not change its rounding.
_TILE = 128


class _Members:
    """The elements of x, and a job that converts them."""

    def __init__(self, form: GroupForm, x: ArrayLike, axis: int, conversion: str) -> None:
        self.form, self.job = form, form[conversion]
        self.layout, (self.rotor_length,) = self.job.inputs[0], self.job.result.shape
        self.array = accept(self.job, x, self.layout)
        self.leading = self.array.shape[: self.array.ndim - self.layout.ndim]
        self.axis = path_axis(len(self.leading), operator.index(axis))
        self.length = self.leading[self.axis]
        self.others = self.leading[: self.axis] + self.leading[self.axis + 1 :]
        #: How many members of every sequence make a piece.
        self.in_a_piece = _NUMBERS_IN_A_PIECE // max(1, math.prod(self.others) * self.rotor_length)

    def as_given(self, sequences: Array) -> Array:
        """A view of sequences of rotors, with their leading axes in the order of x."""
        return sequences if self.axis == len(self.others) else np.moveaxis(sequences, -2, self.axis)

    def convert(self, return_status: bool, tolerance: float) -> tuple[Array, Any]:
        """The sequences of rotors, and with `return_status` the status of each member."""
        sequences = np.empty((*self.others, self.length, self.rotor_length))
        out = self.as_given(sequences)
        done = run(self.job, (self.array,), out, return_status, tolerance)
        return sequences, done[1] if return_status else None

    def room(self, leading: Shape, out: Array | None, *more: Array) -> Array:
        """`out`, or else an array for elements in the precision of x and any more inputs."""
        if out is not None:
            checked_out(out, leading, self.layout)
            return out
        is_narrow = all(x.dtype.char in "efF" for x in (self.array, *more))
        dtype = self.layout.narrow if is_narrow else self.layout.dtype
        return np.empty(leading + self.layout.shape, dtype)


def _first_along(axis: int, chosen: Array, values: Array) -> Array:
    """The value at the first chosen place along an axis, which is kept."""
    return np.take_along_axis(values, np.expand_dims(chosen.argmax(axis), axis), axis)


def _first_place(chosen: Array) -> Shape:
    return unravel(int(chosen.argmax()), chosen.shape)


def accumulate(
    form: GroupForm, x: ArrayLike, axis: int, out: Array | None, return_status: bool
) -> Any:
    members = _Members(form, x, axis, "to_rotors")
    result = members.room(members.leading, out)
    if _accumulates_in_pieces(members, result):
        return (result, np.zeros(members.leading, np.intc)) if return_status else result
    rotors, of_members = members.convert(return_status, DEFAULT_TOLERANCE)
    sequences = run(form.job("accumulate", members.length), (form.identity_rotor(), rotors))
    products = members.as_given(sequences)
    # A product that fails is NaN, and so are all those after it.
    spoilt = np.isnan(products[..., 0]) if np.isnan(sequences[..., -1:, 0]).any() else None
    if spoilt is not None and not return_status:
        cause = _core.status_message(Status.OVERFLOW)
        raise Refusal(cause, Status.OVERFLOW, index=_first_place(spoilt))
    done = run(form["from_rotors"], (products,), result, return_status)
    if spoilt is not None:
        causes = _first_along(members.axis, spoilt, of_members)
        np.copyto(done[1], np.where(causes, causes, Status.OVERFLOW), "unsafe", spoilt)
    return done


def _accumulates_in_pieces(members: _Members, out: Array) -> bool:
    """Does long sequences without leaving the cache. It gives up at any refusal."""
    form, x, step = members.form, members.array, members.in_a_piece // _TILE * _TILE
    are_native = members.layout.is_native(x) and members.layout.is_native(out)
    if not (0 < step < members.length and are_native) or np.may_share_memory(x, out):
        return False
    room = np.empty((2, *members.others, step, members.rotor_length))
    before = form.identity_rotor()
    for first in range(0, members.length, step):
        count = min(step, members.length - first)
        span = (slice(None),) * members.axis + (slice(first, first + count),)
        rotors, products = room[0, ..., :count, :], room[1, ..., :count, :]
        for job, inputs, result in (
            (members.job, [x[span]], members.as_given(rotors)),
            (form.job("accumulate", count), [before, rotors], products),
            (form["from_rotors"], [members.as_given(products)], out[span]),
        ):
            if job.plan.run(inputs, [result], DEFAULT_TOLERANCE, None, None, None):
                return False
        before = products[..., -1, :].copy()
    return True


def aligned_weights(weights: Any, leading: Shape, axis: int) -> Any:
    """An array or a tensor of weights, with as many axes as the elements have leading ones."""
    shape = tuple(weights.shape)
    if shape == (leading[axis],):
        return weights.reshape((-1,) + (1,) * (len(leading[axis:]) - 1))
    if len(shape) != len(leading) or any(
        size not in (1, whole) for size, whole in zip(shape, leading, strict=True)
    ):
        other = f", or that of the elements' leading axes {leading}" * (len(leading) > 1)
        raise ValueError(f"the weights have the shape ({leading[axis]},){other}, not {shape}")
    return weights


def mean(
    form: GroupForm,
    x: ArrayLike,
    weights: ArrayLike | None,
    axis: int,
    out: Array | None,
    return_status: bool,
    tolerance: float,
) -> Any:
    members = _Members(form, x, axis, "to_units")
    if not members.length:
        raise ValueError(f"a mean needs elements, and axis {axis} of {members.leading} is empty")
    given = []
    if weights is not None:
        aligned = aligned_weights(as_array(weights), members.leading, members.axis)
        given = [np.broadcast_to(aligned, members.leading)]
    shares = np.moveaxis(given[0], members.axis, -1) if given else np.ones(members.length)
    rotors, statuses = members.convert(return_status, tolerance)
    job, room = form.job("mean", members.length), members.room(members.others, out, *given)
    try:
        result = run(job, (rotors, shares), room, return_status)
    except Refusal as refusal:
        own = shares[refusal.index] if given else shares
        raise _refusal_of_mean(refusal, own.astype(float), members.axis) from None
    if return_status:
        causes = _first_along(members.axis, statuses != 0, statuses).squeeze(members.axis)
        np.copyto(result[1], causes, where=causes != 0)
    return result


def _refusal_of_mean(refusal: Refusal, weights: Array, axis: int) -> Refusal:
    index, cause = refusal.index, refusal.cause
    if refusal.status in (Status.NOT_FINITE, Status.NEGATIVE_WEIGHT):
        is_negative = refusal.status is Status.NEGATIVE_WEIGHT
        place = int((weights < 0 if is_negative else ~np.isfinite(weights)).argmax())
        index = (*index[:axis], place, *index[axis:])
        fault = "negative" if is_negative else "not finite"
        cause = f"the weight is {fault}: it is {weights[place]}"
    elif refusal.status is Status.UNDETERMINED:
        cause = "all the weights are zero"
    elif refusal.status is Status.NO_CONVERGENCE:
        cause = "the mean does not converge, since the elements are too far apart"
    return Refusal(cause, refusal.status, index=index, remedy=refusal.remedy)


def resample(
    form: GroupForm,
    times: ArrayLike,
    x: ArrayLike,
    at: ArrayLike,
    degree: int,
    out: Array | None,
    return_status: bool,
    tolerance: float,
) -> Any:
    if degree not in (1, 3):
        raise ValueError(f"the degree is 1 or 3, not {degree!r}")
    members = _Members(form, x, 0, "to_units")
    cells, fractions, spacings = locate(times, members.length, at, degree == 3)
    sequences, of_samples = members.convert(True, tolerance)
    rotors = np.ascontiguousarray(members.as_given(sequences))
    result = members.room(cells.shape + members.others, out)
    statuses = np.empty(cells.shape + members.others, np.intc)
    # The samples that a time reads, counted from its cell. Past an end, the last one stands in.
    offsets = np.arange(2) if degree == 1 else np.arange(-1, 3)
    for_each_path = (..., *[None] * len(members.others))
    for piece in pieces(cells.shape, max(1, members.in_a_piece // 2)):
        read = rotors.take(np.add.outer(offsets, cells[piece]), 0, mode="clip")
        if degree == 1:
            job, operands = form["line"], (*read, fractions[piece][for_each_path])
        else:
            job, around = form["cubic"], spacings[piece][(*for_each_path, slice(None))]
            operands = np.moveaxis(read, 0, -2), fractions[piece][for_each_path], around
        _, statuses[piece] = run(job, operands, result[piece], True)
    if not statuses.any():
        return (result, statuses) if return_status else result

    samples = np.clip(np.add.outer(offsets, cells), 0, members.length - 1)
    causes = of_samples[samples]
    causes = _first_along(0, causes != 0, causes)[0]
    np.copyto(statuses, causes, where=causes != 0)
    outside = np.asarray(np.where(np.isfinite(at), Status.OUT_OF_RANGE, Status.NOT_FINITE))
    np.copyto(statuses, outside[for_each_path], "unsafe", np.isnan(fractions[for_each_path]))
    if return_status:
        return result, statuses
    index = _first_place(statuses != 0)
    when, path = index[: cells.ndim], index[cells.ndim :]
    if np.isnan(fractions[when]):
        raise refusal_of_time(times, at, when, index)
    places = [(sample, *path) for sample in np.moveaxis(samples, 0, -1)[when].tolist()]
    raise _refusal_of_samples(members, places, int(statuses[index]), index, tolerance)


def _refusal_of_samples(
    members: _Members, places: list[Shape], status: int, index: Shape, tolerance: float
) -> Refusal:
    """For a result that has failed on the samples at those places of x."""
    for place in places:
        try:
            run(members.job, (members.array[place],), tolerance=tolerance)
        except Refusal as bad:
            cause = f"it reads x{list(place)}, where {bad.cause}"
            return Refusal(cause, bad.status, bad.defect, index, bad.remedy)
    cause = f"between x{list(places[0])} and x{list(places[-1])}, {_core.status_message(status)}"
    return Refusal(cause, status, index=index)
