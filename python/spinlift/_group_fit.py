"""The methods of `Group` that find the element which fits something best.

That is pairs of vectors, any matrix, or a scaled one. Each runs a record that gives a matrix of the
group, and then a lift.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._batch import run
from ._chain import Step
from ._fit import broadcast_pairs, refusal_of_fit
from ._forms import pose_reading
from ._group_form import ELEMENT, PLAIN, GroupForm, Method
from ._inputs import Array, as_array, is_definite, metric_source
from ._job import Job
from ._status import Refusal, Status

#: The flag SPIN_FIT_SCALED of spin/fit/records.h.
_SCALED = 1 << 24


class GroupFit(NamedTuple):
    """The result of `Group.fit`. Each part has the leading axes of the input.

    Attributes:
        element: The best element. With `rigid` it holds the translation.
        scale: The best s, or 1 if none was asked for.
        residual: The root of the least sum, without the pairs of infinite weight.
        is_unique: False where others fit equally well. The element is then the least motion.
    """

    element: Array
    scale: Array
    residual: Array
    is_unique: Array


def _lifting(
    form: GroupForm,
    steps: tuple[str | Step, ...],
    extra: str = "",
    operands: int = 1,
    length: int = 0,
    flags: int = 0,
) -> Job:
    """The job that lifts what the steps give. The last of them may give an extra result."""
    is_spin = form.form in ("compact", "full")
    lift = "lift_pose" if form.rigid else "lift_spin" if is_spin else "lift"
    method = Method(
        (PLAIN,) * operands,
        (*steps, lift, *["judge_matrix"] * (steps == ("nearest",))),
        PLAIN if is_spin else ELEMENT,
        extras=(extra,) if extra else (),
    )
    return form.job(method, length, flags)


def nearest_job(form: GroupForm, shape: tuple[int, ...]) -> Job:
    if form.rigid:
        return _lifting(form, (*pose_reading(shape), "nearest_pose"))
    return _lifting(form, ("nearest_rotation" if is_definite(form.metric) else "nearest",))


def lift_scaled(
    form: GroupForm, matrices: Array, out: Array | None, return_status: bool, tolerance: float
) -> Any:
    padding = ("pad_pose",) * (form.rigid and not pose_reading(matrices.shape))
    unscale = Step("unscale_pose" if form.rigid else "unscale", gives=("", "scale"))
    job = _lifting(form, (*padding, unscale), "scale")
    element, scale, *statuses = run(job, (matrices,), out, return_status, tolerance)
    return (element, scale[()], *statuses)


def fit(
    form: GroupForm,
    a: ArrayLike,
    b: ArrayLike,
    weights: ArrayLike | None,
    scale: bool,
    out: Array | None,
    return_status: bool,
) -> Any:
    if weights is None or type(weights) in (int, float):
        # A Python number goes with either precision, if that can hold it.
        weights = np.array(1 if weights is None else weights, float)
        if 1e-30 < weights < 1e30 and all(as_array(x).dtype.char in "efF" for x in (a, b)):
            weights = weights.astype("f")
    operands = broadcast_pairs(a, b, weights)
    pairs, length = operands[0].shape[-2:]
    if length != len(form.space) or not pairs:
        raise ValueError(
            f"under the metric {metric_source(form.metric)}, the {'points' if form.rigid else 'vectors'} "
            f"have the shape (..., pairs, {len(form.space)}) with at least one pair, but the "
            f"arrays have {operands[0].shape}"
        )
    step = Step("fit_pose" if form.rigid else "fit", gives=("", "summary"))
    job = _lifting(form, (step,), "summary", 3, pairs, _SCALED * bool(scale))
    try:
        element, summary, *statuses = run(job, operands, out, return_status)
    except Refusal as refusal:
        raise _located(refusal, [x[refusal.index] for x in operands]) from None
    scales, residuals, are_unique = np.moveaxis(summary, -1, 0)
    found = GroupFit(element, scales, residuals, are_unique == 1)
    return (found, *statuses) if return_status else found


def _located(refusal: Refusal, lists: list[Array]) -> Refusal:
    """The refusal of one fit, with the index of its first bad pair if it has one."""
    a, b, weights = lists
    is_bad = ~(np.isfinite(a).all(-1) & np.isfinite(b).all(-1) & (weights >= 0))
    is_of_pair = refusal.status in (Status.NOT_FINITE, Status.NEGATIVE_WEIGHT) and is_bad.any()
    return refusal_of_fit(refusal.status, refusal.index, int(is_bad.argmax()) if is_of_pair else -1)
