"""Runs a job on arrays: broadcasting, conversion in pieces, `out=` and refusals."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NotRequired, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ._chain import NOTED
from ._explain import explain, refuse_shape, warn_of_defect, warn_of_doubt
from ._inputs import DEFAULT_TOLERANCE, Array, as_array, refuse_masked_out
from ._job import Job, Layout
from ._narrow import warn_of_lost_input
from ._pieces import Index, Shape, pieces, unravel
from ._status import Refusal, Status


class Raising(TypedDict, total=False):
    """For overloads: the last options of a call that gives only its result."""

    out: Array | None
    return_status: Literal[False]


class WithStatus(TypedDict):
    out: NotRequired[Array | None]
    return_status: Literal[True]


def run(
    job: Job,
    operands: Sequence[ArrayLike],
    out: Array | None = None,
    return_status: bool = False,
    tolerance: float = DEFAULT_TOLERANCE,
    subject: object = None,
) -> Any:
    """The job's result, or a tuple of its results. With `return_status`, the statuses follow.

    `out` is for the first result. The subject is the Multivector or Factors that the job reads or
    writes, if there is one.
    """
    if out is None and tolerance is DEFAULT_TOLERANCE and subject is None and not return_status:
        # Most calls end here.
        if (result := job.quick(*operands)) is not None:
            return result
    if not 0 <= tolerance < 1:
        raise ValueError(f"the tolerance is at least 0 and below 1, not {tolerance}")
    arrays = [
        accept(job, x, layout, tolerance) for x, layout in zip(operands, job.inputs, strict=True)
    ]
    leading = _leading_axes(job, arrays)
    narrow = job.group is not None and all(map(_is_narrow, operands, arrays))
    given = [] if out is None else [checked_out(out, leading, job.result)]
    new = [
        np.empty(leading + x.shape, x.narrow if narrow else x.dtype)
        for x in job.results[len(given) :]
    ]
    if given:
        arrays = [_kept_apart(array, given[0]) for array in arrays]
    statuses = np.empty(leading, np.intc) if return_status else None
    _run_pieces(job, arrays, leading, given + new, out is None, statuses, tolerance, subject)
    found = (*([] if out is None else [out]), *new, *([] if statuses is None else [statuses]))
    return found[0] if len(found) == 1 else found


def accept(
    job: Job, operand: ArrayLike, layout: Layout, tolerance: float = DEFAULT_TOLERANCE
) -> Array:
    """The operand as an array that ends in the layout's shape, neither converted nor copied."""
    array = as_array(operand)
    if array.dtype.kind == "c" and layout.dtype.kind != "c":
        raise TypeError(
            f"expected a real {layout.noun}, not {array.dtype}; if the imaginary parts are only "
            "rounding, pass array.real"
        )
    if array.shape[array.ndim - layout.ndim :] != layout.shape:
        if array.shape != (0,):
            refuse_shape(job, array.shape, layout)
        return array.reshape((0, *layout.shape))
    if array.dtype is not layout.dtype:
        warn_of_lost_input(job, array, layout, tolerance)
    return array


def _is_narrow(operand: ArrayLike, array: Array) -> bool:
    """A Python number goes with either precision, as it does in NumPy."""
    return type(operand) in (int, float) or array.dtype.char in "efF"


def _leading_axes(job: Job, arrays: list[Array]) -> Shape:
    shapes = [x.shape[: x.ndim - layout.ndim] for x, layout in zip(arrays, job.inputs, strict=True)]
    if len(set(shapes)) <= 1:
        return shapes[0] if shapes else ()
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = " and ".join(
            f"{shape} of the {layout.noun}s"
            for shape, layout in zip(shapes, job.inputs, strict=True)
        )
        raise ValueError(f"the leading axes do not broadcast: {listed}") from None


def _readable(array: Array, layout: Layout) -> Array:
    """The array itself if the library can read it as it is, and otherwise a converted copy."""
    return array if layout.is_native(array) else np.array(array, layout.dtype, order="C")


