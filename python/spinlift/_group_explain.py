"""Words the refusals of `Group`, where those of the functions would not fit its forms."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._batch import run
from ._group_form import GroupForm
from ._inputs import Array, as_array
from ._job import Job
from ._status import Refusal, Status

_ORDINALS = ("first ", "second ")

_NO_MULTIPLE = dict.fromkeys(
    (Status.NOT_IN_ALGEBRA, Status.WRONG_GRADE, Status.NOT_VERSOR),
    "the spin matrix is no multiple of an element of the group",
) | {Status.ZERO_DIVISOR: "the spin matrix is singular, so it is no multiple of an element"}
_SINGULAR_JACOBIAN = (
    "the Jacobian is singular: an angle, or the sum or difference of two, makes full turns"
)


def run_in_form(
    form: GroupForm,
    job: Job,
    operands: Sequence[ArrayLike],
    out: Array | None,
    return_status: bool,
    tolerance: float,
) -> object:
    """As `run`, with the group's own words for a refusal."""
    try:
        return run(job, operands, out, return_status, tolerance)
    except Refusal as refusal:
        if "remove_phase" in job.steps and refusal.status in _NO_MULTIPLE:
            words = _NO_MULTIPLE[refusal.status], ""
        elif refusal.status is Status.NOT_VERSOR or _may_have_phase(
            form, job, refusal, operands, tolerance
        ):
            words = _not_an_element(form, job, _items(job, operands, refusal.index), tolerance)
        elif "between" in job.steps and refusal.status is not Status.NOT_FINITE:
            words = _not_between(form, refusal, _items(job, operands, refusal.index))
        elif job.steps[0].endswith("jacobian") and refusal.status is Status.ZERO_DIVISOR:
            words = _SINGULAR_JACOBIAN, ""
        elif refusal.remedy.startswith("pin=True"):
            words = refusal.cause, f"in spinlift.lift, {refusal.remedy}"
        elif ", so divide that out" in refusal.remedy:
            words = refusal.cause, refusal.remedy.partition(" or use ")[0] + " or pass scale=True"
        else:
            raise
        cause, remedy = words
        if refusal.defect > tolerance and cause != refusal.cause:
            cause += f": its defect {refusal.defect:.3g} is over the tolerance {tolerance:g}"
        raise Refusal(cause, refusal.status, refusal.defect, refusal.index, remedy) from None


def _may_have_phase(
    form: GroupForm, job: Job, refusal: Refusal, operands: Sequence[ArrayLike], tolerance: float
) -> bool:
    """A phase can show as many causes, since that of i makes R ~R negative."""
    noun = "spin matrix"
    if job.inputs[0].noun != noun or refusal.status in (Status.NOT_FINITE, Status.OVERFLOW):
        return False
    items = zip(_items(job, operands, refusal.index), job.inputs, strict=True)
    return "remove_phase" in form.normalizer().steps and any(
        not _takes(form["to_units"], x, tolerance) for x, layout in items if layout.noun == noun
    )


def _items(job: Job, operands: Sequence[ArrayLike], index: tuple[int, ...]) -> list[Array]:
    """What each operand has at an index of the broadcast leading axes."""
    items = []
    for operand, layout in zip(operands, job.inputs, strict=True):
        array = as_array(operand)
        leading = array.shape[: array.ndim - layout.ndim]
        own = tuple(k % size for k, size in zip(index[::-1], leading[::-1], strict=False))
        items.append(np.array(array[own[::-1]], layout.dtype))
    return items


def _takes(job: Job, item: Array, tolerance: float) -> bool:
    return not run(job, (item,), None, True, tolerance)[1]


def _not_an_element(
    form: GroupForm, job: Job, items: list[Array], tolerance: float
) -> tuple[str, str]:
    units = form["to_units"]
    noun = units.inputs[0].noun
    elements = [x for x, layout in zip(items, job.inputs, strict=True) if layout.noun == noun]
    place = next((k for k, x in enumerate(elements) if not _takes(units, x, tolerance)), 0)
    item, which = elements[place], _ORDINALS[place] * (len(elements) > 1)
    has_translation = form.form == "quaternion" and form.rigid
    noun = "quaternion" if has_translation else "motor" if noun == "rotor" and form.rigid else noun
    if not (item[3:] if has_translation else item).any():
        return f"the {which}{noun} is zero", ""
    remedy = ""
    normalizer = form.normalizer()
    if "normalize" not in job.steps and _takes(normalizer, item, tolerance):
        faults = "is scaled or has drifted"
        if "remove_phase" in normalizer.steps:
            faults = "has a phase or a scale, as a gate or a Jones matrix does"
        remedy = f"if it {faults}, pass it through the group's normalize"
    if has_translation and abs(np.linalg.norm(item[:4]) - 1) < tolerance:
        remedy = "its first four numbers are one, but the translation must come first"
    elif form.rigid and form.space == "+++" and not has_translation:
        other = "dual-quaternion" if form.form == "rotor" else "rotor"
        if _takes(
            GroupForm(form.metric, other, None, None, True, None)["to_units"], item, tolerance
        ):
            remedy = f"it is a unit {'motor' if other == 'rotor' else 'dual quaternion'}, "
            remedy += f"which a Group with form={other!r} takes"
    return f"the {which}{noun} is not a unit element of the group", remedy


def _not_between(form: GroupForm, refusal: Refusal, vectors: list[Array]) -> tuple[str, str]:
    signs = np.array(["-0+".index(sign) - 1 for sign in form.space])
    with np.errstate(all="ignore"):
        scaled = [x * abs(signs) / abs(x * signs).max() for x in vectors]
        shares = [float(np.nan_to_num(x * x @ signs / (x @ x))) for x in scaled]
    if refusal.status is Status.ZERO_DIVISOR:
        place = int(abs(shares[1]) < abs(shares[0]))
        what = "has a square of zero, within rounding" if vectors[place].any() else "is zero"
        return f"the {_ORDINALS[place]}vector {what}, so it cannot be scaled to a unit", ""
    if shares[0] * shares[1] < 0:
        first, second = ("positive", "negative")[:: 1 if shares[0] > 0 else -1]
        return f"the vectors are of unlike kinds: their squares are {first} and {second}", ""
    return refusal.cause, refusal.remedy
