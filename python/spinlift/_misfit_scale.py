"""Words what a scale has to do with a refused matrix. It asks the record that finds scales."""

import numpy as np

from ._inputs import Array, metric_source
from ._job import Job, job_for


def _scale_of(metric: str, matrix: Array, is_pose: bool, tolerance: float) -> float | None:
    """The scale that `Group.lift` finds, or None if it refuses."""
    if not metric.strip("0"):
        return None
    steps = ("pad_pose",) * (len(matrix) < len(metric)) + ("unscale" + "_pose" * is_pose,)
    job = job_for(steps, metric)
    results = [np.empty(layout.shape) for layout in job.results]
    status = job.plan.run([matrix], results, tolerance, None, None, None)
    return None if status else float(results[1])


def scale_remedy(job: Job, matrix: Array, tolerance: float) -> str:
    """The remedy for a matrix or a pose that is a multiple of an element, and otherwise ""."""
    is_pose = job.inputs[0].noun == "pose"
    scale = None if job.frame else _scale_of(job.metric, matrix, is_pose, tolerance)
    if scale is None or abs(scale - 1) <= tolerance / 4:
        return ""
    remedy = f"it is scaled by {scale:.6g}, so divide that out"
    if job.form == "factors" or job.pin or not isinstance(job.basis, str | None):
        return remedy
    options = metric_source(job.metric) + f", form={job.form!r}" * (job.form != "rotor")
    options += f", order={job.order!r}" * (job.order != "wxyz")
    options += f", basis={job.basis!r}" * (job.basis is not None) + ", rigid=True" * is_pose
    return f"{remedy} or use spinlift.Group({options}).lift(X, scale=True)"


def no_multiple(job: Job, matrix: Array, defect: float, tolerance: float) -> tuple[str, str]:
    """The cause and the remedy where a scale was asked for."""
    metric, subject, given = job.metric, "the matrix", matrix
    if "unscale_pose" in job.steps:
        metric, subject = metric.replace("0", ""), "the pose's square block"
        matrix = np.array(matrix[: len(metric), :-1])
        if scale := _scale_of(metric, matrix, False, tolerance):
            row = given[-1].tolist()
            return f"the last row of the pose is {row}, not 0 ... 0 1 or {scale:.6g} times that", ""
    first_axes = [metric.find(sign) for sign in "+-" if sign in metric]
    for rows in first_axes[:1], first_axes[1:], first_axes:
        flipped = matrix.copy()
        flipped[rows] *= -1
        if _scale_of(metric, flipped, False, tolerance):
            action = "reflects" + " or reverses time" * (len(first_axes) > 1)
            return f"{subject} is a multiple of one that {action}, and so has no rotor", ""
    if not np.isfinite(defect) and np.linalg.matrix_rank(matrix) < len(matrix):
        return f"{subject} is singular, or its boost is so large that rounding hides its scale", ""
    cause = f"{subject} is no positive multiple of one of the group of {metric_source(metric)}"
    return cause, "if that is only noise, raise the tolerance" * (defect < 0.2)
