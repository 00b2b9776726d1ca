"""The methods of `Group` that read whole sequences: running products, means and paths.

Each first converts all the members to dense rotors, and lays every sequence out in one piece. The
place of a member is its index among the leading axes of the user's array.
"""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._batch import run
from ._group_explain import run_in_form
from ._group_form import GroupForm
from ._group_stamps import locate, refusal_of_time
from ._inputs import DEFAULT_TOLERANCE, Array, as_array
from ._pieces import Shape, unravel
from ._status import Refusal, Status


class _Members:
    """The elements of x as dense rotors, whose last two axes are a sequence and a rotor."""

    def __init__(self, form: GroupForm, x: ArrayLike, axis: int, method: str) -> None:
        self.form, self.job = form, form[method]
        self.layout = self.job.inputs[0]
        self.array = self.job.accept(x, self.layout)
        self.leading = self.array.shape[: self.array.ndim - self.layout.ndim]
        if not -len(self.leading) <= operator.index(axis) < len(self.leading):
            raise ValueError(
                f"the elements have the leading axes {self.leading}, so there is no axis {axis}"
            )
        self.axis = axis % len(self.leading)
        self.length = self.leading[self.axis]
        self.others = self.leading[: self.axis] + self.leading[self.axis + 1 :]
        self.rotors = np.empty((*self.others, self.length, *self.job.result.shape))

    def in_place(self, sequences: Array) -> Array:
        """A view of rotors like those, with the leading axes of x."""
        return sequences if self.axis == len(self.others) else np.moveaxis(sequences, -2, self.axis)

    def convert(self, return_status: bool, tolerance: float) -> Any:
        """Fills in the rotors. With `return_status` it returns their statuses, and raises none."""
        out = self.in_place(self.rotors)
        done: Any = run_in_form(self.form, self.job, (self.array,), out, return_status, tolerance)
        return done[1] if return_status else None

    def results(self, leading: Shape, out: Array | None, *more: Array) -> Array:
        """`out`, or else room for elements in the precision of x and any more inputs."""
        if out is not None:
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
    statuses = members.convert(return_status, DEFAULT_TOLERANCE)
    sequences = run(form.job("accumulate", members.length), (members.rotors,))
    products = members.in_place(sequences)
    # A product that fails is NaN, and so are all those after it.
    any_spoilt = np.isnan(sequences[..., -1:, 0]).any()
    if any_spoilt and not return_status:
        cause = _core.status_message(Status.OVERFLOW)
        raise Refusal(cause, Status.OVERFLOW, index=_first_place(np.isnan(products[..., 0])))
    result = run(
        form["from_rotors"], (products,), members.results(members.leading, out), return_status
    )
    if any_spoilt:
        spoilt = np.isnan(products[..., 0])
        causes = _first_along(members.axis, spoilt, statuses)
        np.copyto(result[1], np.where(causes, causes, Status.OVERFLOW), "unsafe", spoilt)
    return result


def _weights_of(members: _Members, weights: ArrayLike) -> Array:
    """The weights, with the leading axes of x."""
    given = as_array(weights)
    if given.shape == (members.length,):
        given = given.reshape((-1,) + (1,) * (len(members.others) - members.axis))
    elif given.ndim != len(members.leading) or any(
        size not in (1, whole) for size, whole in zip(given.shape, members.leading, strict=True)
    ):
        raise ValueError(
            f"the weights have the shape ({members.length},), or {members.leading} as the leading "
            f"axes of the elements, not {given.shape}"
        )
    return np.broadcast_to(given, members.leading)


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
    given = [] if weights is None else [_weights_of(members, weights)]
    shares = np.moveaxis(given[0], members.axis, -1) if given else np.ones(members.length)
    statuses = members.convert(return_status, tolerance)
    job, room = form.job("mean", members.length), members.results(members.others, out, *given)
    try:
        result = run(job, (members.rotors, shares), room, return_status, tolerance)
    except Refusal as refusal:
        own = shares[refusal.index] if given else shares
        raise _refusal_of_mean(refusal, own.astype(float), members.axis) from None
    if return_status:
        causes = _first_along(members.axis, statuses != 0, statuses).squeeze(members.axis)
        np.copyto(result[1], causes, where=causes != 0)
    return result


def _refusal_of_mean(refusal: Refusal, weights: Array, axis: int) -> Refusal:
    index, cause, remedy = refusal.index, refusal.cause, refusal.remedy
    if refusal.status in (Status.NOT_FINITE, Status.NEGATIVE_WEIGHT):
        is_negative = refusal.status is Status.NEGATIVE_WEIGHT
        place = int((weights < 0 if is_negative else ~np.isfinite(weights)).argmax())
        index = (*index[:axis], place, *index[axis:])
        cause = (
            f"the weight is {'negative' if is_negative else 'not finite'}: it is {weights[place]}"
        )
    elif refusal.status is Status.UNDETERMINED:
        cause = "all the weights are zero"
    elif refusal.status is Status.NO_CONVERGENCE:
        cause = "no mean was found, since the elements are too far apart"
    return Refusal(cause, refusal.status, index=index, remedy=remedy)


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
    of_samples = members.convert(True, tolerance)
    # The time axes go first, and the other axes of x between them and the samples that are read.
    rotors, spread = members.in_place(members.rotors), (..., *[None] * len(members.others))
    offsets = range(2) if degree == 1 else range(-1, 3)
    if degree == 1:
        ends = [rotors.take(cells + k, 0, mode="clip") for k in offsets]
        job, operands = form["line"], (*ends, fractions[spread])
    else:
        windows = rotors.take(cells[..., None] + offsets, 0, mode="clip")
        windows = np.moveaxis(windows, cells.ndim, -2)
        job, operands = form["cubic"], (windows, fractions[spread], spacings[(*spread, slice(2))])
    room = members.results(cells.shape + members.others, out)
    result, statuses = run(job, operands, room, True, tolerance)
    if statuses.any():
        for k in reversed(offsets):
            causes = of_samples.take(cells + k, 0, mode="clip")
            np.copyto(statuses, causes, where=causes != 0)
        outside = np.where(np.isfinite(at), Status.OUT_OF_RANGE, Status.NOT_FINITE)
        np.copyto(statuses, outside[spread], "unsafe", np.isnan(fractions)[spread])
    if return_status:
        return result, statuses
    if not statuses.any():
        return result
    index = _first_place(statuses != 0)
    when, track = index[: cells.ndim], index[cells.ndim :]
    if np.isnan(fractions[when]):
        raise refusal_of_time(times, at, when, index)
    for sample in np.clip(cells[when] + np.array(offsets), 0, members.length - 1).tolist():
        try:
            run_in_form(
                form, members.job, (members.array[(sample, *track)],), None, False, tolerance
            )
        except Refusal as bad:
            cause = f"it reads x{[sample, *track]}, where {bad.cause}"
            raise Refusal(cause, bad.status, bad.defect, index, bad.remedy) from None
    cause = f"near x{[int(cells[when]), *track]}, {_core.status_message(int(statuses[index]))}"
    raise Refusal(cause, int(statuses[index]), index=index)
