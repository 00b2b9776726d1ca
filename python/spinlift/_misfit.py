"""Words the library's diagnosis of a matrix or a pose that is not in the group."""

import enum

import numpy as np

from . import _core
from ._inputs import Array, algebra_of, metric_source
from ._job import Job, job_for
from ._misfit_scale import no_multiple, scale_remedy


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
        return no_multiple(job, item, defect, tolerance)
    matrix = item
    for step in job.steps:
        if step == "cut_pose" or step.endswith("_to_axes"):
            preparation = job_for((step,), job.metric, frame=job.frame)
            given, matrix = matrix, np.empty(preparation.result.shape)
            if preparation.plan.run([given], [matrix], 0, None, None, None):
                cause, remedy = _wrong_last_row(item)
                return cause, remedy or scale_remedy(job, item, tolerance)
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
    scaled = "" if is_explained else scale_remedy(job, item, tolerance)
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
            is_definite = "+" not in job.metric or "-" not in job.metric
            scales += f", which {mend} drops" * is_definite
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
