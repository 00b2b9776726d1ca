"""The cause of a refused item and its remedy, in terms of the package's own arguments."""

import math
from typing import NoReturn

import numpy as np

from . import _core
from ._group_explain import group_words
from ._inputs import Array, metric_source
from ._job import Job, Layout, job_for
from ._misfit import misfit
from ._pieces import Shape
from ._status import Refusal, Status, warn

#: A tolerance that lets through numbers with four decimals, and little more.
_ROUNDED = 1e-3

_TUM_REMEDY = (
    "if the row is a stamp, a translation and a quaternion, as in TUM files, pass rows[..., 1:] "
    "with form='quaternion', rigid=True and order='xyzw'"
)


def explain(
    job: Job,
    status: int,
    defect: float,
    index: tuple[int, ...],
    items: list[Array],
    tolerance: float,
) -> Refusal:
    own = None if job.group is None else group_words(job.group, job, status, items, tolerance)
    cause, remedy = own or _cause_and_remedy(job, Status(status), items, defect, tolerance)
    if defect > tolerance and status != Status.NOT_FINITE:
        # With too few digits, the two numbers could look the same.
        digits = 8 if defect < 1.1 * tolerance else 3 if own else 2
        cause += f": its defect {defect:.{digits}g} is over the tolerance {tolerance:g}"
    return Refusal(cause, status, defect, index, remedy)


def refuse_shape(job: Job, shape: Shape, layout: Layout) -> NoReturn:
    n, last, hint = len(job.metric), shape[-1:], ""
    if layout.noun == "matrix" and shape[-2:] in ((n, n + 1), (n + 1, n + 1), (n - 1, n)):
        hint = "; poses need rigid=True and a metric with one null axis"
    elif layout.ndim == 2 and last == (math.prod(layout.shape),):
        hint = f"; reshape it with array.reshape(-1, {layout.shape[0]}, {layout.shape[1]})"
    elif job.steps[0] == "cover" and last == (2**n,):
        hint = "; a versor with all its coefficients needs pin=True"
    elif (layout.noun, layout.ndim) in (("spin matrix", 3), ("spinor", 2)):
        hint = "; its entries are quaternions, with w, x, y, z on the last axis"
    raise ValueError(
        f"under the metric {metric_source(job.metric)}, a {layout.noun} has the shape {layout}, "
        f"but the array has {shape}{hint}"
    )


def warn_of_defect(job: Job, defect: float, index: tuple[int, ...]) -> None:
    """For the worst item that a step has accepted although its defect is over the tolerance."""
    if "cover_pose_quaternion" in job.steps:
        text = "the quaternion is far from a unit one; check that the translation comes first"
    else:
        text = f"boosts leave the translation a relative error of {defect:.2g}; use Factors"
    warn(text, index)


def warn_of_doubt(job: Job, index: tuple[int, ...]) -> None:
    """For the first item that the library's verdict has noted."""
    text = (
        "the matrix is laid out as a pose, but is not taken for one; if it is one, pass rigid=True "
        "and a metric with one null axis"
    )
    if "judge_motor" in job.steps:
        text = f"the numbers are taken for a scaled motor; {_TUM_REMEDY}"
    elif job.guessed:
        text += f"; if it is a rotation, pass the metric {metric_source(job.metric)}"
    warn(text, index)


