"""The forms of a lift: which steps lead to each and back, and which options each one takes."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from . import _core
from ._inputs import BasisLike, Metric, check_axes, metric_source, metric_text
from ._job import Job, job_for

if TYPE_CHECKING:
    from ._group_form import GroupForm

Form: TypeAlias = Literal["rotor", "quaternion", "dual-quaternion", "compact", "full"]


class _Route(NamedTuple):
    lift: tuple[str, ...]
    cover: tuple[str, ...]


_SPIN_MATRIX = _Route(("lift_spin",), ("cover_spin",))

#: The keys are the form, whether the matrices are poses, and whether all of O(p,q) is lifted.
_ROUTES = {
    ("rotor", False, False): _Route(("lift",), ("cover",)),
    ("rotor", False, True): _Route(("lift_pin",), ("cover_pin",)),
    ("rotor", True, False): _Route(("lift_pose",), ("judge_motor", "cover_pose")),
    ("quaternion", False, False): _Route(("lift", "to_quaternion"), ("from_quaternion", "cover")),
    ("quaternion", True, False): _Route(("lift_pose_quaternion",), ("cover_pose_quaternion",)),
    ("dual-quaternion", True, False): _Route(("lift_dual_quaternion",), ("cover_dual_quaternion",)),
    ("compact", False, False): _SPIN_MATRIX,
    ("full", False, False): _SPIN_MATRIX,
    ("full", False, True): _SPIN_MATRIX,
    ("factors", False, False): _Route(("factorize",), ()),
    ("factors", False, True): _Route(("factorize",), ()),
    ("factors", True, False): _Route(("factorize_pose",), ()),
    ("factors", True, True): _Route(("factorize_pose",), ()),
}

#: The forms that exist only for three axes of space, so that they need no metric.
_QUATERNION_FORMS = ("quaternion", "dual-quaternion")


def _route(form: str, rigid: bool, pin: bool, order: str | None, basis: object) -> _Route:
    forms = list(dict.fromkeys(key[0] for key in _ROUTES))
    if form not in forms:
        raise ValueError(f"form is one of {forms}, not {form!r}")
    if order is not None and form not in _QUATERNION_FORMS:
        raise ValueError(f"order is for quaternions, and has no effect on form={form!r}")
    if basis is not None and form != "full":
        raise ValueError(f"basis is for form='full', and has no effect on form={form!r}")
    if (form, rigid, pin) not in _ROUTES:
        flags = " and ".join(["rigid=True"] * rigid + ["pin=True"] * pin)
        fitting = [name for name in forms if (name, rigid, pin) in _ROUTES]
        raise ValueError(f"with {flags}, form is one of {fitting}, not {form!r}")
    return _ROUTES[form, rigid, pin]


def form_metric(metric: Metric | None, form: str, rigid: bool) -> str | None:
    """The metric that was given or that the form implies, checked against the form."""
    text = None if metric is None else metric_text(metric)
    if form in _QUATERNION_FORMS:
        implied = "+++0" if rigid else "+++"
        if text is not None and sorted(text) != sorted(implied):
            raise ValueError(
                f"form={form!r} needs the metric {implied!r}, not {metric_source(text)}"
            )
        return text or implied
    if rigid and text is not None and text.count("0") != 1:
        raise ValueError(
            f"rigid=True needs a metric with one null axis, such as (3, 0, 1), not "
            f"{metric_source(text)}"
        )
    return text


def guess_metric(shape: tuple[int, ...], rigid: bool) -> str:
    """The definite metric of a matrix or a pose whose shape this is."""
    rows, columns = shape[-2:] if len(shape) > 1 else (0, 0)
    check_axes(columns)
    if rigid and columns > 1 and rows in (columns - 1, columns):
        return "+" * (columns - 1) + "0"
    if not rigid and rows == columns > 0:
        return "+" * columns
    wanted = "poses have the shape (..., n, n + 1) or (..., n + 1, n + 1)"
    if not rigid:
        hint = " (poses need rigid=True)" if rows and rows + 1 == columns else ""
        wanted = f"matrices have the shape (..., n, n){hint}"
    raise ValueError(f"{wanted}, but the last axes of the array are {shape}")


def pose_reading(shape: tuple[int, ...]) -> tuple[str, ...]:
    """The step that a stack of poses needs first, if they have their last row of 0 ... 0 1."""
    return ("cut_pose",) if len(shape) > 1 and shape[-2] == shape[-1] else ()


def _metric_in_frame(metric: Metric | None, frame: _core.Frame | None) -> Metric | None:
    if frame is not None and metric is not None and metric_text(metric) != frame.metric:
        raise ValueError(f"the frame has the metric {metric_source(frame.metric)}, not {metric!r}")
    return metric if frame is None else frame.metric


def _rotors_are_in_frame(gram: bool, form: str, pin: bool) -> bool:
    """A Gram matrix defines the blades too. Other forms are on the axes that its frame chose."""
    if gram and (form == "factors" or (form == "rotor" and pin)):
        raise ValueError(
            "under gram, versors and factors are only on the axes: pass frame=Frame.from_gram(gram)"
        )
    return gram and form == "rotor"


def lift_job(
    shape: tuple[int, ...],
    metric: Metric | None,
    form: str,
    rigid: bool,
    pin: bool,
    order: str | None,
    basis: BasisLike | None,
    proper: bool = False,
    adjacent: bool = False,
    frame: _core.Frame | None = None,
    gram: bool = False,
    group: "GroupForm | None" = None,
) -> Job:
    """The job that lifts matrices whose last two axes have this shape."""
    rigid = bool(rigid) or form == "dual-quaternion"
    item = "pose" if rigid else "matrix"
    route = _route(form, rigid, bool(pin), order, basis).lift
    if adjacent and route != ("factorize",):
        raise ValueError("adjacent=True is for form='factors', without rigid=True")
    steps = (
        *(pose_reading(shape) if rigid else ()),
        *[f"{item}_to_axes"] * (frame is not None),
        *[f"make_{item}_proper"] * bool(proper),
        *(("factorize_adjacent",) if adjacent else route),
        *["lift_to_frame"] * _rotors_are_in_frame(gram, form, pin),
    )
    known = form_metric(_metric_in_frame(metric, frame), form, rigid)
    if known is None:
        known, steps = guess_metric(shape, rigid), (*steps, f"judge_guessed_{item}")
    elif not rigid and frame is None:
        steps = (*steps, "judge_matrix")
    return job_for(steps, known, form, basis, order or "wxyz", pin, frame, group)


def cover_job(
    metric: Metric | None,
    form: str,
    rigid: bool,
    pin: bool,
    order: str | None,
    basis: BasisLike | None,
    frame: _core.Frame | None = None,
    gram: bool = False,
    group: "GroupForm | None" = None,
) -> Job:
    rigid = bool(rigid) or form == "dual-quaternion"
    if form == "factors":
        raise ValueError("factors are not an array; call factors.cover()")
    steps = (
        *["rotor_to_axes"] * _rotors_are_in_frame(gram, form, pin),
        *_route(form, rigid, bool(pin), order, basis).cover,
        *["pose_to_frame" if rigid else "matrix_to_frame"] * (frame is not None),
        *["pad_pose"] * rigid,
    )
    known = form_metric(_metric_in_frame(metric, frame), form, rigid)
    if known is None:
        raise ValueError(f"form={form!r} needs a metric, such as '+++' or (3, 1)")
    return job_for(steps, known, form, basis, order or "wxyz", pin, frame, group)


def spin_matrix_job(step: str, metric: Metric, form: str, basis: BasisLike | None) -> Job:
    """The job of a step between an object and its spin matrix."""
    if form not in ("compact", "full"):
        raise ValueError(f"form is 'compact' or 'full', not {form!r}")
    _route(form, False, False, None, basis)
    return job_for((step,), metric, form, basis)


# A call on one small matrix would spend most of its time on the checks above.
cached_lift_job: Callable[..., Job] = functools.lru_cache(maxsize=256)(lift_job)
cached_cover_job: Callable[..., Job] = functools.lru_cache(maxsize=256)(cover_job)
