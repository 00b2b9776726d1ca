"""Runs a job on arrays: broadcasting, conversion in pieces, `out=` and refusals."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._explain import explain, warn_of_defect
from ._inputs import DEFAULT_TOLERANCE, Array, refuse_masked_out
from ._job import Job, Layout
from ._pieces import Shape, pieces, unravel
from ._status import Status


def run(
    job: Job,
    operands: Sequence[ArrayLike],
    out: Array | None = None,
    return_status: bool = False,
    tolerance: float = DEFAULT_TOLERANCE,
    subject: object = None,
) -> Any:
    """The job's result, or with `return_status` the result and each item's status.

    The subject is the Multivector or Factors that the job reads or writes, if there is one.
    """
    if not 0 <= tolerance < 1:
        raise ValueError(f"the tolerance is at least 0 and below 1, not {tolerance}")
    arrays, leading = _broadcast(job, operands, tolerance)
    count = math.prod(leading)
    if out is None:
        result = np.empty(leading + job.result.shape, job.result.dtype)
        in_one_piece = count <= job.items_at_once or count <= min(
            job.first_items, _most(job, arrays)
        )
        if in_one_piece and not (return_status or job.warns):
            # Most calls end here. A refusal is rare, so it may cost a second run to locate.
            ready = list(map(_contiguous, arrays, job.inputs))
            status = job.plan.run(count, ready, result, tolerance, None, None, subject)
            if status and count:
                _refuse(job, status, ready, count, 0, leading, tolerance, subject)
            return result
    else:
        result = _checked_out(out, leading, job.result)
        arrays = [_kept_apart(array, result) for array in arrays]
    statuses = np.empty(leading, np.intc) if return_status else None
    _run_pieces(job, arrays, leading, result, statuses, tolerance, subject)
    result = result if out is None else out
    return (result, statuses) if return_status else result


def _broadcast(
    job: Job, operands: Sequence[ArrayLike], tolerance: float
) -> tuple[list[Array], Shape]:
    """Views of the operands that share their leading axes, and the shape of those."""
    if len(operands) == 1:
        array = job.accept(operands[0], job.inputs[0], tolerance)
        return [array], array.shape[: array.ndim - job.inputs[0].ndim]
    pairs = [
        (job.accept(x, layout, tolerance), layout)
        for x, layout in zip(operands, job.inputs, strict=True)
    ]
    shapes = [array.shape[: array.ndim - layout.ndim] for array, layout in pairs]
    if len(set(shapes)) <= 1:
        return [array for array, _ in pairs], shapes[0] if shapes else ()
    try:
        leading = np.broadcast_shapes(*shapes)
    except ValueError:
        listed = " and ".join(
            f"{shape} of the {layout.noun}s"
            for shape, layout in zip(shapes, job.inputs, strict=True)
        )
        raise ValueError(f"the leading axes do not broadcast: {listed}") from None
    return [np.broadcast_to(array, leading + layout.shape) for array, layout in pairs], leading


def _contiguous(array: Array, layout: Layout) -> Array:
    """The array itself if the library can read it as it is, and otherwise a converted copy."""
    ready = np.ascontiguousarray(array, layout.dtype)
    return ready if ready.flags.aligned else ready.copy()


def _most(job: Job, arrays: list[Array]) -> int:
    """The most items in a piece, which is more if no input has to be converted."""
    for array, layout in zip(arrays, job.inputs, strict=True):
        if array.dtype != layout.dtype or not (array.flags.c_contiguous and array.flags.aligned):
            return job.items_in_a_piece
    return job.ready_items_in_a_piece


def _checked_out(out: Array, leading: Shape, layout: Layout) -> Array:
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


def _run_pieces(
    job: Job,
    arrays: list[Array],
    leading: Shape,
    result: Array,
    statuses: Array | None,
    tolerance: float,
    subject: object,
) -> None:
    direct = (
        result.dtype == job.result.dtype
        and result.flags.carray
        and (job.works_in_place or not any(np.may_share_memory(x, result) for x in arrays))
    )
    done, worst = 0, (0.0, 0)
    most = _most(job, arrays) if direct else job.items_in_a_piece
    for index in pieces(leading, most, job.first_items):
        target = result[index]
        count = math.prod(target.shape[: target.ndim - job.result.ndim])
        ready = list(map(_contiguous, [array[index] for array in arrays], job.inputs))
        piece = target if direct else np.empty(target.shape, job.result.dtype)
        each = None if statuses is None else statuses[index]
        defects = np.zeros(count) if job.warns else None
        status = job.plan.run(count, ready, piece, tolerance, each, defects, subject)
        if status and each is None and count:
            _refuse(job, status, ready, count, done, leading, tolerance, subject)
        if defects is not None and count:
            accepted = defects if each is None else np.where(each.ravel(), 0, defects)
            worst = max(worst, (float(accepted.max()), done + int(accepted.argmax())))
        if not direct:
            target[...] = piece
        done += count
    if worst[0] > tolerance:
        warn_of_defect(job, worst[0], unravel(worst[1], leading))


def _refuse(
    job: Job,
    status: int,
    ready: list[Array],
    count: int,
    done: int,
    leading: Shape,
    tolerance: float,
    subject: object,
) -> None:
    """Raises the refusal of the first bad item of a piece, which follows `done` other items."""
    each, scratch = np.zeros(count, np.intc), np.empty((count, job.result.doubles))
    if count > 1:
        job.plan.run(count, ready, scratch, tolerance, each, None, subject)
    first = int(np.argmax(each != 0))
    items = [
        array.reshape((count, *layout.shape))[first, ...]
        for array, layout in zip(ready, job.inputs, strict=True)
    ]
    defect = np.full(1, np.nan)
    job.plan.run(1, items, scratch[0], tolerance, None, defect, subject)
    index = unravel(done + first, leading)
    if job.works_in_place and status == Status.OVERFLOW:
        # The first run has spoilt the input, so the second says nothing of the cause.
        each[first] = status
    raise explain(job, int(each[first]) or status, float(defect[0]), index, items, tolerance)
