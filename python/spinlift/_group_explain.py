"""Words the refusals of `Group`, where those of the functions would not fit its forms."""

from typing import TYPE_CHECKING

import numpy as np

from ._inputs import Array, axis_squares
from ._job import Job
from ._status import Status

if TYPE_CHECKING:
    from ._group_form import GroupForm

_ORDINALS = ("first ", "second ")

_NO_MULTIPLE = dict.fromkeys(
    (Status.NOT_IN_ALGEBRA, Status.WRONG_GRADE, Status.NOT_VERSOR),
    "the spin matrix is no multiple of an element of the group",
) | {Status.ZERO_DIVISOR: "the spin matrix is singular, so it is no multiple of an element"}
_SINGULAR_JACOBIAN = (
    "the Jacobian is singular: an angle, or the sum or difference of two, makes full turns"
)


def group_words(
    form: "GroupForm", job: Job, status: int, items: list[Array], tolerance: float
) -> tuple[str, str] | None:
    """The cause and the remedy, or None if the group has no words of its own."""
    if "remove_phase" in job.steps and status in _NO_MULTIPLE:
        return _NO_MULTIPLE[Status(status)], ""
    if "between" in job.steps and status != Status.NOT_FINITE:
        return _not_between(form, status, items)
    if job.steps[0].endswith("jacobian") and status == Status.ZERO_DIVISOR:
        return _SINGULAR_JACOBIAN, ""
    noun = form["to_units"].inputs[0].noun
    elements = [x for x, layout in zip(items, job.inputs, strict=True) if layout.noun == noun]
    if elements and (
        status == Status.NOT_VERSOR or _may_have_phase(form, status, elements, tolerance)
    ):
        return _not_an_element(form, job, elements, tolerance)
    return None


def _may_have_phase(
    form: "GroupForm", status: int, elements: list[Array], tolerance: float
) -> bool:
    """A phase can show as many causes, since that of i makes R ~R negative."""
    return (
        status not in (Status.NOT_FINITE, Status.OVERFLOW)
        and "remove_phase" in form.normalizer().steps
        and not all(form["to_units"].takes(x, tolerance) for x in elements)
    )


def _not_an_element(
    form: "GroupForm", job: Job, elements: list[Array], tolerance: float
) -> tuple[str, str]:
    units = form["to_units"]
    noun = units.inputs[0].noun
    place = next((k for k, x in enumerate(elements) if not units.takes(x, tolerance)), 0)
    item, which = elements[place], _ORDINALS[place] * (len(elements) > 1)
    has_translation = form.form == "quaternion" and form.rigid
    noun = "quaternion" if has_translation else "motor" if noun == "rotor" and form.rigid else noun
    if not (item[3:] if has_translation else item).any():
        return f"the {which}{noun} is zero", ""
    remedy = ""
    normalizer = form.normalizer()
    if "normalize" not in job.steps and normalizer.takes(item, tolerance):
        faults = "is scaled or has drifted"
        if "remove_phase" in normalizer.steps:
            faults = "has a phase or a scale, as a gate or a Jones matrix does"
        remedy = f"if it {faults}, pass it through the group's normalize"
    if has_translation and abs(np.linalg.norm(item[:4]) - 1) < tolerance:
        remedy = "its first four numbers are one, but the translation must come first"
    elif form.rigid and form.space == "+++" and not has_translation:
        other = "dual-quaternion" if form.form == "rotor" else "rotor"
        if type(form)(form.metric, other, None, None, True, None)["to_units"].takes(
            item, tolerance
        ):
            remedy = f"it is a unit {'motor' if other == 'rotor' else 'dual quaternion'}, "
            remedy += f"which a Group with form={other!r} takes"
    return f"the {which}{noun} is not a unit element of the group", remedy


def _not_between(form: "GroupForm", status: int, vectors: list[Array]) -> tuple[str, str] | None:
    signs = axis_squares(form.space)
    with np.errstate(all="ignore"):
        scaled = [x * abs(signs) / abs(x * signs).max() for x in vectors]
        shares = [float(np.nan_to_num(x * x @ signs / (x @ x))) for x in scaled]
    if status == Status.ZERO_DIVISOR:
        place = int(abs(shares[1]) < abs(shares[0]))
        what = "has a square of zero, within rounding" if vectors[place].any() else "is zero"
        return f"the {_ORDINALS[place]}vector {what}, so it cannot be scaled to a unit", ""
    if shares[0] * shares[1] < 0:
        first, second = ("positive", "negative")[:: 1 if shares[0] > 0 else -1]
        return f"the vectors are of unlike kinds: their squares are {first} and {second}", ""
    return None
