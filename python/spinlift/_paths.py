"""Signs that do not jump along a path."""

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._batch import accept
from ._forms import Form, cover_job
from ._inputs import Array, BasisLike, Metric, algebra_of
from ._job import Job, Layout
from ._pieces import pieces


def make_continuous(
    values: ArrayLike,
    metric: Metric | None = None,
    *,
    form: Form = "rotor",
    basis: BasisLike | None = None,
    rigid: bool = False,
    pin: bool = False,
    axis: int | None = None,
) -> Array:
    """A copy in which each rotor has the sign that is nearest the one before it on its path.

    The first of each path keeps its sign, and rows of NaN are passed over. `axis` says which of
    the leading axes runs along the paths; it is needed only if there are several. The other
    arguments describe the values as they do for `cover`.
    """
    job = cover_job(metric, form, rigid, pin, None, basis)
    layout = job.inputs[0]
    result = np.array(accept(job, values, layout), layout.dtype, order="C")
    follow_paths(job, layout, result, path_axis(result.ndim - layout.ndim, axis))
    return result


def path_axis(leading_axes: int, axis: int | None) -> int:
    if axis is None and leading_axes > 1:
        raise ValueError(
            f"with {leading_axes} leading axes, say which runs along the paths: "
            "spinlift.make_continuous(rotors, ..., axis=0)"
        )
    if axis is not None and not -leading_axes <= axis < leading_axes:
        raise ValueError(f"axis {axis} is not one of the {leading_axes} leading axes")
    return axis % leading_axes if axis else 0


def follow_paths(job: Job, layout: Layout, values: Array, axis: int) -> None:
    """Changes the signs in place."""
    if values.ndim == layout.ndim:
        return
    algebra, are_poses = algebra_of(job.metric), "quaternion" in job.form and "0" in job.metric
    last = values.ndim - layout.ndim - 1
    paths = np.moveaxis(values, axis, last)
    for place in np.ndindex(paths.shape[:last]):
        path, previous = paths[place], np.zeros(4 if are_poses else layout.doubles)
        for index in pieces(path.shape[:1], job.items_in_a_piece):
            rows = np.require(path[index], layout.dtype, ["C", "A", "W"])
            _core.make_continuous(algebra, are_poses, layout.doubles, rows, previous)
            path[index] = rows