def _cause_and_remedy(
    job: Job, status: Status, items: list[Array], defect: float, tolerance: float
) -> tuple[str, str]:
    message = _core.status_message(status)
    noun = job.inputs[0].noun if job.inputs else "multivector"
    match status:
        case Status.NOT_FINITE:
            return _not_finite(job, items), ""
        case Status.REFLECTION | Status.TIME_REVERSED:
            return _other_component(job, noun, message)
        case Status.NOT_IN_GROUP if noun in ("matrix", "pose"):
            return misfit(job, items[0], defect, tolerance)
        case Status.NOT_IN_GROUP if noun == "spin matrix":
            return "the spin matrix is scaled", "divide it by the root of its determinant"
        case Status.NOT_VERSOR if noun in ("quaternion", "translation and quaternion"):
            return "the quaternion is zero", ""
        case Status.NOT_VERSOR if not all(rotor.any() for rotor in _rotors(job, items)):
            return "the rotor is zero", ""
        case Status.NOT_VERSOR if _are_dual_quaternions(job, items):
            return (
                "the numbers are those of a unit dual quaternion, and not of a motor",
                "use the methods of spinlift.Group(form='dual-quaternion'), with order='xyzw' if "
                "the scalar is last; its convert gives motors",
            )
        case Status.NOT_VERSOR if noun == "dual quaternion" or "judge_motor" in job.steps:
            subject = "motor" if noun == "rotor" else noun
            mendable = noun == "rotor" and _normalize_takes(job, items)
            scaled = "if it has only drifted, pass it through spinlift.normalize; " * mendable
            return f"the numbers are not those of a unit {subject}", scaled + _TUM_REMEDY
        case Status.NOT_VERSOR if noun == "rotor" and job.steps[0] != "normalize":
            remedy = "if it is scaled or has drifted, pass it through spinlift.normalize"
            return "the coefficients are not those of a unit rotor", remedy * _normalize_takes(
                job, items
            )
        case Status.PRECISION_LOST if noun in ("matrix", "pose"):
            return message, "keep so large a boost along an axis, or as a rotor or as Factors"
        case Status.TOO_MANY_TERMS | Status.TOO_MANY_AXES:
            return message.partition(";")[0], "keep a rotor as Factors (form='factors')"
        case Status.WRONG_SIGNATURE if any(step.endswith("_proper") for step in job.steps):
            return (
                "proper=True needs an odd number of axes that are not null",
                f"in its place, {_pin_remedy(job, noun)}",
            )
        case Status.WRONG_SIGNATURE if "factorize_adjacent" in job.steps:
            return "adjacent=True needs a definite metric", ""
        case Status.WRONG_SIGNATURE:
            return f"the operation is not defined for the metric {metric_source(job.metric)}", ""
    return message, ""


def _rotors(job: Job, items: list[Array]) -> list[Array]:
    return [item for item, layout in zip(items, job.inputs, strict=True) if layout.noun == "rotor"]


def _takes(record: str, metric: str, rows: list[Array]) -> bool:
    return all(job_for((record,), metric).takes(x, _ROUNDED) for x in rows)


def _normalize_takes(job: Job, items: list[Array]) -> bool:
    """Whether spinlift.normalize would mend the rotors. It knows nothing of a Gram matrix."""
    return job.steps[0] != "rotor_to_axes" and _takes("normalize", job.metric, _rotors(job, items))


def _are_dual_quaternions(job: Job, items: list[Array]) -> bool:
    """They have the numbers of motors in another order, so normalize would give other motions."""
    rows = _rotors(job, items)
    is_rigid = bool(rows) and sorted(job.metric) == sorted("+++0")
    return is_rigid and _takes("cover_dual_quaternion", "+++0", rows)


def _not_finite(job: Job, items: list[Array]) -> str:
    for position, (item, layout) in enumerate(zip(items, job.inputs, strict=True)):
        for place in np.argwhere(~np.isfinite(item)):
            twice = sum(other.noun == layout.noun for other in job.inputs) > 1
            subject = f"the {('first ', 'second ')[position] if twice else ''}{layout.noun}"
            entry = f": its entry {place.tolist()} is " if place.size else ": it is "
            return f"{subject} is not finite{entry}{item[tuple(place)]}"
    return _core.status_message(Status.NOT_FINITE)


def _other_component(job: Job, noun: str, message: str) -> tuple[str, str]:
    if noun == "spin matrix":
        return "the spin matrix is outside the spin group, where R ~R = 1", ""
    if noun not in ("matrix", "pose"):
        return "R ~R is negative, so the rotor is outside the spin group", ""
    if job.pin:
        return message, "this basis is not faithful, so pin=True needs another"
    # With boosts in the metric, the negative of a reflection may reverse time instead.
    plus, minus = job.metric.count("+"), job.metric.count("-")
    if job.frame is not None and not (plus and minus) and (plus + minus) % 2:
        return message, "proper=True first multiplies it by the inversion"
    if any(step.startswith("polar") for step in job.steps):
        return message, "only spinlift.lift with pin=True takes all of O(p,q)"
    return message, "in spinlift.lift, " * (job.group is not None) + _pin_remedy(job, noun)


def _pin_remedy(job: Job, noun: str) -> str:
    form = "" if job.form in ("rotor", "full", "factors") else " with form='rotor'"
    remedy = f"pin=True{form} lifts it to a versor"
    if noun == "pose":
        remedy = "pin=True with form='factors' lifts it to a versor, one pose in each call"
    if "lift_to_frame" in job.steps:
        return f"{remedy}, if frame=spinlift.Frame.from_gram(gram) takes the place of gram"
    if job.frame is not None and form:
        return f"{remedy} (frame=spinlift.Frame.from_gram(gram) must take the place of any gram)"
    return remedy