def checked_out(out: Array, leading: Shape, layout: Layout) -> Array:
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    refuse_masked_out(out)
    if out.shape != leading + layout.shape:
        raise ValueError(f"out must have the shape {leading + layout.shape}, not {out.shape}")
    if out.dtype.kind not in "fc" or not np.can_cast(layout.dtype, out.dtype, "same_kind"):
        raise TypeError(f"out has the type {out.dtype}, which cannot hold {layout.dtype}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    return np.asarray(out)


def _kept_apart(array: Array, out: Array) -> Array:
    """A copy of the input, if writing one item of the result could change another of it."""
    if not np.may_share_memory(array, out):
        return array
    in_place = all(
        array.__array_interface__[key] == out.__array_interface__[key]
        for key in ("data", "shape", "strides", "typestr")
    )
    return array if in_place else array.copy()


def _writes_directly(job: Job, arrays: list[Array], out: Array) -> bool:
    """Whether the library may write to `out`. In place, a refusal would cost the user an input."""
    return (
        job.result.is_native(out)
        and (out.flags.c_contiguous or 0 not in out.strides)
        and (job.works_in_place or not any(np.may_share_memory(x, out) for x in arrays))
    )


def _run_pieces(
    job: Job,
    arrays: list[Array],
    leading: Shape,
    results: list[Array],
    are_new: bool,
    statuses: Array | None,
    tolerance: float,
    subject: object,
) -> None:
    direct = are_new or _writes_directly(job, arrays, results[0])
    native = direct and all(map(Layout.is_native, job.inputs, arrays))
    most = job.native_items_in_a_piece if native else job.items_in_a_piece
    if math.prod(leading) > min(most, job.first_items):
        arrays = [
            x
            if x.shape == leading + layout.shape
            else np.broadcast_to(
                _readable(x, layout) if x.size <= most else x, leading + layout.shape
            )
            for x, layout in zip(arrays, job.inputs, strict=True)
        ]
    plan, done, worst = job.plan, 0, (0.0, 0)
    for index in pieces(leading, most, job.first_items):
        ready = [x[index] for x in arrays]
        ready = ready if native else list(map(_readable, ready, job.inputs))
        targets = [x[index] for x in results]
        shape = targets[0].shape[: targets[0].ndim - job.result.ndim] if targets else ()
        written = (
            targets if direct else [np.empty(targets[0].shape, job.result.dtype), *targets[1:]]
        )
        each = None if statuses is None else statuses[index]
        defects = np.zeros(math.prod(shape)) if job.warns else None
        status = plan.run(ready, written, tolerance, each, defects, subject)
        if status == NOTED or (status and each is not None and NOTED in each):
            found = np.empty(shape, np.intc)
            plan.run(ready, written, tolerance, found, None, subject)
            warn_of_doubt(job, unravel(done + int(np.argmax(found == NOTED)), leading))
            plan = job.lenient_plan
            status = plan.run(ready, written, tolerance, each, defects, subject)
        if status and each is None:
            _refuse(job, status, ready, written, shape, done, leading, tolerance, subject)
        if defects is not None and defects.size:
            accepted = defects if each is None else np.where(each.ravel(), 0, defects)
            worst = max(worst, (float(accepted.max()), done + int(accepted.argmax())))
        if not direct:
            targets[0][...] = written[0]
        done += math.prod(shape)
    if worst[0] > tolerance:
        warn_of_defect(job, worst[0], unravel(worst[1], leading))


def _refuse(
    job: Job,
    status: int,
    ready: list[Array],
    written: list[Array],
    shape: Shape,
    done: int,
    leading: Shape,
    tolerance: float,
    subject: object,
) -> None:
    """Raises the refusal of the first bad item of a piece, which follows `done` other items.

    A refusal is rare, so it may cost a second run to locate, and a third to measure.
    """
    each, defect = np.zeros(shape, np.intc), np.full(1, np.nan)
    scratch = [np.empty(x.shape, x.dtype) for x in written]
    plan = job.lenient_plan
    if each.size > 1:
        plan.run(ready, scratch, tolerance, each, None, subject)
    first = int(np.argmax(each != 0))
    place: Index = (*unravel(first, shape), ...)
    items = [
        np.array(np.broadcast_to(array, shape + layout.shape)[place], layout.dtype, order="C")
        for array, layout in zip(ready, job.inputs, strict=True)
    ]
    plan.run(items, [x[place] for x in scratch], tolerance, None, defect, subject)
    status = int(each[place]) or status
    index = unravel(done + first, leading)
    if status == Status.OVERFLOW and written and written[0].dtype.char in "fF":
        raise Refusal(f"the result is too large for {written[0].dtype}", status, index=index)
    raise explain(job, status, float(defect[0]), index, items, tolerance)
