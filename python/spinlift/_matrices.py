"""Functions on the matrices of the group themselves: mending, splitting and drawing them."""

from typing import Any, Literal, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._batch import Raising, WithStatus, run
from ._forms import form_metric, guess_metric, pose_reading
from ._inputs import DEFAULT_TOLERANCE, Array, ArrayAndStatus, BasisLike, Metric, as_array
from ._job import job_for


@overload
def nearest(
    matrices: ArrayLike, metric: Metric, *, rigid: bool = False, **options: Unpack[Raising]
) -> Array: ...
@overload
def nearest(
    matrices: ArrayLike, metric: Metric, *, rigid: bool = False, **options: Unpack[WithStatus]
) -> ArrayAndStatus: ...
def nearest(
    matrices: ArrayLike,
    metric: Metric,
    *,
    rigid: bool = False,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """Moves drifted matrices to O(p,q), however far they are from it, and keeps their shape.

    In a definite signature each result is the nearest in the Frobenius norm. A reflection stays
    one. With `rigid`, the matrices are poses, whose translations are kept.
    """
    array = as_array(matrices)
    steps: tuple[str, ...] = ("nearest", "judge_matrix")
    if rigid:
        form_metric(metric, "rotor", rigid)
        cut = pose_reading(array.shape)
        steps = (*cut, "nearest_pose", "pad_pose") if cut else ("nearest_pose",)
    return run(job_for(steps, metric), (array,), out, return_status)


_POLAR_STEPS = {
    "matrix": "polar",
    "rotor": "polar_rotors",
    "compact": "polar_spin",
    "full": "polar_spin",
}


class _PolarOptions(TypedDict, total=False):
    form: Literal["matrix", "rotor", "compact", "full"] | None
    given: Literal["matrix", "compact", "full"]
    basis: BasisLike | None
    tolerance: float
    out: Array | None


@overload
def polar(
    matrices: ArrayLike,
    metric: Metric | None = None,
    *,
    return_status: Literal[False] = False,
    **options: Unpack[_PolarOptions],
) -> tuple[Array, Array]: ...
@overload
def polar(
    matrices: ArrayLike,
    metric: Metric | None = None,
    *,
    return_status: Literal[True],
    **options: Unpack[_PolarOptions],
) -> tuple[Array, Array, NDArray[np.intc]]: ...
def polar(
    matrices: ArrayLike,
    metric: Metric | None = None,
    *,
    form: Literal["matrix", "rotor", "compact", "full"] | None = None,
    given: Literal["matrix", "compact", "full"] = "matrix",
    basis: BasisLike | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    out: Array | None = None,
    return_status: bool = False,
) -> Any:
    """Splits each X into V @ P, a rotation V and a boost P, and returns `(V, P)`.

    V is orthogonal, P is positive definite, and both are in SO+(p,q). With a `form`, their lifts
    are returned instead. With `given`, the input is spin matrices, which split into a unitary and
    a positive definite one of the same form.

    The two results are views of one array of shape (..., 2, *item), which is what `out` takes.
    With `return_status`, the statuses are a third result.
    """
    form = form or given
    if form not in _POLAR_STEPS or given not in {"matrix", form} - {"rotor"}:
        raise ValueError(
            f"form is one of {list(_POLAR_STEPS)}, and given is 'matrix' or the same spin matrix "
            f"form, not {form!r} and {given!r}"
        )
    if basis is not None and form != "full":
        raise ValueError(f"basis is for form='full', and has no effect on form={form!r}")
    if metric is None and given != "matrix":
        raise ValueError(f"given={given!r} needs a metric, such as (3, 1)")
    array = as_array(matrices)
    steps: tuple[str, ...] = (_POLAR_STEPS[form],)
    if given == "matrix":
        verdict = "judge_guessed_matrix" if metric is None else "judge_matrix"
        steps = ("lift_spin", verdict, *steps) if form in ("compact", "full") else (*steps, verdict)
    known = guess_metric(array.shape[-2:], False) if metric is None else metric
    job = job_for(steps, known, form, basis)
    result = run(job, (array,), out, return_status, tolerance)
    pairs, *statuses = result if return_status else (result,)
    return (*np.moveaxis(pairs, -job.result.ndim, 0), *statuses)


def random(
    metric: Metric,
    shape: int | tuple[int, ...] = (),
    *,
    rapidity: ArrayLike = 1.0,
    rng: "int | np.random.Generator | None" = None,
) -> Array:
    """Random matrices of SO+(p,q), as an array of shape (*shape, n, n).

    Each is a uniform rotation, boosts of which the largest has the given rapidity, and another
    uniform rotation. `rng` is a seed or a NumPy generator.
    """
    rapidity = as_array(rapidity)
    if np.any(np.less(rapidity, 0)):
        raise ValueError("the rapidity is at least 0")
    seeds = np.random.default_rng(rng).random(shape)
    operands = (seeds, np.broadcast_to(rapidity, seeds.shape))
    matrices: Array = run(job_for(("random",), metric), operands)
    return matrices
