"""Words the library's diagnosis of a matrix or a pose that is not in the group."""

import enum

import numpy as np

from . import _core
from ._inputs import Array, algebra_of, has_boosts, metric_source
from ._job import Job, job_for


class _Finding(enum.IntEnum):
    """Those values of spin_finding that have a remedy."""

    DRIFT = 2
    SCALE = 3
    SCALED_AXES = 4
    POSE = 5
    POSE_BY_COLUMNS = 6
    OTHER_METRIC = 7
    OTHER_FRAME = 8


_POSES = (_Finding.POSE, _Finding.POSE_BY_COLUMNS)

#: In light-cone coordinates, a boost scales one axis by the reciprocal of another. Two scales may
#: be a boost's if their product is this near 1, which allows for entries of two or three digits.
_NEARLY_RECIPROCAL = 0.05


def misfit(job: Job, item: Array, defect: float, tolerance: float) -> tuple[str, str]:
    """The cause and the remedy."""
    if not {"unscale", "unscale_pose"}.isdisjoint(job.steps):
        return _no_multiple(job, item, defect, tolerance)
    matrix = item
    for step in job.steps:
        if step == "cut_pose" or step.endswith("_to_axes"):
            status, (matrix,) = job_for((step,), job.metric, frame=job.frame).attempt(matrix, 0)
            if status:
                cause, remedy = _wrong_last_row(item)
                return cause, remedy or _scale_remedy(job, item, tolerance)
    subject = "the pose's square block" if job.inputs[0].noun == "pose" else "the matrix"
    cause = f"{subject} is not in the group of the metric {metric_source(job.metric)}"
    if job.guessed:
        cause = f"no metric was given, and {subject} is not plainly orthogonal"
    found = _core.diagnose(algebra_of(job.metric), len(matrix), matrix, tolerance, defect)
    if job.steps[0] == "nearest" and found[0] != _Finding.POSE or "nearest_pose" in job.steps:
        return f"{subject} is singular, or too far from the group to be moved there", ""
    if job.frame is not None and found[0] != _Finding.DRIFT:
        cause = f"{subject} does not keep the inner products of the frame"
        return cause, "check that the frame's vectors are its rows, and the matrix acts on columns"
    if found[0] in _POSES and job.guessed and defect <= tolerance:
        rotation = f"if it is a rotation, pass the metric {metric_source(job.metric)}"
        return cause, f"if it is a pose, {_pose_remedy(found[0], found[3])}; {rotation}"
    is_explained = found[0] in (*_POSES, _Finding.DRIFT, _Finding.OTHER_METRIC)
    scaled = "" if is_explained else _scale_remedy(job, item, tolerance)
    return cause, scaled or _remedy(job, *found)


def _remedy(job: Job, finding: int, least: float, greatest: float, *metrics: str) -> str:
    fitting = " or ".join(metric_source(metric) for metric in metrics if metric)
    is_pose = job.inputs[0].noun == "pose"
    mend = f"spinlift.nearest(matrices, {metric_source(job.metric)}{', rigid=True' * is_pose})"
    match finding:
        case _Finding.DRIFT if job.frame is not None:
            return "it is near, so a larger tolerance accepts it"
        case _Finding.DRIFT:
            return f"if it has only drifted, use {mend} or a larger tolerance"
        case _Finding.SCALE:
            return f"it is scaled by {least:.6g}, which {mend} drops"
        case _Finding.SCALED_AXES:
            scales = f"its axes are scaled by {least:.6g} to {greatest:.6g}"
            scales += f", which {mend} drops" * (not has_boosts(job.metric))
            if abs(least * greatest - 1) > _NEARLY_RECIPROCAL:
                return scales
            boost = "if it is a boost in light-cone coordinates, give those to lift"
            return f"{boost} with frame= or gram=; otherwise {scales}"
        case _Finding.POSE | _Finding.POSE_BY_COLUMNS:
            return f"it is a pose, so {_pose_remedy(finding, metrics[0])}"
        case _Finding.OTHER_METRIC:
            return f"it fits the metric {fitting}"
        case _Finding.OTHER_FRAME:
            return "it may be written in an oblique frame, which frame= or gram= gives to lift"
    return "check its entries"


def _pose_remedy(finding: int, metric: str) -> str:
    transposed = "poses.swapaxes(-1, -2), as it is stored by columns, with "
    fitting = f" and the metric {metric_source(metric)}" if metric else ""
    return f"pass {transposed * (finding == _Finding.POSE_BY_COLUMNS)}rigid=True{fitting}"


def _wrong_last_row(pose: Array) -> tuple[str, str]:
    by_columns = np.allclose(pose[:, -1], np.eye(len(pose))[-1])
    remedy = "it seems to be stored by columns, so pass poses.swapaxes(-1, -2)"
    return f"the last row of the pose is {pose[-1].tolist()}, not 0 ... 0 1", remedy * by_columns


# ---- What a scale has to do with it ----


def _scale_of(metric: str, matrix: Array, is_pose: bool, tolerance: float) -> float | None:
    """The scale that `Group.lift` finds, or None if it refuses."""
    if not metric.strip("0"):
        return None
    steps = ("pad_pose",) * (len(matrix) < len(metric)) + ("unscale" + "_pose" * is_pose,)
    status, results = job_for(steps, metric).attempt(matrix, tolerance)
    return None if status else float(results[1])


def _scale_remedy(job: Job, matrix: Array, tolerance: float) -> str:
    """The remedy for a matrix or a pose that is a multiple of an element, and otherwise ""."""
    is_pose = job.inputs[0].noun == "pose"
    scale = None if job.frame else _scale_of(job.metric, matrix, is_pose, tolerance)
    if scale is None or abs(scale - 1) <= tolerance / 4:
        return ""
    remedy = f"it is scaled by {scale:.6g}, so divide that out"
    if job.group is not None:
        return f"{remedy} or pass scale=True"
    if job.form == "factors" or job.pin or not isinstance(job.basis, str | None):
        return remedy
    options = metric_source(job.metric) + f", form={job.form!r}" * (job.form != "rotor")
    options += f", order={job.order!r}" * (job.order != "wxyz")
    options += f", basis={job.basis!r}" * (job.basis is not None) + ", rigid=True" * is_pose
    return f"{remedy} or use spinlift.Group({options}).lift(X, scale=True)"


def _no_multiple(job: Job, matrix: Array, defect: float, tolerance: float) -> tuple[str, str]:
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
